//! Groups of options that several commands share.

mod drawing;
mod framing;
mod reading;

pub use drawing::{Drawing, Renderer};
pub use framing::Framing;
pub use reading::Reading;
