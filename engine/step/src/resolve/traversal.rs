//! The containers: representations, mapped items, styled items, callouts and sets.
//!
//! `Resolver::item` is the one way into anything. It guards against cycles, works out what the item
//! changes of the inherited state, and dispatches on its entity. An observer may ask to go into hidden
//! items, which add no marks.

use callout_core::diagnostic::Code;
use callout_core::id::InstanceId;
use callout_core::sorting::Sorting;
use glam::{DAffine3, DVec3};

use super::{Facing, GraphicsState, Resolver};
use crate::model::grouping::is_container;
use crate::model::part::is_part_item;
use crate::model::placement::{mapping, placement};
use crate::model::roots::{is_in_space, mapped_source};
use crate::model::structure;
use crate::model::text::is_text;
use crate::model::units::Units;
use crate::part21::{Instance, Result, attr, entity};

impl<'a> Resolver<'a> {
    /// Draws a sheet or a model, with its millimetres moved by `transform`. `contexts` are what it
    /// belongs to, such as the drawing of a sheet.
    pub(super) fn draw(
        &mut self,
        representation: Instance<'a>,
        transform: &DAffine3,
        contexts: &[InstanceId],
        obeys_invisibility: bool,
    ) {
        let state = GraphicsState { obeys_invisibility, ..self.top(representation, transform) };
        self.trail.ancestors = contexts.to_vec();
        self.item(representation, &state);
        self.flush(&state);
    }

