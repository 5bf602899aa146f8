//! Notes where the walk comes by the part. `part_drawing` then draws it.

use std::sync::Arc;

use callout_core::geometry::{Clipping, Section};
use callout_core::scene::{Body, Colour, Item, Stroke};
use glam::{DAffine3, DVec3};

use super::part_cache::Decoded;
use super::part_drawing::{PartDrawing, PartView, PlacedPart};
use super::{DisplayItem, GraphicsState, Resolver};
use crate::model::part::{is_part_item, read_item};
use crate::model::structure::Holder;
use crate::part21::{Instance, Result, entity};

/// Under PMI the part is thin and grey, so that the annotations stand out.
const GREY: Colour = Colour::rgb(140, 140, 140);
/// The pen for a part on a sheet whose view has no curve style, in millimetres.
const VISIBLE_OUTLINE: f64 = 0.35;
/// The height of text on a sheet, where the file gives none.
const USUAL_TEXT: f64 = 3.5;

/// The part as far as a walk has come.
#[derive(Default)]
pub(super) struct PartSoFar {
    /// Placed, and yet to be drawn.
    pub placed: Vec<PlacedPart>,
    pub bodies: Vec<Body>,
    /// What cuts the part, unless a camera on a sheet shows it.
    pub clipping: Option<Clipping>,
}

impl PartSoFar {
    pub fn cut_by(section: Option<Section>) -> Self {
        Self { clipping: section.map(|it| Clipping::behind(vec![it])), ..Self::default() }
    }
}

impl<'a> Resolver<'a> {
    /// Whether a shape that shows anything has been placed so far.
    pub(super) fn has_part(&self) -> bool {
        self.part
            .placed
            .iter()
            .any(|placed| placed.decoded.whole && !placed.decoded.part.is_empty())
    }

    /// Shows some shapes in their own frames, instead of those that the walk has come by.
    pub(super) fn replace_parts_with(&mut self, shapes: impl Iterator<Item = Instance<'a>>) {
        self.part.placed.retain(|placed| !placed.decoded.whole);
        shapes.for_each(|shape| self.place_part(shape, &GraphicsState::default()));
    }

    pub(super) fn place_part(&mut self, representation: Instance<'a>, state: &GraphicsState<'a>) {
        self.observer.part();
        if self.options.part && state.hidden.is_none() {
            let decoded = self.parts.of(
                representation,
                self.model,
                &self.resources.limits,
                self.options.show_hidden,
            );
            self.place_decoded(decoded, state);
        }
    }

    fn place_decoded(&mut self, decoded: Arc<Decoded>, state: &GraphicsState<'a>) {
        self.diagnostics.extend(decoded.diagnostics.iter().cloned());
        let style = state.style.curve.clone().filter(|_| self.is_sheet);
        let (colour, stroke) = match &style {
            Some(style) => (state.style.ink(style.colour), self.curve_font(style, state).0),
            None if self.is_sheet => (Colour::BLACK, Stroke::solid(VISIBLE_OUTLINE)),
            None => (GREY, Stroke::default()),
        };
        self.part.placed.push(PlacedPart {
            decoded,
            to_scene: state.to_scene
                * DAffine3::from_scale(DVec3::splat(state.units.millimetres.recip())),
            colour,
            stroke,
            styled: style.is_some(),
            layers: state.layers.clone(),
            scale: state.scale,
        });
    }

    /// A solid, a face or an edge that is drawn for its own sake.
    pub(super) fn part_item(
        &mut self,
        item: Instance<'a>,
        state: &GraphicsState<'a>,
    ) -> Result<()> {
        let is_annotation = state.annotation.is_some() || state.captured;
        if !is_annotation {
            self.observer.part();
        }
        if state.hidden.is_some() || !is_annotation && !self.options.part {
            return Ok(());
        }
        let part = read_item(item, state.units, &self.resources.limits, &mut self.diagnostics);
        if !is_annotation {
            self.place_decoded(
                Arc::new(Decoded { part, whole: false, diagnostics: Vec::new() }),
                state,
            );
            return Ok(());
        }
        let to_scene =
            state.to_scene * DAffine3::from_scale(DVec3::splat(state.units.millimetres.recip()));
        part.edges().for_each(|edge| self.stroke(edge.path.transformed(&to_scene), state));
        Ok(())
    }

    /// Deals with a plain styled item if what it styles is the part's, and says whether it was.
    pub(super) fn styles_the_part(
        &mut self,
        target: Instance<'a>,
        state: &GraphicsState<'a>,
    ) -> Result<bool> {
        let holder = self.model.structure.holder(target);
        if holder.is_none() && !is_part_item(target) && !target.is(entity!("surface")) {
            return Ok(false);
        }
        // Off a sheet the part is drawn whole, in grey. A face's colour is for shading.
        let wanted =
            self.is_sheet && !target.is(entity!("face")) || holder == Some(Holder::Construction);
        let has_edges = is_part_item(target)
            || target.is(entity!("bounded_curve"))
            || target.is(entity!("conic"))
            || target.is(entity!("geometric_set"));
        if wanted && has_edges && holder != Some(Holder::Edge) {
            self.part_item(target, state)?;
        }
        Ok(true)
    }

    /// Draws the parts placed from `first_part` on, beneath the entries from `first` on. Gives the
    /// whole lines, if hidden ones were removed.
    pub(super) fn draw_parts(
        &mut self,
        first_part: usize,
        first: usize,
        view: &PartView,
    ) -> Option<Vec<Item>> {
        let placed = self.part.placed.split_off(first_part);
        let drawing = PartDrawing {
            model: self.model,
            resources: self.resources,
            cache: self.parts,
            options: &self.options.part_options,
            view,
            is_on_sheet: self.is_sheet,
            diagnostics: &mut self.diagnostics,
        };
        let (items, whole_lines) = drawing.draw(placed, &mut self.part.bodies);
        let entries = items.into_iter().map(|item| DisplayItem::new(item, None));
        self.entries.splice(first..first, entries);
        whole_lines
    }

    /// A height for text that has none, in millimetres of the scene.
    pub(super) fn usual_text_height(&self, state: &GraphicsState<'a>) -> f64 {
        if self.is_sheet || !state.in_space {
            return USUAL_TEXT;
        }
        let diagonal = self.parts.bounds(self.model, &self.resources.limits).size().length();
        if diagonal > 0.0 { diagonal / 40.0 } else { USUAL_TEXT }
    }
}
