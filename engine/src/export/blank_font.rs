//! A TrueType font whose glyphs have widths and no outlines.
//!
//! It carries a PDF's searchable text. A real font would lack ideographs, would have the wrong
//! widths for selection, and would need transparency to stay unseen.

use std::collections::HashMap;

use super::words::{CAP_HEIGHT, Words};

const EM: u16 = 1000;
/// Widths are rounded to this, so that a character needs few glyphs.
const WIDTH_STEP: f64 = 10.0;
const WIDEST: f64 = 32000.0;
/// Glyph 0 means "missing", and the count must fit 16 bits.
const MOST_GLYPHS: usize = u16::MAX as usize - 1;

/// One glyph for each character and width that the words have.
pub(super) struct BlankFont {
    glyphs: HashMap<(char, u16), u32>,
    widths: Vec<u16>,
}

impl BlankFont {
    pub fn of<'a>(all: impl Iterator<Item = &'a Words>) -> Self {
        let mut font = Self { glyphs: HashMap::new(), widths: vec![EM] };
        for (character, &advance) in all.flat_map(|words| words.text.chars().zip(&words.advances)) {
            if font.widths.len() < MOST_GLYPHS {
                font.glyphs.entry((character, width(advance))).or_insert_with(|| {
                    font.widths.push(width(advance));
                    font.widths.len() as u32 - 1
                });
            }
        }
        font
    }

    /// Characters that did not fit share a glyph, and krilla spells them out in the page.
    pub fn glyph(&self, character: char, advance: f64) -> u32 {
        self.glyphs.get(&(character, width(advance))).copied().unwrap_or(1)
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let count = self.widths.len() as u16;
        let widest = self.widths.iter().copied().max().unwrap_or(EM);
        let ascent = (f64::from(EM) * (CAP_HEIGHT + 0.1)) as u16;
        let descent = ascent.wrapping_sub(EM);
        let name: Vec<u16> = "CalloutBlank".encode_utf16().collect();

        // Every table is a list of 16-bit words, in the order of the OpenType specification.
        let head = [
            &[1, 0, 1, 0, 0, 0, 0x5f0f, 0x3cf5, 0, EM][..],
            &[0; 8],
            &[0, descent, widest, ascent, 0, 1, 2, 0, 0],
        ];
        let hhea = [&[1, 0, ascent, descent, 0, widest, 0, 0, 0, 1][..], &[0; 7], &[count]];
        let postscript_name = [0, 1, 18, 3, 1, 0x409, 6, name.len() as u16 * 2, 0];
        let tables: [(&[u8; 4], Vec<u16>); 7] = [
            (b"glyf", vec![0; 2]),
            (b"head", head.concat()),
            (b"hhea", hhea.concat()),
            (b"hmtx", self.widths.iter().flat_map(|&width| [width, 0]).collect()),
            (b"loca", vec![0; self.widths.len() + 1]),
            (b"maxp", [&[1, 0, count, 0, 0, 0, 0, 1][..], &[0; 8]].concat()),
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

fn width(advance: f64) -> u16 {
    ((advance * f64::from(EM) / WIDTH_STEP).round() * WIDTH_STEP).min(WIDEST) as u16
}
