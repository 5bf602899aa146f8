//! The range of zoom over which an item's records are right.

use super::Detail;

/// Scales above `least`, up to and with `most`, in pixels to the millimetre.
#[derive(Clone, Copy, Debug)]
pub(super) struct Band {
    least: f32,
    most: f32,
    /// `None` where the detail makes no difference.
    detail: Option<Detail>,
}

pub(super) type BandKey = (u32, u32, Option<Detail>);

impl Band {
    /// Equal for equal bands.
    pub fn key(self) -> BandKey {
        (self.least.to_bits(), self.most.to_bits(), self.detail)
    }

    pub fn holds(self, scale: f32, detail: Detail) -> bool {
        self.least < scale && scale <= self.most && self.detail.is_none_or(|own| own == detail)
    }
}

/// A scale that remembers what it was asked, and so knows the band where the answers are the same.
///
/// Bands made so never overlap, and a picture does not depend on those drawn before it.
#[derive(Debug)]
pub(super) struct Zoom {
    scale: f32,
    detail: Detail,
    band: Band,
}

impl Zoom {
    pub fn new(scale: f32, detail: Detail) -> Self {
        Self { scale, detail, band: Band { least: 0.0, most: f32::INFINITY, detail: None } }
    }

    /// Whether a length in millimetres covers no more than so many pixels. Within a fifth of that
    /// it may say no.
    pub fn fits(&mut self, length: f64, pixels: f64) -> bool {
        // Rounded down to two bits, so that items of about one size share a band.
        self.is_within(f32::from_bits(((pixels / length) as f32).to_bits() & !0 << 21))
    }

    /// Whether the scale is no more than a limit.
    pub fn is_within(&mut self, limit: f32) -> bool {
        let fits = self.scale <= limit;
        if fits {
            self.band.most = self.band.most.min(limit);
        } else {
            self.band.least = self.band.least.max(limit);
        }
        fits
    }

    /// Whether the view is moving and a length covers no more than so many pixels.
    pub fn blurs(&mut self, length: f64, pixels: f64) -> bool {
        let fits = self.fits(length, pixels);
        if fits {
            self.band.detail = Some(self.detail);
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

    pub fn band(&self) -> Band {
        self.band
    }
}
