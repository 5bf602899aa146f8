//! The connected shapes of an annotation: a stroke, an outline with its holes, or triangles.

use glam::{DMat2, DVec2};

use super::features::Edge;
use crate::geometry::Rect;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Stroke,
    /// A closed curve, which is the border of a letter in one font and the letter O in another.
    Outline,
    Solid,
}

#[derive(Clone, Debug)]
pub struct Figure {
    /// Those of its rim come first and run anticlockwise, and those of its holes the other way.
    pub edges: Vec<Edge>,
    pub form: Form,
    /// How many of the edges are those of its rim.
    pub outer: usize,
    pub bounds: Rect,
}

impl Figure {
    pub fn new(edges: Vec<Edge>, form: Form) -> Self {
        let bounds = Rect::around(edges.iter().flatten().copied());
        Self { outer: edges.len(), edges, form, bounds }
    }

    pub fn rectangle(rect: Rect) -> Self {
        let [a, b, c, d] = rect.corners();
        Self::new(vec![[a, b], [b, c], [c, d], [d, a]], Form::Outline)
    }

    pub fn turned(&self, turn: DMat2) -> Self {
        let edges = self.edges.iter().map(|edge| edge.map(|point| turn * point));
        Self { outer: self.outer, ..Self::new(edges.collect(), self.form) }
    }

    /// The longer side of its box.
    pub fn size(&self) -> f64 {
        self.bounds.size().max_element()
    }

    pub fn area(&self) -> f64 {
        signed_area(&self.edges).abs()
    }

    pub fn length(&self) -> f64 {
        self.edges.iter().map(|[from, to]| from.distance(*to)).sum()
    }

    /// Whether it is closed and has no dent, as a ring, a box, a dot and an arrowhead are.
    pub fn is_convex(&self) -> bool {
        let (edges, slack) = (&self.edges[..self.outer], 0.04 * self.size());
        let sample = || edges.iter().step_by(edges.len() / 24 + 1);
        let side = signed_area(edges).signum();
        let is_behind = |[from, to]: &Edge| {
            let along = (*to - *from).normalize_or_zero() * side;
            sample().all(|[point, _]| along.perp_dot(*point - *from) > -slack)
        };
        self.form != Form::Stroke && sample().all(is_behind)
    }

    /// Whether it is a closed curve too wide to be the border of a letter, as a stroked O is.
    pub fn is_loop(&self) -> bool {
        self.form == Form::Outline
            && self.outer == self.edges.len()
            && 6.0 * self.area() > self.size() * self.length()
    }

    /// Whether it is an open curve that bends little, as a short piece of a dimension line does.
    pub fn is_gentle(&self) -> bool {
        self.length() < 1.04 * self.edges[0][0].distance(self.edges[self.outer - 1][1])
    }

    /// Whether its rim lies on or near one circle.
    pub fn is_round(&self) -> bool {
        let (centre, radius) = (self.bounds.centre(), self.size() / 2.0);
        let is_near = |point: DVec2| (0.8..1.12).contains(&(point.distance(centre) / radius));
        self.outer >= 7
            && self.edges[..self.outer].iter().all(|&[a, b]| is_near(a) && is_near(a.midpoint(b)))
    }

    /// How often its rim turns sharply.
    pub fn corners(&self) -> usize {
        let ways = self.edges[..self.outer].iter().filter_map(|[a, b]| (*b - *a).try_normalize());
        ways.clone().zip(ways.cycle().skip(1)).filter(|(a, b)| a.dot(*b) < 0.9).count()
    }

    pub fn is_triangle(&self) -> bool {
        self.form != Form::Stroke && self.outer <= 6 && self.corners() == 3
    }

    /// Whether a point lies within its rim.
    pub fn surrounds(&self, point: DVec2) -> bool {
        let crosses = |[a, b]: &&Edge| {
            (a.y > point.y) != (b.y > point.y)
                && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
        };
        self.edges[..self.outer].iter().filter(crosses).count() % 2 == 1
    }

    /// Whether their edges cross or come within `reach` of each other.
    pub fn touches(&self, other: &Self, reach: f64) -> bool {
        let shared = self.bounds.inflated(reach).intersection(other.bounds.inflated(reach));
        if shared.is_empty() {
            return false;
        }
        let is_in = |[a, b]: &&Edge| shared.intersects(Rect { min: a.min(*b), max: a.max(*b) });
        let others = Vec::from_iter(other.edges.iter().filter(is_in).take(MOST_COMPARED));
        let mut own = self.edges.iter().filter(is_in).take(MOST_COMPARED);
        own.any(|own| others.iter().any(|other| are_within(own, other, reach)))
    }

    pub fn reaches(&self, point: DVec2, reach: f64) -> bool {
        self.bounds.inflated(reach).contains(point)
            && self.edges.iter().any(|edge| distance(point, edge) <= reach)
    }
}

/// No letter has more edges than this beside another.
const MOST_COMPARED: usize = 400;

/// Positive if the edges run anticlockwise.
pub fn signed_area(edges: &[Edge]) -> f64 {
    edges.iter().map(|[from, to]| (*from - edges[0][0]).perp_dot(*to - edges[0][0]) / 2.0).sum()
}

fn distance(point: DVec2, &[from, to]: &Edge) -> f64 {
    let along = to - from;
    let share = (point - from).dot(along) / along.length_squared().max(f64::MIN_POSITIVE);
    point.distance(from + along * share.clamp(0.0, 1.0))
}

fn are_within(a: &Edge, b: &Edge, reach: f64) -> bool {
    let parts = |[from, to]: &Edge, [p, q]: &Edge| {
        (*to - *from).perp_dot(*p - *from) * (*to - *from).perp_dot(*q - *from) < 0.0
    };
    let ends_near = |own: &Edge, other| own.iter().any(|&end| distance(end, other) <= reach);
    parts(a, b) && parts(b, a) || ends_near(a, b) || ends_near(b, a)
}
