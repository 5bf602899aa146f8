//! Which style wins: the inner one, unless an over-riding styled item says otherwise.
//!
//! Each kind of style is inherited apart, so a curve may take its colour from one styled item and its
//! text style from another. An override is registered on entering the representation that lists it, and
//! applies only where the walk has come through the item that it overrides and all its contexts.

use std::sync::Arc;

use callout_core::diagnostic::Code;
use callout_core::id::InstanceId;
use callout_core::id::{IdMap, IdSet};
use callout_core::scene::Colour;
use callout_core::sorting::Sorting;

use super::{GraphicsState, Resolver};
use crate::model::links::referents;
use crate::model::style::{CurveStyle, StyleContext, TextStyle, colour};
use crate::part21::{Attribute, Instance, Result, attr, entity};

/// Each kind of style, from the innermost assignment that has one.
#[derive(Clone, Debug, Default)]
pub(super) struct Style<'a> {
    pub curve: Option<Arc<CurveStyle<'a>>>,
    pub text: Option<Arc<TextStyle>>,
    pub fill: Option<Instance<'a>>,
    pub point: Option<Instance<'a>>,
    pub symbol: Option<Colour>,
    surface: Option<Instance<'a>>,
    /// The colour of the enclosing symbol, which replaces the colours of its pieces.
    pub recolour: Option<Colour>,
}

impl Style<'_> {
    fn over(self, outer: Self) -> Self {
        Self {
            curve: self.curve.or(outer.curve),
            text: self.text.or(outer.text),
            fill: self.fill.or(outer.fill),
            point: self.point.or(outer.point),
            symbol: self.symbol.or(outer.symbol),
            surface: self.surface.or(outer.surface),
            recolour: outer.recolour,
        }
    }

    pub fn unshared(&self) -> Self {
        let curve = self.curve.as_deref().cloned().map(Arc::new);
        Self { curve, text: self.text.as_deref().cloned().map(Arc::new), ..*self }
    }

    /// The colour to paint with: the mark's own, else any that the styles have, else black.
    pub fn ink(&self, own: Option<Colour>) -> Colour {
        (self.recolour.or(own).or(self.symbol))
            .or_else(|| self.curve.as_ref()?.colour)
            .or_else(|| self.text.as_ref()?.colour)
            .or_else(|| solid_colour(self.fill?))
            .or_else(|| surface_colour(self.surface?))
            .unwrap_or(Colour::BLACK)
    }
}

fn solid_colour(fill_style: Instance<'_>) -> Option<Colour> {
    let mut styles = fill_style.sound_members(attr!("fill_area_style.fill_styles"));
    styles.find_map(|style| {
        colour(style.follow(attr!("fill_area_style_colour.fill_colour")).ok()?).ok()?
    })
}

fn surface_colour(usage: Instance<'_>) -> Option<Colour> {
    let side = usage.follow(attr!("surface_style_usage.style")).ok()?;
    let mut styles = side.sound_members(attr!("surface_side_style.styles"));
    styles.find_map(|style| {
        solid_colour(style.follow(attr!("surface_style_fill_area.fill_area")).ok()?)
    })
}

/// The assignment read last under each id, since many occurrences share one.
#[derive(Default)]
pub(super) struct Cache<'a>(IdMap<(f64, f64, Style<'a>)>);

/// Enough for the styles that a file shares, without growing with those that it repeats.
const CACHED_STYLES: usize = 256;

#[derive(Debug)]
pub(super) struct Override<'a> {
    styled: Instance<'a>,
    /// What it restyles: its item, and that item's members if the item is a set that only lists them.
    targets: Vec<InstanceId>,
    /// What the walk must have come through: the overridden styled item, and any contexts.
    conditions: Vec<InstanceId>,
    /// How many other overrides lie between it and the first style. The greatest wins.
    rank: usize,
    /// Whether the walk has come by one of its targets.
    is_met: bool,
}

impl Override<'_> {
    fn applies_to(&self, item: InstanceId) -> bool {
        self.targets.binary_search(&item).is_ok()
    }
}

