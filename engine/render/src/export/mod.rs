//! Scenes as SVG and PDF, and their bodies as STL and glTF.
//!
//! The plotter turns a [`Page`] into a flat `Plot` in millimetres of paper, and the
//! SVG and PDF writers only write that out. So the two cannot disagree, and neither knows about
//! cameras.

#[cfg(feature = "pdf")]
mod blank_font;
mod boundary;
mod erase;
#[cfg(feature = "gltf")]
pub mod gltf;
mod layers;
mod layout;
mod page;
mod paper;
mod part;
#[cfg(feature = "pdf")]
mod pdf;
#[cfg(feature = "pdf")]
mod pdf_scan;
mod plot;
mod plotter;
mod searchable;
mod stl;
mod strip;
mod stroked;
mod svg;
#[cfg(all(test, feature = "cpu", feature = "gpu", feature = "pdf"))]
mod tests;

pub use page::Page;
pub use paper::PaperSize;
#[cfg(feature = "pdf")]
pub use pdf::to_pdf;
pub use stl::{stl_warning, to_stl};
pub use strip::Strip;
