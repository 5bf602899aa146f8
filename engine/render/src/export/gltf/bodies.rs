//! The product tree as nodes, and each component as one mesh that all its places share.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use callout_core::scene::{Body, Colour, Scene};
use callout_core::solid::BodyMesh;
use glam::{DAffine3, DVec3, Vec3};
use serde_json::{Value, json};

use super::file::{File, Material, Mode, NodeId};

/// A mesh that lies this many times its own size from its origin would lose detail in `f32`.
const FAR: f64 = 100.0;

impl File {
    pub fn add_bodies(&mut self, root: NodeId, scene: &Scene) {
        let (mut components, mut vertices, mut meshes) =
            (HashMap::new(), HashMap::new(), HashMap::new());
        for (_, body) in scene.bodies().filter(|(_, body)| !body.mesh.triangles.is_empty()) {
            let (mut node, mut placement, mut name) = (root, DAffine3::IDENTITY, "part");
            for step in body.path() {
                name = if step.name.is_empty() { "component" } else { &step.name };
                let key = (node, step.id, step.placement.to_cols_array().map(f64::to_bits));
                node = *components.entry(key).or_insert_with(|| {
                    let child = self.node(Some(node), name, &step.placement);
                    *self.field(child, "extras") =
                        json!({ "id": step.id, "product": step.product });
                    child
                });
                placement *= step.placement;
            }

            let (shape, origin) = (Arc::as_ptr(&body.mesh), origin_of(&body.mesh));
            let attributes =
                vertices.entry(shape).or_insert_with(|| self.attributes(&body.mesh, origin));
            let colours: Vec<Colour> = body.styles.iter().map(|style| style.front).collect();
            let mesh = *(meshes.entry((shape, colours)))
                .or_insert_with(|| self.body_mesh(name, body, attributes));

            let rest = placement.inverse() * body.placement * DAffine3::from_translation(origin);
            let is_in_place = node != root && rest.abs_diff_eq(DAffine3::IDENTITY, 1e-9);
            if !is_in_place || self.has_mesh(node) {
                node = self.node(Some(node), name, &rest);
            }
            *self.field(node, "mesh") = mesh.into();
        }
    }

    fn has_mesh(&mut self, node: NodeId) -> bool {
        !self.field(node, "mesh").is_null()
    }

    fn attributes(&mut self, mesh: &BodyMesh, origin: DVec3) -> Value {
        let positions: Vec<Vec3> = mesh.positions.iter().map(|p| (p - origin).as_vec3()).collect();
        let normals: Vec<Vec3> = mesh.normals.iter().map(|n| n.normalize_or(Vec3::Z)).collect();
        json!({ "POSITION": self.vectors(&positions), "NORMAL": self.vectors(&normals) })
    }

    /// Adds a mesh with one primitive for each material. A primitive's `faces` list each face's id
    /// and count of triangles, in order, so that a reader can go from an annotation to its
    /// triangles and back.
    fn body_mesh(&mut self, name: &str, body: &Body, attributes: &Value) -> usize {
        let mut groups = BTreeMap::<Material, (Vec<u32>, Vec<Value>)>::new();
        let faces = body.mesh.faces.iter().zip(body.styles.iter());
        for (face, style) in faces.filter(|(face, _)| !face.triangles.is_empty()) {
            let material = if face.solid.is_some() { Material::Closed } else { Material::Open };
            let (indices, faces) = groups.entry(material(style.front)).or_default();
            indices.extend(body.mesh.triangles[face.triangles()].as_flattened());
            faces.push(json!([face.id, face.triangles.len()]));
        }
        let primitive = |(material, (indices, faces)): (Material, (Vec<u32>, Vec<Value>))| {
            json!({
                "attributes": attributes, "indices": self.indices(&indices),
                "mode": Mode::Triangles as u8, "material": self.material(material),
                "extras": { "faces": faces },
            })
        };
        let primitives: Vec<Value> = groups.into_iter().map(primitive).collect();
        self.push("meshes", json!({ "name": name, "primitives": primitives }))
    }
}

/// The point that a mesh's positions are measured from.
fn origin_of(mesh: &BodyMesh) -> DVec3 {
    let centre = mesh.bounds.centre();
    if centre.length() > FAR * mesh.bounds.size().length() { centre } else { DVec3::ZERO }
}
