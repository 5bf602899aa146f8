//! The styles of Part 46 as plain values.

mod colour;
mod curve;
mod surface;
mod text;
mod wireframe;

pub(crate) use colour::colour;
pub(crate) use curve::{CurveStyle, named_dashes, size};
pub(crate) use surface::SurfaceStyles;
pub(crate) use text::{Spacing, TextStyle};
pub(crate) use wireframe::wireframe_colours;

use callout_core::diagnostic::Diagnostics;

use super::quirks::Quirks;
use super::units::Units;

/// What reading a style needs to know. A faulty part of a style is reported, and left at its
/// default.
pub struct StyleContext<'r> {
    pub units: Units,
    /// Whether the representation is in three dimensions.
    pub in_space: bool,
    pub quirks: &'r Quirks,
    pub diagnostics: &'r mut Diagnostics,
}
