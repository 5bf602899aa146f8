//! The triangles of one face, before they join the mesh of its component.

use glam::{DVec3, Vec3};

#[derive(Debug, Default)]
pub(super) struct FaceMesh {
    pub positions: Vec<DVec3>,
    pub normals: Vec<Vec3>,
    pub triangles: Vec<[u32; 3]>,
    /// The sides of triangles that no other triangle of the face has, in their direction.
    pub border: Vec<[DVec3; 2]>,
    /// For each use of an edge: the edge's index, and the face's normal at three points along it.
    pub edge_normals: Vec<(usize, [Vec3; 3])>,
    pub tolerance: f64,
}

impl FaceMesh {
    pub fn corners(&self, triangle: [u32; 3]) -> [DVec3; 3] {
        triangle.map(|vertex| self.positions[vertex as usize])
    }

    pub fn area(&self) -> f64 {
        let corners = self.triangles.iter().map(|&triangle| self.corners(triangle));
        corners.map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum()
    }

    /// Reverses the winding and the normals.
    pub fn turn_over(&mut self) {
        self.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        self.border.iter_mut().for_each(|side| side.reverse());
        let at_edges = self.edge_normals.iter_mut().flat_map(|(_, normals)| normals);
        self.normals.iter_mut().chain(at_edges).for_each(|normal| *normal = -*normal);
    }
}
