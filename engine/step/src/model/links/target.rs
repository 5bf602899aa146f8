//! From an annotation to what it describes, and on to faces, edges and the product.

use std::collections::BTreeSet;

use callout_core::id::{InstanceId, Provenance};
use serde::Serialize;

use super::users::paired_with;
use super::{
    ASSOCIATION, DEFINITION, IDENTIFIED_ITEM, Links, PLACEHOLDER, RELATED_ASPECT, RELATING_ASPECT,
    referents,
};
use crate::model::product::product_of;
use crate::part21::{Attribute, Exchange, Instance, attr, entity};

/// Something that an annotation describes: a feature, a dimension, a tolerance or a whole part.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Target {
    /// The id of the described instance.
    pub id: InstanceId,
    /// The instance's most specific entity, in lower case, such as `shape_aspect`.
    #[serde(rename = "type")]
    pub type_name: String,
    /// The instance's name, which may be empty.
    pub name: String,
    /// The product that the target belongs to. For a part's use in an assembly, that is the part.
    pub product: Option<InstanceId>,
    /// The faces, edges and other geometry that the target stands for, in order of id. Empty for a
    /// whole part.
    pub geometry: Vec<InstanceId>,
    /// The component file that holds the target. `None` if the opened file does.
    #[serde(flatten)]
    pub provenance: Option<Provenance>,
}

/// The attributes that lead from a dimension, tolerance, note or relationship to its features.
const SUBJECTS: [Attribute; 5] = [
    attr!("dimensional_size.applies_to"),
    attr!("geometric_tolerance.toleranced_shape_aspect"),
    attr!("property_definition.definition"),
    RELATING_ASPECT,
    RELATED_ASPECT,
];

