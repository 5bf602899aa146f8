//! A surface with the range, periods and poles of its parameters.
//!
//! A surface of revolution may cross its own axis: a cone has two nappes, and a torus whose tube is
//! wider than its ring has an outer part and an inner one. The same point can then be named twice.
//! A patch is one such sheet, on which each point has one pair of parameters, apart from periods
//! and poles. Files do not say which sheet a face is on, so its edges decide.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use glam::{DAffine3, DMat3, DVec2, DVec3, dvec3};

use super::inversion::Seeds;
use super::{Bounds, Curve, Profile, Surface};
use crate::sorting::Sorting;

/// Sides of a surface that are nearer than this share of its width meet, or are one point.
const TOUCHING: f64 = 2e-3;
/// Shares of a range at which a surface is sampled, to find its poles and periods.
const ACROSS: [f64; 5] = [0.0, 0.23, 0.52, 0.79, 1.0];

pub struct Patch<'s> {
    /// The surface, with its angles converted to radians.
    pub(super) surface: Cow<'s, Surface>,
    pub axes: [Axis; 2],
    pub(super) seeds: OnceCell<Seeds>,
}

/// One parameter of a patch.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    /// Either end may be infinite.
    pub range: [f64; 2],
    /// Whether the two ends of the range are the same place.
    pub is_periodic: bool,
    /// The point that the surface shrinks to at either end, where the other parameter means
    /// nothing.
    pub poles: [Option<DVec3>; 2],
    /// Whether the surface is straight along this parameter.
    pub is_linear: bool,
}

impl Axis {
    const ENDLESS: Self =
        Self { is_linear: true, ..Self::between([f64::NEG_INFINITY, f64::INFINITY]) };
    const TURN: Self = Self { is_periodic: true, ..Self::between([0.0, TAU]) };

    const fn between(range: [f64; 2]) -> Self {
        Self { range, is_periodic: false, poles: [None; 2], is_linear: false }
    }

    pub fn length(&self) -> f64 {
        self.range[1] - self.range[0]
    }

    /// Brings a value into the range: wraps it if the parameter is periodic, and otherwise clamps
    /// it.
    pub fn confine(&self, t: f64) -> f64 {
        let [low, high] = self.range;
        match self.is_periodic {
            true if t < low || t > high => low + (t - low).rem_euclid(self.length()),
            _ => t.max(low).min(high),
        }
    }

    fn at(&self, share: f64) -> f64 {
        self.range[0] + self.length() * share
    }
}

impl<'s> Patch<'s> {
    /// The sheet of a surface that a face's `border` lies on.
    pub fn new(surface: &'s Surface, border: &[DVec3]) -> Self {
        let surface = in_radians(surface, border);
        let mut sheets = sheets(&surface, border);
        let mut patch = Self { surface, axes: sheets[0], seeds: OnceCell::new() };
        if sheets.len() > 1 && !border.is_empty() {
            let size = Bounds::around(border.iter().copied()).size().length();
            let mut gap = |axes: [Axis; 2]| {
                (patch.axes, patch.seeds) = (axes, OnceCell::new());
                let points = border.iter().step_by(border.len() / 8 + 1);
                let gaps = points.map(|&point| patch.invert(point, None, size * 1e-5).1);
                // Sheets that fit equally well keep their order.
                (gaps.sum::<f64>() / (size * 1e-3)) as u64
            };
            sheets.order_by_key(|&axes| gap(axes));
            (patch.axes, patch.seeds) = (sheets[0], OnceCell::new());
        }
        patch
    }

    pub fn is_plane(&self) -> bool {
        matches!(*self.surface, Surface::Plane(_))
    }

    pub fn confine(&self, uv: DVec2) -> DVec2 {
        DVec2::new(self.axes[0].confine(uv.x), self.axes[1].confine(uv.y))
    }

    pub fn at(&self, uv: DVec2) -> DVec3 {
        self.derivatives(uv)[0]
    }

    /// The point, and its derivatives by u and by v.
    pub fn derivatives(&self, uv: DVec2) -> [DVec3; 3] {
        self.surface.derivatives(self.confine(uv))
    }

