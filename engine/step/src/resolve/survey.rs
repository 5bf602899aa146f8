//! The walk that learns which way annotations face, before any camera is chosen.
//!
//! It sets text unkerned under every preset, so that kerning never renumbers a view.

use callout_core::id::{IdSet, InstanceId};
use callout_core::scene::Item;

use super::observer::{Note, Observer};
use super::{DisplayItem, Facing, GraphicsState, WalkOptions, Walker};
use crate::model::roots::SavedView;

struct Surveyor;

impl Observer for Surveyor {
    fn fork(&self) -> Option<Box<dyn Observer + Send>> {
        Some(Box::new(Self))
    }

    fn item(
        &mut self,
        item: Item,
        _: &GraphicsState<'_>,
        facing: Option<Facing>,
        _: &[InstanceId],
    ) -> DisplayItem {
        DisplayItem::new(item, facing.map(Note::Facing))
    }
}

impl Walker<'_> {
    pub fn survey_saved_view(&self, view: &SavedView) -> Vec<DisplayItem> {
        let mut surveyor = Surveyor;
        let mut resolver = self.resolver(WalkOptions::default(), &mut surveyor);
        resolver.saved_view(view);
        resolver.entries
    }

    /// All that is not on a sheet; and those of its annotations that are in the opened file and on
    /// no screen, which are the ones that callout 0.1 knew of.
    pub fn survey_model(&self) -> (Vec<DisplayItem>, IdSet) {
        let mut surveyor = Surveyor;
        let mut resolver = self.resolver(WalkOptions::default(), &mut surveyor);
        resolver.model_without_screens(self.roots, false);
        let drawn = resolver.entries.iter().filter_map(|entry| entry.item.annotation());
        let first = drawn.filter(|&id| self.model.exchange.file_of(id) == 0).collect();
        resolver.saved_views(self.roots, true, false);
        (resolver.entries, first)
    }
}
