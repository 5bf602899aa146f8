//! Sets words, frames and lines as a CAD system might store them. Capitals are 1 high.

use callout_core::geometry::{Path, Rect};
use callout_core::scene::{Colour, Curve, FillRule, Mark, Primitive, Stroke};
use callout_core::tessellate;
use glam::{DAffine3, DVec2, DVec3, dvec2};

use super::fonts::Font;
use crate::support::random::Random;

pub struct Setter<'a> {
    pub font: &'a Font,
    pub marks: Vec<Mark>,
    /// Where the next glyph begins, on the baseline.
    pub at: DVec2,
    is_solid: bool,
    /// Whether each line of a curve is stored by itself.
    is_split: bool,
    width: f64,
    tracking: f64,
    tolerance: f64,
    /// The radius of the rings in signs, and the height of the diameter's slash.
    ring: f64,
    slash: f64,
}

impl<'a> Setter<'a> {
    pub fn new(font: &'a Font, random: &mut Random) -> Self {
        Self {
            font,
            marks: Vec::new(),
            at: DVec2::ZERO,
            is_solid: !font.is_stroked && random.one_in(2),
            is_split: random.one_in(5),
            width: random.between(0.75, 1.15),
            tracking: random.between(-0.03, 0.1),
            tolerance: random.between(0.003, 0.03),
            ring: random.between(0.36, 0.5),
            slash: random.between(0.5, 0.7),
        }
    }

    pub fn line(&mut self, points: &[DVec2]) {
        let pieces = if self.is_split { Vec::from_iter(points.windows(2)) } else { vec![points] };
        for points in pieces {
            let path = Path::polyline(points.iter().map(|it| it.extend(0.0)));
            let curve = Curve { path, stroke: Stroke::solid(0.1) };
            self.marks.push(Mark::new(Colour::BLACK, Primitive::Curve(curve)));
        }
    }

    fn area(&mut self, contours: &[Vec<DVec3>]) {
        let triangles = tessellate::fill(contours, FillRule::NonZero).unwrap();
        self.marks.push(Mark::new(Colour::BLACK, Primitive::Triangles(triangles)));
    }

    pub fn rectangle(&mut self, rect: Rect) {
        self.line(&[&rect.corners()[..], &[rect.min]].concat());
    }

    fn circle(&mut self, centre: DVec2, radius: f64) {
        let angles = (0..=20).map(|step| (f64::from(step % 20) * 18.0).to_radians());
        self.line(&Vec::from_iter(angles.map(|it| centre + DVec2::from_angle(it) * radius)));
    }

    /// A line from `from`, with an open, closed or solid arrowhead at `tip`.
    pub fn arrow(&mut self, from: DVec2, tip: DVec2, kind: usize) {
        let back = (from - tip).normalize();
        let [left, right] = [0.18, -0.18].map(|side| tip + back + back.perp() * side);
        self.line(&[from, tip]);
        match kind {
            0 => self.line(&[left, tip, right]),
            1 => self.line(&[left, tip, right, left]),
            _ => self.area(&[[left, tip, right].map(|it| it.extend(0.0)).to_vec()]),
        }
    }

    pub fn text(&mut self, text: &str, size: f64) {
        for character in text.chars() {
            if !self.sign(character, size) {
                self.glyph(character, size);
            }
        }
    }

    fn glyph(&mut self, character: char, size: f64) {
        let (path, advance) = self
            .font
            .glyphs
            .get(&character)
            .unwrap_or_else(|| panic!("{} has no {character}", self.font.name));
        let scale = DVec3::new(self.width, 1.0, 1.0) * size;
        let place = DAffine3::from_translation(self.at.extend(0.0)) * DAffine3::from_scale(scale);
        let contours = path.clone().transformed(&place).flatten(self.tolerance * size);
        let contours = Vec::from_iter(contours.into_iter().map(|it| it.points));
        if self.is_solid {
            self.area(&contours);
        } else {
            for contour in contours {
                self.line(&Vec::from_iter(contour.iter().map(|it| it.truncate())));
            }
        }
        self.at.x += (advance * self.width + self.tracking) * size;
    }

    /// Draws what the font does not have, in strokes.
    fn sign(&mut self, sign: char, size: f64) -> bool {
        let (centre, ring, slash) = (self.at + dvec2(0.75, 0.5) * size, self.ring, self.slash);
        let (strokes, radius): (&[&[(f64, f64)]], _) = match sign {
            '⌀' => (&[&[(-0.6 * slash, -slash), (0.6 * slash, slash)]], ring),
            '±' if !self.font.glyphs.contains_key(&sign) => (
                &[
                    &[(-0.3, 0.1), (0.3, 0.1)],
                    &[(0., -0.2), (0., 0.4)],
                    &[(-0.3, -0.4), (0.3, -0.4)],
                ],
                0.0,
            ),
            '°' if !self.font.glyphs.contains_key(&sign) => {
                self.circle(self.at + dvec2(0.3, 0.85) * size, 0.15 * size);
                self.at.x += 0.6 * size;
                return true;
            }
            '↧' => (
                &[
                    &[(-0.4, 0.5), (0.4, 0.5)],
                    &[(0., 0.5), (0., -0.5)],
                    &[(-0.3, 0.), (0., -0.5), (0.3, 0.)],
                ],
                0.0,
            ),
            '⌴' => (&[&[(-0.6, 0.4), (-0.6, -0.5), (0.6, -0.5), (0.6, 0.4)]], 0.0),
            '⌖' => (&[&[(-0.7, 0.), (0.7, 0.)], &[(0., -0.7), (0., 0.7)]], ring),
            '⟂' => (&[&[(-0.7, -0.6), (0.7, -0.6)], &[(0., -0.6), (0., 0.6)]], 0.0),
            '∥' => (&[&[(-0.6, -0.6), (0., 0.6)], &[(0., -0.6), (0.6, 0.6)]], 0.0),
            '⏥' => {
                (&[&[(-0.75, -0.4), (0.3, -0.4), (0.75, 0.4), (-0.3, 0.4), (-0.75, -0.4)]], 0.0)
            }
            '○' => (&[], 0.65),
            'Ⓜ' => (&[], 0.72),
            _ => return false,
        };
        if radius > 0.0 {
            self.circle(centre, radius * size);
        }
        for stroke in strokes {
            self.line(&Vec::from_iter(stroke.iter().map(|&it| centre + DVec2::from(it) * size)));
        }
        if sign == 'Ⓜ' {
            let middle = self.font.glyphs[&'M'].0.bounds().centre().truncate();
            self.at = centre - middle * dvec2(self.width, 1.0) * 0.7 * size;
            self.glyph('M', 0.7 * size);
        }
        self.at = centre + dvec2(0.75, -0.5) * size;
        true
    }
}
