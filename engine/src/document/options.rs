use std::io;
use std::panic::AssertUnwindSafe;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use callout_core::error::Error;
use callout_core::id::IdMap;
use callout_core::limits::Limits;
use callout_core::preset::Preset;
use callout_core::progress::Progress;
use callout_core::scan::Scan;
use callout_core::text::Fonts;
use callout_step::external::{Archive, FileStore, Folder, HostFiles, Resolve};
use callout_step::part21::{Exchange, ReadOptions, step_members};
use callout_step::resolve::{Library, LibraryFiles, Resources};

use super::Document;
use super::components::{ComponentPaths, join_components, read_archive};
use super::scans::read_scans;

/// How files are read, and what they may refer to. Clones share their fonts and symbols.
#[derive(Clone, Default)]
pub struct OpenOptions {
    read: ReadOptions,
    fonts: Fonts,
    symbol_files: Arc<LibraryFiles>,
    /// The symbol files are parsed at their first use, when the limits are known.
    library: Arc<OnceLock<Arc<Library>>>,
    preset: Preset,
    external_files: bool,
    resolver: Option<Resolve>,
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

    /// Whether to read the components of an assembly that is split over files, and the scans of an
    /// SXF sheet. The default is not to, and to warn of each.
    ///
    /// They are looked for in the same zip archive and, by [`open`](Self::open) alone, among the
    /// regular files in the file's own folder or below it. Nothing else is ever opened.
    pub fn external_files(mut self, external_files: bool) -> Self {
        self.external_files = external_files;
        self
    }

    /// Takes the components of a split assembly, and scans, from a function, and never from a folder.
    ///
    /// It is given a path from the assembly's own folder, such as `parts/bolt.stp`, which is never
    /// absolute and has no `..`. After an error the next likely path is tried.
    ///
    /// ```
    /// # use std::collections::HashMap;
    /// # use std::io::ErrorKind;
    /// let vault: HashMap<String, Vec<u8>> = HashMap::new();
    /// let options = callout_engine::OpenOptions::new()
    ///     .resolver(move |path| vault.get(path).cloned().ok_or(ErrorKind::NotFound.into()));
    /// ```
    pub fn resolver(
        mut self,
        resolver: impl Fn(&str) -> io::Result<Vec<u8>> + Send + Sync + 'static,
    ) -> Self {
        self.resolver = Some(Arc::new(AssertUnwindSafe(Box::new(resolver))));
        self
    }

    /// Reads a file.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Document, Error> {
        if path.as_ref().is_dir() {
            return Err(Error::NotStep("this is a folder; name a STEP file in it".to_owned()));
        }
        self.document(std::fs::read(&path)?, Some(path.as_ref()))
    }

    /// Reads the bytes of a file.
    pub fn read(&self, bytes: impl Into<Vec<u8>>) -> Result<Document, Error> {
        self.document(bytes.into(), None)
    }

    fn document(&self, bytes: Vec<u8>, path: Option<&Path>) -> Result<Document, Error> {
        let (exchange, components, scans) = self.files(bytes, path)?;
        let read_library = || Arc::new(Library::read(&self.symbol_files, self.read.limits));
        let resources = Resources {
            fonts: self.fonts.clone(),
            limits: self.read.limits,
            library: self.library.get_or_init(read_library).clone(),
            progress: self.read.progress.clone(),
            scans,
        };
        Ok(Document::new(exchange.into(), components, resources, self.preset))
    }

    /// Reads a file, and the others that it names.
    fn files(
        &self,
        bytes: Vec<u8>,
        path: Option<&Path>,
    ) -> Result<(Exchange, ComponentPaths, IdMap<Arc<Scan>>), Error> {
        // A pipe, such as /dev/stdin, has no folder of its own.
        let file = path.filter(|path| self.external_files && path.is_file());
        let mut store: Option<Box<dyn FileStore>> = match (&self.resolver, file) {
            (Some(resolve), _) => Some(Box::new(HostFiles::new(resolve.clone()))),
            (None, Some(file)) => Some(Box::new(Folder::of(file))),
            (None, None) => None,
        };
        if self.external_files
            && let Some(exchange) = read_archive(&bytes, &self.read)?
        {
            return Ok((exchange, ComponentPaths::default(), IdMap::default()));
        }
        let has_others =
            self.external_files && Archive::new(&bytes).is_some_and(|it| it.has_several());
        let packed = if has_others { bytes.clone() } else { Vec::new() };
        let mut exchange = Exchange::read(bytes, &self.read)?;
        let own = path.and_then(Path::file_name).unwrap_or_default().to_string_lossy();
        let beside = store.as_mut().map(|store| &mut **store as _);
        let mut components = join_components(&mut exchange, &own, beside, &self.read)?;

        let mut archive = Archive::new(&packed);
        let member = archive.as_ref().zip(step_members(&packed).first().copied());
        let member =
            member.map(|(archive, member)| archive.path(member).to_owned()).unwrap_or_default();
        let places = (archive.iter_mut().map(|archive| (archive as &mut dyn FileStore, &*member)))
            .chain(store.iter_mut().map(|store| (&mut **store as &mut dyn FileStore, &*own)));
        let scans = read_scans(&mut exchange, places.collect(), &mut components, &self.read)?;
        Ok((exchange, components, scans))
    }
}

impl std::fmt::Debug for OpenOptions {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("OpenOptions").field("limits", &self.read.limits).finish_non_exhaustive()
    }
}
