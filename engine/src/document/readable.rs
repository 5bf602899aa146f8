//! The direction from which the model view looks at its annotations.

use callout_core::geometry::Camera;
use glam::{DVec2, DVec3};

/// Text that is narrowed to less than this share of its width is as good as edge on.
const READABLE: f64 = 0.25;
/// The directions that are tried, about five degrees apart.
const DIRECTIONS: u32 = 2000;

/// The annotations that are read from one direction.
pub(super) struct Group {
    /// The camera that sees them square on and upright.
    pub camera: Camera,
    pub count: usize,
    /// How many letters they have, where their text is known.
    pub letters: usize,
    /// Whether they have a side to be read from. Bare curves can be read from either.
    pub has_front: bool,
}

/// The direction from which the most annotations can be read, if that is more than `usual` shows.
/// Between directions that show equally many, the one with more letters wins.
pub(super) fn more_readable(planes: &[Group], usual: &Camera) -> Option<Camera> {
    let facings = |direction: DVec3| {
        planes.iter().map(move |plane| {
            let facing = plane.camera.direction().dot(direction);
            (if plane.has_front { facing } else { facing.abs() }, plane)
        })
    };
    let readable = |direction| facings(direction).filter(|(facing, _)| *facing >= READABLE);
    let count = |direction| {
        let each = readable(direction).map(|(_, plane)| (plane.count, plane.letters));
        each.fold((0, 0), |sum, own| (sum.0 + own.0, sum.1 + own.1))
    };
    if readable(usual.direction()).count() == planes.len() {
        return None;
    }
    // A spiral that covers the sphere evenly. None of it is square on, which would show no depth.
    let spiral = (0..DIRECTIONS).map(|step| {
        let z = 1.0 - (2.0 * f64::from(step) + 1.0) / f64::from(DIRECTIONS);
        let golden_angle = std::f64::consts::PI * (3.0 - 5f64.sqrt());
        (DVec2::from_angle(f64::from(step) * golden_angle) * (1.0 - z * z).sqrt()).extend(z)
    });
    let shows_depth = |direction: &DVec3| direction.abs().min_element() > 0.2;
    let merit = |&direction: &DVec3| {
        let ease = readable(direction).map(|(facing, plane)| facing.sqrt() * plane.count as f64);
        (count(direction), shows_depth(&direction), (ease.sum::<f64>() * 1e3).round() as i64)
    };
    let direction = spiral.max_by_key(merit).filter(|&it| count(it) > count(usual.direction()))?;

    // Upright as one of the planes is, so that the most text runs from left to right.
    let cameras = readable(direction)
        .map(|(_, plane)| Camera::looking(DVec3::ZERO, direction, plane.camera.up()));
    let uprightness = |camera: &Camera| {
        let each = readable(direction)
            .map(|(_, plane)| plane.camera.right().dot(camera.right()) * plane.count as f64);
        std::cmp::Reverse((each.sum::<f64>() * 1e3).round() as i64)
    };
    cameras.min_by_key(uprightness)
}
