//! The masks of one picture, each made once for all the tiles that need it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use callout_core::id::NumberMap;
use callout_core::scene::{FillRule, Shape};
use callout_core::tessellate::weight;
use glam::{Mat2, Vec4};

use super::mask::Mask;
use super::outlines::{OutlineKind, outline};
use super::speck::{PHASES, Speck};

/// The largest scale, in pixels to a shape's unit, at which the shape gets a mask.
const LARGEST_UNIT: f32 = 24.0;
/// Adding this to a small `f32` rounds it to 1/256, so that nearly equal sizes share a mask.
const ROUNDER: f32 = 49152.0;
const SLOTS: usize = 4096;
/// A cache that holds more bytes than this is started afresh.
const MOST_BYTES: usize = 32 << 20;

/// The shape's key, and its rounded map to pixels. A mask depends on nothing else, so it does not
/// matter which thread makes it.
type Key = (u64, u64, u64);

pub(super) struct ShapeMasks {
    pub blank: Option<Mask>,
    pub ink: Option<Mask>,
    /// The ink as a speck, if it is small enough and the shape has no blank.
    pub speck: Option<Speck>,
}

#[derive(Default)]
struct Cache {
    /// The masks for each key. `None` for a shape that is too large.
    masks: NumberMap<Key, Option<Arc<ShapeMasks>>>,
    bytes: usize,
}

impl Cache {
    fn insert(&mut self, key: Key, masks: Option<Arc<ShapeMasks>>) {
        let parts = masks.iter().flat_map(|own| [&own.blank, &own.ink]).flatten();
        self.bytes += size_of::<(Key, ShapeMasks)>() + parts.map(Mask::bytes).sum::<usize>();
        self.bytes += masks.iter().flat_map(|own| &own.speck).count() * 4 * PHASES * PHASES;
        if self.bytes > MOST_BYTES {
            *self = Self::default();
        }
        self.masks.insert(key, masks);
    }
}

#[derive(Default)]
pub(super) struct SharedMasks(Mutex<Cache>);

impl SharedMasks {
    fn lock(&self) -> MutexGuard<'_, Cache> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The masks that one tile has used lately, in front of the shared cache so as to need no lock.
pub(super) struct Masks<'a> {
    /// Each entry is in the slot that its key hashes to.
    recent: Vec<Option<(Key, Option<Arc<ShapeMasks>>)>>,
    shared: &'a SharedMasks,
    thinnest_line: f64,
}

impl<'a> Masks<'a> {
    pub fn new(shared: &'a SharedMasks, thinnest_line: f64) -> Self {
        Self { recent: Vec::new(), shared, thinnest_line }
    }

    /// The masks of a shape at one size, made on first use. `None` if the shape is too large.
    #[inline(always)]
    pub fn get(&mut self, shape: &Shape, to_pixels: Mat2) -> Option<&ShapeMasks> {
        let numbers = Vec4::from_array(to_pixels.to_cols_array());
        if !numbers.abs().cmple(Vec4::splat(LARGEST_UNIT)).all() {
            return None;
        }
        let raised = numbers + ROUNDER;
        let [a, b, c, d] = raised.to_array().map(|number| u64::from(number.to_bits()));
        let key = (shape.key(), a << 32 | b, c << 32 | d);
        let hash = (key.0 ^ key.1 ^ key.2 << 16).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let slot = (hash >> (u64::BITS - SLOTS.ilog2())) as usize;
        if !matches!(self.recent.get(slot), Some(Some((known, _))) if *known == key) {
            self.fetch(slot, key, shape, Mat2::from_cols_array(&(raised - ROUNDER).to_array()));
        }
        self.recent[slot].as_ref()?.1.as_deref()
    }

    #[cold]
    fn fetch(&mut self, slot: usize, key: Key, shape: &Shape, to_pixels: Mat2) {
        let known = self.shared.lock().masks.get(&key).cloned();
        let masks = known.unwrap_or_else(|| {
            let made = rasterise(shape, to_pixels, self.thinnest_line).map(Arc::new);
            self.shared.lock().insert(key, made.clone());
            made
        });
        self.recent.resize(SLOTS, None);
        self.recent[slot] = Some((key, masks));
    }
}

fn rasterise(shape: &Shape, to_pixels: Mat2, thinnest_line: f64) -> Option<ShapeMasks> {
    let size = f64::from(to_pixels.x_axis.length().max(to_pixels.y_axis.length()));
    let pen = weight::pen(shape, to_pixels.determinant().abs().sqrt().into(), thinnest_line);
    let mask = |kinds: &[(OutlineKind, FillRule)]| {
        let drawn = kinds.iter().filter(|(kind, _)| !kind.path(shape).is_empty());
        let regions: Vec<_> =
            drawn.map(|&(kind, rule)| (outline(shape, kind, size), rule)).collect();
        if regions.is_empty() { Some(None) } else { Mask::new(&regions, to_pixels).map(Some) }
    };
    let ink =
        [(OutlineKind::Fill, shape.fill_rule()), (OutlineKind::stroke(pen), FillRule::NonZero)];
    let (blank, ink) = (mask(&[(OutlineKind::Blank, FillRule::NonZero)])?, mask(&ink)?);
    let speck = ink.as_ref().filter(|_| blank.is_none()).and_then(Mask::as_speck);
    Some(ShapeMasks { blank, ink, speck })
}
