//! Fonts, fallback, and the layout of a string under a style.

mod character;
mod cmap;
mod face;
mod fonts;
mod installed;
mod layout;
mod typesetter;

pub(crate) use character::Character;
pub use face::FontFile;
pub use fonts::Fonts;
pub use layout::{Alignment, TextPath};
pub(crate) use layout::{LINE_PITCH, Layout};
pub(crate) use typesetter::{CAPITALS_PER_EM, FontId, Line, Typesetter};
