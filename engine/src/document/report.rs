//! What is in a file, and what was not drawn. It serialises to the JSON of `callout info`.

use std::collections::BTreeSet;

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::geometry::Rect;
use callout_core::id::{IdMap, IdSet};
use callout_core::id::{InstanceId, Provenance};
use callout_core::pmi::Characteristic;
use callout_step::model::grouping::Entry;
use callout_step::model::layers::LayerNames;
use callout_step::model::links::Target;
use callout_step::model::product::{Product, ProductRelationship, product_relationships, products};
use callout_step::part21::Instance;
use callout_step::resolve::{Omission, Outcomes, WalkOptions};
use serde::Serialize;

use super::characteristics::Homes;
use super::{Document, SceneOptions, View, ViewKind};

/// The version of the JSON. Fields may be added without a change.
const SCHEMA: u32 = 1;

/// Every view, annotation, product and problem of a [`Document`].
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    schema: u32,
    /// In the order of [`Document::views`].
    pub views: Vec<ViewReport>,
    /// In order of id.
    pub annotations: Vec<Annotation>,
    /// Every dimension, tolerance, datum and note, drawn or not, in reading order.
    pub characteristics: Vec<Characteristic>,
    /// In order of id.
    pub products: Vec<Product>,
    /// In order of id.
    pub product_relationships: Vec<ProductRelationship>,
    /// From reading the file and from drawing every view.
    pub diagnostics: Vec<Diagnostic>,
}

/// A view, and what it shows.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ViewReport {
    /// Which view it is.
    #[serde(flatten)]
    pub view: View,
    /// What a picture of it covers.
    pub bounds_mm: Rect,
    /// The annotations that it draws, in order of id.
    pub annotations: Vec<InstanceId>,
    /// For a semantic view, the characteristics that it draws, in order of id.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub characteristics: Vec<InstanceId>,
}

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
    /// Why it is not.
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

impl Report {
    /// The annotation with this id, or the one that has this occurrence.
    pub fn annotation(&self, id: InstanceId) -> Option<&Annotation> {
        match self.annotations.binary_search_by_key(&id, |annotation| annotation.id) {
            Ok(index) => Some(&self.annotations[index]),
            Err(_) => self.annotations.iter().find(|a| a.occurrences.iter().any(|o| o.id == id)),
        }
    }

    /// The annotations that describe a feature, a face, an edge or a product.
    pub fn describing(&self, id: InstanceId) -> impl Iterator<Item = &Annotation> {
        let names =
            move |t: &Target| t.id == id || t.product == Some(id) || t.geometry.contains(&id);
        self.annotations.iter().filter(move |annotation| annotation.targets.iter().any(names))
    }

    /// The relationships of a product, each with the product at its other end.
    pub fn related(
        &self,
        product: InstanceId,
    ) -> impl Iterator<Item = (&ProductRelationship, &Product)> {
        self.product_relationships.iter().filter_map(move |link| {
            let ends = [(link.relating, link.related), (link.related, link.relating)];
            let (_, other) = ends.into_iter().find(|&(own, _)| own == product)?;
            Some((link, self.products.iter().find(|product| product.id == other)?))
        })
    }
}

/// What the views have shown.
#[derive(Default)]
struct Shown {
    outcomes: Outcomes,
    drawn: IdSet,
    layers: IdMap<LayerNames>,
}

impl Document {
    /// Draws every view, and accounts for every annotation occurrence.
    ///
    /// ```
    /// # use callout_engine::{Document, Requirement};
    /// # let sample = callout_samples::ALL.iter().find(|it| it.name == "housing-pmi.stp").unwrap();
    /// let report = Document::from_bytes(sample.bytes)?.report();
    /// for characteristic in &report.characteristics {
    ///     if let Requirement::Dimension(dimension) = &characteristic.requirement {
    ///         println!("{}: {:?}", characteristic.text, dimension.limits());
    ///     }
    /// }
    /// # Ok::<(), callout_engine::Error>(())
    /// ```
    pub fn report(&self) -> Report {
        self.report_with(&SceneOptions::new())
    }

