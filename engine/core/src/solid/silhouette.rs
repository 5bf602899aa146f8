//! The silhouettes of a mesh's faces, as smooth curves on the exact surfaces.
//!
//! The vertices have exact normals, so a silhouette crosses each side whose ends face opposite
//! ways. The crossings are lifted from the chords to the surface, joined, and given the plainest
//! curve that fits. That serves every kind of surface, and meshes that have been cut. Only cones,
//! whose apex has no normal, and faces that are nothing but triangles are treated apart.

use glam::{DAffine3, DMat3, DVec3, DVec4};

use super::bulge::sides;
use super::chains::chains;
use super::weld::Weld;
use super::{BodyMesh, FaceSurface, MeshFace};
use crate::geometry::{Camera, Path, Profile, Surface, interpolate};
use crate::id::NumberMap;
use crate::sorting::Sorting;

/// A face must turn towards the eye by this many radians to count as facing it. So one that is
/// edge on has no silhouette, and a silhouette along a seam lies in just one of the two faces.
const GRAZING: f64 = 1e-3;
/// Errors along the line of sight are not seen, so they count this much when a curve is fitted.
const WEIGHT_OF_DEPTH: f64 = 0.05;

impl BodyMesh {
    /// The index and the silhouette of each face that has one, for a camera in the mesh's frame.
    #[doc(hidden)]
    pub fn silhouettes(&self, camera: &Camera) -> Vec<(usize, Path)> {
        let eye = match camera.eye_distance() {
            Some(far) => (camera.origin() - camera.direction() * far).extend(1.0),
            None => (-camera.direction()).extend(0.0),
        };
        let mut borders = vec![Vec::new(); self.faces.len()];
        for edge in &self.edges {
            edge.faces.iter().for_each(|&face| borders[face].push(&edge.path));
        }
        let paths = self.faces.iter().zip(&borders).map(|(face, border)| {
            let finder = Finder { mesh: self, face, border, eye };
            match face.surface.as_deref() {
                None => finder.on_facets(),
                Some(Surface::Plane(_)) => Path::new(),
                Some(Surface::Revolved { profile: Profile::Line { .. }, .. }) => {
                    finder.on_cone().unwrap_or_else(|| finder.by_normals())
                }
                Some(_) => finder.by_normals(),
            }
        });
        paths.enumerate().filter(|(_, path)| !path.is_empty()).collect()
    }
}

struct Finder<'f> {
    mesh: &'f BodyMesh,
    face: &'f MeshFace,
    /// The face's exact edges.
    border: &'f [&'f Path],
    /// The eye in homogeneous coordinates, so that it may be infinitely far.
    eye: DVec4,
}

