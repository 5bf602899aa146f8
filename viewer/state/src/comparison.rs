//! An earlier revision of the drawing, and what has changed since.

use std::sync::OnceLock;

use callout_engine::{Change, Diff, Document, Inspection, InspectionRecord, Severity};

use super::{Row, Subject, one_line, sentence};

pub struct Comparison {
    pub old: Document,
    pub diff: Diff,
    /// One for each change.
    pub rows: Vec<Row>,
    /// The earlier revision's balloon numbers, once they have been asked for.
    record: OnceLock<InspectionRecord>,
}

impl Comparison {
    pub fn new(old: Document, new: &Document) -> Self {
        let diff = Diff::new(&old, new);
        let rows = diff.changes().iter().enumerate().map(row).collect();
        Self { old, diff, rows, record: OnceLock::new() }
    }

    /// Gives the earlier revision's numbers to an inspection of the later one.
    pub(crate) fn number<'a>(&self, inspection: Inspection<'a>) -> Inspection<'a> {
        let record = || Inspection::new(&self.old, &self.old.report()).record();
        inspection.against(self.record.get_or_init(record)).with_faces(&self.diff)
    }

    /// How much of the earlier revision was lost or stood in for, and so may not be compared.
    pub fn old_warnings(&self) -> usize {
        self.diff.diagnostics()[0].iter().filter(|d| d.severity != Severity::Note).count()
    }
}

fn row((place, change): (usize, &Change)) -> Row {
    let kinds = change.edits.chunk_by(|a, b| a.kind == b.kind).map(|same| same[0].kind.to_string());
    Row {
        subject: Subject::Change(place),
        title: one_line(&change.label()),
        detail: sentence(&kinds.collect::<Vec<_>>().join(", ")),
    }
}
