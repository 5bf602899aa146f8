//! A stored picture: a small PNG that says what it covers.
//!
//! The caption is in the picture and not in the manifest, so that no interruption or merge can
//! pair a picture with another's framing.

use std::collections::HashMap;
use std::io::Cursor;

use callout_engine::{Picture, Preset, Rect};
use png::text_metadata::ITXtChunk;
use serde::{Deserialize, Serialize};

use super::manifest::by_name;
use crate::commands::Failure;

/// The caption's keyword, which has its version.
const KEYWORD: &str = "callout baseline 1";
const LONGEST_CAPTION: usize = 64 << 20;

#[derive(Clone, Serialize, Deserialize)]
pub struct Caption {
    pub bounds_mm: [f64; 4],
    pub pixels_per_mm: f64,
    /// Every line of text that is shown, sorted.
    pub texts: Vec<String>,
    /// What each annotation that is only strokes says, sorted. Older baselines do not have it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub read: Vec<String>,
    /// The folder's preset, in case the folder loses its manifest.
    #[serde(default, with = "by_name", skip_serializing_if = "by_name::is_first")]
    pub preset: Preset,
}

impl Caption {
    /// There is none in a picture that callout has not written, or that an optimiser has stripped.
    pub fn read(png: &[u8]) -> Option<Self> {
        let reader = png::Decoder::new(Cursor::new(png)).read_info().ok()?;
        let mut chunk =
            reader.info().utf8_text.iter().find(|chunk| chunk.keyword == KEYWORD)?.clone();
        chunk.decompress_text_with_limit(LONGEST_CAPTION).ok()?;
        let caption: Self = serde_json::from_str(&chunk.get_text().ok()?).ok()?;
        (caption.pixels_per_mm > 0.0).then_some(caption)
    }

    pub fn window(&self) -> Rect {
        let [x0, y0, x1, y1] = self.bounds_mm;
        Rect::new(x0, y0, x1, y1)
    }
}

/// Slower than [`Picture::write_png`] and several times smaller, for pictures that are kept.
pub fn encode(picture: &Picture, caption: Option<&Caption>) -> Result<Vec<u8>, Failure> {
    let (pixels, [width, height]) = (picture.pixels().as_chunks::<4>().0, picture.size());
    let is_opaque = pixels.iter().all(|pixel| pixel[3] == u8::MAX);
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_compression(png::Compression::Balanced);
    encoder.set_filter(png::Filter::NoFilter);
    encoder.set_pixel_dims(caption.map(|caption| {
        let per_metre = (caption.pixels_per_mm * 1e3).round() as u32;
        png::PixelDimensions { xppu: per_metre, yppu: per_metre, unit: png::Unit::Meter }
    }));
    let samples = if !is_opaque {
        encoder.set_color(png::ColorType::Rgba);
        picture.pixels().to_vec()
    } else if let Some((palette, indices)) = indexed(pixels) {
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(palette);
        indices
    } else {
        encoder.set_color(png::ColorType::Rgb);
        pixels.iter().map(|&[r, g, b, _]| [r, g, b]).collect::<Vec<_>>().into_flattened()
    };

    let mut writer = encoder.write_header().map_err(Failure::new)?;
    if let Some(caption) = caption {
        let mut chunk =
            ITXtChunk::new(KEYWORD, serde_json::to_string(caption).map_err(Failure::new)?);
        chunk.compressed = true;
        writer.write_text_chunk(&chunk).map_err(Failure::new)?;
    }
    writer.write_image_data(&samples).and_then(|()| writer.finish()).map_err(Failure::new)?;
    Ok(bytes)
}

/// A palette and each pixel's place in it, unless there are more than 256 colours.
fn indexed(pixels: &[[u8; 4]]) -> Option<(Vec<u8>, Vec<u8>)> {
    let (mut palette, mut places) = (Vec::new(), HashMap::new());
    let mut indices = Vec::with_capacity(pixels.len());
    for run in pixels.chunk_by(PartialEq::eq) {
        let place = *places.entry(run[0]).or_insert_with(|| {
            palette.extend(&run[0][..3]);
            palette.len() / 3 - 1
        });
        indices.resize(indices.len() + run.len(), u8::try_from(place).ok()?);
    }
    Some((palette, indices))
}
