//! Solid, hatched and tiled areas.

use callout_engine::{Code, Element, Limits};

use crate::fixture::{Fixture, file, portable};

/// A square of 20 with a hole from 8 to 12, in the fill style #110.
fn filled(style: &str) -> String {
    format!(
        "#100=DRAUGHTING_MODEL('',(#101),#1);#101=ANNOTATION_FILL_AREA_OCCURRENCE('',(#105),#102,<1,1>);
         #102=ANNOTATION_FILL_AREA('',(#104,#103));#103=POLYLINE('',(<0,0>,<20,0>,<20,20>,<0,20>,<0,0>));
         #104=POLYLINE('',(<8,8>,<12,8>,<12,12>,<8,12>,<8,8>));
         #105=PRESENTATION_STYLE_ASSIGNMENT((#106));#106=FILL_AREA_STYLE('',(#110));#110={style};"
    )
}

fn hatched(spacing: &str) -> String {
    filled(&format!(
        "FILL_AREA_STYLE_HATCHING('',#23,#111,<1,0>,<1,0>,90.);
         #111=ONE_DIRECTION_REPEAT_FACTOR('',#112);#112=VECTOR('',[1,0],{spacing})"
    ))
}

fn tiled(tile: &str, step: &str) -> String {
    filled(&format!(
        "FILL_AREA_STYLE_TILES('',#111,(#114),2.);#111=TWO_DIRECTION_REPEAT_FACTOR('',#112,#113);
         #112=VECTOR('',[1,0],{step});#113=VECTOR('',[0,1],{step});#114={tile};
         #115=POLYLINE('',(<-1,-1>,<1,-1>,<1,1>,<-1,1>,<-1,-1>))"
    ))
}

const WINDOW: [f64; 4] = [-5.0, -5.0, 25.0, 25.0];

#[test]
fn a_solid_fill_leaves_its_hole_and_draws_no_outline() {
    let ink = Fixture::new(&filled("FILL_AREA_STYLE_COLOUR('',#13)")).ink(WINDOW);
    assert_eq!(ink.colour(5.0, 5.0), [0, 0, 255]);
    ink.assert(&[], &[[10.0, 10.0], [20.1, 5.0]]);
}

#[test]
fn hatch_lines_pass_through_the_reference_point_at_their_spacing() {
    let ink = Fixture::new(&hatched("3.")).ink(WINDOW);
    ink.assert(&[[1.0, 5.0], [4.0, 15.0], [10.0, 5.0]], &[[2.5, 5.0], [10.0, 10.0], [22.0, 5.0]]);
}

#[test]
fn tiles_start_at_the_target_are_scaled_and_are_cut_by_the_boundary() {
    let region = "FILL_AREA_STYLE_TILE_COLOURED_REGION('',#115,#13)";
    let ink = Fixture::new(&tiled(region, "6.")).ink(WINDOW);
    ink.assert(
        &[[2.5, 2.5], [7.0, 1.0], [7.5, 8.5], [19.5, 19.5]],
        &[[4.0, 4.0], [8.5, 8.5], [-0.5, 1.0], [20.5, 19.0]],
    );

    let curve = "FILL_AREA_STYLE_TILE_CURVE_WITH_STYLE('',#116);#116=ANNOTATION_CURVE_OCCURRENCE('',(#22),#115)";
    Fixture::new(&tiled(curve, "6."))
        .ink(WINDOW)
        .assert(&[[3.0, 2.0], [5.0, 2.0]], &[[2.0, 2.0], [-1.0, 2.0]]);

    let symbol = "FILL_AREA_STYLE_TILE_SYMBOL_WITH_STYLE('',#116);#116=ANNOTATION_SYMBOL_OCCURRENCE('',(#26),#117);
        #117=DEFINED_SYMBOL('',#118,#119);#118=PRE_DEFINED_POINT_MARKER_SYMBOL('dot');#119=SYMBOL_TARGET('',@<0,0>,2.,2.)";
    Fixture::new(&tiled(symbol, "6."))
        .ink(WINDOW)
        .assert(&[[7.0, 2.5], [0.2, 1.0]], &[[4.0, 4.0], [-0.5, 1.0]]);
}

