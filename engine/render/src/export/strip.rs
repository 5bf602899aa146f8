//! The strip along the foot of a printed page, which says what the page shows.

use std::fmt;

use callout_core::diagnostic::Diagnostic;
use callout_core::draughter::{Draughter, TextStyle};
use callout_core::error::Error;
use callout_core::geometry::{Camera, Path, Rect};
use callout_core::scene::{Item, Stroke};
use callout_core::text::Fonts;
use glam::{DVec2, DVec3, dvec3};

use super::searchable::printable;

/// The strip's height. It and the next three are in millimetres.
pub(super) const HEIGHT: f64 = 8.0;
const LABEL: f64 = 1.8;
const VALUE: f64 = 2.5;
const PADDING: f64 = 1.0;
/// Each cell's label, and its share of the width.
const CELLS: [(&str, f64); 6] = [
    ("File", 0.25),
    ("Product", 0.22),
    ("View", 0.24),
    ("Units", 0.07),
    ("Scale", 0.13),
    ("Page", 0.09),
];
/// A value is narrowed to this share of its width before it is shortened.
const NARROWEST: f64 = 0.6;
const MOST_CHARACTERS: usize = 400;

/// The strip along the foot of a printed page, which names the file, product, view, units and
/// scale. `Document::strip` makes one.
#[derive(Clone)]
pub struct Strip {
    #[doc(hidden)]
    pub file: String,
    #[doc(hidden)]
    pub product: String,
    #[doc(hidden)]
    pub view: String,
    #[doc(hidden)]
    pub units: String,
    #[doc(hidden)]
    pub is_sheet: bool,
    /// The normals of the planes in which the model's annotations lie.
    #[doc(hidden)]
    pub planes: Vec<DVec3>,
    #[doc(hidden)]
    pub fonts: Fonts,
}

impl Strip {
    /// Whether a camera is parallel and faces an axis or an annotation plane, so that lengths can
    /// be measured on the picture.
    pub(super) fn is_square_on(&self, camera: &Camera) -> bool {
        let faces = |normal: &DVec3| normal.cross(camera.direction()).length() < 2e-3;
        camera.eye_distance().is_none() && DVec3::AXES.iter().chain(&self.planes).any(faces)
    }

    /// Draws the strip in a box from the origin, with y up. In a box lower than usual, a label
    /// shares a line with its value. The diagnostics name the characters that no font has.
    pub(super) fn draw(
        &self,
        DVec2 { x: width, y: height }: DVec2,
        scale: &str,
        [page, pages]: [usize; 2],
    ) -> Result<(Item, Vec<Diagnostic>), Error> {
        let mut draughter = Draughter::with_fonts(self.fonts.clone());
        let number = format!("{page} of {pages}");
        let values = [&*self.file, &self.product, &self.view, &self.units, scale, &number];
        let corners = Rect::new(0.0, 0.0, width, height).corners();
        let mut rules = Path::polygon(corners.map(|corner: DVec2| corner.extend(0.0)));
        let (mut texts, mut left) = (Vec::new(), 0.0);
        for ((label, share), value) in CELLS.into_iter().zip(values) {
            if left > 0.0 {
                rules.move_to(dvec3(left, 0.0, 0.0)).line_to(dvec3(left, height, 0.0));
            }
            let room = width * share - 2.0 * PADDING;
            let both = format!("{label}: {value}");
            let lines = match height < HEIGHT - 0.1 {
                true => vec![(&*both, LABEL, height - LABEL - 0.4)],
                false => vec![(label, LABEL, HEIGHT - PADDING - LABEL), (value, VALUE, 1.4)],
            };
            for (text, size, y) in lines {
                let (text, style) = fitted(&mut draughter, text, size, room)?;
                texts.push((text, dvec3(left + PADDING, y, 0.0), style));
            }
            left += width * share;
        }
        let mut item = draughter.item().stroke(Stroke::solid(0.25)).curve(rules);
        for (text, at, style) in texts.iter().filter(|(text, ..)| !text.is_empty()) {
            item = item.text(text, *at, style);
        }
        Ok((item.finish()?, draughter.diagnostics().to_vec()))
    }
}

/// Fits text into a line no wider than `room`: narrowed, and if need be with dots for its middle.
fn fitted(
    draughter: &mut Draughter,
    text: &str,
    height: f64,
    room: f64,
) -> Result<(String, TextStyle), Error> {
    let style = TextStyle::new(height);
    let mut text = printable(&Vec::from_iter(text.split_whitespace()).join(" "));
    let whole: Vec<char> = text.chars().collect();
    let mut kept = whole.len().min(MOST_CHARACTERS);
    loop {
        if kept < whole.len() {
            let (head, tail) = (&whole[..kept / 2], &whole[whole.len() - kept.div_ceil(2)..]);
            text = head.iter().chain(&['.'; 3]).chain(tail).collect();
        }
        let factor = room / draughter.measure(&text, &style)?.size().x;
        if factor >= NARROWEST || kept == 0 {
            return Ok((text, style.width_factor(factor.clamp(NARROWEST, 1.0))));
        }
        kept = (kept as f64 * factor / NARROWEST) as usize;
    }
}

impl fmt::Debug for Strip {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut strip = f.debug_struct("Strip");
        strip.field("file", &self.file).field("view", &self.view).finish_non_exhaustive()
    }
}
