use super::*;

const COMMON: &str = "
#1=CARTESIAN_POINT('',(0.,0.));#2=AXIS2_PLACEMENT_2D('',#1,$);#3=POLYLINE('',(#1,#1));
#4=TEXT_LITERAL('','A',#2,'baseline left',.RIGHT.,$);#5=ANNOTATION_TEXT_OCCURRENCE('unit text',(),#4);
#6=LEADER_CURVE('',(),#3);#7=PRODUCT('a','',$,());#8=SHAPE_ASPECT('','',$,.T.);";

fn found(data: &str) -> Vec<(Code, u64)> {
    let exchange = Exchange::from_data(&format!("{COMMON}{data}"));
    assert_eq!(exchange.diagnostics(), []);
    findings(&exchange).iter().map(|finding| (finding.code, finding.id.unwrap().0)).collect()
}

/// With `sound` for the `@` in `data` no rule is broken; with each of `broken`, #10 breaks just
/// one.
#[track_caller]
fn assert_rule(code: Code, data: &str, sound: &str, broken: &[&str]) {
    assert_eq!(found(&data.replace('@', sound)), []);
    for broken in broken {
        assert_eq!(found(&data.replace('@', broken)), [(code, 10)], "{broken}");
    }
}

#[test]
fn terminator_name() {
    assert_rule(
        Code::TerminatorName,
        "#10=PRE_DEFINED_TERMINATOR_SYMBOL('@');",
        "slash",
        &["hook", "SLASH"],
    );
    assert_rule(Code::TerminatorName, "#10=VECTOR_STYLE('',$,1.,$,'@');", "open arrow", &["hook"]);
}

#[test]
fn marker_name() {
    assert_rule(Code::MarkerName, "#10=PRE_DEFINED_POINT_MARKER_SYMBOL('@');", "circle", &["ring"]);
}

#[test]
fn glyph_name() {
    assert_rule(
        Code::GlyphName,
        "#10=CHARACTER_GLYPH_SYMBOL('@',(#3),$,$,0.);",
        r"\X4\0002000B\X0\",
        &["", "61"],
    );
    assert_rule(Code::GlyphName, "#10=GENERIC_CHARACTER_GLYPH_SYMBOL('@',(#3),$);", " ", &["ab"]);
}

#[test]
fn font_empty() {
    let usage =
        "#11=CHARACTER_GLYPH_FONT_USAGE(#12,#10);#12=GENERIC_CHARACTER_GLYPH_SYMBOL('a',(#3),$);";
    assert_rule(Code::FontEmpty, "#10=TEXT_FONT('','','');@", usage, &[""]);
}

#[test]
fn family_empty() {
    let data = "#10=TEXT_FONT_FAMILY('','','');#11=TEXT_FONT('','','');#12=CHARACTER_GLYPH_FONT_USAGE(#13,#11);
        #13=GENERIC_CHARACTER_GLYPH_SYMBOL('a',(#3),$);@";
    assert_rule(Code::FamilyEmpty, data, "#14=TEXT_FONT_IN_FAMILY(#11,#10);", &[""]);
}

#[test]
fn text_string_items() {
    let data = "#10=TEXT_STRING_REPRESENTATION('',(@),$);#11=COMPOSITE_TEXT('',(#4,#4));";
    assert_rule(Code::TextStringItems, data, "#2,#4", &["#2", "#4,#11", "#3,#2"]);
}

#[test]
fn text_item() {
    assert_rule(Code::TextItem, "#10=ANNOTATION_TEXT_OCCURRENCE('',(),@);", "#4", &["#3", "$"]);
}

#[test]
fn dimension_text_name() {
    let data = "#10=ANNOTATION_TEXT_OCCURRENCE('@',(),#4);#11=STRUCTURED_DIMENSION_CALLOUT('',(#10,#5,#6));";
    assert_rule(Code::DimensionTextName, data, "dimension value", &["value"]);
}

#[test]
fn model_name() {
    let data = "#9=DRAUGHTING_MODEL('front',(#5),$);#10=DRAUGHTING_MODEL('@',(#5),$);";
    assert_rule(Code::ModelName, data, "top", &["front"]);
}

#[test]
fn model_items() {
    assert_rule(Code::ModelItems, "#10=DRAUGHTING_MODEL('',(@),$);", "#2,#5", &["", "#5,#3"]);
    let mapped = "#10=DRAUGHTING_MODEL('',(#11),$);#11=MAPPED_ITEM('',#12,#2);#12=REPRESENTATION_MAP(#2,#13);
        #13=@('',(#2),$);";
    assert_rule(Code::ModelItems, mapped, "SHAPE_REPRESENTATION", &["SYMBOL_REPRESENTATION"]);
}

#[test]
fn associativity_target() {
    let data = "#10=ANNOTATION_OCCURRENCE_ASSOCIATIVITY('','',@);";
    assert_rule(Code::AssociativityTarget, data, "#5,#6", &["#6,#5"]);
}

#[test]
fn association_item() {
    let data =
        "#10=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#8,#11,@);#11=DRAUGHTING_MODEL('',(#2,#12),$);
        #12=ANNOTATION_PLANE('',(),$,(#13));#13=DRAUGHTING_CALLOUT('',(#5));";
    assert_rule(Code::AssociationItem, data, "#5", &["#6", "#2"]);
}

#[test]
fn product_relationship() {
    let data = "#10=PRODUCT_RELATIONSHIP('','',$,@);";
    assert_rule(Code::ProductRelationship, data, "#7,#7", &["#7,#8", "#8,#7"]);
}

#[test]
fn reference() {
    assert_rule(Code::Reference, "#10=ANNOTATION_TEXT_OCCURRENCE('#99',(),@);", "#4", &["#99"]);
}

#[test]
fn cycle() {
    assert_rule(Code::Cycle, "#10=COMPOSITE_TEXT('',(#4,@));", "#4", &["#10"]);
    let mapped = "#10=SHAPE_REPRESENTATION('',(#11),$);#11=MAPPED_ITEM('',#12,#2);#12=REPRESENTATION_MAP(#2,@);
        #13=SHAPE_REPRESENTATION('',(#2),$);";
    assert_rule(Code::Cycle, mapped, "#13", &["#10"]);
}

#[test]
fn a_reference_to_the_surroundings_is_no_cycle() {
    let data = "#10=DRAUGHTING_CALLOUT('',(#11));#11=ANNOTATION_TEXT_OCCURRENCE('',(#13),#12);
        #12=DIMENSION_TEXT_ASSOCIATIVITY('','8',#2,'',.RIGHT.,$,$,#10);#13=PRESENTATION_STYLE_BY_CONTEXT((),#10);";
    assert_eq!(found(data), []);
}

#[test]
fn attributes() {
    let data = "#10=CIRCLE('',#2@);#11=ANNOTATION_CURVE_OCCURRENCE('',(),#10);";
    assert_rule(Code::Attributes, data, ",1.", &["", ",1.,2."]);
}
