//! Writes a command's files, and never over one that it reads.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;
use std::{fs, io};

use super::Failure;
use crate::files::{self, Staged};
use crate::output::write_report;

#[derive(Default)]
pub struct Outputs {
    inputs: Mutex<Inputs>,
}

/// Some of Windows' virtual drives cannot give a file's real path. Where either of two files has
/// none, they are taken for one if they have the same size and date.
#[derive(Default)]
struct Inputs {
    paths: HashSet<PathBuf>,
    /// Each with whether the file has a real path.
    stamps: HashSet<(Stamp, bool)>,
}

type Stamp = (u64, Option<SystemTime>);

/// `None` if it is no plain file.
fn stamp(path: &Path) -> Option<Stamp> {
    let file = path.metadata().ok().filter(fs::Metadata::is_file)?;
    Some((file.len(), file.modified().ok()))
}

impl Outputs {
    pub fn protecting(inputs: impl IntoIterator<Item: AsRef<Path>>) -> Self {
        let outputs = Self::default();
        outputs.protect(inputs);
        outputs
    }

    /// Adds inputs, such as the components that a file has turned out to have.
    pub fn protect(&self, inputs: impl IntoIterator<Item: AsRef<Path>>) {
        for path in inputs {
            // On Linux this finds the file behind `< FILE`.
            let path = if path.as_ref() == "-" { Path::new("/dev/stdin") } else { path.as_ref() };
            let (Some(stamp), real) = (stamp(path), path.canonicalize().ok()) else { continue };
            let mut inputs = self.inputs();
            inputs.stamps.insert((stamp, real.is_some()));
            inputs.paths.extend(real);
        }
    }

    fn inputs(&self) -> MutexGuard<'_, Inputs> {
        self.inputs.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_input(&self, stamp: Stamp, real: Option<&Path>) -> bool {
        let inputs = self.inputs();
        inputs.stamps.contains(&(stamp, false))
            || match real {
                Some(real) => inputs.paths.contains(real),
                None => inputs.stamps.contains(&(stamp, true)),
            }
    }

    /// Makes the folders that lead to the file, too.
    pub fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
        self.prepare(path)?;
        files::write_whole(path, bytes).map_err(|error| unwritable(path, error))
    }

    /// As `write`, but a report that may have been filled in is kept. Gives a phrase if it was.
    pub fn write_report(&self, path: &Path, bytes: &[u8]) -> Result<Option<String>, Failure> {
        self.prepare(path)?;
        write_report(path, bytes).map_err(|error| unwritable(path, error))
    }

    /// As `write`, but the old file stays until [`commit`].
    pub fn stage(&self, path: &Path, bytes: &[u8]) -> Result<Staged, Failure> {
        self.prepare(path)?;
        Staged::new(path, bytes).map_err(|error| unwritable(path, error))
    }

    fn prepare(&self, path: &Path) -> Result<(), Failure> {
        files::make_folder_of(path).map_err(|error| unwritable(path, error))?;
        let (Some(stamp), real) = (stamp(path), path.canonicalize().ok()) else { return Ok(()) };
        let cause = if self.is_input(stamp, real.as_deref()) {
            "this is an input"
        } else if files::is_step(real.as_deref().unwrap_or(path)) {
            // It may be a component of a file that the batch has not come to yet.
            "this is a STEP file"
        } else {
            return Ok(());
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
