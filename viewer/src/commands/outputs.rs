//! Writes a command's files, and never over one that it reads.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::Failure;
use crate::files::{self, Staged};

pub struct Outputs {
    inputs: HashSet<PathBuf>,
}

impl Outputs {
    pub fn protecting(inputs: impl IntoIterator<Item: AsRef<Path>>) -> Self {
        let real = |path: &Path| {
            // On Linux this finds the file behind `< FILE`.
            if path == "-" { Path::new("/dev/stdin") } else { path }.canonicalize().ok()
        };
        let inputs = inputs.into_iter().filter_map(|path| real(path.as_ref()));
        Self { inputs: inputs.filter(|path| path.is_file()).collect() }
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
        match path.canonicalize().is_ok_and(|real| self.inputs.contains(&real)) {
            true => Err(Failure::at(path, "this is an input; choose another name for the output")),
            false => Ok(()),
        }
    }
}

pub fn commit(staged: Staged) -> Result<(), Failure> {
    let path = staged.path.clone();
    staged.commit().map_err(|error| unwritable(&path, error))
}

fn unwritable(path: &Path, error: io::Error) -> Failure {
    Failure::at(path, format!("cannot be written: {error}"))
}
