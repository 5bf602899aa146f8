//! Silhouettes: where the line of sight grazes a face.
//!
//! The eye is homogeneous, so one formula serves parallel and perspective cameras: a point P with
//! normal n is on the silhouette where n · (w P − e) = 0.

use std::f64::consts::TAU;
use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec2, DVec4, dvec2, dvec3};

use super::Edge;
use super::mesh::Hinge;
use super::region::Region;
use super::turned::{Meridian, Turned};
use super::walk::Walk;
use crate::diagnostic::Code;
use crate::geometry::{Bounds, Path};
use crate::id::InstanceId;
use crate::model::curve::fit;
use crate::part21::Instance;
use crate::scene::Camera;

/// Drawings look square on, where silhouettes fall exactly on seams. Seen from this far aside, in
/// radians, each lies in just one of the faces, and moves in the picture by only the square of it.
const ASIDE: DVec2 = dvec2(4.3e-4, 2.9e-4);
/// A closed silhouette is followed in this many steps, and in more where it turns fast.
const STEPS: u32 = 48;
/// The longest of those steps in the surface's parameters.
const LONGEST: f64 = 0.2;
/// Where a torus's two loops join, they move as the square root of a step.
const MOST_HALVINGS: u32 = 26;
/// A step that crosses the border is halved this often, since the track is not quite straight.
const CLOSING_IN: u32 = 6;
/// How far, as a share of itself, a step looks past its ends for the border.
const OVERLAP: f64 = 1e-3;

/// A face that has an outline as well as edges.
#[derive(Clone, Debug)]
pub(super) struct CurvedFace {
    pub id: InstanceId,
    /// From the coordinates of its form to the part's.
    pub frame: DAffine3,
    pub form: Arc<Form>,
    pub geometry: Box<[InstanceId]>,
}

#[derive(Debug)]
pub(super) enum Form {
    Turned(Region),
    /// The edges between facets that are too gentle to be drawn always.
    Faceted(Vec<Hinge>),
}

impl Walk<'_> {
    /// The face inside a border, each path of which has it on the left or else on the right.
    pub fn curved_face<'p>(
        &mut self,
        face: Instance,
        surface: &Turned,
        border: impl Iterator<Item = (&'p Path, bool)>,
        geometry: Box<[InstanceId]>,
    ) -> Option<CurvedFace> {
        let (mut frame, mut meridian) = (surface.frame, surface.meridian);
        if let Meridian::Circle { major: 0.0, .. } = meridian {
            // Any axis will do for a sphere. Borders seldom meet the poles of this one.
            frame.matrix3 = DMat3::from_axis_angle(dvec3(0.48, 0.6, 0.64), 1.1);
        }
        let (into_frame, mut chords) = (frame.inverse(), Vec::new());
        for (path, on_left) in border {
            for contour in path.flatten(path.bounds().size().length() * 4e-4) {
                chords.extend(contour.points.windows(2).map(|ends| {
                    let [a, b] = [ends[0], ends[1]].map(|end| into_frame.transform_point3(end));
                    if on_left == surface.outwards { [a, b] } else { [b, a] }
                }));
            }
        }
        let spent = self.nesting.spend(face, chords.len() / 16);
        self.diagnostics.keep(spent)?;
        if chords.is_empty() && matches!(meridian, Meridian::Line { .. }) {
            return None;
        }
        let starts = chords.iter().map(|[start, _]| *start);
        let gap =
            |meridian: Meridian| starts.clone().map(|p| meridian.distance(p)).fold(0.0, f64::max);
        if gap(meridian.opposite()) < gap(meridian) / 2.0 {
            meridian = meridian.opposite();
        }
        if gap(meridian) > 0.05 * Bounds::around(starts.clone()).size().length() {
            let message = "the face's edges are not on its surface, so its outline is not drawn";
            self.diagnostics.push(face.warning(Code::Geometry, message));
            return None;
        }
        let outside = surface.outside.map(|point| into_frame.transform_point3(point));
        let form = Arc::new(Form::Turned(Region::new(meridian, &chords, outside)));
        Some(CurvedFace { id: face.id(), frame, form, geometry })
    }
}

impl CurvedFace {
    pub fn outline(&self, camera: &Camera) -> Option<Edge> {
        let back = camera.right() * ASIDE.x + camera.up() * ASIDE.y - camera.direction();
        let into_frame = self.frame.inverse();
        let eye = match camera.eye_distance() {
            Some(far) => into_frame.transform_point3(camera.origin() + back * far).extend(1.0),
            None => into_frame.transform_vector3(back).extend(0.0),
        };
        let mut path = Path::new();
        match &*self.form {
            Form::Faceted(hinges) => {
                for Hinge { ends, .. } in hinges.iter().filter(|hinge| hinge.is_grazed(eye)) {
                    path.move_to(ends[0]).line_to(ends[1]);
                }
            }
            Form::Turned(region) => match region.meridian {
                Meridian::Line { radius, slope } => cone(region, radius, slope, eye, &mut path),
                Meridian::Circle { major: 0.0, minor } => sphere(region, minor, eye, &mut path),
                Meridian::Circle { major, minor } => torus(region, major, minor, eye, &mut path),
            },
        }
        let path =
            Some(path.transformed(&self.frame)).filter(|p| !p.is_empty() && p.is_finite())?;
        Some(Edge { id: self.id, path, geometry: self.geometry.clone() })
    }
}

/// Two meridians, or none if the eye looks into the cone.
fn cone(region: &Region, radius: f64, slope: f64, eye: DVec4, path: &mut Path) {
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

/// One circle.
fn sphere(region: &Region, radius: f64, eye: DVec4, path: &mut Path) {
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

/// Each meridian is grazed at two points, which make two loops.
fn torus(region: &Region, major: f64, minor: f64, eye: DVec4, path: &mut Path) {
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

/// A silhouette in a surface's parameters. It has gaps where there is none.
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
