use callout_core::diagnostic::Code;

use super::*;
use crate::part21::Exchange;

/// Millimetres #1, inches #2, radians #3, feature #5, datums A to C as #11 to #13, callout #20.
const COMMON: &str = "
#1=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));
#2=(CONVERSION_BASED_UNIT('inch',#4)LENGTH_UNIT()NAMED_UNIT(*));
#3=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));#4=LENGTH_MEASURE_WITH_UNIT(25.4,#1);
#5=SHAPE_ASPECT('','',$,.T.);#6=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.75),#1);
#7=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(20.),#1);
#11=DATUM('','',$,.F.,'A');#12=DATUM('','',$,.F.,'B');#13=DATUM('','',$,.F.,'C');
#20=DRAUGHTING_CALLOUT('Size.1',());";

fn read(data: &str) -> Specification {
    let exchange = Exchange::from_data(&format!("{COMMON}{data}"));
    assert_eq!(exchange.diagnostics(), []);
    Specification::new(&Model::new(exchange), &Limits::default())
}

fn meaning(data: &str) -> Option<String> {
    read(data).meaning(InstanceId(20))
}

/// What the callout says when it is associated with #50.
fn line(data: &str) -> String {
    let data = format!("{data}#21=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#50,$,#20);");
    meaning(&data).unwrap_or("nothing".into())
}

fn length(name: &str, value: f64) -> String {
    format!("MEASURE_REPRESENTATION_ITEM('{name}',LENGTH_MEASURE({value}),#1)")
}

fn note(text: &str) -> String {
    format!("DESCRIPTIVE_REPRESENTATION_ITEM('','{text}')")
}

/// The instances numbered from `first`, and a list of them.
fn numbered(first: usize, items: &[&str]) -> (String, String) {
    let ids = || (first..first + items.len()).map(|id| format!("#{id}"));
    let data = ids().zip(items).map(|(id, item)| format!("{id}={item};")).collect();
    (data, ids().collect::<Vec<_>>().join(","))
}

fn size(name: &str, items: &[&str], more: &str) -> String {
    let (items, list) = numbered(100, items);
    line(&format!(
        "#50=DIMENSIONAL_SIZE(#5,'{name}');#51=DIMENSIONAL_CHARACTERISTIC_REPRESENTATION(#50,#52);
         #52=SHAPE_DIMENSION_REPRESENTATION('',({list}),$);{items}{more}"
    ))
}

fn deviations(lower: f64, upper: f64, unit: &str) -> String {
    format!(
        "#60=PLUS_MINUS_TOLERANCE(#61,#50);#61=TOLERANCE_VALUE(#62,#63);
         #62=MEASURE_WITH_UNIT({lower},{unit});#63=MEASURE_WITH_UNIT({upper},{unit});"
    )
}

/// A property #80 of `subject`, with the items.
fn property(name: &str, subject: &str, items: &[&str]) -> String {
    let (items, list) = numbered(200, items);
    format!(
        "#80=PROPERTY_DEFINITION('{name}','',{subject});#81=REPRESENTATION('',({list}),$);
         #82=PROPERTY_DEFINITION_REPRESENTATION(#80,#81);{items}"
    )
}

fn stated(string: &str) -> String {
    let item = format!("DESCRIPTIVE_REPRESENTATION_ITEM('equivalent unicode string','{string}')");
    property("", "#83", &[&item]) + "#83=CHARACTERIZED_ITEM_WITHIN_REPRESENTATION('','',#20,$);"
}

fn semantic_text(pieces: &[&str]) -> String {
    let items: Vec<_> = pieces.iter().map(|piece| note(piece)).collect();
    property("semantic text", "#5", &items.iter().map(String::as_str).collect::<Vec<_>>())
        + "#84=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#80,$,#20);"
}

#[test]
fn deviations_keep_their_signs() {
    let with =
        |lower, upper| size("diameter", &[&length("", 35.)], &deviations(lower, upper, "#1"));
    assert_eq!(with(0., 0.2), "⌀35 +0.2/0");
    assert_eq!(with(-0.2, 0.), "⌀35 0/-0.2");
    assert_eq!(with(-0.1, 0.1), "⌀35 ±0.1");
    assert_eq!(with(0.01, 0.03), "⌀35 +0.03/+0.01");
    assert_eq!(with(-0.03, -0.01), "⌀35 -0.01/-0.03");
    assert_eq!(with(0.1, 0.1), "⌀35 +0.1/+0.1 (incomplete)");
    // An angle is no deviation of a length.
    assert_eq!(size("radius", &[&length("", 8.)], &deviations(-1., 1., "#3")), "R8 (incomplete)");
}

