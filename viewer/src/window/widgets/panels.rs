//! The side of the window: a rail of panels, the list that is chosen, and the inspector under it.

use callout_engine::Overlay;
use callout_state::{Action, Command, Components, Drawing, Panel, Row, Subject, TreeRow, Viewer};
use callout_state::{counted, one_line, product_name, sentence, view_name};
use egui::{
    Align2, CentralPanel, Color32, FontId, Frame, Margin, Response, Sense, Sides, Ui, vec2,
};

use super::icons::{self, Icon};
use super::list::{self, Line, SHORT, TALL, TALLEST};
use super::theme::{self, palette};
use super::{Requests, inspector};

const PANELS: [(Panel, &str, Icon); 7] = [
    (Panel::Annotations, "Annotations", icons::LOGO),
    (Panel::Views, "Views", icons::VIEWS),
    (Panel::Layers, "Layers", icons::LAYERS),
    (Panel::Characteristics, "Inspection", icons::BALLOON),
    (Panel::Products, "Products", icons::PRODUCTS),
    (Panel::Problems, "Problems", icons::WARNING),
    (Panel::Changes, "Changes", icons::CHANGES),
];

#[derive(Default)]
pub struct Panels {
    pub wants_search_focus: bool,
    /// What was listed and selected in the last frame, so that a list scrolls only to what is new.
    last: Option<(Panel, usize, Option<Subject>, usize)>,
}

/// What every list reads, and which row the pointer is found to be on.
pub struct ListContext<'a> {
    pub drawing: &'a Drawing,
    pub requests: &'a mut Requests,
    previewed: Option<Subject>,
    has_changed: bool,
}

impl ListContext<'_> {
    /// A row that selects something.
    pub fn row(&mut self, ui: &mut Ui, line: Line<'_>, height: f32, subject: Subject) -> Response {
        let response =
            Line { is_selected: self.drawing.selected() == Some(subject), ..line }.show(ui, height);
        self.previewed = self.previewed.or(response.hovered().then_some(subject));
        self.requests.ask_if(response.clicked(), Action::Select(subject));
        self.requests.ask_if(response.double_clicked(), Action::GoTo(subject));
        response
    }

    /// A list of such rows, which scrolls to the selected one when that is new.
    fn rows(&mut self, ui: &mut Ui, rows: &[Row], selected: Option<usize>) {
        list::show(ui, TALL, rows.len(), selected.filter(|_| self.has_changed), |ui, place| {
            let Row { subject, title, detail } = &rows[place];
            self.row(ui, Line { title, detail, ..Line::default() }, TALL, *subject);
        });
    }
}

impl Panels {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        viewer: &Viewer,
        drawing: &Drawing,
        requests: &mut Requests,
    ) {
        let is_offered = |panel| {
            panel != Panel::Changes || viewer.tab().is_some_and(|tab| tab.against.is_some())
        };
        let panel = Some(viewer.panel).filter(|&panel| is_offered(panel)).unwrap_or_default();
        let rail = egui::Panel::left("rail").resizable(false).exact_size(76.0);
        rail.frame(Frame::new().inner_margin(Margin::symmetric(4, 6))).show(ui, |ui| {
            for (own, name, icon) in PANELS.into_iter().filter(|&(panel, ..)| is_offered(panel)) {
                let has_warnings = own == Panel::Problems && drawing.listing.warnings() > 0;
                let response =
                    rail_button(ui, icon, name, viewer.has_sidebar && own == panel, has_warnings);
                requests.ask_if(response.clicked(), Command::TogglePanel(own));
            }
        });

        let now = Some((panel, drawing.view, drawing.selected(), drawing.rows().len()));
        let has_changed = std::mem::replace(&mut self.last, now) != now;
        let mut lists = ListContext { drawing, requests, previewed: None, has_changed };
        if viewer.has_sidebar {
            let widest = (ui.available_width() * 0.5).max(220.0);
            let sidebar =
                egui::Panel::left("sidebar").default_size(290.0).size_range(220.0..=widest);
            sidebar.frame(Frame::new().fill(palette(ui.ctx()).surface)).show(ui, |ui| {
                inspector::show(ui, &mut lists);
                CentralPanel::no_frame()
                    .frame(Frame::new().inner_margin(Margin { bottom: 0, ..Margin::same(6) }))
                    .show(ui, |ui| {
                        ui.push_id(panel, |ui| match panel {
                            Panel::Views => views(ui, &mut lists),
                            Panel::Layers => layers(ui, &mut lists),
                            Panel::Annotations => {
                                annotations(ui, self.wants_search_focus, &mut lists)
                            }
                            Panel::Characteristics => super::characteristics::show(ui, &mut lists),
                            Panel::Products => products(ui, &mut lists),
                            Panel::Problems => problems(ui, &mut lists),
                            Panel::Changes => changes(ui, &mut lists),
                        });
                    });
            });
        }
        let previewed = lists.previewed;
        requests.ask_if(previewed != drawing.previewed, Action::Preview(previewed));
    }
}

