//! Accounts for the ink that is in no word. Only lines and their terminators may be passed over.

use glam::{DVec2, dvec2};

use super::figure::{Figure, Form};
use super::lines::gap;
use super::piece::Piece;
use super::placing::Band;
use super::spelling::{Role, Word};
use crate::geometry::Rect;

/// In heights of a capital: how near a line a terminator lies.
const REACH: f64 = 0.06;
/// What lines and terminators pass for when they stand alone.
const LIKE_TERMINATORS: &str = "?0OoVvAXxYLTJI17DCcUu+<>()/□⌵⌴∠⟂⌒⌖↗↔×-_.,'°⌀Ⓜ";

pub struct Leftovers<'a> {
    all: &'a [Figure],
    height: f64,
    lines: &'a [usize],
    /// Small pieces that are parts of leaders and dimension lines.
    parts: Vec<Piece>,
    /// Whether the words are in a cell or a ring that is known as such.
    pub is_in_cell: bool,
}

impl<'a> Leftovers<'a> {
    /// Takes arrowheads and the ends of lines out of the pieces, before they can pass for glyphs.
    pub fn new(
        all: &'a [Figure],
        height: f64,
        lines: &'a [usize],
        pieces: &mut Vec<Piece>,
    ) -> Self {
        let mut this = Self { all, height, lines, parts: Vec::new(), is_in_cell: false };
        // No glyph is one stroke so long, even if nothing joins it to the other lines.
        let is_line = |it: &Piece| it.edges(all) == 1 && it.size() > 1.9 * height;
        this.parts.extend(pieces.extract_if(.., |it| is_line(it) || is_arrowhead(it, all, height)));
        for _ in 0..2 {
            let ends = Vec::from_iter(pieces.extract_if(.., |it| this.continues_a_line(it)));
            this.parts.extend(ends);
        }
        this
    }

    fn others(&self) -> impl Iterator<Item = &Figure> {
        let parts = self.parts.iter().flat_map(|it| &it.figures);
        self.lines.iter().chain(parts).map(|&it| &self.all[it])
    }

    /// Whether it is a stroke with an end on other lines, as a leader's shoulder is; two with
    /// their corner there, as an open arrowhead is; or a ring around a line's end.
    fn continues_a_line(&self, piece: &Piece) -> bool {
        let &[only] = &piece.figures[..] else { return false };
        let meets = |end: DVec2| self.others().any(|it| it.reaches(end, 0.02 * self.height));
        let (figure, centre) = (&self.all[only], piece.bounds.centre());
        let is_at_centre = |other: &Figure| {
            other.bounds.inflated(self.height).contains(centre)
                && other.edges.iter().flatten().any(|it| it.distance(centre) < 0.04 * self.height)
        };
        match figure.edges[..] {
            _ if figure.is_round() => self.others().any(is_at_centre),
            [[from, to]] => piece.size() > 0.15 * self.height && (meets(from) || meets(to)),
            [[from, tip], [_, to]] => {
                (from.distance(tip) / to.distance(tip) - 1.0).abs() < 0.05 && meets(tip)
            }
            _ => false,
        }
    }

    fn is_attached(&self, figures: &[usize]) -> bool {
        let mut own = figures.iter().map(|&it| &self.all[it]);
        own.any(|own| self.others().any(|other| own.touches(other, REACH * self.height)))
    }

    /// Drops the words that are terminators, and marks as unread whatever else is left.
    pub fn account(mut self, words: &mut Vec<Word>, mut loose: Vec<Piece>) {
        let (all, height) = (self.all, self.height);
        let texts = words.iter().filter(|word| !self.is_like_terminator(word));
        let texts = Vec::from_iter(texts.map(|word| (word.bounds, word.band)));
        // Some writers mark where a text or a leader is anchored with a line of no length.
        self.parts.extend(loose.extract_if(.., |it| it.size() < 0.01 * height));
        let is_underline = |it: &mut Piece| it.height() < 0.15 * height && it.size() > 1.5 * height;
        self.parts.extend(loose.extract_if(.., is_underline));
        // One terminator may be attached only through another, as a dot is through its short leader.
        for _ in 0..3 {
            let is_part = |it: &mut Piece| {
                let reach = dvec2(1.6, 0.6) * height;
                let room = Rect { min: it.bounds.min - reach, max: it.bounds.max + reach };
                let is_apart = || {
                    !self.is_in_cell
                        && it.size() < 3.0 * height
                        && !texts.iter().any(|text| text.0.intersects(room))
                };
                (is_plain(&it.figures, all) || is_apart()) && self.is_attached(&it.figures)
            };
            let mut attached = Vec::from_iter(loose.extract_if(.., is_part));
            let terminators = words.extract_if(.., |word| {
                !self.is_in_cell
                    && self.is_like_terminator(word)
                    && !texts.iter().any(|&(bounds, band)| self.may_belong(word, bounds, band))
                    && self.is_attached(&word.figures)
            });
            attached.extend(terminators.map(|word| Piece::new(word.figures, all)));
            if attached.is_empty() {
                break;
            }
            self.parts.extend(attached);
        }
        for part in &self.parts {
            words.iter_mut().filter(|word| could_be_of(word, part, all)).for_each(Word::spoil);
        }
        for word in words.iter_mut() {
            let room = Figure::rectangle(word.bounds);
            word.evidence.is_crossed |= self
                .others()
                .any(|it| it.touches(&room, 0.0) || word.bounds.contains(it.edges[0][0]));
        }
        // Words in a box that was not taken for a cell have lost what the box means.
        for figure in self.lines.iter().map(|&it| &all[it]) {
            if figure.form == Form::Outline
                && figure.bounds.size().y < 2.8 * height
                && figure.corners() == 4
            {
                let is_boxed = |it: &&mut Word| figure.surrounds(it.bounds.centre());
                words
                    .iter_mut()
                    .filter(is_boxed)
                    .filter(|_| !self.is_in_cell)
                    .for_each(Word::spoil);
            }
        }
        for piece in loose {
            self.add_unread(words, &piece);
        }
    }

