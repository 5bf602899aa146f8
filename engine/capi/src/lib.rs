//! The C interface. `include/callout.h` is generated from it, and states the rules for callers.

#![allow(unsafe_code, reason = "C passes raw pointers")]
#![allow(clippy::missing_safety_doc, reason = "the header gives one contract for every function")]

mod boundary;
mod diagnostic;
mod document;
mod meshes;
mod options;
mod renderer;
mod scene;

use std::ffi::c_char;

/// Stands where there is no instance.
pub const CALLOUT_NO_ID: u64 = 0xFFFF_FFFF_FFFF_FFFF;

/// The version of the library, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn callout_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

fn number(id: Option<callout_engine::InstanceId>) -> u64 {
    id.map_or(CALLOUT_NO_ID, |id| id.0)
}
