//! Which encoding a file's raw bytes are in.

use std::collections::HashSet;

use callout_core::error::Error;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1251, WINDOWS_1252,
};
use memchr::memmem;

/// The most strings, and the most words, that a guess is made from.
const SAMPLE: usize = 20_000;
/// With fewer bytes above 127 than this, chardetng's guess is often wrong.
const FEW_BYTES: usize = 24;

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

/// The likeliest encoding of joined text that is not plainly UTF-8.
pub(super) fn guess(bytes: &[u8]) -> &'static Encoding {
    // Anything may follow the end marker, so that is left out of the guess.
    let bytes = &bytes[..memmem::rfind(bytes, b"END-ISO-10303-21").unwrap_or(bytes.len())];
    let strings = bytes.split(|&byte| byte == b'\'').filter(|string| !string.is_ascii());
    let mut seen = HashSet::new();
    let strings: Vec<_> = strings.take(SAMPLE).filter(|&string| seen.insert(string)).collect();
    if is_mostly_utf8(&strings, bytes) {
        return if is_gb2312(bytes) { GBK } else { UTF_8 };
    }
    if memmem::find(&bytes[..bytes.len().min(1024)], b"SCADEC").is_some() {
        return SHIFT_JIS;
    }

    let words = strings.iter().flat_map(|string| string.split(|&byte| byte == b' '));
    let words: Vec<_> = words.filter(|word| !has_only_signs(word)).take(SAMPLE).collect();
    if words.is_empty() {
        return WINDOWS_1252;
    }
    let sample = [&b" "[..], &words.join(&b' '), b" "].concat();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, true);
    let detected = detector.guess(None, Utf8Detection::Deny);
    let high: Vec<u8> = sample.iter().copied().filter(|byte| !byte.is_ascii()).collect();
    if high.len() < FEW_BYTES { commoner_than(detected, &sample, &high) } else { detected }
}

/// Whether bytes that are valid UTF-8, or nearly so, are really Chinese in GB 2312. Read as UTF-8,
/// many ideographs become letters of mixed alphabets: 未注 reads as Greek beside Hebrew.
pub(super) fn is_gb2312(bytes: &[u8]) -> bool {
    let alphabet = |letter: char| match letter {
        'À'..='\u{36f}' if letter.is_alphabetic() => Some("Latin"),
        '\u{370}'..='\u{3ff}' => Some("Greek"),
        '\u{400}'..='\u{52f}' => Some("Cyrillic"),
        '\u{530}'..='\u{58f}' => Some("Armenian"),
        '\u{590}'..='\u{5ff}' => Some("Hebrew"),
        '\u{600}'..='\u{7ff}' => Some("Arabic"),
        _ => None,
    };
    let mixes_alphabets = |text: &str| {
        let alphabets = text.chars().map(alphabet);
        alphabets.clone().zip(alphabets.skip(1)).any(|pair| match pair {
            // Greek letters are also signs, as in Δé or Øα.
            (Some("Latin" | "Greek"), Some("Latin" | "Greek")) => false,
            (Some(first), Some(second)) => first != second,
            _ => false,
        })
    };
    let runs = || bytes.split(u8::is_ascii).filter(|run| !run.is_empty());
    let is_pairs = |run: &[u8]| run.len().is_multiple_of(2) && run.iter().all(|&byte| byte > 0xa0);
    let chunks = || runs().flat_map(<[u8]>::utf8_chunks);
    !bytes.is_ascii()
        && runs().all(is_pairs)
        && chunks().any(|chunk| mixes_alphabets(chunk.valid()))
}

/// Corrects a guess from a small sample. A word or two may fit many encodings, so the ones that CAD
/// systems mostly use are preferred.
fn commoner_than(detected: &'static Encoding, sample: &[u8], high: &[u8]) -> &'static Encoding {
    let has_ideographs = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(sample);
        let characters: Vec<char> = text.unwrap_or_default().chars().collect();
        let is_cjk = |character| matches!(character, '\u{3040}'..='\u{9fff}');
        characters.windows(2).any(|pair| is_cjk(pair[0]) && is_cjk(pair[1]))
    };
    let is_cyrillic_capital = |byte: &u8| (0xc0..=0xdf).contains(byte);
    if !detected.is_single_byte() && high.len() >= 6 && high.iter().all(is_cyrillic_capital) {
        WINDOWS_1251
    } else if [WINDOWS_1252, WINDOWS_1251, SHIFT_JIS, GBK].contains(&detected) {
        detected
    } else if !detected.is_single_byte() && has_ideographs(GBK) {
        GBK
    } else if high.iter().any(|&byte| byte < 0xa0) && has_ideographs(SHIFT_JIS) {
        SHIFT_JIS
    } else if high.len() <= 4
        && high.iter().all(|&byte| byte >= 0xc0)
        && sample.iter().any(u8::is_ascii_alphabetic)
    {
        WINDOWS_1252
    } else {
        detected
    }
}

/// Whether the text is UTF-8, allowing for a few stray bytes or a file cut within a character.
fn is_mostly_utf8(strings: &[&[u8]], whole: &[u8]) -> bool {
    let (mut sound, mut unsound) = (0, 0);
    for chunk in strings.iter().flat_map(|string| string.utf8_chunks()) {
        sound += chunk.valid().chars().filter(|character| !character.is_ascii()).count();
        unsound += usize::from(!chunk.invalid().is_empty());
    }
    sound >= 4 * unsound || str::from_utf8(whole).is_err_and(|error| error.error_len().is_none())
}

/// Whether all that is not ASCII is a lone ° ± Ø or the like, which says nothing of a language.
fn has_only_signs(word: &[u8]) -> bool {
    const SIGNS: &[u8] = b"\xa7\xa9\xae\xb0\xb1\xb2\xb3\xb5\xb7\xba\xbc\xbd\xbe\xd7\xd8";
    word.split(u8::is_ascii).all(|run| match run {
        [] | b"\xb0\xb1" => true,
        [sign] => SIGNS.contains(sign),
        _ => false,
    })
}
