//! Paints shapes for the atlas, by the exact share of each texel that they cover.
//!
//! Each edge of a triangle adds its signed area to the texels that it crosses, and a running sum
//! along each row gives the coverage, as in a font rasteriser. Mip levels are means of that. A
//! *soft* cell has each level box-filtered beforehand, so that one texture tap is enough, and two
//! more pyramids between the levels, because such a filter fits only one size of pixel.

use glam::{DVec3, Vec2, vec2};

use crate::geometry::Rect;
use crate::scene::Triangles;

/// The densities of a soft cell's other pyramids, as shares of its first's: thirds of an octave.
pub(super) const BETWEEN: [f32; 2] = [51.0 / 64.0, 41.0 / 64.0];

/// Texels laid over a part of a plane.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    /// The corner of the first texel.
    pub corner: Vec2,
    /// Texels to a unit.
    pub density: f32,
    pub size: [u32; 2],
    /// Each level has texels twice as large as the one before.
    pub top_level: u32,
    /// Whether each level is softened, and there are more pyramids between the levels.
    pub is_soft: bool,
}

impl Grid {
    pub fn over(bounds: Rect, density: f32) -> Self {
        let size = (bounds.size().as_vec2() * density).ceil().max(Vec2::ONE);
        let corner = bounds.centre().as_vec2() - size / (2.0 * density);
        let top_level = (size.max_element().min(1e9) as u32).next_power_of_two().ilog2();
        Self { corner, density, size: whole(size), top_level, is_soft: false }
    }

    /// With no levels past this one.
    pub fn with_top_level(self, level: u32) -> Self {
        Self { top_level: self.top_level.min(level), ..self }
    }

    /// With this share of the density.
    pub fn coarser(self, share: f32) -> Self {
        let size = self.size.map(|side| (side as f32 * share).ceil() as u32);
        Self { density: self.density * share, size, ..self }
    }

    pub fn longer_side(&self) -> u32 {
        self.size[0].max(self.size[1])
    }

    /// The column of the cell where a level starts. Levels stand in a row, with empty texels
    /// between and around them. The twin of `atlas_quad_corner` in the shader.
    pub fn level_start(&self, level: u32) -> u32 {
        2 * self.size[0] - (2 * self.size[0]).div_ceil(1 << level) + (2 + self.growth()) * level + 1
    }

    /// The room that all levels take.
    pub fn cell_size(&self) -> [u32; 2] {
        let top_width = self.size[0].div_ceil(1 << self.top_level);
        let above = BETWEEN.map(|share| self.coarser(share).size[1] + 3).iter().sum::<u32>()
            * u32::from(self.is_soft);
        let [width, height] = [top_width, self.size[1]].map(|side| side + self.growth());
        [self.level_start(self.top_level) + width + 1, height + above + 2]
    }

    /// The texels that softening adds to a level's side.
    fn growth(&self) -> u32 {
        2 * u32::from(self.is_soft)
    }

    fn texel(&self, point: DVec3) -> Vec2 {
        (point.truncate().as_vec2() - self.corner) * self.density
    }
}

/// Shares from 0 to 1, in rows from the bottom.
#[derive(Clone, Debug)]
pub(super) struct Coverage {
    pub size: [u32; 2],
    pub shares: Vec<f32>,
}

impl Coverage {
    /// Of triangles that do not overlap.
    pub fn of_mesh(grid: &Grid, mesh: &Triangles) -> Self {
        let [width, height] = grid.size.map(|side| side as usize);
        // How much more each texel is covered than the one to its left.
        let mut steps = vec![0.0; (width + 2) * height];
        let inside = |point| grid.texel(point).clamp(Vec2::ZERO, vec2(width as f32, height as f32));
        for triangle in &mesh.indices {
            let [a, b, c] = triangle.map(|index| inside(mesh.points[index as usize]));
            let [a, b] = if (b - a).perp_dot(c - a) < 0.0 { [a, b] } else { [b, a] };
            for (from, to) in [(a, b), (b, c), (c, a)] {
                add_edge(&mut steps, width + 2, from, to);
            }
        }
        let mut shares = Vec::with_capacity(width * height);
        for row in steps.chunks(width + 2) {
            shares.extend(row[..width].iter().scan(0.0f32, |share, step| {
                *share += step;
                Some(share.clamp(0.0, 1.0))
            }));
        }
        Self { size: grid.size, shares }
    }

    /// With what a round pen covers along polylines painted over it.
    pub fn stroked(mut self, grid: &Grid, polylines: &[Vec<DVec3>], pen: f64) -> Self {
        let radius = pen as f32 * grid.density / 2.0;
        let mut stroke = vec![0.0f32; self.shares.len()];
        for points in polylines {
            for (&a, &b) in points.iter().zip(&points[usize::from(points.len() > 1)..]) {
                let (a, b) = (grid.texel(a), grid.texel(b));
                let [left, bottom] = whole(a.min(b) - radius);
                let [right, top] = whole((a.max(b) + radius).ceil());
                let (columns, rows) =
                    (left..right.min(self.size[0]), bottom..top.min(self.size[1]));
                let onward = (b - a) / (b - a).length_squared().max(f32::MIN_POSITIVE);
                for (y, x) in rows.flat_map(|y| columns.clone().map(move |x| (y, x))) {
                    let offset = vec2(x as f32, y as f32) + 0.5 - a;
                    let distance = offset.distance((b - a) * offset.dot(onward).clamp(0.0, 1.0));
                    let share = &mut stroke[(y * self.size[0] + x) as usize];
                    *share = share.max((radius + 0.5 - distance).min(2.0 * radius).min(1.0));
                }
            }
        }
        self.shares
            .iter_mut()
            .zip(stroke)
            .for_each(|(share, over)| *share += over * (1.0 - *share));
        self
    }

