//! The halo that keeps ink legible on a face of like colour. `underlay` in `occlusion.wgsl` does
//! the same on the GPU.
//!
//! The annotations are painted as a layer of their own. Wherever that has too little contrast with
//! the faces, it is widened by one thinnest line and laid beneath itself in the paper's colour.

use callout_core::scene::{Appearance, Colour};

use super::{Pixel, over};

/// Ink with a lower contrast ratio than this against a face has a full halo.
const FULL_HALO: f32 = 2.0;
/// Ink with a higher contrast ratio than this has no halo.
const NO_HALO: f32 = 3.0;
/// A gain on the halo's opacity, which evens it out where a thin line is shared between two pixels.
const GAIN: f32 = 1.5;

/// The strength of the halo, from 0 to 1, by the luminances of the ink, the face and the paper.
pub(crate) fn halo_strength(ink: f32, face: f32, paper: f32) -> f32 {
    let contrast = |other: f32| (ink.max(other) + 0.05) / (ink.min(other) + 0.05);
    // There is no halo where the paper would give no more contrast than the face.
    let wanted = NO_HALO.min(contrast(paper));
    ((wanted - contrast(face)) / (NO_HALO - FULL_HALO)).clamp(0.0, 1.0)
}

/// How far the halo reaches past the ink, in pixels.
pub(crate) fn halo_width(appearance: &Appearance) -> usize {
    (appearance.thinnest_line.round() as usize).clamp(1, 4)
}

/// The opacity of the halo at each pixel, from the layers of faces and ink. `length` is their
/// width.
pub(crate) fn halo(
    faces: &[Pixel],
    ink: &[Pixel],
    length: usize,
    appearance: &Appearance,
) -> Vec<f32> {
    let (paper, reach) = (appearance.opaque_paper(), halo_width(appearance) as isize);
    let (ground, paper) = ([paper.r, paper.g, paper.b, u8::MAX], paper.luminance());
    let around = |at: usize, end: usize| {
        [-reach, 0, reach]
            .into_iter()
            .filter_map(move |step| at.checked_add_signed(step).filter(|&near| near < end))
    };
    let mut halo = vec![0f32; ink.len()];
    for at in (0..ink.len()).filter(|&at| ink[at][3] > 0 && faces[at][3] > 0) {
        let strength = halo_strength(luminance(ink[at]), luminance(over(faces[at], ground)), paper);
        let opacity = strength * (GAIN * f32::from(ink[at][3]) / 255.0).min(1.0);
        for y in around(at / length, ink.len() / length) {
            for near in around(at % length, length).map(|x| y * length + x) {
                halo[near] = halo[near].max(opacity);
            }
        }
    }
    for ((halo, ink), face) in halo.iter_mut().zip(ink).zip(faces) {
        // The halo covers only what the ink leaves uncovered, so that faint ink is not washed out.
        let inked = f32::from(ink[3]) / 255.0;
        *halo = if *halo > inked && face[3] > 0 { (*halo - inked) / (1.0 - inked) } else { 0.0 };
    }
    halo
}

fn luminance([r, g, b, a]: Pixel) -> f32 {
    let [r, g, b] = [r, g, b].map(|channel| (f32::from(channel) / f32::from(a) * 255.0) as u8);
    Colour::rgb(r, g, b).luminance()
}
