//! One instance. Simple and complex ones read alike.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::{fmt, iter};

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::id::{InstanceId, Provenance};
use memchr::{memchr2, memchr3, memrchr};

use super::abridge::is_abridged;
use super::file::File;
use super::form::Form;
use super::index::Entry;
use super::syntax::{self, Elements};
use super::{Attribute, Entity, Exchange, Result, Value, attr, entity};

#[derive(Clone, Copy)]
pub struct Instance<'a> {
    exchange: &'a Exchange,
    file: u32,
    /// The instance's position in its file's index.
    number: u32,
}

impl<'a> Instance<'a> {
    #[inline]
    pub(super) fn new(exchange: &'a Exchange, file: usize, number: u32) -> Self {
        Self { exchange, file: file as u32, number }
    }

    /// The instance's id, which is unique across all the files.
    #[inline]
    pub fn id(self) -> InstanceId {
        InstanceId(self.id_in_file().0 + self.home().id_offset)
    }

    /// The id as the instance's own file writes it, for messages.
    #[inline]
    pub fn id_in_file(self) -> InstanceId {
        InstanceId(self.home().index.ids.at(self.number))
    }

    /// The number of the instance's file. The opened file is 0.
    pub fn file(self) -> usize {
        self.file as usize
    }

    /// The component file that holds the instance, and its id there. `None` in the opened file.
    pub fn provenance(self) -> Option<Provenance> {
        Some(Provenance::new(self.home().name.as_deref()?, Some(self.id_in_file())))
    }

    /// The instance's position among those of all files, for tables with an entry for each.
    #[inline]
    pub fn index(self) -> usize {
        self.home().first_index + self.number as usize
    }

