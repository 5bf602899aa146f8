//! What must hold for any file, tried on seeded cases.

use callout_engine::glam::{DVec2, dvec2};
use callout_engine::{Appearance, Backend, Diff, Document, Picture, Rasteriser, ViewKind};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::fixture::{Fixture, assert_near, bounds, portable};
use crate::support::likeness::keep;

/// The same cases on every run, so that no change fails for a fault that was there before it.
pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(10303);
    ProptestConfig {
        cases,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Default::default()
    }
}

fn open(bytes: impl Into<Vec<u8>>) -> Document {
    portable().read(bytes).unwrap()
}

/// Every view but the semantic ones, in an order that does not depend on ids.
fn pictures(document: &Document) -> Vec<Picture> {
    let rasteriser = Rasteriser::new(Backend::Cpu).unwrap();
    let draw = |view| {
        let scene = document.scene(view);
        rasteriser.render(&scene, &scene.viewport([900, 640]), &Appearance::default()).unwrap()
    };
    let views = document.views().iter().filter(|view| view.kind != ViewKind::Semantic);
    let mut pictures: Vec<Picture> = views.map(draw).collect();
    pictures.sort_by(|a, b| a.pixels().cmp(b.pixels()));
    pictures
}

/// What the semantic views say. Where they put it depends on ids, which break ties in the layout.
fn semantic_texts(document: &Document) -> Vec<String> {
    let mut texts = Vec::new();
    for view in document.views().iter().filter(|view| view.kind == ViewKind::Semantic) {
        let scene = document.scene(view);
        let items = scene.items().filter(|(_, item)| item.annotation().is_some());
        texts.extend(items.flat_map(|(_, item)| item.texts()).map(str::to_owned));
    }
    texts.sort();
    texts
}

/// With other ids, in the order of those ids, and wrapped at a column whatever lies there.
fn rewritten(text: &str, factor: u64, column: usize) -> String {
    const PRIME: u64 = 1_000_000_007;
    let (mut renumbered, mut rest, mut in_string) = (String::new(), text, false);
    while let Some(at) = rest.find(['#', '\'', ';']) {
        renumbered += &rest[..=at];
        let sign = rest.as_bytes()[at];
        rest = &rest[at + 1..];
        in_string ^= sign == b'\'';
        if sign == b'#' && !in_string {
            let digits = rest.find(|c: char| !c.is_ascii_digit()).unwrap();
            renumbered += &(rest[..digits].parse::<u64>().unwrap() * factor % PRIME).to_string();
            rest = &rest[digits..];
        } else if sign == b';' && !in_string {
            renumbered.push('\0');
        }
    }
    let mut statements: Vec<&str> = renumbered.split('\0').map(str::trim).collect();
    let first = statements.iter().position(|statement| statement.starts_with('#')).unwrap();
    let last = statements.iter().rposition(|statement| statement.starts_with('#')).unwrap();
    statements[first..=last].sort_unstable();
    let characters: Vec<char> = statements.concat().chars().filter(|&c| c != '\n').collect();
    characters.chunks(column).map(String::from_iter).collect::<Vec<_>>().join("\r\n")
}

fn assert_unchanged(text: &str, factor: u64, column: usize) {
    let (old, new) = (open(text), open(rewritten(text, factor, column)));
    // The edges of a shaded assembly may be blended in another order, which rounds differently.
    let rounding = if old.scene(old.default_view()).bodies().len() > 1 { 2 } else { 0 };
    for (old, new) in pictures(&old).iter().zip(pictures(&new)) {
        keep("as-written", old);
        keep("rewritten", &new);
        let changes = old.pixels().iter().zip(new.pixels()).map(|(a, b)| a.abs_diff(*b));
        let most = changes.max().unwrap();
        assert!(most <= rounding, "a pixel changed by {most}");
    }
    assert_eq!(semantic_texts(&old), semantic_texts(&new));
    let diff = Diff::new(&old, &new);
    assert!(diff.changes().is_empty(), "{:#?}", diff.changes());
}

/// The point on the other side of the line through `origin` at `angle`.
fn reflected(point: DVec2, origin: DVec2, angle: f64) -> DVec2 {
    origin + (point - origin).reflect(DVec2::from_angle(angle).perp())
}