impl Links {
    /// What an annotation describes, in order of id. `members` are a callout and its occurrences.
    pub fn targets(&self, exchange: &Exchange, members: &[InstanceId]) -> Vec<Target> {
        let target = |definition: Instance<'_>| Target {
            id: definition.id(),
            type_name: definition.type_name().into(),
            name: definition.name().into(),
            product: product_of(definition).map(Instance::id),
            geometry: self.geometry(definition),
            provenance: definition.provenance(),
        };
        self.definitions(exchange, members).into_iter().map(target).collect()
    }

    /// The instances behind [`targets`](Self::targets).
    pub(crate) fn definitions<'a>(
        &self,
        exchange: &'a Exchange,
        members: &[InstanceId],
    ) -> BTreeSet<Instance<'a>> {
        let mut definitions = BTreeSet::new();
        for member in members.iter().filter_map(|&id| exchange.get(id)) {
            let usages = self.users(member, IDENTIFIED_ITEM).chain(self.users(member, PLACEHOLDER));
            let associations = usages.filter(|usage| usage.is(ASSOCIATION));
            definitions.extend(associations.flat_map(|usage| referents(usage, DEFINITION)));
            definitions.extend(self.associated_aspects(member));
            if self.has_dimension_texts {
                definitions.extend(self.dimensions_of_text(member));
            }
        }
        definitions
    }

    /// The features that an annotation describes in older files. These make the annotation the
    /// shape of an aspect, and associate that aspect with the feature.
    fn associated_aspects<'a>(&self, member: Instance<'a>) -> impl Iterator<Item = Instance<'a>> {
        let aspects = (self.users(member, attr!("representation.items")))
            .flat_map(|shape| {
                self.users(shape, attr!("property_definition_representation.used_representation"))
            })
            .flat_map(|tie| referents(tie, attr!("property_definition_representation.definition")))
            .flat_map(|property| {
                referents(property, attr!("property_definition.definition")).chain([property])
            });
        let ways = [(RELATED_ASPECT, RELATING_ASPECT), (RELATING_ASPECT, RELATED_ASPECT)];
        aspects.flat_map(move |aspect| {
            ways.into_iter().flat_map(move |(near, far)| {
                let links = self.users(aspect, near);
                let links = links.filter(|link| link.is(entity!("shape_aspect_associativity")));
                links.flat_map(move |link| referents(link, far))
            })
        })
    }

    /// The dimensions whose text an occurrence shows. A `dimension_text_associativity` leads to
    /// them by mapping the representation of a dimension's value.
    fn dimensions_of_text<'a>(&self, member: Instance<'a>) -> impl Iterator<Item = Instance<'a>> {
        referents(member, attr!("styled_item.item"))
            .flat_map(|text| referents(text, attr!("composite_text.collected_text")).chain([text]))
            .filter(|text| text.is(entity!("dimension_text_associativity")))
            .flat_map(|text| referents(text, attr!("mapped_item.mapping_source")))
            .flat_map(|map| referents(map, attr!("representation_map.mapped_representation")))
            .flat_map(|value| {
                self.users(value, attr!("dimensional_characteristic_representation.representation"))
            })
            .flat_map(|tie| {
                referents(tie, attr!("dimensional_characteristic_representation.dimension"))
            })
    }

    /// The faces, edges and other geometry that something stands for, in order of id.
    pub fn geometry(&self, definition: Instance<'_>) -> Vec<InstanceId> {
        let (mut geometry, mut seen) = (BTreeSet::new(), BTreeSet::new());
        let mut pending = vec![definition];
        while let Some(subject) = pending.pop() {
            if subject.is(entity!("product_definition_shape")) || !seen.insert(subject) {
                continue;
            }
            let own = self.own_geometry(subject);
            pending
                .extend(SUBJECTS.into_iter().flat_map(|attribute| referents(subject, attribute)));
            if subject.is(entity!("shape_aspect")) {
                pending.extend(self.constituents(subject, !own.is_empty()));
            }
            geometry.extend(own);
        }
        geometry.into_iter().collect()
    }

    fn own_geometry(&self, subject: Instance<'_>) -> Vec<InstanceId> {
        let identified = paired_with(&self.identified, subject.id());
        let mut items: Vec<_> = identified.filter_map(|id| subject.exchange().get(id)).collect();
        items.extend(referents(subject, attr!("characterized_item_within_representation.item")));
        if subject.is(entity!("shape_aspect")) {
            for shape in self.representations(subject) {
                let is_shape = shape.is(entity!("shape_representation"))
                    && !shape.is(entity!("shape_representation_with_parameters"));
                // STEP-NC lists a feature's faces in a plain representation.
                let own = referents(shape, attr!("representation.items"));
                items.extend(own.filter(|item| is_shape || item.is(entity!("face"))));
            }
        }
        let is_geometry = |item: &Instance<'_>| {
            item.is(entity!("representation_item"))
                && !item.is_any(&[
                    entity!("styled_item"),
                    entity!("draughting_callout"),
                    entity!("measure_representation_item"),
                    entity!("descriptive_representation_item"),
                ])
        };
        items.into_iter().filter(is_geometry).map(Instance::id).collect()
    }

    /// The aspects that an aspect is made of, derived from or established by.
    fn constituents<'a>(&self, aspect: Instance<'a>, has_geometry: bool) -> Vec<Instance<'a>> {
        let neighbours = |near, far| {
            let ties = self.users(aspect, near).filter(|tie| {
                !tie.is_any(&[
                    entity!("dimensional_location"),
                    entity!("shape_aspect_associativity"),
                ])
            });
            ties.flat_map(move |tie| referents(tie, far))
        };
        // A datum and a datum target are the related end, and their features the relating one.
        let is_established =
            |aspect: &Instance<'_>| aspect.is_any(&[entity!("datum"), entity!("datum_target")]);
        let is_composite =
            aspect.is_any(&[entity!("composite_shape_aspect"), entity!("derived_shape_aspect")]);
        let mut found = Vec::new();
        if aspect.is(entity!("datum")) || is_established(&aspect) && !has_geometry {
            found.extend(neighbours(RELATED_ASPECT, RELATING_ASPECT));
        }
        if is_composite || !has_geometry {
            let members = neighbours(RELATING_ASPECT, RELATED_ASPECT);
            found.extend(members.filter(|member| is_composite || !member.is(entity!("datum"))));
        }
        found
    }
}
