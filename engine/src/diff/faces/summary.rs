//! One placed face, as the facts about it that depend neither on numbering nor on the mesher.

use callout_core::geometry::Bounds;
use callout_core::id::InstanceId;
use callout_core::parallel::*;
use callout_core::scene::{Body, Colour, Scene};
use callout_core::solid::{EdgeKind, FaceSurface};
use callout_core::sorting::Sorting;
use glam::{DVec3, Vec3Swizzles};

use crate::diff::piece::{SORT_AXIS, TOLERANCE};
use callout_core::hash::{hash, thousandths};

/// About how many triangles of a face are checked for lying on another face.
const SAMPLES: usize = 32;

pub(super) struct FaceSummary<'a> {
    pub body: &'a Body,
    /// The face's index in its mesh.
    index: usize,
    pub surface: FaceSurface,
    /// The box and length of each exact edge but the seams, in an order that moving does not alter.
    edges: Vec<(Bounds, f64)>,
    /// The box around the edges, or around the triangles if there are no edges.
    pub bounds: Bounds,
}

/// Every face of every body.
pub(super) fn summaries(scene: &Scene) -> Vec<FaceSummary<'_>> {
    let bodies: Vec<_> = scene.bodies().map(|(_, body)| body).collect();
    bodies.into_par_iter().flat_map_iter(of_body).collect()
}

fn of_body(body: &Body) -> impl Iterator<Item = FaceSummary<'_>> {
    let mut edges = vec![Vec::new(); body.mesh.faces.len()];
    for edge in body.mesh.edges.iter().filter(|edge| edge.kind != EdgeKind::Seam) {
        let path = edge.path.clone().transformed(&body.placement);
        let own = (path.bounds(), path.length());
        edge.faces.iter().for_each(|&face| edges[face].push(own));
    }
    edges.into_iter().enumerate().map(move |(index, mut edges)| {
        let order = |(bounds, length): &(Bounds, f64)| {
            bounds.min.dot(SORT_AXIS) + bounds.max.dot(SORT_AXIS.zxy()) + length
        };
        edges.order_by(|a, b| order(a).total_cmp(&order(b)));
        let bounds = edges.iter().map(|edge| edge.0).fold(Bounds::EMPTY, Bounds::union);
        let surface = body.surface(index).unwrap_or(FaceSurface::Other);
        let mut face = FaceSummary { body, index, surface, edges, bounds };
        if bounds.is_empty() {
            face.bounds = Bounds::around(face.triangles().flatten());
        }
        if body.mesh.faces[index].surface.is_none() {
            face.surface = face.plane().unwrap_or(surface);
        }
        face
    })
}

