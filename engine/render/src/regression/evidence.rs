//! Signs of a change near one place. Each has a strength; above 1, smoothing cannot explain it.
//!
//! Smoothing moves ink by a fraction of a pixel, and mixes it with what lies beside it. It does not
//! put ink on clear paper, make a new hue, or much alter how much ink there is.

use std::borrow::Cow;

use glam::Vec4;

use super::seams::{premultiplied, seams};
use crate::raster::Picture;

/// The column and row of a pixel.
pub type Position = [i32; 2];

/// The side of the squares that are judged, in pixels.
pub const BLOCK: i32 = 8;
/// A channel, out of 255, may always differ by this much.
const FLOOR: f32 = 12.0;
/// How far a pixel may be from all its neighbours in the other picture, as a share of the contrast.
const STRAY: f32 = 0.45;
/// How much the blurred pictures may differ, as a share of the contrast.
const BLURRED: f32 = 0.28;
/// How much the ink around a block may differ, as a share of it.
const WEIGHT: f32 = 0.25;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sign {
    /// Ink where the other picture has none within a pixel.
    Stray,
    /// A difference that a slight blur does not remove.
    Blurred,
    /// A colour that is no mixture of the other picture's.
    Hue,
    /// More or less ink.
    Weight,
}

/// Two pictures of one size.
pub struct Pair<'a> {
    pixels: [Cow<'a, [[u8; 4]]>; 2],
    size: [i32; 2],
}

/// The five by five pixels around one, in rows.
type Patch = [Vec4; 25];
const MIDDLE: usize = 12;
const NEIGHBOURS: [usize; 9] = [6, 7, 8, 11, 12, 13, 16, 17, 18];

