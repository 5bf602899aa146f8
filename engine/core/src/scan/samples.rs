//! What the samples of a TIFF mean as pixels.

use super::decode::unreadable;
use super::{Fault, Pixels};

// TIFF's photometric interpretations.
pub(super) const WHITE_IS_ZERO: u32 = 0;
pub(super) const BLACK_IS_ZERO: u32 = 1;
const RGB: u32 = 2;
const PALETTE: u32 = 3;
const CMYK: u32 = 5;
pub(super) const YCBCR: u32 = 6;

pub(super) enum Colours {
    /// One bit, of which the darker value is ink.
    Ink {
        is_zero: bool,
    },
    /// The first sample, of so many bits, chooses a colour.
    Indexed {
        bits: usize,
        table: Vec<[u8; 3]>,
        is_grey: bool,
    },
    Rgb,
    YCbCr,
    Cmyk,
}

impl Colours {
    /// For pixels of `samples` samples, each of `bits`. `map` is a palette's reds, greens and blues.
    pub fn new(photometric: u32, samples: usize, bits: usize, map: &[u16]) -> Result<Self, Fault> {
        let count = 1 << bits.min(8);
        let grey = |index: usize| [(index * 255 / (count - 1)) as u8; 3];
        let table: Vec<[u8; 3]> = match (photometric, samples, bits) {
            (RGB, 3.., 8 | 16 | 32) => return Ok(Self::Rgb),
            (YCBCR, 3.., 8) => return Ok(Self::YCbCr),
            (CMYK, 4.., 8 | 16) => return Ok(Self::Cmyk),
            (BLACK_IS_ZERO, 1, 1 | 2 | 4) | (BLACK_IS_ZERO, _, 8 | 16 | 32) => {
                (0..count).map(grey).collect()
            }
            (WHITE_IS_ZERO, 1, 1 | 2 | 4) | (WHITE_IS_ZERO, _, 8 | 16 | 32) => {
                (0..count).rev().map(grey).collect()
            }
            (PALETTE, 1, 1 | 2 | 4) | (PALETTE, _, 8) if map.len() >= 3 * count => {
                // Some writers give 8 bits where 16 are due.
                let shift = if map.iter().all(|&level| level < 256) { 0 } else { 8 };
                let level =
                    |channel, index| (map[channel * (map.len() / 3) + index] >> shift) as u8;
                (0..count).map(|index: usize| [0, 1, 2].map(|it: usize| level(it, index))).collect()
            }
            _ => {
                return unreadable(&format!(
                    "it has {samples} x {bits} bits to a pixel in photometric interpretation \
                     {photometric}, which is not supported"
                ));
            }
        };
        if let [zero, one] = table[..] {
            let lightness = |colour: [u8; 3]| colour.map(u32::from).iter().sum::<u32>();
            return Ok(Self::Ink { is_zero: lightness(zero) < lightness(one) });
        }
        let is_grey = table.iter().all(|[red, green, blue]| red == green && green == blue);
        Ok(Self::Indexed { bits: bits.min(8), table, is_grey })
    }

    /// The bits that a scan keeps for each pixel.
    pub fn bits(&self) -> usize {
        match self {
            Self::Ink { .. } => 1,
            Self::Indexed { is_grey: true, .. } => 8,
            _ => 24,
        }
    }

    /// A byte of bare paper.
    pub fn blank(&self) -> u8 {
        if self.bits() == 1 { 0 } else { u8::MAX }
    }

    pub fn pixels(&self, bytes: Vec<u8>) -> Pixels {
        match self.bits() {
            1 => Pixels::Ink(bytes),
            8 => Pixels::Grey(bytes),
            _ => Pixels::Rgb(bytes),
        }
    }

    /// Fills a row of a scan from a row of the file, whose pixels have `samples` of at most 8 bits.
    pub fn convert(&self, from: &[u8], samples: usize, to: &mut [u8]) {
        let colour: fn(&[u8]) -> [u8; 3] = match self {
            Self::Ink { is_zero } => {
                let flip = if *is_zero { u8::MAX } else { 0 };
                return to.iter_mut().zip(from).for_each(|(to, from)| *to = from ^ flip);
            }
            Self::Indexed { bits, table, is_grey } => {
                let colour = |x: usize| {
                    let bit = x * samples * bits;
                    table[usize::from((from[bit / 8] << (bit % 8)) >> (8 - bits))]
                };
                return match is_grey {
                    true => to.iter_mut().zip(0..).for_each(|(to, x)| *to = colour(x)[0]),
                    false => {
                        to.as_chunks_mut().0.iter_mut().zip(0..).for_each(|(to, x)| *to = colour(x))
                    }
                };
            }
            Self::Rgb if samples == 3 => return to.copy_from_slice(&from[..to.len()]),
            Self::Rgb => |pixel| [pixel[0], pixel[1], pixel[2]],
            Self::YCbCr => from_ycbcr,
            Self::Cmyk => from_cmyk,
        };
        for (to, pixel) in to.as_chunks_mut().0.iter_mut().zip(from.chunks(samples)) {
            *to = colour(pixel);
        }
    }
}

/// By the weights of ITU-R BT.601 over the full range, as in JPEG.
fn from_ycbcr(pixel: &[u8]) -> [u8; 3] {
    let [luma, blue, red] = [0, 1, 2].map(|it| f32::from(pixel[it]));
    let (blue, red) = (blue - 128.0, red - 128.0);
    [1.402 * red, -0.344_136 * blue - 0.714_136 * red, 1.772 * blue]
        .map(|it| (luma + it + 0.5) as u8)
}

fn from_cmyk(pixel: &[u8]) -> [u8; 3] {
    let light = 1.0 - f32::from(pixel[3]) / 255.0;
    [0, 1, 2].map(|ink| (f32::from(255 - pixel[ink]) * light) as u8)
}
