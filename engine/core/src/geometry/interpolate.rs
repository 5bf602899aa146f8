//! The plainest curve through points that were found on a mesh: a line, an arc, or else cubics.

use std::f64::consts::TAU;

use glam::DVec3;

use super::Path;

/// The cosine of the bend, about 40°, from which a point is taken for a corner.
const CORNER: f64 = 0.766;

/// Fits one contour through the points. It is closed if the last point is the first.
pub(crate) fn interpolate(points: &[DVec3], tolerance: f64) -> Path {
    let (first, last) = (points[0], points[points.len() - 1]);
    // The chord between two points that nearly meet could have any direction.
    let mut spaced = vec![first];
    for &point in points {
        if point.distance(spaced[spaced.len() - 1]).min(point.distance(last)) > 8.0 * tolerance {
            spaced.push(point);
        }
    }
    spaced.push(last);
    let along = (last - first).normalize_or_zero();
    let is_on_line = |&point: &DVec3| {
        let nearest = first + along * (point - first).dot(along).clamp(0.0, first.distance(last));
        point.distance(nearest) <= tolerance
    };
    if spaced.iter().all(is_on_line) {
        return Path::polyline([first, last]);
    }
    let mut path = arc(&spaced, tolerance).unwrap_or_else(|| cubics(&spaced));
    if first == last {
        path.close();
    }
    path
}

fn arc(points: &[DVec3], tolerance: f64) -> Option<Path> {
    let end = points.len() - 1;
    let is_ring = points[0] == points[end];
    let [a, b, c] =
        if is_ring { [0, end / 3, end * 2 / 3] } else { [0, end / 2, end] }.map(|i| points[i]);
    let (ab, ac) = (b - a, c - a);
    let normal = ab.cross(ac);
    let to_centre = (ac * ab.length_squared() - ab * ac.length_squared()).cross(normal);
    let centre = a + to_centre / (2.0 * normal.length_squared());
    let (u, axis) = (a - centre, normal.try_normalize()?);
    let is_on_circle = |&point: &DVec3| {
        let offset = point - centre;
        (offset.length() - u.length()).hypot(offset.dot(axis)) <= tolerance
    };
    // The points must be close together, since the corners of a rectangle lie on a circle too.
    let is_close = |&[a, b]: &[DVec3; 2]| a.distance(b) < u.length();
    let v = axis.cross(u);
    let sweep = (c - centre).dot(v).atan2((c - centre).dot(u)).rem_euclid(TAU);
    (points.iter().all(is_on_circle) && points.array_windows().all(is_close)).then(|| {
        let mut path = Path::new();
        path.arc(centre, u, v, 0.0, if is_ring { TAU } else { sweep });
        path
    })
}

/// Cubics through the points. The tangent at each point is that of the parabola through it and its
/// neighbours.
fn cubics(points: &[DVec3]) -> Path {
    let chords: Vec<(DVec3, f64)> =
        points.array_windows().map(|&[a, b]| (b - a).normalize_and_length()).collect();
    let (count, is_ring) = (chords.len(), points[0] == points[points.len() - 1]);
    let tangent = |point: usize| {
        let ((before, behind), (after, ahead)) =
            (chords[(point + count - 1) % count], chords[point % count]);
        let is_smooth = (is_ring || !point.is_multiple_of(count)) && before.dot(after) > CORNER;
        is_smooth.then(|| (before * ahead + after * behind).normalize_or(after))
    };
    let mut path = Path::polyline([points[0]]);
    for (index, &(chord, length)) in chords.iter().enumerate() {
        let mirrored = |other: DVec3| 2.0 * chord * chord.dot(other) - other;
        let (from, to) = (points[index], points[index + 1]);
        let [start, end] = match [tangent(index), tangent(index + 1)] {
            [Some(start), Some(end)] => [start, end],
            [Some(start), None] => [start, mirrored(start)],
            [None, Some(end)] => [mirrored(end), end],
            [None, None] => {
                path.line_to(to);
                continue;
            }
        };
        path.cubic_to(from + start * length / 3.0, to - end * length / 3.0, to);
    }
    path
}
