//! Maps and sets keyed by instance id, which are looked up several times for each item drawn.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasherDefault, Hasher};

use crate::id::InstanceId;

pub(crate) type IdMap<V> = HashMap<InstanceId, V, BuildHasherDefault<IdHasher>>;
pub(crate) type IdSet = HashSet<InstanceId, BuildHasherDefault<IdHasher>>;

/// One folded multiplication for each number.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct IdHasher(u64);

impl Hasher for IdHasher {
    fn write_u64(&mut self, number: u64) {
        let product = u128::from(self.0 ^ number) * 0x9e37_79b9_7f4a_7c15;
        self.0 = (product >> 64) as u64 ^ product as u64;
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
