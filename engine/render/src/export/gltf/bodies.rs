//! The product tree as nodes, and each component as meshes that all its places share.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use callout_core::geometry::Path;
use callout_core::id::{IdMap, InstanceId};
use callout_core::scene::{Body, BodyId, Colour, Scene};
use callout_core::solid::BodyMesh;
use callout_core::sorting::Sorting;
use callout_core::tessellate::{Flattener, TOLERANCE};
use glam::{DAffine3, DVec3, Vec3};
use serde_json::{Value, json};

use super::file::{File, Material, Mode, NodeId};
use super::primitives::Primitives;

/// A mesh that lies this many times its own size from its origin would lose detail in `f32`.
const FAR: f64 = 100.0;

/// What is known of a scene's bodies beyond their triangles.
pub trait BodyFacts {
    /// For each face, the solid or the named surface that it belongs to.
    fn solids(&self, mesh: &BodyMesh) -> Vec<Option<InstanceId>>;

    /// The use of a product that a step of a body's path stands for.
    fn usage(&self, body: &Body, step: usize) -> Option<InstanceId>;

    /// The name of a solid or of a use, if it has one.
    fn name(&self, id: InstanceId) -> Option<String>;

    /// The colour of each edge that is drawn.
    fn edges(&self, body: BodyId) -> IdMap<Colour>;
}

/// The faces of one solid of a component, or those that belong to none.
struct Solid {
    id: Option<InstanceId>,
    name: Option<String>,
    faces: Vec<usize>,
    /// The vertices that its faces use, in order.
    vertices: Vec<u32>,
    attributes: Value,
    edges: Option<usize>,
}

impl File {
    pub fn add_bodies(&mut self, root: NodeId, scene: &Scene, facts: &dyn BodyFacts) {
        let (mut components, mut shapes, mut meshes) =
            (HashMap::new(), HashMap::new(), HashMap::new());
        for (id, body) in scene.bodies().filter(|(_, body)| !body.mesh.triangles.is_empty()) {
            let (mut node, mut placement, mut name) = (root, DAffine3::IDENTITY, "part");
            for (depth, step) in body.path().iter().enumerate() {
                name = if step.name.is_empty() { "component" } else { &step.name };
                let key = (node, step.id, step.placement.to_cols_array().map(f64::to_bits));
                node = *components.entry(key).or_insert_with(|| {
                    let own = facts.usage(body, depth).and_then(|usage| facts.name(usage));
                    let child =
                        self.node(Some(node), own.as_deref().unwrap_or(name), &step.placement);
                    *self.field(child, "extras") = json!({
                        "id": step.id, "product": step.product, "product_name": step.name,
                    });
                    child
                });
                placement *= step.placement;
            }

            let (shape, origin) = (Arc::as_ptr(&body.mesh), origin_of(&body.mesh));
            let solids: &Vec<Solid> =
                shapes.entry(shape).or_insert_with(|| self.solids(id, &body.mesh, origin, facts));
            let colours: Vec<Colour> = body.styles.iter().map(|style| style.front).collect();
            let meshes: &Vec<usize> = meshes.entry((shape, colours)).or_insert_with(|| {
                solids.iter().map(|solid| self.solid_mesh(name, body, solid)).collect()
            });

            let rest = placement.inverse() * body.placement * DAffine3::from_translation(origin);
            let is_in_place = node != root && rest.abs_diff_eq(DAffine3::IDENTITY, 1e-9);
            for (solid, &mesh) in solids.iter().zip(meshes) {
                let mut own = node;
                if solids.len() > 1 || !is_in_place || self.has_mesh(node) {
                    own = self.node(Some(node), solid.name.as_deref().unwrap_or(name), &rest);
                }
                *self.field(own, "mesh") = mesh.into();
                if let Some(id) = solid.id {
                    self.field(own, "extras")["solid"] = json!(id);
                }
                if let Some(edges) = solid.edges {
                    let child = self.node(Some(own), "edges", &DAffine3::IDENTITY);
                    *self.field(child, "mesh") = edges.into();
                }
            }
        }
    }

    fn has_mesh(&mut self, node: NodeId) -> bool {
        !self.field(node, "mesh").is_null()
    }

