use std::ffi::c_char;

use callout_engine::{Diagnostic, Document};

use crate::boundary::{CalloutStatus, Table, answer, borrow, create, free, lend};
use crate::document::CalloutDocument;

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

/// A list of problems.
pub struct CalloutDiagnostics(pub(crate) Table<CalloutDiagnostic>);

/// Finds the rules of the standard that a file breaks, as errors, beside the warnings from reading it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_document_check(
    document: *const CalloutDocument,
    out: *mut *mut CalloutDiagnostics,
) -> CalloutStatus {
    let check = || unsafe { borrow(document, "document") }?.walk(Document::check);
    unsafe { create(out, || Ok(CalloutDiagnostics(table(&check()?)))) }
}

/// Counts the problems.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_diagnostics_count(
    diagnostics: *const CalloutDiagnostics,
    out: *mut usize,
) -> CalloutStatus {
    unsafe { answer(out, 0, || Ok(borrow(diagnostics, "diagnostics")?.0.rows.len())) }
}

/// Gives one of them.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_diagnostics_get(
    diagnostics: *const CalloutDiagnostics,
    index: usize,
    out: *mut *const CalloutDiagnostic,
) -> CalloutStatus {
    unsafe { lend(out, index, || Ok(&borrow(diagnostics, "diagnostics")?.0.rows)) }
}

/// Frees a list of problems.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_diagnostics_free(diagnostics: *mut CalloutDiagnostics) {
    unsafe { free(diagnostics) }
}
