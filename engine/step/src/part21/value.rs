//! One parameter or list element, decoded when it is asked for.

use std::borrow::Cow;
use std::fmt;

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::id::InstanceId;

use super::syntax::{self, Elements, byte, skip_keyword, skip_space};
use super::{Attribute, Entity, Instance, Result, string};

/// How much of a wrong value a message quotes, in characters.
const QUOTED: usize = 40;

/// One parameter or list element. The accessors see through typed wrappers such as
/// `LENGTH_MEASURE(…)`. Their errors name the instance and the attribute that the value belongs to.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    owner: Instance<'a>,
    attribute: Option<Attribute>,
    at: u32,
}

impl<'a> Value<'a> {
    #[inline]
    pub(super) fn new(owner: Instance<'a>, attribute: Option<Attribute>, at: usize) -> Self {
        Self { owner, attribute, at: at as u32 }
    }

    /// A finite number, whole or not.
    #[inline]
    pub fn real(self) -> Result<f64> {
        match self.number().and_then(|token| token.parse::<f64>().ok()) {
            Some(real) if real.is_finite() => Ok(real),
            _ => Err(self.is_not("a finite number")),
        }
    }

    /// A whole number, even if it is written with a point.
    pub fn integer(self) -> Result<i64> {
        let whole = |token: &str| {
            token.parse().ok().or_else(|| {
                let real: f64 = token.parse().ok()?;
                (real.fract() == 0.0 && real.abs() < i64::MAX as f64).then_some(real as i64)
            })
        };
        self.number().and_then(whole).ok_or_else(|| self.is_not("a whole number"))
    }

