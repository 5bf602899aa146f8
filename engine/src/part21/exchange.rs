//! A whole file, indexed.

use std::collections::HashMap;
use std::fmt;

use encoding_rs::UTF_8;
use memchr::{memchr, memmem};

use super::index::{Index, Record};
use super::scan::{self, MOST_FAULTS};
use super::source::Source;
use super::string::{self, Escapes};
use super::{Entity, Header, Instance, container, syntax};
use crate::diagnostic::{Code, Diagnostic};
use crate::error::Error;
use crate::id::InstanceId;
use crate::limits::Limits;
use crate::progress::Progress;

#[derive(Clone, Debug, Default)]
pub(crate) struct ReadOptions {
    /// The encoding of raw bytes above 127. Without it, UTF-8 or else a guess.
    pub encoding: Option<String>,
    pub limits: Limits,
    pub progress: Progress,
}

/// An exchange structure: the instances of one Part 21 file.
pub(crate) struct Exchange {
    pub(super) source: Source,
    pub(super) index: Index,
    pub(super) escapes: Escapes,
    pub(super) scope_starts: HashMap<u32, u32>,
    /// The instance that each number of a REFERENCE section stands for.
    aliases: HashMap<u64, u64>,
    header: Header,
    diagnostics: Vec<Diagnostic>,
}

impl Exchange {
    /// Fails only if the bytes are not Part 21 at all. Damage becomes diagnostics.
    pub fn read(bytes: Vec<u8>, options: &ReadOptions) -> Result<Self, Error> {
        let mut diagnostics = Vec::new();
        let bytes = container::unpack(bytes, options, &mut diagnostics)?;
        let source = Source::new(bytes, options, &mut diagnostics)?;
        let scan = scan::scan(&source, options)?;
        diagnostics.extend(scan.diagnostics);
        let mut duplicates = Vec::new();
        let index = Index::new(scan.records, scan.forms.into_vec(), |first, later| {
            if duplicates.len() < MOST_FAULTS {
                duplicates.push(duplicate(&source, first, later));
            }
        });
        diagnostics.extend(duplicates);
        let header = scan.header;
        let legacy = Some(source.encoding).filter(|&encoding| encoding != UTF_8);
        let escapes = Escapes { maybe_doubled: header.doubles_escapes(), legacy };
        let (anchors, scope_starts) = (scan.anchors, scan.scope_starts);
        let internal = anchors.references.iter().filter(|(_, address)| address.file.is_empty());
        let aliases = internal
            .filter_map(|(&id, address)| Some((id, anchors.find(&address.anchor)?)))
            .collect();
        let mut exchange =
            Self { source, index, escapes, scope_starts, aliases, header, diagnostics };
        exchange.diagnostics.extend(exchange.damaged_strings());
        options.progress.report(1.0)?;
        Ok(exchange)
    }

    /// Reads the text of a DATA section, whose first line is line 1.
    #[cfg(test)]
    pub fn from_data(data: &str) -> Self {
        let file = format!("ISO-10303-21;HEADER;ENDSEC;DATA;{data}\nENDSEC;END-ISO-10303-21;");
        Self::read(file.into_bytes(), &ReadOptions::default()).expect("the text has a header")
    }

    pub fn header(&self) -> &Header {
        &self.header
    }

    /// What was lost or guessed in reading.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub fn len(&self) -> usize {
        self.index.records.len()
    }

    #[inline]
    pub fn get(&self, id: InstanceId) -> Option<Instance<'_>> {
        let number = self.index.find(id.0).or_else(|| self.index.find(self.unaliased(id).0));
        number.map(|number| Instance::new(self, number))
    }

    pub(super) fn unaliased(&self, id: InstanceId) -> InstanceId {
        self.aliases.get(&id.0).map_or(id, |&id| InstanceId(id))
    }

    /// Every instance, in order of id.
    pub fn instances(&self) -> impl ExactSizeIterator<Item = Instance<'_>> + Clone {
        (0..self.len() as u32).map(|number| Instance::new(self, number))
    }

    /// The instances of an entity and its subtypes, in order of id.
    pub fn instances_of(
        &self,
        entity: Entity,
    ) -> impl ExactSizeIterator<Item = Instance<'_>> + Clone {
        self.index.of(entity).into_iter().map(|number| Instance::new(self, number))
    }

    #[inline]
    pub(super) fn bytes(&self) -> &[u8] {
        self.source.text.as_bytes()
    }

    /// A warning for each instance with a string in which something became U+FFFD.
    fn damaged_strings(&self) -> Vec<Diagnostic> {
        let text = self.bytes();
        let is_suspect = |text: &[u8]| {
            memchr(b'\\', text).is_some()
                || self.source.has_misfits && memmem::find(text, "\u{fffd}".as_bytes()).is_some()
        };
        if !is_suspect(text) {
            return Vec::new();
        }
        let mut opens: Vec<_> =
            self.index.records.iter().map(|record| record.open).zip(0..).collect();
        opens.sort();
        let ends = opens.iter().skip(1).map(|next| next.0 as usize).chain([text.len()]);
        (opens.iter().zip(ends))
            .filter(|&(&(open, _), end)| is_suspect(&text[open as usize..end]))
            .filter_map(|(&(_, number), _)| self.damaged_string(Instance::new(self, number)))
            .take(MOST_FAULTS)
            .collect()
    }

    fn damaged_string(&self, instance: Instance<'_>) -> Option<Diagnostic> {
        let cause = instance.written_strings().find_map(|written| {
            if self.source.has_misfits && written.contains('\u{fffd}') {
                let name = self.source.encoding.name();
                return Some(format!(
                    "bytes that are not {name} (name the right encoding with --encoding)"
                ));
            }
            string::decode(written, self.escapes).malformed.then(|| "a malformed escape".into())
        })?;
        Some(instance.warning(Code::Encoding, format!("a string has {cause}, shown as U+FFFD")))
    }
}

impl fmt::Debug for Exchange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Exchange").field("header", &self.header).field("len", &self.len()).finish()
    }
}

fn duplicate(source: &Source, first: Record, later: Record) -> Diagnostic {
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
    Diagnostic { id: Some(InstanceId(later.id)), line: Some(source.line(later_open)), ..diagnostic }
}
