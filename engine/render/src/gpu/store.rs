//! What the device holds of one scene.
//!
//! An item is encoded when it first comes into view, and again only if it is edited or the zoom
//! leaves every level of detail that it has been encoded for. Each encoding is a variant, whose
//! records are appended to streams and never changed. Records are `f32`, measured from an anchor
//! near them. An item too large on the screen for that is a close-up instead: it is clipped to the
//! picture in `f64`, for that frame alone.

use std::ops::Range;
use std::sync::{Arc, Weak};

use callout_core::limits::Limits;
use callout_core::scene::{Appearance, Item, ItemId, Role, Scene, Viewport};
use callout_core::tessellate::{Frustum, weight};
use glam::DVec3;

use super::Detail;
use super::bucket::{Batch, Bucket, InkRun, Schedule, Unordered};
use super::encoder::Encoder;
use super::faces::Meshes;
use super::groups::Groups;
use super::lod::{Lod, LodSelector};
use super::pages::Pages;
use super::palette::Palette;
use super::record::Record;
use super::shapes::Shapes;
use super::streams::Streams;
use crate::shading::Pass;

/// Within this many pixels of its anchor, `f32` places a point to a thirtieth of a pixel.
const ANCHOR_REACH: f64 = (1 << 19) as f64;
/// An item longer than this many pixels is a close-up.
const LARGEST_WHOLE_ITEM: f64 = ANCHOR_REACH / 4.0;
/// Fewer records than this are never worth clearing away.
const SMALL_STORE: u32 = 1 << 19;
/// How many times the records of its largest frame a store may hold.
const SLACK: u32 = 8;
const NONE: u32 = u32::MAX;

/// One picture to be made.
pub(super) struct Request<'a> {
    pub scene: &'a Scene,
    pub viewport: &'a Viewport,
    pub appearance: &'a Appearance,
    pub limits: &'a Limits,
    pub detail: Detail,
}

/// The records of one item for one level of detail.
#[derive(Clone, Debug)]
struct Variant {
    lod: Lod,
    pieces: Range<u32>,
    /// Why the records may be reordered among their neighbours. `None` if they have several inks.
    unordered: Option<Unordered>,
    anchor: u32,
    /// The index of the item's previous variant, or `NONE`.
    older: u32,
}

#[derive(Debug)]
pub(super) struct Store {
    scene: Weak<()>,
    revision: u64,
    /// The newest variant of each item.
    newest: Vec<u32>,
    variants: Vec<Variant>,
    /// The records of variants, each with its bucket and its stream.
    pieces: Vec<(Bucket, u32, Range<u32>)>,
    ink_run: InkRun,
    groups: Groups,
    /// The records of the item that is being encoded.
    scratch: Vec<Record>,
    /// The points that records are measured from. The first is the middle of the scene, which
    /// serves everything until the zoom is deep.
    anchors: Vec<DVec3>,
    largest_frame: u32,
    pub streams: Streams,
    pub palette: Palette,
    /// The bodies' meshes, sent when the faces are first drawn.
    pub meshes: Option<Meshes>,
}

impl Store {
    pub fn new(scene: &Scene) -> Self {
        let centre = scene.extent().centre();
        Self {
            scene: Arc::downgrade(scene.identity()),
            revision: scene.revision(),
            newest: Vec::new(),
            variants: Vec::new(),
            pieces: Vec::new(),
            ink_run: InkRun::default(),
            groups: Groups::new(scene),
            scratch: Vec::new(),
            anchors: vec![if centre.is_finite() { centre } else { DVec3::ZERO }],
            largest_frame: 0,
            streams: Streams::default(),
            palette: Palette::default(),
            meshes: None,
        }
    }

    pub fn is_of(&self, scene: &Scene) -> bool {
        self.scene.as_ptr() == Arc::as_ptr(scene.identity())
    }

    pub fn is_orphan(&self) -> bool {
        self.scene.strong_count() == 0
    }

    /// Forgets edited items, or everything if most of what is held is of no more use.
    pub fn catch_up(&mut self, scene: &Scene) {
        let held = self.streams.record_count().max(self.variants.len() as u32);
        let bloated = held > SMALL_STORE.max(self.largest_frame.saturating_mul(SLACK));
        let edits = scene.edits_since(self.revision).filter(|_| !bloated);
        if edits.is_none() {
            *self = Self { meshes: self.meshes.take(), ..Self::new(scene) };
        }
        self.newest.resize(scene.slot_count(), NONE);
        for &id in edits.into_iter().flatten() {
            self.newest[id.index()] = NONE;
            self.groups.forget(id);
        }
        self.revision = scene.revision();
    }

