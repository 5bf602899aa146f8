//! Where the checkout, the corpus and the outside tools are. It needs none of callout's crates.

#![allow(dead_code, reason = "each test binary uses a part")]

#[path = "tools.rs"]
pub mod tools;

use std::path::{Path, PathBuf};

/// The top of the checkout.
pub fn root() -> PathBuf {
    let mut folders = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors();
    folders.find(|folder| folder.join("tests/support").is_dir()).unwrap().to_owned()
}

/// A path in the corpus of other systems' files, or nothing where there is no corpus.
pub fn corpus(path: &str) -> Option<PathBuf> {
    let folder = std::env::var_os("CALLOUT_CORPUS");
    let folder = folder.map_or_else(|| root().join("../shared/corpus"), PathBuf::from);
    if !folder.is_dir() {
        let is_required = std::env::var_os("CALLOUT_REQUIRE_CORPUS").is_some();
        assert!(!is_required, "the corpus is required, and is not at {}", folder.display());
        // Straight to the stream, because the test harness swallows `eprintln!`.
        let test = std::thread::current().name().unwrap_or_default().to_owned();
        let message = format!("{test}: skipped, no corpus at {}\n", folder.display());
        std::io::Write::write_all(&mut std::io::stderr(), message.as_bytes()).unwrap();
        return None;
    }
    let path = folder.join(path);
    assert!(path.exists(), "the corpus lacks {}", path.display());
    Some(path)
}

/// The Part 21 files in some folders of the corpus, in order of name.
pub fn corpus_files(folders: &[&str]) -> Vec<PathBuf> {
    let Some(corpus) = corpus("") else { return Vec::new() };
    let entries = folders.iter().flat_map(|folder| corpus.join(folder).read_dir().unwrap());
    let mut files: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| !file.extension().unwrap().eq_ignore_ascii_case("sfc"));
    files.sort();
    files
}

/// Every folder of the corpus that holds Part 21 files.
pub const CORPUS_FOLDERS: &[&str] = &[
    "annotated",
    "boards",
    "drawings",
    "more",
    "notes",
    "plain",
    "pmi",
    "solids",
    "split/catia4",
    "split/catia5",
    "split/proe",
    "sxf",
];
