//! Fonts, fallback, shaping, and the layout of a string under a style.

mod character;
mod clusters;
mod face;
mod fonts;
mod installed;
mod layout;
mod script;
mod shaper;
mod typesetter;

pub use character::Character;
pub use face::glyph_outline;
pub use fonts::{Fonts, PortableFont};
pub use layout::{Alignment, TextPath};
pub use layout::{LINE_PITCH, Layout};
pub use typesetter::{FontId, Line, Typesetter};
