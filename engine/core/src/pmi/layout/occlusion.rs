//! Whether the part hides the point that a leader ends on.

use glam::{DAffine3, DVec2, DVec3};

use crate::scene::Body;

/// A point is hidden only if faces lie in front of it on all sides, this far away, so that a point
/// on a rim or an edge is not. The faces must be nearer to the eye by `IN_FRONT`.
const AROUND: f64 = 0.15;
const IN_FRONT: f64 = 0.4;

/// Whether the bodies hide a point. The point is in the coordinates that `into` leads to: heights
/// of the capitals, with z towards the eye.
pub(super) fn is_hidden(point: DVec3, bodies: &[Body], into: &DAffine3) -> bool {
    let mut open: Vec<DVec2> = (0..4)
        .map(|step| point.truncate() + DVec2::from_angle(0.4 + 1.57 * f64::from(step)) * AROUND)
        .collect();
    for body in bodies {
        let seen = body.bounds().transformed(into);
        if !seen.xy().inflated(AROUND).contains(point.truncate()) {
            continue;
        }
        let frame = *into * body.placement();
        let points: Vec<DVec3> =
            body.mesh().positions().iter().map(|&it| frame.transform_point3(it)).collect();
        for triangle in body.mesh().triangles() {
            let corners = triangle.map(|index| points[index as usize]);
            open.retain(|&at| !height_at(corners, at).is_some_and(|z| z > point.z + IN_FRONT));
        }
    }
    open.is_empty()
}

fn height_at([a, b, c]: [DVec3; 3], at: DVec2) -> Option<f64> {
    let area = |from: DVec3, to: DVec3| (from.truncate() - at).perp_dot(to.truncate() - at);
    let weights = DVec3::new(area(b, c), area(c, a), area(a, b));
    let weights = weights / weights.element_sum();
    weights.cmpge(DVec3::ZERO).all().then(|| weights.dot(DVec3::new(a.z, b.z, c.z)))
}
