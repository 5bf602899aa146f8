//! Which occurrences have been drawn, and where.

use std::collections::HashSet;
use std::hash::{BuildHasherDefault, Hasher};

use callout_core::id::{IdHasher, InstanceId};
use glam::DAffine3;

use crate::part21::{Instance, InstanceSet};

#[derive(Default)]
pub(super) struct Drawn {
    /// The first placement that was met. Nearly all occurrences have it, and take one bit each.
    usual: Option<DAffine3>,
    at_usual: InstanceSet,
    /// The rest, each with a hash of its placement.
    elsewhere: HashSet<(InstanceId, u64), BuildHasherDefault<IdHasher>>,
}

impl Drawn {
    /// Records a styled item at a placement, and says whether it is new there.
    pub fn insert(&mut self, styled: Instance<'_>, placement: &DAffine3) -> bool {
        if self.usual.get_or_insert(*placement) == placement {
            return self.at_usual.insert(styled);
        }
        let mut hash = IdHasher::default();
        placement.to_cols_array().iter().for_each(|n| hash.write_u64((n + 0.0).to_bits()));
        self.elsewhere.insert((styled.id(), hash.finish()))
    }

    /// An empty record for a forked walk that starts at `placement`, to be merged into this one.
    pub fn fork(&mut self, placement: &DAffine3) -> Self {
        Self { usual: Some(*self.usual.get_or_insert(*placement)), ..Self::default() }
    }

    pub fn is_disjoint(&self, fork: &Self) -> bool {
        self.at_usual.is_disjoint(&fork.at_usual) && self.elsewhere.is_disjoint(&fork.elsewhere)
    }

    pub fn merge(&mut self, fork: Self) {
        self.at_usual.merge(&fork.at_usual);
        self.elsewhere.extend(fork.elsewhere);
    }
}
