//! Files that people mistake for STEP, and what to tell them.

use callout_core::error::Error;

use super::Header;

/// How much of a file's start is searched for its signature.
pub(super) const WINDOW: usize = 1 << 16;

const SIGNATURES: [&str; 2] = ["iso-10303-21;", "header;file_description("];

const EXPORT: &str = "export it as STEP (AP242, AP214 or AP202) from the system that made it";

/// Fails unless the bytes start as a Part 21 file does.
pub(super) fn refuse(bytes: &[u8]) -> Result<(), Error> {
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(WINDOW)]).to_ascii_lowercase();
    let packed: String = start.chars().filter(|&character| character > ' ').collect();
    let sentence = match identify(&start, &packed) {
        Some((what, advice)) => format!("this is {what}, not a STEP Part 21 file; {advice}"),
        None if packed.starts_with("header;")
            || SIGNATURES.iter().any(|it| packed.contains(it)) =>
        {
            return Ok(());
        }
        None if bytes.trim_ascii().is_empty() => {
            "the file is empty; export or copy it again".into()
        }
        None => {
            format!("this is not a STEP file, which would start with ISO-10303-21; {EXPORT}")
        }
    };
    Err(Error::NotStep(sentence))
}

/// What a file is, if it is of a known other format, with advice for the user. `start` is its start
/// in lower case, and `packed` is that without white space.
fn identify(start: &str, packed: &str) -> Option<(&'static str, &'static str)> {
    let begins = |signatures: &[&str]| signatures.iter().any(|first| packed.starts_with(first));
    let holds = |words: &[&str]| words.iter().any(|word| packed.contains(word));
    let first_line = start.lines().next().unwrap_or_default();
    // A merge may leave its conflict marker, which is no XML, above a sound file.
    Some(if begins(&["iso-10303-21;", "<<<<<<<"]) {
        return None;
    } else if begins(&["%pdf-"]) {
        ("a PDF document", "open it in a PDF reader, or ask for the STEP file")
    } else if begins(&["ac10", "ac1.", "ac2."]) {
        ("an AutoCAD DWG drawing", EXPORT)
    } else if begins(&["0section", "autocadbinarydxf"]) || begins(&["999"]) && holds(&["0section"])
    {
        ("a DXF drawing", EXPORT)
    } else if matches!(first_line.get(72..80), Some("s      1" | "s0000001" | "g      1")) {
        ("an IGES file", EXPORT)
    } else if begins(&["versionhttps://git-lfs"]) {
        ("a Git LFS pointer", "run `git lfs pull` to fetch the file that it stands for")
    } else if begins(&["<"]) && holds(&["<!doctypehtml", "<html", "<body"]) {
        ("an HTML page", "the download probably failed, so fetch the raw file again")
    } else if begins(&["<"]) && holds(&["iso_10303_28", "10303-28", "/10303/", "<uos", ":uos"]) {
        ("STEP XML", "export it as a Part 21 text file (.stp)")
    } else if begins(&["<"]) {
        ("an XML document", EXPORT)
    } else if begins(&["\u{fffd}png", "gif8"])
        || start.get(..32).is_some_and(|s| s.contains("jfif"))
    {
        ("a picture", "ask for the STEP file")
    } else if begins(&["7z\u{fffd}", "rar!", "bzh", "\u{fffd}7zxz"]) {
        ("an archive of a kind other than zip and gzip", "unpack it first")
    } else {
        return None;
    })
}

/// Fails for IFC, which borrows Part 21's syntax.
pub(super) fn refuse_header(header: &Header) -> Result<(), Error> {
    if !header.schema.trim_start().to_ascii_uppercase().starts_with("IFC") {
        return Ok(());
    }
    let sentence = "this is an IFC building model, which shares only its syntax with STEP; open it in an IFC viewer";
    Err(Error::NotStep(sentence.into()))
}
