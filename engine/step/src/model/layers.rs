//! Layers, and what `invisibility` hides.

use std::collections::HashMap;
use std::sync::Arc;

use callout_core::diagnostic::Diagnostics;
use callout_core::id::InstanceId;
use callout_core::id::{IdMap, IdSet};
use callout_core::sorting::Sorting;

use super::grouping::Grouping;
use super::quirks::Quirks;
use crate::part21::{Exchange, attr, entity};

/// Names of layers, shared among all the items that are on the same ones.
pub type LayerNames = Arc<[Arc<str>]>;

#[derive(Debug, Default)]
pub struct Layers {
    /// For each instance, the layer assignments that list it.
    assignments: IdMap<Vec<InstanceId>>,
    names: IdMap<LayerNames>,
    hidden: IdSet,
    /// For each instance, the sheets, views and models in which it is hidden.
    hidden_in: IdMap<Vec<InstanceId>>,
}

impl Layers {
    pub fn new(
        exchange: &Exchange,
        grouping: &Grouping,
        quirks: &Quirks,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let mut layers = Self::default();
        let mut name_of: IdMap<Arc<str>> = IdMap::default();
        for layer in exchange.instances_of(entity!("presentation_layer_assignment")) {
            let name = layer.name();
            if quirks.sxf && super::sxf::is_dummy_layer(&name) {
                continue;
            }
            name_of.insert(layer.id(), name.into());
            let list = attr!("presentation_layer_assignment.assigned_items");
            for item in layer.members(list, diagnostics) {
                layers.assignments.entry(item.id()).or_default().push(layer.id());
            }
        }
        if quirks.sxf {
            layers.share_within_annotations(grouping);
        }
        let mut shared: HashMap<&[InstanceId], LayerNames> = HashMap::new();
        for (&item, assignments) in &layers.assignments {
            let names = shared.entry(assignments).or_insert_with(|| {
                sorted(assignments.iter().map(|assignment| name_of[assignment].clone()).collect())
            });
            layers.names.insert(item, names.clone());
        }
        layers.read_invisibility(exchange, diagnostics);
        layers
    }

    /// Puts all the occurrences of an annotation on its layers. SXF lists only the main curve and
    /// the text of a dimension or a leader.
    fn share_within_annotations(&mut self, grouping: &Grouping) {
        for (_, entry) in grouping.entries().filter(|(_, entry)| entry.occurrences.len() > 1) {
            let listed = entry.occurrences.iter().find_map(|id| self.assignments.get(id));
            let Some(listed) = listed.cloned() else { continue };
            for &occurrence in &entry.occurrences {
                self.assignments.entry(occurrence).or_insert_with(|| listed.clone());
            }
        }
    }

    fn read_invisibility(&mut self, exchange: &Exchange, diagnostics: &mut Diagnostics) {
        for invisibility in exchange.instances_of(entity!("invisibility")) {
            let items = invisibility.members(attr!("invisibility.invisible_items"), diagnostics);
            if !invisibility.is(entity!("context_dependent_invisibility")) {
                self.hidden.extend(items.iter().map(|item| item.id()));
                continue;
            }
            let context = attr!("context_dependent_invisibility.presentation_context");
            let context = invisibility.follow(context).and_then(|context| {
                match context.is(entity!("presentation_layer_usage")) {
                    true => context.follow(attr!("presentation_layer_usage.presentation")),
                    false => Ok(context),
                }
            });
            let Some(context) = diagnostics.keep(context) else { continue };
            for item in items {
                self.hidden_in.entry(item.id()).or_default().push(context.id());
            }
        }
    }

    /// The layers of an item: its own, and the `outer` ones of whatever contains it.
    pub fn within(&self, item: InstanceId, outer: &LayerNames) -> LayerNames {
        match self.names.get(&item) {
            Some(own) if outer.is_empty() => own.clone(),
            Some(own) if own.iter().any(|name| !outer.contains(name)) => {
                sorted(outer.iter().chain(own.iter()).cloned().collect())
            }
            _ => outer.clone(),
        }
    }

    /// The name of every layer that has something on it, with repeats and in no order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.names.values().flat_map(|names| names.iter().map(|name| &**name))
    }

    pub fn assignments(&self, item: InstanceId) -> &[InstanceId] {
        self.assignments.get(&item).map_or(&[], Vec::as_slice)
    }

    /// The reason why an item is invisible when it is reached through `contexts`. `None` if it is
    /// visible.
    pub fn hides(&self, item: InstanceId, contexts: &[InstanceId]) -> Option<&'static str> {
        if self.hidden.is_empty() && self.hidden_in.is_empty() {
            return None;
        }
        let hidden = |id: &InstanceId| {
            let here = |places: &Vec<InstanceId>| places.iter().any(|p| contexts.contains(p));
            self.hidden.contains(id) || self.hidden_in.get(id).is_some_and(here)
        };
        if hidden(&item) {
            Some("the file marks it invisible")
        } else {
            self.assignments(item).iter().any(hidden).then_some("its layer is invisible")
        }
    }
}

fn sorted(mut names: Vec<Arc<str>>) -> LayerNames {
    names.order();
    names.dedup();
    names.into()
}
