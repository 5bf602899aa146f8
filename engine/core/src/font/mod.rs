//! A font file. This module stands apart from `text` to avoid a circle: `scene` lists its fonts,
//! and `text` uses `scene`.

mod cmap;

use std::borrow::Cow;
use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::{Arc, OnceLock};

use encoding_rs::MACINTOSH;
use ttf_parser::{Face, Permissions, PlatformId, Style, Tag, name::Name, name_id};

use crate::sorting::Sorting;

pub(crate) use cmap::Cmap;

/// The height of capitals in a usual font, as a share of its em.
pub const CAPITALS_PER_EM: f64 = 0.72;

/// A whole font file, which the faces of a collection share.
pub type FontBytes = Arc<Cow<'static, [u8]>>;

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
pub struct StyleDistance {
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
    /// The height of the capitals, in font units.
    pub(crate) cap_height: f64,
    /// The font as the shaper reads it, made on first use. `AssertUnwindSafe` keeps the types that
    /// hold a font usable with `catch_unwind`.
    shaping: OnceLock<Option<AssertUnwindSafe<harfrust::Font>>>,
}

impl FontFile {
    #[doc(hidden)]
    pub fn parse(bytes: FontBytes, index: u32) -> Result<Self, String> {
        let face = regular_face(&bytes, index).map_err(|error| error.to_string())?;
        let h = Cmap::of(&face).letter('H');
        let of_h = h.and_then(|h| face.glyph_bounding_box(h)).map(|bounds| bounds.y_max);
        let stated = of_h.or(face.capital_height()).filter(|&height| height > 0);
        let usual = f64::from(face.units_per_em()) * CAPITALS_PER_EM;
        let family = family_names(&face).into_iter().next().unwrap_or_default();
        let cap_height = stated.map_or(usual, f64::from);
        Ok(Self { family, cap_height, bytes, index, shaping: OnceLock::new() })
    }

    /// The name of its family.
    pub fn family(&self) -> &str {
        &self.family
    }

    /// The whole file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    pub(crate) fn shared_bytes(&self) -> FontBytes {
        self.bytes.clone()
    }

    /// Which face of the file it is; 0 unless the file is a collection.
    pub fn index(&self) -> u32 {
        self.index
    }

    #[doc(hidden)]
    pub fn face(&self) -> Option<Face<'_>> {
        regular_face(&self.bytes, self.index).ok()
    }

    /// The font as the shaper reads it. `None` for a symbol font, whose codes stand for no script.
    pub(crate) fn for_shaping(&self) -> Option<&harfrust::Font> {
        let read = || {
            let face = self.face().filter(|face| !Cmap::of(face).is_symbol_font())?;
            let bytes: Arc<dyn AsRef<[u8]> + Send + Sync> = self.bytes.clone();
            let axes = regular_axes(&face)
                .map(|(tag, value)| (harfrust::Tag::new(&tag.to_bytes()), value));
            let font = harfrust::Font::new(bytes, self.index)?;
            Some(AssertUnwindSafe(font.instance_builder().variations(axes).build()))
        };
        self.shaping.get_or_init(read).as_deref()
    }

    /// Its family names in every language.
    #[doc(hidden)]
    pub fn names(&self) -> Vec<String> {
        self.face().as_ref().map(family_names).unwrap_or_default()
    }

    /// Whether its maker lets it travel with a document, by the flags of its OS/2 table.
    #[doc(hidden)]
    pub fn may_be_embedded(&self) -> bool {
        self.face().is_some_and(|face| face.permissions() != Some(Permissions::Restricted))
    }

    pub(crate) fn style_distance(&self) -> StyleDistance {
        self.face().as_ref().map(StyleDistance::of).unwrap_or_default()
    }

    /// Whether this is a symbol font, in which the codes of letters stand for signs.
    pub(crate) fn is_symbol_font(&self) -> bool {
        self.face().is_some_and(|face| Cmap::of(&face).is_symbol_font())
    }
}

impl fmt::Debug for FontFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("FontFile").field(&self.family).finish()
    }
}

/// Parses a face. A variable font is set to the regular style, since its own default may be a
/// hairline.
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
    names.order_by_key(|name| !name.is_ascii());
    names
}
