//! The regular files in one folder and below it.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io};

use callout_core::sorting::Sorting;

use super::code_pages::readings;
use super::name::folded;
use super::{FileStore, read_within};

pub struct Folder {
    /// The folder's path as it was given, for the paths that are shown to the user.
    path: PathBuf,
    /// The folder's canonical path, with symbolic links resolved. Some drives cannot give one, such
    /// as RAM disks and mounted cloud storage on Windows. No link is followed there.
    real: Option<PathBuf>,
    /// The entries of each folder that has been searched, by their names as spelt and folded.
    listings: HashMap<PathBuf, HashMap<String, OsString>>,
    /// The files whose paths below the folder are not Unicode, and the path that first found each.
    spellings: HashMap<PathBuf, String>,
    /// The path below the folder of each file that has been found.
    found: HashMap<String, PathBuf>,
}

impl Folder {
    /// The folder that holds a file.
    pub fn of(file: &Path) -> Self {
        let path = file.parent().unwrap_or(file).to_owned();
        let real = Path::new(".").join(&path).canonicalize().ok();
        let (listings, spellings, found) = Default::default();
        Self { path, real, listings, spellings, found }
    }

    fn top(&self) -> PathBuf {
        self.real.clone().unwrap_or_else(|| Path::new(".").join(&self.path))
    }

    /// The entry with this name, else one whose name differs only in letter case or in how it is
    /// encoded.
    fn entry(&mut self, folder: &Path, name: &str) -> io::Result<PathBuf> {
        // Where the result cannot be checked, only a listed name is used: Windows gives other names,
        // such as `NUL` or one that ends in a space, meanings of their own.
        let exact = folder.join(name);
        if self.real.is_some() && exact.symlink_metadata().is_ok() {
            return Ok(exact);
        }
        let listing = self.listings.entry(folder.to_owned()).or_insert_with(|| listing(folder));
        let found = listing.get(name).or_else(|| listing.get(&folded(name)));
        Ok(folder.join(found.ok_or(io::ErrorKind::NotFound)?))
    }

    /// Where an entry leads, which must be within the folder.
    fn followed(&self, entry: PathBuf) -> io::Result<PathBuf> {
        match self.real.as_ref().map(|top| (top, entry.canonicalize())) {
            Some((top, Ok(real))) if real.starts_with(top) => Ok(real),
            Some((_, Ok(_))) => Err(io::Error::other("a link leads out of the assembly's folder")),
            _ if !entry.symlink_metadata()?.is_symlink() => Ok(entry),
            Some((_, Err(cause))) => Err(cause),
            None => {
                Err(io::Error::other("it is a link, and this drive cannot tell where it leads"))
            }
        }
    }
}

/// Where several entries share a key, one with that very name comes first, and a guess last.
fn listing(folder: &Path) -> HashMap<String, OsString> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let mut names: Vec<OsString> = entries.map(|entry| entry.file_name()).collect();
    names.order();
    let guessed = (names.iter().filter(|name| name.to_str().is_none()))
        .flat_map(|name| readings(name.as_encoded_bytes()).map(move |it| (folded(&it), name)));
    let spelt = names.iter().filter_map(|name| Some((name.to_str()?.to_owned(), name)));
    let keys = guessed.chain(spelt.clone().map(|(key, name)| (folded(&key), name))).chain(spelt);
    keys.map(|(key, name)| (key, name.clone())).collect()
}

impl FileStore for Folder {
    fn find(&mut self, path: &str) -> io::Result<String> {
        let top = self.top();
        let mut file = top.clone();
        for name in path.split('/') {
            let entry = self.entry(&file, name)?;
            file = self.followed(entry)?;
        }
        // Opening a pipe or a device could wait for ever.
        if !file.metadata()?.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        let below = file.strip_prefix(top).map_err(io::Error::other)?;
        let found = match below.iter().map(|name| name.to_str()).collect::<Option<Vec<_>>>() {
            Some(names) => names.join("/"),
            None => self.spellings.entry(below.to_owned()).or_insert(path.to_owned()).clone(),
        };
        self.found.insert(found.clone(), below.to_owned());
        Ok(found)
    }

    fn read(&mut self, found: &str, limit: usize) -> io::Result<Vec<u8>> {
        let below = self.found.get(found).ok_or(io::ErrorKind::NotFound)?;
        let file = fs::File::open(self.top().join(below))?;
        read_within(&file, file.metadata()?.len(), limit)
    }

    fn place(&self, path: &str) -> Option<PathBuf> {
        Some(match self.found.get(path) {
            Some(below) => self.path.join(below),
            None => path.split('/').fold(self.path.clone(), |folder, name| folder.join(name)),
        })
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::fs;
    use std::os::unix::fs::symlink;

    use super::{FileStore, Folder};

    #[test]
    fn with_no_canonical_path_files_are_found_and_no_link_is_followed() {
        let outer = tempfile::tempdir().unwrap();
        let top = outer.path().join("top");
        fs::create_dir_all(top.join("parts")).unwrap();
        fs::write(top.join("parts/Bolt.stp"), "bolt").unwrap();
        fs::write(outer.path().join("other.stp"), "other").unwrap();
        symlink("../other.stp", top.join("link.stp")).unwrap();
        symlink("..", top.join("up")).unwrap();

        let mut folder = Folder { real: None, ..Folder::of(&top.join("kit.stp")) };
        assert_eq!(folder.find("PARTS/bolt.stp").unwrap(), "parts/Bolt.stp");
        assert_eq!(folder.read("parts/Bolt.stp", 100).unwrap(), b"bolt");
        for path in ["link.stp", "up/other.stp"] {
            assert!(folder.find(path).unwrap_err().to_string().contains("a link"), "{path}");
        }
        assert!(folder.find("../other.stp").is_err() && folder.find("parts").is_err());
    }
}
