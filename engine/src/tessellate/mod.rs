//! Turns the scene's curves and areas into chords and triangles, and holds the rules of weight
//! that every renderer follows.

mod accumulator;
mod dash;
mod fill;
mod flattener;
mod frustum;
#[cfg(feature = "gpu")]
mod island;
mod meshes;
#[cfg(feature = "gpu")]
mod simplify;
mod tiles;
pub(crate) mod weight;

pub(crate) use accumulator::{Accumulator, byte};
pub(crate) use dash::for_each_dash;
pub(crate) use fill::fill;
pub(crate) use flattener::{CurvePoint, Flattener, TOLERANCE};
pub(crate) use frustum::Frustum;
#[cfg(feature = "gpu")]
pub(crate) use island::{Corner, Island};
pub use meshes::Mesh;
#[cfg(feature = "gpu")]
pub(crate) use simplify::{furthest, simplify};
pub(crate) use tiles::Tile;
