//! Items that a host makes in code, with no file.

mod builder;
mod symbols;
mod text_style;

pub use builder::ItemBuilder;
pub use symbols::{Marker, Terminator};
pub use text_style::TextStyle;

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::error::Error;
use crate::font::FontFile;
use crate::geometry::Rect;
use crate::id::InstanceId;
use crate::preset::Preset;
use crate::scene::SymbolCache;
use crate::text::{Fonts, Typesetter};

/// Makes [`Item`](crate::scene::Item)s for any [`Scene`](crate::scene::Scene), with no file.
///
/// Keep one for as long as you edit: its items share their glyphs and symbols.
///
/// ```
/// # mod callout_engine {
/// #     pub use callout_core::{draughter::*, error::*, geometry::*, id::*, scene::*};
/// #     pub use glam;
/// # }
/// use callout_engine::glam::dvec3;
/// use callout_engine::{Draughter, InstanceId, Path, Scene, Terminator, TextStyle};
///
/// let mut draughter = Draughter::new();
/// let mut note = |words: &str| {
///     let leader = [dvec3(40.0, 19.0, 0.0), dvec3(20.0, 19.0, 0.0), dvec3(5.0, 5.0, 0.0)];
///     (draughter.item().id(InstanceId(7)).layer("notes"))
///         .text(words, dvec3(21.0, 20.0, 0.0), &TextStyle::new(3.5))
///         .leader(Path::polyline(leader), Terminator::FilledArrow, 3.5)
///         .finish()
/// };
/// let mut scene = Scene::default();
/// let id = scene.add(note("DEBURR")?);
/// scene.replace(id, note("POLISH")?);
/// assert!(scene.item(id).unwrap().texts().eq(["POLISH"]));
/// # Ok::<(), callout_engine::Error>(())
/// ```
#[derive(Debug)]
#[doc(alias = "Drafter", alias = "AnnotationFactory")]
pub struct Draughter {
    typesetter: Typesetter,
    symbol_cache: SymbolCache,
    diagnostics: Diagnostics,
}

impl Default for Draughter {
    fn default() -> Self {
        Self::with_fonts(Fonts::new())
    }
}

impl Draughter {
    /// A draughter with the built-in fonts, and the machine's when a text needs them.
    pub fn new() -> Self {
        Self::default()
    }

    /// A draughter that sets text in these fonts.
    pub fn with_fonts(fonts: Fonts) -> Self {
        let mut diagnostics = Diagnostics::default();
        diagnostics.extend(fonts.diagnostics().iter().cloned());
        Self {
            typesetter: Typesetter::new(fonts),
            symbol_cache: SymbolCache::default(),
            diagnostics,
        }
    }

    /// Sets text as documents of this preset do. Without a preset, text is not kerned.
    pub fn with_preset(mut self, preset: Preset) -> Self {
        self.typesetter = self.typesetter.with_kerning(preset.kerning);
        self
    }

    /// Begins an item.
    pub fn item(&mut self) -> ItemBuilder<'_> {
        ItemBuilder::new(self)
    }

    /// The rectangle that a text takes when it is placed at the origin, from its lowest baseline to
    /// the top of its capitals. Use it to size a frame or an underline.
    pub fn measure(&mut self, string: &str, style: &TextStyle) -> Result<Rect, Error> {
        let lines = style.set(string, &mut self.typesetter).map_err(Error::Argument)?;
        Ok(lines.iter().map(|line| line.bounds).fold(Rect::EMPTY, Rect::union))
    }

    /// Damaged and substituted fonts and missing glyphs so far. Each is listed once, with the id of
    /// the first item that was finished after it was met.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        self.diagnostics.as_slice()
    }

    /// The outline fonts that its texts are set in. The built-in lettering is not among them.
    pub fn fonts(&self) -> impl Iterator<Item = &FontFile> {
        self.typesetter.used().iter().map(|file| &**file)
    }

    #[doc(hidden)]
    pub fn font_files(&self) -> &[std::sync::Arc<FontFile>] {
        self.typesetter.used()
    }

    fn report_remarks(&mut self, id: Option<InstanceId>) {
        let remarks = self.typesetter.remarks.drain(..);
        self.diagnostics.extend(remarks.map(|remark| remark.at(id, None)));
    }
}

/// Checks that a length can be used as a scale. The error says why not.
fn checked_size(what: &str, millimetres: f64) -> Result<f64, String> {
    match (1e-6..=1e9).contains(&millimetres) {
        true => Ok(millimetres),
        false => Err(format!("{what} is {millimetres:?} mm, and must be from 1e-6 to 1e9")),
    }
}
