//! The section tool's card, over the top of the canvas.

use callout_state::{Action, Cut, Drawing};
use egui::{Align2, Area, Context, Id, Order, Rect, Slider, SliderClamping};

use super::{Requests, theme};

pub fn show(context: &Context, room: Rect, drawing: &Drawing, requests: &mut Requests) {
    let Some((section, (mut shown, range, step))) =
        drawing.choices.section.zip(drawing.section_coordinate())
    else {
        return;
    };
    let area = Area::new(Id::unique("section")).order(Order::Middle).pivot(Align2::CENTER_TOP);
    area.constrain_to(room).fixed_pos(room.shrink(10.0).center_top()).show(context, |ui| {
        let mut ask_if = |wanted, cut| requests.ask_if(wanted, Action::Cut(cut));
        theme::card(context).show(ui, |ui| {
            ui.horizontal(|ui| {
                let normal = section.normal();
                for (axis, name) in ["X", "Y", "Z"].into_iter().enumerate() {
                    let is_on = normal[axis].abs() > 1.0 - 1e-9;
                    ask_if(ui.selectable_label(is_on, name).clicked(), Cut::Across(axis));
                }
                let unit = drawing.resolved.unit;
                let slider = Slider::new(&mut shown, range)
                    .clamping(SliderClamping::Never)
                    .custom_formatter(|value, _| unit.figure(value * unit.millimetres))
                    .suffix(format!(" {}", unit.symbol));
                let is_moved = ui.add(slider).changed();
                ask_if(is_moved, Cut::MoveTo(shown * step));
                ask_if(ui.button("Flip").clicked(), Cut::Flip);
                ask_if(ui.button("Remove").clicked(), Cut::Remove);
            });
        });
    });
}
