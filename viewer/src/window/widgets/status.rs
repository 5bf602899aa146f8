//! The bar along the bottom: whether all is shown, what is under the pointer, and where that is.

use callout_state::status::{self, Notice, Tone};
use callout_state::{Drawing, Viewer};
use egui::{Color32, Frame, Label, Margin, RichText, Sense, Sides, Ui, vec2};

use super::Requests;
use super::icons::{self, Icon};
use super::theme::{self, palette};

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
            ui.label(small(status::percentage(drawing)));
            ui.add_space(12.0);
            ui.label(small(status::position(drawing).unwrap_or_default()));
        });
    });
}

fn small(text: String) -> RichText {
    RichText::new(text).size(12.0).weak()
}

fn hint(drawing: &Drawing) -> Option<String> {
    let turning = || "Drag with the right button to turn the model".to_owned();
    status::hint(drawing).or_else(|| drawing.resolved.is_solid.then(turning))
}

fn notices(ui: &mut Ui, drawing: &Drawing, requests: &mut Requests) {
    let palette = palette(ui.ctx());
    for Notice { icon, text, tone, command } in status::notices(drawing) {
        let colour = match tone {
            Tone::Weak => palette.weak,
            Tone::Accent => palette.accent,
            Tone::Warning => palette.warning,
        };
        requests.ask_if(chip(ui, icons::of(icon), text, colour), command);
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
