//! Writes the least TrueType font that can be read. Every table is a list of 16-bit words.

pub const CAP_HEIGHT: u16 = 700;

/// Which code leads to the font's one glyph, in which kind of `cmap`.
pub enum Mapping {
    Unicode(u16),
    Symbol(u16),
    MacRoman(u16),
    /// Format 13, for all of Unicode.
    Everything,
}

/// A font of the family "Test".
pub struct Font {
    pub mapping: Mapping,
    pub weight: u16,
    /// The width of the rectangle.
    pub stem: u16,
    pub last_resort: bool,
    /// Makes it variable: what the stem gains from `weight` to a weight of 900.
    pub growth: Option<u16>,
}

impl Default for Font {
    fn default() -> Self {
        let mapping = Mapping::Unicode('I' as u16);
        Self { mapping, weight: 400, stem: 100, last_resort: false, growth: None }
    }
}

impl Font {
    pub fn bytes(&self) -> Vec<u8> {
        self.bytes_at(0)
    }

    /// As it stands at an offset in a collection.
    fn bytes_at(&self, offset: usize) -> Vec<u8> {
        let tables = self.tables();
        let mut directory = bytes(&[1, 0, tables.len() as u16, 0, 0, 0]);
        let (start, mut body) = (offset + directory.len() + 16 * tables.len(), Vec::new());
        for (tag, words) in tables {
            directory.extend(tag);
            directory.extend(bytes(&[
                0,
                0,
                0,
                (start + body.len()) as u16,
                0,
                2 * words.len() as u16,
            ]));
            body.extend(bytes(&words));
        }
        [directory, body].concat()
    }

    /// In order of tag.
    fn tables(&self) -> Vec<(&'static [u8; 4], Vec<u16>)> {
        let (stem, top) = (self.stem, CAP_HEIGHT);
        let mut os2 = vec![0; 48];
        (os2[0], os2[2], os2[3], os2[44]) = (2, self.weight, 5, top);
        let one_code =
            |platform, encoding, code| vec![0, 1, platform, encoding, 0, 12, 6, 12, 0, code, 1, 1];
        let cmap = match self.mapping {
            Mapping::Unicode(code) => one_code(3, 1, code),
            Mapping::Symbol(code) => one_code(3, 0, code),
            Mapping::MacRoman(code) => one_code(1, 0, code),
            Mapping::Everything => {
                vec![0, 1, 3, 10, 0, 12, 13, 0, 0, 28, 0, 0, 0, 1, 0, 0, 0x10, 0xffff, 0, 1]
            }
        };
        let glyph = vec![
            1,
            0,
            0,
            stem,
            top,
            3,
            0,
            0x0101,
            0x0101,
            0,
            0,
            stem,
            0,
            0,
            top,
            0,
            top.wrapping_neg(),
        ];
        let mut head = vec![0; 27];
        (head[0], head[8], head[9]) = (1, u16::from(self.last_resort) << 14, 1000);
        let name = [0, 1, 18, 3, 1, 0x409, 1, 8, 0].into_iter().chain("Test".encode_utf16());
        let mut tables = vec![
            (b"OS/2", os2),
            (b"cmap", cmap),
            (b"head", head),
            (b"hhea", [&[1][..], &[0; 16], &[2]].concat()),
            (b"hmtx", vec![1000, 0, 1000, 0]),
            (b"loca", vec![0, 0, glyph.len() as u16]),
            (b"glyf", glyph),
            (b"maxp", vec![0, 0x5000, 2]),
            (b"name", name.collect()),
        ];
        if let Some(growth) = self.growth {
            let axis = [0x7767, 0x6874, self.weight, 0, self.weight, 0, 900, 0, 0, 256];
            tables.push((b"fvar", [&[1, 0, 16, 2, 1, 20, 0, 8][..], &axis].concat()));
            // One tuple, with its peak at the top of the axis, for all points: eight deltas in x,
            // of which four are the phantom points', and eight zeros in y.
            let tuple =
                [1, 10, 19, 0xa000, 0x4000, 0x0047, 0, 0, growth, growth, 0, 0, 0, 0, 0x8700];
            let header = [1, 0, 1, 0, 0, 26, 2, 0, 0, 26, 0, 0, tuple.len() as u16];
            tables.push((b"gvar", [&header[..], &tuple].concat()));
        }
        tables.sort();
        tables
    }
}

pub fn collection([first, second]: &[Font; 2]) -> Vec<u8> {
    let first = first.bytes_at(20);
    let offset = 20 + first.len();
    let header = bytes(&[0x7474, 0x6366, 1, 0, 0, 2, 0, 20, 0, offset as u16]);
    [header, first, second.bytes_at(offset)].concat()
}

fn bytes(words: &[u16]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}
