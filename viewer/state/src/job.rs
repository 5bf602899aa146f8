//! Work whose result comes later.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;

use callout_engine::Progress;

use crate::platform::{SharedPlatform, Work};

/// A result on its way. Dropping the job before it arrives cancels its progress.
pub struct Job<T> {
    result: mpsc::Receiver<Result<T, String>>,
    progress: Progress,
    arrived: bool,
}

/// The end of a job into which its result goes.
pub struct Reply<T> {
    sender: mpsc::Sender<Result<T, String>>,
    pub progress: Progress,
}

impl<T> Reply<T> {
    pub fn send(&self, result: Result<T, String>) {
        // A job that has been dropped wants no result.
        _ = self.sender.send(result);
    }
}

impl<T: Send + 'static> Job<T> {
    pub fn awaiting() -> (Self, Reply<T>) {
        let ((sender, result), progress) = (mpsc::channel(), Progress::default());
        (Self { result, progress: progress.clone(), arrived: false }, Reply { sender, progress })
    }

    /// A job, and the work that will end it.
    pub fn of(work: impl FnOnce(Progress) -> Result<T, String> + Send + 'static) -> (Self, Work) {
        let (job, reply) = Self::awaiting();
        let work = move || {
            // With one thread, a job may be dropped before its turn comes.
            if reply.progress.is_cancelled() {
                return;
            }
            let outcome = catch_unwind(AssertUnwindSafe(|| work(reply.progress.clone())));
            let failed = |_| Err("callout failed inside; please report it".into());
            reply.send(outcome.unwrap_or_else(failed));
        };
        (job, Box::new(work))
    }

    pub fn start(
        platform: &SharedPlatform,
        work: impl FnOnce(Progress) -> Result<T, String> + Send + 'static,
    ) -> Self {
        let (job, work) = Self::of(work);
        platform.start(work);
        job
    }

    /// Empties the slot and gives the result, once there is one.
    pub fn finish(slot: &mut Option<Self>) -> Option<Result<T, String>> {
        let job = slot.as_mut()?;
        let result = job.result.try_recv().ok()?;
        job.arrived = true;
        *slot = None;
        Some(result)
    }

    pub fn fraction(&self) -> f32 {
        self.progress.fraction()
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        if !self.arrived {
            self.progress.cancel();
        }
    }
}
