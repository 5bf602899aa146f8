//! Where the walks through a model start.

use callout_step::model::roots::{SavedView, mapped_shapes};
use callout_step::part21::Instance;
use callout_step::resolve::Resolver;
use glam::DAffine3;

use super::Document;

impl Document {
    pub(super) fn draw_saved_view<'a>(
        &'a self,
        resolver: &mut Resolver<'a>,
        view: &SavedView,
        obey: bool,
    ) {
        if let Some(draughting_model) = self.exchange().get(view.id) {
            resolver.draw(draughting_model, &DAffine3::IDENTITY, &[], obey);
        }
    }

    /// Settles which part a saved view shows, once it has been walked.
    pub(super) fn place_part_of<'a>(&'a self, resolver: &mut Resolver<'a>, view: &SavedView) {
        let Some(own) = self.exchange().get(view.id) else { return };
        // A screen maps the shape from its window's corner, though the camera is placed as if not.
        if view.screen.is_some() {
            resolver.replace_parts_with(mapped_shapes(own));
        }
        if !resolver.has_part() {
            resolver
                .replace_parts_with(self.model.all(self.model.assembly.roots_of_file(own.file())));
        }
    }

    /// All that is not on a sheet. Unless it is to `obey` invisibility throughout, whatever a
    /// saved view lists is drawn.
    pub(super) fn draw_model<'a>(&'a self, resolver: &mut Resolver<'a>, obey: bool) {
        self.draw_model_without_screens(resolver, obey);
        self.draw_saved_views(resolver, true, obey);
    }

    pub(super) fn draw_model_without_screens<'a>(
        &'a self,
        resolver: &mut Resolver<'a>,
        obey: bool,
    ) {
        let exchange = self.exchange();
        let placed = (self.roots.models.iter())
            .flat_map(|(id, placements)| exchange.get(*id).into_iter().cycle().zip(placements));
        resolver.in_any_order(placed, |resolver, (root, placement)| {
            resolver.draw(root, placement, &[], true)
        });
        self.draw_saved_views(resolver, false, obey);
        for orphans in
            self.roots.orphans.chunk_by(|a, b| exchange.file_of(*a) == exchange.file_of(*b))
        {
            let file = exchange.file_of(orphans[0]);
            let host = self.host(file);
            for placement in self.model.assembly.placements_of_file(file) {
                resolver.draw_unlisted(self.model.all(orphans), (host, &placement), None);
            }
        }
    }

    /// The screens, or the other saved views, at their places in the product.
    pub(super) fn draw_saved_views<'a>(
        &'a self,
        resolver: &mut Resolver<'a>,
        screens: bool,
        obey: bool,
    ) {
        for view in self.roots.saved_views.iter().filter(|view| view.screen.is_some() == screens) {
            let Some(own) = self.exchange().get(view.id) else { continue };
            view.placements.iter().for_each(|placement| resolver.draw(own, placement, &[], obey));
        }
    }

    /// The representation whose units hold for what no representation of a file lists.
    pub(super) fn host(&self, file: usize) -> Option<Instance<'_>> {
        let (roots, exchange) = (&self.roots, self.exchange());
        let listing =
            roots.models.iter().map(|model| model.0).chain(roots.sheets.iter().map(|it| it.id));
        (listing.filter(|&id| exchange.file_of(id) == file))
            .chain(self.model.assembly.roots_of_file(file).iter().copied())
            .find_map(|id| exchange.get(id))
    }
}
