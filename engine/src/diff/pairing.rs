//! Decides which thing of the old file each thing of the new one is.

use std::collections::{BTreeMap, HashMap};

use callout_core::geometry::Bounds;
use callout_core::sorting::Sorting;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::Comparison;
use super::piece::{SORT_AXIS, TOLERANCE};
use super::snapshot::{Presentation, Snapshot, Summary};
use callout_core::hash::{hash, hash_set};

/// How many of the nearest candidates each annotation considers.
const NEIGHBOURS: usize = 4;

pub(super) struct Pairs {
    pub new_of: Vec<Option<usize>>,
    pub old_of: Vec<Option<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Old,
    New,
}

impl Pairs {
    pub fn new(old: usize, new: usize) -> Self {
        Self { new_of: vec![None; old], old_of: vec![None; new] }
    }

    pub fn join(&mut self, old: usize, new: usize) {
        if self.new_of[old].is_none() && self.old_of[new].is_none() {
            (self.new_of[old], self.old_of[new]) = (Some(new), Some(old));
        }
    }

    /// The unpaired things of both sides that share a key.
    pub fn groups(&self, mut key: impl FnMut(Side, usize) -> Option<u64>) -> Vec<[Vec<usize>; 2]> {
        let mut groups: BTreeMap<u64, [Vec<usize>; 2]> = BTreeMap::new();
        for (side, partners) in [(Side::Old, &self.new_of), (Side::New, &self.old_of)] {
            for place in (0..partners.len()).filter(|&place| partners[place].is_none()) {
                key(side, place)
                    .inspect(|&key| groups.entry(key).or_default()[side as usize].push(place));
            }
        }
        groups.into_values().filter(|group| group.iter().all(|side| !side.is_empty())).collect()
    }

    pub fn join_equal(&mut self, key: impl FnMut(Side, usize) -> Option<u64>) {
        for [old, new] in self.groups(key) {
            old.into_iter().zip(new).for_each(|(old, new)| self.join(old, new));
        }
    }

    /// Pairs things by their bounds, nearest first. With `must_overlap`, only those that have
    /// stayed about where they were.
    pub fn join_near(&mut self, [old, new]: [Vec<(usize, Bounds)>; 2], must_overlap: bool) {
        let at = |bounds: &Bounds| bounds.centre().to_array();
        let tree = RTree::bulk_load(
            new.iter().map(|entry| GeomWithData::new(at(&entry.1), entry)).collect(),
        );
        let mut candidates = Vec::new();
        for (i, a) in &old {
            for (j, b) in tree.nearest_neighbor_iter(at(a)).take(NEIGHBOURS).map(|near| near.data) {
                let distance = a.min.distance(b.min) + a.max.distance(b.max);
                if !must_overlap
                    || distance <= (a.size().length() + b.size().length()) / 2.0 + TOLERANCE
                {
                    candidates.push((distance, *i, *j));
                }
            }
        }
        candidates.order_by(|a, b| a.0.total_cmp(&b.0));
        candidates.into_iter().for_each(|(_, old, new)| self.join(old, new));
    }

    /// Pairs things that are alike: in order if all have moved together, else each with its
    /// nearest.
    pub fn join_moved(&mut self, mut group: [Vec<(usize, Bounds)>; 2]) {
        for side in &mut group {
            side.order_by(|a, b| a.1.min.dot(SORT_AXIS).total_cmp(&b.1.min.dot(SORT_AXIS)));
        }
        let [old, new] = &group;
        let offset = new[0].1.min - old[0].1.min;
        let in_step = old.len() == new.len()
            && old.iter().zip(new).all(|(a, b)| (a.1.min + offset).distance(b.1.min) <= TOLERANCE);
        if !in_step {
            self.join_near(group.clone(), false);
        }
        let old: Vec<_> = old.iter().filter(|entry| self.new_of[entry.0].is_none()).collect();
        let new: Vec<_> = new.iter().filter(|entry| self.old_of[entry.0].is_none()).collect();
        old.into_iter().zip(new).for_each(|(old, new)| self.join(old.0, new.0));
    }
}

