//! Measures a scene's triangles, as a reader of an STL file would.

use std::collections::HashMap;

use callout_engine::glam::DVec3;
use callout_engine::{Body, Bounds, Scene};

#[derive(Debug)]
pub struct Measures {
    pub triangles: usize,
    pub area: f64,
    pub volume: f64,
    pub bounds: Bounds,
    /// The sides that are run more often one way than the other.
    pub open_sides: usize,
}

pub fn triangles(body: &Body) -> impl Iterator<Item = [DVec3; 3]> {
    let (mesh, placement) = (body.mesh(), body.placement());
    let order = if placement.matrix3.determinant() < 0.0 { [0, 2, 1] } else { [0, 1, 2] };
    mesh.triangles().iter().map(move |triangle| {
        order.map(|corner| placement.transform_point3(mesh.positions()[triangle[corner] as usize]))
    })
}

pub fn measure(scene: &Scene) -> Measures {
    let all: Vec<[DVec3; 3]> = scene.bodies().flat_map(|(_, body)| triangles(body)).collect();
    let bounds = Bounds::around(all.as_flattened().iter().copied());
    let (mut area, mut volume, mut sides) = (0.0, 0.0, HashMap::new());
    for &triangle in &all {
        let [a, b, c] = triangle.map(|corner| corner - bounds.centre());
        area += (b - a).cross(c - a).length() / 2.0;
        volume += a.dot(b.cross(c)) / 6.0;
        let [a, b, c] = triangle.map(|corner| (corner + 0.0).to_array().map(f64::to_bits));
        for (from, to) in [(a, b), (b, c), (c, a)] {
            *sides.entry((from.min(to), from.max(to))).or_insert(0) += from.cmp(&to) as i32;
        }
    }
    let open_sides = sides.values().filter(|&&balance| balance != 0).count();
    Measures { triangles: all.len(), area, volume, bounds, open_sides }
}
