//! Files whose paths a host lists, such as those of a folder that is dropped on a web page.

use std::collections::HashMap;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;

use super::name::folded;
use super::{FileStore, Members, within};

/// Gives the bytes of a file by its number, and may refuse one that has more than the limit.
type Read = dyn Fn(usize, usize) -> io::Result<Vec<u8>> + Send + Sync;

/// No file is read until it is needed.
#[derive(Clone)]
pub struct FileList {
    paths: Arc<[String]>,
    /// The member for each path, as it is spelt and folded.
    members: Arc<HashMap<String, usize>>,
    read: Arc<Read>,
    /// What is put before each path that is asked for: nothing, or a folder and a slash.
    folder: String,
}

impl FileList {
    /// `read` is given a file's place among the paths, and the most bytes that are wanted.
    pub fn new(
        paths: Vec<String>,
        read: impl Fn(usize, usize) -> io::Result<Vec<u8>> + Send + Sync + 'static,
    ) -> Self {
        let folded = paths.iter().map(|path| folded(path)).zip(0..);
        let members = Arc::new(folded.chain(paths.iter().cloned().zip(0..)).collect());
        Self { paths: paths.into(), members, read: Arc::new(read), folder: String::new() }
    }

    /// The files in the folder of a member and below it, by their paths from there.
    pub fn beside(&self, member: usize) -> Self {
        let path = &self.paths[member];
        let folder = path[..path.rfind('/').map_or(0, |slash| slash + 1)].to_owned();
        Self { folder, ..self.clone() }
    }
}

impl Members for FileList {
    fn path(&self, member: usize) -> &str {
        let depth = self.folder.matches('/').count();
        self.paths[member].splitn(depth + 1, '/').last().unwrap_or_default()
    }

    fn member(&self, path: &str) -> io::Result<usize> {
        let path = self.folder.clone() + path;
        let found = self.members.get(&path).or_else(|| self.members.get(&folded(&path)));
        Ok(*found.ok_or(io::ErrorKind::NotFound)?)
    }
}

impl FileStore for FileList {
    fn find(&mut self, path: &str) -> io::Result<String> {
        Ok(self.path(self.member(path)?).to_owned())
    }

    fn read(&mut self, found: &str, limit: usize) -> io::Result<Vec<u8>> {
        within((self.read)(self.member(found)?, limit)?, limit)
    }

    fn place(&self, path: &str) -> Option<PathBuf> {
        Some((self.folder.clone() + path).into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_sees_its_own_folder_in_any_letter_case_and_no_other() {
        let paths = ["job/Kit.stp", "job/parts/BOLT.stp", "other.stp"].map(String::from).to_vec();
        let mut beside = FileList::new(paths, |member, _| Ok(vec![0; member + 1])).beside(0);
        assert_eq!(beside.find("Parts/bolt.stp").unwrap(), "parts/BOLT.stp");
        assert_eq!(beside.read("parts/BOLT.stp", 2).unwrap().len(), 2);
        let too_large = beside.read("parts/BOLT.stp", 1).unwrap_err();
        assert_eq!(too_large.kind(), io::ErrorKind::FileTooLarge);
        assert_eq!(beside.find("other.stp").unwrap_err().kind(), io::ErrorKind::NotFound);
    }
}
