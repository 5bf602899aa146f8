//! Kerning, marks, direction, joining and columns, against HarfBuzz's own `hb-shape`.

use std::collections::BTreeMap;
use std::process::Command;

use callout_engine::glam::{DVec2, DVec3, dvec2};
use callout_engine::{
    Appearance, Draughter, Element, Fonts, Item, Page, Preset, Rect, Scene, TextPath, TextRun,
    TextStyle, to_pdf,
};

use crate::fixture::{Fixture, assert_near, bounds, corners};
use crate::support::{readers, tools};

/// It has vertical metrics, which HarfBuzz would otherwise make up.
const JAPANESE: &str = "/usr/share/fonts/opentype/ipafont-gothic/ipag.ttf";

fn draughter(font: Vec<u8>) -> Draughter {
    let mut fonts = Fonts::without_system_fonts();
    fonts.add("given", font);
    Draughter::with_fonts(fonts).with_preset(Preset::NEWEST)
}

fn set(draughter: &mut Draughter, string: &str, style: &TextStyle) -> Item {
    draughter.item().text(string, DVec3::ZERO, style).finish().unwrap()
}

fn lettered(string: &str) -> Item {
    set(&mut draughter(std::fs::read(JAPANESE).unwrap()), string, &TextStyle::new(10.0))
}

fn run(item: &Item) -> TextRun<'_> {
    let Some(Element::Text(run)) = item.elements().next() else { panic!("no text") };
    run
}

/// The ink of each cluster that has some, in the order of the string.
fn clusters(item: &Item) -> Vec<Rect> {
    let ink = run(item).outlines().map(|element| match element {
        Element::Fill { path, .. } | Element::Curve { path, .. } => path.bounds(),
        _ => unreachable!(),
    });
    ink.map(|ink| Rect { min: ink.min.truncate(), max: ink.max.truncate() }).collect()
}

/// The same by HarfBuzz, in font units.
fn harfbuzz(font: &[u8], string: &str, direction: &str) -> Vec<Rect> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, font).unwrap();
    let mut command = Command::new("hb-shape");
    command
        .args(["--output-format=json", "--show-extents", "--direction", direction])
        .arg(file.path());
    let output = tools::pipe(command.env("LC_ALL", "C.UTF-8"), string.as_bytes());
    let (mut pen, mut inks) = (DVec2::ZERO, BTreeMap::new());
    for glyph in serde_json::from_slice::<Vec<serde_json::Value>>(&output).unwrap() {
        let pair = |x: &str, y: &str| dvec2(glyph[x].as_f64().unwrap(), glyph[y].as_f64().unwrap());
        let corner = pen + pair("dx", "dy") + pair("xb", "yb");
        if pair("w", "h") != DVec2::ZERO {
            let ink = inks.entry(glyph["cl"].as_u64()).or_insert(Rect::EMPTY);
            *ink = ink.union(Rect::around([corner, corner + pair("w", "h")]));
        }
        pen += pair("ax", "ay");
    }
    inks.into_values().collect()
}

#[test]
fn glyphs_stand_where_harfbuzz_puts_them() {
    let installed =
        |path: &str| std::fs::read(format!("/usr/share/fonts/truetype/{path}")).unwrap();
    let dejavu = || dejavu::sans::regular().to_vec();
    for (font, string, direction) in [
        (dejavu(), "AVATAR WAY, To office q\u{323}\u{302}", "ltr"),
        (dejavu(), "قطر الثقب لا يَقِلّ", "rtl"),
        (dejavu(), "קוֹטֶר (החור)", "rtl"),
        (installed("lohit-devanagari/Lohit-Devanagari.ttf"), "छिद्र का व्यास क्षेत्रफल पूर्ति", "ltr"),
        (installed("tlwg/Loma.ttf"), "เส้นผ่านศูนย์กลางน้ำที่ปู่", "ltr"),
        (std::fs::read(JAPANESE).unwrap(), "シート（上）、ちょっと「表」。", "ttb"),
    ] {
        let expected = harfbuzz(&font, string, direction);
        let path = if direction == "ttb" { TextPath::Down } else { TextPath::Right };
        let ours = clusters(&set(
            &mut draughter(font),
            string,
            &TextStyle::new(700.0).font("given").path(path),
        ));
        assert_eq!(ours.len(), expected.len(), "{string}");
        // Sizes do not depend on shaping, so they give the scale. A column has an origin of our own.
        let sizes = |all: &[Rect]| all.iter().map(|ink| ink.size().element_sum()).sum::<f64>();
        let scale = sizes(&expected) / sizes(&ours);
        let shift =
            if direction == "ttb" { expected[0].min - ours[0].min * scale } else { DVec2::ZERO };
        for (ours, expected) in ours.iter().zip(expected) {
            let ours = Rect { min: ours.min * scale + shift, max: ours.max * scale + shift };
            assert_near(corners(ours), corners(expected), 2.0);
        }
    }
}

#[test]
fn only_the_new_preset_kerns() {
    let style = TextStyle::new(10.0).font("DejaVu Sans");
    let width = |preset| {
        let mut draughter =
            Draughter::with_fonts(Fonts::without_system_fonts()).with_preset(preset);
        draughter.measure("AVATAR WAY", &style).unwrap().size().x
    };
    assert_near([width(Preset::V0_1), width(Preset::NEWEST)], [91.0, 85.4], 0.3);
}

