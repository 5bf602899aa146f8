//! Drops the corners of a polyline that are too slight to see.

use callout_core::tessellate::{CurvePoint, TOLERANCE};

/// The most points that one chord stands for, which keeps the work linear.
const LONGEST_SKIP: usize = 64;

/// A run without repeated points, or any that make no difference at `scale` pixels to the mm.
pub(crate) fn simplify(run: &[CurvePoint], scale: f64) -> Vec<CurvePoint> {
    let mut kept = run[..1].to_vec();
    for start in (0..run.len() - 1).step_by(LONGEST_SKIP) {
        let end = (start + LONGEST_SKIP).min(run.len() - 1);
        keep_corners(&run[start..=end], TOLERANCE / scale, &mut kept);
    }
    kept.dedup_by_key(|vertex| vertex.point);
    kept
}

/// Douglas–Peucker simplification. The caller has already kept the first point.
fn keep_corners(run: &[CurvePoint], tolerance: f64, kept: &mut Vec<CurvePoint>) {
    let (index, distance) = furthest(run);
    if distance > tolerance {
        keep_corners(&run[..=index], tolerance, kept);
        keep_corners(&run[index..], tolerance, kept);
    } else {
        kept.push(run[run.len() - 1]);
    }
}

/// The vertex that strays furthest from the chord of a run, and how far.
pub(crate) fn furthest(run: &[CurvePoint]) -> (usize, f64) {
    let chord = run[run.len() - 1].point - run[0].point;
    let onward = chord / chord.length_squared().max(f64::MIN_POSITIVE);
    let strays = (1..run.len() - 1).map(|index| {
        let offset = run[index].point - run[0].point;
        (index, offset.distance_squared(chord * offset.dot(onward).clamp(0.0, 1.0)))
    });
    let (index, square) = strays.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
    (index, square.sqrt())
}
