//! One file, indexed.

use std::collections::HashMap;

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::error::Error;
use callout_core::id::InstanceId;
use callout_core::limits::Limits;
use callout_core::progress::Progress;
use callout_core::sorting::Sorting;
use encoding_rs::UTF_8;
use memchr::{memchr, memmem};

use super::anchors::Anchors;
use super::index::{Index, Record};
use super::joined::JoinedText;
use super::scan::{self, MOST_FAULTS};
use super::string::{self, Escapes};
use super::{Header, syntax};

#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// The encoding of raw bytes above 127. Without it, UTF-8 or else a guess.
    pub encoding: Option<String>,
    pub limits: Limits,
    pub progress: Progress,
}

pub(super) struct File {
    pub source: JoinedText,
    pub index: Index,
    pub escapes: Escapes,
    pub scope_starts: HashMap<u32, u32>,
    pub anchors: Anchors,
    /// The instance that each number of a REFERENCE section stands for.
    pub aliases: HashMap<u64, InstanceId>,
    pub header: Header,
    /// The path from the opened file's folder. `None` for the opened file itself.
    pub name: Option<Box<str>>,
    /// What is added to this file's ids to make them unique in the exchange.
    pub id_offset: u64,
    /// How many instances the earlier files have together.
    pub first_index: usize,
}

impl File {
    pub fn read(
        bytes: Vec<u8>,
        options: &ReadOptions,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Error> {
        let mut source = JoinedText::new(bytes, options, diagnostics)?;
        let mut scan = scan::scan(&source, options)?;
        // SFC is lowered as JACIC's library would write it, so it needs that writer's quirks.
        if source.is_sfc() && !scan.header.description.contains("SCADEC") {
            scan.header.description += " SCADEC";
        }
        diagnostics.extend(scan.diagnostics);
        let (forms, mut duplicates) = (scan.forms.into_vec(), Vec::new());
        if scan.scope_starts.is_empty() {
            source.abridge(&mut scan.records, &forms);
        }
        let index = Index::new(scan.records, forms, |first, later| {
            if duplicates.len() < MOST_FAULTS {
                duplicates.push(duplicate(&source, first, later));
            }
        });
        diagnostics.extend(duplicates);
        let legacy = Some(source.encoding).filter(|&encoding| encoding != UTF_8);
        let mut file = Self {
            source,
            index,
            escapes: Escapes { maybe_doubled: scan.header.doubles_escapes(), legacy },
            scope_starts: scan.scope_starts,
            anchors: scan.anchors,
            aliases: HashMap::new(),
            header: scan.header,
            name: None,
            id_offset: 0,
            first_index: 0,
        };
        file.aliases = (file.anchors.references.iter())
            .filter(|(_, address)| address.file.is_empty())
            .filter_map(|(&id, address)| Some((id, InstanceId(file.anchored(&address.anchor)?))))
            .collect();
        Ok(file)
    }

    pub fn largest_id(&self) -> u64 {
        let last = self.index.entries.len().checked_sub(1);
        last.map_or(0, |last| self.index.ids.at(last as u32))
    }

    /// The number of the instance that an anchor names, if the file has that instance.
    pub fn anchored(&self, anchor: &str) -> Option<u64> {
        self.anchors.find(anchor).filter(|&id| self.index.ids.find(id).is_some())
    }

    /// The records whose strings may be damaged, in the order of the file.
    pub fn suspect_records(&self) -> impl Iterator<Item = u32> {
        let text = self.source.text.as_bytes();
        let is_suspect = |text: &[u8]| {
            memchr(b'\\', text).is_some()
                || self.source.has_misfits && memmem::find(text, "\u{fffd}".as_bytes()).is_some()
        };
        let records = if is_suspect(text) { &self.index.entries[..] } else { &[] };
        let mut opens: Vec<_> = records.iter().map(|it| it.open as usize).zip(0..).collect();
        opens.order();
        (0..opens.len()).filter_map(move |at| {
            let end = opens.get(at + 1).map_or(text.len(), |next| next.0);
            is_suspect(&text[opens[at].0..end]).then_some(opens[at].1)
        })
    }

    /// What became U+FFFD in a string, if anything did.
    pub fn damage(&self, written: &str) -> Option<String> {
        if self.source.has_misfits && written.contains('\u{fffd}') {
            let name = self.source.encoding.name();
            return Some(format!(
                "bytes that are not {name} (name the right encoding with --encoding)"
            ));
        }
        string::decode(written, self.escapes).malformed.then(|| "a malformed escape".into())
    }
}

fn duplicate(source: &JoinedText, first: Record, later: Record) -> Diagnostic {
    let text = source.text.as_bytes();
    let (first_open, later_open) = (first.open as usize, later.open as usize);
    let parameters = &text[later_open..syntax::skip_list(text, later_open)];
    let first_line = source.line(first_open);
    let diagnostic = if first.form == later.form && text[first_open..].starts_with(parameters) {
        Diagnostic::note(Code::Syntax, format!("repeats the instance on line {first_line}"))
    } else {
        let message = format!(
            "duplicate id: the instance on line {first_line} has it, so this one is skipped"
        );
        Diagnostic::warning(Code::Syntax, message)
    };
    diagnostic.at(Some(InstanceId(later.id)), Some(source.line(later_open)))
}
