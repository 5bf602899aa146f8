//! Finds the ways in which words may run, and how high their capitals may be.

use std::f64::consts::FRAC_PI_2;

use glam::{DMat2, DVec2, dvec2};

use super::figure::{Figure, Form};
use super::piece::{self, Piece};
use super::templates::{FURTHEST, Likeness, Matcher};
use super::{median, sorted};
use crate::geometry::Rect;

/// A direction is judged by so many pieces, and a height by so many.
const FOR_DIRECTION: usize = 7;
const FOR_HEIGHT: usize = 40;
/// Characters that lines, arrowheads and rings do not resemble, and that no small letter does.
pub const DISTINCT: &str = "2345689ABEFGHKMNQRbdhk";

/// Pieces that may be glyphs, found before their size is known.
pub struct Sample(Vec<Piece>);

impl Sample {
    pub fn of(all: &[Figure]) -> Self {
        let are_alike = |a: &Figure, b: &Figure| {
            let (small, large) = if a.size() < b.size() { (a, b) } else { (b, a) };
            // A letter may touch the ring or the flag around it.
            match large.form {
                _ if a.form == Form::Solid || b.form == Form::Solid => false,
                Form::Stroke => large.size() < 5.0 * small.size(),
                _ => {
                    (small.form == Form::Stroke || small.is_loop() && large.is_loop())
                        && large.size() < 1.35 * small.size()
                }
            }
        };
        let mut pieces = piece::touching(&Vec::from_iter(0..all.len()), all, &are_alike);
        pieces.retain(|it| it.edges(all) >= 2);
        let step = pieces.len() / FOR_HEIGHT + 1;
        Self(pieces.into_iter().step_by(step).collect())
    }

    /// Each piece's box and likeness under a turn.
    fn turned(
        piece: &Piece,
        turn: DMat2,
        all: &[Figure],
        matcher: &mut Matcher,
    ) -> (Rect, Likeness) {
        let own = Vec::from_iter(piece.figures.iter().map(|&it| all[it].turned(turn)));
        let bounds = own.iter().map(|it| it.bounds).fold(Rect::EMPTY, Rect::union);
        let is_narrow = bounds.size().x < 2.2 * bounds.size().y;
        let own = Vec::from_iter(&own);
        (bounds, if is_narrow { piece::likeness(&own, matcher) } else { Likeness::NONE })
    }

    /// The likely heights of capitals once the figures are turned, the likeliest first.
    pub fn heights(&self, turn: DMat2, all: &[Figure], matcher: &mut Matcher) -> Vec<f64> {
        let mut votes = Vec::new();
        for piece in &self.0 {
            let (bounds, likeness) = Self::turned(piece, turn, all, matcher);
            let nearest = likeness.nearest();
            let is_sign = self.0.len() == 1 && "⌴⌵↧⌀".contains(nearest);
            if likeness.is_known()
                && (nearest.is_ascii_digit() || nearest.is_ascii_uppercase() || is_sign)
            {
                let is_distinct =
                    DISTINCT.contains(nearest) && piece.edges(all) > 2 && likeness.distance() < 1.1;
                let weight =
                    (1.2 * FURTHEST - likeness.distance()) * if is_distinct { 3.0 } else { 1.0 };
                votes.push((bounds.size().y, f64::from(weight), is_distinct));
            }
        }
        // No height is tried at which a plain character would be taken for a line.
        let tallest = votes.iter().filter(|it| it.2).map(|it| it.0).fold(0.0, f64::max);
        votes.retain(|it| it.0 > 0.42 * tallest);
        let mut heights = Vec::new();
        while heights.len() < 3 && !votes.is_empty() {
            let is_near = |a: f64, b: f64| (a / b - 1.0).abs() < 0.12;
            let support = |own: usize| -> f64 {
                votes.iter().filter(|it| is_near(it.0, votes[own].0)).map(|it| it.1).sum()
            };
            let commonest = votes[sorted(votes.len(), &|it| -support(it))[0]].0;
            // Deviations are smaller than their size, and often have more digits.
            let larger = votes.iter().filter(|it| it.2 && it.0 < 2.2 * commonest);
            let height = larger.map(|it| it.0).fold(commonest, f64::max);
            heights.push(height);
            votes.retain(|it| !is_near(it.0, height));
        }
        heights
    }

