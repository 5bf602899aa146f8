//! Scenes as pictures in memory, from whichever renderer suits the machine.

#[cfg(all(test, feature = "cpu", feature = "gpu"))]
pub(crate) mod agreement_tests;
#[cfg(feature = "images")]
mod encode;
mod faces;
#[cfg(feature = "gpu")]
mod headless;
mod picture;
mod rasteriser;
#[cfg(all(test, feature = "cpu", feature = "gpu"))]
mod shading_tests;

pub(crate) use faces::faces_picture;
pub use picture::Picture;
pub use rasteriser::{Backend, Rasteriser};
