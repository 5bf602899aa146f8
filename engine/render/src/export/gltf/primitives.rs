//! Unlit lines and triangles, gathered into one primitive for each mode and colour.

use std::collections::{BTreeMap, HashMap};

use callout_core::scene::Colour;
use glam::{DVec3, Vec3};
use serde_json::{Value, json};

use super::file::{File, Material, Mode};

/// The sides of a tube. With three, its width changes by an eighth as it is turned.
const SIDES: usize = 3;
pub(super) const TRIANGLES_IN_A_TUBE: usize = 2 * SIDES;

pub(super) struct Primitives {
    /// The point that positions are measured from.
    origin: DVec3,
    all: BTreeMap<(Mode, Colour), Primitive>,
}

#[derive(Default)]
struct Primitive {
    positions: Vec<Vec3>,
    indices: Vec<u32>,
    known: HashMap<[u32; 3], u32>,
}

impl Primitives {
    pub fn new(origin: DVec3) -> Self {
        Self { origin, all: BTreeMap::new() }
    }

    pub fn add(&mut self, mode: Mode, ink: Colour, corners: impl IntoIterator<Item = DVec3>) {
        for corner in corners {
            let Primitive { positions, indices, known } = self.all.entry((mode, ink)).or_default();
            let position = (corner - self.origin).as_vec3();
            indices.push(*known.entry(position.to_array().map(f32::to_bits)).or_insert_with(
                || {
                    positions.push(position);
                    positions.len() as u32 - 1
                },
            ));
        }
    }

    pub fn add_polyline(&mut self, ink: Colour, points: &[DVec3]) {
        self.add(Mode::Lines, ink, points.array_windows::<2>().flatten().copied());
    }

    /// Adds a straight line as a tube, which unlit looks like a stroke from every side. It runs on a
    /// little past both ends, so that a corner has no gap.
    pub fn add_tube(&mut self, ink: Colour, [from, to]: [DVec3; 2], width: f64) {
        let Some(along) = (to - from).try_normalize() else { return };
        let (x, y) = along.any_orthonormal_pair();
        // The mean width of a convex section is its perimeter over π.
        let half_turn = std::f64::consts::PI / SIDES as f64;
        let radius = width / 2.0 * half_turn / half_turn.sin();
        let Primitive { positions, indices, .. } =
            self.all.entry((Mode::Triangles, ink)).or_default();
        let first = positions.len();
        for side in 0..SIDES {
            let (sine, cosine) = (2.0 * half_turn * side as f64).sin_cos();
            let shift = (x * cosine + y * sine) * radius - self.origin;
            let ends = [from - along * width / 3.0, to + along * width / 3.0];
            positions.extend(ends.map(|end| (end + shift).as_vec3()));
            let [own, next] = [side, (side + 1) % SIDES].map(|it| (first + 2 * it) as u32);
            indices.extend([own, next, next + 1, own, next + 1, own + 1]);
        }
    }

    /// Adds them to a file as a mesh, unless there are none.
    pub fn into_mesh(self, file: &mut File, name: &str) -> Option<usize> {
        let primitive = |((mode, colour), primitive): ((Mode, Colour), Primitive)| {
            json!({
                "attributes": { "POSITION": file.vectors(&primitive.positions) },
                "indices": file.indices(&primitive.indices),
                "mode": mode as u8, "material": file.material(Material::Ink(colour)),
            })
        };
        let primitives: Vec<Value> = self.all.into_iter().map(primitive).collect();
        (!primitives.is_empty())
            .then(|| file.push("meshes", json!({ "name": name, "primitives": primitives })))
    }
}
