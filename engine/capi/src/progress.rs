use callout_engine::Progress;

use crate::boundary::{CalloutStatus, answer, borrow, create, free, guard};

/// Watches and stops the work on the documents that are read with it, from any thread.
pub struct CalloutProgress(pub(crate) Progress);

/// Makes a progress, for callout_options_set_progress.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_progress_new(out: *mut *mut CalloutProgress) -> CalloutStatus {
    unsafe { create(out, || Ok(CalloutProgress(Progress::default()))) }
}

/// Gives how much of the file has been read, from 0 to 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_progress_fraction(
    progress: *const CalloutProgress,
    out: *mut f64,
) -> CalloutStatus {
    unsafe { answer(out, 0.0, || Ok(borrow(progress, "progress")?.0.fraction().into())) }
}

/// Stops the work. That call, and each later one that has work to do, ends with
/// CALLOUT_STATUS_CANCELLED. Scenes that were made before stay usable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_progress_cancel(
    progress: *const CalloutProgress,
) -> CalloutStatus {
    guard(|| unsafe { borrow(progress, "progress") }.map(|progress| progress.0.cancel()))
}

/// Frees a progress. The work goes on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn callout_progress_free(progress: *mut CalloutProgress) {
    unsafe { free(progress) }
}
