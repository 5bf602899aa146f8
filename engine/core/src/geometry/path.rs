//! Curves in space. Arcs stay arcs under any affine map, so that vector exports are exact and a
//! measurement can snap to a centre.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DAffine3, DVec3};

use super::Bounds;

/// The most chords for one segment. It bounds the work when a huge curve meets a fine tolerance.
const MOST_CHORDS: f64 = 4096.0;

/// Any number of contours made of lines, cubic Béziers and elliptical arcs. A flat path has z = 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path {
    verbs: Vec<Verb>,
    points: Vec<DVec3>,
    sweeps: Vec<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Verb {
    Move,
    Line,
    Cubic,
    /// Takes a sweep and three points: the centre, a quarter turn on from the start, and the end.
    Arc,
    Close,
}

/// One step along a [`Path`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Segment {
    /// Begins a contour.
    Move(DVec3),
    /// From one point to another.
    Line([DVec3; 2]),
    /// A Bézier: its start, two control points and its end.
    Cubic([DVec3; 4]),
    /// A piece of a circle or an ellipse.
    Arc(Arc),
    /// The line back to the contour's first point. It may have no length.
    Close([DVec3; 2]),
}

/// The points `centre + u cos t + v sin t` for t from 0 to `sweep`, which is positive.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Arc {
    /// The middle of the ellipse.
    pub centre: DVec3,
    /// From the centre to the start.
    pub u: DVec3,
    /// From the centre to the point a quarter turn on. It need not be square to `u`.
    pub v: DVec3,
    /// The angle that the arc covers, in radians, up to a whole turn.
    pub sweep: f64,
}

/// One contour as chords. A closed one repeats its first point at the end.
#[derive(Clone, Debug, PartialEq)]
pub struct Polyline {
    pub points: Vec<DVec3>,
    pub closed: bool,
}

impl Arc {
    /// The arc from angle `start` through `sweep`, of either sign, on the ellipse with half axes
    /// `u` and `v`.
    #[doc(hidden)]
    pub fn new(centre: DVec3, u: DVec3, v: DVec3, start: f64, sweep: f64) -> Self {
        let (sin, cos) = start.sin_cos();
        let (u, v) = (u * cos + v * sin, (v * cos - u * sin) * sweep.signum());
        Self { centre, u, v, sweep: sweep.abs().min(TAU) }
    }

    /// The point at an angle from the start.
    pub fn at(&self, t: f64) -> DVec3 {
        let (sin, cos) = t.sin_cos();
        self.centre + self.u * cos + self.v * sin
    }

    pub(crate) fn tangent(&self, t: f64) -> DVec3 {
        let (sin, cos) = t.sin_cos();
        self.v * cos - self.u * sin
    }

    /// The arc as Béziers of at most an eighth of a turn, within 5e-6 of the radius.
    pub fn cubics(self) -> impl Iterator<Item = [DVec3; 4]> {
        let count = (self.sweep / (FRAC_PI_2 / 2.0) - 1e-9).ceil().max(1.0);
        let step = self.sweep / count;
        let handle = 4.0 / 3.0 * (step / 4.0).tan();
        (0..count as usize).map(move |i| {
            let (from, to) = (i as f64 * step, (i + 1) as f64 * step);
            let (a, b) = (self.at(from), self.at(to));
            [a, a + self.tangent(from) * handle, b - self.tangent(to) * handle, b]
        })
    }

    fn bounds(&self) -> Bounds {
        let turning = (0..3).flat_map(|axis| {
            let t = self.v[axis].atan2(self.u[axis]);
            [t.rem_euclid(TAU), t + PI]
        });
        let within = turning.filter(|&t| t < self.sweep).chain([0.0, self.sweep]);
        Bounds::around(within.map(|t| self.at(t)))
    }
}

impl Segment {
    /// The point at a share of its parameter, from 0 to 1.
    #[doc(hidden)]
    pub fn at(&self, t: f64) -> DVec3 {
        match *self {
            Self::Move(point) => point,
            Self::Line([a, b]) | Self::Close([a, b]) => a.lerp(b, t),
            Self::Cubic([a, b, c, d]) => {
                let s = 1.0 - t;
                a * (s * s * s) + (b * s + c * t) * (3.0 * s * t) + d * (t * t * t)
            }
            Self::Arc(arc) => arc.at(arc.sweep * t),
        }
    }

