//! The C interface. `include/callout.h` is generated from it, and states the rules for callers.

#![allow(unsafe_code, reason = "C passes raw pointers")]
#![allow(clippy::missing_safety_doc, reason = "the header gives one contract for every function")]

mod bodies;
mod boundary;
mod characteristic;
mod diagnostic;
mod diff;
mod document;
mod export;
mod item;
mod meshes;
mod options;
mod path;
mod progress;
mod renderer;
mod scene;
mod scene_options;

use std::ffi::c_char;

/// Stands where there is no instance.
pub const CALLOUT_NO_ID: u64 = 0xFFFF_FFFF_FFFF_FFFF;

/// The version of the library, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn callout_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

fn colour(rgba: u32) -> callout_engine::Colour {
    let [r, g, b, a] = rgba.to_be_bytes();
    callout_engine::Colour { r, g, b, a }
}

fn rgba(callout_engine::Colour { r, g, b, a }: callout_engine::Colour) -> u32 {
    u32::from_be_bytes([r, g, b, a])
}

fn number(id: Option<callout_engine::InstanceId>) -> u64 {
    id.map_or(CALLOUT_NO_ID, |id| id.0)
}
