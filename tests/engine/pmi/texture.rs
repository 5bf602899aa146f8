//! Surface texture, as STEP-NC and AP242 state it.

use callout_engine::{Code, InstanceId, Report, Requirement, Severity, Unit};

use super::{problems, report, texts};
use crate::solids::writer::{Writer, list, polygon};

/// Micrometres #50, microinches #51, and a ratio #53.
const UNITS: &str = "#50=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MICRO.,.METRE.));
    #51=(CONVERSION_BASED_UNIT('microinch',#52)LENGTH_UNIT()NAMED_UNIT(*));
    #52=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.0254),#50);#53=RATIO_UNIT($);";

fn measure(name: &str, value: f64, unit: u64) -> String {
    format!("MEASURE_REPRESENTATION_ITEM('{name}',LENGTH_MEASURE({value:?}),#{unit})")
}

fn words(name: &str, words: &str) -> String {
    format!("DESCRIPTIVE_REPRESENTATION_ITEM('{name}','{words}')")
}

/// A texture #100 with items from #110, as the property #101 of the feature #103.
fn texture(items: &[String], more: &str) -> Report {
    let ids = 110..110 + items.len() as u64;
    let items = ids.clone().zip(items).map(|(id, item)| format!("#{id}={item};"));
    report(&format!(
        "{UNITS}#100=SURFACE_TEXTURE_REPRESENTATION('',{},$);#101=PROPERTY_DEFINITION('','',#103);
         #102=PROPERTY_DEFINITION_REPRESENTATION(#101,#100);#103=SHAPE_ASPECT('','',$,.F.);{}{more}",
        list(ids),
        String::from_iter(items)
    ))
}

#[test]
fn a_roughness_is_an_upper_limit_on_its_face() {
    let mut writer = Writer::default();
    let faces = writer.prism(&[polygon(&[[0., 0.], [9., 0.], [0., 9.]])], 5.0, false);
    let solid = writer.solid(&faces);
    writer.product("wedge", &[solid]);
    let face = format!(
        "{}#104=PROPERTY_DEFINITION('','',#103);#105=REPRESENTATION('',(#{}),$);
         #106=PROPERTY_DEFINITION_REPRESENTATION(#104,#105);",
        writer.data, faces[4]
    );
    let report = texture(&[measure("Ra", 1.625, 50), words("measuring method", "ISO 4287")], &face);
    let [it] = &report.characteristics[..] else { panic!("{:?}", texts(&report)) };
    assert_eq!((it.id.0, it.number, it.type_name), (100, Some(1), "surface-texture"));
    assert_eq!(it.text, "Ra 1.625 µm (ISO 4287)");
    assert_eq!((it.unit, it.lower, it.upper), (Some(Unit::Millimetre), None, Some(0.001625)));
    assert_eq!(it.geometry, [InstanceId(faces[4])]);
    assert!(
        matches!(&it.requirement, Requirement::SurfaceTexture { parameter, .. } if parameter == "Ra")
    );
    assert_eq!(problems(&report), []);
}

#[test]
fn each_parameter_has_its_own_limits() {
    let range = format!(
        "#120={};#121={};",
        measure("lower limit", 0.4, 50),
        measure("upper limit", 1.6, 50)
    );
    let least = "#120=TYPE_QUALIFIER('minimum');#121=MEASURE_QUALIFICATION('','',#110,(#120));";
    let method = words("measuring method", "Rz");
    for (items, more, expected) in [
        (vec![measure("Ra", 32., 51)], "", &[("Ra 32 µin", None, Some(0.000032))][..]),
        (vec![measure("Ra", 0.0008, 5)], "", &[("Ra 0.8 µm", None, Some(0.0008))]),
        (vec![measure("Ra", 0.4, 50)], least, &[("Ra 0.4 µm MIN", Some(0.0004), None)]),
        (
            vec!["VALUE_RANGE('Ra',SET_REPRESENTATION_ITEM((#120,#121)))".into()],
            &range,
            &[("Ra 0.4–1.6 µm", Some(0.0004), Some(0.0016))],
        ),
        (
            vec![measure("Ra", 0.8, 50), measure("Rz1max", 4., 50)],
            "",
            &[("Ra 0.8 µm", None, Some(0.0008)), ("Rz1max 4 µm", None, Some(0.004))],
        ),
        (
            vec![
                method,
                measure("evaluation length", 4., 5),
                measure("characteristic value", 6.3, 50),
            ],
            "",
            &[("Rz 6.3 µm (evaluation length 4 mm)", None, Some(0.0063))],
        ),
    ] {
        let report = texture(&items, more);
        let rows = report.characteristics.iter().map(|it| (it.text.as_str(), it.lower, it.upper));
        assert_eq!(Vec::from_iter(rows), expected);
        assert_eq!(problems(&report), []);
    }
}

#[test]
fn how_a_surface_is_made_goes_with_its_parameters_or_stands_alone() {
    let general = format!(
        "#130=PROPERTY_DEFINITION('surface texture','',$);#131=REPRESENTATION('',(#132),$);
         #132={};#133=PROPERTY_DEFINITION_REPRESENTATION(#130,#131);",
        words("material removal condition", "no material removal")
    );
    assert_eq!(texts(&report(&general)), ["surface texture (no material removal)"]);
    let tie = "#134=PROPERTY_DEFINITION_RELATIONSHIP('surface texture parameter','',#130,#101);";
    let both = texture(&[measure("Ra", 3.2, 50)], &(general + tie));
    assert_eq!(texts(&both), ["Ra 3.2 µm (no material removal)"]);
}

#[test]
fn a_value_that_is_not_understood_gives_no_limit_and_is_warned_of() {
    for (items, expected) in [
        (vec![measure("Rmr", 70., 53)], "Rmr (incomplete)"),
        (vec![measure("Ra", 1., 50), measure("Ra", 2., 50)], "Ra (incomplete)"),
        (vec![words("Ra", "1.6")], "surface texture (Ra 1.6) (incomplete)"),
        (vec![], "surface texture (incomplete)"),
    ] {
        let report = texture(&items, "");
        assert_eq!((texts(&report), report.characteristics[0].upper), (vec![expected], None));
        assert_eq!(problems(&report), [(Severity::Warning, Code::Unsupported, 100)]);
    }
    let millimetres = texture(&[measure("Ra", 3.2, 5)], "");
    assert_eq!(texts(&millimetres), ["Ra 3200 µm"]);
    assert_eq!(problems(&millimetres), [(Severity::Warning, Code::Implausible, 100)]);
}
