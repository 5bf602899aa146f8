//! Fits cubic Béziers to curves that a path cannot hold exactly.

use glam::DVec3;

use super::{Bounds, Path};

/// Fitted cubics stay within this share of the size of the stretch that they follow.
const FIT: f64 = 2e-5;
/// A fit halves its stretch this often at most, which bounds the work at a cusp or a pole.
const MOST_HALVINGS: u32 = 7;

/// Follows a smooth function with as few cubics as keep close to it.
pub fn fit(curve: &dyn Fn(f64) -> DVec3, span: [f64; 2], path: &mut Path) {
    let points = thirds(curve, span);
    let bounds = Bounds::around(points);
    let rounding = 1e-12 * points[0].length();
    path.reach(points[0]);
    let tolerance = (FIT * bounds.size().length()).max(rounding);
    refine(curve, span, points, tolerance, MOST_HALVINGS, path);
}

fn refine(
    curve: &dyn Fn(f64) -> DVec3,
    [from, to]: [f64; 2],
    points: [DVec3; 4],
    tolerance: f64,
    halvings: u32,
    path: &mut Path,
) {
    let [a, b, c, d] = points;
    let [ab, bc, cd] = [1.0, 3.0, 5.0].map(|sixths| curve(from + (to - from) * sixths / 6.0));
    // How far the curve is from the cubic through the four points, half way between each pair.
    let strays = [
        ab - (5.0 * a + 15.0 * b - 5.0 * c + d) / 16.0,
        bc - (9.0 * (b + c) - a - d) / 16.0,
        cd - (a - 5.0 * b + 15.0 * c + 5.0 * d) / 16.0,
    ];
    if halvings > 0 && strays.iter().any(|stray| stray.length() > tolerance) {
        let middle = from.midpoint(to);
        refine(curve, [from, middle], [a, ab, b, bc], tolerance, halvings - 1, path);
        refine(curve, [middle, to], [bc, c, cd, d], tolerance, halvings - 1, path);
    } else {
        cubic_through(points, path);
    }
}

/// The ends of a stretch and the two points that divide it evenly.
pub(super) fn thirds(curve: &dyn Fn(f64) -> DVec3, [from, to]: [f64; 2]) -> [DVec3; 4] {
    [from, (2.0 * from + to) / 3.0, (from + 2.0 * to) / 3.0, to].map(curve)
}

/// Adds the cubic that passes through four points at even steps of its parameter.
pub(super) fn cubic_through([a, b, c, d]: [DVec3; 4], path: &mut Path) {
    let (to_b, to_c, to_d) = (b - a, c - a, d - a);
    let first = a + 3.0 * to_b - 1.5 * to_c + to_d / 3.0;
    let second = a - 1.5 * to_b + 3.0 * to_c - to_d * (5.0 / 6.0);
    path.reach(a).cubic_to(first, second, d);
}
