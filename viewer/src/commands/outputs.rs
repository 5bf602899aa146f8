//! Writes a command's files, and never over one that it reads.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, io};

use super::Failure;
use crate::files::{self, Staged};

#[derive(Default)]
pub struct Outputs {
    inputs: Mutex<HashSet<PathBuf>>,
}

impl Outputs {
    pub fn protecting(inputs: impl IntoIterator<Item: AsRef<Path>>) -> Self {
        let outputs = Self::default();
        outputs.protect(inputs);
        outputs
    }

    /// Adds inputs, such as the components that a file has turned out to have.
    pub fn protect(&self, inputs: impl IntoIterator<Item: AsRef<Path>>) {
        let real = |path: &Path| {
            // On Linux this finds the file behind `< FILE`.
            if path == "-" { Path::new("/dev/stdin") } else { path }.canonicalize().ok()
        };
        let inputs = inputs.into_iter().filter_map(|path| real(path.as_ref()));
        self.inputs().extend(inputs.filter(|path| path.is_file()));
    }

    fn inputs(&self) -> MutexGuard<'_, HashSet<PathBuf>> {
        self.inputs.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes the folders that lead to the file, too.
    pub fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
        self.prepare(path)?;
        files::write_whole(path, bytes).map_err(|error| unwritable(path, error))
    }

    /// As `write`, but the old file stays until [`commit`].
    pub fn stage(&self, path: &Path, bytes: &[u8]) -> Result<Staged, Failure> {
        self.prepare(path)?;
        Staged::new(path, bytes).map_err(|error| unwritable(path, error))
    }

    fn prepare(&self, path: &Path) -> Result<(), Failure> {
        fs::create_dir_all(files::folder_of(path)).map_err(|error| unwritable(path, error))?;
        let cause = match path.canonicalize() {
            Ok(real) if self.inputs().contains(&real) => "this is an input",
            // It may be a component of a file that the batch has not come to yet.
            Ok(real) if real.is_file() && files::is_step(&real) => "this is a STEP file",
            _ => return Ok(()),
        };
        Err(Failure::at(path, format!("{cause}; choose another name for the output")))
    }
}

pub fn commit(staged: Staged) -> Result<(), Failure> {
    let path = staged.path.clone();
    staged.commit().map_err(|error| unwritable(&path, error))
}

fn unwritable(path: &Path, error: io::Error) -> Failure {
    Failure::at(path, format!("cannot be written: {error}"))
}
