//! What an item draws, for hosts that write vector output of their own.

use glam::DAffine3;

use super::{Colour, FillRule, Ink, Item, Mark, Primitive, Shape, Stroke, Text};
use crate::geometry::Path;

/// Hatch lines are cut to a boundary that is flattened within this many millimetres.
const HATCH_TOLERANCE: f64 = 1e-3;

/// One thing that an [`Item`] draws, in the scene's millimetres and the file's own colour.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Element<'a> {
    /// A curve, the stroke of a symbol or a glyph, or the lines of a hatch.
    #[non_exhaustive]
    Curve {
        /// Its centre line.
        path: Path,
        /// Its width and dashes.
        stroke: Stroke,
        /// Its colour. `None` stands for the colour of the paper.
        colour: Option<Colour>,
    },
    /// A flat area.
    #[non_exhaustive]
    Fill {
        /// Its boundary. An open contour counts as closed.
        path: Path,
        /// Whether the rule is even-odd. Otherwise it is non-zero.
        even_odd: bool,
        /// Its colour. `None` stands for the colour of the paper: the area blanks what lies
        /// beneath.
        colour: Option<Colour>,
    },
    /// One line of text.
    Text(TextRun<'a>),
}

/// One line of text, in one colour.
#[derive(Clone, Copy, Debug)]
pub struct TextRun<'a> {
    text: &'a Text,
    colour: Option<Colour>,
}

impl Item {
    /// All that the item draws, in paint order.
    pub fn elements(&self) -> impl Iterator<Item = Element<'_>> {
        self.marks().iter().flat_map(elements)
    }
}

impl<'a> TextRun<'a> {
    /// The characters of the line.
    pub fn text(&self) -> &'a str {
        self.text.string()
    }

    /// The text's colour. `None` stands for the colour of the paper.
    pub fn colour(&self) -> Option<Colour> {
        self.colour
    }

    /// For each glyph, the transform from its own plane into the scene. In that plane the origin is
    /// on the baseline at the glyph's left, and capitals are one unit high. There is one transform
    /// for each character, in the order of the text; those of one cluster, such as a letter and its
    /// accent, are equal.
    pub fn glyph_frames(&self) -> impl Iterator<Item = DAffine3> + use<'a> {
        let text = self.text;
        text.glyphs().map(|glyph| glyph.frame(&text.frame))
    }

    /// Its glyphs as curves and fills, for a host that does not set the text itself.
    pub fn outlines(&self) -> impl Iterator<Item = Element<'static>> + use<'a> {
        let (glyphs, colour) = (self.text.glyphs().zip(self.glyph_frames()), self.colour);
        glyphs.flat_map(move |(glyph, frame)| placed(glyph.shape, &frame, colour))
    }
}

fn elements(mark: &Mark) -> Vec<Element<'_>> {
    let colour = match mark.ink {
        Ink::Colour(colour) | Ink::Wash(colour) => Some(colour),
        Ink::Paper => None,
    };
    let fill = |path: Path, even_odd| Element::Fill { path, even_odd, colour };
    match &mark.primitive {
        Primitive::Curve(curve) => {
            vec![Element::Curve { path: curve.path.clone(), stroke: curve.stroke.clone(), colour }]
        }
        Primitive::Text(text) => vec![Element::Text(TextRun { text, colour })],
        Primitive::Symbol(symbol) => placed(&symbol.shape, &symbol.frame, colour),
        Primitive::Fill(area) => vec![fill(area.boundary.clone().transformed(&area.frame), true)],
        Primitive::Hatch(hatch) if hatch.line_count() <= hatch.line_limit as f64 => {
            let mut path = Path::new();
            for line in hatch.lines(hatch.area.boundary.bounds().xy(), HATCH_TOLERANCE) {
                path.move_to(line.from.extend(0.0)).line_to(line.to.extend(0.0));
            }
            let path = path.transformed(&hatch.area.frame);
            vec![Element::Curve { path, stroke: hatch.stroke.clone(), colour }]
        }
        // Too fine to list line by line, so it is a tint, as in a picture.
        Primitive::Hatch(hatch) => {
            let tone = hatch.tone(hatch.stroke.width()).max(0.5);
            let colour = colour.map(|it| Colour { a: (f64::from(it.a) * tone) as u8, ..it });
            let path = hatch.area.boundary.clone().transformed(&hatch.area.frame);
            vec![Element::Fill { path, even_odd: true, colour }]
        }
        Primitive::Triangles(mesh) => {
            let corners = mesh.indices.iter().map(|it| it.map(|i| mesh.points[i as usize]));
            corners.map(|corners| fill(Path::polygon(corners), false)).collect()
        }
    }
}

fn placed(shape: &Shape, frame: &DAffine3, colour: Option<Colour>) -> Vec<Element<'static>> {
    let place = |path: &Path| (!path.is_empty()).then(|| path.clone().transformed(frame));
    let even_odd = shape.fill_rule() == FillRule::EvenOdd;
    let scale = frame.matrix3.x_axis.cross(frame.matrix3.y_axis).length().sqrt();
    let stroke = Stroke::solid(shape.pen() * scale);
    let elements = [
        place(shape.blank()).map(|path| Element::Fill { path, even_odd, colour: None }),
        place(shape.fill()).map(|path| Element::Fill { path, even_odd, colour }),
        place(shape.stroke()).map(|path| Element::Curve { path, stroke, colour }),
    ];
    elements.into_iter().flatten().collect()
}
