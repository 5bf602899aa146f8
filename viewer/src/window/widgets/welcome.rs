//! What the window shows while no file is open.

use callout_state::{Command, FileAction, Origin, Viewer, name_of};
use egui::{Button, RichText, ScrollArea, Ui, vec2};

use super::list::{Line, TALL};
use super::theme::{self, palette};
use super::{Requests, icons};

const WIDTH: f32 = 460.0;
const MOST_RECENT: usize = 5;

pub fn show(ui: &mut Ui, viewer: &Viewer, takes_drops: bool, requests: &mut Requests) {
    let (palette, room) = (palette(ui.ctx()), ui.max_rect());
    ui.painter().rect_filled(room, 0, palette.surface);
    let recent = &viewer.settings.recent[..viewer.settings.recent.len().min(MOST_RECENT)];
    let height = 280.0 + TALL * (recent.len() + callout_samples::ALL.len()) as f32;
    let column = room.shrink2(vec2(((room.width() - WIDTH) / 2.0).max(0.0), 0.0));
    let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(column));
    ScrollArea::vertical().auto_shrink(false).show(&mut ui, |ui| {
        ui.add_space(((room.height() - height) * 0.45).max(16.0));
        ui.vertical_centered(|ui| {
            icons::show(ui, icons::LOGO, 52.0, palette.accent);
            ui.label(RichText::new("callout").size(32.0));
            ui.weak("Drawings, notes and PMI in STEP files");
            ui.add_space(16.0);
            let open = Button::new(RichText::new("Open a file…").size(15.0).color(palette.surface));
            let open = ui.add(open.fill(palette.accent).min_size(vec2(160.0, 36.0)));
            requests.ask_if(open.clicked(), Command::Choose(FileAction::Open));
            if takes_drops {
                ui.label(RichText::new("or drop one on this window").small().weak());
            }
        });
        ui.spacing_mut().item_spacing.y = 0.0;
        let heading = |ui: &mut Ui, text| {
            ui.add_space(14.0);
            ui.horizontal(|ui| {
                ui.add_space(8.0);
                theme::caption(ui, text);
            });
        };
        let mut offer = |ui: &mut Ui, title: &str, detail: &str, icon, origin| {
            let line =
                Line { title, detail, icon: Some((icon, palette.accent)), ..Line::default() };
            requests.ask_if(line.show(ui, TALL).clicked(), Command::Open(origin));
        };
        if !recent.is_empty() {
            heading(ui, "Recent");
        }
        for path in recent {
            let folder = path.parent().unwrap_or(path).display().to_string();
            offer(ui, &name_of(path), &folder, icons::FILE, Origin::File(path.clone()));
        }
        heading(ui, "Samples");
        for (place, sample) in callout_samples::ALL.iter().enumerate() {
            offer(ui, sample.title, sample.description, icons::VIEWS, Origin::Sample(place));
        }
    });
}