impl FaceSummary<'_> {
    pub fn id(&self) -> InstanceId {
        self.body.mesh.faces[self.index].id
    }

    pub fn colours(&self) -> [Colour; 2] {
        let style = &self.body.styles[self.index];
        [style.front, style.back]
    }

    /// By how much the bounds of two equal faces may differ.
    pub fn slack(&self) -> f64 {
        TOLERANCE + if self.edges.is_empty() { 2.0 * self.mesh_tolerance() } else { 0.0 }
    }

    /// The plane of its triangles, if they have one.
    fn plane(&self) -> Option<FaceSurface> {
        let normal = self
            .triangles()
            .map(|[a, b, c]| (b - a).cross(c - a))
            .sum::<DVec3>()
            .try_normalize()?;
        let origin = self.triangles().next()?[0];
        let is_flat =
            self.triangles().flatten().all(|point| normal.dot(point - origin).abs() <= TOLERANCE);
        is_flat.then_some(FaceSurface::Plane { origin, normal })
    }

    /// The centre of a sphere or torus that has no edges.
    fn whole_centre(&self) -> Option<DVec3> {
        match self.surface {
            FaceSurface::Sphere { centre, .. } | FaceSurface::Torus { centre, .. }
                if self.edges.is_empty() =>
            {
                Some(centre)
            }
            _ => None,
        }
    }

    /// How far the triangles may stray from the surface. Zero for facets, which are their own mesh.
    fn mesh_tolerance(&self) -> f64 {
        let is_facet = self.body.mesh.faces[self.index].surface.is_none()
            || matches!(self.surface, FaceSurface::Plane { .. });
        if is_facet && self.edges.is_empty() {
            return 0.0;
        }
        self.body.mesh.tolerance * self.body.placement.matrix3.x_axis.length()
    }

    fn triangles(&self) -> impl ExactSizeIterator<Item = [DVec3; 3]> {
        let mesh = &self.body.mesh;
        mesh.triangles[mesh.faces[self.index].triangles()].iter().map(|&triangle| {
            mesh.corners(triangle).map(|corner| self.body.placement.transform_point3(corner))
        })
    }

    pub fn kind(&self) -> &'static str {
        match self.surface {
            FaceSurface::Plane { .. } => "plane",
            FaceSurface::Cylinder { .. } => "cylinder",
            FaceSurface::Cone { .. } => "cone",
            FaceSurface::Sphere { .. } => "sphere",
            FaceSurface::Torus { .. } => "torus",
            _ => "freeform",
        }
    }

    /// Its kind and size, such as `cylinder ⌀20`.
    pub fn words(&self) -> String {
        let round = |number: f64| thousandths(number) as f64 / 1e3;
        let size = match self.surface {
            FaceSurface::Cylinder { radius, .. } | FaceSurface::Sphere { radius, .. } => {
                format!(" ⌀{}", round(2.0 * radius))
            }
            FaceSurface::Cone { half_angle, .. } => {
                format!(" {}°", round(2.0 * half_angle.to_degrees()))
            }
            FaceSurface::Torus { major_radius, minor_radius, .. } => {
                format!(" ⌀{} R{}", round(2.0 * major_radius), round(minor_radius))
            }
            _ => String::new(),
        };
        format!("{}{size}", self.kind())
    }

    /// A point that the surface fixes, however the file places it, and its axis or normal.
    fn position(&self) -> Option<[DVec3; 2]> {
        let either_way = |axis: DVec3| axis * axis.dot(SORT_AXIS).signum();
        Some(match self.surface {
            FaceSurface::Plane { origin, normal } => [origin.project_onto(normal), normal],
            FaceSurface::Cylinder { origin, axis, .. } => {
                [origin.reject_from(axis), either_way(axis)]
            }
            FaceSurface::Cone { apex, axis, .. } => [apex, either_way(axis)],
            FaceSurface::Sphere { centre, .. } => [centre, DVec3::ZERO],
            FaceSurface::Torus { centre, axis, .. } => [centre, either_way(axis)],
            _ => return None,
        })
    }

    /// A hash of the whole surface that the face is cut from. `None` if that is freeform.
    pub fn carrier(&self) -> Option<u64> {
        Some(hash((self.words(), self.position()?.map(rounded))))
    }

    /// A hash of its kind, and of the way that it faces.
    pub fn attitude(&self) -> u64 {
        hash((self.kind(), self.position().map(|[_, axis]| rounded(axis))))
    }

    /// A hash of its shape, wherever it lies.
    pub fn form(&self) -> u64 {
        let edges = self
            .edges
            .iter()
            .map(|(bounds, length)| (rounded(bounds.min - self.bounds.min), thousandths(*length)));
        hash((self.attitude(), self.words(), edges.collect::<Vec<_>>()))
    }

    /// The offset from this face to another of the same form.
    pub fn offset_to(&self, other: &Self) -> DVec3 {
        match (self.whole_centre(), other.whole_centre()) {
            (Some(from), Some(to)) => to - from,
            _ => other.bounds.min - self.bounds.min,
        }
    }

    /// Whether this face, moved by an offset, is the same as another.
    pub fn lands_on(&self, other: &Self, offset: DVec3) -> bool {
        let is_alike = |(a, b): (&(Bounds, f64), &(Bounds, f64))| {
            let misses = [a.0.min + offset - b.0.min, a.0.max + offset - b.0.max];
            misses.iter().all(|miss| miss.length() <= TOLERANCE)
                && (a.1 - b.1).abs() <= 10.0 * TOLERANCE
        };
        let slack = self.slack().max(other.slack());
        let has_same_border = match self.whole_centre() {
            Some(_) => self.offset_to(other).distance(offset) <= TOLERANCE,
            None => {
                self.edges.iter().zip(&other.edges).all(is_alike)
                    && (self.bounds.size() - other.bounds.size()).length() <= 2.0 * slack
            }
        };
        // Edges do not settle a freeform face, nor which side of them a curved one is on.
        let is_copy = || self.triangles().map(|own| own.map(|p| p + offset)).eq(other.triangles());
        self.edges.len() == other.edges.len()
            && has_same_border
            && self.words() == other.words()
            && (is_copy() || self.lies_on(other, offset) && other.lies_on(self, -offset))
    }

    /// Whether this face, moved by an offset, lies on another, as far as their meshes can tell.
    fn lies_on(&self, other: &Self, offset: DVec3) -> bool {
        let reach = 2.0 * (self.mesh_tolerance() + other.mesh_tolerance()) + TOLERANCE;
        let theirs: Vec<_> = other.triangles().collect();
        let samples = self.triangles().step_by(self.triangles().len() / SAMPLES + 1);
        let mut points = samples.flat_map(|[a, b, c]| [a, (a + b + c) / 3.0]);
        points
            .all(|point| theirs.iter().any(|&triangle| is_within(point + offset, triangle, reach)))
    }
}

fn rounded(vector: DVec3) -> [i64; 3] {
    vector.to_array().map(thousandths)
}

/// Whether a point is no further than `reach` from a triangle.
fn is_within(point: DVec3, [a, b, c]: [DVec3; 3], reach: f64) -> bool {
    let (normal, sides) = ((b - a).cross(c - a).normalize_or_zero(), [[a, b], [b, c], [c, a]]);
    let is_inside = |&[from, to]: &[DVec3; 2]| (to - from).cross(point - from).dot(normal) > 0.0;
    let is_near = |&[from, to]: &[DVec3; 2]| {
        let share =
            (point - from).dot(to - from) / from.distance_squared(to).max(f64::MIN_POSITIVE);
        from.lerp(to, share.clamp(0.0, 1.0)).distance(point) <= reach
    };
    (point - a).dot(normal).abs() <= reach
        && (sides.iter().all(is_inside) || sides.iter().any(is_near))
}
