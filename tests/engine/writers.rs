//! Each writer's quirk, beside what the same instances mean by the book.

use callout_engine::{Code, Colour, Severity, Status};

use crate::fixture::{Fixture, assert_near, bounds};
use crate::views::{PART, flat_camera, front_camera, sheet};

const SXF: &str = "SCADEC_API_Ver3.30";
const CATIA_3: &str = "debis Systemhaus: CATIA V4-->STEP Version 3.1.2.0";
const CATIA_4: &str = "debis Systemhaus: CATIA V4-->STEP Version 4.0.1.0";
const PRO_E: &str = "PRO/ENGINEER BY PARAMETRIC TECHNOLOGY CORPORATION";
const THEOREM: &str = "THEOREM SOLUTIONS CADDS -> AP214";

fn note(literal: &str, characteristics: &str) -> String {
    format!(
        "#100=DRAUGHTING_MODEL('',(#101),#1);#101=ANNOTATION_TEXT_OCCURRENCE('',(#103),#102);#102={literal};
         #103=PRESENTATION_STYLE_ASSIGNMENT((#104));#104=TEXT_STYLE_WITH_BOX_CHARACTERISTICS('',#16,({characteristics}));"
    )
}

/// A dimension from 0 to 30 with text 10 high, and the arrow #106.
fn dimension(target: &str) -> String {
    format!(
        "#100=DRAUGHTING_MODEL('',(#101),#1);#101=LINEAR_DIMENSION('',(#102,#104,#106));
         #102=ANNOTATION_TEXT_OCCURRENCE('',(#24),#103);#103=TEXT_LITERAL('','30',@<9,9>,'baseline left',.RIGHT.,#15);
         #104=DIMENSION_CURVE('',(#20),#105);#105=POLYLINE('',(<0,0>,<30,0>));
         #106=DIMENSION_CURVE_TERMINATOR('',(#26),#107,#104,.ORIGIN.);#107=DEFINED_SYMBOL('',#108,#109);
         #108=PRE_DEFINED_TERMINATOR_SYMBOL('filled arrow');#109=SYMBOL_TARGET('',{target});"
    )
}

fn x_range(fixture: &Fixture, id: u64) -> [f64; 2] {
    let [left, _, right, _] = bounds(fixture.item(id));
    [left, right]
}

#[test]
fn each_writer_sizes_and_points_its_arrows_in_its_own_way() {
    for (writer, target, expected) in [
        ("", "@<0,0>[-1,0],0.3,0.3", [0.0, 0.3]),
        (SXF, "@<0,0>[-1,0],0.3,0.3", [0.0, 3.0]),
        (CATIA_4, "@<0,0>[1,0],1.,1.", [0.0, 11.0]),
        (PRO_E, "@<0,0>[1,0],7.5,2.5", [0.0, 11.0]),
        ("AutoCAD STEP 2000", "@<0,0>[-1,0],1.,1.", [0.0, 11.0]),
        (THEOREM, "@<0,0>[-1,0],1.2,1.", [0.0, 9.0]),
        (THEOREM, "@<0,0>[-1,0],0.02,0.02", [0.0, 7.0]),
    ] {
        assert_near(x_range(&Fixture::by(writer, &dimension(target)), 106), expected, 0.01);
    }
}

#[test]
fn catia_arrows_close_together_on_a_long_line_point_at_each_other() {
    let second = "#110=DIMENSION_CURVE_TERMINATOR('',(#26),#111,#104,.TARGET.);#111=DEFINED_SYMBOL('',#108,#112);
        #112=SYMBOL_TARGET('',@<18,0>,1.,1.);";
    let fixture = Fixture::by(CATIA_4, &(dimension("@<12,0>,1.,1.") + second));
    assert_near(x_range(&fixture, 106), [1.0, 12.0], 0.01);
    assert_near(x_range(&fixture, 110), [18.0, 29.0], 0.01);
}

