//! Holds the crates and their modules to the tables of docs/architecture.md.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use crate::support::root;

/// The cells of the table under a heading.
fn table(heading: &str) -> Vec<Vec<String>> {
    let page = fs::read_to_string(root().join("docs/architecture.md")).unwrap();
    let lines = page.lines().skip_while(|line| *line != heading);
    let rows = lines.skip_while(|line| !line.starts_with('|')).take_while(|it| it.starts_with('|'));
    rows.skip(2).map(|row| row.split('|').skip(1).map(String::from).collect()).collect()
}

fn quoted(cell: &str) -> impl Iterator<Item = &str> {
    cell.split('`').skip(1).step_by(2)
}

/// The lines of a file or a folder that are neither comments nor tests.
fn code(path: &Path) -> Vec<String> {
    let name = path.file_stem().unwrap().to_string_lossy();
    if name.ends_with("tests") || name == "fixture" {
        return Vec::new();
    }
    if path.is_dir() {
        return path.read_dir().unwrap().flat_map(|entry| code(&entry.unwrap().path())).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    let code = text.lines().take_while(|line| *line != "mod tests {");
    code.filter(|line| !line.trim_start().starts_with("//")).map(String::from).collect()
}

/// The words that follow a prefix such as `crate::` in some code.
fn words_after(prefix: &str, path: &Path) -> BTreeSet<String> {
    let word =
        |rest: &str| rest.split(|c: char| !c.is_alphanumeric() && c != '_').take(1).collect();
    code(path).iter().flat_map(|line| line.split(prefix).skip(1).map(word)).collect()
}

fn stems(folder: &Path) -> BTreeSet<String> {
    let stem = |entry: fs::DirEntry| entry.path().file_stem().unwrap().to_string_lossy().into();
    folder.read_dir().unwrap().flatten().map(stem).collect()
}

#[test]
fn each_module_uses_only_what_its_row_allows() {
    for folder in ["engine/core", "engine/step", "engine/render", "engine"] {
        let (source, mut above) = (root().join(folder).join("src"), BTreeSet::new());
        for row in table(&format!("### `{folder}`")) {
            for module in quoted(&row[0]) {
                let path = source.join(module);
                let path = if path.is_dir() { path } else { path.with_extension("rs") };
                let mut used = words_after("crate::", &path);
                used.retain(|other| other != module && !above.contains(other));
                for prefix in ["crate::", "callout_core::", "callout_step::"] {
                    let named = words_after(prefix, &path);
                    used.extend(quoted(&row[2]).map(String::from).filter(|it| named.contains(it)));
                }
                assert!(used.is_empty(), "{module} may not use {used:?}");
            }
            above.extend(quoted(&row[0]).map(String::from));
        }
        above.insert("lib".into());
        assert_eq!(stems(&source), above);
    }
}

#[test]
fn each_crate_uses_only_those_that_its_row_names() {
    let rows = table("## Crates");
    let name = |folder: &str| {
        let manifest = fs::read_to_string(root().join(folder).join("Cargo.toml")).unwrap();
        (manifest.split('"').nth(1).unwrap().to_owned(), manifest)
    };
    let folders = Vec::from_iter(rows.iter().map(|row| quoted(&row[0]).next().unwrap()));
    for (row, folder) in rows.iter().zip(&folders) {
        let manifest = name(folder).1;
        let lists = |other: &&str| {
            let other = name(other).0;
            manifest.lines().any(|line| line.split([' ', '.']).next() == Some(&other))
        };
        let used: BTreeSet<&str> = folders.iter().copied().filter(lists).collect();
        assert_eq!(used, quoted(&row[2]).collect(), "{folder}");
    }
}

#[test]
fn the_meshers_files_form_no_circle() {
    let folder = root().join("engine/core/src/solid/mesher");
    let (mut left, mut placed) = (stems(&folder), BTreeSet::new());
    left.remove("mod");
    let uses = |file: &String| words_after("super::", &folder.join(file).with_extension("rs"));
    while let Some(free) = left.iter().find(|file| uses(file).is_subset(&placed)).cloned() {
        placed.extend(left.take(&free));
    }
    assert!(left.is_empty() && placed.len() > 10, "these wait on each other: {left:?}");
}

#[test]
fn the_viewers_state_has_no_files_threads_or_clock() {
    let source = root().join("viewer/state/src");
    let modules = words_after("std::", &source);
    assert!(modules.contains("sync"));
    for module in ["env", "fs", "io", "net", "process", "thread", "time"] {
        assert!(!modules.contains(module), "std::{module}");
    }
    let code = code(&source).concat();
    for call in ["std::{", ".exists()", ".is_dir()", ".is_file()", ".metadata()", "options.open("] {
        assert!(!code.contains(call), "{call}");
    }
}

#[test]
fn the_recipes_name_files_that_exist() {
    let rows = table("## Where to add");
    let is_path = |word: &&str| word.contains(['/', '.']);
    let paths: Vec<&str> = rows.iter().flat_map(|row| quoted(&row[1])).filter(is_path).collect();
    assert!(paths.len() > 20);
    for path in paths {
        let folders = ["", "engine/core/src", "engine/step/src", "engine/render/src", "engine/src"];
        assert!(folders.iter().any(|folder| root().join(folder).join(path).exists()), "{path}");
    }
}
