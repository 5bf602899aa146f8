//! The members of a zip archive.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::io::{self, Cursor};

use zip::ZipArchive;

use super::code_pages::{CodePage, readings};
use super::name::folded;
use super::{FileStore, Members, read_within};

/// Names longer than this, in bytes, and folders deeper, are read in the likeliest code page alone.
const LONGEST_NAME: usize = 512;
const DEEPEST_FOLDER: usize = 6;

pub struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// The path of each member.
    paths: Vec<String>,
    /// The member for each path, as it is spelt and folded.
    members: HashMap<String, usize>,
    /// The member for each folded path in every code page. It is made when a path is first missed.
    other_readings: OnceCell<HashMap<String, usize>>,
    /// The members that have been found, whose paths no longer change.
    found: HashSet<usize>,
}

impl<'a> Archive<'a> {
    /// Opens an archive. `None` if the bytes are not a whole zip archive.
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        let zip = bytes.starts_with(b"PK").then(|| ZipArchive::new(Cursor::new(bytes)).ok())??;
        let coded = zip.file_names_raw().filter(|name| str::from_utf8(name).is_err());
        let page = CodePage::likeliest(&Vec::from_iter(coded));
        let path = |name| match str::from_utf8(name) {
            Ok(name) => tidied(name),
            Err(_) => tidied(&page.read(name)),
        };
        let paths: Vec<String> = zip.file_names_raw().map(path).collect();
        let folded = paths.iter().map(|path| folded(path)).zip(0..);
        let members = folded.chain(paths.iter().cloned().zip(0..)).collect();
        Some(Self { zip, paths, members, other_readings: OnceCell::new(), found: HashSet::new() })
    }

    pub fn has_several(&self) -> bool {
        self.paths.len() > 1
    }

    fn by_own_path(&self, path: &str) -> Option<usize> {
        self.members.get(path).or_else(|| self.members.get(&folded(path))).copied()
    }

    fn read_names(&self) -> HashMap<String, usize> {
        let mut members = HashMap::new();
        for (member, name) in self.zip.file_names_raw().enumerate() {
            // A name in a code page may be valid UTF-8 by chance.
            if name.is_ascii() || name.len() > LONGEST_NAME {
                continue;
            }
            let guess = folded(&self.paths[member]);
            let guess: Vec<&str> = guess.split('/').collect();
            for reading in readings(name).map(|reading| folded(&tidied(&reading))) {
                // A path starts with the folder of the file that asks for it, which is a guess too.
                let own: Vec<&str> = reading.split('/').collect();
                for depth in 0..own.len().min(guess.len()).min(DEEPEST_FOLDER) {
                    let path = [&guess[..depth], &own[depth..]].concat().join("/");
                    members.entry(path).or_insert(member);
                }
            }
        }
        members
    }
}

fn tidied(name: &str) -> String {
    name.replace('\\', "/").trim_start_matches("./").to_owned()
}

impl Members for Archive<'_> {
    /// One in an unknown code page is a guess, until the member is found by another reading.
    fn path(&self, member: usize) -> &str {
        &self.paths[member]
    }

    fn member(&self, path: &str) -> io::Result<usize> {
        let other = || self.other_readings.get_or_init(|| self.read_names()).get(&folded(path));
        Ok(self.by_own_path(path).or_else(|| other().copied()).ok_or(io::ErrorKind::NotFound)?)
    }
}

impl FileStore for Archive<'_> {
    fn find(&mut self, path: &str) -> io::Result<String> {
        let member = self.member(path)?;
        if self.found.insert(member) && self.by_own_path(path).is_none() {
            self.paths[member] = path.to_owned();
        }
        Ok(self.paths[member].clone())
    }

    fn read(&mut self, found: &str, limit: usize) -> io::Result<Vec<u8>> {
        let member = self.zip.by_index(self.member(found)?)?;
        let size = member.size();
        read_within(member, size, limit)
    }
}
