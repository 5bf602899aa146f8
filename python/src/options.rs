//! Python's keywords, which the package has checked and typed, as the engine's options.

use std::path::PathBuf;

use callout_commands::bindings::{self, Reading};
use callout_engine::{Error, Limits, OpenOptions, Request};
use pyo3::prelude::*;

use crate::error::{Result, argument};

/// The keywords of `callout.open`.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct ReadingOptions {
    preset: Option<String>,
    fonts: Vec<(String, PathBuf)>,
    font_dirs: Vec<PathBuf>,
    system_fonts: bool,
    symbols: Vec<PathBuf>,
    external_files: bool,
    encoding: Option<String>,
    limits: Vec<(String, usize)>,
}

impl ReadingOptions {
    /// The commands' form of them. Fails for a preset or a limit that does not exist.
    pub fn checked(self) -> Result<Reading> {
        self.limits.iter().try_for_each(|(name, value)| Limits::default().set(name, *value))?;
        Ok(Reading {
            preset: self.preset.map(|name| name.parse()).transpose()?,
            fonts: self.fonts,
            font_folders: self.font_dirs,
            no_system_fonts: !self.system_fonts,
            symbols: self.symbols,
            no_external_files: !self.external_files,
            encoding: self.encoding,
            limits: self.limits,
        })
    }
}

/// Python opens other files only when it is asked to, and then does so under any preset.
pub fn open_options(reading: &Reading) -> std::result::Result<OpenOptions, Error> {
    Ok(bindings::open_options(reading)?.external_files(!reading.no_external_files))
}

pub fn request(json: &str) -> Result<Request> {
    // By way of a value, so that a message names no line and column of JSON that the user never saw.
    let read = serde_json::from_str(json).and_then(serde_json::from_value);
    Ok(read.map_err(|error| argument(error.to_string()))?)
}

/// The options with which `callout test` reads and draws as these keywords ask.
#[pyfunction]
pub fn test_options(reading: ReadingOptions, request: &str) -> Result<Vec<String>> {
    Ok(bindings::test_options(self::request(request)?, reading.checked()?))
}
