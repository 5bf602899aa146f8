//! Which face of the part lies at a pixel, and whether one lies before a point.

use std::collections::HashMap;
use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};

use super::{Appearance, Body, BodyId, Item, PartStyle, Scene, Viewport};
use crate::geometry::Bounds;
use crate::id::InstanceId;
use crate::solid::BodyMesh;

/// Triangles are ruled out in runs of this many, by the box round each run.
const RUN: usize = 32;

/// A point on a face of the part.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct FaceHit {
    /// The body that the face belongs to.
    pub body: BodyId,
    /// An index into the faces of that body's mesh.
    pub face: usize,
    /// The face's instance in the file.
    pub id: InstanceId,
    /// The point, in the scene's coordinates. It lies on the mesh, so within the mesh's tolerance
    /// of the exact face.
    pub point: DVec3,
    /// The face's outward unit normal there.
    pub normal: DVec3,
}

/// For each body of a scene, the box round each run of its triangles, in the mesh's frame.
#[derive(Debug)]
pub(super) struct RunBounds(Vec<Arc<[Bounds]>>);

impl RunBounds {
    pub fn new(bodies: &[Body]) -> Self {
        let mut known: HashMap<*const BodyMesh, Arc<[Bounds]>> = HashMap::new();
        let of_body = |Body { mesh, .. }: &Body| {
            let around = |run: &[[u32; 3]]| {
                Bounds::around(run.iter().flat_map(|&triangle| mesh.corners(triangle)))
            };
            let make = || mesh.triangles.chunks(RUN).map(around).collect();
            Arc::clone(known.entry(Arc::as_ptr(mesh)).or_insert_with(make))
        };
        Self(bodies.iter().map(of_body).collect())
    }
}

/// A line of sight. Its parameter grows away from the eye.
#[derive(Clone, Copy)]
struct Ray {
    origin: DVec3,
    direction: DVec3,
}

/// Where a ray passes through a triangle.
struct Crossing {
    hit: FaceHit,
    /// The ray's parameter.
    along: f64,
    /// How far the ray's origin lies from the triangle's plane, in the mesh's tolerances.
    clearance: f64,
    is_opaque: bool,
}

impl Scene {
    /// The face that is drawn at a pixel. What the appearance hides is not found.
    pub fn pick_face(
        &self,
        viewport: &Viewport,
        appearance: &Appearance,
        pixel: DVec2,
    ) -> Option<FaceHit> {
        let ray = Ray::through(viewport, pixel, self.extent().centre())?;
        let crossings = self.crossings(ray, viewport, appearance);
        // A loose surface is drawn over the face of a solid that it lies on.
        let depth = |Crossing { hit, along, .. }: &Crossing| {
            let mesh = &self.body_list()[hit.body.index()].mesh;
            along - if mesh.faces[hit.face].solid.is_none() { leeway(mesh) } else { 0.0 }
        };
        crossings.min_by(|a, b| depth(a).total_cmp(&depth(b))).map(|crossing| crossing.hit)
    }

    /// Whether a point of one of the part's lines cannot be seen, since a face is in the way.
    pub(super) fn is_behind_a_face(
        &self,
        item: &Item,
        point: DVec3,
        viewport: &Viewport,
        appearance: &Appearance,
    ) -> bool {
        let can_be_hidden = item.body().is_some() && self.part_style != PartStyle::Dashed;
        let pixel = viewport.project(point).filter(|_| can_be_hidden);
        let Some(ray) = pixel.and_then(|pixel| Ray::through(viewport, pixel, point)) else {
            return false;
        };
        // An exact edge lies a little off the triangles of its own faces.
        self.crossings(ray, viewport, appearance)
            .any(|crossing| crossing.is_opaque && crossing.along < 0.0 && crossing.clearance > 1.5)
    }

