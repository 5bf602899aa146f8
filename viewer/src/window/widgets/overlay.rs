//! Paints what lies over the picture.

use callout_engine::glam::DVec2;
use callout_state::overlay::{self, Shape};
use callout_state::{DisplayOptions, Drawing, HighlightColours};
use egui::{Align2, Color32, FontId, Painter, Pos2, Rect, Stroke, StrokeKind, Vec2, vec2};

use super::theme::{self, palette};

/// `zoom_box` is the box that is being dragged.
pub fn paint(
    painter: &Painter,
    rect: Rect,
    drawing: &Drawing,
    display: &DisplayOptions,
    zoom_box: Option<Rect>,
) {
    let ink = theme::colour(HighlightColours::on(drawing.appearance(display).background).selected);
    let at = |place: DVec2| rect.min + vec2(place.x as f32, place.y as f32);
    let colour = |[r, g, b, a]: [u8; 4]| Color32::from_rgba_unmultiplied(r, g, b, a);
    for shape in overlay::shapes(drawing, display) {
        match shape {
            Shape::Surround { sheet: [a, b], tint } => {
                surround(painter, rect, Rect::from_two_pos(at(a), at(b)), colour(tint))
            }
            Shape::Line { points, is_closed, is_dashed, ink } => {
                let (points, ink) = (Vec::from_iter(points.into_iter().map(at)), colour(ink));
                painter.extend(match (is_dashed, is_closed) {
                    (true, _) => egui::Shape::dashed_line(&points, Stroke::new(1.0, ink), 3.0, 3.0),
                    (_, true) => vec![egui::Shape::closed_line(points, Stroke::new(1.5, ink))],
                    _ => vec![egui::Shape::line(points, Stroke::new(1.5, ink))],
                });
            }
            Shape::Circle { centre, radius, fill, ink, letter } => {
                painter.circle(at(centre), radius as f32, colour(fill), (1.3, colour(ink)));
                painter.text(
                    at(centre),
                    Align2::CENTER_CENTER,
                    letter,
                    theme::SMALL,
                    Color32::WHITE,
                );
            }
            Shape::Label { anchor, value, remark } => {
                label(painter, rect, at(anchor), [value, remark], ink)
            }
        }
    }
    if let Some(zoom_box) = zoom_box {
        painter.rect(zoom_box, 0, ink.gamma_multiply(0.1), (1.0, ink), StrokeKind::Inside);
    }
}

fn surround(painter: &Painter, all: Rect, sheet: Rect, tint: Color32) {
    let sheet = egui::emath::GuiRounding::round_to_pixels(sheet, painter.pixels_per_point());
    let middle = all.with_min_y(sheet.top()).with_max_y(sheet.bottom());
    let sides = [
        all.with_max_y(sheet.top()),
        all.with_min_y(sheet.bottom()),
        middle.with_max_x(sheet.left()),
        middle.with_min_x(sheet.right()),
    ];
    let mut mesh = egui::Mesh::default();
    for side in sides.into_iter().map(|side| side.intersect(all)).filter(Rect::is_positive) {
        mesh.add_colored_rect(side, tint);
    }
    painter.add(mesh);
    painter.rect_stroke(sheet.intersect(all.expand(4.0)), 0, (1.0, tint), StrokeKind::Outside);
}

/// Above a place, but always on the canvas.
fn label(
    painter: &Painter,
    canvas: Rect,
    anchor: Pos2,
    [value, remark]: [String; 2],
    ink: Color32,
) {
    let palette = palette(painter.ctx());
    let value = painter.layout_no_wrap(value, FontId::proportional(16.0), palette.text);
    let remark =
        (!remark.is_empty()).then(|| painter.layout_no_wrap(remark, theme::SMALL, palette.weak));
    let under = remark.as_ref().map_or(Vec2::ZERO, |remark| remark.size());
    let size = vec2(value.size().x.max(under.x), value.size().y + under.y) + vec2(20.0, 12.0);
    let corner =
        (anchor - vec2(size.x / 2.0, size.y + 14.0)).min(canvas.max - size).max(canvas.min);
    let card = Rect::from_min_size(corner, size);
    painter.rect(card, theme::RADIUS, palette.surface, (1.0, ink), StrokeKind::Inside);
    let first = corner + vec2(10.0, 6.0);
    if let Some(remark) = remark {
        painter.galley(first + vec2(0.0, value.size().y), remark, palette.weak);
    }
    painter.galley(first, value, palette.text);
}
