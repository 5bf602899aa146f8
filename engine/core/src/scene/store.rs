use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use super::index::Index;
use super::ray::RunBounds;
use super::{Body, BodyId, Colour, Item, ItemId, PartStyle, Viewport};
use crate::diagnostic::Diagnostic;
use crate::font::FontFile;
use crate::geometry::Camera;
use crate::geometry::{Bounds, Rect};

/// The most edits that are remembered, for a renderer to catch up on one by one. A renderer that is
/// further behind starts afresh.
const JOURNAL_LENGTH: usize = 1 << 16;

/// The resolved picture of one view, in millimetres.
#[derive(Debug)]
#[doc(alias = "DisplayList")]
pub struct Scene {
    /// A removed item leaves its slot empty, so that ids and paint order hold.
    slots: Vec<Option<Item>>,
    /// The items that have, or have had, a scan beneath them.
    frames: BTreeSet<ItemId>,
    bodies: Vec<Body>,
    #[doc(hidden)]
    pub part_style: PartStyle,
    #[doc(hidden)]
    pub exact_lines: bool,
    /// As [`Preset::thin_walls`](crate::preset::Preset::thin_walls).
    #[doc(hidden)]
    pub thin_walls: bool,
    /// The part's lines before hidden stretches were cut out, silhouettes aside. They are kept for
    /// a page that has another camera.
    #[doc(hidden)]
    pub whole_lines: Option<Vec<Item>>,
    extent: Bounds,
    index: OnceLock<Index>,
    run_bounds: OnceLock<RunBounds>,
    identity: Arc<()>,
    revision: u64,
    journal: Vec<ItemId>,
    #[doc(hidden)]
    pub camera: Camera,
    #[doc(hidden)]
    pub bounds: Option<Rect>,
    #[doc(hidden)]
    pub background: Option<Colour>,
    #[doc(hidden)]
    pub diagnostics: Vec<Diagnostic>,
    #[doc(hidden)]
    pub fonts: Vec<Arc<FontFile>>,
}

impl Default for Scene {
    fn default() -> Self {
        Self::from_items(Vec::new())
    }
}

/// A renderer treats the clone as a new scene, and reuses nothing that it made for the original.
impl Clone for Scene {
    fn clone(&self) -> Self {
        Self {
            slots: self.slots.clone(),
            frames: self.frames.clone(),
            bodies: self.bodies.clone(),
            whole_lines: self.whole_lines.clone(),
            index: OnceLock::new(),
            run_bounds: OnceLock::new(),
            identity: Arc::new(()),
            revision: 0,
            journal: Vec::new(),
            diagnostics: self.diagnostics.clone(),
            fonts: self.fonts.clone(),
            ..*self
        }
    }
}

impl Scene {
    #[doc(hidden)]
    pub fn from_items(items: Vec<Item>) -> Self {
        let extent = items.iter().map(Item::ink_bounds).fold(Bounds::EMPTY, Bounds::union);
        let frames =
            (0..).zip(&items).filter_map(|(id, it)| it.underlay().map(|_| ItemId(id))).collect();
        let mut slots: Vec<_> = items.into_iter().map(Some).collect();
        slots.shrink_to_fit();
        Self {
            extent,
            slots,
            frames,
            bodies: Vec::new(),
            part_style: PartStyle::Wire,
            exact_lines: false,
            thin_walls: true,
            whole_lines: None,
            index: OnceLock::new(),
            run_bounds: OnceLock::new(),
            identity: Arc::new(()),
            revision: 0,
            journal: Vec::new(),
            camera: Camera::default(),
            bounds: None,
            background: None,
            diagnostics: Vec::new(),
            fonts: Vec::new(),
        }
    }

    #[doc(hidden)]
    pub fn with_bodies(self, bodies: Vec<Body>, part_style: PartStyle) -> Self {
        let extent = bodies.iter().map(Body::bounds).fold(self.extent, Bounds::union);
        Self { bodies, part_style, extent, ..self }
    }

