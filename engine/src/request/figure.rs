//! A scene with all that a writer of any format needs beside it.

use std::sync::Arc;

use callout_core::geometry::{Camera, Rect};
use callout_core::scene::{Appearance, Scene, Viewport};
use callout_render::export::{PaperSize, Strip};

/// One picture, described for any format.
#[allow(missing_docs, reason = "only callout's own front-ends use it")]
pub struct Figure {
    pub scene: Arc<Scene>,
    pub appearance: Appearance,
    pub camera: Camera,
    /// The rectangle of the camera's picture plane that a vector format covers.
    pub window: Rect,
    /// What a raster format covers, and in how many pixels.
    pub viewport: Viewport,
    pub title: String,
    /// The paper that a vector format puts it on, instead of giving it its real size.
    pub paper: Option<(PaperSize, Strip)>,
}
