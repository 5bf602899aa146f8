//! Finds points on curves, and the stretch of a curve between two of them.

use std::f64::consts::TAU;

use glam::DVec3;

use super::curve::MOST_TURNING;
use super::{Bounds, Curve, Piece};

/// Ends nearer than this share of a curve's size count as one point.
const TOUCHING: f64 = 1e-5;
/// How many chords each smooth piece is divided into, in the search for a nearest point.
const SEARCH_CHORDS: u32 = 8;

/// The stretch from one parameter to another, which on a closed curve may cross the join.
/// `is_ring` says that its ends are one point, so that it goes right round.
pub fn stretch(curve: Curve, span: [f64; 2], forwards: bool, is_ring: bool) -> (Curve, [f64; 2]) {
    let Some(range) = curve.range() else { return (curve, span) };
    if curve.is_angular() {
        return (curve, onwards(span, TAU, forwards));
    }
    let span = span.map(|t| t.max(range[0]).min(range[1]));
    let runs_on = if forwards { span[0] < span[1] } else { span[0] > span[1] };
    if !runs_on && range[0] < range[1] && (is_ring || ends_meet(&curve, range)) {
        let span = onwards(span, range[1] - range[0], forwards);
        return across_the_join(curve, range, span);
    }
    (curve, span)
}

/// Moves the second parameter by whole periods until it follows the first. Equal parameters give a
/// whole period.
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
            let first = Piece { curve: curve.clone(), span: spans[0], on_chain: [0.0, before] };
            let second = Piece { curve, span: spans[1], on_chain: [before, before + after] };
            (Curve::Chain(vec![first, second]), [0.0, before + after])
        }
    }
}

pub fn ends_meet(curve: &Curve, [from, to]: [f64; 2]) -> bool {
    let points = [0.0, 0.3, 0.6, 1.0].map(|share| curve.at(from + (to - from) * share));
    points[0].distance(points[3]) <= TOUCHING * Bounds::around(points).size().length()
}

/// The parameter of a point that lies on the curve, or nearly so.
pub fn nearest(curve: &Curve, point: DVec3) -> f64 {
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
