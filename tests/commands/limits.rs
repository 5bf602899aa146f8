//! Files that ask for endless work get a quick answer that names the limit.

use crate::scratch::{NOTE, Run, Scratch, is_windows, note_with};

/// Within 2 GB of memory and 10 seconds of processor time, which a busy machine does not use up.
#[track_caller]
fn capped(scratch: &Scratch, words: &str, status: i32) -> Run {
    // Wine itself reserves more addresses than that.
    let memory = if is_windows() { "unlimited" } else { "2097152" };
    scratch
        .shell(&format!("ulimit -v {memory}; ulimit -t 10; RAYON_NUM_THREADS=2 callout {words}"))
        .ended(status)
}

/// The note's sheet, with #100 on it as well.
fn with(more: &str) -> Scratch {
    let file = note_with(&[("(#6,#19,", "(#6,#100,#19,"), ("#50=", &format!("{more}\n#50="))]);
    Scratch::with(&[("a.stp", &file)])
}

/// The limit is named, and the rest of the sheet is drawn.
#[track_caller]
fn assert_refused(more: &str, limit: &str) {
    let scratch = with(more);
    capped(&scratch, "render a.stp -o a.png --backend cpu --strict", 1).says(limit).says("a.stp:");
    capped(&scratch, "render a.stp -o a.svg", 0).says(limit);
    assert!(scratch.text("a.svg").contains("DRILL 36"));
    capped(&scratch, "info a.stp --json", 0).prints(limit);
}

/// Subfigures `depth` deep, each with `copies` of the next.
fn nested(depth: usize, copies: usize) -> String {
    let mut more = "#100=MAPPED_ITEM('',#1001,#5);".to_owned();
    for level in (0..=depth).map(|level| 1000 + level * 100) {
        let ids: Vec<String> = (0..copies).map(|copy| format!("#{}", level + 2 + copy)).collect();
        let items = if level == 1000 + depth * 100 { "#49".to_owned() } else { ids.join(",") };
        more += &format!("#{level}=SYMBOL_REPRESENTATION('',({items}),#3);\n");
        more += &format!("#{}=REPRESENTATION_MAP(#5,#{level});\n", level + 1);
        for id in ids.iter().filter(|_| items != "#49") {
            more += &format!("{id}=MAPPED_ITEM('',#{},#12);\n", level + 101);
        }
    }
    more
}

fn filled(style: &str) -> String {
    format!(
        "#100=ANNOTATION_FILL_AREA_OCCURRENCE('',(#103),#101,#4);#101=ANNOTATION_FILL_AREA('',(#102));
        #102=POLYLINE('',(#35,#36,#11,#35));#103=PRESENTATION_STYLE_ASSIGNMENT((#104));
        #104=FILL_AREA_STYLE('',(#105));#106=VECTOR('',#26,1.E-6);#107=DIRECTION('',(0.,1.));#105={style};"
    )
}

#[test]
fn unpacked_size() {
    let scratch = Scratch::with(&[]);
    // Gzip files may follow one another, so a bomb takes no time to make.
    let spaces = scratch.shell("head -c 16777216 /dev/zero | tr '\\0' ' ' | gzip -1").bytes;
    scratch.write("note", NOTE);
    scratch.write("a.stpZ", [scratch.shell("gzip <note").bytes, spaces.repeat(200)].concat());
    capped(&scratch, "info a.stpZ", 2).says("unpacked-size limit of 1073741824");
    capped(&scratch, "info a.stpZ --limit unpacked-size=1000", 2).says("limit of 1000 bytes");
}

#[test]
fn nesting_of_lists() {
    let [open, close] = ["(", ")"].map(|bracket| bracket.repeat(1_000_000));
    assert_refused(&format!("#100=POLYLINE('',{open}#4{close});"), "list-depth limit of 64");
}

#[test]
fn depth_of_mapping() {
    assert_refused(&nested(20_000, 1), "mapping-depth limit of 64");
    let scratch = with(&nested(64, 1));
    capped(&scratch, "render a.stp -o a.svg", 0).says("mapping-depth");
    assert!(
        !capped(&scratch, "render a.stp -o a.svg --limit mapping-depth=65", 0)
            .stderr
            .contains("depth")
    );
}

#[test]
fn items_after_expansion() {
    assert_refused(&nested(14, 10), "items limit");
}

