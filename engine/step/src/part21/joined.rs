//! A file's text, decoded to UTF-8 and joined into one line.
//!
//! Part 21 ignores line ends even inside tokens and strings. Taking them out first lets every later
//! step borrow a token as it stands.

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::error::Error;
use callout_core::progress::Progress;
use encoding_rs::{CoderResult, Encoding, SHIFT_JIS, UTF_8};
use memchr::memchr2;

use super::form::Form;
use super::index::Record;
use super::{ReadOptions, abridge, encoding, foreign};
use crate::sfc::{self, Origin};

/// How many lines are read between two checks for cancellation.
const LINES_PER_CHECK: usize = 1 << 16;

#[derive(Debug)]
pub(super) struct JoinedText {
    pub text: String,
    /// Where in `text` each line ended.
    line_ends: Vec<u32>,
    pub encoding: &'static Encoding,
    /// Whether some bytes were not valid in the encoding and became U+FFFD.
    pub has_misfits: bool,
    /// If the file is SFC, the records that `text` was lowered from.
    origins: Vec<Origin>,
}

impl JoinedText {
    pub fn new(
        bytes: Vec<u8>,
        options: &ReadOptions,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Error> {
        let source = Self::decode(bytes, options, diagnostics)?;
        if !sfc::is_sfc(source.text.as_bytes()) {
            return Ok(source);
        }
        let lowered = sfc::lower(&source.text, &|at| source.line(at), &options.progress)?;
        check_size(lowered.text.len())?;
        diagnostics.extend(lowered.diagnostics);
        Ok(Self { text: lowered.text, origins: lowered.origins, ..source })
    }

    fn decode(
        mut bytes: Vec<u8>,
        options: &ReadOptions,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<Self, Error> {
        let mut stated = options.encoding.as_deref().map(encoding::named).transpose()?;
        if let Some(wide) = encoding::utf16(&bytes) {
            bytes = wide.decode_with_bom_removal(&bytes).0.into_owned().into_bytes();
            stated = Some(UTF_8);
        } else if bytes.starts_with(b"\xef\xbb\xbf") {
            bytes[..3].fill(b' ');
            stated = Some(UTF_8);
        }
        foreign::refuse(&bytes)?;
        check_size(bytes.len())?;
        remove_control_codes(&mut bytes);
        let line_ends = join_lines(&mut bytes, &options.progress)?;

        if stated.is_none() && sfc::is_sfc(&bytes) {
            stated = Some(if str::from_utf8(&bytes).is_ok() { UTF_8 } else { SHIFT_JIS });
        }

        // UTF-16 is always recognised by its bytes, so asking for it changes nothing.
        let stated = stated.filter(|encoding| encoding.is_ascii_compatible());
        if stated.is_none_or(|encoding| encoding == UTF_8) {
            match String::from_utf8(bytes) {
                Ok(text) if stated.is_none() && encoding::is_gb2312(text.as_bytes()) => {
                    bytes = text.into_bytes();
                }
                Ok(text) => {
                    let origins = Vec::new();
                    return Ok(Self {
                        text,
                        line_ends,
                        encoding: UTF_8,
                        has_misfits: false,
                        origins,
                    });
                }
                Err(error) => bytes = error.into_bytes(),
            }
        }
        let encoding = stated.unwrap_or_else(|| {
            let guess = encoding::guess(&bytes);
            if guess != UTF_8 {
                let message = format!(
                    "the text is not UTF-8 and is read as {}, which is a guess; \
                     if letters are wrong, name the right one with --encoding",
                    guess.name()
                );
                diagnostics.push(Diagnostic::note(Code::Encoding, message));
            }
            guess
        });
        Self::transcode(&bytes, line_ends, encoding, &options.progress)
    }

    /// Decodes to UTF-8 line by line, to keep `line_ends` in step. A character may straddle lines.
    fn transcode(
        bytes: &[u8],
        mut line_ends: Vec<u32>,
        encoding: &'static Encoding,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let mut decoder = encoding.new_decoder_without_bom_handling();
        let (mut text, mut start, mut has_misfits) = (String::with_capacity(bytes.len()), 0, false);
        let mut buffer = "\0".repeat(4096);
        line_ends.push(bytes.len() as u32);
        for (line, end) in line_ends.iter_mut().enumerate() {
            if line.is_multiple_of(LINES_PER_CHECK) {
                progress.check()?;
            }
            loop {
                let (result, read, written, replaced) =
                    decoder.decode_to_str(&bytes[start..*end as usize], &mut buffer, false);
                text.push_str(&buffer[..written]);
                has_misfits |= replaced;
                start += read;
                if result == CoderResult::InputEmpty {
                    break;
                }
            }
            check_size(text.len())?;
            *end = text.len() as u32;
        }
        line_ends.pop();
        Ok(Self { text, line_ends, encoding, has_misfits, origins: Vec::new() })
    }

    /// Shortens a large text: see [`abridge`]. Only the offsets in `records` stay valid.
    pub fn abridge(&mut self, records: &mut [Record], forms: &[Form]) {
        if self.text.len() >= abridge::SMALLEST && !self.is_sfc() {
            let mut bytes = std::mem::take(&mut self.text).into_bytes();
            abridge::abridge(&mut bytes, &mut self.line_ends, records, forms);
            self.text = String::from_utf8(bytes).expect("only ASCII was taken out");
        }
    }

    /// The line that an offset was on, counted from 1.
    pub fn line(&self, at: usize) -> u64 {
        match self.origin(at) {
            Some(origin) => origin.line,
            None => self.line_ends.partition_point(|&end| end as usize <= at) as u64 + 1,
        }
    }

    pub fn is_sfc(&self) -> bool {
        !self.origins.is_empty()
    }

    /// The record of an SFC file that the text at an offset was made from.
    pub fn origin(&self, at: usize) -> Option<&Origin> {
        self.origins[..self.origins.partition_point(|origin| origin.start <= at)].last()
    }
}

/// Fails if a text is too long for 32-bit offsets, which keep the index at half the size.
fn check_size(length: usize) -> Result<(), Error> {
    match u32::try_from(length) {
        Ok(_) => Ok(()),
        Err(_) => Err(Error::Limit("the file is larger than the limit of 4 GiB".into())),
    }
}

/// Removes control codes, which Part 21 ignores as it does line ends. Tabs stay, since writers mean
/// them in strings. So do zeros: they are damage, and the text on either side must not be joined.
fn remove_control_codes(bytes: &mut Vec<u8>) {
    let is_ignored = |byte: u8| matches!(byte, 1..=8 | 0x0b | 0x0c | 0x0e..=0x1f);
    // With no early exit inside a chunk, the compiler tests many bytes at once.
    if bytes.chunks(4096).any(|chunk| chunk.iter().fold(false, |any, &byte| any | is_ignored(byte)))
    {
        bytes.retain(|&byte| !is_ignored(byte));
    }
}

/// Takes out CR, LF and CRLF in place, and gives where they were.
fn join_lines(bytes: &mut Vec<u8>, progress: &Progress) -> Result<Vec<u32>, Error> {
    let (mut ends, mut read, mut written) = (Vec::new(), 0, 0);
    // Each line costs memory, and a few kilobytes unpack to a billion empty ones.
    let most_lines = (1 << 24) + bytes.len() / 16;
    while let Some(length) = memchr2(b'\n', b'\r', &bytes[read..]) {
        if ends.len().is_multiple_of(LINES_PER_CHECK) {
            progress.check()?;
            if ends.len() > most_lines {
                let message = format!(
                    "the file is mostly line ends, past the limit of {most_lines} lines for its size"
                );
                return Err(Error::NotStep(message));
            }
        }
        let ending = if bytes[read + length..].starts_with(b"\r\n") { 2 } else { 1 };
        bytes.copy_within(read..read + length, written);
        read += length + ending;
        written += length;
        ends.push(written as u32);
    }
    bytes.drain(written..read);
    Ok(ends)
}
