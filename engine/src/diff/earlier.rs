//! The revision whose balloon numbers are kept.

use super::Diff;
use crate::document::Document;
use crate::inspection::{Inspection, InspectionRecord};

/// An earlier revision, as the commands and the bindings are given it.
pub enum Earlier {
    /// A workbook or a CSV.
    Report(InspectionRecord),
    /// A STEP file, whose faces are compared too.
    Model(Box<Document>),
}

impl Earlier {
    /// Gives its numbers to the inspection of a document.
    pub fn number<'a>(&self, inspection: Inspection<'a>, document: &Document) -> Inspection<'a> {
        match self {
            Self::Report(record) => inspection.against(record),
            Self::Model(old) => inspection
                .against(&Inspection::new(old, &old.report()).record())
                .with_faces(&Diff::new(old, document)),
        }
    }
}