    /// Draws what no representation lists, as if `host` did. If `hidden` gives a reason, the items
    /// are only read.
    pub(super) fn draw_unlisted(
        &mut self,
        items: impl Iterator<Item = Instance<'a>>,
        (host, transform): (Option<Instance<'a>>, &DAffine3),
        hidden: Option<&'static str>,
    ) {
        let state = host.map(|host| self.top(host, transform));
        let state = state.unwrap_or_else(|| GraphicsState::default().moved(transform));
        let state = GraphicsState { hidden, ..state };
        self.trail.ancestors.clear();
        self.in_any_order(items, |resolver, item| {
            resolver.item(item, &state);
            resolver.flush(&state);
        });
    }

    fn top(&mut self, representation: Instance<'a>, transform: &DAffine3) -> GraphicsState<'a> {
        let units = self.units_of(representation, Units::default());
        let to_scene = *transform * DAffine3::from_scale(DVec3::splat(units.millimetres));
        GraphicsState {
            to_scene,
            units,
            in_space: is_in_space(representation),
            view_in_space: is_in_space(representation) && !self.is_sheet,
            ..GraphicsState::default()
        }
    }

    pub(super) fn units_of(&mut self, representation: Instance<'a>, outer: Units) -> Units {
        self.diagnostics.keep(Units::of(representation)).flatten().unwrap_or(outer)
    }

    /// Draws any item or representation. A fault costs that item alone.
    pub(super) fn item(&mut self, item: Instance<'a>, outer: &GraphicsState<'a>) {
        let entered = self.enter(item);
        if self.keep(outer, entered) != Some(true) {
            return;
        }
        match self.state_within(item, outer) {
            None => self.dispatch(item, outer),
            Some(state) if !self.observer.enters(&state) => {}
            Some(state) => {
                self.flush(outer);
                self.dispatch(item, &state);
                self.flush(&state);
            }
        }
        self.trail.ancestors.pop();
    }

    /// The state inside an item, if the item changes anything.
    fn state_within(
        &mut self,
        item: Instance<'a>,
        outer: &GraphicsState<'a>,
    ) -> Option<GraphicsState<'a>> {
        let (model, id) = (self.model, item.id());
        let hidden = (outer.obeys_invisibility && !self.options.show_hidden)
            .then(|| model.layers.hides(id, &self.trail.ancestors))
            .flatten();
        let presents = structure::is_presentation(item);
        let unchanged = hidden.is_none() && model.layers.assignments(id).is_empty();
        if unchanged && !presents && !self.is_overridden(id) {
            return None;
        }
        let mut state = outer.clone();
        state.hidden = outer.hidden.or(hidden);
        state.layers = model.layers.within(id, &outer.layers);
        if let Some(plane) = model.structure.plane_of(id).and_then(|id| model.exchange.get(id)) {
            let frame = plane.follow(attr!("styled_item.item")).and_then(placement);
            state.facing = frame.ok().and_then(|frame| Facing::of(&(state.to_scene * frame)));
        }
        // A plane's style is that of the plane's own rectangle, which is not drawn.
        if item.is(entity!("styled_item")) && !item.is(entity!("annotation_plane")) {
            self.apply_style(item, &mut state);
            self.take_ownership(item, &mut state);
        }
        self.apply_overrides(item, &mut state);
        Some(state)
    }

    fn take_ownership(&mut self, styled: Instance<'a>, state: &mut GraphicsState<'a>) {
        let grouping = &self.model.grouping;
        let outer = state.owner.filter(|&owner| grouping.owner(owner).is_some());
        let annotation = grouping.owner(styled.id());
        if annotation.is_none() && outer.is_some() {
            return;
        }
        if let Some(outer) = outer {
            self.observer.shared_with(outer, state);
        }
        state.owner = Some(styled.id());
        state.annotation = state.annotation.or(annotation);
        state.measured = true;
    }

    fn dispatch(&mut self, item: Instance<'a>, state: &GraphicsState<'a>) {
        if item.is(entity!("styled_item")) {
            return self.styled_item(item, state);
        }
        let result = if is_text(item) {
            self.text(item, state)
        } else if item.is(entity!("curve")) {
            self.curve(item, state)
        } else if item.is(entity!("defined_symbol")) {
            self.defined_symbol(item, state)
        } else if item.is(entity!("draughting_callout")) {
            self.callout(item, state)
        } else if item.is(entity!("annotation_fill_area")) {
            self.fill(item, state)
        } else if item.is(entity!("representation")) {
            self.representation(item, state)
        } else if item.is(entity!("camera_image")) {
            self.camera_image(item, state)
        } else if item.is(entity!("path_area_with_parameters")) {
            self.path_area(item, state)
        } else if item.is(entity!("mapped_item")) {
            self.mapped_item(item, state)
        } else if item.is(entity!("geometric_set")) {
            self.each_member(item, attr!("geometric_set.elements"), state)
        } else if item.is(entity!("point")) {
            self.point(item, state)
        } else if item.is(entity!("csg_solid_2d")) || item.is(entity!("boolean_result")) {
            self.union(item, state)
        } else if is_part_item(item) {
            self.part_item(item, state)
        } else if item.is(entity!("tessellated_geometric_set")) && self.holds_overridden(item) {
            self.restyled_set(item, state)
        } else if item.is(entity!("tessellated_item")) {
            self.tessellated(item, state)
        } else if structure::is_auxiliary(item) {
            Ok(())
        } else {
            let message = format!("callout does not draw {}", item.type_name());
            Err(item.warning(Code::Unsupported, message))
        };
        self.keep(state, result);
    }

    fn each_member(
        &mut self,
        container: Instance<'a>,
        list: crate::part21::Attribute,
        state: &GraphicsState<'a>,
    ) -> Result<()> {
        for member in
            container.opt(list)?.map(|list| list.instances()).transpose()?.into_iter().flatten()
        {
            if let Some(member) = self.keep(state, member) {
                self.item(member, state);
            }
        }
        Ok(())
    }

    /// A tessellated set whose children do not all have one style.
    fn restyled_set(&mut self, set: Instance<'a>, state: &GraphicsState<'a>) -> Result<()> {
        let mut state = state.clone();
        if set.is(entity!("repositioned_tessellated_item")) {
            let location = set.follow(attr!("repositioned_tessellated_item.location"))?;
            state = state.moved(&placement(location)?);
            state.facing = state.facing.or(Facing::of(&state.to_scene));
        }
        let children = attr!("tessellated_geometric_set.children");
        let mut children = set.members(children, &mut self.diagnostics);
        children.retain(|child| !child.is(entity!("coordinates_list")));
        children.into_iter().for_each(|child| self.item(child, &state));
        self.flush(&state);
        Ok(())
    }

    fn representation(
        &mut self,
        representation: Instance<'a>,
        state: &GraphicsState<'a>,
    ) -> Result<()> {
        let mut items =
            representation.members(attr!("representation.items"), &mut self.diagnostics);
        // A callout that folds into another must not paint their shared text before its turn.
        let grouping = &self.model.grouping;
        items.order_by_key(|item| {
            item.is(entity!("draughting_callout")) && grouping.owner(item.id()) != Some(item.id())
        });
        let (overrides, first) = (self.overrides.len(), self.entries.len());
        self.register_overrides(&items);
        // The geometry of a shape is the part's, unless a symbol borrows it.
        let is_part = state.annotation.is_none()
            && !state.captured
            && representation.is(entity!("shape_representation"));
        if is_part {
            self.place_part(representation, state);
        }
        let has_origins = !state.captured && state.annotation.is_none();
        items.retain(|&item| {
            structure::is_presentation(item)
                || !(is_part || has_origins && item.is(entity!("point")))
        });
        self.items(&items, state);
        self.flush(state);
        self.overrides.truncate(overrides);

        self.clip_view(representation, first, state);
        self.lay_scan(representation, first)?;
        Ok(())
    }

    /// Puts a group's scan, if it has one, beneath the first frame among the entries from `first` on.
    fn lay_scan(&mut self, group: Instance<'a>, first: usize) -> Result<()> {
        let entries = self.entries.get_mut(first..).filter(|entries| !entries.is_empty());
        let (Some(scan), Some(entries)) = (self.resources.scans.get(&group.id()), entries) else {
            return Ok(());
        };
        let unframed =
            || group.warning(Code::Geometry, "it holds no rectangle, so its scan is left out");
        entries.iter_mut().find_map(|entry| entry.item.lay_under(scan)).ok_or_else(unframed)
    }

    /// The representation that a mapped item copies, and the state inside the copy.
    pub(super) fn mapped(
        &mut self,
        mapped_item: Instance<'a>,
        state: &GraphicsState<'a>,
    ) -> Result<(Instance<'a>, GraphicsState<'a>)> {
        let source = mapped_source(mapped_item)?;
        let units = self.units_of(source, state.units);
        let moved = state.moved(&mapping(mapped_item, state.units, units)?);
        Ok((source, GraphicsState { units, in_space: is_in_space(source), ..moved }))
    }

    pub(super) fn mapped_item(
        &mut self,
        mapped_item: Instance<'a>,
        state: &GraphicsState<'a>,
    ) -> Result<()> {
        let (source, mut inner) = self.mapped(mapped_item, state)?;
        self.afford(mapped_item, source)?;
        if source.is(entity!("draughting_subfigure_representation")) {
            inner.scale *= inner.magnification() / inner.units.millimetres
                * state.units.millimetres
                / state.magnification();
        }
        if mapped_item.is(entity!("annotation_symbol")) {
            inner.measured = false;
            inner.style.recolour = inner.style.recolour.or(inner.style.symbol);
        }
        self.item(source, &inner);
        Ok(())
    }

    /// Fills, curves, symbols, then text, whatever the order of the list.
    fn callout(&mut self, callout: Instance<'a>, state: &GraphicsState<'a>) -> Result<()> {
        let mut contents =
            callout.members(attr!("draughting_callout.contents"), &mut self.diagnostics);
        contents.order_by_key(|occurrence| {
            let rank = [
                (entity!("annotation_fill_area_occurrence"), 0),
                (entity!("annotation_symbol_occurrence"), 2),
                (entity!("annotation_text_occurrence"), 3),
            ];
            rank.into_iter().find(|&(kind, _)| occurrence.is(kind)).map_or(1, |(_, rank)| rank)
        });
        contents.into_iter().for_each(|occurrence| self.item(occurrence, state));
        self.attached(callout, state);
        Ok(())
    }

    fn styled_item(&mut self, styled: Instance<'a>, state: &GraphicsState<'a>) {
        if styled.is(entity!("annotation_plane")) {
            let result = self.each_member(styled, attr!("annotation_plane.elements"), state);
            self.keep(state, result);
            return;
        }
        // One occurrence may be reached by several routes, and is drawn once in each place.
        if state.hidden.is_none()
            && !state.captured
            && !self.trail.drawn.insert(styled, &state.to_scene)
        {
            return;
        }
        let is_occurrence = styled.is(entity!("annotation_occurrence")) && !is_container(styled);
        if is_occurrence && state.captured {
            self.open.shares.push(styled.id());
        }
        let hidden = match styled.is(entity!("annotation_placeholder_occurrence")) {
            true => Some("it is a placeholder, which has no graphics"),
            false => state.hidden,
        };
        if let Some(reason) = hidden.filter(|_| is_occurrence) {
            self.observer.hidden(styled.id(), reason);
        }
        let (model, overrides) = (self.model, self.overrides.len());
        let unlisted: Vec<_> = model.all(model.structure.overriding(styled.id())).collect();
        self.register_overrides(&unlisted);
        let result = self.styled_target(styled, state);
        let unused = self.unused_overrides(overrides);
        self.keep(state, result);
        if is_occurrence {
            self.observer.leave(styled.id());
        }
        unused.into_iter().for_each(|own| self.addition(own, state));
        self.attached(styled, state);
    }

    /// An over-riding occurrence whose item is no part of what it overrides is drawn beside that.
    fn addition(&mut self, styled: Instance<'a>, outer: &GraphicsState<'a>) {
        let Some(state) = self.state_within(styled, outer) else { return };
        self.flush(outer);
        if let Some(item) = self.keep(&state, styled.follow(attr!("styled_item.item"))) {
            self.item(item, &state);
        }
        self.flush(&state);
    }

    fn styled_target(&mut self, styled: Instance<'a>, state: &GraphicsState<'a>) -> Result<()> {
        if styled.is(entity!("annotation_placeholder_occurrence")) || self.overrides_another(styled)
        {
            return Ok(());
        }
        let target = styled.follow(attr!("styled_item.item"))?;
        if styled.is(entity!("terminator_symbol")) {
            return self.terminator(styled, target, state);
        }
        if state.annotation.is_some() || state.captured || !self.styles_the_part(target, state)? {
            self.item(target, state);
        }
        Ok(())
    }

    /// Draws the occurrences that nothing lists and that go with a curve or a curve occurrence.
    pub(super) fn attached(&mut self, leader: Instance<'a>, state: &GraphicsState<'a>) {
        let model = self.model;
        let attached = model.structure.attached(leader.id());
        if attached.is_empty() {
            return;
        }
        // Attached occurrences are annotations beside the leader, not pieces of it.
        let own = state.owner.and_then(|owner| model.grouping.owner(owner));
        let annotation = state.annotation.filter(|&annotation| Some(annotation) != own);
        self.flush(state);
        let beside = GraphicsState { owner: None, annotation, ..state.clone() };
        model.all(attached).for_each(|attachment| self.item(attachment, &beside));
    }

    /// The solids of circuit-board fonts: unions of areas.
    fn union(&mut self, solid: Instance<'a>, state: &GraphicsState<'a>) -> Result<()> {
        if solid.is(entity!("csg_solid")) {
            self.item(solid.follow(attr!("csg_solid.tree_root_expression"))?, state);
            return Ok(());
        }
        if solid.get(attr!("boolean_result.operator"))?.enumeration()? != "union" {
            return Err(solid.warning(Code::Unsupported, "callout draws no boolean but the union"));
        }
        self.item(solid.follow(attr!("boolean_result.first_operand"))?, state);
        self.item(solid.follow(attr!("boolean_result.second_operand"))?, state);
        Ok(())
    }
}
