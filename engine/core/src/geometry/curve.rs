//! A curve as a function of its parameter, and how to draw a stretch of it.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DAffine3, DVec2, DVec3};

use super::{Path, Spline, Surface, fit};

/// A clothoid is followed until it has turned through this many radians.
pub(super) const MOST_TURNING: f64 = 200.0;

/// A curve with the parameters that ISO 10303-42 gives it, except that angles are radians.
#[derive(Clone, Debug)]
pub enum Curve {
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
    /// The curve `basis`, moved by `distance` along `normal` × tangent.
    Offset {
        basis: Box<Curve>,
        normal: DVec3,
        distance: f64,
    },
    /// A curve on a surface. The inner curve's x and y are the surface's parameters.
    OnSurface(Box<Curve>, Box<Surface>),
}

/// A stretch of one curve as part of another.
#[derive(Clone, Debug)]
pub struct Piece {
    pub curve: Curve,
    /// The parameters at which the piece starts and ends on `curve`, in either order.
    pub span: [f64; 2],
    /// The parameters at which the piece starts and ends on the chain.
    pub on_chain: [f64; 2],
}

impl Piece {
    fn parameter(&self, t: f64) -> f64 {
        let ([from, to], [start, end]) = (self.span, self.on_chain);
        if t >= end { to } else { from + (to - from) * ((t - start) / (end - start)).max(0.0) }
    }

    fn at(chain: &[Self], t: f64) -> &Self {
        &chain[chain.partition_point(|piece| piece.on_chain[1] < t).min(chain.len() - 1)]
    }
}

impl Curve {
    /// The parameters of its ends, unless it has none. An ellipse goes round once.
    pub fn range(&self) -> Option<[f64; 2]> {
        match self {
            Self::Ellipse { .. } => Some([0.0, TAU]),
            Self::Polyline(points) => Some([0.0, (points.len() - 1) as f64]),
            Self::Spline(spline) => Some(spline.range()),
            Self::Chain(pieces) => pieces.last().map(|last| [0.0, last.on_chain[1]]),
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

    /// The derivative by the parameter.
    pub fn derivative(&self, t: f64) -> DVec3 {
        let [low, high] = self.range().unwrap_or([t - 1.0, t + 1.0]);
        let step = (high - low) * 1e-6;
        let [from, to] = match self.is_angular() {
            true => [t - step, t + step],
            false => [(t - step).max(low), (t + step).min(high)],
        };
        (self.at(to) - self.at(from)) / (to - from)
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
                    let ([from, to], [start, end]) = (piece.span, piece.on_chain);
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

    /// Appends the stretch between two parameters, in either direction, to the path's open contour.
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
                    let [start, end] = piece.on_chain;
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

/// The integral of (cos, sin)(`rate` s²) from 0 to `t`, by Simpson's rule.
fn fresnel(rate: f64, t: f64) -> DVec2 {
    let strips = 16.0 + ((rate * t * t).min(MOST_TURNING) * 8.0).ceil();
    let step = t / strips;
    let heading = |strip: f64| DVec2::from_angle(rate * (strip * step).powi(2));
    let strip = |i: f64| heading(i) + 4.0 * heading(i + 0.5) + heading(i + 1.0);
    (0..strips as u32).map(|i| strip(f64::from(i))).sum::<DVec2>() * step / 6.0
}
