//! JPEG files, and the JPEG streams in a TIFF.
//!
//! `zune-jpeg` makes up what a stream lacks, often without a word. So the markers are read here too,
//! to tell whether it is whole, and how much memory it will take.

use tiff::tags::Tag;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::decode::{Decoded, admit, unreadable};
use super::{Fault, Level, Pixels, directory};
use crate::limits::Limits;

const PROGRESSIVE_FRAME: u8 = 0xc2;
const END_OF_IMAGE: u8 = 0xd9;
const START_OF_SCAN: u8 = 0xda;
/// More bytes than the decoder reads ahead.
const READ_AHEAD: usize = 16;

pub(super) fn decode(bytes: &[u8], limits: &Limits) -> Result<Decoded, Fault> {
    let stream = Stream::new(bytes)?;
    let (size, orientation, is_grey) = (stream.size, stream.orientation, stream.components() == 1);
    admit(size, if is_grey { 8 } else { 24 }, stream.working_bytes(), orientation, limits)?;
    let (samples, is_sound) =
        stream.decode(if is_grey { ColorSpace::Luma } else { ColorSpace::RGB })?;
    let pixels = if is_grey { Pixels::Grey(samples) } else { Pixels::Rgb(samples) };
    Ok(Decoded { level: Level { size, pixels }, orientation, is_damaged: !is_sound })
}

pub(super) struct Stream<'a> {
    bytes: &'a [u8],
    pub size: [usize; 2],
    colours: ColorSpace,
    orientation: u32,
    markers: Markers,
}

impl<'a> Stream<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, Fault> {
        let decoder = decoder(bytes)?;
        let (Some(info), Some(colours)) = (decoder.info(), decoder.input_colorspace()) else {
            return unreadable("it has no frame");
        };
        let orientation = decoder.exif().and_then(|exif| directory::get(exif, Tag::Orientation));
        let (size, markers) = ([info.width, info.height].map(usize::from), Markers::of(bytes));
        Ok(Self { bytes, size, colours, orientation: orientation.unwrap_or(1), markers })
    }

    pub fn components(&self) -> usize {
        self.markers.components.len()
    }

    /// A stream of several scans is held as 16-bit coefficients until the last has been read.
    fn working_bytes(&self) -> usize {
        let Markers { is_progressive, scans, components, .. } = &self.markers;
        let is_in_one_scan = *scans == 1 && components.iter().all(Component::is_whole);
        if *is_progressive || !is_in_one_scan { self.blocks().saturating_mul(128) } else { 0 }
    }

    /// The blocks of 8 by 8 samples in all components.
    fn blocks(&self) -> usize {
        let sampling = self.markers.components.iter().map(|component| component.sampling);
        let units = |axis: usize| {
            self.size[axis].div_ceil(8 * sampling.clone().map(|it| it[axis]).fold(1, usize::max))
        };
        (units(0) * units(1)).saturating_mul(sampling.map(|[across, down]| across * down).sum())
    }

    /// The samples with no change of colour space, and whether the stream is free of faults.
    pub fn samples(&self) -> Result<(Vec<u8>, bool), Fault> {
        self.decode(self.colours)
    }

    fn decode(&self, colours: ColorSpace) -> Result<(Vec<u8>, bool), Fault> {
        // Each block takes a bit at the least. Without this, a few bytes could take minutes.
        if self.blocks() / 8 > self.bytes.len() {
            return unreadable("it is far too short for its size");
        }
        let mut samples = vec![0; self.size[0] * self.size[1] * colours.num_components()];
        let mut attempt = |bytes: &[u8], is_strict| {
            let mut decoder = decoder(bytes)?;
            let options = decoder.options().set_strict_mode(is_strict);
            decoder.set_options(options.jpeg_set_out_colorspace(colours));
            Ok::<_, Fault>(decoder.decode_into(&mut samples)?)
        };
        let Markers { is_progressive, components, end, .. } = &self.markers;
        let is_sound = match end.filter(|_| components.iter().all(Component::is_whole)) {
            None => false,
            Some(_) if *is_progressive => attempt(self.bytes, true).is_ok(),
            // At an end marker the decoder goes on with zeros, but at the end of the bytes it fails.
            Some(end) => attempt(&[&self.bytes[..end], &[0; READ_AHEAD]].concat(), true).is_ok(),
        };
        if !is_sound {
            attempt(self.bytes, false)?;
        }
        Ok((samples, is_sound))
    }
}

/// A decoder that has read the headers.
fn decoder(bytes: &[u8]) -> Result<JpegDecoder<ZCursor<&[u8]>>, Fault> {
    let options = DecoderOptions::default().set_max_width(usize::MAX).set_max_height(usize::MAX);
    let mut decoder =
        JpegDecoder::new_with_options(ZCursor::new(bytes), options.set_strict_mode(false));
    decoder.decode_headers()?;
    Ok(decoder)
}

/// What the marker segments of ITU-T T.81, annex B, say of a stream.
#[derive(Default)]
struct Markers {
    is_progressive: bool,
    components: Vec<Component>,
    scans: usize,
    /// Where the end marker is.
    end: Option<usize>,
}

struct Component {
    id: u8,
    sampling: [usize; 2],
    /// A bit for each of the 64 coefficients that some scan gives in full.
    given: u64,
}

impl Component {
    fn is_whole(&self) -> bool {
        self.given == u64::MAX
    }
}

impl Markers {
    fn of(bytes: &[u8]) -> Self {
        let (mut markers, mut place) = (Self::default(), 0);
        while let Some(rest) = bytes.get(place..) {
            // Other codes stand for a byte of data, or are markers with no segment.
            let is_marker = |pair: &[u8; 2]| matches!(pair, [0xff, 0xc0..=0xcf | 0xd9..=0xfe]);
            let Some(skipped) = rest.array_windows().position(is_marker) else { break };
            match rest[skipped + 1..] {
                [END_OF_IMAGE, ..] => return Self { end: Some(place + skipped), ..markers },
                [code, high, low, ref segment @ ..] => {
                    let length = usize::from(u16::from_be_bytes([high, low])).saturating_sub(2);
                    markers.read(code, segment.get(..length).unwrap_or_default());
                    place += skipped + 4 + length;
                }
                _ => break,
            }
        }
        markers
    }

    fn read(&mut self, code: u8, segment: &[u8]) {
        match (code, segment) {
            (0xc0..=PROGRESSIVE_FRAME, [_, _, _, _, _, _, components @ ..])
                if self.components.is_empty() =>
            {
                let component = |&[id, factors, _]: &[u8; 3]| {
                    let sampling = [factors >> 4, factors & 15].map(usize::from);
                    Component { id, sampling, given: 0 }
                };
                self.components = components.as_chunks().0.iter().take(4).map(component).collect();
                self.is_progressive = code == PROGRESSIVE_FRAME;
            }
            (START_OF_SCAN, [_, selectors @ .., first, last, approximation]) => {
                let given = match self.is_progressive {
                    false => u64::MAX,
                    true if approximation & 15 != 0 => 0,
                    true => (*first..=*last.min(&63)).map(|coefficient| 1 << coefficient).sum(),
                };
                // Some writers number a sequential scan's components otherwise than its frame's.
                let has_all = selectors.len() / 2 == self.components.len();
                for component in &mut self.components {
                    if has_all || selectors.iter().step_by(2).any(|&id| id == component.id) {
                        component.given |= given;
                    }
                }
                self.scans += 1;
            }
            _ => {}
        }
    }
}
