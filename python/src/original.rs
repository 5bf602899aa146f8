//! Where a document was read from. A web page needs its bytes, which the document does not keep.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use callout_engine::{Bundle, Diagnostic, Document, Error, OpenOptions, Progress};
use pyo3::pybacked::PyBackedBytes;

use crate::error::argument;

type Stamp = Option<(u64, Option<SystemTime>)>;

pub struct Original {
    path: Option<PathBuf>,
    /// The caller's own bytes, where there is no path.
    data: PyBackedBytes,
    options: OpenOptions,
    /// The file and its components as they were.
    stamps: Vec<(PathBuf, Stamp)>,
}

fn stamp(path: &Path) -> Stamp {
    path.metadata().ok().map(|file| (file.len(), file.modified().ok()))
}

impl Original {
    pub fn read(
        path: Option<PathBuf>,
        data: PyBackedBytes,
        options: OpenOptions,
        progress: &Progress,
    ) -> Result<(Document, Self), Error> {
        let reading = options.clone().progress(progress.clone());
        let document = path.as_ref().map_or_else(|| reading.read(&*data), |it| reading.open(it))?;
        // The working folder may change.
        let absolute = |path: &PathBuf| std::path::absolute(path).unwrap_or_else(|_| path.clone());
        let paths = path.iter().chain(document.component_paths()).map(absolute);
        let stamps = paths.map(|path| (path.clone(), stamp(&path))).collect();
        Ok((document, Self { path: path.as_ref().map(absolute), data, options, stamps }))
    }

    /// Fails if a file has changed, since the page would then show something else.
    pub fn bundle(&self) -> Result<(Bundle, Document, Vec<Diagnostic>), Error> {
        if let Some((path, _)) = self.stamps.iter().find(|(path, then)| stamp(path) != *then) {
            let path = path.display();
            return Err(argument(format!("{path} has changed since it was read; open it again")));
        }
        let input = match &self.path {
            Some(path) => self.options.input_at(path)?,
            None => self.options.input_of(self.data.to_vec()),
        };
        Bundle::gather(&self.options, input)
    }
}
