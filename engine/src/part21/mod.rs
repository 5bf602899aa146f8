//! ISO 10303-21: an index of instances by id and type, decoded on demand.