    /// On a [`Grid::coarser`] grid.
    pub fn coarser(&self, grid: &Grid, ratio: f32) -> Self {
        // Where a texel begins among the larger ones, and how much of it lies in that one and the next.
        let split = |index: usize| {
            let start = index as f32 * ratio;
            let own = (start.floor() + 1.0 - start).min(ratio);
            [(start as usize, own), (start as usize + 1, ratio - own)]
                .into_iter()
                .filter(|part| part.1 > 0.0)
        };
        let (size, width) = (grid.coarser(ratio).size, self.size[0] as usize);
        let mut shares = vec![0.0; (size[0] * size[1]) as usize];
        for (index, &share) in self.shares.iter().enumerate().filter(|(_, share)| **share > 0.0) {
            for (y, height) in split(index / width) {
                for (x, breadth) in split(index % width) {
                    shares[y * size[0] as usize + x] += share * height * breadth;
                }
            }
        }
        Self { size, shares }
    }

    /// Each texel as the mean of the nine around it, which makes it a texel larger on every side.
    pub fn softened(&self) -> Self {
        // Along the rows, writing columns, so that doing it twice does both ways.
        let pass = |Self { size: [width, height], shares }: &Self| {
            let mut spread = vec![0.0; ((width + 2) * height) as usize];
            for (y, row) in shares.chunks(*width as usize).enumerate() {
                for (x, share) in row.iter().enumerate().filter(|(_, share)| **share > 0.0) {
                    (x..x + 3).for_each(|x| spread[x * *height as usize + y] += share / 3.0);
                }
            }
            Self { size: [*height, width + 2], shares: spread }
        };
        pass(&pass(self))
    }

    /// The next level.
    pub fn halved(&self) -> Self {
        let size = self.size.map(|side| side.div_ceil(2));
        let mut shares = vec![0.0; (size[0] * size[1]) as usize];
        for (y, row) in self.shares.chunks(self.size[0] as usize).enumerate() {
            let sums = &mut shares[y / 2 * size[0] as usize..];
            row.chunks(2).zip(sums).for_each(|(pair, sum)| *sum += pair.iter().sum::<f32>() / 4.0);
        }
        Self { size, shares }
    }
}

/// Rounded down, and no less than zero.
fn whole(point: Vec2) -> [u32; 2] {
    point.to_array().map(|c| c as u32)
}

/// An edge that rises covers all to its right; one that falls uncovers it.
fn add_edge(steps: &mut [f32], stride: usize, from: Vec2, to: Vec2) {
    let (sign, low, high) = if from.y < to.y { (1.0, from, to) } else { (-1.0, to, from) };
    if high.y - low.y < 1e-6 {
        return;
    }
    let x_at = |y: f32| low.x + (high.x - low.x) * ((y - low.y) / (high.y - low.y));
    for y in low.y as usize..high.y.ceil() as usize {
        let (bottom, top) = (low.y.max(y as f32), high.y.min(y as f32 + 1.0));
        let (left, right) = (x_at(bottom).min(x_at(top)), x_at(bottom).max(x_at(top)));
        let row = &mut steps[y * stride..][..stride];
        for x in left as usize..=(right as usize).min(stride - 2) {
            let (enter, leave) = (left.max(x as f32), right.min(x as f32 + 1.0));
            let part = if right > left { (leave - enter) / (right - left) } else { 1.0 };
            let (rise, middle) = (sign * (top - bottom) * part, (enter + leave) / 2.0 - x as f32);
            row[x] += rise * (1.0 - middle);
            row[x + 1] += rise * middle;
        }
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;

    #[test]
    fn a_triangle_covers_its_exact_share_of_each_texel() {
        let points = vec![DVec3::ZERO, dvec3(2.0, 0.0, 0.0), dvec3(0.0, 1.0, 0.0)];
        let grid = Grid::over(Rect::new(0.0, 0.0, 2.0, 1.0), 1.0);
        for indices in [[0, 1, 2], [2, 1, 0]] {
            let mesh = Triangles { points: points.clone(), indices: vec![indices] };
            assert_eq!(Coverage::of_mesh(&grid, &mesh).shares, [0.75, 0.25]);
        }
    }

    #[test]
    fn levels_never_touch() {
        for (width, is_soft) in (1..300).flat_map(|width| [(width, false), (width, true)]) {
            let grid = Grid { is_soft, ..Grid::over(Rect::new(0.0, 0.0, width.into(), 70.0), 1.0) };
            for level in 0..grid.top_level {
                let end =
                    grid.level_start(level) + grid.size[0].div_ceil(1 << level) + grid.growth();
                assert!(end < grid.level_start(level + 1), "{width} wide, level {level}");
            }
        }
    }
}
