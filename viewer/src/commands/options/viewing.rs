//! How the part is seen.

use callout_engine::glam::dvec3;
use callout_engine::{Look, PartStyle, Request, Section};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::framing::{Framing, numbers};

const STYLES: [(PartStyle, &str, &str); 4] = [
    (PartStyle::Shaded, "shaded", "Faces, and the edges that they leave visible"),
    (PartStyle::HiddenLine, "hidden-line", "Visible edges and silhouettes"),
    (PartStyle::Dashed, "dashed", "Visible edges and silhouettes, and the hidden ones dashed"),
    (PartStyle::Wire, "wire", "Every edge; without --preset, the whole picture of callout 0.1"),
];

#[derive(Clone, Copy, Default, clap::Args)]
#[command(next_help_heading = "The part")]
pub struct Viewing {
    /// How to draw the part [default: shaded; dashed in a plane view; wire on a sheet]
    #[arg(long, value_name = "STYLE", value_parser = style())]
    pub part: Option<PartStyle>,
    /// See a 3D view from this direction, or from front, back, left, right, top, bottom or iso
    #[arg(long, value_name = "X,Y,Z|NAME", allow_hyphen_values = true)]
    pub look: Option<Look>,
    /// Cut the part at this point, in mm, and remove the side that the normal points to
    #[arg(long, value_name = "X,Y,Z,NX,NY,NZ", value_parser = section, allow_hyphen_values = true)]
    pub section: Option<Section>,
    /// Leave the texts of a 3D view as they lie, even upside down or seen from behind
    #[arg(long)]
    pub literal_text: bool,
}

impl Viewing {
    pub fn request(&self, framing: &Framing) -> Request {
        let mut request = Request::new();
        (request.size, request.dpi, request.region) = (framing.size, framing.dpi, framing.region);
        (request.part_style, request.look, request.section) = (self.part, self.look, self.section);
        request.literal_text = self.literal_text;
        request
    }
}

/// The value of `--part` that gives a style.
pub fn style_name(style: PartStyle) -> &'static str {
    STYLES.iter().find(|(own, ..)| *own == style).map_or("", |(_, name, _)| name)
}

pub fn section(text: &str) -> Result<Section, String> {
    let Some([x, y, z, nx, ny, nz]) = numbers(text) else {
        return Err("give a point and a normal, such as 0,0,12.5,0,0,1".to_owned());
    };
    Section::new(dvec3(x, y, z), dvec3(nx, ny, nz)).map_err(|error| error.to_string())
}

fn style() -> impl TypedValueParser<Value = PartStyle> {
    let values = STYLES.map(|(_, name, help)| PossibleValue::new(name).help(help));
    PossibleValuesParser::new(values).map(|name| {
        STYLES.iter().find(|(_, own, _)| *own == name).map(|(style, ..)| *style).unwrap_or_default()
    })
}
