//! Steps over the tokens of joined text. Each function takes an offset and gives a later one.
//!
//! None of them trusts the text: a read past its end gives zero bytes.

use memchr::{memchr, memmem};

#[inline]
pub(super) fn byte(text: &[u8], at: usize) -> u8 {
    text.get(at).copied().unwrap_or(0)
}

#[inline]
pub(super) fn skip_while(text: &[u8], mut at: usize, test: impl Fn(u8) -> bool) -> usize {
    while at < text.len() && test(text[at]) {
        at += 1;
    }
    at
}

/// Whether `word` stands at an offset, in either case.
pub(super) fn starts_with(text: &[u8], at: usize, word: &[u8]) -> bool {
    text.get(at..at + word.len()).is_some_and(|found| found.eq_ignore_ascii_case(word))
}

/// Skips spaces, control characters, comments and print directives.
#[inline]
pub(super) fn skip_space(text: &[u8], at: usize) -> usize {
    match byte(text, at) {
        ..=b' ' | b'/' | b'\\' => skip_some_space(text, at),
        _ => at,
    }
}

fn skip_some_space(text: &[u8], mut at: usize) -> usize {
    loop {
        match text.get(at..) {
            Some([..=b' ', ..]) => at += 1,
            Some([b'\\', b'N' | b'F', b'\\', ..]) => at += 3,
            Some([b'/', b'*', comment @ ..]) => {
                at = memmem::find(comment, b"*/").map_or(text.len(), |length| at + length + 4);
            }
            _ => return at,
        }
    }
}

const fn byte_set(members: &[u8]) -> [bool; 256] {
    let (mut set, mut at) = ([false; 256], 0);
    while at < members.len() {
        set[members[at] as usize] = true;
        at += 1;
    }
    set
}

static KEYWORD: [bool; 256] =
    byte_set(b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_!");

/// The bytes that open or close a list, a string, a comment or an instance. Others can be skipped.
static STRUCTURE: [bool; 256] = byte_set(b"'()/;=");

#[inline]
pub(super) fn skip_keyword(text: &[u8], at: usize) -> usize {
    skip_while(text, at, |byte| KEYWORD[usize::from(byte)])
}

#[inline]
pub(super) fn skip_to_structure(text: &[u8], mut at: usize) -> usize {
    // Eight at a time, to spare the bounds checks.
    while let Some(chunk) = text.get(at..).and_then(<[u8]>::first_chunk::<8>) {
        match chunk.iter().position(|&byte| STRUCTURE[usize::from(byte)]) {
            Some(found) => return at + found,
            None => at += 8,
        }
    }
    skip_while(text, at, |byte| !STRUCTURE[usize::from(byte)])
}

/// Reads a run of digits, and gives the number and its end. `None` if there are no digits or too
/// many for a `u64`.
#[inline]
pub(super) fn digits(text: &[u8], start: usize) -> Option<(u64, usize)> {
    let (mut number, mut at) = (0u64, start);
    while let digit @ b'0'..=b'9' = byte(text, at) {
        number = number.checked_mul(10)?.checked_add(u64::from(digit - b'0'))?;
        at += 1;
    }
    (at > start).then_some((number, at))
}

/// From an opening quote to just past the closing one, if there is one.
#[inline]
pub(super) fn skip_string(text: &[u8], open: usize) -> Option<usize> {
    let mut at = open + 1;
    loop {
        let rest = text.get(at..)?;
        // Most strings are empty or one space.
        let quote = at
            + match rest {
                [b'\'', ..] => 0,
                [_, b'\'', ..] => 1,
                _ => memchr(b'\'', rest)?,
            };
        if text[quote - 1] == b'\\' && is_shifted_quote(text, at, quote) {
            at = quote + 1;
        } else if byte(text, quote + 1) == b'\'' {
            at = quote + 2;
        } else {
            return Some(quote + 1);
        }
    }
}

/// Whether the apostrophe at `quote` is the undoubled one of `\S\'`, the section sign, and so does
/// not end the string. Some writers double it all the same.
fn is_shifted_quote(text: &[u8], from: usize, quote: usize) -> bool {
    let mut at = from;
    while at < quote {
        at += match text[at..quote] {
            [b'\\', b'S', b'\\'] => {
                let run = skip_while(text, quote, |byte| byte == b'\'');
                let ends_value = matches!(byte(text, skip_space(text, run)), b',' | b')');
                return (run - quote).is_multiple_of(2) == ends_value;
            }
            [b'\\', b'\\', ..] => 2,
            [b'\\', b'X', b'\\', ..] => 3,
            [b'\\', b'S', b'\\', ..] | [b'\\', b'P' | b'X', _, b'\\', ..] => 4,
            _ => 1,
        };
    }
    false
}

/// From the quote or slash at `at` to past the string or comment that it opens.
#[inline]
pub(super) fn skip_opaque(text: &[u8], at: usize) -> usize {
    match byte(text, at) {
        b'\'' => skip_string(text, at).unwrap_or(text.len()),
        _ => skip_space(text, at).max(at + 1),
    }
}

/// From an opening bracket to just past its partner.
pub(super) fn skip_list(text: &[u8], open: usize) -> usize {
    let (mut at, mut depth) = (open + 1, 1usize);
    while depth > 0 {
        at = skip_to_structure(text, at);
        match text.get(at) {
            None => return text.len(),
            Some(b'(') => (at, depth) = (at + 1, depth + 1),
            Some(b')') => (at, depth) = (at + 1, depth - 1),
            Some(_) => at = skip_opaque(text, at),
        }
    }
    at
}

/// From the start of a value to the comma or bracket that ends it.
pub(super) fn skip_value(text: &[u8], mut at: usize) -> usize {
    loop {
        match text.get(at) {
            None | Some(b',' | b')') => return at,
            Some(b'(') => at = skip_list(text, at),
            Some(b'\'' | b'/') => at = skip_opaque(text, at),
            Some(_) => at += 1,
        }
    }
}

/// The offsets of the values in one pair of brackets.
#[derive(Clone, Debug)]
pub(super) struct Elements<'a> {
    text: &'a [u8],
    /// The offset of the opening bracket at first, and then of the value given last.
    at: usize,
    started: bool,
}

impl<'a> Elements<'a> {
    #[inline]
    pub fn new(text: &'a [u8], open: usize) -> Self {
        Self { text, at: open, started: false }
    }
}

impl Iterator for Elements<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.started {
            self.at = match self.text.get(self.at..) {
                // Most instances begin with an empty name.
                Some([b'\'', b'\'', b',', ..]) => self.at + 2,
                _ => skip_value(self.text, self.at),
            };
            if byte(self.text, self.at) != b',' {
                return None;
            }
        }
        self.started = true;
        self.at = skip_space(self.text, self.at + 1);
        (byte(self.text, self.at) != b')').then_some(self.at)
    }
}

/// The opening bracket of each part of the complex instance whose own bracket is at `open`.
pub(super) fn parts(text: &[u8], open: usize) -> impl Iterator<Item = usize> {
    let mut last = None;
    std::iter::from_fn(move || {
        let after = last.map_or(open + 1, |bracket| skip_list(text, bracket));
        let bracket = skip_space(text, skip_keyword(text, skip_space(text, after)));
        (byte(text, bracket) == b'(').then(|| *last.insert(bracket))
    })
}
