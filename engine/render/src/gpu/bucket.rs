//! Keeps paint order in few draws, each with the smallest shader that will do.
//!
//! One shader can draw every kind of record in order, but a software GPU runs all its branches
//! for every pixel. Marks of one ink look the same in any order, so long runs of them are sorted
//! into buckets, one for each kind. So are runs of items that lie apart (`groups`). Other records
//! stay in order in the mixed bucket.

use std::ops::Range;

use callout_core::scene::{Colour, Ink, ItemId};
use glam::DVec3;

/// A run of one ink is sorted once it has this many records. Shorter ones are not worth the draws.
const LONG_RUN: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Bucket {
    Mixed,
    Fill,
    Solid,
    Dashed,
    Pen,
    AtlasQuad,
    Prefiltered,
    Tiny,
    /// Cells of the frame's own atlas.
    Rasterised,
}

impl Bucket {
    /// The suffix of the names of the shader's entry points that draw it.
    pub fn shader(self, is_square_on: bool) -> &'static str {
        match self {
            Self::Mixed => "mixed",
            Self::Fill => "fill",
            Self::Solid => "solid",
            Self::Dashed => "dashed",
            Self::Pen => "pen",
            Self::Prefiltered if is_square_on => "tap",
            Self::Tiny | Self::Rasterised => "tap",
            Self::Prefiltered | Self::AtlasQuad => "atlas_quad",
        }
    }

    /// As [`Self::shader`], for the entry points that test ink against the depth of faces.
    pub fn tested_shader(self) -> &'static str {
        match self {
            Self::Fill => "fill_tested",
            Self::Solid => "solid_tested",
            _ => "mixed_tested",
        }
    }
}

/// The current run of items in one ink, tracked as they are encoded.
#[derive(Debug, Default)]
pub(super) struct InkRun {
    ink: Option<Ink>,
    records: usize,
}

impl InkRun {
    /// Adds an item of `records` records, and says whether the run is long enough to sort it. `ink`
    /// is `None` for an item of several inks.
    pub fn is_long_with(&mut self, ink: Option<Ink>, records: usize) -> bool {
        if records == 0 {
            return false;
        }
        let before = if ink == self.ink { self.records } else { 0 };
        *self = Self { ink, records: before + records };
        ink.is_some() && self.records >= LONG_RUN
    }
}

/// Why neighbours in paint order can be drawn in any order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Unordered {
    OneInk(Ink),
    /// They are in the group of items that lie apart which begins with this item.
    Apart(ItemId),
}

/// Records to be drawn one after another.
#[derive(Debug)]
pub(super) struct Batch {
    pub bucket: Bucket,
    /// The store's stream that they are numbered in, or `None` for the frame's own close-ups.
    pub stream: Option<u32>,
    pub records: Range<u32>,
    pub anchor: DVec3,
    pub highlight: Option<Colour>,
}

/// Takes batches in paint order, and gives back as few as paint the same picture.
#[derive(Debug, Default)]
pub(super) struct Schedule {
    done: Vec<Batch>,
    /// Batches that share a highlight and may be drawn in any order, not yet sorted into `done`.
    waiting: Vec<Batch>,
    /// For each stream, the index in `waiting` of its last batch. The index may be stale.
    last: Vec<usize>,
    colour: Option<(Option<Unordered>, Option<Colour>)>,
}

impl Schedule {
    /// Adds the next batch in paint order. `unordered` is `None` for a batch of several inks.
    pub fn add(&mut self, batch: Batch, unordered: Option<Unordered>) {
        let colour = (unordered, batch.highlight);
        if self.colour.is_some_and(|waiting| waiting != colour) {
            self.flush();
        }
        let Some(stream) = batch.stream.filter(|_| batch.bucket != Bucket::Mixed) else {
            return append(&mut self.done, batch);
        };
        self.colour = Some(colour);
        self.last.resize(self.last.len().max(stream as usize + 1), usize::MAX);
        let last = &mut self.last[stream as usize];
        match self.waiting.get_mut(*last).filter(|last| last.leads_to(&batch)) {
            Some(last) => last.records.end = batch.records.end,
            None => {
                *last = self.waiting.len();
                self.waiting.push(batch);
            }
        }
    }

    pub fn finish(mut self) -> Vec<Batch> {
        self.flush();
        self.done
    }

    fn flush(&mut self) {
        self.colour = None;
        self.waiting.sort_by_key(|batch| batch.bucket as u8);
        self.waiting.drain(..).for_each(|batch| append(&mut self.done, batch));
    }
}

impl Batch {
    fn leads_to(&self, next: &Self) -> bool {
        let manner = |batch: &Self| (batch.bucket, batch.stream, batch.anchor, batch.highlight);
        self.records.end == next.records.start && manner(self) == manner(next)
    }
}

/// Adds a batch to a list, as a part of the last one if it follows on.
fn append(batches: &mut Vec<Batch>, next: Batch) {
    match batches.last_mut().filter(|last| last.leads_to(&next)) {
        Some(last) => last.records.end = next.records.end,
        None => batches.push(next),
    }
}
