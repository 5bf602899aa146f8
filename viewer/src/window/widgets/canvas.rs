//! The picture, and what the pointer does on it.

use std::time::Duration;

use callout_engine::glam::{DVec2, dvec2};
use egui::emath::GuiRounding;
use egui::{
    Color32, CursorIcon, Event, MouseWheelUnit, PointerButton, Pos2, Rect, Response, Sense, Ui,
    Vec2, pos2,
};

use super::{Requests, keys, overlay, toolbar};
use crate::window::graphics::CANVAS;
use crate::window::state::{Action, Drawing, Look, Tool};

/// The zoom for one notch of the wheel.
const NOTCH: f64 = 1.25;
/// The points of a touchpad's scroll that count as a notch.
const NOTCH_POINTS: f32 = 40.0;
/// A view is at rest when it has not moved for this long.
const REST: Duration = Duration::from_millis(160);

#[derive(Clone, Copy, PartialEq)]
enum Grip {
    Pan,
    Turn,
    Box,
}

#[derive(Clone, Copy)]
struct Drag {
    grip: Grip,
    from: Pos2,
    to: Pos2,
}

#[derive(Default)]
pub struct Canvas {
    drag: Option<Drag>,
    /// Where the view was, and since when.
    still: Option<(callout_engine::Viewport, f64)>,
}

fn area(ui: &Ui) -> Rect {
    ui.max_rect().round_to_pixels(ui.pixels_per_point())
}

fn precise(vector: Vec2) -> DVec2 {
    dvec2(vector.x.into(), vector.y.into())
}

impl Canvas {
    pub fn read(&mut self, ui: &mut Ui, drawing: &Drawing, requests: &mut Requests) {
        let (rect, density) = (area(ui), f64::from(ui.pixels_per_point()));
        let (navigation, size) = (&drawing.navigation, precise(rect.size()).max(DVec2::ONE));
        requests.ask_if(
            (size, density) != (navigation.size(), navigation.density()),
            Action::Resize { size, density },
        );

        let response = ui.allocate_rect(rect, Sense::CLICK | Sense::DRAG);
        let place = |pointer: Pos2| precise(pointer - rect.min);
        let pointer = response.hover_pos().map(place);
        requests.ask_if(pointer != drawing.pointer, Action::Point(pointer));
        self.follow_drag(ui, &response, drawing, requests);
        if let Some(pointer) = pointer {
            ui.input(|input| {
                input.events.iter().for_each(|event| scroll(event, pointer, requests))
            });
        }

        let is_selecting = drawing.tool == Tool::Select;
        if let Some(at) = response.interact_pointer_pos().map(place) {
            let picks =
                response.clicked() || (response.secondary_clicked() && drawing.hovered.is_some());
            requests.ask_if(picks, Action::Click(at));
        }
        let is_on_selection = drawing.hovered.is_some() && drawing.hovered == drawing.selected();
        requests.ask_if(
            response.double_clicked() && is_selecting && is_on_selection,
            Action::ZoomToSelection,
        );
        requests.ask_if(response.double_clicked_by(PointerButton::Middle), Action::Fit);
        egui::Popup::context_menu(&response).style(toolbar::menu_style).show(|ui| {
            toolbar::selection_menu(ui, Some(drawing), requests);
            ui.separator();
            keys::item(ui, Action::Fit, None, requests);
            keys::item(ui, Action::ResetCamera, None, requests);
        });

        match self.drag.map(|drag| drag.grip) {
            Some(Grip::Pan | Grip::Turn) => ui.ctx().set_cursor_icon(CursorIcon::Grabbing),
            _ if pointer.is_some() && !is_selecting => {
                ui.ctx().set_cursor_icon(CursorIcon::Crosshair)
            }
            _ => {}
        }
        self.watch_for_rest(ui, drawing, requests);
    }

    fn follow_drag(
        &mut self,
        ui: &Ui,
        response: &Response,
        drawing: &Drawing,
        requests: &mut Requests,
    ) {
        let (origin, latest, held) = ui.input(|input| {
            (input.pointer.press_origin(), input.pointer.latest_pos(), input.modifiers)
        });
        // From where the button went down, not from where egui decided that it was a drag.
        if let Some(from) = origin.filter(|_| response.drag_started()) {
            let is_primary = response.dragged_by(PointerButton::Primary);
            let grip = match () {
                () if response.dragged_by(PointerButton::Secondary)
                    || (is_primary && held.command) =>
                {
                    Grip::Turn
                }
                () if is_primary && (held.shift || drawing.tool == Tool::ZoomBox) => Grip::Box,
                () => Grip::Pan,
            };
            self.drag = Some(Drag { grip, from, to: from });
        }
        let Some(drag) = &mut self.drag else { return };
        let to = latest.unwrap_or(drag.to);
        let by = precise(to - std::mem::replace(&mut drag.to, to));
        let [from, to] = [drag.from, to].map(|point| precise(point - response.rect.min));
        match drag.grip {
            Grip::Pan => requests.ask_if(by != DVec2::ZERO, Action::Pan(by)),
            Grip::Turn => requests.ask_if(by != DVec2::ZERO, Action::Turn { from, by }),
            Grip::Box => requests.ask_if(response.drag_stopped(), Action::ZoomToBox([from, to])),
        }
        self.drag.take_if(|_| !response.dragged());
    }

    fn watch_for_rest(&mut self, ui: &Ui, drawing: &Drawing, requests: &mut Requests) {
        let (viewport, now) = (drawing.navigation.viewport(), ui.input(|input| input.time));
        self.still.take_if(|(last, _)| *last != viewport);
        let since = self.still.get_or_insert((viewport, now)).1;
        if drawing.is_moving && self.drag.is_none() {
            requests.ask_if(now - since >= REST.as_secs_f64(), Action::Rest);
            ui.ctx().request_repaint_after(REST / 2);
        }
    }

    pub fn paint(&self, ui: &Ui, drawing: &Drawing, look: &Look) {
        let rect = area(ui);
        let painter = ui.painter_at(rect);
        painter.image(CANVAS, rect, Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0)), Color32::WHITE);
        let band = self
            .drag
            .filter(|drag| drag.grip == Grip::Box)
            .map(|drag| Rect::from_two_pos(drag.from, drag.to));
        overlay::paint(&painter, rect, drawing, look, band);
    }
}

/// A wheel zooms. Two fingers on a touchpad pan, and zoom if they pinch or Ctrl is held.
fn scroll(event: &Event, pointer: DVec2, requests: &mut Requests) {
    let zoom = |factor| Action::Zoom { factor, about: Some(pointer) };
    match *event {
        Event::Zoom(factor) => requests.ask(zoom(factor.into())),
        Event::MouseWheel { unit: MouseWheelUnit::Point, delta, modifiers, .. } => {
            let notches = f64::from(delta.y / NOTCH_POINTS);
            requests.ask(if modifiers.command {
                zoom(NOTCH.powf(notches))
            } else {
                Action::Pan(precise(delta))
            });
        }
        Event::MouseWheel { delta, .. } if delta.x.abs() > delta.y.abs() => {
            requests.ask(Action::Pan(precise(delta * NOTCH_POINTS)));
        }
        Event::MouseWheel { delta, .. } => requests.ask(zoom(NOTCH.powf(delta.y.into()))),
        _ => {}
    }
}
