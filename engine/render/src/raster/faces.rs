//! The faces of a scene without its items, for formats that draw the lines themselves.

use callout_core::error::Error;
use callout_core::limits::Limits;
use callout_core::scene::{Appearance, Scene, Viewport};
use callout_core::tessellate::Tile;

use super::picture::{Picture, blank, unpremultiply};
use crate::shading::{Analyses, FaceColours, Shading, TILE_SIZE};

/// The lit faces on a transparent ground, with no edges or silhouettes. It needs no renderer.
pub(crate) fn faces_picture(
    scene: &Scene,
    viewport: &Viewport,
    appearance: &Appearance,
    limits: &Limits,
) -> Result<Picture, Error> {
    let mut pixels = blank(viewport.size(), limits)?;
    if Shading::applies(scene, appearance) {
        let (colours, analyses) = (&FaceColours::new(scene, appearance), &Analyses::new(scene));
        let shading = Shading { scene, appearance, colours, analyses };
        Tile::paint_all(viewport, TILE_SIZE, 0, &mut pixels, |tile| {
            shading.rasterise(&tile.viewport).0.into_flattened()
        });
        unpremultiply(&mut pixels);
    }
    Picture::new(viewport.size(), pixels)
}
