//! The escapes in strings.

use std::borrow::Cow;

use encoding_rs::Encoding;
use memchr::memchr2;

/// How a file's backslashes depart from the standard.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Escapes {
    /// Whether backslashes may be doubled, as by some releases of Pro/ENGINEER: `\\X\\B0` for °.
    pub maybe_doubled: bool,
    /// The file's encoding, if not UTF-8. Where the second byte of a character is a backslash,
    /// writers that work byte by byte double that too.
    pub legacy: Option<&'static Encoding>,
}

pub(super) struct Decoded<'a> {
    pub text: Cow<'a, str>,
    /// Whether an escape was replaced by U+FFFD.
    pub malformed: bool,
}

/// Decodes what stands between a string's quotes.
#[inline]
pub(super) fn decode(written: &str, escapes: Escapes) -> Decoded<'_> {
    if memchr2(b'\\', b'\'', written.as_bytes()).is_none() {
        return Decoded { text: Cow::Borrowed(written), malformed: false };
    }
    if escapes.maybe_doubled
        && [r"\\X\\", r"\\X2\\", r"\\X4\\", r"\\S\\"].iter().any(|start| written.contains(start))
    {
        let decoded = decode_standard(&written.replace(r"\\", r"\"), escapes);
        if !decoded.malformed {
            return decoded;
        }
    }
    decode_standard(written, escapes)
}

/// Decodes the escapes that are left in a string that was escaped twice.
pub(crate) fn unescape(text: &str) -> Cow<'_, str> {
    decode(text, Escapes::default()).text
}

fn decode_standard(mut rest: &str, escapes: Escapes) -> Decoded<'static> {
    let mut decoder = Decoder { text: String::new(), malformed: false, page: b'A' };
    while let Some(found) = memchr2(b'\\', b'\'', rest.as_bytes()) {
        decoder.text.push_str(&rest[..found]);
        let (before, escape) = rest.split_at(found);
        let echo =
            escapes.legacy.is_some_and(|encoding| echoes_second_byte(before, escape, encoding));
        rest = &escape[if echo { 1 } else { decoder.escape(escape.as_bytes()) }..];
    }
    Decoded { text: Cow::Owned(decoder.text + rest), malformed: decoder.malformed }
}

/// Whether `escape` starts with a spare backslash after a character whose second byte is one.
fn echoes_second_byte(before: &str, escape: &str, encoding: &'static Encoding) -> bool {
    let Some((last, _)) = before.char_indices().next_back() else { return false };
    let run = escape.bytes().take_while(|&byte| byte == b'\\').count();
    let starts_escape =
        matches!(escape.as_bytes(), [_, b'X' | b'S', b'\\', ..] | [_, b'X', _, b'\\', ..]);
    run % 2 == 1 && !starts_escape && matches!(*encoding.encode(&before[last..]).0, [_, b'\\'])
}

struct Decoder {
    text: String,
    malformed: bool,
    /// The part of ISO 8859 that `\S\` refers to, as a letter.
    page: u8,
}

impl Decoder {
    /// Decodes the escape that `rest` starts with and gives its length, which covers only ASCII.
    fn escape(&mut self, rest: &[u8]) -> usize {
        let (character, length) = match *rest {
            [b'\'', b'\'', ..] => (Some('\''), 2),
            [b'\\', b'\\', ..] => (Some('\\'), 2),
            [b'\\', b'S', b'\\', b'\'', b'\'', ..] => (self.shifted(b'\''), 5),
            [b'\\', b'S', b'\\', low @ b' '..=b'~', ..] => (self.shifted(low), 4),
            [b'\\', b'X', b'\\', ..] => match rest.get(3..5).and_then(hex) {
                Some(code) => (char::from_u32(code), 5),
                None => (None, 3),
            },
            [b'\\', b'S', b'\\', ..] => (None, 3),
            [b'\\', b'X', b'2', b'\\', ..] => return 4 + self.groups(&rest[4..], 4),
            [b'\\', b'X', b'4', b'\\', ..] => return 4 + self.groups(&rest[4..], 8),
            [b'\\', b'X', b'0', b'\\', ..] => return 4,
            [b'\\', b'N' | b'F', b'\\', ..] => return 3,
            [b'\\', b'P', page @ b'A'..=b'I', b'\\', ..] => {
                self.page = page;
                return 4;
            }
            // A backslash that starts no escape was meant as itself, as in a Windows path.
            _ => (Some(char::from(rest[0])), 1),
        };
        self.push(character);
        length
    }

    fn push(&mut self, character: Option<char>) {
        self.malformed |= character.is_none();
        self.text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
    }

    fn shifted(&self, low: u8) -> Option<char> {
        let page = Encoding::for_label(format!("iso-8859-{}", self.page - b'A' + 1).as_bytes())?;
        page.decode_without_bom_handling_and_without_replacement(&[low + 128])?.chars().next()
    }

    /// Decodes groups of `width` hex digits up to `\X0\`.
    fn groups(&mut self, rest: &[u8], width: usize) -> usize {
        const END: &[u8] = br"\X0\";
        let length = rest.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
        let codes = rest[..length].chunks_exact(width).filter_map(hex);
        if width == 4 {
            char::decode_utf16(codes.map(|code| code as u16)).for_each(|unit| self.push(unit.ok()));
        } else {
            codes.for_each(|code| self.push(char::from_u32(code)));
        }
        // Stray letters among the digits are part of the damage, if the end marker follows them.
        let end = rest.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
        let closed = rest[end..].starts_with(END);
        if !closed || end > length || !length.is_multiple_of(width) {
            self.push(None);
        }
        if closed { end + END.len() } else { length }
    }
}

fn hex(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0, |code, &digit| Some(code << 4 | char::from(digit).to_digit(16)?))
}
