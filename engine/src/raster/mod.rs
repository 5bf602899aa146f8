//! Scenes as pictures in memory, from whichever renderer suits the machine.

#[cfg(all(test, feature = "cpu", feature = "gpu"))]
pub(crate) mod agreement_tests;
#[cfg(feature = "gpu")]
mod headless;
mod picture;
mod rasteriser;

pub use picture::Picture;
pub use rasteriser::{Backend, Rasteriser};
