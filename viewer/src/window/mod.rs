//! The desktop viewer, which uses the engine as any other host would.
//!
//! [`state`] knows no widgets, [`widgets`] turn it into egui's shapes and input into commands,
//! [`graphics`] owns the device, [`canvas`] holds the drawing, and [`host`] joins them to the event loop.

mod adapter;
mod canvas;
mod graphics;
mod host;
mod state;
mod widgets;

use std::path::PathBuf;

use callout_engine::{Limits, OpenOptions};

pub use state::{Choices, Opening};

/// What the window shows first.
#[derive(Default)]
pub struct Launch {
    /// Each has a tab.
    pub files: Vec<PathBuf>,
    /// The earlier revision to compare them with.
    pub against: Option<PathBuf>,
    pub options: OpenOptions,
    /// For its meshes, and the pictures that it saves.
    pub limits: Limits,
    pub opening: Opening,
}

/// Shows the window until the user closes it.
pub fn run(launch: Launch) -> Result<(), String> {
    host::run(launch).map_err(|why| {
        format!("{why}; `callout render FILE -o OUT.png` needs no window and no GPU")
    })
}
