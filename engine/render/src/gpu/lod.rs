//! Levels of detail: the range of zoom over which an item's records can be used again.
//!
//! The encoder chooses a form for each mark by comparing its size on the screen with thresholds.
//! Every comparison goes through a [`LodSelector`], which narrows a range of scales to those that
//! would give the same answer. When the item is encoded, that range is exactly where its records
//! hold. Fixed steps of zoom would be simpler, but would encode a straight line again at each step.

use super::Detail;

/// A level of detail: the scales above `least` and up to `most`, in pixels to the millimetre.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lod {
    least: f32,
    most: f32,
    /// `None` where the detail makes no difference.
    detail: Option<Detail>,
}

pub(super) type LodKey = (u32, u32, Option<Detail>);

impl Lod {
    /// A hashable key, which is equal for equal levels of detail.
    pub fn key(self) -> LodKey {
        (self.least.to_bits(), self.most.to_bits(), self.detail)
    }

    pub fn holds(self, scale: f32, detail: Detail) -> bool {
        self.least < scale && scale <= self.most && self.detail.is_none_or(|own| own == detail)
    }
}

/// Compares sizes at one scale, and keeps the range of scales that would give the same results.
///
/// An item's ranges never overlap, so a picture does not depend on those drawn before it.
#[derive(Debug)]
pub(super) struct LodSelector {
    scale: f32,
    detail: Detail,
    lod: Lod,
}

impl LodSelector {
    pub fn new(scale: f32, detail: Detail) -> Self {
        Self { scale, detail, lod: Lod { least: 0.0, most: f32::INFINITY, detail: None } }
    }

    /// Whether a length in millimetres covers no more than `pixels`. The threshold is rounded down,
    /// by up to a fifth.
    pub fn fits(&mut self, length: f64, pixels: f64) -> bool {
        // Only two bits of mantissa stay, so that items of about one size share a level of detail.
        self.is_within(f32::from_bits(((pixels / length) as f32).to_bits() & !0 << 21))
    }

    /// Whether the scale is no more than a limit.
    pub fn is_within(&mut self, limit: f32) -> bool {
        let fits = self.scale <= limit;
        if fits {
            self.lod.most = self.lod.most.min(limit);
        } else {
            self.lod.least = self.lod.least.max(limit);
        }
        fits
    }

    /// Whether the view is moving and a length covers no more than `pixels`.
    pub fn is_negligible(&mut self, length: f64, pixels: f64) -> bool {
        let fits = self.fits(length, pixels);
        if fits {
            self.lod.detail = Some(self.detail);
        }
        fits && self.detail == Detail::Moving
    }

    /// The scale, rounded up to a power of four.
    pub fn step(&mut self) -> f64 {
        let mut step = 4f64.powi((self.scale.log2() / 2.0).floor().clamp(-60.0, 60.0) as i32 - 1);
        while !self.fits(1.0, step) && step.is_finite() {
            step *= 4.0;
        }
        step
    }

    pub fn lod(&self) -> Lod {
        self.lod
    }
}
