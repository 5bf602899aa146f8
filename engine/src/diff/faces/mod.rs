//! Finds the faces of the part that changed.
//!
//! Faces are compared where they lie in the product, by their exact surfaces and edges, so neither
//! another mesh nor another way of writing a surface is a change. Those that are equal are paired
//! first. The rest are paired by ever looser likeness: the same shape elsewhere, the same surface
//! with another border, and a surface of the same kind in about the same place.

mod summary;
mod tints;

use std::collections::HashSet;

use glam::{DAffine3, DVec3};
use rstar::RTree;
use rstar::primitives::GeomWithData;
use serde::Serialize;

pub(super) use tints::tinted_bodies;

use callout_core::id::{InstanceId, Provenance};
use callout_core::parallel::*;
use callout_core::scene::Scene;
use callout_core::sorting::Sorting;

use super::pairing::{Pairs, Side};
use super::piece::TOLERANCE;
use super::{Edit, EditKind, strokes};
use crate::document::Document;
use callout_core::hash::thousandths;
use summary::{FaceSummary, summaries};

/// How many faces of each kind a change's line names. The rest are only counted.
const NAMED: usize = 6;

/// One face of the part that differs, at one of its places.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FaceChange {
    /// Whether the face was added, removed, moved, reshaped or restyled.
    pub kind: EditKind,
    /// The face in the old file. `None` if it was added.
    pub old: Option<FaceRevision>,
    /// The face in the new file. `None` if it was removed.
    pub new: Option<FaceRevision>,
    /// For a move, the offset in millimetres.
    pub offset_mm: Option<[f64; 3]>,
}

/// The face of a [`FaceChange`] in one of the two files.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FaceRevision {
    /// The id of the face's instance.
    pub id: InstanceId,
    /// The kind of surface and its size in millimetres, such as `plane` or `cylinder ⌀20`.
    pub surface: String,
    /// The name of the face's component, which may be empty.
    pub component: String,
    /// The colour of the face's front, such as `#ccd0d6`, and its opacity if that is not full.
    pub colour: String,
    /// The middle of the box around the face's edges, in the product's millimetres.
    pub centre_mm: [f64; 3],
    /// The component file that holds the face. `None` if the opened file does.
    #[serde(flatten)]
    pub provenance: Option<Provenance>,
    /// The path and the placement tell apart the places of one component.
    #[serde(skip)]
    path: Vec<InstanceId>,
    #[serde(skip)]
    placement: DAffine3,
    /// Whether a changed face of the other file lies on the same surface.
    #[serde(skip)]
    surface_stays: bool,
}

/// The faces that differ between the bodies of two products.
pub(super) fn changes(old: &Scene, new: &Scene, documents: [&Document; 2]) -> Vec<FaceChange> {
    let (old, new) = join(|| summaries(old), || summaries(new));
    let of = |side: Side, place: usize| if side == Side::Old { &old[place] } else { &new[place] };
    let mut pairs = equal_pairs(&old, &new);
    let is_equal: Vec<bool> = pairs.old_of.iter().map(Option::is_some).collect();
    let [old_carriers, new_carriers] =
        [(&old, &pairs.new_of), (&new, &pairs.old_of)].map(|(faces, partners)| {
            let changed = faces.iter().zip(partners).filter(|(_, partner)| partner.is_none());
            changed.filter_map(|(face, _)| face.carrier()).collect::<HashSet<_>>()
        });

    let located = |[was, is]: [Vec<usize>; 2]| {
        [(Side::Old, was), (Side::New, is)].map(|(side, places)| {
            places.into_iter().map(|place| (place, of(side, place).bounds)).collect()
        })
    };
    for group in pairs.groups(|side, place| Some(of(side, place).form())) {
        pairs.join_moved(located(group));
    }
    for group in pairs.groups(|side, place| of(side, place).carrier()) {
        pairs.join_near(located(group), true);
    }
    for group in pairs.groups(|side, place| Some(of(side, place).attitude())) {
        pairs.join_near(located(group), true);
    }

    let change = |kind,
                  was: Option<&FaceSummary>,
                  is: Option<&FaceSummary>,
                  offset: Option<DVec3>| FaceChange {
        kind,
        old: was.map(|face| FaceRevision::new(face, &new_carriers, documents[0])),
        new: is.map(|face| FaceRevision::new(face, &old_carriers, documents[1])),
        offset_mm: offset.map(millimetres),
    };
    let mut changes = Vec::new();
    for ((is, partner), is_equal) in new.iter().zip(&pairs.old_of).zip(is_equal) {
        let Some(was) = partner.map(|place| &old[place]) else {
            changes.push(change(EditKind::Added, None, Some(is), None));
            continue;
        };
        if !is_equal {
            let offset = Some(was.offset_to(is))
                .filter(|&offset| offset.length() > TOLERANCE && was.lands_on(is, offset));
            let kind = if offset.is_some() { EditKind::Moved } else { EditKind::Reshaped };
            changes.push(change(kind, Some(was), Some(is), offset));
        }
        if was.colours() != is.colours() {
            changes.push(change(EditKind::Restyled, Some(was), Some(is), None));
        }
    }
    let gone = old.iter().zip(&pairs.new_of).filter(|(_, partner)| partner.is_none());
    changes.extend(gone.map(|(was, _)| change(EditKind::Removed, Some(was), None, None)));
    // New surfaces are listed before new borders, which mostly follow from them.
    changes.order_by_key(|change| (change.kind, change.face().surface_stays));
    changes
}

