//! Shapes of at most a pixel, of which a crowded sheet has millions.
//!
//! Such a shape covers parts of two pixels by two, which are looked up for its place between them.
//! Neighbours in a text mostly fall on the same four, so they are added up and painted once.

use glam::DVec2;

use super::surface::{Brush, Surface};

/// Places along a pixel's side.
pub(super) const PHASES: usize = 16;

pub(super) struct Speck {
    /// From the shape's origin to its corner, in pixels.
    pub corner: DVec2,
    /// By the corner's place in its pixel, in rows.
    pub squares: Box<[[u8; 4]; PHASES * PHASES]>,
}

/// The coverage of two pixels by two.
#[derive(Clone, Copy, Default)]
pub(super) struct Square {
    /// The column and row of the first.
    pub at: [i32; 2],
    coverage: [u32; 4],
}

impl Speck {
    #[inline]
    pub fn at(&self, origin: DVec2) -> Square {
        // A cast rounds towards zero, so the picture is moved to where all that matters is positive.
        const SHIFT: i32 = 4;
        let steps = (origin + self.corner + f64::from(SHIFT)) * PHASES as f64 + 0.5;
        let steps @ [x, y] = steps.to_array().map(|steps| steps as i32);
        let coverage = self.squares[y as usize % PHASES * PHASES + x as usize % PHASES];
        let at = steps.map(|steps| steps.div_euclid(PHASES as i32) - SHIFT);
        Square { at, coverage: coverage.map(u32::from) }
    }
}

impl Square {
    /// Adds the next one to this if it has the same pixels. Else puts it here, and gives this back.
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
