//! Keeps the walk finite: cycles, depth, and the items that sharing multiplies.

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::id::{IdMap, InstanceId};
use callout_core::limits::Limits;

use super::Resolver;
use super::drawn::Drawn;
use crate::model::links::referents;
use crate::model::roots::mapped_source;
use crate::model::structure::is_auxiliary;
use crate::part21::{Attribute, Entity, Instance, Result, attr, entity};

/// The instances that may be visited for each item of the limit.
const STEPS_PER_ITEM: usize = 4;
/// The containers that one level of mapping may pass through.
const STEPS_PER_MAPPING: usize = 4;

/// The entities that hold several items and may hold their own kind, with their lists of members.
const CONTAINERS: [(Entity, &[Attribute]); 5] = [
    (entity!("geometric_set"), &[attr!("geometric_set.elements")]),
    (entity!("composite_text"), &[attr!("composite_text.collected_text")]),
    (entity!("draughting_callout"), &[attr!("draughting_callout.contents")]),
    (entity!("annotation_plane"), &[attr!("annotation_plane.elements")]),
    (
        entity!("boolean_result"),
        &[attr!("boolean_result.first_operand"), attr!("boolean_result.second_operand")],
    ),
];

/// Where a walk is, where it has been, and how much further it may go.
pub(super) struct Trail {
    /// The instances that lead to the one at hand: contexts for styles, and a guard against cycles.
    pub ancestors: Vec<InstanceId>,
    pub drawn: Drawn,
    /// Steps left before the walk gives up.
    pub budget: usize,
    /// How many items each container expands to.
    expansions: IdMap<usize>,
}

impl Trail {
    pub fn new(limits: &Limits) -> Self {
        let (ancestors, drawn, expansions) = Default::default();
        Self { ancestors, drawn, budget: limits.items.saturating_mul(STEPS_PER_ITEM), expansions }
    }

    /// Makes the walk give up early, for a caller that wants only its start.
    pub fn stop_after(&mut self, steps: usize) {
        self.budget = self.budget.min(steps);
    }
}

impl<'a> Resolver<'a> {
    /// Puts the item on the trail, unless the walk has been given up.
    pub(super) fn enter(&mut self, item: Instance<'a>) -> Result<bool> {
        let limits = &self.resources.limits;
        if self.trail.budget == 0 || self.resources.progress.is_cancelled() {
            return Ok(false);
        }
        self.spend(item, 1)?;
        if self.trail.ancestors.contains(&item.id()) {
            return Err(item.warning(Code::Cycle, "it contains itself, and is drawn only once"));
        }
        if self.is_too_deep(item) {
            let limit = limits.mapping_depth;
            let message = format!("it is nested past the mapping-depth limit of {limit}");
            return Err(item.warning(Code::Limit, message));
        }
        // Only a container within its own kind can multiply without end, so the rest go uncounted.
        if let Some(&(kind, _)) = CONTAINERS.iter().find(|(kind, _)| item.is(*kind))
            && self.model.all(&self.trail.ancestors).any(|outer| outer.is(kind))
        {
            self.afford(item, item)?;
        }
        self.trail.ancestors.push(item.id());
        Ok(true)
    }

    fn is_too_deep(&self, item: Instance<'a>) -> bool {
        let limit = self.resources.limits.mapping_depth;
        let maps = |item: Instance<'_>| item.is(entity!("mapped_item"));
        let outer = || self.model.all(&self.trail.ancestors);
        self.trail.ancestors.len() > limit.saturating_add(2).saturating_mul(STEPS_PER_MAPPING)
            || maps(item)
                && self.trail.ancestors.len() >= limit
                && outer().filter(|&o| maps(o)).count() >= limit
    }

    /// Takes steps from the budget, or refuses work that it cannot pay for.
    pub(super) fn spend(&mut self, item: Instance<'a>, steps: usize) -> Result<()> {
        let too_many = self.entries.len() > self.resources.limits.items;
        if steps < self.trail.budget && !too_many {
            self.trail.budget -= steps;
            return Ok(());
        }
        if steps == 1 {
            self.trail.budget = 0;
        }
        Err(self.past_the_limit(item))
    }

    fn past_the_limit(&self, item: Instance<'a>) -> Diagnostic {
        let limit = self.resources.limits.items;
        item.warning(Code::Limit, format!("it takes the view past the items limit of {limit}"))
    }

    /// Refuses an item whose `contents` would take the view past the limit.
    pub(super) fn afford(&mut self, item: Instance<'a>, contents: Instance<'a>) -> Result<()> {
        let room = self.resources.limits.items.saturating_sub(self.entries.len());
        if self.expansion(contents, 0) > room { Err(self.past_the_limit(item)) } else { Ok(()) }
    }

    /// The items that something expands to, counted without expanding it.
    fn expansion(&mut self, item: Instance<'a>, depth: usize) -> usize {
        if let Some(&count) = self.trail.expansions.get(&item.id()) {
            return count;
        }
        // Cycles and depth are refused where they are met.
        let deepest = self.resources.limits.mapping_depth.saturating_mul(STEPS_PER_MAPPING);
        let Some(members) = members(item).filter(|_| depth < deepest) else {
            return usize::from(!is_auxiliary(item));
        };
        self.trail.expansions.insert(item.id(), 0);
        let counts = members.into_iter().map(|member| self.expansion(member, depth + 1));
        let count = counts.fold(0, usize::saturating_add);
        self.trail.expansions.insert(item.id(), count);
        count
    }
}

/// What the walk goes on to from a container. A part has a budget of its own.
fn members(item: Instance<'_>) -> Option<Vec<Instance<'_>>> {
    if let Some((_, lists)) = CONTAINERS.iter().find(|(kind, _)| item.is(*kind)) {
        Some(lists.iter().flat_map(|&list| referents(item, list)).collect())
    } else if item.is(entity!("representation")) {
        Some(item.sound_members(attr!("representation.items")).collect())
    } else if item.is(entity!("mapped_item")) {
        let is_symbol = item.is(entity!("annotation_symbol"));
        let source = mapped_source(item).ok()?;
        (is_symbol || !source.is(entity!("shape_representation"))).then(|| vec![source])
    } else if item.is(entity!("styled_item")) && !item.is(entity!("annotation_curve_occurrence")) {
        Some(vec![item.follow(attr!("styled_item.item")).ok()?])
    } else {
        None
    }
}
