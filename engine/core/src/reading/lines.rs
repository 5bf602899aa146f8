//! Gathers glyphs into lines, each of one baseline and one size.

use super::figure::Figure;
use super::piece::Piece;
use super::placing::{Band, SIGNS, STEM, TOLERANCE_SIGNS};
use super::sorted;
use super::templates::FURTHEST;
use crate::geometry::Rect;

/// Characters that are as high as a capital wherever they stand, and so fix a line.
const FIXED_HEIGHT: &str = "12345678ABDEFGHKLMNRT";
/// In heights of a capital: the lowest line, and how far a mark may stand from its neighbour.
const LOWEST: f64 = 0.38;
const MARK_REACH: f64 = 1.5;

pub struct Line {
    pub band: Band,
    pub glyphs: Vec<Glyph>,
}

pub struct Glyph {
    pub piece: Piece,
    /// The characters that it could be in its place, with their distances, the nearest first.
    pub choices: Vec<(char, f32)>,
}

impl Glyph {
    pub fn sure(piece: Piece, character: char) -> Self {
        Self { piece, choices: vec![(character, 0.0)] }
    }

    pub fn character(&self) -> char {
        self.choices[0].0
    }
}

/// The distance between two boxes along the x axis.
pub fn gap(a: Rect, b: Rect) -> f64 {
    (a.min.x - b.max.x).max(b.min.x - a.max.x).max(0.0)
}

impl Line {
    /// What a piece could be here. It must be nearly as like that as like anything.
    fn choices(&self, piece: &Piece, slack: f32) -> Option<Vec<(char, f32)>> {
        let (mut choices, likeness) = (Vec::<(char, f32)>::new(), &piece.likeness);
        for (rank, &(template, distance)) in likeness.0.iter().enumerate() {
            let own = self.band.character(template, piece.bounds);
            // The signs of frames are rare in a line, and are no rivals there.
            let own = own.filter(|&own| rank == 0 || !TOLERANCE_SIGNS.contains(own) && own != '□');
            let own = own.filter(|own| choices.iter().all(|known| known.0 != *own));
            choices.extend(own.map(|own| (own, distance)));
        }
        let nearest = choices.first()?.1;
        (nearest <= FURTHEST.min(likeness.distance() + slack)).then_some(choices)
    }

    /// How far a box is from the nearest glyph. A sign goes with what follows it.
    fn distance(&self, bounds: Rect, is_sign: bool) -> f64 {
        let distances = self.glyphs.iter().map(|it| {
            let is_before = is_sign && it.piece.bounds.centre().x < bounds.min.x;
            gap(it.piece.bounds, bounds) + if is_before { 0.7 * self.band.size } else { 0.0 }
        });
        distances.fold(f64::MAX, f64::min)
    }
}

pub struct Lines<'a> {
    all: &'a [Figure],
    height: f64,
    lines: Vec<Line>,
}

impl<'a> Lines<'a> {
    /// The lines, with their glyphs from the left, and the pieces that are in none.
    pub fn of(pieces: Vec<Piece>, all: &'a [Figure], height: f64) -> (Vec<Line>, Vec<Piece>) {
        let mut this = Self { all, height, lines: Vec::new() };
        let rank = |piece: &Piece| match piece.likeness.nearest() {
            _ if !piece.likeness.is_known() => 4.0,
            nearest if FIXED_HEIGHT.contains(nearest) => 0.0,
            '9' | '0' | 'b' | 'd' | 'h' | 'k' => 1.0,
            nearest if nearest.is_ascii_alphanumeric() => 2.0,
            _ => 3.0,
        };
        let order =
            sorted(pieces.len(), &|it| rank(&pieces[it]) - 0.1 * pieces[it].height() / height);
        let mut loose = Vec::new();
        for piece in order.into_iter().map(|it| &pieces[it]) {
            let slack = if rank(piece) == 0.0 { 0.1 } else { 0.3 };
            if !this.add_letter(piece, slack) && !this.add_mark(piece, true) && !this.begin(piece) {
                loose.push(piece.clone());
            }
        }
        // One mark may stand beside another, as in `-.5`.
        for _ in 0..2 {
            loose.retain(|piece| !this.add_mark(piece, false) && !this.add_letter(piece, 0.3));
        }
        for line in &mut this.lines {
            let order = sorted(line.glyphs.len(), &|it| line.glyphs[it].piece.bounds.centre().x);
            let mut glyphs = Vec::from_iter(line.glyphs.drain(..).map(Some));
            line.glyphs.extend(order.into_iter().filter_map(|it| glyphs[it].take()));
        }
        (this.lines, loose)
    }

    fn add_letter(&mut self, piece: &Piece, slack: f32) -> bool {
        let places = self.lines.iter().enumerate().filter_map(|(index, line)| {
            let is_beside = (piece.bounds.centre().y - line.band.middle()).abs() < line.band.size;
            let choices = is_beside.then(|| line.choices(piece, slack))??;
            let own = choices[0].0;
            let distance = line.distance(piece.bounds, "+±".contains(own)) / self.height;
            // A sign fits any line loosely, so it must be near. A small 0 may pass for an o.
            let is_letter = own.is_alphanumeric() && !SIGNS.contains(own) || own == STEM;
            let cost = distance + if own.is_lowercase() { 1.0 } else { 0.0 };
            (is_letter || distance < 4.0).then_some((cost, index, choices))
        });
        let Some((_, index, choices)) = places.min_by(|a, b| a.0.total_cmp(&b.0)) else {
            return false;
        };
        self.lines[index].glyphs.push(Glyph { piece: piece.clone(), choices });
        true
    }

    fn add_mark(&mut self, piece: &Piece, only_degrees: bool) -> bool {
        let places = self.lines.iter().enumerate().filter_map(|(index, line)| {
            let own = line.band.mark(piece, self.all).filter(|&own| own == '°' || !only_degrees)?;
            let is_near = line.distance(piece.bounds, false) <= MARK_REACH * line.band.size;
            // The point of a raised deviation is level with the middle of the size before it.
            let doubt = if ".-°".contains(own) { 0.0 } else { 0.3 * self.height };
            is_near.then(|| (line.distance(piece.bounds, own == '-') + doubt, index, own))
        });
        let Some((_, index, own)) = places.min_by(|a, b| a.0.total_cmp(&b.0)) else { return false };
        self.lines[index].glyphs.push(Glyph::sure(piece.clone(), own));
        true
    }

    fn begin(&mut self, piece: &Piece) -> bool {
        let band = Band::of(piece.likeness.nearest(), piece.bounds, self.height);
        let Some(band) = band.filter(|band| band.size >= LOWEST * self.height) else {
            return false;
        };
        let mut line = Line { band, glyphs: Vec::new() };
        let Some(choices) = line.choices(piece, 0.0) else { return false };
        line.glyphs.push(Glyph { piece: piece.clone(), choices });
        self.lines.push(line);
        true
    }
}
