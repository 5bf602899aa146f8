//! The rules that every instance obeys: sound references, no cycles, the right attributes.

use std::collections::BTreeSet;

use callout_core::diagnostic::Code;

use super::{Check, described, referents};
use crate::part21::{Attribute, Entity, Instance, attr, entity};

/// The entities that can map or contain something, and so can be in a cycle.
const CONTAINERS: [Entity; 6] = [
    entity!("representation"),
    entity!("representation_item"),
    entity!("representation_map"),
    entity!("founded_item"),
    entity!("composite_curve_segment"),
    entity!("presentation_style_assignment"),
];

/// References to an instance's surroundings, which lead back to it by design.
const OUTWARD: [Attribute; 4] = [
    attr!("item_identified_representation_usage.used_representation"),
    attr!("presentation_style_by_context.style_context"),
    attr!("context_dependent_over_riding_styled_item.style_context"),
    attr!("terminator_symbol.annotated_curve"),
];

/// The entities that callout starts reading from. It reads whatever these refer to as well.
const ROOTS: [Entity; 15] = [
    entity!("styled_item"),
    entity!("draughting_callout"),
    entity!("draughting_model"),
    entity!("presentation_representation"),
    entity!("presentation_size"),
    entity!("presentation_layer_assignment"),
    entity!("invisibility"),
    entity!("character_glyph_font_usage"),
    entity!("text_font_in_family"),
    entity!("text_literal"),
    entity!("text_style"),
    entity!("annotation_occurrence_associativity"),
    entity!("item_identified_representation_usage"),
    entity!("product"),
    entity!("product_relationship"),
];

/// The most instances of a cycle that a message names.
const NAMED_IN_CYCLE: usize = 8;

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Never,
    /// At this depth of the path that is being walked.
    OnPath(u32),
    Done,
}

impl Check<'_> {
    pub(super) fn references(&mut self) {
        for instance in self.exchange.instances() {
            let lost = instance.references().filter_map(Result::err);
            for id in lost.collect::<BTreeSet<_>>() {
                let message = format!("{} refers to {id}, which is missing", instance.type_name());
                self.report(instance, Code::Reference, message);
            }
        }
    }

    /// Reports cycles. The depth-first walk has a stack of its own, as a chain may be as long as
    /// the file.
    pub(super) fn cycles(&mut self) {
        let mut visits = vec![Visit::Never; self.exchange.instance_count()];
        let mut reported = BTreeSet::new();
        for root in self.exchange.instances().filter(|it| it.is_any(&CONTAINERS)) {
            let (mut path, mut pending) = (Vec::<Instance<'_>>::new(), vec![Some(root)]);
            while let Some(next) = pending.pop() {
                // `None` marks the end of an instance's contents.
                let Some(instance) = next else {
                    path.pop().into_iter().for_each(|done| visits[done.index()] = Visit::Done);
                    continue;
                };
                match visits[instance.index()] {
                    Visit::Never => {
                        visits[instance.index()] = Visit::OnPath(path.len() as u32);
                        path.push(instance);
                        pending.push(None);
                        pending.extend(contents(instance).map(Some));
                    }
                    Visit::OnPath(depth) if reported.insert(instance) => {
                        self.report_cycle(&path[depth as usize..]);
                    }
                    _ => {}
                }
            }
        }
    }

    fn report_cycle(&mut self, cycle: &[Instance<'_>]) {
        let mut route: Vec<_> =
            cycle.iter().take(NAMED_IN_CYCLE).map(|&it| described(it)).collect();
        route.extend((cycle.len() > NAMED_IN_CYCLE).then(|| "…".into()));
        let message = format!(
            "it maps or contains itself: {} → {}",
            route.join(" → "),
            cycle[0].id_in_file()
        );
        self.report(cycle[0], Code::Cycle, message);
    }

    pub(super) fn parameter_counts(&mut self) {
        let mut seen = vec![false; self.exchange.instance_count()];
        let mut pending: Vec<_> =
            ROOTS.into_iter().flat_map(|root| self.exchange.instances_of(root)).collect();
        while let Some(instance) = pending.pop() {
            if std::mem::replace(&mut seen[instance.index()], true) {
                continue;
            }
            pending.extend(instance.references().flatten());
            let (found, wanted) = (instance.parameters().count(), instance.attributes().count());
            if instance.is_known() && found != wanted {
                let names: Vec<_> = instance.attributes().map(Attribute::name).collect();
                let (name, names) = (instance.type_name(), names.join(", "));
                let message =
                    format!("{name} takes {wanted} parameters ({names}), but has {found}");
                self.report(instance, Code::Attributes, message);
            }
        }
    }
}

fn contents(container: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let mut outward: Vec<_> = OUTWARD.into_iter().flat_map(|it| referents(container, it)).collect();
    // An associativity's mapping target is the callout that holds it, which is no cycle.
    if container.is(entity!("dimension_text_associativity")) {
        outward.extend(referents(container, attr!("mapped_item.mapping_target")));
    }
    let referents = container.references().flatten();
    referents.filter(move |it| it.is_any(&CONTAINERS) && !outward.contains(it))
}
