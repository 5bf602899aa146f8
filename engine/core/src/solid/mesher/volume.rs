//! Tells when a mesh is within its tolerance and yet has the wrong volume.
//!
//! That happens to a thin wall, whose two sides stray by different amounts and may even cross, and
//! to a part that is mostly small balls or wires. A thin curved wall needs a finer mesh even if its
//! volume is right, or what lies just inside it would show through the chords of its outside.

use super::tolerance::Tolerance;
use crate::id::IdMap;
use crate::solid::mesh::BodyMesh;

/// A mesh is made again if its volume is out by more than this share.
const MOST_ERROR: f64 = 0.012;
/// The error in volume, as a share, that the finer mesh aims at.
const AIM: f64 = 0.008;
/// The most volume between a solid's triangles and its faces, as a share of its own. The chords of
/// a wall then stray by about a fifth of its thickness.
const MOST_GAPS: f64 = 0.25;

/// A finer tolerance, if the solids of a mesh need one.
pub(super) fn finer(mesh: &BodyMesh, tolerance: Tolerance) -> Option<Tolerance> {
    let origin = mesh.bounds.centre();
    let [mut volume, mut missing, mut gaps, mut squares] = [0.0; 4];
    let mut solids: IdMap<[f64; 2]> = IdMap::default();
    for (face, solid) in mesh.faces.iter().filter_map(|face| Some((face, face.solid?))) {
        let before = [volume + missing, gaps];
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
        let [own_volume, own_gaps] = solids.entry(solid).or_default();
        *own_volume += volume + missing - before[0];
        *own_gaps += gaps - before[1];
    }
    let error = (missing / (volume + missing)).abs();
    let thinness = solids.values().map(|[volume, gaps]| gaps / volume.abs()).fold(0.0, f64::max);
    let wanted = [
        (error > MOST_ERROR && error.is_finite()).then_some(AIM / error),
        (thinness > MOST_GAPS && thinness.is_finite()).then_some(0.8 * MOST_GAPS / thinness),
    ];
    // The limit on the angle may have kept the chords far within the tolerance, so the new
    // tolerance starts from the error that the mesh really has.
    let reached = 2.0 * squares / gaps;
    let factor = wanted.into_iter().flatten().reduce(f64::min)?.clamp(0.25, 0.6);
    Some(Tolerance {
        chord: tolerance.chord.min(reached).max(tolerance.chord / 64.0) * factor,
        share: tolerance.share * factor,
    })
}
