//! Sheets, cameras, saved views, plane views and the model.

use callout_engine::glam::DVec3;
use callout_engine::{
    Camera, Code, Colour, InstanceId, Preset, Role, SceneOptions, Severity, Status, ViewKind,
};

use crate::fixture::{Fixture, assert_near, bounds, corners};

/// An A4 sheet with the view #103 at (100, 50), whose camera image #105 looks at #110.
pub fn sheet(camera: &str, viewport: &str, viewed: &str) -> String {
    format!(
        "#100=DRAWING_SHEET_REVISION('A4',(#101),#1,'');#101=MAPPED_ITEM('',#102,@<100,50>);
         #102=REPRESENTATION_MAP(@<0,0>,#103);#103=PRESENTATION_VIEW('',(#105),#1);
         #104=PRESENTATION_SIZE(#100,#109);#109=PLANAR_BOX('',297.,210.,@<0,0>);
         #105=CAMERA_IMAGE('',#106,#108);#106=CAMERA_USAGE(#107,#110);#108={viewport};#107={camera};#110={viewed};"
    )
}

pub fn flat_camera(window: &str, clips: &str) -> String {
    format!("CAMERA_MODEL_D2('',#120,.{clips}.);#120={window}")
}

/// Looks at the xz plane from the front.
pub fn front_camera(kind: &str, eye: &str, window: &str) -> String {
    format!(
        "CAMERA_MODEL_D3('',@<0,0,0>[0,-1,0][1,0,0],#121);#120={window};
         #121=VIEW_VOLUME(.{kind}.,{eye},0.,0.,.F.,0.,.F.,.T.,#120)"
    )
}

/// A model of the shape #113, whose one curve #114 runs from the origin to (10, 50, 20).
pub const PART: &str = "DRAUGHTING_MODEL('',(#115),#2);#111=MAPPED_ITEM('',#112,@<0,0,0>);
    #112=REPRESENTATION_MAP(@<0,0,0>,#113);#113=SHAPE_REPRESENTATION('',(#114),#2);
    #114=POLYLINE('',(<0,0,0>,<10,50,20>));#115=STYLED_ITEM('',(#22),#111)";

const LINE: &str = "DRAUGHTING_MODEL('',(#111,#113),#1);#111=ANNOTATION_CURVE_OCCURRENCE('',(#22),#112);
    #112=POLYLINE('',(<10,15>,<40,15>));#113=ANNOTATION_CURVE_OCCURRENCE('',(#22),#114);#114=POLYLINE('',(<35,0>,<40,0>))";

#[test]
fn a_flat_camera_maps_its_window_onto_the_viewport_and_clips() {
    let view = |clips| {
        let camera = flat_camera("PLANAR_BOX('',20.,10.,@<10,10>)", clips);
        Fixture::new(&sheet(&camera, "PLANAR_BOX('',40.,20.,@<0,0>)", LINE))
    };
    view("F").assert_bounds(111, [100.0, 60.0, 160.0, 60.0]);
    let clipped = view("T");
    clipped.assert_bounds(111, [100.0, 60.0, 140.0, 60.0]);
    assert_eq!(
        (clipped.item(111).scale(), clipped.item(111).stroke().unwrap().width()),
        (2.0, 0.5)
    );
    assert_eq!(clipped.occurrence(113).status, Status::Hidden);
    assert_eq!(corners(clipped.scene.bounds()), [0.0, 0.0, 297.0, 210.0]);
}

#[test]
fn text_and_fills_are_cut_at_a_window() {
    let viewed = "DRAUGHTING_MODEL('',(#111),#1);#111=ANNOTATION_TEXT_OCCURRENCE('',(#24),#112);
        #112=TEXT_LITERAL('','AAA',@<0,0>,'baseline left',.RIGHT.,#30)";
    let window = "PLANAR_BOX('',25.,5.,@<0,0>)";
    let fixture = Fixture::new(&sheet(&flat_camera(window, "T"), window, viewed));
    fixture.assert_bounds(111, [100.0, 50.0, 125.0, 55.0]);
    assert_eq!(fixture.item(111).texts().collect::<Vec<_>>(), ["AAA"]);
}

#[test]
fn a_window_that_would_erase_the_whole_view_is_not_believed() {
    let window = "PLANAR_BOX('',20.,10.,@<0,100>)";
    let fixture = Fixture::new(&sheet(&flat_camera(window, "T"), window, LINE));
    fixture.assert_bounds(111, [110.0, 65.0, 140.0, 65.0]);
    assert_eq!(fixture.remarks(Severity::Note), [(Code::Geometry, 107)]);
}