#[test]
fn items_that_sets_and_composites_share() {
    for (kind, occurrence, leaf, more) in [
        ("GEOMETRIC_SET", "ANNOTATION_CURVE_OCCURRENCE('',(#24),#1000)", 21, ""),
        ("COMPOSITE_TEXT", "ANNOTATION_TEXT_OCCURRENCE('',(#16),#1000)", 13, ""),
        ("DRAUGHTING_CALLOUT", "DRAUGHTING_CALLOUT('',(#1000))", 49, ""),
    ] {
        let level = |level: usize| {
            let next = format!("#{}", if level == 1013 { leaf } else { level + 1 });
            format!("#{level}={kind}('',({}){more});\n", [next.as_str(); 10].join(","))
        };
        let levels: String = (1000..1014).map(level).collect();
        assert_refused(&format!("#100={occurrence};\n{levels}"), "items limit");
    }
}

#[test]
fn curve_degree() {
    let points = ["#35,#11,#36"; 10_000].join(",");
    let curve = format!("#101=BEZIER_CURVE('',29999,({points}),.UNSPECIFIED.,.F.,.F.);");
    let more = format!("#100=ANNOTATION_CURVE_OCCURRENCE('',(#24),#101);{curve}");
    assert_refused(&more, "curve-degree limit of 32");
}

#[test]
fn dashes() {
    let more = "#100=ANNOTATION_CURVE_OCCURRENCE('',(#101),#37);#101=PRESENTATION_STYLE_ASSIGNMENT((#102));
        #102=CURVE_STYLE('',#103,POSITIVE_LENGTH_MEASURE(0.5),#9);#103=CURVE_STYLE_FONT('',(#104));
        #104=CURVE_STYLE_FONT_PATTERN(1.E-7,1.E-7);";
    let scratch = with(more);
    capped(&scratch, "render a.stp -o a.svg", 0).says("dashes");
    // To the pixels it is an even tone, as it would be on paper.
    capped(&scratch, "render a.stp -o a.png --strict", 0);
    let coarse = with(&more.replace("1.E-7", "1."));
    capped(&coarse, "render a.stp -o a.pdf --limit dashes=39", 0).says("dashes limit of 39");
    coarse.write("b.stp", NOTE);
    for overlay in ["d.svg", "d.pdf"] {
        let words = format!("diff b.stp a.stp -o {overlay} --limit dashes=39");
        capped(&coarse, &words, 1).says("dashes limit of 39");
    }
}

#[test]
fn hatch_lines() {
    let style =
        "FILL_AREA_STYLE_HATCHING('',#23,#108,#4,#4,1.);#108=ONE_DIRECTION_REPEAT_FACTOR('',#106)";
    assert_refused(&filled(style), "hatch-lines limit of 100000");
}

#[test]
fn tiles() {
    let style =
        "FILL_AREA_STYLE_TILES('',#108,(#110),1.);#108=TWO_DIRECTION_REPEAT_FACTOR('',#106,#109);
        #109=VECTOR('',#107,1.E-6);#110=FILL_AREA_STYLE_TILE_COLOURED_REGION('',#102,#9)";
    assert_refused(&filled(style), "tiles limit of 100000");
}

#[test]
fn picture_size() {
    let scratch = Scratch::with(&[("a.stp", NOTE)]);
    capped(&scratch, "render a.stp -o a.png --dpi 1e6", 2).says("pixels limit of 1000000000");
    capped(&scratch, "render a.stp -o a.png --limit pixels=9", 2).says("pixels limit of 9");
    // Within the limit, but not within this memory.
    if !is_windows() {
        capped(&scratch, "render a.stp -o a.png --size 30000x30000", 2).says("memory");
    }
    assert!(!scratch.path("a.png").exists());
}

#[test]
fn a_damaged_font_costs_only_that_font() {
    let scratch = Scratch::with(&[
        ("a.stp", &note_with(&[("ISO 3098", "Mine")])),
        ("fonts/bad.ttf", "\0\x01\0\0\0\x09"),
    ]);
    for option in ["--font Mine=fonts/bad.ttf", "--font-dir fonts"] {
        capped(&scratch, &format!("render a.stp -o a.svg {option}"), 0).says("font-damaged");
        assert!(scratch.text("a.svg").contains("DRILL 36"));
    }
}
