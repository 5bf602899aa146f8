//! What the entities mean: units, geometry, styles, links and rules.