#[test]
fn a_terminator_that_nothing_lists_is_drawn_with_its_curve_and_folds_into_its_dimension() {
    let fixture = Fixture::new(&dimension("@<0,0>[-1,0],3.,3.").replace("#104,#106)", "#104)"));
    assert_eq!(fixture.order(), [104, 106, 102]);
    assert_eq!(fixture.document.report().annotations.len(), 1);
}

#[test]
fn a_value_tied_to_its_dimension_by_a_relationship_alone_is_drawn_with_it() {
    let data = dimension("@<0,0>[-1,0],3.,3.")
        .replace("(#102,#104", "(#104")
        .replace("DRAUGHTING_MODEL('',(#101),#1)", "DRAWING_SHEET_REVISION('',(#101),#1,'')");
    let tie = "#110=STRUCTURED_DIMENSION_CALLOUT('',(#102));#111=DIMENSION_CALLOUT_RELATIONSHIP('primary','',#101,#110);";
    assert_eq!(Fixture::new(&(data + tie)).order(), [104, 106, 102]);
}

#[test]
fn sxf_text_fills_its_em_box_from_the_anchor_in_its_name_and_turns_once() {
    let text = |anchor: &str, placement: &str, angle: &str| {
        let literal = format!(
            "TEXT_LITERAL_WITH_EXTENT('$$SXF_{anchor} left','HH',{placement},'baseline left',.RIGHT.,#15,#105);
             #105=PLANAR_EXTENT('',10.,10.)"
        );
        bounds(
            Fixture::by(
                SXF,
                &note(
                    &literal,
                    &format!("BOX_HEIGHT(10.),BOX_WIDTH(8.),BOX_ROTATE_ANGLE({angle})"),
                ),
            )
            .item(101),
        )
    };
    // Capitals are 0.72 of the em, on a baseline 0.12 above its bottom; a cell is half an em wide.
    assert_near(text("topline", "@<0,0>", "0."), [0.6, 1.2, 9.4, 8.4], 0.1);
    assert_near(text("baseline", "@<0,0>", "0."), [0.6, -3.8, 9.4, 3.4], 0.1);
    assert_near(text("topline", "@<0,0>[0,1]", "90."), [-8.4, 0.6, -1.2, 9.4], 0.1);
}

#[test]
fn sxf_dimension_arcs_run_anticlockwise_and_its_dashes_are_longer() {
    let data = "#100=DRAUGHTING_MODEL('',(#101),#1);#101=DIMENSION_CURVE('',(#104),#102);
        #102=TRIMMED_CURVE('',#103,(PARAMETER_VALUE(0.)),(PARAMETER_VALUE(90.)),.F.,.PARAMETER.);#103=CIRCLE('',@<0,0>,10.);
        #104=PRESENTATION_STYLE_ASSIGNMENT((#105));#105=CURVE_STYLE('',#106,#10,#11);#106=DRAUGHTING_PRE_DEFINED_CURVE_FONT('dashed');";
    Fixture::new(data).assert_bounds(101, [-10.0, -10.0, 10.0, 10.0]);
    let sxf = Fixture::by(SXF, data);
    sxf.assert_bounds(101, [0.0, 0.0, 10.0, 10.0]);
    assert_eq!(sxf.item(101).stroke().unwrap().dashes(), [6.0, 1.5]);
}

#[test]
fn sxf_names_its_background_and_carries_data_in_areas_that_are_not_painted() {
    let fixture = Fixture::by(
        SXF,
        "#100=DRAWING_SHEET_REVISION('',(#101),#1,'');#101=ANNOTATION_SUBFIGURE_OCCURRENCE('',(#29),#102);
         #102=ANNOTATION_SYMBOL('',#103,#105);#103=SYMBOL_REPRESENTATION_MAP(@<0,0>,#104);#105=SYMBOL_TARGET('',@<0,0>,1.,1.);
         #104=DRAUGHTING_SUBFIGURE_REPRESENTATION('$$SXF_G_$$ATRU$$1$$背景色$$色$$0_0_64',(#106),#1);
         #106=ANNOTATION_FILL_AREA_OCCURRENCE('',(#107),#33,<0,0>);#107=PRESENTATION_STYLE_ASSIGNMENT((#108));
         #108=FILL_AREA_STYLE('',(#109));#109=EXTERNALLY_DEFINED_HATCH_STYLE(IDENTIFIER('Area_control'),#17,'');
         #110=ANNOTATION_CURVE_OCCURRENCE('',(#20),#34);
         #111=PRESENTATION_LAYER_ASSIGNMENT('$$SXF_dummy_layer_for_subfigure','',(#101));",
    );
    assert_eq!(fixture.scene.background(), Colour::rgb(0, 0, 64));
    assert_eq!((fixture.order(), fixture.occurrence(106).status), (vec![110], Status::Hidden));
    assert_eq!(fixture.item(110).layers().count(), 0);
}