    pub fn string(self) -> Result<Cow<'a, str>> {
        let (file, open) = (self.owner.home(), self.unwrapped());
        if byte(self.bytes(), open) == b'\''
            && let Some(end) = syntax::skip_string(self.bytes(), open)
        {
            return Ok(string::decode(&self.text()[open + 1..end - 1], file.escapes).text);
        }
        Err(self.is_not("a string"))
    }

    /// An enumeration's name, in lower case and without the dots.
    pub fn enumeration(self) -> Result<Cow<'a, str>> {
        self.written_enumeration().map(lower_case).ok_or_else(|| self.is_not("an enumeration"))
    }

    /// A boolean or a logical. Unknown counts as false.
    pub fn boolean(self) -> Result<bool> {
        match self.written_enumeration() {
            Some("T" | "t" | "TRUE" | "true") => Ok(true),
            Some("F" | "f" | "FALSE" | "false" | "U" | "u" | "UNKNOWN" | "unknown") => Ok(false),
            _ => Err(self.is_not(".T. or .F.")),
        }
    }

    #[inline]
    pub fn instance(self) -> Result<Instance<'a>> {
        let (text, at) = (self.bytes(), self.unwrapped());
        match syntax::digits(text, at + 1) {
            Some((id, end)) if text[at] == b'#' && self.ends_at(end) => {
                self.owner.referent(id).ok_or_else(|| {
                    let id = InstanceId(id);
                    self.fault(Code::Reference, format_args!("refers to {id}, which is missing"))
                })
            }
            _ => Err(self.is_not("a reference")),
        }
    }

    #[inline]
    pub fn instance_of(self, entity: Entity) -> Result<Instance<'a>> {
        let instance = self.instance()?;
        if instance.is(entity) {
            return Ok(instance);
        }
        let (id, found, wanted) = (instance.id_in_file(), instance.type_name(), entity.name());
        Err(self
            .fault(Code::Attributes, format_args!("refers to {id}, of type {found}, not {wanted}")))
    }

    #[inline]
    pub fn list(self) -> Result<impl Iterator<Item = Value<'a>> + Clone> {
        let open = self.unwrapped();
        if byte(self.bytes(), open) != b'(' {
            return Err(self.is_not("a list"));
        }
        Ok(Elements::new(self.bytes(), open).map(move |at| Self { at: at as u32, ..self }))
    }

    /// A list of references, each of which may fail by itself.
    #[inline]
    pub fn instances(self) -> Result<impl Iterator<Item = Result<Instance<'a>>> + Clone> {
        Ok(self.list()?.map(Self::instance))
    }

    /// The keyword of the outermost wrapper, in lower case.
    pub fn type_name(self) -> Option<Cow<'a, str>> {
        let at = self.at as usize;
        self.inside_wrapper(at)
            .map(|_| lower_case(&self.text()[at..skip_keyword(self.bytes(), at)]))
    }

    #[inline]
    pub fn is_reference(self) -> bool {
        byte(self.bytes(), self.unwrapped()) == b'#'
    }

    /// Whether it is `$`, `*` or left out between two commas.
    #[inline]
    pub fn is_null(self) -> bool {
        matches!(byte(self.bytes(), self.at as usize), b'$' | b'*' | b',')
    }

    #[inline]
    pub fn is_list(self) -> bool {
        byte(self.bytes(), self.unwrapped()) == b'('
    }

    #[inline]
    fn text(self) -> &'a str {
        &self.owner.home().source.text
    }

    #[inline]
    fn bytes(self) -> &'a [u8] {
        self.owner.bytes()
    }

    #[inline]
    fn inside_wrapper(self, at: usize) -> Option<usize> {
        let text = self.bytes();
        if !matches!(byte(text, at), b'A'..=b'Z' | b'a'..=b'z' | b'!') {
            return None;
        }
        let open = skip_space(text, skip_keyword(text, at));
        (byte(text, open) == b'(').then(|| skip_space(text, open + 1))
    }

    #[inline]
    fn unwrapped(self) -> usize {
        let mut at = self.at as usize;
        while let Some(inside) = self.inside_wrapper(at) {
            at = inside;
        }
        at
    }

    /// Whether a separator follows `end`. If not, the token is only the start of a damaged one.
    #[inline]
    fn ends_at(self, end: usize) -> bool {
        matches!(byte(self.bytes(), skip_space(self.bytes(), end)), b',' | b')')
    }

    #[inline]
    fn number(self) -> Option<&'a str> {
        let start = self.unwrapped();
        let in_number = |byte| matches!(byte, b'0'..=b'9' | b'.' | b'+' | b'-' | b'E' | b'e');
        let end = syntax::skip_while(self.bytes(), start, in_number);
        self.text().get(start..end).filter(|_| self.ends_at(end))
    }

    fn written_enumeration(self) -> Option<&'a str> {
        let (text, dot) = (self.bytes(), self.unwrapped());
        let end = skip_keyword(text, dot + 1);
        let sound = byte(text, dot) == b'.' && byte(text, end) == b'.' && self.ends_at(end + 1);
        sound.then(|| &self.text()[dot + 1..end])
    }

    fn written(self) -> &'a str {
        let at = self.at as usize;
        self.text().get(at..syntax::skip_value(self.bytes(), at)).unwrap_or_default().trim_end()
    }

    #[cold]
    fn is_not(self, wanted: &str) -> Diagnostic {
        if self.is_null() {
            return self.fault(Code::Attributes, format_args!("has no value, but needs {wanted}"));
        }
        let written = self.written();
        let (start, more) = match written.char_indices().nth(QUOTED) {
            Some((cut, _)) => (&written[..cut], "…"),
            None => (written, ""),
        };
        self.fault(Code::Attributes, format_args!("has {start}{more}, which is not {wanted}"))
    }

    #[cold]
    fn fault(self, code: Code, cause: fmt::Arguments<'_>) -> Diagnostic {
        let owner = self.owner.type_name();
        let message = match self.attribute {
            Some(attribute) => format!("{owner}.{} {cause}", attribute.name()),
            None => format!("a parameter of {owner} {cause}"),
        };
        self.owner.warning(code, message)
    }
}

impl fmt::Debug for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.written())
    }
}

fn lower_case(word: &str) -> Cow<'_, str> {
    match word.bytes().any(|byte| byte.is_ascii_uppercase()) {
        true => Cow::Owned(word.to_ascii_lowercase()),
        false => Cow::Borrowed(word),
    }
}
