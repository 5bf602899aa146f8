//! Compares a glyph with the templates, which `assets/templates/make` derives from open fonts.
//!
//! The file holds a format byte, the scale of each axis as `f32`, the axes as `i8`, the mean
//! features as `f32`, and then the templates: a UTF-16 character and its place as `i8`.

use std::sync::LazyLock;

use glam::DVec2;

use super::features::{Drawing, FEATURES, PEN};
use crate::id::NumberMap;

pub const FORMAT: u8 = 1;
/// Features are projected onto this many axes, those that best tell characters apart first.
pub const AXES: usize = 48;
/// Steps of a stored template in one unit of distance.
pub const STEPS: f32 = 40.0;
/// Stands for terminators and other shapes that are no character.
pub const NO_CHARACTER: char = '\0';

/// Within this distance a glyph is an ordinary example of its character.
pub const CLOSE: f32 = 0.7;
/// Beyond this it is no example of it.
pub const FURTHEST: f32 = 1.3;
/// A character this much further off than the nearest is no rival.
const OUT_OF_REACH: f32 = 0.6;
const RANKED: usize = 8;
/// So many shapes with one count of edges are remembered.
const MOST_ALIKE: usize = 64;

struct Templates {
    axes: Vec<[f32; FEATURES]>,
    mean: Vec<f32>,
    places: Vec<(char, [f32; AXES])>,
}

static TEMPLATES: LazyLock<Templates> = LazyLock::new(|| {
    let bytes = callout_assets::TEMPLATES;
    debug_assert_eq!(bytes[0], FORMAT);
    let (scales, bytes) = bytes[1..].split_at(4 * AXES);
    let (axes, bytes) = bytes.split_at(AXES * FEATURES);
    let (mean, places) = bytes.split_at(4 * FEATURES);
    let numbers = |bytes: &[u8]| -> Vec<f32> {
        bytes.as_chunks().0.iter().map(|&number| f32::from_le_bytes(number)).collect()
    };
    let axes = axes.as_chunks::<FEATURES>().0.iter().zip(numbers(scales));
    let places = places.chunks_exact(2 + AXES).map(|own| {
        let character = char::from_u32(u16::from_le_bytes([own[0], own[1]]).into());
        let place = std::array::from_fn(|axis| f32::from(own[2 + axis] as i8) / STEPS);
        (character.unwrap_or(NO_CHARACTER), place)
    });
    Templates {
        axes: axes.map(|(axis, scale)| axis.map(|it| f32::from(it as i8) * scale)).collect(),
        mean: numbers(mean),
        places: places.collect(),
    }
});

/// The characters that a glyph is most like, with their distances, the nearest first.
#[derive(Clone, Copy, Debug)]
pub struct Likeness(pub [(char, f32); RANKED]);

impl Likeness {
    pub const NONE: Self = Self([(NO_CHARACTER, FURTHEST + OUT_OF_REACH); RANKED]);

    pub fn of(drawing: &Drawing) -> Self {
        let Templates { axes, mean, places } = &*TEMPLATES;
        let mut features = drawing.features(PEN);
        features.iter_mut().zip(mean).for_each(|(own, mean)| *own -= mean);
        let place: [f32; AXES] = std::array::from_fn(|axis| dot(&axes[axis], &features));
        let (mut ranked, mut reach) = (Self::NONE, Self::NONE.distance().powi(2));
        'templates: for (character, other) in places {
            let mut square = 0.0;
            for (own, other) in place.as_chunks::<8>().0.iter().zip(other.as_chunks::<8>().0) {
                square += own.iter().zip(other).map(|(a, b)| (a - b) * (a - b)).sum::<f32>();
                if square >= reach {
                    continue 'templates;
                }
            }
            ranked.add(*character, square.sqrt());
            reach = (ranked.distance() + OUT_OF_REACH).min(ranked.0[RANKED - 1].1).powi(2);
        }
        ranked
    }

    fn add(&mut self, character: char, distance: f32) {
        let own = self.0.iter().position(|it| it.0 == character).unwrap_or(RANKED - 1);
        if let Some(place) = self.0[..=own].iter().position(|it| distance < it.1) {
            self.0[place..=own].rotate_right(1);
            self.0[place] = (character, distance);
        }
    }

    pub fn nearest(&self) -> char {
        self.0[0].0
    }

    pub fn distance(&self) -> f32 {
        self.0[0].1
    }

    /// Whether it is some character, though perhaps not plainly which.
    pub fn is_known(&self) -> bool {
        self.distance() <= FURTHEST && self.nearest() != NO_CHARACTER
    }
}

/// In eight running sums, which the compiler can keep in one register.
fn dot(a: &[f32; FEATURES], b: &[f32; FEATURES]) -> f32 {
    let mut sums = [0.0; 8];
    for (a, b) in a.as_chunks::<8>().0.iter().zip(b.as_chunks::<8>().0) {
        (0..8).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    sums.iter().sum::<f32>() + a[FEATURES - 1] * b[FEATURES - 1]
}

/// The points of a shape that has been compared, and the outcome.
type Known = (Vec<DVec2>, Likeness);

/// Remembers the shapes that it has compared, since a file repeats a few glyphs many times.
#[derive(Default)]
pub struct Matcher {
    known: NumberMap<(usize, usize), Vec<Known>>,
}

impl Matcher {
    pub fn likeness(&mut self, drawing: &Drawing) -> Likeness {
        let bounds = drawing.bounds();
        let scale = bounds.size().max_element().recip();
        if !scale.is_normal() {
            return Likeness::NONE;
        }
        let points = || drawing.edges().flatten().map(|&point| (point - bounds.min) * scale);
        let alike = self.known.entry((drawing.stroked.len(), drawing.filled.len())).or_default();
        let is_same = |known: &[DVec2]| points().zip(known).all(|(a, &b)| a.abs_diff_eq(b, 0.004));
        if let Some((_, likeness)) = alike.iter().find(|(known, _)| is_same(known)) {
            return *likeness;
        }
        let likeness = Likeness::of(drawing);
        if alike.len() == MOST_ALIKE {
            alike.remove(0);
        }
        alike.push((points().collect(), likeness));
        likeness
    }
}
