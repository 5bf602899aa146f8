//! Groups of options that several commands share.

mod drawing;
mod framing;
mod reading;
mod viewing;

pub use drawing::{Drawing, Renderer};
pub use framing::{Framing, positive};
pub use reading::Reading;
pub use viewing::{Viewing, section, style_name};