    /// The point and its unit normal. At a pole, that is the normal on the way to it.
    pub fn point_and_normal(&self, uv: DVec2) -> (DVec3, DVec3) {
        let uv = self.confine(uv);
        let [point, by_u, by_v] = self.surface.derivatives(uv);
        let mut inner = uv;
        for (index, axis) in self.axes.iter().enumerate() {
            let step = if axis.length().is_finite() { axis.length() * 1e-4 } else { 1e-4 };
            if axis.poles[0].is_some() {
                inner[index] = inner[index].max(axis.range[0] + step);
            }
            if axis.poles[1].is_some() {
                inner[index] = inner[index].min(axis.range[1] - step);
            }
        }
        let normal = Some(by_u.cross(by_v)).filter(|normal| {
            inner == uv
                && normal.length_squared() > 1e-16 * by_u.length_squared() * by_v.length_squared()
        });
        (point, normal.map_or_else(|| self.surface.normal(inner), DVec3::normalize))
    }

    /// Values of one parameter across a span, in at least `least` steps, and close enough for the
    /// surface to bend only one way between them.
    pub fn samples(&self, index: usize, [from, to]: [f64; 2], least: usize) -> Vec<f64> {
        const MOST: usize = 2048;
        let axis = &self.axes[index];
        let (own, degree) = breaks(&self.surface, index, axis.range);
        let turns = match axis.is_periodic {
            true => [from, to].map(|t| ((t - axis.range[0]) / axis.length()).floor() as i32),
            false => [0; 2],
        };
        let shift = |turn: i32| if turn == 0 { 0.0 } else { f64::from(turn) * axis.length() };
        let repeated = (turns[0]..=turns[1]).take(MOST);
        let inner = repeated.flat_map(|turn| own.iter().map(move |t| t + shift(turn)));
        let margin = (to - from) * 1e-9;
        let mut breaks: Vec<f64> =
            inner.filter(|&t| from + margin < t && t < to - margin).collect();
        breaks.dedup_by(|a, b| *a - *b <= margin);
        let stride = breaks.len() / MOST + 1;
        let ends = breaks.iter().copied().step_by(stride).chain([to]);
        let per_piece = degree.min(MOST / (breaks.len() + 1)).max(1);
        let mut samples = vec![from];
        for end in ends {
            let start = samples[samples.len() - 1];
            let count = per_piece.max((least as f64 * (end - start) / (to - from)).ceil() as usize);
            samples.extend((1..count).map(|i| start + (end - start) * i as f64 / count as f64));
            samples.push(end);
        }
        samples
    }
}

/// Where the smooth pieces of a surface meet along a parameter, and how many samples each needs.
fn breaks(surface: &Surface, index: usize, range: [f64; 2]) -> (Vec<f64>, usize) {
    match (surface, index) {
        (Surface::Spline { u: knots, .. }, 0) | (Surface::Spline { v: knots, .. }, _) => {
            (knots.knots.clone(), knots.degree)
        }
        (Surface::Revolved { profile: Profile::Curve(curve), .. }, 1)
        | (Surface::Extruded { curve, .. }, 0) => (curve.breaks(range), 4),
        (Surface::Offset { basis, .. }, _) => breaks(basis, index, range),
        (Surface::Revolved { .. }, 0) => ((0..4).map(|i| f64::from(i) * FRAC_PI_2).collect(), 2),
        _ => (Vec::new(), 1),
    }
}

/// The surface with its angles in radians. Any axis will do for a sphere, so it also gets one whose
/// poles are clear of the border.
fn in_radians<'s>(surface: &'s Surface, border: &[DVec3]) -> Cow<'s, Surface> {
    let mut surface = match surface {
        Surface::Plane(_) | Surface::Spline { .. } => return Cow::Borrowed(surface),
        _ => surface.clone(),
    };
    match &mut surface {
        Surface::Revolved { frame, profile, radians } => {
            *radians = 1.0;
            if matches!(profile, Profile::Circle { major: 0.0, .. }) && !border.is_empty() {
                frame.matrix3 = clear_axes(frame, border);
            }
        }
        Surface::Extruded { radians, .. } => *radians = 1.0,
        Surface::Offset { basis, .. } => **basis = in_radians(basis, &[]).into_owned(),
        Surface::Plane(_) | Surface::Spline { .. } => {}
    }
    Cow::Owned(surface)
}