fn equal_pairs(old: &[FaceSummary], new: &[FaceSummary]) -> Pairs {
    let at = |face: &FaceSummary| face.bounds.centre().to_array();
    let located = new.iter().enumerate().filter(|(_, face)| !face.bounds.is_empty());
    let tree =
        RTree::bulk_load(located.map(|(place, face)| GeomWithData::new(at(face), place)).collect());
    let equals = |was: &FaceSummary| {
        let near = tree.locate_within_distance(at(was), (2.0 * was.slack()).powi(2));
        let mut equals: Vec<_> =
            near.map(|near| near.data).filter(|&is| was.lands_on(&new[is], DVec3::ZERO)).collect();
        equals.order();
        equals
    };
    let equals: Vec<_> = old.par_iter().map(equals).collect();
    let mut pairs = Pairs::new(old.len(), new.len());
    // Where components touch, two faces may be equal but for their colours.
    for must_match in [true, false] {
        for (was, equals) in equals.iter().enumerate() {
            let fit =
                equals.iter().filter(|&&is| !must_match || old[was].colours() == new[is].colours());
            fit.for_each(|&is| pairs.join(was, is));
        }
    }
    // A face that has neither edges nor triangles is in no picture, and has its own warning.
    pairs.join_equal(|side, place| {
        let face = if side == Side::Old { &old[place] } else { &new[place] };
        face.bounds.is_empty().then_some(0)
    });
    pairs
}

fn millimetres(vector: DVec3) -> [f64; 3] {
    vector.to_array().map(|number| thousandths(number) as f64 / 1e3)
}

impl FaceRevision {
    fn new(face: &FaceSummary, other_carriers: &HashSet<u64>, document: &Document) -> Self {
        let path = face.body.path();
        let colour = match face.colours()[0] {
            colour if (1..u8::MAX).contains(&colour.a) => {
                format!("{colour} {:.0}%", f32::from(colour.a) / 2.55)
            }
            colour => colour.to_string(),
        };
        Self {
            id: face.id(),
            surface: face.words(),
            component: path.last().map(|component| component.name.to_string()).unwrap_or_default(),
            colour,
            centre_mm: millimetres(face.bounds.centre()),
            provenance: document.provenance(face.id()),
            path: path.iter().map(|component| component.id).collect(),
            placement: face.body.placement(),
            surface_stays: face.carrier().is_some_and(|own| other_carriers.contains(&own)),
        }
    }

    /// Names the face, as `#12 cylinder ⌀20 of 'bolt'`. The top product's name is left out.
    fn label(&self) -> String {
        let is_named = self.path.len() > 1 && !self.component.is_empty();
        let owner = if is_named { format!(" of '{}'", self.component) } else { String::new() };
        format!("{} {}{owner}", self.id.cited(self.provenance.as_ref()), self.surface)
    }
}

impl FaceChange {
    /// The face in the new file or, if it was removed, in the old one.
    fn face(&self) -> &FaceRevision {
        self.new.as_ref().or(self.old.as_ref()).expect("a change has a face in one file at least")
    }

    fn label(&self) -> String {
        let label = self.face().label();
        let Some((was, is)) = self.old.as_ref().zip(self.new.as_ref()) else { return label };
        match self.kind {
            EditKind::Restyled if was.colour != is.colour => {
                format!("{label} (was {}, now {})", was.colour, is.colour)
            }
            EditKind::Restyled => format!("{label} (its back)"),
            EditKind::Reshaped if was.surface != is.surface => {
                format!("{label} (was {})", was.surface)
            }
            EditKind::Reshaped if is.surface_stays => format!("{label} (its border)"),
            _ => label,
        }
    }
}

/// Changes of one kind, and of one offset if it has one.
type Group<'a> = (EditKind, Option<[f64; 3]>, Vec<&'a FaceChange>);

/// The changes in words: one edit for each kind, and for each of the first few offsets.
pub(super) fn edits(changes: &[FaceChange]) -> Vec<Edit> {
    let mut groups: Vec<Group> = Vec::new();
    for change in changes {
        let has_room = groups.iter().filter(|group| group.1.is_some()).count() < NAMED;
        let is_known = groups.iter().any(|group| group.1 == change.offset_mm);
        let key = (change.kind, change.offset_mm.filter(|_| has_room || is_known));
        match groups.iter_mut().find(|group| (group.0, group.1) == key) {
            Some(group) => group.2.push(change),
            None => groups.push((key.0, key.1, vec![change])),
        }
    }
    let edit = |(kind, offset, changes): Group| {
        let mut edit = offset
            .map_or(Edit::new(kind, kind.to_string()), |offset| strokes::moved("", offset.into()));
        let labels: Vec<_> = changes.iter().take(NAMED).map(|change| change.label()).collect();
        let noun = if changes.len() == 1 { "face" } else { "faces" };
        edit.description += &format!(": {noun} {}", labels.join(", "));
        if changes.len() > NAMED {
            edit.description += &format!(" and {} more", changes.len() - NAMED);
        }
        edit
    };
    groups.into_iter().map(edit).collect()
}
