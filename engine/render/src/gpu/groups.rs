//! Finds the runs of items whose order cannot be seen although their inks alternate.
//!
//! In a flat scene, items that lie apart do so from every side. So a run in which no two items of
//! different inks overlap can be sorted into buckets, as a run of one ink is.

use callout_core::geometry::{Bounds, Rect};
use callout_core::id::NumberMap;
use callout_core::scene::{Ink, Item, ItemId, Scene};
use callout_core::sorting::Sorting;
use glam::DVec2;

/// A run is worth sorting once its ink has changed this many times.
const FEWEST_CHANGES: usize = 16;
/// An item that covers more squares of the grid, or meets more items in one, ends its run.
const MOST_SQUARES: f64 = 64.0;
const MOST_NEIGHBOURS: usize = 64;

/// For each item that is in such a run, the run's first item.
#[derive(Debug, Default)]
pub(super) struct Groups(Vec<Option<ItemId>>);

impl Groups {
    pub fn new(scene: &Scene) -> Self {
        let mut groups = Self::default();
        let inks = || scene.items().map(|(_, item)| ink_of(item));
        let mut changes = inks().zip(inks().skip(1)).filter(|(a, b)| a != b);
        let all =
            || scene.items().map(|(_, item)| item.bounds()).fold(Bounds::EMPTY, Bounds::union);
        if changes.nth(FEWEST_CHANGES).is_none() || all().size().z != 0.0 {
            return groups;
        }
        groups.0.resize(scene.slot_count(), None);
        let mut run = Run::new(4.0 * usual_size(scene));
        for (id, item) in scene.items() {
            if !run.take(id, item) {
                groups.keep(&run);
                run = Run::new(run.pitch);
                run.take(id, item);
            }
        }
        groups.keep(&run);
        groups
    }

    fn keep(&mut self, run: &Run) {
        if run.changes >= FEWEST_CHANGES {
            run.items.iter().for_each(|id| self.0[id.index()] = Some(run.items[0]));
        }
    }

    pub fn of(&self, id: ItemId) -> Option<ItemId> {
        *self.0.get(id.index())?
    }

    /// Takes an edited item out of its run, since it may now overlap others.
    pub fn forget(&mut self, id: ItemId) {
        self.0.get_mut(id.index()).map(Option::take);
    }
}

struct Run {
    /// The side of a square of the grid.
    pitch: f64,
    squares: NumberMap<(u64, u64), Vec<(Rect, Ink)>>,
    items: Vec<ItemId>,
    ink: Option<Ink>,
    changes: usize,
}

impl Run {
    fn new(pitch: f64) -> Self {
        Self { pitch, squares: NumberMap::default(), items: Vec::new(), ink: None, changes: 0 }
    }

    /// Adds an item, unless it may overlap one of another ink. After a refusal the run must end.
    fn take(&mut self, id: ItemId, item: &Item) -> bool {
        let rect = item.ink_bounds().xy();
        let [first, last] = [rect.min, rect.max].map(|corner| (corner / self.pitch).floor());
        let is_small = (1.0..=MOST_SQUARES).contains(&(last - first + 1.0).element_product());
        let Some(ink) = ink_of(item).filter(|_| is_small) else { return false };
        let DVec2 { x: left, y: bottom } = first;
        for y in bottom as i64..=last.y as i64 {
            for x in left as i64..=last.x as i64 {
                let square = self.squares.entry((x as u64, y as u64)).or_default();
                if square.len() == MOST_NEIGHBOURS
                    || square.iter().any(|&(other, own)| own != ink && other.intersects(rect))
                {
                    return false;
                }
                square.push((rect, ink));
            }
        }
        self.changes += usize::from(self.ink.replace(ink).is_some_and(|last| last != ink));
        self.items.push(id);
        true
    }
}

/// An item's one ink. `None` if it has several, or is blanking.
fn ink_of(item: &Item) -> Option<Ink> {
    let mut inks = item.marks().iter().map(|mark| mark.ink);
    inks.next().filter(|&first| first != Ink::Paper && inks.all(|ink| ink == first))
}

/// The median size of a sample of the items.
fn usual_size(scene: &Scene) -> f64 {
    let sample = scene.items().step_by((scene.slot_count() / 256) | 1);
    let mut sizes: Vec<f64> = sample.map(|(_, item)| item.bounds().size().max_element()).collect();
    sizes.order_by(f64::total_cmp);
    sizes[sizes.len() / 2]
}

#[cfg(all(test, feature = "cpu"))]
mod tests {
    use callout_core::scene::{Colour, Mark};

    use super::*;
    use crate::raster::agreement_tests::{curve, rectangle, scene_of};

    #[test]
    fn a_run_ends_where_an_item_overlaps_one_of_another_ink() {
        let square = |index: u8| {
            // The fortieth lies on the one before it, and the twentieth on one of its own ink.
            let x = 2.0 * f64::from(index - u8::from(index == 40) - 2 * u8::from(index == 20));
            Mark::new(
                Colour::rgb(index % 2 * 255, 0, 0),
                curve(rectangle(x, 0.0, x + 1.0, 1.0), 0.5, &[]),
            )
        };
        let groups = Groups::new(&scene_of((0..80).map(square)));
        for index in 0..80 {
            assert_eq!(groups.of(ItemId::at(index)), Some(ItemId::at(index / 40 * 40)));
        }
    }
}
