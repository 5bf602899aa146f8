//! The styles of Part 46 as plain values.

mod colour;
mod curve;
mod text;

pub(crate) use colour::colour;
pub(crate) use curve::{CurveStyle, named_dashes, size};
pub(crate) use text::{Spacing, TextStyle};

use super::habits::Habits;
use super::units::Units;
use crate::diagnostic::Diagnostics;

/// What a style is read under. A faulty part of a style is reported, and left at its default.
pub(crate) struct Reading<'r> {
    pub units: Units,
    /// Whether the representation is in three dimensions.
    pub in_space: bool,
    pub habits: &'r Habits,
    pub diagnostics: &'r mut Diagnostics,
}
