//! Finds the stretch of a curve that two trims or two vertices mean.

use callout_core::diagnostic::Code;
use callout_core::geometry::trim::{nearest, stretch};
use callout_core::geometry::{Curve, Piece};
use glam::DVec3;

use super::read::Reader;
use crate::part21::{Instance, Result, Value, attr, entity};

/// One end of a trimmed curve.
#[derive(Clone, Copy)]
enum Trim {
    Point(DVec3),
    Parameter(f64),
}

/// The parameters of a curve's ends.
pub(super) fn whole(instance: Instance, curve: &Curve) -> Result<[f64; 2]> {
    curve.range().ok_or_else(|| {
        let message = format!("the {} is unbounded, so it cannot be drawn", instance.type_name());
        instance.warning(Code::Geometry, message)
    })
}

impl Reader<'_> {
    pub fn trimmed(&mut self, curve: Instance) -> Result<Curve> {
        let basis = curve.get(attr!("trimmed_curve.basis_curve"))?.instance()?;
        let first = self.trim(curve, curve.get(attr!("trimmed_curve.trim_1"))?)?;
        let second = self.trim(curve, curve.get(attr!("trimmed_curve.trim_2"))?)?;
        let forwards = curve.get(attr!("trimmed_curve.sense_agreement"))?.boolean()?
            || (self.options.anticlockwise_arcs && basis.is(entity!("conic")));
        let (curve, span) = self.stretch(basis, [first, second], forwards)?;
        let on_chain = [0.0, (span[1] - span[0]).abs() / self.parameter_unit(&curve)];
        Ok(Curve::Chain(vec![Piece { curve, span, on_chain }]))
    }

    pub fn between(
        &mut self,
        curve: Instance,
        ends: [DVec3; 2],
        forwards: bool,
    ) -> Result<(Curve, [f64; 2])> {
        self.stretch(curve, ends.map(Trim::Point), forwards)
    }

    /// Reads one trim. A point is preferred to a parameter: where they disagree, the point is
    /// right.
    fn trim(&mut self, curve: Instance, choices: Value) -> Result<Trim> {
        let mut parameter = None;
        for choice in choices.list()? {
            if choice.is_reference() {
                return self.point(choice.instance()?).map(Trim::Point);
            }
            parameter = Some(Trim::Parameter(choice.real()?));
        }
        parameter.ok_or_else(|| curve.warning(Code::Attributes, "a trim is empty"))
    }

    fn stretch(
        &mut self,
        basis: Instance,
        trims: [Trim; 2],
        forwards: bool,
    ) -> Result<(Curve, [f64; 2])> {
        // Two points fix a line, even if its stated direction is rounded or zero.
        if let [Trim::Point(origin), Trim::Point(end)] = trims
            && basis.is(entity!("line"))
        {
            let vector = basis.get(attr!("line.dir"))?.instance()?;
            let length =
                origin.distance(end) / vector.get(attr!("vector.magnitude"))?.real()?.abs();
            let length = if length.is_normal() { length } else { 1.0 };
            return Ok((Curve::Line { origin, step: (end - origin) / length }, [0.0, length]));
        }
        let curve = self.curve(basis)?;
        let span = trims.map(|trim| match trim {
            Trim::Point(point) => nearest(&curve, point),
            Trim::Parameter(t) => t * self.parameter_unit(&curve),
        });
        if !span.iter().all(|&t| t.is_finite() && curve.reaches(t)) {
            let message = format!("a trim lies too far along the {}", basis.type_name());
            return Err(basis.warning(Code::Geometry, message));
        }
        let is_ring = matches!(trims, [Trim::Point(start), Trim::Point(end)] if start == end);
        Ok(stretch(curve, span, forwards, is_ring))
    }
}
