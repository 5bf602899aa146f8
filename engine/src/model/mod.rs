//! What the entities mean: units, geometry, styles, links and rules.

pub(crate) mod camera;
pub(crate) mod catalogue;
pub(crate) mod clipping;
pub(crate) mod external;
#[cfg(test)]
mod fixture;
pub(crate) mod geometry;
pub(crate) mod layers;
pub(crate) mod links;
pub(crate) mod meaning;
mod nesting;
pub(crate) mod part;
pub(crate) mod placement;
mod presentation;
pub(crate) mod product;
pub(crate) mod quirks;
mod read;
pub(crate) mod roots;
pub(crate) mod rules;
pub(crate) mod scans;
pub(crate) mod structure;
pub(crate) mod style;
pub(crate) mod sxf;
pub(crate) mod tessellated;
pub(crate) mod text;
pub(crate) mod units;

pub(crate) use presentation::Model;
