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

    /// The same for those that test it against the depth of faces.
    pub fn tested_shader(self) -> &'static str {
        match self {
            Self::Fill => "fill_tested",
            Self::Solid => "solid_tested",
            _ => "mixed_tested",
        }
    }
}

/// Follows the inks of items as they are encoded.
#[derive(Debug, Default)]
pub(super) struct InkRun {
    ink: Option<Ink>,
    records: usize,
}

impl InkRun {
    /// Whether to sort the next item, which has so many records, all of one ink or else of `None`.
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
    /// They are in the group that begins with this item.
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
    /// All with one highlight, and free to be drawn in any order.
    waiting: Vec<Batch>,
    /// For each stream, the place of its last waiting batch. It may be stale.
    last: Vec<usize>,
    colour: Option<(Option<Unordered>, Option<Colour>)>,
}

impl Schedule {
    /// `unordered` is `None` for a batch of several inks.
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