    fn crossings(
        &self,
        ray: Ray,
        viewport: &Viewport,
        appearance: &Appearance,
    ) -> impl Iterator<Item = Crossing> {
        let bodies = self.bodies().zip(&self.run_bounds().0);
        let bodies = bodies.filter(move |((_, body), _)| ray.meets(body.bounds()));
        let crossings = bodies.flat_map(move |((id, body), runs)| {
            let own = ray.transformed(&body.placement.inverse());
            let runs = runs.iter().enumerate().filter(move |(_, run)| own.meets(**run));
            let count = body.mesh.triangles.len();
            let triangles = runs.flat_map(move |(run, _)| run * RUN..count.min((run + 1) * RUN));
            let crossings = triangles.filter_map(move |index| own.crossing(id, body, index));
            crossings
                .filter(move |crossing| appearance.shows_face(id, &body.styles[crossing.hit.face]))
        });
        crossings.filter(|crossing| {
            let clip = viewport.to_pixels() * crossing.hit.point.extend(1.0);
            (0.0..=clip.w).contains(&clip.z)
        })
    }
}

/// How far a mesh's triangles may lie from its exact faces.
fn leeway(mesh: &BodyMesh) -> f64 {
    mesh.tolerance.max(1e-6 * mesh.bounds.size().length())
}

impl Ray {
    /// The line of sight through a pixel. Its origin is its point nearest to `near`, which keeps
    /// the numbers small.
    fn through(viewport: &Viewport, pixel: DVec2, near: DVec3) -> Option<Self> {
        let matrix = viewport.to_pixels();
        let [column, row] = [0, 1].map(|axis| matrix.row(axis) - matrix.row(3) * pixel[axis]);
        let (a, b) = (column.truncate(), row.truncate());
        let across = a.cross(b);
        let [off_a, off_b] = [column, row].map(|plane| plane.dot(near.extend(1.0)));
        let shift = (b.cross(across) * off_a + across.cross(a) * off_b) / across.length_squared();
        // The ray must point away from the eye. In perspective, that is the way that w grows. In a
        // parallel view it is `across`, if the picture is not mirrored.
        let is_reversed = matrix.row(3).truncate().dot(across) < 0.0;
        let direction = across.try_normalize()? * if is_reversed { -1.0 } else { 1.0 };
        Some(Self { origin: near - shift, direction })
    }

    fn transformed(self, map: &DAffine3) -> Self {
        Self {
            origin: map.transform_point3(self.origin),
            direction: map.transform_vector3(self.direction),
        }
    }

    fn meets(self, bounds: Bounds) -> bool {
        let bounds = bounds.inflated(1e-9 * bounds.size().max_element());
        let [a, b] = [bounds.min, bounds.max].map(|side| (side - self.origin) / self.direction);
        a.min(b).max_element() <= a.max(b).min_element()
    }

    /// Where the ray crosses a triangle of a body. The ray must be in the frame of the body's mesh.
    fn crossing(self, id: BodyId, body: &Body, triangle: usize) -> Option<Crossing> {
        let mesh = &body.mesh;
        let [a, b, c] = mesh.corners(mesh.triangles[triangle]).map(|at| at - self.origin);
        let weights =
            DVec3::from([b.cross(c), c.cross(a), a.cross(b)].map(|n| n.dot(self.direction)));
        let facing = weights.element_sum();
        let weights = weights / facing;
        if !weights.cmpge(DVec3::ZERO).all() {
            return None;
        }
        let offset = a * weights.x + b * weights.y + c * weights.z;
        let normals = mesh.triangles[triangle].map(|vertex| mesh.normals[vertex as usize]);
        let normal = glam::Mat3::from_cols(normals[0], normals[1], normals[2]) * weights.as_vec3();
        let face = mesh.faces.partition_point(|face| face.triangles.end <= triangle);
        let style = &body.styles[face];
        Some(Crossing {
            hit: FaceHit {
                body: id,
                face,
                id: mesh.faces[face].id,
                point: body.placement.transform_point3(self.origin + offset),
                normal: body.placement.transform_vector3(normal.as_dvec3()).normalize_or_zero(),
            },
            along: offset.dot(self.direction) / self.direction.length_squared(),
            clearance: (b - a).cross(c - a).normalize_or_zero().dot(offset).abs() / leeway(mesh),
            is_opaque: if facing < 0.0 { style.front.a } else { style.back.a } == u8::MAX,
        })
    }
}
