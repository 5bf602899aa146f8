//! Where a drawing comes from, and when it has changed there.

use std::path::{Path, PathBuf};

use callout_engine::{Document, OpenOptions};
use callout_samples::Sample;

use crate::job::Job;
use crate::platform::{Platform, SharedPlatform};

/// A web page fetches a sample as it does any file, so its engine need not hold them all.
const SAMPLES: &[Sample] = if cfg!(target_arch = "wasm32") { &[] } else { callout_samples::ALL };

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    File(PathBuf),
    /// By its place among the built-in samples.
    Sample(usize),
}

impl Origin {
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
            Self::Sample(index) => SAMPLES[*index].name.to_owned(),
        }
    }

    /// The name without its extension.
    pub fn stem(&self) -> String {
        let name = self.name();
        name.rsplit_once('.').map_or(name.as_str(), |(stem, _)| stem).to_owned()
    }

    /// The bytes of a sample.
    pub fn sample(&self) -> Option<&'static [u8]> {
        match self {
            Self::File(_) => None,
            Self::Sample(index) => Some(SAMPLES[*index].bytes),
        }
    }

    pub(crate) fn read(
        &self,
        options: &OpenOptions,
        platform: &dyn Platform,
    ) -> Result<Document, String> {
        let document = match self {
            Self::File(path) => platform.open(path, options),
            Self::Sample(index) => options.read(SAMPLES[*index].bytes),
        };
        document.map_err(|error| format!("Could not open {}: {error}", self.name()))
    }
}

pub fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

/// Some files, each with its version at one time.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct FileVersions(Vec<(PathBuf, Option<u64>)>);

impl FileVersions {
    pub fn of<'a>(paths: impl IntoIterator<Item = &'a Path>, platform: &dyn Platform) -> Self {
        Self(paths.into_iter().map(|path| (path.to_owned(), platform.version(path))).collect())
    }

    /// The files of some documents' components, and the places of those that are missing.
    pub fn of_components<'a>(
        documents: impl IntoIterator<Item = &'a Document>,
        platform: &dyn Platform,
    ) -> Self {
        let paths = |it: &'a Document| it.component_paths().iter().chain(it.missing_paths());
        Self::of(documents.into_iter().flat_map(paths).map(PathBuf::as_path), platform)
    }

    /// The same files as they are now.
    pub fn again(&self, platform: &dyn Platform) -> Self {
        Self::of(self.0.iter().map(|(path, _)| path.as_path()), platform)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A job that ends when a file has changed and its writer seems to have finished. All of these
    /// files must then be there, but a component may come or go.
    ///
    /// It looks at the files again and again, which unlike notifications works on network drives.
    pub fn watch(&self, components: &Self, platform: &SharedPlatform) -> Job<()> {
        let ((job, reply), files) = (Job::awaiting(), platform.clone());
        let first = [self.clone(), components.clone()];
        let mut last = first.clone();
        platform.repeat(Box::new(move || {
            let now = first.each_ref().map(|versions| versions.again(&*files));
            let is_whole = now[0].0.iter().all(|(_, version)| version.is_some());
            let has_changed = now != first && now == last && is_whole;
            if has_changed {
                reply.send(Ok(()));
            }
            last = now;
            has_changed || reply.progress.is_cancelled()
        }));
        job
    }
}
