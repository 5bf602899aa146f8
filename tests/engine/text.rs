//! Text against coordinates worked out from the standard.
//!
//! Most fixtures use the block font, whose A at a height of 10 is a square of 10 in a cell 20 wide.

use callout_engine::{Code, Colour, Fonts, Severity, Status};

use crate::fixture::{Fixture, assert_near, bounds, newest};
use crate::support::corpus;

const PLAIN: &str = "BOX_HEIGHT(10.),BOX_WIDTH(10.),BOX_SLANT_ANGLE(0.),BOX_ROTATE_ANGLE(0.)";

/// Occurrence #101 of the text item #102, with the text style #104.
fn data(item: &str, style: &str) -> String {
    format!(
        "#100=DRAUGHTING_MODEL('',(#101),#1);#101=ANNOTATION_TEXT_OCCURRENCE('',(#103),#102);
         #102={item};#103=PRESENTATION_STYLE_ASSIGNMENT((#104));#104={style};"
    )
}

fn boxed(characteristics: &str) -> String {
    format!("TEXT_STYLE_WITH_BOX_CHARACTERISTICS('',#16,({characteristics}))")
}

fn blocks(string: &str, alignment: &str, path: &str) -> String {
    format!("TEXT_LITERAL('','{string}',@<100,50>,'baseline {alignment}',.{path}.,#30)")
}

#[track_caller]
fn text(item: &str, characteristics: &str) -> Fixture {
    Fixture::new(&data(item, &boxed(characteristics)))
}

#[test]
fn height_and_width_scale_y_and_x() {
    let item = blocks("AA", "left", "RIGHT");
    text(&item, PLAIN).assert_bounds(101, [100.0, 50.0, 130.0, 60.0]);
    text(&item, "BOX_WIDTH(5.),BOX_HEIGHT(20.)").assert_bounds(101, [100.0, 50.0, 115.0, 70.0]);
}

#[test]
fn capitals_of_built_in_and_outline_fonts_are_as_high_as_the_box() {
    for font in ["#15", "#105", "#106"] {
        let item = format!(
            "TEXT_LITERAL('','H',@<0,0>,'baseline left',.RIGHT.,{font});
             #105=EXTERNALLY_DEFINED_TEXT_FONT(IDENTIFIER('DejaVu Sans'),#17);
             #106=DRAUGHTING_PRE_DEFINED_TEXT_FONT('ISO 3098-1 font A')"
        );
        let [_, bottom, _, top] = bounds(text(&item, "BOX_HEIGHT(3.5),BOX_WIDTH(3.5)").item(101));
        assert_near([bottom, top], [0.0, 3.5], 0.001);
    }
}

#[test]
fn slant_leans_the_tops_right() {
    let fixture = text(&blocks("AA", "left", "RIGHT"), "BOX_HEIGHT(10.),BOX_SLANT_ANGLE(45.)");
    fixture.assert_bounds(101, [100.0, 50.0, 140.0, 60.0]);
    fixture
        .ink([95.0, 45.0, 145.0, 65.0])
        .assert(&[[102.0, 51.0], [118.0, 59.0]], &[[102.0, 59.0]]);
}

#[test]
fn each_character_turns_anticlockwise_about_its_own_origin() {
    // On its side a cell reaches 10 to either side of its origin, so the pitch is still 20.
    let fixture = text(&blocks("AA", "left", "RIGHT"), "BOX_HEIGHT(10.),BOX_ROTATE_ANGLE(90.)");
    fixture.assert_bounds(101, [90.0, 50.0, 120.0, 60.0]);
    // At 30 degrees cells touch when their origins are 20 / cos 30 apart.
    let fixture = text(&blocks("AA", "left", "RIGHT"), "BOX_HEIGHT(10.),BOX_ROTATE_ANGLE(30.)");
    fixture.assert_bounds(101, [95.0, 50.0, 100.0 + 23.094 + 8.660, 63.660]);
}