fn rail_button(ui: &mut Ui, icon: Icon, name: &str, is_on: bool, has_warnings: bool) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), 50.0), Sense::click());
    let (colour, painter) = (icons::background(ui, rect, &response, is_on), ui.painter());
    icons::paint(painter, icon, rect.center() - vec2(0.0, 8.0), 20.0, colour);
    painter.text(
        rect.center() + vec2(0.0, 13.0),
        Align2::CENTER_CENTER,
        name,
        FontId::proportional(11.0),
        colour,
    );
    if has_warnings {
        painter.circle_filled(rect.center() + vec2(13.0, -15.0), 3.5, palette(ui.ctx()).warning);
    }
    response
}

fn heading(ui: &mut Ui, text: &str, beside: impl FnOnce(&mut Ui)) {
    let caption = |ui: &mut Ui| {
        ui.add_space(8.0);
        theme::caption(ui, text);
    };
    Sides::new().height(28.0).show(ui, caption, beside);
}

/// Whether a list has no rows. If so, shows `sentence` in their place.
pub fn is_empty(ui: &mut Ui, drawing: &Drawing, count: usize, sentence: &str) -> bool {
    if count == 0 {
        list::empty(ui, if drawing.is_listed() { sentence } else { "Reading the other views…" });
    }
    count == 0
}

fn views(ui: &mut Ui, lists: &mut ListContext<'_>) {
    let (drawing, views) = (lists.drawing, lists.drawing.document().views());
    heading(ui, &counted(views.len(), "view"), |_| {});
    list::show(ui, TALL, views.len(), lists.has_changed.then_some(drawing.view), |ui, place| {
        let mut detail = sentence(&views[place].kind.to_string().replace('-', " "));
        detail.extend(
            drawing
                .listing
                .drawn
                .get(place)
                .map(|ids| format!(" · {}", counted(ids.len(), "annotation"))),
        );
        let title = &view_name(drawing.document(), place);
        let line =
            Line { title, detail: &detail, is_selected: place == drawing.view, ..Line::default() };
        lists.requests.ask_if(line.show(ui, TALL).clicked(), Action::ShowView(place));
    });
}

