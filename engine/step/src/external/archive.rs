//! The members of a zip archive.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::{self, Cursor};

use encoding_rs::SHIFT_JIS;
use zip::ZipArchive;

use super::{FileStore, read_within};

pub struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// The path of each member.
    paths: Vec<String>,
    /// The member for each path, as it is spelt and in lower case.
    members: HashMap<String, usize>,
}

impl<'a> Archive<'a> {
    /// Opens an archive. `None` if the bytes are not a whole zip archive.
    pub fn new(bytes: &'a [u8]) -> Option<Self> {
        let zip = bytes.starts_with(b"PK").then(|| ZipArchive::new(Cursor::new(bytes)).ok())??;
        let path = |name| {
            // SXF's archives have their names in Shift-JIS.
            let legacy = |_| SHIFT_JIS.decode_without_bom_handling(name).0;
            let path = str::from_utf8(name).map_or_else(legacy, Cow::from).replace('\\', "/");
            path.trim_start_matches("./").to_owned()
        };
        let paths: Vec<String> = zip.file_names_raw().map(path).collect();
        let lower_case = paths.iter().map(|path| path.to_lowercase()).zip(0..);
        let members = lower_case.chain(paths.iter().cloned().zip(0..)).collect();
        Some(Self { zip, paths, members })
    }

    pub fn has_several(&self) -> bool {
        self.paths.len() > 1
    }

    /// The path of the member with this number.
    pub fn path(&self, member: usize) -> &str {
        &self.paths[member]
    }

    fn member(&self, path: &str) -> io::Result<usize> {
        let found = self.members.get(path).or_else(|| self.members.get(&path.to_lowercase()));
        Ok(*found.ok_or(io::ErrorKind::NotFound)?)
    }
}

impl FileStore for Archive<'_> {
    fn find(&mut self, path: &str) -> io::Result<String> {
        Ok(self.paths[self.member(path)?].clone())
    }

    fn read(&mut self, found: &str, limit: usize) -> io::Result<Vec<u8>> {
        let member = self.zip.by_index(self.member(found)?)?;
        let size = member.size();
        read_within(member, size, limit)
    }
}
