//! The command line's options and outputs, so that Python has the same defaults and the same checks.

use std::path::Path;
use std::sync::Arc;

use callout_engine::{
    Diff, Document, Error, InspectionRecord, Limits, OpenOptions, Scene, SceneOptions, View,
};
use clap::{Parser, ValueEnum};

pub use super::mesh::Format as MeshFormat;
use super::options::{Drawing, Framing, Reading};
pub use super::remark::Remark;
use super::test::Settings;
use super::{Failure, inspect};
use crate::files;
use crate::output::Fineness;
pub use crate::output::{Encoder, Figure, Format, MM_PER_INCH, ReportFormat};

/// The options under Size, What is drawn, The part and Reading.
#[derive(Clone)]
pub struct Options {
    framing: Framing,
    drawing: Drawing,
    reading: Reading,
}

impl Options {
    pub fn parse(words: &[String]) -> Result<Self, Error> {
        let Settings { framing, drawing, reading } =
            Settings::try_parse_from(words).map_err(|error| {
                let message = error.to_string();
                let sentence = message.split("\n\n").next().unwrap_or_default();
                Error::Argument(Vec::from_iter(sentence.split_whitespace().skip(1)).join(" "))
            })?;
        Ok(Self { framing, drawing, reading })
    }

    pub fn open_options(&self) -> Result<OpenOptions, Error> {
        self.reading.open_options().map_err(argument)
    }

    pub fn limits(&self) -> Limits {
        self.reading.limits()
    }

    /// Without the part's style and fineness, which depend on the view and the picture.
    pub fn scene_options(&self) -> SceneOptions {
        self.drawing.scene_options()
    }

    pub fn scene(&self, document: &Document, view: &View, limits: &Limits) -> (Scene, Vec<Remark>) {
        let Self { drawing, framing, .. } = self;
        let scene = drawing.scene(document, view, framing, limits, |it| framing.viewport(it));
        let remarks =
            [drawing.unknown_layers(document), drawing.remarks(view, &scene, framing.region)];
        (scene, remarks.concat())
    }

    pub fn overlay(&self, diff: &Diff, [old, new]: [&Document; 2], view: &View) -> Scene {
        let options = Fineness::for_side(self.framing.likely_side()).apply(self.scene_options());
        diff.overlay(old, new, view, &options).scene
    }

    pub fn figure(&self, scene: Arc<Scene>, title: String) -> Figure {
        let appearance = self.drawing.appearance(&scene);
        self.framing.figure(scene, appearance, title)
    }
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

/// Whole or not at all, and never over a STEP file.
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
