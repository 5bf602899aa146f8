//! Tells a change in a drawing from the ways in which renderers smooth their edges.
//!
//! A threshold on the share of unequal pixels would either miss one digit on a large sheet or fire
//! on anti-aliasing. So each block of 8 pixels that differs is judged alone, by tests that
//! anti-aliasing cannot fail (`evidence`), and the changed blocks are gathered into regions.

pub mod evidence;
mod regions;
mod seams;

use callout_core::geometry::Rect;

use crate::raster::Picture;
use evidence::Pair;

impl Picture {
    /// The regions, in pixels, where this picture shows something other than `before` does.
    ///
    /// Differences of anti-aliasing, as between the GPU and the CPU, do not count. Pictures of
    /// different sizes differ everywhere. Draw both at
    /// [`Scene::legible_scale`](callout_core::scene::Scene::legible_scale).
    pub fn changes_from(&self, before: &Self) -> Vec<Rect> {
        if self.size() != before.size() {
            return vec![Rect::new(0.0, 0.0, self.size()[0].into(), self.size()[1].into())];
        }
        let pair = Pair::new(before, self);
        let is_changed = |&block: &_| pair.evidence(block).any(|(_, strength)| strength > 1.0);
        regions::around(pair.unequal_blocks().filter(is_changed), self.size())
    }
}
