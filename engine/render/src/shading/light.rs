//! The light on faces. `faces.wgsl` repeats it.
//!
//! The lights are fixed to the camera, so no side of a part is ever dark. They are mixed in sRGB,
//! which is not physical, but spaces the tones evenly and shows a face that is square on in nearly
//! its own colour.

use glam::Vec3;

/// The key light is above the eye and to its left, so that the three faces at a cube's corner
/// differ.
const KEY_DIRECTION: Vec3 = Vec3::new(-0.25, 0.45, 0.857);
const AMBIENT: f32 = 0.52;
const KEY: f32 = 0.34;
const HEADLIGHT: f32 = 0.16;
/// The strength of a highlight towards white, which gives black parts their form.
const SHEEN: f32 = 0.16;

/// Lights a colour whose channels run from 0 to 1. `normal` is the unit normal of the side that is
/// seen, in the eye's axes.
pub(super) fn lit(colour: Vec3, normal: Vec3) -> Vec3 {
    let key = positive(normal.dot(KEY_DIRECTION));
    let diffuse = colour * (AMBIENT + KEY * key + HEADLIGHT * positive(normal.z));
    diffuse + (1.0 - colour) * (SHEEN * key * key * key)
}

/// As `max(0.0)`, which in WebAssembly is a call, and too slow for every pixel.
pub(super) fn positive(value: f32) -> f32 {
    if value > 0.0 { value } else { 0.0 }
}

/// The least and the most that [`lit`] can make of a colour.
pub(super) fn extremes(colour: Vec3) -> [Vec3; 2] {
    [
        colour * AMBIENT,
        (colour * (AMBIENT + KEY + HEADLIGHT) + (1.0 - colour) * SHEEN).min(Vec3::ONE),
    ]
}
