//! The pixels of a tile, and how ink is laid on four of them at a time.
//!
//! All of it is in whole numbers, so every instruction set gives the same bytes.

use callout_core::scene::Colour;
use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u16x8, u32x4};

use crate::shading::Pixel;

/// Premultiplied RGBA, in rows from the top.
pub(super) struct Surface<'a> {
    pixels: &'a mut [Pixel],
    /// From one row to the next, in pixels.
    stride: usize,
    pub size: [usize; 2],
}

impl<'a> Surface<'a> {
    pub fn new(pixels: &'a mut [Pixel], stride: usize, size: [u32; 2]) -> Self {
        Self { pixels, stride, size: size.map(|side| side as usize) }
    }

    #[inline(always)]
    pub fn row(&mut self, y: usize) -> &mut [Pixel] {
        &mut self.pixels[y * self.stride..][..self.size[0]]
    }
}

/// The colour that a covered pixel is blended towards, and by how much.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Brush {
    /// Opaque, or all zero to erase. Brushes of one colour can be used in any order.
    pub colour: Pixel,
    pub opacity: u8,
}

impl Brush {
    pub const ERASER: Self = Self { colour: [0; 4], opacity: u8::MAX };

    pub fn new(Colour { r, g, b, a }: Colour, tone: f64) -> Self {
        Self { colour: [r, g, b, u8::MAX], opacity: (f64::from(a) * tone + 0.5) as u8 }
    }

    /// Paints the first four pixels, or as many as there are, each with a coverage from 0 to 255.
    #[inline(always)]
    pub fn blend<S: Simd>(self, simd: S, pixels: &mut [Pixel], coverage: u32x4<S>) {
        match pixels.first_chunk_mut() {
            Some(four) => self.blend_four(simd, four, coverage),
            None => {
                let mut four = [[0; 4]; 4];
                four[..pixels.len()].copy_from_slice(pixels);
                self.blend_four(simd, &mut four, coverage);
                pixels.copy_from_slice(&four[..pixels.len()]);
            }
        }
    }

    /// As [`Self::blend`] for one pixel, with its four channels packed side by side in a `u64`.
    #[inline]
    pub fn blend_one(self, pixel: &mut Pixel, coverage: u32) {
        const ONES: u64 = 0x0001_0001_0001_0001;
        let spread = |pixel: Pixel| {
            let bytes = u64::from(u32::from_ne_bytes(pixel));
            (bytes | bytes << 24) & (255 * ONES)
        };
        let share = u64::from((coverage * u32::from(self.opacity) + 127) / 255);
        let raised = spread(*pixel) * (255 - share) + spread(self.colour) * share + 128 * ONES;
        let mixed = (raised + (raised >> 8 & (255 * ONES))) >> 8 & (255 * ONES);
        *pixel = ((mixed | mixed >> 24) as u32).to_ne_bytes();
    }

    /// Blends four pixels in 16-bit lanes: red with blue, and green with alpha.
    #[inline(always)]
    fn blend_four<S: Simd>(self, simd: S, pixels: &mut [Pixel; 4], coverage: u32x4<S>) {
        let bytes = pixels.as_flattened_mut();
        let old: u16x8<S> = u8x16::from_slice(simd, bytes).bitcast();
        let new: u16x8<S> = u32x4::splat(simd, u32::from_ne_bytes(self.colour)).bitcast();
        let coverage: u16x8<S> = (coverage | (coverage << 16)).bitcast();
        let share = over_255(coverage * u16::from(self.opacity));
        let rest = share ^ 255;
        let low = over_255((old & 255) * rest + (new & 255) * share);
        let high = over_255((old >> 8) * rest + (new >> 8) * share);
        (low | (high << 8)).to_bytes().store_slice(bytes);
    }
}

/// Divides by 255, rounding to the nearest.
#[inline(always)]
fn over_255<S: Simd>(product: u16x8<S>) -> u16x8<S> {
    let raised = product + 128;
    (raised + (raised >> 8)) >> 8
}