    #[inline]
    pub fn exchange(self) -> &'a Exchange {
        self.exchange
    }

    /// The line that it starts on.
    pub fn line(self) -> u64 {
        self.home().source.line(self.start())
    }

    /// Whether it is of this entity or a subtype.
    #[inline]
    pub fn is(self, entity: Entity) -> bool {
        self.form().is(entity)
    }

    /// Whether it is of any of these entities or their subtypes.
    pub fn is_any(self, entities: &[Entity]) -> bool {
        entities.iter().any(|&entity| self.is(entity))
    }

    /// Whether the entity table has all of its types.
    pub fn is_known(self) -> bool {
        self.form().known
    }

    /// The most specific entity's name in lower case, or the alphabetically first of several
    /// that are equally telling.
    pub fn type_name(self) -> &'a str {
        &self.form().name
    }

    /// The instance's text in the file, without line ends. In SFC, the text of its feature.
    pub fn source(self) -> Cow<'a, str> {
        if let Some(origin) = self.home().source.origin(self.open()).filter(|it| it.id.is_some()) {
            return Cow::Borrowed(&origin.text);
        }
        let (text, end) = (self.bytes(), self.end());
        let semicolon = syntax::skip_space(text, end);
        let end = if syntax::byte(text, semicolon) == b';' { semicolon + 1 } else { end };
        let kept = &self.home().source.text[self.start()..end];
        match is_abridged(text, self.open()) {
            true => Cow::Owned(format!("{}={}{kept}", self.id_in_file(), self.form().keyword)),
            false => Cow::Borrowed(kept),
        }
    }

    #[inline]
    pub fn get(self, attribute: Attribute) -> Result<Value<'a>> {
        match self.locate(attribute) {
            Some(at) => Ok(Value::new(self, Some(attribute), at)),
            None => Err(self.lacks(attribute)),
        }
    }

    /// As [`get`](Self::get), but `None` for `$` and `*`.
    #[inline]
    pub fn opt(self, attribute: Attribute) -> Result<Option<Value<'a>>> {
        self.get(attribute).map(|value| (!value.is_null()).then_some(value))
    }

    /// As [`get`](Self::get), but `None` in place of the diagnostic, which is slow to make.
    #[inline]
    pub fn find(self, attribute: Attribute) -> Option<Value<'a>> {
        self.locate(attribute).map(|at| Value::new(self, Some(attribute), at))
    }

    /// Its parameters as written, part after part if it is complex.
    pub fn parameters(self) -> impl Iterator<Item = Value<'a>> {
        let offsets = self.parts().flat_map(move |open| Elements::new(self.bytes(), open));
        offsets.map(move |at| Value::new(self, None, at))
    }

    /// Every attribute that its entities declare, supertypes first.
    pub fn attributes(self) -> impl Iterator<Item = Attribute> {
        self.form().entities().flat_map(Entity::attributes)
    }

    /// Every instance that it mentions, in the order written; for a missing one, the id as written.
    pub fn references(self) -> impl Iterator<Item = std::result::Result<Self, InstanceId>> {
        let (text, mut at) = (&self.bytes()[..self.end()], self.open());
        iter::from_fn(move || {
            loop {
                at += memchr3(b'#', b'\'', b'/', text.get(at..)?)?;
                if text[at] != b'#' {
                    at = syntax::skip_opaque(text, at);
                    continue;
                }
                at += 1;
                if let Some((id, _)) = syntax::digits(text, at) {
                    return Some(self.referent(id).ok_or(InstanceId(id)));
                }
            }
        })
    }

    /// Its attribute called `name`, whichever entity declares it. Empty if it has none.
    pub fn name(self) -> Cow<'a, str> {
        if self.is(entity!("representation_item")) && !self.is(entity!("pre_defined_item")) {
            let name = self.get(attr!("representation_item.name")).and_then(Value::string);
            return name.unwrap_or_default();
        }
        (self.attributes().filter(|attribute| attribute.name() == "name"))
            .filter_map(|attribute| self.opt(attribute).ok()??.string().ok())
            .find(|name| !name.is_empty())
            .unwrap_or_default()
    }

    pub fn warning(self, code: Code, message: impl Into<String>) -> Diagnostic {
        self.blame(Diagnostic::warning(code, message))
    }

    pub fn note(self, code: Code, message: impl Into<String>) -> Diagnostic {
        self.blame(Diagnostic::note(code, message))
    }

    /// Points a diagnostic at this instance's id, line and file. In SFC, at those of its feature.
    pub fn blame(self, diagnostic: Diagnostic) -> Diagnostic {
        if let (Some(origin), 0) = (self.home().source.origin(self.open()), self.file) {
            return diagnostic.at(origin.id, Some(origin.line));
        }
        diagnostic.at(Some(self.id()), Some(self.line())).with_provenance(self.provenance())
    }

    /// The instance that `#number` means in this instance's file.
    #[inline]
    pub(super) fn referent(self, number: u64) -> Option<Self> {
        self.exchange.written_in(self.file(), number)
    }

    #[inline]
    pub(super) fn home(self) -> &'a File {
        &self.exchange.files[self.file()]
    }

    /// The text of its whole file.
    #[inline]
    pub(super) fn bytes(self) -> &'a [u8] {
        self.home().source.text.as_bytes()
    }

    /// What stands between the quotes of each of its strings.
    pub(super) fn written_strings(self) -> impl Iterator<Item = &'a str> {
        let (text, mut at) = (&self.home().source.text[..self.end()], self.open());
        let bytes = text.as_bytes();
        iter::from_fn(move || {
            loop {
                let start = at + memchr2(b'\'', b'/', bytes.get(at..)?)?;
                at = syntax::skip_opaque(bytes, start);
                if bytes[start] == b'\'' {
                    return text.get(start + 1..at - 1);
                }
            }
        })
    }

    #[inline]
    fn entry(self) -> &'a Entry {
        &self.home().index.entries[self.number as usize]
    }

    #[inline]
    fn form(self) -> &'a Form {
        &self.home().index.forms[self.entry().form as usize]
    }

    #[inline]
    fn open(self) -> usize {
        self.entry().open as usize
    }

    fn start(self) -> usize {
        match self.home().scope_starts.get(&self.entry().open) {
            Some(&start) => start as usize,
            None if is_abridged(self.bytes(), self.open()) => self.open(),
            None => memrchr(b'#', &self.bytes()[..self.open()]).unwrap_or(0),
        }
    }

    fn end(self) -> usize {
        syntax::skip_list(self.bytes(), self.open())
    }

    /// The opening bracket of each parameter list.
    fn parts(self) -> impl Iterator<Item = usize> {
        let (simple, complex) = match self.form().complex {
            true => (None, Some(syntax::parts(self.bytes(), self.open()))),
            false => (Some(self.open()), None),
        };
        simple.into_iter().chain(complex.into_iter().flatten())
    }

    fn locate(self, attribute: Attribute) -> Option<usize> {
        let (text, mut form, mut open) = (self.bytes(), self.form(), self.open());
        if let Some(variant) = &form.variant
            && let Some(at) = Elements::new(text, open).nth(variant.parameter)
            && syntax::byte(text, at) == variant.first_byte
        {
            form = &variant.form;
        }
        let position = form.position(attribute)?;
        if form.complex {
            open = syntax::parts(text, open).nth(position.part)?;
        }
        Elements::new(text, open).nth(position.parameter)
    }

    #[cold]
    fn lacks(self, attribute: Attribute) -> Diagnostic {
        let (own, entity, name) = (self.type_name(), attribute.entity(), attribute.name());
        let message = match self.is(entity) {
            true => format!("{own} has too few parameters: {name} is missing"),
            false => {
                format!("{own} stands where a {} is expected, and has no {name}", entity.name())
            }
        };
        self.warning(Code::Attributes, message)
    }
}

impl PartialEq for Instance<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.file, self.number) == (other.file, other.number)
    }
}

impl Eq for Instance<'_> {}

impl PartialOrd for Instance<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Instance<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.file, self.number).cmp(&(other.file, other.number))
    }
}

impl Hash for Instance<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index().hash(state);
    }
}

impl fmt::Debug for Instance<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.id(), self.type_name())
    }
}
