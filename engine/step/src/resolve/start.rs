//! Where a walk starts, and which part goes with each kind of view.

use callout_core::geometry::Camera;
use callout_core::id::InstanceId;
use callout_core::scene::Item;
use glam::DAffine3;

use super::observer::Observer;
use super::part_drawing::PartView;
use super::{Resolver, WalkOptions, Walker};
use crate::model::roots::{Roots, SavedView, Sheet, mapped_shapes};

/// What a view is a picture of.
#[derive(Clone, Copy)]
pub enum Start<'s> {
    Sheet(&'s Sheet),
    /// With the view's own camera, which says from which side its section is seen.
    SavedView(&'s SavedView, &'s Camera),
    /// All that is not on a sheet.
    Model,
    /// The product, and those annotations off the sheets that a function accepts. What a saved view
    /// lists is among them even if it is invisible in the model.
    Chosen(&'s dyn Fn(InstanceId) -> bool),
    /// The product alone.
    Product,
}

impl<'a> Walker<'a> {
    pub(super) fn resolver(
        &self,
        options: WalkOptions,
        observer: &'a mut dyn Observer,
    ) -> Resolver<'a> {
        Resolver::new(self.model, self.resources, self.parts, options, observer)
    }

    pub(super) fn walk(
        &self,
        start: Start<'_>,
        options: WalkOptions,
        observer: &'a mut dyn Observer,
    ) -> Resolver<'a> {
        let mut resolver = self.resolver(options, observer);
        resolver.walk_from(start, self.roots);
        resolver
    }
}

impl Resolver<'_> {
    pub(super) fn walk_from(&mut self, start: Start<'_>, roots: &Roots) {
        match start {
            Start::Sheet(sheet) => {
                self.is_sheet = true;
                if let Some(area) = self.model.exchange.get(sheet.id) {
                    self.draw(area, &DAffine3::IDENTITY, &sheet.drawings, true);
                }
                return;
            }
            Start::SavedView(view, camera) => {
                self.saved_view(view);
                self.place_part_of(view);
                if let Some(instance) = self.model.exchange.get(view.camera) {
                    self.cut_for(instance, camera, self.model.millimetres_of(view.id));
                }
                return;
            }
            Start::Model => self.whole_model(roots, true),
            Start::Chosen(is_chosen) => {
                self.whole_model(roots, false);
                self.entries.retain(|entry| entry.item.annotation().is_some_and(is_chosen));
            }
            Start::Product => {}
        }
        self.replace_parts_with(self.model.all(self.model.assembly.roots()));
    }

    /// Puts the part beneath the annotations. Gives its whole lines, if hidden ones were removed.
    pub(super) fn finish(&mut self) -> Option<Vec<Item>> {
        let WalkOptions { camera, part_options, .. } = self.options;
        let view =
            PartView { camera, style: part_options.style, clipping: self.part.clipping.take() };
        let whole_lines = self.draw_parts(0, 0, &view);
        self.entries.retain(|entry| !entry.item.bounds().is_empty());
        whole_lines
    }

    /// Draws all that a saved view lists, even what is invisible elsewhere.
    pub(super) fn saved_view(&mut self, view: &SavedView) {
        if let Some(draughting_model) = self.model.exchange.get(view.id) {
            self.draw(draughting_model, &DAffine3::IDENTITY, &[], false);
        }
    }

    /// Settles which part a saved view shows, once the view has been walked.
    fn place_part_of(&mut self, view: &SavedView) {
        let model = self.model;
        let Some(own) = model.exchange.get(view.id) else { return };
        // A screen maps the shape from its window's corner, though the camera is placed as if not.
        if view.screen.is_some() {
            self.replace_parts_with(mapped_shapes(own));
        }
        if !self.has_part() {
            self.replace_parts_with(model.all(model.assembly.roots_of_file(own.file())));
        }
    }

    /// `views_obey` says whether invisibility also holds for what a saved view lists.
    fn whole_model(&mut self, roots: &Roots, views_obey: bool) {
        self.model_without_screens(roots, views_obey);
        self.saved_views(roots, true, views_obey);
    }

    pub(super) fn model_without_screens(&mut self, roots: &Roots, views_obey: bool) {
        let (model, exchange) = (self.model, &self.model.exchange);
        let placed = (roots.models.iter())
            .flat_map(|(id, placements)| exchange.get(*id).into_iter().cycle().zip(placements));
        self.in_any_order(placed, |resolver, (root, placement)| {
            resolver.draw(root, placement, &[], true)
        });
        self.saved_views(roots, false, views_obey);
        for orphans in roots.orphans.chunk_by(|a, b| exchange.file_of(*a) == exchange.file_of(*b)) {
            let file = exchange.file_of(orphans[0]);
            let host = roots.host(model, file);
            for placement in model.assembly.placements_of_file(file) {
                let orphans = orphans.iter().filter_map(|&id| exchange.get(id));
                self.draw_unlisted(orphans, (host, &placement), None);
            }
        }
    }

    /// Draws either the screens or the other saved views, at their places in the product.
    pub(super) fn saved_views(&mut self, roots: &Roots, screens: bool, obey: bool) {
        for view in roots.saved_views.iter().filter(|view| view.screen.is_some() == screens) {
            let Some(own) = self.model.exchange.get(view.id) else { continue };
            view.placements.iter().for_each(|placement| self.draw(own, placement, &[], obey));
        }
    }
}
