//! One character of any kind of font, in units of the height of its capitals.

use glam::{DAffine3, DVec3, dvec3};

use super::script::VerticalForm;
use crate::geometry::Path;
use crate::lettering::{self, Figure, LetteringType};
use crate::scene::{FillRule, Shape};

/// The bottom and the top of a usual cell, from below the descenders to above the capitals. Its
/// height is ISO 3098's least line pitch of 1.4.
const CELL: [f64; 2] = [-0.3, 1.1];

#[derive(Clone, Debug)]
pub struct Character {
    pub figure: Figure,
    pub fill_rule: FillRule,
    /// The width of the figure's strokes.
    pub pen: f64,
    pub advance: f64,
    /// The bottom and top of the box that neighbours keep out of.
    pub cell: [f64; 2],
    /// The size of the font's em, if it has one.
    pub em: Option<f64>,
    /// Whether it is the box that stands for a character that no font has.
    pub is_missing: bool,
}

impl Character {
    pub fn new(figure: Figure, pen: f64, advance: f64) -> Self {
        Self {
            figure,
            fill_rule: FillRule::NonZero,
            pen,
            advance,
            cell: CELL,
            em: None,
            is_missing: false,
        }
    }

    pub fn lettered(character: char, kind: LetteringType) -> Option<Self> {
        let letter = lettering::letter(character, kind)?;
        Some(Self::new(letter.figure, kind.pen(), letter.advance))
    }

    /// The stand-in for a character that no font has: its code point in a box. An empty box would
    /// read as the symbol for a square section.
    pub fn missing(character: char) -> Self {
        const DIGIT: f64 = 0.4;
        const PITCH: f64 = 0.34;
        let code = u32::from(character);
        let digits = if code > 0xffff { format!("{code:06X}") } else { format!("{code:04X}") };
        let columns = digits.len() / 2;
        let right = 0.26 + PITCH * columns as f64;
        let corners = [(0.1, -0.12), (right, -0.12), (right, 1.06), (0.1, 1.06)];
        let mut stroke = Path::polygon(corners.map(|(x, y)| dvec3(x, y, 0.0)));
        let letters = digits.chars().filter_map(|c| lettering::letter(c, LetteringType::B));
        for (i, letter) in letters.enumerate() {
            let x = 0.18 + PITCH * ((i % columns) as f64 + 0.5) - letter.advance * DIGIT / 2.0;
            let y = if i < columns { 0.53 } else { 0.01 };
            let place = DAffine3::from_translation(dvec3(x, y, 0.0))
                * DAffine3::from_scale(DVec3::splat(DIGIT));
            stroke.append(&letter.figure.stroke.transformed(&place));
        }
        let figure = Figure { stroke, ..Figure::default() };
        Self { is_missing: true, ..Self::new(figure, 0.05, right + 0.1) }
    }

    /// The character in the middle of a cell of half an em or a whole one, narrowed if it must be.
    /// Writers place superscripts and pad columns by that pitch, so a stand-in has to keep it.
    pub fn at_fixed_pitch(self, full_width: bool) -> Self {
        let em = self.em.unwrap_or(crate::font::CAPITALS_PER_EM.recip());
        let advance = if self.advance == 0.0 {
            0.0
        } else if full_width {
            em
        } else {
            em / 2.0
        };
        let narrowing = (advance / self.advance).min(1.0);
        let place =
            DAffine3::from_translation(DVec3::X * (advance - self.advance * narrowing) / 2.0)
                * DAffine3::from_scale(dvec3(narrowing, 1.0, 1.0));
        Self { figure: moved(self.figure, &place), advance, ..self }
    }

    /// A stand-in for the form that a character has in a column.
    pub(super) fn in_column(self, form: VerticalForm) -> Self {
        let middle = dvec3(self.advance / 2.0, 0.5, 0.0);
        let place = match form {
            VerticalForm::Turned => {
                DAffine3::from_translation(middle)
                    * DAffine3::from_rotation_z(-std::f64::consts::FRAC_PI_2)
                    * DAffine3::from_translation(-middle)
            }
            VerticalForm::Raised => {
                let ink = self.figure.fill.bounds().union(self.figure.stroke.bounds());
                let wanted = middle + dvec3(0.35, 0.4, 0.0);
                DAffine3::from_translation(if ink.is_empty() {
                    DVec3::ZERO
                } else {
                    wanted - ink.centre()
                })
            }
        };
        Self { figure: moved(self.figure, &place), ..self }
    }

    /// The character as a shape. It is stretched along x before it is stroked, so that the pen
    /// stays round.
    pub fn shape(&self, stretch: f64, pen: f64) -> Shape {
        let widen = DAffine3::from_scale(dvec3(stretch, 1.0, 1.0));
        let Figure { blank, fill, stroke } = moved(self.figure.clone(), &widen);
        Shape::new(blank, fill, self.fill_rule, stroke, pen).with_advance(self.advance * stretch)
    }
}

fn moved(Figure { blank, fill, stroke }: Figure, transform: &DAffine3) -> Figure {
    let [blank, fill, stroke] = [blank, fill, stroke].map(|path| path.transformed(transform));
    Figure { blank, fill, stroke }
}