#[test]
fn in_sxf_a_whole_dimension_is_on_the_layer_of_its_curve() {
    let data = dimension("@<0,0>,1.,1.")
        + "#110=PRESENTATION_LAYER_ASSIGNMENT('D-STR-DIM','',(#104,#102));";
    assert_eq!(Fixture::new(&data).item(106).layers().count(), 0);
    assert_eq!(Fixture::by(SXF, &data).item(106).layers().collect::<Vec<_>>(), ["D-STR-DIM"]);
}

#[test]
fn catia_turns_the_string_by_the_box_angle_and_believes_the_extent_over_the_path() {
    let turned = note(
        "TEXT_LITERAL('','AA',@<0,0>,'baseline left',.RIGHT.,#30)",
        "BOX_HEIGHT(10.),BOX_ROTATE_ANGLE(90.)",
    );
    Fixture::by(CATIA_3, &turned).assert_bounds(101, [-10.0, 0.0, 0.0, 30.0]);
    let down = "TEXT_LITERAL_WITH_EXTENT('','AA',@<0,0>,'baseline left',.DOWN.,#30,#105);#105=PLANAR_EXTENT('',40.,20.)";
    Fixture::by(CATIA_3, &note(down, "BOX_HEIGHT(10.)")).assert_bounds(101, [0.0, 0.0, 30.0, 10.0]);
    let tolerance =
        note("TEXT_LITERAL('','\\X\\F05',@<0,0>,'baseline left',.RIGHT.,#15)", "BOX_HEIGHT(10.)");
    assert_eq!(Fixture::by(CATIA_3, &tolerance).item(101).texts().collect::<Vec<_>>(), ["±5"]);
}

#[test]
fn catia_windows_lie_on_the_sheet_and_its_sheet_may_miss_the_content() {
    let camera = front_camera("PARALLEL", "<0,0,9>", "PLANAR_BOX('',20.,20.,@<90,40>)");
    let data =
        sheet(&camera, "PLANAR_BOX('',40.,40.,@<90,40>)", PART).replace("297.,210.", "20.,20.");
    let fixture = Fixture::by(CATIA_4, &data);
    fixture.assert_bounds(114, [100.0, 50.0, 105.0, 60.0]);
    assert!(fixture.scene.bounds().min.x > 90.0);
}

#[test]
fn catia_release_3_gives_text_its_size_on_paper_in_a_scaled_view() {
    let viewed = "DRAUGHTING_MODEL('',(#111),#1);#111=ANNOTATION_TEXT_OCCURRENCE('',(#24),#112);
        #112=TEXT_LITERAL('','A',@<1,1>,'baseline left',.RIGHT.,#30)";
    let data = sheet(
        &flat_camera("PLANAR_BOX('',1.,1.,@<0,0>)", "T"),
        "PLANAR_BOX('',3.,3.,@<0,0>)",
        viewed,
    );
    Fixture::by(CATIA_3, &data).assert_bounds(111, [103.0, 53.0, 113.0, 63.0]);
    Fixture::by(CATIA_4, &data).assert_bounds(111, [103.0, 53.0, 133.0, 83.0]);
}

