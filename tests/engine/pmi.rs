//! PMI as data: its wording, counts, limits and modelled values, and the views that draw it.

mod corpus;
mod counts;
mod doubts;
mod holes;
mod nist;
mod plate;
mod semantic;
mod texture;
mod unread;

use callout_engine::{
    Characteristic, CharacteristicKind, Code, Diff, Document, Preset, Report, Requirement,
    SceneOptions, Severity, Subject, Unit,
};

use plate::Plate;

use crate::fixture::{file, portable};

fn open(bytes: impl Into<Vec<u8>>) -> Document {
    let options = portable();
    options.read(bytes).unwrap()
}

fn input(name: &str) -> Document {
    open(
        std::fs::read(crate::support::root().join(format!("tests/engine/pmi/inputs/{name}.stp")))
            .unwrap(),
    )
}

/// The report of some instances, beside those that all fixtures have.
fn report(data: &str) -> Report {
    open(file("", data)).report()
}

fn texts(report: &Report) -> Vec<&str> {
    report.characteristics.iter().map(|it| it.text.as_str()).collect()
}

/// The problems that are about PMI, with their ids.
fn problems(report: &Report) -> Vec<(Severity, Code, u64)> {
    let codes = [Code::Unsupported, Code::Implausible, Code::Inferred, Code::Contradiction];
    let own = report.diagnostics.iter().filter(|it| codes.contains(&it.code));
    own.map(|it| (it.severity, it.code, it.id.unwrap().0)).collect()
}

/// `#id` is this many millimetres.
fn mm(id: u64, value: f64) -> String {
    format!("#{id}=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({value:?}),#5);")
}

#[track_caller]
fn find<'a>(all: &'a [Characteristic], text: &str) -> &'a Characteristic {
    let texts: Vec<_> = all.iter().map(|it| &it.text).collect();
    all.iter().find(|it| it.text == text).unwrap_or_else(|| panic!("no {text} in {texts:?}"))
}

#[test]
fn wording_is_right_whatever_the_source() {
    for (name, expected) in [
        ("mixed-units-unlabelled", &["⌀20 ±0.1", "⌀2 ±0.005 in", "⏥ | 0.005"][..]),
        ("tolerance-six-decimals", &["⌀20 ±0.0065", "⌀2 ±0.00025"]),
        ("zero-deviation-sign", &["⌀20 +0.021/0", "⌀20 0/-0.013"]),
        ("tolerance-through-aspect", &["⏥ | 0.3"]),
        ("common-datum", &["↗ | 0.3 | A-B"]),
        ("unicode-string-codes", &["⏥ | 0.7", "⌒ | 0.9 | D (all around)"]),
    ] {
        let report = input(name).report();
        let meanings: Vec<_> =
            report.annotations.iter().map(|it| it.meaning.as_deref().unwrap()).collect();
        assert_eq!(meanings, expected, "{name}");
        expected
            .iter()
            .for_each(|text| assert_eq!(find(&report.characteristics, text).annotations.len(), 1));
    }
    let all = input("mixed-units-unlabelled").report().characteristics;
    let inches = find(&all, "⌀2 ±0.005 in");
    assert_eq!(
        (inches.unit, inches.lower, inches.upper),
        (Some(Unit::Inch), Some(1.995), Some(2.005))
    );
    assert_eq!(
        find(&input("common-datum").report().characteristics, "↗ | 0.3 | A-B").datums,
        ["A-B"]
    );
}

#[test]
fn private_codes_are_read_where_they_are_known_and_marked_where_they_are_not() {
    for (code, expected) in
        [("F056", "A ↔ B"), ("F055", "A ⟨ST⟩ B"), ("F123", "A \u{f123} B (incomplete)")]
    {
        let mut file = include_str!("pmi/inputs/unicode-string-codes.stp").to_owned();
        file = file.replace(r"FCF\\w\X2\25B1\X0\\\w0.7", &format!(r"TXT\\wA \X2\{code}\X0\ B"));
        assert_eq!(open(file).report().annotations[0].meaning.as_deref(), Some(expected));
    }
}

#[test]
fn counts_and_modelled_values_come_from_the_faces() {
    let document = open(Plate::default().file());
    let all = document.report().characteristics;
    for (text, count, limits, modelled) in [
        ("3X ⌀8 H7 (+0.015/0)", 3, [8.0, 8.015], Some(8.0)),
        ("⌖ | ⌀0.2 | A", 3, [0.0, 0.2], None),
        ("⌖ | ⌀0.05", 3, [0.0, 0.05], None),
        ("12 ±0.1", 1, [11.9, 12.1], Some(12.0)),
        ("25 ±0.2", 1, [24.8, 25.2], Some(25.0)),
        ("20 ±0.3", 1, [19.7, 20.3], Some(20.0)),
        ("135° ±1°", 1, [134.0, 136.0], Some(135.0)),
        // Faces that are not parallel have no distance.
        ("70 ±1", 1, [69.0, 71.0], None),
    ] {
        let it = find(&all, text);
        assert_eq!(
            (it.count, [it.lower, it.upper], it.modelled),
            (count, limits.map(Some), modelled),
            "{text}"
        );
        assert!(!it.is_modelled_outside());
    }
    let Requirement::Tolerance(lower_row) = &find(&all, "⌖ | ⌀0.05").requirement else {
        panic!()
    };
    assert_eq!(lower_row.above, Some(find(&all, "⌖ | ⌀0.2 | A").id));

    let without = document.report_with(&SceneOptions::new().part(false)).characteristics;
    let rows = |all: &[Characteristic]| {
        all.iter().map(|it| (it.number, it.text.clone())).collect::<Vec<_>>()
    };
    assert_eq!(rows(&without), rows(&all));
    assert!(without.iter().all(|it| it.modelled.is_none()));
    assert!(all.iter().all(|it| it.number.is_none() == (it.kind == CharacteristicKind::Datum)));
}

