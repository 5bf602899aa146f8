//! The coverage of a small shape at one size, which can be laid anywhere between the pixels.
//!
//! The shape is rasterised on a grid four times as fine as the pixels. Each entry of the mask is
//! then the mean of the pixel-sized square of that grid which ends there: what a pixel in that
//! place would get. A blit takes every fourth entry, and interpolates for the places in between.

use callout_core::scene::FillRule;
use callout_core::tessellate::{Accumulator, byte};
use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u16x8, u32x4};
use glam::{DVec2, Mat2, Vec2, vec2};
use vello_cpu::kurbo::{BezPath, PathEl, Point};

use super::speck::{PHASES, Speck};
use super::surface::{Brush, Surface};

/// Cells of the fine grid along a pixel's side.
const FINE: usize = 4;
/// How many entries a blit reads at once. Each row is padded with as many zeros.
const VECTOR: usize = 16;
/// The longest side of a shape that gets a mask, in pixels.
const LONGEST_SIDE: f32 = 96.0;

pub(super) struct Mask {
    /// From the shape's origin to the corner of the grid, in pixels.
    corner: DVec2,
    /// The number of entries along each side, without the padding.
    size: [usize; 2],
    entries: Vec<u8>,
}

impl Mask {
    /// Rasterises flattened regions, each over the last. `None` if they are too large for a mask.
    pub fn new(regions: &[(BezPath, FillRule)], to_pixels: Mat2) -> Option<Self> {
        let to_cells = to_pixels * FINE as f32;
        let cell = |element: &PathEl| {
            element.end_point().map(|Point { x, y }| to_cells * vec2(x as f32, y as f32))
        };
        let points = regions.iter().flat_map(|(path, _)| path.elements()).filter_map(cell);
        let (min, max) = points
            .fold((Vec2::INFINITY, Vec2::NEG_INFINITY), |(min, max), p| (min.min(p), max.max(p)));
        if !(0.0..=LONGEST_SIDE * FINE as f32).contains(&(max - min).max_element()) {
            return None;
        }
        let cells = (max - min).to_array().map(|side| side as usize + 1);
        let shares = regions.iter().map(|(path, rule)| {
            let mut grid = Accumulator::new(cells);
            for contour in path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))) {
                grid.add_polygon(contour.iter().filter_map(cell).map(|point| point - min));
            }
            grid.shares(*rule)
        });
        let shares = shares.reduce(|mut under, over| {
            under.iter_mut().zip(over).for_each(|(share, over)| *share += over * (1.0 - *share));
            under
        })?;
        let size = cells.map(|side| side + FINE);
        let entries = box_filtered(&shares, cells[0], [size[0] + VECTOR, size[1] + 1]);
        Some(Self { corner: min.as_dvec2() / FINE as f64, size, entries })
    }

    /// The mask as a [`Speck`], if the shape is small enough for one.
    pub fn as_speck(&self) -> Option<Speck> {
        if self.size.iter().any(|&side| side > 2 * FINE) {
            return None;
        }
        // Along an axis, the two entries that a pixel lies between, with weights in quarters.
        let taps = |phase: usize, pixel: usize| {
            let quarters = PHASES * (pixel + 1) - phase;
            [(quarters / 4, 4 - quarters % 4), (quarters / 4 + 1, quarters % 4)]
        };
        let stride = self.size[0] + VECTOR;
        let coverage = |phases: usize, pixel: usize| {
            let (columns, rows) =
                (taps(phases % PHASES, pixel % 2), taps(phases / PHASES, pixel / 2));
            let entry = |x, y| self.entries.get(y * stride + x).map_or(0, |&it| usize::from(it));
            let row = |(y, weight)| {
                weight * columns.map(|(x, own)| own * entry(x, y)).iter().sum::<usize>()
            };
            ((row(rows[0]) + row(rows[1]) + 8) / 16) as u8
        };
        let squares = std::array::from_fn(|phases| std::array::from_fn(|it| coverage(phases, it)));
        Some(Speck { corner: self.corner, squares: Box::new(squares) })
    }

    pub fn bytes(&self) -> usize {
        self.entries.len()
    }

    /// The left, top, right and bottom of what a blit at `origin` may paint.
    pub fn bounds(&self, origin: DVec2) -> [f64; 4] {
        let min = origin + self.corner;
        let [width, height] = self.size.map(|side| side as f64 / FINE as f64 - 1.0);
        [min.x, min.y, min.x + width, min.y + height]
    }

    /// Paints the shape with its origin at a point, to a sixty-fourth of a pixel.
    #[inline(always)]
    pub fn blit<S: Simd>(&self, simd: S, surface: &mut Surface<'_>, origin: DVec2, brush: Brush) {
        let corner = origin + self.corner;
        let columns = Steps::new(corner.x, self.size[0], surface.size[0]);
        let rows = Steps::new(corner.y, self.size[1], surface.size[1]);
        if columns.count == 0 {
            return;
        }
        // A lane's low half is for the upper row of entries, and its high half for the lower one.
        let by_row = (16 - rows.sixteenths) | rows.sixteenths << 16;
        let left: u16x8<S> = u32x4::splat(simd, by_row * (16 - columns.sixteenths)).bitcast();
        let right: u16x8<S> = u32x4::splat(simd, by_row * columns.sixteenths).bitcast();
        let stride = self.size[0] + VECTOR;
        for step in 0..rows.count {
            let entries = &self.entries[(rows.entry + FINE * step) * stride + columns.entry..];
            let pixels = &mut surface.row(rows.pixel + step)[columns.pixel..];
            for four in 0..columns.count.div_ceil(4) {
                let entries = &entries[four * VECTOR..][..stride + VECTOR];
                let upper: u32x4<S> = u8x16::from_slice(simd, &entries[..VECTOR]).bitcast();
                let lower: u32x4<S> = u8x16::from_slice(simd, &entries[stride..]).bitcast();
                let pairs: u16x8<S> = ((upper & 0xffff) | (lower << 16)).bitcast();
                let sums: u32x4<S> = ((pairs & 255) * left + (pairs >> 8) * right).bitcast();
                let coverage = ((sums & 0xffff) + (sums >> 16) + 128) >> 8;
                brush.blend(simd, &mut pixels[4 * four..], coverage);
            }
        }
    }
}

