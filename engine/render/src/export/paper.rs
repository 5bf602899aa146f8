//! Sizes of paper, and the scale at which a view goes on one.

use std::fmt;
use std::str::FromStr;

use callout_core::error::Error;
use glam::{DVec2, dvec2};

/// The named sizes of paper, landscape and in millimetres.
const NAMED: [(&str, [f64; 2]); 9] = [
    ("A0", [1189.0, 841.0]),
    ("A1", [841.0, 594.0]),
    ("A2", [594.0, 420.0]),
    ("A3", [420.0, 297.0]),
    ("A4", [297.0, 210.0]),
    ("A5", [210.0, 148.0]),
    ("letter", [279.4, 215.9]),
    ("legal", [355.6, 215.9]),
    ("tabloid", [431.8, 279.4]),
];
/// The sides that paper may have, in millimetres. A shorter one has no room for the strip, and
/// Acrobat opens no page longer than 200 inches.
pub(super) const SIDES: std::ops::RangeInclusive<f64> = 100.0..=5080.0;

/// The size of a printed page.
///
/// It is parsed from a name (`A0` to `A5`, `letter`, `legal` or `tabloid`), or from a width and a
/// height in millimetres, such as `297x420`. A named size is landscape, but turns to portrait for a
/// drawing sheet that is taller than it is wide.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PaperSize {
    size: DVec2,
    pub(super) may_turn: bool,
}

impl PaperSize {
    /// Width and height in millimetres.
    pub fn size(self) -> DVec2 {
        self.size
    }
}

impl FromStr for PaperSize {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if let Some((_, size)) = NAMED.iter().find(|it| it.0.eq_ignore_ascii_case(text.trim())) {
            return Ok(Self { size: DVec2::from(*size), may_turn: true });
        }
        let side = |side: &str| side.trim().parse().ok().filter(|side| SIDES.contains(side));
        let sides = text.split_once(['x', 'X', '×']);
        let size = sides.and_then(|(width, height)| Some(dvec2(side(width)?, side(height)?)));
        size.map(|size| Self { size, may_turn: false }).ok_or_else(|| {
            Error::Argument(format!(
                "give A0 to A5, letter, legal, tabloid, or a width and a height from {} to {} mm, \
                 such as 297x420",
                SIDES.start(),
                SIDES.end()
            ))
        })
    }
}

/// A scale of ISO 5455: so many millimetres of paper to so many of the real thing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Scale([f64; 2]);

impl Scale {
    /// The largest standard scale whose factor is at most `most`.
    pub fn within(most: f64) -> Self {
        let steps = || (0..10).flat_map(|power| [1.0, 2.0, 5.0].map(|n| n * 10f64.powi(power)));
        let (enlarged, reduced) = (steps().rev().map(|n| [n, 1.0]), steps().map(|n| [1.0, n]));
        let fitting = enlarged.chain(reduced).map(Self).find(|scale| scale.factor() <= most);
        fitting.unwrap_or(Self([1.0, 1e10]))
    }

    pub fn factor(self) -> f64 {
        self.0[0] / self.0[1]
    }
}

impl fmt::Display for Scale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.0[0], self.0[1])
    }
}
