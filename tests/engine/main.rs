//! Tests of the engine's public interface.

#[path = "../support/mod.rs"]
mod support;

mod check;
mod samples;

mod mutation;
mod renderers;
