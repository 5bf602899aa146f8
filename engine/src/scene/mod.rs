//! The resolved picture of one view: millimetres, `f64`, styles and visibility decided.
//!
//! A [`Scene`] is a list of [`Item`]s in paint order, and each item a list of [`Mark`]s. Clipping,
//! tiling and mapping are already done, so a renderer needs to know six primitives and no more.
//! Beneath the items lie the [`Body`]s of a shaded part.

mod appearance;
mod area;
mod body;
mod clip;
mod colour;
mod element;
mod framing;
mod hatch;
mod index;
mod item;
mod line_drawing;
mod mark;
mod pick;
mod ray;
mod shape;
mod snap;
mod store;
mod stroke;
mod symbol_cache;
mod text;
mod text_box;
mod transform;
mod underlay;
mod viewport;

pub use appearance::Appearance;
pub(crate) use area::Area;
pub use body::{Body, BodyId, FaceStyle, PartStyle};
pub(crate) use clip::{Overlap, Region};
pub use colour::Colour;
pub use element::{Element, TextRun};
pub(crate) use hatch::{Hatch, HatchLine};
pub(crate) use item::Attachment;
pub use item::{Item, ItemId, Role};
pub(crate) use line_drawing::{LineDrawing, Pens};
pub(crate) use mark::{Curve, Ink, Mark, Primitive, Symbol, Triangles};
pub use ray::FaceHit;
pub(crate) use shape::{FillRule, Shape};
pub use snap::{Snap, SnapKind};
pub use store::Scene;
pub use stroke::Stroke;
pub(crate) use symbol_cache::{SymbolCache, SymbolKind};
pub(crate) use text::{Glyph, Text};
pub(crate) use text_box::TextBox;
pub(crate) use underlay::Underlay;
pub use viewport::Viewport;
