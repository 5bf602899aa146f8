//! AP242's hole features, whose sizes are attributes.

use std::collections::BTreeSet;

use callout_engine::{Code, Inspection, Preset, Report, Severity, ViewKind};

use super::semantic::{assert_nothing_overlaps, wire};
use super::{file, find, mm, open, portable, problems, report, texts};
use crate::solids::writer::{Seams, Surfaces, Writer, list, polygon};

/// Lengths #110 to #114 of 6.6, 20, 11, 6 and 0.5; ±0.2 as #120, +0.1/0 as #121 and H7 as #122;
/// 90° as #130 and ±1° as #131; and a bore of ⌀11 H7 by 6 ±0.2 as #140 if it is asked for.
fn sizes() -> String {
    let lengths = [(110, 6.6), (111, 20.), (112, 11.), (113, 6.), (114, 0.5)];
    let deviations = [(123, -0.2), (124, 0.2), (125, 0.), (126, 0.1)];
    String::from_iter(lengths.into_iter().chain(deviations).map(|(id, value)| mm(id, value)))
        + "#120=TOLERANCE_VALUE(#123,#124);#121=TOLERANCE_VALUE(#125,#126);
           #122=LIMITS_AND_FITS('H','hole','7','');#131=TOLERANCE_VALUE(#132,#133);
           #130=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(90.),#6);
           #132=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(-1.),#6);
           #133=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(1.),#6);"
}

const BORE: &str = "#140=EXPLICIT_ROUND_HOLE('',$,#113,#120,#112,#122,$);";
const COUNTERBORE: &str = "#100=COUNTERBORE_HOLE_DEFINITION('',$,$,(#140),$,$,#110,#121,.T.);";

fn holes(data: &str) -> Report {
    report(&(sizes() + data))
}

fn sorted(mut texts: Vec<&str>) -> Vec<&str> {
    texts.sort_unstable();
    texts
}

#[test]
fn each_size_of_each_kind_of_hole_is_a_characteristic() {
    let bore = ["⌴⌀11 H7 (+0.018/0)", "⌴↧6 ±0.2"];
    for (data, expected) in [
        (
            "#100=BASIC_ROUND_HOLE('',$,#111,#120,#110,#121,$,.F.);",
            &["⌀6.6 +0.1/0", "↧20 ±0.2"][..],
        ),
        ("#100=BASIC_ROUND_HOLE('',$,$,$,#110,#122,$,.T.);", &["⌀6.6 H7 (+0.015/0) THRU"]),
        (BORE, &["⌀11 H7 (+0.018/0)", "↧6 ±0.2"]),
        (&format!("{COUNTERBORE}{BORE}"), &["⌀6.6 +0.1/0 THRU", bore[0], bore[1]]),
        (
            &format!(
                "#100=SIMPLIFIED_COUNTERBORE_HOLE_DEFINITION('',$,$,(#141,#140),#111,$,#110,$,.F.);
                 #141=EXPLICIT_ROUND_HOLE('',$,#114,$,#111,$,$);{BORE}"
            ),
            &["⌀6.6", "↧20", "⌴⌀20", "⌴↧0.5", bore[0], bore[1]],
        ),
        (
            "#100=COUNTERSINK_HOLE_DEFINITION('',$,$,#130,#131,#112,#120,#111,#120,#110,#121,.F.);",
            &["⌀6.6 +0.1/0", "↧20 ±0.2", "⌵⌀11 ±0.2", "⌵90° ±1°"],
        ),
        (
            &format!("#100=COUNTERDRILL_HOLE_DEFINITION('',$,$,#140,#130,$,$,$,#110,$,.T.);{BORE}"),
            &["⌀6.6 THRU", bore[0], bore[1], "⌵90°"],
        ),
        (
            "#100=SPOTFACE_HOLE_DEFINITION('',$,$,(#140),$,$,#110,$,.T.);
             #140=SPOTFACE_DEFINITION('',$,#113,$,#112,$,$,#114,#121);",
            &["⌀6.6 THRU", "⌴SF ⌀11", "⌴SF ↧6", "⌴SF R0.5 +0.1/0"],
        ),
    ] {
        let report = holes(data);
        assert_eq!(texts(&report), expected, "{data}");
        assert_eq!(problems(&report), [], "{data}");
    }
}

#[test]
fn occurrences_are_the_count_and_tolerances_the_limits() {
    let occurrences =
        (200..203).map(|id| format!("#{id}=COUNTERBORE_HOLE_OCCURRENCE('',$,$,.T.,#100);"));
    let report = holes(&format!("{COUNTERBORE}{BORE}{}", String::from_iter(occurrences)));
    let rows = report
        .characteristics
        .iter()
        .map(|it| (it.id.0, it.type_name, it.count, it.lower, it.upper));
    assert_eq!(
        Vec::from_iter(rows),
        [
            (100, "diameter", 3, Some(6.6), Some(6.7)),
            (140, "diameter", 3, Some(11.0), Some(11.018)),
            (113, "depth", 3, Some(5.8), Some(6.2)),
        ]
    );
    assert_eq!(texts(&report)[2], "3X ⌴↧6 ±0.2");
}

