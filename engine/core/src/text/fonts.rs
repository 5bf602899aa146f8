//! The fonts that a user gives, and the order in which all fonts are tried.

use std::fs;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::installed::Installed;
use crate::diagnostic::{Code, Diagnostic};
use crate::error::Error;
use crate::folder;
use crate::font::FontFile;
use crate::font::{FontBytes, StyleDistance};
use crate::sorting::Sorting;

const EMBEDDED: &str = "DejaVu Sans";
/// The most faces that are read from one collection. A damaged one may claim billions.
const MOST_FACES: u32 = 256;

/// The outline fonts that text may be set in: the user's, the embedded one and the machine's.
///
/// Clones share what has been read, so make one and use it for every document.
#[derive(Clone, Debug)]
pub struct Fonts {
    given: Vec<Given>,
    /// These take the place of the machine's fonts where it has none to offer, as in a browser.
    lent: Vec<Given>,
    embedded: Arc<OnceLock<Option<Arc<FontFile>>>>,
    installed: Option<Arc<OnceLock<Installed>>>,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Debug)]
struct Given {
    names: Vec<String>,
    style: StyleDistance,
    file: Arc<FontFile>,
}

impl Given {
    fn is_named(&self, name: &str) -> bool {
        self.names.iter().any(|own| same_name(own, name))
    }
}

/// A font on its way to another machine, with all that decides when it is chosen.
#[derive(Clone, Debug)]
pub struct PortableFont {
    pub names: Vec<String>,
    /// Whether it was one of the machine's, and not given by the user.
    pub is_installed: bool,
    pub bytes: FontBytes,
    /// Its place in a collection.
    pub index: u32,
}

impl Default for Fonts {
    fn default() -> Self {
        Self { installed: Some(Arc::default()), ..Self::without_system_fonts() }
    }
}

impl Fonts {
    /// The built-in fonts, and the machine's when a drawing needs them.
    pub fn new() -> Self {
        Self::default()
    }

    /// The built-in fonts alone, so that every machine draws the same picture.
    pub fn without_system_fonts() -> Self {
        let (given, lent, embedded, installed, diagnostics) = Default::default();
        Self { given, lent, embedded, installed, diagnostics }
    }

    /// Uses a TrueType or OpenType font wherever a drawing asks for `name`.
    ///
    /// A damaged font is left out, with a warning in every document opened with these fonts.
    pub fn add(&mut self, name: &str, bytes: Vec<u8>) -> &mut Self {
        if let Some(file) = self.parse(Arc::new(bytes.into()), 0, name) {
            let (names, style) = (vec![name.to_owned()], StyleDistance::default());
            self.given.insert(0, Given { names, style, file });
        }
        self
    }

    /// Adds the fonts in a folder and the folders below it, under their own family names.
    pub fn add_folder(&mut self, path: impl AsRef<Path>) -> Result<&mut Self, Error> {
        for path in folder::files(path.as_ref(), &["ttf", "otf", "ttc", "otc"])? {
            let origin = path.display().to_string();
            let read = fs::read(&path).map_err(|error| self.damaged(&origin, &error.to_string()));
            let Ok(bytes) = read else { continue };
            let faces = self.faces(&origin, bytes);
            self.given.extend(faces);
        }
        self.given.order_by_key(|given| given.style);
        Ok(self)
    }

    /// Adds the fonts in a file as if they were installed on the machine.
    #[doc(hidden)]
    pub fn install(&mut self, file_name: &str, bytes: Vec<u8>) {
        let faces = self.faces(file_name, bytes);
        self.lent.extend(faces);
        self.lent.order_by_key(|lent| lent.style);
    }

    /// The faces of a file, each known by its family's names and by the file's.
    fn faces(&mut self, path: &str, bytes: Vec<u8>) -> Vec<Given> {
        let bytes: FontBytes = Arc::new(bytes.into());
        let stem = Path::new(path).file_stem().map(|stem| stem.to_string_lossy().into_owned());
        let count = ttf_parser::fonts_in_collection(&bytes).unwrap_or(1).min(MOST_FACES);
        let files = (0..count).filter_map(|index| self.parse(bytes.clone(), index, path));
        let named = |file: Arc<FontFile>| {
            let names = file.names().into_iter().chain(stem.clone()).collect();
            Given { names, style: file.style_distance(), file }
        };
        files.map(named).collect()
    }

