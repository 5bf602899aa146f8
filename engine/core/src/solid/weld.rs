//! Numbers points, so that equal ones get one number.

use glam::DVec3;

use crate::id::NumberMap;

#[derive(Default)]
pub(super) struct Weld {
    /// The distinct points, indexed by their numbers.
    pub points: Vec<DVec3>,
    numbers: NumberMap<(u64, u64, u64), usize>,
}

impl Weld {
    pub fn number(&mut self, point: DVec3) -> usize {
        *self.numbers.entry(bits(point)).or_insert_with(|| {
            self.points.push(point);
            self.points.len() - 1
        })
    }
}

/// A key that is equal for equal points.
pub(super) fn bits(point: DVec3) -> (u64, u64, u64) {
    let [x, y, z] = (point + 0.0).to_array().map(f64::to_bits);
    (x, y, z)
}
