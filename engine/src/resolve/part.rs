//! The part beneath the annotations: its edges and its outlines.

use std::collections::HashSet;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use glam::{DAffine3, DVec3};

use super::{Draft, Place, Resolver};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::geometry::Bounds;
use crate::id::InstanceId;
use crate::limits::Limits;
use crate::model::Model;
use crate::model::ids::{IdMap, IdSet};
use crate::model::layers::LayerNames;
use crate::model::part::{Edge, Part, is_part_item};
use crate::model::structure::Home;
use crate::part21::{Instance, Result, attr, entity};
use crate::scene::{Camera, Colour, Curve, Item, Mark, Primitive, Role, Stroke};

/// Under PMI the part is thin and grey, so that the annotations stand out.
const GREY: Colour = Colour::rgb(140, 140, 140);
/// The pen for a part on a sheet whose view has no curve style, in millimetres.
const VISIBLE_OUTLINE: f64 = 0.35;
/// The height of text on a sheet, where the file gives none.
const USUAL_TEXT: f64 = 3.5;

/// The parts of one document, each decoded when a view first shows it.
#[derive(Default)]
pub(crate) struct Parts {
    decoded: Mutex<IdMap<Arc<Decoded>>>,
    hidden: OnceLock<IdSet>,
    bounds: OnceLock<Bounds>,
}

#[derive(Default)]
struct Decoded {
    part: Part,
    /// Whether it is a whole shape representation, and not one styled item.
    whole: bool,
    diagnostics: Vec<Diagnostic>,
}

pub(super) struct PlacedPart {
    decoded: Arc<Decoded>,
    /// From the part's millimetres to the scene's.
    to_scene: DAffine3,
    colour: Colour,
    stroke: Stroke,
    /// Whether the style is the file's. Such a placement beats a plain one of the same edge.
    styled: bool,
    layers: LayerNames,
    scale: f64,
}

impl Parts {
    fn of(&self, representation: Instance<'_>, model: &Model, limits: &Limits) -> Arc<Decoded> {
        let mut decoded = self.decoded.lock().unwrap_or_else(PoisonError::into_inner);
        let decode = || {
            let hidden = self.hidden.get_or_init(|| hidden_geometry(model));
            let hides = |id| hidden.contains(&id) || model.layers.hides(id, &[]).is_some();
            let mut diagnostics = Diagnostics::default();
            let part = model.assembly.part(representation, limits, &hides, &mut diagnostics);
            Arc::new(Decoded { part, whole: true, diagnostics: diagnostics.into_vec() })
        };
        decoded.entry(representation.id()).or_insert_with(decode).clone()
    }

    /// Holds the whole product.
    pub fn bounds(&self, model: &Model, limits: &Limits) -> Bounds {
        *self.bounds.get_or_init(|| {
            let roots: Vec<_> = model
                .all(model.assembly.roots())
                .map(|root| self.of(root, model, limits))
                .collect();
            let edges = roots.iter().flat_map(|root| &root.part.edges);
            edges.map(|edge| edge.path.bounds()).fold(Bounds::EMPTY, Bounds::union)
        })
    }
}

/// What is styled only by invisible styled items.
fn hidden_geometry(model: &Model) -> IdSet {
    let (mut hidden, mut shown) = (IdSet::default(), IdSet::default());
    for styled in model.exchange.instances_of(entity!("styled_item")) {
        let set =
            if model.layers.hides(styled.id(), &[]).is_some() { &mut hidden } else { &mut shown };
        if !styled.is(entity!("annotation_occurrence")) {
            set.extend(styled.follow(attr!("styled_item.item")).map(|item| item.id()));
        }
    }
    hidden.retain(|id| !shown.contains(id));
    hidden
}

impl<'a> Resolver<'a> {
    /// Whether a shape that shows anything has been placed so far.
    pub fn has_part(&self) -> bool {
        self.placed_parts
            .iter()
            .any(|placed| placed.decoded.whole && !placed.decoded.part.is_empty())
    }

    /// Shows the whole product once, instead of the shapes that the walk has come by.
    pub fn replace_parts_with_product(&mut self) {
        self.placed_parts.retain(|placed| !placed.decoded.whole);
        self.place_product();
    }

    pub fn place_product(&mut self) {
        for root in self.model.all(self.model.assembly.roots()) {
            self.place_part(root, &Place::default());
        }
    }

    pub(super) fn place_part(&mut self, representation: Instance<'a>, place: &Place<'a>) {
        if self.purpose.part && place.hidden.is_none() {
            let decoded = self.parts.of(representation, self.model, &self.setting.limits);
            self.place_decoded(decoded, place);
        }
    }

