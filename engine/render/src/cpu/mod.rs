//! Paints a scene with no GPU.
//!
//! Small shapes are blitted from masks and thin lines have a rasteriser of their own, since they
//! are most of a drawing. vello_cpu paints the rest.
//!
//! The picture is cut into bands of rows, which threads paint apart. So the result does not depend
//! on the number of threads, and no size is too large for vello's 16-bit coordinates.

mod canvas;
mod display_list;
mod mask;
mod masks;
mod outlines;
mod painter;
mod paths;
mod shaded;
mod speck;
mod surface;
mod thin_lines;

use callout_core::limits::Limits;
use callout_core::parallel::*;
use callout_core::scene::{Appearance, Colour, Scene, Viewport};
use callout_core::tessellate::Tile;

use crate::shading::{LastAnalyses, Pixel, Shading, Underlays, over};
use display_list::DisplayList;
use masks::SharedMasks;
use painter::Painter;
use surface::Surface;

/// Rows in a band. A band of this height and a screen's width stays in a core's own cache.
const BAND_HEIGHT: u32 = 64;
const TILE_WIDTH: u32 = 16384;

/// The CPU renderer, with what it keeps from one picture to the next.
#[derive(Debug, Default)]
pub struct Renderer {
    analyses: LastAnalyses,
}

/// What all the tiles of one picture share.
struct Frame<'a> {
    viewport: &'a Viewport,
    appearance: &'a Appearance,
    limits: &'a Limits,
    list: DisplayList<'a>,
    masks: SharedMasks,
    /// What the ink is laid on: the paper, unless scans are yet to go between the two.
    ground: Pixel,
}

impl Renderer {
    /// Fills `pixels`, which has the viewport's size, with premultiplied RGBA.
    pub fn paint(
        &self,
        scene: &Scene,
        viewport: &Viewport,
        appearance: &Appearance,
        limits: &Limits,
        pixels: &mut [u8],
    ) {
        let list = DisplayList::new(scene, viewport, appearance);
        let underlays = Underlays::new(scene, viewport, appearance);
        let paper = premultiplied(appearance.background, 1.0);
        let ground = if underlays.is_some() { [0; 4] } else { paper };
        let frame =
            Frame { viewport, appearance, limits, list, masks: SharedMasks::default(), ground };
        match Shading::applies(scene, appearance) {
            true => shaded::paint(&frame, scene, &self.analyses.of(scene), pixels),
            false => paint_flat(&frame, pixels.as_chunks_mut().0),
        }
        if let Some(underlays) = underlays {
            let pixels = pixels.as_chunks_mut().0;
            underlays.lay_under(pixels);
            pixels.iter_mut().for_each(|pixel| *pixel = over(*pixel, paper));
        }
    }
}

fn paint_flat(frame: &Frame<'_>, pixels: &mut [Pixel]) {
    let Frame { viewport, appearance, limits, ref list, ref masks, ground } = *frame;
    let width = viewport.size()[0] as usize;
    let bands = pixels.par_chunks_mut(width * BAND_HEIGHT as usize).with_max_len(1);
    bands.enumerate().for_each(|(index, band)| {
        band.fill(ground);
        let top = index as u32 * BAND_HEIGHT;
        for tile in Tile::row(viewport, top..top + BAND_HEIGHT, TILE_WIDTH, 0) {
            let pixels = &mut band[tile.corner[0] as usize..];
            let surface = Surface::new(pixels, width, tile.viewport.size());
            let mut painter = Painter::new(surface, tile.viewport, appearance, limits, masks);
            list.touching(&tile).for_each(|(item, highlight)| painter.item(item, highlight));
            painter.finish();
        }
    });
}

fn premultiplied(Colour { r, g, b, a }: Colour, opacity: f32) -> Pixel {
    let opacity = opacity * f32::from(a) / 255.0;
    [r, g, b, u8::MAX].map(|channel| (f32::from(channel) * opacity + 0.5) as u8)
}
