//! One open document: the view that is shown, and what the user is doing in it.

use std::sync::Arc;

use callout_engine::glam::{DVec2, DVec3};
use callout_engine::{Appearance, Camera, Code, Colour, Document, ItemId, Rect};

use super::command::stepped;
use super::job::{Job, Waker};
use super::listing::sentence;
use super::selection::{Lookup, view_name};
use super::{
    Action, Comparison, DisplayOptions, Listing, Measurement, Navigation, ResolvedView, Row,
    Selection, Subject, Tool,
};

/// How near the pointer must be to ink to pick it, in points.
const PICK_RADIUS: f64 = 5.0;

/// The colours of highlights, which must show on the paper.
pub struct HighlightColours {
    pub selected: Colour,
    pub related: Colour,
    pub hovered: Colour,
}

impl HighlightColours {
    pub fn on(paper: Colour) -> Self {
        let [selected, related, hovered] = match super::is_dark(paper) {
            true => [[64, 168, 255], [255, 160, 48], [176, 216, 255]],
            false => [[0, 102, 255], [240, 112, 0], [88, 164, 240]],
        }
        .map(|[r, g, b]| Colour::rgb(r, g, b));
        Self { selected, related, hovered }
    }
}

#[derive(Default)]
pub struct Search {
    pub query: String,
    /// Nothing while there is no query.
    pub hits: Option<Vec<Row>>,
}

/// What to do with the camera when a scene that was asked for arrives.
#[derive(Clone, Copy, PartialEq)]
enum Reframe {
    Stay,
    Fit,
    Reveal,
    CloseIn,
}

pub struct Drawing {
    pub document: Arc<Document>,
    pub comparison: Option<Arc<Comparison>>,
    pub resolved: ResolvedView,
    /// Empty until the report is made, which is after the first view is shown.
    pub listing: Listing,
    pub navigation: Navigation,
    /// Which layers and whether the part are shown.
    pub shown: Appearance,
    pub selection: Option<Selection>,
    pub search: Search,
    pub tool: Tool,
    pub measurement: Measurement,
    pub pointer: Option<DVec2>,
    /// What is under the pointer on the canvas.
    pub hovered: Option<Subject>,
    /// What is under the pointer in a list.
    pub previewed: Option<Subject>,
    pub is_moving: bool,
    /// The view that is shown, or on its way.
    pub view: usize,
    /// Where the turning drag began, and the point of the model that it turns about.
    pivot: Option<(DVec2, DVec3)>,
    reframe: Reframe,
    /// A step through the hits that was asked for before there were any.
    early_step: Option<isize>,
    resolving: Option<Job<ResolvedView>>,
    reporting: Option<Job<Listing>>,
    waker: Waker,
}

impl Drawing {
    pub fn new(
        document: Document,
        comparison: Option<Comparison>,
        resolved: ResolvedView,
        waker: &Waker,
    ) -> Self {
        let document = Arc::new(document);
        let reported = document.clone();
        Self {
            navigation: Navigation::new(resolved.scene.camera(), resolved.scene.bounds()),
            view: resolved.view,
            document,
            comparison: comparison.map(Arc::new),
            resolved,
            listing: Listing::default(),
            shown: Appearance::default(),
            selection: None,
            search: Search::default(),
            tool: Tool::Select,
            measurement: Measurement::default(),
            pointer: None,
            hovered: None,
            previewed: None,
            is_moving: false,
            pivot: None,
            reframe: Reframe::Stay,
            early_step: None,
            resolving: None,
            reporting: Some(Job::start(waker, move |_| Ok(Listing::new(&reported)))),
            waker: waker.clone(),
        }
    }

    /// Carries on from an earlier reading of the same file. Ids may have changed, so the
    /// selection is let go.
    pub fn carry_over(&mut self, earlier: Self) {
        if earlier.view_name() == self.view_name() {
            self.navigation = earlier.navigation;
        }
        (self.shown, self.tool, self.search.query) =
            (earlier.shown, earlier.tool, earlier.search.query);
        self.act(Action::Rest);
    }

    pub fn view_name(&self) -> String {
        view_name(&self.document, self.resolved.view)
    }

    pub fn is_listed(&self) -> bool {
        self.reporting.is_none()
    }

    pub fn is_busy(&self) -> bool {
        self.resolving.is_some() || self.reporting.is_some()
    }

