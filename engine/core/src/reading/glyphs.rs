//! Parts figures into glyphs, now that the height of a capital is known.

use super::figure::{Figure, Form};
use super::piece::{self, Piece};
use super::templates::{CLOSE, FURTHEST, Matcher};

/// In heights of a capital: the largest decimal point, and the lowest letter.
const LARGEST_POINT: f64 = 0.3;
const LOWEST_LETTER: f64 = 0.27;
/// Characters that are drawn in parts which do not touch.
const IN_PARTS: &str = "±%↧⌀↔⌲";
/// The most figures that are tried as one glyph where several glyphs touch.
const MOST_STROKES: usize = 8;

pub struct Segmenter<'a> {
    pub all: &'a [Figure],
    pub height: f64,
    pub matcher: &'a mut Matcher,
}

impl Segmenter<'_> {
    /// The glyphs that the chosen figures make, and whatever else they are.
    pub fn pieces(&mut self, chosen: &[usize]) -> Vec<Piece> {
        let height = self.height;
        let is_point = |it: &Figure| {
            it.size() <= height * if it.form == Form::Stroke { 0.13 } else { LARGEST_POINT }
        };
        let mut pieces = Vec::new();
        // A solid letter is whole by itself. Only the head of an arrow is a solid part of a sign.
        let is_whole = |it: &Figure, other: &Figure| {
            it.form == Form::Solid && it.edges.len() > 4 && other.form != Form::Solid
        };
        let may_join = |a: &Figure, b: &Figure| {
            let is_high = (a.bounds.min.y - b.bounds.min.y).abs() > 0.35 * height;
            (is_point(a) == is_point(b)
                || is_high && a.form == Form::Stroke && b.form == Form::Stroke)
                && !is_whole(a, b)
                && !is_whole(b, a)
        };
        for whole in piece::touching(chosen, self.all, &may_join) {
            let (body, comma) = self.without_comma(whole);
            let body = self.matched(body);
            if let Some(parts) = self.without_arrowhead(&body) {
                pieces.extend(parts.into_iter().chain(comma));
                continue;
            }
            pieces.extend(self.parted(&body).unwrap_or_else(|| vec![body]));
            pieces.extend(comma);
        }
        self.joined(pieces)
    }

    fn matched(&mut self, piece: Piece) -> Piece {
        let is_tiny = piece.height() < LOWEST_LETTER * self.height;
        // An arrow that points both ways is low, and no dash.
        if is_tiny && (piece.size() < self.height || piece.edges(self.all) < 5) {
            return piece;
        }
        piece.matched(self.all, self.matcher)
    }

    /// An arrowhead may lie over a diameter sign.
    fn without_arrowhead(&mut self, whole: &Piece) -> Option<[Piece; 2]> {
        let (heads, rest): (Vec<_>, Vec<_>) =
            whole.figures.iter().partition(|&&it| self.all[it].is_triangle());
        if heads.is_empty() || rest.is_empty() || whole.likeness.distance() < CLOSE {
            return None;
        }
        let sign = self.matched(Piece::new(rest, self.all));
        let is_sign = sign.likeness.nearest() == '⌀' && sign.likeness.distance() < CLOSE;
        is_sign.then(|| [sign, Piece::new(heads, self.all)])
    }

    /// A point or a comma may touch the foot of a digit, which would match as well with it.
    fn without_comma(&self, mut whole: Piece) -> (Piece, Option<Piece>) {
        let is_comma = |&place: &usize| {
            let (own, all) = (self.all[whole.figures[place]].bounds, whole.bounds);
            let size = own.size() / self.height;
            (size.x <= LARGEST_POINT && size.y <= 0.5 && size.y > 0.5 * size.x)
                && all.size().y > 0.55 * self.height
                && own.max.y < all.min.y + 0.42 * all.size().y
                && (own.centre().x - all.centre().x).abs() > 0.3 * all.size().x
        };
        let Some(place) = [0, whole.figures.len() - 1].into_iter().find(is_comma) else {
            return (whole, None);
        };
        let comma = Piece::new(vec![whole.figures.remove(place)], self.all);
        (Piece::new(whole.figures, self.all), Some(comma))
    }

    /// Glyphs that touch are parted by the order in which they are drawn.
    fn parted(&mut self, whole: &Piece) -> Option<Vec<Piece>> {
        let count = whole.figures.len();
        // Two stacked zeros that touch are very like a tall 8.
        let is_high = whole.height() > 1.15 * self.height;
        let is_known =
            whole.likeness.is_known() && !(is_high && whole.likeness.nearest().is_alphanumeric());
        let is_plain = is_known && whole.likeness.distance() < CLOSE;
        if is_plain || !(2..=8 * MOST_STROKES).contains(&count) {
            return None;
        }
        // For each number of figures, the cheapest glyphs that they make.
        let mut best: Vec<Option<(f32, Vec<Piece>)>> = vec![Some((0.0, Vec::new()))];
        for end in 1..=count {
            let mut cheapest: Option<(f32, Vec<Piece>)> = None;
            for (start, before) in best.iter().enumerate().skip(end.saturating_sub(MOST_STROKES)) {
                let Some((cost, before)) = before else { continue };
                let own = Piece::new(whole.figures[start..end].to_vec(), self.all);
                let stands_apart = before.iter().all(|other| {
                    let shared = other.bounds.intersection(own.bounds).size();
                    let least = other.bounds.size().min(own.bounds.size());
                    shared.x <= 0.45 * least.x && least.x > 0.0
                        || is_high && shared.y <= 0.2 * least.y && least.y > 0.0
                });
                let is_dash = own.height() < 0.15 * self.height && own.size() > 0.3 * self.height;
                let own =
                    if stands_apart && end - start < count { self.matched(own) } else { continue };
                let is_glyph = own.likeness.is_known() && own.edges(self.all) > 1;
                let distance = if is_glyph { own.likeness.distance() } else { FURTHEST };
                let cost = cost + distance * distance + 0.1;
                if (is_glyph || is_dash) && cheapest.as_ref().is_none_or(|known| cost < known.0) {
                    cheapest = Some((cost, before.iter().cloned().chain([own]).collect()));
                }
            }
            best.push(cheapest);
        }
        let (_, parts) = best.pop()??;
        let is_better = |it: &Piece| it.likeness.distance() + 0.1 < whole.likeness.distance();
        (!is_known || parts.iter().all(is_better)).then_some(parts)
    }

    /// Puts together the plus and the bar of a ±, and the like.
    fn joined(&mut self, pieces: Vec<Piece>) -> Vec<Piece> {
        let (mut joined, mut rest) = (Vec::new(), &pieces[..]);
        while let Some(first) = rest.first() {
            let mut found = (1, first.clone());
            let mut whole = first.clone();
            for (count, next) in (2..=3).zip(&rest[1..]) {
                let shared = whole.bounds.inflated(0.01 * self.height).intersection(next.bounds);
                let both = whole.bounds.union(next.bounds).size() / self.height;
                let narrower = whole.bounds.size().x.min(next.bounds.size().x);
                let is_point = whole.size().min(next.size()) < 0.22 * self.height;
                if is_point
                    || shared.max.x - shared.min.x < 0.3 * narrower
                    || both.max_element() > 1.7
                {
                    break;
                }
                whole = Piece::new([&whole.figures[..], &next.figures].concat(), self.all);
                whole = whole.matched(self.all, self.matcher);
                if whole.likeness.is_known() && IN_PARTS.contains(whole.likeness.nearest()) {
                    found = (count, whole.clone());
                }
            }
            joined.push(found.1);
            rest = &rest[found.0..];
        }
        joined
    }
}
