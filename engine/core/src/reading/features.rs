//! Describes a glyph by which way its edges run in each part of its box.
//!
//! The glyph is painted into a small square first, so strokes, outlines and triangles of one
//! letter give nearly the same numbers, however they overlap.

use glam::{DVec2, Vec2, vec2};

use crate::geometry::Rect;

/// The side of the square in pixels, and of the glyph within it.
const SIDE: usize = 32;
const INNER: f64 = 27.0;
const ZONES: usize = 5;
const DIRECTIONS: usize = 8;
/// How many numbers describe a glyph. The last is its aspect.
pub const FEATURES: usize = ZONES * ZONES * DIRECTIONS + 1;
/// The width of a stroke, as a share of the glyph's longer side.
pub const PEN: f64 = 0.1;

pub type Edge = [DVec2; 2];

/// The ink of one glyph.
#[derive(Clone, Debug, Default)]
pub struct Drawing {
    /// Centre lines.
    pub stroked: Vec<Edge>,
    /// The borders of areas, whose holes run the other way round.
    pub filled: Vec<Edge>,
}

type Pixels = [[f32; SIDE]; SIDE];

impl Drawing {
    pub fn edges(&self) -> impl Iterator<Item = &Edge> {
        self.stroked.iter().chain(&self.filled)
    }

    pub fn bounds(&self) -> Rect {
        Rect::around(self.edges().flatten().copied())
    }

    /// `pen` is a share of the longer side, as [`PEN`] is.
    pub fn features(&self, pen: f64) -> [f32; FEATURES] {
        let radius = pen * self.bounds().size().max_element() / 2.0;
        let around = |edges: &[Edge]| Rect::around(edges.iter().flatten().copied());
        let ink = around(&self.stroked).inflated(radius).union(around(&self.filled));
        let size = ink.size().max(DVec2::splat(ink.size().max_element() * 0.08 + 1e-300));
        // A narrow glyph is widened only part of the way, so that a stem stays a stem.
        let scale = INNER * (size / size.max_element()).powf(0.4) / size;
        let place = |point: DVec2| ((point - ink.centre()) * scale).as_vec2() + SIDE as f32 / 2.0;

        let mut pixels = [[0.0; SIDE]; SIDE];
        self.filled.iter().for_each(|edge| add_winding(&mut pixels, edge.map(place)));
        for row in &mut pixels {
            let mut winding = 0.0;
            for pixel in row {
                winding += *pixel;
                *pixel = winding.abs().min(1.0);
            }
        }
        let nib = (scale * radius).as_vec2();
        self.stroked.iter().for_each(|edge| stroke(&mut pixels, edge.map(place), nib));

        let mut features = gradients(&pixels);
        features[FEATURES - 1] = 0.2 * (size.x / size.y).ln() as f32;
        features
    }
}

/// Adds the change of winding along an edge, to be summed along each row.
fn add_winding(pixels: &mut Pixels, [from, to]: [Vec2; 2]) {
    const SAMPLES: f32 = 4.0;
    let share = (to.y - from.y).signum() / SAMPLES;
    let [first, last] = [from.y.min(to.y), from.y.max(to.y)].map(|y| (y * SAMPLES + 0.5) as usize);
    for sample in first..last.min(SIDE * SAMPLES as usize) {
        let y = (sample as f32 + 0.5) / SAMPLES;
        let along = ((y - from.y) / (to.y - from.y)).clamp(0.0, 1.0);
        let x = (from.x + (to.x - from.x) * along).clamp(0.0, SIDE as f32 - 1.01);
        let (row, column) = (&mut pixels[y as usize], x as usize);
        row[column] += share * (1.0 - (x - column as f32));
        row[column + 1] += share * (x - column as f32);
    }
}

/// Draws an edge with an elliptical pen, whose half axes are `nib`.
fn stroke(pixels: &mut Pixels, [from, to]: [Vec2; 2], nib: Vec2) {
    let (low, high) = (from.min(to) - nib - 0.5, from.max(to) + nib + 1.5);
    let (along, sharpness) = ((to - from) / nib, (nib.x * nib.y).sqrt());
    let inverse = 1.0 / along.length_squared().max(1e-12);
    for (y, row) in pixels.iter_mut().enumerate().take(high.y as usize).skip(low.y as usize) {
        for (x, pixel) in row.iter_mut().enumerate().take(high.x as usize).skip(low.x as usize) {
            let offset = (vec2(x as f32, y as f32) + 0.5 - from) / nib;
            let distance = offset.distance(along * (offset.dot(along) * inverse).clamp(0.0, 1.0));
            *pixel = pixel.max(((1.0 - distance) * sharpness + 0.5).min(1.0));
        }
    }
}

/// Shares each pixel's gradient between two directions and four zones.
fn gradients(pixels: &Pixels) -> [f32; FEATURES] {
    let zones_of = |pixel: usize| {
        let at =
            ((pixel as f32 - 2.5) / 26.0 * (ZONES - 1) as f32).clamp(0.0, ZONES as f32 - 1.001);
        let share = at - (at as usize) as f32;
        [(at as usize, 1.0 - share), (at as usize + 1, share)]
    };
    let mut sums = [0.0; FEATURES];
    for y in 1..SIDE - 1 {
        let [below, row, above] = [&pixels[y - 1], &pixels[y], &pixels[y + 1]];
        for x in 1..SIDE - 1 {
            let (rising, falling) = (above[x + 1] - below[x - 1], below[x + 1] - above[x - 1]);
            let dx = rising + falling + 2.0 * (row[x + 1] - row[x - 1]);
            let dy = rising - falling + 2.0 * (above[x] - below[x]);
            let (wide, tall) = (dx.abs(), dy.abs());
            if wide + tall < 0.05 {
                continue;
            }
            let axis = if wide > tall { usize::from(dx < 0.0) } else { 2 + usize::from(dy < 0.0) };
            let diagonal = 4 + usize::from(dx < 0.0) + 2 * usize::from(dy < 0.0);
            for (zone_y, share_y) in zones_of(y) {
                for (zone_x, share_x) in zones_of(x) {
                    let (zone, share) = ((zone_y * ZONES + zone_x) * DIRECTIONS, share_x * share_y);
                    sums[zone + axis] += share * (wide - tall).abs();
                    sums[zone + diagonal] += share * wide.min(tall) * std::f32::consts::SQRT_2;
                }
            }
        }
    }
    let total = sums.iter().sum::<f32>().max(1e-9);
    sums.map(|sum| (sum / total).sqrt())
}
