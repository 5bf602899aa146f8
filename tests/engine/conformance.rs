//! The conformance page claims nothing that no fixture tries.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use crate::support::{instances, root};

/// The modules of this program whose tests draw fixtures.
const MODULES: [&str; 7] =
    ["fills::", "links::", "styles::", "symbols::", "text::", "views::", "writers::"];

/// Runs those tests again, keeping each file that they open, and gives the entities in the files.
fn entities_in_fixtures() -> BTreeSet<String> {
    let folder = tempfile::tempdir().unwrap();
    let mut tests = Command::new(std::env::current_exe().unwrap());
    // Whether they pass is their own business.
    tests.args(MODULES).env("CALLOUT_FIXTURES", folder.path()).output().unwrap();
    let files = folder.path().read_dir().unwrap().map(|entry| entry.unwrap().path());
    let texts: Vec<String> = files.flat_map(|file| instances::read(&file).into_values()).collect();
    texts.iter().flat_map(|text| instances::keywords(text)).map(str::to_lowercase).collect()
}

#[test]
fn every_listed_entity_has_a_fixture() {
    let page = fs::read_to_string(root().join("docs/conformance.md")).unwrap();
    let cells = page.lines().filter_map(|line| line.strip_prefix("| `")?.split(" |").next());
    let listed: Vec<&str> =
        cells.flat_map(|cell| cell.split('`').step_by(2)).filter(|name| !name.is_empty()).collect();
    let tried = entities_in_fixtures();
    let untried: Vec<_> = listed.iter().filter(|&&name| !tried.contains(name)).collect();
    assert!(listed.len() > 70 && untried.is_empty(), "of {}: {untried:?}", listed.len());
}
