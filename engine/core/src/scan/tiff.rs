//! The first page of a TIFF file, one strip or tile at a time, so that a fault costs only its own.
//!
//! The `tiff` crate reads the tags and undoes the lossless codings. It lacks Group 3 and palettes,
//! and checks no JPEG stream, so those are left to `fax`, `samples` and `jpeg`.

use std::io::Cursor;
use std::ops::Range;

use tiff::TiffError;
use tiff::decoder::{ChunkType, Decoder};
use tiff::tags::Tag;

use super::decode::{Decoded, admit, unreadable};
use super::samples::{BLACK_IS_ZERO, Colours, WHITE_IS_ZERO, YCBCR};
use super::{Fault, Level, directory, fax, jpeg};
use crate::limits::Limits;

const T4_OPTIONS: Tag = Tag::Unknown(292);
const CUT_SHORT: &str = "it is cut short or damaged";
/// How many pixels the tiles of even a small image may have beyond its borders.
const PADDING: usize = 1 << 22;

type Tags<'a> = Decoder<Cursor<&'a [u8]>>;

enum Coding {
    Uncompressed,
    Lossless,
    Fax(fax::Coding),
    /// With the tables that all its streams share.
    Jpeg(Vec<u8>),
}

struct Page<'a> {
    file: &'a [u8],
    tags: Tags<'a>,
    coding: Coding,
    size: [usize; 2],
    /// The width and height of a strip or a tile, which are both called chunks.
    chunk_size: [usize; 2],
    /// Where each chunk lies in the file.
    chunks: Vec<Range<usize>>,
    /// The samples of a pixel, and the bits of each.
    samples: usize,
    bits: usize,
    /// Among how many chunks a pixel's samples are shared.
    planes: usize,
}

/// The rows that could be read of a chunk, with samples of at most 8 bits.
struct Rows {
    bytes: Vec<u8>,
    stride: usize,
    is_sound: bool,
}

pub(super) fn decode(mut file: Vec<u8>, limits: &Limits) -> Result<Decoded, Fault> {
    let photometric = directory::get(&file, Tag::PhotometricInterpretation);
    let photometric = photometric.unwrap_or(WHITE_IS_ZERO);
    let orientation = directory::get(&file, Tag::Orientation).unwrap_or(1);
    // The crate gives the samples of this interpretation as they are, however many there are.
    directory::set(&mut file, Tag::PhotometricInterpretation, BLACK_IS_ZERO as u8);
    if directory::get(&file, Tag::FillOrder) == Some(2) {
        put_high_bits_first(&mut file)?;
    }
    let mut page = Page::new(&file)?;
    let colours = page.colours(photometric)?;
    admit(page.size, colours.bits(), page.working_bytes(), orientation, limits)?;
    page.check_layout()?;
    let (bytes, is_sound) = page.pixels(&colours)?;
    let level = Level { size: page.size, pixels: colours.pixels(bytes) };
    Ok(Decoded { level, orientation, is_damaged: !is_sound })
}

/// Fax machines store the lowest bit of each byte first.
fn put_high_bits_first(file: &mut [u8]) -> Result<(), Fault> {
    let Page { coding, mut chunks, .. } = Page::new(file)?;
    if matches!(coding, Coding::Jpeg(_)) {
        return Ok(());
    }
    // Chunks may be shared, and a byte must be reversed only once.
    chunks.sort_unstable_by_key(|chunk| chunk.start);
    let mut done = 0;
    for chunk in chunks {
        let stretch = file.get_mut(done.max(chunk.start)..chunk.end).unwrap_or_default();
        stretch.iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        done = done.max(chunk.end);
    }
    Ok(())
}

fn fault(error: TiffError) -> Fault {
    match error {
        TiffError::IoError(_) => Fault::Unreadable(CUT_SHORT.to_owned()),
        error => error.into(),
    }
}

/// The numbers of a tag. None if the page lacks it.
fn numbers<T: TryFrom<u64>>(tags: &mut Tags, tag: Tag) -> Result<Vec<T>, Fault> {
    Ok(tags.find_tag_unsigned_vec(tag).map_err(fault)?.unwrap_or_default())
}

