//! Sets characters in a row: scale, slant, turn each one, follow the path, fit, align.

use glam::{DMat2, DVec2, dvec2};

use crate::geometry::Rect;

/// From one baseline to the next, in heights of the capitals: ISO 3098's pitch for type B.
pub const LINE_PITCH: f64 = 1.5;

/// Where each next character goes. Characters stay upright on every path.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TextPath {
    /// From left to right.
    #[default]
    Right,
    /// From right to left.
    Left,
    /// A column that is read upwards.
    Up,
    /// A column that is read downwards.
    Down,
}

/// Which point of a string, along its path, lies on its placement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Alignment {
    /// The origin of the first character.
    #[default]
    Start,
    /// The middle.
    Centre,
    /// The far edge of the last character.
    End,
}

impl TextPath {
    #[doc(hidden)]
    pub fn direction(self) -> DVec2 {
        match self {
            Self::Right => DVec2::X,
            Self::Left => DVec2::NEG_X,
            Self::Up => DVec2::Y,
            Self::Down => DVec2::NEG_Y,
        }
    }

    #[doc(hidden)]
    pub fn is_vertical(self) -> bool {
        matches!(self, Self::Up | Self::Down)
    }
}

/// A text style, with lengths in units of the height of the capitals.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// Width over height; 1 keeps the font's own shape.
    pub aspect: f64,
    /// Radians by which the tops lean right.
    pub slant: f64,
    /// Radians by which each character turns anticlockwise about its origin.
    pub rotation: f64,
    /// The space that is added between neighbouring characters.
    pub spacing: f64,
    pub path: TextPath,
    pub alignment: Alignment,
    /// The length along the path to stretch the string to.
    pub fit: Option<f64>,
    /// Give every font the same em, instead of the same capitals.
    pub by_em: bool,
    /// The width of strokes, instead of the font's own.
    pub pen: Option<f64>,
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            aspect: 1.0,
            slant: 0.0,
            rotation: 0.0,
            spacing: 0.0,
            path: TextPath::Right,
            alignment: Alignment::Start,
            fit: None,
            by_em: false,
            pen: None,
        }
    }
}

/// The room that one character takes, before any style.
#[derive(Clone, Copy, Debug)]
pub(super) struct GlyphBox {
    /// The box that its neighbours may not overlap.
    pub room: Rect,
    /// The box by which the string is aligned and fitted.
    pub body: Rect,
}

/// Where the characters of a string go.
#[derive(Debug)]
pub(super) struct Row {
    /// The scale in x and y that the style and the fit come to.
    pub scale: DVec2,
    /// Scale, slant and rotation together.
    pub linear: DMat2,
    pub origins: Vec<DVec2>,
    /// The bounds of the bodies of the characters.
    pub bounds: Rect,
}

impl Layout {
    pub(super) fn arrange(&self, cells: &[GlyphBox]) -> Row {
        let mut row = self.fitted(cells);
        if cells.is_empty() {
            return row;
        }
        let along = self.path.direction();
        let [a, b] = [row.bounds.min, row.bounds.max].map(|corner| corner.dot(along));
        let shift = along
            * match self.alignment {
                Alignment::Start => 0.0,
                Alignment::Centre => -(a + b) / 2.0,
                Alignment::End => -a.max(b),
            };
        row.origins.iter_mut().for_each(|origin| *origin += shift);
        row.bounds = Rect { min: row.bounds.min + shift, max: row.bounds.max + shift };
        row
    }

    /// Stretches the characters along the path, and leaves the spacing as it is.
    fn fitted(&self, cells: &[GlyphBox]) -> Row {
        let axis = self.path.direction().abs();
        let stretched =
            |by: f64| self.row(cells, dvec2(self.aspect, 1.0) * (1.0 + axis * (by - 1.0)));
        let mut row = stretched(1.0);
        let Some(wanted) = self.fit else { return row };
        // The secant method, from the spacing alone. One step is exact unless characters turn.
        let gaps = self.spacing * cells.len().saturating_sub(1) as f64;
        let (mut before, mut stretch) = ((0.0, gaps), 1.0);
        for _ in 0..8 {
            let length = row.bounds.size().dot(axis);
            let next = stretch + (wanted - length) * (stretch - before.0) / (length - before.1);
            if (length - wanted).abs() < 1e-9 * wanted || !next.is_finite() {
                break;
            }
            (before, stretch) = ((stretch, length), next.clamp(1e-3, 1e3));
            row = stretched(stretch);
        }
        row
    }

    fn row(&self, cells: &[GlyphBox], scale: DVec2) -> Row {
        let turn = DMat2::from_angle(self.rotation);
        let shear = DMat2::from_cols(DVec2::X, dvec2(self.slant.tan(), 1.0));
        let linear = turn * shear * DMat2::from_diagonal(scale);
        // Slant leaves a string's length alone: it is measured on the baseline.
        let upright = turn * DMat2::from_diagonal(scale);
        let along = self.path.direction();
        // The path in the characters' own coordinates, where their cells are upright boxes.
        let own = (if self.path.is_vertical() { upright } else { linear }).inverse() * along;

        let (mut origins, mut bounds, mut travelled) =
            (Vec::with_capacity(cells.len()), Rect::EMPTY, 0.0);
        for (i, cell) in cells.iter().enumerate() {
            if let Some(previous) = i.checked_sub(1) {
                travelled += clearance(cells[previous].room, cell.room, own) + self.spacing;
            }
            let mut origin = along * travelled;
            if self.path.is_vertical() {
                origin.x += (upright * (cells[0].body.centre() - cell.body.centre())).x;
            }
            bounds = bounds.union(Rect::around(cell.body.corners().map(|p| origin + upright * p)));
            origins.push(origin);
        }
        Row { scale, linear, origins, bounds }
    }
}

/// The least multiple of `direction` that takes `next` clear of `previous`.
fn clearance(previous: Rect, next: Rect, direction: DVec2) -> f64 {
    let on = |axis: usize| match direction[axis] {
        step if step > 1e-12 => (previous.max[axis] - next.min[axis]) / step,
        step if step < -1e-12 => (previous.min[axis] - next.max[axis]) / step,
        _ => f64::INFINITY,
    };
    on(0).min(on(1))
}
