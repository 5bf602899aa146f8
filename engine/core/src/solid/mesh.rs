//! A component as triangles.

use std::ops::Range;
use std::sync::Arc;

use glam::{DAffine3, DVec3, Vec3};

use crate::geometry::{Bounds, Elementary, Meridian, Path, Surface};
use crate::id::InstanceId;

/// The visible faces of one component as triangles, in the component's own millimetres.
///
/// Each face has vertices of its own, for its own normals. Where faces meet, their positions are
/// equal bit for bit, so a solid is watertight without welding.
#[derive(Clone, Debug)]
pub struct BodyMesh {
    #[doc(hidden)]
    pub positions: Vec<DVec3>,
    #[doc(hidden)]
    pub normals: Vec<Vec3>,
    #[doc(hidden)]
    pub triangles: Vec<[u32; 3]>,
    #[doc(hidden)]
    pub faces: Vec<MeshFace>,
    #[doc(hidden)]
    pub edges: Vec<MeshEdge>,
    #[doc(hidden)]
    pub tolerance: f64,
    #[doc(hidden)]
    pub bounds: Bounds,
}

/// One face of a [`BodyMesh`].
#[derive(Clone, Debug)]
pub struct MeshFace {
    #[doc(hidden)]
    pub id: InstanceId,
    #[doc(hidden)]
    pub names: Arc<[InstanceId]>,
    #[doc(hidden)]
    pub triangles: Range<usize>,
    /// The solid that it bounds, if that is watertight. Otherwise its back may be seen.
    #[doc(hidden)]
    pub solid: Option<InstanceId>,
    #[doc(hidden)]
    pub surface: Option<Arc<Surface>>,
}

/// A visible edge of a component, or a curve of its wireframe.
#[derive(Clone, Debug)]
pub struct MeshEdge {
    pub id: InstanceId,
    pub names: Box<[InstanceId]>,
    /// The exact curve.
    pub path: Path,
    /// The vertices that its faces share along it. Empty for an edge of no exact face.
    pub points: Vec<DVec3>,
    /// Indices into the mesh's faces, one for each use.
    pub faces: Vec<usize>,
    pub kind: EdgeKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EdgeKind {
    /// A crease, the border of an open shell, or a wireframe's curve.
    Sharp,
    /// Two faces meet smoothly.
    Tangent,
    /// The writer has cut a surface open here, and the real part has no edge.
    Seam,
}

/// The exact surface of a face, in millimetres and radians. Axes have length 1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant describes its fields")]
pub enum FaceSurface {
    /// Through `origin`, with the face's outward `normal`.
    Plane { origin: DVec3, normal: DVec3 },
    /// About the line through `origin` along `axis`.
    Cylinder { origin: DVec3, axis: DVec3, radius: f64 },
    /// Widens from `apex` along `axis`.
    Cone { apex: DVec3, axis: DVec3, half_angle: f64 },
    /// About `centre`.
    Sphere { centre: DVec3, radius: f64 },
    /// A tube of `minor_radius` along a circle of `major_radius`.
    Torus { centre: DVec3, axis: DVec3, major_radius: f64, minor_radius: f64 },
    /// Freeform, or given only as triangles.
    Other,
}

impl Default for BodyMesh {
    fn default() -> Self {
        let (positions, normals, triangles, faces, edges) = Default::default();
        Self { positions, normals, triangles, faces, edges, tolerance: 0.0, bounds: Bounds::EMPTY }
    }
}

impl BodyMesh {
    /// The vertices.
    pub fn positions(&self) -> &[DVec3] {
        &self.positions
    }

    /// The outward unit normal of the exact surface at each vertex.
    pub fn normals(&self) -> &[Vec3] {
        &self.normals
    }

    /// Indices of vertices, anticlockwise as seen from outside.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// The faces, in the order of their triangles.
    pub fn faces(&self) -> &[MeshFace] {
        &self.faces
    }

    /// How far the triangles may lie from the exact faces and edges, in millimetres.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// The bounding box of the vertices.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The positions of one triangle.
    #[doc(hidden)]
    pub fn corners(&self, triangle: [u32; 3]) -> [DVec3; 3] {
        triangle.map(|vertex| self.positions[vertex as usize])
    }

    /// The exact surface of a face, under a placement that keeps angles.
    #[doc(hidden)]
    pub fn surface(&self, face: &MeshFace, placement: &DAffine3) -> FaceSurface {
        let point = |point| placement.transform_point3(point);
        let direction = |vector| placement.transform_vector3(vector).normalize_or_zero();
        let scale = placement.matrix3.x_axis.length();
        let Some(surface) = face.surface.as_deref() else { return FaceSurface::Other };
        if let Surface::Plane(_) = surface
            && let Some(&[vertex, ..]) = self.triangles[face.triangles.clone()].first()
        {
            let normal = direction(self.normals[vertex as usize].as_dvec3());
            return FaceSurface::Plane { origin: point(self.positions[vertex as usize]), normal };
        }
        let Some(Elementary { frame, meridian, .. }) = Elementary::of(surface) else {
            return FaceSurface::Other;
        };
        let (centre, axis) = (point(frame.translation), direction(frame.matrix3.z_axis));
        match meridian {
            Meridian::Line { radius, slope } if slope.abs() < 1e-6 => {
                FaceSurface::Cylinder { origin: centre, axis, radius: radius.abs() * scale }
            }
            Meridian::Line { radius, slope } => FaceSurface::Cone {
                apex: centre - axis * (radius / slope * scale),
                axis: axis * slope.signum(),
                half_angle: slope.abs().atan(),
            },
            Meridian::Circle { major: 0.0, minor } => {
                FaceSurface::Sphere { centre, radius: minor * scale }
            }
            Meridian::Circle { major, minor } => FaceSurface::Torus {
                centre,
                axis,
                major_radius: major.abs() * scale,
                minor_radius: minor * scale,
            },
        }
    }
}

impl MeshFace {
    /// The face's instance in the file.
    pub fn id(&self) -> InstanceId {
        self.id
    }

    /// The other instances by which an annotation may refer to the face: its surface, shell and
    /// solid.
    pub fn geometry(&self) -> &[InstanceId] {
        &self.names
    }

    /// Which of the mesh's triangles are its own.
    pub fn triangles(&self) -> Range<usize> {
        self.triangles.clone()
    }

    /// The solid that it bounds, if that is watertight. The back of any other face may be seen.
    pub fn solid(&self) -> Option<InstanceId> {
        self.solid
    }
}
