//! The parts of one document, each read when a view first shows it.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use callout_core::diagnostic::{Diagnostic, Diagnostics};
use callout_core::geometry::Bounds;
use callout_core::id::{IdMap, IdSet, InstanceId};
use callout_core::limits::Limits;
use callout_core::scene::Colour;
use callout_core::solid::{Part, PlacedBrep};

use crate::model::Model;
use crate::model::part::omitted;
use crate::model::style::{SurfaceStyles, wireframe_colours};
use crate::part21::{Instance, attr, entity};

#[derive(Default)]
pub struct PartCache {
    /// By representation, and by whether what the file hides is in it.
    decoded: Mutex<HashMap<(InstanceId, bool), Arc<Decoded>>>,
    styles: OnceLock<SurfaceStyles>,
    wireframe_colours: OnceLock<IdMap<Colour>>,
    hidden: OnceLock<IdSet>,
    bounds: OnceLock<Bounds>,
    /// The warnings about shapes in no picture: first with hidden ones left out, then with them shown.
    omitted: [OnceLock<Vec<Diagnostic>>; 2],
}

#[derive(Default)]
pub(super) struct Decoded {
    pub part: Part,
    /// Whether it is a whole shape representation, and not one styled item.
    pub whole: bool,
    pub diagnostics: Vec<Diagnostic>,
}

impl PartCache {
    pub(super) fn of(
        &self,
        representation: Instance<'_>,
        model: &Model,
        limits: &Limits,
        show_hidden: bool,
    ) -> Arc<Decoded> {
        let mut decoded = self.decoded.lock().unwrap_or_else(PoisonError::into_inner);
        let decode = || {
            let hides = |id| !show_hidden && self.hides(model, id);
            let mut diagnostics = Diagnostics::default();
            let part = model.assembly.part(representation, limits, &hides, &mut diagnostics);
            Arc::new(Decoded { part, whole: true, diagnostics: diagnostics.into_vec() })
        };
        decoded.entry((representation.id(), show_hidden)).or_insert_with(decode).clone()
    }

    /// Says which shapes of the file are in no product's picture.
    pub fn omitted(&self, model: &Model, show_hidden: bool) -> &[Diagnostic] {
        self.omitted[usize::from(show_hidden)].get_or_init(|| {
            let hides = |id| !show_hidden && self.hides(model, id);
            omitted(&model.exchange, &model.assembly, &model.structure, &hides)
        })
    }

    fn hides(&self, model: &Model, id: InstanceId) -> bool {
        self.hidden.get_or_init(|| hidden_geometry(model)).contains(&id)
            || model.layers.hides(id, &[]).is_some()
    }

    pub(super) fn styles(&self, model: &Model) -> &SurfaceStyles {
        self.styles.get_or_init(|| SurfaceStyles::new(&model.exchange))
    }

    /// Whether a face of the product is not flat in z, whatever its edges are. A ball has none.
    pub fn bulges_in_z(&self, model: &Model, limits: &Limits) -> bool {
        model.all(model.assembly.roots()).any(|root| {
            self.of(root, model, limits, false).part.placed.iter().any(PlacedBrep::bulges_in_z)
        })
    }

    pub(super) fn wireframe_colours(&self, model: &Model) -> &IdMap<Colour> {
        self.wireframe_colours.get_or_init(|| wireframe_colours(&model.exchange))
    }

    /// The box around the whole product's edges.
    pub fn bounds(&self, model: &Model, limits: &Limits) -> Bounds {
        *self.bounds.get_or_init(|| {
            let roots: Vec<_> = model
                .all(model.assembly.roots())
                .map(|root| self.of(root, model, limits, false))
                .collect();
            let edges = roots.iter().flat_map(|root| root.part.edges());
            edges.map(|edge| edge.path.bounds()).fold(Bounds::EMPTY, Bounds::union)
        })
    }
}

/// What is styled only by invisible styled items.
fn hidden_geometry(model: &Model) -> IdSet {
    let (mut hidden, mut shown) = (IdSet::default(), IdSet::default());
    for styled in model.exchange.instances_of(entity!("styled_item")) {
        let set =
            if model.layers.hides(styled.id(), &[]).is_some() { &mut hidden } else { &mut shown };
        if !styled.is(entity!("annotation_occurrence")) {
            set.extend(styled.follow(attr!("styled_item.item")).map(|item| item.id()));
        }
    }
    hidden.retain(|id| !shown.contains(id));
    hidden
}
