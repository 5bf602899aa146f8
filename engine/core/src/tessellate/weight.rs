//! How heavy ink is drawn where it is too fine for the pixels. The shaders repeat these rules.

use super::CurvePoint;
use crate::limits::Limits;
use crate::scene::{Appearance, Hatch, Shape, Stroke};

/// Dashes and hatch lines that repeat in fewer pixels than this become an even tone.
pub const FINEST_PATTERN: f64 = 2.0;
/// A shape's pen is widened to the thinnest line, but not past this share of the shape's unit.
pub const BOLDEST_PEN: f64 = 1.0 / 8.0;
/// What a highlight adds to the width of a curve, in widths of the thinnest line.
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

/// Whether a run has dashes that are few and coarse enough to draw, at `scale` pixels to the mm.
pub fn shows_dashes(stroke: &Stroke, run: &[CurvePoint], scale: f64, limits: &Limits) -> bool {
    let length = run.last().zip(run.first()).map_or(0.0, |(last, first)| last.along - first.along);
    stroke.period() * scale >= FINEST_PATTERN && length / stroke.period() <= limits.dashes as f64
}

/// How far past its true width a mark's ink can spread, in pixels.
pub fn spread(appearance: &Appearance) -> f64 {
    appearance.thinnest_line * (1.0 + HIGHLIGHT) + 1.0
}