#[test]
fn alignment_puts_the_start_middle_or_end_on_the_placement() {
    for (alignment, left) in [("left", 100.0), ("centre", 80.0), ("right", 60.0)] {
        text(&blocks("AA", alignment, "RIGHT"), PLAIN)
            .assert_bounds(101, [left, 50.0, left + 30.0, 60.0]);
    }
}

#[test]
fn characters_follow_each_path_upright_from_the_placement() {
    for (path, expected) in [
        ("RIGHT", [100.0, 50.0, 150.0, 60.0]),
        ("LEFT", [60.0, 50.0, 110.0, 60.0]),
        ("UP", [100.0, 50.0, 110.0, 100.0]),
        ("DOWN", [100.0, 10.0, 110.0, 60.0]),
    ] {
        text(&blocks("AAA", "left", path), PLAIN).assert_bounds(101, expected);
    }
    let ink = text(&blocks("LA", "left", "DOWN"), PLAIN).ink([95.0, 25.0, 115.0, 65.0]);
    ink.assert(&[[100.0, 58.0], [108.0, 50.0], [105.0, 35.0]], &[[105.0, 55.0]]);
    text(&blocks("AAA", "centre", "UP"), PLAIN).assert_bounds(101, [100.0, 25.0, 110.0, 75.0]);
}

#[test]
fn the_placement_turns_the_whole_string() {
    let item = "TEXT_LITERAL('','AA',@<100,50>[0,1],'baseline left',.RIGHT.,#30)";
    text(item, PLAIN).assert_bounds(101, [90.0, 50.0, 100.0, 80.0]);
}

#[test]
fn the_mirror_line_is_the_x_axis_of_its_placement_and_comes_last() {
    let mirrored = |line: &str, slant: &str| {
        let style = format!(
            "(TEXT_STYLE('',#16)TEXT_STYLE_WITH_BOX_CHARACTERISTICS((BOX_HEIGHT(10.),BOX_SLANT_ANGLE({slant})))
              TEXT_STYLE_WITH_MIRROR({line}))"
        );
        Fixture::new(&data(&blocks("AA", "left", "RIGHT"), &style))
    };
    mirrored("@<0,40>", "0.").assert_bounds(101, [100.0, 20.0, 130.0, 30.0]);
    mirrored("@<90,0>[0,1]", "0.").assert_bounds(101, [50.0, 50.0, 80.0, 60.0]);
    mirrored("@<90,0,0>[0,0,1][0,1,0]", "0.").assert_bounds(101, [50.0, 50.0, 80.0, 60.0]);
    let leaning_left = mirrored("@<100,0>[0,1]", "45.").ink([55.0, 45.0, 105.0, 65.0]);
    leaning_left.assert(&[[98.0, 51.0], [82.0, 59.0]], &[[98.0, 59.0]]);
}

#[test]
fn spacing_adds_to_the_pitch() {
    for spacing in ["LENGTH_MEASURE(5.)", "RATIO_MEASURE(0.5)"] {
        let style = format!(
            "(TEXT_STYLE('',#16)TEXT_STYLE_WITH_BOX_CHARACTERISTICS(({PLAIN}))TEXT_STYLE_WITH_SPACING({spacing}))"
        );
        Fixture::new(&data(&blocks("AAA", "left", "RIGHT"), &style))
            .assert_bounds(101, [100.0, 50.0, 160.0, 60.0]);
    }
}

#[test]
fn an_extent_fits_the_width_and_gives_the_height_to_a_unit_box() {
    let item = |path: &str, extent: &str| {
        format!(
            "TEXT_LITERAL_WITH_EXTENT('','AA',@<100,50>,'baseline left',.{path}.,#30,#105);
             #105=PLANAR_EXTENT('',{extent})"
        )
    };
    text(&item("RIGHT", "80.,4."), PLAIN).assert_bounds(101, [100.0, 50.0, 160.0, 60.0]);
    text(&item("RIGHT", "80.,4."), "BOX_HEIGHT(1.),BOX_WIDTH(1.)")
        .assert_bounds(101, [100.0, 50.0, 160.0, 54.0]);
    text(&item("UP", "10.,60."), PLAIN).assert_bounds(101, [100.0, 50.0, 110.0, 110.0]);
}

