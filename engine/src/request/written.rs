//! A request as it is serialised: with the plain values that JSON, Python and JavaScript have.

use callout_core::error::Error;
use callout_core::geometry::{Rect, Section};
use callout_core::scene::PartStyle;
use glam::{DVec3, dvec3};
use serde::{Deserialize, Serialize};

use super::Request;
use crate::document::Look;

#[derive(Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an object of options")]
pub(super) struct Written {
    part: Part,
    look: Option<Direction>,
    section: Option<[f64; 6]>,
    annotations: bool,
    show_hidden: bool,
    literal_text: bool,
    size: Option<[u32; 2]>,
    dpi: Option<f64>,
    region: Option<[f64; 4]>,
    background: Option<String>,
    monochrome: bool,
    true_colour: bool,
    thin_lines: bool,
    hide_layers: Vec<String>,
    only_layers: Vec<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "part must be shaded, hidden-line, dashed, wire, true or false")]
enum Part {
    Drawn(bool),
    Styled(PartStyle),
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "look must be a name such as top, or three numbers")]
enum Direction {
    Named(String),
    ToEye([f64; 3]),
}

impl Default for Written {
    fn default() -> Self {
        Request::default().into()
    }
}

impl From<Request> for Written {
    fn from(request: Request) -> Self {
        let style = request.part_style.filter(|_| request.part);
        Self {
            part: style.map_or(Part::Drawn(request.part), Part::Styled),
            look: request.look.map(|look| Direction::Named(look.to_string())),
            section: request.section.map(|section| {
                let (point, normal) = (section.point(), section.normal());
                [point.x, point.y, point.z, normal.x, normal.y, normal.z]
            }),
            annotations: request.annotations,
            show_hidden: request.show_hidden,
            literal_text: request.literal_text,
            size: request.size,
            dpi: request.dpi,
            region: request.region.map(|Rect { min, max }| [min.x, min.y, max.x, max.y]),
            background: request.background.map(|colour| colour.to_string()),
            monochrome: request.monochrome,
            true_colour: request.true_colour,
            thin_lines: request.thin_lines,
            hide_layers: request.hide_layers,
            only_layers: request.only_layers,
        }
    }
}

impl TryFrom<Written> for Request {
    type Error = Error;

    fn try_from(written: Written) -> Result<Self, Error> {
        let (part, part_style) = match written.part {
            Part::Drawn(is_drawn) => (is_drawn, None),
            Part::Styled(style) => (true, Some(style)),
        };
        let look = written.look.map(|direction| match direction {
            Direction::Named(name) => name.parse(),
            Direction::ToEye(to_eye) => Look::new(DVec3::from(to_eye)),
        });
        let section =
            |[x, y, z, nx, ny, nz]: [f64; 6]| Section::new(dvec3(x, y, z), dvec3(nx, ny, nz));
        let request = Self {
            part,
            part_style,
            look: look.transpose()?,
            section: written.section.map(section).transpose()?,
            annotations: written.annotations,
            show_hidden: written.show_hidden,
            literal_text: written.literal_text,
            size: written.size,
            dpi: written.dpi,
            region: written.region.map(|[x0, y0, x1, y1]| Rect::new(x0, y0, x1, y1)),
            background: written.background.map(|name| name.parse()).transpose()?,
            monochrome: written.monochrome,
            true_colour: written.true_colour,
            thin_lines: written.thin_lines,
            hide_layers: written.hide_layers,
            only_layers: written.only_layers,
        };
        request.check().map(|()| request)
    }
}
