//! Paints a scene with vello_cpu, for machines that have no GPU.
//!
//! The picture is cut into bands, which threads paint apart. So the result does
//! not depend on the number of threads, and no size is too large for vello's 16-bit coordinates.

mod outlines;
mod painter;

use rayon::prelude::*;
use vello_cpu::Pixmap;

use crate::tessellate::weight;
use crate::{Appearance, Colour, Item, Limits, Rect, Scene, Viewport};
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
    let band_height = roomy.clamp(8, BAND_HEIGHT as usize) as u32;
    pixels.par_chunks_mut(stride * band_height as usize).enumerate().for_each(|(index, band)| {
        let top = index as u32 * band_height;
        for left in (0..width).step_by(TILE_WIDTH as usize) {
            let size = [TILE_WIDTH.min(width - left), band_height.min(height - top)];
            let tile = [left, top, left + size[0], top + size[1]].map(|side| side as f32);
            let mut painter = Painter::new(viewport.tile([left, top], size), appearance, limits);
            for entry in list.iter().filter(|entry| entry.touches(tile)) {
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
    /// Left, top, right and bottom.
    pixels: [f32; 4],
}

impl Entry<'_> {
    fn touches(&self, [left, top, right, bottom]: [f32; 4]) -> bool {
        let own = self.pixels;
        own[1] <= bottom && own[3] >= top && own[0] <= right && own[2] >= left
    }
}

/// What is in the picture, in paint order, and where.
fn display_list<'a>(
    scene: &'a Scene,
    viewport: &Viewport,
    appearance: &Appearance,
) -> Vec<Entry<'a>> {
    let (margin, [width, height]) = (weight::spread(appearance), viewport.size());
    appearance
        .painted(scene)
        .map(|(item, highlight)| {
            let reach = item.marks().iter().map(|mark| mark.reach()).fold(0.0, f64::max);
            let reach = reach * viewport.pixels_per_mm() + margin;
            let Rect { min, max } = viewport.pixel_bounds(item.bounds()).inflated(reach);
            Entry { item, highlight, pixels: [min.x, min.y, max.x, max.y].map(|side| side as f32) }
        })
        .filter(|entry| entry.touches([0.0, 0.0, width as f32, height as f32]))
        .collect()
}