#[test]
fn the_part_is_projected_onto_the_sheet_in_the_views_style() {
    let window = "PLANAR_BOX('',50.,50.,@<0,0>)";
    let fixture = Fixture::new(&sheet(
        &front_camera("PARALLEL", "<0,0,9>", window),
        "PLANAR_BOX('',100.,100.,@<0,0>)",
        PART,
    ));
    fixture.assert_bounds(114, [100.0, 50.0, 120.0, 90.0]);
    let edge = fixture.item(114);
    assert_eq!(
        (edge.role(), edge.colour(), edge.bounds().size().z),
        (Role::Edge, Some(Colour::rgb(255, 0, 0)), 0.0)
    );
    let bare = fixture
        .document
        .scene_with(fixture.document.default_view(), &SceneOptions::new().part(false));
    assert_eq!(bare.items().count(), 0);

    // The far end is twice as far from the eye as the view plane.
    let central = Fixture::new(&sheet(&front_camera("CENTRAL", "<0,0,50>", window), window, PART));
    central.assert_bounds(114, [100.0, 50.0, 105.0, 60.0]);
}

#[test]
fn a_model_in_millimetres_keeps_its_size_on_a_sheet_in_inches() {
    let window = "PLANAR_BOX('',5.,5.,@<0,0>)";
    let data = sheet(&front_camera("PARALLEL", "<0,0,9>", window), window, PART)
        .replace("),#1)", "),#3)")
        .replace("),#1,", "),#3,")
        .replace("@<100,50>", "@<1,2>")
        .replace("297.,210.", "11.,8.5");
    let fixture = Fixture::new(&data);
    fixture.assert_bounds(114, [25.4, 50.8, 35.4, 70.8]);
    assert_near(corners(fixture.scene.bounds()), [0.0, 0.0, 279.4, 215.9], 1e-9);
}

#[test]
fn sheets_come_by_number_and_invisibility_can_hold_on_one() {
    let fixture = Fixture::new(
        "#100=DRAWING_SHEET_REVISION('ten',(#110),#1,'');#101=DRAWING_SHEET_REVISION('two',(#110),#1,'');
         #102=DRAWING_SHEET_REVISION_USAGE(#100,#104,'10');#103=DRAWING_SHEET_REVISION_USAGE(#101,#104,'2');
         #104=DRAWING_REVISION('A',#105,$);#105=DRAWING_DEFINITION('1',$);
         #110=ANNOTATION_CURVE_OCCURRENCE('',(#20),#38);#111=CONTEXT_DEPENDENT_INVISIBILITY((#110),#100);",
    );
    let views: Vec<_> = fixture
        .document
        .report()
        .views
        .into_iter()
        .map(|v| (v.view.name, v.annotations.len()))
        .collect();
    assert_eq!(views, [("two".to_owned(), 1), ("ten".to_owned(), 0)]);
    assert_eq!(fixture.document.view("2").unwrap().name, "ten");
    assert!(fixture.document.view("three").unwrap_err().to_string().contains("1 'two', 2 'ten'"));
}

#[test]
fn an_absurd_sheet_gives_way_to_the_content_and_what_is_off_a_sheet_is_reported() {
    let data = sheet(
        &flat_camera("PLANAR_BOX('',1.,1.,@<0,0>)", "F"),
        "PLANAR_BOX('',1.,1.,@<0,0>)",
        LINE,
    );
    let absurd = Fixture::new(&data.replace("297.,210.", "20000.,20000."));
    assert_near(corners(absurd.scene.bounds()), [110.0, 50.0, 140.0, 65.0], 1.5);
    assert_eq!(
        Fixture::faulty(&data.replace("297.,210.", "297.,55.")).warnings(),
        [(Code::Stray, 111)]
    );
}

#[test]
fn a_stray_point_does_not_spoil_the_fit() {
    let fixture = Fixture::faulty(
        "#100=DRAUGHTING_MODEL('',(#101,#102,#103),#1);#101=ANNOTATION_CURVE_OCCURRENCE('',(#20),#38);
         #102=ANNOTATION_CURVE_OCCURRENCE('',(#20),#34);#103=ANNOTATION_POINT_OCCURRENCE('',(#20),<1.E7,0>);",
    );
    assert!(fixture.scene.bounds().size().x < 2.0 && fixture.scene.extent().size().x > 1e6);
    assert_eq!(fixture.warnings(), [(Code::Stray, 103)]);
}

