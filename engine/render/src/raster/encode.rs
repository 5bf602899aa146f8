//! Pictures as JPEG, TIFF and WebP.

use std::io::{self, Cursor, Write};

use callout_core::error::Error;
use image::codecs::jpeg::{JpegEncoder, PixelDensity};
use image::codecs::webp::WebPEncoder;
use image::{ExtendedColorType, ImageBuffer, ImageError, Rgba};
use tiff::encoder::{Compression, Predictor, Rational, TiffEncoder, colortype};
use tiff::tags::{ExtraSamples, ResolutionUnit};

use super::Picture;

/// The quality of JPEG files. Below this, thin lines get visible fringes.
const JPEG_QUALITY: u8 = 92;

impl Picture {
    /// Writes a JPEG file, which states the resolution if one is given.
    ///
    /// Fails if a pixel is not opaque, or a side is longer than 65,535 pixels.
    pub fn write_jpeg(&self, output: impl Write, dpi: Option<f64>) -> Result<(), Error> {
        let [width, height] = self.within("JPEG", u16::MAX.into())?;
        if !self.is_opaque() {
            let message = "JPEG cannot be transparent; choose a background, or PNG, TIFF or WebP";
            return Err(Error::Argument(message.into()));
        }
        let mut encoder = JpegEncoder::new_with_quality(output, JPEG_QUALITY);
        if let Some(dpi) = dpi {
            encoder.set_pixel_density(PixelDensity::dpi((dpi.round() as u16).max(1)));
        }
        let image = ImageBuffer::<Rgba<u8>, _>::from_raw(width, height, self.pixels());
        image.map_or(Ok(()), |image| encoder.encode_image(&image)).map_err(failure)
    }

    /// Writes a TIFF file with LZW compression, which states the resolution if one is given. It has
    /// an alpha channel only if a pixel is not opaque.
    pub fn write_tiff(&self, mut output: impl Write, dpi: Option<f64>) -> Result<(), Error> {
        let ([width, height], mut file) = (self.size(), Cursor::new(Vec::new()));
        let channels = if self.is_opaque() { 3 } else { 4 };
        let mut write = || {
            // The `tiff` crate's predictor does not step over an alpha sample.
            let predictor = if channels == 3 { Predictor::Horizontal } else { Predictor::None };
            let encoder = TiffEncoder::new(&mut file)?.with_compression(Compression::Lzw);
            let mut encoder = encoder.with_predictor(predictor);
            let mut image = encoder.new_image::<colortype::RGB8>(width, height)?;
            if channels == 4 {
                image.extra_samples(&[ExtraSamples::UnassociatedAlpha])?;
            }
            if let Some(dpi) = dpi {
                image.resolution(
                    ResolutionUnit::Inch,
                    Rational { n: (dpi * 1e3).round() as u32, d: 1000 },
                );
            }
            let samples = self.pixels().chunks(4).flat_map(|pixel| &pixel[..channels]);
            image.write_data(&samples.copied().collect::<Vec<_>>())
        };
        write().map_err(io::Error::other)?;
        Ok(output.write_all(file.get_ref())?)
    }

    /// Writes a lossless WebP file. Fails if a side is longer than 16,383 pixels.
    pub fn write_webp(&self, output: impl Write) -> Result<(), Error> {
        let [width, height] = self.within("WebP", 16_383)?;
        let encoder = WebPEncoder::new_lossless(output);
        encoder.encode(self.pixels(), width, height, ExtendedColorType::Rgba8).map_err(failure)
    }

    fn is_opaque(&self) -> bool {
        self.pixels().chunks(4).all(|pixel| pixel[3] == u8::MAX)
    }

    fn within(&self, format: &str, longest: u32) -> Result<[u32; 2], Error> {
        let [width, height] = self.size();
        (width.max(height) <= longest).then_some(self.size()).ok_or_else(|| {
            Error::Argument(format!(
                "{format} holds at most {longest} pixels on a side, and this picture is {width} x {height}"
            ))
        })
    }
}

fn failure(error: ImageError) -> Error {
    match error {
        ImageError::IoError(error) => error.into(),
        other => io::Error::other(other).into(),
    }
}
