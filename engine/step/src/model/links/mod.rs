//! What ties an annotation to other annotations and to the product (ISO/TS 10303-1311).

mod placeholder;
mod target;
mod users;

#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

pub use target::Target;
use users::Users;
pub(crate) use users::referents;

use callout_core::diagnostic::{Diagnostic, Diagnostics};
use callout_core::id::InstanceId;
use callout_core::sorting::Sorting;

use crate::part21::{Attribute, Entity, Exchange, Instance, attr, entity};

const RELATING_OCCURRENCE: Attribute =
    attr!("annotation_occurrence_relationship.relating_annotation_occurrence");
const RELATED_OCCURRENCE: Attribute =
    attr!("annotation_occurrence_relationship.related_annotation_occurrence");
pub(crate) const DEFINITION: Attribute = attr!("item_identified_representation_usage.definition");
pub(crate) const IDENTIFIED_ITEM: Attribute =
    attr!("item_identified_representation_usage.identified_item");
pub(crate) const RELATING_ASPECT: Attribute =
    attr!("shape_aspect_relationship.relating_shape_aspect");
pub(crate) const RELATED_ASPECT: Attribute =
    attr!("shape_aspect_relationship.related_shape_aspect");
const PLACEHOLDER: Attribute =
    attr!("draughting_model_item_association_with_placeholder.annotation_placeholder");
pub(crate) const ASSOCIATION: Entity = entity!("draughting_model_item_association");

/// The attributes that make up the links. A broken reference in one loses a link, so it is
/// reported.
const LINKS: [Attribute; 5] =
    [DEFINITION, IDENTIFIED_ITEM, PLACEHOLDER, RELATING_ASPECT, RELATED_ASPECT];

/// References that lead on from a link. They mostly serve things other than annotations, so broken
/// ones are not reported.
const ONWARD: [Attribute; 13] = [
    attr!("property_definition.definition"),
    attr!("property_definition_representation.definition"),
    attr!("property_definition_representation.used_representation"),
    attr!("characterized_item_within_representation.item"),
    attr!("dimensional_characteristic_representation.dimension"),
    attr!("dimensional_characteristic_representation.representation"),
    attr!("plus_minus_tolerance.toleranced_dimension"),
    attr!("measure_qualification.qualified_measure"),
    attr!("tolerance_zone.defining_tolerance"),
    attr!("tolerance_zone_definition.zone"),
    attr!("geometric_tolerance_relationship.related_geometric_tolerance"),
    attr!("geometric_tolerance_relationship.relating_geometric_tolerance"),
    attr!("geometric_tolerance_auxiliary_classification.described_item"),
];

const SEMANTIC_PMI: [Entity; 5] = [
    entity!("dimensional_size"),
    entity!("dimensional_location"),
    entity!("geometric_tolerance"),
    entity!("datum"),
    entity!("datum_target"),
];

/// Semantic PMI that needs no dimension, tolerance or datum.
const OTHER_PMI: [Entity; 4] = [
    entity!("basic_round_hole"),
    entity!("explicit_round_hole"),
    entity!("explicit_composite_hole"),
    entity!("surface_texture_representation"),
];

/// The names of the properties that state a surface texture, as [`property_name`] gives them.
pub(crate) const TEXTURE_PROPERTIES: [&str; 3] =
    ["surface texture", "surface texture parameter", "surface condition"];

/// A property's name in lower case, with spaces for underscores.
pub(crate) fn property_name(property: Instance<'_>) -> String {
    let name = property.find(attr!("property_definition.name")).and_then(|it| it.string().ok());
    name.unwrap_or_default().trim().to_lowercase().replace('_', " ")
}

fn states_pmi(property: Instance<'_>) -> bool {
    let name = property_name(property);
    name == "semantic text" || TEXTURE_PROPERTIES.contains(&name.as_str())
}

/// How many users of one definition are looked at. This keeps the work linear where thousands of
/// annotations share one.
const MOST_SHARERS: usize = 256;

#[derive(Debug, Default)]
pub struct Links {
    users: Users,
    /// Both directions of each `annotation_occurrence_associativity`, sorted.
    partners: Vec<(InstanceId, InstanceId)>,
    /// Sorted pairs of a shape aspect and an item, such as a face, that is identified as its own.
    identified: Vec<(InstanceId, InstanceId)>,
    placeholders: BTreeMap<InstanceId, InstanceId>,
    /// Whether any dimension's text is tied to its value.
    has_dimension_texts: bool,
    /// Whether the file's only PMI is holes, textures or notes, with nothing that draws them.
    pub has_only_other_pmi: bool,
    diagnostics: Diagnostics,
}

