//! Balloons, and the list of characteristics as a PDF, a workbook or a CSV.

mod agreement;
mod balloons;
mod check;
mod doubt;
mod excerpt;
mod geometry;
mod ink;
mod nearest;
#[cfg(feature = "pdf")]
mod pages;
pub(crate) mod pairing;
mod record;
pub(crate) mod revision;
mod rewording;
mod stored;
mod table;
mod untouched;
#[cfg(feature = "xlsx")]
mod workbook;
mod zones;

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::id::IdMap;
use callout_core::pmi::Characteristic;
use callout_core::scene::{Item, Scene};
pub use record::InspectionRecord;

use crate::document::{Document, Report, View};
use check::Part;
use revision::{Entry, Revised};

/// The numbered characteristics of a document, to be ballooned and listed.
///
/// ```
/// # use callout_engine::{Document, Inspection, InspectionRecord};
/// # let document = Document::from_bytes(callout_samples::ALL[0].bytes)?;
/// let first = Inspection::new(&document, &document.report()).to_csv();
///
/// // A later revision keeps the numbers of the first.
/// let record = InspectionRecord::read(first.as_bytes())?;
/// let inspection = Inspection::new(&document, &document.report()).against(&record);
/// assert!(inspection.changes().next().is_none());
/// # Ok::<(), callout_engine::Error>(())
/// ```
pub struct Inspection<'a> {
    document: &'a Document,
    /// Only those with a number, in its order.
    characteristics: Vec<Characteristic>,
    part_number: String,
    part_name: String,
    /// By characteristic, the report's diagnostics that bear on what it says.
    remarks: IdMap<Vec<Diagnostic>>,
    /// By number, what differs from the earlier revision.
    revised: BTreeMap<u32, Revised>,
    removed: Vec<Entry>,
    /// The numbers of all that this revision and those before it have removed.
    retired: BTreeSet<u32>,
    /// The changes to the part's faces, whether or not a characteristic is about them.
    changed_faces: Vec<String>,
    /// Why the earlier revision's numbers may not be the right ones.
    doubts: Vec<String>,
}

impl<'a> Inspection<'a> {
    /// From the document's own report. What has no graphics has a balloon only if the document's
    /// [`Preset`](crate::Preset) has semantic views.
    pub fn new(document: &'a Document, report: &Report) -> Self {
        let numbered = report.characteristics.iter().filter(|it| it.number.is_some());
        let owners =
            report.annotations.iter().flat_map(|it| &it.targets).filter_map(|it| it.product);
        let owners: BTreeSet<_> = owners.collect();
        // Of several products, it is the one that all the annotations are about.
        let mut products =
            report.products.iter().filter(|it| owners.is_empty() || owners.contains(&it.id));
        let product = products.next().filter(|_| products.next().is_none());
        let mut remarks = IdMap::<Vec<_>>::default();
        for found in &report.diagnostics {
            let codes = [Code::Implausible, Code::Contradiction, Code::Inferred, Code::Unsupported];
            if let Some(id) = found.id.filter(|_| codes.contains(&found.code)) {
                remarks.entry(id).or_default().push(found.clone());
            }
        }
        Self {
            document,
            remarks,
            characteristics: numbered.cloned().collect(),
            part_number: product.map(|it| it.product_id.clone()).unwrap_or_default(),
            part_name: product.map(|it| it.name.clone()).unwrap_or_default(),
            revised: BTreeMap::new(),
            removed: Vec::new(),
            retired: BTreeSet::new(),
            changed_faces: Vec::new(),
            doubts: Vec::new(),
        }
    }

