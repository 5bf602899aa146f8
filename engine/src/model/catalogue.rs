//! Groups occurrences into annotations: what a person would count as one.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::links::{Links, referents};
use crate::id::IdMap;
use crate::id::InstanceId;
use crate::part21::{Exchange, Instance, attr, entity};

/// A callout, or an occurrence that is in no callout, with all that folds into it.
#[derive(Debug, Default)]
pub(crate) struct Entry {
    pub occurrences: Vec<InstanceId>,
    /// Other callouts that are counted as this one.
    pub folded: Vec<InstanceId>,
}

#[derive(Debug, Default)]
pub(crate) struct Catalogue {
    entries: BTreeMap<InstanceId, Entry>,
    /// The annotation of each occurrence and callout.
    owners: IdMap<InstanceId>,
}

impl Catalogue {
    pub fn new(exchange: &Exchange, links: &Links) -> Self {
        let mut catalogue = Self::default();
        let contents = |callout| (callout, contents(callout));
        let mut callouts: Vec<_> =
            exchange.instances_of(entity!("draughting_callout")).map(contents).collect();
        // The larger first, so that a callout finds the one that it folds into.
        callouts.sort_by_key(|(callout, contents)| {
            (Reverse(contents.len()), callout.is(entity!("structured_dimension_callout")))
        });
        let (placeholders, graphic): (Vec<_>, Vec<_>) =
            callouts.into_iter().partition(|(_, all)| {
                !all.is_empty()
                    && all.iter().all(|o| o.is(entity!("annotation_placeholder_occurrence")))
            });
        for (callout, contents) in graphic {
            let whole = catalogue.holding(&contents);
            catalogue.add(callout, &contents, whole);
        }

        let mut free: Vec<_> = exchange.instances_of(entity!("annotation_occurrence")).collect();
        let in_placeholder: crate::id::IdSet =
            placeholders.iter().flat_map(|(_, contents)| contents).map(|o| o.id()).collect();
        free.retain(|&occurrence| {
            let id = occurrence.id();
            !is_container(occurrence)
                && catalogue.owner(id).is_none()
                && !in_placeholder.contains(&id)
        });
        free.sort_by_key(|&it| (overridden(it).is_some(), it.is(entity!("terminator_symbol"))));
        for occurrence in free {
            let curve = occurrence
                .is(entity!("terminator_symbol"))
                .then(|| occurrence.follow(attr!("terminator_symbol.annotated_curve")).ok());
            let leader = overridden(occurrence).or(curve.flatten());
            let whole = leader.and_then(|leader| catalogue.owner(leader.id()));
            catalogue.add(occurrence, &[occurrence], whole);
        }

        for (callout, contents) in placeholders {
            let stands_for =
                || contents.iter().find_map(|o| catalogue.owner(links.placeholder_of(o.id())?));
            let whole = catalogue.holding(&contents).or_else(stands_for);
            catalogue.add(callout, &contents, whole);
        }
        // Built again in one go, its nodes are full and take half the room.
        catalogue.entries = std::mem::take(&mut catalogue.entries).into_iter().collect();
        catalogue
    }

    /// The annotation that already has all of these occurrences.
    fn holding(&self, contents: &[Instance<'_>]) -> Option<InstanceId> {
        let owner = self.owner(contents.first()?.id())?;
        let held = |o: &Instance<'_>| {
            self.owner(o.id()) == Some(owner) || self.entries[&owner].occurrences.contains(&o.id())
        };
        contents.iter().all(held).then_some(owner)
    }

    fn add(&mut self, member: Instance<'_>, contents: &[Instance<'_>], whole: Option<InstanceId>) {
        let owner = whole.unwrap_or(member.id());
        let entry = self.entries.entry(owner).or_default();
        if whole.is_some() && member.is(entity!("draughting_callout")) {
            entry.folded.push(member.id());
        }
        if entry.occurrences.is_empty() {
            entry.occurrences.reserve_exact(contents.len());
        }
        for occurrence in contents {
            let first_owner = self.owners.insert(occurrence.id(), owner);
            if let Some(first_owner) = first_owner {
                self.owners.insert(occurrence.id(), first_owner);
            }
            if first_owner.is_none() || !entry.occurrences.contains(&occurrence.id()) {
                entry.occurrences.push(occurrence.id());
            }
        }
        self.owners.insert(member.id(), owner);
    }

    /// In order of id.
    pub fn entries(&self) -> impl Iterator<Item = (InstanceId, &Entry)> {
        self.entries.iter().map(|(&id, entry)| (id, entry))
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The annotation that an occurrence or a callout is a part of.
    pub fn owner(&self, member: InstanceId) -> Option<InstanceId> {
        self.owners.get(&member).copied()
    }

    /// The occurrences of the annotation that has this one.
    pub fn siblings(&self, member: InstanceId) -> &[InstanceId] {
        let entry = self.owner(member).and_then(|owner| self.entries.get(&owner));
        entry.map_or(&[], |entry| &entry.occurrences)
    }
}

/// Subfigures and planes hold annotations, and are none themselves.
pub(crate) fn is_container(occurrence: Instance<'_>) -> bool {
    occurrence.is(entity!("annotation_plane"))
        || occurrence.is(entity!("annotation_subfigure_occurrence"))
}

/// The styled item that an over-riding one restyles.
pub(crate) fn overridden(styled: Instance<'_>) -> Option<Instance<'_>> {
    referents(styled, attr!("over_riding_styled_item.over_ridden_style")).next()
}

fn contents(callout: Instance<'_>) -> Vec<Instance<'_>> {
    let contents = callout.sound_members(attr!("draughting_callout.contents"));
    contents.filter(|&o| o.is(entity!("annotation_occurrence")) && !is_container(o)).collect()
}
