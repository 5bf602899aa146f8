//! What `-o` and `--format` mean together.

use std::path::{Path, PathBuf};

use crate::commands::Failure;
use crate::files;
use crate::output::Format;

pub enum Destination {
    /// One file, or standard output for `-`.
    File(PathBuf),
    Folder(PathBuf),
}

impl Destination {
    pub fn choose(path: &Path, format: Option<Format>) -> Result<(Self, Format), Failure> {
        let named = Format::of(path);
        let is_folder = path.is_dir() || path.to_string_lossy().ends_with(std::path::is_separator);
        let is_stream = path == "-" || files::is_stream(path);
        let (file, folder) = (Self::File(path.to_owned()), Self::Folder(path.to_owned()));
        let given = format.unwrap_or_default();
        match named {
            _ if is_stream => Ok((file, format.or(named).unwrap_or(given))),
            _ if is_folder => Ok((folder, given)),
            Some(named) if format.is_none_or(|format| format == named) => Ok((file, named)),
            Some(_) => Err(Failure::at(
                path,
                format!("the name does not fit --format {}", given.extension()),
            )),
            None if !path.exists() && (path.extension().is_none() || format.is_some()) => {
                Ok((folder, given))
            }
            None => Err(Failure::at(
                path,
                format!("the output must be a {} file, or a folder", Format::list()),
            )),
        }
    }
}