    /// The rows of the annotations panel: the hits, or all.
    pub fn rows(&self) -> &[Row] {
        self.search.hits.as_deref().unwrap_or(&self.listing.rows)
    }

    pub fn selected(&self) -> Option<Subject> {
        self.selection.as_ref().map(|selection| selection.subject)
    }

    pub fn hovered_row(&self) -> Option<Row> {
        self.listing.row(&self.document, self.lookup().instance(self.hovered?)?)
    }

    /// The place of the selection among the rows.
    pub fn selected_row(&self) -> Option<usize> {
        let selected = self.selected()?;
        self.rows().iter().position(|row| row.subject == selected)
    }

    /// How the view is painted, without highlights.
    pub fn appearance(&self, display: &DisplayOptions) -> Appearance {
        let mut appearance = self.shown.clone();
        appearance.background = display.paper.colour().unwrap_or(self.resolved.scene.background());
        (appearance.monochrome, appearance.thin_lines) = (display.monochrome, display.thin_lines);
        appearance
    }

    /// How the canvas is painted.
    pub fn highlighted_appearance(&self, display: &DisplayOptions) -> Appearance {
        let mut appearance = self.appearance(display);
        appearance.thinnest_line = self.navigation.density();
        let colours = HighlightColours::on(appearance.background);
        let mut light = |items: &[ItemId], colour| {
            appearance.highlights.extend(items.iter().map(|&id| (id, colour)))
        };
        if let Some(subject) = self.hovered.or(self.previewed) {
            light(self.lookup().items(subject), colours.hovered);
        }
        if let Some(selection) = &self.selection {
            light(&selection.related, colours.related);
            light(&selection.items, colours.selected);
        }
        appearance
    }

    /// Why the canvas has no annotations on it, if it has none.
    pub fn why_blank(&self) -> Option<String> {
        let scene = &self.resolved.scene;
        let blank = scene.diagnostics().iter().find(|diagnostic| diagnostic.code == Code::Blank);
        let is_all_hidden = || {
            !self.shown.hidden_layers.is_empty() && !scene.items().any(|(_, i)| self.shown.shows(i))
        };
        blank
            .map(|blank| sentence(&blank.message))
            .or_else(|| is_all_hidden().then(|| "Every layer is off".to_owned()))
    }

    /// What a picture of the whole view covers, through the camera as it is now.
    pub fn whole(&self) -> Rect {
        let (scene, camera) = (&self.resolved.scene, self.navigation.camera());
        if camera == scene.camera() {
            scene.bounds()
        } else {
            camera.frame(scene.items().map(|(_, item)| item))
        }
    }

    /// Takes in what the jobs have finished.
    pub fn poll(&mut self) -> Result<(), String> {
        if let Some(listing) = Job::finish(&mut self.reporting) {
            self.listing = listing?;
            self.find(self.search.query.clone());
            self.reselect();
            if let Some(step) = self.early_step.take() {
                self.act(Action::StepHit(step));
            }
        }
        if let Some(resolved) = Job::finish(&mut self.resolving) {
            self.view = self.resolved.view;
            self.arrive(resolved?);
        }
        Ok(())
    }