#[test]
fn deviations_take_the_unit_of_the_value_and_angles_are_in_degrees() {
    assert_eq!(size("radius", &[&length("", 8.)], &deviations(-0.01, 0.01, "#2")), "R8 ±0.254");
    let angle = format!("MEASURE_REPRESENTATION_ITEM('',{},#3)", 60f64.to_radians());
    let half = 0.5f64.to_radians();
    assert_eq!(size("angle", &[&angle], &deviations(-half, half, "#3")), "60° ±0.5°");
}

#[test]
fn a_format_never_moves_a_limit() {
    let more = deviations(-0.005, 0.1, "#1")
        + "#70=VALUE_FORMAT_TYPE_QUALIFIER('NR2 1.2');#71=MEASURE_QUALIFICATION('','',#100,(#70));
           #72=MEASURE_QUALIFICATION('','',#62,(#70));#73=MEASURE_QUALIFICATION('','',#63,(#70));";
    assert_eq!(size("thickness", &[&length("", 1.005)], &more), "1.005 +0.1/-0.005");
    let format =
        "#70=VALUE_FORMAT_TYPE_QUALIFIER('NR2 1.2');#71=MEASURE_QUALIFICATION('','',#100,(#70));";
    assert_eq!(size("thickness", &[&length("", 1.005)], format), "1.01");
    let inches = "MEASURE_REPRESENTATION_ITEM('',0.5,#2)";
    assert_eq!(size("thickness", &[inches], &more.replace(",#1)", ",#2)")), "0.50 +0.10/-0.005 in");
}

#[test]
fn limits_fits_and_modifiers() {
    let nominal = length("nominal value", 35.);
    let limits = [&*nominal, &length("upper limit", 35.2), &length("lower limit", 34.8)];
    assert_eq!(size("diameter", &limits, ""), "⌀34.8–35.2");
    let fit = "#60=PLUS_MINUS_TOLERANCE(#61,#50);#61=LIMITS_AND_FITS('H','hole','7','');";
    assert_eq!(size("diameter", &[&nominal], fit), "⌀35 H7 (+0.025/0)");
    assert_eq!(size("diameter", &[&nominal, &note("theoretical")], ""), "[⌀35]");
    assert_eq!(size("spherical radius", &[&nominal, &note("auxiliary")], ""), "(SR35)");
    assert_eq!(size("radius", &[&nominal, &note("controlled radius")], ""), "CR35");
    assert_eq!(size("diameter", &[&nominal, &note("two point size")], ""), "⌀35 (LP)");
}

#[test]
fn a_dimension_whose_placeholder_names_another_annotation_is_not_believed() {
    let claimed_by = |name: &str| {
        let other = format!(
            "#60=DRAUGHTING_CALLOUT('{name}',(#61,#62));#61=ANNOTATION_CURVE_OCCURRENCE('',(),$);
             #62=ANNOTATION_PLACEHOLDER_OCCURRENCE('',(),$,.GPS_DATA.,1.);
             #63=DRAUGHTING_MODEL_ITEM_ASSOCIATION_WITH_PLACEHOLDER('','',#50,$,#60,#62);"
        );
        size("radius", &[&length("", 3.)], &other)
    };
    assert_eq!([claimed_by("Size.1"), claimed_by("Size.2")], ["R3", "nothing"]);
}

#[test]
fn what_is_not_understood_marks_the_line() {
    let nominal = length("nominal value", 35.);
    assert_eq!(size("diameter", &[&nominal, &note("wobbly")], ""), "⌀35 (incomplete)");
    let lost = "#60=PLUS_MINUS_TOLERANCE(#999,#50);";
    assert_eq!(size("diameter", &[&nominal], lost), "⌀35 (incomplete)");
    assert_eq!(size("diameter", &[], ""), "nothing");
    assert_eq!(line("#50=GEOMETRIC_TOLERANCE('','',#6,#5);"), "? | 0.75 (incomplete)");
}

const DATUM_SYSTEM: &str = "#30=DATUM_SYSTEM('','',$,.F.,(#31,#32,#33));
    #31=DATUM_REFERENCE_COMPARTMENT('','',$,.F.,#11,$);#32=DATUM_REFERENCE_COMPARTMENT('','',$,.F.,#12,$);";

