//! The formats of an inspection report, and how one is written without loss.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use callout_engine::{Error, Inspection, InspectionRecord, Limits};

use crate::files::{self, Staged, has_extension};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReportFormat {
    Pdf,
    Workbook,
    Csv,
}

impl ReportFormat {
    pub const ALL: [(Self, &str); 3] =
        [(Self::Pdf, "pdf"), (Self::Workbook, "xlsx"), (Self::Csv, "csv")];

    /// For a message.
    pub const LIST: &str = ".pdf, .xlsx or .csv";

    pub fn of(path: &Path) -> Option<Self> {
        Self::ALL.into_iter().find(|row| has_extension(path, &[row.1])).map(|row| row.0)
    }

    pub fn encode(self, inspection: &Inspection<'_>) -> Result<Vec<u8>, Error> {
        match self {
            Self::Pdf => inspection.to_pdf(),
            Self::Workbook => inspection.to_xlsx(),
            Self::Csv => Ok(inspection.try_to_csv()?.into_bytes()),
        }
    }
}

/// Writes a report whole or not at all. A workbook or a CSV in its place that a person may have
/// changed is kept under another name, which the phrase that is given back tells.
pub fn write_report(path: &Path, bytes: &[u8]) -> io::Result<Option<String>> {
    let is_table = ReportFormat::of(path).is_some_and(|format| format != ReportFormat::Pdf);
    if !is_table || !path.is_file() {
        return files::write_whole(path, bytes).map(|()| None);
    }
    let staged = Staged::new(path, bytes)?;
    // What cannot be read, or is too large to be, is kept too.
    let old = read_report(path, &Limits::default());
    if old.is_ok_and(|old| InspectionRecord::is_untouched(&old, bytes)) {
        return staged.commit().map(|()| None);
    }
    let kept = staged.commit_keeping_old()?;
    // It is beside the file that a link leads to.
    let kept = match kept.file_name() {
        Some(name) if !path.is_symlink() => path.with_file_name(name),
        _ => kept,
    };
    Ok(Some(format!("the file that was there may hold results, and is kept as {}", kept.display())))
}

/// The bytes of a stored report, but no more than it takes to pass the limits.
pub fn read_report(path: &Path, limits: &Limits) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limits.unpacked_size as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}
