//! The panel that lists what must be inspected.

use callout_state::characteristics::{Entry, Grouping, row};
use callout_state::{Action, Command, FileAction};
use egui::{Layout, Ui, vec2};

use super::icons;
use super::list::{self, Line, TALL};
use super::panels::{ListContext, is_empty};
use super::theme::{self, palette};

pub fn show(ui: &mut Ui, lists: &mut ListContext<'_>) {
    let (drawing, characteristics) = (lists.drawing, &lists.drawing.listing.characteristics);
    if is_empty(
        ui,
        drawing,
        characteristics.all.len(),
        "The file has no dimensions, tolerances or notes.",
    ) {
        return;
    }
    ui.horizontal(|ui| {
        for (grouping, name) in [(Grouping::Kind, "By kind"), (Grouping::Datum, "By datum")] {
            let is_chosen = ui.selectable_label(drawing.grouping == grouping, name).clicked();
            lists.requests.ask_if(is_chosen, Action::Group(grouping));
        }
        ui.with_layout(Layout::right_to_left(egui::Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            super::keys::button(
                ui,
                icons::SAVE,
                Command::Choose(FileAction::SaveReport),
                false,
                lists.requests,
            );
            super::keys::button(
                ui,
                icons::BALLOON,
                Action::ToggleBalloons,
                drawing.choices.balloons,
                lists.requests,
            );
        });
    });
    let entries = characteristics.entries(drawing.grouping);
    if entries.is_empty() {
        return list::empty(ui, "The file has no datums.");
    }
    list::show(ui, TALL, entries.len(), None, |ui, place| match &entries[place] {
        Entry::Heading(heading) => {
            let size = vec2(ui.available_width(), TALL);
            ui.allocate_ui_with_layout(size, Layout::left_to_right(egui::Align::Center), |ui| {
                ui.set_min_size(size);
                ui.add_space(8.0);
                theme::caption(ui, heading);
            });
        }
        &Entry::Characteristic(place) => {
            let characteristic = &characteristics.all[place];
            let row = row(characteristic);
            let icon = characteristic
                .is_out_of_tolerance()
                .then(|| (icons::WARNING, palette(ui.ctx()).warning));
            lists.row(
                ui,
                Line { title: &row.title, detail: &row.detail, icon, ..Line::default() },
                TALL,
                row.subject,
            );
        }
    });
}
