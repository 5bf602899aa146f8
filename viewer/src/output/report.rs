//! The formats of an inspection report.

use std::path::Path;

use callout_engine::{Error, Inspection};

use crate::files::has_extension;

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
            Self::Csv => Ok(inspection.to_csv().into_bytes()),
        }
    }
}
