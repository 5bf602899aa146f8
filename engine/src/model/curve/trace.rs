//! A curve as a function of its parameter, and how to draw a stretch of it.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DAffine3, DVec2, DVec3};

use super::spline::Spline;
use super::surface::Surface;
use crate::geometry::{Bounds, Path};

/// Fitted cubics stay within this share of the size of the stretch that they follow.
const FIT: f64 = 2e-5;
/// A fit halves its stretch this often at most, which bounds the work at a cusp or a pole.
const MOST_HALVINGS: u32 = 7;
/// A clothoid is followed until it has turned through this many radians.
pub(super) const MOST_TURNING: f64 = 200.0;

/// A curve with the parameters that ISO 10303-42 gives it, except that angles are radians.
#[derive(Clone, Debug)]
pub(in crate::model) enum Curve {
    Line {
        origin: DVec3,
        step: DVec3,
    },
    Ellipse {
        centre: DVec3,
        u: DVec3,
        v: DVec3,
    },
    /// `apex + u t² + v t`
    Parabola {
        apex: DVec3,
        u: DVec3,
        v: DVec3,
    },
    /// `centre + u cosh t + v sinh t`
    Hyperbola {
        centre: DVec3,
        u: DVec3,
        v: DVec3,
    },
    /// Leaves `origin` along `u` and has turned `rate t²` towards `v` at `t`.
    Clothoid {
        origin: DVec3,
        u: DVec3,
        v: DVec3,
        rate: f64,
    },
    /// At least two points, one unit of parameter apart.
    Polyline(Vec<DVec3>),
    Spline(Spline),
    /// At least one piece, end to end. A trimmed curve is a chain of one.
    Chain(Vec<Piece>),
    Placed(Box<Curve>, DAffine3),
    /// Moved by `distance` along `normal` × tangent.
    Offset {
        basis: Box<Curve>,
        normal: DVec3,
        distance: f64,
    },
    /// Its x and y are the surface's parameters.
    OnSurface(Box<Curve>, Box<Surface>),
}

/// A stretch of one curve as part of another.
#[derive(Clone, Debug)]
pub(in crate::model) struct Piece {
    pub curve: Curve,
    /// Where it starts and ends on its own curve, in either order.
    pub span: [f64; 2],
    /// Where it starts and ends on the chain.
    pub place: [f64; 2],
}

impl Piece {
    fn parameter(&self, t: f64) -> f64 {
        let ([from, to], [start, end]) = (self.span, self.place);
        if t >= end { to } else { from + (to - from) * ((t - start) / (end - start)).max(0.0) }
    }

    fn at(chain: &[Self], t: f64) -> &Self {
        &chain[chain.partition_point(|piece| piece.place[1] < t).min(chain.len() - 1)]
    }
}

impl Curve {
    /// The parameters of its ends, unless it has none. An ellipse goes round once.
    pub fn range(&self) -> Option<[f64; 2]> {
        match self {
            Self::Ellipse { .. } => Some([0.0, TAU]),
            Self::Polyline(points) => Some([0.0, (points.len() - 1) as f64]),
            Self::Spline(spline) => Some(spline.range()),
            Self::Chain(pieces) => pieces.last().map(|last| [0.0, last.place[1]]),
            _ => self.basis()?.range(),
        }
    }

    /// The curve whose parameter this one shares.
    fn basis(&self) -> Option<&Self> {
        match self {
            Self::Placed(basis, _) | Self::Offset { basis, .. } | Self::OnSurface(basis, _) => {
                Some(basis)
            }
            _ => None,
        }
    }

    /// Whether its parameter is an angle.
    pub fn is_angular(&self) -> bool {
        matches!(self, Self::Ellipse { .. }) || self.basis().is_some_and(Self::is_angular)
    }

    /// Whether it can be drawn as far as this parameter.
    pub fn reaches(&self, t: f64) -> bool {
        match self {
            Self::Clothoid { rate, .. } => rate * t * t <= MOST_TURNING,
            _ => self.basis().is_none_or(|basis| basis.reaches(t)),
        }
    }

