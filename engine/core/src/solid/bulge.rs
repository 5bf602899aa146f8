//! Where the exact surface lies between the vertices of a mesh, judged by their normals.

use glam::DVec3;

use super::{BodyMesh, MeshFace};
use crate::geometry::Surface;

/// How closely lines follow exact curves, as a share of the size of their mesh.
pub(super) const LINE_TOLERANCE: f64 = 5e-5;

impl MeshFace {
    /// Whether the triangles only approximate the face. Otherwise they are the face exactly.
    pub(super) fn is_curved(&self) -> bool {
        self.surface.as_deref().is_some_and(|surface| !matches!(surface, Surface::Plane(_)))
    }
}

impl BodyMesh {
    /// How far the surface lies outside the middle of a side. In a hollow it is negative.
    pub(super) fn sagitta(&self, side: [u32; 2]) -> f64 {
        let [a, b] = side.map(|vertex| vertex as usize);
        let turn = (self.normals[b] - self.normals[a]).as_dvec3();
        let sagitta = turn.dot(self.positions[b] - self.positions[a]) / 8.0;
        // The normal at an apex or a crease says nothing of the surface beside it.
        sagitta.max(-self.tolerance).min(self.tolerance)
    }

    /// The normal at a share of the way along a side, and the step from there to the surface.
    pub(super) fn bulge(&self, side: [u32; 2], share: f64) -> (DVec3, DVec3) {
        let [a, b] = side.map(|vertex| self.normals[vertex as usize].as_dvec3());
        let normal = a.lerp(b, share).normalize_or(a);
        (normal, normal * (self.sagitta(side) * 4.0 * share * (1.0 - share)))
    }

    /// How closely the lines drawn from this mesh follow the exact curves, in its millimetres.
    pub(super) fn line_tolerance(&self) -> f64 {
        let usual = self.bounds.size().length() * LINE_TOLERANCE;
        if self.tolerance > 0.0 { usual.min(self.tolerance / 10.0) } else { usual }
    }
}

/// The sides of a triangle, in its own direction.
pub(super) fn sides<T: Copy>([a, b, c]: [T; 3]) -> [[T; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}
