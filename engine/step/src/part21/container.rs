//! Unpacks gzip and zip, which are recognised by their first bytes.

use std::io::{Cursor, Read};

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::error::Error;
use flate2::bufread::MultiGzDecoder;
use zip::ZipArchive;

use super::{ReadOptions, foreign};

/// How many layers of compression are undone. A gzipped file in a zip is met in practice, but an
/// archive may also contain itself.
const NESTING: usize = 3;
const CHUNK: usize = 1 << 20;

/// Gives the bytes inside a compressed file, and any other file's bytes as they are.
pub(super) fn unpack(
    mut bytes: Vec<u8>,
    options: &ReadOptions,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Vec<u8>, Error> {
    for _ in 0..NESTING {
        bytes = match bytes[..] {
            [0x1f, 0x8b, ..] => inflate(MultiGzDecoder::new(&bytes[..]), options, diagnostics)?,
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => unzip(&bytes, options, diagnostics)?,
            _ => break,
        };
    }
    Ok(bytes)
}

fn unzip(
    bytes: &[u8],
    options: &ReadOptions,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Vec<u8>, Error> {
    let mut archive = match ZipArchive::new(Cursor::new(bytes)) {
        Ok(archive) => archive,
        // The directory is at the end, so a download that was cut short has none.
        Err(cause) => {
            return match zip::read::read_zipfile_from_stream(&mut Cursor::new(bytes)) {
                Ok(Some(first)) => inflate(first, options, diagnostics),
                _ => Err(damaged(cause)),
            };
        }
    };
    let candidates = candidates(&mut archive);
    let Some(&chosen) = candidates.first() else {
        return Err(Error::NotStep(
            "this is a zip archive with no STEP file that can be read; unpack it to see what it holds"
                .into(),
        ));
    };
    if candidates.len() > 1 {
        let name = archive.file_names_raw().nth(chosen).unwrap_or_default();
        let (count, name) = (candidates.len(), String::from_utf8_lossy(name));
        let message = format!(
            "the archive holds {count} STEP files and only {name} is read; unpack it to open the others"
        );
        diagnostics.push(Diagnostic::warning(Code::Unsupported, message));
    }
    let member = archive.by_index(chosen).map_err(|cause| {
        Error::NotStep(format!(
            "this zip archive cannot be unpacked ({cause}); unpack it with another program first"
        ))
    })?;
    if member.size() > options.limits.unpacked_size as u64 {
        return Err(too_large(options));
    }
    inflate(member, options, diagnostics)
}

/// The members of a zip archive that may be the STEP file to open. The first is the one that is
/// read.
pub fn step_members(bytes: &[u8]) -> Vec<usize> {
    ZipArchive::new(Cursor::new(bytes)).map(|mut zip| candidates(&mut zip)).unwrap_or_default()
}

fn candidates(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Vec<usize> {
    let names: Vec<String> =
        archive.file_names_raw().map(|name| String::from_utf8_lossy(name).into_owned()).collect();
    let files: Vec<usize> = (0..names.len())
        .filter(|&member| !names[member].ends_with('/') && !names[member].starts_with("__MACOSX/"))
        .collect();
    let root = files.iter().find(|&&member| names[member].eq_ignore_ascii_case("ISO-10303.p21"));
    match root {
        Some(&root) => vec![root],
        None if files.len() == 1 => files,
        None => files.into_iter().filter(|&member| is_step(archive, member)).collect(),
    }
}

fn is_step(archive: &mut ZipArchive<Cursor<&[u8]>>, member: usize) -> bool {
    let mut start = Vec::new();
    let read = archive.by_index(member).map(|file| file.take(4096).read_to_end(&mut start));
    start.retain(|&byte| byte != 0); // UTF-16
    read.is_ok() && foreign::refuse(&start).is_ok()
}

/// Reads all that can be read, so that a damaged stream gives what lies before the damage.
fn inflate(
    mut stream: impl Read,
    options: &ReadOptions,
    diagnostics: &mut Vec<Diagnostic>,
) -> Result<Vec<u8>, Error> {
    let (mut bytes, limit) = (Vec::new(), options.limits.unpacked_size);
    let mut chunk = vec![0; CHUNK];
    loop {
        options.progress.check()?;
        match stream.read(&mut chunk) {
            Ok(0) => return Ok(bytes),
            Ok(count) if count > limit - bytes.len() => return Err(too_large(options)),
            Ok(count) => {
                // The capacity doubles, but never past the limit.
                if bytes.capacity() - bytes.len() < count {
                    bytes.reserve_exact(bytes.len().max(count).min(limit - bytes.len()));
                }
                bytes.extend_from_slice(&chunk[..count]);
            }
            Err(cause) if bytes.is_empty() => return Err(damaged(cause)),
            Err(cause) => {
                let message = format!(
                    "the compressed data is damaged ({cause}); what could be unpacked is read"
                );
                diagnostics.push(Diagnostic::warning(Code::Syntax, message));
                return Ok(bytes);
            }
        }
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::NotStep(format!("this compressed file is damaged ({cause}); fetch it again"))
}

fn too_large(options: &ReadOptions) -> Error {
    let limit = options.limits.unpacked_size;
    Error::Limit(format!(
        "the file unpacks past the unpacked-size limit of {limit} bytes; \
         unpack it first or raise the limit"
    ))
}
