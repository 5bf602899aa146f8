//! Balloons, and the list of characteristics as a PDF, a workbook or a CSV.

mod balloons;
mod excerpt;
mod ink;
#[cfg(feature = "pdf")]
mod pages;
mod record;
pub(crate) mod revision;
mod table;
#[cfg(feature = "xlsx")]
mod workbook;
mod workbook_cells;
mod zones;

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::pmi::Characteristic;
use callout_core::scene::{Item, Scene};
pub use record::InspectionRecord;

use crate::document::{Document, Report, View};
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
    /// By number, what differs from the earlier revision.
    revised: BTreeMap<u32, Revised>,
    removed: Vec<Entry>,
    /// The numbers of all that this revision and those before it have removed.
    retired: BTreeSet<u32>,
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
        Self {
            document,
            characteristics: numbered.cloned().collect(),
            part_number: product.map(|it| it.product_id.clone()).unwrap_or_default(),
            part_name: product.map(|it| it.name.clone()).unwrap_or_default(),
            revised: BTreeMap::new(),
            removed: Vec::new(),
            retired: BTreeSet::new(),
        }
    }

    /// Keeps the numbers that an earlier revision gave to what is still there. What is new gets
    /// numbers that no revision has used.
    pub fn against(mut self, earlier: &InspectionRecord) -> Self {
        let entries = self.record().entries;
        let old_of = revision::pair(&earlier.entries, &entries);
        let used =
            earlier.entries.iter().map(|it| it.number).chain(earlier.retired.iter().copied());
        let mut last = used.max().unwrap_or(0);
        self.revised.clear();
        for ((characteristic, new), old) in
            self.characteristics.iter_mut().zip(&entries).zip(&old_of)
        {
            let old = old.map(|place| &earlier.entries[place]);
            last += u32::from(old.is_none());
            let number = old.map_or(last, |old| old.number);
            characteristic.number = Some(number);
            self.revised.extend(Revised::of(old, new).map(|revised| (number, revised)));
        }
        self.characteristics.sort_by_key(|characteristic| characteristic.number);
        let kept: BTreeSet<usize> = old_of.into_iter().flatten().collect();
        let removed = earlier.entries.iter().enumerate().filter(|(place, _)| !kept.contains(place));
        self.removed = removed.map(|(_, entry)| entry.clone()).collect();
        self.retired =
            self.removed.iter().map(|it| it.number).chain(earlier.retired.clone()).collect();
        self
    }

    /// What a later revision needs to keep these numbers.
    pub fn record(&self) -> InspectionRecord {
        let entries = self.characteristics.iter().map(Entry::of).collect();
        InspectionRecord { entries, retired: self.retired.clone() }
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

    /// A warning for each characteristic whose model lies outside its own limits.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let flagged = self.characteristics.iter().filter_map(|it| {
            let message = format!("balloon {}, {}: {}", it.number?, it.text, table::flag(it)?);
            Some(
                self.document
                    .diagnostic_at(Some(it.id), Diagnostic::warning(Code::OutOfTolerance, message)),
            )
        });
        flagged.collect()
    }

    /// The balloons of all that a view's scene shows, clear of its ink and of each other. Each
    /// item's [`id`](Item::id) is that of its characteristic.
    pub fn balloons(&self, view: &View, scene: &Scene) -> Vec<Item> {
        self.balloons_of(self.characteristics.iter(), view, scene)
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