    pub fn act(&mut self, action: Action) {
        let navigation = &mut self.navigation;
        self.is_moving |=
            matches!(action, Action::Pan(_) | Action::Zoom { .. } | Action::Turn { .. });
        match action {
            Action::Resize { size, density } => navigation.resize(size, density),
            Action::Pan(by) => navigation.pan(by),
            Action::Zoom { factor, about } => {
                navigation.zoom(factor, about.unwrap_or(navigation.size() / 2.0))
            }
            Action::ZoomToBox(corners) => {
                if (corners[0] - corners[1]).abs().max_element() > PICK_RADIUS {
                    navigation.fit(Rect::around(corners.map(|corner| navigation.on_plane(corner))));
                }
                self.tool = if self.tool == Tool::ZoomBox { Tool::Select } else { self.tool };
            }
            Action::ZoomToSelection => self.show_selection(Reframe::CloseIn),
            Action::Fit => {
                let whole = self.whole();
                self.navigation.fit(whole);
            }
            Action::FitAll => {
                let all =
                    navigation.camera().frame(self.resolved.scene.items().map(|(_, item)| item));
                let all = all.union(self.whole());
                self.navigation.fit(all);
            }
            Action::Turn { from, by } if self.resolved.is_solid => self.turn(from, by),
            Action::Turn { by, .. } => navigation.pan(by),
            Action::Rest => {
                (self.is_moving, self.pivot) = (false, None);
                self.outline();
            }
            Action::FaceSelection => self.face_selection(),
            Action::ResetCamera if self.resolved.home == self.resolved.scene.camera() => {
                navigation.look(self.resolved.home, self.resolved.scene.bounds());
                (self.resolving, self.view) = (None, self.resolved.view);
            }
            Action::ResetCamera => self.resolve(self.resolved.view, None, Reframe::Fit),
            Action::ShowView(view) if view < self.document.views().len() => {
                self.resolve(view, None, Reframe::Fit)
            }
            Action::ShowView(_) => {}
            Action::StepView(step) => {
                let view = stepped(Some(self.view), step, self.document.views().len());
                view.filter(|&view| view != self.view)
                    .into_iter()
                    .for_each(|view| self.act(Action::ShowView(view)));
            }

            Action::ToggleLayer(name) => {
                if !self.shown.hidden_layers.remove(&name) {
                    self.shown.hidden_layers.insert(name);
                }
            }
            Action::OnlyLayer(name) => {
                self.shown.hidden_layers =
                    self.resolved.layer_names().filter(|layer| *layer != name).collect();
            }
            Action::AllLayers(true) => self.shown.hidden_layers.clear(),
            Action::AllLayers(false) => {
                self.shown.hidden_layers.extend(self.resolved.layer_names())
            }
            Action::TogglePart => self.shown.part ^= true,

            Action::Point(place) => self.pointer = place,
            Action::Click(place) => self.click(place),
            Action::Preview(subject) => self.previewed = subject,
            Action::Select(subject) => self.select(subject, Reframe::Reveal),
            Action::GoTo(subject) => self.select(subject, Reframe::CloseIn),
            Action::Deselect => self.selection = None,

            Action::Search(query) => self.find(query),
            Action::StepHit(step) if !self.is_listed() => self.early_step = Some(step),
            Action::StepHit(step) => {
                let changes = self.comparison.as_ref().filter(|_| self.search.hits.is_none());
                let rows = changes.map_or(self.rows(), |comparison| &comparison.rows);
                let current = rows.iter().position(|row| Some(row.subject) == self.selected());
                if let Some(place) = stepped(current, step, rows.len()) {
                    self.select(rows[place].subject, Reframe::CloseIn);
                }
            }
            Action::Use(tool) => {
                self.tool = if tool == self.tool { Tool::Select } else { tool };
                self.measurement = Measurement::default();
            }
        }
        self.follow_pointer();
    }

    /// Backs out of one thing.
    pub fn escape(&mut self) {
        if self.measurement.is_begun() {
            self.measurement = Measurement::default();
        } else if self.tool != Tool::Select {
            self.act(Action::Use(Tool::Select));
        } else if self.selection.take().is_none() {
            self.find(String::new());
        }
    }