#[test]
fn holes_that_share_their_measures_lose_no_row() {
    let hole = |id| format!("#{id}=COUNTERBORE_HOLE_DEFINITION('',$,$,(#140),#111,$,#110,$,.F.);");
    let document = open(file("", &(sizes() + BORE + &String::from_iter((100..104).map(hole)))));
    let report = document.report();
    let each = ["⌀6.6", "↧20", "⌴⌀11 H7 (+0.018/0)", "⌴↧6 ±0.2"];
    assert_eq!(sorted(texts(&report)), sorted(each.repeat(4)));
    assert_eq!(BTreeSet::from_iter(report.characteristics.iter().map(|it| it.id)).len(), 16);
    assert_eq!(Inspection::new(&document, &report).to_csv().matches("⌴↧6 ±0.2").count(), 4);
}

#[test]
fn a_faulty_hole_gives_no_wrong_limit_and_is_warned_of() {
    let unsupported = (Severity::Warning, Code::Unsupported, 100);
    for (parameters, expected, problem) in [
        ("$,$,#110,#121,$,.F.", &["⌀6.6 +0.1/0 (incomplete)"][..], unsupported),
        ("$,$,#110,#999,$,.T.", &["⌀6.6 THRU (incomplete)"], unsupported),
        ("$,$,#110,#131,$,.T.", &["⌀6.6 THRU (incomplete)"], unsupported),
        ("$,$,#130,$,$,.T.", &["diameter (no value) (incomplete)"], unsupported),
        ("#111,$,#110,$,$,.T.", &["⌀6.6 THRU", "↧20"], (Severity::Warning, Code::Implausible, 100)),
    ] {
        let report = holes(&format!("#100=BASIC_ROUND_HOLE('',$,{parameters});"));
        assert_eq!((texts(&report), problems(&report)), (expected.to_vec(), vec![problem]));
    }
}

/// A bush 20 high, with a hole of ⌀6.6 and a counterbore of ⌀11 by 6. The faces of these are those
/// of #200, an occurrence of #100. `first` leaves some out: at 2 only the small wall is left.
fn bush(hole: &str, first: usize) -> String {
    let mut writer = Writer::default();
    let profile = polygon(&[[3.3, 0.], [15., 0.], [15., 20.], [5.5, 20.], [5.5, 14.], [3.3, 14.]]);
    let faces = writer.revolved(&profile, Seams::One, Surfaces::Elementary);
    let solid = writer.solid(&faces);
    let (shape, own) = (writer.product("bush", &[solid]), list(faces[3 + first..].to_vec()));
    format!(
        "{}{}{hole}#200=SHAPE_ASPECT_OCCURRENCE('',$,$,.T.,#100);
         #201=ITEM_IDENTIFIED_REPRESENTATION_USAGE('','',#200,#{shape},{own});",
        writer.data,
        sizes()
    )
}

#[test]
fn a_hole_is_measured_and_drawn_as_one_callout() {
    let document = open(file("", &bush(&format!("{COUNTERBORE}{BORE}"), 0)));
    let report = document.report();
    let modelled: Vec<_> = report.characteristics.iter().map(|it| it.modelled).collect();
    assert_eq!(modelled, [6.6, 11.0, 6.0].map(Some));

    let view = document.default_view();
    let scene = wire(&document, view);
    assert_eq!(view.kind, ViewKind::Semantic);
    assert_nothing_overlaps(&scene, "bush");
    let drawn = scene.items().flat_map(|(_, item)| item.texts().map(str::to_owned));
    let drawn: Vec<_> = drawn.filter(|it| !it.starts_with("Drawn")).collect();
    assert_eq!(drawn, texts(&report));
}

#[test]
fn the_preset_of_0_2_lists_a_hole_and_gains_no_view() {
    let options = portable().preset(Preset::V0_2);
    let document = options.read(file("", &bush(&format!("{COUNTERBORE}{BORE}"), 0))).unwrap();
    assert_eq!(document.report().characteristics.len(), 3);
    assert!(document.views().iter().all(|view| view.kind != ViewKind::Semantic));
}

#[test]
fn only_a_plain_holes_wall_can_be_out_of_tolerance() {
    // Only the wall of ⌀6.6 is named, which is not a fault of the counterbore.
    let all = report(&bush(&format!("{COUNTERBORE}{BORE}"), 2)).characteristics;
    assert_eq!(find(&all, "⌴⌀11 H7 (+0.018/0)").modelled, None);
    let all = report(&bush("#100=BASIC_ROUND_HOLE('',$,$,$,#113,#121,$,.T.);", 1)).characteristics;
    assert_eq!((all[0].modelled, all[0].is_out_of_tolerance()), (Some(6.6), true));
}

#[test]
fn an_annotation_presents_a_whole_hole_unless_it_is_something_else_on_it() {
    let meaning = |more: &str| {
        let report = holes(&format!(
            "{COUNTERBORE}{BORE}#200=COUNTERBORE_HOLE_OCCURRENCE('',$,$,.T.,#100);
             #300=DRAUGHTING_CALLOUT('',(#301));#301=ANNOTATION_CURVE_OCCURRENCE('',(#20),#302);
             #302=POLYLINE('',(<0,0,0>,<1,0,0>));
             #303=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#200,$,#300);{more}"
        ));
        report.annotations[0].meaning.clone().unwrap()
    };
    assert_eq!(meaning(""), "⌀6.6 +0.1/0 THRU; ⌴⌀11 H7 (+0.018/0); ⌴↧6 ±0.2");
    let frame = "#304=POSITION_TOLERANCE('','',#114,#200);
        #305=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#304,$,#300);";
    assert_eq!(meaning(frame), "⌖ | 0.5");
}