    /// The turns and mirrorings under which most pieces look like characters, the best first, each
    /// with its share of the best one's score.
    pub fn turns(&self, all: &[Figure], matcher: &mut Matcher) -> Vec<(DMat2, f64)> {
        let usual = median(self.0.iter().map(Piece::size).collect()).unwrap_or(1.0);
        let by_size = sorted(self.0.len(), &|it| (self.0[it].size() / (1.15 * usual)).ln().abs());
        let chosen = &by_size[..by_size.len().min(FOR_DIRECTION)];
        let mut scored = Vec::new();
        for angle in self.axes(all, usual) {
            for symmetry in 0..8 {
                let mirror =
                    DMat2::from_diagonal(dvec2(if symmetry < 4 { 1.0 } else { -1.0 }, 1.0));
                let turn = mirror * DMat2::from_angle(f64::from(symmetry) * FRAC_PI_2 - angle);
                let score = chosen.iter().map(|&it| {
                    let (_, likeness) = Self::turned(&self.0[it], turn, all, matcher);
                    let is_letter = likeness.nearest().is_ascii_alphanumeric();
                    if is_letter { (FURTHEST - likeness.distance()).max(0.0) } else { 0.0 }
                });
                scored.push((turn, f64::from(score.sum::<f32>())));
            }
        }
        let best = scored.iter().map(|it| it.1).fold(0.0, f64::max);
        let turns = sorted(scored.len(), &|it| -scored[it].1).into_iter().map(|it| scored[it]);
        turns.map(|(turn, score)| (turn, score / best)).filter(|it| it.1 > 0.7).take(8).collect()
    }

    /// The angles, up to a quarter turn, along which most edges run, and that of the pieces' row.
    fn axes(&self, all: &[Figure], usual: f64) -> Vec<f64> {
        // With their angles made four times as large, edges along and across the words add up.
        let mut bins = [DVec2::ZERO; 180];
        for [from, to] in all.iter().flat_map(|it| it.edges.iter().take(200)).take(20_000) {
            let length = from.distance(*to).min(2.0 * usual);
            if length > 0.25 * usual {
                let angle = (*to - *from).to_angle().rem_euclid(FRAC_PI_2);
                let bin = (angle / FRAC_PI_2 * 180.0).round() as usize % 180;
                bins[bin] += DVec2::from_angle(4.0 * angle) * length;
            }
        }
        let fullest = sorted(bins.len(), &|it| -bins[it].length());
        let peaks = fullest[..3].iter().map(|&it| bins[it]);
        let peaks = peaks.filter(|it| it.length() > 0.25 * bins[fullest[0]].length());
        let mut axes: Vec<f64> = Vec::new();
        for angle in peaks.map(|it| it.to_angle() / 4.0).chain(self.row(all, usual)) {
            if axes.iter().all(|known| (4.0 * (known - angle)).cos() < 0.985) {
                axes.push(angle);
            }
        }
        axes
    }

    /// The angle of the line that touches the first and the last of a run of like pieces.
    fn row(&self, all: &[Figure], usual: f64) -> Option<f64> {
        let alike = self.0.iter().filter(|it| (0.75..1.35).contains(&(it.size() / usual)));
        let alike = Vec::from_iter(alike);
        let runs =
            alike.chunk_by(|a, b| a.bounds.centre().distance(b.bounds.centre()) < 2.0 * usual);
        let &[first, .., last] = runs.max_by_key(|run| run.len())? else { return None };
        let mut along = last.bounds.centre() - first.bounds.centre();
        for _ in 0..3 {
            let lowest = |piece: &Piece| {
                let points = piece.figures.iter().flat_map(|&it| &all[it].edges).flatten();
                points.min_by(|a, b| along.perp_dot(**a).total_cmp(&along.perp_dot(**b))).copied()
            };
            along = lowest(last)? - lowest(first)?;
        }
        Some(along.to_angle())
    }
}
