//! Panels show a file's text with the fonts that its drawing may use.

use std::sync::Arc;

use callout_engine::{FontFile, Fonts};
use egui::epaint::text::{FallbackRequest, FontInsert};
use egui::{Context, FontData};

struct Bytes(Arc<FontFile>);

impl AsRef<[u8]> for Bytes {
    fn as_ref(&self) -> &[u8] {
        self.0.bytes()
    }
}

pub fn install(context: &Context, fonts: Fonts) {
    context.add_font_provider(Arc::new(move |request: &FallbackRequest<'_>| {
        let file = fonts.covering(request.cluster.chars().next()?)?;
        let (name, index) = (format!("{} {}", file.family(), file.bytes().len()), file.index());
        Some(FontInsert {
            name,
            data: FontData::from_blob(Arc::new(Bytes(file)), index),
            families: Vec::new(),
        })
    }));
}
