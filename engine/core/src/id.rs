//! Instance ids, and the maps keyed by them, which are looked up several times for each item drawn.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::hash::{BuildHasherDefault, Hasher};

use serde::Serialize;

/// The number of an instance in its file: the 12 of `#12`.
///
/// Where an assembly's components are in files of their own, their numbers are raised by a multiple
/// of 10⁹, so that ids are unique in a document. `Document::provenance` gives the file and the
/// original number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
pub struct InstanceId(pub u64);

impl InstanceId {
    /// The id as a person would look it up: `#12`, or `bolt.stp #12`.
    #[doc(hidden)]
    pub fn cited(self, provenance: Option<&Provenance>) -> String {
        provenance.map_or_else(|| self.to_string(), Provenance::to_string)
    }
}

impl fmt::Display for InstanceId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{}", self.0)
    }
}

/// The origin of something that is in a component's own file, and not in the file that was opened.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct Provenance {
    /// The file's path from the opened file's folder, or in its archive, with `/` between names.
    pub file: String,
    /// The instance's number in that file. `None` for a diagnostic that is about no instance.
    pub id_in_file: Option<InstanceId>,
}

impl Provenance {
    #[doc(hidden)]
    pub fn new(file: impl Into<String>, id_in_file: Option<InstanceId>) -> Self {
        Self { file: file.into(), id_in_file }
    }
}

/// Prints as `parts/bolt.stp #12`.
impl fmt::Display for Provenance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        self.id_in_file.map_or(Ok(()), |id| write!(f, " {id}"))
    }
}

/// A hash map with a quick hasher, for keys that are a few whole numbers.
pub type NumberMap<K, V> = HashMap<K, V, BuildHasherDefault<IdHasher>>;
pub type IdMap<V> = NumberMap<InstanceId, V>;
pub type IdSet = HashSet<InstanceId, BuildHasherDefault<IdHasher>>;

/// A quick hasher, which does one folded multiplication for each number.
#[derive(Clone, Copy, Debug, Default)]
pub struct IdHasher(u64);

impl Hasher for IdHasher {
    fn write_u64(&mut self, number: u64) {
        let product = u128::from(self.0 ^ number) * 0x9e37_79b9_7f4a_7c15;
        self.0 = (product >> 64) as u64 ^ product as u64;
    }

    fn write_u8(&mut self, number: u8) {
        self.write_u64(number.into());
    }

    fn write_u32(&mut self, number: u32) {
        self.write_u64(number.into());
    }

    fn write_usize(&mut self, number: usize) {
        self.write_u64(number as u64);
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u64(byte.into()));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
