//! Paints shapes for the atlas, by the exact share of each texel that they cover.
//!
//! Mip levels are means of that. A *soft* cell has each level box-filtered beforehand, so that one
//! texture tap is enough, and two more pyramids between the levels, because such a filter fits only
//! one size of pixel.

use callout_core::geometry::Rect;
use callout_core::scene::FillRule;
use callout_core::tessellate::Accumulator;
use glam::{DVec3, Vec2, vec2};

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

    /// The same grid with no mip levels past `level`.
    pub fn with_top_level(self, level: u32) -> Self {
        Self { top_level: self.top_level.min(level), ..self }
    }

    /// The same grid with its density multiplied by `share`.
    pub fn coarser(self, share: f32) -> Self {
        let size = self.size.map(|side| (side as f32 * share).ceil() as u32);
        Self { density: self.density * share, size, ..self }
    }

    pub fn longer_side(&self) -> u32 {
        self.size[0].max(self.size[1])
    }

    /// The column of the cell where a level starts. Levels stand in a row, with empty texels
    /// between and around them. It must agree with `atlas_quad_corner` in the shader.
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

/// The covered share of each texel, from 0 to 1, in rows from the bottom.
#[derive(Clone, Debug)]
pub(super) struct Coverage {
    pub size: [u32; 2],
    pub shares: Vec<f32>,
}

impl Coverage {
    pub fn of_polygons(grid: &Grid, polygons: &[Vec<DVec3>], rule: FillRule) -> Self {
        let mut texels = Accumulator::new(grid.size.map(|side| side as usize));
        for polygon in polygons {
            texels.add_polygon(polygon.iter().map(|&point| grid.texel(point)));
        }
        Self { size: grid.size, shares: texels.shares(rule) }
    }

    /// Paints polylines over the coverage with a round pen.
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

    /// The coverage resampled to a [`Grid::coarser`] grid.
    pub fn coarser(&self, grid: &Grid, ratio: f32) -> Self {
        // Where a texel begins among the larger ones, and how much of it lies in that one.
        let split = |index: usize| {
            let start = index as f32 * ratio;
            (start as usize, (1.0 - start.fract()).min(ratio))
        };
        let size @ [width, height] = grid.coarser(ratio).size;
        let ([width, height], own_width) =
            ([width as usize, height as usize], self.size[0] as usize);
        let mut rows = vec![0.0; own_width * (height + 1)];
        for (index, row) in self.shares.chunks(own_width).enumerate() {
            let (y, part) = split(index);
            for (y, part) in [(y, part), (y + 1, ratio - part)] {
                let sums = rows[y * own_width..].iter_mut();
                sums.zip(row).for_each(|(sum, share)| *sum += share * part);
            }
        }
        let columns: Vec<_> = (0..own_width).map(split).collect();
        let mut shares = vec![0.0; width * height + 1];
        for (y, row) in rows.chunks(own_width).take(height).enumerate() {
            for (share, &(x, part)) in row.iter().zip(&columns) {
                shares[y * width + x] += share * part;
                shares[y * width + x + 1] += share * (ratio - part);
            }
        }
        shares.pop();
        Self { size, shares }
    }

    /// Each texel as the mean of the nine around it, which makes it a texel larger on every side.
    pub fn softened(&self) -> Self {
        let [width, height] = self.size.map(|side| side as usize);
        let mut shares = Vec::with_capacity((width + 2) * (height + 2));
        let mut columns = vec![0.0; width + 4];
        for y in 0..height + 2 {
            columns.fill(0.0);
            let rows = &self.shares[y.saturating_sub(2) * width..height.min(y + 1) * width];
            for row in rows.chunks(width) {
                columns[2..].iter_mut().zip(row).for_each(|(sum, share)| *sum += share);
            }
            shares.extend(columns.array_windows().map(|[a, b, c]| (a + b + c) * (1.0 / 9.0)));
        }
        Self { size: self.size.map(|side| side + 2), shares }
    }

    /// The next mip level.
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

/// A point's coordinates rounded down, and no less than zero.
fn whole(point: Vec2) -> [u32; 2] {
    point.to_array().map(|c| c as u32)
}

#[cfg(test)]
mod tests {
    use super::*;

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
