/// Why a whole job could not be done. A problem that costs only part of a drawing is a
/// [`Diagnostic`](crate::diagnostic::Diagnostic) instead.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read or written.
    #[error(transparent)]
    Io(#[from] std::io::Error),

    /// The input is not a Part 21 file. The message says what it is and what to do.
    #[error("{0}")]
    NotStep(String),

    /// The job goes past one of the [`Limits`](crate::limits::Limits). The message names it.
    #[error("{0}")]
    Limit(String),

    /// An argument cannot be used. The message says which and why.
    #[error("{0}")]
    Argument(String),

    /// There is no GPU adapter, or the device failed.
    #[error("{0}")]
    Gpu(String),

    /// The caller asked to stop.
    #[error("cancelled")]
    Cancelled,
}
