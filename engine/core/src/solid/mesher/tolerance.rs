//! How closely a mesh must follow the exact faces, in distance and in angle.

use std::f64::consts::TAU;

/// The most that a curve or a normal turns between samples. It is under 0.25 rad, and puts samples
/// at the quarters of a circle.
pub(super) const ANGLE: f64 = TAU / 28.0;

/// How far triangles may lie from the exact faces.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance {
    /// In millimetres.
    pub chord: f64,
    /// A face that bulges far past all edges, such as a ball, may use this share of its own size.
    pub share: f64,
}
