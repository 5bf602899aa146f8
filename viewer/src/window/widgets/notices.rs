//! Cards over the middle of the window: errors, progress, and why there is nothing to see.

use std::time::Duration;

use callout_state::{Command, Drawing, Message, Viewer, one_line};
use egui::{Align2, Area, Context, Id, Label, Order, ProgressBar, Rect, Stroke, StrokeKind, Ui};

use super::theme::{self, palette};
use super::{Requests, icons};

/// How long a message of success stays, in seconds.
const LINGER: f64 = 3.0;

/// The message of success that is shown, and the time at which it appeared.
#[derive(Default)]
pub struct Toast(Option<(String, f64)>);

pub fn show(
    context: &Context,
    room: Rect,
    viewer: &Viewer,
    toast: &mut Toast,
    requests: &mut Requests,
) {
    let palette = palette(context);
    let card = |name: &str, place: Align2, contents: &mut dyn FnMut(&mut Ui)| {
        // The card's text is its id, so that egui measures it afresh when the text changes.
        let area = Area::new(Id::unique(name)).order(Order::Middle).pivot(place).constrain_to(room);
        area.fixed_pos(place.pos_in_rect(&room.shrink(20.0))).show(context, |ui| {
            ui.set_max_width((room.width() - 60.0).clamp(100.0, 640.0));
            theme::card(context).show(ui, contents);
        });
    };
    let notice = |ui: &mut Ui, icon, colour, text: &str, closable: bool| {
        let line = ui.horizontal(|ui| {
            icons::show(ui, icon, 20.0, colour);
            let text = ui.painter().layout(
                text.to_owned(),
                theme::BODY,
                palette.text,
                ui.available_width() - 40.0,
            );
            ui.label(text);
            closable && icons::button(ui, icons::CLOSE, false).clicked()
        });
        line.inner
    };

    if let Some((tab, fraction)) = viewer.tab().and_then(|tab| Some((tab, tab.progress()?))) {
        context.request_repaint_after(Duration::from_millis(100));
        card("progress", Align2::CENTER_CENTER, &mut |ui| {
            ui.set_width(300.0);
            let doing = if fraction < 0.99 { "Reading" } else { "Drawing" };
            ui.add(Label::new(format!("{doing} {}…", tab.name())).truncate());
            ui.add(ProgressBar::new(fraction).desired_height(6.0).fill(palette.accent));
            ui.add_space(4.0);
            requests.ask_if(ui.button("Cancel").clicked(), Command::CancelLoading);
        });
    } else if let Some(why) = viewer.drawing().and_then(Drawing::why_blank) {
        card(&why, Align2::CENTER_TOP, &mut |ui| {
            _ = notice(ui, icons::NOTE, palette.accent, &why, false)
        });
    }

    toast.0.take_if(
        |(shown, _)| !matches!(&viewer.message, Some(Message::Done(text)) if text == shown),
    );
    match &viewer.message {
        Some(Message::Error(text)) => card(text, Align2::CENTER_BOTTOM, &mut |ui| {
            requests.ask_if(
                notice(ui, icons::WARNING, palette.error, text, true),
                Command::DismissMessage,
            );
        }),
        Some(Message::Done(text)) => {
            let now = context.input(|input| input.time);
            let left = toast.0.get_or_insert_with(|| (text.clone(), now)).1 + LINGER - now;
            requests.ask_if(left <= 0.0, Command::DismissMessage);
            context.request_repaint_after(Duration::from_secs_f64(left.max(0.0)));
            card(text, Align2::CENTER_BOTTOM, &mut |ui| {
                _ = notice(ui, icons::DONE, palette.accent, &one_line(text), false)
            });
        }
        None => {}
    }

    if context.input(|input| !input.raw.hovered_files.is_empty()) {
        let painter =
            context.layer_painter(egui::LayerId::new(Order::Foreground, Id::unique("drop")));
        let (fill, stroke) =
            (palette.selection_fill.gamma_multiply(0.85), Stroke::new(2.0, palette.accent));
        painter.rect(room.shrink(8.0), 10, fill, stroke, StrokeKind::Inside);
        painter.text(
            room.center(),
            Align2::CENTER_CENTER,
            "Drop to open",
            egui::FontId::proportional(22.0),
            palette.accent,
        );
    }
}
