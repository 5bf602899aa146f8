//! TIFF and JPEG files, through the `image` crate.

use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use image::metadata::Orientation;
use image::{DynamicImage, ExtendedColorType, GrayImage, ImageDecoder, ImageFormat, ImageReader};
use rayon::prelude::*;
use tiff::tags::Tag;

use super::{Fault, Level, Pixels, Scan};

impl<E: std::error::Error> From<E> for Fault {
    fn from(error: E) -> Self {
        Self::Unreadable(error.to_string())
    }
}

impl Scan {
    /// Decodes a TIFF or JPEG file. If it has more than `most_pixels`, fails before allocating
    /// them.
    pub fn decode(bytes: Vec<u8>, most_pixels: usize) -> Result<Self, Fault> {
        let damaged = |_| Err(Fault::Unreadable("its decoder failed".into()));
        catch_unwind(AssertUnwindSafe(|| decode(bytes, most_pixels))).unwrap_or_else(damaged)
    }
}

fn decode(mut bytes: Vec<u8>, most_pixels: usize) -> Result<Scan, Fault> {
    let format = match image::guess_format(&bytes) {
        Ok(format @ (ImageFormat::Tiff | ImageFormat::Jpeg)) => format,
        _ => return Err(Fault::Unreadable("it is neither TIFF nor JPEG".into())),
    };
    if format == ImageFormat::Tiff {
        put_high_bits_first(&mut bytes)?;
    }
    let mut reader = ImageReader::with_format(Cursor::new(&bytes), format);
    reader.no_limits();
    let mut decoder = reader.into_decoder()?;
    let (width, height) = decoder.dimensions();
    let pixels = u64::from(width) * u64::from(height);
    if pixels > most_pixels as u64 {
        return Err(Fault::TooLarge([width, height]));
    } else if pixels == 0 {
        return Err(Fault::Unreadable("it has no pixels".into()));
    }
    // The decoder may take three times the picture's bytes, and 64 MiB more for a small one's
    // tables.
    let mut limits = image::Limits::default();
    limits.max_alloc = Some(decoder.total_bytes().saturating_mul(3).saturating_add(1 << 26));
    decoder.set_limits(limits)?;
    let (colours, orientation) = (decoder.original_color_type(), decoder.orientation()?);
    let mut image = DynamicImage::from_decoder(decoder)?;
    image.apply_orientation(orientation);

    let size = [image.width(), image.height()].map(|side| side as usize);
    let pixels = match colours {
        ExtendedColorType::L1 => Pixels::Ink(packed(&image.into_luma8())),
        _ if image.color().has_color() => Pixels::Rgb(image.into_rgb8().into_raw()),
        _ => Pixels::Grey(image.into_luma8().into_raw()),
    };
    let is_plain_jpeg = format == ImageFormat::Jpeg && orientation == Orientation::NoTransforms;
    Ok(Scan::new(Level { size, pixels }, is_plain_jpeg.then_some(bytes)))
}

/// Fax machines store the lowest bit of each byte first, which `image` would read as noise.
fn put_high_bits_first(bytes: &mut [u8]) -> Result<(), Fault> {
    let mut tags = tiff::decoder::Decoder::new(Cursor::new(&*bytes))?;
    if tags.find_tag_unsigned::<u16>(Tag::FillOrder)? != Some(2) {
        return Ok(());
    }
    let mut stretches = Vec::new();
    for pair in [[Tag::StripOffsets, Tag::StripByteCounts], [Tag::TileOffsets, Tag::TileByteCounts]]
    {
        let [starts, lengths] = pair.map(|tag| tags.find_tag_unsigned_vec::<u32>(tag));
        stretches.extend(starts?.into_iter().flatten().zip(lengths?.into_iter().flatten()));
    }
    // Strips may be shared, and a byte must be reversed only once.
    stretches.sort_unstable();
    let mut done = 0;
    for (start, length) in stretches {
        let end = (start as usize).saturating_add(length as usize).min(bytes.len());
        let stretch = bytes.get_mut(done.max(start as usize)..end).unwrap_or_default();
        stretch.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        done = done.max(end);
    }
    Ok(())
}

fn packed(image: &GrayImage) -> Vec<u8> {
    let width = image.width() as usize;
    let mut bits = vec![0; width.div_ceil(8) * image.height() as usize];
    bits.par_chunks_mut(width.div_ceil(8)).zip(image.par_chunks(width)).for_each(|(bits, row)| {
        for (byte, eight) in bits.iter_mut().zip(row.chunks(8)) {
            *byte = eight.iter().zip(0..).map(|(&grey, place)| (!grey & 0x80) >> place).sum();
        }
    });
    bits
}
