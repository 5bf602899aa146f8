//! The one pass over a file: finds each instance, checks its brackets and quotes, and reads on from
//! the next instance after a fault.
//!
//! It keeps only each instance's id, entities and offset. Parameters are decoded later, when they
//! are asked for, since a view needs few of the instances of a large file.

use std::collections::HashMap;
use std::ops::Range;

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::error::Error;
use callout_core::id::InstanceId;
use callout_core::parallel::*;
use memchr::{memchr_iter, memmem};

use super::anchors::Anchors;
use super::form::Forms;
use super::index::Record;
use super::joined::JoinedText;
use super::syntax::{
    byte, digits, skip_keyword, skip_opaque, skip_space, skip_string, skip_to_structure,
    skip_while, starts_with,
};
use super::{Header, ReadOptions, foreign};

/// How many faults are reported one by one. The rest are only counted.
pub(super) const MOST_FAULTS: usize = 10_000;
const BYTES_PER_REPORT: usize = 1 << 20;
const BYTES_PER_STRETCH: usize = 1 << 20;

pub(super) struct Scan {
    pub header: Header,
    /// The instances, in the order of the file.
    pub records: Vec<Record>,
    pub forms: Forms,
    pub anchors: Anchors,
    /// Where each instance with a scope starts, by the offset of its own first bracket.
    pub scope_starts: HashMap<u32, u32>,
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
    source: &'a JoinedText,
    text: &'a [u8],
    list_depth: usize,
    scan: Scan,
    /// The keywords of the complex instance that is being scanned.
    key: Vec<u8>,
    /// The id and the start of each instance whose `&SCOPE` is open, the innermost last.
    scopes: Vec<(u64, usize)>,
    faults: usize,
    /// Bytes that may still be scanned a second time, so that no damage makes the scan quadratic.
    rescan_budget: usize,
    ended: bool,
}

pub(super) fn scan(source: &JoinedText, options: &ReadOptions) -> Result<Scan, Error> {
    let text = source.text.as_bytes();
    let mut scanner = Scanner::new(source, options, text.len());
    let (mut at, mut next_report) = (scanner.start(), 0);
    let (mut ahead, mut scanned_to) = (Vec::<Stretch>::new(), 0);
    while at < text.len() && !scanner.ended {
        if at >= next_report {
            options.progress.report(at as f32 / text.len() as f32 * 0.9)?;
            next_report = at + BYTES_PER_REPORT;
        }
        if at >= scanned_to {
            (ahead, scanned_to) = scan_ahead(source, options, at);
        }
        if let Some(stretch) = ahead.pop_if(|next| next.bytes.start <= at) {
            if stretch.bytes.start == at {
                at = scanner.adopt(stretch);
            }
            continue;
        }
        let result = if text[at] == b'#' { scanner.instance(at) } else { scanner.statement(at) };
        at = skip_space(text, result.unwrap_or_else(|fault| scanner.recover(at, fault)));
    }
    foreign::refuse_header(&scanner.scan.header)?;
    Ok(scanner.finish())
}

/// Sound instances that another thread has scanned, from a guess at where one starts. The guess may
/// lie in a string or a comment, so they count only if the main scan arrives at that very byte.
struct Stretch {
    bytes: Range<usize>,
    records: Vec<Record>,
    forms: Forms,
}

/// Scans the next few stretches in parallel. Gives them last first, and the offset at which more
/// are needed.
fn scan_ahead(source: &JoinedText, options: &ReadOptions, from: usize) -> (Vec<Stretch>, usize) {
    let text = source.text.as_bytes();
    if text.len() - from < 2 * BYTES_PER_STRETCH || current_num_threads() == 1 {
        return (Vec::new(), text.len());
    }
    let end = text.len().min(from + 8 * current_num_threads() * BYTES_PER_STRETCH);
    let stretches = (from..end).into_par_iter().step_by(BYTES_PER_STRETCH).rev().map(|first| {
        let last = end.min(first + BYTES_PER_STRETCH);
        let mut signs = memchr_iter(b'#', &text[first..last]).map(|found| first + found);
        let start = signs.find(|&at| starts_instance(text, at))?;
        let (mut scanner, mut at) = (Scanner::new(source, options, BYTES_PER_STRETCH), start);
        while at < last && text[at] == b'#' {
            let Some(end) = scanner.instance(at).ok().filter(|_| scanner.scopes.is_empty()) else {
                break;
            };
            at = skip_space(text, end);
        }
        let Scan { records, forms, .. } = scanner.scan;
        Some(Stretch { bytes: start..at, records, forms })
    });
    (stretches.flatten().collect(), end)
}