/// Graphic PMI: #201 on a plane that faces +z, #211 on one that faces -y.
const PMI: &str = "#199=DRAUGHTING_MODEL('',(#200,#210),#2);
    #200=ANNOTATION_PLANE('',(#29),#205,(#201));#205=PLANE('',@<0,0,99>);#201=DRAUGHTING_CALLOUT('top',(#202));
    #202=ANNOTATION_CURVE_OCCURRENCE('',(#20),#203);#203=GEOMETRIC_CURVE_SET('',(#204));#204=POLYLINE('',(<1,2,0>,<11,7,0>));
    #210=ANNOTATION_PLANE('',(#29),#215,(#211));#215=PLANE('',@<0,0,0>[0,-1,0][1,0,0]);#211=DRAUGHTING_CALLOUT('front',(#212));
    #212=TESSELLATED_ANNOTATION_OCCURRENCE('',(#20),#213);
    #213=(GEOMETRIC_REPRESENTATION_ITEM()REPOSITIONED_TESSELLATED_ITEM(@<0,0,10>[0,-1,0][1,0,0])REPRESENTATION_ITEM('')
          TESSELLATED_GEOMETRIC_SET((#216,#217))TESSELLATED_ITEM());
    #214=COORDINATES_LIST('',3,((0.,0.,0.),(4.,0.,0.),(4.,3.,0.)));#216=TESSELLATED_CURVE_SET('',#214,((1,3)));
    #217=COMPLEX_TRIANGULATED_SURFACE_SET('',#214,3,((0.,0.,1.)),(),((1,2,3)),());";

fn saved(name: &str, items: &str, id: u64, placement: &str, projection_point: &str) -> String {
    format!(
        "#{id}=DRAUGHTING_MODEL('{name}',(#{0}{items}),#2);#{0}=CAMERA_MODEL_D3('',{placement},#{1});
         #{1}=VIEW_VOLUME(.PARALLEL.,{projection_point},0.,0.,.F.,0.,.F.,.F.,#{2});#{2}=PLANAR_BOX('',1.,1.,@<0,0>);",
        id + 1, id + 2, id + 3
    )
}

#[test]
fn a_saved_view_reads_the_right_way_round_in_every_convention() {
    for (placement, projection_point) in [
        ("@<0,0,50>[0,0,-1][-1,0,0]", "<0,0,0>"),
        ("@<0,0,0>[0,0,1][1,0,0]", "<0,0,50>"),
        // Creo 9: a zero point, and yet it looks along -z.
        ("@<0,0,50>[0,0,1][1,0,0]", "<0,0,0>"),
    ] {
        let fixture = Fixture::new(&format!(
            "{PMI}{}",
            saved("A", ",#201", 100, placement, projection_point)
        ));
        let camera = fixture.scene.camera();
        assert_eq!((camera.right(), camera.up()), (DVec3::X, DVec3::Y), "{placement}");
        assert_near(corners(fixture.scene.bounds()), [1.0, 2.0, 11.0, 7.0], 0.5);
    }
}

#[test]
fn views_come_in_order_and_a_saved_view_draws_what_is_invisible() {
    let camera = ("@<0,0,50>[0,0,-1][-1,0,0]", "<0,0,0>");
    let views = [("B", ",#201,#200", 100), ("A", "", 110), ("B", "", 90)]
        .map(|(n, i, id)| saved(n, i, id, camera.0, camera.1));
    let fixture = Fixture::new(&format!("{PMI}{}#300=INVISIBILITY((#202));", views.concat()));
    let report = fixture.document.report();
    let listed: Vec<_> = report
        .views
        .iter()
        .map(|v| {
            (
                v.view.kind,
                v.view.name.as_str(),
                v.annotations.iter().map(|id| id.0).collect::<Vec<_>>(),
            )
        })
        .collect();
    assert_eq!(
        listed,
        [
            (ViewKind::SavedView, "A", vec![]),
            (ViewKind::SavedView, "B", vec![]),
            (ViewKind::SavedView, "B", vec![201]),
            (ViewKind::Plane, "from +Z", vec![201]),
            (ViewKind::Plane, "from -Y", vec![211]),
            (ViewKind::Model, "model", vec![211]),
        ]
    );
    assert_eq!((fixture.document.default_view().index, fixture.order()), (3, vec![202]));
    assert_eq!(fixture.document.view("B").unwrap().id, Some(InstanceId(100)));
    let empty = fixture.document.scene(&fixture.document.views()[0]);
    assert!(
        empty
            .diagnostics()
            .iter()
            .any(|d| d.code == Code::Blank && d.message.contains("lists none"))
    );
}

#[test]
fn tessellated_pmi_is_repositioned_and_its_plane_is_no_transform() {
    let fixture = Fixture::new(PMI);
    assert_eq!(fixture.item(202).bounds().max, DVec3::new(11.0, 7.0, 0.0));
    assert_near(fixture.item(212).bounds().max.to_array(), [4.0, 0.0, 13.0], 1e-9);
    assert_eq!(fixture.occurrence(212).curve_length_mm, 5.0);

    let document = &fixture.document;
    let front = document.scene(document.view("from -Y").unwrap());
    assert_eq!((front.camera().right(), front.camera().up()), (DVec3::X, DVec3::Z));
    let direction = fixture.scene.camera().direction();
    assert!(direction.z < -0.3 && direction.y > 0.3, "the model shows both planes from the front");

    let own = Camera::looking(DVec3::ZERO, DVec3::NEG_X, DVec3::Z);
    let side = document.scene_with(document.default_view(), &SceneOptions::new().camera(own));
    assert_near(corners(side.bounds()), [0.0, 0.0, 7.0, 13.0], 0.6);
}

#[test]
fn a_placeholder_is_hidden_and_folds_into_its_annotation() {
    let placeholder = "#220=ANNOTATION_PLACEHOLDER_OCCURRENCE('',(#29),#221,.GPS_DATA.,1.);#221=GEOMETRIC_SET('',(<5,5,5>));";
    let fixture = Fixture::new(&(PMI.replace("(#202)", "(#202,#220)") + placeholder));
    assert_eq!((fixture.order(), fixture.occurrence(220).status), (vec![202, 212], Status::Hidden));
    assert_eq!(fixture.document.report().annotations.len(), 2);
}

#[test]
fn a_section_view_of_0_1_says_that_it_is_uncut() {
    let view = saved("A", ",#201", 100, "@<0,0,0>", "<0,0,50>")
        .replace("D3(", "D3_MULTI_CLIPPING(")
        .replace(",#102);", ",#102,(#205));");
    let fixture = Fixture::under(Preset::V0_1, &format!("{PMI}{view}"));
    assert_eq!(fixture.remarks(Severity::Note), [(Code::Uncut, 101)]);
}

#[test]
fn a_note_in_space_lies_in_its_plane_and_so_does_its_arrow() {
    let fixture = Fixture::new(
        "#100=DRAUGHTING_MODEL('',(#102,#104,#106),#2);#101=LEADER_DIRECTED_CALLOUT('',(#102,#104,#106));
         #102=ANNOTATION_TEXT_OCCURRENCE('',(#24),#103);
         #103=TEXT_LITERAL('','A',@<5,0,0>[1,0,0][0,1,0],'baseline left',.RIGHT.,#30);
         #104=LEADER_CURVE('',(#20),#105);#105=POLYLINE('',(<5,0,0>,<5,-30,0>));
         #106=LEADER_TERMINATOR('',(#26),#107,#104);#107=DEFINED_SYMBOL('',#108,#109);
         #108=PRE_DEFINED_TERMINATOR_SYMBOL('filled arrow');#109=SYMBOL_TARGET('',@<5,-30,0>[0,1,0][0,0,1],6.,6.);",
    );
    assert_near(fixture.item(102).bounds().max.to_array(), [5.0, 10.0, 10.0], 1e-6);
    assert_near(fixture.item(106).bounds().size().to_array(), [0.0, 6.0, 2.0], 0.01);
    assert_eq!(bounds(fixture.item(106))[1], -30.0);
    assert_eq!(fixture.scene.camera().right(), DVec3::Y);
}

#[test]
fn a_file_with_nothing_to_annotate_says_so() {
    let remark = |fixture: Fixture| fixture.scene.diagnostics().last().unwrap().message.clone();
    assert_eq!(remark(Fixture::faulty("")), "the file has no annotations");
    let semantic = "#100=FLATNESS_TOLERANCE('','',#10,$);";
    assert!(remark(Fixture::under(Preset::V0_1, semantic)).contains("only semantic PMI"));
    assert_eq!(Fixture::faulty(semantic).document.default_view().kind, ViewKind::Semantic);
}

#[test]
fn without_a_plane_tessellated_pmi_is_read_from_the_side_of_its_own_frame() {
    let fixture = Fixture::new(
        "#100=DRAUGHTING_MODEL('',(#101),#2);#101=ANNOTATION_PLANE('',(#20),$,(#102));
         #102=TESSELLATED_ANNOTATION_OCCURRENCE('',(#20),#103);
         #103=(GEOMETRIC_REPRESENTATION_ITEM()REPOSITIONED_TESSELLATED_ITEM(@<0,0,0>[-1,0,0][0,0,1])
             REPRESENTATION_ITEM('')TESSELLATED_GEOMETRIC_SET((#104))TESSELLATED_ITEM());
         #104=TESSELLATED_CURVE_SET('',#105,((1,2,3)));
         #105=COORDINATES_LIST('',3,((0.,5.,0.),(0.,0.,0.),(3.,0.,0.)));",
    );
    let camera = fixture.scene.camera();
    assert_near(camera.direction().to_array(), [1.0, 0.0, 0.0], 1e-9);
    assert_near(camera.right().to_array(), [0.0, 0.0, 1.0], 1e-9);
}

#[test]
fn the_default_view_is_never_blank_while_another_is_not() {
    let line = "#110=ANNOTATION_CURVE_OCCURRENCE('',(#20),#111);#111=POLYLINE('',(<1,1>,<9,9>));
                #112=ANNOTATION_CURVE_OCCURRENCE('',(#20),#113);#113=POLYLINE('',(<901,1>,<909,9>));
                #114=ANNOTATION_CURVE_OCCURRENCE('',(#20),#111);#115=INVISIBILITY((#114));
                #120=PLANAR_BOX('',100.,100.,@<0,0>);#121=PRESENTATION_SIZE(#100,#120);";
    let default = |first: &str, second: &str| {
        let data =
            format!("#100=DRAWING_SHEET_REVISION('one',({first}),#1,'');#101={second};{line}");
        Fixture::faulty(&data).document.default_view().name.clone()
    };
    let sheet = "DRAWING_SHEET_REVISION('two',(#110,#112,#114),#1,'')";
    assert_eq!(default("#110", sheet), "one");
    // Empty, off the paper, and invisible.
    for first in ["#120", "#112", "#114"] {
        assert_eq!(default(first, sheet), "two", "{first}");
    }
    assert_eq!(default("#120", "DRAUGHTING_MODEL('',(#110),#1)"), "model");
}

#[test]
fn a_stored_screen_keeps_its_number_and_shows_the_part() {
    let fixture = Fixture::new(
        "#100=PRESENTATION_AREA('',(#101,#109),#2);#101=MAPPED_ITEM('',#102,@<0,0>);
         #102=REPRESENTATION_MAP(@<0,0,0>,#103);#103=PRESENTATION_VIEW('',(#105),#2);
         #104=PRESENTATION_SIZE(#100,#109);#109=PLANAR_BOX('',900.,720.,@<0,0>);
         #105=CAMERA_IMAGE('',#106,#109);#106=CAMERA_USAGE(#107,#110);
         #107=CAMERA_MODEL_D3_WITH_HLHSR('DEFAULT',@<-25,-40,-25>[0,-1,0][1,0,0],#108,.F.);
         #108=VIEW_VOLUME(.PARALLEL.,<0,0,0>,40.,40.,.T.,0.,.F.,.T.,#120);
         #120=PLANAR_BOX('',30.,24.,@<-15,-12,40>);#110=DRAUGHTING_MODEL('Default',(#107,#111,#115),#2);
         #111=MAPPED_ITEM('',#112,@<0,0>);#112=REPRESENTATION_MAP(@<-15,-12,40>,#113);
         #113=SHAPE_REPRESENTATION('',(#114),#2);#114=POLYLINE('',(<0,0,0>,<10,50,20>));
         #115=ANNOTATION_TEXT_OCCURRENCE('',(#24),#116);
         #116=TEXT_LITERAL('','A',@<10,50,20>[0,-1,0][1,0,0],'baseline left',.RIGHT.,#15);",
    );
    let views = fixture.document.views().iter().map(|view| (view.kind, &*view.name));
    let expected = [
        (ViewKind::SavedView, "Default"),
        (ViewKind::Model, "model"),
        (ViewKind::Plane, "from -Y"),
    ];
    assert_eq!(views.collect::<Vec<_>>(), expected);
    assert_eq!(fixture.order(), [114, 115]);
    assert!(fixture.scene.camera().direction().abs_diff_eq(DVec3::Y, 1e-9));
    fixture.assert_bounds(114, [0.0, 0.0, 10.0, 50.0]);
}
