//! The names and the lines that go into glTF with the part's triangles.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use callout_core::id::{IdMap, IdSet, InstanceId};
use callout_core::scene::{Appearance, Body, BodyId, Colour, Ink, Item, Role, Scene};
use callout_core::solid::BodyMesh;
use callout_render::export::gltf::BodyFacts;
use callout_step::model::product::is_representation;

use crate::document::Document;

pub(super) struct Part<'a> {
    document: &'a Document,
    appearance: &'a Appearance,
    /// The curves that no triangles stand for.
    pub curves: Vec<&'a Item>,
    /// The edges of each body's faces.
    pub edges: HashMap<BodyId, Vec<&'a Item>>,
}

impl<'a> Part<'a> {
    pub fn new(document: &'a Document, scene: &'a Scene, appearance: &'a Appearance) -> Self {
        let mut seen = HashSet::new();
        let meshes = scene.bodies().map(|(_, body)| &body.mesh);
        let meshes = meshes.filter(|mesh| seen.insert(Arc::as_ptr(mesh)));
        let of_no_face: IdSet = meshes.flat_map(|mesh| loose_edges(document, mesh)).collect();
        let (mut curves, mut edges) = (Vec::new(), HashMap::<_, Vec<_>>::new());
        for (_, item) in scene.items().filter(|(_, item)| item.role() != Role::Annotation) {
            match item.body().filter(|_| !item.id().is_some_and(|id| of_no_face.contains(&id))) {
                None => curves.push(item),
                Some(body) if item.role() == Role::Edge => {
                    edges.entry(body).or_default().push(item)
                }
                Some(_) => {}
            }
        }
        Self { document, appearance, curves, edges }
    }
}

/// The edges of facets do not list their faces, but share a shell with them. A wireframe's curves
/// share no more than a representation.
fn loose_edges(document: &Document, mesh: &BodyMesh) -> Vec<InstanceId> {
    let names = mesh.faces.iter().flat_map(|face| face.names.iter().chain([&face.id]));
    let names: IdSet = names.copied().collect();
    let is_shared =
        |id: &InstanceId| names.contains(id) && !is_representation(document.exchange(), *id);
    let loose = (mesh.edges.iter()).filter(|edge| {
        edge.faces.is_empty() && !edge.names.iter().chain([&edge.id]).any(is_shared)
    });
    loose.map(|edge| edge.id).collect()
}

impl BodyFacts for Part<'_> {
    fn solids(&self, mesh: &BodyMesh) -> Vec<Option<InstanceId>> {
        self.document.solids_of(mesh)
    }

    fn usage(&self, body: &Body, step: usize) -> Option<InstanceId> {
        self.document.usage_of(body, step)
    }

    fn name(&self, id: InstanceId) -> Option<String> {
        self.document.given_name(id)
    }

    fn edges(&self, body: BodyId) -> IdMap<Colour> {
        let ink =
            |item: &&Item| Some((item.id()?, self.appearance.ink(Ink::Colour(item.colour()?))));
        self.edges.get(&body).into_iter().flatten().filter_map(ink).collect()
    }
}
