//! The rules of associative draughting elements (ISO/TS 10303-1311).

use std::collections::{BTreeMap, BTreeSet};

use callout_core::diagnostic::Code;

use super::{Check, ITEMS, described, item_count, one_of, referents};
use crate::model::links::{ASSOCIATION, IDENTIFIED_ITEM};
use crate::part21::{Entity, Instance, attr, entity};

const MODEL: Entity = entity!("draughting_model");
const ANNOTATIONS: [Entity; 2] = [entity!("annotation_occurrence"), entity!("draughting_callout")];

const MODEL_ITEMS: [Entity; 6] = [
    entity!("styled_item"),
    entity!("draughting_callout"),
    entity!("mapped_item"),
    entity!("camera_model"),
    entity!("axis2_placement_2d"),
    entity!("axis2_placement_3d"),
];

impl Check<'_> {
    pub(super) fn model_names(&mut self) {
        let mut named = BTreeMap::new();
        for model in self.exchange.instances_of(MODEL) {
            let name = model.get(attr!("representation.name")).and_then(|name| name.string());
            let name = name.unwrap_or_default();
            let first = *named.entry((model.file(), name.clone())).or_insert(model);
            if first != model {
                let message = format!(
                    "the name '{name}' is also that of the draughting model {}",
                    first.id_in_file()
                );
                self.report(model, Code::ModelName, message);
            }
        }
    }

    pub(super) fn model_items(&mut self) {
        for model in self.exchange.instances_of(MODEL) {
            if item_count(model) == 0 {
                self.report(
                    model,
                    Code::ModelItems,
                    "it has no items, but must have at least one".into(),
                );
            }
            for item in referents(model, ITEMS) {
                let mut mapped =
                    referents(item, attr!("mapped_item.mapping_source")).flat_map(|map| {
                        referents(map, attr!("representation_map.mapped_representation"))
                    });
                let fault = if !item.is_any(&MODEL_ITEMS) {
                    format!("must be {}", one_of(MODEL_ITEMS.into_iter().map(Entity::name)))
                } else if let Some(other) =
                    mapped.find(|it| !it.is_any(&[MODEL, entity!("shape_representation")]))
                {
                    format!(
                        "must map a shape_representation or draughting_model, not {}",
                        described(other)
                    )
                } else {
                    continue;
                };
                self.report(
                    model,
                    Code::ModelItems,
                    format!("its item {} {fault}", described(item)),
                );
            }
        }
    }

    pub(super) fn associativities(&mut self) {
        let related = attr!("annotation_occurrence_relationship.related_annotation_occurrence");
        let allowed = [
            entity!("leader_curve"),
            entity!("projection_curve"),
            entity!("annotation_fill_area_occurrence"),
        ];
        for link in self.exchange.instances_of(entity!("annotation_occurrence_associativity")) {
            self.expect(link, related, &allowed, Code::AssociativityTarget);
        }
    }

    pub(super) fn associations(&mut self) {
        let used = attr!("item_identified_representation_usage.used_representation");
        let mut holdings = BTreeMap::new();
        for link in self.exchange.instances_of(ASSOCIATION) {
            self.expect(link, used, &[MODEL], Code::AssociationItem);
            if !link.get(IDENTIFIED_ITEM).is_ok_and(|item| item.is_list()) {
                self.expect(link, IDENTIFIED_ITEM, &ANNOTATIONS, Code::AssociationItem);
            }
            let Some(model) = referents(link, used).find(|model| model.is(MODEL)) else { continue };
            let held = holdings.entry(model).or_insert_with(|| held_by(model));
            for item in referents(link, IDENTIFIED_ITEM) {
                if item.is_any(&ANNOTATIONS) && !held.contains(&item) {
                    let message = format!(
                        "{} is not in the draughting model {}",
                        described(item),
                        model.id()
                    );
                    self.report(link, Code::AssociationItem, message);
                }
            }
        }
    }
}

/// A model's items, and what its planes and callouts hold.
fn held_by(model: Instance<'_>) -> BTreeSet<Instance<'_>> {
    let contents = [
        attr!("annotation_plane.elements"),
        attr!("draughting_callout.contents"),
        attr!("styled_item.item"),
    ];
    let (mut held, mut pending) = (BTreeSet::new(), Vec::from_iter(referents(model, ITEMS)));
    while let Some(item) = pending.pop() {
        if held.insert(item) {
            pending.extend(contents.into_iter().flat_map(|attribute| referents(item, attribute)));
        }
    }
    held
}
