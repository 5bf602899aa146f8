//! Finds the stretch of a curve that two trims or two vertices mean.

use std::f64::consts::TAU;

use glam::DVec3;

use super::read::Reader;
use super::trace::{Curve, MOST_TURNING, Piece};
use crate::diagnostic::Code;
use crate::geometry::Bounds;
use crate::part21::{Instance, Result, Value, attr, entity};

/// Ends nearer than this share of a curve's size count as one point.
const TOUCHING: f64 = 1e-5;
/// Chords for each smooth piece when looking for the point nearest to another.
const SEARCH_CHORDS: u32 = 8;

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
        let place = [0.0, (span[1] - span[0]).abs() / self.parameter_unit(&curve)];
        Ok(Curve::Chain(vec![Piece { curve, span, place }]))
    }

    pub fn between(
        &mut self,
        curve: Instance,
        ends: [DVec3; 2],
        forwards: bool,
    ) -> Result<(Curve, [f64; 2])> {
        self.stretch(curve, ends.map(Trim::Point), forwards)
    }

    /// The point wins: where a writer's point and parameter disagree, the point is right.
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
        // Two points say all there is to say about a line, even if its direction is rounded or zero.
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
        let Some(range) = curve.range() else { return Ok((curve, span)) };
        if curve.is_angular() {
            return Ok((curve, onwards(span, TAU, forwards)));
        }
        let span = span.map(|t| t.max(range[0]).min(range[1]));
        let is_ring = matches!(trims, [Trim::Point(start), Trim::Point(end)] if start == end);
        let runs_on = if forwards { span[0] < span[1] } else { span[0] > span[1] };
        if !runs_on && range[0] < range[1] && (is_ring || ends_meet(&curve, range)) {
            let span = onwards(span, range[1] - range[0], forwards);
            return Ok(across_the_join(curve, range, span));
        }
        Ok((curve, span))
    }
}

/// Moves the second parameter by whole periods until it follows the first. Equal ones go right round.
fn onwards([from, to]: [f64; 2], period: f64, forwards: bool) -> [f64; 2] {
    let sign = if forwards { 1.0 } else { -1.0 };
    let sweep = ((to - from) * sign).rem_euclid(period);
    // A whole turn written with few digits may overshoot.
    let rounding = if (to - from).abs() > period / 2.0 { 1e-5 } else { 1e-9 };
    [from, from + sign * if sweep < rounding * period { period } else { sweep }]
}

/// A stretch of a closed curve that may run off one end and on at the other.
fn across_the_join(curve: Curve, [low, high]: [f64; 2], span: [f64; 2]) -> (Curve, [f64; 2]) {
    let ([from, to], period) = (span, high - low);
    let spans = match from < to {
        true => [[from, to.min(high)], [low, low.max(to - period)]],
        false => [[from, to.max(low)], [high, high.min(to + period)]],
    };
    match spans.map(|[from, to]| (to - from).abs()) {
        [_, after] if after < 1e-9 * period => (curve, spans[0]),
        [before, _] if before < 1e-9 * period => (curve, spans[1]),
        [before, after] => {
            let first = Piece { curve: curve.clone(), span: spans[0], place: [0.0, before] };
            let second = Piece { curve, span: spans[1], place: [before, before + after] };
            (Curve::Chain(vec![first, second]), [0.0, before + after])
        }
    }
}

pub(super) fn ends_meet(curve: &Curve, [from, to]: [f64; 2]) -> bool {
    let points = [0.0, 0.3, 0.6, 1.0].map(|share| curve.at(from + (to - from) * share));
    points[0].distance(points[3]) <= TOUCHING * Bounds::around(points).size().length()
}

/// The parameter of a point that lies on the curve, or nearly so.
fn nearest(curve: &Curve, point: DVec3) -> f64 {
    let along = |axis: &DVec3, origin: &DVec3| {
        Some((point - origin).dot(*axis) / axis.length_squared()).filter(|t| !t.is_nan())
    };
    let found = match curve {
        Curve::Line { origin, step } => along(step, origin),
        Curve::Ellipse { centre, u, v } => {
            along(v, centre).zip(along(u, centre)).map(|(sin, cos)| sin.atan2(cos))
        }
        Curve::Parabola { apex, v, .. } => along(v, apex),
        Curve::Hyperbola { centre, v, .. } => along(v, centre).map(f64::asinh),
        Curve::Clothoid { rate, .. } => {
            let reach = (MOST_TURNING / 8.0 / rate).sqrt();
            Some(search(curve, [-reach, reach], point))
        }
        Curve::Placed(basis, frame) => {
            Some(nearest(basis, frame.inverse().transform_point3(point)))
        }
        Curve::Offset { basis, distance, .. } if curve.range().is_none() => {
            let guess = nearest(basis, point);
            let reach = guess.abs() + distance.abs();
            Some(search(curve, [guess - reach, guess + reach], point))
        }
        _ => Some(curve.range().map_or(f64::NAN, |range| search(curve, range, point))),
    };
    found.unwrap_or(0.0)
}

/// Finds the nearest of some chords, then closes in on the curve beside it.
fn search(curve: &Curve, range: [f64; 2], point: DVec3) -> f64 {
    let ends = range.map(|t| curve.at(t));
    let touching = TOUCHING * ends[0].distance(curve.at(range[0].midpoint(range[1])));
    if let Some(end) = (0..2).find(|&end| ends[end].distance(point) <= touching) {
        return range[end];
    }
    let closest_chord = |breaks: &[f64]| {
        let steps = breaks.windows(2).flat_map(|ends| {
            let step = (ends[1] - ends[0]) / f64::from(SEARCH_CHORDS);
            (1..=SEARCH_CHORDS).map(move |i| (ends[0] + step * f64::from(i), step))
        });
        let (mut start, mut best) = (curve.at(breaks[0]), (f64::INFINITY, breaks[0], 0.0));
        for (t, step) in steps {
            let end = curve.at(t);
            let back = ((point - end).dot(start - end) / start.distance_squared(end)).max(0.0);
            let distance = end.lerp(start, back.min(1.0)).distance_squared(point);
            if distance < best.0 {
                best = (distance, t - step * back.min(1.0), step);
            }
            start = end;
        }
        (best.1, best.2)
    };
    let (mut t, mut step) = closest_chord(&curve.breaks(range));
    for _ in 0..8 {
        (t, step) = closest_chord(&[(t - step).max(range[0]), t, (t + step).min(range[1])]);
    }
    t
}