    /// The point at which the segment ends.
    pub fn end(&self) -> DVec3 {
        match *self {
            Self::Move(p) | Self::Line([_, p]) | Self::Close([_, p]) | Self::Cubic([.., p]) => p,
            Self::Arc(arc) => arc.at(arc.sweep),
        }
    }

    /// Calls `point` with the end of each chord. Chords stay within `tolerance` of the segment.
    #[doc(hidden)]
    pub fn flatten(&self, tolerance: f64, mut point: impl FnMut(DVec3)) {
        // A chord over a parameter step h strays by at most h² |second derivative| / 8.
        let chords = |bend: f64, span: f64| {
            (span * (bend / (8.0 * tolerance)).sqrt()).ceil().clamp(1.0, MOST_CHORDS)
        };
        match *self {
            Self::Cubic([a, b, c, d]) => {
                let bend = 6.0 * (a - 2.0 * b + c).length().max((b - 2.0 * c + d).length());
                let count = chords(bend, 1.0);
                (1..count as usize).for_each(|i| point(self.at(i as f64 / count)));
            }
            Self::Arc(arc) => {
                let count = chords(arc.u.length().max(arc.v.length()), arc.sweep)
                    .max((arc.sweep / (FRAC_PI_2 / 2.0)).ceil());
                (1..count as usize).for_each(|i| point(arc.at(arc.sweep * i as f64 / count)));
            }
            Self::Move(_) | Self::Line(_) | Self::Close(_) => {}
        }
        point(self.end());
    }

    #[doc(hidden)]
    pub fn length(&self) -> f64 {
        match *self {
            Self::Move(_) => 0.0,
            Self::Line([a, b]) | Self::Close([a, b]) => a.distance(b),
            Self::Arc(arc) => integral(arc.sweep, |t| arc.tangent(t).length()),
            Self::Cubic([a, b, c, d]) => integral(1.0, |t| {
                3.0 * (b - a).lerp(c - b, t).lerp((c - b).lerp(d - c, t), t).length()
            }),
        }
    }

    /// The unit directions of travel at the start and the end, unless it has no length.
    #[doc(hidden)]
    pub fn tangents(&self) -> Option<[DVec3; 2]> {
        let first = |candidates: &[DVec3]| candidates.iter().find_map(|d| d.try_normalize());
        Some(match *self {
            Self::Move(_) => return None,
            Self::Line([a, b]) | Self::Close([a, b]) => [first(&[b - a])?; 2],
            Self::Cubic([a, b, c, d]) => {
                [first(&[b - a, c - a, d - a])?, first(&[d - c, d - b, d - a])?]
            }
            Self::Arc(arc) => [first(&[arc.v])?, first(&[arc.tangent(arc.sweep)])?],
        })
    }
}

impl Path {
    /// A path with nothing in it.
    pub fn new() -> Self {
        Self::default()
    }

    /// Straight lines through the points.
    pub fn polyline(points: impl IntoIterator<Item = DVec3>) -> Self {
        let points: Vec<DVec3> = points.into_iter().collect();
        let verbs = (0..points.len()).map(|i| if i == 0 { Verb::Move } else { Verb::Line });
        Self { verbs: verbs.collect(), points, sweeps: Vec::new() }
    }

    /// Straight lines through the points and back to the first.
    pub fn polygon(points: impl IntoIterator<Item = DVec3>) -> Self {
        let mut path = Self::polyline(points);
        path.close();
        path
    }

    /// A polyline that is closed if it ends where it began, so that its last corner is joined too.
    #[doc(hidden)]
    pub fn strip(mut points: Vec<DVec3>) -> Self {
        if points.len() > 3 && points.first() == points.last() {
            points.pop();
            return Self::polygon(points);
        }
        Self::polyline(points)
    }

    /// The whole ellipse with half axes `u` and `v`: a circle if they are equal and square.
    pub fn ellipse(centre: DVec3, u: DVec3, v: DVec3) -> Self {
        let mut path = Self::new();
        path.arc(centre, u, v, 0.0, TAU).close();
        path
    }

    /// Begins a new contour.
    pub fn move_to(&mut self, point: DVec3) -> &mut Self {
        self.verbs.push(Verb::Move);
        self.points.push(point);
        self
    }