impl<'a> Comparison<'a> {
    pub(super) fn snapshot(&self, side: Side) -> &Snapshot<'a> {
        if side == Side::Old { &self.old } else { &self.new }
    }

    /// A view's place in the new file, if both files have it.
    pub(super) fn shared_view(&self, side: Side, view: usize) -> Option<usize> {
        if side == Side::Old {
            self.views.new_of[view]
        } else {
            self.views.old_of[view].map(|_| view)
        }
    }

    /// Pairs the annotations in rounds, from the surest likeness to the loosest.
    pub(super) fn pair_annotations(&self) -> Pairs {
        let summary = |side, place: usize| &self.snapshot(side).summaries[place];
        let first = |side, place, of: fn(&Presentation) -> u64| {
            summary(side, place).presentations.first().map(of)
        };
        let wording = |side, place| summary(side, place).wording();
        let mut pairs = Pairs::new(self.old.summaries.len(), self.new.summaries.len());

        let whole = |side, place| {
            let own @ Summary { annotation, presentations, ties, undrawn, .. } =
                summary(side, place);
            let presentations = hash_set(
                presentations.iter().map(|f| (self.shared_view(side, f.view), f.fingerprint)),
            );
            let labels = (&annotation.type_name, &annotation.name, &annotation.layers);
            hash((presentations, labels, own.wording(), own.absences(), ties, undrawn))
        };
        let partners =
            |side, place| hash_set(summary(side, place).partners.iter().map(|&p| whole(side, p)));
        pairs.join_equal(|side, place| Some(hash((whole(side, place), partners(side, place)))));
        pairs.join_equal(|side, place| Some(whole(side, place)));
        pairs.join_equal(|side, place| {
            Some(hash((first(side, place, |f| f.place)?, wording(side, place))))
        });

        let formed =
            |side, place| Some(hash((first(side, place, |f| f.form)?, wording(side, place))));
        self.join_moved(&mut pairs, formed);
        // What was hidden or shown has a picture on one side only.
        let mut digests = [self.old.document.digests(), self.new.document.digests()];
        pairs.join_equal(|side, place| {
            let occurrences = summary(side, place).annotation.occurrences.iter();
            Some(digests[side as usize].of_occurrences(occurrences.map(|it| it.id)))
        });
        let view = |side, place| {
            summary(side, place).presentations.first().map(|f| self.shared_view(side, f.view))
        };
        pairs.join_equal(|side, place| {
            Some(hash((first(side, place, |f| f.place)?, view(side, place))))
        });

        let names = [&self.old, &self.new].map(|snapshot| {
            let mut counts: HashMap<&str, usize> = HashMap::new();
            snapshot
                .summaries
                .iter()
                .for_each(|p| *counts.entry(&p.annotation.name).or_default() += 1);
            counts
        });
        pairs.join_equal(|side, place| {
            let name = &*summary(side, place).annotation.name;
            (!name.is_empty() && names[side as usize][name] == 1).then(|| hash(name))
        });
        self.join_moved(&mut pairs, |side, place| {
            let own = summary(side, place);
            (!own.texts.is_empty()
                || own.annotation.meaning.is_some()
                || own.annotation.read.is_some())
            .then(|| own.wording())
        });

        let kind = |side, place| {
            let own = summary(side, place);
            Some(hash((view(side, place)?, &own.annotation.type_name, own.texts.is_empty())))
        };
        for group in pairs.groups(kind) {
            pairs.join_near(self.located(group), true);
        }
        self.join_moved(&mut pairs, |side, place| {
            let Summary { ties, annotation, .. } = summary(side, place);
            annotation.targets.iter().any(|target| !target.geometry.is_empty()).then(|| hash(ties))
        });
        pairs
    }

    fn located(&self, [old, new]: [Vec<usize>; 2]) -> [Vec<(usize, Bounds)>; 2] {
        [(&self.old, old), (&self.new, new)].map(|(snapshot, places)| {
            let bounds =
                |place: usize| snapshot.summaries[place].presentations.first().map(|f| f.bounds);
            let nowhere = Bounds::around([glam::DVec3::ZERO]);
            places.into_iter().map(|place| (place, bounds(place).unwrap_or(nowhere))).collect()
        })
    }

    fn join_moved(&self, pairs: &mut Pairs, key: impl Fn(Side, usize) -> Option<u64>) {
        for group in pairs.groups(key) {
            pairs.join_moved(self.located(group));
        }
    }
}
