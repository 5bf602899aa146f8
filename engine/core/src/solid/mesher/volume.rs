//! Tells when a mesh is within its tolerance and yet has the wrong volume.
//!
//! That happens to a thin wall, whose two sides stray by different amounts and may even cross, and
//! to a part that is mostly small balls or wires.

use super::tolerance::Tolerance;
use crate::solid::mesh::BodyMesh;

/// A mesh is made again if its volume is out by more than this share.
const MOST_ERROR: f64 = 0.012;
/// The error in volume, as a share, that the finer mesh aims at.
const AIM: f64 = 0.008;

/// A finer tolerance, if the solids of a mesh need one.
pub(super) fn finer(mesh: &BodyMesh, tolerance: Tolerance) -> Option<Tolerance> {
    let origin = mesh.bounds.centre();
    let [mut volume, mut missing, mut gaps, mut squares] = [0.0; 4];
    for face in mesh.faces.iter().filter(|face| face.solid.is_some()) {
        for &triangle in &mesh.triangles[face.triangles.clone()] {
            let corners @ [a, b, c] = mesh.corners(triangle);
            let twice_area = (b - a).cross(c - a);
            volume += (a - origin).dot(twice_area) / 6.0;
            if face.surface.is_none() {
                continue;
            }
            // How the normal turns along a side gives the surface's height over its middle.
            let normals = triangle.map(|vertex| mesh.normals[vertex as usize].as_dvec3());
            let height = |(i, j): (usize, usize)| {
                (normals[j] - normals[i]).dot(corners[j] - corners[i]) / 8.0
            };
            let mean = [(0, 1), (1, 2), (2, 0)].map(height).iter().sum::<f64>() / 3.0;
            let gap = mean * twice_area.length() / 2.0;
            (missing, gaps, squares) = (missing + gap, gaps + gap.abs(), squares + gap * mean);
        }
    }
    let error = (missing / (volume + missing)).abs();
    // The limit on the angle may have kept the chords far within the tolerance, so the new
    // tolerance starts from the error that the mesh really has.
    let (reached, factor) = (2.0 * squares / gaps, (AIM / error).clamp(0.25, 0.6));
    (error > MOST_ERROR && error.is_finite()).then(|| Tolerance {
        chord: tolerance.chord.min(reached).max(tolerance.chord / 64.0) * factor,
        share: tolerance.share * factor,
    })
}
