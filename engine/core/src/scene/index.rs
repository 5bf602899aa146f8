//! Finds the items that a region of the picture can show.

use glam::DVec3;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree, SelectionFunction};

use super::{Item, ItemId};
use crate::geometry::Bounds;
use crate::sorting::Sorting;

type Entry = GeomWithData<Rectangle<[f64; 3]>, ItemId>;

#[derive(Debug)]
pub(super) struct Index(RTree<Entry>);

impl Index {
    pub fn new<'a>(items: impl Iterator<Item = (ItemId, &'a Item)>) -> Self {
        Self(RTree::bulk_load(items.filter_map(|(id, item)| entry(id, item)).collect()))
    }

    pub fn insert(&mut self, id: ItemId, item: &Item) {
        if let Some(entry) = entry(id, item) {
            self.0.insert(entry);
        }
    }

    pub fn remove(&mut self, id: ItemId, item: &Item) {
        if let Some(entry) = entry(id, item) {
            self.0.remove(&entry);
        }
    }

    /// The items whose bounds pass `test`, in paint order. If a box passes, every box around it
    /// must pass too.
    pub fn select(&self, test: impl Fn(Bounds) -> bool) -> Vec<ItemId> {
        let found = self.0.locate_with_selection_function(Selection(test));
        let mut ids: Vec<ItemId> = found.map(|entry| entry.data).collect();
        ids.order();
        ids
    }
}

fn entry(id: ItemId, item: &Item) -> Option<Entry> {
    // The tree chooses branches by volume, so flat boxes get some depth.
    let Bounds { min, max } = item.ink_bounds().inflated(1e-3);
    let rectangle = || Rectangle::from_corners(min.to_array(), max.to_array());
    (min.is_finite() && max.is_finite()).then(|| Entry::new(rectangle(), id))
}

struct Selection<F>(F);

impl<F: Fn(Bounds) -> bool> SelectionFunction<Entry> for Selection<F> {
    fn should_unpack_parent(&self, envelope: &AABB<[f64; 3]>) -> bool {
        self.0(Bounds { min: DVec3::from(envelope.lower()), max: DVec3::from(envelope.upper()) })
    }

    fn should_unpack_leaf(&self, leaf: &Entry) -> bool {
        self.should_unpack_parent(&AABB::from_corners(leaf.geom().lower(), leaf.geom().upper()))
    }
}
