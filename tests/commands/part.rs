//! The options that say how the part is seen.

use callout_engine::glam::dvec2;
use callout_engine::{Picture, Rect};

use crate::scratch::{BLOCKS, NOTE, Run, Scratch, sample};

/// The box, in pixels, around all of a picture that passes a test.
fn find(picture: &Picture, test: impl Fn([u8; 4]) -> bool) -> Rect {
    let width = picture.size()[0] as usize;
    let pixels = picture.pixels().as_chunks().0.iter().enumerate();
    let found = pixels.filter(|(_, pixel)| test(**pixel));
    Rect::around(found.map(|(at, _)| dvec2((at % width) as f64, (at / width) as f64)))
}

fn is_red([r, g, b, _]: [u8; 4]) -> bool {
    r > 100 && g.max(b) < r / 2
}

fn is_blue([r, g, b, a]: [u8; 4]) -> bool {
    is_red([b, g, r, a])
}

fn drawn(file: &str, options: &str) -> Picture {
    let scratch = Scratch::with(&[("a.stp", file)]);
    scratch.run(&format!("render a.stp -o a.png --backend cpu {options}"), 0);
    scratch.picture("a.png")
}

#[test]
fn each_look_is_fitted_afresh_with_the_right_way_up() {
    // The blocks span 100 by 20 by 30 mm, and the margin is 3% of the longer side.
    for (look, size) in [
        ("front", [106, 36]),
        ("0,2,0", [106, 36]),
        ("-1,0,0", [22, 32]),
        ("TOP", [106, 26]),
        ("0,0,-1e-300", [106, 26]),
    ] {
        assert_eq!(drawn(BLOCKS, &format!("--dpi 25.4 --look {look}")).size(), size, "{look}");
    }
    let scratch = Scratch::with(&[("a.stp", NOTE)]);
    scratch.run("render a.stp -o a.svg --look top --strict", 0).says("--look does not turn");
    for (options, cause) in [
        ("--look 0,0,0", "needs a length"),
        ("--look 1,nan,0", "needs a length"),
        ("--look above", "front, back"),
        ("--part solid", "hidden-line"),
        ("--part wire --no-part", "cannot be used with"),
    ] {
        scratch.run(&format!("render a.stp -o a.png {options}"), 2).says(cause);
    }
}

#[test]
fn the_part_is_shaded_unless_the_options_say_otherwise() {
    let from_top = drawn(BLOCKS, "--size 212x52 --look top");
    assert!(find(&from_top, is_red).is_empty() && find(&from_top, is_blue).size().x > 190.0);
    assert!(!find(&drawn(BLOCKS, "--size 200x100"), is_red).is_empty());
    assert!(find(&drawn(BLOCKS, "--size 200x100 --part wire"), is_red).is_empty());
    let [plain, asked, shaded] = ["", "--part hidden-line", "--part shaded"]
        .map(|style| drawn(BLOCKS, &format!("--size 200x100 --monochrome {style}")));
    assert!(plain == asked && plain != shaded);
}

#[test]
fn annotations_can_be_left_out_and_hidden_ones_brought_in() {
    let hidden = NOTE.replace("#9=", "#90=INVISIBILITY((#19));#9=");
    let scratch = Scratch::with(&[("a.stp", sample("housing-pmi.stp")), ("hidden.stp", &hidden)]);
    let svg = |words: &str| scratch.run(&format!("render {words} -o - --format svg"), 0).stdout;
    let bare = svg("a.stp --part wire --no-annotations");
    assert!(bare.contains("data-id") && !bare.contains("data-annotation"));
    assert!(
        !svg("hidden.stp").contains("DRILL") && svg("hidden.stp --show-hidden").contains("DRILL")
    );
}

#[test]
fn a_close_up_of_a_bore_is_round() {
    // At 40 pixels to the millimetre, the usual mesh would stray from the bore by four pixels.
    let options = "--view model --look top --no-annotations --region 8,8,14,14 --dpi 1016 --strict";
    let picture = drawn(sample("housing-pmi.stp"), options);
    let radius = |x: usize, y: usize| dvec2(8.0 + x as f64 / 40.0, 14.0 - y as f64 / 40.0).length();
    for (at, pixel) in picture.pixels().as_chunks::<4>().0.iter().enumerate() {
        let outside = radius(at % 240, at / 240) - 16.0;
        assert!(outside.abs() < 0.07 || (*pixel == [255; 4]) == (outside < 0.0), "{outside} mm");
    }
}

#[test]
fn a_section_removes_the_side_that_its_normal_points_to() {
    let options = "--dpi 25.4 --look front --section";
    assert_eq!(drawn(BLOCKS, &format!("{options} 50,0,0,1,0,0")).size(), [12, 32]);
    assert_eq!(drawn(BLOCKS, &format!("{options} 85,0,0,-1,0,0")).size(), [17, 32]);
}

#[test]
fn one_command_gives_a_pack_to_print() {
    let scratch = Scratch::with(&[("in/pair.stp", BLOCKS), ("note.stp", NOTE)]);
    scratch.run("render in/pair.stp note.stp --all-views --look front -o a.pdf --page a3", 0);
    let read = |program, words| Run::of(&mut scratch.command(program, words));
    let sizes = read("pdfinfo", "-l 9 a.pdf").stdout;
    assert_eq!(sizes.matches("(A3)").count(), 2, "{sizes}");
    // 106 mm of blocks fit 420 mm of paper twice over, but not five times.
    read("pdftotext", "-l 1 a.pdf -").prints("pair.stp").prints("2:1");
    read("pdftotext", "-f 2 a.pdf -").prints("note.stp").prints("DRILL 36");
    scratch.run("render note.stp -o a.png --page A3", 2).says("--page is for PDF and SVG");
    scratch.run("render note.stp -o a.pdf --page A9", 2).says("A9");
}

#[test]
fn a_new_baseline_folder_records_the_preset_and_the_style() {
    let scratch = Scratch::with(&[("in/a.stp", BLOCKS)]);
    scratch.run(
        "test in --baseline base --update --size 200x100 --look -1,2,0.5 --section 0,0,9,0,1,3",
        0,
    );
    let manifest: serde_json::Value =
        serde_json::from_slice(&scratch.read("base/manifest.json")).unwrap();
    assert!(manifest["schema"] == 3 && manifest["preset"] == "0.3");
    assert_eq!(manifest["options"][0], "--look=-1,2,0.5");
    assert_eq!(manifest["pictures"]["a.1-model.png"]["part"], "shaded");
    scratch.run("test in --baseline base", 0);
    scratch
        .run("test in --baseline base --size 200x100 --part wire", 1)
        .prints("the part was drawn as shaded, and now as wire");
}
