//! Tells a change in a drawing from the ways in which renderers smooth their edges.

mod evidence;
#[cfg(all(test, feature = "cpu", feature = "gpu"))]
mod rates;
mod regions;
mod scale;
mod seams;

use crate::geometry::Rect;
use crate::raster::Picture;
use evidence::Pair;

impl Picture {
    /// The regions, in pixels, where this picture shows something other than `before` does.
    ///
    /// Differences of smoothing, as between the GPU and the CPU, do not count. Pictures of
    /// different sizes differ everywhere. Draw both at [`Scene::legible_scale`](crate::Scene::legible_scale).
    pub fn changes_from(&self, before: &Self) -> Vec<Rect> {
        if self.size() != before.size() {
            return vec![Rect::new(0.0, 0.0, self.size()[0].into(), self.size()[1].into())];
        }
        let pair = Pair::new(before, self);
        let is_changed = |&cell: &_| pair.evidence(cell).any(|(_, strength)| strength > 1.0);
        regions::around(pair.unequal_cells().filter(is_changed), self.size())
    }
}
