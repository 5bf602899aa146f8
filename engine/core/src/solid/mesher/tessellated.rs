//! Gives normals to the triangles of a face that the file has meshed.

use glam::DVec3;

use super::density::turning;
use super::face_mesh::FaceMesh;
use crate::id::NumberMap;
use crate::solid::facets::CREASE;
use crate::solid::weld::bits;

/// Triangles share a vertex, and so a smooth normal, unless a crease lies between them.
pub(super) fn face(points: &[DVec3], triangles: &[[u32; 3]]) -> FaceMesh {
    let (mut mesh, mut sums) = (FaceMesh::default(), Vec::<DVec3>::new());
    let mut vertices_at: NumberMap<_, Vec<u32>> = NumberMap::default();
    for corners in triangles.iter().map(|triangle| triangle.map(|i| points[i as usize])) {
        let [a, b, c] = corners;
        if a == b || b == c || c == a {
            continue;
        }
        let normal = (b - a).cross(c - a).normalize_or_zero();
        mesh.triangles.push([0, 1, 2].map(|corner| {
            let [here, next, last] = [0, 1, 2].map(|step| corners[(corner + step) % 3]);
            let known = vertices_at.entry(bits(here)).or_default();
            let is_smooth = |sum: DVec3| sum.dot(normal) >= CREASE * sum.length() * normal.length();
            let vertex = known.iter().copied().find(|&vertex| is_smooth(sums[vertex as usize]));
            let vertex = vertex.unwrap_or_else(|| {
                known.push(sums.len() as u32);
                mesh.positions.push(here);
                sums.push(DVec3::ZERO);
                sums.len() as u32 - 1
            });
            sums[vertex as usize] += normal * turning(next - here, last - here);
            vertex
        }));
    }
    mesh.normals = sums.iter().map(|sum| sum.normalize_or(DVec3::Z).as_vec3()).collect();
    mesh.find_border();
    mesh
}
