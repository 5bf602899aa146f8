//! `callout diff`: what changed between two drawings.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use callout_engine::{Appearance, Diff, Document, Figure, Severity};

use super::console::count;
use super::options::{Framing, Reading, Renderer, Viewing};
use super::outputs::Outputs;
use super::{Console, Failure, Outcome, Status, input};
use crate::output::{Encoder, Format};

const EXAMPLES: &str = "\
In the overlay, orange is only in A and blue only in B. The rest of a changed annotation is black,
in a dashed box, and all else is grey. Exit status: 0 the same, 1 different, 2 could not compare.

Examples:
  callout diff rev-a.stp rev-b.stp
  callout diff rev-a.stp rev-b.stp -o changes.png
  callout diff rev-a.stp rev-b.stp --json | jq '.changes[].edits[].kind'";

/// List what changed between two revisions of a drawing
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The old revision
    #[arg(value_name = "A", value_parser = input::one_file())]
    old: PathBuf,
    /// The new revision
    #[arg(value_name = "B", value_parser = input::one_file())]
    new: PathBuf,
    /// Draw an overlay to a .png, .svg, .pdf, .jpg, .tif or .webp file
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Print the changes as JSON
    #[arg(long)]
    json: bool,
    /// The view of B to draw [default: its default view, unless only others have changed]
    #[arg(long, value_name = "N|NAME", requires = "output")]
    view: Option<String>,
    /// Neither compare nor draw the part
    #[arg(long, conflicts_with = "part")]
    no_part: bool,
    /// What draws the pixels
    #[arg(long, value_enum, default_value_t)]
    backend: Renderer,
    #[command(flatten)]
    framing: Framing,
    #[command(flatten)]
    viewing: Viewing,
    #[command(flatten)]
    reading: Reading,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let options = arguments.reading.open_options()?;
    let (old, new) =
        (input::open(&arguments.old, &options)?, input::open(&arguments.new, &options)?);
    let diff =
        if arguments.no_part { Diff::without_part(&old, &new) } else { Diff::new(&old, &new) };
    for (file, diagnostics) in [&arguments.old, &arguments.new].into_iter().zip(diff.diagnostics())
    {
        let wanted =
            diagnostics.iter().filter(|d| d.severity != Severity::Note || console.is_verbose());
        console.remark(file, wanted);
    }
    if arguments.json {
        console.print_json(&diff)?;
    } else {
        console.print(diff.changes().iter().map(ToString::to_string).chain([summary(&diff)]))?;
    }
    if let Some(path) = &arguments.output {
        let bytes = arguments.overlay(&diff, [&old, &new], path, console)?;
        let inputs =
            [&*arguments.old, &*arguments.new].into_iter().chain(arguments.reading.files());
        let outputs = Outputs::protecting(inputs);
        outputs.protect([&old, &new].into_iter().flat_map(Document::component_paths));
        outputs.write(path, &bytes)?;
    }
    Ok(Status::findings_if(!diff.changes().is_empty()))
}

fn summary(diff: &Diff) -> String {
    let mut kinds = BTreeMap::new();
    for change in diff.changes() {
        for same in change.edits.chunk_by(|a, b| a.kind == b.kind) {
            *kinds.entry(same[0].kind).or_insert(0) += 1;
        }
    }
    let kinds: Vec<_> = kinds.iter().map(|(kind, number)| format!("{number} {kind}")).collect();
    let same = count(diff.unchanged(), "annotation");
    match diff.changes().len() {
        0 => format!("no changes; {same} the same"),
        changes => format!("{} ({}); {same} the same", count(changes, "change"), kinds.join(", ")),
    }
}

impl Arguments {
    fn overlay(
        &self,
        diff: &Diff,
        [old, new]: [&Document; 2],
        path: &Path,
        console: &Console,
    ) -> Result<Vec<u8>, Failure> {
        let view = self.view.as_ref().map_or(Ok(diff.first_view(new)), |name| new.view(name));
        let view = view.map_err(|error| Failure::at(&self.new, error))?;
        let mut request = self.viewing.request(&self.framing);
        request.part = !self.no_part;
        let scene = diff.overlay(old, new, view, &request.scene_options()).scene;
        console.remark(&self.new, &request.unused_look(view));
        let unknown = || {
            Failure::at(path, format!("the output must be a {} file", Format::list_of_pictures()))
        };
        let format = Format::of(path).filter(|&it| it != Format::Html).ok_or_else(unknown)?;
        let encoder = Encoder::new(format, self.reading.limits(), || self.backend.open())?;
        let figure = Figure {
            appearance: Appearance::default(),
            ..request.figure(scene, view.name.clone())
        };
        console.remark(&self.new, &encoder.diagnostics(&figure));
        let bytes = encoder.encode(&[&figure])?;
        encoder.rasteriser().inspect(|it| console.name_backend(it));
        let (all, index) = (diff.changes().len(), view.index);
        let shown = diff.changes().iter().filter(|change| change.views.contains(&index)).count();
        if shown < all {
            console.say(format!(
                "the overlay of view {index} has {shown} of {all} changes; --view chooses another"
            ));
        }
        Ok(bytes)
    }
}
