//! The silhouettes of a wire picture: where the line of sight grazes a face.
//!
//! Cylinders, cones, spheres and tori have exact silhouettes, which need no mesh. Each such face is
//! kept as a `Region` of its surface's parameters, to which the silhouette is cut for any camera.
//! The eye is homogeneous, so one formula serves parallel and perspective cameras: a point P with
//! normal n is on the silhouette where n · (w P − e) = 0.

mod region;
mod tracks;

use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec2, DVec3, DVec4, dvec2, dvec3};

use self::region::Region;
use self::tracks::{cone, sphere, torus};
use super::{Brep, Edge, Face, Fault, Loop};
use crate::diagnostic::Code;
use crate::geometry::{Bounds, Camera, Meridian, Path, Profile, Surface};
use crate::id::InstanceId;
use crate::parallel::*;

/// How far aside the eye is moved, in radians. Drawings look square on, where silhouettes fall
/// exactly on seams. Seen from a little aside, each lies in just one of the faces, and moves in the
/// picture by only the square of the angle.
const ASIDE: DVec2 = dvec2(4.3e-4, 2.9e-4);

#[derive(Debug, Default)]
pub(super) struct Outlines {
    pub faces: Vec<CurvedFace>,
    pub faults: Vec<Fault>,
}

/// A face that has an outline as well as edges.
#[derive(Debug)]
pub(super) struct CurvedFace {
    pub id: InstanceId,
    pub names: Arc<[InstanceId]>,
    /// From the coordinates of its form to the component's.
    pub frame: DAffine3,
    form: Form,
}

#[derive(Debug)]
enum Form {
    Elementary(Region),
    Faceted(Arc<[SoftEdge]>),
}

/// A face of facets, with the edges between them that are too gentle to be drawn always.
#[derive(Debug)]
pub(super) struct FacetedFace {
    pub id: InstanceId,
    pub names: Arc<[InstanceId]>,
    pub soft_edges: Arc<[SoftEdge]>,
}

/// An edge between two facets, with their normals.
#[derive(Debug)]
pub(super) struct SoftEdge {
    pub ends: [DVec3; 2],
    pub normals: [DVec3; 2],
}

impl SoftEdge {
    /// Whether one facet faces the homogeneous eye and the other does not.
    fn is_grazed(&self, eye: DVec4) -> bool {
        let towards = eye.truncate() - self.ends[0] * eye.w;
        (self.normals[0].dot(towards) > 0.0) != (self.normals[1].dot(towards) > 0.0)
    }
}

impl Brep {
    pub(super) fn outlines(&self) -> &Outlines {
        if let Some(outlines) = self.outlines.get() {
            return outlines;
        }
        // Not inside `get_or_init`: a waiting rayon thread may take up a job that asks again.
        let found: Vec<_> = self.faces.par_iter().filter_map(|face| self.curved(face)).collect();
        let mut outlines = Outlines::default();
        for result in found {
            match result {
                Ok(face) => outlines.faces.push(face),
                Err(fault) => outlines.faults.push(fault),
            }
        }
        outlines.faces.extend(self.faceted.iter().map(|face| CurvedFace {
            id: face.id,
            names: face.names.clone(),
            frame: DAffine3::IDENTITY,
            form: Form::Faceted(face.soft_edges.clone()),
        }));
        self.outlines.get_or_init(|| outlines)
    }

    fn curved(&self, face: &Face) -> Option<Result<CurvedFace, Fault>> {
        let (trimmed, surface) = (face.trimmed()?, face.elementary()?);
        if trimmed.is_damaged || trimmed.loops.iter().any(|ring| matches!(ring, Loop::Polygon(_))) {
            return None;
        }
        let (mut frame, mut meridian) = (surface.frame, surface.meridian);
        if let Meridian::Circle { major: 0.0, .. } = meridian {
            // Any axis will do for a sphere. Borders seldom meet the poles of this one.
            frame.matrix3 = DMat3::from_axis_angle(dvec3(0.48, 0.6, 0.64), 1.1);
        }
        let (into_frame, mut chords) = (frame.inverse(), Vec::new());
        for coedge in trimmed.coedges() {
            let edge = &self.edges[coedge.edge];
            let joined = joined(edge);
            let path = joined.as_ref().unwrap_or(&edge.path);
            let on_left = coedge.forwards == trimmed.same_sense;
            for contour in path.flatten(path.bounds().size().length() * 4e-4) {
                chords.extend(contour.points.windows(2).map(|ends| {
                    let [a, b] = [ends[0], ends[1]].map(|end| into_frame.transform_point3(end));
                    if on_left == surface.outwards { [a, b] } else { [b, a] }
                }));
            }
        }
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
            return Some(Err(Fault { id: face.id, code: Code::Geometry, message: message.into() }));
        }
        let outside = surface.outside.map(|point| into_frame.transform_point3(point));
        let is_torus = matches!(
            trimmed.surface.as_deref(),
            Some(Surface::Revolved { profile: Profile::Circle { .. }, .. })
        );
        let states_lemon = is_torus && meridian == surface.meridian;
        let form = Form::Elementary(Region::new(meridian, &chords, outside, states_lemon));
        Some(Ok(CurvedFace { id: face.id, names: face.names.clone(), frame, form }))
    }
}

/// An edge's path, extended to its vertices; `None` if it reaches them already. A gap in a face's
/// border would let the outline run on outside the face.
fn joined(edge: &Edge) -> Option<Path> {
    let (path, [start, end]) = (&edge.path, edge.vertices?);
    let (first, last) = (path.segments().next()?.end(), path.pen()?);
    let gap = first.distance(start).max(last.distance(end));
    (gap > 1e-9 * start.distance(end)).then(|| {
        let mut joined = Path::polyline([start]);
        path.segments().skip(1).for_each(|segment| joined.push(segment));
        joined.line_to(end);
        joined
    })
}

impl CurvedFace {
    /// The face's silhouette, if it has one. `frame` takes the coordinates of its form to those
    /// that the camera is given in.
    pub fn outline(&self, frame: &DAffine3, camera: &Camera) -> Option<Path> {
        let back = camera.right() * ASIDE.x + camera.up() * ASIDE.y - camera.direction();
        let into_frame = frame.inverse();
        let eye = match camera.eye_distance() {
            Some(far) => into_frame.transform_point3(camera.origin() + back * far).extend(1.0),
            None => into_frame.transform_vector3(back).extend(0.0),
        };
        let mut path = Path::new();
        match &self.form {
            Form::Faceted(soft_edges) => {
                for SoftEdge { ends, .. } in soft_edges.iter().filter(|edge| edge.is_grazed(eye)) {
                    path.move_to(ends[0]).line_to(ends[1]);
                }
            }
            Form::Elementary(region) => match region.meridian {
                Meridian::Line { radius, slope } => cone(region, radius, slope, eye, &mut path),
                Meridian::Circle { major: 0.0, minor } => sphere(region, minor, eye, &mut path),
                Meridian::Circle { major, minor } => torus(region, major, minor, eye, &mut path),
            },
        }
        Some(path.transformed(frame)).filter(|path| !path.is_empty() && path.is_finite())
    }
}
