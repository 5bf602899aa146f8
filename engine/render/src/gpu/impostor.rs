//! Text impostors: a whole line of tiny text as one cell of the atlas.
//!
//! A glyph of a pixel or two costs far more as a quad of its own than as a few texels. Each glyph's
//! coverage is kept as a list of splats, which are transformed and added into the line's texels.
//! That keeps the total ink, which is all that can be seen of such text.

use callout_core::geometry::Rect;
use glam::{Affine2, Vec2, vec2};

use super::coverage::{Coverage, Grid};

/// The ink of one texel of a shape: its centre, and its area in each channel.
#[derive(Clone, Copy, Debug)]
pub(super) struct Splat {
    at: Vec2,
    areas: Vec2,
}

/// A shape's coverage, as the texels that have any.
pub(super) fn splats(grid: &Grid, channels: &[Coverage]) -> Vec<Splat> {
    let (plain, bold) = (&channels[0], &channels[channels.len() - 1]);
    let texels = (0u32..).zip(plain.shares.iter().zip(&bold.shares));
    let splats = texels.map(|(index, (&plain, &bold))| {
        let texel = vec2((index % grid.size[0]) as f32, (index / grid.size[0]) as f32);
        let areas = vec2(plain, bold) / (grid.density * grid.density);
        Splat { at: grid.corner + (texel + 0.5) / grid.density, areas }
    });
    splats.filter(|splat| splat.areas.y > 0.0).collect()
}

/// Texels that splats are added to. They have a border, so that adding needs no bounds tests.
#[derive(Debug)]
pub(super) struct Impostor {
    grid: Grid,
    texels: Vec<Vec2>,
}

impl Impostor {
    /// How many splats fit along the side of one of the impostor's texels.
    pub const FINENESS: u32 = 2;

    pub fn grid(bounds: Rect, density: u32) -> Grid {
        Grid::over(bounds, density as f32).with_top_level(2)
    }

    pub fn new(grid: Grid) -> Self {
        let [width, height] = grid.size.map(|side| side as usize + 1);
        Self { grid, texels: vec![Vec2::ZERO; width * height] }
    }

    /// Adds a shape, sharing each splat among the texels that it overlaps.
    pub fn add(&mut self, splats: &[Splat], placement: Affine2) {
        let Grid { corner, density, size: [width, height], .. } = self.grid;
        let stride = width as usize + 1;
        let side = 1.0 / Self::FINENESS as f32;
        let to_texels = Affine2::from_scale(Vec2::splat(density))
            * Affine2::from_translation(-corner - side / (2.0 * density))
            * placement;
        let gain = to_texels.matrix2.determinant().abs();
        let last = vec2(width as f32, height as f32) - side;
        for splat in splats {
            let start = to_texels.transform_point2(splat.at).max(Vec2::ZERO).min(last);
            let [x, y] = start.to_array().map(|c| c as u32);
            let over = ((start - vec2(x as f32, y as f32) - 1.0) / side + 1.0).max(Vec2::ZERO);
            let (ink, first) = (splat.areas * gain, y as usize * stride + x as usize);
            for (index, ink) in [(first, ink * (1.0 - over.y)), (first + stride, ink * over.y)] {
                self.texels[index] += ink * (1.0 - over.x);
                self.texels[index + 1] += ink * over.x;
            }
        }
    }

    pub fn channels(&self) -> [Coverage; 2] {
        let [width, height] = self.grid.size.map(|side| side as usize);
        [0, 1].map(|channel| {
            let mut shares = Vec::with_capacity(width * height);
            for row in self.texels.chunks(width + 1).take(height) {
                shares.extend(row[..width].iter().map(|texel| texel[channel].min(1.0)));
            }
            Coverage { size: self.grid.size, shares }
        })
    }
}