    fn is_like_terminator(&self, word: &Word) -> bool {
        let text = word.text.trim_matches(['.', '\'']);
        let is_like = text.chars().count() <= 1 && LIKE_TERMINATORS.contains(text);
        matches!(word.role, Role::Plain | Role::Unread)
            && word.evidence.glyphs <= 2
            && (is_like || word.evidence.distance > 1.0 && word.evidence.distinct == 0)
            && is_plain(&word.figures, self.all)
    }

    /// Whether a lone character stands where it could be a part of some other words.
    fn may_belong(&self, word: &Word, bounds: Rect, band: Band) -> bool {
        let is_beside = gap(word.bounds, bounds) < 2.5 * self.height;
        let rise = (band.middle() - word.band.middle()).abs() / self.height;
        // A digit or a sign may be stacked, but a letter is on the line of its neighbours.
        let is_letter = word.text.starts_with(|it: char| it.is_ascii_alphabetic());
        let size = word.band.size / band.size;
        is_beside
            && if is_letter {
                rise < 0.2 && (0.85..1.15).contains(&size)
            } else {
                rise < 2.0 && (0.45..2.2).contains(&size)
            }
    }

    fn add_unread(&self, words: &mut Vec<Word>, piece: &Piece) {
        let is_within = |word: &Word, reach: DVec2| {
            let (room, reach) = (word.bounds, reach * word.band.size);
            Rect { min: room.min - reach, max: room.max + reach }.intersects(piece.bounds)
        };
        let mut touched =
            words.iter_mut().filter(|word| is_within(word, dvec2(0.4, 0.1))).peekable();
        if touched.peek().is_some() {
            return touched.for_each(Word::spoil);
        }
        let is_near = words.iter().any(|word| is_within(word, dvec2(2.0, 0.6)));
        if is_near || !is_plain(&piece.figures, self.all) {
            words.push(Word::unread(
                piece.bounds,
                Band::about(piece.bounds.centre().y, self.height),
            ));
        }
    }
}

/// Whether a part of a line stands where a digit, a point or a sign of a word would.
fn could_be_of(word: &Word, part: &Piece, all: &[Figure]) -> bool {
    let (size, Band { base, size: height }) = (part.bounds.size(), word.band);
    let [foot, top] = [part.bounds.min.y, part.bounds.max.y].map(|y| (y - base) / height);
    let apart = gap(word.bounds, part.bounds) / height;
    let is_digit = foot.abs() < 0.12 && (top - 1.0).abs() < 0.13 && size.x < height && apart < 0.6;
    let is_point = size.max_element() < 0.36 * height && (-0.3..0.2).contains(&foot) && apart < 0.5;
    if !word.text.contains(|it: char| it.is_ascii_digit()) {
        return is_digit;
    }
    let is_minus = size.y < 0.2 * height
        && size.x < 0.85 * height
        && (0.2..0.75).contains(&foot)
        && part.bounds.min.x < word.bounds.max.x
        && apart < if size.x < 0.7 * height { 0.55 } else { 0.35 }
        && word.text.starts_with(|it: char| it.is_ascii_digit() || it == '.');
    let is_bar = size.y < 0.2 * height
        && size.x < 1.1 * height
        && (-0.2..1.0).contains(&foot)
        && (word.bounds.min.x..word.bounds.max.x).contains(&part.bounds.centre().x);
    // A glyph that a line crosses may have been joined with that line.
    let is_crossed_glyph = top.min(1.0) - foot.max(0.0) > 0.65
        && apart < 0.7
        && part.edges(all) > 1
        && part.size() < 3.5 * height;
    let is_sign = (0.65..3.0).contains(&(top - foot))
        && (0.45..3.0).contains(&(size.x / height))
        && (-0.8..1.8).contains(&foot.midpoint(top))
        && part.bounds.min.x < word.bounds.min.x
        && apart < 1.8
        && part.figures.iter().any(|&it| all[it].is_round() && all[it].size() > 0.55 * height)
        && part.figures.len() > 1;
    is_digit || is_point || is_minus || is_bar || is_crossed_glyph || is_sign
}

/// Whether it is made of a few lines and convex shapes, as every terminator is.
fn is_plain(figures: &[usize], all: &[Figure]) -> bool {
    figures
        .iter()
        .map(|&it| &all[it])
        .all(|it| it.edges.len() <= 4 || it.is_gentle() || it.is_convex())
}

/// Whether it has a solid or closed triangle and is no character.
fn is_arrowhead(piece: &Piece, all: &[Figure], height: f64) -> bool {
    let has_triangle = piece.figures.iter().any(|&it| all[it].is_triangle());
    let is_character = piece.likeness.is_known()
        && ("↧↔4".contains(piece.likeness.nearest())
            || piece.likeness.nearest() == '⌲' && piece.height() > 0.7 * height);
    has_triangle && !is_character && piece.size() > 0.36 * height && is_plain(&piece.figures, all)
}
