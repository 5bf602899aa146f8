//! Chooses what of a document goes into glTF, and names it.

use std::collections::{BTreeMap, HashSet};
use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use callout_core::diagnostic::{Code, Diagnostic, Diagnostics, Severity};
use callout_core::error::Error;
use callout_core::geometry::{Bounds, Camera, Rect};
use callout_core::id::{IdSet, InstanceId};
use callout_core::scene::{Item, PartStyle, Role, Scene};
use callout_render::export::gltf::{File, Label, NodeId};
use glam::{DAffine3, DQuat};
use serde_json::json;

use super::{Annotation, Document, SceneOptions, View, ViewKind};

/// A document as binary glTF 2.0.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Glb {
    /// The contents of a `.glb` file.
    pub bytes: Vec<u8>,
    /// What was lost, stood in for or guessed.
    pub diagnostics: Vec<Diagnostic>,
}

impl Document {
    /// The product tree with its colours, each annotation as a named node, and the saved views as
    /// cameras. Each drawing sheet is a further scene of the glTF.
    ///
    /// The options' camera and part style do not apply.
    pub fn to_glb(&self, options: &SceneOptions) -> Result<Glb, Error> {
        let options = SceneOptions { camera: None, part_style: None, ..*options };
        let mut export = Export {
            document: self,
            options,
            annotations: match options.annotations {
                true => self.with_catalogue(&options, |catalogue| self.annotations(catalogue)),
                false => Vec::new(),
            },
            file: File::default(),
            diagnostics: Diagnostics::default(),
        };
        let of_kind = |kind| self.views().iter().filter(move |view| view.kind == kind);
        of_kind(ViewKind::Model).try_for_each(|model| export.model(model))?;
        of_kind(ViewKind::Sheet).try_for_each(|sheet| export.sheet(sheet))?;
        Ok(Glb { bytes: export.file.finish()?, diagnostics: export.diagnostics.into_vec() })
    }
}

struct Export<'a> {
    document: &'a Document,
    options: SceneOptions,
    /// In order of id.
    annotations: Vec<Annotation>,
    file: File,
    diagnostics: Diagnostics,
}

