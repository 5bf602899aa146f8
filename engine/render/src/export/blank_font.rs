//! A TrueType font whose glyphs have sizes and no ink.
//!
//! It carries a PDF's searchable text. A real font would lack ideographs, would have the wrong
//! widths for selection, and would need transparency to stay unseen.

use std::collections::HashMap;

use super::searchable::{CAP_HEIGHT, SearchableLine};

const EM: u16 = 1000;
/// Widths are rounded to this many font units, so that a character needs few glyphs.
const WIDTH_STEP: f64 = 10.0;
const WIDEST: f64 = 32000.0;
/// Glyph 0 means "missing", and the count must fit 16 bits.
const MOST_GLYPHS: usize = u16::MAX as usize - 1;

/// A font with one glyph for each character and width that the searchable lines have.
pub(super) struct BlankFont {
    glyphs: HashMap<(char, u16), u32>,
    /// The character and the width of each glyph.
    entries: Vec<(char, u16)>,
}

impl BlankFont {
    pub fn of<'a>(all: impl Iterator<Item = &'a SearchableLine>) -> Self {
        let mut font = Self { glyphs: HashMap::new(), entries: vec![(' ', EM)] };
        for (character, &advance) in all.flat_map(|words| words.text.chars().zip(&words.advances)) {
            if font.entries.len() < MOST_GLYPHS {
                font.glyphs.entry((character, width(advance))).or_insert_with(|| {
                    font.entries.push((character, width(advance)));
                    font.entries.len() as u32 - 1
                });
            }
        }
        font
    }

    /// The glyph for a character. Those that did not fit in the font share glyph 1, and krilla
    /// spells them out in the page.
    pub fn glyph(&self, character: char, advance: f64) -> u32 {
        self.glyphs.get(&(character, width(advance))).copied().unwrap_or(1)
    }

    /// Each glyph but the missing one, and its character.
    pub fn characters(&self) -> impl Iterator<Item = (u32, char)> {
        (0..).zip(&self.entries).skip(1).map(|(glyph, &(character, _))| (glyph, character))
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let count = self.entries.len() as u16;
        let widths = || self.entries.iter().map(|&(_, width)| width);
        let widest = widths().max().unwrap_or(EM);
        let ascent = (f64::from(EM) * (CAP_HEIGHT + 0.1)) as u16;
        let descent = ascent.wrapping_sub(EM);
        let name: Vec<u16> = "CalloutBlank".encode_utf16().collect();

        // Every table is a list of 16-bit words, in the order of the OpenType specification.
        let head = [
            &[1, 0, 1, 0, 0, 0, 0x5f0f, 0x3cf5, 0, EM][..],
            &[0; 8],
            &[0, descent, widest, ascent, 0, 1, 2, 1, 0],
        ];
        let hhea = [&[1, 0, ascent, descent, 0, widest, 0, 0, 0, 1][..], &[0; 7], &[count]];
        let postscript_name = [0, 1, 18, 3, 1, 0x409, 6, name.len() as u16 * 2, 0];
        let offsets = (0..=self.entries.len()).map(|glyph| glyph * GLYPH_WORDS * 2);
        let tables: [(&[u8; 4], Vec<u16>); 7] = [
            (b"glyf", widths().flat_map(glyph).collect()),
            (b"head", head.concat()),
            (b"hhea", hhea.concat()),
            (b"hmtx", widths().flat_map(|width| [width, 0]).collect()),
            (b"loca", offsets.flat_map(|at| [(at >> 16) as u16, at as u16]).collect()),
            (b"maxp", [&[1, 0, count, 2, 2, 0, 0, 1][..], &[0; 8]].concat()),
            (b"name", [&postscript_name[..], &name].concat()),
        ];

        let bytes =
            |words: &[u16]| words.iter().flat_map(|word| word.to_be_bytes()).collect::<Vec<_>>();
        let mut directory = bytes(&[1, 0, tables.len() as u16, 64, 2, 48]);
        let (start, mut body) = (directory.len() + 16 * tables.len(), Vec::new());
        for (tag, words) in &tables {
            // The checksum is left at zero: krilla writes the font afresh as it embeds it.
            let record = [0, start + body.len(), words.len() * 2].map(|n| (n as u32).to_be_bytes());
            directory.extend([&tag[..], record.as_flattened()].concat());
            body.extend(bytes(words));
            body.resize(body.len().next_multiple_of(4), 0);
        }
        [directory, body].concat()
    }
}

const GLYPH_WORDS: usize = 14;

/// Two contours of one point each, at opposite corners of the character's box. They enclose
/// nothing, so nothing is drawn, but they give it bounds: PDFium drops text that has none.
fn glyph(width: u16) -> [u16; GLYPH_WORDS] {
    const BOTH_ON_CURVE: u16 = 0x0101;
    let height = (f64::from(EM) * CAP_HEIGHT) as u16;
    // Contours, bounds, each contour's last point, no instructions, flags, x, y and padding.
    [2, 0, 0, width, height, 0, 1, 0, BOTH_ON_CURVE, 0, width, 0, height, 0]
}

fn width(advance: f64) -> u16 {
    ((advance * f64::from(EM) / WIDTH_STEP).round() * WIDTH_STEP).min(WIDEST) as u16
}
