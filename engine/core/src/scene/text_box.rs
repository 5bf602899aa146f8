//! Turns texts within their own boxes, so that they can be read from any side.

use std::ops::Range;

use glam::{DAffine3, DVec2, DVec3};

use super::item::Attachment;
use super::{Item, Mark, Primitive, Scene, Viewport};
use crate::geometry::Rect;

/// A text that runs straight up or down may lean back by this sine before it is upside down.
const LEAN: f64 = 0.02;

/// Marks of an item that turn together: the lines of one text, with their underlines.
#[derive(Clone, Debug)]
pub struct TextBox {
    pub marks: Range<usize>,
    /// The text's axes as the file has them, at the middle of its ink.
    frame: DAffine3,
    /// Whether the file mirrors the text, by its style or its placement.
    is_mirrored: bool,
    /// Whether the x and the y axis of `frame` are reversed at present.
    flips: [bool; 2],
}

impl TextBox {
    /// The box around a range of marks. `None` if there is no text with ink among them.
    pub fn around(all: &[Mark], marks: Range<usize>) -> Option<Self> {
        let texts = all.get(marks.clone())?.iter().filter_map(|mark| match &mark.primitive {
            Primitive::Text(text) => Some(text),
            _ => None,
        });
        let own = texts.clone().next()?.frame;
        let normal = own.x_axis.cross(own.y_axis).try_normalize()?;
        let plane = DAffine3::from_cols(own.x_axis, own.y_axis, normal, own.translation);
        let into_plane = plane.inverse();
        let inked = texts.map(|text| (into_plane * text.frame, text.ink_box()));
        let ink =
            Rect::around(inked.filter(|(_, ink)| !ink.is_empty()).flat_map(|(frame, ink)| {
                ink.corners().map(|corner| frame.transform_point3(corner.extend(0.0)).truncate())
            }));
        let frame = plane * DAffine3::from_translation(ink.centre().extend(0.0));
        let is_mirrored = own.matrix3.determinant() < 0.0;
        (!ink.is_empty() && frame.is_finite()).then_some(Self {
            marks,
            frame,
            is_mirrored,
            flips: [false; 2],
        })
    }

    fn wanted_flips(&self, viewport: &Viewport) -> [bool; 2] {
        let seen = |axis: DVec3| {
            let origin = self.frame.translation;
            let step = viewport.project(origin + axis)? - viewport.project(origin)?;
            DVec2::new(step.x, -step.y).try_normalize()
        };
        let (Some(right), Some(up)) = (seen(self.frame.x_axis), seen(self.frame.y_axis)) else {
            return self.flips;
        };
        let is_behind = (right.perp_dot(up) < 0.0) != self.is_mirrored;
        let runs_back = right.x < -LEAN;
        match (is_behind, self.is_mirrored) {
            (false, false) => [runs_back; 2],
            (false, true) => [false; 2],
            (true, false) => {
                let reverses_x = runs_back || right.x < LEAN && right.y < 0.0;
                [reverses_x, !reverses_x]
            }
            (true, true) => [up.y >= 0.0, up.y < 0.0],
        }
    }

    fn flip(&mut self, flips: [bool; 2], marks: &mut [Mark]) {
        let [x, y] = [0, 1].map(|axis| if flips[axis] == self.flips[axis] { 1.0 } else { -1.0 });
        let turn =
            self.frame * DAffine3::from_scale(DVec3::new(x, y, x * y)) * self.frame.inverse();
        for mark in marks.get_mut(self.marks.clone()).into_iter().flatten() {
            *mark = mark.clone().transformed(&turn);
        }
        self.flips = flips;
    }
}

impl Item {
    /// A copy of the item with its texts turned to be readable. `None` if they can be read as they
    /// are.
    fn with_readable_texts(&self, viewport: &Viewport) -> Option<Self> {
        let Attachment::TextBoxes(boxes) = self.attachment.as_deref()? else { return None };
        boxes.iter().find(|own| own.wanted_flips(viewport) != own.flips)?;
        let (mut boxes, mut marks) = (boxes.clone(), self.marks().to_vec());
        boxes.iter_mut().for_each(|own| own.flip(own.wanted_flips(viewport), &mut marks));
        let mut item = self.with_marks(marks);
        item.attachment = Some(Box::new(Attachment::TextBoxes(boxes)));
        Some(item)
    }
}

impl Scene {
    /// Turns each text of a 3D view that would be seen upside down or from behind, within its own
    /// box. Call it whenever the camera has moved: it edits only the items that need it.
    ///
    /// A text that the file mirrors stays mirrored. Sheets, and words that are only strokes or
    /// triangles, never change.
    pub fn turn_texts(&mut self, viewport: &Viewport) {
        let turned =
            self.items().filter_map(|(id, it)| Some((id, it.with_readable_texts(viewport)?)));
        for (id, item) in turned.collect::<Vec<_>>() {
            self.set(id, Some(item));
        }
    }
}
