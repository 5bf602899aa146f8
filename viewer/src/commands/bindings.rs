//! What the Python package shares with the commands: reading options, formats and safe writing.

use std::path::Path;

use callout_engine::{Earlier, Error, Limits, OpenOptions, Request};
use clap::ValueEnum;

use super::Failure;
use super::inspect::open_earlier;
pub use super::mesh::Format as MeshFormat;
pub use super::options::Reading;
pub use super::remark::Remark;
pub use super::run_headless;
use super::test::Settings;
use crate::files;
use crate::output;
pub use crate::output::{Encoder, Format, ReportFormat, Template};
pub use callout_state::Showing;

/// Loads the fonts and symbols that the options name.
pub fn open_options(reading: &Reading) -> Result<OpenOptions, Error> {
    reading.open_options().map_err(argument)
}

/// The options with which `callout test` draws a request.
pub fn test_options(request: Request, reading: Reading) -> Vec<String> {
    let limits = reading.limits.iter().map(|(name, value)| format!("--limit={name}={value}"));
    let preset = reading.preset.and_then(|it| it.name()).map(|name| format!("--preset={name}"));
    let mut unrecorded = Vec::from_iter(limits.chain(preset));
    let mut words = Settings::of(request, reading).words();
    unrecorded.retain(|word| !words.contains(word));
    words.append(&mut unrecorded);
    words
}

/// A format by its name or its extension.
pub fn format<F: ValueEnum>(name: &str) -> Result<F, Error> {
    F::from_str(name, true).map_err(|_| {
        let known = F::value_variants().iter().filter_map(F::to_possible_value);
        let known: Vec<_> = known.map(|value| value.get_name().to_owned()).collect();
        Error::Argument(format!("'{name}' is not one of the formats {}", known.join(", ")))
    })
}

/// An earlier STEP file, workbook or CSV.
pub fn earlier(path: &Path, options: &OpenOptions, limits: &Limits) -> Result<Earlier, Error> {
    open_earlier(path, options, limits).map_err(argument)
}

/// Writes a file whole or not at all, and never over a STEP file.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    refuse_step(path)?;
    Ok(files::write_whole(path, bytes)?)
}

/// As [`write()`], but a report that may have been filled in is kept. Gives a phrase if it was.
pub fn write_report(path: &Path, bytes: &[u8]) -> Result<Option<String>, Error> {
    refuse_step(path)?;
    Ok(output::write_report(path, bytes)?)
}

fn refuse_step(path: &Path) -> Result<(), Error> {
    if path.is_file() && files::is_step(path) {
        return Err(Error::Argument(format!(
            "{} is a STEP file; choose another name",
            path.display()
        )));
    }
    Ok(())
}

fn argument(failure: Failure) -> Error {
    Error::Argument(failure.to_string().replacen(": error", "", 1))
}
