//! Shapes of at most a pixel, of which a crowded sheet has millions.
//!
//! Such a shape touches at most 2 × 2 pixels, whose coverage is looked up by its subpixel position.
//! Neighbours in a text mostly fall on the same four pixels, so they are added up and painted once.

use glam::DVec2;

use super::surface::{Brush, Surface};

/// The number of subpixel positions along each side of a pixel.
pub(super) const PHASES: usize = 16;

pub(super) struct Speck {
    /// From the shape's origin to its corner, in pixels.
    pub corner: DVec2,
    /// The coverage of 2 × 2 pixels for each subpixel position of the corner, row by row.
    pub squares: Box<[[u8; 4]; PHASES * PHASES]>,
}

/// The coverage of two pixels by two.
#[derive(Clone, Copy, Default)]
pub(super) struct Square {
    /// The column and row of the top left pixel.
    pub at: [i32; 2],
    coverage: [u32; 4],
}

impl Speck {
    #[inline]
    pub fn at(&self, origin: DVec2) -> Square {
        // A cast rounds towards zero, so coordinates are shifted to be positive wherever they show.
        const SHIFT: i32 = 4;
        let steps = (origin + self.corner + f64::from(SHIFT)) * PHASES as f64 + 0.5;
        let steps @ [x, y] = steps.to_array().map(|steps| steps as i32);
        let coverage = self.squares[y as usize % PHASES * PHASES + x as usize % PHASES];
        let at = steps.map(|steps| steps.div_euclid(PHASES as i32) - SHIFT);
        Square { at, coverage: coverage.map(u32::from) }
    }
}

impl Square {
    /// Adds `next` to this square if they have the same pixels. Otherwise `next` takes its place,
    /// and the old square is returned to be painted.
    #[inline]
    pub fn gather(&mut self, next: Self) -> Option<Self> {
        if next.at != self.at {
            return Some(std::mem::replace(self, next));
        }
        self.coverage = std::array::from_fn(|i| self.coverage[i].saturating_add(next.coverage[i]));
        None
    }

    pub fn is_blank(&self) -> bool {
        self.coverage == [0; 4]
    }

    #[inline]
    pub fn paint(&self, surface: &mut Surface<'_>, brush: Brush) {
        for (down, pair) in (0..).zip(self.coverage.as_chunks::<2>().0) {
            let y = (self.at[1] + down) as usize;
            if y < surface.size[1] && *pair != [0; 2] {
                let row = surface.row(y);
                for (across, &coverage) in (0..).zip(pair) {
                    if let Some(pixel) = row.get_mut((self.at[0] + across) as usize) {
                        brush.blend_one(pixel, coverage.min(255));
                    }
                }
            }
        }
    }
}
