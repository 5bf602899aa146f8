//! One drawing serves both lettering types. It is made on the grid of type B, and its points are
//! moved to that of type A before the corners are rounded, so that arcs stay circular.

use glam::{DVec2, dvec2};

use super::LetteringType;

/// Centre-line heights in pen widths, as (type B, type A).
const CAPITAL: (f64, f64) = (9.0, 13.0);
const SMALL: (f64, f64) = (6.0, 9.0);
const DESCENDER: (f64, f64) = (-3.0, -4.0);

/// How a shape changes from type B to the narrower type A.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Grid {
    /// For capitals: a width of 5 pen widths becomes 6.
    Capitals,
    /// For small letters: a width of 4 pen widths becomes 5, and each guide line goes to its
    /// counterpart.
    Small,
    /// The shape keeps its proportions.
    Signs,
}

impl Grid {
    pub fn from_heading(line: &str) -> Option<Self> {
        match line {
            "[capitals]" => Some(Self::Capitals),
            "[small]" => Some(Self::Small),
            "[signs]" => Some(Self::Signs),
            _ => None,
        }
    }

    /// The factor on widths and radii.
    pub fn widening(self, lettering: LetteringType) -> f64 {
        match (lettering, self) {
            (LetteringType::B, _) => 1.0,
            (LetteringType::A, Self::Capitals) => 6.0 / 5.0,
            (LetteringType::A, Self::Small) => 5.0 / 4.0,
            (LetteringType::A, Self::Signs) => CAPITAL.1 / CAPITAL.0,
        }
    }

    /// A point of the drawing, in pen widths of the given type.
    pub fn point(self, lettering: LetteringType, point: DVec2) -> DVec2 {
        let between = |from: (f64, f64), to: (f64, f64)| {
            from.1 + (point.y - from.0) * (to.1 - from.1) / (to.0 - from.0)
        };
        let baseline = (0.0, 0.0);
        let y = match (lettering, self) {
            (LetteringType::B, _) => point.y,
            (_, Self::Capitals | Self::Signs) => between(baseline, CAPITAL),
            (_, Self::Small) if point.y < 0.0 => between(baseline, DESCENDER),
            (_, Self::Small) if point.y < SMALL.0 => between(baseline, SMALL),
            (_, Self::Small) => between(SMALL, CAPITAL),
        };
        dvec2(point.x * self.widening(lettering), y)
    }
}
