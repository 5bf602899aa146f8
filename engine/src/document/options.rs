use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::Document;
use crate::error::Error;
use crate::limits::Limits;
use crate::part21::{Exchange, ReadOptions};
use crate::preset::Preset;
use crate::progress::Progress;
use crate::resolve::{Library, LibraryFiles, Resources};
use crate::text::Fonts;

/// How files are read, and what they may refer to. Clones share their fonts and symbols.
#[derive(Clone, Default)]
pub struct OpenOptions {
    read: ReadOptions,
    fonts: Fonts,
    symbol_files: Arc<LibraryFiles>,
    /// Read at the first use, when the limits are known.
    library: Arc<OnceLock<Arc<Library>>>,
    preset: Preset,
}

impl OpenOptions {
    /// System fonts, no symbol folder, a detected encoding and the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// The fonts that text is set in.
    pub fn fonts(mut self, fonts: Fonts) -> Self {
        self.fonts = fonts;
        self
    }

    /// The fonts that were given, for a host that sets its own widgets in them too.
    pub fn given_fonts(&self) -> &Fonts {
        &self.fonts
    }

    /// The encoding of raw bytes in strings, by a label such as `shift_jis`, instead of a guess.
    pub fn encoding(mut self, label: impl Into<String>) -> Self {
        self.read.encoding = Some(label.into());
        self
    }

    /// Bounds on the work that a file may ask for.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.read.limits = limits;
        self.library = Arc::default();
        self
    }

    /// Lets another thread watch the reading, and stop it. Once it is cancelled, the document's
    /// scenes and reports stop short too, which [`Document::try_scene`] tells.
    pub fn progress(mut self, progress: Progress) -> Self {
        self.read.progress = progress;
        self
    }

    /// Reads the STEP files below some folders, whose representations give externally defined
    /// symbols, curve fonts, hatches and tiles their shapes by name.
    pub fn symbols(mut self, folders: &[impl AsRef<Path>]) -> Result<Self, Error> {
        self.symbol_files = Arc::new(LibraryFiles::load(folders)?);
        self.library = Arc::default();
        Ok(self)
    }

    /// Which views documents have, and how they look. The default keeps those of callout 0.1.
    pub fn preset(mut self, preset: Preset) -> Self {
        self.preset = preset;
        self
    }

    /// Reads a file.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Document, Error> {
        if path.as_ref().is_dir() {
            return Err(Error::NotStep("this is a folder; name a STEP file in it".to_owned()));
        }
        self.read(std::fs::read(path)?)
    }

    /// Reads the bytes of a file.
    pub fn read(&self, bytes: impl Into<Vec<u8>>) -> Result<Document, Error> {
        let read_library = || Arc::new(Library::read(&self.symbol_files, self.read.limits));
        let resources = Resources {
            fonts: self.fonts.clone(),
            limits: self.read.limits,
            library: self.library.get_or_init(read_library).clone(),
            progress: self.read.progress.clone(),
        };
        Ok(Document::new(Exchange::read(bytes.into(), &self.read)?, resources, self.preset))
    }
}

impl std::fmt::Debug for OpenOptions {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("OpenOptions").field("limits", &self.read.limits).finish_non_exhaustive()
    }
}