    /// Adds a straight line, or begins a contour if none is open.
    pub fn line_to(&mut self, point: DVec3) -> &mut Self {
        self.verbs.push(if self.pen().is_some() { Verb::Line } else { Verb::Move });
        self.points.push(point);
        self
    }

    /// Adds a cubic Bézier with two control points.
    pub fn cubic_to(&mut self, first: DVec3, second: DVec3, end: DVec3) -> &mut Self {
        if self.pen().is_none() {
            self.move_to(first);
        }
        self.verbs.push(Verb::Cubic);
        self.points.extend([first, second, end]);
        self
    }

    /// Adds the points `centre + u cos t + v sin t`, for t from `start` through `sweep` radians.
    /// An open contour is joined to the arc's start by a line.
    pub fn arc(&mut self, centre: DVec3, u: DVec3, v: DVec3, start: f64, sweep: f64) -> &mut Self {
        self.push(Segment::Arc(Arc::new(centre, u, v, start, sweep)));
        self
    }

    /// Closes the open contour with a line to its first point.
    pub fn close(&mut self) -> &mut Self {
        if self.pen().is_some() {
            self.verbs.push(Verb::Close);
        }
        self
    }

    /// Adds the contours of another path, as they are.
    pub fn append(&mut self, other: &Self) -> &mut Self {
        self.verbs.extend(&other.verbs);
        self.points.extend(&other.points);
        self.sweeps.extend(&other.sweeps);
        self
    }

    /// Whether it has no points.
    pub fn is_empty(&self) -> bool {
        self.verbs.is_empty()
    }

    /// The end of the open contour.
    #[doc(hidden)]
    pub fn pen(&self) -> Option<DVec3> {
        self.points.last().copied().filter(|_| self.verbs.last() != Some(&Verb::Close))
    }

    /// Adds a segment, with a line to its start if the open contour ends elsewhere.
    #[doc(hidden)]
    pub fn push(&mut self, segment: Segment) {
        match segment {
            Segment::Move(point) => _ = self.move_to(point),
            Segment::Close(_) => _ = self.close(),
            Segment::Line([a, b]) => _ = self.reach(a).line_to(b),
            Segment::Cubic([a, b, c, d]) => _ = self.reach(a).cubic_to(b, c, d),
            Segment::Arc(arc) => {
                self.reach(arc.at(0.0));
                self.verbs.push(Verb::Arc);
                self.points.extend([arc.centre, arc.centre + arc.v, arc.at(arc.sweep)]);
                self.sweeps.push(arc.sweep);
            }
        }
    }

    /// Draws a line to the point, unless the open contour ends there already.
    #[doc(hidden)]
    pub fn reach(&mut self, point: DVec3) -> &mut Self {
        let rounding = 1e-12 * point.abs().max_element().max(1.0);
        match self.pen() {
            Some(pen) if pen.abs_diff_eq(point, rounding) => self,
            _ => self.line_to(point),
        }
    }