impl<'a> Scanner<'a> {
    /// A scanner that expects to read about `length` bytes.
    fn new(source: &'a JoinedText, options: &ReadOptions, length: usize) -> Self {
        Self {
            source,
            text: source.text.as_bytes(),
            list_depth: options.limits.list_depth,
            scan: Scan {
                header: Header::default(),
                records: Vec::with_capacity(length / 64),
                forms: Forms::new(),
                anchors: Anchors::default(),
                scope_starts: HashMap::new(),
                diagnostics: Vec::new(),
            },
            key: Vec::new(),
            scopes: Vec::new(),
            faults: 0,
            rescan_budget: length.saturating_mul(4),
            ended: false,
        }
    }

    /// Takes in a stretch, and gives the offset to read on from.
    fn adopt(&mut self, Stretch { bytes, records, forms }: Stretch) -> usize {
        let numbers = self.scan.forms.adopt(&forms);
        let renumbered = |own: &Record| Record { form: numbers[own.form as usize], ..*own };
        self.scan.records.extend(records.iter().map(renumbered));
        bytes.end
    }

    /// The offset at which the file proper starts, after whatever a mail program has put before it.
    fn start(&self) -> usize {
        let first = skip_space(self.text, 0);
        let mut places = (first..self.text.len()).take(foreign::WINDOW);
        places.find(|&at| starts_file(self.text, at)).unwrap_or(first)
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
        if byte(text, name) == b'&' && starts_with(text, name, b"&SCOPE") {
            self.scopes.push((id, start));
            return Ok(name + b"&SCOPE".len());
        }
        self.entity(id, name)
    }

    /// Edition 1 lets an instance hold others: `#1=&SCOPE #2=…; ENDSCOPE /#2/ NAME(…);`. Their ids
    /// are unique in the file, so they are read as if they stood beside it.
    fn end_scope(&mut self, keyword_end: usize) -> Result<usize, Fault> {
        let unopened = Fault(Cause::Expected("&SCOPE before ENDSCOPE"), keyword_end);
        let (id, start) = self.scopes.pop().ok_or(unopened)?;
        let mut name = skip_space(self.text, keyword_end);
        if byte(self.text, name) == b'/' {
            let is_export = |byte: u8| matches!(byte, 0..=b' ' | b'#' | b',' | b'0'..=b'9');
            let exports_end = skip_while(self.text, name + 1, is_export);
            name =
                skip_space(self.text, self.expect(exports_end, b'/', "/ after the exports")? + 1);
        }
        let end = self.entity(id, name)?;
        self.scan.scope_starts.extend(self.scan.records.last().map(|own| (own.open, start as u32)));
        Ok(end)
    }

