//! Tests that run the `callout` program.

#[path = "../support/mod.rs"]
mod support;

mod batches;
mod check;
mod desk;
mod info;
#[cfg(target_os = "linux")]
mod limits;
#[cfg(unix)]
mod manual;
#[cfg(unix)]
mod outputs;
mod regression;
mod render;
mod reports;
#[cfg(target_os = "linux")]
mod window;
