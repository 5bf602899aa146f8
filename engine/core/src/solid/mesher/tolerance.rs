//! How closely a mesh must follow the exact faces, in distance and in angle.

use std::f64::consts::TAU;

/// The most that a tangent or a normal may turn between samples, in radians. This value is under
/// 0.25, and puts samples at the quarters of a circle.
pub(super) const ANGLE: f64 = TAU / 28.0;

/// How far triangles may lie from the exact faces.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance {
    /// The greatest distance, in millimetres.
    pub chord: f64,
    /// A face may instead stray by this share of its own size, if that is more. That serves a face
    /// that bulges far past all edges, such as a ball.
    pub share: f64,
}
