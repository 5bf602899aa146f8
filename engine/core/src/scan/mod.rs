//! A scanned drawing or a photograph, as pixels that can be sampled at any size.

#[cfg(feature = "images")]
mod decode;
#[cfg(feature = "images")]
mod directory;
#[cfg(feature = "images")]
mod fax;
#[cfg(feature = "images")]
mod jpeg;
#[cfg(feature = "images")]
mod samples;
#[cfg(feature = "images")]
mod tiff;

use std::sync::OnceLock;
use std::{fmt, io};

use crate::parallel::*;
use glam::{DVec2, Vec3};

/// A picture's pixels, in rows from the top.
pub enum Pixels {
    /// A set bit is ink, and the rest lets the paper through. Each row starts on a byte, high bit
    /// first.
    Ink(Vec<u8>),
    Grey(Vec<u8>),
    Rgb(Vec<u8>),
}

pub struct Level {
    pub size: [usize; 2],
    pub pixels: Pixels,
}

pub struct Scan {
    pub whole: Level,
    /// The JPEG file itself, if SVG and PDF can embed it as it is.
    pub jpeg: Option<Vec<u8>>,
    /// Whether the file is cut short or has faults, so that some pixels are missing or wrong.
    pub is_damaged: bool,
    /// A hash of the size and the pixels.
    pub checksum: u64,
    /// The mipmap levels, each half the size of the one before. Ink becomes its coverage, as grey.
    reduced: OnceLock<Vec<Level>>,
}

/// Why a file gives no scan.
#[derive(Debug)]
pub enum Fault {
    /// The image has too many pixels. These are its width and height.
    TooManyPixels([usize; 2]),
    /// Decoding would take too much memory. These are the width and height, and the bytes needed.
    TooManyBytes([usize; 2], usize),
    Unreadable(String),
}

impl Scan {
    #[cfg(not(feature = "images"))]
    pub fn decode(_: Vec<u8>, _: &crate::limits::Limits) -> Result<Self, Fault> {
        Err(Fault::Unreadable("this build reads no images".into()))
    }

    #[cfg(feature = "images")]
    fn new(whole: Level, jpeg: Option<Vec<u8>>, is_damaged: bool) -> Self {
        use std::hash::{DefaultHasher, Hash, Hasher};

        let mut hasher = DefaultHasher::new();
        (whole.size, whole.bytes()).hash(&mut hasher);
        Self { whole, jpeg, is_damaged, checksum: hasher.finish(), reduced: OnceLock::new() }
    }

    pub fn is_ink(&self) -> bool {
        matches!(self.whole.pixels, Pixels::Ink(_))
    }

    /// The level to sample where one pixel of a picture spans `footprint` pixels of the scan.
    pub fn level(&self, footprint: f64) -> &Level {
        // Bilinear sampling misses no pixel up to a footprint of about 1.5.
        let Some(halvings) = ((footprint / 0.75).log2() as usize).checked_sub(1) else {
            return &self.whole;
        };
        // Not `get_or_init`, which could deadlock: a thread that waits for rayon may be handed
        // another picture of this scan.
        if self.reduced.get().is_none() {
            let smaller = |level: &Level| (level.size != [1, 1]).then(|| level.halved());
            _ = self.reduced.set(std::iter::successors(smaller(&self.whole), smaller).collect());
        }
        let reduced = self.reduced.get().map_or(&[][..], Vec::as_slice);
        reduced.get(halvings).or(reduced.last()).unwrap_or(&self.whole)
    }

    /// The scan as a PNG file. A bilevel scan's ink gets this red, green, blue and alpha.
    pub fn to_png(&self, [r, g, b, a]: [u8; 4]) -> io::Result<Vec<u8>> {
        let (mut file, [width, height]) = (Vec::new(), self.whole.size);
        let mut encoder = png::Encoder::new(&mut file, width as u32, height as u32);
        encoder.set_color(match self.whole.pixels {
            Pixels::Ink(_) => png::ColorType::Indexed,
            Pixels::Grey(_) => png::ColorType::Grayscale,
            Pixels::Rgb(_) => png::ColorType::Rgb,
        });
        if self.is_ink() {
            encoder.set_depth(png::BitDepth::One);
            encoder.set_palette(vec![r, g, b, r, g, b]);
            encoder.set_trns(vec![0, a]);
        }
        let mut writer = encoder.write_header()?;
        writer.write_image_data(self.whole.bytes())?;
        writer.finish()?;
        Ok(file)
    }
}

impl fmt::Debug for Scan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scan").field("size", &self.whole.size).finish_non_exhaustive()
    }
}

impl Level {
    pub fn bytes(&self) -> &[u8] {
        let (Pixels::Ink(bytes) | Pixels::Grey(bytes) | Pixels::Rgb(bytes)) = &self.pixels;
        bytes
    }

    /// A pixel's red, green and blue. Grey, or the ink's coverage, is repeated in all three.
    #[inline]
    pub fn at(&self, x: usize, y: usize) -> [u8; 3] {
        let width = self.size[0];
        match &self.pixels {
            Pixels::Ink(bits) => {
                [(bits[y * width.div_ceil(8) + x / 8] >> (7 - x % 8) & 1) * 255; 3]
            }
            Pixels::Grey(bytes) => [bytes[y * width + x]; 3],
            Pixels::Rgb(bytes) => bytes.as_chunks().0[y * width + x],
        }
    }

    /// A bilinear sample at a point of the unit square, whose origin is the top left corner.
    #[inline]
    pub fn sample(&self, point: DVec2) -> Vec3 {
        let size = DVec2::from(self.size.map(|side| side as f64));
        let place = (point * size - 0.5).clamp(DVec2::ZERO, size - 1.0);
        let (x, y) = (place.x as usize, place.y as usize);
        let (right, below) = ((x + 1).min(self.size[0] - 1), (y + 1).min(self.size[1] - 1));
        let share = (place - DVec2::new(x as f64, y as f64)).as_vec2();
        let at = |x, y| Vec3::from(self.at(x, y).map(f32::from));
        at(x, y)
            .lerp(at(right, y), share.x)
            .lerp(at(x, below).lerp(at(right, below), share.x), share.y)
    }

    /// The next mipmap level. Where a side is odd, one new pixel stands for a single old one and
    /// the rest for two, so that nothing shifts.
    fn halved(&self) -> Self {
        let size = self.size.map(|side| side.div_ceil(2));
        let pair = |axis: usize, place: usize| {
            let [start, end] = [place, place + 1].map(|it| it * self.size[axis] / size[axis]);
            [start, end - 1]
        };
        let columns: Vec<_> = (0..size[0]).map(|x| pair(0, x)).collect();
        let channels = if matches!(self.pixels, Pixels::Rgb(_)) { 3 } else { 1 };
        let mut bytes = vec![0; size[0] * size[1] * channels];
        bytes.par_chunks_mut(size[0] * channels).enumerate().for_each(|(y, row)| {
            let [top, bottom] = pair(1, y);
            for (pixel, &[left, right]) in row.chunks_mut(channels).zip(&columns) {
                let four = [(left, top), (right, top), (left, bottom), (right, bottom)];
                let four = four.map(|(x, y)| self.at(x, y));
                for (channel, mean) in pixel.iter_mut().enumerate() {
                    *mean =
                        ((four.iter().map(|it| u16::from(it[channel])).sum::<u16>() + 2) / 4) as u8;
                }
            }
        });
        Self { size, pixels: if channels == 3 { Pixels::Rgb(bytes) } else { Pixels::Grey(bytes) } }
    }
}
