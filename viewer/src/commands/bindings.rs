//! What the Python package shares with the commands: reading options, formats and safe writing.

use std::path::Path;

use callout_engine::{Error, InspectionRecord, OpenOptions, Request};
use clap::ValueEnum;

pub use super::mesh::Format as MeshFormat;
pub use super::options::Reading;
pub use super::remark::Remark;
pub use super::run_headless;
use super::test::Settings;
use super::{Failure, inspect};
use crate::files;
pub use crate::output::{Encoder, Format, ReportFormat};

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

/// The balloon numbers of an earlier STEP file, workbook or CSV.
pub fn record(path: &Path, options: &OpenOptions) -> Result<InspectionRecord, Error> {
    inspect::record(path, options).map_err(argument)
}

/// Writes a file whole or not at all, and never over a STEP file.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    if path.is_file() && files::is_step(path) {
        return Err(Error::Argument(format!(
            "{} is a STEP file; choose another name",
            path.display()
        )));
    }
    Ok(files::write_whole(path, bytes)?)
}

fn argument(failure: Failure) -> Error {
    Error::Argument(failure.to_string().replacen(": error", "", 1))
}
