//! Figures that together may be one glyph, and what they look like.

use super::features::Drawing;
use super::figure::{Figure, Form};
use super::templates::{CLOSE, Likeness, Matcher};
use super::tracing::root;
use crate::geometry::Rect;

/// The strokes of a glyph are stored within so many figures of each other.
const NEIGHBOURS: usize = 6;
/// Strokes this near, as a share of the longer, are meant to meet.
const REACH: f64 = 0.05;
/// A glyph has no more figures or edges than these.
const MOST_FIGURES: usize = 40;
const MOST_EDGES: usize = 4000;

#[derive(Clone, Debug)]
pub struct Piece {
    /// Indices, in the order of drawing. Never empty.
    pub figures: Vec<usize>,
    pub bounds: Rect,
    pub likeness: Likeness,
}

impl Piece {
    /// It is not yet compared with the templates.
    pub fn new(figures: Vec<usize>, all: &[Figure]) -> Self {
        let bounds = figures.iter().map(|&it| all[it].bounds).fold(Rect::EMPTY, Rect::union);
        Self { figures, bounds, likeness: Likeness::NONE }
    }

    pub fn matched(self, all: &[Figure], matcher: &mut Matcher) -> Self {
        let own = Vec::from_iter(self.figures.iter().map(|&it| &all[it]));
        Self { likeness: likeness(&own, matcher), ..self }
    }

    pub fn height(&self) -> f64 {
        self.bounds.size().y
    }

    pub fn size(&self) -> f64 {
        self.bounds.size().max_element()
    }

    pub fn edges(&self, all: &[Figure]) -> usize {
        self.figures.iter().map(|&it| all[it].edges.len()).sum()
    }
}

/// Closed curves are tried as borders, and if that gives no good match, as centre lines.
pub fn likeness(figures: &[&Figure], matcher: &mut Matcher) -> Likeness {
    let edges: usize = figures.iter().map(|it| it.edges.len()).sum();
    if figures.len() > MOST_FIGURES || edges > MOST_EDGES {
        return Likeness::NONE;
    }
    let mut compared = |is_outline_filled: bool| {
        let mut drawing = Drawing::default();
        for figure in figures {
            let is_filled =
                figure.form == Form::Solid || figure.form == Form::Outline && is_outline_filled;
            if is_filled { &mut drawing.filled } else { &mut drawing.stroked }
                .extend(&figure.edges);
        }
        matcher.likeness(&drawing)
    };
    let outlines = || figures.iter().filter(|it| it.form == Form::Outline);
    // A letter's border is long for its area, and a stroked O's is not.
    let is_slender = |it: &&Figure| 2.0 * it.area() < 0.3 * it.size() * it.length();
    let has_strokes = figures.iter().any(|it| it.form == Form::Stroke);
    if has_strokes || !outlines().any(is_slender) {
        return compared(false);
    }
    let filled = compared(true);
    if filled.is_known() && filled.distance() < CLOSE {
        return filled;
    }
    let stroked = compared(false);
    if !filled.is_known() && stroked.is_known() || stroked.distance() < filled.distance() {
        stroked
    } else {
        filled
    }
}

/// Joins those of the `chosen` figures that touch, if `may_join` allows it.
pub fn touching(
    chosen: &[usize],
    all: &[Figure],
    may_join: &dyn Fn(&Figure, &Figure) -> bool,
) -> Vec<Piece> {
    let mut parents = Vec::from_iter(0..chosen.len());
    for (place, &index) in chosen.iter().enumerate() {
        for earlier in place.saturating_sub(NEIGHBOURS)..place {
            let (own, other) = (&all[index], &all[chosen[earlier]]);
            // A stroked 8 is two loops.
            let has_stroke = [own, other].iter().any(|it| it.form == Form::Stroke)
                || own.is_loop() && other.is_loop();
            let reach = own.size().max(other.size()) * if has_stroke { REACH } else { 0.002 };
            if index - chosen[earlier] <= NEIGHBOURS
                && own.bounds.inflated(reach).intersects(other.bounds)
                && may_join(own, other)
                && own.touches(other, reach)
            {
                let [a, b] = [place, earlier].map(|it| root(&mut parents, it));
                parents[a.max(b)] = a.min(b);
            }
        }
    }
    let mut members = vec![Vec::new(); chosen.len()];
    for (place, &index) in chosen.iter().enumerate() {
        members[root(&mut parents, place)].push(index);
    }
    members.into_iter().filter(|it| !it.is_empty()).map(|it| Piece::new(it, all)).collect()
}
