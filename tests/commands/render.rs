//! `callout render` of one file: its options, formats and messages.

use callout_engine::Picture;

use crate::scratch::{NOTE, Run, Scratch, note_with, program};

/// A second sheet, of the dashed line alone.
pub const SECOND_SHEET: (&str, &str) = (
    "#9=",
    "#60=DRAWING_SHEET_REVISION('Rear',(#6,#39),#3,'A');#61=PRESENTATION_SIZE(#60,#6);\n#9=",
);

fn drawn(options: &str) -> Picture {
    let scratch = Scratch::with(&[("a.stp", NOTE)]);
    assert_eq!(scratch.run(&format!("render a.stp -o a.png -q {options}"), 0).stderr, "");
    scratch.picture("a.png")
}

/// The pixels of exactly this colour.
fn where_is(picture: &Picture, colour: [u8; 4]) -> Vec<[usize; 2]> {
    let width = picture.size()[0] as usize;
    let pixels = picture.pixels().as_chunks().0.iter().enumerate();
    pixels.filter(|(_, pixel)| **pixel == colour).map(|(i, _)| [i % width, i / width]).collect()
}

const RED: [u8; 4] = [255, 0, 0, 255];
const BLACK: [u8; 4] = [0, 0, 0, 255];

#[test]
fn size_dpi_and_region_put_the_red_line_where_it_belongs() {
    // The line is 0.5 mm wide, 10 mm above the sheet's foot, and starts 10 mm from its left.
    for (options, size, start) in [
        ("", [1920, 960], [192, 768]),
        ("--dpi 254", [1000, 500], [100, 400]),
        ("--size 1000x1000", [1000, 1000], [100, 650]),
        ("--dpi 254 --region -10,-5,30,15", [400, 200], [200, 50]),
    ] {
        let picture = drawn(options);
        assert_eq!(picture.size(), size, "{options}");
        let red = where_is(&picture, RED);
        let left = red.iter().map(|at| at[0]).min().unwrap();
        assert!(left.abs_diff(start[0]) <= 5, "{options}: starts at {left}");
        assert!(red.iter().all(|at| at[1].abs_diff(start[1]) <= 5), "{options}");
    }
}

#[test]
fn a_png_states_its_resolution() {
    let scratch = Scratch::with(&[("a.stp", NOTE)]);
    scratch.run("render a.stp -o a.png --dpi 127", 0);
    let chunk = [b"pHYs".as_slice(), &5000u32.to_be_bytes(), &5000u32.to_be_bytes(), &[1]].concat();
    assert!(scratch.read("a.png").windows(chunk.len()).any(|bytes| bytes == chunk));
}

#[test]
fn background_and_monochrome_choose_the_colours() {
    for (option, corner) in
        [("black", BLACK), ("#102030", [16, 32, 48, 255]), ("transparent", [0; 4])]
    {
        let picture = drawn(&format!("--dpi 254 --background {option}"));
        assert_eq!(picture.pixels()[..4], corner);
        assert_eq!(where_is(&picture, [255; 4]).is_empty(), option == "transparent");
    }
    assert!(drawn("--monochrome").pixels().chunks(4).all(|pixel| pixel[0] == pixel[1]));
}

#[test]
fn layers_are_hidden_or_shown_alone() {
    let has = |picture: Picture| [RED, BLACK].map(|colour| !where_is(&picture, colour).is_empty());
    assert_eq!(has(drawn("--hide-layer hidden")), [false, true]);
    assert_eq!(has(drawn("--only-layer hidden")), [true, false]);
}

#[test]
fn a_blank_picture_says_why() {
    let scratch = Scratch::with(&[
        ("a.stp", NOTE),
        ("none.stp", "ISO-10303-21;HEADER;ENDSEC;DATA;ENDSEC;END-ISO-10303-21;"),
    ]);
    scratch
        .run("render a.stp -o a.png --only-layer hiden", 0)
        .says("a.stp: warning[layer]: the file has no layer 'hiden'; it has 'hidden'")
        .says("the layer options hide everything");
    scratch
        .run("render a.stp -o a.png --region 500,500,600,600 --strict", 1)
        .says("nothing lies in the region");
    scratch.run("render none.stp -o a.png", 0).says("the file has no annotations");
}

#[test]
fn a_loss_is_placed_and_fails_only_under_strict() {
    let scratch = Scratch::with(&[("a.stp", &note_with(&[("(#35,#36)", "(#35,#999)")]))]);
    scratch.run("render a.stp -o a.png", 0).says("a.stp:43: warning[reference]: #37 ");
    scratch.run("render a.stp -o b.png --strict", 1);
    scratch.run("info a.stp --strict", 1).prints("1 skipped");
    assert!(!where_is(&scratch.picture("b.png"), BLACK).is_empty());
}

#[test]
fn a_thousand_warnings_do_not_bury_one() {
    let broken: String = (1000..2000).map(|id| format!("#{id}=POLYLINE('',(#1;\n")).collect();
    let scratch = Scratch::with(&[(
        "a.stp",
        &note_with(&[("#9=", &(broken + "#9=")), ("(#35,#36)", "(#35,#999)")]),
    )]);
    let run = scratch.run("render a.stp -o a.png", 0).says("and 997 more like these").says("#999");
    assert!(run.stderr.lines().count() < 10, "{}", run.stderr);
    assert!(scratch.run("render a.stp -o a.png -v", 0).stderr.lines().count() > 1000);
}

