//! The range of zoom over which an item's records are right.

/// Scales above `least`, up to and with `most`, in pixels to the millimetre.
#[derive(Clone, Copy, Debug)]
pub(super) struct Band {
    least: f32,
    most: f32,
}

impl Band {
    pub fn holds(self, scale: f32) -> bool {
        self.least < scale && scale <= self.most
    }
}

/// A scale that remembers what it was asked, and so knows the band where the answers are the same.
///
/// Bands made so never overlap, and a picture does not depend on those drawn before it.
#[derive(Debug)]
pub(super) struct Zoom {
    scale: f32,
    band: Band,
}

impl Zoom {
    pub fn new(scale: f32) -> Self {
        Self { scale, band: Band { least: 0.0, most: f32::INFINITY } }
    }

    /// Whether a length in millimetres covers no more than so many pixels.
    pub fn fits(&mut self, length: f64, pixels: f64) -> bool {
        let limit = (pixels / length) as f32;
        let fits = self.scale <= limit;
        if fits {
            self.band.most = self.band.most.min(limit);
        } else {
            self.band.least = self.band.least.max(limit);
        }
        fits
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
