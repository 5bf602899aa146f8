//! Which annotation presents which dimension, tolerance or datum.
//!
//! Most writers link the two. Some link the annotation only to a feature, or to the same faces, and
//! then a pair is made only where each is the other's one best match.

use std::collections::{BTreeMap, BTreeSet};

use callout_core::id::InstanceId;
use callout_core::pmi::{CharacteristicKind, Requirement, Statement};

use super::drawn::declared_kind;
use super::{DIMENSIONS, Reader, Specification, TOLERANCE, text};
use crate::model::Model;
use crate::model::links::{RELATED_ASPECT, RELATING_ASPECT, referents};
use crate::part21::{Instance, attr, entity};

/// More statements than this on one face are not told apart.
const MOST_ON_A_FACE: usize = 256;

/// An annotation, with what it is linked to.
pub(super) struct Graphic<'a> {
    pub id: InstanceId,
    /// A callout and its occurrences.
    pub members: Vec<Instance<'a>>,
    pub definitions: Vec<Instance<'a>>,
}

/// The evidence that an annotation presents a statement. The earlier fields weigh more.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Evidence {
    same_name: bool,
    same_type: bool,
    same_aspect: bool,
    same_geometry: bool,
}

impl Reader<'_> {
    /// Notes which statements each annotation presents, and gives all the annotations.
    pub(super) fn graphics<'a>(
        &self,
        model: &'a Model,
        all: &mut Specification,
    ) -> Vec<Graphic<'a>> {
        let graphics = model.grouping.entries().map(|(id, entry)| {
            let others = entry.folded.iter().chain(&entry.occurrences).filter(|&&it| it != id);
            let ids: Vec<_> = [id].into_iter().chain(others.copied()).collect();
            let members: Vec<_> = ids.iter().filter_map(|&id| model.exchange.get(id)).collect();
            let mut definitions = Vec::from_iter(self.links.definitions(&model.exchange, &ids));
            definitions
                .retain(|&it| !(it.is_any(&DIMENSIONS) && self.links.is_anothers(it, &members)));
            Graphic { id, members, definitions }
        });
        let graphics: Vec<Graphic> = graphics.collect();
        for Graphic { id, definitions, .. } in &graphics {
            let dimensions = definitions.iter().copied().filter(|it| it.is_any(&DIMENSIONS));
            dimensions.chain(self.frames(definitions)).for_each(|it| all.present(*id, it.id()));
        }
        let is_sure =
            |it: Evidence| it.same_name || it.same_type && (it.same_aspect || it.same_geometry);
        self.infer(model, &graphics, all, is_sure);
        for Graphic { id, members, definitions } in &graphics {
            if all.presented_by(*id).is_empty() {
                let symbols =
                    definitions.iter().filter_map(|&it| self.symbolised(it, members, definitions));
                symbols.for_each(|datum| all.present(*id, datum.id()));
            }
        }
        for graphic in &graphics {
            if all.presented_by(graphic.id).is_empty() {
                parts(graphic, all).into_iter().for_each(|part| all.present(graphic.id, part));
            }
        }
        self.infer(model, &graphics, all, |it| it.same_aspect);
        graphics
    }

    /// Pairs the annotations that present no statement yet with the statements that have no
    /// annotation.
    fn infer(
        &self,
        model: &Model,
        graphics: &[Graphic<'_>],
        all: &mut Specification,
        is_enough: fn(Evidence) -> bool,
    ) {
        let mut about: BTreeMap<InstanceId, Vec<(&Statement, Instance<'_>)>> = BTreeMap::new();
        // The first dimension of a hole stands for them all.
        let is_first = |it: &&Statement| it.hole_row.is_none_or(|row| row.1 == 0);
        for statement in
            all.statements.values().filter(|it| it.annotations.is_empty() && is_first(it))
        {
            let Some(instance) = model.exchange.get(statement.id) else { continue };
            for id in aspects(instance).map(Instance::id).chain(statement.geometry.iter().copied())
            {
                about.entry(id).or_default().push((statement, instance));
            }
        }
        about.retain(|_, statements| statements.len() <= MOST_ON_A_FACE);
        let mut pairs = BTreeSet::new();
        for graphic in
            graphics.iter().filter(|it| !about.is_empty() && all.presented_by(it.id).is_empty())
        {
            let geometry = graphic.definitions.iter().flat_map(|&it| self.links.geometry(it));
            let geometry = Vec::from_iter(BTreeSet::from_iter(geometry));
            let ids = graphic.definitions.iter().map(|it| it.id()).chain(geometry.iter().copied());
            let near: BTreeMap<_, _> =
                ids.filter_map(|id| about.get(&id)).flatten().map(|it| (it.1, it.0)).collect();
            for (instance, statement) in near {
                let evidence = evidence(graphic, &geometry, statement, instance);
                pairs.extend(
                    evidence.filter(|&it| is_enough(it)).map(|it| (it, graphic.id, instance)),
                );
            }
        }

        let mut pairs = Vec::from_iter(pairs);
        pairs.reverse();
        let mut settled = BTreeSet::new();
        for equals in pairs.chunk_by(|a, b| a.0 == b.0) {
            let open = equals
                .iter()
                .filter(|it| !settled.contains(&it.1) && !settled.contains(&it.2.id()));
            let open: Vec<_> = open.collect();
            let mut uses = BTreeMap::new();
            for id in open.iter().flat_map(|it| [it.1, it.2.id()]) {
                *uses.entry(id).or_insert(0) += 1;
            }
            for &&(_, graphic, instance) in
                open.iter().filter(|it| uses[&it.1] == 1 && uses[&it.2.id()] == 1)
            {
                let rows = match all.parts.get(&instance.id()) {
                    Some(parts) => parts.clone(),
                    None if instance.is(TOLERANCE) => {
                        self.frames(&[instance]).into_iter().map(Instance::id).collect()
                    }
                    None => vec![instance.id()],
                };
                rows.into_iter().for_each(|row| all.present(graphic, row));
            }
            settled.extend(uses.into_keys());
        }
    }
}

/// The statements of the hole features and surface textures that an annotation is linked to. A
/// hole's occurrence is a feature too, which a frame or a note may merely point at.
fn parts(graphic: &Graphic<'_>, all: &Specification) -> Vec<InstanceId> {
    let own = graphic.definitions.iter().filter_map(|it| Some((it, all.parts.get(&it.id())?)));
    let may_be_a_size = || match declared_kind(&graphic.members) {
        Some((kind, _)) => kind == CharacteristicKind::Dimension,
        None => !graphic.definitions.iter().any(|it| it.is(entity!("property_definition"))),
    };
    let own =
        own.filter(|(definition, _)| !definition.is(entity!("shape_aspect")) || may_be_a_size());
    own.flat_map(|(_, parts)| parts).copied().collect()
}

/// The features that a dimension or a tolerance applies to.
fn aspects(instance: Instance<'_>) -> impl Iterator<Item = Instance<'_>> {
    let attributes = [
        attr!("dimensional_size.applies_to"),
        attr!("geometric_tolerance.toleranced_shape_aspect"),
        RELATING_ASPECT,
        RELATED_ASPECT,
    ];
    attributes.into_iter().flat_map(move |attribute| referents(instance, attribute))
}

/// Weighs an annotation against a statement. `None` if it plainly presents something else.
fn evidence(
    graphic: &Graphic<'_>,
    geometry: &[InstanceId],
    statement: &Statement,
    instance: Instance<'_>,
) -> Option<Evidence> {
    // CATIA puts an identifier after the name.
    let own = graphic.members.first()?.name();
    let own = own.split('#').next().unwrap_or_default().trim();
    let names = [instance.name(), text(instance, attr!("shape_aspect_relationship.description"))];
    let same_name = !own.is_empty() && names.iter().any(|name| name.trim() == own);

    let declared = declared_kind(&graphic.members);
    let is_texture = matches!(statement.requirement, Requirement::SurfaceTexture { .. });
    let same_type = declared.is_some_and(|(kind, type_name)| {
        kind == statement.kind()
            && (!is_texture || type_name == statement.type_name())
            && (kind != CharacteristicKind::Tolerance
                || [kind.name(), statement.type_name()].contains(&type_name))
    });
    let has_words = graphic.members.iter().any(|it| it.is(entity!("annotation_text_occurrence")))
        || graphic.definitions.iter().any(|it| it.is(entity!("property_definition")));
    let mut aspects = aspects(instance).peekable();
    (same_name || same_type || declared.is_none() && !has_words).then(|| Evidence {
        same_name,
        same_type,
        same_aspect: aspects.peek().is_some()
            && aspects.all(|it| graphic.definitions.contains(&it)),
        same_geometry: !geometry.is_empty() && geometry == statement.geometry,
    })
}
