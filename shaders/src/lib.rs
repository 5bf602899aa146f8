//! The WGSL shaders of callout.

/// The module that draws into the target: a file for each primitive, between what they share and
/// the entry points.
pub const DRAWING: &str = concat!(
    include_str!("common.wgsl"),
    include_str!("line.wgsl"),
    include_str!("pen.wgsl"),
    include_str!("atlas_quad.wgsl"),
    include_str!("fill.wgsl"),
    include_str!("main.wgsl"),
    include_str!("occlusion.wgsl"),
    include_str!("scans.wgsl"),
);

/// The module that draws the faces of bodies off screen.
pub const FACES: &str = include_str!("faces.wgsl");
