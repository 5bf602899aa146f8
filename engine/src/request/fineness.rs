//! How finely the part is meshed for a picture, so that a bore never looks like a polygon.

use callout_core::geometry::Bounds;
use callout_core::limits::Limits;
use callout_core::scene::{PartStyle, Scene};

use crate::document::SceneOptions;

/// A finer mesh is made only as far as it is sure to stay within so many triangles.
const MOST_TRIANGLES: usize = 8_000_000;
/// A mesh is kept until the part is this many times larger than it was made for.
const SLACK: f64 = 1.5;

/// The length of the part's diagonal, in pixels, that a mesh is made for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fineness(f64);

impl Fineness {
    /// The fineness of default scene options, which is also the coarsest.
    pub const USUAL: Self = Self(1000.0);

    /// The fineness for a whole part in a picture with so many pixels on its longer side.
    pub fn for_side(pixels: f64) -> Self {
        Self(Self::USUAL.0 * (pixels / Self::USUAL.0).log2().ceil().max(0.0).exp2())
    }

    /// Asks for this fineness.
    pub fn apply(self, options: SceneOptions) -> SceneOptions {
        options.part_pixels(self.0)
    }

    /// The greater fineness that a scene made at this one needs at a scale, if it needs any.
    pub fn finer(self, scene: &Scene, pixels_per_mm: f64, limits: &Limits) -> Option<Self> {
        let triangles: usize = scene.bodies().map(|(_, body)| body.mesh().triangles().len()).sum();
        if triangles == 0 || scene.part_style() == PartStyle::Wire {
            return None;
        }
        let needed = diagonal(scene) * pixels_per_mm / self.0 / SLACK;
        // At worst the triangles grow as the pixels do.
        let room = MOST_TRIANGLES.min(limits.triangles / 2) as f64 / triangles as f64;
        let doublings = needed.log2().ceil().min(room.log2().floor());
        (doublings >= 1.0).then(|| Self(self.0 * doublings.exp2()))
    }

    /// The lesser fineness that will do, once the part is seen much smaller than it was made for.
    pub fn coarser(self, scene: &Scene, pixels_per_mm: f64) -> Option<Self> {
        Some(Self::for_side(diagonal(scene) * pixels_per_mm)).filter(|it| it.0 * 4.0 <= self.0)
    }
}

fn diagonal(scene: &Scene) -> f64 {
    scene.bodies().map(|(_, body)| body.bounds()).fold(Bounds::EMPTY, Bounds::union).size().length()
}
