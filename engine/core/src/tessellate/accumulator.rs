//! The exact share of each cell of a grid that polygons cover.
//!
//! Each edge adds its signed area to the cells that it crosses, and a running sum along each row
//! gives the winding number's mean over each cell, as in a font rasteriser.

use glam::{Vec2, vec2};

use crate::scene::FillRule;

pub struct Accumulator {
    size: [usize; 2],
    /// Each cell's winding number, minus that of the cell to its left. Each row has two spare cells
    /// at its end.
    steps: Vec<f32>,
}

impl Accumulator {
    pub fn new(size: [usize; 2]) -> Self {
        Self { size, steps: vec![0.0; (size[0] + 2) * size[1]] }
    }

    /// Adds a polygon, which may reach past the first row and the last. Corners left or right of
    /// the grid are moved onto its sides.
    pub fn add_polygon(&mut self, corners: impl IntoIterator<Item = Vec2>) {
        let width = self.size[0] as f32;
        let mut corners = corners.into_iter().map(|at| at.with_x(at.x.max(0.0).min(width)));
        let Some(first) = corners.next() else { return };
        let mut pen = first;
        for corner in corners.chain([first]) {
            self.add_edge(pen, corner);
            pen = corner;
        }
    }

    /// An edge that rises covers all to its right; one that falls uncovers it.
    fn add_edge(&mut self, from: Vec2, to: Vec2) {
        let (sign, low, high) = if from.y < to.y { (1.0, from, to) } else { (-1.0, to, from) };
        let (start, end) = (low.y.max(0.0), high.y.min(self.size[1] as f32));
        if end - start < 1e-6 || !(high.y - low.y).is_finite() {
            return;
        }
        let (width, slope) = (self.size[0], (high.x - low.x) / (high.y - low.y));
        let x_at = |y: f32| (low.x + slope * (y - low.y)).clamp(0.0, width as f32);
        let (mut y, mut before) = (start as u32, vec2(x_at(start), start));
        while before.y < end {
            let top = end.min((y + 1) as f32);
            let x = x_at(top);
            let (left, right, rise) = (x.min(before.x), x.max(before.x), sign * (top - before.y));
            let row = &mut self.steps[y as usize * (width + 2)..][..width + 2];
            let mut add = |column: u32, rise: f32, middle: f32| {
                let beyond = rise * (middle - column as f32);
                row[column as usize] += rise - beyond;
                row[column as usize + 1] += beyond;
            };
            let (first, last) = (left as u32, right as u32);
            if first == last {
                add(first, rise, (left + right) / 2.0);
            } else {
                let gradient = rise / (right - left);
                for column in first..last + 1 {
                    let (enter, leave) = (left.max(column as f32), right.min((column + 1) as f32));
                    add(column, gradient * (leave - enter), (enter + leave) / 2.0);
                }
            }
            (y, before) = (y + 1, vec2(x, top));
        }
    }

    /// The coverage of each cell, from 0 to 1, row after row.
    pub fn shares(self, rule: FillRule) -> Vec<f32> {
        let mut shares = Vec::with_capacity(self.size[0] * self.size[1]);
        for row in self.steps.chunks(self.size[0] + 2) {
            let mut winding = 0.0;
            shares.extend(row[..self.size[0]].iter().map(|step| {
                winding += step;
                f32::abs(winding)
            }));
        }
        match rule {
            FillRule::NonZero => shares.iter_mut().for_each(|share| *share = share.min(1.0)),
            FillRule::EvenOdd => shares.iter_mut().for_each(|share| {
                *share = (*share - 2.0 * (*share / 2.0 + 0.5) as i32 as f32).abs();
            }),
        }
        shares
    }
}

/// A share from 0 to 1 as the nearest of 0 to 255. Unlike a cast, this can be vectorised.
#[inline]
pub fn byte(share: f32) -> u8 {
    const ROUNDER: f32 = (1 << 23) as f32;
    (share.clamp(0.0, 1.0) * 255.0 + ROUNDER).to_bits() as u8
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shares(polygons: &[&[[f32; 2]]], rule: FillRule) -> Vec<f32> {
        let mut grid = Accumulator::new([2, 1]);
        polygons.iter().for_each(|it| grid.add_polygon(it.iter().copied().map(Vec2::from)));
        grid.shares(rule)
    }

    #[test]
    fn a_triangle_covers_its_exact_share_of_each_cell_either_way_round() {
        for triangle in [[[0., 0.], [2., 0.], [0., 1.]], [[0., 1.], [2., 0.], [0., 0.]]] {
            assert_eq!(shares(&[&triangle], FillRule::NonZero), [0.75, 0.25]);
        }
    }

    #[test]
    fn an_overlap_is_ink_or_a_hole_by_the_rule() {
        let up_to = |x| [[0., 0.], [x, 0.], [x, 1.], [0., 1.]];
        assert_eq!(shares(&[&up_to(2.0), &up_to(1.25)], FillRule::NonZero), [1.0, 1.0]);
        assert_eq!(shares(&[&up_to(2.0), &up_to(1.25)], FillRule::EvenOdd), [0.0, 0.75]);
    }
}
