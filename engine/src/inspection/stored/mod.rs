//! Finds a report's tables among the cells of a file, whichever program saved it last.

mod ods;
mod xlsx;
mod xml;

use std::fmt::Display;
use std::io::{Cursor, Read};

use callout_core::error::Error;
use callout_core::limits::Limits;
use zip::ZipArchive;

use super::table::{Column, PART_TITLES, RECORDED_NUMBER, RETIRED_NUMBER};
use crate::csv;

/// No spreadsheet has more.
const MOST_COLUMNS: usize = 16_384;
/// What holding a text costs beside its own bytes.
const OVERHEAD: usize = 32;
/// No report has so many, and so the next number cannot overflow.
const GREATEST_NUMBER: u32 = 1_000_000_000;

pub(super) type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// The rows below a heading, without the empty ones.
pub(super) struct Table {
    /// Where each of [`Column::ALL`] is.
    columns: Vec<Option<usize>>,
    pub rows: Vec<Row>,
}

pub(super) struct Row {
    /// As a spreadsheet counts it.
    pub line: usize,
    cells: Vec<String>,
}

impl Table {
    pub fn has(&self, column: Column) -> bool {
        self.columns[column as usize].is_some()
    }

    pub fn has_keys(&self) -> bool {
        [Column::Key, Column::Retired, Column::Format].into_iter().all(|it| self.has(it))
    }
}

impl Row {
    pub fn cell(&self, column: Column) -> &str {
        &self.cells[column as usize]
    }

    pub fn number(&self) -> Option<u32> {
        whole(self.cell(Column::Number))
    }

    pub fn fault(&self, cause: impl Display) -> Error {
        Error::Argument(format!("row {}: {cause}", self.line))
    }
}

/// What the rows being read belong to.
#[derive(Clone, Copy, Default)]
enum Place {
    #[default]
    AboveHeading,
    /// The part's number and name are in these columns of the next row.
    PartFields([Option<usize>; 2]),
    Form,
    Record,
    /// With the column of the numbers.
    Removed(usize),
    /// A second copy of a table.
    Ignored,
}

#[derive(Default)]
pub(super) struct Stored {
    /// The rows that a person sees.
    pub form: Option<Table>,
    /// A workbook's hidden sheet of keys.
    pub record: Option<Table>,
    /// The numbers on a workbook's sheet of what was removed.
    pub removed: Vec<u32>,
    /// The part's number and name, from above the form.
    pub part: [String; 2],
    limits: Limits,
    bytes_held: usize,
    lines: usize,
    place: Place,
    /// The cells of the present row that are not empty, from the left.
    cells: Vec<(usize, String)>,
}

