//! Gathers changed blocks into the regions that a person would point at.

use std::collections::BTreeMap;

use callout_core::geometry::Rect;
use glam::DVec2;

use super::evidence::{BLOCK, Position};

/// Blocks in neighbouring squares of this many pixels belong together, as the letters of a word do.
const REACH: i32 = 32;

/// The regions around some changed blocks, from the top of the picture down.
pub(super) fn around(blocks: impl Iterator<Item = Position>, size: [u32; 2]) -> Vec<Rect> {
    let mut squares = BTreeMap::new();
    for [x, y] in blocks {
        let min = DVec2::new(x.into(), y.into());
        let max = (min + f64::from(BLOCK)).min(size.map(f64::from).into());
        let held = squares.entry((y / REACH, x / REACH)).or_insert(Rect::EMPTY);
        *held = held.union(Rect { min, max });
    }
    let mut regions = Vec::new();
    while let Some((first, mut region)) = squares.pop_first() {
        let mut pending = vec![first];
        while let Some((row, column)) = pending.pop() {
            for next in (0..9).map(|i| (row + i / 3 - 1, column + i % 3 - 1)) {
                if let Some(held) = squares.remove(&next) {
                    region = region.union(held);
                    pending.push(next);
                }
            }
        }
        regions.push(region);
    }
    regions
}
