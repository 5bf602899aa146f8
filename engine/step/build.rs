//! Turns the entity table into static arrays, so that reading it costs nothing at start-up.

use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

const TABLE: &str = "src/part21/entities.txt";

struct Row<'a> {
    name: &'a str,
    short_name: Option<&'a str>,
    supertypes: Vec<&'a str>,
    attributes: Vec<&'a str>,
}

fn row(line: &str) -> Row<'_> {
    let (line, attributes) = line.split_once(':').unwrap_or((line, ""));
    let (names, supertypes) = line.split_once('<').unwrap_or((line, ""));
    let mut names = names.split_whitespace();
    Row {
        name: names.next().expect("a row starts with a name"),
        short_name: names.next(),
        supertypes: supertypes.split_whitespace().collect(),
        attributes: attributes.split_whitespace().collect(),
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed={TABLE}");
    let table = fs::read_to_string(TABLE)?;
    let mut rows: Vec<Row> = table.lines().filter(|line| !line.starts_with('#')).map(row).collect();
    rows.sort_by_key(|row| row.name);
    let number = |name: &&str| {
        rows.binary_search_by_key(name, |row| row.name)
            .unwrap_or_else(|_| panic!("{TABLE} has no row for the supertype {name}"))
    };

    let mut code = format!("static ROWS: [Row; {}] = [\n", rows.len());
    for Row { name, supertypes, attributes, .. } in &rows {
        let supertypes: Vec<usize> = supertypes.iter().map(number).collect();
        writeln!(code, "({name:?}, &{supertypes:?}, &{attributes:?}),")?;
    }
    let mut short_names: Vec<(String, usize)> = (rows.iter().enumerate())
        .filter_map(|(number, row)| Some((row.short_name?.to_lowercase(), number)))
        .collect();
    short_names.sort();
    writeln!(code, "];\nstatic SHORT_NAMES: &[(&str, u16)] = &{short_names:?};")?;
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("entities.rs"), code)?)
}
