use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{Arc, OnceLock};

use crate::error::Error;

/// A handle on a long job, for watching or stopping it from another thread. Clones share one job.
#[derive(Clone, Debug, Default)]
#[doc(alias = "CancellationToken")]
pub struct Progress(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    fraction_bits: AtomicU32,
    cancelled: AtomicBool,
    listener: OnceLock<fn(f32)>,
}

impl Progress {
    /// How much is done, from 0 to 1.
    pub fn fraction(&self) -> f32 {
        f32::from_bits(self.0.fraction_bits.load(Ordering::Relaxed))
    }

    /// Asks the job to stop. It then ends with [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Ordering::Relaxed)
    }

    /// Has each new fraction told to a function, where there is no other thread to watch from.
    #[doc(hidden)]
    pub fn listen(&self, listener: fn(f32)) {
        self.0.listener.get_or_init(|| listener);
    }

    /// Fails if the job is to stop.
    #[doc(hidden)]
    pub fn check(&self) -> Result<(), Error> {
        if self.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Records how much is done, and fails if the job is to stop.
    #[doc(hidden)]
    pub fn report(&self, fraction: f32) -> Result<(), Error> {
        self.0.fraction_bits.store(fraction.to_bits(), Ordering::Relaxed);
        self.0.listener.get().into_iter().for_each(|listener| listener(fraction));
        self.check()
    }
}
