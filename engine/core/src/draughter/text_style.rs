use glam::{DAffine3, DVec2, DVec3};

use super::checked_size;
use crate::geometry::Rect;
use crate::text::{Alignment, LINE_PITCH, Layout, Line, TextPath, Typesetter};

/// How an [`ItemBuilder`](super::ItemBuilder) letters a text.
#[derive(Clone, Debug)]
pub struct TextStyle {
    height: f64,
    font: String,
    angle: f64,
    layout: Layout,
}

impl TextStyle {
    /// Upright ISO 3098 lettering of type B, with capitals `height` millimetres high.
    pub fn new(height: f64) -> Self {
        Self { height, font: String::new(), angle: 0.0, layout: Layout::default() }
    }

    /// Chooses the font by name: one of the draughter's [`Fonts`](crate::text::Fonts), or
    /// `ISO 3098 A`.
    pub fn font(self, name: impl Into<String>) -> Self {
        Self { font: name.into(), ..self }
    }

    /// Chooses which point of each line lies on the text's placement.
    pub fn alignment(mut self, alignment: Alignment) -> Self {
        self.layout.alignment = alignment;
        self
    }

    /// Chooses the direction in which the characters follow each other.
    pub fn path(mut self, path: TextPath) -> Self {
        self.layout.path = path;
        self
    }

    /// Turns the whole text anticlockwise about its placement.
    pub fn angle(self, radians: f64) -> Self {
        Self { angle: radians, ..self }
    }

    /// Leans the tops of the characters to the right, or to the left if negative, by at most 1.5
    /// radians.
    pub fn slant(mut self, radians: f64) -> Self {
        self.layout.slant = radians;
        self
    }

    /// Scales the width of the characters by a factor from 0.01 to 100.
    pub fn width_factor(mut self, factor: f64) -> Self {
        self.layout.aspect = factor;
        self
    }

    /// Sets each line of a string, in millimetres, with the first placed at the origin.
    pub(super) fn set(
        &self,
        string: &str,
        typesetter: &mut Typesetter,
    ) -> Result<Vec<Line>, String> {
        let Self { angle, layout: Layout { aspect, slant, path, .. }, .. } = *self;
        let height = checked_size("the height of a text", self.height)?;
        if !(0.01..=100.0).contains(&aspect) {
            return Err(format!(
                "a text's width factor is {aspect:?}, and must be from 0.01 to 100"
            ));
        }
        if !(-1.5..=1.5).contains(&slant) || !angle.is_finite() {
            return Err(format!(
                "a text cannot have a slant of {slant:?} and an angle of {angle:?}"
            ));
        }

        let font = typesetter.font(&self.font);
        let placed = DAffine3::from_rotation_z(angle) * DAffine3::from_scale(DVec3::splat(height));
        let next_row =
            if path.is_vertical() { DVec3::X * aspect } else { DVec3::NEG_Y } * LINE_PITCH;
        let lines = string.lines().enumerate().filter(|(_, string)| !string.is_empty());
        let lines = lines.map(|(row, string)| {
            let Line { mut text, bounds } = typesetter.set(string, font, &self.layout);
            text.frame = placed * DAffine3::from_translation(next_row * row as f64);
            let place = |corner: DVec2| text.frame.transform_point3(corner.extend(0.0)).truncate();
            Line { bounds: Rect::around(bounds.corners().map(place)), text }
        });
        Ok(lines.collect())
    }
}
