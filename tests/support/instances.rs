//! Splits a Part 21 file into instances without the engine, for counts that owe it nothing.

use std::collections::BTreeMap;
use std::path::Path;

/// The text of each instance by its id, without comments or spaces between tokens.
pub fn read(path: &Path) -> BTreeMap<u64, String> {
    let bytes = std::fs::read(path).unwrap();
    let text: String =
        bytes.iter().filter(|b| !b"\r\n".contains(b)).map(|&b| char::from(b)).collect();
    let (mut found, mut current, mut rest) = (BTreeMap::new(), String::new(), text.as_str());
    while let Some(at) = rest.find(['\'', ';', '/']) {
        current += &rest[..at].replace(' ', "");
        rest = &rest[at..];
        let taken = if let Some(string) = rest.strip_prefix('\'') {
            let end = string.find('\'').map_or(rest.len(), |end| end + 2);
            current += &rest[..end];
            end
        } else if rest.starts_with("/*") {
            rest.find("*/").map_or(rest.len(), |end| end + 2)
        } else {
            let statement = std::mem::take(&mut current);
            let instance = statement.strip_prefix('#').and_then(|s| s.split_once('='));
            found.extend(instance.and_then(|(id, body)| Some((id.parse().ok()?, body.to_owned()))));
            1
        };
        rest = &rest[taken..];
    }
    found
}

/// The words outside its strings.
pub fn keywords(instance: &str) -> Vec<&str> {
    let outside_strings = instance.split('\'').step_by(2);
    outside_strings
        .flat_map(|part| part.split(|c: char| !c.is_ascii_alphanumeric() && c != '_'))
        .collect()
}
