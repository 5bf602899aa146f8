//! Chooses what of a document goes into glTF, and names it.

mod part;

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::FRAC_PI_2;

use callout_core::diagnostic::{Code, Diagnostic, Diagnostics, Severity};
use callout_core::error::Error;
use callout_core::geometry::{Bounds, Camera, Rect};
use callout_core::id::InstanceId;
use callout_core::scene::{Appearance, Item, PartStyle, Role, Scene};
use callout_render::export::gltf::{File, Inking, Label, NodeId};
use glam::{DAffine3, DQuat, DVec3};
use serde_json::json;

use self::part::Part;
use super::{Annotation, Document, SceneOptions, View, ViewKind};

/// The thinnest tube is as wide as a pixel of a picture with this many on its longer side.
const PICTURE_SIDE: f64 = 1200.0;
/// The gap before a sheet, as a share of its width.
const SHEET_GAP: f64 = 0.1;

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
    /// cameras. Drawing sheets stand in a row beside the model.
    ///
    /// The options' camera and part style do not apply.
    pub fn to_glb(&self, options: &SceneOptions) -> Result<Glb, Error> {
        let options = SceneOptions { camera: None, part_style: None, ..*options };
        let mut appearance = Appearance::on(options.gltf.background);
        appearance.true_colour = options.gltf.true_colour;
        let limits = self.resources.limits;
        let mut export = Export {
            document: self,
            options,
            annotations: match options.annotations {
                true => self.with_catalogue(&options, |catalogue| self.annotations(catalogue)),
                false => Vec::new(),
            },
            file: File::default(),
            inking: Inking { appearance, limits, thinnest_tube: None, tube_triangles: 0 },
            corner: None,
            diagnostics: Diagnostics::default(),
        };
        let of_kind = |kind| self.views().iter().filter(move |view| view.kind == kind);
        of_kind(ViewKind::Model).try_for_each(|model| export.model(model))?;
        of_kind(ViewKind::Sheet).try_for_each(|sheet| export.sheet(sheet))?;
        if export.inking.tube_triangles > limits.triangles {
            let limit = limits.triangles;
            let message = format!("past the triangles limit of {limit}, lines are left as lines");
            export.diagnostics.push(Diagnostic::warning(Code::Limit, message));
        }
        Ok(Glb { bytes: export.file.finish()?, diagnostics: export.diagnostics.into_vec() })
    }
}

struct Export<'a> {
    document: &'a Document,
    options: SceneOptions,
    /// In order of id.
    annotations: Vec<Annotation>,
    file: File,
    inking: Inking,
    /// The lower right corner of what has been placed, in millimetres along glTF's axes.
    corner: Option<DVec3>,
    diagnostics: Diagnostics,
}

impl<'a> Export<'a> {
    fn scene(&mut self, view: &View, options: &SceneOptions) -> Result<Scene, Error> {
        let scene = self.document.try_scene(view, &options.readable_text(false))?;
        self.take_diagnostics(&scene);
        Ok(scene)
    }

    fn scenes(
        &mut self,
        kind: ViewKind,
        options: SceneOptions,
    ) -> Result<Vec<(&'a View, Scene)>, Error> {
        let views = self.document.views().iter().filter(|view| view.kind == kind);
        views.map(|view| Ok((view, self.scene(view, &options)?))).collect()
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
        let mut saved = self.scenes(ViewKind::SavedView, self.options.part(false))?;
        let scenes = [&model].into_iter().chain(saved.iter().map(|(_, scene)| scene));
        let mut annotations = first_drawn(scenes);
        let mut semantic = Vec::new();
        // Graphics that do not say what they present would be doubled by the semantic views.
        if self.options.annotations && annotations.is_empty() {
            semantic = self.scenes(ViewKind::Semantic, self.options)?;
            annotations = first_drawn(semantic.iter().map(|(_, scene)| scene));
            // A view's heading belongs to its picture.
            annotations.remove(&None);
        }

        let upright = DQuat::from_rotation_x(-FRAC_PI_2);
        let root = self.file.root("model", upright, DVec3::ZERO);
        self.fit_tubes(&model);
        let appearance = self.inking.appearance.clone();
        let mut part = Part::new(self.document, &model, &appearance);
        if !self.options.gltf.edges {
            part.edges.clear();
        }
        self.file.add_bodies(root, &model, &part);
        self.curves(root, &part.curves);
        let nodes = self.annotations(root, annotations);

        saved.extend(semantic);
        let extent =
            saved.iter().map(|(_, scene)| scene.extent()).fold(model.extent(), Bounds::union);
        self.corner = (!extent.is_empty())
            .then(|| upright * DVec3::new(extent.max.x, extent.centre().y, extent.min.z));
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
        let paper = sheet.bounds();
        let gap = DVec3::X * paper.size().x * SHEET_GAP;
        let shift = self.corner.map_or(DVec3::ZERO, |corner| corner + gap - paper.min.extend(0.0));
        self.corner = Some(shift + DVec3::new(paper.max.x, paper.min.y, 0.0));

        let root = self.file.root(&name_of(view), DQuat::IDENTITY, shift);
        self.fit_tubes(&sheet);
        let curves = sheet.items().map(|(_, item)| item).filter(|it| it.role() != Role::Annotation);
        self.curves(root, &Vec::from_iter(curves));
        self.annotations(root, by_annotation(&sheet));
        Ok(())
    }

