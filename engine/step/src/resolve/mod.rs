//! From the model to scene items: walks down from a sheet or a draughting model, settling units,
//! placements, styles, layers and visibility on the way.
//!
//! [`GraphicsState`] is what an item inherits from all that contains it. Leaves add marks to one list,
//! which becomes an [`Item`] whenever the owner, the layers or the visibility change.

mod budget;
mod camera;
mod curve;
mod drawn;
mod fill;
mod font;
mod fork;
mod glyph;
mod library;
mod outcome;
mod part;
mod part_cache;
mod part_drawing;
mod part_lines;
mod section;
mod state;
mod style;
mod symbol;
mod terminator;
mod text;
mod text_size;
mod walk;

use std::collections::HashMap;
use std::sync::Arc;

use callout_core::diagnostic::Diagnostics;
use callout_core::font::FontFile;
use callout_core::geometry::{Bounds, Camera, Clipping};
use callout_core::id::IdMap;
use callout_core::id::InstanceId;
use callout_core::limits::Limits;
use callout_core::progress::Progress;
use callout_core::scan::Scan;
use callout_core::scene::{Attachment, Body, Curve, Item, Mark, Primitive, SymbolCache, TextBox};
use callout_core::text::{FontId, Fonts, Typesetter};
pub use camera::LARGEST_SHEET;
pub use library::{Library, LibraryFiles};
pub use outcome::{Omission, Outcomes};
pub use part_cache::PartCache;
use part_drawing::PartView;
pub use part_drawing::{Deflection, PartOptions};
pub use state::Facing;

use crate::model::Model;
use crate::model::quirks::Quirks;
use crate::part21::{Instance, Result};
use state::GraphicsState;

/// What all the views of one document are resolved with.
#[derive(Clone)]
pub struct Resources {
    pub fonts: Fonts,
    pub limits: Limits,
    pub library: Arc<Library>,
    pub progress: Progress,
    /// By the group that holds the frame of each.
    pub scans: IdMap<Arc<Scan>>,
}

/// What one walk is for.
#[derive(Clone, Copy, Debug, Default)]
pub struct WalkOptions {
    /// On a sheet the part has a style, and a text without a size has a usual one.
    pub sheet: bool,
    pub part: bool,
    pub part_options: PartOptions,
    /// Draw what the file marks invisible too.
    pub show_hidden: bool,
    /// Walk what is hidden too, and keep a [`Outcomes`].
    pub records_outcomes: bool,
    /// Note which way each item faces.
    pub records_facing: bool,
    pub kerning: bool,
    /// The caller will drop the annotations, so their lettering need not be made.
    pub omits_annotations: bool,
    /// What markers face.
    pub camera: Camera,
}

/// An item, with what is needed to account for it.
#[derive(Debug)]
pub struct DisplayItem {
    pub item: Item,
    /// Most items have none, and there may be millions.
    extras: Option<Box<Extras>>,
}

#[derive(Debug)]
struct Extras {
    shares: Vec<InstanceId>,
    facing: Option<Facing>,
}

impl From<Item> for DisplayItem {
    fn from(item: Item) -> Self {
        Self { item, extras: None }
    }
}

impl DisplayItem {
    /// Other occurrences that it is a part of, or that are parts of it.
    pub fn shares(&self) -> &[InstanceId] {
        self.extras.as_ref().map_or(&[], |extras| &extras.shares)
    }

    /// Known only in a survey.
    pub fn facing(&self) -> Option<Facing> {
        self.extras.as_ref()?.facing
    }
}

/// All that a walk has found.
pub struct Resolved {
    pub entries: Vec<DisplayItem>,
    pub bodies: Vec<Body>,
    /// What the part's items were cut from, if hidden lines have been removed.
    pub whole_lines: Option<Vec<Item>>,
    pub outcomes: Outcomes,
    pub diagnostics: Diagnostics,
    pub fonts: Vec<Arc<FontFile>>,
}