    /// The part's faces, which lie beneath all items. A wire picture has none.
    pub fn bodies(&self) -> impl ExactSizeIterator<Item = (BodyId, &Body)> + Clone {
        self.bodies.iter().enumerate().map(|(index, body)| (BodyId::new(index), body))
    }

    #[doc(hidden)]
    pub fn body_list(&self) -> &[Body] {
        &self.bodies
    }

    /// The body with this id, if the scene has one.
    pub fn body(&self, id: BodyId) -> Option<&Body> {
        self.bodies.get(id.index())
    }

    /// How the part is drawn.
    pub fn part_style(&self) -> PartStyle {
        self.part_style
    }

    /// Whether the part's lines are already cut where faces hide them from the scene's camera.
    /// Otherwise the renderers hide them by depth, which is right from any side.
    pub fn has_exact_lines(&self) -> bool {
        self.exact_lines
    }

    /// The items in paint order.
    pub fn items(&self) -> impl Iterator<Item = (ItemId, &Item)> {
        let slots = self.slots.iter().enumerate();
        slots.filter_map(|(index, slot)| Some((ItemId(index as u32), slot.as_ref()?)))
    }

    /// One item, unless it has been removed.
    pub fn item(&self, id: ItemId) -> Option<&Item> {
        self.slots.get(id.index())?.as_ref()
    }

    /// The id with this [`index`](ItemId::index), for a host that keeps ids as numbers. `None` if
    /// there is no such item, or it has been removed.
    pub fn item_id(&self, index: usize) -> Option<ItemId> {
        self.slots.get(index)?.as_ref().map(|_| ItemId(index as u32))
    }

    /// The items that may have a scan beneath them, in paint order.
    pub(super) fn frames(&self) -> impl Iterator<Item = &Item> {
        self.frames.iter().filter_map(|&id| self.item(id))
    }

    /// Adds an item, to be painted over the others. The [`bounds`](Self::bounds) grow to hold it.
    pub fn add(&mut self, item: Item) -> ItemId {
        let id = ItemId(self.slots.len() as u32);
        self.slots.push(None);
        self.make_room(&item);
        self.set(id, Some(item));
        id
    }

    /// Puts an item in the place of another, and gives the old one back. The
    /// [`bounds`](Self::bounds) grow to hold it, unless they left the old one out.
    pub fn replace(&mut self, id: ItemId, item: Item) -> Option<Item> {
        if self.slots.get(id.index())?.as_ref().is_none_or(|old| self.overhang(old).is_none()) {
            self.make_room(&item);
        }
        self.set(id, Some(item))
    }

    /// Where an item lies, if that is past bounds that have been set. The width of a line along a
    /// sheet's edge does not count.
    fn overhang(&self, item: &Item) -> Option<Rect> {
        let bounds = self.bounds?;
        let room = bounds.inflated(item.reach() + 1e-6 * bounds.size().max_element());
        let seen = self.camera.seen(item);
        let is_within = seen.is_empty() || room.contains(seen.min) && room.contains(seen.max);
        (!is_within).then_some(seen)
    }

    fn make_room(&mut self, item: &Item) {
        if let Some((bounds, seen)) = self.bounds.zip(self.overhang(item)) {
            let all = bounds.union(seen);
            let margin = Camera::margined(all).max.x - all.max.x;
            self.bounds = Some(bounds.union(seen.inflated(margin)));
        }
    }

    /// Takes an item out. The ids of the others stay as they are.
    pub fn remove(&mut self, id: ItemId) -> Option<Item> {
        self.set(id, None)
    }

    pub(super) fn set(&mut self, id: ItemId, item: Option<Item>) -> Option<Item> {
        let slot = self.slots.get_mut(id.index())?;
        let old = std::mem::replace(slot, item);
        self.frames.extend(slot.as_ref().and_then(Item::underlay).map(|_| id));
        if let Some(index) = self.index.get_mut() {
            old.iter().for_each(|old| index.remove(id, old));
            slot.iter().for_each(|new| index.insert(id, new));
        }
        self.extent = slot.iter().map(Item::ink_bounds).fold(self.extent, Bounds::union);
        if self.journal.len() == JOURNAL_LENGTH {
            self.journal.drain(..JOURNAL_LENGTH / 2);
        }
        self.journal.push(id);
        self.revision += 1;
        old
    }

