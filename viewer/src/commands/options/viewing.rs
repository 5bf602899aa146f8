//! How the part is seen.

use callout_engine::glam::dvec3;
use callout_engine::{Look, PartStyle, SceneOptions, Section, View, ViewKind};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::framing::numbers;
use crate::commands::remark::Remark;

const STYLES: [(PartStyle, &str, &str); 4] = [
    (PartStyle::Shaded, "shaded", "Faces, and the edges that they leave visible"),
    (PartStyle::HiddenLine, "hidden-line", "Visible edges and silhouettes"),
    (PartStyle::Dashed, "dashed", "Those, and the hidden ones dashed"),
    (PartStyle::Wire, "wire", "Every edge, as callout 0.1 drew it"),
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
    pub fn scene_options(&self) -> SceneOptions {
        let mut options = SceneOptions::new();
        if let Some(style) = self.part {
            options = options.part_style(style);
        }
        if let Some(look) = self.look {
            options = options.camera(look.camera());
        }
        if let Some(section) = self.section {
            options = options.section(section);
        }
        if self.literal_text { options.readable_text(false) } else { options }
    }

    /// What of the options a view cannot obey.
    pub fn remark(&self, view: &View) -> Option<Remark> {
        self.look.filter(|_| view.kind == ViewKind::Sheet).map(|_| {
            Remark::note(
                "look",
                format!("view {} is a sheet, which --look does not turn", view.index),
            )
        })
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