#[test]
fn lines_at_one_placement_are_stacked_in_the_order_of_the_list() {
    let item = format!(
        "COMPOSITE_TEXT('',(#106,#105));#105={};#106={}",
        blocks("AA", "left", "RIGHT"),
        blocks("A", "left", "RIGHT")
    );
    let fixture = text(&item, PLAIN);
    fixture
        .ink([95.0, 30.0, 135.0, 65.0])
        .assert(&[[105.0, 55.0], [125.0, 40.0]], &[[125.0, 55.0]]);
    assert_eq!(fixture.occurrence(101).texts, ["A", "AA"]);
}

#[test]
fn the_lines_of_a_composite_share_its_extent() {
    let item = format!(
        "COMPOSITE_TEXT_WITH_EXTENT('',(#105,#106),#107);#105={};#106={};#107=PLANAR_EXTENT('',40.,10.)",
        blocks("A", "left", "RIGHT"),
        blocks("AA", "left", "RIGHT")
    );
    text(&item, "BOX_HEIGHT(1.),BOX_WIDTH(1.)").assert_bounds(101, [100.0, 44.0, 130.0, 54.0]);
}

#[test]
fn nested_annotation_texts_move_their_origins_to_their_targets() {
    let item = format!(
        "ANNOTATION_TEXT('',#105,@<0,0>[0,1]);#105=REPRESENTATION_MAP(@<0,0>,#106);
         #106=TEXT_STRING_REPRESENTATION('',(#107),#1);
         #107=ANNOTATION_TEXT('',#108,@<5,0>);#108=REPRESENTATION_MAP(@<100,50>,#109);
         #109=TEXT_STRING_REPRESENTATION('',(#110),#1);#110={}",
        blocks("AA", "left", "RIGHT")
    );
    let fixture = text(&item, PLAIN);
    fixture.assert_bounds(101, [-10.0, 5.0, 0.0, 35.0]);
    assert_eq!(fixture.occurrence(101).texts, ["AA"]);
}

#[test]
fn underlines_and_overlines_span_the_string() {
    let literal = |rule: &str| {
        format!(
            "TEXT_LITERAL_WITH_DELINEATION('','AA',@<100,50>,'baseline left',.RIGHT.,#30,'{rule}')"
        )
    };
    text(&literal("underline"), PLAIN).assert_bounds(101, [100.0, 47.5, 140.0, 60.0]);
    text(&literal("overline"), PLAIN).assert_bounds(101, [100.0, 50.0, 140.0, 62.5]);
    let line = blocks("A", "left", "RIGHT");
    let composite = format!(
        "COMPOSITE_TEXT_WITH_DELINEATION('',(#105,#106),'underline');#105={line};#106={line}"
    );
    text(&composite, PLAIN).assert_bounds(101, [100.0, 32.5, 120.0, 60.0]);
}

#[test]
fn a_blanking_box_hides_what_was_painted_before() {
    let line = blocks("A", "left", "RIGHT");
    for item in [
        "TEXT_LITERAL_WITH_BLANKING_BOX('','A',@<100,50>,'baseline left',.RIGHT.,#30,#105)"
            .to_owned(),
        format!("COMPOSITE_TEXT_WITH_BLANKING_BOX('',(#106,#107),#105);#106={line};#107={line}"),
    ] {
        let fixture = Fixture::new(&format!(
            "#100=DRAUGHTING_MODEL('',(#103,#101),#1);#101=ANNOTATION_TEXT_OCCURRENCE('',(#24),#102);#102={item};
             #103=ANNOTATION_CURVE_OCCURRENCE('',(#22),#104);#104=POLYLINE('',(<80,55>,<140,55>));
             #105=PLANAR_BOX('',25.,14.,@<95,48>);"
        ));
        let ink = fixture.ink([80.0, 45.0, 140.0, 65.0]);
        ink.assert(&[[90.0, 55.0], [105.0, 55.0], [125.0, 55.0]], &[[97.0, 55.0], [115.0, 55.0]]);
    }
}

