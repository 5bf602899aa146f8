//! The desktop viewer, which uses the engine as any other host would.
//!
//! `callout-state` knows what is shown and [`desktop`] lends it threads and files. [`widgets`] turn it
//! into egui's shapes and input into commands, [`graphics`] owns the device, [`canvas`] holds the
//! drawing, and [`host`] joins them to the event loop.

mod adapter;
mod canvas;
mod desktop;
#[cfg(windows)]
mod explorer;
mod graphics;
mod host;
mod identity;
mod widgets;

use callout_state::Launch;

/// Shows the window until the user closes it.
pub fn run(launch: Launch) -> Result<(), String> {
    let window = || {
        host::run(launch).map_err(|why| {
            format!("{why}; `callout render FILE -o OUT.png` needs no window and no GPU")
        })
    };
    cfg_select! {
        windows => explorer::attend(window),
        _ => window(),
    }
}
