//! The words of one annotation as they are drawn, square on and cut out of their view.

use std::collections::BTreeMap;

use glam::{DAffine3, DVec2, DVec3};

use super::zones::{self, Zones};
use crate::document::{Document, SceneOptions, View, ViewKind};
use crate::geometry::{Camera, Path, Rect};
use crate::id::{IdMap, InstanceId};
use crate::pmi::Legend;
use crate::scene::{Item, ItemId, Primitive, Region, Scene, Stroke};

/// The greatest height of words that have but one line, in millimetres of paper.
const TALLEST_LINE: f64 = 6.0;
const PEN: f64 = 0.18;

/// The annotations of the views that rows refer to, each resolved once.
pub(super) struct Scenes<'a> {
    document: &'a Document,
    resolved: BTreeMap<usize, Drawn>,
}

pub(super) struct Drawn {
    scene: Scene,
    items: IdMap<Vec<ItemId>>,
    pub zones: Zones,
}

/// The items of each annotation.
pub(super) fn by_annotation(scene: &Scene) -> IdMap<Vec<ItemId>> {
    let mut items = IdMap::<Vec<_>>::default();
    for (id, item) in scene.items() {
        item.annotation()
            .into_iter()
            .for_each(|annotation| items.entry(annotation).or_default().push(id));
    }
    items
}

impl<'a> Scenes<'a> {
    pub fn new(document: &'a Document) -> Self {
        Self { document, resolved: BTreeMap::new() }
    }

    pub fn of(&mut self, view: &View) -> &Drawn {
        self.resolved.entry(view.index).or_insert_with(|| {
            let scene = self.document.scene_with(view, &SceneOptions::new().part(false));
            Drawn { items: by_annotation(&scene), zones: zones::of(&scene), scene }
        })
    }

    /// Fitted into a box on paper, at its left.
    pub fn excerpt(&mut self, view: &View, annotation: InstanceId, room: Rect) -> Option<Item> {
        let is_in_space = !matches!(view.kind, ViewKind::Sheet | ViewKind::Semantic);
        let facing = is_in_space.then(|| self.document.camera_facing(annotation)).flatten();
        let Drawn { scene, items, .. } = self.of(view);
        let items = items.get(&annotation)?.iter().filter_map(|&id| scene.item(id));
        let marks = items.clone().flat_map(Item::marks);
        let text = marks.clone().find_map(|mark| match &mark.primitive {
            Primitive::Text(text) => Some(text),
            _ => None,
        });
        let camera = text.map_or(facing.unwrap_or(scene.camera()), |text| {
            let (right, up) = (text.frame.matrix3.x_axis, text.frame.matrix3.y_axis);
            Camera::looking(DVec3::ZERO, up.cross(right), up.reject_from(right))
        });

        // A frame, and a sign that is a symbol of its own, lie a little outside the words.
        let words = Legend::of(items, &camera)?.window;
        let margin = match text {
            Some(text) if view.kind == ViewKind::Semantic => DVec2::splat(0.7 * text.height()),
            Some(text) => DVec2::new(2.0, 0.7) * text.height(),
            None => DVec2::splat(0.08 * words.size().min_element()),
        };
        let window = Rect { min: words.min - margin, max: words.max + margin };
        let line = text.map_or(window.size().y / 2.0, |text| 2.0 * text.height());
        let scale = (room.size() / window.size()).min_element().min(TALLEST_LINE / line);
        let left = DVec2::new(room.min.x + window.size().x * scale / 2.0, room.centre().y);
        // It is pressed all but flat, so that its frames can still be inverted.
        let to_paper = DAffine3::from_translation(left.extend(0.0))
            * DAffine3::from_scale(DVec3::new(scale, scale, scale * 1e-9))
            * DAffine3::from_translation(-window.centre().extend(0.0))
            * camera.plane().inverse();
        let cut = Rect {
            min: left - window.size() * scale / 2.0,
            max: left + window.size() * scale / 2.0,
        };
        let region = (scale.is_normal())
            .then(|| Region::inside(&Path::polygon(cut.corners().map(|it| it.extend(0.0)))))?;
        let marks = marks.filter_map(|mark| {
            let mut mark = mark.clone().transformed(&to_paper);
            if let Primitive::Curve(curve) = &mut mark.primitive {
                curve.stroke = Stroke::solid(PEN);
            }
            region.clip(mark).filter(|mark| mark.is_sound())
        });
        Some(Item::new(marks.collect())).filter(|item| !item.bounds().is_empty())
    }
}
