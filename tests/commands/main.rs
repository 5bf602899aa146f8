//! Tests that run the `callout` program.

#[path = "../support/mod.rs"]
mod support;

mod check;