    fn place_decoded(&mut self, decoded: Arc<Decoded>, place: &Place<'a>) {
        self.diagnostics.extend(decoded.diagnostics.iter().cloned());
        let style = place.style.curve.clone().filter(|_| self.purpose.sheet);
        let (colour, stroke) = match &style {
            Some(style) => (place.style.ink(style.colour), self.curve_font(style, place).0),
            None if self.purpose.sheet => (Colour::BLACK, Stroke::solid(VISIBLE_OUTLINE)),
            None => (GREY, Stroke::default()),
        };
        self.placed_parts.push(PlacedPart {
            decoded,
            to_scene: place.to_scene
                * DAffine3::from_scale(DVec3::splat(place.units.millimetres.recip())),
            colour,
            stroke,
            styled: style.is_some(),
            layers: place.layers.clone(),
            scale: place.scale,
        });
    }

    /// A solid, a face or an edge that is drawn for its own sake.
    pub(super) fn part_item(&mut self, item: Instance<'a>, place: &Place<'a>) -> Result<()> {
        let is_annotation = place.annotation.is_some() || place.captured;
        if place.hidden.is_some() || !is_annotation && !self.purpose.part {
            return Ok(());
        }
        let part = Part::of_item(item, place.units, &self.setting.limits, &mut self.diagnostics);
        if !is_annotation {
            self.place_decoded(
                Arc::new(Decoded { part, whole: false, diagnostics: Vec::new() }),
                place,
            );
            return Ok(());
        }
        let to_scene =
            place.to_scene * DAffine3::from_scale(DVec3::splat(place.units.millimetres.recip()));
        part.edges
            .into_iter()
            .for_each(|edge| self.stroke(edge.path.transformed(&to_scene), place));
        Ok(())
    }

    /// Deals with a plain styled item if what it styles is the part's, and says whether it was.
    pub(super) fn styles_the_part(
        &mut self,
        target: Instance<'a>,
        place: &Place<'a>,
    ) -> Result<bool> {
        let home = self.model.structure.home(target);
        if home.is_none() && !is_part_item(target) && !target.is(entity!("surface")) {
            return Ok(false);
        }
        // Off a sheet the part is drawn whole, in grey. A face's colour is for shading.
        let wanted =
            self.purpose.sheet && !target.is(entity!("face")) || home == Some(Home::Construction);
        let has_edges = is_part_item(target)
            || target.is(entity!("bounded_curve"))
            || target.is(entity!("conic"))
            || target.is(entity!("geometric_set"));
        if wanted && has_edges && home != Some(Home::Edge) {
            self.part_item(target, place)?;
        }
        Ok(true)
    }

    /// Makes items of the parts placed from `first_part` on, beneath the drafts from `first` on.
    pub(super) fn draw_parts(&mut self, first_part: usize, first: usize, camera: &Camera) {
        let mut placed_parts = self.placed_parts.split_off(first_part);
        placed_parts.sort_by_key(|placed| !placed.styled);
        let mut seen: HashSet<(InstanceId, [i64; 6])> = HashSet::new();
        let mut drafts = Vec::new();
        for placed in &placed_parts {
            let part = &placed.decoded.part;
            let outlines = part.outlines(&camera.within(&placed.to_scene));
            let edges = part.edges.iter().map(|edge| (Role::Edge, edge));
            for (role, edge) in edges.chain(outlines.iter().map(|edge| (Role::Outline, edge))) {
                let item = self.edge(placed, role, edge);
                let position = super::position(&item);
                if seen.insert((edge.id, position)) {
                    let course =
                        edge.path.numbers().fold(0u64, |hash, n| hash.rotate_left(7) ^ n.to_bits());
                    drafts.push(((!placed.styled, position, course), Draft { item, ties: None }));
                }
            }
        }
        // Blending rounds, so the order shows, and it must not come from the instances' numbers.
        drafts.sort_by_key(|(order, _)| *order);
        self.drafts.splice(first..first, drafts.into_iter().map(|(_, draft)| draft));
    }

    fn edge(&self, placed: &PlacedPart, role: Role, edge: &Edge) -> Item {
        let curve = Curve {
            path: edge.path.clone().transformed(&placed.to_scene),
            stroke: placed.stroke.clone(),
        };
        let mark = Some(Mark::new(placed.colour, Primitive::Curve(curve))).filter(Mark::is_sound);
        let mut item = Item::new(mark.into_iter().collect());
        let members = edge.geometry.iter().chain([&edge.id]);
        item.layers = members
            .fold(placed.layers.clone(), |layers, &id| self.model.layers.within(id, &layers));
        (item.id, item.role, item.scale) = (Some(edge.id), role, placed.scale);
        item.geometry = edge.geometry.clone();
        item
    }

    /// A height for text that has none, in millimetres of the scene.
    pub(super) fn usual_text_height(&self, place: &Place<'a>) -> f64 {
        if self.purpose.sheet || !place.in_space {
            return USUAL_TEXT;
        }
        let diagonal = self.parts.bounds(self.model, &self.setting.limits).size().length();
        if diagonal > 0.0 { diagonal / 40.0 } else { USUAL_TEXT }
    }
}
