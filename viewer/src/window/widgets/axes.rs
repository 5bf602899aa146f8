//! The model's axes in a corner of the canvas. A click on the end of one looks from that side.

use callout_engine::glam::DVec3;
use callout_engine::{Camera, Look};
use egui::{Align2, Color32, Painter, Pos2, Rect, Stroke, vec2};

use super::theme;

const LENGTH: f32 = 30.0;
const RADIUS: f32 = 8.0;

const AXES: [(&str, Color32, [Look; 2]); 3] = [
    ("X", Color32::from_rgb(200, 62, 58), [Look::RIGHT, Look::LEFT]),
    ("Y", Color32::from_rgb(40, 136, 70), [Look::BACK, Look::FRONT]),
    ("Z", Color32::from_rgb(58, 112, 214), [Look::TOP, Look::BOTTOM]),
];

#[derive(Clone, Copy, PartialEq)]
struct End {
    axis: usize,
    is_negative: bool,
    place: Pos2,
    /// From -1 for one that points at the eye, to 1.
    depth: f64,
}

fn origin(canvas: Rect) -> Pos2 {
    canvas.left_bottom() + vec2(52.0, -52.0)
}

/// The farthest first.
fn ends(canvas: Rect, camera: Camera) -> [End; 6] {
    let mut ends: [End; 6] = std::array::from_fn(|index| {
        let (axis, is_negative) = (index / 2, index % 2 == 1);
        let along = if is_negative { -DVec3::AXES[axis] } else { DVec3::AXES[axis] };
        let seen = vec2(along.dot(camera.right()) as f32, -along.dot(camera.up()) as f32);
        let (place, depth) = (origin(canvas) + seen * LENGTH, along.dot(camera.direction()));
        End { axis, is_negative, place, depth }
    });
    ends.sort_by(|a, b| b.depth.total_cmp(&a.depth));
    ends
}

fn end_at(canvas: Rect, camera: Camera, pointer: Pos2) -> Option<End> {
    ends(canvas, camera).into_iter().rfind(|end| end.place.distance(pointer) <= RADIUS + 1.0)
}

/// What a click here asks for. An end that faces the eye hides its opposite, so it stands for that.
pub fn look_at(canvas: Rect, camera: Camera, pointer: Pos2) -> Option<Look> {
    let End { axis, is_negative, depth, .. } = end_at(canvas, camera, pointer)?;
    Some(AXES[axis].2[usize::from(is_negative != (depth < -0.9999))])
}

pub fn paint(
    painter: &Painter,
    canvas: Rect,
    camera: Camera,
    paper: Color32,
    pointer: Option<Pos2>,
) {
    let hovered = pointer.and_then(|pointer| end_at(canvas, camera, pointer));
    for end in ends(canvas, camera) {
        let (name, colour, _) = AXES[end.axis];
        let radius = if hovered == Some(end) { RADIUS + 1.5 } else { RADIUS };
        if end.is_negative {
            painter.circle(end.place, radius - 2.5, paper, Stroke::new(1.2, colour));
        } else {
            painter.line_segment([origin(canvas), end.place], Stroke::new(1.5, colour));
            painter.circle_filled(end.place, radius, colour);
            painter.text(
                end.place,
                Align2::CENTER_CENTER,
                name,
                theme::SMALL,
                Color32::from_gray(250),
            );
        }
    }
}
