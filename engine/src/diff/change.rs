//! What a comparison finds.

use std::fmt;

use callout_core::id::{InstanceId, Provenance};
use serde::Serialize;

use super::FaceChange;

/// All that differs about one annotation, one characteristic, one view, or the part in one view.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// The kind of thing that has changed.
    pub subject: Subject,
    /// The subject in the old file. `None` if it was added.
    pub old: Option<Revision>,
    /// The subject in the new file. `None` if it was removed.
    pub new: Option<Revision>,
    /// The views of the new file, counted from 1, that show the subject or would have shown it.
    pub views: Vec<usize>,
    /// The ways in which the subject has changed. Never empty.
    pub edits: Vec<Edit>,
    /// For the part: every face that differs, of which the edits name the first few.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub faces: Vec<FaceChange>,
}

/// What a [`Change`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Subject {
    /// An annotation, as the report counts them.
    Annotation,
    /// A sheet or a saved view.
    View,
    /// The part's faces, edges and outlines. The revisions are those of the view that shows them.
    Part,
    /// A dimension, tolerance, datum or note that no annotation presents.
    Characteristic,
}

/// The subject of a [`Change`] in one of the two files.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
#[doc(alias = "Snapshot")]
pub struct Revision {
    /// The id of the subject's instance. `None` for a view that callout makes up.
    pub id: Option<InstanceId>,
    /// An annotation's entity name, a characteristic's type, or a view's kind.
    #[serde(rename = "type")]
    pub type_name: String,
    /// The subject's name in the file, which may be empty.
    pub name: String,
    /// The subject's strings on one line, else its meaning, else what its strokes say. It may be empty.
    pub text: String,
    /// The views of this revision's file that draw the subject, counted from 1.
    pub views: Vec<usize>,
    /// The component file that holds the subject. `None` if the opened file does.
    #[serde(flatten)]
    pub provenance: Option<Provenance>,
}

/// One way in which something has changed.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Edit {
    /// The kind of change.
    pub kind: EditKind,
    /// A phrase for people, which may quote the files.
    pub description: String,
    /// The text, name, style or feature in the old file, if the edit is to such a value.
    pub old: Option<String>,
    /// The text, name, style or feature in the new file, if the edit is to such a value.
    pub new: Option<String>,
    /// For a move, the offset in millimetres, on the sheet or in the model.
    pub offset_mm: Option<[f64; 3]>,
}

/// The kinds of [`Edit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum EditKind {
    /// Only the new file has the subject.
    Added,
    /// Only the old file has the subject.
    Removed,
    /// The subject's text or its meaning differs.
    Reworded,
    /// The whole subject, or a part such as its text, lies elsewhere.
    Moved,
    /// Any other change of geometry.
    Reshaped,
    /// A colour, width, dash pattern, font, size, symbol, hatch or layer differs.
    Restyled,
    /// The subject is tied to another feature, product or annotation.
    Retied,
    /// The subject has been hidden or shown, or is in other views.
    Visibility,
    /// The subject's name or its entity type differs.
    Renamed,
}

impl Edit {
    pub(super) fn new(kind: EditKind, description: impl Into<String>) -> Self {
        Self { kind, description: description.into(), old: None, new: None, offset_mm: None }
    }

    /// An edit from one value to another. `None` if the two are equal.
    pub(super) fn of_value(kind: EditKind, what: &str, old: &str, new: &str) -> Option<Self> {
        (old != new).then(|| Self {
            old: Some(old.to_owned()),
            new: Some(new.to_owned()),
            ..Self::new(kind, format!("{kind}: {what} '{old}' is now '{new}'"))
        })
    }
}

impl fmt::Display for EditKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&format!("{self:?}").to_lowercase())
    }
}

impl Change {
    /// Names what has changed, such as `#61 'DEBURR'`.
    pub fn label(&self) -> String {
        let Some(Revision { id, type_name, name, text, provenance, .. }) =
            self.new.as_ref().or(self.old.as_ref())
        else {
            return String::new();
        };
        let id = id.map(|id| id.cited(provenance.as_ref()));
        match (self.subject, id, [text, name].into_iter().find(|s| !s.is_empty())) {
            (Subject::Annotation | Subject::Characteristic, Some(id), Some(words)) => {
                format!("{id} '{words}'")
            }
            (Subject::Annotation | Subject::Characteristic, Some(id), None) => {
                format!("{id} {type_name}")
            }
            (Subject::Part, ..) => format!("the part in view '{name}'"),
            _ => format!("{type_name} '{name}'"),
        }
    }
}

/// One line, such as `#61 'DEBURR': moved by 5 mm (3, 4)`.
impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let phrases: Vec<&str> = self.edits.iter().map(|edit| &*edit.description).collect();
        write!(f, "{}: {}", self.label(), phrases.join("; "))
    }
}
