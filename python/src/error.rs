//! The engine's errors as the package's exceptions.

use std::io::ErrorKind;

use callout_engine::Error;
use pyo3::prelude::*;

pub enum Failure {
    Engine(Error),
    /// A panic, which was caught.
    Internal(String),
    /// Such as `KeyboardInterrupt`.
    Python(PyErr),
}

pub type Result<T> = std::result::Result<T, Failure>;

pub fn argument(message: impl Into<String>) -> Error {
    Error::Argument(message.into())
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Engine(error)
    }
}

impl From<PyErr> for Failure {
    fn from(error: PyErr) -> Self {
        Self::Python(error)
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        let (class, message) = match failure {
            Failure::Python(error) => return error,
            Failure::Internal(cause) => ("Error", format!("a fault in callout: {cause}")),
            Failure::Engine(error) => (class_of(&error), error.to_string()),
        };
        Python::attach(|py| {
            let made =
                py.import("callout._errors").and_then(|it| it.getattr(class)?.call1((message,)));
            made.map_or_else(|error| error, Self::from_value)
        })
    }
}

fn class_of(error: &Error) -> &'static str {
    match error {
        Error::Io(cause) if cause.kind() == ErrorKind::NotFound => "MissingFileError",
        Error::Io(_) => "FileError",
        Error::NotStep(_) => "NotStepError",
        Error::Limit(_) => "LimitError",
        Error::Argument(_) => "ArgumentError",
        Error::Gpu(_) => "GpuError",
        _ => "Error",
    }
}
