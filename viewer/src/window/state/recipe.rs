//! What a scene is made from, and how the window gets one without waiting for a large part.

use std::sync::{Arc, OnceLock};
use std::time::Duration;

use callout_engine::{Camera, Document, ItemId, PartStyle, Scene, SceneOptions, Section, ViewKind};
use callout_engine::{Inspection, Report};

use super::job::{Job, Waker};
use super::{Comparison, ResolvedView};
use crate::output::Fineness;

/// A part that takes longer than this is left to come after the annotations.
const PATIENCE: Duration = Duration::from_millis(200);

/// The user's choices that need another scene, and not only other paint.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Choices {
    /// Nothing leaves each view its own.
    pub style: Option<PartStyle>,
    pub show_hidden: bool,
    /// Texts stay as they lie, even upside down or seen from behind.
    pub literal_text: bool,
    pub balloons: bool,
    pub section: Option<Section>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Recipe {
    /// The view's place among the document's, from 0.
    pub view: usize,
    pub choices: Choices,
    pub fineness: Fineness,
    /// The view's own camera, and the one to look through instead.
    pub turned: Option<[Camera; 2]>,
    pub stage: Stage,
}

/// How much of the part a scene has worked out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stage {
    /// None of it. This is shown while the part is meshed.
    Annotations,
    /// The renderer hides lines by depth, from any side.
    Depth,
    /// Lines are cut into visible and hidden vectors, for one camera.
    Vectors,
}

impl Recipe {
    pub fn new(view: usize, choices: Choices) -> Self {
        Self { view, choices, fineness: Fineness::USUAL, turned: None, stage: Stage::Depth }
    }

    /// The same for any camera.
    pub fn unturned(self) -> Self {
        Self { turned: None, stage: Stage::Depth, ..self }
    }
}

#[derive(Clone)]
pub struct Source {
    pub document: Arc<Document>,
    pub comparison: Option<Arc<Comparison>>,
    /// Made when balloons or a report are first asked for.
    pub report: Arc<OnceLock<Report>>,
}

/// A view to show now.
pub struct Arrival {
    pub resolved: ResolvedView,
    /// The same with its part, if that is still to come.
    pub rest: Option<Job<Arrival>>,
}

impl Source {
    /// In a comparison, it comes with the items that mark each change.
    pub fn scene(&self, recipe: &Recipe) -> (Scene, Vec<Vec<ItemId>>) {
        let (view, Choices { style, show_hidden, literal_text, balloons, section }) =
            (&self.document.views()[recipe.view], recipe.choices);
        let mut options = (recipe.fineness.apply(SceneOptions::new()).show_hidden(show_hidden))
            .readable_text(!literal_text)
            .part(recipe.stage != Stage::Annotations)
            .exact_lines(recipe.stage == Stage::Vectors);
        if let Some(style) = style {
            options = options.part_style(style);
        }
        // The tool does not work on a sheet, so it could not be undone there.
        if let Some(section) = section.filter(|_| view.kind != ViewKind::Sheet) {
            options = options.section(section);
        }
        if let Some([_, camera]) = recipe.turned {
            options = options.camera(camera);
        }
        let (mut scene, changes) = match self.comparison.as_deref() {
            Some(Comparison { old, diff, .. }) => {
                let overlay = diff.overlay(old, &self.document, view, &options);
                (overlay.scene, overlay.items)
            }
            None => (self.document.scene_with(view, &options), Vec::new()),
        };
        if balloons {
            for balloon in self.inspection().balloons(view, &scene) {
                scene.add(balloon);
            }
        }
        (scene, changes)
    }

    pub fn inspection(&self) -> Inspection<'_> {
        Inspection::new(&self.document, self.report.get_or_init(|| self.document.report()))
    }

    pub fn whole(&self, recipe: Recipe) -> Arrival {
        Arrival { resolved: ResolvedView::build(self, recipe), rest: None }
    }

    pub fn start(&self, recipe: Recipe, waker: &Waker) -> Job<Arrival> {
        let source = self.clone();
        Job::start(waker, move |_| Ok(source.whole(recipe)))
    }

    /// The whole view if it is quick to make, else its annotations. This blocks.
    pub fn soonest(&self, recipe: Recipe, waker: &Waker) -> Result<Arrival, String> {
        let own = self.document.part_style(&self.document.views()[recipe.view]);
        // With no mesh to wait for, a second walk would only slow the first.
        if recipe.choices.style.unwrap_or(own) == PartStyle::Wire {
            return Ok(self.whole(recipe));
        }
        let mut rest = Some(self.start(recipe, waker));
        Job::wait(&mut rest, PATIENCE).unwrap_or_else(|| {
            Ok(Arrival { rest, ..self.whole(Recipe { stage: Stage::Annotations, ..recipe }) })
        })
    }
}
