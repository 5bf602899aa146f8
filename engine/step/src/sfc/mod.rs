//! SFC, the compact form of Japan's SXF drawings, lowered to the instances of its Part 21 form.
//!
//! An SFC file has a Part 21 header, and then one record for each line, text or dimension.
//! `records` cuts the text into those, and `feature` reads each into typed values. `lower` writes
//! Part 21 that says what JACIC's library would, so nothing after this module knows SFC. The main
//! instance of a feature keeps the record's number, and an [`Origin`] leads back from all the
//! others.

mod codes;
mod feature;
mod lower;
mod records;
mod shapes;
mod writer;

use callout_core::diagnostic::Diagnostic;
use callout_core::error::Error;
use callout_core::id::InstanceId;
use callout_core::progress::Progress;
use memchr::memmem;

/// How much of a file's start is searched for the signs of SFC.
const WINDOW: usize = 1 << 14;

/// The record that a stretch of the lowered text was made from.
#[derive(Debug)]
pub struct Origin {
    /// The offset of the stretch in the lowered text. It runs to the start of the next.
    pub start: usize,
    pub id: Option<InstanceId>,
    pub line: u64,
    /// The record as it is written.
    pub text: Box<str>,
}

pub struct Lowered {
    /// Part 21, which begins with the file's own header.
    pub text: String,
    /// The origins, in order of their starts. The header has none.
    pub origins: Vec<Origin>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Whether a file, with its line ends taken out, is SFC: by its header or its first record.
pub(crate) fn is_sfc(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(WINDOW)];
    let after = |word: &[u8]| memmem::find(start, word).map(|at| &start[at + word.len()..]);
    let description =
        after(b"FILE_DESCRIPTION").and_then(|rest| rest.split(|&it| it == b';').next());
    description.is_some_and(|words| memmem::find(words, b"feature_mode").is_some())
        || after(b"DATA;").is_some_and(|data| data.trim_ascii_start().starts_with(b"/*SXF"))
}

/// Rewrites an SFC file as Part 21. `text` has no line ends, so `line` gives the line of an offset.
pub(crate) fn lower(
    text: &str,
    line: &dyn Fn(usize) -> u64,
    progress: &Progress,
) -> Result<Lowered, Error> {
    let data = text.find("DATA;").map(|at| at + "DATA;".len());
    let body = data.into_iter().chain(text.find("/*SXF")).min().unwrap_or(text.len());
    let (records, diagnostics) = records::split(text, body, line);
    lower::lower(&text[..body], &records, diagnostics, progress)
}
