//! Turns a scene into the bytes of a picture file, for `render`, `diff` and the window alike.
//!
//! A new format is a variant of [`Format`] and an arm of [`Format::encode`] or [`Encoder::encode`].

mod encoder;
mod fineness;
mod format;
mod report;

pub use encoder::{Encoder, Figure};
pub use fineness::Fineness;
pub use format::Format;
pub use report::ReportFormat;

pub const MM_PER_INCH: f64 = 25.4;
