//! B-splines in all their forms, rational or not.

use glam::{DVec3, DVec4};

use super::trace::{cubic_through, fit, thirds};
use crate::diagnostic::Code;
use crate::geometry::Path;
use crate::limits::Limits;
use crate::part21::{Instance, Result, Value};

/// The knots along a curve, or along one direction of a surface.
#[derive(Clone, Debug)]
pub(in crate::model) struct Knots {
    degree: usize,
    /// Each as often as its multiplicity.
    pub knots: Vec<f64>,
}

/// How a spline's subtype gives its knots.
pub(super) enum Spacing<'a> {
    Listed { multiplicities: Value<'a>, knots: Value<'a> },
    Uniform,
    QuasiUniform,
    Bezier,
}

impl Knots {
    /// The knots for `count` control points.
    pub(super) fn read(
        spline: Instance,
        degree: Value,
        count: usize,
        spacing: Spacing,
        limits: &Limits,
    ) -> Result<Self> {
        let fault = |message: String| Err(spline.warning(Code::Geometry, message));
        let written = degree.integer()?;
        let degree = usize::try_from(written).unwrap_or(0);
        if degree > limits.curve_degree {
            let message = format!(
                "degree {degree} is past the curve-degree limit of {}",
                limits.curve_degree
            );
            return Err(spline.warning(Code::Limit, message));
        }
        if degree == 0 || count <= degree {
            return fault(format!("a spline of degree {written} cannot have {count} points"));
        }
        let needed = count + degree + 1;
        let each = |knot: &dyn Fn(usize) -> f64| (0..needed).map(knot).collect();
        let knots: Vec<f64> = match spacing {
            Spacing::Uniform => each(&|i| i as f64 - degree as f64),
            Spacing::QuasiUniform => each(&|i| (i.clamp(degree, count) - degree) as f64),
            Spacing::Bezier if (count - 1).is_multiple_of(degree) => {
                each(&|i| ((i.clamp(1, needed - 2) - 1) / degree) as f64)
            }
            Spacing::Bezier => {
                return fault(format!("{count} points do not make Béziers of degree {degree}"));
            }
            Spacing::Listed { multiplicities, knots } => {
                let mut all = Vec::with_capacity(needed);
                for (times, knot) in multiplicities.list()?.zip(knots.list()?) {
                    let times = usize::try_from(times.integer()?).unwrap_or(0);
                    let room = needed + 1 - all.len();
                    all.extend(std::iter::repeat_n(knot.real()?, times.min(room)));
                }
                all
            }
        };
        if knots.len() != needed {
            return fault(format!("{count} points of degree {degree} need {needed} knots"));
        }
        let finite = (knots[needed - 1] - knots[0]).is_finite();
        if !(finite && knots.is_sorted() && knots[degree] < knots[count]) {
            return fault("the knots do not increase".into());
        }
        Ok(Self { degree, knots })
    }

    pub fn range(&self) -> [f64; 2] {
        [self.knots[self.degree], self.knots[self.knots.len() - self.degree - 1]]
    }

    /// De Boor's algorithm, on homogeneous control points given by their index.
    pub fn blend(&self, t: f64, control: impl Fn(usize) -> DVec4) -> DVec4 {
        let (degree, knots, [low, high]) = (self.degree, &self.knots, self.range());
        let t = if t > low { t.min(high) } else { low };
        let first = knots.partition_point(|&knot| knot <= t && knot < high) - 1 - degree;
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

/// Multiplies homogeneous control points by their weights.
pub(super) fn weigh(spline: Instance, points: &mut [DVec4], weights: Value) -> Result<()> {
    let weights: Vec<f64> = weights.list()?.map(|w| w.real()).collect::<Result<_>>()?;
    if weights.len() != points.len() || !weights.iter().all(|&weight| weight > 0.0) {
        return Err(spline.warning(Code::Geometry, "each control point needs a positive weight"));
    }
    points.iter_mut().zip(weights).for_each(|(point, weight)| *point *= weight);
    Ok(())
}

/// The point that homogeneous coordinates stand for.
pub(super) fn cartesian(point: DVec4) -> DVec3 {
    point.truncate() / point.w
}

#[derive(Clone, Debug)]
pub(in crate::model) struct Spline {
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

    /// A rational quadratic is a conic. Draws it if that is an ellipse, and not a nearly flat one.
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
