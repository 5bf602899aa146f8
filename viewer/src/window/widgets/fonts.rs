//! Panels show a file's text with the fonts that its drawing may use.

use std::sync::Arc;

use callout_engine::glam::{DVec3, dvec2};
use callout_engine::{
    Appearance, Backend, Camera, Draughter, FontFile, Fonts, Rasteriser, Rect, Scene, TextStyle,
    Viewport,
};
use callout_state::DRAUGHTING_SIGNS;
use egui::epaint::text::{
    FallbackRequest, FontInsert, GlyphBitmap, GlyphRasterizer, RasterizedGlyph,
};
use egui::{Color32, ColorImage, Context, FontData, vec2};

/// The height of capitals in egui's font, as a share of its size.
const CAPITALS: f64 = 0.7;

struct Bytes(Arc<FontFile>);

impl AsRef<[u8]> for Bytes {
    fn as_ref(&self) -> &[u8] {
        self.0.bytes()
    }
}

pub fn install(context: &Context, fonts: Fonts) {
    let lettering = fonts.clone();
    context.add_glyph_rasterizer(GlyphRasterizer::new("lettering", move |request| {
        lettered(&lettering, request.cluster, request.font_size_px)
    }));
    // egui's emoji would take the place of signs such as the arrow for runout.
    let mut own = egui::FontDefinitions::default();
    own.families.values_mut().for_each(|fonts| fonts.truncate(1));
    context.set_fonts(own);
    context.add_font_provider(Arc::new(move |request: &FallbackRequest<'_>| {
        let file = fonts.covering(
            request.cluster.chars().next().filter(|&first| !DRAUGHTING_SIGNS.contains(first))?,
        )?;
        let (name, index) = (format!("{} {}", file.family(), file.bytes().len()), file.index());
        Some(FontInsert {
            name,
            data: FontData::from_blob(Arc::new(Bytes(file)), index),
            families: Vec::new(),
        })
    }));
}

/// A character as the engine draws it: in its own lettering, or as its code in a box.
fn lettered(fonts: &Fonts, cluster: &str, size: f32) -> Option<RasterizedGlyph> {
    let style = TextStyle::new(f64::from(size) * CAPITALS);
    let item = Draughter::with_fonts(fonts.clone())
        .item()
        .text(cluster, DVec3::ZERO, &style)
        .finish()
        .ok()?;
    let ink = Some(item.bounds()).filter(|ink| !ink.is_empty())?;
    let cell = Rect { min: ink.min.truncate().floor() - 1.0, max: ink.max.truncate().ceil() + 1.0 };
    let pixels = cell.size().to_array().map(|side| side as u32);
    let mut scene = Scene::default();
    scene.add(item);
    let viewport = Viewport::fitting(Camera::default(), cell, pixels);
    let picture = Rasteriser::new(Backend::Cpu)
        .ok()?
        .render(&scene, &viewport, &Appearance::default())
        .ok()?;
    let coverage =
        picture.pixels().iter().step_by(4).map(|&red| Color32::from_white_alpha(255 - red));
    let corner = dvec2(cell.min.x, -cell.max.y).as_vec2();
    let image = ColorImage::new(pixels.map(|side| side as usize), coverage.collect());
    let bitmap = GlyphBitmap { image, offset_px: vec2(corner.x, corner.y), is_color: false };
    Some(RasterizedGlyph { bitmap, advance_px: (ink.max.x + ink.min.x.max(1.0)) as f32 })
}
