//! Lists the files that a user's folder of fonts or symbols holds.

use std::io;
use std::path::{Path, PathBuf};

use crate::sorting::Sorting;

/// The greatest depth that is searched, which is more than any real folder has.
const DEPTH: usize = 16;

/// The files below `folder` that have one of the extensions, in order of path.
pub fn files(folder: &Path, extensions: &[&str]) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    let mut pending = vec![(folder.to_owned(), 0)];
    let mut seen = std::collections::HashSet::new();
    while let Some((folder, depth)) = pending.pop() {
        // Some drives give no canonical path. A link there could lead in a circle, and is passed over.
        let is_new = match folder.canonicalize() {
            Ok(real) => seen.insert(real),
            Err(_) => depth == 0 || !folder.is_symlink(),
        };
        if !is_new {
            continue;
        }
        for entry in folder.read_dir()? {
            let path = entry?.path();
            let extension = path.extension().unwrap_or_default();
            if path.is_dir() && depth < DEPTH {
                pending.push((path, depth + 1));
            } else if path.is_file() && extensions.iter().any(|e| extension.eq_ignore_ascii_case(e))
            {
                found.push(path);
            }
        }
    }
    found.order();
    Ok(found)
}
