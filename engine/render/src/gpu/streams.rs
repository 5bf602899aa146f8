//! The records of a scene, kept so that those which are drawn together lie together.
//!
//! Each sorted bucket has a stream for each level of detail. So a zoom needs all of a stream or
//! none of it, and records for other zooms never break up a draw.

use callout_core::id::NumberMap;

use super::bucket::Bucket;
use super::lod::{Lod, LodKey};
use super::pages::Pages;

#[derive(Debug, Default)]
pub(super) struct Streams {
    pub pages: Vec<Pages>,
    numbers: NumberMap<(Bucket, Option<LodKey>), u32>,
}

impl Streams {
    /// The number of the stream for a bucket and a level of detail, which is made if need be.
    pub fn find(&mut self, bucket: Bucket, lod: Lod) -> u32 {
        let key = (bucket, (bucket != Bucket::Mixed).then(|| lod.key()));
        *self.numbers.entry(key).or_insert_with(|| {
            self.pages.push(Pages::default());
            self.pages.len() as u32 - 1
        })
    }

    pub fn record_count(&self) -> u32 {
        self.pages.iter().map(Pages::len).sum()
    }
}