impl<'a> Page<'a> {
    fn new(file: &'a [u8]) -> Result<Self, Fault> {
        let mut limits = tiff::decoder::Limits::default();
        // The chunks are bounded by the file's length.
        limits.intermediate_buffer_size = usize::MAX;
        let mut tags = Decoder::new(Cursor::new(file)).map_err(fault)?.with_limits(limits);
        let mut first =
            |tag, default| numbers(&mut tags, tag).map(|it| it.first().copied().unwrap_or(default));
        let (samples, bits) = (first(Tag::SamplesPerPixel, 1)?, first(Tag::BitsPerSample, 1)?);
        let planes = if first(Tag::PlanarConfiguration, 1)? == 2 { samples } else { 1 };
        // Unsigned integers, or 32-bit floating point.
        if first(Tag::SampleFormat, 1)? != if bits == 32 { 3 } else { 1 } {
            return unreadable("its sample format is not supported");
        }
        let coding = match (first(Tag::Compression, 1)?, bits * samples) {
            (1, _) => Coding::Uncompressed,
            (2, 1) => Coding::Fax(fax::Coding::Runs { alignment: 8 }),
            (32771, 1) => Coding::Fax(fax::Coding::Runs { alignment: 16 }),
            (3, 1) => {
                let is_two_dimensional = first(T4_OPTIONS, 0)? & 1 == 1;
                Coding::Fax(fax::Coding::Group3 { is_two_dimensional })
            }
            (4, 1) => Coding::Fax(fax::Coding::Group4),
            (7, _) if bits == 8 => Coding::Jpeg(numbers(&mut tags, Tag::JPEGTables)?),
            (5 | 8 | 32773 | 32946, _) => Coding::Lossless,
            (6, _) => return unreadable("it has old-style JPEG, which is not supported"),
            (other, _) => return unreadable(&format!("its compression {other} is not supported")),
        };

        let [size, mut chunk_size] = [tags.dimensions()?, tags.chunk_dimensions()]
            .map(|(width, height)| [width as usize, height as usize]);
        let [starts, lengths] = match tags.get_chunk_type() {
            ChunkType::Tile => [Tag::TileOffsets, Tag::TileByteCounts],
            ChunkType::Strip => {
                chunk_size[1] = chunk_size[1].min(size[1]);
                [Tag::StripOffsets, Tag::StripByteCounts]
            }
        }
        .map(|tag| numbers::<usize>(&mut tags, tag));
        let within = |(start, length): (usize, usize)| {
            start.min(file.len())..start.saturating_add(length).min(file.len())
        };
        let chunks = starts?.into_iter().zip(lengths?).map(within).collect();
        Ok(Self { file, tags, coding, size, chunk_size, chunks, samples, bits, planes })
    }

    fn colours(&mut self, photometric: u32) -> Result<Colours, Fault> {
        if photometric == YCBCR
            && !matches!(self.coding, Coding::Jpeg(_))
            && numbers::<u16>(&mut self.tags, Tag::ChromaSubsampling)? != [1, 1]
        {
            return unreadable("it has subsampled colours outside JPEG, which is not supported");
        }
        let map = numbers(&mut self.tags, Tag::ColorMap)?;
        Colours::new(photometric, self.samples, self.bits, &map)
    }

    /// The bytes of a row that is so many pixels wide, in one plane.
    fn stride(&self, width: usize) -> usize {
        width.saturating_mul(self.samples / self.planes * self.bits).div_ceil(8)
    }

    /// A chunk in all its planes, which are then interleaved, and a JPEG's 16-bit coefficients.
    fn working_bytes(&self) -> usize {
        let copies = if self.planes > 1 { self.planes + 1 } else { 1 };
        let copies = copies + if matches!(self.coding, Coding::Jpeg(_)) { 2 } else { 0 };
        self.stride(self.chunk_size[0]).saturating_mul(self.chunk_size[1]).saturating_mul(copies)
    }

    /// Refuses a layout that would take far more work than the pixels that the limits have counted.
    fn check_layout(&self) -> Result<(), Fault> {
        let pixels = self.size[0] * self.size[1];
        let [width, height] = self.chunk_size;
        let padded = width.saturating_mul(height).saturating_mul(self.chunks.len() / self.planes);
        let tables = if let Coding::Jpeg(tables) = &self.coding { tables.len() } else { 0 };
        let coded = self.chunks.iter().map(|it| it.len() + tables).fold(0, usize::saturating_add);
        if self.samples > 8 {
            unreadable("it has more than 8 samples to a pixel")
        } else if padded > pixels.saturating_mul(4).saturating_add(PADDING) {
            unreadable("its tiles are far larger than the image")
        } else if coded > padded.saturating_mul(4).saturating_add(self.file.len() + tables) {
            unreadable("its strips or tiles overlap")
        } else if width < self.size[0] && !(width * self.bits).is_multiple_of(8) {
            unreadable("its tiles do not start on bytes")
        } else {
            Ok(())
        }
    }

