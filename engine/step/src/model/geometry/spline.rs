//! Reads the knots and weights of B-splines, in all their forms.

use callout_core::diagnostic::Code;
use callout_core::geometry::Knots;
use callout_core::limits::Limits;
use glam::DVec4;

use crate::part21::{Instance, Result, Value};

/// How a spline's subtype gives its knots.
pub(super) enum Spacing<'a> {
    Listed { multiplicities: Value<'a>, knots: Value<'a> },
    Uniform,
    QuasiUniform,
    Bezier,
}

/// The knots for `count` control points.
pub(super) fn read_knots(
    spline: Instance,
    degree: Value,
    count: usize,
    spacing: Spacing,
    limits: &Limits,
) -> Result<Knots> {
    let fault = |message: String| Err(spline.warning(Code::Geometry, message));
    let written = degree.integer()?;
    let degree = usize::try_from(written).unwrap_or(0);
    if degree > limits.curve_degree {
        let message =
            format!("degree {degree} is past the curve-degree limit of {}", limits.curve_degree);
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
    Ok(Knots { degree, knots })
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
