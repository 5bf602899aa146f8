//! Draws the views of a file and judges each against its baseline.

use std::collections::BTreeSet;

use callout_engine::{
    Appearance, Code, Document, OpenOptions, Picture, Preset, Rasteriser, Request, Scene, View,
    Viewport,
};

use super::baseline::{self, Caption};
use super::case::{Case, Verdict};
use super::folder::Folder;
use super::images::ReportImages;
use super::manifest::Origin;
use super::{Arguments, sentence};
use crate::commands::console::count;
use crate::commands::input::{self, Input};
use crate::commands::outputs::Outputs;
use crate::commands::remark::{self, Remark};
use crate::commands::{Console, Failure, parallel};

/// Capitals of fewer pixels than this can change unseen.
const LEAST_LEGIBLE: f64 = 7.0;

pub struct Runner<'a> {
    pub arguments: &'a Arguments,
    pub console: &'a Console,
    pub request: Request,
    /// The release whose look the pictures have.
    pub preset: Preset,
    pub options: OpenOptions,
    pub rasteriser: Rasteriser,
    pub folder: &'a Folder,
    pub output: Outputs,
    /// How the options differ from the manifest's, if they do.
    pub other_options: Option<String>,
    pub is_one_file: bool,
}

/// A view as it is now.
struct CurrentView<'a> {
    document: &'a Document,
    scene: Scene,
    appearance: Appearance,
    /// For a new baseline.
    viewport: Viewport,
    caption: Caption,
}

