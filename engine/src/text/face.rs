//! Outline fonts, through ttf-parser.

use std::borrow::Cow;
use std::fmt;

use glam::{DVec3, dvec3};
use ttf_parser::{Face, OutlineBuilder, name_id};

use super::Character;
use crate::geometry::Path;
use crate::lettering::Figure;

/// One face of a TrueType or OpenType file, read into memory.
pub struct FontFile {
    family: String,
    bytes: Cow<'static, [u8]>,
    index: u32,
    /// In font units.
    cap_height: f64,
}

impl FontFile {
    pub(crate) fn parse(bytes: Cow<'static, [u8]>, index: u32) -> Result<Self, String> {
        let face = Face::parse(&bytes, index).map_err(|error| error.to_string())?;
        let of_h = face.glyph_index('H').and_then(|h| face.glyph_bounding_box(h)).map(|b| b.y_max);
        let stated = of_h.or(face.capital_height()).filter(|&height| height > 0);
        let usual = f64::from(face.units_per_em()) * super::CAPITALS_PER_EM;
        let family = family_names(&face).into_iter().next().unwrap_or_default();
        Ok(Self { family, cap_height: stated.map_or(usual, f64::from), bytes, index })
    }

    /// The name of its family.
    pub fn family(&self) -> &str {
        &self.family
    }

    /// The whole file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Which face of the file it is; 0 unless the file is a collection.
    pub fn index(&self) -> u32 {
        self.index
    }

    fn face(&self) -> Option<Face<'_>> {
        Face::parse(&self.bytes, self.index).ok()
    }

    /// Its family names in every language, and whether it is the family's upright, regular face.
    pub(crate) fn names(&self) -> (Vec<String>, bool) {
        let names = |face: Face<'_>| (family_names(&face), !face.is_bold() && !face.is_italic());
        self.face().map(names).unwrap_or_default()
    }

    pub(crate) fn character(&self, character: char) -> Option<Character> {
        let face = self.face()?;
        let glyph = face.glyph_index(character).filter(|glyph| glyph.0 != 0)?;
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

impl fmt::Debug for FontFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("FontFile").field(&self.family).finish()
    }
}

fn family_names(face: &Face<'_>) -> Vec<String> {
    let wanted = [name_id::FAMILY, name_id::TYPOGRAPHIC_FAMILY];
    let names = face.names().into_iter().filter(|name| wanted.contains(&name.name_id));
    let mut names: Vec<String> = names.filter_map(|name| name.to_string()).collect();
    names.sort_by_key(|name| !name.is_ascii());
    names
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
