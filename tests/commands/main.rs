//! Tests that run the `callout` program.

#[allow(dead_code, reason = "the benchmark uses the rest")]
#[path = "../benchmark/src/notes.rs"]
mod notes;
#[path = "../support/mod.rs"]
mod support;

mod batches;
mod check;
mod images;
mod info;
mod inspect;
#[cfg(target_os = "linux")]
mod limits;
#[cfg(unix)]
mod manual;
mod mesh;
#[cfg(unix)]
mod outputs;
mod part;
mod presets;
mod regression;
mod release;
mod render;
mod reports;
mod scratch;
mod split;
#[cfg(unix)]
mod strokes;
mod threads;
#[cfg(all(target_os = "linux", feature = "window"))]
mod window;
