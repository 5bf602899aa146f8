//! `callout inspect`: balloons, and the list of characteristics.

use std::path::{Path, PathBuf};

use callout_engine::{Inspection, InspectionRecord, OpenOptions, Severity};

use super::console::count;
use super::options::Reading;
use super::outputs::Outputs;
use super::{Console, Failure, Outcome, Status, input};
use crate::files::has_extension;
use crate::output::ReportFormat;

const EXAMPLES: &str = "\
The PDF has the ballooned views and then the list. The workbook follows AS9102 Form 3, with a
picture in each row and results that turn green or red. The CSV has the same rows.
A model that lies outside its own tolerance is flagged in its row and warned of; the status is 0.

Examples:
  callout inspect part.stp -o part.pdf -o part.xlsx
  callout inspect rev-b.stp --against rev-a.xlsx -o rev-b.xlsx";

/// Number a file's dimensions, tolerances and notes, and write the inspection report
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A STEP file, or - for standard input
    #[arg(value_parser = input::one_file())]
    file: PathBuf,
    /// A .pdf, .xlsx or .csv file to write; give it again for another
    #[arg(short, long, value_name = "OUT", required = true)]
    output: Vec<PathBuf>,
    /// Keep the balloon numbers of an earlier STEP file, workbook or CSV, and mark what changed
    #[arg(long, value_name = "OLD")]
    against: Option<PathBuf>,
    /// Exit with status 1 if there is a warning, such as a flagged row
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let format = |path: &PathBuf| {
        ReportFormat::of(path).ok_or_else(|| {
            Failure::at(path, format!("the output must be a {} file", ReportFormat::LIST))
        })
    };
    let formats = arguments.output.iter().map(format).collect::<Result<Vec<_>, _>>()?;
    let options = arguments.reading.open_options()?;
    let earlier = arguments.against.as_deref().map(|path| record(path, &options)).transpose()?;
    let document = input::open(&arguments.file, &options)?;
    let report = document.report();
    let mut inspection = Inspection::new(&document, &report);
    if let Some(earlier) = &earlier {
        inspection = inspection.against(earlier);
    }

    let mut diagnostics = report.diagnostics;
    diagnostics.retain(|it| it.severity != Severity::Note || console.is_verbose());
    diagnostics.extend(inspection.diagnostics());
    console.remark(&arguments.file, &diagnostics);
    // The earlier report may hold a person's results.
    let inputs = [&*arguments.file].into_iter().chain(arguments.against.as_deref());
    let outputs = Outputs::protecting(inputs.chain(arguments.reading.files()));
    outputs.protect(document.component_paths());
    for (path, format) in arguments.output.iter().zip(formats) {
        let bytes = format.encode(&inspection).map_err(|error| Failure::at(path, error))?;
        outputs.write(path, &bytes)?;
        console.detail(format!("wrote {}", path.display()));
    }

    inspection
        .changes()
        .for_each(|(number, change)| console.say(format!("balloon {number}: {change}")));
    let all = inspection.characteristics();
    let by_eye = all.iter().filter(|it| it.text.is_empty()).count();
    let flagged = all.iter().filter(|it| it.is_modelled_outside()).count();
    console.say(format!(
        "{}: {by_eye} to be read by eye, {flagged} flagged",
        count(all.len(), "characteristic")
    ));
    let is_warned = diagnostics.iter().any(|found| found.severity != Severity::Note);
    Ok(Status::findings_if(arguments.strict && is_warned))
}

pub fn record(path: &Path, options: &OpenOptions) -> Result<InspectionRecord, Failure> {
    if has_extension(path, &["pdf"]) {
        return Err(Failure::at(
            path,
            "a PDF does not hold its numbers; name the workbook, the CSV or the STEP file",
        ));
    }
    if has_extension(path, &["xlsx", "csv"]) {
        let bytes = std::fs::read(path).map_err(|error| Failure::at(path, error))?;
        return InspectionRecord::read(&bytes).map_err(|error| Failure::at(path, error));
    }
    let document = input::open(path, options)?;
    Ok(Inspection::new(&document, &document.report()).record())
}