    /// Adds the vertices and the edges of each solid of a component.
    fn solids(
        &mut self,
        body: BodyId,
        mesh: &BodyMesh,
        origin: DVec3,
        facts: &dyn BodyFacts,
    ) -> Vec<Solid> {
        let owners = facts.solids(mesh);
        let mut groups = BTreeMap::<_, (Vec<usize>, Primitives)>::new();
        // The edges of facets do not list their faces, but share a shell with them.
        let mut by_name = IdMap::default();
        for (index, face) in mesh.faces.iter().enumerate().filter(|it| !it.1.triangles.is_empty()) {
            let new = || (Vec::new(), Primitives::new(origin));
            groups.entry(owners[index]).or_insert_with(new).0.push(index);
            by_name.extend(face.names.iter().chain([&face.id]).map(|&id| (id, owners[index])));
        }
        let inks = facts.edges(body);
        for (edge, &ink) in mesh.edges.iter().filter_map(|edge| Some((edge, inks.get(&edge.id)?))) {
            let of_faces = edge.faces.iter().map(|&face| &owners[face]);
            let of_names = [&edge.id].into_iter().chain(&edge.names).flat_map(|id| by_name.get(id));
            let owner = of_faces.chain(of_names).find(|owner| groups.contains_key(*owner));
            let owner = owner.or(groups.keys().next()).copied();
            if let Some((_, lines)) = owner.and_then(|owner| groups.get_mut(&owner)) {
                // Through its faces' own vertices where it has them, so that it does not sink in.
                match edge.points.is_empty() {
                    true => add_path(lines, mesh, &edge.path, ink),
                    false => lines.add_polyline(ink, &edge.points),
                }
            }
        }

        let has_several = groups.len() > 1;
        let solid = |(id, (faces, lines)): (Option<InstanceId>, (Vec<usize>, Primitives))| {
            let triangles =
                faces.iter().flat_map(|&it| &mesh.triangles[mesh.faces[it].triangles()]);
            let mut vertices: Vec<u32> = triangles.flatten().copied().collect();
            vertices.order();
            vertices.dedup();
            let (positions, normals): (Vec<Vec3>, Vec<Vec3>) = (vertices.iter())
                .map(|&it| (mesh.positions[it as usize], mesh.normals[it as usize]))
                .map(|(point, normal)| ((point - origin).as_vec3(), normal.normalize_or(Vec3::Z)))
                .unzip();
            let attributes =
                json!({ "POSITION": self.vectors(&positions), "NORMAL": self.vectors(&normals) });
            let numbered = |id| has_several.then(|| format!("solid {id}"));
            let name = id.and_then(|id| facts.name(id).or_else(|| numbered(id)));
            Solid { id, name, faces, vertices, attributes, edges: lines.into_mesh(self, "edges") }
        };
        groups.into_iter().map(solid).collect()
    }

    /// Adds a mesh with one primitive for each material. A primitive's `faces` list each face's id
    /// and count of triangles, in order, so that a reader can go from an annotation to its
    /// triangles and back.
    fn solid_mesh(&mut self, component: &str, body: &Body, solid: &Solid) -> usize {
        let mut groups = BTreeMap::<Material, (Vec<u32>, Vec<Value>)>::new();
        for (face, style) in solid.faces.iter().map(|&it| (&body.mesh.faces[it], &body.styles[it]))
        {
            let material = if face.solid.is_some() { Material::Closed } else { Material::Open };
            let (indices, faces) = groups.entry(material(style.front)).or_default();
            let corners = body.mesh.triangles[face.triangles()].as_flattened().iter();
            indices.extend(corners.map(|own| solid.vertices.partition_point(|it| it < own) as u32));
            faces.push(json!([face.id, face.triangles.len()]));
        }
        let primitive = |(material, (indices, faces)): (Material, (Vec<u32>, Vec<Value>))| {
            json!({
                "attributes": solid.attributes, "indices": self.indices(&indices),
                "mode": Mode::Triangles as u8, "material": self.material(material),
                "extras": { "faces": faces },
            })
        };
        let primitives: Vec<Value> = groups.into_iter().map(primitive).collect();
        let name = solid.name.as_deref().unwrap_or(component);
        self.push("meshes", json!({ "name": name, "primitives": primitives }))
    }
}

fn add_path(lines: &mut Primitives, mesh: &BodyMesh, path: &Path, ink: Colour) {
    let tolerance = mesh.tolerance.max(1e-5 * mesh.bounds.size().length()).max(1e-9);
    Flattener::AtScale(TOLERANCE / tolerance).for_each_run(path, |run| {
        lines.add_polyline(ink, &Vec::from_iter(run.iter().map(|it| it.point)));
    });
}

/// The point that a mesh's positions are measured from.
fn origin_of(mesh: &BodyMesh) -> DVec3 {
    let centre = mesh.bounds.centre();
    if centre.length() > FAR * mesh.bounds.size().length() { centre } else { DVec3::ZERO }
}
