//! Scenes as pictures in memory, from whichever renderer suits the machine.

mod picture;
mod rasteriser;

pub use picture::Picture;
pub use rasteriser::{Backend, Rasteriser};
