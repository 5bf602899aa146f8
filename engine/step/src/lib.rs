//! Reads STEP and SXF files, and resolves their views into scene items.
//!
//! This crate is a part of `callout-engine`, which re-exports all that is stable. The rest is
//! public only for callout's other crates, and may change in any release.

#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "most of what is public here is so only for the other crates")]

pub mod external;
pub mod model;
pub mod part21;
pub mod resolve;
mod sfc;

#[cfg(test)]
#[path = "../../../tests/support/checkout.rs"]
mod support;
