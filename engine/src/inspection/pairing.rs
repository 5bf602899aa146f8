//! Which characteristics of two revisions are the same one.
//!
//! Instance numbers change with every export, so a characteristic is known by its type, its wording
//! and where its features are. Those that agree in all three are paired first, then by fewer.

use std::collections::BTreeMap;

use callout_core::geometry::Bounds;
use callout_core::sorting::Sorting;
use glam::DVec3;

use super::nearest::{self, Site};
use super::revision::{Entry, ROUNDING, leading_count};

/// What has other words is the same characteristic within this share of the whole drawing's size.
const NEARBY: f64 = 0.025;

/// For each new entry, the place of the old one that it is.
pub(crate) fn pair(old: &[Entry], new: &[Entry]) -> Vec<Option<usize>> {
    let (mut pairs, offset) = (Pairs::new(old, new), common_offset(old, new));
    if let Some(offset) = offset {
        pairs.join_near(offset, ROUNDING, Words::Same);
    }
    pairs.join_near(DVec3::ZERO, 0.0, Words::Same);
    let (offset, rounding) = offset.map_or((DVec3::ZERO, 0.0), |offset| (offset, ROUNDING));
    pairs.join_near(offset, rounding, Words::Any);
    pairs.join_near(offset, f64::INFINITY, Words::Same);
    pairs.join_unplaced();
    let points = old.iter().filter_map(Entry::place);
    let points = points.chain(new.iter().filter_map(|it| Some(it.place()? - offset)));
    let size = Bounds::around(points).size().length();
    pairs.join_near(offset, (NEARBY * size).max(1.0), Words::Any);
    // What is nowhere is known by its nominal value, or by the symbol of its frame.
    for [old, new] in pairs.groups(|it| it.place().is_none().then(|| first_word(&it.text))) {
        pairs.join_alike([&old, &new]);
    }
    // A note's place is its middle, which moves with its length. Its own number stays.
    for [old, new] in pairs.groups(|it| number_of_note(&it.text)) {
        if let ([old], [new]) = (&old[..], &new[..]) {
            pairs.join(*old, *new);
        }
    }
    pairs.old_of
}

/// The offset by which most characteristics have moved together, as they do with a new origin.
/// Without it, each hole of a pattern could be taken for its neighbour.
fn common_offset(old: &[Entry], new: &[Entry]) -> Option<DVec3> {
    let offsets_within = |offset: DVec3, reach: f64| {
        let mut pairs = Pairs::new(old, new);
        pairs.join_near(offset, reach, Words::Same);
        let both = new.iter().zip(pairs.old_of);
        Vec::from_iter(both.filter_map(|(new, was)| Some(new.place()? - old[was?].place()?)))
    };
    let [was, is] = [old, new].map(|all| Vec::from_iter(all.iter().filter_map(Entry::place)));
    let (fewer, unmoved) = (was.len().min(is.len()), offsets_within(DVec3::ZERO, ROUNDING).len());
    if 2 * unmoved >= fewer {
        return None;
    }
    let mut nearest = offsets_within(DVec3::ZERO, f64::INFINITY);
    let half = nearest.len().checked_sub(1)? / 2;
    let median = [0, 1, 2].map(|axis| {
        nearest.select_nth_unstable_by(half, |a, b| a[axis].total_cmp(&b[axis])).1[axis]
    });
    let [was, is] = [was, is].map(Bounds::around);
    let candidates = [median.into(), is.min - was.min, is.max - was.max];
    let counted = candidates.map(|offset| (offsets_within(offset, ROUNDING).len(), offset));
    let (moved, offset) = counted
        .into_iter()
        .max_by(|a, b| a.0.cmp(&b.0).then(b.1.length().total_cmp(&a.1.length())))?;
    (2 * moved > fewer && moved > 2 * unmoved).then_some(offset)
}

/// The first word after a count such as `4X`.
fn first_word(text: &str) -> &str {
    let skipped = usize::from(leading_count(text).is_some());
    text.split(' ').nth(skipped).unwrap_or_default()
}

