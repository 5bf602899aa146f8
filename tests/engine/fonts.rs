//! Font files of unusual kinds, each made here with one rectangular glyph.

mod truetype;

use callout_engine::glam::DVec3;
use callout_engine::{Code, Draughter, Fonts, TextStyle};

use truetype::{Font, Mapping, collection};

/// The fonts of a folder that holds these files.
fn folder(files: &[(&str, Vec<u8>)]) -> Fonts {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    let mut fonts = Fonts::without_system_fonts();
    fonts.add_folder(folder.path()).unwrap();
    fonts
}

/// The width of the ink in font units if one of our fonts drew it, and what was said.
fn set(fonts: &Fonts, name: &str, string: &str) -> (Option<f64>, Vec<Code>) {
    let mut draughter = Draughter::with_fonts(fonts.clone());
    let style = TextStyle::new(truetype::CAP_HEIGHT.into()).font(name);
    let item = draughter.item().text(string, DVec3::ZERO, &style).finish().unwrap();
    let is_ours = draughter.fonts().any(|file| file.family().starts_with("Test"));
    let width = is_ours.then(|| item.bounds().size().x.round());
    (width, draughter.diagnostics().iter().map(|it| it.code).collect())
}

#[test]
fn a_symbol_font_draws_its_signs_and_stands_in_for_no_letter() {
    for code in [0xf06a, 0x6a] {
        let font = Font { mapping: Mapping::Symbol(code), ..Font::default() };
        let fonts = folder(&[("a.ttf", font.bytes())]);
        assert_eq!(set(&fonts, "Test", "j"), (Some(100.0), vec![]));
        assert_eq!(set(&fonts, "Test", "k"), (None, vec![Code::FontSubstituted]));
    }
    // No built-in font has U+0081.
    let font = Font { mapping: Mapping::Symbol(0xf081), ..Font::default() };
    let fonts = folder(&[("a.ttf", font.bytes())]);
    assert_eq!(set(&fonts, "Test", "\u{81}").0, Some(100.0));
    assert_eq!(set(&fonts, "Test", "\u{f081}").0, Some(100.0));
    assert_eq!(set(&fonts, "", "\u{81}"), (None, vec![Code::MissingGlyph]));
}

#[test]
fn a_macintosh_font_is_read_in_its_own_encoding() {
    let font = Font { mapping: Mapping::MacRoman(0xaf), ..Font::default() };
    assert_eq!(set(&folder(&[("a.ttf", font.bytes())]), "Test", "Ø"), (Some(100.0), vec![]));
}

#[test]
fn a_family_is_drawn_in_the_face_nearest_to_regular() {
    let face = |weight| Font { weight, stem: weight / 4, ..Font::default() }.bytes();
    let mut files = vec![("Black.ttf", face(900)), ("Light.ttf", face(300))];
    assert_eq!(set(&folder(&files), "Test", "I").0, Some(75.0));
    files.push(("Regular.ttf", face(400)));
    assert_eq!(set(&folder(&files), "Test", "I").0, Some(100.0));
    assert_eq!(set(&folder(&files), "Black", "I").0, Some(225.0));
}

#[test]
fn a_catch_all_font_hides_no_missing_glyph() {
    let real = Font { mapping: Mapping::Unicode('図' as u16), stem: 500, ..Font::default() };
    for catch_all in [
        Font { mapping: Mapping::Everything, ..Font::default() },
        Font { mapping: Mapping::Unicode('図' as u16), last_resort: true, ..Font::default() },
    ] {
        let mut files = vec![("a.ttf", catch_all.bytes())];
        assert_eq!(set(&folder(&files), "", "図"), (None, vec![Code::MissingGlyph]));
        files.push(("b.ttf", real.bytes()));
        assert_eq!(set(&folder(&files), "", "図"), (Some(500.0), vec![]));
    }
}

#[test]
fn a_variable_font_is_drawn_at_the_regular_weight() {
    // The stem is 20 at a weight of 100, and 160 more at 900. So at 400 it is 80.
    let variable = Font { weight: 100, stem: 20, growth: Some(160), ..Font::default() };
    let medium = Font { weight: 500, ..Font::default() };
    let fonts = folder(&[("a.ttf", medium.bytes()), ("b.ttf", variable.bytes())]);
    assert_eq!(set(&fonts, "Test", "I").0, Some(80.0));
}

#[test]
fn the_faces_of_a_collection_share_one_copy_of_it() {
    let faces =
        ['図', '面'].map(|c| Font { mapping: Mapping::Unicode(c as u16), ..Font::default() });
    let fonts = folder(&[("a.ttc", collection(&faces))]);
    let [first, second] = ['図', '面'].map(|character| fonts.covering(character).unwrap());
    assert_eq!([first.index(), second.index()], [0, 1]);
    assert!(std::ptr::eq(first.bytes(), second.bytes()));
}
