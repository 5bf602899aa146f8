//! A set of instances, in one bit for each instance of the exchange.

use super::Instance;

#[derive(Clone, Debug, Default)]
pub struct InstanceSet(Vec<u64>);

impl InstanceSet {
    /// Adds an instance. True if it was not in the set before.
    #[inline]
    pub fn insert(&mut self, instance: Instance<'_>) -> bool {
        if self.0.is_empty() {
            self.0 = vec![0; instance.exchange().instance_count().div_ceil(64)];
        }
        let (word, bit) = (&mut self.0[instance.index() / 64], 1 << (instance.index() % 64));
        std::mem::replace(word, *word | bit) & bit == 0
    }

    #[inline]
    pub fn contains(&self, instance: Instance<'_>) -> bool {
        self.0
            .get(instance.index() / 64)
            .is_some_and(|word| word >> (instance.index() % 64) & 1 == 1)
    }

    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.0.iter().zip(&other.0).all(|(own, other)| own & other == 0)
    }

    pub fn merge(&mut self, other: &Self) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own |= other);
    }
}

impl<'a> Extend<Instance<'a>> for InstanceSet {
    fn extend<I: IntoIterator<Item = Instance<'a>>>(&mut self, instances: I) {
        instances.into_iter().for_each(|instance| _ = self.insert(instance));
    }
}
