//! Compares two revisions by what they show and say, never by instance numbers or order.
//!
//! Exporters renumber everything on each save, so nothing in a file says which annotation is which.
//! Each file becomes a [`Snapshot`], with hashes of each annotation's picture, wording and targets.
//! Views are paired, then annotations: first those that are equal in all respects, then by fewer
//! and fewer. Each pair that is not equal is taken apart into pieces, and the difference put into
//! words.

mod change;
mod characteristics;
mod earlier;
mod edits;
mod faces;
mod inspection;
mod overlay;
mod pairing;
mod piece;
mod snapshot;
mod strokes;
mod views;

use serde::Serialize;

pub use change::{Change, Edit, EditKind, Revision, Subject};
pub use earlier::Earlier;
pub use faces::{FaceChange, FaceRevision};
pub use overlay::Overlay;

use callout_core::diagnostic::Diagnostic;
use callout_core::parallel::join;

use crate::document::{Document, View};
use pairing::Pairs;
use snapshot::Snapshot;

/// The version of the JSON. Adding fields and kinds does not raise it.
const SCHEMA: u32 = 1;

/// What changed between two revisions of a file. It serialises to the JSON of `callout diff`.
///
/// ```
/// # use callout_engine::{Diff, Document};
/// # let bytes = b"ISO-10303-21;HEADER;ENDSEC;DATA;ENDSEC;END-ISO-10303-21;";
/// # let (old, new) = (Document::from_bytes(*bytes)?, Document::from_bytes(*bytes)?);
/// for change in Diff::new(&old, &new).changes() {
///     println!("{change}");
/// }
/// # Ok::<(), callout_engine::Error>(())
/// ```
#[derive(Clone, Debug, Serialize)]
pub struct Diff {
    schema: u32,
    unchanged: usize,
    changes: Vec<Change>,
    old_diagnostics: Vec<Diagnostic>,
    new_diagnostics: Vec<Diagnostic>,
    /// For each view of the new file, the index of the same view in the old file.
    #[serde(skip)]
    old_views: Vec<Option<usize>>,
}

/// Both revisions, and which of their views are the same one.
struct Comparison<'a> {
    old: Snapshot<'a>,
    new: Snapshot<'a>,
    views: Pairs,
}

impl Diff {
    /// Compares the annotations, the views and the edges of the part, and its faces too if both
    /// documents' [`Preset`](crate::Preset) shows it as a solid.
    pub fn new(old: &Document, new: &Document) -> Self {
        Self::compare(old, new, true)
    }

    /// Compares as [`Self::new`] does but leaves out the part, so that no solid is decoded.
    pub fn without_part(old: &Document, new: &Document) -> Self {
        Self::compare(old, new, false)
    }

    fn compare(old: &Document, new: &Document, part: bool) -> Self {
        let (old, new) = join(|| Snapshot::new(old, part), || Snapshot::new(new, part));
        let comparison = Comparison { views: views::pair(&old, &new), old, new };
        let (annotations, unchanged) = comparison.annotation_changes();
        let changes =
            [comparison.view_changes(), annotations, comparison.characteristic_changes()].concat();
        let Comparison { old, new, views } = comparison;
        Self {
            schema: SCHEMA,
            unchanged,
            changes,
            old_diagnostics: old.diagnostics,
            new_diagnostics: new.diagnostics,
            old_views: views.old_of,
        }
    }

    /// The changes: to views and the part first, then to annotations view by view, then to
    /// characteristics that no annotation presents. Empty if the two files are the same drawing.
    pub fn changes(&self) -> &[Change] {
        &self.changes
    }

    /// How many annotations are the same in both files.
    pub fn unchanged(&self) -> usize {
        self.unchanged
    }

    /// The problems of the old file and of the new one.
    pub fn diagnostics(&self) -> [&[Diagnostic]; 2] {
        [&self.old_diagnostics, &self.new_diagnostics]
    }

    /// The view of the new file to show first: its default, unless only others have changes.
    pub fn first_view<'a>(&self, new: &'a Document) -> &'a View {
        let changed = || self.changes.iter().flat_map(|change| change.views.iter().copied());
        let default = new.default_view();
        let other = changed().min().filter(|_| changed().all(|index| index != default.index));
        other.and_then(|index| new.views().get(index - 1)).unwrap_or(default)
    }
}
