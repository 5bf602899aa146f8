//! Rows, and lists that lay out only the rows in sight.

use egui::text::{LayoutJob, TextWrapping};
use egui::{Color32, FontId, Pos2, Response, ScrollArea, Sense, Ui, vec2};

use super::icons::{self, Icon};
use super::theme::{BODY, SMALL, palette};

/// One or two lines of text that can be clicked.
#[derive(Clone, Copy, Default)]
pub struct Line<'a> {
    pub title: &'a str,
    /// Under the title if the row is tall enough, else at the right.
    pub detail: &'a str,
    pub icon: Option<(Icon, Color32)>,
    pub is_selected: bool,
    /// Whether it belongs to a row above.
    pub is_indented: bool,
}

pub const SHORT: f32 = 26.0;
pub const TALL: f32 = 42.0;
/// For a title of up to three lines.
pub const TALLEST: f32 = 76.0;

impl Line<'_> {
    pub fn show(self, ui: &mut Ui, height: f32) -> Response {
        let (rect, response) =
            ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::click());
        icons::background(ui, rect, &response, self.is_selected);
        let (palette, painter) = (palette(ui.ctx()), ui.painter());
        let mut room = rect.shrink2(vec2(8.0, 0.0));
        room.min.x += if self.is_indented { 42.0 } else { 0.0 };
        if let Some((icon, colour)) = self.icon {
            icons::paint(
                painter,
                icon,
                Pos2::new(room.left() + 8.0, room.center().y),
                20.0,
                colour,
            );
            room.min.x += 26.0;
        }
        let set = |text: &str, font: FontId, colour, max_width: f32, max_rows| {
            let mut job = LayoutJob::simple_singleline(text.to_owned(), font, colour);
            job.wrap = TextWrapping {
                max_width,
                max_rows,
                break_anywhere: max_rows == 1,
                ..Default::default()
            };
            painter.layout_job(job)
        };
        let is_short = height < TALL;
        let detail = set(
            self.detail,
            SMALL,
            palette.weak,
            room.width() * if is_short { 0.55 } else { 1.0 },
            1,
        );
        let width = room.width() - if is_short { detail.size().x + 8.0 } else { 0.0 };
        let title =
            set(self.title, BODY, palette.text, width, if height < TALLEST { 1 } else { 3 });
        let is_cut = title.elided || detail.elided;
        let under = if is_short { 0.0 } else { detail.size().y + 1.0 };
        let corner = room.left_center() - vec2(0.0, (title.size().y + under) / 2.0);
        let beside = room.right_center() - detail.size() * vec2(1.0, 0.5);
        painter.galley(
            if is_short { beside } else { corner + vec2(0.0, title.size().y + 1.0) },
            detail,
            palette.weak,
        );
        painter.galley(corner, title, palette.text);
        if is_cut {
            response.on_hover_text(format!("{}\n{}", self.title, self.detail).trim())
        } else {
            response
        }
    }
}

/// Shows `count` rows of one height, scrolling first if `reveal` is out of sight.
pub fn show(
    ui: &mut Ui,
    height: f32,
    count: usize,
    reveal: Option<usize>,
    mut row: impl FnMut(&mut Ui, usize),
) {
    ui.spacing_mut().item_spacing.y = 0.0;
    let (memory, room) = (ui.scope_id().with("offset"), ui.available_height());
    let mut area = ScrollArea::vertical().auto_shrink(false).min_scrolled_height(0.0);
    if let Some(top) = reveal.map(|place| place as f32 * height) {
        let offset = ui.data(|data| data.get_temp(memory)).unwrap_or(0.0);
        if top < offset || top + height > offset + room {
            area = area.vertical_scroll_offset((top - (room - height) / 2.0).max(0.0));
        }
    }
    let shown =
        area.show_rows(ui, height, count, |ui, places| places.for_each(|place| row(ui, place)));
    ui.data_mut(|data| data.insert_temp(memory, shown.state.clamped_offset().y));
}

/// In place of a list that has no rows.
pub fn empty(ui: &mut Ui, sentence: &str) {
    ui.add_space(24.0);
    ui.vertical_centered(|ui| ui.weak(sentence));
}