    pub fn at(&self, t: f64) -> DVec3 {
        match self {
            Self::Line { origin, step } => origin + step * t,
            Self::Ellipse { centre, u, v } => centre + u * t.cos() + v * t.sin(),
            Self::Parabola { apex, u, v } => apex + (u * t + v) * t,
            Self::Hyperbola { centre, u, v } => centre + u * t.cosh() + v * t.sinh(),
            Self::Clothoid { origin, u, v, rate } => {
                let point = fresnel(*rate, t);
                origin + u * point.x + v * point.y
            }
            Self::Polyline(points) => {
                let i = (t as usize).min(points.len() - 2);
                points[i].lerp(points[i + 1], t - i as f64)
            }
            Self::Spline(spline) => spline.at(t),
            Self::Chain(pieces) => {
                let piece = Piece::at(pieces, t);
                piece.curve.at(piece.parameter(t))
            }
            Self::Placed(basis, frame) => frame.transform_point3(basis.at(t)),
            Self::Offset { basis, normal, distance } => {
                basis.at(t) + normal.cross(basis.heading(t)).normalize_or_zero() * distance
            }
            Self::OnSurface(basis, surface) => surface.at(basis.at(t).truncate()),
        }
    }

    /// The direction of travel, of any length.
    pub fn heading(&self, t: f64) -> DVec3 {
        let [low, high] = self.range().unwrap_or([t - 1.0, t + 1.0]);
        let step = (high - low) * 1e-6;
        match self.is_angular() {
            true => self.at(t + step) - self.at(t - step),
            false => self.at((t + step).min(high)) - self.at((t - step).max(low)),
        }
    }

    /// The parameters from one end of `span` to the other at which smooth pieces meet.
    pub fn breaks(&self, span: [f64; 2]) -> Vec<f64> {
        let [from, to] = span;
        let (low, high) = (from.min(to), from.max(to));
        let evenly = |count: f64| {
            let count = count.ceil().clamp(1.0, 1024.0);
            (1..count as usize).map(|i| low + (high - low) * i as f64 / count).collect()
        };
        let mut breaks: Vec<f64> = match self {
            Self::Ellipse { .. } => evenly((high - low) / FRAC_PI_2),
            Self::Clothoid { rate, .. } => evenly(rate * (high - low) * high.max(-low)),
            Self::Polyline(points) => (1..points.len()).map(|i| i as f64).collect(),
            Self::Spline(spline) => spline.knots.knots.clone(),
            Self::Chain(pieces) => {
                let of_piece = |piece: &Piece| {
                    let ([from, to], [start, end]) = (piece.span, piece.place);
                    let inner = piece.curve.breaks(piece.span).into_iter();
                    inner.map(move |t| start + (end - start) * (t - from) / (to - from))
                };
                pieces.iter().flat_map(of_piece).collect()
            }
            _ => self.basis().map_or(Vec::new(), |basis| basis.breaks([low, high])),
        };
        let margin = (high - low) * 1e-9;
        breaks.retain(|&t| low + margin < t && t < high - margin);
        breaks.dedup_by(|a, b| (*a - *b).abs() <= margin);
        breaks.insert(0, low);
        breaks.push(high);
        if from > to {
            breaks.reverse();
        }
        breaks
    }

    /// Draws from one parameter to another, in either direction, on from the path's open contour.
    pub fn trace(&self, span: [f64; 2], path: &mut Path) {
        let [from, to] = span;
        match self {
            Self::Line { .. } => _ = path.reach(self.at(from)).line_to(self.at(to)),
            Self::Ellipse { centre, u, v } => _ = path.arc(*centre, *u, *v, from, to - from),
            Self::Polyline(points) => {
                let first = (from.min(to) + 1.0) as usize;
                let corners = points.get(first..from.max(to).ceil() as usize).unwrap_or_default();
                path.reach(self.at(from));
                in_order(corners, from <= to).for_each(|&corner| _ = path.line_to(corner));
                path.line_to(self.at(to));
            }
            Self::Spline(spline) => {
                self.breaks(span)
                    .windows(2)
                    .for_each(|ends| spline.trace([ends[0], ends[1]], path));
            }
            Self::Chain(pieces) => {
                let (low, high) = (from.min(to), from.max(to));
                for piece in in_order(pieces, from <= to) {
                    let [start, end] = piece.place;
                    if (start < high && low < end) || pieces.len() == 1 {
                        piece.curve.trace(span.map(|t| piece.parameter(t)), path);
                    }
                }
            }
            Self::Placed(basis, frame) => {
                let mut own = Path::new();
                basis.trace(span, &mut own);
                own.transformed(frame).segments().skip(1).for_each(|segment| path.push(segment));
            }
            _ => {
                for ends in self.breaks(span).windows(2) {
                    fit(&|t| self.at(t), [ends[0], ends[1]], path);
                }
            }
        }
    }
}

