//! How heavy ink is where the pixels are too coarse for the truth. The shaders repeat these rules.

use crate::scene::{Hatch, Shape};

/// Dashes and hatch lines that repeat in fewer pixels than this become an even tone.
pub const FINEST_PATTERN: f64 = 2.0;
/// A shape's pen is widened to the thinnest line, but not past this share of the shape's unit.
pub const BOLDEST_PEN: f64 = 1.0 / 8.0;
/// What a highlight adds to the width of a curve, in thinnest lines.
pub const HIGHLIGHT: f64 = 1.5;

/// The pen for a shape's stroke, in the shape's units, when one of them covers `unit` pixels.
pub fn pen(shape: &Shape, unit: f64, thinnest_line: f64) -> f64 {
    shape.pen().max((thinnest_line / unit).min(BOLDEST_PEN))
}

/// The opacity that stands for a hatch too fine to draw.
///
/// Thin lines keep the tone that they had when last drawn, a pixel wide, so the change does not
/// show and the area never turns solid.
pub fn tint(hatch: &Hatch) -> f64 {
    let least = hatch.stroke.duty() / FINEST_PATTERN;
    if hatch.spacing() > 0.0 { hatch.tone(hatch.stroke.width()).max(least) } else { least }
}
