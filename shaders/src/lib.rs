//! The WGSL shaders of callout.
