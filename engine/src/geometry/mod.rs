//! Plain `f64` geometry that every stage shares.

mod bounds;
mod path;
mod repeats;

pub use bounds::{Bounds, Rect};
pub use path::Path;
pub(crate) use path::{Arc, Segment};
