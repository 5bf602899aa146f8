//! Paints a scene with vello_cpu, for machines that have no GPU.
//!
//! The picture is cut into bands of a fixed height, which threads paint apart. So the result does
//! not depend on the number of threads, and no size is too large for vello's 16-bit coordinates.

mod outlines;
mod painter;

use rayon::prelude::*;
use vello_cpu::Pixmap;

use crate::tessellate::weight;
use crate::{Appearance, Colour, Item, Limits, Rect, Scene, Viewport};
use painter::Painter;

const BAND_HEIGHT: u32 = 256;
const TILE_WIDTH: u32 = 16384;

/// Fills `pixels`, which has the viewport's size, with premultiplied RGBA.
pub(crate) fn paint(
    scene: &Scene,
    viewport: &Viewport,
    appearance: &Appearance,
    limits: &Limits,
    pixels: &mut [u8],
) {
    let [width, height] = viewport.size();
    let stride = width as usize * 4;
    let list = display_list(scene, viewport, appearance);
    pixels.par_chunks_mut(stride * BAND_HEIGHT as usize).enumerate().for_each(|(index, band)| {
        let top = index as u32 * BAND_HEIGHT;
        for left in (0..width).step_by(TILE_WIDTH as usize) {
            let size = [TILE_WIDTH.min(width - left), BAND_HEIGHT.min(height - top)];
            let [x, y, w, h] = [left, top, size[0], size[1]].map(f64::from);
            let tile = Rect::new(x, y, x + w, y + h);
            let mut painter = Painter::new(viewport.tile([left, top], size), appearance, limits);
            for entry in list.iter().filter(|entry| entry.pixels.intersects(tile)) {
                painter.item(entry.item, entry.highlight);
            }
            let pixmap: Pixmap = painter.finish();
            let rows = pixmap.data_as_u8_slice().chunks(size[0] as usize * 4);
            for (row, painted) in band.chunks_mut(stride).zip(rows) {
                row[left as usize * 4..][..painted.len()].copy_from_slice(painted);
            }
        }
    });
}

struct Entry<'a> {
    item: &'a Item,
    highlight: Option<Colour>,
    pixels: Rect,
}

/// What is in the picture, in paint order, and where.
fn display_list<'a>(
    scene: &'a Scene,
    viewport: &Viewport,
    appearance: &Appearance,
) -> Vec<Entry<'a>> {
    let margin = weight::spread(appearance);
    appearance
        .painted(scene)
        .map(|(item, highlight)| {
            let reach = item.marks().iter().map(|mark| mark.reach()).fold(0.0, f64::max);
            let reach = reach * viewport.pixels_per_mm() + margin;
            Entry { item, highlight, pixels: viewport.pixel_bounds(item.bounds()).inflated(reach) }
        })
        .filter(|entry| entry.pixels.intersects(viewport.rect()))
        .collect()
}
