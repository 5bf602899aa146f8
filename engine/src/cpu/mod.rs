//! Paints a scene with vello_cpu, for machines that have no GPU.
//!
//! The picture is cut into bands of rows, which threads paint apart. So the result does not depend
//! on the number of threads, and no size is too large for vello's 16-bit coordinates.

mod canvas;
mod outlines;
mod painter;
mod shaded;

use crate::geometry::Rect;
use crate::limits::Limits;
use crate::scene::{Appearance, Colour, Item, Scene, Viewport};
use crate::shading::{Shading, Underlays, over};
use crate::tessellate::{Tile, weight};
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
    let list = display_list(scene, viewport, appearance);
    let underlays = Underlays::new(scene, viewport, appearance);
    let ground = if underlays.is_some() { Colour::TRANSPARENT } else { appearance.background };
    match Shading::applies(scene, appearance) {
        true => shaded::paint(scene, viewport, appearance, limits, (&list, ground), pixels),
        false => paint_flat(viewport, appearance, limits, (&list, ground), pixels),
    }
    if let Some(underlays) = underlays {
        let (pixels, paper) =
            (pixels.as_chunks_mut().0, shaded::premultiplied(appearance.background, 1.0));
        underlays.lay_under(pixels);
        pixels.iter_mut().for_each(|pixel| *pixel = over(*pixel, paper));
    }
}

fn paint_flat(
    viewport: &Viewport,
    appearance: &Appearance,
    limits: &Limits,
    (list, ground): (&[Entry<'_>], Colour),
    pixels: &mut [u8],
) {
    let roomy = viewport.size()[1] as usize * ITEMS_PER_BAND / list.len().max(1);
    let band_height = roomy.next_multiple_of(4).clamp(4, BAND_HEIGHT as usize) as u32;
    Tile::paint_all(viewport, [TILE_WIDTH, band_height], 0, pixels, |tile| {
        let mut painter = Painter::new(tile.viewport, appearance, limits);
        for entry in list.iter().filter(|entry| entry.touches(tile)) {
            painter.item(entry.item, entry.highlight);
        }
        painter.finish(ground)
    });
}

struct Entry<'a> {
    item: &'a Item,
    highlight: Option<Colour>,
    /// Its left, top, right and bottom.
    bounds: [f32; 4],
}

impl Entry<'_> {
    fn touches(&self, tile: &Tile) -> bool {
        let (corner, size) = (tile.corner, tile.viewport.size());
        (0..2).all(|axis| {
            self.bounds[axis] <= (corner[axis] + size[axis]) as f32
                && self.bounds[axis + 2] >= corner[axis] as f32
        })
    }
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
            let seen @ Rect { min, max } = viewport.pixel_bounds(item.bounds()).inflated(reach);
            let bounds = [min.x, min.y, max.x, max.y].map(|side| side as f32);
            seen.intersects(viewport.rect()).then_some(Entry { item, highlight, bounds })
        })
        .collect()
}
