//! The records of a scene, kept so that those which are drawn together lie together.
//!
//! Each sorted lane has a stream for each band of zoom. So a zoom wants all of a stream or none of
//! it, and records for other zooms never break up a draw.

use std::collections::HashMap;

use super::band::{Band, BandKey};
use super::lane::Lane;
use super::pages::Pages;

#[derive(Debug, Default)]
pub(super) struct Streams {
    pub pages: Vec<Pages>,
    numbers: HashMap<(Lane, Option<BandKey>), u32>,
}

impl Streams {
    /// The number of the stream for such records.
    pub fn find(&mut self, lane: Lane, band: Band) -> u32 {
        let key = (lane, (lane != Lane::Mixed).then(|| band.key()));
        *self.numbers.entry(key).or_insert_with(|| {
            self.pages.push(Pages::default());
            self.pages.len() as u32 - 1
        })
    }

    pub fn record_count(&self) -> u32 {
        self.pages.iter().map(Pages::len).sum()
    }
}
