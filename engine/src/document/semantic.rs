//! The views in which callout itself draws the semantic PMI.

use std::sync::OnceLock;

use callout_core::draughter::Draughter;
use callout_core::geometry::Bounds;
use callout_core::id::InstanceId;
use callout_core::pmi::layout::{self, Plan};
use callout_core::scene::Item;
use callout_step::model::meaning::Specification;
use callout_step::resolve::Resolved;

use super::survey::{direction_name, isometric};
use super::{Document, View};

/// What is read of a document's PMI, when it is first asked for.
#[derive(Default)]
pub(super) struct Semantics {
    specification: OnceLock<Specification>,
    plans: OnceLock<Vec<Plan>>,
}

impl Document {
    pub(crate) fn specification(&self) -> &Specification {
        let read = || Specification::new(&self.model, &self.resources.limits);
        self.semantics.specification.get_or_init(read)
    }

    /// The plan of each semantic view, whether or not the preset lists them.
    pub(super) fn plans(&self) -> &[Plan] {
        self.semantics.plans.get_or_init(|| {
            let all = self.specification();
            layout::plan(&Vec::from_iter(all.requirements()), all.unit, isometric())
        })
    }

    pub(super) fn semantic_view_names(&self) -> Vec<String> {
        let plans = if self.preset.semantic_views { self.plans() } else { &[] };
        let mut repeats = std::collections::HashMap::new();
        let names = plans.iter().map(|plan| {
            let name = match plan.is_list() {
                true => "semantic list".to_owned(),
                false => format!("semantic from {}", direction_name(-plan.camera.direction())),
            };
            let count: &mut usize = repeats.entry(name.clone()).or_default();
            *count += 1;
            if *count == 1 { name } else { format!("{name} ({count})") }
        });
        names.collect()
    }

    /// The characteristics that a semantic view draws, in order of id.
    pub(super) fn semantic_contents(&self, view: &View) -> Vec<InstanceId> {
        let mut ids: Vec<_> =
            self.plans().get(view.number).into_iter().flat_map(Plan::statements).collect();
        ids.sort_unstable();
        ids
    }

    /// Lays a semantic view out around the part, which is drawn already.
    pub(super) fn draw_semantic_view(&self, view: &View, resolved: &mut Resolved) {
        let Some(plan) = self.plans().get(view.number) else { return };
        let edges = resolved.items.iter().map(Item::bounds);
        let edges = edges.fold(Bounds::EMPTY, Bounds::union);
        let (all, mut draughter) = (self.specification(), self.draughter());
        let (items, faults) =
            layout::draw(plan, &all.statements, edges, &resolved.bodies, all.unit, &mut draughter);
        resolved.items.extend(items);
        resolved
            .diagnostics
            .extend(faults.into_iter().chain(draughter.diagnostics().iter().cloned()));
        resolved.fonts.extend(draughter.font_files().iter().cloned());
    }

    /// A draughter that letters with the document's fonts.
    pub(crate) fn draughter(&self) -> Draughter {
        Draughter::with_fonts(self.resources.fonts.clone())
    }
}