#[test]
fn a_view_is_chosen_by_number_or_name() {
    let scratch = Scratch::with(&[("a.stp", &note_with(&[SECOND_SHEET]))]);
    scratch.run("render a.stp -o 2.png --view 2", 0);
    scratch.run("render a.stp -o rear.png --view Rear", 0);
    assert_eq!(scratch.read("2.png"), scratch.read("rear.png"));
    assert!(where_is(&scratch.picture("2.png"), BLACK).is_empty());
    scratch.run("render a.stp -o 3.png --view 3", 2).says("1 'Front', 2 'Rear'");
    scratch.run("render a.stp -o all.png --all-views", 2).says("2 views do not fit in one picture");
}

#[test]
fn a_gpu_run_with_no_desktop_prints_nothing() {
    let scratch = Scratch::with(&[("a.stp", NOTE)]);
    let mut command = scratch.command(program(), "render - -o a.png --backend gpu -q");
    command.stdin(std::fs::File::open(scratch.path("a.stp")).unwrap());
    let run = Run::of(command.env_remove("XDG_RUNTIME_DIR").env_remove("WAYLAND_DISPLAY")).ended(0);
    assert_eq!(run.stderr, "");
    assert!(!where_is(&scratch.picture("a.png"), BLACK).is_empty());
}

#[test]
fn svg_and_pdf_have_the_real_size_and_need_no_adapter() {
    let scratch = Scratch::with(&[("a.stp", &note_with(&[SECOND_SHEET]))]);
    let without_adapter =
        |words| Run::of(scratch.command(program(), words).env("WGPU_BACKEND", "noop"));
    without_adapter("render a.stp -o a.png --backend gpu").ended(2).says("adapter");
    without_adapter("render a.stp -o a.png -v").ended(0).says("backend: CPU");
    without_adapter("render a.stp -o a.SVG --backend gpu").ended(0);
    assert!(scratch.text("a.SVG").contains(r#"width="100mm" height="50mm""#));
    without_adapter("render a.stp -o a.pdf --all-views").ended(0);
    let facts = Run::of(&mut scratch.command("pdfinfo", "a.pdf")).prints("283.465 x 141.732 pts");
    assert!(facts.stdout.lines().any(|line| line.split_whitespace().eq(["Pages:", "2"])));
    Run::of(&mut scratch.command("pdftotext", "a.pdf -")).prints("DRILL 36");
}

#[test]
fn options_that_cannot_be_used_are_refused_with_their_cause() {
    let scratch = Scratch::with(&[("a.stp", NOTE)]);
    for (options, cause) in [
        ("-o a.bmp", "must be a .png, "),
        ("-o a.png --format svg", "does not fit --format svg"),
        ("-o a.png --size 0x5", "a width and a height"),
        ("-o a.png --dpi nan", "above zero"),
        ("-o a.png --region 1,1,1,5", "a width and a height"),
        ("-o a.png --background pink", "#rrggbb"),
        ("-o a.png --font Arial=none.ttf", "none.ttf: error"),
        ("-o a.png --symbols none", "none: error"),
        ("-o a.png --encoding klingon", "klingon"),
        ("-o a.png --limit speed=3", "hatch-lines=100000"),
        ("-o a.png --dpi 1e9", "past the pixels limit"),
        ("-o a.png --limit pixels=1e6", "limit of 1000000; see --limit"),
    ] {
        scratch.run(&format!("render a.stp {options}"), 2).says(cause);
    }
    assert_eq!(scratch.names("."), ["a.stp"]);
}

#[test]
fn every_command_has_examples_and_a_mistyped_one_gets_a_hint() {
    let scratch = Scratch::with(&[]);
    for command in ["", "view", "render", "info", "check", "test"] {
        scratch
            .run(&format!("{command} --help"), 0)
            .prints(&format!("Examples:\n  callout {}", command.replace("view", "")));
    }
    scratch.run("rendr a.stp", 2).says("'render'");
}

#[test]
fn a_file_as_people_have_it_gives_the_same_picture() {
    let note = note_with(&[("DRILL 36", "Größe ±2°")]);
    let scratch = Scratch::with(&[("a.stp", &note)]);
    let clean = scratch.run("render a.stp -o - --size 400x200", 0).bytes;
    let utf16 = [0xfeff].into_iter().chain(note.encode_utf16()).flat_map(u16::to_le_bytes);
    scratch.write("чертёж/図面.STEP", utf16.collect::<Vec<_>>());
    scratch.write("no-extension", note.replace('\n', "\r").replace("CARTESIAN_POINT", "crtpnt"));
    scratch.write("latin.P21", note.chars().map(|c| c as u8).collect::<Vec<_>>());
    scratch.write("packed.stp", Run::of(&mut scratch.command("gzip", "-c a.stp")).bytes);
    scratch.write(
        "shouted.txt",
        note.replace("'red'", "'RED'").replace("filled arrow", "FILLED ARROW") + "junk",
    );
    Run::of(&mut scratch.command("python3", "-m zipfile -c a.stpZ a.stp")).ended(0);
    for name in
        ["чертёж/図面.STEP", "no-extension", "latin.P21", "packed.stp", "shouted.txt", "a.stpZ"]
    {
        assert!(
            scratch.run(&format!("render {name} -o - --size 400x200"), 0).bytes == clean,
            "{name}"
        );
    }
    scratch.run("info latin.P21", 0).says("windows-1252").says("--encoding");
}

#[test]
fn what_lies_off_the_sheet_is_reported_with_a_region_that_shows_it() {
    let scratch = Scratch::with(&[("a.stp", &note_with(&[("(90.,10.)", "(190.,10.)")]))]);
    scratch.run("render a.stp -o a.png", 0).says("warning[stray]: #39").says("region 0,0,191,50 ");
    scratch.run("render a.stp -o a.png --region 0,0,191,50 --strict", 0);
}