    fn lookup(&self) -> Lookup<'_> {
        let Self { document, listing, resolved, .. } = self;
        Lookup { document, listing, resolved, comparison: self.comparison.as_deref() }
    }

    fn pick(&self, place: DVec2) -> Option<Subject> {
        let (scene, density) = (&self.resolved.scene, self.navigation.density());
        let item = scene.pick(
            &self.navigation.viewport(),
            &self.shown,
            place * density,
            PICK_RADIUS * density,
        );
        if let Some(place) =
            self.resolved.changes.iter().position(|ids| item.is_some_and(|id| ids.contains(&id)))
        {
            return Some(Subject::Change(place));
        }
        let item = scene.item(item?)?;
        item.annotation().or(item.id()).map(Subject::Instance)
    }

    fn follow_pointer(&mut self) {
        let place = self.pointer.filter(|_| !self.is_moving);
        self.hovered =
            place.filter(|_| self.tool == Tool::Select).and_then(|place| self.pick(place));
        if matches!(self.tool, Tool::Distance | Tool::Angle) {
            self.measurement.aim(place, &self.resolved, &self.navigation, &self.shown);
        }
    }

    fn click(&mut self, place: DVec2) {
        match self.tool {
            Tool::Select => {
                self.selection = self.pick(place).and_then(|subject| self.lookup().select(subject))
            }
            Tool::ZoomBox => {}
            Tool::Distance | Tool::Angle => {
                self.measurement.aim(Some(place), &self.resolved, &self.navigation, &self.shown);
                self.measurement.fix(self.tool);
            }
        }
    }

    fn find(&mut self, query: String) {
        let hits = (!query.trim().is_empty()).then(|| self.listing.search(&self.document, &query));
        self.search = Search { query, hits };
    }

    /// An annotation that this view does not draw is shown in the first view that does.
    fn select(&mut self, subject: Subject, reframe: Reframe) {
        self.selection = self.lookup().select(subject);
        let views = self.lookup().views(subject);
        match views.first() {
            Some(&view) if !views.contains(&self.resolved.view) => {
                self.resolve(view, None, reframe)
            }
            _ => {
                if self.view != self.resolved.view {
                    (self.resolving, self.view) = (None, self.resolved.view);
                }
                self.show_selection(reframe);
            }
        }
    }

    fn reselect(&mut self) {
        self.selection = self.selected().and_then(|subject| self.lookup().select(subject));
    }

    fn show_selection(&mut self, reframe: Reframe) {
        let Some(selection) = &self.selection else { return };
        let ids = if selection.items.is_empty() { &selection.related } else { &selection.items };
        let (target, whole) =
            (self.navigation.camera().frame(self.resolved.items(ids)), self.whole());
        match reframe {
            Reframe::Reveal if !ids.is_empty() => self.navigation.reveal(target, whole),
            Reframe::CloseIn if !ids.is_empty() => self.navigation.close_in(target, whole),
            _ => {}
        }
    }

    /// The camera that looks square on at the selection, if it is an annotation in space.
    pub fn facing(&self) -> Option<Camera> {
        let id = self.lookup().instance(self.selected()?).filter(|_| self.resolved.is_solid)?;
        self.document.camera_facing(id)
    }

    fn face_selection(&mut self) {
        if let Some(camera) = self.facing() {
            self.navigation
                .look(camera, camera.frame(self.resolved.scene.items().map(|(_, item)| item)));
            self.show_selection(Reframe::Reveal);
            self.outline();
        }
    }

    /// Turns about the curve under the pointer, else about the middle of what is on the canvas.
    fn turn(&mut self, from: DVec2, by: DVec2) {
        let pivot = self.pivot.filter(|&(start, _)| start == from).map_or_else(
            || {
                let (scene, navigation) = (&self.resolved.scene, &self.navigation);
                let (viewport, density, middle) =
                    (navigation.viewport(), navigation.density(), scene.extent().centre());
                let held =
                    scene.snap(&viewport, &self.shown, from * density, 2.0 * PICK_RADIUS * density);
                let behind = || {
                    viewport.unproject(
                        navigation.size() * density / 2.0,
                        middle,
                        navigation.camera().direction(),
                    )
                };
                held.map(|snap| snap.point).or_else(behind).unwrap_or_default()
            },
            |(_, pivot)| pivot,
        );
        self.pivot = Some((from, pivot));
        self.navigation.turn(by, pivot);
    }

    /// The outlines of curved faces hold for one camera, so a turned model needs new ones.
    fn outline(&mut self) {
        let camera = self.navigation.camera();
        if self.resolved.is_solid
            && camera != self.resolved.scene.camera()
            && self.resolving.is_none()
        {
            self.resolve(self.resolved.view, Some([self.resolved.home, camera]), Reframe::Stay);
        }
    }

    fn resolve(&mut self, view: usize, turned: Option<[Camera; 2]>, reframe: Reframe) {
        let (document, comparison) = (self.document.clone(), self.comparison.clone());
        self.resolving = Some(Job::start(&self.waker, move |_| {
            Ok(ResolvedView::build(&document, comparison.as_deref(), view, turned))
        }));
        (self.view, self.reframe) = (view, reframe);
    }

    fn arrive(&mut self, resolved: ResolvedView) {
        if resolved.view != self.resolved.view {
            self.measurement = Measurement::default();
        }
        (self.view, self.resolved) = (resolved.view, resolved);
        self.reselect();
        if self.reframe != Reframe::Stay {
            self.navigation.look(self.resolved.scene.camera(), self.resolved.scene.bounds());
            self.show_selection(self.reframe);
        } else if !self.is_moving {
            self.outline();
        }
        self.follow_pointer();
    }
}