    /// The batches to draw, in order, for the whole scene or for one pass over faces. Items that
    /// are not yet encoded are added to the streams, or to `close_ups`.
    pub fn plan(
        &mut self,
        request: &Request,
        pass: Option<Pass>,
        shapes: &mut Shapes,
        close_ups: &mut Pages,
    ) -> Vec<Batch> {
        let Request { scene, viewport, appearance, .. } = *request;
        let window = viewport.rect().inflated(weight::spread(appearance));
        let frustum = Frustum::new(viewport, window);
        let even_scale = (!viewport.is_perspective()).then(|| frustum.scale([DVec3::ZERO]));
        let plain = scene.items_in(viewport, window).into_iter().map(|id| (id, None));
        let lit = appearance.highlights.iter().map(|(&id, &colour)| (id, Some(colour)));
        let shows_all = appearance.shows_all() && pass.is_none();

        let mut schedule = Schedule::default();
        for (id, highlight) in plain.chain(lit) {
            // Reading an item costs a cache miss, so an encoded one is read only if need be.
            let item = || scene.item(id).filter(|item| !item.bounds().is_empty());
            let is_wanted = |item| {
                pass.is_none_or(|pass| pass.holds(scene, item, highlight.is_some()))
                    && appearance.shows(item)
            };
            if !shows_all && !item().is_some_and(is_wanted) {
                continue;
            }
            let scale = even_scale.or_else(|| Some(frustum.scale(item()?.bounds().corners())));
            let Some(scale) = scale.map(|scale| scale as f32).filter(|&s| s > 0.0) else {
                continue;
            };
            let known = self.variant(id, scale, request.detail).cloned();
            if let Some(variant) =
                known.or_else(|| self.encode(id, item()?, scale, request, shapes))
            {
                let anchor = self.anchors[variant.anchor as usize];
                for (bucket, stream, records) in
                    variant.pieces.map(|index| self.pieces[index as usize].clone())
                {
                    schedule.add(
                        Batch { bucket, stream: Some(stream), records, anchor, highlight },
                        variant.unordered,
                    );
                }
            } else if let Some(item) = item() {
                self.close_up(item, request, shapes, close_ups, |bucket, records, anchor| {
                    schedule.add(Batch { bucket, stream: None, records, anchor, highlight }, None);
                });
            }
        }
        let batches = schedule.finish();
        let drawn = batches.iter().map(|batch| batch.records.len() as u32).sum();
        self.largest_frame = self.largest_frame.max(drawn);
        batches
    }

    fn variant(&self, id: ItemId, scale: f32, detail: Detail) -> Option<&Variant> {
        let at = |index: u32| self.variants.get(index as usize);
        std::iter::successors(at(*self.newest.get(id.index())?), |variant| at(variant.older))
            .find(|variant| variant.lod.holds(scale, detail))
    }

    /// Makes a variant, unless the item is a close-up.
    fn encode(
        &mut self,
        id: ItemId,
        item: &Item,
        scale: f32,
        request: &Request,
        shapes: &mut Shapes,
    ) -> Option<Variant> {
        let mut selector = LodSelector::new(scale, request.detail);
        let (centre, length) = (item.bounds().centre(), item.bounds().size().length());
        if !scale.is_finite() || !selector.fits(length, LARGEST_WHOLE_ITEM) {
            return None;
        }
        let mut anchor = 0;
        if !selector.fits(centre.distance(self.anchors[0]) + length, ANCHOR_REACH) {
            // Anchors lie on a grid, so that neighbours share an anchor and a draw.
            let pitch = ANCHOR_REACH / 2.0 / selector.step();
            let near = (centre / pitch).round() * pitch;
            if self.anchors.last() != Some(&near) {
                self.anchors.push(near);
            }
            anchor = self.anchors.len() - 1;
        }

        let mut encoder = Encoder {
            records: &mut self.scratch,
            palette: &mut self.palette,
            shapes,
            limits: request.limits,
            selector,
            cut: None,
            anchor: Some(self.anchors[anchor]),
            is_annotation: item.role() == Role::Annotation,
            is_tangled: false,
        };
        encoder.item(item);
        if encoder.is_tangled {
            self.scratch.clear();
            return None;
        }
        let lod = encoder.selector.lod();
        let older = std::mem::replace(&mut self.newest[id.index()], self.variants.len() as u32);
        let ink = self.palette.only_ink(&self.scratch);
        let group = ink.and(self.groups.of(id));
        let sorted = self.ink_run.is_long_with(ink, self.scratch.len()) || group.is_some();
        let unordered = group.map(Unordered::Apart).or(ink.map(Unordered::OneInk));
        let pieces = self.distribute(sorted, lod);
        self.variants.push(Variant { lod, pieces, unordered, anchor: anchor as u32, older });
        self.variants.last().cloned()
    }

    /// Moves the records of an item into their buckets, and gives the pieces that they make.
    fn distribute(&mut self, sorted: bool, lod: Lod) -> Range<u32> {
        let first = self.pieces.len();
        for record in self.scratch.drain(..) {
            let bucket = if sorted { record.bucket() } else { Bucket::Mixed };
            let own = self.pieces[first..].iter().position(|piece| piece.0 == bucket);
            let (_, stream, records) = match own {
                Some(place) => &mut self.pieces[first + place],
                None => {
                    let stream = self.streams.find(bucket, lod);
                    let next = self.streams.pages[stream as usize].len();
                    self.pieces.push_mut((bucket, stream, next..next))
                }
            };
            records.end += 1;
            self.streams.pages[*stream as usize].pending.push(record);
        }
        first as u32..self.pieces.len() as u32
    }

    /// Encodes what the picture shows of each mark, and calls `made` with its bucket, records and
    /// anchor.
    pub fn close_up(
        &mut self,
        item: &Item,
        request: &Request,
        shapes: &mut Shapes,
        pages: &mut Pages,
        mut made: impl FnMut(Bucket, Range<u32>, DVec3),
    ) {
        for mark in item.marks() {
            let margin = mark.reach() * request.viewport.pixels_per_mm()
                + weight::spread(request.appearance);
            let first = pages.len();
            let mut encoder = Encoder {
                records: &mut pages.pending,
                palette: &mut self.palette,
                shapes,
                limits: request.limits,
                selector: LodSelector::new(f32::MAX, Detail::Exact),
                cut: Some(Frustum::new(request.viewport, request.viewport.rect().inflated(margin))),
                anchor: None,
                is_annotation: item.role() == Role::Annotation,
                is_tangled: false,
            };
            encoder.mark(mark);
            if let Some(anchor) = encoder.anchor {
                let bucket = if encoder.is_tangled { Bucket::Rasterised } else { Bucket::Mixed };
                made(bucket, first..pages.len(), anchor);
            }
        }
    }
}
