//! Finds a character's glyph in a font's `cmap` table, whichever encodings the table has.

use encoding_rs::{Encoding, MACINTOSH, WINDOWS_1252};
use ttf_parser::cmap::{Format, Subtable, Subtables, Table};
use ttf_parser::{Face, GlyphId, PlatformId, Tag};

/// The offsets at which a symbol font may keep its 256 codes. The first is the usual one.
const SYMBOL_PAGES: [u32; 4] = [0xf000, 0, 0xf100, 0xf200];
/// The bit of `head.flags` that marks a last-resort font, whose glyphs show only the Unicode block
/// of their character.
const LAST_RESORT: u16 = 1 << 14;

#[derive(Clone, Copy, Default)]
pub struct Cmap<'a>(Subtables<'a>);

impl<'a> Cmap<'a> {
    /// A face's character map. It is empty for a last-resort font, which would hide that a
    /// character is missing.
    pub fn of(face: &Face<'a>) -> Self {
        let head = face.raw_face().table(Tag::from_bytes(b"head"));
        let flags = head.and_then(|head| head.get(16..)?.first_chunk().copied());
        let is_last_resort =
            flags.is_some_and(|flags| u16::from_be_bytes(flags) & LAST_RESORT != 0);
        face.tables().cmap.filter(|_| !is_last_resort).map(Self::new).unwrap_or_default()
    }

    pub fn new(table: Table<'a>) -> Self {
        Self(table.subtables)
    }

    pub fn is_symbol_font(self) -> bool {
        self.0.into_iter().any(|subtable| is_symbol(&subtable))
    }

    /// The glyph that shows this very character.
    pub fn letter(self, character: char) -> Option<GlyphId> {
        self.find(Subtable::is_unicode, character.into()).or_else(|| {
            // Beside another subtable, the Macintosh one is only a copy for old systems.
            let is_alone = !self.0.into_iter().any(|it| it.is_unicode() || is_symbol(&it));
            self.find(is_mac_roman, code(MACINTOSH, character).filter(|_| is_alone)?)
        })
    }

    /// The glyph that shows a character, or else the sign that a symbol font has under its code.
    pub fn glyph(self, character: char) -> Option<GlyphId> {
        self.letter(character).or_else(|| match code(WINDOWS_1252, character) {
            Some(code) => SYMBOL_PAGES.iter().find_map(|page| self.find(is_symbol, page + code)),
            None => self.find(is_symbol, character.into()),
        })
    }

    fn find(self, wanted: impl Fn(&Subtable<'a>) -> bool, code: u32) -> Option<GlyphId> {
        // Format 13 gives one placeholder for a whole range of characters.
        let is_catch_all =
            |it: &Subtable<'_>| matches!(it.format, Format::ManyToOneRangeMappings(_));
        let mut subtables = self.0.into_iter().filter(|it| wanted(it) && !is_catch_all(it));
        subtables.find_map(|subtable| subtable.glyph_index(code).filter(|glyph| glyph.0 != 0))
    }
}

fn is_symbol(subtable: &Subtable<'_>) -> bool {
    (subtable.platform_id, subtable.encoding_id) == (PlatformId::Windows, 0)
}

fn is_mac_roman(subtable: &Subtable<'_>) -> bool {
    (subtable.platform_id, subtable.encoding_id) == (PlatformId::Macintosh, 0)
}

/// A character's code in an encoding of single bytes.
fn code(encoding: &'static Encoding, character: char) -> Option<u32> {
    match *encoding.encode(character.encode_utf8(&mut [0; 4])).0 {
        [code] => Some(code.into()),
        _ => None,
    }
}
