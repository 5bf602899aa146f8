//! A file that the user has asked for: waiting, being read, or open and watched.

use callout_engine::{Document, OpenOptions, View};

use super::file::FileStates;
use super::job::{Job, Waker};
use super::{Comparison, Drawing, Origin, ResolvedView, one_line};

pub struct Tab {
    pub origin: Origin,
    /// The earlier revision that it is compared with.
    pub against: Option<Origin>,
    pub drawing: Option<Drawing>,
    /// The view to begin with, by number or name.
    first_view: Option<String>,
    reading: Option<Job<Read>>,
    watching: Option<Job<()>>,
}

struct Read {
    document: Document,
    comparison: Option<Comparison>,
    resolved: ResolvedView,
    /// Why the view is not the one asked for.
    complaint: Option<String>,
}

impl Tab {
    pub fn new(origin: Origin, against: Option<Origin>, first_view: Option<String>) -> Self {
        Self { origin, against, drawing: None, first_view, reading: None, watching: None }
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
        self.watching = paths().next().map(|_| FileStates::of(paths())).map(|states| {
            Job::start(waker, move |progress| {
                states.wait_for_change(&progress);
                Ok(())
            })
        });
        let (origin, options, asked) =
            (self.origin.clone(), options.clone(), self.first_view.take());
        let current =
            self.drawing.as_ref().map(|drawing| drawing.document.views()[drawing.view].clone());
        let against = self.against.clone();
        self.reading = Some(Job::start(waker, move |progress| {
            let options = options.progress(progress);
            let document = origin.read(&options)?;
            let old = against.map(|against| against.read(&options)).transpose()?;
            let comparison = old.map(|old| Comparison::new(old, &document));
            let asked = asked.map(|view| document.view(&view)).transpose();
            let complaint = asked.as_ref().err().map(|error| format!("{}: {error}", origin.name()));
            let view = (asked.ok().flatten())
                .or_else(|| counterpart(&document, current.as_ref()?))
                .or_else(|| Some(comparison.as_ref()?.diff.first_view(&document)))
                .unwrap_or_else(|| document.default_view());
            let resolved =
                ResolvedView::build(&document, comparison.as_ref(), view.index - 1, None);
            Ok(Read { document, comparison, resolved, complaint })
        }));
    }

    pub fn cancel(&mut self) {
        self.reading = None;
    }

    /// Takes in what the jobs have finished, and says whether the file has just been read.
    pub fn poll(&mut self, options: &OpenOptions, waker: &Waker) -> Result<bool, String> {
        if Job::finish(&mut self.watching).is_some() {
            self.read(options, waker);
        }
        let Some(read) = Job::finish(&mut self.reading) else {
            return self.drawing.as_mut().map_or(Ok(()), Drawing::poll).map(|()| false);
        };
        let Read { document, comparison, resolved, complaint } = read?;
        let mut drawing = Drawing::new(document, comparison, resolved, waker);
        if let Some(earlier) = self.drawing.take() {
            drawing.carry_over(earlier);
        }
        self.drawing = Some(drawing);
        complaint.map_or(Ok(true), Err)
    }
}

/// The same view in another reading of a file.
fn counterpart<'a>(document: &'a Document, view: &View) -> Option<&'a View> {
    let alike =
        document.views().iter().filter(|other| other.kind == view.kind && other.name == view.name);
    alike.min_by_key(|other| other.index.abs_diff(view.index))
}