impl<'a> Pair<'a> {
    pub fn new(before: &'a Picture, after: &'a Picture) -> Self {
        let size = before.size().map(|side| side as i32);
        let [before, after] = [before, after].map(|picture| picture.pixels().as_chunks().0);
        let closed = |own: &'a [[u8; 4]], other| {
            let mut pixels = Cow::Borrowed(own);
            for at in seams(own, other, size[0] as usize) {
                pixels.to_mut()[at] = other[at];
            }
            pixels
        };
        Self { pixels: [closed(before, after), closed(after, before)], size }
    }

    /// The top left corners of the blocks in which any pixel differs.
    pub fn unequal_blocks(&self) -> impl Iterator<Item = Position> {
        let (width, block) = (self.size[0] as usize, BLOCK as usize);
        let [before, after] = self.pixels.each_ref().map(|pixels| pixels.chunks(width * block));
        let bands = before.zip(after).enumerate().filter(|(_, (before, after))| before != after);
        bands.flat_map(move |(band, (before, after))| {
            let differs = move |&x: &usize| {
                let span = x..width.min(x + block);
                before
                    .chunks(width)
                    .zip(after.chunks(width))
                    .any(|(a, b)| a[span.clone()] != b[span.clone()])
            };
            (0..width).step_by(block).filter(differs).map(move |x| [x as i32, band as i32 * BLOCK])
        })
    }

    pub fn evidence(&self, block: Position) -> impl Iterator<Item = (Sign, f32)> {
        let differs = |&at: &Position| most(self.colour(0, at) - self.colour(1, at)) > FLOOR;
        let suspects: Vec<_> =
            square(block, BLOCK).filter(differs).map(|at| self.around(at)).collect();
        let weight = suspects.first().map(|_| (Sign::Weight, self.weight(block)));
        // Where lines meet, renderers differ by a lone pixel, so the strongest one does not count.
        let second = move |sign: usize| {
            let mut signs: Vec<_> = suspects.iter().map(|signs| signs[sign]).collect();
            signs.sort_by(|a, b| b.1.total_cmp(&a.1));
            signs.get(1).copied()
        };
        weight.into_iter().chain((0..3).filter_map(second))
    }

    /// The premultiplied colour of a pixel. A position outside the picture is clamped to its edge.
    fn colour(&self, picture: usize, at: Position) -> Vec4 {
        let [x, y] = [0, 1].map(|axis| at[axis].clamp(0, self.size[axis] - 1) as usize);
        premultiplied(self.pixels[picture][y * self.size[0] as usize + x])
    }

    fn around(&self, [x, y]: Position) -> [(Sign, f32); 3] {
        let place = |i: usize| [x + i as i32 % 5 - 2, y + i as i32 / 5 - 2];
        let [a, b]: [Patch; 2] = [0, 1].map(|p| std::array::from_fn(|i| self.colour(p, place(i))));
        let (low, high) = range(a.into_iter().chain(b));
        let contrast = most(high - low);

        let stray = |pixel: Vec4, other: &Patch| {
            let (low, high) = range(NEIGHBOURS.into_iter().map(|i| other[i]));
            most(pixel - pixel.clamp(low, high))
        };
        let bell = |i: usize| [1.0, 4.0, 6.0, 4.0, 1.0][i] / 16.0;
        let blurred: Vec4 = (0..25).map(|i| (a[i] - b[i]) * bell(i % 5) * bell(i / 5)).sum();
        [
            (
                Sign::Stray,
                stray(a[MIDDLE], &b).max(stray(b[MIDDLE], &a)) / (FLOOR + STRAY * contrast),
            ),
            (Sign::Blurred, most(blurred) / (FLOOR / 2.0 + BLURRED * contrast)),
            (Sign::Hue, new_hue(a[MIDDLE], &b).max(new_hue(b[MIDDLE], &a))),
        ]
    }

    fn weight(&self, block: Position) -> f32 {
        let side = 2 * BLOCK;
        let window = |picture| {
            square(block.map(|n| n - BLOCK / 2), side).map(move |at| self.colour(picture, at))
        };
        // The ground, be it paper or a fill, is taken to be the colour of median brightness.
        let mut colours: Vec<Vec4> = window(0).collect();
        let middle = colours.len() / 2;
        let by_brightness = |a: &Vec4, b: &Vec4| a.element_sum().total_cmp(&b.element_sum());
        let ground = *colours.select_nth_unstable_by(middle, by_brightness).1;

        let ink = |picture| most(window(picture).map(|colour| (colour - ground).abs()).sum());
        let (low, high) = range(window(0).chain(window(1)));
        let gained = window(1).sum::<Vec4>() - window(0).sum::<Vec4>();
        // A line along the window's edge may slip in or out by a fraction of a pixel.
        let slip = side as f32 * (FLOOR + 0.15 * most(high - low));
        most(gained) / (slip + WEIGHT * ink(0).max(ink(1)))
    }
}

/// How far a colour is from any mixture of a patch's two most different colours, relative to how
/// far the patch's own pixels are. So where three inks meet, much is tolerated.
fn new_hue(colour: Vec4, patch: &Patch) -> f32 {
    let farthest = |from: Vec4| {
        let farther = |a: Vec4, &b: &Vec4| {
            if b.distance_squared(from) > a.distance_squared(from) { b } else { a }
        };
        patch.iter().fold(from, farther)
    };
    let end = farthest(patch[MIDDLE]);
    let Some(along) = (farthest(end) - end).try_normalize() else { return 0.0 };
    let aside = |colour: Vec4| most((colour - end).reject_from_normalized(along));
    aside(colour) / (2.0 * FLOOR + 3.0 * patch.iter().map(|&own| aside(own)).fold(0.0, f32::max))
}

fn square([left, top]: Position, side: i32) -> impl Iterator<Item = Position> {
    (0..side).flat_map(move |y| (0..side).map(move |x| [left + x, top + y]))
}

fn range(colours: impl Iterator<Item = Vec4>) -> (Vec4, Vec4) {
    colours.fold((Vec4::INFINITY, Vec4::NEG_INFINITY), |(low, high), c| (low.min(c), high.max(c)))
}

fn most(difference: Vec4) -> f32 {
    difference.abs().max_element()
}
