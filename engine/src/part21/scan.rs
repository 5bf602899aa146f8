//! The one pass over a file: finds each instance, checks its brackets and quotes, and reads on
//! from the next instance after a fault.

use memchr::memmem;

use super::form::Forms;
use super::index::Record;
use super::source::Source;
use super::syntax::{
    byte, digits, skip_keyword, skip_opaque, skip_space, skip_string, skip_to_structure, skip_while,
};
use super::{Header, ReadOptions, foreign};
use crate::diagnostic::{Code, Diagnostic};
use crate::error::Error;
use crate::id::InstanceId;

/// Faults that are reported one by one. The rest are counted.
pub(super) const MOST_FAULTS: usize = 10_000;
const BYTES_PER_REPORT: usize = 1 << 20;

pub(super) struct Scan {
    pub header: Header,
    /// In the order of the file.
    pub records: Vec<Record>,
    pub forms: Forms,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Clone, Copy)]
enum Cause {
    Expected(&'static str),
    UnclosedString,
    UnclosedBracket,
    TooDeep,
    CutShort,
}

/// Why a statement cannot be read, and how far the scan got.
struct Fault(Cause, usize);

struct Scanner<'a> {
    source: &'a Source,
    text: &'a [u8],
    list_depth: usize,
    scan: Scan,
    /// The keywords of the complex instance at hand.
    key: Vec<u8>,
    faults: usize,
    /// Bytes that may still be scanned a second time, so that no damage makes the scan quadratic.
    rescan_budget: usize,
    ended: bool,
}

pub(super) fn scan(source: &Source, options: &ReadOptions) -> Result<Scan, Error> {
    let text = source.text.as_bytes();
    let mut scanner = Scanner {
        source,
        text,
        list_depth: options.limits.list_depth,
        scan: Scan {
            header: Header::default(),
            records: Vec::with_capacity(text.len() / 64),
            forms: Forms::new(),
            diagnostics: Vec::new(),
        },
        key: Vec::new(),
        faults: 0,
        rescan_budget: text.len().saturating_mul(4),
        ended: false,
    };
    let (mut at, mut next_report) = (scanner.start(), 0);
    while at < text.len() && !scanner.ended {
        if at >= next_report {
            options.progress.report(at as f32 / text.len() as f32 * 0.9)?;
            next_report = at + BYTES_PER_REPORT;
        }
        let result = if text[at] == b'#' { scanner.instance(at) } else { scanner.statement(at) };
        at = skip_space(text, result.unwrap_or_else(|fault| scanner.recover(at, fault)));
    }
    foreign::refuse_header(&scanner.scan.header)?;
    Ok(scanner.finish())
}