#[test]
fn associated_curves_are_drawn_once_in_their_own_style() {
    let line = blocks("A", "left", "RIGHT");
    let curve =
        "#105=POLYLINE('',(<100,45>,<140,45>));#106=ANNOTATION_CURVE_OCCURRENCE('',(#22),#105)";
    for item in [
        format!(
            "TEXT_LITERAL_WITH_ASSOCIATED_CURVES('','A',@<100,50>,'baseline left',.RIGHT.,#30,(#105));{curve}"
        ),
        format!(
            "COMPOSITE_TEXT_WITH_ASSOCIATED_CURVES('',(#107,#108),(#105));#107={line};#108={line};{curve}"
        ),
    ] {
        let fixture = text(&item, PLAIN);
        assert_eq!(fixture.order(), [101, 106]);
        assert_eq!(fixture.item(106).colour(), Some(Colour::rgb(255, 0, 0)));
    }
}

#[test]
fn glyph_styles_give_colour_and_a_pen_on_paper() {
    let style = |appearance: &str| {
        format!("TEXT_STYLE_WITH_BOX_CHARACTERISTICS('',#105,(BOX_HEIGHT(10.)));#105={appearance}")
    };
    let stroked = Fixture::new(&data(
        &blocks("L", "left", "RIGHT"),
        &style("CHARACTER_GLYPH_STYLE_STROKE(#23)"),
    ));
    assert_near(bounds(stroked.item(101)), [99.75, 49.75, 110.25, 60.25], 0.02);
    assert_eq!(stroked.item(101).colour(), Some(Colour::rgb(255, 0, 0)));
    let filled = Fixture::new(&data(
        &blocks("A", "left", "RIGHT"),
        &style("CHARACTER_GLYPH_STYLE_OUTLINE(#23)"),
    ));
    assert_eq!(filled.ink([95.0, 45.0, 115.0, 65.0]).colour(105.0, 55.0), [255, 0, 0]);
}

#[test]
fn a_glyph_of_styled_items_keeps_their_colours_and_widths() {
    let item = "TEXT_LITERAL('','x',@<0,0>,'baseline left',.RIGHT.,#30);#105=CHARACTER_GLYPH_FONT_USAGE(#106,#30);
        #106=CHARACTER_GLYPH_SYMBOL('x',(#107),#1,#35,0.5);#107=ANNOTATION_CURVE_OCCURRENCE('',(#22),#38)";
    let fixture = text(item, PLAIN);
    assert_eq!(fixture.item(101).stroke().unwrap().width(), 0.5);
    assert_eq!(fixture.ink([-5.0, -5.0, 15.0, 15.0]).colour(5.0, 0.0), [255, 0, 0]);
    assert_eq!(fixture.occurrence(107).status, Status::Drawn);
}

#[test]
fn a_character_falls_back_to_the_family_and_then_to_the_lettering() {
    let item = |string: &str| {
        format!(
            "TEXT_LITERAL('','{string}',@<0,0>,'baseline left',.RIGHT.,#105);#105=TEXT_FONT('f','f','');
             #106=CHARACTER_GLYPH_FONT_USAGE(#107,#105);#107=GENERIC_CHARACTER_GLYPH_SYMBOL('/',(#108),#1);
             #108=POLYLINE('',(<0,0>,<1,1>));#109=TEXT_FONT_FAMILY('','','');
             #110=TEXT_FONT_IN_FAMILY(#105,#109);#111=TEXT_FONT_IN_FAMILY(#30,#109)"
        )
    };
    text(&item("A"), PLAIN).assert_bounds(101, [0.0, 0.0, 10.0, 10.0]);
    text(&item("/"), PLAIN).ink([-1.0, -1.0, 11.0, 11.0]).assert(&[[5.0, 5.0]], &[[2.0, 8.0]]);
    // A type B letter H is 6 pens wide, and stands one pen into its cell.
    text(&item("H"), PLAIN).assert_bounds(101, [1.0, 0.0, 7.0, 10.0]);
}