impl Stored {
    pub fn read(bytes: &[u8], limits: &Limits) -> Result<Self, Error> {
        let mut stored = Self { limits: *limits, ..Self::default() };
        stored.hold(bytes.len())?;
        if bytes.starts_with(b"PK") {
            let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
            match archive.index_for_name("content.xml") {
                Some(index) => ods::read(&stored.unpack(&mut archive, index)?, &mut stored)?,
                None => xlsx::read(&mut archive, &mut stored)?,
            }
        } else if bytes.starts_with(b"<?xml") {
            ods::read(bytes, &mut stored)?;
        } else if bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            return Err(damaged("it is an .xls file, or has a password; save it as a plain .xlsx"));
        } else {
            stored.read_csv(&csv::decoded(bytes))?;
        }
        if stored.form.is_none() && stored.record.is_none() && stored.lines > limits.report_rows {
            return Err(too_many_rows(limits));
        }
        Ok(stored)
    }

    fn read_csv(&mut self, text: &str) -> Result<(), Error> {
        let mut reader = csv::Reader::new(text, Column::Retired.name());
        let (mut line, mut column, mut width) = (1, 0, 0);
        while let Some((cell, ends_row)) = reader.cell() {
            self.cell(column, &cell)?;
            column += 1;
            if ends_row {
                self.end_row(line)?;
                (line, width, column) = (line + 1, column, 0);
            }
        }
        let Some(form) = &self.form else { return Ok(()) };
        // A row that a person has added may be short too, but has words and no instance.
        let is_begun = |row: &Row| {
            let has_instance = whole(row.cell(Column::Instance)).is_some();
            row.number().is_some() && (has_instance || row.cell(Column::Requirement).is_empty())
        };
        let is_short = form.columns.iter().flatten().any(|&column| column >= width);
        let is_unfinished = is_short && !text.ends_with(['\r', '\n']);
        if reader.is_in_quotes() || is_unfinished && form.rows.last().is_some_and(is_begun) {
            let cause = "the report is cut short: it ends in the middle of this row";
            return Err(Error::Argument(format!("row {}: {cause}", line - 1)));
        }
        Ok(())
    }

    /// Counts bytes against the limit. A workbook may use one long text in any number of cells.
    fn hold(&mut self, bytes: usize) -> Result<(), Error> {
        self.bytes_held = self.bytes_held.saturating_add(bytes);
        if self.bytes_held > most_bytes(&self.limits) {
            return Err(too_large(&self.limits));
        }
        Ok(())
    }

    fn unpack(&mut self, archive: &mut Archive<'_>, index: usize) -> Result<Vec<u8>, Error> {
        let (file, mut bytes) = (archive.by_index(index).map_err(damaged)?, Vec::new());
        let room = most_bytes(&self.limits) - self.bytes_held;
        file.take(room as u64 + 1).read_to_end(&mut bytes).map_err(damaged)?;
        self.hold(bytes.len())?;
        Ok(bytes)
    }

    fn begin_sheet(&mut self) {
        self.place = Place::AboveHeading;
        self.cells.clear();
    }

    fn cell(&mut self, column: usize, text: &str) -> Result<(), Error> {
        if !text.is_empty() && column < MOST_COLUMNS {
            self.hold(text.len() + OVERHEAD)?;
            let text = text.trim();
            self.cells.extend((!text.is_empty()).then(|| (column, text.to_owned())));
        }
        Ok(())
    }

    fn end_row(&mut self, line: usize) -> Result<(), Error> {
        self.lines += 1;
        if self.cells.is_empty() {
            return Ok(());
        }
        let cells = std::mem::take(&mut self.cells);
        let at = |column: Option<usize>| {
            let cell = cells.iter().find(|cell| Some(cell.0) == column);
            cell.map(|cell| cell.1.clone()).unwrap_or_default()
        };
        match (self.place, &mut self.form, &mut self.record) {
            (Place::Form, Some(table), _) | (Place::Record, _, Some(table)) => {
                table
                    .rows
                    .push(Row { line, cells: table.columns.iter().copied().map(at).collect() });
                if table.rows.len() > self.limits.report_rows {
                    return Err(too_many_rows(&self.limits));
                }
            }
            (Place::Removed(column), ..) => self.removed.extend(whole(&at(Some(column)))),
            (Place::PartFields(columns), ..) => {
                self.place = self.below(&cells);
                // Where both fields are empty, this row is the heading already.
                if matches!(self.place, Place::AboveHeading) {
                    self.part = columns.map(at);
                }
            }
            (Place::AboveHeading, ..) => self.place = self.below(&cells),
            _ => {}
        }
        Ok(())
    }

    /// What follows a row that may be a heading.
    fn below(&mut self, cells: &[(usize, String)]) -> Place {
        let titled = |title: &str| {
            cells.iter().find(|cell| cell.1.eq_ignore_ascii_case(title)).map(|cell| cell.0)
        };
        let find = |column: Column| titled(column.name()).or_else(|| titled(column.title()));
        let recorded = titled(RECORDED_NUMBER);
        let Some(number) = find(Column::Requirement).and(recorded.or(find(Column::Number))) else {
            return match (titled(RETIRED_NUMBER), PART_TITLES.map(titled)) {
                (Some(column), _) => Place::Removed(column),
                (_, columns @ [Some(_), _]) if self.form.is_none() => Place::PartFields(columns),
                _ => Place::AboveHeading,
            };
        };
        let mut columns = Vec::from_iter(Column::ALL.iter().copied().map(find));
        columns[Column::Number as usize] = Some(number);
        let table = Table { columns, rows: Vec::new() };
        let (known, place) = match recorded {
            Some(_) => (&mut self.record, Place::Record),
            None => (&mut self.form, Place::Form),
        };
        if known.as_ref().is_some_and(|known| known.has_keys() || !table.has_keys()) {
            return Place::Ignored;
        }
        *known = Some(table);
        place
    }
}

/// A spreadsheet may write 7 as 7.0 or 7,00.
pub(super) fn whole(cell: &str) -> Option<u32> {
    let digits = [".0", ".00", ",0", ",00"].iter().find_map(|zeros| cell.strip_suffix(zeros));
    digits.unwrap_or(cell).parse().ok().filter(|&number| number <= GREATEST_NUMBER)
}

/// The bytes that one report may take. Its text is held more than once while it is read or written.
pub(super) fn most_bytes(limits: &Limits) -> usize {
    limits.unpacked_size / 4
}

pub(super) fn too_large(limits: &Limits) -> Error {
    Error::Limit(format!(
        "the report takes more than {} bytes, which is a quarter of the limit unpacked-size",
        most_bytes(limits)
    ))
}

pub(super) fn too_many_rows(limits: &Limits) -> Error {
    Error::Limit(format!(
        "the report has more than {} rows, which is the limit report-rows",
        limits.report_rows
    ))
}

fn damaged(cause: impl Display) -> Error {
    Error::Argument(format!("the workbook cannot be read: {cause}"))
}