#[test]
fn patterns_too_fine_to_make_become_a_tint_with_a_warning() {
    let region = "FILL_AREA_STYLE_TILE_COLOURED_REGION('',#115,#13)";
    for data in [hatched("0."), hatched("1.E-6"), tiled(region, "1.E-6"), tiled(region, "0.")] {
        let fixture = Fixture::faulty(&data);
        assert_eq!(fixture.warnings(), [(Code::Limit, 110)]);
        let ink = fixture.ink(WINDOW);
        assert!(ink.colour(5.0, 5.0) != [255; 3] && ink.colour(10.0, 10.0) == [255; 3]);
    }
}

#[test]
fn a_host_that_raises_the_limit_on_hatch_lines_gets_them_as_elements() {
    let mut limits = Limits::default();
    limits.hatch_lines *= 2;
    // 160,000 lines cross the square, and those that cross its hole are in two pieces.
    let fixture = Fixture::with(&portable().limits(limits), "", &hatched("1.25E-4"));
    let Some(Element::Curve { path, .. }) = fixture.item(101).elements().next() else { panic!() };
    assert!((path.segments().count() / 2).abs_diff(160_000 + 32_000) <= 2);
}

#[test]
fn external_patterns_come_from_the_symbol_folder() {
    let folder = tempfile::tempdir().unwrap();
    let tile =
        "#300=SHAPE_REPRESENTATION('steps',(#301),#1);#301=POLYLINE('',(<0,0>,<5,0>,<5,5>));";
    let library = hatched("3.").replace("MODEL(''", "MODEL('bars'") + tile;
    std::fs::write(folder.path().join("patterns.stp"), file("", &library)).unwrap();
    let options = portable().symbols(&[folder.path()]).unwrap();

    let hatch = filled("EXTERNALLY_DEFINED_HATCH_STYLE(IDENTIFIER('bars'),#17,'')");
    Fixture::with(&options, "", &hatch)
        .ink(WINDOW)
        .assert(&[[2.0, 5.0], [5.0, 5.0]], &[[3.5, 5.0]]);
    let tiles = filled("EXTERNALLY_DEFINED_TILE_STYLE(IDENTIFIER('steps'),#17,'')");
    let ink = Fixture::with(&options, "", &tiles).ink(WINDOW);
    assert!(ink.colour(3.0, 6.01) != [255; 3] && ink.colour(3.0, 4.0) == [255; 3]);
    assert_eq!(Fixture::faulty(&hatch).warnings(), [(Code::MissingSymbol, 110)]);
}

#[test]
fn a_fill_with_a_lost_boundary_is_outlined_not_painted_over() {
    let fixture =
        Fixture::faulty(&filled("FILL_AREA_STYLE_COLOUR('',#13)").replace("<12,12>", "#999"));
    assert_eq!(fixture.warnings(), [(Code::Reference, 104)]);
    assert_eq!(fixture.ink(WINDOW).colour(10.0, 10.0), [255; 3]);
    fixture.assert_bounds(101, [0.0, 0.0, 20.0, 20.0]);
}

#[test]
fn a_broad_pale_fill_keeps_its_colour_and_a_small_one_is_darkened() {
    let pale = filled("FILL_AREA_STYLE_COLOUR('',#111);#111=COLOUR_RGB('',0.8,0.8,0.8)");
    assert_eq!(Fixture::new(&pale).ink(WINDOW).colour(1.0, 1.0), [204; 3]);
    let small = pale.replace("(#104,#103)", "(#104)");
    assert!(Fixture::new(&small).ink(WINDOW).colour(10.0, 10.0)[0] < 160);
}
