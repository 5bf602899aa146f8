//! The bar along the bottom: whether all is shown, what is under the pointer, and where that is.

use callout_state::{Action, Command, Drawing, Panel, Tool, Viewer, counted};
use egui::{Color32, Frame, Label, Margin, RichText, Sense, Sides, Ui, vec2};

use super::icons::{self, Icon};
use super::theme::{self, palette};
use super::{Requests, keys};

pub fn show(ui: &mut Ui, viewer: &Viewer, drawing: &Drawing, requests: &mut Requests) {
    let bar = egui::Panel::bottom("status").frame(Frame::new().inner_margin(Margin {
        left: 4,
        right: 12,
        top: 2,
        bottom: 2,
    }));
    bar.show(ui, |ui| {
        let left = |ui: &mut Ui| {
            notices(ui, drawing, requests);
            let doing =
                if viewer.is_saving() { Some("Saving…".to_owned()) } else { hint(drawing) };
            ui.add(Label::new(small(doing.unwrap_or_default())).truncate());
        };
        Sides::new().height(22.0).shrink_left().show(ui, left, |ui| {
            ui.label(small(percentage(drawing.navigation.magnification())));
            ui.add_space(12.0);
            ui.label(small(position(drawing).unwrap_or_default()));
        });
    });
}

fn small(text: String) -> RichText {
    RichText::new(text).size(12.0).weak()
}

/// Whatever keeps the canvas from showing the file as it is.
fn notices(ui: &mut Ui, drawing: &Drawing, requests: &mut Requests) {
    let (listing, palette) = (&drawing.listing, palette(ui.ctx()));
    let (warnings, notes) = (listing.warnings(), listing.problems.len() - listing.warnings());
    let parts = [
        (listing.skipped > 0)
            .then(|| format!("{} not drawn in full", counted(listing.skipped, "annotation"))),
        (warnings > 0).then(|| counted(warnings, "warning")),
        (notes > 0).then(|| counted(notes, "note")),
    ];
    let counts = parts.into_iter().flatten().collect::<Vec<_>>().join(", ");
    let (icon, text, colour) = match (warnings, notes) {
        _ if drawing.is_meshing() => (icons::NOTE, "Meshing the part…".to_owned(), palette.accent),
        _ if !drawing.is_listed() => (icons::NOTE, "Checking…".to_owned(), palette.weak),
        (0, 0) => (icons::DONE, "Nothing skipped".to_owned(), palette.weak),
        (0, _) => (icons::NOTE, format!("Nothing skipped, {counts}"), palette.accent),
        _ => (icons::WARNING, counts, palette.warning),
    };
    requests.ask_if(chip(ui, icon, text, colour), Command::ShowPanel(Panel::Problems));

    let hidden = drawing
        .resolved
        .layers
        .iter()
        .filter(|(name, _)| drawing.shown.hidden_layers.contains(name))
        .count();
    let parts = [
        (hidden > 0).then(|| counted(hidden, "layer")),
        (drawing.resolved.has_part && !drawing.shown.part).then(|| "Part".to_owned()),
    ];
    let off = parts.into_iter().flatten().rev().collect::<Vec<_>>().join(" and ");
    if !off.is_empty() {
        requests.ask_if(
            chip(ui, icons::LAYERS, format!("{off} off"), palette.warning),
            Command::ShowPanel(Panel::Layers),
        );
    }
    if let hidden @ 1.. = drawing.shown.hidden_bodies.len() {
        let text = format!("{} hidden", counted(hidden, "component"));
        requests.ask_if(chip(ui, icons::PRODUCTS, text, palette.warning), keys::SHOW_ALL);
    }
    if drawing.choices.section.is_some() && drawing.can_cut() {
        let is_clicked = chip(ui, icons::SECTION, "Cut".to_owned(), palette.warning);
        requests.ask_if(is_clicked, Action::Use(Tool::Section));
    }
    if drawing.choices.show_hidden {
        let text = "Showing what the file hides".to_owned();
        requests.ask_if(chip(ui, icons::NOTE, text, palette.warning), Action::ToggleHidden);
    }
}

/// Whether it was clicked.
fn chip(ui: &mut Ui, icon: Icon, text: String, colour: Color32) -> bool {
    let text =
        ui.painter().layout_no_wrap(text, egui::FontId { size: 12.0, ..theme::BODY }, colour);
    let (rect, response) = ui.allocate_exact_size(vec2(text.size().x + 34.0, 22.0), Sense::click());
    icons::background(ui, rect, &response, false);
    icons::paint(ui.painter(), icon, rect.left_center() + vec2(14.0, 0.0), 16.0, colour);
    ui.painter().galley(rect.left_center() + vec2(27.0, -text.size().y / 2.0), text, colour);
    response.clicked()
}

fn hint(drawing: &Drawing) -> Option<String> {
    match drawing.tool {
        _ if drawing.view != drawing.resolved.view() => Some("Drawing the view…".to_owned()),
        Tool::Distance | Tool::Angle => {
            Some(drawing.measurement.prompt(drawing.tool, drawing.resolved.has_faces()).to_owned())
        }
        Tool::Section => Some("Drag to move the plane, or click a face to take it".to_owned()),
        Tool::ZoomBox => Some("Drag a box to zoom to".to_owned()),
        Tool::Select => match drawing.hovered_row() {
            Some(row) => Some(format!("{}   {}", row.title, row.detail)),
            None => drawing
                .resolved
                .is_solid
                .then(|| "Drag with the right button to turn the model".to_owned()),
        },
    }
}

/// In the model where the pointer has snapped to it, else on the picture plane.
fn position(drawing: &Drawing) -> Option<String> {
    let snapped =
        drawing.measurement.next.filter(|next| next.feature.is_some()).map(|next| next.point);
    let figures = match snapped {
        Some(point) if drawing.resolved.is_solid => point.to_array().to_vec(),
        Some(point) => point.truncate().to_array().to_vec(),
        None => drawing.navigation.on_plane(drawing.pointer?).to_array().to_vec(),
    };
    let unit = drawing.resolved.unit;
    let named = ["x", "y", "z"]
        .into_iter()
        .zip(figures)
        .map(|(axis, figure)| format!("{axis} {}", unit.figure(figure)));
    Some(format!("{}  {}", named.collect::<Vec<_>>().join("   "), unit.symbol))
}

fn percentage(magnification: f64) -> String {
    let percent = magnification * 100.0;
    format!("{percent:.*}%", (1.0 - percent.log10().floor()).max(0.0) as usize)
}