fn in_order<T>(items: &[T], forwards: bool) -> impl Iterator<Item = &T> {
    (0..items.len()).map(move |i| &items[if forwards { i } else { items.len() - 1 - i }])
}

/// Follows a smooth function with as few cubics as keep close to it.
pub(in crate::model) fn fit(curve: &dyn Fn(f64) -> DVec3, span: [f64; 2], path: &mut Path) {
    let points = thirds(curve, span);
    let bounds = Bounds::around(points);
    let rounding = 1e-12 * points[0].length();
    path.reach(points[0]);
    let tolerance = (FIT * bounds.size().length()).max(rounding);
    refine(curve, span, points, tolerance, MOST_HALVINGS, path);
}

fn refine(
    curve: &dyn Fn(f64) -> DVec3,
    [from, to]: [f64; 2],
    points: [DVec3; 4],
    tolerance: f64,
    halvings: u32,
    path: &mut Path,
) {
    let [a, b, c, d] = points;
    let [ab, bc, cd] = [1.0, 3.0, 5.0].map(|sixths| curve(from + (to - from) * sixths / 6.0));
    // Where the cubic through the four points is, half way between them.
    let strays = [
        ab - (5.0 * a + 15.0 * b - 5.0 * c + d) / 16.0,
        bc - (9.0 * (b + c) - a - d) / 16.0,
        cd - (a - 5.0 * b + 15.0 * c + 5.0 * d) / 16.0,
    ];
    if halvings > 0 && strays.iter().any(|stray| stray.length() > tolerance) {
        let middle = from.midpoint(to);
        refine(curve, [from, middle], [a, ab, b, bc], tolerance, halvings - 1, path);
        refine(curve, [middle, to], [bc, c, cd, d], tolerance, halvings - 1, path);
    } else {
        cubic_through(points, path);
    }
}

/// The ends of a stretch and the two points that divide it evenly.
pub(super) fn thirds(curve: &dyn Fn(f64) -> DVec3, [from, to]: [f64; 2]) -> [DVec3; 4] {
    [from, (2.0 * from + to) / 3.0, (from + 2.0 * to) / 3.0, to].map(curve)
}

/// Adds the cubic that passes through four points at even steps of its parameter.
pub(super) fn cubic_through([a, b, c, d]: [DVec3; 4], path: &mut Path) {
    let (to_b, to_c, to_d) = (b - a, c - a, d - a);
    let first = a + 3.0 * to_b - 1.5 * to_c + to_d / 3.0;
    let second = a - 1.5 * to_b + 3.0 * to_c - to_d * (5.0 / 6.0);
    path.reach(a).cubic_to(first, second, d);
}

/// The integral of (cos, sin)(`rate` s²) from 0 to `t`, by Simpson's rule.
fn fresnel(rate: f64, t: f64) -> DVec2 {
    let strips = 16.0 + ((rate * t * t).min(MOST_TURNING) * 8.0).ceil();
    let step = t / strips;
    let heading = |strip: f64| DVec2::from_angle(rate * (strip * step).powi(2));
    let strip = |i: f64| heading(i) + 4.0 * heading(i + 0.5) + heading(i + 1.0);
    (0..strips as u32).map(|i| strip(f64::from(i))).sum::<DVec2>() * step / 6.0
}
