//! Spreads files or views over the cores.
//!
//! These are plain threads, because a job may wait for the one GPU device, and a work-stealing pool
//! could start a second job on the thread that holds it.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

/// As deep as the main thread's usually is.
const STACK: usize = 8 << 20;

/// The results, in the order of the jobs.
pub fn map<T: Sync, R: Send>(jobs: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        indices.map_while(|index| Some((index, work(jobs.get(index)?)))).collect::<Vec<_>>()
    };
    let workers = thread::available_parallelism().map_or(1, usize::from).min(jobs.len());
    let mut results = thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().stack_size(STACK).spawn_scoped(scope, worker).ok();
        let others: Vec<_> = (1..workers).filter_map(spawn).collect();
        let mut results = worker();
        for other in others {
            results.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        results
    });
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

/// The same for the views of one file, which share the cores only if no other file does.
pub fn map_if<T: Sync, R: Send>(alone: bool, jobs: &[T], work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    if alone { map(jobs, work) } else { jobs.iter().map(work).collect() }
}
