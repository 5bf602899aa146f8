//! Turns the scene's curves and areas into chords and triangles, and holds the rules of weight
//! that every renderer follows.

mod accumulator;
mod dash;
mod fill;
mod flattener;
mod frustum;
mod meshes;
mod tiles;
pub mod weight;

pub use accumulator::{Accumulator, byte};
pub use dash::for_each_dash;
pub use fill::fill;
pub use flattener::{CurvePoint, Flattener, TOLERANCE};
pub use frustum::Frustum;
pub use meshes::Mesh;
pub use tiles::Tile;
