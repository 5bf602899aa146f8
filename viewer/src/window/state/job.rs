//! Work that is done off the window's thread.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use callout_engine::Progress;

/// Tells the window, from any thread, that a job has finished.
pub type Waker = Arc<dyn Fn() + Send + Sync>;

/// A result on its way. Dropping the job before it arrives cancels its progress.
pub struct Job<T> {
    result: mpsc::Receiver<Result<T, String>>,
    progress: Progress,
    arrived: bool,
}

impl<T: Send + 'static> Job<T> {
    pub fn start(
        waker: &Waker,
        work: impl FnOnce(Progress) -> Result<T, String> + Send + 'static,
    ) -> Self {
        let (sender, result) = mpsc::channel();
        let progress = Progress::default();
        let (waker, shared) = (waker.clone(), progress.clone());
        std::thread::spawn(move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| work(shared)));
            let outcome =
                outcome.unwrap_or_else(|_| Err("callout failed inside; please report it".into()));
            if sender.send(outcome).is_ok() {
                waker();
            }
        });
        Self { result, progress, arrived: false }
    }

    /// Empties the slot and gives the result, once there is one.
    pub fn finish(slot: &mut Option<Self>) -> Option<Result<T, String>> {
        Self::wait(slot, Duration::ZERO)
    }

    /// The same, if the result comes within some time.
    pub fn wait(slot: &mut Option<Self>, patience: Duration) -> Option<Result<T, String>> {
        let job = slot.as_mut()?;
        let result = job.result.recv_timeout(patience).ok()?;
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