#[test]
fn a_frame_has_its_zone_modifiers_and_datums() {
    let frame = |third: &str| {
        line(&format!(
            "#50=(GEOMETRIC_TOLERANCE('','',#6,#5)GEOMETRIC_TOLERANCE_WITH_DATUM_REFERENCE((#30))
             GEOMETRIC_TOLERANCE_WITH_MODIFIERS((.MAXIMUM_MATERIAL_REQUIREMENT.))POSITION_TOLERANCE());
             #51=TOLERANCE_ZONE('','',$,.F.,(#50),#52);#52=TOLERANCE_ZONE_FORM('cylindrical or circular');
             {DATUM_SYSTEM}{third}"
        ))
    };
    assert_eq!(
        frame("#33=DATUM_REFERENCE_COMPARTMENT('','',$,.F.,#13,$);"),
        "⌖ | ⌀0.75 Ⓜ | A | B | C"
    );
    let common = "#33=DATUM_REFERENCE_COMPARTMENT('','',$,.F.,COMMON_DATUM_LIST((#34,#35)),$);
        #34=DATUM_REFERENCE_ELEMENT('','',$,.F.,#11,$);#53=PROJECTED_ZONE_DEFINITION(#51,(),#5,#7);
        #35=DATUM_REFERENCE_ELEMENT('','',$,.F.,#13,(SIMPLE_DATUM_REFERENCE_MODIFIER(.FREE_STATE.)));";
    assert_eq!(frame(common), "⌖ | ⌀0.75 Ⓜ Ⓟ 20 | A | B | A-C Ⓕ");
    assert_eq!(frame(""), "⌖ | ⌀0.75 Ⓜ | A | B | ? (incomplete)");
}

#[test]
fn older_datum_references_go_by_precedence() {
    let data = "#50=PARALLELISM_TOLERANCE('','',#6,#5,(#51,#52));#52=DATUM_REFERENCE(1,#13);
        #51=REFERENCED_MODIFIED_DATUM(2,#11,.LEAST_MATERIAL_CONDITION.);";
    assert_eq!(line(data), "∥ | 0.75 | C | A Ⓛ");
}

