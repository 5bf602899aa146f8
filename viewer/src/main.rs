//! The `callout` program.

fn main() {}
