//! Work on all cores: rayon's names, for `use callout_core::parallel::*`.
//!
//! The browser's module has one thread. There the same names are plain loops, which spares it the
//! download of a thread pool that it cannot use.

#[cfg(not(target_arch = "wasm32"))]
pub use rayon::{current_num_threads, join, prelude::*};
#[cfg(target_arch = "wasm32")]
pub use serial::*;

#[cfg(target_arch = "wasm32")]
mod serial {
    use std::iter::FlatMap;
    use std::ops::RangeFull;
    use std::{slice, vec};

    pub fn current_num_threads() -> usize {
        1
    }

    pub fn join<A, B>(a: impl FnOnce() -> A, b: impl FnOnce() -> B) -> (A, B) {
        (a(), b())
    }

    pub trait IntoParallelIterator: IntoIterator + Sized {
        fn into_par_iter(self) -> Self::IntoIter {
            self.into_iter()
        }
    }

    impl<I: IntoIterator> IntoParallelIterator for I {}

    pub trait ParallelIterator: Iterator + Sized {
        fn flat_map_iter<U: IntoIterator, F: Fn(Self::Item) -> U>(
            self,
            map: F,
        ) -> FlatMap<Self, U, F> {
            self.flat_map(map)
        }

        fn with_min_len(self, _: usize) -> Self {
            self
        }

        fn with_max_len(self, _: usize) -> Self {
            self
        }
    }

    impl<I: Iterator> ParallelIterator for I {}

    pub trait ParallelSlice<T> {
        fn par_iter(&self) -> slice::Iter<'_, T>;
        fn par_iter_mut(&mut self) -> slice::IterMut<'_, T>;
        fn par_chunks_mut(&mut self, size: usize) -> slice::ChunksMut<'_, T>;
        fn par_sort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);
    }

    impl<T> ParallelSlice<T> for [T] {
        fn par_iter(&self) -> slice::Iter<'_, T> {
            self.iter()
        }

        fn par_iter_mut(&mut self) -> slice::IterMut<'_, T> {
            self.iter_mut()
        }

        fn par_chunks_mut(&mut self, size: usize) -> slice::ChunksMut<'_, T> {
            self.chunks_mut(size)
        }

        fn par_sort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
            self.sort_by_key(key);
        }
    }

    pub trait ParallelVec<T> {
        fn par_drain(&mut self, all: RangeFull) -> vec::Drain<'_, T>;
        fn par_extend(&mut self, more: Vec<T>);
    }

    impl<T> ParallelVec<T> for Vec<T> {
        fn par_drain(&mut self, all: RangeFull) -> vec::Drain<'_, T> {
            self.drain(all)
        }

        fn par_extend(&mut self, more: Vec<T>) {
            self.extend(more);
        }
    }
}
