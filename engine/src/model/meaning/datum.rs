//! Datums: in the cells of a frame, and as symbols and targets of their own.

use super::{DIMENSIONS, Reader, TOLERANCE, UNKNOWN, spaced, term, text};
use crate::model::links::{DEFINITION, IDENTIFIED_ITEM, referents};
use crate::model::links::{RELATED_ASPECT, RELATING_ASPECT};
use crate::part21::{Attribute, Instance, Value, attr, entity};

const BASE: Attribute = attr!("general_datum_reference.base");

impl Reader<'_> {
    /// The primary, secondary and tertiary datums of a tolerance.
    pub(super) fn datum_cells(&self, tolerance: Instance<'_>) -> Vec<String> {
        const SYSTEM: Attribute = attr!("geometric_tolerance_with_datum_reference.datum_system");
        if !tolerance.is(SYSTEM.entity()) {
            return Vec::new();
        }
        let (systems, mut references): (Vec<_>, Vec<_>) = self
            .members(tolerance, SYSTEM)
            .into_iter()
            .partition(|it| it.is(entity!("datum_system")));
        let mut cells = Vec::new();
        for system in systems {
            // A lost compartment keeps its cell, or the next would take its precedence.
            let list = system.get(attr!("datum_system.constituents")).and_then(Value::instances);
            cells.extend(self.need(list.ok()).into_iter().flatten().map(|compartment| {
                self.need(compartment.ok()).map_or(UNKNOWN.into(), |it| self.compartment(it))
            }));
        }

        // Before AP242, each reference had a number for its place.
        references.sort_by_key(|reference| {
            self.need(
                reference.get(attr!("datum_reference.precedence")).and_then(Value::integer).ok(),
            )
        });
        cells.extend(references.into_iter().map(|reference| {
            let datum = self.follow(reference, attr!("datum_reference.referenced_datum"));
            spaced([
                self.label(datum),
                self.modifiers(reference, &[attr!("referenced_modified_datum.modifier")]),
            ])
        }));
        cells
    }

    fn compartment(&self, compartment: Instance<'_>) -> String {
        let modified = |reference, base| {
            spaced([base, self.modifiers(reference, &[attr!("general_datum_reference.modifiers")])])
        };
        if !compartment.get(BASE).is_ok_and(Value::is_list) {
            return modified(compartment, self.label(self.follow(compartment, BASE)));
        }
        let elements = self.members(compartment, BASE).into_iter();
        let labels: Vec<_> =
            elements.map(|it| modified(it, self.label(self.follow(it, BASE)))).collect();
        modified(compartment, labels.join("-"))
    }

    fn label(&self, datum: Option<Instance<'_>>) -> String {
        let label = datum.map(|datum| text(datum, attr!("datum.identification")).trim().to_owned());
        self.need(label.filter(|label| !label.is_empty())).unwrap_or(UNKNOWN.into())
    }

    /// The line for an annotation that is the symbol of this datum, datum feature or datum target.
    pub(super) fn datum(
        &self,
        aspect: Instance<'_>,
        members: &[Instance<'_>],
        definitions: &[Instance<'_>],
    ) -> Option<String> {
        let kinds = [entity!("datum"), entity!("datum_feature"), entity!("datum_target")];
        if !aspect.is_any(&kinds) || !self.presents(aspect, members, definitions) {
            return None;
        }
        let related = self
            .links
            .users(aspect, RELATING_ASPECT)
            .flat_map(|tie| referents(tie, RELATED_ASPECT));
        let mut datums: Vec<_> =
            [aspect].into_iter().chain(related).filter(|it| it.is(entity!("datum"))).collect();
        // A feature may also take part in a common datum, which is not what its symbol shows.
        datums.sort_by_key(|&datum| (datum != aspect, datum.is(entity!("common_datum"))));
        let label = self.label(datums.first().copied());
        if !aspect.is(entity!("datum_target")) {
            return Some(format!("datum {label}"));
        }
        let number = text(aspect, attr!("datum_target.target_id"));
        let number = number.trim().strip_prefix(&label).unwrap_or(number.trim());
        Some(spaced([format!("datum target {label}{number}"), self.target_size(aspect)]))
    }

    /// Whether the annotation is the aspect's symbol, and not a note that merely points at it.
    fn presents(
        &self,
        aspect: Instance<'_>,
        members: &[Instance<'_>],
        definitions: &[Instance<'_>],
    ) -> bool {
        let says_more = |definition: Instance<'_>| {
            definition.is_any(&DIMENSIONS) && !definition.is(entity!("datum_feature"))
                || definition.is_any(&[TOLERANCE, entity!("property_definition")])
        };
        let is_own = |tie: &Instance<'_>| {
            referents(*tie, IDENTIFIED_ITEM).any(|item| members.contains(&item))
        };
        let is_named = |tie: &Instance<'_>| {
            tie.name().eq_ignore_ascii_case("PMI representation to presentation link")
        };
        let mut own_ties =
            members.iter().flat_map(|&member| self.links.users(member, IDENTIFIED_ITEM));
        let symbols = [entity!("datum_feature_callout"), entity!("datum_target_callout")];
        if members.iter().any(|member| member.is_any(&symbols))
            || own_ties
                .any(|tie| is_named(&tie) && referents(tie, DEFINITION).any(|it| it == aspect))
        {
            return true;
        }
        // Where the writer does not say, it is the symbol if nothing else can be.
        let is_other_kind = |tie: &Instance<'_>| {
            let items: Vec<_> = referents(*tie, IDENTIFIED_ITEM).map(Instance::id).collect();
            self.links.definitions(aspect.exchange(), &items).into_iter().any(says_more)
        };
        !definitions.iter().copied().any(says_more)
            && (self.links.associations_of(aspect))
                .all(|tie| !is_named(&tie) && (is_own(&tie) || is_other_kind(&tie)))
    }

    fn target_size(&self, target: Instance<'_>) -> String {
        let size = |name: &str| {
            let shapes = self.links.representations(target);
            let mut items =
                shapes.flat_map(|shape| referents(shape, attr!("representation.items")));
            let item = items.find(|&item| term(item, attr!("representation_item.name")) == name);
            Some(self.measure(item?)?.rounded())
        };
        match term(target, attr!("shape_aspect.description")).as_str() {
            "circle" => size("target diameter").map(|diameter| format!("⌀{diameter}")),
            "rectangle" => {
                size("target length").zip(size("target width")).map(|(a, b)| format!("{a}×{b}"))
            }
            _ => None,
        }
        .unwrap_or_default()
    }
}
