//! What lies over the picture: the edge of the sheet, the axes, the section's plane and the
//! measurement.

use callout_engine::glam::{DVec2, DVec3};
use callout_engine::{Look, Section, SnapKind};
use callout_state::{DisplayOptions, Drawing, HighlightColours, Tool, is_dark};
use egui::{Color32, FontId, Painter, Pos2, Rect, Shape, Stroke, StrokeKind, Vec2, vec2};

use super::axes;
use super::theme::{self, palette};

/// Places further than this from the canvas are drawn nearer, where `f32` still tells pixels apart.
const FARTHEST: f64 = 1e6;

struct Overlay<'a> {
    painter: &'a Painter,
    rect: Rect,
    drawing: &'a Drawing,
    is_dark: bool,
    ink: Color32,
}

/// `zoom_box` is the box that is being dragged.
pub fn paint(
    painter: &Painter,
    rect: Rect,
    drawing: &Drawing,
    display: &DisplayOptions,
    zoom_box: Option<Rect>,
) {
    let paper = drawing.appearance(display).background;
    let ink = theme::colour(HighlightColours::on(paper).selected);
    let overlay = Overlay { painter, rect, drawing, is_dark: is_dark(paper), ink };
    if drawing.resolved.is_sheet {
        overlay.surround();
    }
    if drawing.resolved.is_solid {
        let pointer = drawing.pointer.map(|at| rect.min + vec2(at.x as f32, at.y as f32));
        axes::paint(painter, rect, drawing.navigation.camera(), theme::colour(paper), pointer);
    }
    if drawing.tool == Tool::Section && drawing.can_cut() {
        drawing.choices.section.into_iter().for_each(|section| overlay.plane(section));
    }
    if matches!(drawing.tool, Tool::Distance | Tool::Angle) {
        overlay.measurement();
    }
    if let Some(zoom_box) = zoom_box {
        painter.rect(
            zoom_box,
            0,
            ink.gamma_multiply(0.1),
            Stroke::new(1.0, ink),
            StrokeKind::Inside,
        );
    }
}

