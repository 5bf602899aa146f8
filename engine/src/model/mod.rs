//! What the entities mean: units, geometry, styles, links and rules.

pub(crate) mod curve;

#[cfg(test)]
mod fixture;

pub(crate) mod links;

mod meaning;

mod nesting;

pub(crate) mod part;

pub(crate) mod placement;

pub(crate) mod product;

mod rules;

pub(crate) mod tessellated;

pub(crate) mod units;

pub(crate) mod camera;

pub(crate) mod catalogue;

pub(crate) mod habits;

pub(crate) mod ids;

pub(crate) mod layers;

pub(crate) mod roots;

pub(crate) mod structure;

pub(crate) mod style;

pub(crate) mod sxf;

pub(crate) mod text;

mod presentation;

mod read;

pub(crate) use presentation::Model;
