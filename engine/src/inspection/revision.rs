//! Which characteristics of two revisions are the same one.
//!
//! Instance numbers change with every export, so a characteristic is known by its type, its wording
//! and where its features are. Those that agree in all three are paired first, then by fewer.

use std::collections::BTreeMap;
use std::fmt;

use callout_core::geometry::Bounds;
use callout_core::pmi::{Characteristic, Requirement, parse};
use glam::DVec3;

/// What has other words is the same characteristic within this share of the whole drawing's size.
const NEARBY: f64 = 0.025;
/// More pairs than this in one group are joined in order, and not by distance.
const MOST_PAIRS: usize = 250_000;

/// All that is remembered of a characteristic.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub number: u32,
    pub type_name: String,
    pub text: String,
    /// Of its words, or of its strokes if it has no words.
    pub digest: u32,
    pub centre: Option<DVec3>,
}

#[derive(Clone, Debug)]
pub(super) enum Revised {
    New,
    /// With what it said before.
    Changed(String),
}

impl Entry {
    pub fn of(characteristic: &Characteristic) -> Self {
        let words = match characteristic.requirement {
            Requirement::Graphic => characteristic.corners.to_string(),
            _ => format!("{} {}", characteristic.count, characteristic.text),
        };
        // FNV-1a, which is stored and so must never change.
        let digest = words.bytes().fold(0x811c_9dc5, |hash: u32, byte| {
            (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
        });
        Self {
            number: characteristic.number.unwrap_or(0),
            type_name: characteristic.type_name.to_owned(),
            text: characteristic.text.clone(),
            digest,
            centre: characteristic.centre.map(|centre| (centre * 100.0).round() / 100.0 + 0.0),
        }
    }

    /// As it is stored: its type, its digest, and its centre if it has one.
    pub fn key(&self) -> String {
        let centre = self.centre.map(|it| format!(" {} {} {}", it.x, it.y, it.z));
        format!("{} {:08x}{}", self.type_name, self.digest, centre.unwrap_or_default())
    }

    pub fn from_key(number: u32, text: &str, key: &str) -> Option<Self> {
        let mut words = key.split_whitespace();
        let (type_name, digest) =
            (words.next()?.to_owned(), u32::from_str_radix(words.next()?, 16).ok()?);
        let numbers: Option<Vec<f64>> = words.map(|word| word.parse().ok()).collect();
        let centre = match numbers?[..] {
            [] => None,
            [x, y, z] => Some(Some(DVec3::new(x, y, z)).filter(|centre| centre.is_finite())?),
            _ => return None,
        };
        Some(Self { number, type_name, text: text.to_owned(), digest, centre })
    }

    pub fn wording(&self) -> &str {
        if self.text.is_empty() { &self.type_name } else { &self.text }
    }

    fn place(&self) -> Option<String> {
        self.centre.map(|centre| centre.to_string())
    }
}

impl Revised {
    pub fn of(old: Option<&Entry>, new: &Entry) -> Option<Self> {
        match old {
            None => Some(Self::New),
            Some(old) if old.digest == new.digest => None,
            Some(_) if new.text.is_empty() => Some(Self::Changed("drawn otherwise".into())),
            Some(old) if old.text == new.text => {
                Some(Self::Changed("on another number of features".into()))
            }
            Some(old) => Some(Self::Changed(old.wording().into())),
        }
    }
}

impl fmt::Display for Revised {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::New => f.write_str("new"),
            Self::Changed(was) => write!(f, "changed: was {was}"),
        }
    }
}

/// For each new entry, the place of the old one that it is.
pub(crate) fn pair(old: &[Entry], new: &[Entry]) -> Vec<Option<usize>> {
    let size = Bounds::around(old.iter().chain(new).filter_map(|it| it.centre)).size().length();
    let mut pairs =
        Pairs { old, new, old_of: vec![None; new.len()], is_taken: vec![false; old.len()] };
    pairs.join(f64::INFINITY, |it| Some(format!("{} {:?}", it.digest, it.place())));
    pairs.join(f64::INFINITY, Entry::place);
    pairs.join(f64::INFINITY, |it| Some(it.digest.to_string()));
    pairs.join((NEARBY * size).max(1.0), |it| it.centre.map(|_| String::new()));
    // What is nowhere is known by its nominal value, or by the symbol of its frame.
    pairs.join(f64::INFINITY, |it| {
        let first = parse::count(&it.text).1.split(' ').next();
        first.filter(|_| it.centre.is_none()).map(str::to_owned)
    });
    pairs.old_of
}

struct Pairs<'a> {
    old: &'a [Entry],
    new: &'a [Entry],
    old_of: Vec<Option<usize>>,
    is_taken: Vec<bool>,
}

impl Pairs<'_> {
    /// Pairs those of one type and one key, the nearest and most alike first.
    fn join(&mut self, reach: f64, key: impl Fn(&Entry) -> Option<String>) {
        let mut groups: BTreeMap<(&str, String), [Vec<usize>; 2]> = BTreeMap::new();
        for (side, entries) in [self.old, self.new].into_iter().enumerate() {
            for (place, entry) in entries.iter().enumerate() {
                let is_free =
                    if side == 0 { !self.is_taken[place] } else { self.old_of[place].is_none() };
                if let Some(key) = is_free.then(|| key(entry)).flatten() {
                    groups.entry((&entry.type_name, key)).or_default()[side].push(place);
                }
            }
        }
        for [old, new] in groups.into_values() {
            let mut candidates: Vec<(usize, usize)> = match old.len() * new.len() > MOST_PAIRS {
                true => old.into_iter().zip(new).collect(),
                false => old.iter().flat_map(|&a| new.iter().map(move |&b| (a, b))).collect(),
            };
            let distance = |&(a, b): &(usize, usize)| {
                self.old[a].centre.zip(self.new[b].centre).map_or(0.0, |(a, b)| a.distance(b))
            };
            candidates.retain(|pair| distance(pair) <= reach);
            candidates.sort_by_cached_key(|pair| {
                let [a, b] = [&self.old[pair.0], &self.new[pair.1]].map(|it| it.text.split(' '));
                let lost = a.filter(|word| !b.clone().any(|other| other == *word)).count();
                ((distance(pair) * 100.0) as u64, lost)
            });
            for (a, b) in candidates {
                if !self.is_taken[a] && self.old_of[b].is_none() {
                    (self.is_taken[a], self.old_of[b]) = (true, Some(a));
                }
            }
        }
    }
}
