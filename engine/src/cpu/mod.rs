//! Paints a scene with vello_cpu, for machines that have no GPU.
//!
//! The picture is cut into bands, which threads paint apart. So the result does
//! not depend on the number of threads, and no size is too large for vello's 16-bit coordinates.

mod outlines;
mod painter;

use rayon::prelude::*;
use vello_cpu::Pixmap;

use crate::limits::Limits;
use crate::scene::{Appearance, Colour, Item, Scene, Viewport};
use crate::tessellate::weight;
use painter::Painter;

const BAND_HEIGHT: u32 = 256;
/// vello keeps all that it paints until the end of a band, so a crowded picture gets thinner ones.
const ITEMS_PER_BAND: usize = 8192;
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
    let roomy = (height as usize * ITEMS_PER_BAND / list.len().max(1)).next_multiple_of(4);
    let band_height = roomy.clamp(4, BAND_HEIGHT as usize) as u32;
    pixels.par_chunks_mut(stride * band_height as usize).enumerate().for_each(|(index, band)| {
        let top = index as u32 * band_height;
        for left in (0..width).step_by(TILE_WIDTH as usize) {
            let size = [TILE_WIDTH.min(width - left), band_height.min(height - top)];
            let [first, last] = [top, top + size[1]].map(|row| row as f32);
            let mut painter = Painter::new(viewport.tile([left, top], size), appearance, limits);
            for entry in list.iter().filter(|entry| entry.rows[0] <= last && entry.rows[1] >= first)
            {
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
    /// Its top and its bottom.
    rows: [f32; 2],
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
        .filter_map(|(item, highlight)| {
            let reach = item.marks().iter().map(|mark| mark.reach()).fold(0.0, f64::max);
            let reach = reach * viewport.pixels_per_mm() + margin;
            let seen = viewport.pixel_bounds(item.bounds()).inflated(reach);
            let rows = [seen.min.y as f32, seen.max.y as f32];
            seen.intersects(viewport.rect()).then_some(Entry { item, highlight, rows })
        })
        .collect()
}
