//! The part as binary STL.

use callout_core::error::Error;
use callout_core::scene::Scene;
use glam::Vec3;

/// The file's title. It must not begin with `solid`, which is how readers know the text form.
const TITLE: &[u8] = b"callout, in millimetres";
const TITLE_SIZE: usize = 80;
const COUNT_SIZE: usize = 4;
const TRIANGLE_SIZE: usize = 50;

/// The scene's bodies as binary STL: each face at each of its places, in millimetres, with outward
/// normals. `Document::part_scene` gives such a scene.
///
/// Fails if there are more triangles than STL can count or memory can hold.
pub fn to_stl(scene: &Scene) -> Result<Vec<u8>, Error> {
    let most: usize = scene.bodies().map(|(_, body)| body.mesh.triangles.len()).sum();
    let mut bytes = Vec::new();
    let size = most.saturating_mul(TRIANGLE_SIZE).saturating_add(TITLE_SIZE + COUNT_SIZE);
    if u32::try_from(most).is_err() || bytes.try_reserve_exact(size).is_err() {
        return Err(Error::Argument(format!("{most} triangles are too many for one STL file")));
    }
    bytes.extend(TITLE);
    bytes.resize(TITLE_SIZE + COUNT_SIZE, 0);

    let (mut count, mut placed) = (0u32, Vec::<Vec3>::new());
    for (_, body) in scene.bodies() {
        let place = |&point| body.placement.transform_point3(point).as_vec3();
        placed.clear();
        placed.extend(body.mesh.positions.iter().map(place));
        let is_mirrored = body.placement.matrix3.determinant() < 0.0;
        for triangle in &body.mesh.triangles {
            let [a, b, c] = triangle.map(|vertex| placed[vertex as usize]);
            // Rounding to `f32` has collapsed the triangle, and its neighbours now meet each other.
            if a == b || b == c || c == a {
                continue;
            }
            let [b, c] = if is_mirrored { [c, b] } else { [b, c] };
            let normal = (b - a).as_dvec3().cross((c - a).as_dvec3()).normalize_or_zero();
            let numbers = [normal.as_vec3(), a, b, c].map(|v| v.to_array().map(f32::to_le_bytes));
            bytes.extend_from_slice(numbers.as_flattened().as_flattened());
            bytes.extend_from_slice(&[0; 2]);
            count += 1;
        }
    }
    bytes[TITLE_SIZE..][..COUNT_SIZE].copy_from_slice(&count.to_le_bytes());
    Ok(bytes)
}