const ITEM: Attribute = attr!("styled_item.item");
const SET_MEMBERS: [Attribute; 2] =
    [attr!("geometric_set.elements"), attr!("tessellated_geometric_set.children")];

impl<'a> Resolver<'a> {
    pub(super) fn style_context(&mut self, state: &GraphicsState<'a>) -> StyleContext<'_> {
        let (units, in_space) = (state.units, state.in_space);
        StyleContext { units, in_space, quirks: self.quirks(), diagnostics: &mut self.diagnostics }
    }

    pub(super) fn apply_style(&mut self, styled: Instance<'a>, state: &mut GraphicsState<'a>) {
        state.style = self.style_of(styled, state).over(std::mem::take(&mut state.style));
    }

    /// What a styled item itself says, in the contexts at hand.
    pub(super) fn style_of(
        &mut self,
        styled: Instance<'a>,
        state: &GraphicsState<'a>,
    ) -> Style<'a> {
        let assignments = styled.members(attr!("styled_item.styles"), &mut self.diagnostics);
        let context = |assignment: &Instance<'a>| {
            let by_context = assignment.is(entity!("presentation_style_by_context"));
            by_context.then(|| {
                assignment.follow(attr!("presentation_style_by_context.style_context")).ok()
            })?
        };
        let here = |context: Instance<'a>| {
            let on_layer =
                |&id: &InstanceId| self.model.layers.assignments(id).contains(&context.id());
            self.trail.ancestors.contains(&context.id())
                || self.trail.ancestors.iter().any(on_layer)
        };
        let in_context = assignments.iter().filter(|a| context(a).is_some_and(here));
        let mut chosen: Vec<_> =
            assignments.iter().filter(|a| context(a).is_none()).chain(in_context).collect();
        // With no style for this context, any is better than none.
        if chosen.is_empty() {
            chosen.extend(assignments.first());
        }
        let over = |style, &assignment| self.assignment(assignment, state).over(style);
        chosen.into_iter().fold(Style::default(), over)
    }

    fn assignment(&mut self, assignment: Instance<'a>, state: &GraphicsState<'a>) -> Style<'a> {
        let units = (state.units.millimetres, state.units.radians);
        if let Some((length, angle, style)) = self.caches.styles.0.get(&assignment.id())
            && (*length, *angle) == units
        {
            return style.clone();
        }
        let mut style = Style::default();
        let members =
            assignment.get(attr!("presentation_style_assignment.styles")).and_then(|v| v.list());
        // The null style is the one member that is no reference.
        for member in
            self.diagnostics.keep(members).into_iter().flatten().filter(|m| m.is_reference())
        {
            let read =
                member.instance().and_then(|member| self.read_style(member, state, &mut style));
            self.diagnostics.keep(read);
        }
        if self.caches.styles.0.len() == CACHED_STYLES {
            self.caches.styles.0.clear();
        }
        self.caches.styles.0.insert(assignment.id(), (units.0, units.1, style.clone()));
        style
    }

    fn read_style(
        &mut self,
        one: Instance<'a>,
        state: &GraphicsState<'a>,
        style: &mut Style<'a>,
    ) -> Result<()> {
        if one.is(entity!("curve_style")) {
            style.curve = Some(Arc::new(CurveStyle::read(one, &mut self.style_context(state))));
        } else if one.is(entity!("text_style")) {
            style.text = Some(Arc::new(TextStyle::read(one, &mut self.style_context(state))));
        } else if one.is(entity!("symbol_style")) {
            let appearance = one.follow(attr!("symbol_style.style_of_symbol"))?;
            style.symbol = colour(appearance.follow(attr!("symbol_colour.colour_of_symbol"))?)?;
        } else if one.is(entity!("fill_area_style")) {
            style.fill = Some(one);
        } else if one.is(entity!("point_style")) {
            style.point = Some(one);
        } else if one.is(entity!("surface_style_usage")) {
            style.surface = Some(one);
        } else if !one.is(entity!("approximation_tolerance")) {
            let message = format!("callout does not apply {} as a style", one.type_name());
            return Err(one.warning(Code::Unsupported, message));
        }
        Ok(())
    }

    /// Over-riding styles hold throughout the representation that lists them.
    pub(super) fn register_overrides(&mut self, items: &[Instance<'a>]) {
        const OVERRIDDEN: Attribute = attr!("over_riding_styled_item.over_ridden_style");
        for &styled in items.iter().filter(|item| item.is(entity!("over_riding_styled_item"))) {
            let Some(target) = self.diagnostics.keep(styled.follow(attr!("styled_item.item")))
            else {
                continue;
            };
            // `SurfaceStyles` settles the colours of faces, so their overrides are passed over here.
            if target.is(entity!("face")) {
                continue;
            }
            let chain =
                std::iter::successors(Some(styled), |styled| styled.follow(OVERRIDDEN).ok());
            let chain: Vec<_> = chain.take(self.resources.limits.mapping_depth).collect();
            let contexts = styled
                .sound_members(attr!("context_dependent_over_riding_styled_item.style_context"));
            let conditions = contexts.chain(chain.last().copied()).map(|item| item.id()).collect();
            // SolidWorks restyles some strokes of a note by listing them again in another set.
            let is_shared = chain.last().and_then(|first| first.follow(ITEM).ok()) == Some(target);
            let members = SET_MEMBERS.into_iter().flat_map(|list| referents(target, list));
            let members: Vec<_> = members.filter(|_| !is_shared).map(Instance::id).collect();
            let mut targets = [&[target.id()], &members[..]].concat();
            targets.order();
            self.overrides.push(Override {
                styled,
                targets,
                conditions,
                rank: chain.len(),
                is_met: false,
            });
        }
    }

    /// Drops the overrides from `first` on, and gives those that found nothing to restyle.
    pub(super) fn unused_overrides(&mut self, first: usize) -> Vec<Instance<'a>> {
        self.overrides.drain(first..).filter(|rule| !rule.is_met).map(|rule| rule.styled).collect()
    }

    pub(super) fn is_overridden(&self, item: InstanceId) -> bool {
        self.overrides.iter().any(|rule| rule.applies_to(item))
    }

    /// Whether an override names something that a tessellated set holds, at any depth.
    pub(super) fn holds_overridden(&self, set: Instance<'a>) -> bool {
        if self.overrides.iter().all(|rule| !rule.styled.is(entity!("annotation_occurrence"))) {
            return false;
        }
        let (mut pending, mut seen) = (vec![set], IdSet::default());
        while let Some(item) = pending.pop() {
            if item != set && self.is_overridden(item.id()) {
                return true;
            }
            let children = referents(item, attr!("tessellated_geometric_set.children"));
            pending.extend(children.filter(|child| seen.insert(child.id())));
        }
        false
    }

    pub(super) fn apply_overrides(&mut self, item: Instance<'a>, state: &mut GraphicsState<'a>) {
        self.overrides.iter_mut().for_each(|rule| rule.is_met |= rule.applies_to(item.id()));
        let holds = |rule: &&Override<'a>| {
            rule.applies_to(item.id())
                && rule.conditions.iter().all(|id| self.trail.ancestors.contains(id))
        };
        let mut rules: Vec<_> =
            self.overrides.iter().filter(holds).map(|r| (r.rank, r.styled)).collect();
        rules.order_by_key(|&(rank, _)| rank);
        for (_, styled) in rules {
            self.apply_style(styled, state);
            self.observer.shared_with(styled.id(), state);
        }
    }

    /// Whether a styled item only restyles what another one draws.
    pub(super) fn overrides_another(&self, styled: Instance<'a>) -> bool {
        let overridden = styled
            .is(entity!("over_riding_styled_item"))
            .then(|| styled.follow(attr!("over_riding_styled_item.over_ridden_style")).ok());
        overridden.flatten().is_some_and(|other| self.model.structure.is_held(other))
    }
}
