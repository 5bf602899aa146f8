//! Closes the seams in areas that a file inks with lines side by side.
//!
//! Where soft edges meet within a pixel, one renderer adds them up to solid ink and another leaves
//! some paper showing, as the GPU does in baselines from 0.1. Such a seam differs from a change to
//! a paler colour in having the full ink close by.

use glam::Vec4;

/// The least share of the ink that a seam has.
const LEAST_INK: f32 = 0.6;
/// How far away the full ink may be, in pixels.
const REACH: usize = 24;
/// Colours that differ by no more than this in any channel are one.
const ALIKE: u8 = 16;

type Pixel = [u8; 4];

/// The places in `own` that are seams where `other` is solid.
pub(super) fn seams(own: &[Pixel], other: &[Pixel], width: usize) -> Vec<usize> {
    let alike = |a: Pixel, b: Pixel| (0..4).all(|i| a[i].abs_diff(b[i]) <= ALIKE);
    let paper = premultiplied(commonest(other));
    let is_seam = |&at: &usize| {
        let solid = |near: usize| other.get(near).is_some_and(|&pixel| alike(pixel, other[at]));
        let (ink, mixed) = (premultiplied(other[at]) - paper, premultiplied(own[at]) - paper);
        let share = mixed.dot(ink) / ink.length_squared();
        let nearby = || {
            let columns = (at % width).saturating_sub(REACH)..width.min(at % width + REACH);
            let rows = own.chunks(width).skip((at / width).saturating_sub(REACH)).take(2 * REACH);
            rows.flat_map(move |row| &row[columns.clone()])
        };
        (LEAST_INK..1.0).contains(&share)
            && (mixed - ink * share).abs().max_element() <= f32::from(2 * ALIKE)
            && [1, width].iter().any(|&step| solid(at + step) && solid(at.wrapping_sub(step)))
            && nearby().any(|&pixel| alike(pixel, other[at]))
    };
    let rows = own.chunks(width).zip(other.chunks(width)).enumerate().filter(|(_, (a, b))| a != b);
    let places = rows.flat_map(|(row, _)| row * width..(row + 1) * width);
    places.filter(|&at| own[at] != other[at]).filter(is_seam).collect()
}

pub(super) fn premultiplied(pixel: Pixel) -> Vec4 {
    let colour = Vec4::from(pixel.map(f32::from));
    (colour * (colour.w / 255.0)).with_w(colour.w)
}

fn commonest(pixels: &[Pixel]) -> Pixel {
    let mut sample: Vec<Pixel> = pixels.iter().copied().step_by(pixels.len() / 997 + 1).collect();
    sample.sort_unstable();
    sample.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map_or([0; 4], |run| run[0])
}

#[cfg(test)]
mod tests {
    use crate::raster::Picture;

    /// White, with a square of 20 pixels whose columns have these greys in turn.
    fn square(greys: [u8; 2]) -> Picture {
        let grey = |i: usize| {
            if (20..40).contains(&(i % 60)) && (20..40).contains(&(i / 60)) {
                greys[i % 2]
            } else {
                255
            }
        };
        Picture::new([60, 60], (0..3600).map(grey).flat_map(|g| [g, g, g, 255]).collect()).unwrap()
    }

    #[test]
    fn seams_are_no_change_and_a_paler_ink_is_one() {
        assert_eq!(square([0, 70]).changes_from(&square([0, 0])), []);
        assert_eq!(square([70, 70]).changes_from(&square([0, 0])).len(), 1);
        assert_eq!(square([0, 255]).changes_from(&square([0, 0])).len(), 1);
    }
}
