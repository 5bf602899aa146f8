//! `callout render`: pictures of one file or of many.

mod batch;
mod destination;

use std::path::PathBuf;

use callout_engine::PaperSize;

use super::console::count;
use super::options::{Drawing, Framing, Reading, Renderer};
use super::{Console, Outcome, Status, input, parallel};
use crate::output::Format;
use batch::{Batch, Tally};

const EXAMPLES: &str = "\
An image is 1920 pixels on its longer side unless --size or --dpi is given; SVG and PDF have the
view's real size unless --page is. In a folder, pictures are named STEM.png, or STEM.N-VIEW.png with
--all-views, under the input's own subfolders.

Examples:
  callout render part.stp -o part.png
  callout render part.stp -o part.pdf --all-views --page A3   A page to print for each view
  callout render part.stp -o part.html                        The model to turn, in any browser
  callout render part.stp -o cut.png --look front --section 0,0,0,0,-1,0
  callout render part.stp -o title.png --dpi 600 --region 230,10,410,60
  callout render exports -o pictures --format svg             Every STEP file in a folder
  gunzip -c part.stp.gz | callout render - -o - > part.png";

/// Draw files to PNG, SVG, PDF, JPEG, TIFF or WebP, or write a web page that shows one
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// STEP or SFC files, folders of them, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// A .png, .svg, .pdf, .jpg, .tif, .webp or .html file, a folder for several pictures, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The format, where OUT does not show it [default: png]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// The view, by its number or name in `callout info` [default: the first sheet, else the first
    /// saved view with annotations, else the model]
    #[arg(long, value_name = "N|NAME")]
    view: Option<String>,
    /// Draw every view
    #[arg(long, conflicts_with = "view")]
    all_views: bool,
    /// Put each view of a PDF or SVG on paper of this size, with a strip that states its scale: A0
    /// to A5, letter, legal, tabloid, or WxH in mm
    #[arg(long, value_name = "SIZE")]
    page: Option<PaperSize>,
    /// What draws the pixels
    #[arg(long, value_enum, default_value_t)]
    backend: Renderer,
    /// Exit with status 1 if there is a warning
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    framing: Framing,
    #[command(flatten)]
    drawing: Drawing,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let (inputs, unreadable) = input::gather(&arguments.files);
    let batch = Batch::new(arguments, console, &inputs)?;
    let status = unreadable.iter().map(|failure| console.fail(failure)).max().unwrap_or_default();

    let bar = console.progress(inputs.len());
    let tallies = parallel::map(&inputs, |input| {
        let tally = batch.file(input).unwrap_or_else(|failure| {
            console.fail(&failure.within(&input.path));
            Tally { failed: true, ..Tally::default() }
        });
        bar.inc(1);
        tally
    });
    drop(bar);
    batch.encoder.rasteriser().inspect(|it| console.name_backend(it));
    batch.write_pages(&Vec::from_iter(tallies.iter().flat_map(|tally| &tally.pages)))?;

    let pictures = tallies.iter().map(|tally| tally.pictures).sum();
    let warned = tallies.iter().filter(|tally| tally.warned).count();
    let failed = tallies.iter().filter(|tally| tally.failed).count();
    if inputs.len() > 1 || pictures > 1 {
        let (pictures, files) = (count(pictures, "picture"), count(inputs.len(), "file"));
        console.say(format!("{pictures} from {files}: {warned} with warnings, {failed} failed"));
    }
    Ok(match failed {
        0 => status.max(Status::findings_if(arguments.strict && warned > 0)),
        _ => Status::Failed,
    })
}
