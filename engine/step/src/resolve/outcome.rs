//! What became of each occurrence, so that none can vanish without a word.

use callout_core::id::IdMap;
use callout_core::id::InstanceId;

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

    /// The account, while the first placement is being walked.
    pub(super) fn open(&mut self, occurrence: InstanceId) -> Option<&mut Outcome> {
        Some(self.0.entry(occurrence).or_default()).filter(|outcome| !outcome.closed)
    }

    pub(super) fn close(&mut self, occurrence: InstanceId) {
        self.0.entry(occurrence).or_default().closed = true;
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
