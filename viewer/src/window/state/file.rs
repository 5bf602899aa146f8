//! Where a drawing comes from, and when it has changed there.

use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use callout_engine::{Document, OpenOptions, Progress};

/// How often a file is looked at. Unlike notifications, this works on network drives.
const WATCH_INTERVAL: Duration = Duration::from_millis(500);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    File(PathBuf),
    /// By its place among the built-in samples.
    Sample(usize),
}

impl Origin {
    pub fn file(path: &Path) -> Self {
        Self::File(std::path::absolute(path).unwrap_or_else(|_| path.to_owned()))
    }

    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            Self::Sample(_) => None,
        }
    }

    /// The file's name without its folder.
    pub fn name(&self) -> String {
        match self {
            Self::File(path) => name_of(path),
            Self::Sample(index) => callout_samples::ALL[*index].name.to_owned(),
        }
    }

    /// The name without its extension.
    pub fn stem(&self) -> String {
        let name = self.name();
        name.rsplit_once('.').map_or(name.as_str(), |(stem, _)| stem).to_owned()
    }

    pub fn read(&self, options: &OpenOptions) -> Result<Document, String> {
        let document = match self {
            Self::File(path) => options.open(path),
            Self::Sample(index) => options.read(callout_samples::ALL[*index].bytes),
        };
        document.map_err(|error| format!("Could not open {}: {error}", self.name()))
    }
}

pub fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// The state of some files at one time.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FileStates(Vec<(PathBuf, Option<(SystemTime, u64)>)>);

impl FileStates {
    pub fn of<'a>(paths: impl IntoIterator<Item = &'a Path>) -> Self {
        let state = |path: &Path| {
            path.metadata().ok().and_then(|file| Some((file.modified().ok()?, file.len())))
        };
        Self(paths.into_iter().map(|path| (path.to_owned(), state(path))).collect())
    }

    /// The files of some documents' components, and the places of those that are missing.
    pub fn of_components<'a>(documents: impl IntoIterator<Item = &'a Document>) -> Self {
        let paths = |it: &'a Document| it.component_paths().iter().chain(it.missing_paths());
        Self::of(documents.into_iter().flat_map(paths).map(PathBuf::as_path))
    }

    pub fn again(&self) -> Self {
        Self::of(self.0.iter().map(|(path, _)| path.as_path()))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Returns when a file has changed and its writer seems to have finished, or when cancelled.
    /// All of these files must be there again, but a component may come or go.
    pub fn wait_for_change(&self, components: &Self, progress: &Progress) {
        let first = [self.clone(), components.clone()];
        let mut last = first.clone();
        while !progress.is_cancelled() {
            std::thread::sleep(WATCH_INTERVAL);
            let now = first.each_ref().map(Self::again);
            if now != first && now == last && now[0].0.iter().all(|(_, state)| state.is_some()) {
                return;
            }
            last = now;
        }
    }
}