/// Axes for a sphere whose poles are clear of the border. The axis of the border's first arc gives
/// the neatest mesh, so it is tried first.
fn clear_axes(frame: &DAffine3, border: &[DVec3]) -> DMat3 {
    const CLEAR: f64 = 0.98;
    let directions: Vec<DVec3> =
        border.iter().map(|point| (point - frame.translation).normalize_or_zero()).collect();
    let nearness = |axis: &DVec3| directions.iter().map(|d| d.dot(*axis).abs()).fold(0.0, f64::max);
    let of_arc =
        directions.first_chunk().and_then(|&[a, b, c]| (b - a).cross(c - b).try_normalize());
    let spiral = (0..24).map(|i| {
        let z = (f64::from(i) + 0.5) / 24.0;
        (DVec2::from_angle(f64::from(i) * 2.4) * (1.0 - z * z).sqrt()).extend(z)
    });
    let z = (of_arc.filter(|axis| nearness(axis) < CLEAR))
        .or_else(|| {
            of_arc.into_iter().chain(spiral).min_by(|a, b| nearness(a).total_cmp(&nearness(b)))
        })
        .unwrap_or(DVec3::Z);
    let x = z.any_orthonormal_vector();
    DMat3::from_cols(x, z.cross(x) * frame.matrix3.determinant().signum(), z)
}

/// The axes of each sheet of a surface. There is at least one sheet.
fn sheets(surface: &Surface, border: &[DVec3]) -> Vec<[Axis; 2]> {
    let pole = |v: f64| Some(surface.at(DVec2::new(0.0, v)));
    let between_poles =
        |range: [f64; 2]| [Axis::TURN, Axis { poles: range.map(pole), ..Axis::between(range) }];
    match surface {
        Surface::Plane(_) => vec![[Axis::ENDLESS; 2]],
        Surface::Revolved { profile: Profile::Line { slope, .. }, .. } if slope.abs() < 1e-9 => {
            vec![[Axis::TURN, Axis::ENDLESS]]
        }
        Surface::Revolved { profile: Profile::Line { radius, slope }, .. } => {
            let apex = -radius / slope;
            let above =
                Axis { range: [apex, f64::INFINITY], poles: [pole(apex), None], ..Axis::ENDLESS };
            let below =
                Axis { range: [f64::NEG_INFINITY, apex], poles: [None, pole(apex)], ..above };
            vec![[Axis::TURN, above], [Axis::TURN, below]]
        }
        Surface::Revolved { profile: Profile::Circle { major, minor }, .. } => {
            let cos = -major / minor;
            let reach = cos.clamp(-1.0, 1.0).acos();
            let (outer, inner) = ([-reach, reach], [reach, TAU - reach]);
            match cos {
                _ if cos.abs() > 1.0 + 1e-6 => {
                    vec![[Axis::TURN, Axis { range: [-PI, PI], ..Axis::TURN }]]
                }
                _ if *major == 0.0 || reach == PI => vec![between_poles(outer)],
                1.0.. => vec![between_poles(inner)],
                _ => vec![between_poles(outer), between_poles(inner)],
            }
        }
        Surface::Revolved { frame, profile: Profile::Curve(curve), .. } => {
            let into_frame = frame.inverse();
            let range = reaching(curve, border.iter().map(|&p| into_frame.transform_point3(p)));
            let mut ranges = between_crossings(curve, range);
            // A face with no edges gets the longest stretch, which for a circle is the outer one.
            if border.is_empty() {
                ranges.order_by(|[a, b], [c, d]| (d - c).total_cmp(&(b - a)));
            }
            let sheet = |range| measured(surface, [Axis::TURN, Axis::between(range)]);
            ranges.into_iter().map(sheet).collect()
        }
        Surface::Extruded { curve, .. } => {
            let range = reaching(curve, border.iter().copied());
            let [along, _] = measured(surface, [Axis::between(range), Axis::between([0.0, 1.0])]);
            vec![[along, Axis::ENDLESS]]
        }
        Surface::Spline { u, v, .. } => {
            vec![measured(surface, [u, v].map(|knots| Axis::between(knots.range())))]
        }
        Surface::Offset { basis, .. } => {
            let mut sheets = sheets(basis, border);
            for axes in &mut sheets {
                let middle = axes.map(|axis| axis.confine(0.0));
                for (index, axis) in axes.iter_mut().enumerate() {
                    for (pole, end) in axis.poles.iter_mut().zip(axis.range) {
                        let mut uv = DVec2::from_array(middle);
                        uv[index] = end;
                        *pole = pole.map(|_| surface.at(uv));
                    }
                }
            }
            sheets
        }
    }
}