impl Export<'_> {
    fn scene(&mut self, view: &View, options: &SceneOptions) -> Result<Scene, Error> {
        let scene = self.document.try_scene(view, &options.readable_text(false))?;
        self.take_diagnostics(&scene);
        Ok(scene)
    }

    fn take_diagnostics(&mut self, scene: &Scene) {
        // Diagnostics about a picture's bounds and ink do not apply to glTF.
        let holds = |found: &&Diagnostic| match found.code {
            Code::Stray | Code::Blank => false,
            Code::EmptyPicture => found.severity != Severity::Note,
            _ => true,
        };
        self.diagnostics.extend(scene.diagnostics().iter().filter(holds).cloned());
    }

    fn model(&mut self, view: &View) -> Result<(), Error> {
        let model = self.scene(view, &self.options.part_style(PartStyle::Shaded))?;
        let mut saved = Vec::new();
        for view in self.document.views().iter().filter(|view| view.kind == ViewKind::SavedView) {
            saved.push((view, self.scene(view, &self.options.part(false))?));
        }
        let scenes = || [&model].into_iter().chain(saved.iter().map(|(_, scene)| scene));

        let upright = DQuat::from_rotation_x(-FRAC_PI_2);
        let root = self.file.scene("model", upright);
        self.file.add_bodies(root, &model);
        self.curves(root, &model);
        let nodes = self.annotations(root, scenes());

        let extent = scenes().map(Scene::extent).fold(Bounds::EMPTY, Bounds::union);
        for (view, scene) in &saved {
            let camera = scene.camera();
            let part = model.items().filter(|(_, item)| item.role() != Role::Annotation);
            let items = part.chain(scene.items()).map(|(_, item)| camera.seen(item));
            let bodies = model.bodies().map(|(_, body)| camera.seen_body(body));
            let window = Camera::margined(items.chain(bodies).fold(Rect::EMPTY, Rect::union));
            let ids: Vec<InstanceId> = by_annotation(scene).into_keys().flatten().collect();
            let shown: Vec<usize> = ids.iter().map(|id| nodes[&Some(*id)].0).collect();
            let extras =
                json!({ "id": view.id, "view": view.index, "annotations": ids, "nodes": shown });
            self.file.add_camera(
                Label { name: name_of(view), extras },
                &camera,
                window,
                extent,
                upright,
            );
        }
        Ok(())
    }

    fn sheet(&mut self, view: &View) -> Result<(), Error> {
        let sheet = self.document.scene_of_curves(view, &self.options);
        self.document.resources.progress.check()?;
        self.take_diagnostics(&sheet);
        let root = self.file.scene(&name_of(view), DQuat::IDENTITY);
        self.curves(root, &sheet);
        self.annotations(root, [&sheet]);
        Ok(())
    }

    /// The curves of the part that no triangles stand for.
    fn curves(&mut self, root: NodeId, scene: &Scene) {
        let mut seen = HashSet::new();
        let meshes = scene.bodies().map(|(_, body)| &body.mesh);
        let of_no_face: IdSet = (meshes.filter(|mesh| seen.insert(Arc::as_ptr(mesh))))
            .flat_map(|mesh| {
                // The edges of facets do not list their faces, but share a shell with them.
                let names = mesh.faces.iter().flat_map(|face| face.names.iter().chain([&face.id]));
                let names: IdSet = names.copied().collect();
                let loose = mesh.edges.iter().filter(move |edge| {
                    let mut own = edge.names.iter().chain([&edge.id]);
                    edge.faces.is_empty() && !own.any(|id| names.contains(id))
                });
                loose.map(|edge| edge.id)
            })
            .collect();
        let is_wanted = |item: &&Item| match item.body() {
            Some(_) => item.id().is_some_and(|id| of_no_face.contains(&id)),
            None => item.role() != Role::Annotation,
        };
        let items: Vec<&Item> = scene.items().map(|(_, item)| item).filter(is_wanted).collect();
        if !items.is_empty() {
            let label = Label { name: "curves".to_owned(), extras: json!({}) };
            self.file.add_items(root, label, &items, &self.document.resources.limits);
        }
    }

    /// Each annotation once, as the first scene that has it draws it.
    fn annotations<'s>(
        &mut self,
        root: NodeId,
        scenes: impl IntoIterator<Item = &'s Scene>,
    ) -> BTreeMap<Option<InstanceId>, NodeId> {
        let mut annotations = BTreeMap::new();
        for (id, items) in scenes.into_iter().flat_map(by_annotation) {
            annotations.entry(id).or_insert(items);
        }
        if annotations.is_empty() {
            return BTreeMap::new();
        }
        let group = self.file.node(Some(root), "annotations", &DAffine3::IDENTITY);
        let add = |(id, items): (Option<InstanceId>, Vec<&Item>)| {
            let label = self.label(id, &items);
            (id, self.file.add_items(group, label, &items, &self.document.resources.limits))
        };
        annotations.into_iter().map(add).collect()
    }

    fn label(&self, id: Option<InstanceId>, items: &[&Item]) -> Label {
        let known = id.and_then(|id| self.annotations.binary_search_by_key(&id, |it| it.id).ok());
        let known = known.map(|place| &self.annotations[place]);
        let drawn = || Vec::from_iter(items.iter().flat_map(|item| item.texts())).join(" ");
        let text = known.and_then(|known| known.meaning.clone()).unwrap_or_else(drawn);
        let (own, kind) = known.map_or(("", "annotation"), |it| (&it.name, &it.type_name));
        let name = [own, text.trim()].into_iter().find(|name| !name.is_empty());
        let numbered = || id.map_or(kind.to_owned(), |id| format!("{kind} {id}"));
        let targets = known.iter().flat_map(|known| &known.targets);
        let geometry: Vec<_> = targets.flat_map(|target| &target.geometry).collect();
        Label {
            name: name.map_or_else(numbered, str::to_owned),
            extras: json!({ "id": id, "type": kind, "text": text, "geometry": geometry }),
        }
    }
}

fn by_annotation(scene: &Scene) -> BTreeMap<Option<InstanceId>, Vec<&Item>> {
    let mut annotations = BTreeMap::<_, Vec<_>>::new();
    for (_, item) in scene.items().filter(|(_, item)| item.role() == Role::Annotation) {
        annotations.entry(item.annotation()).or_default().push(item);
    }
    annotations
}

fn name_of(view: &View) -> String {
    match view.name.trim() {
        "" => format!("{} {}", view.kind, view.index),
        name => name.to_owned(),
    }
}
