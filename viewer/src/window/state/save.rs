//! The view as a file, or on its way to a printer.

use std::path::Path;
use std::process::{Command, Stdio};

use callout_engine::{Backend, Colour, Error, Limits, Rasteriser, Viewport};

use super::recipe::{Recipe, Source};
use super::{DisplayOptions, Drawing, name_of};
use crate::files;
use crate::output::{Encoder, Figure, Format, MM_PER_INCH, ReportFormat};

/// An image has this resolution, as long as its longer side stays within [`SIDES`] pixels.
const DPI: f64 = 200.0;
const SIDES: [f64; 2] = [1920.0, 8192.0];

/// The view as it is shown, without highlights.
pub struct Snapshot {
    figure: Figure,
    stem: String,
    source: Source,
    recipe: Recipe,
    limits: Limits,
}

impl Snapshot {
    pub fn of(
        drawing: &Drawing,
        display: &DisplayOptions,
        stem: String,
        only_window: bool,
    ) -> Self {
        let window = if only_window { drawing.navigation.window() } else { drawing.whole() };
        let (camera, side) = (drawing.navigation.camera(), window.size().max_element());
        let scale = (side * DPI / MM_PER_INCH).clamp(SIDES[0], SIDES[1]) / side;
        let pixels = (window.size() * scale).to_array().map(|side| (side.round() as u32).max(1));
        let figure = Figure {
            scene: drawing.resolved.scene.clone(),
            appearance: drawing.appearance(display),
            camera,
            window,
            viewport: Viewport::centred(camera, window.centre(), scale, pixels),
            title: format!("{stem} - {}", drawing.view_name()),
            paper: None,
        };
        let Drawing { source, resolved, limits, .. } = drawing;
        Self { figure, stem, source: source.clone(), recipe: resolved.recipe, limits: *limits }
    }

    /// The picture may be far larger than the canvas, and then needs a finer mesh.
    fn refine(&mut self) {
        let Figure { scene, viewport, .. } = &mut self.figure;
        let finer = self.recipe.fineness.finer(scene, viewport.pixels_per_mm(), &self.limits);
        if let Some(fineness) = finer {
            let (mut finer, _) = self.source.scene(&Recipe { fineness, ..self.recipe });
            if !self.recipe.choices.literal_text {
                finer.turn_texts(viewport);
            }
            *scene = finer.into();
        }
    }

    /// The inspection report of the whole file.
    pub fn save_report(&self, path: &Path) -> Result<String, String> {
        let write = || {
            let unknown =
                || Error::Argument(format!("its name must end in {}", ReportFormat::LIST));
            let bytes =
                ReportFormat::of(path).ok_or_else(unknown)?.encode(&self.source.inspection())?;
            Ok::<_, Error>(files::write_whole(path, &bytes)?)
        };
        let name = name_of(path);
        write()
            .map(|()| format!("Saved {name}"))
            .map_err(|error| format!("Could not save {name}: {error}"))
    }

    /// In the format that the extension names. Gives a sentence for the user either way.
    pub fn save(&mut self, path: &Path) -> Result<String, String> {
        self.refine();
        let name = name_of(path);
        match self.write(path) {
            Ok(None) => Ok(format!("Saved {name}")),
            Ok(Some(loss)) => Ok(format!("Saved {name}; {loss}")),
            Err(error) => Err(format!("Could not save {name}: {error}")),
        }
    }

    /// Gives the first thing that the format loses, if there is one.
    fn write(&self, path: &Path) -> Result<Option<String>, Error> {
        let unknown = || Error::Argument(format!("its name must end in {}", Format::list()));
        let format = Format::of(path).ok_or_else(unknown)?;
        let encoder = Encoder::new(format, self.limits, || Rasteriser::new(Backend::Cpu))?;
        files::write_whole(path, &encoder.encode(&[&self.figure])?)?;
        Ok(encoder.diagnostics(&self.figure).into_iter().next().map(|loss| loss.message))
    }

    /// Hands a PDF at true scale, on white paper, to the system's viewer.
    pub fn print(mut self) -> Result<String, String> {
        self.figure.appearance.background = Colour::WHITE;
        // The other program reads the file in its own time, so it has to outlive this one.
        let folder = tempfile::Builder::new().prefix("callout-print-").tempdir();
        let folder = folder.map_err(|error| format!("Could not make a PDF to print: {error}"))?;
        let name = format!("{}.pdf", self.stem);
        self.save(&folder.path().join(&name))?;
        let path = folder.keep().join(name);

        let opener = cfg_select! {
            windows => "explorer",
            target_os = "macos" => "open",
            _ => "xdg-open",
        };
        let unopened = |why: String| {
            format!("No PDF viewer could be started ({opener}: {why}). Print {}", path.display())
        };
        let started =
            Command::new(opener).arg(&path).stdin(Stdio::null()).stdout(Stdio::null()).spawn();
        let mut child = started.map_err(|error| unopened(error.to_string()))?;
        // An opener that fails does so at once; one that works may last as long as the viewer.
        let (sender, ended) = std::sync::mpsc::channel();
        std::thread::spawn(move || sender.send(child.wait()));
        match ended.recv_timeout(std::time::Duration::from_secs(2)) {
            // Explorer's status is 1 even when it works.
            Ok(Ok(status)) if !status.success() && !cfg!(windows) => {
                Err(unopened(status.to_string()))
            }
            _ => Ok("Opened a PDF to print. Choose “Actual size” to keep its scale".to_owned()),
        }
    }
}