    /// Keeps the numbers that an earlier revision gave to what is still there. What is new gets
    /// numbers that no revision has used.
    pub fn against(mut self, earlier: &InspectionRecord) -> Self {
        let entries = self.record().entries;
        let mut earlier = Cow::Borrowed(earlier);
        if earlier.is_of_0_2 {
            earlier.to_mut().entries = rewording::reworded(&earlier.entries, &entries);
        }
        let old_of = pairing::pair(&earlier.entries, &entries);
        self.doubts = earlier.doubts.clone();
        self.doubts.extend(doubt::of(&earlier, &entries, &old_of, self.part().as_ref()));
        let used =
            earlier.entries.iter().map(|it| it.number).chain(earlier.retired.iter().copied());
        let mut last = used.max().unwrap_or(0);
        self.revised.clear();
        self.changed_faces.clear();
        for ((characteristic, new), old) in
            self.characteristics.iter_mut().zip(&entries).zip(&old_of)
        {
            let old = old.map(|place| &earlier.entries[place]);
            last += u32::from(old.is_none());
            let number = old.map_or(last, |old| old.number);
            characteristic.number = Some(number);
            let revised = old.map_or(Some(Revised::New), |old| {
                Revised::of(old, new, geometry::change(self.document, characteristic, [old, new]))
            });
            self.revised.extend(revised.map(|revised| (number, revised)));
        }
        self.characteristics.sort_by_key(|characteristic| characteristic.number);
        let kept: BTreeSet<usize> = old_of.into_iter().flatten().collect();
        let removed = earlier.entries.iter().enumerate().filter(|(place, _)| !kept.contains(place));
        self.removed = removed.map(|(_, entry)| entry.clone()).collect();
        self.retired =
            self.removed.iter().map(|it| it.number).chain(earlier.retired.clone()).collect();
        self
    }

    /// Takes phrases for the changes to the part, and to the faces of each characteristic.
    pub(crate) fn with_geometry(
        mut self,
        changed_faces: Vec<String>,
        phrase: impl Fn(&Characteristic) -> Option<String>,
    ) -> Self {
        for (number, phrase) in
            self.characteristics.iter().filter_map(|it| it.number.zip(phrase(it)))
        {
            let unchanged = Revised::Changed { was: None, geometry: None };
            if let Revised::Changed { geometry, .. } =
                self.revised.entry(number).or_insert(unchanged)
            {
                *geometry = Some(phrase);
            }
        }
        Self { changed_faces, ..self }
    }

    /// What a later revision needs to keep these numbers.
    pub fn record(&self) -> InspectionRecord {
        let entries = self.characteristics.iter().map(Entry::of).collect();
        let (retired, part) = (self.retired.clone(), self.part());
        InspectionRecord { entries, retired, part, is_of_0_2: false, doubts: Vec::new() }
    }

    /// Those that have a balloon, in the order of their numbers.
    pub fn characteristics(&self) -> &[Characteristic] {
        &self.characteristics
    }

    /// Each number that is new, changed or removed since the earlier revision, with a phrase.
    pub fn changes(&self) -> impl Iterator<Item = (u32, String)> {
        let revised = self.revised.iter().map(|(&number, revised)| (number, revised.to_string()));
        revised
            .chain(self.removed.iter().map(|it| (it.number, format!("removed: {}", it.wording()))))
    }

    /// What [`with_faces`](Self::with_faces) has found of the whole part.
    #[doc(hidden)]
    pub fn changed_faces(&self) -> &[String] {
        &self.changed_faces
    }

    /// A warning for each characteristic whose model lies outside its own limits, and then for each
    /// doubt about the earlier revision. A fit that is modelled at its nominal size gets a note.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let outside = self.characteristics.iter().filter_map(|it| {
            let message = format!("balloon {}, {}: {}", it.number?, it.text, table::outside(it)?);
            let found = match it.is_out_of_tolerance() {
                true => Diagnostic::warning(Code::OutOfTolerance, message),
                false => {
                    Diagnostic::note(Code::OutOfTolerance, message + ", as is usual for a fit")
                }
            };
            Some(self.document.diagnostic_at(Some(it.id), found))
        });
        outside.chain(self.doubts.iter().map(|it| Diagnostic::warning(Code::Report, it))).collect()
    }

    /// The balloons of all that a view's scene shows, clear of its ink and of each other. Each
    /// item's [`id`](Item::id) is that of its characteristic.
    pub fn balloons(&self, view: &View, scene: &Scene) -> Vec<Item> {
        self.balloons_of(self.characteristics.iter(), view, scene)
    }

    fn part(&self) -> Option<Part> {
        Part::new(&self.part_number, &self.part_name)
    }

    fn view_of(&self, characteristic: &Characteristic) -> Option<&'a View> {
        self.document.views().get(characteristic.view?.checked_sub(1)?)
    }
}

impl fmt::Debug for Inspection<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let characteristics = self.characteristics.len();
        f.debug_struct("Inspection")
            .field("characteristics", &characteristics)
            .finish_non_exhaustive()
    }
}