#[test]
fn one_wrong_hole_of_a_pattern_is_outside_its_tolerance() {
    let all = open(Plate { last_hole: 8.5, ..Plate::default() }.file()).report().characteristics;
    let holes = find(&all, "3X ⌀8 H7 (+0.015/0)");
    assert_eq!((holes.modelled, holes.is_modelled_outside()), (Some(8.5), true));
    assert!(holes.is_out_of_tolerance() && !holes.is_fit_at_nominal());
}

#[test]
fn a_fit_at_its_nominal_size_is_no_fault_and_hides_none() {
    // 8 G7 is 8.005 to 8.020.
    for (last_hole, modelled, is_fault) in [(8.0, 8.0, false), (8.003, 8.003, true)] {
        let plate = Plate { last_hole, ..Plate::default() }.file();
        let all = open(plate.replace("FITS('H'", "FITS('G'")).report().characteristics;
        let holes = find(&all, "3X ⌀8 G7 (+0.02/+0.005)");
        assert_eq!(holes.modelled, Some(modelled));
        assert_eq!([holes.is_out_of_tolerance(), holes.is_fit_at_nominal()], [is_fault, !is_fault]);
    }
}

#[test]
fn an_oriented_distance_is_measured_along_the_x_axis_of_its_placement() {
    // The first two holes are 25 apart along x. Along (4, 3) that is 25 × 4/5.
    for (axes, modelled) in [
        ("$,[1,0,0]", Some(25.0)),
        ("[0,0,1],[4,3,0]", Some(20.0)),
        ("$,[1,0,1]", None),
        // As Open CASCADE writes it.
        ("[4,3,0],$", Some(20.0)),
    ] {
        let plate = Plate::default().data();
        let (before, after) = plate.split_once("MEASURE_REPRESENTATION_ITEM('',25.0,#5);").unwrap();
        let after = after.replacen("REPRESENTATION('',(", "REPRESENTATION('',(#100,", 1);
        let all = report(&format!(
            "{before}MEASURE_REPRESENTATION_ITEM('',25.0,#5);{after}
             #100=AXIS2_PLACEMENT_3D('orientation',<0,0,0>,{axes});"
        ));
        let distance = find(&all.characteristics, "25 ±0.2");
        assert_eq!(distance.modelled, modelled, "{axes}");
        assert_eq!(distance.is_out_of_tolerance(), modelled == Some(20.0));
    }
}

#[test]
fn a_sheets_values_come_from_its_texts() {
    let sample = callout_samples::ALL.iter().find(|it| it.name == "bracket.stp").unwrap();
    let all = open(sample.bytes).report().characteristics;
    let numbers =
        |text| (find(&all, text).type_name, [find(&all, text).lower, find(&all, text).upper]);
    assert_eq!(numbers("40 ±0.1"), ("distance", [Some(39.9), Some(40.1)]));
    assert_eq!(numbers("⌀33.7 H12 (+0.25/0)"), ("diameter", [Some(33.7), Some(33.95)]));
    let rows_of = |all: &[Characteristic], text| {
        let own = all.iter().filter(|it| it.id == find(all, text).id);
        Vec::from_iter(own.map(|it| (it.type_name, it.count, it.nominal.unwrap())))
    };
    assert_eq!(rows_of(&all, "1×45°"), [("chamfer", 1, 1.0), ("angle", 1, 45.0)]);
    let hole = [("diameter", 2, 11.0), ("diameter", 2, 18.0), ("depth", 2, 5.0)];
    assert_eq!(rows_of(&all, "2X ⌀11"), hole);
    let of_0_2 = portable().preset(Preset::V0_2).read(sample.bytes).unwrap().report();
    assert_eq!(rows_of(&of_0_2.characteristics, "2X ⌀11 ⌴ ⌀18 ↧ 5"), hole[..1]);
    assert_eq!(find(&all, "⌖ | ⌀0.3 Ⓜ | A | B | C").datums, ["A", "B", "C"]);
    assert_eq!(find(&all, "datum C").number, None);
    assert!(!all.iter().any(|it| ["A-A", "Z", "1:2", "Z (5:1)"].contains(&it.text.as_str())));
}

#[test]
fn a_diff_tells_of_a_changed_tolerance_that_has_no_graphics() {
    let old = open(Plate::default().file());
    assert!(Diff::new(&old, &open(Plate::default().file())).changes().is_empty());
    let diff = Diff::new(&old, &open(Plate { position: 0.3, ..Plate::default() }.file()));
    let [change] = diff.changes() else { panic!("{:?}", diff.changes()) };
    assert_eq!(change.subject, Subject::Characteristic);
    assert!(change.to_string().ends_with("'⌖ | ⌀0.2 | A' is now '⌖ | ⌀0.3 | A'"), "{change}");
}