impl Finder<'_> {
    fn triangles(&self) -> impl Iterator<Item = [u32; 3]> {
        self.mesh.triangles[self.face.triangles()].iter().copied()
    }

    fn position(&self, vertex: u32) -> DVec3 {
        self.mesh.positions[vertex as usize]
    }

    fn towards_eye(&self, point: DVec3) -> DVec3 {
        (self.eye.truncate() - point * self.eye.w).normalize_or(DVec3::Z)
    }

    /// In each triangle where a function of the vertices changes sign: the two sides on which it
    /// does, from their negative ends, and the shares of the way along them.
    fn zeros(&self, value: impl Fn(u32) -> f64) -> impl Iterator<Item = [([u32; 2], f64); 2]> {
        self.triangles().filter_map(move |triangle| {
            let corners = triangle.map(|vertex| (vertex, value(vertex)));
            let crossed = sides(corners).into_iter().filter(|[a, b]| (a.1 < 0.0) != (b.1 < 0.0));
            let mut crossings = crossed.map(|[a, b]| {
                let [a, b] = if a.1 < 0.0 { [a, b] } else { [b, a] };
                ([a.0, b.0], a.1 / (a.1 - b.1))
            });
            Some([crossings.next()?, crossings.next()?])
        })
    }

    fn on_side(&self, (side, share): ([u32; 2], f64)) -> DVec3 {
        self.position(side[0]).lerp(self.position(side[1]), share)
    }

    fn by_normals(&self) -> Path {
        let facing = |vertex: u32| {
            let normal = self.mesh.normals[vertex as usize].as_dvec3();
            normal.dot(self.towards_eye(self.position(vertex))) - GRAZING
        };
        // Crossings are matched by the middles of their sides and not by vertex, since a seam has
        // two vertices at each of its points.
        let (mut weld, mut points) = (Weld::default(), Vec::new());
        let links = self.zeros(facing).map(|crossings| {
            crossings.map(|(side, share)| {
                let number = weld.number(self.position(side[0]).midpoint(self.position(side[1])));
                let point = self.on_side((side, share)) + self.mesh.bulge(side, share).1;
                points.resize(weld.points.len(), point);
                number
            })
        });
        let mut path = Path::new();
        for chain in chains(&links.collect::<Vec<_>>()) {
            let mut points: Vec<DVec3> = chain.iter().map(|&number| points[number]).collect();
            let last = points.len() - 1;
            if chain[0] != chain[last] {
                [points[0], points[last]] = [points[0], points[last]].map(|end| self.on_edge(end));
            }
            let sight = self.towards_eye(points[last / 2]);
            let (x, y) = sight.any_orthonormal_pair();
            let axes = DMat3::from_cols(x, y, sight / WEIGHT_OF_DEPTH);
            let frame = DAffine3::from_mat3_translation(axes, points[0]);
            let into_frame = frame.inverse();
            points.iter_mut().for_each(|point| *point = into_frame.transform_point3(*point));
            path.append(&interpolate(&points, self.mesh.line_tolerance()).transformed(&frame));
        }
        path
    }

    /// Moves the end of a silhouette from a chord of the border to the exact edge.
    fn on_edge(&self, end: DVec3) -> DVec3 {
        let reach = 2.0 * self.mesh.tolerance;
        let near = self.border.iter().filter(|path| {
            let bounds = path.bounds().inflated(reach);
            bounds.min.cmple(end).all() && end.cmple(bounds.max).all()
        });
        let nearest = near
            .filter_map(|path| path.nearest(end))
            .min_by(|a, b| a.distance(end).total_cmp(&b.distance(end)));
        nearest.filter(|nearest| nearest.distance(end) <= reach).unwrap_or(end)
    }

    /// A cone's silhouette: the stretches of two meridians that lie in the face. `None` if the face
    /// is not a cone.
    fn on_cone(&self) -> Option<Path> {
        let FaceSurface::Cone { apex, axis, half_angle } =
            self.mesh.surface(self.face, &DAffine3::IDENTITY)
        else {
            return None;
        };
        // The face may lie beyond the apex.
        let heights = self.triangles().flatten().map(|it| (self.position(it) - apex).dot(axis));
        let axis = axis * heights.sum::<f64>().signum();
        let sight = self.towards_eye(apex);
        let (x, length) = sight.reject_from_normalized(axis).normalize_and_length();
        let cos = half_angle.tan() * sight.dot(axis) / length;
        let mut path = Path::new();
        for side in [1.0, -1.0].into_iter().filter(|_| cos.abs() < 1.0 && length > GRAZING) {
            // The meridian is moved a little towards the side that faces the eye, as on other
            // faces.
            let vertex = self.triangles().next()?[0];
            let out = (self.position(vertex) - apex).reject_from_normalized(axis);
            let sense = self.mesh.normals[vertex as usize].as_dvec3().dot(out).signum();
            let (sin, cos) = (side * (cos.acos() - GRAZING * sense)).sin_cos();
            let out = x * cos + axis.cross(x) * sin;
            let zeros = self.zeros(|vertex| (self.position(vertex) - apex).dot(axis.cross(out)));
            let ends = zeros.map(|ends| ends.map(|end| self.on_side(end) - apex));
            let mut spans: Vec<[f64; 2]> = (ends.filter(|[a, b]| (a + b).dot(out) > 0.0))
                .map(|ends| ends.map(|end| end.dot(axis)))
                .map(|[a, b]| [a.min(b), a.max(b)])
                .collect();
            spans.order_by(|a, b| a[0].total_cmp(&b[0]));
            let tolerance = self.mesh.line_tolerance();
            spans.dedup_by(|next, span| {
                let joins = next[0] <= span[1] + tolerance;
                span[1] = if joins { span[1].max(next[1]) } else { span[1] };
                joins
            });
            for span in spans.into_iter().filter(|[from, to]| to - from > tolerance) {
                let ends = span.map(|height| apex + (axis + out * half_angle.tan()) * height);
                path.append(&Path::polyline(ends.map(|end| self.on_edge(end))));
            }
        }
        Some(path)
    }

    /// The sides between triangles that face opposite ways. Creases are edges already.
    fn on_facets(&self) -> Path {
        let (mut faces_eye, mut links) = (NumberMap::default(), Vec::new());
        for triangle in self.triangles() {
            let [a, b, c] = self.mesh.corners(triangle);
            let Some(normal) = (b - a).cross(c - a).try_normalize() else { continue };
            let own = normal.dot(self.towards_eye(a)) > GRAZING;
            for [from, to] in sides(triangle) {
                if faces_eye.insert((from.min(to), from.max(to)), own) == Some(!own) {
                    links.push([from as usize, to as usize]);
                }
            }
        }
        let mut path = Path::new();
        for chain in chains(&links) {
            path.append(&Path::strip(chain.iter().map(|&it| self.mesh.positions[it]).collect()));
        }
        path
    }
}