    /// The same, where the views' bounds and the diagnostics are those of such scenes. The part is
    /// taken as wire, which needs no mesh, unless the options name a style.
    pub fn report_with(&self, options: &SceneOptions) -> Report {
        let options = &SceneOptions { avoids_meshes: true, ..options.annotations(true) };
        let (model, mut shown) = (&self.model, Shown::default());
        let mut diagnostics = self.own_diagnostics();
        diagnostics.extend(model.links.diagnostics().iter().cloned());
        diagnostics.extend(self.why_none());

        diagnostics.extend(self.specification().diagnostics.as_slice().iter().cloned());

        let (mut views, mut homes) = (Vec::new(), Homes::default());
        for view in self.views() {
            let framed = self.resolve(view, options, true);
            let mut annotations = BTreeSet::new();
            let (entries, characteristics) = match view.kind {
                ViewKind::Semantic => (&[][..], self.semantic_contents(view)),
                _ => (&framed.resolved.entries[..], Vec::new()),
            };
            homes.consider(self, view, entries);
            for entry in entries {
                let own = entry.item.id().filter(|_| entry.item.annotation().is_some());
                for occurrence in own.into_iter().chain(entry.shares().iter().copied()) {
                    shown.drawn.insert(occurrence);
                    shown.layers.entry(occurrence).or_insert_with(|| entry.item.layers.clone());
                    annotations.extend(model.grouping.owner(occurrence));
                }
            }
            // Without its part a view may well be empty, and finding out why would decode the solids.
            let is_whole = options.part || !self.model.has_part();
            let why_empty =
                is_whole.then(|| self.why_empty(view, options, &framed.resolved)).flatten();
            shown.outcomes.merge(framed.resolved.outcomes);
            diagnostics.extend(framed.resolved.diagnostics.into_vec().into_iter().chain(why_empty));
            let annotations = annotations.into_iter().collect();
            views.push(ViewReport {
                view: view.clone(),
                bounds_mm: framed.bounds,
                annotations,
                characteristics,
            });
        }

        // What no walk has reached is still read, for its texts and its faults.
        let occurrences =
            model.grouping.entries().flat_map(|(_, entry)| model.all(&entry.occurrences));
        let unreached =
            occurrences.filter(|occurrence| shown.outcomes.get(occurrence.id()).is_none());
        let cut_short = diagnostics
            .as_slice()
            .iter()
            .find(|d| matches!(d.code, Code::Limit) || model.is_lost_container(d));
        let cut_short = cut_short.map(|loss| format!("no view reaches it: {}", loss.message));
        let mut resolver =
            self.resolver(WalkOptions { records_outcomes: true, ..WalkOptions::default() });
        let unreached: Vec<_> = unreached.collect();
        for own in unreached.chunk_by(|a, b| a.file() == b.file()) {
            let place = (self.host(own[0].file()), &glam::DAffine3::IDENTITY);
            resolver.draw_unlisted(
                own.iter().copied(),
                place,
                Some("the file places it in no view"),
            );
        }
        let mut rest = resolver.finish(&callout_core::geometry::Camera::default());
        for (occurrence, reason) in unreached.iter().zip(cut_short.iter().cycle()) {
            rest.outcomes.omit(occurrence.id(), Omission::Skipped(reason.clone()));
        }
        shown.outcomes.merge(rest.outcomes);
        diagnostics.extend(rest.diagnostics.into_vec());

        let entries = model.grouping.entries();
        let annotations: Vec<_> =
            entries.filter_map(|(id, entry)| self.annotation(id, entry, &shown)).collect();
        Report {
            schema: SCHEMA,
            views,
            characteristics: self.characteristics(&annotations, &homes, options.part),
            annotations,
            products: products(&model.exchange, &mut diagnostics),
            product_relationships: product_relationships(&model.exchange, &mut diagnostics),
            diagnostics: diagnostics.into_vec(),
        }
    }

    fn annotation(&self, id: InstanceId, entry: &Entry, shown: &Shown) -> Option<Annotation> {
        let model = &self.model;
        let instance = model.exchange.get(id)?;
        let mut members = vec![id];
        members
            .extend(entry.folded.iter().chain(&entry.occurrences).filter(|&&member| member != id));
        let layers = members.iter().fold(LayerNames::default(), |layers, member| {
            let drawn_on = shown.layers.get(member).into_iter().flat_map(|names| names.iter());
            model.layers.within(*member, &drawn_on.chain(layers.iter()).cloned().collect())
        });
        let layers: BTreeSet<String> = layers.iter().map(|name| name.to_string()).collect();
        Some(Annotation {
            id,
            type_name: instance.type_name().to_owned(),
            name: instance.name().trim().to_owned(),
            layers: layers.into_iter().collect(),
            meaning: self.specification().meaning(id),
            occurrences: model.all(&entry.occurrences).map(|o| self.occurrence(o, shown)).collect(),
            targets: model.links.targets(&model.exchange, &members),
            provenance: instance.provenance(),
        })
    }

    fn occurrence(&self, occurrence: Instance<'_>, shown: &Shown) -> Occurrence {
        let outcome = shown.outcomes.get(occurrence.id());
        let (status, reason) = match outcome.and_then(|outcome| outcome.omission.clone()) {
            _ if shown.drawn.contains(&occurrence.id()) => (Status::Drawn, None),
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