fn layers(ui: &mut Ui, ListContext { drawing, requests, .. }: &mut ListContext<'_>) {
    let (layers, palette) = (&drawing.resolved.layers, palette(ui.ctx()));
    let tick = |is_on| {
        Some(if is_on { (icons::TICKED, palette.accent) } else { (icons::UNTICKED, palette.weak) })
    };
    heading(
        ui,
        &if layers.is_empty() { "Layers".to_owned() } else { counted(layers.len(), "layer") },
        |ui| {
            if !layers.is_empty() {
                ui.add_space(8.0);
                requests.ask_if(ui.link("None").clicked(), Action::AllLayers(false));
                requests.ask_if(ui.link("All").clicked(), Action::AllLayers(true));
            }
        },
    );
    let first = usize::from(drawing.resolved.has_part);
    if first + layers.len() == 0 {
        return list::empty(ui, "This view has no layers.");
    }
    list::show(ui, SHORT, first + layers.len(), None, |ui, place| {
        let Some((name, count)) = place.checked_sub(first).map(|place| &layers[place]) else {
            let line =
                Line { title: "The part", icon: tick(drawing.shown.part), ..Line::default() };
            return requests.ask_if(line.show(ui, SHORT).clicked(), Action::TogglePart);
        };
        let title =
            &Some(one_line(name)).filter(|name| !name.is_empty()).unwrap_or("(no name)".to_owned());
        let icon = tick(!drawing.shown.hidden_layers.contains(name));
        let response =
            Line { title, detail: &count.to_string(), icon, ..Line::default() }.show(ui, SHORT);
        requests.ask_if(response.clicked(), Action::ToggleLayer(name.clone()));
        response.context_menu(|ui| {
            requests.ask_if(
                ui.button("Show only this layer").clicked(),
                Action::OnlyLayer(name.clone()),
            );
            requests.ask_if(ui.button("Show all layers").clicked(), Action::AllLayers(true));
        });
    });
}

fn annotations(ui: &mut Ui, wants_focus: bool, lists: &mut ListContext<'_>) {
    let (drawing, rows) = (lists.drawing, lists.drawing.rows());
    super::search::field(ui, wants_focus, lists);
    let is_search = drawing.search.hits.is_some();
    let selected = (is_search || lists.has_changed).then(|| drawing.selected_row()).flatten();
    if is_empty(
        ui,
        drawing,
        rows.len(),
        if is_search { "Nothing matches." } else { "The file has no annotations." },
    ) {
        return;
    }
    let count = counted(rows.len(), if is_search { "hit" } else { "annotation" });
    let count = selected
        .filter(|_| is_search)
        .map_or(count.clone(), |place| format!("{} of {count}", place + 1));
    heading(ui, &count, |ui| {
        if is_search {
            ui.spacing_mut().item_spacing.x = 0.0;
            super::keys::button(ui, icons::NEXT, Action::StepHit(1), false, lists.requests);
            super::keys::button(ui, icons::PREVIOUS, Action::StepHit(-1), false, lists.requests);
        }
    });
    lists.rows(ui, rows, selected);
}

/// The products with their uses and bodies, then their relationships.
fn products(ui: &mut Ui, lists: &mut ListContext<'_>) {
    let (listing, weak) = (&lists.drawing.listing, palette(ui.ctx()).weak);
    let (products, relationships) = (&listing.products, &listing.relationships);
    if is_empty(ui, lists.drawing, products.len(), "The file has no products.") {
        return;
    }
    let and_relationships = if relationships.is_empty() {
        String::new()
    } else {
        format!(", {}", counted(relationships.len(), "relationship"))
    };
    heading(ui, &(counted(products.len(), "product") + &and_relationships), |ui| {
        if !lists.drawing.shown.hidden_bodies.is_empty() {
            ui.add_space(8.0);
            lists.requests.ask_if(ui.link("Show all").clicked(), super::keys::SHOW_ALL);
        }
    });
    let members = &lists.drawing.resolved.members;
    let count = products.len() + members.len();
    list::show(ui, TALL, count + relationships.len(), None, |ui, place| {
        if place < count {
            return TreeRow::at(products, members, place)
                .map_or((), |row| tree_row(ui, lists, row));
        }
        let relationship = &relationships[place - count];
        let name = |id| {
            listing.product(id).map_or(id.to_string(), |product| one_line(product_name(product)))
        };
        let detail = &format!("{} → {}", name(relationship.relating), name(relationship.related));
        let line = Line {
            title: &sentence(&one_line(&relationship.relation_type)),
            detail,
            icon: Some((icons::RELATIONSHIP, weak)),
            ..Line::default()
        };
        lists.row(ui, line, TALL, Subject::Instance(relationship.id));
    });
}