#[test]
fn a_placed_character_goes_from_its_origin_to_its_target() {
    let item = "ANNOTATION_TEXT_CHARACTER('',#105,@<100,50>,'baseline left');#105=REPRESENTATION_MAP(@<0,1>,#32)";
    let fixture = text(item, PLAIN);
    fixture.assert_bounds(101, [100.0, 50.0, 110.0, 60.0]);
    assert_eq!(fixture.occurrence(101).texts, ["A"]);
}

#[test]
fn a_defined_glyph_is_a_symbol_or_a_character_by_name() {
    for definition in [
        "PRE_DEFINED_CHARACTER_GLYPH('H')",
        "EXTERNALLY_DEFINED_CHARACTER_GLYPH(IDENTIFIER('H'),#17)",
    ] {
        let item = format!("DEFINED_CHARACTER_GLYPH('',#105,@<100,50>);#105={definition}");
        text(&item, PLAIN).assert_bounds(101, [101.0, 50.0, 107.0, 60.0]);
    }
    let named = text(
        "DEFINED_CHARACTER_GLYPH('',#105,@<0,0>);#105=PRE_DEFINED_CHARACTER_GLYPH('diameter')",
        PLAIN,
    );
    let lettered =
        text("TEXT_LITERAL('','\\X2\\2300\\X0\\',@<0,0>,'baseline left',.RIGHT.,#15)", PLAIN);
    named.assert_bounds(101, bounds(lettered.item(101)));
}

#[test]
fn european_notes_and_a_tolerance_frame_need_no_other_font() {
    for note in [
        "Größe ändern, Maß prüfen",
        "Zażółć gęślą jaźń",
        "Острые кромки притупить ёЯ",
        "Ανοχή διάστασης",
        "⌖ ⌀0.75 Ⓜ A ⏥ ⌭ ↧ ±1°",
    ] {
        let fixture =
            text(&format!("TEXT_LITERAL('','{note}',@<0,0>,'baseline left',.RIGHT.,#15)"), PLAIN);
        assert_eq!(fixture.item(101).texts().collect::<Vec<_>>(), [note]);
        assert_eq!(fixture.scene.fonts().count(), 0, "{note}");
    }
}

