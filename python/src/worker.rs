//! Long calls. Each runs on a thread of its own, while the caller waits without the GIL and looks
//! for Ctrl+C.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use callout_engine::Error;
use pyo3::prelude::*;

use crate::error::{Failure, Result};

const BETWEEN_LOOKS: Duration = Duration::from_millis(20);
/// Room for the deepest nesting that the limits allow, many times over.
const STACK: usize = 16 << 20;

/// If a signal's handler raises, this returns at once and the work ends by itself. The caller
/// cancels what can be cancelled.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> std::result::Result<T, Error> + Send + 'static,
) -> Result<T> {
    let (sender, mut receiver) = mpsc::channel();
    let thread = std::thread::Builder::new().name("callout".into()).stack_size(STACK);
    let thread = thread.spawn(move || _ = sender.send(work())).map_err(Error::from)?;
    loop {
        // A receiver cannot be shared, so it goes to the closure and comes back.
        let answer;
        (answer, receiver) = py.detach(move || (receiver.recv_timeout(BETWEEN_LOOKS), receiver));
        match answer {
            Ok(result) => return Ok(result?),
            Err(RecvTimeoutError::Timeout) => py.check_signals()?,
            Err(RecvTimeoutError::Disconnected) => {
                let panic = py.detach(|| thread.join()).err();
                let cause = panic.and_then(|it| it.downcast::<String>().ok());
                return Err(Failure::Internal(cause.map_or("unknown".into(), |cause| *cause)));
            }
        }
    }
}
