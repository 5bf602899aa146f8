//! A file that the user has asked for: waiting, being read, or open and watched.

use std::sync::Arc;

use callout_engine::{Document, Limits, Look, OpenOptions, Progress, View};

use super::file::FileStates;
use super::job::{Job, Waker};
use super::recipe::{Arrival, Choices, Recipe, Source};
use super::{Action, Comparison, Drawing, Origin, one_line};

/// How a file is shown when it has first been read.
#[derive(Clone, Default)]
pub struct Opening {
    /// By number or name.
    pub view: Option<String>,
    pub look: Option<Look>,
    pub choices: Choices,
}

pub struct Tab {
    pub origin: Origin,
    /// The earlier revision that it is compared with.
    pub against: Option<Origin>,
    pub drawing: Option<Drawing>,
    opening: Opening,
    reading: Option<Job<Read>>,
    watching: Option<Job<()>>,
    /// The files as they were when they were last read.
    named: FileStates,
    components: FileStates,
    /// Stops what the drawing's document is still meshing.
    progress: Progress,
}

struct Read {
    source: Source,
    arrival: Arrival,
    components: FileStates,
    progress: Progress,
    /// Why the view is not the one asked for.
    complaint: Option<String>,
}

impl Drop for Tab {
    fn drop(&mut self) {
        self.progress.cancel();
    }
}

impl Tab {
    pub fn new(origin: Origin, against: Option<Origin>, opening: Opening) -> Self {
        let (drawing, reading, watching, named, components, progress) = Default::default();
        Self { origin, against, drawing, opening, reading, watching, named, components, progress }
    }

    pub fn name(&self) -> String {
        let against = self.against.as_ref().map(|against| format!(" against {}", against.name()));
        one_line(&(self.origin.name() + &against.unwrap_or_default()))
    }

    /// How much has been read, while the file is being read.
    pub fn progress(&self) -> Option<f32> {
        self.reading.as_ref().map(Job::fraction)
    }

    pub fn is_busy(&self) -> bool {
        self.reading.is_some() || self.drawing.as_ref().is_some_and(Drawing::is_busy)
    }

    /// Reads the file, or reads it again, and watches it from this moment on.
    pub fn read(&mut self, options: &OpenOptions, waker: &Waker) {
        let paths =
            || self.origin.path().into_iter().chain(self.against.as_ref().and_then(Origin::path));
        (self.named, self.components) = (FileStates::of(paths()), self.components.again());
        self.watch(waker);
        let (origin, options, asked) =
            (self.origin.clone(), options.clone(), self.opening.view.take());
        let current =
            self.drawing.as_ref().map(|drawing| drawing.document().views()[drawing.view].clone());
        let choices = self.drawing.as_ref().map_or(self.opening.choices, |it| it.choices);
        let (against, inner_waker) = (self.against.clone(), waker.clone());
        self.reading = Some(Job::start(waker, move |progress| {
            let options = options.progress(progress.clone());
            let document = origin.read(&options)?;
            let old = against.map(|against| against.read(&options)).transpose()?;
            let components = FileStates::of_components([&document].into_iter().chain(&old));
            let comparison = old.map(|old| Comparison::new(old, &document));
            let asked = asked.map(|view| document.view(&view)).transpose();
            let complaint = asked.as_ref().err().map(|error| format!("{}: {error}", origin.name()));
            let view = (asked.ok().flatten())
                .or_else(|| counterpart(&document, current.as_ref()?))
                .or_else(|| Some(comparison.as_ref()?.diff.first_view(&document)))
                .unwrap_or_else(|| document.default_view());
            let recipe = Recipe::new(view.index - 1, choices);
            let source = Source {
                document: document.into(),
                comparison: comparison.map(Arc::new),
                report: Arc::default(),
            };
            // A drawing that is read again stays on the canvas until the new one is whole.
            let arrival = match current {
                Some(_) => source.whole(recipe),
                None => source.soonest(recipe, &inner_waker)?,
            };
            Ok(Read { source, arrival, components, progress, complaint })
        }));
    }

    fn watch(&mut self, waker: &Waker) {
        let (named, components) = (self.named.clone(), self.components.clone());
        self.watching = (!named.is_empty()).then(|| {
            Job::start(waker, move |progress| {
                named.wait_for_change(&components, &progress);
                Ok(())
            })
        });
    }

    pub fn cancel(&mut self) {
        self.reading = None;
    }

    /// Takes in what the jobs have finished, and says whether the file has just been read.
    pub fn poll(
        &mut self,
        options: &OpenOptions,
        limits: Limits,
        waker: &Waker,
    ) -> Result<bool, String> {
        if Job::finish(&mut self.watching).is_some() {
            self.read(options, waker);
        }
        let Some(read) = Job::finish(&mut self.reading) else {
            return self.drawing.as_mut().map_or(Ok(()), Drawing::poll).map(|()| false);
        };
        let Read { source, arrival, components, progress, complaint } = read?;
        if std::mem::replace(&mut self.components, components) != self.components {
            self.watch(waker);
        }
        std::mem::replace(&mut self.progress, progress).cancel();
        let mut drawing = Drawing::new(source, arrival, limits, waker);
        match self.drawing.take() {
            Some(earlier) => drawing.carry_over(earlier),
            None => drawing.act(self.opening.look.map_or(Action::Rest, Action::Look)),
        }
        self.drawing.insert(drawing).poll()?;
        complaint.map_or(Ok(true), Err)
    }
}

/// The same view in another reading of a file.
fn counterpart<'a>(document: &'a Document, view: &View) -> Option<&'a View> {
    let alike =
        document.views().iter().filter(|other| other.kind == view.kind && other.name == view.name);
    alike.min_by_key(|other| other.index.abs_diff(view.index))
}
