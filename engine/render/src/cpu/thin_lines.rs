//! Rasterises lines of about a pixel's width, by the share of each pixel that each chord's
//! rectangle covers.
//!
//! The chords of one mark are added up before they are painted, so that joins and lines side by
//! side leave no seam. A join needs no wedge at this width: the overlap inside the bend has as much
//! ink. A round end is drawn as a square one of the same area.

use std::f32::consts::{FRAC_PI_4, PI, TAU};

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, i32x4, u8x16, u32x4};
use glam::Vec2;

use super::surface::{Brush, Surface};

/// The widest line that is drawn here, in pixels.
pub(super) const WIDEST: f64 = 1.5;
/// How far from the tile, in pixels, `f32` still places a point well enough.
pub(super) const FARTHEST: f32 = 32768.0;

/// The coverage of the lines that have been added and not yet painted.
pub(super) struct ThinLines {
    size: [usize; 2],
    /// Each word holds four pixels of a row, a byte for each.
    coverage: Vec<u32>,
    /// The column, counted in words, and the row of each word of `coverage` that is not zero.
    touched: Vec<[u16; 2]>,
}

impl ThinLines {
    pub fn new(size: [usize; 2]) -> Self {
        Self { size, coverage: Vec::new(), touched: Vec::new() }
    }

