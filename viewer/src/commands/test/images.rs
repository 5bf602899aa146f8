//! The pictures of one failure, cut down to what a report can hold.

use callout_engine::glam::{DVec2, Vec3, Vec4};
use callout_engine::{Colour, Picture, Rect};

use super::baseline;
use crate::commands::Failure;

/// The longest side of the whole view, and of a close-up, in pixels.
const WHOLE_SIDE: u32 = 1800;
const CLOSE_SIDE: u32 = 600;
/// What a close-up shows around its region, in pixels.
const SURROUND: DVec2 = DVec2::new(72.0, 40.0);
/// Orange and blue, which people with any common colour blindness can tell apart.
const LOST: Vec3 = Vec3::new(213.0, 94.0, 0.0);
const GAINED: Vec3 = Vec3::new(0.0, 114.0, 178.0);

pub struct ReportImages {
    pub whole: ImageSet,
    pub close_ups: Vec<CloseUp>,
}

pub struct CloseUp {
    /// As shares of the whole picture's width and height.
    pub region: Rect,
    pub caption: String,
    pub images: ImageSet,
}

/// PNG files. A new view has no `before`, and a baseline left over has no `after`.
pub struct ImageSet {
    pub before: Option<Vec<u8>>,
    pub after: Option<Vec<u8>>,
    pub difference: Option<Vec<u8>>,
}

impl ReportImages {
    pub fn new(
        pictures: [Option<&Picture>; 2],
        paper: Colour,
        regions: &[Rect],
        captions: &[String],
    ) -> Result<Self, Failure> {
        let paper = if paper.a == 0 { Colour::WHITE } else { paper };
        let paper = Vec3::from([paper.r, paper.g, paper.b].map(f32::from));
        let size = pictures[1].map_or(DVec2::ONE, extent);
        let close_up = |(region, caption): (&Rect, &String)| {
            let shown = Rect { min: region.min - SURROUND, max: region.max + SURROUND };
            Ok(CloseUp {
                region: Rect { min: region.min / size, max: region.max / size },
                caption: caption.clone(),
                images: ImageSet::new(pictures, paper, shown, CLOSE_SIDE)?,
            })
        };
        let all = Rect { min: DVec2::ZERO, max: DVec2::INFINITY };
        Ok(Self {
            whole: ImageSet::new(pictures, paper, all, WHOLE_SIDE)?,
            close_ups: regions
                .iter()
                .zip(captions)
                .map(close_up)
                .collect::<Result<_, Failure>>()?,
        })
    }
}

impl ImageSet {
    fn new(
        pictures: [Option<&Picture>; 2],
        paper: Vec3,
        region: Rect,
        side: u32,
    ) -> Result<Self, Failure> {
        let [before, after] =
            pictures.map(|picture| Some(Crop::cut(picture?, paper, region, side)));
        let pair = before.as_ref().zip(after.as_ref()).filter(|(a, b)| a.size == b.size);
        let difference = pair.map(|(before, after)| before.difference(after, paper));
        let png = |crop: Option<Crop>| crop.as_ref().map(Crop::png).transpose();
        Ok(Self { before: png(before)?, after: png(after)?, difference: png(difference)? })
    }
}

/// A rectangle of a picture, with channels from 0 to 255.
struct Crop {
    size: [u32; 2],
    colours: Vec<Vec3>,
}

impl Crop {
    /// A region of a picture on its paper, shrunk by a whole factor until it fits.
    fn cut(picture: &Picture, paper: Vec3, region: Rect, side: u32) -> Self {
        let (pixels, width) = (picture.pixels().as_chunks::<4>().0, picture.size()[0] as usize);
        let (min, max) = (region.min.max(DVec2::ZERO), region.max.min(extent(picture)));
        let factor = ((max - min).max_element() / f64::from(side)).ceil() as u32;
        let size = (max - min).to_array().map(|length| (length as u32).div_ceil(factor));
        let colour = |at: DVec2| {
            let at = at.min(max - 1.0);
            let pixel = Vec4::from(pixels[at.y as usize * width + at.x as usize].map(f32::from));
            paper.lerp(pixel.truncate(), pixel.w / 255.0)
        };
        let mean = |at: DVec2| {
            let block =
                grid([factor; 2]).map(|offset| colour(min + at * f64::from(factor) + offset));
            block.sum::<Vec3>() / (factor * factor) as f32
        };
        Self { size, colours: grid(size).map(mean).collect() }
    }

    /// On white: pale where the two agree, and in colour where one has more ink, or other ink.
    fn difference(&self, after: &Self, paper: Vec3) -> Self {
        let most = |a: Vec3, b: Vec3| (a - b).abs().max_element() / 255.0;
        let colour = |(&old, &new): (&Vec3, &Vec3)| {
            let pale = Vec3::splat(255.0 - 70.0 * most(old, paper).min(most(new, paper)));
            let ink = if most(old, paper) > most(new, paper) { LOST } else { GAINED };
            pale.lerp(ink, (2.0 * most(old, new) - 0.3).clamp(0.0, 1.0))
        };
        Self {
            size: self.size,
            colours: self.colours.iter().zip(&after.colours).map(colour).collect(),
        }
    }

    fn png(&self) -> Result<Vec<u8>, Failure> {
        let bytes = self
            .colours
            .iter()
            .flat_map(|colour| (colour + 0.5).extend(255.0).to_array().map(|c| c as u8));
        baseline::encode(&Picture::new(self.size, bytes.collect())?, None)
    }
}

fn grid([width, height]: [u32; 2]) -> impl Iterator<Item = DVec2> {
    (0..height).flat_map(move |y| (0..width).map(move |x| DVec2::new(x.into(), y.into())))
}

fn extent(picture: &Picture) -> DVec2 {
    picture.size().map(f64::from).into()
}
