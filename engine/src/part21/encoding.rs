//! Which encoding a file's raw bytes are in.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE};
use memchr::memmem;

use crate::Error;

/// The most text that a guess is made from.
const SAMPLE: usize = 1 << 18;

/// The encoding that the user names.
pub(super) fn named(name: &str) -> Result<&'static Encoding, Error> {
    let label = name.trim().to_ascii_lowercase();
    let label = match label.as_str() {
        "cp932" | "windows-932" | "shiftjis" => "shift_jis",
        "cp936" | "windows-936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        "latin-1" => "latin1",
        other => other,
    };
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        Error::Argument(format!(
            "the encoding \"{name}\" is not known; \
             try utf-8, windows-1252, windows-1251, shift_jis or gb18030"
        ))
    })
}

/// UTF-16, told by its byte-order mark or by the zero half of its first characters.
pub(super) fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0x7f, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// The likeliest encoding of joined text that is not wholly valid UTF-8.
pub(super) fn guess(bytes: &[u8]) -> &'static Encoding {
    // What follows the end may be anything.
    let bytes = &bytes[..memmem::rfind(bytes, b"END-ISO-10303-21").unwrap_or(bytes.len())];
    let mut sample = Vec::new();
    for piece in bytes.split(|&byte| byte == b'\'').filter(|piece| !piece.is_ascii()) {
        sample.extend_from_slice(piece);
        sample.push(b' ');
        if sample.len() > SAMPLE {
            break;
        }
    }
    if str::from_utf8(&sample).is_ok() {
        return UTF_8;
    }
    if memmem::find(&bytes[..bytes.len().min(1024)], b"SCADEC").is_some() {
        return SHIFT_JIS;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, true);
    detector.guess(None, Utf8Detection::Deny)
}
