use std::fmt;
use std::io::{self, Cursor, Write};

use callout_core::error::Error;
use callout_core::limits::Limits;

const METRES_PER_INCH: f64 = 0.0254;

/// Pixels in rows from the top: sRGB red, green, blue and straight alpha, a byte each.
#[derive(Clone, PartialEq, Eq)]
#[doc(alias = "Image", alias = "Pixmap")]
pub struct Picture {
    size: [u32; 2],
    pixels: Vec<u8>,
}

impl Picture {
    /// A picture of this width and height. Fails unless there are four bytes for each pixel.
    pub fn new(size: [u32; 2], pixels: Vec<u8>) -> Result<Self, Error> {
        let [width, height] = size;
        if pixels.is_empty() || u128::from(width) * u128::from(height) * 4 != pixels.len() as u128 {
            let bytes = pixels.len();
            let message = format!("{bytes} bytes are not a picture of {width} x {height} pixels");
            return Err(Error::Argument(message));
        }
        Ok(Self { size, pixels })
    }

    /// The width and height, in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.size
    }

    /// Four bytes for each pixel, with no padding between rows.
    pub fn pixels(&self) -> &[u8] {
        &self.pixels
    }

    /// The same bytes as [`Self::pixels`], without a copy.
    pub fn into_pixels(self) -> Vec<u8> {
        self.pixels
    }

    /// Writes a PNG file, which states the resolution if one is given. Equal pictures give equal
    /// files.
    pub fn write_png(&self, output: impl Write, dpi: Option<f64>) -> Result<(), Error> {
        let mut encoder = png::Encoder::new(output, self.size[0], self.size[1]);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::Fast);
        encoder.set_filter(png::Filter::Up);
        encoder.set_pixel_dims(dpi.map(|dpi| {
            let per_metre = (dpi / METRES_PER_INCH).round() as u32;
            png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit: png::Unit::Meter }
        }));
        let written = encoder.write_header().and_then(|mut writer| {
            writer.write_image_data(&self.pixels)?;
            writer.finish()
        });
        written.map_err(|error| match error {
            png::EncodingError::IoError(error) => error.into(),
            other => io::Error::other(other).into(),
        })
    }

    /// Reads a PNG file of any colour type, up to the default of [`Limits::pixels`].
    pub fn read_png(bytes: &[u8]) -> Result<Self, Error> {
        let unreadable = |error| Error::Argument(format!("not a readable PNG picture: {error}"));
        let mut decoder = png::Decoder::new(Cursor::new(bytes));
        decoder.set_transformations(png::Transformations::normalize_to_color8());
        let mut reader = decoder.read_info().map_err(unreadable)?;
        let size = reader.info().size().into();
        byte_count(size, &Limits::default())?;
        let mut samples = vec![0; reader.output_buffer_size().unwrap_or_default()];
        let frame = reader.next_frame(&mut samples).map_err(unreadable)?;
        let rgba = |pixel: &[u8]| match *pixel {
            [grey] => [grey, grey, grey, 255],
            [grey, alpha] => [grey, grey, grey, alpha],
            _ => [pixel[0], pixel[1], pixel[2], 255],
        };
        match frame.color_type.samples() {
            4 => Self::new(size, samples),
            count => Self::new(size, samples.chunks_exact(count).flat_map(rgba).collect()),
        }
    }
}

impl fmt::Debug for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Picture").field("size", &self.size).finish_non_exhaustive()
    }
}

/// The zeroed bytes of a picture, if it may be made and there is memory for it.
pub(super) fn blank(size: [u32; 2], limits: &Limits) -> Result<Vec<u8>, Error> {
    let (bytes, [width, height]) = (byte_count(size, limits)?, size);
    // `vec!` gets its zeros free from the system but aborts without memory, so a trial goes first.
    Vec::<u8>::new().try_reserve_exact(bytes).map_err(|_| {
        Error::Limit(format!("there is no memory for a picture of {width} x {height} pixels"))
    })?;
    Ok(vec![0; bytes])
}

/// From premultiplied RGBA to straight alpha.
pub(super) fn unpremultiply(pixels: &mut [u8]) {
    for [colour @ .., alpha] in pixels.as_chunks_mut::<4>().0 {
        let alpha = u32::from(*alpha);
        if (1..255).contains(&alpha) {
            *colour = colour.map(|c| ((u32::from(c) * 255 + alpha / 2) / alpha).min(255) as u8);
        }
    }
}

fn byte_count([width, height]: [u32; 2], limits: &Limits) -> Result<usize, Error> {
    let pixels = (width as usize).saturating_mul(height as usize);
    let subject = format!("a picture of {width} x {height} pixels");
    match pixels.checked_mul(4) {
        Some(0) => Err(Error::Argument(format!("{subject} is empty"))),
        Some(bytes) if pixels <= limits.pixels => Ok(bytes),
        _ => Err(Error::Limit(format!("{subject} is past the pixels limit of {}", limits.pixels))),
    }
}