impl Scanner<'_> {
    /// Skips the opening line, and whatever a mail program has put before it.
    fn start(&self) -> usize {
        let first = skip_space(self.text, 0);
        skip_space(self.text, find(self.text, first, b"ISO-10303-21;", 1 << 16).unwrap_or(first))
    }

    fn expect(&self, at: usize, wanted: u8, what: &'static str) -> Result<usize, Fault> {
        let at = skip_space(self.text, at);
        match self.text.get(at) {
            Some(&found) if found == wanted => Ok(at),
            Some(_) => Err(Fault(Cause::Expected(what), at)),
            None => Err(Fault(Cause::CutShort, at)),
        }
    }

    fn instance(&mut self, start: usize) -> Result<usize, Fault> {
        let text = self.text;
        let number = digits(text, start + 1);
        let (id, at) =
            number.ok_or(Fault(Cause::Expected("a number below 2^64 after #"), start))?;
        let name = skip_space(text, self.expect(at, b'=', "= after the instance's number")? + 1);
        let name_end = skip_keyword(text, name);
        let open = self.expect(name_end, b'(', "an entity's name and a bracket")?;
        let close = if name_end > name { self.parameters(open)? } else { self.parts(open)? };
        // A missing semicolon loses nothing if the next instance follows at once.
        let end = match self.expect(close, b';', "; after the last bracket") {
            Ok(semicolon) => semicolon + 1,
            Err(Fault(_, at)) if at == text.len() || starts_instance(text, at) => at,
            Err(fault) => return Err(fault),
        };
        let key = if name_end > name { &text[name..name_end] } else { &self.key };
        let form = self.scan.forms.number(key);
        self.scan.records.push(Record { id, open: open as u32, form });
        Ok(end)
    }

    /// Checks the parts of a complex instance, and leaves their keywords in `key`.
    fn parts(&mut self, open: usize) -> Result<usize, Fault> {
        self.key.clear();
        let mut at = skip_space(self.text, open + 1);
        while byte(self.text, at) != b')' || self.key.is_empty() {
            let name_end = skip_keyword(self.text, at);
            if name_end == at && at < self.text.len() {
                return Err(Fault(Cause::Expected("an entity's name"), at));
            }
            self.key.push(b' ');
            self.key.extend_from_slice(&self.text[at..name_end]);
            let bracket = self.expect(name_end, b'(', "a bracket after an entity's name")?;
            at = skip_space(self.text, self.parameters(bracket)?);
        }
        Ok(at + 1)
    }

    /// Checks a parameter list as far as its brackets and quotes, and gives its end.
    #[inline]
    fn parameters(&self, open: usize) -> Result<usize, Fault> {
        let text = self.text;
        let (mut at, mut depth) = (open + 1, 1);
        while depth > 0 {
            at = skip_to_structure(text, at);
            match text.get(at) {
                Some(b'(') if depth > self.list_depth => return Err(Fault(Cause::TooDeep, at)),
                Some(b'(') => (at, depth) = (at + 1, depth + 1),
                Some(b')') => (at, depth) = (at + 1, depth - 1),
                Some(b'\'') => {
                    let end = skip_string(text, at);
                    at = skip_space(text, end.ok_or(Fault(Cause::UnclosedString, text.len()))?);
                    if !matches!(text.get(at), None | Some(b',' | b')')) {
                        return Err(Fault(Cause::UnclosedString, at));
                    }
                }
                Some(b'/') => at = skip_opaque(text, at),
                Some(_) => return Err(Fault(Cause::UnclosedBracket, at)),
                None => return Err(Fault(Cause::CutShort, at)),
            }
        }
        Ok(at)
    }

    /// Anything but an instance: a header entity, or the start or end of a section.
    fn statement(&mut self, start: usize) -> Result<usize, Fault> {
        let text = self.text;
        let end =
            skip_while(text, start, |byte| byte.is_ascii_alphanumeric() || b"_-!".contains(&byte));
        let keyword = String::from_utf8_lossy(&text[start..end]).to_ascii_uppercase();
        let after = skip_space(text, end);
        match (keyword.as_str(), byte(text, after)) {
            ("END-ISO-10303-21", _) => {
                self.ended = true;
                self.report_sequel(end);
                Ok(end)
            }
            ("" | "HEADER" | "DATA" | "ENDSEC", b';') => Ok(after + 1),
            ("ANCHOR" | "REFERENCE" | "SIGNATURE", _) => {
                find(text, after, b"ENDSEC", usize::MAX).ok_or(Fault(Cause::CutShort, text.len()))
            }
            (_, b'(') if keyword == "DATA" || self.scan.records.is_empty() && end > start => {
                let close = self.parameters(after)?;
                self.scan.header.read(&keyword, &self.source.text[..close], after);
                Ok(close)
            }
            _ if after == text.len() => Err(Fault(Cause::CutShort, after)),
            _ => Err(Fault(Cause::Expected("an instance, which starts with #"), end)),
        }
    }

    /// Reports a fault in the statement at `start`, and gives the place to read on from.
    #[cold]
    fn recover(&mut self, start: usize, Fault(cause, reached): Fault) -> usize {
        // An unclosed string runs on into sound instances, so the search goes back for them.
        let from = match self.rescan_budget.checked_sub(reached - start) {
            Some(left) => {
                self.rescan_budget = left;
                start + 1
            }
            None => reached.max(start + 1),
        };
        let text = self.text;
        let next = (from..text.len()).find(|&at| match text[at] {
            b'#' => starts_instance(text, at),
            b'E' | b'e' | b'F' | b'f' => [&b"ENDSEC;"[..], b"FILE_NAME", b"FILE_SCHEMA"]
                .iter()
                .any(|word| starts_with(text, at, word)),
            _ => false,
        });
        self.faults += 1;
        if self.faults <= MOST_FAULTS {
            let cause =
                if next.is_none() && reached >= text.len() { Cause::CutShort } else { cause };
            self.report(start, cause);
        }
        next.unwrap_or(text.len())
    }

    fn report(&mut self, start: usize, cause: Cause) {
        let (code, cause) = match cause {
            Cause::Expected(what) => (Code::Syntax, format!("expected {what}")),
            Cause::UnclosedString => (
                Code::Syntax,
                "a string is not closed, or holds an apostrophe that is not doubled".into(),
            ),
            Cause::UnclosedBracket => (Code::Syntax, "a bracket is not closed".into()),
            Cause::CutShort => (Code::Syntax, "the file ends in mid-statement".into()),
            Cause::TooDeep => (
                Code::Limit,
                format!("lists nest past the list-depth limit of {}", self.list_depth),
            ),
        };
        let id = digits(self.text, start + 1).filter(|_| self.text[start] == b'#');
        let lost = if id.is_some() { "the instance" } else { "the text up to the next statement" };
        self.scan.diagnostics.push(Diagnostic {
            id: id.map(|(id, _)| InstanceId(id)),
            line: Some(self.source.line(start)),
            ..Diagnostic::warning(code, format!("{cause}; {lost} is skipped"))
        });
    }

    /// Junk after the end is ignored, but a second file there is content that is lost.
    fn report_sequel(&mut self, end: usize) {
        if let Some(found) = memmem::find(&self.text[end..], b"ISO-10303-21;HEADER;") {
            let message = "a second STEP file follows the first, and is not read; split them";
            let line = Some(self.source.line(end + found));
            self.scan
                .diagnostics
                .push(Diagnostic { line, ..Diagnostic::warning(Code::Syntax, message) });
        }
    }

    fn finish(mut self) -> Scan {
        if self.faults > MOST_FAULTS {
            let message =
                format!("{} more faulty statements are skipped", self.faults - MOST_FAULTS);
            self.scan.diagnostics.push(Diagnostic::warning(Code::Syntax, message));
        }
        if !self.ended {
            let message = "the file is cut short: END-ISO-10303-21 is missing, and more may be";
            self.scan.diagnostics.push(Diagnostic {
                line: Some(self.source.line(self.text.len().saturating_sub(1))),
                ..Diagnostic::warning(Code::Syntax, message)
            });
        }
        self.scan
    }
}

fn starts_instance(text: &[u8], at: usize) -> bool {
    let number = digits(text, at + 1).filter(|_| text[at] == b'#');
    number.is_some_and(|(_, end)| byte(text, skip_while(text, end, |byte| byte <= b' ')) == b'=')
}

fn starts_with(text: &[u8], at: usize, word: &[u8]) -> bool {
    text.get(at..at + word.len()).is_some_and(|found| found.eq_ignore_ascii_case(word))
}

/// The end of `word`, in either case, if it starts within `reach` of `from`.
fn find(text: &[u8], from: usize, word: &[u8], reach: usize) -> Option<usize> {
    let mut starts = (from..text.len()).take(reach);
    starts.find(|&at| starts_with(text, at, word)).map(|at| at + word.len())
}