#[test]
fn a_zone_may_be_per_unit_or_unequal() {
    let flatness = "#50=(FLATNESS_TOLERANCE()GEOMETRIC_TOLERANCE('','',#6,#5)
        GEOMETRIC_TOLERANCE_WITH_DEFINED_AREA_UNIT(.SQUARE.,$)GEOMETRIC_TOLERANCE_WITH_DEFINED_UNIT(#7));";
    assert_eq!(line(flatness), "⏥ | 0.75 / 20×20");
    let profile = "#50=(GEOMETRIC_TOLERANCE('','',#7,#51)SURFACE_PROFILE_TOLERANCE()
        UNEQUALLY_DISPOSED_GEOMETRIC_TOLERANCE(#6));#51=ALL_AROUND_SHAPE_ASPECT('','',$,.T.);";
    assert_eq!(line(profile), "⌓ | 20 Ⓤ 0.75 (all around)");
}

#[test]
fn a_composite_frame_reads_from_the_top_and_leaves_another_annotation_its_row() {
    let frame = "#50=POSITION_TOLERANCE('','',#6,#5);#51=POSITION_TOLERANCE('','',#7,#5);
        #52=GEOMETRIC_TOLERANCE_RELATIONSHIP('composite','',#51,#50);";
    assert_eq!(line(frame), "⌖ | 20; ⌖ | 0.75");
    let other =
        "#53=DRAUGHTING_CALLOUT('',());#54=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#51,$,#53);";
    assert_eq!(line(&format!("{frame}{other}")), "⌖ | 0.75");
}

#[test]
fn only_a_datums_own_symbol_is_called_a_datum() {
    let feature = "#50=DATUM_FEATURE('','',$,.T.);#51=SHAPE_ASPECT_RELATIONSHIP('','',#50,#12);";
    assert_eq!(line(feature), "datum B");
    let symbol = "#52=DRAUGHTING_CALLOUT('',());
        #53=DRAUGHTING_MODEL_ITEM_ASSOCIATION('PMI representation to presentation link','',#50,$,#52);";
    assert_eq!(line(&format!("{feature}{symbol}")), "nothing");
}

#[test]
fn a_datum_target_has_its_number_and_size() {
    let target = "#50=PLACED_DATUM_TARGET_FEATURE('','circle',$,.T.,'2');
        #51=SHAPE_ASPECT_RELATIONSHIP('','',#50,#11);";
    let size = property("", "#50", &[&length("target diameter", 6.)]);
    assert_eq!(line(&format!("{target}{size}")), "datum target A2 ⌀6");
}

#[test]
fn a_stated_string_is_put_in_the_common_form() {
    let says = |string: &str| meaning(&stated(string)).unwrap();
    assert_eq!(says(r"DIM\\w4X \X2\2300\X0\20\X\B10.2"), "4X ⌀20 ±0.2");
    assert_eq!(says(r"FCF\\w\\X2\\23CA\\X0\\\\w0.1Ⓜ\\wB"), "⟂ | 0.1 Ⓜ | B");
    assert_eq!(says(r"DTM\\wC"), "datum C");
    assert_eq!(says(r"FCF\\w\\w0.5\\wA"), "? | 0.5 | A (incomplete)");
}

#[test]
fn a_stated_string_adds_what_the_entities_lack() {
    let frame = stated(r"FCF\\w\\w20\\wD\\xTXT\\wTWICE\\n0.75\\wD\\xTXT\\wTWICE")
        + "#50=POSITION_TOLERANCE('','',#7,#5);#51=POSITION_TOLERANCE('','',#6,#5);
           #52=GEOMETRIC_TOLERANCE_RELATIONSHIP('composite','',#50,#51);";
    assert_eq!(line(&frame), "⌖ | 20 | D; ⌖ | 0.75 | D TWICE");
    let hole = |string| size("diameter", &[&length("", 12.)], &stated(string));
    assert_eq!(hole(r"DIM\\w4X ⌴⌀12±0.2 THRU"), "4X ⌴⌀12 ±0.2 THRU");
    assert_eq!(hole(r"DIM\\w4X M12x1.75-6H"), "4X M12x1.75-6H");
}

#[test]
fn a_string_that_contradicts_the_entities_is_warned_of_and_not_used() {
    let dimension = format!(
        "#50=DIMENSIONAL_SIZE(#5,'diameter');#51=DIMENSIONAL_CHARACTERISTIC_REPRESENTATION(#50,#52);
         #52=SHAPE_DIMENSION_REPRESENTATION('',(#53),$);#53={};{}",
        length("", 12.),
        deviations(-0.1, 0.1, "#1")
    );
    let frame = "#50=FLATNESS_TOLERANCE('','',#6,#5);";
    for (data, string, line, warnings) in [
        (&*dimension, r"DIM\\w⌀12.0±0.10", "⌀12 ±0.1", 0),
        (&*dimension, r"DIM\\w⌀13±0.1", "⌀12 ±0.1", 1),
        (&*dimension, r"DIM\\w⌀12±0.2", "⌀12 ±0.1", 1),
        (frame, r"FCF\\w\\w0.5", "⏥ | 0.75", 1),
    ] {
        let link = "#21=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#50,$,#20);";
        let all = read(&format!("{data}{link}{}", stated(string)));
        assert_eq!(all.meaning(InstanceId(20)).unwrap(), line);
        let found: Vec<_> = all.diagnostics.as_slice().iter().map(|it| (it.code, it.id)).collect();
        assert_eq!(found, vec![(Code::Contradiction, Some(InstanceId(50))); warnings], "{string}");
    }
}

#[test]
fn a_tolerance_is_found_through_its_feature_only_where_there_is_no_choice() {
    let one = "#50=SHAPE_ASPECT('','',$,.T.);#51=FLATNESS_TOLERANCE('','',#6,#50);";
    assert_eq!(line(one), "⏥ | 0.75");
    assert_eq!(line(&format!("{one}#52=STRAIGHTNESS_TOLERANCE('','',#7,#50);")), "nothing");
    assert_eq!(line(&format!("{one}#52=STRAIGHTNESS_TOLERANCE('Size.1','',#7,#50);")), "⏤ | 20");
}

#[test]
fn semantic_text_stands_alone_or_joins_a_dimension() {
    let note = semantic_text(&[r"#{counterbore}8\X\0A", "/n", "BOTH SIDES"]);
    assert_eq!(meaning(&note).unwrap(), "⌴8 BOTH SIDES");
    let with = |pieces| size("radius", &[&length("", 3.)], &semantic_text(pieces));
    assert_eq!(with(&["2X", "TYP"]), "2X R3 TYP");
    assert_eq!(with(&["3", "0.1", "±", "↧", "4X"]), "4X ↧ R3 ±0.1");
    assert_eq!(with(&["4X R3", "TYP"]), "4X R3 TYP");
}
