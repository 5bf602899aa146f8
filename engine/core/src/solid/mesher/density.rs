//! Spaces samples along an edge or across a face by how much it bends.

use glam::DVec3;

use super::tolerance::ANGLE;

/// The angle between two directions, or 0 if one has no length.
pub(super) fn turning(a: DVec3, b: DVec3) -> f64 {
    a.cross(b).length().atan2(a.dot(b) + 0.0)
}

/// How many chords, not rounded, a curve needs if it turns by `angle` over `length`. The limit on
/// the angle makes no chord shorter than `shortest`, or noise would ask for thousands.
pub(super) fn chords_needed(length: f64, angle: f64, tolerance: f64, shortest: f64) -> f64 {
    let need =
        (angle / ANGLE).min(length / shortest).max((length * angle / (8.0 * tolerance)).sqrt());
    if need.is_finite() { need } else { 0.0 }
}

/// A running total of the chords needed along a parameter, as (parameter, total) pairs.
pub(super) struct Density(pub Vec<[f64; 2]>);

impl Density {
    pub fn total(&self) -> f64 {
        self.0[self.0.len() - 1][1]
    }

    /// Finds a value in one column of the table, and interpolates the other column there.
    fn look_up(&self, column: usize, value: f64) -> f64 {
        let next = self.0.partition_point(|row| row[column] < value).clamp(1, self.0.len() - 1);
        let [a, b] = [self.0[next - 1], self.0[next]];
        let share = (value - a[column]) / (b[column] - a[column]).max(f64::MIN_POSITIVE);
        a[1 - column] + (b[1 - column] - a[1 - column]) * share.clamp(0.0, 1.0)
    }

    /// The inner parameters that divide a span into pieces that need equal numbers of chords, about
    /// one each. The total is rounded down if it is at most `slack` over a whole number.
    pub fn divide(&self, span: [f64; 2], slack: f64) -> impl Iterator<Item = f64> {
        let [from, to] = span.map(|t| self.look_up(0, t));
        let count = (to - from - slack).ceil();
        (1..count as usize).map(move |i| self.look_up(1, from + (to - from) * i as f64 / count))
    }
}
