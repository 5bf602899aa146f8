//! What became of each occurrence, so that none can vanish without a word.

use crate::id::InstanceId;
use crate::model::ids::IdMap;

/// Why an occurrence may have left no ink. Whether it did is read from the finished items.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Hidden(&'static str),
    Skipped(String),
}

#[derive(Debug, Default)]
pub(crate) struct Account {
    pub texts: Vec<String>,
    pub curve_length: f64,
    pub verdict: Option<Verdict>,
    /// Set after its first placement, since copies must not be counted again.
    closed: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Ledger(IdMap<Account>);

impl Ledger {
    pub fn get(&self, occurrence: InstanceId) -> Option<&Account> {
        self.0.get(&occurrence)
    }

    /// The account, while the first placement is being walked.
    pub(super) fn open(&mut self, occurrence: InstanceId) -> Option<&mut Account> {
        Some(self.0.entry(occurrence).or_default()).filter(|account| !account.closed)
    }

    pub(super) fn close(&mut self, occurrence: InstanceId) {
        self.0.entry(occurrence).or_default().closed = true;
    }

    /// The first loss is kept, and else the first reason for hiding.
    pub fn rule(&mut self, occurrence: InstanceId, verdict: Verdict) {
        let known = &mut self.0.entry(occurrence).or_default().verdict;
        if let (None, _) | (Some(Verdict::Hidden(_)), Verdict::Skipped(_)) = (&*known, &verdict) {
            *known = Some(verdict);
        }
    }

    pub fn merge(&mut self, other: Self) {
        for (occurrence, mut account) in other.0 {
            let verdict = account.verdict.take();
            self.0.entry(occurrence).or_insert(account);
            verdict.into_iter().for_each(|verdict| self.rule(occurrence, verdict));
        }
    }
}
