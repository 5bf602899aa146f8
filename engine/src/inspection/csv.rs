//! The list as comma-separated values, written and read.

use super::Inspection;
use super::excerpt::Scenes;
use super::table::{Cell, Column};

/// A spreadsheet takes a text that starts with one of these for a formula. The last keeps the
/// apostrophe that guards them from being lost in reading.
const GUARDED: [char; 9] = ['=', '+', '-', '@', '＝', '＋', '－', '＠', '\''];
/// Excel's "CSV (Macintosh)" ends its lines with a return alone.
const LINE_ENDS: [char; 2] = ['\r', '\n'];

impl Inspection<'_> {
    /// The workbook's rows without its pictures, in UTF-8 with a byte order mark.
    pub fn to_csv(&self) -> String {
        let names: Vec<_> = Column::ALL.iter().map(|column| column.name()).collect();
        let mut csv = format!("\u{feff}{}\r\n", names.join(","));
        for row in self.rows(&mut Scenes::new(self.document)) {
            let cells = row.cells.iter().map(|cell| match cell {
                Cell::Empty => String::new(),
                Cell::Number(number) => number.to_string(),
                Cell::Text(text) => {
                    let guard = if text.starts_with(GUARDED) { "'" } else { "" };
                    format!("\"{guard}{}\"", text.replace('"', "\"\""))
                }
            });
            csv += &(cells.collect::<Vec<_>>().join(",") + "\r\n");
        }
        csv
    }
}

/// A spreadsheet may have saved it again with semicolons or tabs.
pub(super) fn cells(csv: &str) -> Vec<Vec<String>> {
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