pub struct Resolver<'a> {
    model: &'a Model,
    resources: &'a Resources,
    parts: &'a PartCache,
    options: WalkOptions,

    /// The instances that lead to the one at hand: contexts for styles, and a guard against cycles.
    ancestors: Vec<InstanceId>,
    drawn: drawn::Drawn,
    /// Steps left before the walk gives up.
    budget: usize,
    overrides: Vec<style::Override<'a>>,

    placed_parts: Vec<part_drawing::PlacedPart>,
    bodies: Vec<Body>,
    /// What cuts the part, unless a camera on a sheet shows it.
    clipping: Option<Clipping>,

    typesetter: Typesetter,
    symbol_cache: SymbolCache,
    styles: style::Cache<'a>,
    fonts: IdMap<font::Font>,
    styled_glyphs: HashMap<(FontId, char), Vec<Mark>>,
    expansions: IdMap<usize>,

    marks: Vec<Mark>,
    text_boxes: Vec<TextBox>,
    shares: Vec<InstanceId>,
    facing: Option<Facing>,
    entries: Vec<DisplayItem>,
    outcomes: Outcomes,
    diagnostics: Diagnostics,
}

impl<'a> Resolver<'a> {
    pub fn new(
        model: &'a Model,
        resources: &'a Resources,
        parts: &'a PartCache,
        options: WalkOptions,
    ) -> Self {
        Self {
            model,
            resources,
            parts,
            options,
            ancestors: Vec::new(),
            drawn: drawn::Drawn::default(),
            budget: resources.limits.items.saturating_mul(budget::STEPS_PER_ITEM),
            overrides: Vec::new(),

            placed_parts: Vec::new(),
            bodies: Vec::new(),
            clipping: options.part_options.section.map(|it| Clipping::behind(vec![it])),
            typesetter: Typesetter::new(resources.fonts.clone()).with_kerning(options.kerning),
            symbol_cache: SymbolCache::default(),
            styles: style::Cache::default(),
            fonts: IdMap::default(),
            styled_glyphs: HashMap::new(),
            expansions: IdMap::default(),
            marks: Vec::new(),
            text_boxes: Vec::new(),
            shares: Vec::new(),
            facing: None,
            entries: Vec::new(),
            outcomes: Outcomes::default(),
            diagnostics: Diagnostics::default(),
        }
    }

    /// The annotations so far.
    pub fn entries(&self) -> &[DisplayItem] {
        &self.entries
    }

    pub fn retain(&mut self, keep: impl FnMut(&DisplayItem) -> bool) {
        self.entries.retain(keep);
    }

    /// Draws things that no list orders: fills first and texts last, then by where they lie. So the
    /// picture does not depend on their numbers.
    pub fn in_any_order<T>(
        &mut self,
        things: impl Iterator<Item = T>,
        mut draw: impl FnMut(&mut Self, T),
    ) {
        let (first, mut runs) = (self.entries.len(), Vec::new());
        for thing in things {
            let start = self.entries.len();
            draw(self, thing);
            if let Some(DisplayItem { item, .. }) = self.entries.get(start) {
                let rank = match item.marks().first().map(|mark| &mark.primitive) {
                    Some(Primitive::Fill(_) | Primitive::Hatch(_)) => 0,
                    Some(Primitive::Text(_)) => 2,
                    _ => 1,
                };
                runs.push(((rank, position(item)), start - first..self.entries.len() - first));
            }
        }
        if runs.len() > 1 {
            runs.sort_by_key(|(order, _)| *order);
            let mut drawn: Vec<_> = self.entries.drain(first..).map(Some).collect();
            let order = runs.into_iter().flat_map(|(_, run)| run);
            self.entries.extend(order.filter_map(|index| drawn[index].take()));
        }
    }

    /// Puts the part beneath the annotations, with its outlines as `camera` sees them.
    pub fn finish(mut self, camera: &Camera) -> Resolved {
        let (style, clipping) = (self.options.part_options.style, self.clipping.take());
        let whole_lines = self.draw_parts(0, 0, &PartView { camera: *camera, style, clipping });
        self.entries.retain(|entry| !entry.item.bounds().is_empty());
        let fonts = self.typesetter.used().to_vec();
        Resolved {
            entries: self.entries,
            bodies: self.bodies,
            whole_lines,
            outcomes: self.outcomes,
            diagnostics: self.diagnostics,
            fonts,
        }
    }

