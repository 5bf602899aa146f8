//! Cuts the DATA section into records, and each record into its parameters.

use std::borrow::Cow;

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::id::InstanceId;

/// The markers between records. Of those that begin alike, the longest must be first.
const FRAMING: [&str; 7] = ["/*SXF3.1", "/*SXF3", "/*SXF", "SXF3.1*/", "SXF3*/", "SXF*/", ";"];
/// How many bytes are searched for the end of a string. The format allows strings of 256.
const LONGEST_STRING: usize = 4096;
/// How many stretches of unreadable text are reported.
const MOST_FAULTS: usize = 10_000;

/// One record of the DATA section, such as `#130 = circle_feature('1', …)`.
pub(super) struct Record<'a> {
    pub id: u64,
    /// The keyword, without `_feature`.
    pub keyword: &'a str,
    /// The parameters without their quotes, or why they cannot be read.
    pub parameters: Result<Vec<Cow<'a, str>>, &'static str>,
    pub line: u64,
    pub text: &'a str,
}

impl Record<'_> {
    pub fn warning(&self, code: Code, message: String) -> Diagnostic {
        Diagnostic::warning(code, message).at(Some(InstanceId(self.id)), Some(self.line))
    }
}

/// The records from an offset on, and a warning for whatever else is there.
pub(super) fn split<'a>(
    text: &'a str,
    from: usize,
    line: &dyn Fn(usize) -> u64,
) -> (Vec<Record<'a>>, Vec<Diagnostic>) {
    let (mut records, mut diagnostics) = (Vec::new(), Vec::new());
    let line_of = |rest: &str| line((text.len() - rest.len()).min(text.len().saturating_sub(1)));
    let fault = |rest: &str, message: &str| {
        Diagnostic::warning(Code::Syntax, message).at(None, Some(line_of(rest)))
    };
    let mut rest = skip_framing(&text[from..]);
    while !rest.is_empty() && !rest.starts_with("END-ISO-10303-21") {
        let after = if let Some(after) = rest.strip_prefix("ENDSEC") {
            after
        } else if let Some((id, keyword, list)) = head(rest) {
            // An unclosed string must not run on into the next record.
            let own = &list[..list.len() - next_feature(list).len()];
            let (parameters, after) = match parameters(own) {
                Ok((parameters, after)) => (Ok(parameters), &list[own.len() - after.len()..]),
                Err(cause) => (Err(cause), next_record(list)),
            };
            let text = &rest[..rest.len() - after.len()];
            records.push(Record { id, keyword, parameters, line: line_of(rest), text });
            after
        } else {
            if diagnostics.len() < MOST_FAULTS {
                let message =
                    "expected a feature, which starts with #; the text up to the next is skipped";
                diagnostics.push(fault(rest, message));
            }
            next_record(&rest[rest.ceil_char_boundary(1)..])
        };
        rest = skip_framing(after);
    }
    if rest.is_empty() {
        let message = "the file is cut short: END-ISO-10303-21 is missing, and more may be";
        diagnostics.push(fault(rest, message));
    }
    (records, diagnostics)
}

fn skip_framing(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        match FRAMING.iter().find_map(|word| text.strip_prefix(word)) {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}

/// The number and the keyword of the record that starts here, and what follows its bracket.
fn head(text: &str) -> Option<(u64, &str, &str)> {
    let (digits, rest) = leading(text.strip_prefix('#')?, |it| it.is_ascii_digit());
    let rest = rest.trim_start().strip_prefix('=')?.trim_start();
    let (keyword, rest) = leading(rest, |it| it.is_ascii_alphanumeric() || it == '_');
    let keyword = keyword.strip_suffix("_feature").unwrap_or(keyword);
    Some((digits.parse().ok()?, keyword, rest.trim_start().strip_prefix('(')?))
}

fn leading(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.find(|character| !belongs(character)).unwrap_or(text.len()))
}

/// The text from the next record on, or from the end of the section.
fn next_record(text: &str) -> &str {
    let mut places = text.match_indices(['#', 'E']).map(|(at, _)| &text[at..]);
    places.find(|rest| head(rest).is_some() || rest.starts_with("ENDSEC;")).unwrap_or_default()
}

/// The text from the next record whose keyword ends in `_feature`. This is stricter than
/// `next_record`, so that text inside a string is not mistaken for a record.
fn next_feature(text: &str) -> &str {
    let is_feature = |rest: &&str| {
        head(rest).is_some_and(|(.., list)| rest[..rest.len() - list.len()].contains("_feature"))
    };
    // Bounded, or a file of nothing but damaged keywords would be searched once for each.
    let starts = text.match_indices('#').take(256);
    starts.map(|(at, _)| &text[at..]).find(is_feature).unwrap_or_default()
}

/// The parameters, and what follows their closing bracket.
fn parameters(mut text: &str) -> Result<(Vec<Cow<'_, str>>, &str), &'static str> {
    let mut found = Vec::new();
    loop {
        text = text.trim_start();
        let (value, rest) = if let Some(rest) = text.strip_prefix("\\'") {
            string(rest).ok_or("a string is not closed")?
        } else {
            let rest = text.strip_prefix('\'').ok_or("a parameter does not start with a quote")?;
            let (value, rest) = rest.split_once('\'').ok_or("a quote is not closed")?;
            (value.into(), rest)
        };
        found.push(value);
        match rest.trim_start().split_at_checked(1) {
            Some((",", rest)) => text = rest,
            Some((")", rest)) => return Ok((found, rest)),
            _ => return Err("expected a comma or a bracket after a parameter"),
        }
    }
}

/// Reads the rest of a string, and gives it with what follows. A string ends in a backslash and an
/// apostrophe; for some writers, in the apostrophe alone.
fn string(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let bytes = &text.as_bytes()[..text.len().min(LONGEST_STRING)];
    let ends_parameter = |at: usize| text[at..].trim_start().starts_with([',', ')']);
    let (mut at, mut bare) = (0, None);
    let (end, after) = loop {
        match bytes[at..] {
            [b'\\', b'\\', ..] => at += 1,
            [b'\\', b'\'', ..] if ends_parameter(at + 2) => break (at, at + 2),
            [b'\\', b'\'', ..] | [] => break bare?,
            [b'\'', ..] if bare.is_none() && ends_parameter(at + 1) => bare = Some((at, at + 1)),
            _ => {}
        }
        at += 1;
    };
    let written = &text[..end];
    let value =
        if written.contains(r"\\") { written.replace(r"\\", r"\").into() } else { written.into() };
    Some((value, &text[after..]))
}
