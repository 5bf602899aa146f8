//! Keeps paint order in few draws, each with the smallest shader that will do.
//!
//! One shader can draw every kind of record in order, but a software GPU runs all its branches
//! for every pixel. Marks of one ink look the same in any order, so long runs of them are sorted
//! into lanes, one for each kind. Where inks alternate, records stay in order in the mixed lane.

use std::ops::Range;

use glam::DVec3;

use crate::Colour;
use crate::scene::Ink;

/// A run of one ink is sorted once it has this many records. Shorter ones are not worth the draws.
const LONG_RUN: usize = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Lane {
    Mixed,
    Fill,
    Solid,
    Dashed,
    Pen,
    Stamp,
    Speck,
}

impl Lane {
    pub const COUNT: usize = Self::Speck as usize + 1;

    /// The ending of the names of its entry points in the shader.
    pub fn name(self) -> &'static str {
        ["mixed", "fill", "solid", "dashed", "pen", "stamp", "speck"][self as usize]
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
        let before = if ink == self.ink { self.records } else { 0 };
        *self = Self { ink, records: before + records };
        ink.is_some() && self.records >= LONG_RUN
    }
}

/// Records to be drawn one after another.
#[derive(Debug)]
pub(super) struct Batch {
    pub lane: Lane,
    pub records: Range<u32>,
    /// Whether they are numbered among the frame's own records, not among those of the lane.
    pub close_up: bool,
    pub anchor: DVec3,
    pub highlight: Option<Colour>,
}

/// Takes batches in paint order, and gives back as few as paint the same picture.
#[derive(Debug, Default)]
pub(super) struct Schedule {
    done: Vec<Batch>,
    /// All in one ink and highlight, and free to be drawn in any order.
    waiting: [Vec<Batch>; Lane::COUNT],
    colour: Option<(Option<Ink>, Option<Colour>)>,
}

impl Schedule {
    /// `ink` is `None` for a batch of several inks.
    pub fn add(&mut self, batch: Batch, ink: Option<Ink>) {
        let colour = (ink, batch.highlight);
        if self.colour.is_some_and(|waiting| waiting != colour) {
            self.flush();
        }
        if batch.lane == Lane::Mixed {
            return append(&mut self.done, batch);
        }
        self.colour = Some(colour);
        append(&mut self.waiting[batch.lane as usize], batch);
    }

    pub fn finish(mut self) -> Vec<Batch> {
        self.flush();
        self.done
    }

    fn flush(&mut self) {
        self.colour = None;
        for batch in self.waiting.iter_mut().flat_map(|lane| lane.drain(..)) {
            append(&mut self.done, batch);
        }
    }
}

/// Adds a batch to a list, as a part of the last one if it follows on.
fn append(batches: &mut Vec<Batch>, next: Batch) {
    let manner = |batch: &Batch| (batch.lane, batch.close_up, batch.anchor, batch.highlight);
    match batches.last_mut() {
        Some(last) if last.records.end == next.records.start && manner(last) == manner(&next) => {
            last.records.end = next.records.end;
        }
        _ => batches.push(next),
    }
}
