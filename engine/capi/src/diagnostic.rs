use std::ffi::c_char;

use callout_engine::Diagnostic;

use crate::boundary::Table;

/// One problem with a file.
#[repr(C)]
pub struct CalloutDiagnostic {
    /// "error", "warning" (something was lost or stood in for) or "note".
    pub severity: *const c_char,
    /// A stable name, such as "missing-glyph".
    pub code: *const c_char,
    /// The instance at fault, or CALLOUT_NO_ID.
    pub id: u64,
    /// The line in the file, counted from 1; 0 if there is none.
    pub line: u64,
    /// The cause. It may quote text from the file.
    pub message: *const c_char,
    /// The component's own file that it is in; empty for the file that was opened.
    pub file: *const c_char,
    /// What that file calls the instance. `id` is unique among all the files.
    pub id_in_file: u64,
}

pub(crate) fn table(diagnostics: &[Diagnostic]) -> Table<CalloutDiagnostic> {
    Table::new(diagnostics, |diagnostic, strings| CalloutDiagnostic {
        severity: strings.keep(diagnostic.severity.to_string()),
        code: strings.keep(diagnostic.code.name()),
        id: crate::number(diagnostic.id),
        line: diagnostic.line.unwrap_or(0),
        message: strings.keep(&diagnostic.message),
        file: strings.keep_file(diagnostic.provenance()),
        id_in_file: crate::number(
            diagnostic.provenance().map_or(diagnostic.id, |it| it.id_in_file),
        ),
    })
}
