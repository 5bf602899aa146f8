//! The regular files in one folder and below it.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io};

use super::{FileStore, read_within};

pub struct Folder {
    /// The folder's path as it was given, for the paths that are shown to the user.
    path: PathBuf,
    /// The folder's canonical path, with symbolic links resolved.
    real: PathBuf,
    /// The entries of each folder that has been searched, by their names in lower case.
    listings: HashMap<PathBuf, HashMap<String, OsString>>,
}

impl Folder {
    /// The folder that holds a file.
    pub fn of(file: &Path) -> io::Result<Self> {
        let path = file.parent().unwrap_or(file).to_owned();
        let real = Path::new(".").join(&path).canonicalize()?;
        Ok(Self { path, real, listings: HashMap::new() })
    }

    /// The entry with this name, else one whose name differs only in letter case.
    fn entry(&mut self, folder: &Path, name: &str) -> io::Result<PathBuf> {
        let exact = folder.join(name);
        if exact.symlink_metadata().is_ok() {
            return Ok(exact);
        }
        let listing = self.listings.entry(folder.to_owned()).or_insert_with(|| {
            let entries = folder.read_dir().into_iter().flatten().flatten();
            let mut names: Vec<OsString> = entries.map(|entry| entry.file_name()).collect();
            names.sort();
            names.into_iter().map(|name| (name.to_string_lossy().to_lowercase(), name)).collect()
        });
        let found = listing.get(&name.to_lowercase()).ok_or(io::ErrorKind::NotFound)?;
        Ok(folder.join(found))
    }
}

impl FileStore for Folder {
    fn find(&mut self, path: &str) -> io::Result<String> {
        let mut real = self.real.clone();
        for name in path.split('/') {
            real = self.entry(&real, name)?.canonicalize()?;
            if !real.starts_with(&self.real) {
                return Err(io::Error::other("a link leads out of the assembly's folder"));
            }
        }
        // Opening a pipe or a device could wait for ever.
        if !real.metadata()?.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        let names = real.components().skip(self.real.components().count());
        Ok(names.map(|name| name.as_os_str().to_string_lossy()).collect::<Vec<_>>().join("/"))
    }

    fn read(&mut self, found: &str, limit: usize) -> io::Result<Vec<u8>> {
        let file = fs::File::open(self.real.join(found))?;
        read_within(&file, file.metadata()?.len(), limit)
    }

    fn on_disk(&self, path: &str) -> Option<PathBuf> {
        Some(path.split('/').fold(self.path.clone(), |folder, name| folder.join(name)))
    }
}
