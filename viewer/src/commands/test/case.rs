//! One line of the result: a view, a file that cannot be read, or a baseline left over.

use super::images::ReportImages;
use super::manifest::Origin;
use crate::commands::console::count;
use crate::files::Staged;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// The file could not be read or drawn.
    Broken,
    /// It has warnings, under `--strict`.
    Warned,
    Changed,
    /// The view has no baseline.
    New,
    /// The baseline has no view.
    Gone,
    Same,
}

impl Verdict {
    pub fn word(self) -> &'static str {
        match self {
            Self::Broken => "broken",
            Self::Warned => "warned",
            Self::Changed => "changed",
            Self::New => "new",
            Self::Gone => "gone",
            Self::Same => "same",
        }
    }
}

pub struct Case {
    /// The input's path below the folder under test, or else the baseline's.
    pub file: String,
    /// Such as `view 2 'Front'`.
    pub subject: String,
    pub verdict: Verdict,
    /// What differs, and then what may explain it.
    pub sentences: Vec<String>,
    /// `--update` has made it right.
    pub is_accepted: bool,
    pub images: Option<ReportImages>,
    /// The baseline that belongs to it, and what has drawn the view now.
    pub baseline: Option<(String, Origin)>,
    pub staged: Option<Staged>,
}

impl Case {
    pub fn new(file: &str, subject: &str, verdict: Verdict, sentences: Vec<String>) -> Self {
        let (file, subject) = (file.to_owned(), subject.to_owned());
        Self {
            file,
            subject,
            verdict,
            sentences,
            is_accepted: false,
            images: None,
            baseline: None,
            staged: None,
        }
    }

    pub fn has_failed(&self) -> bool {
        self.verdict != Verdict::Same && !self.is_accepted
    }

    pub fn title(&self) -> String {
        format!("{}, {}", self.file, self.subject)
    }

    /// `FAILED`, `accepted` or `passed`.
    pub fn result(&self) -> &'static str {
        match (self.has_failed(), self.is_accepted) {
            (true, _) => "FAILED",
            (_, true) => "accepted",
            _ => "passed",
        }
    }
}

pub fn summary(cases: &[Case]) -> String {
    let failed = cases.iter().filter(|case| case.has_failed()).count();
    let accepted = cases.iter().filter(|case| case.is_accepted).count();
    let passed = cases.len() - failed - accepted;
    let accepted = if accepted > 0 { format!("{accepted} accepted, ") } else { String::new() };
    format!("{}: {passed} passed, {accepted}{failed} failed", count(cases.len(), "case"))
}