/// The `5` of `5. Deburr` or `5) Deburr`.
fn number_of_note(text: &str) -> Option<u32> {
    text.split_once(' ')?.0.strip_suffix(['.', ')'])?.parse().ok()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Words {
    Same,
    Any,
}

struct Pairs<'a> {
    sides: [&'a [Entry]; 2],
    old_of: Vec<Option<usize>>,
    is_taken: Vec<bool>,
}

impl<'a> Pairs<'a> {
    fn new(old: &'a [Entry], new: &'a [Entry]) -> Self {
        Self { sides: [old, new], old_of: vec![None; new.len()], is_taken: vec![false; old.len()] }
    }

    fn is_free(&self, side: usize, place: usize) -> bool {
        if side == 0 { !self.is_taken[place] } else { self.old_of[place].is_none() }
    }

    fn join(&mut self, old: usize, new: usize) {
        (self.is_taken[old], self.old_of[new]) = (true, Some(old));
    }

    /// The unpaired entries of both sides that share a type and a key.
    fn groups<K: Ord>(&self, key: impl Fn(&'a Entry) -> Option<K>) -> Vec<[Vec<usize>; 2]> {
        let mut groups: BTreeMap<(K, &str), [Vec<usize>; 2]> = BTreeMap::new();
        for (side, entries) in self.sides.into_iter().enumerate() {
            for (place, entry) in entries.iter().enumerate() {
                if let Some(key) = key(entry).filter(|_| self.is_free(side, place)) {
                    groups.entry((key, &entry.type_name)).or_default()[side].push(place);
                }
            }
        }
        groups.into_values().filter(|group| group.iter().all(|side| !side.is_empty())).collect()
    }

    /// Pairs those within `reach` of where `offset` would have brought them, the nearest first.
    fn join_near(&mut self, offset: DVec3, reach: f64, words: Words) {
        for group in self.groups(|it| Some((words == Words::Same).then_some(it.digest))) {
            let placed = [(0, offset), (1, DVec3::ZERO)].map(|(side, offset)| {
                let at = |&place: &usize| Some((place, self.sides[side][place].place()? + offset));
                group[side].iter().filter_map(at).collect()
            });
            nearest::join(placed, reach, |sites| self.join_sites(sites, words));
        }
    }

    fn join_sites(&mut self, [old, new]: [&mut Site; 2], words: Words) {
        // Words are compared once for each site, so that a crowded one costs no more than its size.
        if words == Words::Any && !old.has_met && !new.has_met {
            self.join_alike([old.waiting.make_contiguous(), new.waiting.make_contiguous()]);
            old.waiting.retain(|&place| self.is_free(0, place));
            new.waiting.retain(|&place| self.is_free(1, place));
        }
        let count = old.waiting.len().min(new.waiting.len());
        for (old, new) in old.waiting.drain(..count).zip(new.waiting.drain(..count)) {
            self.join(old, new);
        }
    }

    /// Pairs those with the same words of which one at least has no place.
    fn join_unplaced(&mut self) {
        for group in self.groups(|it| Some(it.digest)) {
            let [old, new] = [0, 1].map(|side| {
                let is_unplaced = |&place: &usize| self.sides[side][place].place().is_none();
                Vec::from_iter(group[side].iter().copied().filter(is_unplaced))
            });
            for sides in [[&old, &new], [&old, &group[1]], [&group[0], &new]] {
                self.join_in_order(sides.map(Vec::as_slice));
            }
        }
    }

    /// Pairs by the rarest word that two share, and among equally rare ones by the first.
    fn join_alike(&mut self, group: [&[usize]; 2]) {
        let mut holders: BTreeMap<&str, (usize, [Vec<usize>; 2])> = BTreeMap::new();
        for (side, entries) in self.sides.into_iter().enumerate() {
            for &place in group[side] {
                for (position, word) in entries[place].text.split(' ').enumerate() {
                    let own = &mut holders.entry(word).or_insert((position, Default::default())).1;
                    if own[side].last() != Some(&place) {
                        own[side].push(place);
                    }
                }
            }
        }
        let mut holders = Vec::from_iter(holders.into_values());
        holders.order_by_key(|(position, [old, new])| (old.len() + new.len(), *position));
        for (_, [old, new]) in holders {
            self.join_in_order([&old, &new]);
        }
        self.join_in_order(group);
    }

    fn join_in_order(&mut self, group: [&[usize]; 2]) {
        let [old, new] = [0, 1].map(|side| {
            Vec::from_iter(group[side].iter().copied().filter(|&place| self.is_free(side, place)))
        });
        old.into_iter().zip(new).for_each(|(old, new)| self.join(old, new));
    }
}