    /// How the file that the walk is in must be read.
    fn quirks(&self) -> &'a Quirks {
        self.model.quirks_at(self.ancestors.last().copied())
    }

    /// Gives the value, or reports the loss and charges it to the occurrence at hand.
    fn keep<T>(&mut self, state: &GraphicsState<'a>, result: Result<T>) -> Option<T> {
        if let (Err(loss), Some(owner), true) =
            (&result, state.owner, self.options.records_outcomes)
        {
            let in_file = loss.provenance().map_or(loss.id, |own| own.id_in_file);
            let at = in_file.filter(|_| loss.id != Some(owner)).map(|id| format!("{id}: "));
            self.outcomes.omit(owner, Omission::Skipped(at.unwrap_or_default() + &loss.message));
        }
        self.diagnostics.keep(result)
    }

    fn paint(&mut self, colour: callout_core::scene::Colour, primitive: Primitive) {
        self.marks.push(Mark::new(colour, primitive));
    }

    /// Makes an item of the marks so far.
    fn flush(&mut self, state: &GraphicsState<'a>) {
        if state.captured || self.marks.is_empty() {
            return;
        }
        let (count, mut bounds) = (self.marks.len(), Bounds::EMPTY);
        self.marks.retain_mut(|mark| {
            let Some(own) = mark.sound_bounds() else { return false };
            let is_changed = drop_repeats(mark);
            bounds = bounds.union(if is_changed { mark.bounds() } else { own });
            true
        });
        let is_whole = self.marks.len() == count;
        let mut item = Item::within(bounds, &mut self.marks);
        if let Some(owner) = state.owner.filter(|_| !is_whole) {
            let loss = |owner: Instance<'_>| {
                owner.warning(
                    callout_core::diagnostic::Code::Geometry,
                    "its coordinates are too large to draw",
                )
            };
            self.keep::<()>(state, self.model.exchange.get(owner).map(loss).map_or(Ok(()), Err));
        }
        let boxes = Some(std::mem::take(&mut self.text_boxes));
        let boxes = boxes.filter(|boxes| !boxes.is_empty() && is_whole);
        item.attachment = boxes.map(|boxes| Box::new(Attachment::TextBoxes(boxes)));
        item.set_ids(state.owner, state.annotation);
        item.role = state.role;
        item.layers = state.layers.clone();
        item.scale = state.scale;
        let mut shares = std::mem::take(&mut self.shares);
        shares.extend(state.outer_owners.iter());
        let facing = state.facing.or(self.facing.take()).filter(|_| self.options.records_facing);
        let extras =
            (facing.is_some() || !shares.is_empty()).then(|| Box::new(Extras { shares, facing }));
        self.entries.push(DisplayItem { item, extras });
    }

    /// The marks that `draw` makes, to be placed by the caller: a tile, a glyph or a marker.
    fn capture(
        &mut self,
        state: &GraphicsState<'a>,
        draw: impl FnOnce(&mut Self, &GraphicsState<'a>),
    ) -> Vec<Mark> {
        let outer = (std::mem::take(&mut self.marks), self.facing);
        draw(self, &GraphicsState { captured: true, measured: false, ..state.clone() });
        self.facing = outer.1;
        let mut marks = std::mem::replace(&mut self.marks, outer.0);
        marks.retain(Mark::is_sound);
        marks
    }
}

/// Keeps once what a solid curve goes over twice, and says whether it had any such stretch.
fn drop_repeats(mark: &mut Mark) -> bool {
    let Primitive::Curve(Curve { path, stroke }) = &mut mark.primitive else { return false };
    let once = stroke.dashes().is_empty().then(|| path.without_repeats()).flatten();
    let is_changed = once.map(|once| *path = once).is_some();
    path.shrink_to_fit();
    is_changed
}

/// Where an item lies, rounded so that equal places compare equal.
fn position(item: &Item) -> [i64; 6] {
    let Bounds { min, max } = item.bounds();
    [min.x, min.y, min.z, max.x, max.y, max.z].map(|n| (n * 1e4).round() as i64)
}
