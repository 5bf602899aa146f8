//! `callout mesh`: the part as triangles.

use std::path::{Path, PathBuf};

use callout_engine::{Colour, Document, Error, SceneOptions, Section};
use clap::ValueEnum;

use super::options::{Reading, positive, section};
use super::outputs::Outputs;
use super::remark::Remark;
use super::{Console, Failure, Outcome, Status, input};

const EXAMPLES: &str = "\
STL is binary, in the model's millimetres, and has the faces alone. Binary glTF is in metres with
+Y up, and also has the product tree, colours, edges, annotations, and the saved views as cameras.

Examples:
  callout mesh part.stp -o part.glb
  callout mesh part.stp -o blender.glb --lines-as-triangles
  callout mesh part.stp -o part.stl --tolerance 0.01";

/// Write the part as triangles, to STL or binary glTF
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A STEP file, or - for standard input
    #[arg(value_parser = input::one_file())]
    file: PathBuf,
    /// A .stl or .glb file, or - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    /// The format, where OUT does not show it
    #[arg(long, ignore_case = true)]
    format: Option<Format>,
    /// How far a triangle may lie from its face [default: 0.1% of the part's diagonal]
    #[arg(long, value_name = "MM", value_parser = positive, allow_hyphen_values = true)]
    tolerance: Option<f64>,
    /// Cut the part at this point, in mm, remove the side that the normal points to, and close the cut
    #[arg(long, value_name = "X,Y,Z,NX,NY,NZ", value_parser = section, allow_hyphen_values = true)]
    section: Option<Section>,
    /// Leave the annotations out of glTF
    #[arg(long)]
    no_annotations: bool,
    /// Leave the edges of the part's faces out of glTF
    #[arg(long)]
    no_edges: bool,
    /// Write lettering, leaders, frames and wireframes as triangles, for a Blender render
    #[arg(long)]
    lines_as_triangles: bool,
    /// What glTF will be seen on, so that no ink vanishes: white, black or #rrggbb
    #[arg(long, value_name = "COLOUR", default_value = "white")]
    background: Colour,
    /// Keep the file's colours in glTF, even where they cannot be seen on the background
    #[arg(long)]
    true_colour: bool,
    /// Take in what the file marks invisible too
    #[arg(long)]
    show_hidden: bool,
    /// Exit with status 1 if there is a warning
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Stl,
    Glb,
}

impl Format {
    fn choose(path: &Path, given: Option<Self>) -> Result<Self, Failure> {
        let named = path.extension().and_then(|it| Self::from_str(it.to_str()?, true).ok());
        match (named, given) {
            (Some(named), Some(given)) if named != given => {
                Err(Failure::at(path, "the name does not fit --format"))
            }
            _ => named.or(given).ok_or_else(|| {
                Failure::at(path, "the output must be a .stl or .glb file, or have a --format")
            }),
        }
    }

    pub fn encode(
        self,
        document: &Document,
        options: &SceneOptions,
    ) -> Result<(Vec<u8>, Vec<Remark>), Error> {
        let (bytes, diagnostics) = match self {
            Self::Glb => document.to_glb(options).map(|glb| (glb.bytes, glb.diagnostics))?,
            Self::Stl => document.stl(options)?,
        };
        Ok((bytes, diagnostics.iter().map(Remark::from).collect()))
    }
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let Arguments { file, output, reading, .. } = arguments;
    let format = Format::choose(output, arguments.format)?;
    let document = input::open(file, &reading.open_options()?)?;
    let mut options = SceneOptions::new()
        .annotations(!arguments.no_annotations)
        .show_hidden(arguments.show_hidden)
        .gltf_edges(!arguments.no_edges)
        .gltf_lines_as_triangles(arguments.lines_as_triangles)
        .gltf_background(arguments.background)
        .gltf_true_colour(arguments.true_colour);
    if let Some(tolerance) = arguments.tolerance {
        options = options.tolerance(tolerance);
    }
    if let Some(section) = arguments.section {
        options = options.section(section);
    }
    let (bytes, remarks) =
        format.encode(&document, &options).map_err(|error| Failure::from(error).within(file))?;
    let is_warned = remarks.iter().any(Remark::is_loss);
    console.remark(file, remarks);
    if output == "-" {
        console.write(&bytes)?;
    } else {
        let outputs = Outputs::protecting([&**file].into_iter().chain(reading.files()));
        outputs.protect(document.component_paths());
        outputs.write(output, &bytes)?;
        console.detail(format!("wrote {}", output.display()));
    }
    Ok(Status::findings_if(arguments.strict && is_warned))
}
