//! From the model to scene items, settling units, placements, styles, layers and visibility.
//!
//! A [`Walker`] makes three kinds of walk: for a `picture`, for a `survey` of which way annotations
//! face, and for an `account` of what becomes of each occurrence. All three go from a [`Start`]
//! through the same `traversal`, which tells an `observer` what it meets.

mod account;
mod budget;
mod camera;
mod curve;
mod drawn;
mod fill;
mod font;
mod fork;
mod glyph;
mod library;
mod observer;
mod part;
mod part_cache;
mod part_drawing;
mod part_lines;
mod picture;
mod resolver;
mod section;
mod start;
mod state;
mod style;
mod survey;
mod symbol;
mod terminator;
mod text;
mod text_size;
mod traversal;

use std::sync::Arc;

use callout_core::geometry::Camera;
use callout_core::id::IdMap;
use callout_core::limits::Limits;
use callout_core::progress::Progress;
use callout_core::scan::Scan;
use callout_core::text::Fonts;

use crate::model::Model;
use crate::model::roots::Roots;
pub use account::{Account, Omission, Outcomes};
pub use camera::LARGEST_SHEET;
pub use library::{Library, LibraryFiles};
pub use observer::DisplayItem;
pub use part_cache::PartCache;
pub use part_drawing::{Deflection, PartOptions};
pub use picture::Resolved;
use resolver::{Resolver, position};
pub use start::Start;
pub use state::Facing;
use state::GraphicsState;

/// What all the views of one document are resolved with.
#[derive(Clone)]
pub struct Resources {
    pub fonts: Fonts,
    pub limits: Limits,
    pub library: Arc<Library>,
    pub progress: Progress,
    /// Each scan, by the group that holds its frame.
    pub scans: IdMap<Arc<Scan>>,
}

/// Walks the sheets and models of one document.
#[derive(Clone, Copy)]
pub struct Walker<'a> {
    pub model: &'a Model,
    pub roots: &'a Roots,
    pub resources: &'a Resources,
    pub parts: &'a PartCache,
}

/// How a walk draws what it meets.
#[derive(Clone, Copy, Debug, Default)]
pub struct WalkOptions {
    /// Whether to decode and draw the part.
    pub part: bool,
    pub part_options: PartOptions,
    /// Whether to draw what the file marks invisible too.
    pub show_hidden: bool,
    pub kerning: bool,
    /// Markers face this camera, and the part's outlines are those that it sees.
    pub camera: Camera,
}
