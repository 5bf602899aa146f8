//! Values whose meaning depends on more than their own entity, and values that cannot be meant.

use callout_engine::Code::{Implausible, Inferred, Unsupported};
use callout_engine::Report;
use callout_engine::Severity::{Note, Warning};

use super::{Plate, mm, open, problems, report, texts};

/// A zone of 0.4 as #110, a feature #111, and references #114 and #115 to the datums A and B.
fn frame(data: &str) -> Report {
    let mut report = report(&format!(
        "{}#111=SHAPE_ASPECT('','',$,.T.);#112=DATUM('','',$,.F.,'A');#113=DATUM('','',$,.F.,'B');
         #114=DATUM_REFERENCE(1,#112);#115=DATUM_REFERENCE(2,#113);{data}",
        mm(110, 0.4)
    ));
    report.characteristics.retain(|it| it.id.0 == 100);
    report
}

/// A diameter #100 with values from #110.
fn diameter(name: &str, values: &[(&str, f64)], more: &str) -> Report {
    let ids = 110..110 + values.len() as u64;
    let items = (ids.clone().zip(values)).map(|(id, (name, value))| {
        format!("#{id}=MEASURE_REPRESENTATION_ITEM('{name}',{value:?},#5);")
    });
    report(&format!(
        "#100=DIMENSIONAL_SIZE($,'diameter');#101=SHAPE_DIMENSION_REPRESENTATION('{name}',{},#2);
         #102=DIMENSIONAL_CHARACTERISTIC_REPRESENTATION(#100,#101);{}{more}",
        crate::solids::writer::list(ids),
        String::from_iter(items)
    ))
}

fn limits(report: &Report) -> [Option<f64>; 2] {
    [report.characteristics[0].lower, report.characteristics[0].upper]
}

