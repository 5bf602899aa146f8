//! Tells an inspection report which faces have changed.

use callout_core::id::IdMap;
use callout_core::pmi::Characteristic;

use super::{Diff, EditKind, FaceChange, faces};
use crate::inspection::Inspection;

impl Inspection<'_> {
    /// After [`against`](Self::against), marks each characteristic whose faces have been added,
    /// moved or reshaped, and names them. `diff` is from the earlier revision to this document.
    pub fn with_faces(self, diff: &Diff) -> Self {
        let changes = diff.changes().iter().flat_map(|change| &change.faces);
        let changes = Vec::from_iter(changes.filter(|it| it.kind != EditKind::Restyled).cloned());
        let mut by_face = IdMap::<Vec<usize>>::default();
        for (place, change) in changes.iter().enumerate() {
            if let Some(face) = &change.new {
                by_face.entry(face.id).or_default().push(place);
            }
        }
        let phrases = |changes: &[FaceChange]| {
            Vec::from_iter(faces::edits(changes).into_iter().map(|edit| edit.description))
        };
        let of_its_faces = |it: &Characteristic| {
            let places = it.geometry.iter().filter_map(|id| by_face.get(id)).flatten();
            let own = Vec::from_iter(places.map(|&place| changes[place].clone()));
            (!own.is_empty()).then(|| phrases(&own).join("; "))
        };
        self.with_geometry(phrases(&changes), of_its_faces)
    }
}
