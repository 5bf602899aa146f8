//! The public records of annotations, and how they are filled from the catalogue.

use std::collections::BTreeSet;

use callout_core::id::{InstanceId, Provenance};
use callout_step::model::grouping::Entry;
use callout_step::model::layers::LayerNames;
use callout_step::model::links::Target;
use callout_step::part21::Instance;
use callout_step::resolve::Omission;
use serde::Serialize;

use super::Catalogue;
use crate::document::Document;

/// What a person would count as one: a callout, or an occurrence that is in no callout.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Annotation {
    /// The callout or the occurrence.
    pub id: InstanceId,
    /// Its most specific entity name, in lower case.
    #[serde(rename = "type")]
    pub type_name: String,
    /// Its name in the file.
    pub name: String,
    /// The layers that any part of it is on.
    pub layers: Vec<String>,
    /// What it says, where the file links it to a dimension, a tolerance or a datum.
    pub meaning: Option<String>,
    /// What its strokes say, where its words are only strokes and callout has read them: lines
    /// joined by a space, a frame's cells by ` | `, and `?` for a word of a note that is not read.
    pub read: Option<String>,
    /// Its parts.
    pub occurrences: Vec<Occurrence>,
    /// What it describes.
    pub targets: Vec<Target>,
    /// The component's file that it is in, if it is in one.
    #[serde(flatten)]
    pub provenance: Option<Provenance>,
}

/// One text, curve, symbol, fill or piece of graphic PMI.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Occurrence {
    /// The annotation occurrence.
    pub id: InstanceId,
    /// Its most specific entity name, in lower case.
    #[serde(rename = "type")]
    pub type_name: String,
    /// Its name in the file; for the text of a dimension, a role such as `tolerance value`.
    pub name: String,
    /// The name of its curve style, which gives a curve's type, such as `text leader`.
    pub curve_type: Option<String>,
    /// Whether it is drawn.
    pub status: Status,
    /// Why it is not drawn.
    pub reason: Option<String>,
    /// Its strings.
    pub texts: Vec<String>,
    /// The length of its curves in its own representation, without glyphs, symbols or triangles.
    pub curve_length_mm: f64,
    /// The occurrences that it is associated with, in either direction.
    pub associated: Vec<InstanceId>,
    /// The component's file that it is in, if it is in one.
    #[serde(flatten)]
    pub provenance: Option<Provenance>,
}

/// What became of an [`Occurrence`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// In at least one view, if only as a stand-in.
    Drawn,
    /// The file shows it nowhere.
    Hidden,
    /// Callout could not draw it.
    Skipped,
}

impl Document {
    /// Every annotation, in order of id.
    pub(in crate::document) fn annotations(&self, catalogue: &Catalogue) -> Vec<Annotation> {
        let entries = self.model.grouping.entries();
        entries.filter_map(|(id, entry)| self.annotation(id, entry, catalogue)).collect()
    }

    fn annotation(
        &self,
        id: InstanceId,
        entry: &Entry,
        catalogue: &Catalogue,
    ) -> Option<Annotation> {
        let model = &self.model;
        let instance = model.exchange.get(id)?;
        let mut members = vec![id];
        members
            .extend(entry.folded.iter().chain(&entry.occurrences).filter(|&&member| member != id));
        let layers = members.iter().fold(LayerNames::default(), |layers, member| {
            let drawn_on = catalogue.layers.get(member).into_iter().flat_map(|names| names.iter());
            model.layers.within(*member, &drawn_on.chain(layers.iter()).cloned().collect())
        });
        let layers: BTreeSet<String> = layers.iter().map(|name| name.to_string()).collect();
        Some(Annotation {
            id,
            type_name: instance.type_name().to_owned(),
            name: instance.name().trim().to_owned(),
            layers: layers.into_iter().collect(),
            meaning: self.specification().meaning(id),
            read: catalogue.readings.get(id).map(|it| it.reading.text()),
            occurrences: model
                .all(&entry.occurrences)
                .map(|o| self.occurrence(o, catalogue))
                .collect(),
            targets: model.links.targets(&model.exchange, &members),
            provenance: instance.provenance(),
        })
    }

    fn occurrence(&self, occurrence: Instance<'_>, catalogue: &Catalogue) -> Occurrence {
        let outcome = catalogue.outcomes.get(occurrence.id());
        let (status, reason) = match outcome.and_then(|outcome| outcome.omission.clone()) {
            _ if catalogue.drawn.contains(&occurrence.id()) => (Status::Drawn, None),
            Some(Omission::Hidden(reason)) => (Status::Hidden, Some(reason.to_owned())),
            Some(Omission::Skipped(reason)) => (Status::Skipped, Some(reason)),
            None => (Status::Skipped, Some("its item has nothing to draw".to_owned())),
        };
        Occurrence {
            id: occurrence.id(),
            type_name: occurrence.type_name().to_owned(),
            name: occurrence.name().trim().to_owned(),
            curve_type: self.model.curve_type(occurrence.id()),
            status,
            reason,
            texts: outcome.map(|outcome| outcome.texts.clone()).unwrap_or_default(),
            curve_length_mm: outcome.map_or(0.0, |outcome| outcome.curve_length),
            associated: self.model.links.associated(occurrence.id()),
            provenance: occurrence.provenance(),
        }
    }
}
