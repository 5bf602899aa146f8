//! The characters of an outline font, through ttf-parser.

use glam::{DVec2, DVec3, dvec2};
use ttf_parser::{Face, GlyphId, OutlineBuilder};

use super::Character;
use super::shaper::GlyphCluster;
use crate::font::{Cmap, FontFile};
use crate::geometry::Path;
use crate::lettering::Figure;

impl FontFile {
    /// What the font draws for a character of a text that names it. In a symbol font that may be a
    /// sign.
    pub(super) fn character(&self, character: char) -> Option<Character> {
        let face = self.face()?;
        self.outline(&face, Cmap::of(&face).glyph(character)?, character)
    }

    /// The font's glyph for a character that a text's own font lacks. It is never the sign that a
    /// symbol font has under the same code.
    pub(super) fn fallback(&self, character: char) -> Option<Character> {
        let face = self.face()?;
        self.outline(&face, Cmap::of(&face).letter(character)?, character)
    }

    /// The glyphs of a cluster as one character. In a column it takes the font's vertical pitch, if
    /// `own_pitch` is set and the font has one.
    pub(super) fn cluster(&self, cluster: &GlyphCluster, own_pitch: bool) -> Option<Character> {
        let (face, &(first, first_origin)) = (self.face()?, cluster.glyphs.first()?);
        let vector = |units: [i32; 2]| DVec2::from(units.map(f64::from));
        let (scale, travel) = (self.cap_height.recip(), vector(cluster.advance));
        let is_vertical = travel.y != 0.0;
        // The layout places a character by the origin that it has in a row.
        let shift = if is_vertical { -vector(first_origin) } else { DVec2::ZERO };
        let mut outline = Outline { path: Path::new(), scale, origin: DVec2::ZERO };
        for &(glyph, origin) in &cluster.glyphs {
            outline.origin = vector(origin) + shift;
            face.outline_glyph(GlyphId(glyph), &mut outline);
        }
        let advance = match is_vertical {
            true => face.glyph_hor_advance(GlyphId(first))?.into(),
            false => travel.x.max(0.0),
        };
        let mut character = self.filled(&face, outline, advance);
        if is_vertical && own_pitch && face.tables().vmtx.is_some() {
            character.cell = [shift.y + travel.y, shift.y].map(|y| y * scale);
        }
        Some(character)
    }

    /// Whether shaping has left a character its usual glyph.
    pub(super) fn is_nominal(&self, cluster: &GlyphCluster, character: char) -> bool {
        let nominal = self.face().and_then(|face| Cmap::of(&face).letter(character));
        cluster.glyphs.first().map(|&(glyph, _)| GlyphId(glyph)) == nominal
    }

    fn outline(&self, face: &Face<'_>, glyph: GlyphId, character: char) -> Option<Character> {
        let mut outline =
            Outline { path: Path::new(), scale: self.cap_height.recip(), origin: DVec2::ZERO };
        // A colour bitmap has no outline, and must not pass for a space.
        if face.outline_glyph(glyph, &mut outline).is_none() && !character.is_whitespace() {
            return None;
        }
        Some(self.filled(face, outline, face.glyph_hor_advance(glyph)?.into()))
    }

    /// A character that fills an outline. `advance` is in font units.
    fn filled(&self, face: &Face<'_>, outline: Outline, advance: f64) -> Character {
        let figure = Figure { fill: outline.path, ..Figure::default() };
        let em = Some(f64::from(face.units_per_em()) / self.cap_height);
        Character { em, ..Character::new(figure, 0.0, advance / self.cap_height) }
    }
}

/// A glyph's outline in font units.
pub fn glyph_outline(face: &Face<'_>, glyph: GlyphId) -> Option<Path> {
    let mut outline = Outline { path: Path::new(), scale: 1.0, origin: DVec2::ZERO };
    face.outline_glyph(glyph, &mut outline).map(|_| outline.path)
}

struct Outline {
    path: Path,
    scale: f64,
    /// The origin of the glyph that is being outlined, in font units.
    origin: DVec2,
}

impl Outline {
    fn point(&self, x: f32, y: f32) -> DVec3 {
        (dvec2(x.into(), y.into()) + self.origin).extend(0.0) * self.scale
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
