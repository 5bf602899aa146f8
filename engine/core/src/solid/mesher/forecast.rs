//! Foretells how many triangles a very fine mesh would have, from two coarse ones.
//!
//! Finding out by making it would take minutes and gigabytes, only to be refused.

use crate::id::IdMap;
use crate::solid::mesh::BodyMesh;

/// The tolerance of the finer trial mesh, as a share of the component's size.
pub(super) const TRIAL: f64 = 5e-5;
/// The coarser trial has this many times that tolerance.
pub(super) const STEP: f64 = 4.0;

/// About how many triangles each face has at a tolerance that is `finer` times finer than the
/// second trial's. It errs low, since the limit on angles hides how fast a small face will grow.
pub(super) fn triangles([coarse, fine]: [&BodyMesh; 2], finer: f64) -> impl Iterator<Item = f64> {
    let before: IdMap<usize> = coarse.faces.iter().map(|it| (it.id, it.triangles.len())).collect();
    fine.faces.iter().map(move |face| {
        let count = face.triangles.len() as f64;
        let growth = before.get(&face.id).map_or(1.0, |&before| count / before.max(1) as f64);
        // A face that bends one way doubles in a step, and one that bends both ways quadruples.
        let power = if growth > 3.0 {
            1.0
        } else if growth > 1.6 {
            0.5
        } else {
            0.0
        };
        count * finer.powf(power)
    })
}
