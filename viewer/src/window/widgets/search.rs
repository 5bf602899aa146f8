//! The field that finds annotations.

use callout_state::Action;
use egui::text::{CCursor, CCursorRange};
use egui::{Frame, Id, Key, Margin, Modifiers, Sense, Stroke, TextEdit, Ui, vec2};

use super::icons;
use super::panels::ListContext;
use super::theme::{self, palette};

pub fn field(
    ui: &mut Ui,
    wants_focus: bool,
    ListContext { drawing, requests, .. }: &mut ListContext<'_>,
) {
    let (id, palette, mut query) =
        (Id::unique("search"), palette(ui.ctx()), drawing.search.query.clone());
    if wants_focus {
        focus_and_select(ui.ctx(), id, 0..query.chars().count());
    }
    let has_focus = ui.memory(|memory| memory.has_focus(id));
    if has_focus {
        let steps = [(Modifiers::SHIFT, Key::Enter, -1), (Modifiers::NONE, Key::Enter, 1)];
        let arrows = [(Modifiers::NONE, Key::ArrowUp, -1), (Modifiers::NONE, Key::ArrowDown, 1)];
        for (held, key, step) in steps.into_iter().chain(arrows) {
            requests
                .ask_if(ui.input_mut(|input| input.consume_key(held, key)), Action::StepHit(step));
        }
    }
    // Escape only leaves the field. The next one is for the selection.
    let filter = egui::EventFilter {
        horizontal_arrows: true,
        vertical_arrows: true,
        escape: true,
        ..Default::default()
    };
    let frame = Frame::new()
        .fill(ui.visuals().extreme_bg_color)
        .stroke(Stroke::new(1.0, if has_focus { palette.accent } else { palette.line }))
        .corner_radius(theme::RADIUS)
        .inner_margin(Margin { left: 28, right: 26, top: 6, bottom: 6 });
    let field = TextEdit::singleline(&mut query).id(id).frame(frame).event_filter(filter);
    let response = ui.add(field.hint_text("Find text, a name or #id").desired_width(f32::INFINITY));
    if has_focus && ui.input(|input| input.key_pressed(Key::Escape)) {
        response.surrender_focus();
    }
    icons::paint(
        ui.painter(),
        icons::SEARCH,
        response.rect.left_center() + vec2(15.0, 0.0),
        16.0,
        palette.weak,
    );
    if !query.is_empty() {
        let cross = response.rect.with_min_x(response.rect.right() - 26.0);
        icons::paint(ui.painter(), icons::CLOSE, cross.center(), 16.0, palette.weak);
        if ui.interact(cross, id.with("clear"), Sense::CLICK).clicked() {
            query.clear();
        }
    }
    requests.ask_if(query != drawing.search.query, Action::Search(query));
}

/// Puts the keyboard in a text field, with some of its characters selected.
pub fn focus_and_select(context: &egui::Context, id: Id, characters: std::ops::Range<usize>) {
    let mut state = TextEdit::load_state(context, id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(
        CCursor::new(characters.start),
        CCursor::new(characters.end),
    )));
    state.store(context, id);
    context.memory_mut(|memory| memory.request_focus(id));
}
