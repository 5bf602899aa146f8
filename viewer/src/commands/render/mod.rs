//! `callout render`: pictures of one file or of many.

mod destination;

use std::path::PathBuf;

use callout_engine::{Code, Document, OpenOptions, Rasteriser, View};

use super::console::count;
use super::input::{self, Input};
use super::options::{Drawing, Framing, MM_PER_INCH, Reading, Renderer};
use super::output::Output;
use super::remark::Remark;
use super::{Console, Failure, Outcome, Status, parallel};
use destination::{Destination, Format};

const EXAMPLES: &str = "\
A picture is 1920 pixels on its longer side unless --size or --dpi is given. In a folder it is named
STEM.png, or STEM.N-VIEW.png with --all-views, under the input's own subfolders.

Examples:
  callout render part.stp -o part.png
  callout render part.stp -o part.pdf --all-views             A page for each view
  callout render part.stp -o title.png --dpi 600 --region 230,10,410,60
  callout render exports -o pictures --format svg             Every STEP file in a folder
  gunzip -c part.stp.gz | callout render - -o - > part.png";

/// Draw files to PNG, SVG or PDF
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// STEP files, folders of them, or - for standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// A .png, .svg or .pdf file, a folder for several pictures, or - for standard output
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
    /// What draws a PNG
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

struct Batch<'a> {
    arguments: &'a Arguments,
    console: &'a Console,
    options: OpenOptions,
    destination: Destination,
    format: Format,
    rasteriser: Rasteriser,
    output: Output,
    is_one_file: bool,
}

/// What became of one file.
#[derive(Default)]
struct Tally {
    pictures: usize,
    warned: bool,
    failed: bool,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let (destination, format) = Destination::choose(&arguments.output, arguments.format)?;
    let (inputs, unreadable) = input::gather(&arguments.files);
    if inputs.len() > 1 && matches!(destination, Destination::File(_)) {
        return Err(too_many(count(inputs.len(), "file")));
    }
    let paths = inputs.iter().map(|input| input.path.as_path());
    let batch = Batch {
        arguments,
        console,
        options: arguments.reading.open_options()?,
        destination,
        format,
        rasteriser: arguments.backend.open(arguments.reading.limits(), console)?,
        output: Output::sparing(paths.chain(arguments.reading.files())),
        is_one_file: inputs.len() == 1,
    };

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

fn too_many(what: String) -> Failure {
    Failure::new(format!("{what} do not fit in one picture; give -o a folder or a .pdf file"))
}

impl Batch<'_> {
    fn file(&self, input: &Input) -> Result<Tally, Failure> {
        let document = input::open(&input.path, &self.options)?;
        let views = match &self.arguments.view {
            Some(name) => std::slice::from_ref(document.view(name)?),
            None if self.arguments.all_views => document.views(),
            None => std::slice::from_ref(document.default_view()),
        };
        if views.len() > 1 && matches!(self.destination, Destination::File(_)) {
            return Err(too_many(count(views.len(), "view")));
        }
        let drawn =
            parallel::map_if(self.is_one_file, views, |view| self.view(input, &document, view));
        let (remarks, results): (Vec<_>, Vec<_>) = drawn.into_iter().unzip();

        let unknown_layers = self.arguments.drawing.unknown_layers(&document);
        let remarks = [unknown_layers, remarks.concat()].concat();
        let warned = remarks.iter().any(Remark::is_loss);
        self.console.remark(&input.path, remarks);
        let pictures = results.iter().flatten().count();
        for failure in results.into_iter().filter_map(Result::err) {
            self.console.fail(&failure.within(&input.path));
        }
        Ok(Tally { pictures, warned, failed: pictures < views.len() })
    }

    fn view(
        &self,
        input: &Input,
        document: &Document,
        view: &View,
    ) -> (Vec<Remark>, Result<(), Failure>) {
        let Arguments { drawing, framing, .. } = self.arguments;
        let scene = drawing.scene(document, view);
        // Who chooses a region expects things to lie outside it.
        let diagnostics = scene
            .diagnostics()
            .iter()
            .filter(|d| d.code != Code::Stray || framing.region.is_none());
        let blank = drawing.why_blank(view, &scene, framing.window(&scene));
        let remarks = diagnostics.map(Remark::from).chain(blank).collect();

        let viewport = framing.viewport(&scene);
        let mut bytes = Vec::new();
        let encoded = self
            .rasteriser
            .render(&scene, &viewport, &drawing.appearance(&scene))
            .and_then(|picture| {
                picture.write_png(&mut bytes, Some(viewport.pixels_per_mm() * MM_PER_INCH))
            });
        (remarks, encoded.map_err(Failure::from).and_then(|()| self.write(input, view, &bytes)))
    }

    fn write(&self, input: &Input, view: &View, bytes: &[u8]) -> Result<(), Failure> {
        let path = match &self.destination {
            Destination::File(path) if path == "-" => return self.console.write(bytes),
            Destination::File(path) => path.clone(),
            Destination::Folder(folder) => {
                let stem =
                    if self.arguments.all_views { input.stem_of(view) } else { input.stem.clone() };
                folder.join(format!("{stem}.{}", self.format.extension()))
            }
        };
        self.output.write(&path, bytes)?;
        self.console.detail(format!("wrote {}", path.display()));
        Ok(())
    }
}
