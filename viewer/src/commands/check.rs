//! `callout check`: the rules of the standard that files break.

use std::path::PathBuf;

use callout_engine::{Diagnostic, Severity};
use serde::Serialize;

use super::console::count;
use super::options::Reading;
use super::remark::{self, Remark};
use super::{Console, Outcome, Status, input, parallel};

/// The version of the JSON. Fields may be added without a change.
const SCHEMA: u32 = 1;

const EXAMPLES: &str = "\
Examples:
  callout check part.stp
  callout check exports --json | jq '.files[].diagnostics[].code'

Exit status: 0 no rule is broken, 1 a rule is broken, 2 a file could not be read.";

/// Report where files break the rules of the draughting modules
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// STEP files, folders of them, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print the findings as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Serialize)]
struct Report {
    schema: u32,
    files: Vec<Checked>,
}

#[derive(Serialize)]
struct Checked {
    path: String,
    diagnostics: Vec<Diagnostic>,
    /// Why the file could not be checked.
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let options = arguments.reading.open_options()?;
    let (inputs, failures) = input::gather(&arguments.files);
    let mut status = failures.iter().map(|failure| console.fail(failure)).max().unwrap_or_default();
    let bar = console.progress(inputs.len());
    let results = parallel::map(&inputs, |input| {
        let result = input::open(&input.path, &options).map(|document| document.check());
        bar.inc(1);
        result
    });
    drop(bar);

    let (mut files, mut broken) = (Vec::new(), 0);
    for (input, result) in inputs.iter().zip(results) {
        let error = result.as_ref().err().map(|failure| {
            status = console.fail(failure);
            failure.cause.clone()
        });
        let diagnostics = result.unwrap_or_default();
        let (errors, others): (Vec<_>, Vec<_>) =
            diagnostics.iter().map(Remark::from).partition(|it| it.severity == Severity::Error);
        broken += errors.len();
        if !arguments.json {
            // The findings are the result, so repeats are not shortened.
            console.print(remark::lines(&input.path, &errors, false))?;
            console.remark(&input.path, others);
        }
        files.push(Checked { path: input.path.display().to_string(), diagnostics, error });
    }

    if arguments.json {
        console.print_json(&Report { schema: SCHEMA, files })?;
    } else {
        let checked = files.iter().filter(|file| file.error.is_none()).count();
        console.say(format!("{} checked, {}", count(checked, "file"), count(broken, "error")));
    }
    Ok(status.max(Status::findings_if(broken > 0)))
}