impl Runner<'_> {
    /// Fails only if a baseline cannot be written. A bad input is a failed case.
    pub fn file(&self, input: &Input) -> Result<Vec<Case>, Failure> {
        let below = input.path.strip_prefix(&self.arguments.folder).ok().filter(|path| *path != "");
        let file = below.map_or_else(|| input.path.display().to_string(), input::slashed);
        let document = match input::open(&input.path, &self.options) {
            Ok(document) => document,
            Err(failure) => {
                return Ok(vec![Case::new(&file, "file", Verdict::Broken, vec![failure.cause])]);
            }
        };
        self.output.protect(document.component_paths());
        let judged = parallel::map_if(self.is_one_file, document.views(), |view| {
            let current = self.current(&document, view)?;
            let case = Case::new(
                &file,
                &format!("view {} '{}'", view.index, view.name),
                Verdict::Same,
                vec![],
            );
            Ok((
                self.remarks(view, &current),
                self.view(case, input.stem_of(view) + ".png", &current)?,
            ))
        });
        let (remarks, mut cases): (Vec<_>, Vec<_>) =
            judged.into_iter().collect::<Result<_, Failure>>()?;

        let mut remarks = remarks.concat();
        // Notes are the same on every run, and would bury the result.
        remarks.retain(|remark| remark.is_loss() || self.console.is_verbose());
        if self.arguments.strict && remarks.iter().any(|it| self.is_strict_about(it)) {
            cases.push(Case::new(
                &file,
                "warnings",
                Verdict::Warned,
                remark::lines(&input.path, &remarks, true),
            ));
        } else {
            self.console.remark(&input.path, remarks);
        }
        Ok(cases)
    }

    /// Whether `--strict` fails on a remark.
    fn is_strict_about(&self, remark: &Remark) -> bool {
        let is_gap =
            [Code::MissingFile, Code::EmptyPicture].iter().any(|it| it.name() == remark.code);
        remark.is_loss() && (self.preset.strict_about_gaps || !is_gap)
    }

    fn current<'d>(&self, document: &'d Document, view: &View) -> Result<CurrentView<'d>, Failure> {
        let request = &self.request;
        let viewport = |scene: &Scene| {
            let legible = scene.legible_scale(&request.appearance(scene), request.window(scene));
            request.viewport_or(scene, legible)
        };
        let scene = document.scene_for_viewport(view, request, viewport)?;
        let (appearance, window) = (request.appearance(&scene), request.window(&scene));
        let viewport = viewport(&scene);
        let shown = scene.items().filter(|(_, item)| appearance.shows(item));
        let mut texts: Vec<String> =
            shown.flat_map(|(_, item)| item.texts()).map(str::to_owned).collect();
        texts.sort();
        let bounds_mm = [window.min.x, window.min.y, window.max.x, window.max.y];
        let (pixels_per_mm, preset) = (viewport.pixels_per_mm(), self.preset);
        let caption = Caption { bounds_mm, pixels_per_mm, texts, read: Vec::new(), preset };
        Ok(CurrentView { document, scene, appearance, viewport, caption })
    }

    fn remarks(
        &self,
        view: &View,
        CurrentView { scene, appearance, viewport, .. }: &CurrentView<'_>,
    ) -> Vec<Remark> {
        let mut remarks = Vec::from_iter(scene.diagnostics().iter().map(Remark::from));
        let pixels =
            scene.smallest_text(appearance).map(|height| height * viewport.pixels_per_mm());
        remarks.extend(pixels.filter(|&pixels| pixels < LEAST_LEGIBLE).map(|pixels| {
            let message = format!(
                "the smallest text of view {} is {pixels:.1} pixels high, so a change to it may be missed; --dpi sets the resolution",
                view.index
            );
            Remark::warning("resolution", message)
        }));
        remarks
    }

    fn view(
        &self,
        mut case: Case,
        name: String,
        current: &CurrentView<'_>,
    ) -> Result<Case, Failure> {
        let origin = Origin::of(&current.scene, &self.rasteriser, self.preset);
        let recorded = self.folder.origin(&name);
        let judged = self.judge(&mut case, &name, current).and_then(|drawn| {
            // A baseline that still holds is left alone, so that version control sees no change.
            let holds =
                case.verdict == Verdict::Same && recorded.is_some() && self.other_options.is_none();
            let fresh = || drawn.map_or_else(|| self.draw(current, &current.viewport), Ok);
            (self.arguments.update && !holds).then(fresh).transpose()
        });
        if case.verdict == Verdict::Changed {
            case.sentences.extend(self.other_options.clone());
            case.sentences
                .extend(recorded.into_iter().flat_map(|old| origin.differences_from(old)));
        }
        match judged {
            Ok(Some(picture)) => {
                let png = baseline::encode(&picture, Some(&current.caption_as_read()))?;
                case.staged = Some(self.output.stage(&self.folder.path(&name), &png)?);
                case.is_accepted = case.verdict != Verdict::Same;
            }
            Ok(None) => {}
            Err(failure) => (case.verdict, case.sentences) = (Verdict::Broken, vec![failure.cause]),
        }
        Ok(Case { baseline: Some((name, origin)), ..case })
    }

    /// Fills in the verdict. Gives the picture that it drew, if that will do as a new baseline.
    fn judge(
        &self,
        case: &mut Case,
        name: &str,
        current: &CurrentView<'_>,
    ) -> Result<Option<Picture>, Failure> {
        let (before, old) = match self.folder.read(name) {
            Some(Ok((picture, caption))) => (Some(picture), caption),
            unusable => {
                case.verdict = if unusable.is_some() { Verdict::Changed } else { Verdict::New };
                let cause = unusable.and_then(Result::err);
                case.sentences
                    .push(cause.unwrap_or_else(|| format!("there is no baseline {name}")));
                (None, None)
            }
        };
        // In the baseline's framing, a moved note is one change and does not shift all the rest.
        let framing = before.as_ref().zip(old.as_ref()).filter(|_| self.other_options.is_none());
        let middle = framing.map_or(&current.caption, |(_, old)| old).window().centre();
        let viewport = framing.map_or(current.viewport, |(before, old)| {
            Viewport::centred(current.scene.camera(), middle, old.pixels_per_mm, before.size())
        });
        let after = self.draw(current, &viewport)?;

        let (mut regions, mut places) = (Vec::new(), Vec::new());
        if let Some(before) = &before {
            let mut found = Vec::new();
            if before.size() == after.size() {
                regions = after.changes_from(before);
                places =
                    sentence::places(&regions, current.document, &current.scene, &viewport, middle);
                found.extend(places.iter().map(|place| format!("the picture differs {place}")));
                let rest = regions.len() - places.len();
                found.extend((rest > 0).then(|| format!("and in {}", count(rest, "more region"))));
            } else {
                let [old, new] = [before, &after]
                    .map(|picture| picture.size().map(|side| side.to_string()).join(" x "));
                found.push(format!("the picture was {old} pixels and is now {new}"));
            }
            found.extend(framing.and_then(|(_, old)| sentence::bounds(old, &current.caption)));
            if !found.is_empty() {
                let texts =
                    old.iter().flat_map(|old| sentence::texts(old, &current.caption_as_read()));
                (case.verdict, case.sentences) = (Verdict::Changed, texts.chain(found).collect());
            }
        }
        if self.arguments.report.is_some() && case.verdict != Verdict::Same {
            let pictures = [before.as_ref(), Some(&after)];
            case.images = Some(ReportImages::new(
                pictures,
                current.appearance.background,
                &regions,
                &places,
            )?);
        }
        Ok((viewport == current.viewport).then_some(after))
    }

    fn draw(&self, current: &CurrentView<'_>, viewport: &Viewport) -> Result<Picture, Failure> {
        Ok(self.rasteriser.render(&current.scene, viewport, &current.appearance)?)
    }
}

impl CurrentView<'_> {
    /// Strokes are read only for a picture that is to be stored, or that has changed.
    fn caption_as_read(&self) -> Caption {
        let shown = self.scene.items().filter(|(_, item)| self.appearance.shows(item));
        let stroked = shown.filter(|(_, item)| item.texts().next().is_none());
        let ids = BTreeSet::from_iter(stroked.filter_map(|(_, item)| item.annotation()));
        let mut read = Vec::from_iter(ids.into_iter().filter_map(|id| self.document.read(id)));
        read.sort();
        Caption { read, ..self.caption.clone() }
    }
}
