//! The changes to characteristics that no annotation presents.

use callout_core::pmi::Characteristic;

use super::{Change, Comparison, Edit, EditKind, Revision, Subject};
use crate::inspection::pairing;
use crate::inspection::revision::Entry;

impl Comparison<'_> {
    pub(super) fn characteristic_changes(&self) -> Vec<Change> {
        let (old, new) = (&self.old.characteristics, &self.new.characteristics);
        // A characteristic with graphics in both files is compared as its annotation's meaning.
        let is_undrawn = |characteristic: &Characteristic| characteristic.annotations.is_empty();
        if !old.iter().chain(new).any(is_undrawn) {
            return Vec::new();
        }
        let [was, is] = [old, new].map(|all| all.iter().map(Entry::of).collect::<Vec<_>>());
        let old_of = pairing::pair(&was, &is);
        let mut removed: Vec<_> = old.iter().map(Some).collect();
        let mut pairs: Vec<_> = new
            .iter()
            .zip(old_of)
            .map(|(new, old)| (old.and_then(|place| removed[place].take()), Some(new)))
            .collect();
        pairs.extend(removed.into_iter().flatten().map(|old| (Some(old), None)));

        let undrawn =
            pairs.into_iter().filter(|(old, new)| old.iter().chain(new).any(|it| is_undrawn(it)));
        let changes = undrawn.filter_map(|(old, new)| {
            let edit = match (old, new) {
                (Some(old), Some(new)) => {
                    Edit::of_value(EditKind::Reworded, "meaning", &old.text, &new.text)?
                }
                (None, _) => Edit::new(EditKind::Added, "added"),
                (_, None) => Edit::new(EditKind::Removed, "removed"),
            };
            Some(Change {
                subject: Subject::Characteristic,
                old: old.map(revision),
                new: new.map(revision),
                views: new.and_then(|new| new.view).into_iter().collect(),
                edits: vec![edit],
                faces: Vec::new(),
            })
        });
        changes.collect()
    }
}

fn revision(characteristic: &Characteristic) -> Revision {
    Revision {
        id: Some(characteristic.id),
        type_name: characteristic.type_name.to_owned(),
        name: String::new(),
        text: characteristic.text.clone(),
        views: characteristic.view.into_iter().collect(),
        provenance: characteristic.provenance.clone(),
    }
}
