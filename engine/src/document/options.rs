use std::path::Path;
use std::sync::Arc;

use super::Document;
use crate::error::Error;
use crate::limits::Limits;
use crate::part21::{Exchange, ReadOptions};
use crate::progress::Progress;
use crate::resolve::{Library, Setting};
use crate::scene::Camera;
use crate::text::Fonts;

/// How files are read, and what they may refer to. Clones share their fonts and symbols.
#[derive(Clone, Default)]
pub struct OpenOptions {
    read: ReadOptions,
    fonts: Fonts,
    library: Arc<Library>,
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
        self
    }

    /// Lets another thread watch the reading, and stop it. Once it is cancelled, the document's
    /// scenes and reports stop short too, and should be thrown away.
    pub fn progress(mut self, progress: Progress) -> Self {
        self.read.progress = progress;
        self
    }

    /// Reads the STEP files below some folders, whose representations give externally defined
    /// symbols, curve fonts, hatches and tiles their shapes by name.
    pub fn symbols(mut self, folders: &[impl AsRef<Path>]) -> Result<Self, Error> {
        let options = ReadOptions { limits: self.read.limits, ..ReadOptions::default() };
        self.library = Arc::new(Library::read(folders, &options)?);
        Ok(self)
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
        let setting = Setting {
            fonts: self.fonts.clone(),
            limits: self.read.limits,
            library: self.library.clone(),
            progress: self.read.progress.clone(),
        };
        Ok(Document::new(Exchange::read(bytes.into(), &self.read)?, setting))
    }
}

impl std::fmt::Debug for OpenOptions {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("OpenOptions").field("limits", &self.read.limits).finish_non_exhaustive()
    }
}

/// What goes into the scene of a view.
#[derive(Clone, Copy, Debug)]
pub struct SceneOptions {
    pub(super) part: bool,
    pub(super) camera: Option<Camera>,
}

impl Default for SceneOptions {
    fn default() -> Self {
        Self { part: true, camera: None }
    }
}

impl SceneOptions {
    /// With the part, through the view's own camera.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to include the part. Without it no solid is decoded.
    pub fn part(self, part: bool) -> Self {
        Self { part, ..self }
    }

    /// Looks through this camera instead of the view's. A sheet ignores it.
    pub fn camera(self, camera: Camera) -> Self {
        Self { camera: Some(camera), ..self }
    }
}
