//! The part as binary STL.

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::error::Error;
use callout_core::geometry::Bounds;
use callout_core::scene::Scene;
use glam::{DVec3, Vec3};

/// The file's title. It must not begin with `solid`, which is how readers know the text form.
const TITLE: &str = "callout, in millimetres";
const TITLE_SIZE: usize = 80;
const COUNT_SIZE: usize = 4;
const TRIANGLE_SIZE: usize = 50;
/// Rounding is worth a warning past this share of the smallest body's size, which is as far as a
/// mesh usually strays.
const NOTICEABLE: f64 = 1e-3;
/// Past this share of the whole part's size, rounding spoils its shape.
const RUINOUS: f64 = 1e-2;

/// The scene's bodies as binary STL: each face at each of its places, in millimetres, with outward
/// normals. `Document::part_scene` gives such a scene.
///
/// STL has 32-bit numbers. A part so far from the origin that they would ruin its shape is moved
/// near it, and the file's title gives the point that has become the origin. [`stl_warning`] tells
/// of that.
///
/// Fails if there are more triangles than STL can count or memory can hold.
pub fn to_stl(scene: &Scene) -> Result<Vec<u8>, Error> {
    let most: usize = scene.bodies().map(|(_, body)| body.mesh.triangles.len()).sum();
    let mut bytes = Vec::new();
    let size = most.saturating_mul(TRIANGLE_SIZE).saturating_add(TITLE_SIZE + COUNT_SIZE);
    if u32::try_from(most).is_err() || bytes.try_reserve_exact(size).is_err() {
        return Err(Error::Argument(format!("{most} triangles are too many for one STL file")));
    }
    let origin = origin(bounds(scene));
    bytes.extend(TITLE.bytes());
    if origin != DVec3::ZERO {
        bytes.extend(format!(" from {:e},{:e},{:e}", origin.x, origin.y, origin.z).bytes());
        bytes.truncate(TITLE_SIZE);
    }
    bytes.resize(TITLE_SIZE + COUNT_SIZE, 0);

    let (mut count, mut placed) = (0u32, Vec::<Vec3>::new());
    for (_, body) in scene.bodies() {
        let place = |&point| (body.placement.transform_point3(point) - origin).as_vec3();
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

/// What [`to_stl`] changes of a scene because its 32-bit numbers cannot hold it, if anything.
pub fn stl_warning(scene: &Scene) -> Option<Diagnostic> {
    let origin @ DVec3 { x, y, z } = origin(bounds(scene));
    let rounded = scene.bodies().filter_map(|(_, body)| {
        let bounds = body.bounds();
        Some(rounding(bounds, origin)).filter(|&error| error > NOTICEABLE * bounds.size().length())
    });
    let effects = [
        (origin != DVec3::ZERO).then(|| format!("it is moved so that {x},{y},{z} is the origin")),
        rounded.reduce(f64::max).map(|error| format!("its points are off by up to {error} mm")),
    ];
    let effects = Vec::from_iter(effects.into_iter().flatten()).join(", and ");
    let message = format!("STL's 32-bit numbers cannot hold the part so far out: {effects}");
    (!effects.is_empty()).then(|| Diagnostic::warning(Code::Geometry, message))
}

fn bounds(scene: &Scene) -> Bounds {
    scene.bodies().map(|(_, body)| body.bounds()).fold(Bounds::EMPTY, Bounds::union)
}

/// The most that a coordinate within some bounds changes, when it is measured from `origin` and
/// rounded to an `f32`.
fn rounding(bounds: Bounds, origin: DVec3) -> f64 {
    let farthest =
        (bounds.min - origin).abs().max((bounds.max - origin).abs()).max_element() as f32;
    f64::from(farthest.next_up() - farthest) / 2.0
}

/// The point of the scene that is the file's origin: its own, or else a round one near the part.
fn origin(bounds: Bounds) -> DVec3 {
    let size = bounds.size().length();
    if size == 0.0 || rounding(bounds, DVec3::ZERO) <= RUINOUS * size {
        return DVec3::ZERO;
    }
    let step = 10f64.powi(size.log10().ceil().max(0.0) as i32);
    (bounds.centre() / step).round() * step + 0.0
}
