//! File names that are not in Unicode.
//!
//! A zip archive may have its names in the code page of the machine that made it, and does not say
//! which. They stay so when some programs unpack it. So such a name has several readings, and the
//! file that asks for it settles which is meant.

use std::sync::LazyLock;

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, IBM866, SHIFT_JIS};
use encoding_rs::{WINDOWS_874, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252, WINDOWS_1258};

pub(super) enum CodePage {
    Standard(&'static Encoding),
    /// The characters from 0x80 on, of a page that `encoding_rs` lacks.
    Dos(Vec<char>),
}

/// Shift-JIS, then the page of western Europe, then the other OEM and ANSI pages of Windows.
static PAGES: LazyLock<Vec<CodePage>> = LazyLock::new(|| {
    let tables = include_str!("code_pages.txt").lines().filter(|line| !line.starts_with('#'));
    let dos = tables.filter_map(|line| line.split_once(' '));
    let dos = dos.map(|(_, upper)| CodePage::Dos(upper.chars().collect()));
    let oem = [IBM866, GBK, BIG5, EUC_KR, WINDOWS_874, WINDOWS_1258];
    let others = oem.into_iter().chain([WINDOWS_1252, WINDOWS_1250, WINDOWS_1251]);
    let first = [CodePage::Standard(SHIFT_JIS)].into_iter();
    first.chain(dos).chain(others.map(CodePage::Standard)).collect()
});

/// The name in each code page that has all its bytes.
pub(super) fn readings(name: &[u8]) -> impl Iterator<Item = String> {
    PAGES.iter().map(|page| page.read(name)).filter(|reading| !reading.contains('\u{fffd}'))
}

impl CodePage {
    /// A guess at the page of some names.
    pub fn likeliest(names: &[&[u8]]) -> &'static Self {
        let (japanese, western) = (&PAGES[0], &PAGES[1]);
        // SXF's archives are in Shift-JIS. Many a European name is valid in that too, but there the
        // accented letters lie among plain ones.
        let mut pairs = names.iter().flat_map(|name| name.array_windows());
        let is_european =
            pairs.clone().all(|[own, next]| own.is_ascii() || next.is_ascii_lowercase())
                && pairs.any(|[before, own]| before.is_ascii_lowercase() && !own.is_ascii());
        let is_valid = names.iter().all(|name| !japanese.read(name).contains('\u{fffd}'));
        if is_valid && !is_european { japanese } else { western }
    }

    /// A byte that the page lacks becomes U+FFFD.
    pub fn read(&self, name: &[u8]) -> String {
        match self {
            Self::Standard(encoding) => encoding.decode_without_bom_handling(name).0.into_owned(),
            Self::Dos(upper) => {
                let character = |&byte: &u8| match byte.checked_sub(0x80) {
                    Some(place) => upper[usize::from(place)],
                    None => char::from(byte),
                };
                name.iter().map(character).collect()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{CodePage, PAGES};

    #[test]
    fn every_dos_page_has_a_character_for_each_byte() {
        for page in PAGES.iter() {
            assert!(!matches!(page, CodePage::Dos(upper) if upper.len() != 128));
        }
    }

    #[test]
    fn a_european_name_is_told_from_a_japanese_one() {
        for (name, meant) in [
            (&b"Geh\x84use.stp"[..], "Gehäuse.stp"),
            (b"Fu\xe1.stp", "Fuß.stp"),
            (b"plan\x92\x6e\x90\x7d.sfc", "plan地図.sfc"),
            (b"\x92\x6e.sfc", "地.sfc"),
        ] {
            assert_eq!(CodePage::likeliest(&[name]).read(name), meant);
        }
    }
}
