//! Writes files whole or not at all, and never over an input.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::Failure;

/// The start of the name that a file has until it is complete.
pub(super) const UNFINISHED: &str = ".callout-unfinished-";

/// Writes anywhere but over the files that a command reads.
pub(super) struct Output {
    inputs: HashSet<PathBuf>,
}

impl Output {
    pub fn sparing(inputs: impl IntoIterator<Item: AsRef<Path>>) -> Self {
        let real = |path: &Path| {
            // Where the system tells, this finds the file behind `< FILE`.
            if path == "-" { Path::new("/dev/stdin") } else { path }.canonicalize().ok()
        };
        let inputs = inputs.into_iter().filter_map(|path| real(path.as_ref()));
        Self { inputs: inputs.filter(|path| path.is_file()).collect() }
    }

    /// Makes the folders that lead to the file, too.
    pub fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), Failure> {
        let failure = |error| Failure::at(path, format!("cannot be written: {error}"));
        fs::create_dir_all(folder_of(path)).map_err(failure)?;
        if path.canonicalize().is_ok_and(|real| self.inputs.contains(&real)) {
            return Err(Failure::at(path, "this is an input; choose another name for the output"));
        }
        write_whole(path, bytes).map_err(failure)
    }
}

/// Writes beside `path` and then renames, so that a failure or a kill leaves the old file as it was.
pub fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = path.metadata().ok();
    // A pipe or a device must stay what it is.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, bytes);
    }
    if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let mut builder = tempfile::Builder::new();
    let mut file =
        builder.prefix(UNFINISHED).make_in(folder_of(&path), |path| fs::File::create_new(path))?;
    file.as_file_mut().write_all(bytes)?;
    if let Some(old) = old {
        // Some file systems have no permissions to set.
        let _ = file.as_file().set_permissions(old.permissions());
    }
    file.as_file().sync_data()?;
    file.persist(path)?;
    Ok(())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != "").unwrap_or(Path::new("."))
}