#[test]
fn fallback_reaches_the_embedded_font_the_system_and_last_a_boxed_code() {
    let note = |string: &str| {
        data(
            &format!("TEXT_LITERAL('','{string}',@<0,0>,'baseline left',.RIGHT.,#15)"),
            &boxed(PLAIN),
        )
    };
    let families = |fixture: &Fixture| {
        fixture.scene.fonts().map(|f| f.family().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(families(&Fixture::new(&note("aԱ"))), ["DejaVu Sans"]);

    let missing = Fixture::faulty(&note("図"));
    assert_eq!(missing.warnings(), [(Code::MissingGlyph, 102)]);
    let ink = missing.ink([0.0, 0.0, 10.0, 10.0]);
    assert!((20..80).any(|x| ink.at(f64::from(x) / 10.0, 2.0)), "the box is not empty");

    let installed = Fixture::with(&newest(), "", &note("図"));
    assert_eq!(installed.warnings(), [], "a font with ideographs must be installed");
    assert_eq!(families(&installed).len(), 1);
}

#[test]
fn a_named_font_is_the_users_or_is_noted_as_substituted() {
    let note = data(
        "TEXT_LITERAL('','H',@<0,0>,'baseline left',.RIGHT.,#105);
         #105=EXTERNALLY_DEFINED_TEXT_FONT(IDENTIFIER('House Font'),#17)",
        &boxed(PLAIN),
    );
    assert_eq!(Fixture::new(&note).remarks(Severity::Note), [(Code::FontSubstituted, 105)]);

    let mut fonts = Fonts::without_system_fonts();
    let bytes = fonts.covering('H').unwrap().bytes().to_vec();
    fonts.add("broken", bytes[..100].to_vec()).add("house-font", bytes);
    let given = Fixture::with(&newest().fonts(fonts), "", &note);
    assert_eq!(given.scene.fonts().count(), 1);
    assert_eq!(given.remarks(Severity::Note), []);
    assert_eq!(given.warnings(), [(Code::FontDamaged, 0)]);
}

#[test]
fn a_text_without_a_size_gets_one_and_says_so() {
    let item = "TEXT_LITERAL('','H',@<0,0>,'baseline left',.RIGHT.,#15)";
    let fixture = Fixture::new(&data(item, "TEXT_STYLE('',#16)"));
    assert_near([bounds(fixture.item(101))[3]], [3.5], 0.001);
    assert_eq!(fixture.remarks(Severity::Note), [(Code::SizeGuessed, 102)]);
}

#[test]
fn a_board_font_of_centre_lines_and_decimal_names_letters_a_string() {
    let item = "TEXT_LITERAL('','==',@<0,0>,'JUST_START',.RIGHT.,#105);#105=TEXT_FONT('','','');
        #106=CHARACTER_GLYPH_FONT_USAGE(#107,#105);#107=CHARACTER_GLYPH_SYMBOL('61',(#108),#1,#35,0.);
        #108=CSG_SOLID_2D('',#109);#109=BOOLEAN_RESULT_2D('',.UNION.,#110,#111);
        #110=PATH_AREA_WITH_PARAMETERS('',#112,#114);#111=PATH_AREA_WITH_PARAMETERS('',#112,#115);
        #112=REPRESENTATION_MAP(#113,#116);#113=MEASURE_REPRESENTATION_ITEM('',LENGTH_MEASURE(0.2),#5);
        #114=POLYLINE('',(<0,0.5>,<1,0.5>));#115=POLYLINE('',(<0,1>,<1,1>));#116=REPRESENTATION('',(#113),#1)";
    text(item, PLAIN).assert_bounds(101, [-1.0, 4.0, 31.0, 11.0]);
}

#[test]
fn the_one_real_font_letters_a_string() {
    let Some(path) = corpus("boards/PDES-181.stp") else { return };
    let board = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
    let id_of = |entity: &str| {
        let before = &board[..board.find(&format!("={entity}(")).unwrap()];
        before[before.rfind('#').unwrap()..].to_owned()
    };
    let note = format!(
        "#900001=DRAUGHTING_MODEL('',(#900002),#900008);#900002=ANNOTATION_TEXT_OCCURRENCE('',(),#900003);
         #900003=TEXT_LITERAL('','HELLO 42',#900004,'baseline left',.RIGHT.,{});
         #900004=AXIS2_PLACEMENT_2D('',#900005,$);#900005=CARTESIAN_POINT('',(0.,0.));
         #900007=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
         #900008=(GEOMETRIC_REPRESENTATION_CONTEXT(2)GLOBAL_UNIT_ASSIGNED_CONTEXT((#900007))REPRESENTATION_CONTEXT('',''));",
        id_of("TEXT_FONT")
    );
    let end = board.rfind("ENDSEC;").unwrap();
    let document = newest().read([&board[..end], &note, &board[end..]].concat()).unwrap();
    let scene = document
        .scene_with(document.default_view(), &callout_engine::SceneOptions::new().part(false));
    let (_, item) = scene.items().find(|(_, item)| item.texts().next().is_some()).unwrap();
    // Its cells are 1.067 mm wide; the built-in lettering would be a fifth narrower, and lower.
    let [left, _, right, top] = bounds(item);
    assert!(left.abs() < 0.1 && (7.0 * 1.067..8.0 * 1.067).contains(&right), "{left} to {right}");
    assert!((0.8..1.4).contains(&top), "{top}");
    assert!(
        scene.diagnostics().iter().all(|d| d.severity == Severity::Note),
        "{:?}",
        scene.diagnostics()
    );
}
