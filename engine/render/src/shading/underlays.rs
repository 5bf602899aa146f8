//! The scans of a sheet, resampled to the pixels of one picture.
//!
//! Both renderers lay the same pixels beneath their ink. A scan may be six times as wide as the
//! largest texture of WebGL 2, so the GPU is sent only these.

use callout_core::geometry::{Bounds, Rect};
use callout_core::parallel::*;
use callout_core::scan::Level;
use callout_core::scene::{Appearance, Colour, Scene, Underlay, Viewport};
use glam::{DMat3, DMat4, DVec2, DVec3, Vec4Swizzles};

use super::{Pixel, over};

/// The scans that one picture shows, with all else that decides their pixels.
#[derive(Clone, Debug, PartialEq)]
pub struct Underlays {
    viewport: Viewport,
    /// Each scan with the colour of its ink.
    shown: Vec<(Underlay, Colour)>,
}

struct Sampler<'a> {
    level: &'a Level,
    ink: Option<Colour>,
    /// From a pixel to the scan's unit square, homogeneous.
    to_scan: DMat3,
    seen: Rect,
}

impl Underlays {
    /// The scans of a scene. `None` if the appearance shows none.
    pub fn new(scene: &Scene, viewport: &Viewport, appearance: &Appearance) -> Option<Self> {
        let shown: Vec<_> =
            appearance.underlays(scene).map(|(_, it, ink)| (it.clone(), ink)).collect();
        (!shown.is_empty()).then_some(Self { viewport: *viewport, shown })
    }

    /// Composites the scans beneath a picture's premultiplied pixels.
    pub fn lay_under(&self, pixels: &mut [Pixel]) {
        let samplers: Vec<_> = self.shown.iter().rev().filter_map(|it| self.sampler(it)).collect();
        let width = self.viewport.size()[0] as usize;
        pixels.par_chunks_mut(width.max(1)).enumerate().for_each(|(y, row)| {
            let y = y as f64 + 0.5;
            for sampler in samplers.iter().filter(|it| (it.seen.min.y..it.seen.max.y).contains(&y))
            {
                let columns =
                    sampler.seen.min.x as usize..(sampler.seen.max.x.ceil() as usize).min(width);
                for x in columns {
                    row[x] = over(row[x], sampler.at(DVec2::new(x as f64 + 0.5, y)));
                }
            }
        });
    }

    fn sampler<'a>(
        &self,
        (Underlay { scan, frame }, ink): &'a (Underlay, Colour),
    ) -> Option<Sampler<'a>> {
        let seen =
            self.viewport.pixel_bounds(Bounds::of_rect(Rect::new(0.0, 0.0, 1.0, 1.0), frame));
        let whole = self.viewport.to_pixels() * DMat4::from(*frame);
        let to_pixels =
            DMat3::from_cols(whole.x_axis.xyw(), whole.y_axis.xyw(), whole.w_axis.xyw());
        let to_scan = Some(to_pixels.inverse()).filter(DMat3::is_finite)?;
        // The level is chosen at the scan's middle, so that all tiles of a picture take the same.
        let middle = to_pixels * DVec3::new(0.5, 0.5, 1.0);
        let footprint = |axis: usize| {
            let step = to_pixels.col(axis);
            let pixels = (step - middle * (step.z / middle.z)).truncate().length() / middle.z.abs();
            scan.whole.size[axis] as f64 / pixels
        };
        seen.intersects(self.viewport.rect()).then(|| Sampler {
            level: scan.level((footprint(0) * footprint(1)).sqrt()),
            ink: scan.is_ink().then_some(*ink),
            to_scan,
            seen,
        })
    }
}

impl Sampler<'_> {
    #[inline]
    fn at(&self, pixel: DVec2) -> Pixel {
        let point = self.to_scan * pixel.extend(1.0);
        let place = point.truncate() / point.z;
        if !(point.z > 0.0 && place.cmpge(DVec2::ZERO).all() && place.cmple(DVec2::ONE).all()) {
            return [0; 4];
        }
        let sample = self.level.sample(place);
        let premultiplied = match self.ink {
            Some(Colour { r, g, b, a }) => {
                let opacity = sample.x * f32::from(a) / (255.0 * 255.0);
                [r, g, b, u8::MAX].map(|channel| f32::from(channel) * opacity)
            }
            None => sample.extend(255.0).to_array(),
        };
        premultiplied.map(|channel| (channel + 0.5) as u8)
    }
}
