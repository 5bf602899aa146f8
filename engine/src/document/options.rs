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
use callout_step::external::name::last_name;
use callout_step::external::{Archive, FileList, FileStore, Folder, HostFiles, Members, Resolve};
use callout_step::part21::{Exchange, ReadOptions, step_members};
use callout_step::resolve::{Library, LibraryFiles, Resources};

use super::Document;
use super::components::{ComponentPaths, join_components, read_archive, top_member};
use super::scans::read_scans;

/// How files are read, and what they may refer to. Clones share their fonts and symbols.
#[derive(Clone, Default)]
pub struct OpenOptions {
    pub(super) read: ReadOptions,
    pub(super) fonts: Fonts,
    pub(super) symbol_files: Arc<LibraryFiles>,
    /// The symbol files are parsed at their first use, when the limits are known.
    pub(super) library: Arc<OnceLock<Arc<Library>>>,
    preset: Preset,
    pub(super) external_files: bool,
    skips_strokes: bool,
    resolver: Option<Resolve>,
}

/// A file that is about to be read.
pub struct Input {
    /// Without its folder. It is empty for bytes that came with no name.
    pub name: String,
    pub(super) bytes: Vec<u8>,
    /// Where the files that it names are looked for.
    pub(super) beside: Option<Box<dyn FileStore>>,
}

impl Input {
    /// One of the files of a list, with the others of its folder.
    pub fn among(files: &FileList, path: &str) -> Result<Self, Error> {
        let (beside, name) = (files.beside(files.member(path)?), last_name(path).to_owned());
        Ok(Self {
            name,
            bytes: files.clone().read(path, usize::MAX)?,
            beside: Some(Box::new(beside)),
        })
    }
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

    /// As [`symbols`](Self::symbols), from the names and bytes of files.
    #[doc(hidden)]
    pub fn symbol_files(mut self, files: impl IntoIterator<Item = (String, Vec<u8>)>) -> Self {
        self.symbol_files = Arc::new(LibraryFiles::of(files));
        self.library = Arc::default();
        self
    }

    /// Leaves strokes unread, so that the benchmark can tell what reading them costs.
    #[doc(hidden)]
    pub fn without_reading_strokes(self) -> Self {
        Self { skips_strokes: true, ..self }
    }

    /// The progress that was given.
    #[doc(hidden)]
    pub fn given_progress(&self) -> &Progress {
        &self.read.progress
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
        self.read_input(self.input_at(path.as_ref())?)
    }

    /// Reads the bytes of a file.
    pub fn read(&self, bytes: impl Into<Vec<u8>>) -> Result<Document, Error> {
        self.read_input(self.input_of(bytes.into()))
    }

    #[doc(hidden)]
    pub fn input_at(&self, path: &Path) -> Result<Input, Error> {
        if path.is_dir() {
            return Err(Error::NotStep("this is a folder; name a STEP file in it".to_owned()));
        }
        let mut input = self.input_of(std::fs::read(path)?);
        input.name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        // A pipe, such as /dev/stdin, has no folder of its own.
        if input.beside.is_none() && self.external_files && path.is_file() {
            input.beside = Some(Box::new(Folder::of(path)));
        }
        Ok(input)
    }

    #[doc(hidden)]
    pub fn input_of(&self, bytes: Vec<u8>) -> Input {
        let beside = self.resolver.clone().map(|it| Box::new(HostFiles::new(it)) as _);
        Input { name: String::new(), bytes, beside }
    }

    /// Which of some members of a list is an assembly that has others as its components.
    #[doc(hidden)]
    pub fn top_of(&self, files: &FileList, members: &[usize]) -> Result<Option<usize>, Error> {
        top_member(&mut files.clone(), members, &self.read)
    }

    #[doc(hidden)]
    pub fn read_input(&self, Input { name, bytes, mut beside }: Input) -> Result<Document, Error> {
        self.read_beside(&name, bytes, beside.as_mut().map(|store| &mut **store as _))
    }

    pub(super) fn read_beside(
        &self,
        name: &str,
        bytes: Vec<u8>,
        store: Option<&mut dyn FileStore>,
    ) -> Result<Document, Error> {
        let (exchange, components, scans) = self.files(name, bytes, store)?;
        let read_library = || Arc::new(Library::read(&self.symbol_files, self.read.limits));
        let resources = Resources {
            fonts: self.fonts.clone(),
            limits: self.read.limits,
            library: self.library.get_or_init(read_library).clone(),
            progress: self.read.progress.clone(),
            scans,
        };
        let document = Document::new(exchange.into(), components, resources, self.preset);
        Ok(Document { skips_strokes: self.skips_strokes, ..document })
    }

    /// Reads a file, and the others that it names.
    fn files(
        &self,
        own: &str,
        bytes: Vec<u8>,
        mut store: Option<&mut dyn FileStore>,
    ) -> Result<(Exchange, ComponentPaths, IdMap<Arc<Scan>>), Error> {
        if self.external_files
            && let Some(exchange) = read_archive(&bytes, &self.read)?
        {
            return Ok((exchange, ComponentPaths::default(), IdMap::default()));
        }
        let has_others =
            self.external_files && Archive::new(&bytes).is_some_and(|it| it.has_several());
        let packed = if has_others { bytes.clone() } else { Vec::new() };
        let mut exchange = Exchange::read(bytes, &self.read)?;
        let beside = store.as_mut().map(|store| &mut **store as _);
        let mut components = join_components(&mut exchange, own, beside, &self.read)?;

        let mut archive = Archive::new(&packed);
        let member = archive.as_ref().zip(step_members(&packed).first().copied());
        let member =
            member.map(|(archive, member)| archive.path(member).to_owned()).unwrap_or_default();
        let places = (archive.iter_mut().map(|archive| (archive as &mut dyn FileStore, &*member)))
            .chain(store.iter_mut().map(|store| (&mut **store as &mut dyn FileStore, own)));
        let scans = read_scans(&mut exchange, places.collect(), &mut components, &self.read)?;
        Ok((exchange, components, scans))
    }
}

impl std::fmt::Debug for OpenOptions {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("OpenOptions").field("limits", &self.read.limits).finish_non_exhaustive()
    }
}
