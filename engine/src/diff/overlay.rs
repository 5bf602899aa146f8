//! Both revisions of a view in one picture.

use callout_core::geometry::{Camera, Path, Rect, Segment};
use callout_core::id::IdMap;
use callout_core::scene::{
    Colour, Curve, Ink, Item, ItemId, Mark, PartStyle, Primitive, Role, Scene, Stroke,
};
use glam::DVec3;

use super::piece::{self, Piece};
use super::{Diff, Subject, faces};
use crate::document::{Document, SceneOptions, View, ViewKind};

/// A fill longer than this many millimetres is made pale, so that what lies on it can be read.
const LARGEST_SOLID: f64 = 10.0;
const PALE: u8 = 70;

/// A view with its changes marked, on white.
///
/// The orange and the blue are Okabe and Ito's. They differ in lightness too, so they stay apart
/// for every kind of colour blindness.
#[derive(Debug)]
#[non_exhaustive]
#[doc(alias = "Redline")]
pub struct Overlay {
    /// The picture of both revisions.
    ///
    /// Items from the old file have no ids, since those would name other things in the new one. The
    /// new file's bodies come first, tinted, and then bodies with the old faces that have gone.
    pub scene: Scene,
    /// For each of [`Diff::changes`], its items in the scene. For an annotation, the last item is
    /// the dashed box around it.
    pub items: Vec<Vec<ItemId>>,
}

impl Overlay {
    /// The colour of ink that only the old file has.
    pub const OLD: Colour = Colour::rgb(0xe6, 0x9f, 0x00);
    /// The colour of ink that only the new file has.
    pub const NEW: Colour = Colour::rgb(0x00, 0x72, 0xb2);
    /// The colour of the rest of a changed annotation, and of the dashed box around it.
    pub const KEPT: Colour = Colour::BLACK;
    /// The colour of everything that has not changed.
    pub const UNCHANGED: Colour = Colour::rgb(0xb4, 0xb4, 0xb4);
}

impl Diff {
    /// Draws a view of the new file over the same view of the old one. The documents must be
    /// those that were compared.
    pub fn overlay(
        &self,
        old: &Document,
        new: &Document,
        view: &View,
        options: &SceneOptions,
    ) -> Overlay {
        let after = new.scene_with(view, options);
        let (camera, sheet) = (after.camera(), after.bounds());
        let twin = self.old_views.get(view.index - 1).and_then(|&place| old.views().get(place?));
        let before =
            twin.map(|twin| old.scene_with(twin, &options.camera(camera))).unwrap_or_default();

        let is_shaded = after.part_style() == PartStyle::Shaded;
        let own = self
            .changes
            .iter()
            .position(|change| change.subject == Subject::Part && change.views == [view.index]);
        let part =
            own.or(self.changes.iter().position(|change| is_shaded && !change.faces.is_empty()));
        let bodies = faces::tinted_bodies(
            self.changes.iter().flat_map(|change| &change.faces),
            &before,
            &after,
        );
        let mut groups: Vec<[Vec<&Item>; 2]> = vec![Default::default(); self.changes.len()];
        let mut scene = Scene::default().with_bodies(bodies, after.part_style());
        scene.exact_lines = after.exact_lines;
        for (side, source) in [&before, &after].into_iter().enumerate() {
            let annotations =
                self.changes.iter().zip(0..).filter(|(c, _)| c.subject == Subject::Annotation);
            let places: IdMap<usize> = annotations
                .filter_map(|(c, place)| Some(([&c.old, &c.new][side].as_ref()?.id?, place)))
                .collect();
            for (_, item) in source.items() {
                match item.annotation().map_or(part, |id| places.get(&id).copied()) {
                    Some(place) => groups[place][side].push(item),
                    None if side == 1 => {
                        let marks =
                            item.marks().iter().map(|mark| inked(mark.clone(), Overlay::UNCHANGED));
                        scene.add(item.with_marks(marks.collect()));
                    }
                    None => {}
                }
            }
        }

        let gone =
            scene.bodies().skip(after.bodies().len()).filter(|_| view.kind != ViewKind::Sheet);
        let mut bounds =
            gone.map(|(_, body)| Camera::margined(camera.seen_body(body))).fold(sheet, Rect::union);
        let mut items = Vec::new();
        for (place, [was, is]) in groups.into_iter().enumerate() {
            let is_part = part == Some(place);
            let mut marked =
                compared(&was, &is, if is_part { Overlay::UNCHANGED } else { Overlay::KEPT });
            if is_part && after.bodies().len() > 0 && !after.exact_lines {
                // As an annotation, a changed edge keeps its colour and no face can hide it.
                let is_changed = |mark: &Mark| mark.ink != Ink::Colour(Overlay::UNCHANGED);
                let changed = marked.iter_mut().filter(|item| item.marks().iter().any(is_changed));
                changed.for_each(|item| item.role = Role::Annotation);
            }
            let seen = marked.iter().map(|item| camera.seen(item)).fold(Rect::EMPTY, Rect::union);
            if !seen.is_empty() {
                // A box round the change lets a reader find one digit on a large sheet.
                let unit = sheet.size().max_element() / 400.0;
                let around = seen.inflated(2.0 * unit);
                let path = Path::polygon(around.corners().map(|c| c.extend(0.0)))
                    .transformed(&camera.plane());
                let stroke = Stroke::solid(0.3 * unit).with_dashes(&[[1.5 * unit, unit]]);
                let mut frame = Item::new(vec![Mark::new(
                    Overlay::KEPT,
                    Primitive::Curve(Curve { path, stroke }),
                )]);
                frame.layers = marked[0].layers.clone();
                marked.extend((!is_part).then_some(frame));
                if sheet.inflated(sheet.size().max_element()).intersects(seen) {
                    bounds = bounds.union(seen);
                }
            }
            items.push(marked.into_iter().map(|item| scene.add(item)).collect());
        }
        (scene.camera, scene.bounds) = (camera, Some(bounds));
        (scene.diagnostics, scene.fonts) = (after.diagnostics.clone(), after.fonts.clone());
        Overlay { scene, items }
    }
}

