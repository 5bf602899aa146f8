//! Reports the shapes that a file holds and the picture of its products leaves out.
//!
//! An item that the walk reaches but cannot draw is reported by the walk, not here.

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::id::{IdSet, InstanceId};

use super::assembly::{Assembly, is_flat};
use super::{has_a_shape, is_part_item};
use crate::model::structure::{Holder, Structure};
use crate::part21::{Entity, Exchange, Instance, attr, entity};

/// Items that are a whole solid or surface by themselves.
const BODIES: [Entity; 4] = [
    entity!("manifold_solid_brep"),
    entity!("shell_based_surface_model"),
    entity!("face_based_surface_model"),
    entity!("tessellated_solid"),
];

/// One diagnostic for each item that is left out, unless it is `hidden`.
pub fn omitted(
    exchange: &Exchange,
    assembly: &Assembly,
    structure: &Structure,
    hidden: &dyn Fn(InstanceId) -> bool,
) -> Vec<Diagnostic> {
    let representations = |ids: &[InstanceId]| -> Vec<Instance<'_>> {
        ids.iter().filter_map(|&id| exchange.get(id)).collect()
    };
    let (shown, unshown): (Vec<_>, Vec<_>) =
        assembly.shapes.iter().partition(|shape| shape.is_shown);
    let shown = shown.iter().flat_map(|shape| representations(&shape.representations));
    let mut accounted = with_operands(shown.flat_map(items));
    let mut found = Vec::new();
    let mut report = |item: Instance, diagnostic: Diagnostic| {
        if accounted.insert(item.id()) && !hidden(item.id()) {
            found.push(diagnostic);
        }
    };

    for shape in unshown {
        for representation in representations(&shape.representations) {
            // A view or a symbol that maps the representation may well show it.
            let is_mapped = structure.is_mapped(representation.id());
            let cause = match shape.definition {
                Some(_) if is_flat(representation) => "it is flat, and the products have solids",
                _ if is_mapped => "the products do not use it",
                _ => continue,
            };
            let is_lost = |item: &Instance| shape.definition.is_some() || item.is_any(&BODIES);
            for item in items(representation).filter(|&it| has_a_shape(it)).filter(is_lost) {
                let message = format!("the model leaves out this {}: {cause}", item.type_name());
                report(item, item.note(Code::Unsupported, message));
            }
        }
    }
    for item in undrawn_construction(exchange, structure) {
        let message = match structure.holder(item) {
            Some(Holder::Shape) => "the model leaves out construction geometry that a view holds",
            _ => "construction geometry is drawn only if it has a style and bounds",
        };
        report(item, item.note(Code::Unsupported, message));
    }
    for link in exchange.instances_of(entity!("shape_definition_representation")) {
        let used = link.follow(attr!("property_definition_representation.used_representation"));
        if let Some(used) = used.ok().filter(|used| !used.is(entity!("representation"))) {
            let message = format!("a shape given as {} is not drawn", used.type_name());
            report(used, used.warning(Code::Unsupported, message));
        }
    }
    let features = of_features(exchange);
    for body in BODIES.into_iter().flat_map(|kind| exchange.instances_of(kind)) {
        let kind = body.type_name();
        let diagnostic = if features.contains(&body.id()) {
            let message = format!("the model leaves out this {kind}: it describes a feature");
            body.note(Code::Unsupported, message)
        } else {
            let message = format!("the model leaves out this {kind}: it is in no product's shape");
            body.warning(Code::Unsupported, message)
        };
        report(body, diagnostic);
    }
    found
}

/// The items of a representation, with each geometric set replaced by its elements.
fn items(representation: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    representation.sound_members(attr!("representation.items")).flat_map(|item| {
        let own = Some(item).filter(|item| !item.is(entity!("geometric_set")));
        item.sound_members(attr!("geometric_set.elements")).chain(own)
    })
}

/// The items, and the solids that they are made from.
fn with_operands<'a>(items: impl Iterator<Item = Instance<'a>>) -> IdSet {
    let (mut all, mut pending) = (IdSet::default(), Vec::from_iter(items));
    while let Some(item) = pending.pop() {
        let kinds = [entity!("solid_model"), entity!("boolean_result")];
        if all.insert(item.id()) && (item.is_any(&kinds) || !item.is_known()) {
            pending.extend(item.references().flatten());
        }
    }
    all
}

/// The items of the representations of properties, such as the shape of a hole.
fn of_features(exchange: &Exchange) -> IdSet {
    let links = exchange.instances_of(entity!("property_definition_representation"));
    let used = attr!("property_definition_representation.used_representation");
    links.flat_map(|link| link.follow(used)).flat_map(items).map(Instance::id).collect()
}

fn undrawn_construction<'a>(exchange: &'a Exchange, structure: &Structure) -> Vec<Instance<'a>> {
    let all = exchange.instances_of(entity!("constructive_geometry_representation"));
    let mut all: Vec<_> = all.flat_map(items).filter(|&item| has_a_shape(item)).collect();
    if all.is_empty() {
        return all;
    }
    let styled = exchange.instances_of(entity!("styled_item"));
    let styled = styled.filter(|&styled| structure.is_held(styled));
    let styled: IdSet = (styled.flat_map(|styled| styled.follow(attr!("styled_item.item"))))
        .flat_map(|item| item.sound_members(attr!("geometric_set.elements")).chain([item]))
        .map(Instance::id)
        .collect();
    let has_bounds = |item: Instance| {
        is_part_item(item) || item.is_any(&[entity!("bounded_curve"), entity!("conic")])
    };
    // Construction geometry that a saved view takes into a shape of its own is drawn only there.
    let is_drawn = |item: Instance| {
        styled.contains(&item.id())
            && has_bounds(item)
            && structure.holder(item) != Some(Holder::Shape)
    };
    all.retain(|&item| !is_drawn(item));
    all
}
