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
