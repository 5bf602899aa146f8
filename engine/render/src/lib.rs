//! Draws scenes: as pictures on the CPU or by wgpu, and as SVG, PDF, STL and glTF.
//!
//! This crate is a part of `callout-engine`, which re-exports all that is stable. The rest is
//! public only for callout's other crates, and may change in any release.

#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "most of what is public here is so only for the other crates")]
#![cfg_attr(
    not(all(feature = "cpu", feature = "gpu", feature = "images", feature = "pdf")),
    allow(dead_code, unused_imports, reason = "the renderers that are left out use it")
)]

#[cfg(feature = "cpu")]
mod cpu;
pub mod export;
#[cfg(feature = "gpu")]
pub mod gpu;
pub mod raster;
pub mod regression;
mod shading;

#[cfg(feature = "gpu")]
pub use wgpu;

// The unit tests share their helpers with those of the public interface, which import by its paths.
#[cfg(all(test, feature = "cpu", feature = "gpu", feature = "pdf"))]
#[path = "../../../tests/support/mod.rs"]
mod support;
#[cfg(all(test, feature = "cpu", feature = "gpu", feature = "pdf"))]
extern crate self as callout_engine;
#[cfg(all(test, feature = "cpu", feature = "gpu", feature = "pdf"))]
use {
    callout_core::geometry::{Camera, Rect},
    callout_core::scene::{Appearance, Colour, Scene, Viewport},
    export::{Page, to_pdf},
    raster::{Backend, Picture, Rasteriser},
};