#[test]
fn an_unequal_zone_is_worded_by_the_declared_standard() {
    let (guessed, wrong) = (Some((Note, Inferred, 100)), Some((Warning, Implausible, 100)));
    for (documents, displacement, expected, problem) in [
        (&["ISO 1101:2017"][..], 0.1, "UZ+0.1", None),
        (&["DIN EN ISO 1101 2017"], -0.1, "UZ-0.1", None),
        (&["ISO 16792"], 0.0, "UZ0", None),
        (&["ASME Y14.5M-1994"], 0.1, "Ⓤ 0.1", None),
        (&["ASME Y14.5-2009", "ISO 16792"], 0.1, "Ⓤ 0.1", None),
        (&["ASME Y14.41", "ISO 1101"], 0.1, "UZ+0.1", None),
        (&["ASME Y14.5"], -0.1, "Ⓤ -0.1", wrong),
        (&["ASME Y14.5", "ISO 1101"], 0.1, "Ⓤ 0.1", guessed),
        (&["ISO 11014", "ISO 4762"], 0.1, "Ⓤ 0.1", guessed),
        (&[], -0.1, "UZ-0.1", guessed),
    ] {
        for entity in ["PRODUCT", "DOCUMENT"] {
            let documents =
                (200..).zip(documents).map(|(id, it)| format!("#{id}={entity}('{it}','','',());"));
            let report = frame(&format!(
                "#100=(GEOMETRIC_TOLERANCE('','',#110,#111)SURFACE_PROFILE_TOLERANCE()
                 UNEQUALLY_DISPOSED_GEOMETRIC_TOLERANCE(#120));{}{}",
                mm(120, displacement),
                String::from_iter(documents)
            ));
            assert_eq!(texts(&report), [format!("⌓ | 0.4 {expected}")]);
            assert_eq!(problems(&report), Vec::from_iter(problem), "{expected}");
        }
    }
}

#[test]
fn a_profile_of_the_whole_shape_is_all_over() {
    let whole =
        "#100=SURFACE_PROFILE_TOLERANCE('','',#110,#120);#120=PRODUCT_DEFINITION_SHAPE('','',$);";
    let said = "#121=GEOMETRIC_TOLERANCE_AUXILIARY_CLASSIFICATION(.ALL_OVER.,#100);";
    for data in [whole, &format!("{whole}{said}")] {
        assert_eq!(texts(&frame(data)), ["⌓ | 0.4 (all over)"]);
    }
}

#[test]
fn datums_in_an_attribute_that_the_entity_lacks_are_kept() {
    let report = frame("#100=POSITION_TOLERANCE('','',#110,#111,(#115,#114));");
    assert_eq!((texts(&report), problems(&report)), (vec!["⌖ | 0.4 | A | B"], vec![]));
}

#[test]
fn a_runout_says_its_angle_unless_it_is_radial_or_axial() {
    for (angle, expected) in [(30.0, "↗ | 0.4 | A (at 30°)"), (90.0, "↗ | 0.4 | A")] {
        let report = frame(&format!(
            "#100=CIRCULAR_RUNOUT_TOLERANCE('','',#110,#111,(#114));#121=TOLERANCE_ZONE_FORM('');
             #120=TOLERANCE_ZONE('','',$,.F.,(#100),#121);#122=RUNOUT_ZONE_DEFINITION(#120,(),#123);
             #123=RUNOUT_ZONE_ORIENTATION(#124);#124=MEASURE_WITH_UNIT({angle:?},#6);"
        ));
        assert_eq!(texts(&report), [expected]);
    }
}

#[test]
fn a_frame_is_flagged_if_its_datums_do_not_suit_its_kind() {
    let flagged = |data: String| problems(&frame(&data)) == [(Warning, Implausible, 100)];
    let related = "PARALLELISM PERPENDICULARITY ANGULARITY CONCENTRICITY COAXIALITY SYMMETRY \
        CIRCULAR_RUNOUT TOTAL_RUNOUT";
    for kind in related.split(' ') {
        assert!(flagged(format!("#100={kind}_TOLERANCE('','',#110,#111,());")), "{kind}");
        assert!(!flagged(format!("#100={kind}_TOLERANCE('','',#110,#111,(#114));")), "{kind}");
    }
    for kind in ["POSITION", "SURFACE_PROFILE", "FLATNESS"] {
        assert!(!flagged(format!("#100={kind}_TOLERANCE('','',#110,#111);")), "{kind}");
    }
    assert!(flagged("#100=FLATNESS_TOLERANCE('','',#110,#111,(#114));".into()));
}

#[test]
fn a_zone_wider_than_the_part_is_kept_and_flagged() {
    // The plate is 100 long, and the holes that the zone is on span only 58.
    assert_eq!(problems(&open(Plate { position: 99.0, ..Plate::default() }.file()).report()), []);
    let report = open(Plate { position: 127.0, ..Plate::default() }.file()).report();
    let wide = super::find(&report.characteristics, "⌖ | ⌀127 | A");
    assert_eq!(
        (wide.upper, problems(&report)),
        (Some(127.0), vec![(Warning, Implausible, wide.id.0)])
    );
    let says = "a zone of 127 mm on a part that is 100 mm long";
    assert!(report.diagnostics.iter().any(|it| it.message.contains(says)));
}

#[test]
fn independency_is_kept_as_the_envelope_requirement_is() {
    for (name, expected) in [("independency", "⌀20 Ⓘ"), ("envelope requirement", "⌀20 Ⓔ")] {
        assert_eq!(texts(&diameter(name, &[("nominal value", 20.0)], "")), [expected]);
    }
}

#[test]
fn a_lone_range_is_a_limit_and_no_nominal_value() {
    for (name, text, expected) in
        [("upper range", "⌀4 MAX", [None, Some(4.0)]), ("lower range", "⌀4 MIN", [Some(4.0), None])]
    {
        let report = diameter("", &[(name, 4.0)], "");
        assert_eq!((texts(&report), limits(&report)), (vec![text], expected));
        assert_eq!(report.characteristics[0].nominal, None);
    }
}

#[test]
fn deviations_and_limits_are_put_in_order_only_where_that_is_beyond_doubt() {
    let (swapped, unsound) = ((Note, Implausible, 100), (Warning, Unsupported, 100));
    for (lower, upper, expected, problem) in [
        (0.1, -0.2, [Some(19.8), Some(20.1)], swapped),
        (0.0, -0.2, [Some(19.8), Some(20.0)], swapped),
        (-0.1, -0.3, [Some(19.7), Some(19.9)], swapped),
        // These may be -0.2/+0.1 and -0.2/0, without their signs.
        (0.2, 0.1, [None; 2], unsound),
        (0.2, 0.0, [None; 2], unsound),
        (-127.0, 127.0, [Some(-107.0), Some(147.0)], (Warning, Implausible, 100)),
    ] {
        let range = "#120=PLUS_MINUS_TOLERANCE(#121,#100);#121=TOLERANCE_VALUE(#122,#123);";
        let report = diameter("", &[("", 20.0)], &(mm(122, lower) + &mm(123, upper) + range));
        assert_eq!(
            (limits(&report), problems(&report)),
            (expected, vec![problem]),
            "{lower} {upper}"
        );
    }
    let report = diameter("", &[("lower limit", 20.2), ("upper limit", 19.8)], "");
    assert_eq!((limits(&report), problems(&report)), ([Some(19.8), Some(20.2)], vec![swapped]));
}
