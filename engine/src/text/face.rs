//! Outline fonts, through ttf-parser.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use encoding_rs::MACINTOSH;
use glam::{DVec3, dvec3};
use ttf_parser::{Face, GlyphId, OutlineBuilder, PlatformId, Style, Tag, name::Name, name_id};

use super::Character;
use super::cmap::Cmap;
use crate::geometry::Path;
use crate::lettering::Figure;

/// A whole font file, which the faces of a collection share.
pub(super) type FontBytes = Arc<Cow<'static, [u8]>>;

const WEIGHT: Tag = Tag::from_bytes(b"wght");
const REGULAR_WEIGHT: u16 = 400;
/// Where the regular style lies on the axes of a variable font.
const REGULAR: [(Tag, f32); 4] = [
    (WEIGHT, REGULAR_WEIGHT as f32),
    (Tag::from_bytes(b"wdth"), 100.0),
    (Tag::from_bytes(b"ital"), 0.0),
    (Tag::from_bytes(b"slnt"), 0.0),
];

/// How far a face is from the regular one of its family. The least is the best.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct StyleDistance {
    slanted: bool,
    weight: u16,
    width: u16,
}

impl StyleDistance {
    pub fn of(face: &Face<'_>) -> Self {
        // Old fonts may say that they are bold by a flag alone.
        let weight = face.weight().to_number().max(if face.is_bold() { 700 } else { 0 });
        let can_be_regular = regular_axes(face).any(|(tag, _)| tag == WEIGHT);
        Self {
            slanted: face.is_italic() || face.style() != Style::Normal,
            weight: if can_be_regular { 0 } else { weight.abs_diff(REGULAR_WEIGHT) },
            width: face.width().to_number().abs_diff(ttf_parser::Width::Normal.to_number()),
        }
    }
}

/// One face of a TrueType or OpenType file, read into memory.
pub struct FontFile {
    family: String,
    bytes: FontBytes,
    index: u32,
    /// In font units.
    cap_height: f64,
}

impl FontFile {
    pub(super) fn parse(bytes: FontBytes, index: u32) -> Result<Self, String> {
        let face = regular_face(&bytes, index).map_err(|error| error.to_string())?;
        let h = Cmap::of(&face).letter('H');
        let of_h = h.and_then(|h| face.glyph_bounding_box(h)).map(|bounds| bounds.y_max);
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
        regular_face(&self.bytes, self.index).ok()
    }

    /// Its family names in every language.
    pub(super) fn names(&self) -> Vec<String> {
        self.face().as_ref().map(family_names).unwrap_or_default()
    }

    pub(super) fn style_distance(&self) -> StyleDistance {
        self.face().as_ref().map(StyleDistance::of).unwrap_or_default()
    }

    /// Whether the codes of letters stand for signs in it.
    pub(super) fn is_symbol_font(&self) -> bool {
        self.face().is_some_and(|face| Cmap::of(&face).is_symbol_font())
    }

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

impl fmt::Debug for FontFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("FontFile").field(&self.family).finish()
    }
}

/// A variable font's own default may be a hairline, so it is set to the regular style.
fn regular_face(bytes: &[u8], index: u32) -> Result<Face<'_>, ttf_parser::FaceParsingError> {
    let mut face = Face::parse(bytes, index)?;
    for (axis, value) in regular_axes(&face).collect::<Vec<_>>() {
        face.set_variation(axis, value);
    }
    Ok(face)
}

/// The entries of [`REGULAR`] that a face's axes reach.
fn regular_axes(face: &Face<'_>) -> impl Iterator<Item = (Tag, f32)> {
    REGULAR.into_iter().filter(|&(tag, value)| {
        let mut axes = face.variation_axes().into_iter();
        axes.any(|axis| axis.tag == tag && (axis.min_value..=axis.max_value).contains(&value))
    })
}

fn family_names(face: &Face<'_>) -> Vec<String> {
    let wanted = [name_id::FAMILY, name_id::TYPOGRAPHIC_FAMILY];
    let records = face.names().into_iter().filter(|name| wanted.contains(&name.name_id));
    let mut names: Vec<String> = records.clone().filter_map(|name| name.to_string()).collect();
    let mac_roman = |name: Name<'_>| {
        let is_it = (name.platform_id, name.encoding_id) == (PlatformId::Macintosh, 0);
        is_it.then(|| MACINTOSH.decode_without_bom_handling(name.name).0.into_owned())
    };
    names.extend(records.filter_map(mac_roman));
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
