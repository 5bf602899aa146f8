//! `callout view`: opens the window.

use std::path::PathBuf;

use super::options::Reading;
use super::{Failure, Outcome, Status};
use crate::window::{self, Launch};

const EXAMPLES: &str = "\
Examples:
  callout part.stp                        The word `view` may be left out
  callout view part.stp --view 2          Start at the second view
  callout view new.stp --against old.stp  Show what changed";

/// Open files in the window
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// STEP files, plain or compressed
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Compare the first file with another revision
    #[arg(long, value_name = "FILE", requires = "files")]
    against: Option<PathBuf>,
    /// The view to show first, by its number or name in `callout info`
    #[arg(long, value_name = "N|NAME")]
    view: Option<String>,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(Arguments { files, against, view, reading }: Arguments) -> Outcome {
    let options = reading.open_options()?;
    window::run(Launch { files, against, options, view }).map_err(Failure::new)?;
    Ok(Status::Done)
}
