//! The characters of an outline font, through ttf-parser.

use glam::{DVec3, dvec3};
use ttf_parser::{Face, GlyphId, OutlineBuilder};

use super::Character;
use crate::font::{Cmap, FontFile};
use crate::geometry::Path;
use crate::lettering::Figure;

impl FontFile {
    /// What it draws for a character of a text that names this font.
    pub(super) fn character(&self, character: char) -> Option<Character> {
        let face = self.face()?;
        self.outline(&face, Cmap::of(&face).glyph(character)?, character)
    }

    /// The character itself, for a text whose own font lacks it. Never a sign with its code.
    pub(super) fn fallback(&self, character: char) -> Option<Character> {
        let face = self.face()?;
        self.outline(&face, Cmap::of(&face).letter(character)?, character)
    }

    fn outline(&self, face: &Face<'_>, glyph: GlyphId, character: char) -> Option<Character> {
        let mut outline = Outline { path: Path::new(), scale: self.cap_height.recip() };
        // A colour bitmap has no outline, and must not pass for a space.
        if face.outline_glyph(glyph, &mut outline).is_none() && !character.is_whitespace() {
            return None;
        }
        let advance = f64::from(face.glyph_hor_advance(glyph)?) / self.cap_height;
        let figure = Figure { fill: outline.path, ..Figure::default() };
        let em = Some(f64::from(face.units_per_em()) / self.cap_height);
        Some(Character { em, ..Character::new(figure, 0.0, advance) })
    }
}

struct Outline {
    path: Path,
    scale: f64,
}

impl Outline {
    fn point(&self, x: f32, y: f32) -> DVec3 {
        dvec3(x.into(), y.into(), 0.0) * self.scale
    }
}

impl OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.point(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.point(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let (control, end) = (self.point(x1, y1), self.point(x, y));
        let start = self.path.pen().unwrap_or(control);
        self.path.cubic_to(start.lerp(control, 2.0 / 3.0), end.lerp(control, 2.0 / 3.0), end);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path.cubic_to(self.point(x1, y1), self.point(x2, y2), self.point(x, y));
    }

    fn close(&mut self) {
        self.path.close();
    }
}
