//! Which character a shape is, given where it stands in a line.

use super::figure::Figure;
use super::piece::Piece;
use crate::geometry::Rect;

/// A bare stem, which is an I, an l or a 1.
pub const STEM: char = '|';
/// A dot above the baseline, which belongs to a colon or a letter.
pub const RAISED_DOT: char = '˙';
pub const TOLERANCE_SIGNS: &str = "⏥⌭⌒⌓∠⟂∥⌖◎⌯↗⌰";
/// Signs that writers draw themselves, in any size.
pub const SIGNS: &str = "⌀□⌴⌵↧⌲↔ⒺⒻⓁⓂⓅⓈⓉⓊ";

/// Where a line stands, and how high its capitals are.
#[derive(Clone, Copy, Debug)]
pub struct Band {
    pub base: f64,
    pub size: f64,
}

impl Band {
    pub fn about(middle: f64, size: f64) -> Self {
        Self { base: middle - size / 2.0, size }
    }

    pub fn middle(self) -> f64 {
        self.base + self.size / 2.0
    }

    /// The line that a glyph would begin by itself.
    pub fn of(template: char, bounds: Rect, usual: f64) -> Option<Self> {
        let (base, height) = (bounds.min.y, bounds.size().y);
        Some(match template {
            'Q' | 'J' if height > 1.08 * usual => Self { base: bounds.max.y - usual, size: usual },
            '0'..='9' | 'A'..='Z' | STEM => Self { base, size: height },
            'b' | 'd' | 'f' | 'h' | 'k' | 'l' => Self { base, size: height / 1.04 },
            'a' | 'e' | 'm' | 'n' | 'r' | 'u' => Self { base, size: height / 0.72 },
            _ if SIGNS.contains(template) || "()".contains(template) => {
                Self::about(bounds.centre().y, usual)
            }
            _ => return None,
        })
    }

    /// The foot and the top of a box, where the line's capitals reach from 0 to 1.
    fn levels(self, bounds: Rect) -> [f64; 2] {
        [bounds.min.y, bounds.max.y].map(|y| (y - self.base) / self.size)
    }

    /// The character that a template stands for here, if it can stand here at all.
    pub fn character(self, template: char, bounds: Rect) -> Option<char> {
        let [foot, top] = self.levels(bounds);
        let (middle, height) = ((foot + top) / 2.0, top - foot);
        let stands = foot.abs() <= 0.12;
        let is_capital = (top - 1.0).abs() <= 0.13;
        let is_tall = stands && (0.87..1.25).contains(&top);
        let is_small = stands && (0.5..0.87).contains(&top);
        let descends = (-0.6..-0.12).contains(&foot) && (0.45..0.9).contains(&top);
        let is_level = (0.15..0.85).contains(&middle);
        let fits = match template {
            'C' | 'O' | 'S' | 'U' | 'V' | 'W' | 'X' | 'Z' if is_small => {
                return Some(template.to_ascii_lowercase());
            }
            '9' if descends && foot < -0.2 => return Some('g'),
            'P' | 'Y' if descends => return Some(template.to_ascii_lowercase()),
            'X' if foot > 0.12 && top < 0.95 && height > 0.35 => return Some('×'),
            STEM if is_small => return Some('ı'),
            STEM | 'J' if descends => return Some('ȷ'),
            'Q' | 'J' => is_capital && (-0.4..0.12).contains(&foot),
            '0'..='9' | 'A'..='Z' => is_capital && stands,
            STEM | 'b' | 'd' | 'f' | 'h' | 'k' | 'l' | 'ß' => is_tall,
            't' => stands && (0.72..1.2).contains(&top),
            'a' | 'e' | 'm' | 'n' | 'r' | 'u' | 'ı' => is_small,
            'g' | 'p' | 'q' | 'y' | 'µ' | 'ȷ' => descends,
            '(' | ')' | '[' | ']' => is_level && (0.9..3.0).contains(&height),
            '/' => is_level && (0.7..1.6).contains(&height),
            '+' | '±' | '<' | '>' => is_level && (0.3..1.35).contains(&height),
            '%' | '&' | '#' | '@' => is_level && (0.75..1.4).contains(&height),
            '*' => (0.4..1.0).contains(&middle) && (0.3..0.8).contains(&height),
            '⌲' => is_level && (0.7..2.3).contains(&height),
            '↔' => is_level && bounds.size().x > self.size,
            _ if SIGNS.contains(template) || TOLERANCE_SIGNS.contains(template) => {
                is_level && (0.42..2.3).contains(&height)
            }
            _ => false,
        };
        fits.then_some(template)
    }

    /// Points, dashes and the like have too little shape for a template.
    pub fn mark(self, piece: &Piece, all: &[Figure]) -> Option<char> {
        let [foot, top] = self.levels(piece.bounds);
        let (middle, height) = ((foot + top) / 2.0, top - foot);
        let width = piece.bounds.size().x / self.size;
        let is_dot = width.max(height) <= 0.1
            || width.max(height) <= 0.36 && (0.62..1.45).contains(&(height / width));
        let first = &all[piece.figures[0]];
        let is_round = height < 1.15 * width && first.is_convex();
        let is_hollow = first.outer < first.edges.len()
            || piece.likeness.is_known() && "O0□D".contains(piece.likeness.nearest());
        // A raised zero is a deviation, and is narrower or larger than this.
        let is_degree = height <= 0.42 || height <= 0.56 && width > 0.85 * height;
        match () {
            _ if is_hollow && is_degree && foot >= 0.35 && top < 1.4 && height > 0.15 => Some('°'),
            _ if is_dot
                && (-0.1..0.24).contains(&middle)
                && (foot > -0.06 || height < 0.18 || is_round && foot > -0.15) =>
            {
                Some('.')
            }
            _ if foot.abs() < 0.04 && height <= 0.26 && width <= (2.0 * height).min(0.42) => {
                Some('.')
            }
            _ if is_dot && (0.35..1.45).contains(&middle) => Some(RAISED_DOT),
            _ if height <= 0.22 && width >= 1.5 * height && (0.17..1.45).contains(&width) => {
                let is_low = (-0.35..0.05).contains(&middle) && width > 0.4;
                (0.05..0.75).contains(&middle).then_some('-').or(is_low.then_some('_'))
            }
            _ if width > 0.36 || !(0.12..0.58).contains(&height) => None,
            _ if (-0.45..0.02).contains(&foot) && (-0.02..0.34).contains(&top) => Some(','),
            _ => (foot >= 0.5 && top < 1.25).then_some('\''),
        }
    }
}