/// Finds which sides of a bounded surface meet, and which have shrunk to a point.
fn measured(surface: &Surface, mut axes: [Axis; 2]) -> [Axis; 2] {
    let given = axes;
    for index in 0..2 {
        let lines = ACROSS.map(|own| {
            ACROSS.map(|other| {
                let mut uv = DVec2::ZERO;
                (uv[index], uv[1 - index]) = (given[index].at(own), given[1 - index].at(other));
                surface.derivatives(uv)[0]
            })
        });
        let apart = |a: usize, b: usize| {
            (0..ACROSS.len()).map(|i| lines[a][i].distance(lines[b][i])).fold(0.0, f64::max)
        };
        let widths = lines.map(|line| Bounds::around(line).size().length());
        let widest = widths.into_iter().fold(0.0, f64::max);
        let axis = &mut axes[index];
        axis.poles =
            [0, 4].map(|end| (widths[end] < TOUCHING / 10.0 * widest).then_some(lines[end][2]));
        axis.is_periodic |= axis.poles == [None; 2] && apart(0, 4) < TOUCHING * apart(0, 2);
    }
    axes
}

/// A curve's range. A curve without ends is followed until it is well past the points.
fn reaching(curve: &Curve, points: impl Iterator<Item = DVec3>) -> [f64; 2] {
    curve.range().unwrap_or_else(|| {
        let start = curve.at(0.0);
        let far = 2.0 * points.map(|point| point.distance(start)).fold(start.length(), f64::max);
        let mut doubling = (-20..60).map(|power| 2f64.powi(power));
        let end = doubling.find(|&t| !curve.reaches(2.0 * t) || curve.at(t).distance(start) > far);
        [-1.0, 1.0].map(|sign| sign * end.unwrap_or(1.0))
    })
}

/// The stretches of a profile between the places where it crosses the z axis. At least one.
fn between_crossings(profile: &Curve, range: [f64; 2]) -> Vec<[f64; 2]> {
    const STEPS: u32 = 64;
    let out = |t: f64| profile.at(t) * dvec3(1.0, 1.0, 0.0);
    let step = (range[1] - range[0]) / f64::from(STEPS);
    let at = |i: u32| range[0] + step * f64::from(i);
    let widest = (0..=STEPS).map(|i| out(at(i))).fold(DVec3::ZERO, |widest, point| {
        if point.length_squared() > widest.length_squared() { point } else { widest }
    });
    let is_behind = |t: f64| out(t).dot(widest) < 0.0;
    let mut cuts = Vec::new();
    for mut ends in
        (0..STEPS).map(|i| [at(i), at(i + 1)]).filter(|&[a, b]| is_behind(a) != is_behind(b))
    {
        for _ in 0..40 {
            let middle = ends[0].midpoint(ends[1]);
            ends[usize::from(is_behind(middle) != is_behind(ends[0]))] = middle;
        }
        cuts.extend((out(ends[0]).length() < 1e-5 * widest.length()).then_some(ends[0]));
    }
    match cuts.first() {
        Some(first) if profile.is_angular() => cuts.push(first + TAU),
        _ => {
            cuts.retain(|t| (t - range[0]).min(range[1] - t) > step / 16.0);
            cuts.insert(0, range[0]);
            cuts.push(range[1]);
        }
    }
    cuts.array_windows().copied().collect()
}