#[test]
fn pro_engineer_windows_do_not_clip_and_its_extents_in_space_mean_nothing() {
    let window = "PLANAR_BOX('',1.,1.,@<0,0>)";
    let data = sheet(&front_camera("PARALLEL", "<0,0,0>", window), window, PART);
    Fixture::by(PRO_E, &data).assert_bounds(114, [100.0, 50.0, 110.0, 70.0]);

    let literal = "TEXT_LITERAL_WITH_EXTENT('','H',@<0,0,0>,'baseline left',.RIGHT.,#15,#105);#105=PLANAR_EXTENT('',60.,10.)";
    let data = note(literal, "BOX_HEIGHT(1.),BOX_WIDTH(1.)").replace("),#1);", "),#2);");
    let ends = [Fixture::new(&data), Fixture::by(PRO_E, &data)].map(|one| x_range(&one, 101)[1]);
    assert!(ends[0] > 45.0 && ends[1] < 5.0, "{ends:?}");
}

#[test]
fn theorem_joins_the_pieces_of_a_word_and_writes_no_columns() {
    let pieces = "COMPOSITE_TEXT('',(#105,#106));#105=TEXT_LITERAL('','H',@<0,0>,'baseline left',.RIGHT.,#15);
        #106=TEXT_LITERAL('','H',@<10,0>,'baseline left',.RIGHT.,#15)";
    let data = note(pieces, "BOX_HEIGHT(10.),BOX_WIDTH(10.)");
    assert_near(x_range(&Fixture::new(&data), 101), [1.0, 17.0], 0.01);
    assert_near(x_range(&Fixture::by(THEOREM, &data), 101), [1.0, 15.0], 0.01);

    let up = note(
        "TEXT_LITERAL('','AA',@<0,0>,'baseline left',.UP.,#30)",
        "BOX_HEIGHT(10.),BOX_ROTATE_ANGLE(90.)",
    );
    Fixture::by(THEOREM, &up).assert_bounds(101, [0.0, 0.0, 30.0, 10.0]);
}

#[test]
fn a_dimension_value_that_maps_its_own_callout_is_only_a_literal() {
    let fixture = Fixture::new(
        "#100=DRAUGHTING_MODEL('',(#101),#1);#101=STRUCTURED_DIMENSION_CALLOUT('',(#102));
         #102=ANNOTATION_TEXT_OCCURRENCE('dimension value',(#24),#103);
         #103=DIMENSION_TEXT_ASSOCIATIVITY('','A',@<0,0>,'baseline left',.RIGHT.,#30,#104,#101);
         #104=REPRESENTATION_MAP(#105,#106);#105=MEASURE_REPRESENTATION_ITEM('',LENGTH_MEASURE(4.),#5);
         #106=SHAPE_DIMENSION_REPRESENTATION('',(#105),#1);",
    );
    fixture.assert_bounds(102, [0.0, 0.0, 10.0, 10.0]);
    assert_eq!(fixture.occurrence(102).name, "dimension value");
}

#[test]
fn a_width_that_was_not_converted_to_inches_is_taken_for_millimetres() {
    let fixture = Fixture::new(
        "#100=DRAUGHTING_MODEL('',(#101),#4);#101=ANNOTATION_CURVE_OCCURRENCE('',(#20),#102);#102=POLYLINE('',(<0,0,0>,<1,1,0>));",
    );
    assert_near([fixture.item(101).stroke().unwrap().width()], [0.2], 1e-9);
    assert_eq!(fixture.remarks(Severity::Note), [(Code::SizeGuessed, 21)]);
}

#[test]
fn a_style_on_the_endless_line_of_an_edge_draws_nothing_more() {
    let fixture = Fixture::faulty(
        "#100=DRAUGHTING_MODEL('',(#101),#2);#101=STYLED_ITEM('',(#20),#102);#102=LINE('',<0,0,0>,#103);
         #103=VECTOR('',[1,0,0],1.);#104=EDGE_CURVE('',#105,#105,#102,.T.);#105=VERTEX_POINT('',<0,0,0>);",
    );
    assert!(fixture.items(101).is_empty());
    assert_eq!(fixture.warnings(), [(Code::EmptyPicture, 0)]);
}
