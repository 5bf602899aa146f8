//! Turns the scene's curves and areas into chords and triangles, and holds the rules of weight
//! that every renderer follows.

mod dash;
mod frustum;
mod lens;
pub(crate) mod weight;

pub(crate) use dash::for_each_dash;
pub(crate) use frustum::Frustum;
pub(crate) use lens::{Lens, Station};
