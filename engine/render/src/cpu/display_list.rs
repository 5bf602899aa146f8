//! What is in a picture, in paint order, and where.

use std::iter;

use callout_core::geometry::Rect;
use callout_core::parallel::*;
use callout_core::scene::{Appearance, Colour, Item, ItemId, Scene, Viewport};
use callout_core::tessellate::{Tile, weight};

/// How many items make a group. Neighbours in paint order mostly lie together, so a tile can skip
/// whole groups by their bounds.
const GROUP: usize = 256;

/// Items that are consecutive in paint order and share a highlight.
struct Group {
    bounds: Sides,
    highlight: Option<Colour>,
    items: Box<[(ItemId, Sides)]>,
}

/// Left, top, right and bottom, in pixels.
#[derive(Clone, Copy)]
struct Sides([f32; 4]);

pub(super) struct DisplayList<'a> {
    scene: &'a Scene,
    groups: Vec<Group>,
}

impl<'a> DisplayList<'a> {
    pub fn new(scene: &'a Scene, viewport: &Viewport, appearance: &Appearance) -> Self {
        let (margin, shows_all) = (weight::spread(appearance), appearance.shows_all());
        let group = |ids: &mut dyn Iterator<Item = ItemId>, highlight| {
            let (mut all, mut items) = (Rect::EMPTY, Vec::with_capacity(ids.size_hint().0));
            for id in ids {
                let shown = scene.item(id).filter(|item| shows_all || appearance.shows(item));
                let Some(item) = shown else { continue };
                let reach = item.reach() * viewport.pixels_per_mm() + margin;
                let seen = viewport.pixel_bounds(item.bounds()).inflated(reach);
                if seen.intersects(viewport.rect()) {
                    all = all.union(seen);
                    items.push((id, seen.into()));
                }
            }
            Group { bounds: all.into(), highlight, items: items.into() }
        };
        let near = scene.few_items_in(viewport, viewport.rect().inflated(margin));
        let count = near.as_ref().map_or(scene.slot_count(), Vec::len);
        let id = |index: usize| near.as_ref().map_or(ItemId::at(index), |near| near[index]);
        let plain = (0..count)
            .into_par_iter()
            .step_by(GROUP)
            .with_min_len(8)
            .map(|first| group(&mut (first..count.min(first + GROUP)).map(id), None));
        let mut groups: Vec<_> = plain.collect();
        let highlights = appearance.highlights.iter();
        groups.extend(highlights.map(|(&id, &own)| group(&mut iter::once(id), Some(own))));
        Self { scene, groups }
    }

    /// The items that may put ink on a tile, each with its highlight.
    pub fn touching(&self, tile: &Tile) -> impl Iterator<Item = (&'a Item, Option<Colour>)> {
        let ([left, top], [width, height]) = (tile.corner, tile.viewport.size());
        let tile = Sides([left, top, left + width, top + height].map(|side| side as f32));
        self.groups.iter().filter(move |group| group.bounds.touch(tile)).flat_map(move |group| {
            let near = group.items.iter().filter(move |(_, bounds)| bounds.touch(tile));
            near.filter_map(|&(id, _)| Some((self.scene.item(id)?, group.highlight)))
        })
    }
}

impl Sides {
    fn touch(self, Self(other): Self) -> bool {
        (0..2).all(|axis| self.0[axis] <= other[axis + 2] && self.0[axis + 2] >= other[axis])
    }
}

impl From<Rect> for Sides {
    fn from(Rect { min, max }: Rect) -> Self {
        Self([min.x, min.y, max.x, max.y].map(|side| side as f32))
    }
}
