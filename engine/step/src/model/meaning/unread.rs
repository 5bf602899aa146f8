//! Reports the semantic PMI that gives no statement, so that a list of characteristics is never
//! short without a word.

use std::collections::BTreeMap;

use callout_core::diagnostic::{Code, Diagnostic};

use super::{Specification, TOLERANCE, hole, term};
use crate::model::Model;
use crate::model::links::{property_name, referents};
use crate::part21::{Attribute, Entity, Instance, attr, entity};

/// What is never read: threads, knurls, chamfers and other machining features, tables of general
/// tolerances, and filters.
const KINDS: [Entity; 6] = [
    entity!("feature_definition"),
    entity!("transition_feature"),
    entity!("default_tolerance_table"),
    entity!("gps_filtration_specification"),
    entity!("geometric_tolerance_group"),
    entity!("dimension_related_tolerance_zone_element"),
];

/// Features of circuit boards and templates of shape, which ask nothing of a part.
const NO_PMI: [Entity; 2] = [entity!("shape_feature_definition"), entity!("layer_stack_region")];

/// The names of properties that state general tolerances, or AP224's notes.
const PROPERTIES: [&str; 4] =
    ["default tolerances", "part property", "surface property", "process property"];

/// What is read with the dimension or the tolerance that this attribute names, or else not at all.
const DEPENDANTS: [Attribute; 4] = [
    attr!("plus_minus_tolerance.toleranced_dimension"),
    attr!("dimensional_characteristic_representation.dimension"),
    attr!("geometric_tolerance_auxiliary_classification.described_item"),
    attr!("tolerance_zone.defining_tolerance"),
];

const HOLE_OCCURRENCES: [Entity; 4] = [
    entity!("basic_round_hole_occurrence"),
    entity!("counterbore_hole_occurrence"),
    entity!("counterdrill_hole_occurrence"),
    entity!("countersink_hole_occurrence"),
];

/// Words that mark an entity as PMI, where it is of a protocol or an edition that the table lacks.
const WORDS: [&str; 9] = [
    "tolerance",
    "dimensional",
    "datum",
    "hole",
    "thread",
    "weld",
    "knurl",
    "texture",
    "roughness",
];

pub(super) fn all(model: &Model, all: &Specification) -> Vec<Diagnostic> {
    let of = |kind| model.exchange.instances_of(kind);
    let is_read = |it: Instance<'_>| {
        all.statements.contains_key(&it.id()) || all.parts.contains_key(&it.id())
    };
    // By instance, so that each is reported once, with the last and most exact cause.
    let mut found = BTreeMap::new();
    let unknown = model
        .exchange
        .instances()
        .filter(|it| !it.is_known() && it.type_name().split('_').any(|word| WORDS.contains(&word)));
    let kinds = KINDS.into_iter().flat_map(of).filter(|it| !it.is_any(&NO_PMI));
    for instance in unknown.chain(kinds) {
        found.insert(instance, format!("callout does not read this {}", kind_of(instance)));
    }
    for property in of(entity!("property_definition")) {
        let name = property_name(property);
        if PROPERTIES.contains(&&*name) {
            found.insert(property, format!("callout does not read the property '{name}'"));
        }
    }
    for tie in of(entity!("geometric_tolerance_relationship")) {
        let name = term(tie, attr!("geometric_tolerance_relationship.name"));
        if !name.starts_with("composite") {
            found.insert(tie, format!("callout does not read '{name}' between two tolerances"));
        }
    }
    for attribute in DEPENDANTS {
        let is_zone = attribute.entity() == entity!("tolerance_zone");
        let is_owner = |it: Instance<'_>| is_read(it) && (!is_zone || it.is(TOLERANCE));
        for instance in of(attribute.entity()).filter(|&it| !referents(it, attribute).any(is_owner))
        {
            let cause =
                format!("this {} belongs to nothing that callout reads", instance.type_name());
            found.insert(instance, cause);
        }
    }
    for occurrence in HOLE_OCCURRENCES.into_iter().flat_map(of) {
        if !referents(occurrence, hole::DEFINITION).any(is_read) {
            found.insert(occurrence, "the hole has no definition that callout reads".to_owned());
        }
    }
    let unread = found.into_iter().filter(|(instance, _)| !is_read(*instance));
    let warnings = unread.map(|(instance, cause)| {
        let message = format!("{cause}, so what it requires is not among the characteristics");
        instance.warning(Code::Unsupported, message)
    });
    warnings.collect()
}

/// A complex instance may be named for the supertype that all machining features share.
fn kind_of(instance: Instance<'_>) -> &str {
    let telling = [entity!("thread"), entity!("turned_knurl"), entity!("round_hole")];
    match telling.into_iter().find(|&it| instance.is(it)) {
        Some(kind) => kind.name(),
        None if instance.type_name() == "instanced_feature" => "machining feature",
        None => instance.type_name(),
    }
}
