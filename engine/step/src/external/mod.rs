//! Finds the files that a STEP file names, and nothing else.
//!
//! A name in a file is not to be trusted. Whatever it says, `name` turns it into paths that stay
//! below the folder of the file that was opened. A [`FileStore`] then looks those up: in that
//! folder (`folder`), in the archive that the file came in (`archive`), in a list that a host gives
//! (`list`), or through a host's function.

mod archive;
mod code_pages;
mod folder;
mod list;
pub mod name;

use std::collections::HashSet;
use std::io;
use std::panic::AssertUnwindSafe;
use std::path::PathBuf;
use std::sync::Arc;

pub use archive::Archive;
pub use folder::Folder;
pub use list::FileList;

/// A source of components' files. Paths are relative, with `/` between names and no `.` or `..`.
pub trait FileStore {
    /// The store's own spelling of a path, which is the same for all paths that lead to one file.
    fn find(&mut self, path: &str) -> io::Result<String>;

    /// Reads a path that `find` gave. Over `limit` bytes is [`io::ErrorKind::FileTooLarge`].
    fn read(&mut self, found: &str, limit: usize) -> io::Result<Vec<u8>>;

    /// Where a path is on disk, or in a host's list. `None` for any other store.
    fn place(&self, _path: &str) -> Option<PathBuf> {
        None
    }
}

/// A store whose files are all known, and numbered.
pub trait Members: FileStore {
    fn path(&self, member: usize) -> &str;

    /// The number of the member at a path.
    fn member(&self, path: &str) -> io::Result<usize>;
}

/// A host's function from a path to the bytes of a file.
type Fetch = dyn Fn(&str) -> io::Result<Vec<u8>> + Send + Sync;
/// A host's function, shared. `AssertUnwindSafe` keeps options that hold it usable with
/// `catch_unwind`.
pub type Resolve = Arc<AssertUnwindSafe<Box<Fetch>>>;

/// The files that a host supplies. Only fetching one tells whether it is there.
pub struct HostFiles {
    resolve: Resolve,
    known: HashSet<String>,
    /// The path and bytes that `find` last fetched, kept so that `read` need not fetch them again.
    fetched: Option<(String, Vec<u8>)>,
}

impl HostFiles {
    pub fn new(resolve: Resolve) -> Self {
        Self { resolve, known: Default::default(), fetched: None }
    }
}

impl FileStore for HostFiles {
    fn find(&mut self, path: &str) -> io::Result<String> {
        if !self.known.contains(path) {
            self.fetched = Some((path.to_owned(), (self.resolve.0)(path)?));
            self.known.insert(path.to_owned());
        }
        Ok(path.to_owned())
    }

    fn read(&mut self, found: &str, limit: usize) -> io::Result<Vec<u8>> {
        match self.fetched.take_if(|(path, _)| path == found) {
            Some((_, bytes)) => Ok(bytes),
            None => (self.resolve.0)(found),
        }
        .and_then(|bytes| within(bytes, limit))
    }
}

/// The first of the paths that a store has. Failing that, the first error other than "not found",
/// if there is one.
pub fn find_any(store: &mut dyn FileStore, paths: &[String]) -> io::Result<String> {
    let mut error = io::Error::from(io::ErrorKind::NotFound);
    for path in paths {
        match store.find(path) {
            Ok(found) => return Ok(found),
            Err(cause) if error.kind() == io::ErrorKind::NotFound => error = cause,
            Err(_) => {}
        }
    }
    Err(error)
}

/// Reads at most `limit` bytes of a stream, whose stated `size` may be false. More is an error.
fn read_within(stream: impl io::Read, size: u64, limit: usize) -> io::Result<Vec<u8>> {
    if size > limit as u64 {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    let mut bytes = Vec::new();
    io::Read::read_to_end(&mut stream.take((limit as u64).saturating_add(1)), &mut bytes)?;
    within(bytes, limit)
}

fn within(bytes: Vec<u8>, limit: usize) -> io::Result<Vec<u8>> {
    if bytes.len() > limit { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(bytes) }
}