impl Overlay<'_> {
    fn on_canvas(&self, point: DVec2) -> Pos2 {
        let place = self
            .drawing
            .navigation
            .on_canvas(point)
            .clamp(DVec2::splat(-FARTHEST), DVec2::splat(FARTHEST));
        self.rect.min + vec2(place.x as f32, place.y as f32)
    }

    /// A tint around the sheet, through which whatever lies off it still shows.
    fn surround(&self) {
        let bounds = self.drawing.resolved.scene.bounds();
        let sheet = Rect::from_two_pos(self.on_canvas(bounds.min), self.on_canvas(bounds.max));
        let sheet =
            egui::emath::GuiRounding::round_to_pixels(sheet, self.painter.pixels_per_point());
        let tint = if self.is_dark {
            Color32::from_white_alpha(24)
        } else {
            Color32::from_rgba_unmultiplied(20, 32, 60, 34)
        };
        let (all, middle) =
            (self.rect, self.rect.with_min_y(sheet.top()).with_max_y(sheet.bottom()));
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
        self.painter.add(mesh);
        self.painter.rect_stroke(
            sheet.intersect(all.expand(4.0)),
            0,
            Stroke::new(1.0, tint),
            StrokeKind::Outside,
        );
    }

    fn place(&self, point: DVec3) -> Pos2 {
        self.on_canvas(self.drawing.navigation.camera().project(point))
    }

    /// A frame round the part in the section's plane, with an arrow to the side that is removed.
    fn plane(&self, section: Section) {
        let Ok(square_on) = Look::new(section.normal()).map(Look::camera) else { return };
        let (uncut, stroke) = (self.drawing.uncut, Stroke::new(1.5, self.ink));
        let seen = callout_engine::Rect::around(uncut.corners().map(|it| square_on.project(it)));
        let margin = uncut.size().length() * 0.04;
        let foot = section.point().project_onto(section.normal());
        let corners = (seen.inflated(margin).corners())
            .map(|corner| foot + square_on.right() * corner.x + square_on.up() * corner.y);
        self.painter.add(Shape::closed_line(corners.map(|it| self.place(it)).to_vec(), stroke));
        for corner in corners {
            let tip = self.place(corner + section.normal() * margin * 1.5);
            self.painter.arrow(self.place(corner), tip - self.place(corner), stroke);
        }
    }

    fn measurement(&self) {
        let Drawing { measurement, tool, resolved, .. } = self.drawing;
        let (points, reading) = (measurement.points(*tool), measurement.reading(*tool, resolved));
        let through = || points.iter().map(|point| point.point).collect();
        let line = reading.as_ref().map_or_else(through, |reading| reading.line.clone());
        let places: Vec<Pos2> = line.into_iter().map(|point| self.place(point)).collect();
        for pair in places.array_windows() {
            self.painter.line_segment(*pair, Stroke::new(1.5, self.ink));
        }
        // A distance may end on an axis or in a plane, away from the point that was clicked.
        for (point, &end) in points.iter().zip(&places) {
            let way = [self.place(point.point), end];
            if way.iter().all(|place| self.rect.expand(2000.0).contains(*place)) {
                self.painter.extend(Shape::dashed_line(&way, Stroke::new(1.0, self.ink), 3.0, 3.0));
            }
        }
        for point in points.iter().chain(&measurement.next) {
            self.marker(self.place(point.point), point.snap);
        }
        if let Some(reading) = reading {
            let anchor = places[(places.len() - 1) / 2].lerp(places[places.len() / 2], 0.5);
            self.label(anchor, reading.value, reading.remark);
        }
    }

    /// As CAD systems show them: a square on an end, a ring on a centre, a triangle on a middle.
    fn marker(&self, at: Pos2, kind: Option<SnapKind>) {
        let stroke = Stroke::new(1.5, self.ink);
        let outline = |corners: &[[f32; 2]]| {
            Shape::closed_line(corners.iter().map(|&c| at + Vec2::from(c)).collect(), stroke)
        };
        self.painter.add(match kind {
            Some(SnapKind::End) => outline(&[[-5.0, -5.0], [5.0, -5.0], [5.0, 5.0], [-5.0, 5.0]]),
            Some(SnapKind::Centre) => Shape::circle_stroke(at, 5.0, stroke),
            Some(SnapKind::Middle) => outline(&[[0.0, -6.0], [6.0, 4.0], [-6.0, 4.0]]),
            Some(_) => outline(&[[0.0, -5.0], [5.0, 0.0], [0.0, 5.0], [-5.0, 0.0]]),
            None => Shape::circle_filled(at, 2.5, self.ink),
        });
    }

    /// Above a place, but always on the canvas.
    fn label(&self, anchor: Pos2, value: String, remark: String) {
        let palette = palette(self.painter.ctx());
        let value = self.painter.layout_no_wrap(value, FontId::proportional(16.0), palette.text);
        let remark = (!remark.is_empty())
            .then(|| self.painter.layout_no_wrap(remark, theme::SMALL, palette.weak));
        let under = remark.as_ref().map_or(Vec2::ZERO, |remark| remark.size());
        let size = vec2(value.size().x.max(under.x), value.size().y + under.y) + vec2(20.0, 12.0);
        let corner = (anchor - vec2(size.x / 2.0, size.y + 14.0))
            .min(self.rect.max - size)
            .max(self.rect.min);
        let card = Rect::from_min_size(corner, size);
        self.painter.rect(
            card,
            theme::RADIUS,
            palette.surface,
            Stroke::new(1.0, self.ink),
            StrokeKind::Inside,
        );
        let first = corner + vec2(10.0, 6.0);
        remark.into_iter().for_each(|remark| {
            self.painter.galley(first + vec2(0.0, value.size().y), remark, palette.weak)
        });
        self.painter.galley(first, value, palette.text);
    }
}
