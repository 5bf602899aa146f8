//! What the commands and the window both know about files: which are STEP, and how to write one
//! whole or not at all.

mod windows;

use std::fs;
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

/// The extensions of STEP files, in any letter case.
pub const STEP_EXTENSIONS: [&str; 9] =
    ["stp", "step", "p21", "stpz", "stepz", "p2z", "210", "sfc", "sfz"];
/// The extensions of SXF's compact form, which callout 0.1 passed over in a folder.
const SFC_EXTENSIONS: [&str; 2] = ["sfc", "sfz"];
/// The extensions of compressed files, which may follow a STEP extension.
pub const ARCHIVE_EXTENSIONS: [&str; 2] = ["gz", "zip"];
/// The extensions of files that start as STEP files do, but are not STEP.
const LOOKALIKES: [&str; 1] = ["ifc"];

/// The start of the name that a file has until it is complete.
const UNFINISHED: &str = ".callout-unfinished-";

pub fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|e| own.eq_ignore_ascii_case(e)))
}

/// `part.stp` for `part.stp.gz`.
pub fn unpacked(path: &Path) -> PathBuf {
    if has_extension(path, &ARCHIVE_EXTENSIONS) { path.with_extension("") } else { path.to_owned() }
}

pub fn is_named_sfc(path: &Path) -> bool {
    has_extension(&unpacked(path), &SFC_EXTENSIONS)
}

/// Whether a file is STEP, by its name or else by how it starts.
pub fn is_step(path: &Path) -> bool {
    let starts_as_step = || {
        let mut start = Vec::new();
        let _ = fs::File::open(path).and_then(|file| file.take(256).read_to_end(&mut start));
        // This leaves out white space, a byte-order mark and the zeros of UTF-16.
        start.retain(u8::is_ascii_graphic);
        start.to_ascii_uppercase().starts_with(b"ISO-10303-21;")
    };
    has_extension(&unpacked(path), &STEP_EXTENSIONS)
        || (path.is_file() && !has_extension(path, &LOOKALIKES) && starts_as_step())
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| *parent != "").unwrap_or(Path::new("."))
}

/// Makes the folders that lead to a file, unless the system cannot give it that name.
pub fn make_folder_of(path: &Path) -> io::Result<()> {
    if is_stream(path) {
        return Ok(());
    }
    check_name(path)?;
    fs::create_dir_all(folder_of(path))
}

pub fn check_name(path: &Path) -> io::Result<()> {
    if cfg!(windows) { windows::check_name(path) } else { Ok(()) }
}

/// Whether the path is a pipe or a device, which a rename would turn into a plain file.
pub fn is_stream(path: &Path) -> bool {
    match cfg!(windows) {
        true => windows::is_device(path),
        false => path.metadata().is_ok_and(|it| !it.is_file() && !it.is_dir()),
    }
}

fn rename(from: &Path, to: &Path) -> io::Result<()> {
    if cfg!(windows) { windows::when_free(|| fs::rename(from, to)) } else { fs::rename(from, to) }
}

/// A complete file beside the one that it will replace. Dropping it removes it.
pub struct Staged {
    file: TempPath,
    pub path: PathBuf,
}

impl Staged {
    pub fn new(path: &Path, bytes: &[u8]) -> io::Result<Self> {
        check_name(path)?;
        if path.is_dir() {
            return Err(io::Error::new(ErrorKind::IsADirectory, "it is a folder"));
        }
        let old = path.metadata().ok().map(|old| old.permissions());
        if old.as_ref().is_some_and(fs::Permissions::readonly) {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
        }
        // If the path is a link, the file that it leads to is replaced, and the link stays.
        let path = path.canonicalize().unwrap_or_else(|_| behind_links(path));
        let mut builder = tempfile::Builder::new();
        let made =
            builder.prefix(UNFINISHED).make_in(folder_of(&path), |path| fs::File::create_new(path));
        let (mut open, file) = made?.into_parts();
        open.write_all(bytes)?;
        if let Some(old) = old {
            // Some file systems have no permissions to set.
            let _ = open.set_permissions(old);
        }
        unless_unsupported(open.sync_data())?;
        Ok(Self { file, path })
    }

    pub fn commit(mut self) -> io::Result<()> {
        // Unlike `TempPath::persist`, this takes long paths on Windows.
        rename(&self.file, &self.path)?;
        self.file.disable_cleanup(true);
        Ok(())
    }

    /// First renames the old file, as from `a.csv` to `a.kept-1.csv`. Gives its new path.
    pub fn commit_keeping_old(self) -> io::Result<PathBuf> {
        let (path, kept) = (self.path.clone(), reserve_name(&self.path)?);
        rename(&path, &kept).inspect_err(|_| _ = fs::remove_file(&kept))?;
        self.commit().inspect_err(|_| _ = rename(&kept, &path))?;
        Ok(kept)
    }
}

/// Makes an empty file under the first name that is free, so that no other run takes it.
fn reserve_name(path: &Path) -> io::Result<PathBuf> {
    let mut number = 0u64;
    loop {
        number += 1;
        let mut name = path.file_stem().unwrap_or_default().to_owned();
        name.push(format!(".kept-{number}."));
        name.push(path.extension().unwrap_or_default());
        let kept = path.with_file_name(name);
        match fs::File::create_new(&kept) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            made => return made.map(|_| kept),
        }
    }
}

/// The file that a link leads to, on a drive where `canonicalize` fails. Otherwise the path itself.
fn behind_links(path: &Path) -> PathBuf {
    let mut path = path.to_owned();
    // A circle of links does not exist.
    while path.exists()
        && let Ok(target) = path.read_link()
    {
        path = folder_of(&path).join(target);
    }
    path
}

/// Network shares may not offer a flush to disk, which says nothing against the bytes written. Any
/// other error stands, since the flush may be where a share first reports that it is full.
fn unless_unsupported(flushed: io::Result<()>) -> io::Result<()> {
    const REFUSALS: &[i32] = cfg_select! {
        // ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED.
        windows => &[1, 50],
        // ENOTTY, ENOTSUP and EOPNOTSUPP, from `F_FULLFSYNC`.
        target_vendor = "apple" => &[25, 45, 102],
        // ENOTTY and Linux's EOPNOTSUPP.
        _ => &[25, 95],
    };
    flushed.or_else(|error| {
        let is_refusal = matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput)
            || error.raw_os_error().is_some_and(|code| REFUSALS.contains(&code));
        if is_refusal { Ok(()) } else { Err(error) }
    })
}

/// Writes beside `path` and then renames, so that a failure or a kill leaves the old file as it was.
pub fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if is_stream(path) {
        // Unlike `fs::write`, this does not truncate, which Windows' devices refuse.
        return fs::File::options().write(true).open(path)?.write_all(bytes);
    }
    Staged::new(path, bytes)?.commit()
}

/// Removes what a killed run has left in a folder.
pub fn remove_unfinished(folder: &Path) {
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with(UNFINISHED) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn a_refused_flush_is_no_failure_but_a_full_disk_is() {
        let refused = fs::File::create("/dev/null").unwrap().sync_data();
        assert!(refused.is_err() && unless_unsupported(refused).is_ok());
        let is_fatal = |code| unless_unsupported(Err(io::Error::from_raw_os_error(code))).is_err();
        // ENOTTY and EOPNOTSUPP; then EIO, ENOSPC and EDQUOT.
        assert_eq!([25, 95, 5, 28, 122].map(is_fatal), [false, false, true, true, true]);
    }
}
