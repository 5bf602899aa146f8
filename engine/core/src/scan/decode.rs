//! From a file's bytes to an upright scan, within the limits.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::{Fault, Level, Pixels, Scan, jpeg, tiff};
use crate::limits::Limits;
use crate::parallel::*;

/// A file's pixels, as it stores them.
pub(super) struct Decoded {
    pub level: Level,
    /// TIFF's and Exif's number for how the rows lie. 1 is upright.
    pub orientation: u32,
    pub is_damaged: bool,
}

impl<E: std::error::Error> From<E> for Fault {
    fn from(error: E) -> Self {
        Self::Unreadable(error.to_string().trim().to_owned())
    }
}

impl Scan {
    /// Decodes a TIFF or JPEG file. If it would pass `scan_pixels` or `scan_size`, fails before
    /// allocating its pixels.
    pub fn decode(bytes: Vec<u8>, limits: &Limits) -> Result<Self, Fault> {
        let failed = |_| unreadable("its decoder failed");
        catch_unwind(AssertUnwindSafe(|| decode(bytes, limits))).unwrap_or_else(failed)
    }
}

fn decode(bytes: Vec<u8>, limits: &Limits) -> Result<Scan, Fault> {
    let (Decoded { level, orientation, is_damaged }, jpeg) = match bytes[..] {
        [0xff, 0xd8, 0xff, ..] => (jpeg::decode(&bytes, limits)?, Some(bytes)),
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => {
            (tiff::decode(bytes, limits)?, None)
        }
        _ => return unreadable("it is neither TIFF nor JPEG"),
    };
    if is_turned(orientation) {
        return Ok(Scan::new(upright(&level, orientation), None, is_damaged));
    }
    // Each reader of SVG or PDF would make something else of a damaged file.
    Ok(Scan::new(level, jpeg.filter(|_| !is_damaged), is_damaged))
}

pub(super) fn unreadable<T>(cause: &str) -> Result<T, Fault> {
    Err(Fault::Unreadable(cause.to_owned()))
}

/// Checks an image against the limits. Its pixels keep `bits` each, and its decoder needs `working`
/// bytes beside them.
pub(super) fn admit(
    size: [usize; 2],
    bits: usize,
    working: usize,
    orientation: u32,
    limits: &Limits,
) -> Result<(), Fault> {
    let bytes_of =
        |[width, height]: [usize; 2]| width.saturating_mul(bits).div_ceil(8).saturating_mul(height);
    let copy = if is_turned(orientation) { bytes_of([size[1], size[0]]) } else { 0 };
    let bytes = bytes_of(size).saturating_add(working.max(copy));
    match size[0].saturating_mul(size[1]) {
        0 => unreadable("it has no pixels"),
        pixels if pixels > limits.scan_pixels => Err(Fault::TooManyPixels(size)),
        _ if bytes > limits.scan_size => Err(Fault::TooManyBytes(size, bytes)),
        _ => Ok(()),
    }
}

fn is_turned(orientation: u32) -> bool {
    (2..=8).contains(&orientation)
}

fn upright(stored: &Level, orientation: u32) -> Level {
    let ([width, height], is_transposed) = (stored.size, orientation >= 5);
    let size = if is_transposed { [height, width] } else { stored.size };
    let at = |x, y| {
        let (x, y) = if is_transposed { (y, x) } else { (x, y) };
        let x = if matches!(orientation, 2 | 3 | 7 | 8) { width - 1 - x } else { x };
        let y = if matches!(orientation, 3 | 4 | 6 | 7) { height - 1 - y } else { y };
        stored.at(x, y)
    };
    let (stride, pixels): (_, fn(Vec<u8>) -> Pixels) = match stored.pixels {
        Pixels::Ink(_) => (size[0].div_ceil(8), Pixels::Ink),
        Pixels::Grey(_) => (size[0], Pixels::Grey),
        Pixels::Rgb(_) => (3 * size[0], Pixels::Rgb),
    };
    let mut bytes = vec![0; stride * size[1]];
    bytes.par_chunks_mut(stride).enumerate().for_each(|(y, row)| {
        for x in 0..size[0] {
            match stored.pixels {
                Pixels::Ink(_) => row[x / 8] |= at(x, y)[0] & (0x80 >> (x % 8)),
                Pixels::Grey(_) => row[x] = at(x, y)[0],
                Pixels::Rgb(_) => row[3 * x..][..3].copy_from_slice(&at(x, y)),
            }
        }
    });
    Level { size, pixels: pixels(bytes) }
}
