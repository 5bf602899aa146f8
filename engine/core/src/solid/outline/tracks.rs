//! The silhouettes of cones, spheres and tori, followed in the surface's parameters and cut to a
//! face.

use std::f64::consts::TAU;

use glam::{DVec2, DVec4, dvec2};

use super::ASIDE;
use super::region::Region;
use crate::geometry::{Path, fit};

/// A closed silhouette is followed in this many steps, and in more where it turns fast.
const STEPS: u32 = 48;
/// The longest of those steps in the surface's parameters.
const LONGEST: f64 = 0.2;
/// The most times that a step is halved. It takes many where a torus's two loops join, since they
/// move there as the square root of the step.
const MOST_HALVINGS: u32 = 26;
/// A step that crosses the border is halved this often, since the track is not quite straight.
const CLOSING_IN: u32 = 6;
/// How far, as a share of itself, a step looks past its ends for the border.
const OVERLAP: f64 = 1e-3;

/// Adds the silhouette of a cone or a cylinder: two meridians, or none if the eye looks into it.
pub(super) fn cone(region: &Region, radius: f64, slope: f64, eye: DVec4, path: &mut Path) {
    let across = dvec2(eye.x, eye.y);
    let cos = (eye.w * radius + slope * eye.z) / across.length();
    if cos.abs() >= 1.0 || across.length() <= 4.0 * ASIDE.length() * eye.z.abs() {
        return;
    }
    let [low, high] = region.heights;
    let (margin, apex) = ((high - low).max(radius.abs()), -radius / slope);
    let (mut low, mut high) = (low - margin, high + margin);
    // A face may close in the apex with no edge there.
    if slope.abs() > 1e-6 {
        *(if slope > 0.0 { &mut low } else { &mut high }) = apex;
    }
    for u in [across.to_angle() - cos.acos(), across.to_angle() + cos.acos()] {
        let uv = |v: f64| Some(dvec2(u, v));
        for [from, to] in covered(region, &uv, &[low, high]) {
            let [from, to] = [from, to].map(|v| region.meridian.at(dvec2(u, v)));
            path.move_to(from).line_to(to);
        }
    }
}

/// Adds the silhouette of a sphere, which is one circle.
pub(super) fn sphere(region: &Region, radius: f64, eye: DVec4, path: &mut Path) {
    let (towards, distance) = eye.truncate().normalize_and_length();
    let sin = eye.w * radius / distance;
    if sin >= 1.0 {
        return;
    }
    let (centre, size) = (towards * radius * sin, radius * (1.0 - sin * sin).sqrt());
    let (u, v) = towards.any_orthonormal_pair();
    let (u, v) = (u * size, v * size);
    let uv = |t: f64| Some(region.meridian.parameters(centre + u * t.cos() + v * t.sin()));
    for [from, to] in covered(region, &uv, &steps(region, &uv)) {
        path.append(Path::new().arc(centre, u, v, from, to - from));
    }
}

/// Adds the silhouette of a torus. Each meridian is grazed at two points, which make two loops.
pub(super) fn torus(region: &Region, major: f64, minor: f64, eye: DVec4, path: &mut Path) {
    let reach = region.meridian.reach();
    for side in [1.0, -1.0] {
        let grazed = |u: f64| {
            let out = DVec2::from_angle(u).dot(dvec2(eye.x, eye.y));
            let to_eye = dvec2(out - eye.w * major, eye.z);
            let cos = eye.w * minor / to_eye.length();
            let normal = to_eye.rotate(dvec2(cos, side * (1.0 - cos * cos).max(0.0).sqrt()));
            (dvec2(u, normal.to_angle()), cos <= 1.0)
        };
        let uv = |u: f64| {
            let (uv, exists) = grazed(u);
            (exists && uv.y.abs() <= reach).then_some(uv)
        };
        let steps = steps(region, &uv);
        let point = |u: f64| region.meridian.at(grazed(u).0);
        for [from, to] in covered(region, &uv, &steps) {
            let inner = steps.iter().copied().filter(|&u| from < u && u < to).skip(3).step_by(4);
            let mut start = from;
            path.move_to(point(from));
            for end in inner.chain([to]) {
                fit(&point, [start, end], path);
                start = end;
            }
        }
    }
}

/// A silhouette as a function into a surface's parameters. It gives `None` in the silhouette's
/// gaps.
type Track<'t> = &'t dyn Fn(f64) -> Option<DVec2>;

/// Parameters once round a closed track, near enough for it to be straight between them.
fn steps(region: &Region, track: Track) -> Vec<f64> {
    let (mut steps, mut last) = (vec![0.0], (0.0, track(0.0)));
    let mut pending: Vec<_> =
        (1..=STEPS).rev().map(|i| (TAU * f64::from(i) / f64::from(STEPS), 0)).collect();
    while let Some((t, halvings)) = pending.pop() {
        let here = track(t);
        let is_long = match (last.1, here) {
            (Some(from), Some(to)) => region.shortest(to - from).length() > LONGEST,
            (from, to) => from.is_some() != to.is_some(),
        };
        if is_long && halvings < MOST_HALVINGS {
            pending.extend([(t, halvings + 1), (f64::midpoint(last.0, t), halvings + 1)]);
        } else {
            steps.push(t);
            last = (t, here);
        }
    }
    steps
}

/// The stretches of a track that lie in the face.
fn covered(region: &Region, track: Track, steps: &[f64]) -> Vec<[f64; 2]> {
    let mut spans: Vec<[f64; 2]> = Vec::new();
    // Whether the track is in the face stays known until it crosses the border or breaks off.
    let mut known = None;
    let mut pending: Vec<_> = steps.windows(2).rev().map(|ends| ([ends[0], ends[1]], 0)).collect();
    while let Some((ends, halvings)) = pending.pop() {
        let (Some(from), Some(to)) = (track(ends[0]), track(ends[1])) else {
            known = None;
            continue;
        };
        let step = region.shortest(to - from);
        // Steps overlap a little, or rounding could lose a border that lies just between two.
        let crossings = region.crossings(from - step * OVERLAP, step * (1.0 + 2.0 * OVERLAP));
        let shares = crossings.map(|share| share * (1.0 + 2.0 * OVERLAP) - OVERLAP);
        let mut cuts: Vec<f64> = shares.map(|share| share.clamp(0.0, 1.0)).collect();
        let along = [from, to].map(|end| region.runs_along(end, step));
        if (!cuts.is_empty() || along[0] != along[1]) && halvings < CLOSING_IN {
            let middle = ends[0].midpoint(ends[1]);
            pending.extend([[middle, ends[1]], [ends[0], middle]].map(|half| (half, halvings + 1)));
            continue;
        }
        cuts.sort_by(f64::total_cmp);
        let mut start = 0.0;
        for (i, &end) in cuts.iter().chain(&[1.0]).enumerate() {
            let middle = from + step * (start + end) / 2.0;
            if end - start > 1e-9
                && (along == [true; 2] || *known.get_or_insert_with(|| region.contains(middle)))
            {
                let at = |share: f64| ends[0] * (1.0 - share) + ends[1] * share;
                match spans.last_mut() {
                    Some(last) if last[1] == at(start) => last[1] = at(end),
                    _ => spans.push([at(start), at(end)]),
                }
            }
            if i < cuts.len() {
                known = None;
            }
            start = end;
        }
    }
    spans
}