    /// Adds a polyline in pixels. Each end is round or else flat.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, points: &[Vec2], width: f32, is_round: [bool; 2]) {
        let (Some(&first), Some(&last)) = (points.first(), points.last()) else { return };
        self.coverage.resize(self.size[0].div_ceil(4) * self.size[1], 0);
        let radius = width / 2.0;
        let [before, after] = is_round.map(|is_round| f32::from(is_round) * FRAC_PI_4 * radius);
        let moves = |[a, b]: &[Vec2; 2]| a.distance_squared(*b) > 1e-12;
        let Some(start) = points.array_windows().position(moves) else {
            return self.add_rectangle(simd, first, Vec2::X, [-before, after], radius);
        };
        let end = points.array_windows().rposition(moves).unwrap_or(start);
        let is_open = f32::from(first != last || end - start < 2);
        if is_open == 0.0
            && let Some((centre, own)) = loop_within(points, radius)
        {
            let half = (radius + own) * PI.sqrt() / 2.0;
            return self.add_rectangle(simd, centre, Vec2::X, [-half, half], half);
        }
        let (top, bottom) = (-2.0 * width - 1.0, self.size[1] as f32 + 2.0 * width + 1.0);
        for (index, chord @ &[a, b]) in points.array_windows().enumerate() {
            if a.y.max(b.y) > top && a.y.min(b.y) < bottom && moves(chord) {
                let length = a.distance(b);
                let from = if index == start { -before * is_open } else { 0.0 };
                let to = if index == end { length + after * is_open } else { length };
                self.add_rectangle(simd, a, (b - a) / length, [from, to], radius);
            }
        }
    }

    /// Adds a rectangle that reaches from `from` to `to` along a direction from `origin`, and
    /// `radius` to each side.
    #[inline(always)]
    fn add_rectangle<S: Simd>(
        &mut self,
        simd: S,
        origin: Vec2,
        along: Vec2,
        [from, to]: [f32; 2],
        radius: f32,
    ) {
        let footprint = Footprint::new(along);
        let (half_length, reach) = ((to - from) / 2.0, radius + footprint.reach);
        // From here on, whole numbers are the middles of pixels.
        let centre = origin + along * (from + half_length) - 0.5;
        let extent = along.abs() * (half_length + footprint.reach) + along.perp().abs() * reach;
        let last = Vec2::new(self.size[0] as f32, self.size[1] as f32) - 1.0;
        let (min, max) = ((centre - extent).max(Vec2::ZERO), (centre + extent).min(last));
        if !min.cmple(max).all() {
            return;
        }
        let (slope, half_span) = match along.y.abs() > 1e-3 {
            true => (along.x / along.y, reach / along.y.abs()),
            false => (0.0, f32::INFINITY),
        };
        let offsets = f32x4::from_slice(simd, &[0.0, 1.0, 2.0, 3.0]) - centre.x;
        let low_bytes = u8x16::from_slice(simd, &[0, 4, 8, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
        let stride = self.size[0].div_ceil(4);
        for y in min.y.ceil() as u32..max.y as u32 + 1 {
            let down = y as f32 - centre.y;
            let middle = centre.x + down * slope;
            let (left, right) = ((middle - half_span).max(min.x), (middle + half_span).min(max.x));
            let row = &mut self.coverage[y as usize * stride..][..stride];
            for four in left.ceil() as u32 / 4..right as u32 / 4 + 1 {
                let x = offsets + (4 * four) as f32;
                let across = footprint.share_within(x * along.y - down * along.x, radius);
                let lengthwise = footprint.share_within(x * along.x + down * along.y, half_length);
                let share: i32x4<S> = (across * lengthwise * 255.0 + 0.5).to_int();
                let sum = &mut row[four as usize];
                let added = share.to_bytes().swizzle_dyn_within_blocks(low_bytes);
                let new: u32x4<S> =
                    added.saturating_add(u32x4::splat(simd, *sum).to_bytes()).bitcast();
                if *sum == 0 && new[0] != 0 {
                    self.touched.push([four as u16, y as u16]);
                }
                *sum = new[0];
            }
        }
    }

    /// The left, top, right and bottom of what is to be painted.
    pub fn bounds(&self) -> [f64; 4] {
        let [left, top, right, bottom] =
            self.touched.iter().fold([u16::MAX, u16::MAX, 0, 0], |[a, b, c, d], &[x, y]| {
                [a.min(x), b.min(y), c.max(x + 1), d.max(y + 1)]
            });
        [4.0 * f64::from(left), top.into(), 4.0 * f64::from(right), bottom.into()]
    }

    /// Paints what has been added, and forgets it.
    #[inline(always)]
    pub fn paint<S: Simd>(&mut self, simd: S, surface: &mut Surface<'_>, brush: Brush) {
        let spread = u8x16::from_slice(simd, &[0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3]);
        let stride = self.size[0].div_ceil(4);
        for &[four, y] in &self.touched {
            let (four, y) = (usize::from(four), usize::from(y));
            let bytes = std::mem::take(&mut self.coverage[y * stride + four]);
            let coverage = u32x4::splat(simd, bytes).swizzle_dyn_within_blocks(spread) & 255;
            brush.blend(simd, &mut surface.row(y)[4 * four..], coverage);
        }
        self.touched.clear();
    }
}

/// The centre and the radius of a loop that is smaller than the pen, as writers draw a decimal point.
/// It is a dot, to which its chords alone would give almost no ink.
#[inline(always)]
fn loop_within(points: &[Vec2], pen: f32) -> Option<(Vec2, f32)> {
    let (mut radius, mut sum) = (0.0, Vec2::ZERO);
    for [a, b] in points.array_windows() {
        (radius, sum) = (radius + a.distance(*b) / TAU, sum + (a - points[0]));
        if radius >= pen {
            return None;
        }
    }
    Some((points[0] + sum / (points.len() - 1) as f32, radius))
}

/// How a pixel's area is spread along a direction: evenly in the middle, less near its corners.
#[derive(Clone, Copy)]
struct Footprint {
    /// The distance along the direction from the pixel's middle to its farthest corner.
    reach: f32,
    /// The distance to the nearer corner, up to which the area is spread evenly.
    even: f32,
    density: f32,
    falloff: f32,
}

impl Footprint {
    #[inline(always)]
    fn new(direction: Vec2) -> Self {
        let (long, short) = (direction.abs().max_element(), direction.abs().min_element());
        let (reach, even) = ((long + short) / 2.0, (long - short) / 2.0);
        Self { reach, even, density: long.recip(), falloff: 0.5 / short.max(1e-4) }
    }

    /// The share of each of four pixels that lies within a band, by its distance from the middle.
    #[inline(always)]
    fn share_within<S: Simd>(self, distance: f32x4<S>, half_width: f32) -> f32x4<S> {
        (self.up_to(distance + half_width) - self.up_to(distance - half_width)) * self.density
    }

    #[inline(always)]
    fn up_to<S: Simd>(self, edge: f32x4<S>) -> f32x4<S> {
        let distance = edge.abs().min(self.reach);
        let past = (distance - self.even).max(0.0);
        (distance - past * past * self.falloff).copysign(edge)
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};
    use glam::vec2;

    use super::*;

    fn ink_of_loop(centre: Vec2, radius: f32, width: f32) -> f32 {
        let (mut pixels, mut lines) = ([[0; 4]; 64], ThinLines::new([8; 2]));
        let mut surface = Surface::new(&mut pixels, 8, [8; 2]);
        let corner = |step| centre + radius * Vec2::from_angle((step % 8) as f32 * TAU / 8.0);
        let points = Vec::from_iter((0..=8).map(corner));
        dispatch!(Level::new(), simd => lines.add(simd, &points, width, [true; 2]));
        let brush = Brush { colour: [255; 4], opacity: 255 };
        dispatch!(Level::new(), simd => lines.paint(simd, &mut surface, brush));
        pixels.iter().map(|pixel| f32::from(pixel[3]) / 255.0).sum()
    }

    #[test]
    fn a_loop_smaller_than_the_pen_has_the_ink_of_its_disc() {
        for (width, radius) in [(1.0, 0.01), (1.0, 0.1), (1.2, 0.15), (1.0, 0.3), (1.5, 0.1)] {
            let ink = ink_of_loop(vec2(4.1, 3.6), radius, width);
            let disc = PI * (width / 2.0 + radius).powi(2);
            assert!((ink / disc - 1.0).abs() < 0.04, "{width}, {radius}: {ink} for {disc}");
        }
    }

    #[test]
    fn a_line_at_any_angle_covers_what_fine_sampling_finds() {
        const SIDE: usize = 15;
        for step in 0..96 {
            let (a, width) = (vec2(7.3, 7.9), 1.0 + (step % 3) as f32 / 4.0);
            let along = Vec2::from_angle(step as f32 * TAU / 96.0);
            let (mut pixels, mut lines) = ([[0; 4]; SIDE * SIDE], ThinLines::new([SIDE; 2]));
            let mut surface = Surface::new(&mut pixels, SIDE, [SIDE as u32; 2]);
            let points = [a, a + along * 3.3, a + along * 3.4, a + along * 20.0];
            dispatch!(Level::new(), simd => lines.add(simd, &points, width, [true; 2]));
            let brush = Brush { colour: [255; 4], opacity: 255 };
            dispatch!(Level::new(), simd => lines.paint(simd, &mut surface, brush));
            for (index, pixel) in pixels.iter().enumerate() {
                let corner = vec2((index % SIDE) as f32, (index / SIDE) as f32) - a;
                let samples = (0..1024).map(|i| vec2((i % 32) as f32, (i / 32) as f32) + 0.5);
                let inked = samples.map(|sample| corner + sample / 32.0).filter(|point| {
                    point.distance(along * point.dot(along).max(0.0)) < width / 2.0
                });
                let error = (f32::from(pixel[3]) / 255.0 - inked.count() as f32 / 1024.0).abs();
                let is_at_the_end = (corner + 0.5).length() < 1.8;
                assert!(
                    error < if is_at_the_end { 0.13 } else { 0.02 },
                    "{step}, {index}: {error}"
                );
            }
        }
    }
}
