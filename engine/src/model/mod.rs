//! What the entities mean: units, geometry, styles, links and rules.

pub(crate) mod links;

mod meaning;

pub(crate) mod product;
