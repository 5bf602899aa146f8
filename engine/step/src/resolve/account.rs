//! The walk that learns what becomes of each occurrence, so that none can vanish without a word.
//!
//! It goes into what the file hides too, for its texts, and never decodes the part.

use std::cell::Cell;

use callout_core::diagnostic::{Diagnostic, Diagnostics};
use callout_core::geometry::Path;
use callout_core::id::{IdMap, InstanceId};
use callout_core::scene::{Item, Mark};
use glam::DAffine3;

use super::observer::{Note, Observer};
use super::{DisplayItem, Facing, GraphicsState, Resolver, Start, WalkOptions, Walker};

/// What a walk has learnt of the annotations that it met.
pub struct Account {
    pub entries: Vec<DisplayItem>,
    pub outcomes: Outcomes,
    pub diagnostics: Diagnostics,
    /// Whether the walk came by any of the part.
    pub meets_part: bool,
    /// Whether the items hold only for the camera of the walk's options.
    pub faces_camera: bool,
}

/// Why an occurrence may have left no ink. Whether it did is read from the finished items.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Omission {
    Hidden(&'static str),
    Skipped(String),
}

#[derive(Debug, Default)]
pub struct Outcome {
    pub texts: Vec<String>,
    pub curve_length: f64,
    pub omission: Option<Omission>,
    /// Set after its first placement, since copies must not be counted again.
    closed: bool,
}

#[derive(Debug, Default)]
pub struct Outcomes(IdMap<Outcome>);

impl Outcomes {
    pub fn get(&self, occurrence: InstanceId) -> Option<&Outcome> {
        self.0.get(&occurrence)
    }

    /// The outcome to add to, while the occurrence's first placement is being walked.
    fn open(&mut self, occurrence: InstanceId) -> Option<&mut Outcome> {
        Some(self.0.entry(occurrence).or_default()).filter(|outcome| !outcome.closed)
    }

    /// The first loss is kept, and else the first reason for hiding.
    pub fn omit(&mut self, occurrence: InstanceId, omission: Omission) {
        let known = &mut self.0.entry(occurrence).or_default().omission;
        if let (None, _) | (Some(Omission::Hidden(_)), Omission::Skipped(_)) = (&*known, &omission)
        {
            *known = Some(omission);
        }
    }

    pub fn merge(&mut self, other: Self) {
        for (occurrence, mut outcome) in other.0 {
            let omission = outcome.omission.take();
            self.0.entry(occurrence).or_insert(outcome);
            omission.into_iter().for_each(|omission| self.omit(occurrence, omission));
        }
    }
}

#[derive(Default)]
struct Accountant {
    outcomes: Outcomes,
    meets_part: bool,
    faces_camera: Cell<bool>,
}

impl Observer for Accountant {
    /// Only an occurrence's first placement is counted, and threads would not agree on the first.
    fn fork(&self) -> Option<Box<dyn Observer + Send>> {
        None
    }

    fn enters(&self, _: &GraphicsState<'_>) -> bool {
        true
    }

    fn item(
        &mut self,
        item: Item,
        state: &GraphicsState<'_>,
        _: Option<Facing>,
        shares: &[InstanceId],
    ) -> DisplayItem {
        let shares = [shares, &state.outer_owners].concat();
        DisplayItem::new(item, (!shares.is_empty()).then_some(Note::Shares(shares)))
    }

    fn shared_with(&mut self, occurrence: InstanceId, state: &mut GraphicsState<'_>) {
        state.outer_owners = state.outer_owners.iter().copied().chain([occurrence]).collect();
    }

    fn string(&mut self, occurrence: InstanceId, string: Option<&str>) {
        if let Some(outcome) = self.outcomes.open(occurrence) {
            outcome.texts.extend(string.map(str::to_owned));
        }
    }

    fn lettering(&mut self, occurrence: InstanceId, marks: &[Mark]) {
        if marks.iter().all(|mark| mark.bounds().is_empty()) {
            self.hidden(occurrence, "its text is empty");
        }
    }

    fn curve(&mut self, occurrence: InstanceId, path: &Path, millimetres: f64) {
        if let Some(outcome) = self.outcomes.open(occurrence) {
            outcome.curve_length += path.length() * millimetres;
        }
    }

    fn hidden(&mut self, occurrence: InstanceId, reason: &'static str) {
        self.outcomes.omit(occurrence, Omission::Hidden(reason));
    }

    fn loss(&mut self, occurrence: InstanceId, loss: &Diagnostic) {
        let in_file = loss.provenance().map_or(loss.id, |own| own.id_in_file);
        let at = in_file.filter(|_| loss.id != Some(occurrence)).map(|id| format!("{id}: "));
        self.outcomes.omit(occurrence, Omission::Skipped(at.unwrap_or_default() + &loss.message));
    }

    fn leave(&mut self, occurrence: InstanceId) {
        self.outcomes.0.entry(occurrence).or_default().closed = true;
    }

    fn part(&mut self) {
        self.meets_part = true;
    }

    fn faced_camera(&self) {
        self.faces_camera.set(true);
    }
}

impl Walker<'_> {
    pub fn account(&self, start: Start<'_>, options: WalkOptions) -> Account {
        let options = WalkOptions { part: false, ..options };
        self.account_of(options, |resolver| resolver.walk_from(start, self.roots))
    }

    /// Reads occurrences that no view has reached, for their texts and their faults.
    pub fn account_of_unplaced(&self, occurrences: &[InstanceId]) -> Account {
        let file_of = |id| self.model.exchange.file_of(id);
        self.account_of(WalkOptions::default(), |resolver| {
            for own in occurrences.chunk_by(|&a, &b| file_of(a) == file_of(b)) {
                let (model, hidden) = (resolver.model, Some("the file places it in no view"));
                let place = (self.roots.host(model, file_of(own[0])), &DAffine3::IDENTITY);
                resolver.draw_unlisted(
                    own.iter().filter_map(|&id| model.exchange.get(id)),
                    place,
                    hidden,
                );
            }
        })
    }

    fn account_of(&self, options: WalkOptions, walk: impl FnOnce(&mut Resolver<'_>)) -> Account {
        let mut accountant = Accountant::default();
        let mut resolver = self.resolver(options, &mut accountant);
        walk(&mut resolver);
        resolver.finish();
        let Resolver { entries, diagnostics, .. } = resolver;
        let Accountant { outcomes, meets_part, faces_camera } = accountant;
        Account { entries, outcomes, diagnostics, meets_part, faces_camera: faces_camera.get() }
    }
}