    /// Those of the fonts that `is_used` picks, in the order in which they are tried. The embedded
    /// one is on every machine, and is left out.
    #[doc(hidden)]
    pub fn portable(&self, is_used: impl Fn(&FontFile) -> bool) -> Vec<PortableFont> {
        let own = |it: &Given, is_installed| (it.names.clone(), it.file.clone(), is_installed);
        let installed = self.installed.iter().filter_map(|it| it.get()).flat_map(Installed::loaded);
        (self.given.iter().map(|it| own(it, false)))
            .chain(self.lent.iter().map(|it| own(it, true)))
            .chain(installed.map(|(names, file)| (names, file, true)))
            .filter(|(_, file, _)| is_used(file))
            .map(|(names, file, is_installed)| PortableFont {
                names,
                is_installed,
                bytes: file.shared_bytes(),
                index: file.index(),
            })
            .collect()
    }

    /// Adds a font of [`portable`](Self::portable), to be tried after those that are there.
    #[doc(hidden)]
    pub fn add_portable(&mut self, font: PortableFont) {
        let PortableFont { names, is_installed, bytes, index } = font;
        let file = self.parse(bytes, index, names.first().map_or("", String::as_str));
        let list = if is_installed { &mut self.lent } else { &mut self.given };
        list.extend(file.map(|file| Given { names, style: file.style_distance(), file }));
    }

    /// The first outline font that has a character, for a host's own widgets.
    pub fn covering(&self, character: char) -> Option<Arc<FontFile>> {
        self.fallbacks(character).find(|file| file.fallback(character).is_some())
    }

    fn parse(&mut self, bytes: FontBytes, index: u32, origin: &str) -> Option<Arc<FontFile>> {
        let file = FontFile::parse(bytes, index);
        file.map_err(|cause| self.damaged(origin, &cause)).ok().map(Arc::new)
    }

    fn damaged(&mut self, origin: &str, cause: &str) {
        let message = format!("the font '{origin}' cannot be read and is left out: {cause}");
        self.diagnostics.push(Diagnostic::warning(Code::FontDamaged, message));
    }

    #[doc(hidden)]
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub(super) fn given(&self, name: &str) -> Option<Arc<FontFile>> {
        self.given.iter().find(|given| given.is_named(name)).map(|given| given.file.clone())
    }

    /// The embedded font or an installed one.
    pub(super) fn named(&self, name: &str) -> Option<Arc<FontFile>> {
        if same_name(name, EMBEDDED) {
            return self.embedded();
        }
        let lent = self.lent.iter().find(|lent| lent.is_named(name));
        lent.map(|lent| lent.file.clone()).or_else(|| self.installed()?.named(name))
    }

    /// Fonts that may have a character, best first. The machine's are scanned only if reached.
    pub(super) fn fallbacks(&self, character: char) -> impl Iterator<Item = Arc<FontFile>> {
        let given = self.given.iter().chain(&self.lent).map(|given| given.file.clone());
        let installed = std::iter::once_with(|| self.installed()).flatten();
        let installed = installed.flat_map(move |fonts| fonts.with(character));
        self.embedded().into_iter().chain(given).chain(installed)
    }

    fn embedded(&self) -> Option<Arc<FontFile>> {
        let parse =
            || FontFile::parse(Arc::new(dejavu::sans::regular().into()), 0).ok().map(Arc::new);
        self.embedded.get_or_init(parse).clone()
    }

    fn installed(&self) -> Option<&Installed> {
        Some(self.installed.as_ref()?.get_or_init(Installed::scan))
    }
}

/// The ASCII character that a full-width form stands for.
pub(super) fn narrow(character: char) -> char {
    match character {
        '\u{3000}' => ' ',
        '！'..='～' => char::from_u32(u32::from(character) - 0xfee0).unwrap_or(character),
        _ => character,
    }
}

/// Whether two font names match, ignoring case, full-width forms, spaces and punctuation.
pub(super) fn same_name(a: &str, b: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        name.chars().map(narrow).filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase)
    }
    letters(a).eq(letters(b))
}