    fn fit_tubes(&mut self, scene: &Scene) {
        let width = scene.bounds().size().max_element() / PICTURE_SIDE;
        self.inking.thinnest_tube = self.options.gltf.lines_as_triangles.then_some(width);
    }

    fn curves(&mut self, root: NodeId, items: &[&Item]) {
        if !items.is_empty() {
            let label = Label { name: "curves".to_owned(), extras: json!({}) };
            self.file.add_items(root, label, items, &mut self.inking);
        }
    }

    fn annotations(
        &mut self,
        root: NodeId,
        annotations: ItemsOfAnnotations<'_>,
    ) -> BTreeMap<Option<InstanceId>, NodeId> {
        if annotations.is_empty() {
            return BTreeMap::new();
        }
        let group = self.file.node(Some(root), "annotations", &DAffine3::IDENTITY);
        let add = |(id, items): (Option<InstanceId>, Vec<&Item>)| {
            let label = self.label(id, &items);
            (id, self.file.add_items(group, label, &items, &mut self.inking))
        };
        annotations.into_iter().map(add).collect()
    }

    fn label(&self, id: Option<InstanceId>, items: &[&Item]) -> Label {
        let known = id.and_then(|id| self.annotations.binary_search_by_key(&id, |it| it.id).ok());
        let known = known.map(|place| &self.annotations[place]);
        if known.is_none_or(|known| known.occurrences.is_empty())
            && let Some(label) = id.and_then(|id| self.semantic_label(id))
        {
            return label;
        }
        let drawn = || Vec::from_iter(items.iter().flat_map(|item| item.texts())).join(" ");
        let text = known
            .and_then(|known| known.meaning.clone().or(known.read.clone()))
            .unwrap_or_else(drawn);
        let (own, kind) = known.map_or(("", "annotation"), |it| (&it.name, &it.type_name));
        let name = [own, text.trim()].into_iter().find(|name| !name.is_empty());
        let numbered = || id.map_or(kind.to_owned(), |id| format!("{kind} {id}"));
        let targets = known.iter().flat_map(|known| &known.targets);
        let mut seen = BTreeSet::new();
        let geometry = targets.flat_map(|target| &target.geometry);
        let geometry: Vec<_> = geometry.filter(|&id| seen.insert(id)).collect();
        Label {
            name: name.map_or_else(numbered, str::to_owned),
            extras: json!({ "id": id, "type": kind, "text": text, "geometry": geometry }),
        }
    }

    /// The label of a characteristic that a semantic view has drawn.
    fn semantic_label(&self, id: InstanceId) -> Option<Label> {
        let all = self.document.specification();
        let it = all.statements.get(&id)?.characteristic(all.unit, false);
        let extras = json!({
            "id": id, "type": it.type_name, "text": it.text, "geometry": it.geometry,
            "semantic": true,
        });
        Some(Label { name: it.text, extras })
    }
}

type ItemsOfAnnotations<'s> = BTreeMap<Option<InstanceId>, Vec<&'s Item>>;

/// Each annotation once, as the first scene that has it draws it.
fn first_drawn<'s>(scenes: impl Iterator<Item = &'s Scene>) -> ItemsOfAnnotations<'s> {
    let mut annotations = BTreeMap::new();
    for (id, items) in scenes.flat_map(by_annotation) {
        annotations.entry(id).or_insert(items);
    }
    annotations
}

fn by_annotation(scene: &Scene) -> ItemsOfAnnotations<'_> {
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
