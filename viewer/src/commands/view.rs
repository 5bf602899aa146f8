//! `callout view`: opens the window.

use std::path::PathBuf;

use super::options::{Reading, Viewing};
use super::{Failure, Outcome};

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
    /// Draw what the file marks invisible too
    #[arg(long)]
    show_hidden: bool,
    #[command(flatten)]
    viewing: Viewing,
    #[command(flatten)]
    reading: Reading,
}

#[cfg(feature = "window")]
pub fn run(arguments: Arguments) -> Outcome {
    use callout_engine::{PartStyle, Preset};
    use callout_state::{Choices, Launch, Opening, Pose};

    let Arguments { files, against, view, show_hidden, viewing, reading } = arguments;
    let Viewing { part, look, section, literal_text } = viewing;
    let mut preset = Preset::for_user(reading.preset, Preset::NEWEST);
    // Only `--part wire` asks for 0.1's picture. The wire of the style menu does not.
    preset.plain_wire |= part != Some(PartStyle::Wire);
    let literal_text = literal_text || !preset.readable_text;
    let opening = Opening {
        view,
        pose: look.map(|look| Pose::of(look.camera())),
        choices: Choices { style: part, show_hidden, section, literal_text, balloons: false },
        ..Opening::default()
    };
    let (files, options, limits) =
        (super::input::expanded(&files), reading.open_options_under(preset)?, reading.limits());
    let launch = Launch { files, against, options, limits, opening };
    crate::window::run(launch).map_err(Failure::new)?;
    Ok(super::Status::Done)
}

#[cfg(not(feature = "window"))]
pub use refuse as run;

pub fn refuse(_: Arguments) -> Outcome {
    Err(Failure::new(
        "this callout was built without the `window` feature; `callout --help` lists what it can do",
    ))
}
