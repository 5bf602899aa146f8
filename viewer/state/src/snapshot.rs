//! The view as it is shown, taken away to be saved or printed.

use std::path::PathBuf;

use callout_engine::{Figure, Inspection, Limits, MM_PER_INCH, Viewport};

use super::recipe::{Loaded, Recipe};
use super::{DisplayOptions, Drawing};

/// An image has this resolution, as long as its longer side stays within [`SIDES`] pixels.
const DPI: f64 = 200.0;
const SIDES: [f64; 2] = [1920.0, 8192.0];

/// Where a snapshot goes.
pub enum Destination {
    /// The view, in the format that the extension names.
    Picture(PathBuf),
    /// The inspection report of the whole file, in the format that the extension names.
    Report(PathBuf),
    Printer,
}

/// The view as it is shown, without highlights.
pub struct Snapshot {
    figure: Figure,
    /// The name of the drawing, without its extension.
    pub stem: String,
    loaded: Loaded,
    recipe: Recipe,
    pub limits: Limits,
}

impl Snapshot {
    pub(crate) fn of(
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
        let Drawing { loaded, resolved, limits, .. } = drawing;
        Self { figure, stem, loaded: loaded.clone(), recipe: resolved.recipe, limits: *limits }
    }

    /// The picture. One that is far larger than the canvas is meshed again, which takes time.
    pub fn into_figure(mut self) -> Figure {
        let Figure { scene, viewport, .. } = &mut self.figure;
        let finer = self.recipe.fineness.finer(scene, viewport.pixels_per_mm(), &self.limits);
        if let Some(fineness) = finer {
            let (mut finer, _) = self.loaded.scene(&Recipe { fineness, ..self.recipe });
            if !self.recipe.choices.literal_text {
                finer.turn_texts(viewport);
            }
            *scene = finer.into();
        }
        self.figure
    }

    pub fn inspection(&self) -> Inspection<'_> {
        self.loaded.inspection()
    }
}
