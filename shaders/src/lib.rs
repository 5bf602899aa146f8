//! The WGSL shaders of callout.

/// The one module that draws everything: a file for each primitive, between what they share and
/// the entry points.
pub const DRAWING: &str = concat!(
    include_str!("common.wgsl"),
    include_str!("line.wgsl"),
    include_str!("pen.wgsl"),
    include_str!("atlas_quad.wgsl"),
    include_str!("fill.wgsl"),
    include_str!("main.wgsl"),
);
