//! Chords: the straight lines between neighbouring samples of a curve.

use glam::DVec3;

/// One chord of one edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ChordId {
    pub edge: usize,
    pub index: usize,
}

pub(super) fn distance_to_chord(point: DVec3, [a, b]: [DVec3; 2]) -> f64 {
    let share = (point - a).dot(b - a) / a.distance_squared(b).max(f64::MIN_POSITIVE);
    point.distance(a.lerp(b, share.clamp(0.0, 1.0)))
}
