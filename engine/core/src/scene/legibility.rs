//! The resolution at which a change to the smallest text shows.

use super::{Appearance, Primitive, Role, Scene, Text};
use crate::geometry::Camera;
use crate::geometry::Rect;

/// Pixels to the height of a capital, at which any two digits differ by more than a pixel.
const LEGIBLE: f64 = 12.0;
/// Pixels on a picture's longer side: the least for any picture, and the number for one whose
/// lettering is only strokes, so that its height is not known.
const LEAST_SIDE: f64 = 1200.0;
const SIDE_FOR_STROKES: f64 = 2400.0;
/// The most pixels in a picture: about A1 at 250 dpi.
const MOST_PIXELS: f64 = 48e6;
/// Text faces the camera if the cosine between its normal and the line of sight is above this.
/// Other text is read in some other view.
pub const FACING: f64 = 0.7;

impl Scene {
    /// The height in millimetres of the smallest capitals that are shown and face the camera.
    pub fn smallest_text(&self, appearance: &Appearance) -> Option<f64> {
        let shown = self.items().filter(|(_, item)| appearance.shows(item));
        let heights =
            shown.flat_map(|(_, item)| item.marks()).filter_map(|mark| match &mark.primitive {
                Primitive::Text(text) if is_readable(text, &self.camera) => Some(text.height()),
                _ => None,
            });
        heights.filter(|height| height.is_normal()).min_by(f64::total_cmp)
    }

    /// Pixels to the millimetre for a picture of `window` in which one changed digit will show:
    /// 12 to the height of the smallest text, within bounds on the picture's size.
    pub fn legible_scale(&self, appearance: &Appearance, window: Rect) -> f64 {
        let (size, side) = (window.size(), window.size().max_element());
        let is_annotated = || self.items().any(|(_, item)| item.role() == Role::Annotation);
        let wanted = match self.smallest_text(appearance) {
            Some(height) => LEGIBLE / height,
            None if is_annotated() => SIDE_FOR_STROKES / side,
            None => 0.0,
        };
        // A very narrow window counts as wider, so that its length too stays within bounds.
        let area = side * size.min_element().max(side / 16.0);
        wanted.max(LEAST_SIDE / side).min((MOST_PIXELS / area).sqrt())
    }
}

fn is_readable(text: &Text, camera: &Camera) -> bool {
    let normal = text.frame.matrix3.x_axis.cross(text.frame.matrix3.y_axis).normalize_or_zero();
    !text.string().trim().is_empty() && normal.dot(camera.direction()).abs() > FACING
}
