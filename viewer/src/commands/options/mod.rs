//! Groups of options that several commands share.

mod drawing;
mod framing;
mod reading;

pub use drawing::{Drawing, Renderer};
pub use framing::{Framing, MM_PER_INCH};
pub use reading::Reading;
