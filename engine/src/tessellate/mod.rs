//! Turns the scene's curves and areas into chords and triangles, and holds the rules of weight
//! that every renderer follows.

mod dash;
mod fill;
mod frustum;
mod lens;
mod meshes;
#[cfg(feature = "gpu")]
mod plate;
#[cfg(feature = "gpu")]
mod simplify;
pub(crate) mod weight;

pub(crate) use dash::for_each_dash;
pub(crate) use fill::fill;
pub(crate) use frustum::Frustum;
pub(crate) use lens::{Lens, Station, TOLERANCE};
pub use meshes::Mesh;
#[cfg(feature = "gpu")]
pub(crate) use plate::{Corner, Plate};
#[cfg(feature = "gpu")]
pub(crate) use simplify::{furthest, simplify};
