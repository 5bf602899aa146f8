//! Stable sorts that share their machine code.
//!
//! The standard library compiles its sort anew for each type and comparison, some 5 kB a time,
//! which the browser has to download. Use these, unless a profile shows the sort.

use std::cmp::Ordering;

pub trait Sorting<T> {
    /// As `sort_by`.
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// As `sort_by_cached_key`: `key` is called once for each element.
    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    /// As `sort`.
    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Sorting<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        let swaps = swaps(self.len(), &mut |a, b| compare(&self[a], &self[b]));
        swaps.into_iter().enumerate().for_each(|(a, b)| self.swap(a, b));
    }

    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        if self.len() > 1 {
            let keys: Vec<K> = self.iter().map(key).collect();
            let swaps = swaps(keys.len(), &mut |a, b| keys[a].cmp(&keys[b]));
            swaps.into_iter().enumerate().for_each(|(a, b)| self.swap(a, b));
        }
    }
}

/// For each place in turn, the place to swap it with to sort `count` elements.
#[inline(never)]
fn swaps(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..count).all(|place| compare(place - 1, place).is_le()) {
        return Vec::new();
    }
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    for place in 0..count {
        // An element that began at an earlier place has been swapped away from it since.
        while sources[place] < place {
            sources[place] = sources[sources[place]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_short_list_is_ordered_as_the_standard_library_does() {
        for count in 0..=6 {
            for digits in 0..5_u32.pow(count) {
                let keyed = |place| (digits / 5_u32.pow(place) % 5, place);
                let mut expected = Vec::from_iter((0..count).map(keyed));
                let (mut by_key, mut by_comparison) = (expected.clone(), expected.clone());
                expected.sort_by_key(|it| it.0);
                by_key.order_by_key(|it| it.0);
                by_comparison.order_by(|a, b| a.0.cmp(&b.0));
                assert_eq!((&by_key, &by_comparison), (&expected, &expected));
            }
        }
    }
}
