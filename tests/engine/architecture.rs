//! Holds the engine's modules to the tables of docs/architecture.md.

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

/// What follows `crate::` in a file or a folder, outside comments and tests.
fn used(path: &Path) -> BTreeSet<String> {
    let name = path.file_stem().unwrap().to_string_lossy();
    if name.ends_with("tests") || name == "fixture" {
        return BTreeSet::new();
    }
    if path.is_dir() {
        return path.read_dir().unwrap().flat_map(|entry| used(&entry.unwrap().path())).collect();
    }
    let text = fs::read_to_string(path).unwrap();
    let code = text.lines().take_while(|line| *line != "mod tests {");
    let code = code.filter(|line| !line.trim_start().starts_with("//"));
    let word =
        |rest: &str| rest.split(|c: char| !c.is_alphanumeric() && c != '_').take(1).collect();
    code.flat_map(|line| line.split("crate::").skip(1).map(word)).collect()
}

#[test]
fn each_module_uses_only_what_its_row_allows() {
    let source = root().join("engine/src");
    let (rows, mut above) = (table("## Modules"), BTreeSet::new());
    for row in &rows {
        for module in quoted(&row[0]) {
            let folder = source.join(module);
            let mut used =
                used(&if folder.is_dir() { folder } else { folder.with_extension("rs") });
            used.retain(|other| {
                other != module && (!above.contains(other) || quoted(&row[2]).any(|it| it == other))
            });
            assert!(used.is_empty(), "{module} may not use {used:?}");
        }
        above.extend(quoted(&row[0]).map(String::from));
    }
    let stem = |entry: fs::DirEntry| entry.path().file_stem().unwrap().to_string_lossy().into();
    let mut modules: BTreeSet<String> = source.read_dir().unwrap().flatten().map(stem).collect();
    modules.remove("lib");
    assert_eq!(modules, above);
}

#[test]
fn the_recipes_name_files_that_exist() {
    let rows = table("## Where to add");
    let is_path = |word: &&str| word.contains(['/', '.']);
    let paths: Vec<&str> = rows.iter().flat_map(|row| quoted(&row[1])).filter(is_path).collect();
    assert!(paths.len() > 20);
    for path in paths {
        assert!(
            root().join(path).exists() || root().join("engine/src").join(path).exists(),
            "{path}"
        );
    }
}
