//! B-splines, rational or not.

use glam::{DVec2, DVec3, DVec4, dvec2};

use super::Path;
use super::fit::{cubic_through, fit, thirds};

/// The knots along a curve, or along one direction of a surface.
#[derive(Clone, Debug)]
pub struct Knots {
    pub degree: usize,
    /// The knots, each repeated as often as its multiplicity.
    pub knots: Vec<f64>,
}

impl Knots {
    pub fn range(&self) -> [f64; 2] {
        [self.knots[self.degree], self.knots[self.knots.len() - self.degree - 1]]
    }

    /// The index of the first control point that bears on a parameter.
    fn first(&self, t: f64) -> usize {
        let high = self.range()[1];
        self.knots.partition_point(|&knot| knot <= t && knot < high) - 1 - self.degree
    }

    fn clamped(&self, t: f64) -> f64 {
        let [low, high] = self.range();
        if t > low { t.min(high) } else { low }
    }

    /// Calls `with` on the index of the first control point that bears on a parameter, and the
    /// value (x) and derivative (y) of the basis function of each such point.
    pub fn basis<T>(&self, t: f64, with: impl FnOnce(usize, &[DVec2]) -> T) -> T {
        let (t, mut few, mut many) = (self.clamped(t), [DVec2::ZERO; 8], Vec::new());
        let basis = few.get_mut(..=self.degree).unwrap_or_else(|| {
            many.resize(self.degree + 1, DVec2::ZERO);
            &mut many
        });
        let first = self.first(t);
        basis[0].x = 1.0;
        for degree in 1..=self.degree {
            let knots = &self.knots[first + self.degree + 1 - degree..];
            let (mut carried, mut before) = (0.0, 0.0);
            for i in 0..degree {
                let (start, end) = (knots[i], knots[i + degree]);
                let share = basis[i].x / (end - start);
                basis[i] = dvec2(carried + (end - t) * share, degree as f64 * (before - share));
                (carried, before) = ((t - start) * share, share);
            }
            basis[degree] = dvec2(carried, degree as f64 * before);
        }
        with(first, basis)
    }

    /// De Boor's algorithm, on homogeneous control points given by their index.
    pub fn blend(&self, t: f64, control: impl Fn(usize) -> DVec4) -> DVec4 {
        let (degree, knots, t) = (self.degree, &self.knots, self.clamped(t));
        let first = self.first(t);
        let (mut few, mut many) = ([DVec4::ZERO; 8], Vec::new());
        let points = few.get_mut(..=degree).unwrap_or_else(|| {
            many.resize(degree + 1, DVec4::ZERO);
            &mut many
        });
        points.iter_mut().enumerate().for_each(|(i, point)| *point = control(first + i));
        for round in 1..=degree {
            for i in (round..=degree).rev() {
                let (start, end) = (knots[first + i], knots[first + i + degree + 1 - round]);
                points[i] = points[i - 1].lerp(points[i], (t - start) / (end - start));
            }
        }
        points[degree]
    }
}

/// The point that homogeneous coordinates stand for.
pub(super) fn cartesian(point: DVec4) -> DVec3 {
    point.truncate() / point.w
}

#[derive(Clone, Debug)]
pub struct Spline {
    pub knots: Knots,
    points: Vec<DVec4>,
    rational: bool,
}

impl Spline {
    pub fn new(knots: Knots, points: Vec<DVec4>) -> Self {
        Self { knots, rational: points.iter().any(|point| point.w != points[0].w), points }
    }

    pub fn range(&self) -> [f64; 2] {
        self.knots.range()
    }

    pub fn at(&self, t: f64) -> DVec3 {
        cartesian(self.homogeneous(t))
    }

    fn homogeneous(&self, t: f64) -> DVec4 {
        self.knots.blend(t, |i| self.points[i])
    }

    /// Draws a stretch that has no knot inside.
    pub fn trace(&self, span: [f64; 2], path: &mut Path) {
        match (self.knots.degree, self.rational) {
            (1, _) => _ = path.reach(self.at(span[0])).line_to(self.at(span[1])),
            (2 | 3, false) => cubic_through(thirds(&|t| self.at(t), span), path),
            (2, true) if self.trace_ellipse(span, path) => {}
            _ => fit(&|t| self.at(t), span, path),
        }
    }

    /// Draws a stretch of a rational quadratic, which is a conic, as an exact arc. Returns false,
    /// and draws nothing, unless the conic is an ellipse that is not nearly flat.
    fn trace_ellipse(&self, [from, to]: [f64; 2], path: &mut Path) -> bool {
        let [start, middle, end] = [from, from.midpoint(to), to].map(|t| self.homogeneous(t));
        let corner = 2.0 * middle - (start + end) / 2.0;
        // In standard form the middle weight is the cosine of half the sweep.
        let cos = corner.w / (start.w * end.w).sqrt();
        if !(0.01..0.999).contains(&cos) {
            return false;
        }
        let [start, corner, end] = [start, corner, end].map(cartesian);
        let (chord, sin) = (start.midpoint(end), (1.0 - cos * cos).sqrt());
        let centre = chord + (chord - corner) * (cos / sin).powi(2);
        let (u, v) = ((chord - centre) / cos, (end - chord) / sin);
        path.arc(centre, u, v, -cos.acos(), 2.0 * cos.acos());
        true
    }
}