    /// Its steps in order. Each contour begins with a [`Segment::Move`].
    pub fn segments(&self) -> impl Iterator<Item = Segment> + '_ {
        let (mut next, mut sweeps) = (0, self.sweeps.iter());
        let mut first = DVec3::ZERO;
        self.verbs.iter().map(move |verb| {
            let p = &self.points[next.max(1) - 1..];
            let (segment, taken) = match verb {
                Verb::Move => {
                    first = self.points[next];
                    (Segment::Move(first), 1)
                }
                Verb::Line => (Segment::Line([p[0], p[1]]), 1),
                Verb::Cubic => (Segment::Cubic([p[0], p[1], p[2], p[3]]), 3),
                Verb::Arc => {
                    let sweep = sweeps.next().copied().unwrap_or_default();
                    (Segment::Arc(Arc { centre: p[1], u: p[0] - p[1], v: p[2] - p[1], sweep }), 3)
                }
                Verb::Close => (Segment::Close([p[0], first]), 0),
            };
            next += taken;
            segment
        })
    }

    /// Its points, if it is one open contour of straight lines.
    #[doc(hidden)]
    pub fn as_polyline(&self) -> Option<&[DVec3]> {
        let (_, rest) = self.verbs.split_first()?;
        rest.iter().all(|&verb| verb == Verb::Line).then_some(&self.points)
    }

    /// Each contour as chords that stay within `tolerance` of it.
    #[doc(hidden)]
    pub fn flatten(&self, tolerance: f64) -> Vec<Polyline> {
        let mut contours: Vec<Polyline> = Vec::new();
        for segment in self.segments() {
            match (segment, contours.last_mut()) {
                (Segment::Close([end, first]), Some(contour)) => {
                    // An arc that comes back to its start misses it by rounding alone.
                    if contour.points.len() > 1 && end.distance(first) < tolerance * 1e-3 {
                        contour.points.pop();
                    }
                    contour.points.push(first);
                    contour.closed = true;
                }
                (Segment::Move(_), _) | (_, None) => {
                    contours.push(Polyline { points: vec![segment.end()], closed: false });
                }
                (_, Some(contour)) => segment.flatten(tolerance, |p| contour.points.push(p)),
            }
        }
        contours
    }

    /// The same path under an affine map.
    pub fn transformed(mut self, transform: &DAffine3) -> Self {
        self.points.iter_mut().for_each(|point| *point = transform.transform_point3(*point));
        self
    }

    /// The bounding box. It is exact for lines and arcs; a Bézier counts with its control points.
    pub fn bounds(&self) -> Bounds {
        if self.sweeps.is_empty() {
            return Bounds::around(self.points.iter().copied());
        }
        self.segments().fold(Bounds::EMPTY, |bounds, segment| {
            bounds.union(match segment {
                Segment::Arc(arc) => arc.bounds(),
                Segment::Cubic(points) => Bounds::around(points),
                straight => Bounds::around([straight.end()]),
            })
        })
    }

    /// The length of all contours together.
    pub fn length(&self) -> f64 {
        self.segments().map(|segment| segment.length()).sum()
    }

    #[doc(hidden)]
    pub fn segment_count(&self) -> usize {
        self.verbs.len()
    }

    #[doc(hidden)]
    pub fn shrink_to_fit(&mut self) {
        self.points.shrink_to_fit();
    }

    #[doc(hidden)]
    pub fn is_finite(&self) -> bool {
        self.points.iter().all(|p| p.is_finite()) && self.sweeps.iter().all(|s| s.is_finite())
    }

    /// The numbers that define it, for hashing.
    #[doc(hidden)]
    pub fn numbers(&self) -> impl Iterator<Item = f64> + '_ {
        let verbs = self.verbs.iter().map(|&verb| f64::from(verb as u8));
        let points = self.points.iter().flat_map(|point| point.to_array());
        verbs.chain(points).chain(self.sweeps.iter().copied())
    }
}

/// Simpson's rule from 0 to `end`.
fn integral(end: f64, f: impl Fn(f64) -> f64) -> f64 {
    const STRIPS: u32 = 16;
    let h = end / f64::from(STRIPS);
    let strip = |t: f64| f(t) + 4.0 * f(t + h / 2.0) + f(t + h);
    (0..STRIPS).map(|i| strip(f64::from(i) * h)).sum::<f64>() * h / 6.0
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;

    #[test]
    fn a_clockwise_arc_keeps_its_ends_bounds_and_length() {
        let mut path = Path::new();
        path.arc(dvec3(10.0, 0.0, 0.0), DVec3::X * 2.0, DVec3::Y * 2.0, PI, -PI);
        let bounds = path.bounds();
        assert!(bounds.min.abs_diff_eq(dvec3(8.0, 0.0, 0.0), 1e-9));
        assert!(bounds.max.abs_diff_eq(dvec3(12.0, 2.0, 0.0), 1e-9));
        assert!((path.length() - TAU).abs() < 1e-9);
    }

    #[test]
    fn chords_stay_within_the_tolerance() {
        let circle = Path::ellipse(DVec3::ZERO, DVec3::X * 50.0, DVec3::Y * 50.0);
        let [contour] = &circle.flatten(0.01)[..] else { panic!("one contour") };
        assert!(contour.closed);
        for chord in contour.points.windows(2) {
            let sag = 50.0 - chord[0].midpoint(chord[1]).length();
            assert!((0.005..=0.01).contains(&sag), "sag {sag}");
        }
    }
}