    /// The camera of the view that the scene was made for.
    pub fn camera(&self) -> Camera {
        self.camera
    }

    /// What a picture covers, as the camera sees it: the sheet, else the content and a margin. It
    /// grows to hold what is added.
    pub fn bounds(&self) -> Rect {
        self.bounds.unwrap_or_else(|| self.frame(&self.camera))
    }

    /// The bounds of the items and bodies on any camera's picture plane, with a small margin. Never
    /// empty.
    pub fn frame(&self, camera: &Camera) -> Rect {
        let items = self.items().map(|(_, item)| camera.seen(item));
        let bodies = self.bodies.iter().map(|body| camera.seen_body(body));
        Camera::margined(items.chain(bodies).fold(Rect::EMPTY, Rect::union))
    }

    /// A viewport of `size` pixels that shows all of the scene's [`bounds`](Self::bounds) through
    /// its camera.
    pub fn viewport(&self, size: [u32; 2]) -> Viewport {
        Viewport::fitting(self.camera, self.bounds(), size)
    }

    /// A box in space that holds every item and body. Removing items does not shrink it.
    pub fn extent(&self) -> Bounds {
        self.extent
    }

    /// The colour of the paper: what the file declares, else white.
    pub fn background(&self) -> Colour {
        self.background.unwrap_or(Colour::WHITE)
    }

    /// What was lost, substituted or guessed while the scene was made.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The outline fonts that its text is set in. The built-in lettering is not among them.
    pub fn fonts(&self) -> impl Iterator<Item = &FontFile> {
        self.fonts.iter().map(|file| &**file)
    }

    /// The items that may put ink in a rectangle of the viewport's pixels, in paint order.
    #[doc(hidden)]
    pub fn items_in(&self, viewport: &Viewport, pixels: Rect) -> Vec<ItemId> {
        let seen = viewport.pixel_bounds(self.extent);
        if pixels.contains(seen.min) && pixels.contains(seen.max) {
            return self.items().map(|(id, _)| id).collect();
        }
        let index = self.index.get_or_init(|| Index::new(self.items()));
        index.select(|bounds| viewport.pixel_bounds(bounds).intersects(pixels))
    }

    /// As [`items_in`](Self::items_in), if the pixels show a small part of the scene and its index
    /// has been made already. Otherwise `None`, since it is quicker to look at every item.
    #[doc(hidden)]
    pub fn few_items_in(&self, viewport: &Viewport, pixels: Rect) -> Option<Vec<ItemId>> {
        let whole = viewport.pixel_bounds(self.extent).size().element_product();
        let is_small = 16.0 * pixels.size().element_product() < whole;
        (is_small && self.index.get().is_some()).then(|| self.items_in(viewport, pixels))
    }

    pub(super) fn run_bounds(&self) -> &RunBounds {
        self.run_bounds.get_or_init(|| RunBounds::new(&self.bodies))
    }

    /// One more than the greatest id ever given out.
    #[doc(hidden)]
    pub fn slot_count(&self) -> usize {
        self.slots.len()
    }

    /// A token that lives as long as the scene, so that a cache can tell scenes apart and see when
    /// one is gone.
    #[doc(hidden)]
    pub fn identity(&self) -> &Arc<()> {
        &self.identity
    }

    /// Counts the edits so far.
    #[doc(hidden)]
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// The items edited after a revision, unless that is too long ago to say.
    #[doc(hidden)]
    pub fn edits_since(&self, revision: u64) -> Option<&[ItemId]> {
        let count = usize::try_from(self.revision.checked_sub(revision)?).ok()?;
        Some(&self.journal[self.journal.len().checked_sub(count)?..])
    }
}
