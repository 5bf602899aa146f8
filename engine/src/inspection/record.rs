//! The balloon numbers of an earlier revision.

use std::collections::{BTreeMap, BTreeSet};

use callout_core::error::Error;

use super::revision::Entry;
use super::table::{Column, FORMAT};
use super::workbook_cells;
use crate::csv;

/// No report has so many, and so the next number cannot overflow.
const GREATEST_NUMBER: u32 = 1_000_000_000;

/// The numbers that an [`Inspection`](super::Inspection) has given and retired.
#[derive(Clone, Debug)]
pub struct InspectionRecord {
    pub(super) entries: Vec<Entry>,
    pub(super) retired: BTreeSet<u32>,
}

impl InspectionRecord {
    /// Reads a workbook or a CSV that callout wrote. Results may have been entered in it, and rows
    /// and columns added or moved.
    ///
    /// Fails with [`Error::Argument`] if it is no such report, or one of a later format.
    pub fn read(bytes: &[u8]) -> Result<Self, Error> {
        let tables = match bytes.starts_with(b"PK") {
            true => workbook_cells::sheets(bytes)?,
            false => vec![csv::cells(&String::from_utf8_lossy(bytes))],
        };
        let wanted =
            [Column::Number, Column::Requirement, Column::Key, Column::Retired, Column::Format];
        let headed = tables.iter().find_map(|rows| {
            rows.iter().enumerate().find_map(|(place, row)| {
                let find = |column: Column| {
                    let names = [column.name(), column.title()];
                    row.iter().position(|cell| {
                        names.iter().any(|it| it.eq_ignore_ascii_case(cell.trim()))
                    })
                };
                let [a, b, c, d, e] = wanted.map(find);
                Some((place, &rows[place + 1..], [a?, b?, c?, d?, e?]))
            })
        });
        let lacking = "this is no report of callout inspect, or it has lost its columns 'key', 'retired' or 'format'";
        let (heading, rows, columns) = headed.ok_or_else(|| Error::Argument(lacking.into()))?;

        let (mut entries, mut retired) = (BTreeMap::new(), BTreeSet::new());
        for (place, row) in rows.iter().enumerate() {
            let [number, text, key, listed, format] =
                columns.map(|at| row.get(at).map_or("", |cell| cell.trim()));
            let fault =
                |cause: String| Error::Argument(format!("row {}: {cause}", heading + place + 2));
            if !format.is_empty() && whole(format) != Some(FORMAT) {
                return Err(fault(format!(
                    "the report has format {format}, and this callout reads format {FORMAT}"
                )));
            }
            for word in listed.split_whitespace() {
                retired.insert(
                    whole(word).ok_or_else(|| fault(format!("'{word}' is no retired number")))?,
                );
            }
            // A row that a person has added keeps its number too.
            if key.is_empty() {
                retired.extend(whole(number));
                continue;
            }
            let number =
                whole(number).ok_or_else(|| fault(format!("'{number}' is no balloon number")))?;
            let text = if text == super::table::BY_EYE { "" } else { text };
            let entry = Entry::from_key(number, text, key)
                .ok_or_else(|| fault(format!("the key '{key}' is damaged")))?;
            if entries.insert(number, entry.clone()).is_some_and(|other| other.key() != entry.key())
            {
                return Err(fault(format!("two characteristics have the number {number}")));
            }
        }
        retired.retain(|number| !entries.contains_key(number));
        Ok(Self { entries: entries.into_values().collect(), retired })
    }
}

/// A spreadsheet may write 7 as 7.0.
fn whole(cell: &str) -> Option<u32> {
    cell.strip_suffix(".0").unwrap_or(cell).parse().ok().filter(|&number| number <= GREATEST_NUMBER)
}
