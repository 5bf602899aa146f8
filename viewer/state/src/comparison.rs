//! An earlier revision of the drawing, and what has changed since.

use callout_engine::{Change, Diff, Document, Severity};

use super::{Row, Subject, one_line, sentence};

pub struct Comparison {
    pub old: Document,
    pub diff: Diff,
    /// One for each change.
    pub rows: Vec<Row>,
}

impl Comparison {
    pub fn new(old: Document, new: &Document) -> Self {
        let diff = Diff::new(&old, new);
        let rows = diff.changes().iter().enumerate().map(row).collect();
        Self { old, diff, rows }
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