/// The pieces that have gone, and over them the new items with their new and kept pieces coloured.
fn compared(was: &[&Item], is: &[&Item], kept: Colour) -> Vec<Item> {
    let [old, new] = [was, is].map(|items| piece::of_items(items.iter().copied()));
    let (mut found, mut taken) = (vec![None; old.len()], vec![false; new.len()]);
    piece::find(&old, &new, DVec3::ZERO, &mut found, &mut taken);
    let mut stays = vec![true; old.len()];
    for (i, found) in found.into_iter().enumerate() {
        let is_same = |a: &Piece, b: &Piece| a.string == b.string;
        stays[i] = found.is_some_and(|j| is_same(&old[i], &new[j]));
        found.inspect(|&j| taken[j] = stays[i]);
    }
    let gone = selected(was, &stays, &[(false, Overlay::OLD)]).into_iter().map(|mut item| {
        item.set_ids(None, None);
        item.body = None;
        item.attachment.take_if(|it| matches!(**it, callout_core::scene::Attachment::Geometry(_)));
        item
    });
    gone.chain(selected(is, &taken, &[(true, kept), (false, Overlay::NEW)])).collect()
}

/// Copies of the items, with each piece in the colour that `colours` gives its flag, or left out if
/// there is none. Blanking is left out too, or it would hide the other revision.
fn selected(items: &[&Item], mut flags: &[bool], colours: &[(bool, Colour)]) -> Vec<Item> {
    let mut selected = Vec::new();
    for item in items {
        let mut marks = Vec::new();
        for mark in item.marks() {
            let own = flags.split_off(..piece::of_mark(mark).len()).unwrap_or_default();
            let parts = colours
                .iter()
                .filter_map(|&(flag, colour)| Some(inked(part_of(mark, own, flag)?, colour)));
            marks.extend(parts.filter(|mark| mark.ink != Ink::Paper));
        }
        selected.extend((!marks.is_empty()).then(|| item.with_marks(marks)));
    }
    selected
}

/// The contours or triangles of a mark whose flag is `flag`. An area is kept or changed as a whole.
fn part_of(mark: &Mark, flags: &[bool], flag: bool) -> Option<Mark> {
    let mut part = mark.clone();
    let mut wanted = flags.iter().map(|&own| own == flag);
    match &mut part.primitive {
        Primitive::Curve(curve) => {
            let mut is_wanted = false;
            for segment in std::mem::take(&mut curve.path).segments() {
                if matches!(segment, Segment::Move(_)) {
                    is_wanted = wanted.next() == Some(true);
                }
                if is_wanted {
                    curve.path.push(segment);
                }
            }
        }
        Primitive::Triangles(mesh) => mesh.indices.retain(|_| wanted.next() == Some(true)),
        _ => return (flags.iter().all(|&own| own) == flag).then_some(part),
    }
    flags.contains(&flag).then_some(part)
}

fn inked(mut mark: Mark, colour: Colour) -> Mark {
    let is_large = matches!(mark.primitive, Primitive::Fill(_))
        && mark.bounds().size().length() > LARGEST_SOLID;
    if mark.ink != Ink::Paper {
        mark.ink = Ink::Colour(Colour { a: if is_large { PALE } else { u8::MAX }, ..colour });
    }
    mark
}
