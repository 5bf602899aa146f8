//! How a command ends.

use std::fmt;
use std::path::Path;

use callout_engine::Error;

pub type Outcome = Result<Status, Failure>;

/// The exit status. That of a batch is the greatest of its parts'.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Done,
    /// Differences, broken rules, or warnings under `--strict`.
    Findings,
    Failed,
}

impl Status {
    pub fn findings_if(found: bool) -> Self {
        if found { Self::Findings } else { Self::Done }
    }
}

/// Why something could not be done, as a sentence.
#[derive(Clone, Debug)]
pub struct Failure {
    place: Option<String>,
    pub cause: String,
}

impl Failure {
    pub fn new(cause: impl fmt::Display) -> Self {
        Self { place: None, cause: cause.to_string() }
    }

    /// A failure to do with one file.
    pub fn at(path: &Path, cause: impl fmt::Display) -> Self {
        Self { place: Some(path.display().to_string()), cause: cause.to_string() }
    }

    /// The same, unless it names a file already.
    pub fn within(self, path: &Path) -> Self {
        if self.place.is_some() { self } else { Self::at(path, self.cause) }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Limit(cause) => Self::new(format!("{cause}; see --limit in the help")),
            other => Self::new(other),
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: error: {}", self.place.as_deref().unwrap_or("callout"), self.cause)
    }
}