/// The pixels that a blit paints along one axis.
struct Steps {
    pixel: usize,
    count: usize,
    /// The entry at or just before the first pixel.
    entry: usize,
    /// How far the first pixel lies from `entry` towards the next.
    sixteenths: u32,
}

impl Steps {
    #[inline(always)]
    fn new(corner: f64, entries: usize, pixels: usize) -> Self {
        let corner = i64::from((corner * 64.0 + 0.5).floor() as i32);
        let pixel = (corner >> 6).max(0);
        let far_side = (pixel + 1) * 64 - corner;
        let (pixel, entry) = (pixel as usize, (far_side >> 4) as usize);
        let count = entries.saturating_sub(entry).div_ceil(FINE).min(pixels.saturating_sub(pixel));
        Self { pixel, count, entry, sixteenths: far_side as u32 & 15 }
    }
}

/// Each entry as the mean of the cells in the square that ends before it, from 0 to 255.
fn box_filtered(shares: &[f32], width: usize, [stride, height]: [usize; 2]) -> Vec<u8> {
    let mut entries = vec![0; stride * height];
    let mut columns = vec![0.0f32; width + 2 * FINE];
    let row = |y: usize| shares.get(y * width..(y + 1) * width).unwrap_or_default();
    for (y, entries) in entries.chunks_mut(stride).enumerate().skip(1) {
        let sums = &mut columns[FINE..];
        sums.iter_mut().zip(row(y - 1)).for_each(|(sum, share)| *sum += share);
        if y > FINE {
            sums.iter_mut().zip(row(y - 1 - FINE)).for_each(|(sum, share)| *sum -= share);
        }
        for (entry, [a, b, c, d]) in entries.iter_mut().zip(columns.array_windows()) {
            *entry = byte(((a + b) + (c + d)) / 16.0);
        }
    }
    entries
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};
    use glam::dvec2;
    use vello_cpu::kurbo::{Rect, Shape};

    use super::*;

    #[test]
    fn a_rectangle_covers_its_share_of_each_pixel_wherever_it_lies() {
        let outline = Rect::new(0.0, 0.0, 2.25, 0.75).to_path(0.1);
        let mask = Mask::new(&[(outline, FillRule::NonZero)], Mat2::IDENTITY * 2.0).unwrap();
        let overlap = |pixel: usize, from: f64, length: f64| {
            ((from + length).min(pixel as f64 + 1.0) - from.max(pixel as f64)).max(0.0)
        };
        for step in -90..120 {
            let origin = dvec2(f64::from(step) * 5.0 / 64.0, f64::from(step) * 3.0 / 64.0);
            let mut pixels = [[0; 4]; 7 * 4];
            let mut surface = Surface::new(&mut pixels, 7, [7, 4]);
            let brush = Brush { colour: [255; 4], opacity: 255 };
            dispatch!(Level::new(), simd => mask.blit(simd, &mut surface, origin, brush));
            for (index, pixel) in pixels.iter().enumerate() {
                let share = overlap(index % 7, origin.x, 4.5) * overlap(index / 7, origin.y, 1.5);
                assert!((f64::from(pixel[3]) - 255.0 * share).abs() <= 1.0, "{origin}, {index}");
            }
        }
    }

    #[test]
    fn a_speck_paints_what_its_mask_does() {
        let outline = Rect::new(0.0, 0.0, 0.9, 0.6).to_path(0.1);
        let mask = Mask::new(&[(outline, FillRule::NonZero)], Mat2::IDENTITY).unwrap();
        let (speck, brush) =
            (mask.as_speck().unwrap(), Brush { colour: [200, 30, 0, 255], opacity: 240 });
        for step in -130..90 {
            let origin = dvec2(f64::from(step) / 16.0, f64::from(step * 7 % 40) / 16.0);
            let [mut blitted, mut looked_up] = [[[9, 90, 150, 200]; 15]; 2];
            let mut surface = Surface::new(&mut blitted, 5, [5, 3]);
            dispatch!(Level::new(), simd => mask.blit(simd, &mut surface, origin, brush));
            speck.at(origin).paint(&mut Surface::new(&mut looked_up, 5, [5, 3]), brush);
            assert_eq!(blitted, looked_up, "{origin}");
        }
    }
}
