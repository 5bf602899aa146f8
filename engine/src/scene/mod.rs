//! The resolved picture of one view: millimetres, `f64`, styles and visibility decided.
//!
//! A [`Scene`] is a list of [`Item`]s in paint order, and each item a list of [`Mark`]s. Clipping,
//! tiling and mapping are already done, so a renderer needs to know six primitives and no more.

mod appearance;
mod area;
mod camera;
mod clip;
mod colour;
mod hatch;
mod index;
mod item;
mod mark;
mod pick;
mod shape;
mod snap;
mod stencil;
mod store;
mod stroke;
mod transform;
mod viewport;

pub use appearance::Appearance;
pub(crate) use area::Area;
pub use camera::Camera;
pub(crate) use clip::{Overlap, Region};
pub use colour::Colour;
pub(crate) use hatch::{Hatch, HatchLine};
pub use item::{Item, ItemId, Role};
pub(crate) use mark::{Curve, Glyph, Ink, Mark, Primitive, Symbol, Text, Triangles};
pub(crate) use shape::{FillRule, Shape};
pub use snap::{Snap, SnapKind};
pub(crate) use stencil::{Stencil, SymbolKind};
pub use store::Scene;
pub use stroke::Stroke;
pub use viewport::Viewport;