impl Links {
    pub fn new(exchange: &Exchange) -> Self {
        let has = |entity| exchange.instances_of(entity).len() > 0;
        let has_dimension_texts = has(entity!("dimension_text_associativity"));
        let mut links = Self { has_dimension_texts, ..Self::default() };
        links.read_partners(exchange);

        let has_aspect_links = has(entity!("shape_aspect_associativity"));
        let has_properties = has(entity!("characterized_item_within_representation"))
            || has(entity!("characterized_object")) && has(entity!("annotation_occurrence"));
        let has_pmi = SEMANTIC_PMI.into_iter().any(has);
        let has_links = has(ASSOCIATION) || has_dimension_texts || has_aspect_links;
        let properties = || exchange.instances_of(entity!("property_definition"));
        links.has_only_other_pmi = !(has_links || has_properties || has_pmi)
            && (OTHER_PMI.into_iter().any(has) || properties().any(states_pmi));
        if has_links || has_properties || has_pmi || links.has_only_other_pmi {
            let unreported = &mut Diagnostics::default();
            for link in LINKS {
                links.users.index(exchange, (link.entity(), link), &mut links.diagnostics);
            }
            for onward in ONWARD {
                links.users.index(exchange, (onward.entity(), onward), unreported);
            }
            links.read_identified(exchange);
            if has_aspect_links {
                let items = (entity!("shape_representation"), attr!("representation.items"));
                links.users.index(exchange, items, unreported);
            }
        }
        links.placeholders = links.match_placeholders(exchange);
        links
    }

    fn read_partners(&mut self, exchange: &Exchange) {
        for link in exchange.instances_of(entity!("annotation_occurrence_associativity")) {
            let ends = [RELATING_OCCURRENCE, RELATED_OCCURRENCE].map(|end| {
                let end = link.get(end).and_then(|end| end.instance_of(entity!("styled_item")));
                self.diagnostics.keep(end).map(Instance::id)
            });
            if let [Some(relating), Some(related)] = ends {
                self.partners.extend([(relating, related), (related, relating)]);
            }
        }
        self.partners.order();
        self.partners.dedup();
    }

    fn read_identified(&mut self, exchange: &Exchange) {
        for usage in exchange.instances_of(DEFINITION.entity()).filter(|it| !it.is(ASSOCIATION)) {
            if let Some(aspect) = referents(usage, DEFINITION).next() {
                self.identified
                    .extend(referents(usage, IDENTIFIED_ITEM).map(|item| (aspect.id(), item.id())));
            }
        }
        self.identified.order();
    }

    /// The associations that name a definition, among its first `MOST_SHARERS` users.
    pub fn associations_of<'a>(
        &self,
        definition: Instance<'a>,
    ) -> impl Iterator<Item = Instance<'a>> {
        self.users(definition, DEFINITION).take(MOST_SHARERS).filter(|usage| usage.is(ASSOCIATION))
    }

    /// Whether the references were indexed. They are not in a file with no links or semantic PMI.
    pub fn is_indexed(&self) -> bool {
        !self.users.is_empty()
    }

    /// The links that could not be read.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.diagnostics.as_slice()
    }

    /// The occurrences that are associated with this one in either direction, in order of id.
    pub fn associated(&self, occurrence: InstanceId) -> Vec<InstanceId> {
        users::paired_with(&self.partners, occurrence).collect()
    }

    /// The callout or occurrence that a placeholder stands for, where that is known.
    pub fn placeholder_of(&self, placeholder: InstanceId) -> Option<InstanceId> {
        self.placeholders.get(&placeholder).copied()
    }

    /// The instances whose `attribute`, which must be an indexed one, refers to `referent`.
    pub fn users<'a>(
        &self,
        referent: Instance<'a>,
        attribute: Attribute,
    ) -> impl Iterator<Item = Instance<'a>> {
        self.users.of(referent.id(), attribute).filter_map(move |id| referent.exchange().get(id))
    }

    /// The representations of each property that something has.
    pub fn representations<'a>(&self, subject: Instance<'a>) -> impl Iterator<Item = Instance<'a>> {
        let properties = self.users(subject, attr!("property_definition.definition"));
        properties.chain([subject]).flat_map(|property| self.representations_of_property(property))
    }

    pub fn representations_of_property<'a>(
        &self,
        property: Instance<'a>,
    ) -> impl Iterator<Item = Instance<'a>> {
        self.users(property, attr!("property_definition_representation.definition")).flat_map(
            |tie| referents(tie, attr!("property_definition_representation.used_representation")),
        )
    }
}