    /// The rest of an instance, from its entity's name or the bracket around its parts.
    #[inline]
    fn entity(&mut self, id: u64, name: usize) -> Result<usize, Fault> {
        let text = self.text;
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
        // With the line ends taken out, these two keywords may run on into the next word.
        if starts_with(text, start, b"ENDSCOPE") {
            return self.end_scope(start + b"ENDSCOPE".len());
        } else if starts_with(text, start, b"ISO-10303-21") {
            return Ok(start + b"ISO-10303-21".len());
        }
        let end =
            skip_while(text, start, |byte| byte.is_ascii_alphanumeric() || b"_-!".contains(&byte));
        let keyword = String::from_utf8_lossy(&text[start..end]).to_ascii_uppercase();
        let after = skip_space(text, end);
        match (keyword.as_str(), byte(text, after)) {
            ("END-ISO-10303-21", _) => {
                self.ended = true;
                self.report_second_file(end);
                Ok(end)
            }
            ("" | "HEADER" | "DATA" | "ENDSEC", b';') => Ok(after + 1),
            ("ANCHOR" | "REFERENCE", _) => (self.scan.anchors)
                .read_section(&self.source.text, after)
                .ok_or(Fault(Cause::CutShort, text.len())),
            ("SIGNATURE", _) => (after..text.len())
                .find(|&at| has_tokens(text, at, &[b"ENDSEC", b";"]))
                .ok_or(Fault(Cause::CutShort, text.len())),
            (_, b'(') if keyword == "DATA" || self.scan.records.is_empty() && end > start => {
                let close = self.parameters(after)?;
                self.scan.header.read(&keyword, &self.source.text[..close], after);
                Ok(close)
            }
            _ if after == text.len() => Err(Fault(Cause::CutShort, after)),
            _ => Err(Fault(Cause::Expected("an instance, which starts with #"), end)),
        }
    }

    /// Reports a fault in the statement at `start`, and gives the offset to read on from.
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
            b'E' | b'e' | b'F' | b'f' => {
                [&b"ENDSEC;"[..], b"ENDSCOPE", b"FILE_NAME", b"FILE_SCHEMA"]
                    .iter()
                    .any(|word| starts_with(text, at, word))
            }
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
        let warning = Diagnostic::warning(code, format!("{cause}; {lost} is skipped"));
        let (id, line) = (id.map(|(id, _)| InstanceId(id)), self.source.line(start));
        self.scan.diagnostics.push(warning.at(id, Some(line)));
    }

    /// Warns of a second STEP file after the end, which is lost content. Other junk is ignored.
    fn report_second_file(&mut self, end: usize) {
        let mut starts = memmem::find_iter(&self.text[end..], b"ISO-10303-21");
        let opening: &[&[u8]] = &[b"ISO-10303-21", b";", b"HEADER", b";"];
        if let Some(found) = starts.find(|found| has_tokens(self.text, end + found, opening)) {
            let message = "a second STEP file follows the first, and is not read; split them";
            let line = Some(self.source.line(end + found));
            self.scan.diagnostics.push(Diagnostic::warning(Code::Syntax, message).at(None, line));
        }
    }

    fn finish(mut self) -> Scan {
        for (_, start) in std::mem::take(&mut self.scopes).into_iter().take(MOST_FAULTS) {
            self.report(start, Cause::Expected("ENDSCOPE"));
        }
        if self.faults > MOST_FAULTS {
            let message =
                format!("{} more faulty statements are skipped", self.faults - MOST_FAULTS);
            self.scan.diagnostics.push(Diagnostic::warning(Code::Syntax, message));
        }
        if !self.ended {
            let message = "the file is cut short: END-ISO-10303-21 is missing, and more may be";
            let line = Some(self.source.line(self.text.len().saturating_sub(1)));
            self.scan.diagnostics.push(Diagnostic::warning(Code::Syntax, message).at(None, line));
        }
        self.scan
    }
}

fn starts_instance(text: &[u8], at: usize) -> bool {
    let number = digits(text, at + 1).filter(|_| text[at] == b'#');
    number.is_some_and(|(_, end)| byte(text, skip_while(text, end, |byte| byte <= b' ')) == b'=')
}

/// Whether these tokens stand at an offset, with or without spaces between them.
fn has_tokens(text: &[u8], at: usize, tokens: &[&[u8]]) -> bool {
    let step = |at, token: &&[u8]| {
        let at = skip_while(text, at, |byte| byte <= b' ');
        starts_with(text, at, token).then_some(at + token.len())
    };
    text[at] > b' ' && tokens.iter().try_fold(at, step).is_some()
}

/// Whether a file starts here: with its opening line or, if that is lost, with its header.
fn starts_file(text: &[u8], at: usize) -> bool {
    let is_last_line = at >= 4 && starts_with(text, at - 4, b"END-");
    !is_last_line && has_tokens(text, at, &[b"ISO-10303-21", b";"])
        || has_tokens(text, at, &[b"HEADER", b";", b"FILE_"])
}
