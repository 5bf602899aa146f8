//! The desktop viewer.

use std::path::PathBuf;

use callout_engine::OpenOptions;

/// What the window shows first.
#[expect(dead_code, reason = "this build has no window")]
pub struct Launch {
    pub files: Vec<PathBuf>,
    pub against: Option<PathBuf>,
    pub options: OpenOptions,
    pub view: Option<String>,
}

pub fn run(_launch: Launch) -> Result<(), String> {
    Err("this build has no window; use `callout render`".to_owned())
}