proptest! {
    #![proptest_config(seeded(2))]

    #[test]
    fn renumbering_reordering_and_rewrapping_change_no_pixel_and_no_meaning(
        factor in 1_000_000..1_000_000_000u64,
        column in 20..200usize,
    ) {
        for sample in callout_samples::ALL {
            println!("{}", sample.name);
            assert_unchanged(str::from_utf8(sample.bytes).unwrap(), factor, column);
        }
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    /// Once by the text's style, and once by the negative scale of a symbol that holds the text.
    #[test]
    fn mirroring_twice_is_the_identity(x in -9.0..9.0, y in -9.0..9.0, angle in -3.0..3.0f64) {
        let (sin, cos) = angle.sin_cos();
        let line = format!("@<{x:?},{y:?}>[{cos:?},{sin:?}]");
        let text = format!(
            "#101=ANNOTATION_TEXT_OCCURRENCE('',(#103),#102);
            #102=TEXT_LITERAL('','R2g',@<1,2>,'baseline left',.RIGHT.,#15);
            #103=PRESENTATION_STYLE_ASSIGNMENT((#104));
            #104=(TEXT_STYLE('',#16)TEXT_STYLE_WITH_BOX_CHARACTERISTICS((BOX_HEIGHT(5.),BOX_WIDTH(5.)))
                TEXT_STYLE_WITH_MIRROR({line}));"
        );
        let model = "#100=DRAUGHTING_MODEL('',(#101),#1);";
        let once = Fixture::new(&format!("{model}{text}"));
        let never = Fixture::new(&format!("{model}{}", text.replace(&format!("TEXT_STYLE_WITH_MIRROR({line})"), "")));
        let twice = Fixture::new(&format!(
            "#100=DRAUGHTING_MODEL('',(#105),#1);{text}
            #105=ANNOTATION_SYMBOL_OCCURRENCE('',(#29),#106);
            #106=ANNOTATION_SYMBOL('',#107,#109);
            #107=SYMBOL_REPRESENTATION_MAP({line},#108);
            #108=SYMBOL_REPRESENTATION('',(#101),#1);
            #109=SYMBOL_TARGET('',{line},1.,-1.);"
        ));
        let drawn = |fixture: &Fixture| bounds(fixture.scene.items().next().unwrap().1);
        assert_near(drawn(&twice), drawn(&never), 1e-6);
        let [a, b] = [&never, &twice].map(|fixture| fixture.ink([0.0, 0.0, 15.0, 8.0]).picture);
        prop_assert!(a.pixels().iter().zip(b.pixels()).all(|(a, b)| a.abs_diff(*b) <= 2));

        let middle = |[x0, y0, x1, y1]: [f64; 4]| dvec2(x0 + x1, y0 + y1) / 2.0;
        let expected = reflected(middle(drawn(&never)), dvec2(x, y), angle);
        assert_near(middle(drawn(&once)).to_array(), expected.to_array(), 1e-4);
    }

    #[test]
    fn picking_finds_what_was_drawn(sample in 0..callout_samples::ALL.len(), start in 0..97usize) {
        let document = open(callout_samples::ALL[sample].bytes);
        let scene = document.scene(&document.views()[start % document.views().len()]);
        let (viewport, appearance) = (scene.viewport([700, 500]), Appearance::default());
        let picture = Rasteriser::new(Backend::Cpu).unwrap().render(&scene, &viewport, &appearance).unwrap();
        let pixels = picture.pixels().as_chunks::<4>().0.iter().enumerate();
        let inked = pixels.filter(|(_, pixel)| pixel.iter().any(|&channel| channel < 200));
        let mut tried = 0;
        for (index, _) in inked.skip(start).step_by(97) {
            let at = dvec2((index % 700) as f64, (index / 700) as f64) + 0.5;
            let picked = scene.pick(&viewport, &appearance, at, 1.5);
            // Half of a silhouette's width lies outside its face.
            let near = [DVec2::ZERO, DVec2::X, DVec2::Y, -DVec2::X, -DVec2::Y].map(|step| at + step);
            if picked.is_none() && near.iter().any(|&at| scene.pick_face(&viewport, &appearance, at).is_some()) {
                continue;
            }
            prop_assert!(picked.is_some(), "nothing at {at}");
            let item = scene.item(picked.unwrap()).unwrap();
            let corners = item.bounds().corners().map(|corner| viewport.project(corner).unwrap());
            prop_assert!(callout_engine::Rect::around(corners).inflated(4.0).contains(at));
            tried += 1;
        }
        prop_assert!(tried > 5 && scene.pick(&viewport, &appearance, dvec2(-9.0, -9.0), 1.5).is_none());
    }
}

#[test]
fn rewriting_real_files_changes_no_pixel_and_no_meaning() {
    let files = crate::support::corpus_files(&["drawings", "more", "notes", "sxf", "pmi"]);
    for path in files.iter().filter(|path| path.metadata().unwrap().len() < 600_000) {
        let text = std::fs::read(path).unwrap();
        // The rewriter knows no comments or code pages, and takes an escaped apostrophe for an end.
        let Some(text) = str::from_utf8(&text).ok().filter(|text| !text.contains(r"\S\'")) else {
            continue;
        };
        let pieces = text.split("/*").enumerate();
        let bare: String = pieces
            .map(|(i, piece)| if i == 0 { piece } else { piece.split_once("*/").unwrap().1 })
            .collect();
        println!("{}", path.display());
        assert_unchanged(&bare, 918_273_645, 71);
    }
}
