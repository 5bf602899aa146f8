//! Hashes that do not depend on order, or on the last digits of a number.

use std::hash::{DefaultHasher, Hash, Hasher};

pub fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// A hash that does not depend on the order of the members.
pub fn hash_set(members: impl IntoIterator<Item: Hash>) -> u64 {
    members.into_iter().map(hash).fold(0, u64::wrapping_add)
}

/// A number in whole thousandths, for hashing. The rounding boundary lies away from round numbers,
/// where noise would tip the result either way.
pub fn thousandths(number: f64) -> i64 {
    (number * 1e3 + 0.4568).floor() as i64
}
