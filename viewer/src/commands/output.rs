//! Writes files whole or not at all, and never over an input.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::Failure;

/// The start of the name that a file has until it is complete.
const UNFINISHED: &str = ".callout-unfinished-";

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
        self.admit(path)?;
        write_whole(path, bytes).map_err(|error| unwritable(path, error))
    }

    /// As `write`, but the old file stays until the new one is committed.
    pub fn stage(&self, path: &Path, bytes: &[u8]) -> Result<Staged, Failure> {
        self.admit(path)?;
        Staged::new(path, bytes).map_err(|error| unwritable(path, error))
    }

    fn admit(&self, path: &Path) -> Result<(), Failure> {
        fs::create_dir_all(folder_of(path)).map_err(|error| unwritable(path, error))?;
        match path.canonicalize().is_ok_and(|real| self.inputs.contains(&real)) {
            true => Err(Failure::at(path, "this is an input; choose another name for the output")),
            false => Ok(()),
        }
    }
}

/// A complete file beside the one that it will replace. Dropping it removes it.
pub(super) struct Staged {
    file: TempPath,
    path: PathBuf,
}

impl Staged {
    fn new(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        let old = path.metadata().ok().map(|old| old.permissions());
        if old.as_ref().is_some_and(fs::Permissions::readonly) {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        // A link stays, and leads to the new file.
        let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let mut builder = tempfile::Builder::new();
        let made =
            builder.prefix(UNFINISHED).make_in(folder_of(&path), |path| fs::File::create_new(path));
        let (mut open, file) = made?.into_parts();
        open.write_all(bytes)?;
        if let Some(old) = old {
            // Some file systems have no permissions to set.
            let _ = open.set_permissions(old);
        }
        open.sync_data()?;
        Ok(Self { file, path })
    }

    pub fn commit(self) -> Result<(), Failure> {
        self.file.persist(&self.path).map_err(|failed| unwritable(&self.path, failed.error))
    }
}

/// Writes beside `path` and then renames, so that a failure or a kill leaves the old file as it was.
pub fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A pipe or a device must stay what it is.
    if path.exists() && !path.is_file() {
        return fs::write(path, bytes);
    }
    let Staged { file, path } = Staged::new(path, bytes)?;
    Ok(file.persist(path)?)
}

/// Removes what a killed run has left in a folder.
pub(super) fn sweep(folder: &Path) {
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with(UNFINISHED) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn unwritable(path: &Path, error: io::Error) -> Failure {
    Failure::at(path, format!("cannot be written: {error}"))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != "").unwrap_or(Path::new("."))
}