    /// The scan's bytes, and whether every chunk was free of faults. Fails if none could be read.
    fn pixels(&mut self, colours: &Colours) -> Result<(Vec<u8>, bool), Fault> {
        let ([width, height], [chunk_width, chunk_height]) = (self.size, self.chunk_size);
        let bytes_of = |pixels: usize| (pixels * colours.bits()).div_ceil(8);
        let (mut bytes, stride) = (Vec::new(), bytes_of(width));
        let (mut is_sound, mut first_fault) = (true, None);
        let across = width.div_ceil(chunk_width);
        for chunk in 0..self.chunks.len() / self.planes {
            let rows = match self.interleaved(chunk) {
                Ok(rows) => rows,
                Err(fault) => {
                    first_fault.get_or_insert(fault);
                    continue;
                }
            };
            is_sound &= rows.is_sound;
            bytes.resize(stride * height, colours.blank());
            let (left, top) = (chunk % across * chunk_width, chunk / across * chunk_height);
            let span = bytes_of(left)..bytes_of(width.min(left + chunk_width));
            let own = bytes[top * stride..].chunks_mut(stride).take(chunk_height);
            for (to, from) in own.zip(rows.bytes.chunks_exact(rows.stride)) {
                colours.convert(from, self.samples, &mut to[span.clone()]);
            }
        }
        // The bits that pad a row are cleared, so that equal pictures have equal checksums.
        let padding = 8 * stride - width * colours.bits();
        bytes.chunks_mut(stride).for_each(|row| row[stride - 1] &= u8::MAX << padding);
        match first_fault {
            Some(fault) if bytes.is_empty() => Err(fault),
            fault => Ok((bytes, is_sound && fault.is_none())),
        }
    }

    /// A chunk with the samples of each pixel side by side.
    fn interleaved(&mut self, chunk: usize) -> Result<Rows, Fault> {
        let (planes, per_plane) = (self.planes, self.chunks.len() / self.planes);
        if planes == 1 {
            return self.rows(chunk);
        }
        let width = self.tags.chunk_data_dimensions(chunk as u32).0 as usize;
        let stride = width * planes;
        let mut all = Rows { bytes: vec![0; stride * self.chunk_size[1]], stride, is_sound: true };
        for plane in 0..planes {
            let own = self.rows(chunk + plane * per_plane)?;
            all.is_sound &= own.is_sound;
            for (to, from) in all.bytes.chunks_mut(stride).zip(own.bytes.chunks(own.stride)) {
                to[plane..].iter_mut().step_by(planes).zip(from).for_each(|(to, from)| *to = *from);
            }
        }
        Ok(all)
    }

    fn rows(&mut self, chunk: usize) -> Result<Rows, Fault> {
        let data = &self.file[self.chunks[chunk].clone()];
        // Without the padding beyond the image's borders.
        let (width, height) = self.tags.chunk_data_dimensions(chunk as u32);
        let (width, height) = (width as usize, height as usize);
        match &self.coding {
            Coding::Uncompressed | Coding::Lossless => {
                let stride = self.stride(width);
                let mut bytes = vec![0; stride * height];
                self.tags.read_chunk_bytes(chunk as u32, &mut bytes).map_err(fault)?;
                // The crate reads on past the end of an uncompressed chunk.
                let is_sound = matches!(self.coding, Coding::Lossless) || data.len() >= bytes.len();
                narrow(&mut bytes, self.bits);
                Ok(Rows { bytes, stride: stride / self.bits.div_ceil(8), is_sound })
            }
            Coding::Fax(coding) => {
                let stride = self.stride(self.chunk_size[0]);
                let mut bytes = vec![0; stride * height];
                let (count, is_sound) = fax::decode(data, *coding, self.chunk_size[0], &mut bytes);
                bytes.truncate(count * stride);
                if count == 0 {
                    unreadable(CUT_SHORT)
                } else {
                    Ok(Rows { bytes, stride, is_sound })
                }
            }
            Coding::Jpeg(tables) => {
                // The tables lose their end marker, and the chunk its start marker.
                let joined = match (tables.split_last_chunk::<2>(), data.get(2..)) {
                    (Some((tables, _)), Some(rest)) => [tables, rest].concat(),
                    _ => data.to_vec(),
                };
                let (stream, samples) = (jpeg::Stream::new(&joined)?, self.samples / self.planes);
                let fits = |axis: usize, least: usize| {
                    (least..self.chunk_size[axis] + 32).contains(&stream.size[axis])
                };
                if !fits(0, width) || !fits(1, height) || stream.components() != samples {
                    return unreadable("its JPEG stream does not fit its tags");
                }
                let (bytes, is_sound) = stream.samples()?;
                Ok(Rows { bytes, stride: stream.size[0] * samples, is_sound })
            }
        }
    }
}

/// Brings samples of 16 bits, or of 32-bit floating point, down to 8 bits.
fn narrow(bytes: &mut Vec<u8>, bits: usize) {
    let length = bits.div_ceil(8);
    if length == 1 {
        return;
    }
    for place in 0..bytes.len() / length {
        bytes[place] = match bytes[place * length..][..length] {
            [a, b] => ((u32::from(u16::from_ne_bytes([a, b])) + 128) / 257) as u8,
            [a, b, c, d] => (f32::from_ne_bytes([a, b, c, d]) * 255.0).round() as u8,
            _ => 0,
        };
    }
    bytes.truncate(bytes.len() / length);
}
