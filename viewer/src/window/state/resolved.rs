//! The scene of one view, with the tables that the window looks things up in.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use callout_engine::glam::DVec2;
use callout_engine::{Appearance, Bounds, Camera, Document, InstanceId, Item, ItemId, Role};
use callout_engine::{Scene, SceneOptions, ViewKind, Viewport};

use super::{Comparison, Unit};

pub struct ResolvedView {
    /// The view's place among the document's, from 0.
    pub view: usize,
    pub scene: Arc<Scene>,
    /// The view's own camera. The scene's is another once the model has been turned.
    pub home: Camera,
    pub unit: Unit,
    pub is_sheet: bool,
    /// Whether it lies in space, so that it can be turned.
    pub is_solid: bool,
    pub has_part: bool,
    /// In order of name, each with how many items it has.
    pub layers: Vec<(String, usize)>,
    /// In a comparison, the items that mark each change.
    pub changes: Vec<Vec<ItemId>>,
    items: HashMap<InstanceId, Vec<ItemId>>,
}

impl ResolvedView {
    /// `turned` is the view's own camera and the one to look through instead.
    pub fn build(
        document: &Document,
        comparison: Option<&Comparison>,
        view: usize,
        turned: Option<[Camera; 2]>,
    ) -> Self {
        let options =
            turned.map_or(SceneOptions::new(), |[_, camera]| SceneOptions::new().camera(camera));
        let own = &document.views()[view];
        let overlay = comparison
            .map(|Comparison { old, diff, .. }| diff.overlay(old, document, own, &options));
        let (scene, changes) = match overlay {
            Some(overlay) => (overlay.scene, overlay.items),
            None => (document.scene_with(own, &options), Vec::new()),
        };
        let home = turned.map_or(scene.camera(), |[home, _]| home);

        let (mut items, mut layers) = (HashMap::<_, Vec<_>>::new(), BTreeMap::<&str, usize>::new());
        for (id, item) in scene.items() {
            let annotation = item.annotation().filter(|&annotation| Some(annotation) != item.id());
            for instance in
                item.id().into_iter().chain(annotation).chain(item.geometry().iter().copied())
            {
                items.entry(instance).or_default().push(id);
            }
            item.layers().for_each(|layer| *layers.entry(layer).or_default() += 1);
        }
        let layers = layers.into_iter().map(|(name, count)| (name.to_owned(), count)).collect();
        let bounds =
            scene.items().map(|(_, item)| item.bounds()).fold(Bounds::EMPTY, Bounds::union);
        let is_sheet = own.kind == ViewKind::Sheet;

        // The first pick builds the scene's index, which should not hold up the window.
        let viewport = Viewport::fitting(scene.camera(), scene.bounds(), [100, 100]);
        scene.pick(&viewport, &Appearance::default(), DVec2::ZERO, 0.0);
        let has_part = scene.items().any(|(_, item)| item.role() != Role::Annotation);
        Self {
            view,
            home,
            unit: Unit::of_size(document.unit_mm(own)),
            is_sheet,
            is_solid: !is_sheet && (bounds.size().z > 0.0 || home != Camera::default()),
            has_part,
            layers,
            changes,
            items,
            scene: Arc::new(scene),
        }
    }

    pub fn layer_names(&self) -> impl Iterator<Item = String> {
        self.layers.iter().map(|(name, _)| name.clone())
    }

    /// What is drawn for an annotation, an occurrence, an edge, a face or a product.
    pub fn ids_of(&self, instance: InstanceId) -> &[ItemId] {
        self.items.get(&instance).map_or(&[], Vec::as_slice)
    }

    pub fn items<'a>(&'a self, ids: &'a [ItemId]) -> impl Iterator<Item = &'a Item> {
        ids.iter().filter_map(|&id| self.scene.item(id))
    }
}
