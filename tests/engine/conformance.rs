//! The conformance page claims nothing that no fixture tries.

use std::fs;

use crate::support::root;

#[test]
fn every_listed_entity_has_a_fixture() {
    let folders = ["tests/engine", "engine/src/model/links"].map(|folder| root().join(folder));
    let paths = folders.iter().flat_map(|folder| folder.read_dir().unwrap());
    let sources: String =
        paths.filter_map(|entry| fs::read_to_string(entry.unwrap().path()).ok()).collect();
    let words: Vec<&str> =
        sources.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').collect();

    let page = fs::read_to_string(root().join("docs/conformance.md")).unwrap();
    let cells = page.lines().filter_map(|line| line.strip_prefix("| `")?.split(" |").next());
    let listed: Vec<String> = cells
        .flat_map(|cell| cell.split('`').step_by(2))
        .filter(|name| !name.is_empty())
        .map(str::to_uppercase)
        .collect();
    let untried: Vec<_> = listed.iter().filter(|name| !words.contains(&name.as_str())).collect();
    assert!(listed.len() > 70 && untried.is_empty(), "of {}: {untried:?}", listed.len());
}