#[test]
fn decomposed_text_is_drawn_as_the_composed() {
    let decomposed = lettered("E\u{301} U\u{308} A\u{30a} e\u{302}\u{301} カ\u{3099}ス");
    assert_eq!(clusters(&decomposed), clusters(&lettered("É Ü Å ế ガス")));
    assert_eq!(run(&decomposed).glyph_frames().count(), 16);

    // No character is an X with a bar, so the lettering puts the one above the other.
    let mut draughter = Draughter::with_fonts(Fonts::without_system_fonts());
    let [plain, barred] =
        ["X", "X\u{304}"].map(|it| bounds(&set(&mut draughter, it, &TextStyle::new(10.0))));
    assert_near(barred, [plain[0], plain[1], plain[2], 12.3], 0.1);
    assert_eq!(draughter.fonts().count(), 0);
}

/// The characters from left to right.
fn as_seen(item: &Item) -> String {
    let mut places: Vec<_> = run(item).glyph_frames().zip(run(item).text().chars()).collect();
    places.sort_by(|a, b| a.0.translation.x.total_cmp(&b.0.translation.x));
    places.into_iter().map(|(_, character)| character).collect()
}

#[test]
fn each_run_goes_its_own_way_and_each_path_keeps_its_meaning() {
    let reversed = |text: &str| text.chars().rev().collect::<String>();
    let hebrew = "אבג";
    assert_eq!(as_seen(&lettered(&format!("{hebrew} 12"))), format!("12 {}", reversed(hebrew)));
    assert_eq!(as_seen(&lettered(&format!("M8 {hebrew} X"))), format!("M8 {} X", reversed(hebrew)));

    let mut draughter = Draughter::with_fonts(Fonts::without_system_fonts());
    let leftwards = TextStyle::new(10.0).path(TextPath::Left);
    assert_eq!(as_seen(&set(&mut draughter, "AB", &leftwards)), "BA");
    let item = set(&mut draughter, &format!("{hebrew} 12"), &leftwards);
    assert_eq!(as_seen(&item), format!("12 {}", reversed(hebrew)));
    assert!(run(&item).glyph_frames().all(|frame| frame.translation.x <= 0.0));

    // In the built-in lettering too, Arabic letters touch.
    let joined = clusters(&lettered("قطر"));
    assert!(joined.windows(2).all(|pair| pair[1].max.x >= pair[0].min.x), "{joined:?}");
}

#[test]
fn a_column_has_vertical_forms_even_where_no_font_gives_them() {
    let style = TextStyle::new(10.0).path(TextPath::Down);
    let inks = clusters(&set(&mut draughter(std::fs::read(JAPANESE).unwrap()), "上ー（。", &style));
    let is_tall = |ink: Rect| ink.size().y > 2.0 * ink.size().x;
    assert!(
        is_tall(inks[1]) && !is_tall(inks[2]) && inks[3].min.x > inks[0].centre().x,
        "{inks:?}"
    );
    let mut bare = Draughter::with_fonts(Fonts::without_system_fonts());
    let [row, column] =
        [TextStyle::new(10.0), style].map(|style| clusters(&set(&mut bare, "（", &style))[0]);
    assert_near(column.size().to_array(), [row.size().y, row.size().x], 1e-3);
}

#[test]
fn spacing_and_extents_apply_to_whole_clusters() {
    let sheet = Fixture::new(
        "#100=DRAUGHTING_MODEL('',(#101),#1);#101=ANNOTATION_TEXT_OCCURRENCE('',(#103),#102);
         #102=TEXT_LITERAL_WITH_EXTENT('','X\u{304}X\u{304}',@<0,0>,'baseline left',.RIGHT.,#15,#105);
         #103=PRESENTATION_STYLE_ASSIGNMENT((#104));#105=PLANAR_EXTENT('',50.,10.);
         #104=(TEXT_STYLE('',#16)TEXT_STYLE_WITH_BOX_CHARACTERISTICS((BOX_HEIGHT(10.),BOX_WIDTH(10.),
         BOX_SLANT_ANGLE(0.),BOX_ROTATE_ANGLE(0.)))TEXT_STYLE_WITH_SPACING(LENGTH_MEASURE(20.)));",
    );
    let places: Vec<f64> = run(sheet.item(101)).glyph_frames().map(|it| it.translation.x).collect();
    assert_near(places.try_into().unwrap(), [0.0, 0.0, 35.0, 35.0], 1e-3);
}

#[test]
fn svg_and_pdf_give_back_the_order_of_reading() {
    for words in ["אבג דהו", "قطر الثقب", "office"] {
        let mut scene = Scene::default();
        let style = TextStyle::new(5.0).font("given");
        scene.add(set(&mut draughter(dejavu::sans::regular().to_vec()), words, &style));
        let page = Page::new(&scene, &Appearance::default());
        assert!(page.to_svg().unwrap().contains(&format!(">{words}</text>")));
        let pdf = to_pdf(&[page]).unwrap();
        let [_, pdfium, pdfjs] = readers::pdf_texts(&pdf);
        let poppler =
            ("poppler", String::from_utf8(readers::pipe("pdftotext", "- -", &pdf)).unwrap());
        for (reader, text) in [poppler, pdfium, pdfjs] {
            assert!(words.split(' ').all(|word| text.contains(word)), "{reader}: {text:?}");
        }
    }
}
