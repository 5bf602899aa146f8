//! A picture with faces, as layers: paper, faces, edges, halos and annotations.

use callout_core::scene::Scene;
use callout_core::tessellate::Tile;

use super::painter::Painter;
use super::surface::Surface;
use super::{Frame, premultiplied};
use crate::shading::{
    Analyses, DepthImage, FaceColours, HIDDEN_ANNOTATION, Pass, Pixel, Projection, Shading,
    TILE_SIZE, halo, over,
};

pub(super) fn paint(frame: &Frame<'_>, scene: &Scene, analyses: &Analyses, pixels: &mut [u8]) {
    let Frame { viewport, appearance, limits, ref list, ref masks, ground } = *frame;
    let colours = &FaceColours::new(scene, appearance);
    let shading = Shading { scene, appearance, colours, analyses };
    let silhouettes =
        shading.silhouettes(viewport, &Projection::new(viewport, shading.bounds(), None));
    let needs_halos = shading.needs_halos();
    // Blanking cannot erase the faces beneath it, so on transparent paper it is white.
    let mut on_paper = appearance.clone();
    on_paper.background = appearance.opaque_paper();
    let border = Shading::border(scene, viewport, appearance);

    Tile::paint_all(viewport, TILE_SIZE, border, pixels, |tile| {
        let layer = |passes: &[Pass], depth: Option<&DepthImage>, ground: Pixel| {
            let size @ [width, height] = tile.viewport.size();
            let mut pixels = vec![ground; (width * height) as usize];
            let surface = Surface::new(&mut pixels, width as usize, size);
            let mut painter = Painter::new(surface, tile.viewport, &on_paper, limits, masks);
            for &pass in passes {
                painter.test_against(
                    depth.zip(shading.opacities(pass)),
                    shading.is_tested_closely(pass),
                );
                for (item, highlight) in list.touching(tile) {
                    if pass.holds(scene, item, highlight.is_some()) {
                        painter.item(item, highlight);
                    }
                }
                if pass == Pass::Part {
                    painter.item(&silhouettes, None);
                }
            }
            painter.finish();
            pixels
        };
        if shading.bodies_in(&tile.viewport).is_empty() {
            return layer(&Pass::DISTINCT, None, ground).into_flattened();
        }
        let (faces, depth) = shading.rasterise(&tile.viewport);
        let layer = |passes: &[Pass]| layer(passes, Some(&depth), [0; 4]);
        let (edges, mut ink) =
            (layer(&[Pass::Part]), layer(&[Pass::Annotations, Pass::Highlights]));
        if shading.is_lit() {
            let faint = |hidden: Pixel| {
                hidden.map(|channel| (f32::from(channel) * HIDDEN_ANNOTATION + 0.5) as u8)
            };
            let hidden = layer(&[Pass::Hidden]);
            for (ink, hidden) in ink.iter_mut().zip(hidden).filter(|(_, hidden)| hidden[3] > 0) {
                *ink = over(*ink, faint(hidden));
            }
        }

        let part = |(&face, edge): (&Pixel, Pixel)| over(edge, over(face, ground));
        let mut picture: Vec<Pixel> = faces.iter().zip(edges).map(part).collect();
        if needs_halos {
            let halo = halo(&faces, &ink, tile.viewport.size()[0] as usize, appearance);
            for (pixel, opacity) in
                picture.iter_mut().zip(halo).filter(|(_, opacity)| *opacity > 0.0)
            {
                *pixel = over(premultiplied(on_paper.background, opacity), *pixel);
            }
        }
        picture.iter_mut().zip(ink).for_each(|(pixel, ink)| *pixel = over(ink, *pixel));
        picture.into_flattened()
    });
}
