//! Datums: in the cells of a frame, and as symbols and targets of their own.

use callout_core::pmi::signs::tidy;
use callout_core::pmi::{
    DatumReference, DatumTarget, Quantity, Requirement, Statement, UNKNOWN, Unit, spaced,
};
use callout_core::sorting::Sorting;

use super::{DIMENSIONS, Reader, TOLERANCE, term, text};
use crate::model::links::{DEFINITION, IDENTIFIED_ITEM, referents};
use crate::model::links::{RELATED_ASPECT, RELATING_ASPECT};
use crate::part21::{Attribute, Instance, Value, attr, entity};

const BASE: Attribute = attr!("general_datum_reference.base");

impl Reader<'_> {
    /// The primary, secondary and tertiary datums of a tolerance.
    pub(super) fn datum_references(
        &self,
        tolerance: Instance<'_>,
        unit: Unit,
    ) -> Vec<DatumReference> {
        const SYSTEM: Attribute = attr!("geometric_tolerance_with_datum_reference.datum_system");
        let members = match tolerance.is(SYSTEM.entity()) {
            true => self.members(tolerance, SYSTEM),
            // COM/FOX lists them in a fifth attribute of an entity that has only four.
            false => {
                let lists = tolerance.parameters().filter(|it| it.is_list());
                let members = lists.filter_map(|it| it.list().ok()).flatten();
                let references = members.filter(|it| it.is_reference());
                references.filter_map(|it| self.need(it.instance().ok())).collect()
            }
        };
        let (systems, mut references): (Vec<_>, Vec<_>) =
            members.into_iter().partition(|it| it.is(entity!("datum_system")));
        let mut cells = Vec::new();
        for system in systems {
            // An unreadable compartment keeps its cell, or the next datum would move up in
            // precedence.
            let list = system.get(attr!("datum_system.constituents")).and_then(Value::instances);
            cells.extend(self.need(list.ok()).into_iter().flatten().map(|compartment| {
                let lost = || DatumReference::single(UNKNOWN.into(), String::new());
                self.need(compartment.ok()).map_or_else(lost, |it| self.compartment(it, unit))
            }));
        }

        // Before AP242, each reference had a number for its place.
        references.order_by_key(|reference| {
            self.need(
                reference.get(attr!("datum_reference.precedence")).and_then(Value::integer).ok(),
            )
        });
        cells.extend(references.into_iter().map(|reference| {
            let datum = self.follow(reference, attr!("datum_reference.referenced_datum"));
            let modifiers =
                self.modifiers(reference, &[attr!("referenced_modified_datum.modifier")], unit);
            DatumReference::single(self.label(datum), spaced(modifiers))
        }));
        cells
    }

    fn compartment(&self, compartment: Instance<'_>, unit: Unit) -> DatumReference {
        let modifiers = |reference| {
            let signs =
                self.modifiers(reference, &[attr!("general_datum_reference.modifiers")], unit);
            spaced(signs).replace("] [", ",")
        };
        let base = self.need(compartment.get(BASE).ok());
        let elements = match base {
            Some(list) if list.is_list() => self.members(compartment, BASE),
            // Some writers leave out the inner brackets of the list.
            Some(list) if list.type_name().is_some_and(|name| name == "common_datum_list") => {
                let all = compartment.references().filter_map(|it| self.need(it.ok()));
                all.filter(|it| it.is(entity!("datum_reference_element"))).collect()
            }
            _ => {
                let label = self.label(self.follow(compartment, BASE));
                return DatumReference::single(label, modifiers(compartment));
            }
        };
        let datums =
            elements.into_iter().map(|it| (self.label(self.follow(it, BASE)), modifiers(it)));
        DatumReference::new(datums.collect(), modifiers(compartment))
    }

    fn label(&self, datum: Option<Instance<'_>>) -> String {
        let label = datum.map(|datum| tidy(&text(datum, attr!("datum.identification"))));
        self.need(label.filter(|label| !label.is_empty())).unwrap_or(UNKNOWN.into())
    }

    pub(super) fn datum(&self, datum: Instance<'_>) -> Statement {
        Statement::new(datum.id(), Requirement::Datum(self.label(Some(datum))))
    }

    pub(super) fn target(&self, target: Instance<'_>) -> Statement {
        let datum = self.label(self.datum_of(target));
        let number = tidy(&text(target, attr!("datum_target.target_id")));
        let number = number.strip_prefix(&datum).unwrap_or(&number).to_owned();
        let size = self.target_size(target).unwrap_or_default();
        Statement::new(target.id(), Requirement::DatumTarget(DatumTarget::new(datum, number, size)))
    }

    /// The datum that a datum feature or a target establishes.
    fn datum_of<'a>(&self, aspect: Instance<'a>) -> Option<Instance<'a>> {
        let ties = self.links.users(aspect, RELATING_ASPECT);
        let related = ties.flat_map(|tie| referents(tie, RELATED_ASPECT));
        // A feature may also take part in a common datum, which is not what its symbol shows.
        ([aspect].into_iter().chain(related).filter(|it| it.is(entity!("datum"))))
            .min_by_key(|&datum| (datum != aspect, datum.is(entity!("common_datum"))))
    }

    /// The datum or datum target that an annotation is the symbol of, by its link to `aspect`.
    /// `None` if the link does not make it a symbol.
    pub(super) fn symbolised<'a>(
        &self,
        aspect: Instance<'a>,
        members: &[Instance<'_>],
        definitions: &[Instance<'_>],
    ) -> Option<Instance<'a>> {
        let kinds = [entity!("datum"), entity!("datum_feature"), entity!("datum_target")];
        if !aspect.is_any(&kinds) || !self.presents(aspect, members, definitions) {
            return None;
        }
        if aspect.is(entity!("datum_target")) { Some(aspect) } else { self.datum_of(aspect) }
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
        // Where the writer does not say, the annotation is the symbol if no other can be.
        let is_other_kind = |tie: &Instance<'_>| {
            let items: Vec<_> = referents(*tie, IDENTIFIED_ITEM).map(Instance::id).collect();
            self.links.definitions(aspect.exchange(), &items).into_iter().any(says_more)
        };
        !definitions.iter().copied().any(says_more)
            && (self.links.associations_of(aspect))
                .all(|tie| !is_named(&tie) && (is_own(&tie) || is_other_kind(&tie)))
    }

    fn target_size(&self, target: Instance<'_>) -> Option<Vec<Quantity>> {
        let size = |name: &&str| {
            let shapes = self.links.representations(target);
            let mut items =
                shapes.flat_map(|shape| referents(shape, attr!("representation.items")));
            let item = items.find(|&item| term(item, attr!("representation_item.name")) == *name);
            Some(self.measure(item?)?.0)
        };
        let names: &[&str] = match term(target, attr!("shape_aspect.description")).as_str() {
            "circle" => &["target diameter"],
            "rectangle" => &["target length", "target width"],
            _ => &[],
        };
        names.iter().map(size).collect()
    }
}