fn tree_row(ui: &mut Ui, lists: &mut ListContext<'_>, row: TreeRow<'_>) {
    let (id, title, detail, icon) = match row {
        TreeRow::Product(product) => {
            let count = counted(lists.drawing.listing.describing(product.id).len(), "annotation");
            let detail = [one_line(&product.product_id), count].join(" · ");
            let icon = (icons::PRODUCTS, palette(ui.ctx()).weak);
            (product.id, one_line(product_name(product)), detail, Some(icon))
        }
        TreeRow::Member(member) => (member.id, member.name.clone(), member.detail.clone(), None),
    };
    let bodies = lists.drawing.resolved.bodies_of(id);
    let is_hidden = |body| lists.drawing.shown.hidden_bodies.contains(body);
    let state = match bodies.iter().filter(|body| is_hidden(*body)).count() {
        0 => "",
        hidden if hidden == bodies.len() => "Hidden · ",
        _ => "Partly hidden · ",
    };
    let detail = &(state.to_owned() + detail.trim_start_matches(" · "));
    let line = Line { title: &title, detail, icon, is_indented: icon.is_none(), ..Line::default() };
    let subject = Subject::Instance(id);
    let row = lists.row(ui, line, TALL, subject);
    if !bodies.is_empty() {
        row.context_menu(|ui| {
            use Components::{Hide, Isolate, Show};
            for (change, name) in [(Hide, "Hide"), (Show, "Show"), (Isolate, "Isolate")] {
                let action = Action::Components(change, Some(subject));
                lists.requests.ask_if(ui.button(name).clicked(), action);
            }
        });
    }
}

fn problems(ui: &mut Ui, lists: &mut ListContext<'_>) {
    let (problems, palette) = (&lists.drawing.listing.problems, palette(ui.ctx()));
    if is_empty(ui, lists.drawing, problems.len(), "Nothing was skipped or substituted.") {
        return;
    }
    heading(ui, &counted(problems.len(), "problem"), |_| {});
    list::show(ui, TALLEST, problems.len(), None, |ui, place| {
        let problem = &problems[place];
        let icon = Some(if problem.is_warning {
            (icons::WARNING, palette.warning)
        } else {
            (icons::NOTE, palette.weak)
        });
        let line = Line {
            title: &one_line(&problem.message),
            detail: &problem.place(),
            icon,
            ..Line::default()
        };
        lists.row(ui, line, TALLEST, Subject::Problem(place));
    });
}

fn changes(ui: &mut Ui, lists: &mut ListContext<'_>) {
    let Some(comparison) = lists.drawing.comparison() else { return };
    let (rows, same) = (&comparison.rows, comparison.diff.unchanged());
    heading(ui, &format!("{}, {same} the same", counted(rows.len(), "change")), |_| {});
    ui.horizontal(|ui| {
        ui.add_space(8.0);
        for (colour, words) in [(Overlay::OLD, "Only before"), (Overlay::NEW, "Only now")] {
            let (swatch, _) = ui.allocate_exact_size(vec2(14.0, 4.0), Sense::hover());
            ui.painter().rect_filled(swatch, 2, Color32::from_rgb(colour.r, colour.g, colour.b));
            ui.weak(words);
        }
    });
    if let lost @ 1.. = comparison.old_warnings() {
        let words =
            format!("The earlier file has {}. Open it to see them.", counted(lost, "warning"));
        ui.colored_label(palette(ui.ctx()).warning, words);
    }
    if rows.is_empty() {
        return list::empty(ui, "Nothing has changed.");
    }
    ui.add_space(6.0);
    let selected = rows.iter().position(|row| Some(row.subject) == lists.drawing.selected());
    lists.rows(ui, rows, selected);
}
