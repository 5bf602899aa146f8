//! The commands of the `callout` program, for whatever else offers that command line.
//!
//! To read and draw files from Rust, use `callout-engine` instead. The default feature, `window`,
//! adds the desktop viewer; without it neither winit nor egui is built.

#[allow(missing_docs, reason = "only `bindings` shows any of it")]
mod commands;
mod files;
#[allow(missing_docs, reason = "only `bindings` shows any of it")]
mod output;
#[cfg(feature = "window")]
mod window;

use std::ffi::OsString;

// For the Python package, which is built from the same source. It is no part of the interface.
#[doc(hidden)]
pub use commands::bindings;

/// Runs a command line, whose first word is the program's name, and gives its exit status: 0 for
/// done, 1 for differences or broken rules, and 2 for failure.
///
/// It uses the process's standard streams, and never ends the process. The window can be opened
/// only once, and only from the main thread.
pub fn run(words: impl IntoIterator<Item: Into<OsString>>) -> u8 {
    commands::run(words.into_iter().map(Into::into).collect()) as u8
}
