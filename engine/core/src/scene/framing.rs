//! What a camera sees of a scene's items.

use glam::DVec3;

use super::{Body, Item, Primitive};
use crate::geometry::{Bounds, Camera, Rect};

/// The margin around fitted content, as a share of its longer side.
const MARGIN: f64 = 0.03;

impl Camera {
    /// The bounds of the items on this camera's picture plane, with a small margin. Never empty.
    pub fn frame<'a>(&self, items: impl IntoIterator<Item = &'a Item>) -> Rect {
        Self::margined(items.into_iter().map(|item| self.seen(item)).fold(Rect::EMPTY, Rect::union))
    }

    #[doc(hidden)]
    pub fn margined(seen: Rect) -> Rect {
        if seen.is_empty() {
            return Rect::new(0.0, 0.0, 297.0, 210.0);
        }
        let side = seen.size().max_element();
        seen.inflated(if side > 0.0 { side * MARGIN } else { 1.0 })
    }

    /// The bounds of a body on the picture plane.
    #[doc(hidden)]
    pub fn seen_body(&self, body: &Body) -> Rect {
        let positions = body.mesh.positions.iter();
        Rect::around(positions.map(|&point| self.project(body.placement.transform_point3(point))))
    }

    /// The bounds of an item's ink on the picture plane.
    #[doc(hidden)]
    pub fn seen(&self, item: &Item) -> Rect {
        let of_box = |bounds: Bounds| match bounds.is_empty() {
            true => Rect::EMPTY,
            false => Rect::around(bounds.corners().map(|corner| self.project(corner))),
        };
        if self.right() == DVec3::X && self.up() == DVec3::Y {
            let bounds = item.ink_bounds();
            return match self.eye_distance().is_none() && !bounds.is_empty() {
                true => Rect { min: self.project(bounds.min), max: self.project(bounds.max) },
                false => of_box(bounds),
            };
        }
        // Seen askew, a box is much larger than the slanted thing in it.
        let marks = item.marks().iter().map(|mark| match &mark.primitive {
            Primitive::Curve(curve) => {
                let contours = curve.path.flatten(mark.bounds().size().length() * 1e-3);
                let points = contours.iter().flat_map(|contour| &contour.points);
                Rect::around(points.map(|&point| self.project(point))).inflated(mark.reach())
            }
            Primitive::Triangles(mesh) => {
                Rect::around(mesh.points.iter().map(|&p| self.project(p)))
            }
            _ => of_box(mark.bounds()),
        });
        marks.fold(Rect::EMPTY, Rect::union)
    }
}
