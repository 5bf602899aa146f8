//! Comma-separated values by RFC 4180, written so that a spreadsheet works no text out.

use std::fmt::Display;

/// A spreadsheet takes a text that starts with one of these, even after spaces, for a formula.
const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];
/// Excel's "CSV (Macintosh)" ends its lines with a return alone.
const LINE_ENDS: [char; 2] = ['\r', '\n'];

/// One cell, as it is written. The default is empty.
#[derive(Default)]
pub struct Field(String);

impl Field {
    /// A number, or a word of callout's own, neither of which needs quotes.
    pub fn bare(value: impl Display) -> Self {
        Self(value.to_string())
    }

    /// Any text. An apostrophe keeps a spreadsheet from working out `=1+1` or `+0.2/-0.1`, and a
    /// text that starts with one gets another, so that a reader can always take the first away.
    /// Nothing in CSV keeps a spreadsheet from taking `3/8` for a date.
    pub fn text(text: &str) -> Self {
        let is_guarded = text.trim_start().starts_with(FORMULA_SIGNS) || text.starts_with('\'');
        Self(format!("\"{}{}\"", if is_guarded { "'" } else { "" }, text.replace('"', "\"\"")))
    }
}

/// A whole file, with the byte order mark by which spreadsheets know UTF-8.
pub fn table(headings: &[&str], rows: impl IntoIterator<Item = Vec<Field>>) -> String {
    let mut table = format!("\u{feff}{}\r\n", headings.join(","));
    for row in rows {
        table += &Vec::from_iter(row.into_iter().map(|field| field.0)).join(",");
        table += "\r\n";
    }
    table
}

/// The rows of a table, which a spreadsheet may have saved again with semicolons or tabs.
pub(crate) fn cells(csv: &str) -> Vec<Vec<String>> {
    let csv = csv.trim_start_matches('\u{feff}');
    let heading = csv.split(LINE_ENDS).next().unwrap_or_default();
    let separator = [';', '\t', ','].into_iter().max_by_key(|&it| heading.matches(it).count());
    let (mut rows, mut row, mut cell) = (Vec::new(), Vec::new(), String::new());
    let (mut characters, mut is_quoted) = (csv.chars().chain(['\n']).peekable(), false);
    while let Some(character) = characters.next() {
        match character {
            '"' if is_quoted && characters.next_if_eq(&'"').is_some() => cell.push('"'),
            '"' => is_quoted = !is_quoted,
            _ if is_quoted => cell.push(character),
            '\r' if characters.peek() == Some(&'\n') => {}
            _ if LINE_ENDS.contains(&character) || Some(character) == separator => {
                row.push(cell.strip_prefix('\'').unwrap_or(&cell).to_owned());
                cell.clear();
                rows.extend(LINE_ENDS.contains(&character).then(|| std::mem::take(&mut row)));
            }
            _ => cell.push(character),
        }
    }
    rows
}
