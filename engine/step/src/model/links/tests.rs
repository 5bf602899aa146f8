use super::*;
use crate::model::product::{product_relationships, products};

/// Products #1 and #5 with shapes #4 and #8, faces #11 to #13, and callout #21 of occurrence #20.
const PARTS: &str = "
#1=PRODUCT('A-1','frame','',());#2=PRODUCT_DEFINITION_FORMATION('','',#1);
#3=PRODUCT_DEFINITION('','',#2,$);#4=PRODUCT_DEFINITION_SHAPE('','',#3);
#5=PRODUCT('B-2','pin',$,());#6=PRODUCT_DEFINITION_FORMATION('','',#5);
#7=PRODUCT_DEFINITION('','',#6,$);#8=PRODUCT_DEFINITION_SHAPE('','',#7);
#11=ADVANCED_FACE('',(),$,.T.);#12=ADVANCED_FACE('',(),$,.T.);#13=ADVANCED_FACE('',(),$,.T.);
#20=ANNOTATION_CURVE_OCCURRENCE('',(),$);#21=DRAUGHTING_CALLOUT('Size.1',(#20));
#31=SHAPE_ASPECT('bore','',#4,.T.);#32=SHAPE_ASPECT('flanks','',#4,.T.);
#33=GEOMETRIC_ITEM_SPECIFIC_USAGE('','',#31,$,#11);
#34=ITEM_IDENTIFIED_REPRESENTATION_USAGE('','',#32,$,SET_REPRESENTATION_ITEM((#13,#12)));";

fn read(data: &str) -> (Exchange, Links) {
    let exchange = Exchange::from_data(&format!("{PARTS}{data}"));
    assert_eq!(exchange.diagnostics(), []);
    let links = Links::new(&exchange);
    (exchange, links)
}

/// The id, product and geometry of each target of callout #21.
fn targets(data: &str) -> Vec<(u64, Option<u64>, Vec<u64>)> {
    let (exchange, links) = read(data);
    let targets = links.targets(&exchange, &[InstanceId(21), InstanceId(20)]).into_iter();
    let numbers = |ids: Vec<InstanceId>| ids.iter().map(|id| id.0).collect();
    targets.map(|it| (it.id.0, it.product.map(|id| id.0), numbers(it.geometry))).collect()
}

/// The product and geometry of #50, with which the callout is associated.
fn through(data: &str) -> (Option<u64>, Vec<u64>) {
    let found = targets(&format!("{data}#99=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#50,$,#21);"));
    let [(50, product, geometry)] = &found[..] else { panic!("{found:?}") };
    (*product, geometry.clone())
}

#[test]
fn a_callout_and_its_occurrence_share_their_targets() {
    let found = targets(
        "#40=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#32,$,#20);
         #41=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#31,$,#21);
         #42=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#31,$,#20);",
    );
    assert_eq!(found, [(31, Some(1), vec![11]), (32, Some(1), vec![12, 13])]);
}

#[test]
fn relationships_dimensions_and_tolerances_lead_to_their_features() {
    let all = (Some(1), vec![11, 12, 13]);
    assert_eq!(through("#50=SHAPE_ASPECT_RELATIONSHIP('','',#31,#32);"), all);
    let location = "#50=FLATNESS_TOLERANCE('','',$,#51);#51=DIMENSIONAL_LOCATION('','',#31,#32);";
    assert_eq!(through(location), all);
    assert_eq!(through("#50=DIMENSIONAL_SIZE(#31,'diameter');"), (Some(1), vec![11]));
    assert_eq!(through("#50=PROPERTY_DEFINITION('note','',#31);"), (Some(1), vec![11]));
}

#[test]
fn a_group_leads_to_its_members_even_round_a_loop() {
    let group =
        "#50=COMPOSITE_GROUP_SHAPE_ASPECT('','',#4,.T.);#51=COMPOSITE_SHAPE_ASPECT('','',#4,.T.);
        #52=SHAPE_ASPECT_RELATIONSHIP('','',#50,#51);#53=SHAPE_ASPECT_RELATIONSHIP('','',#51,#31);
        #54=SHAPE_ASPECT_RELATIONSHIP('','',#51,#50);#55=DIMENSIONAL_LOCATION('','',#50,#32);";
    assert_eq!(through(group), (Some(1), vec![11]));
}

#[test]
fn a_datum_leads_to_its_feature() {
    let datum = "#50=DATUM('','',#4,.F.,'A');#51=SHAPE_ASPECT_RELATIONSHIP('','',#32,#50);";
    assert_eq!(through(datum), (Some(1), vec![12, 13]));
}

#[test]
fn a_whole_part_and_its_use_in_an_assembly_lead_to_the_part() {
    assert_eq!(through("#50=PRODUCT_DEFINITION_SHAPE('','',#3);"), (Some(1), vec![]));
    let used = "#50=PRODUCT_DEFINITION_SHAPE('','',#51);
        #51=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#3,#7,$);";
    assert_eq!(through(used), (Some(5), vec![]));
}

#[test]
fn older_files_associate_two_aspects() {
    let found = targets(
        "#40=SHAPE_ASPECT('','',#8,.F.);#41=PROPERTY_DEFINITION('','',#40);
         #42=SHAPE_REPRESENTATION('',(#21),$);#43=SHAPE_DEFINITION_REPRESENTATION(#41,#42);
         #50=SHAPE_ASPECT('','',#8,.T.);#51=PROPERTY_DEFINITION('','',#50);
         #52=SHAPE_REPRESENTATION('',(#12),$);#53=SHAPE_DEFINITION_REPRESENTATION(#51,#52);
         #60=SHAPE_ASPECT_ASSOCIATIVITY('','',#50,#40);",
    );
    assert_eq!(found, [(50, Some(5), vec![12])]);
}

#[test]
fn a_dimension_text_leads_to_its_dimension() {
    let (exchange, links) = read(
        "#40=ANNOTATION_TEXT_OCCURRENCE('',(),#41);
         #41=DIMENSION_TEXT_ASSOCIATIVITY('','8',$,'',.RIGHT.,$,#42,#21);#42=REPRESENTATION_MAP($,#43);
         #43=SHAPE_DIMENSION_REPRESENTATION('',(),$);#44=DIMENSIONAL_SIZE(#31,'diameter');
         #45=DIMENSIONAL_CHARACTERISTIC_REPRESENTATION(#44,#43);",
    );
    let expected = Target {
        id: InstanceId(44),
        type_name: "dimensional_size".into(),
        name: "diameter".into(),
        product: Some(InstanceId(1)),
        geometry: vec![InstanceId(11)],
        provenance: None,
    };
    assert_eq!(links.targets(&exchange, &[InstanceId(40)]), [expected]);
}

#[test]
fn associativity_reads_both_ways_and_reports_a_lost_end() {
    let (_, links) = read(
        "#40=ANNOTATION_TEXT_OCCURRENCE('',(),$);#41=ANNOTATION_OCCURRENCE_ASSOCIATIVITY('','',#40,#20);
         #42=ANNOTATION_OCCURRENCE_ASSOCIATIVITY('','',#40,#77);",
    );
    assert_eq!(links.associated(InstanceId(40)), [InstanceId(20)]);
    assert_eq!(links.associated(InstanceId(20)), [InstanceId(40)]);
    assert_eq!(
        links.diagnostics().iter().map(|it| it.id).collect::<Vec<_>>(),
        [Some(InstanceId(42))]
    );
}

#[test]
fn a_placeholder_finds_its_graphics_by_association_definition_or_name() {
    let stands_for = |name: &str, data: &str| {
        let (_, links) = read(&format!(
            "#40=ANNOTATION_PLACEHOLDER_OCCURRENCE('',(),$,.GPS_DATA.,1.);
             #41=DRAUGHTING_CALLOUT('{name}',(#40));{data}"
        ));
        links.placeholder_of(InstanceId(40)).map(|id| id.0)
    };
    let with = "#42=DRAUGHTING_MODEL_ITEM_ASSOCIATION_WITH_PLACEHOLDER('','',#31,$,";
    assert_eq!(stands_for("other", &format!("{with}#21,#40);")), Some(21));
    let shared = format!("{with}#41,#40);#43=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#31,$,#21);");
    assert_eq!(stands_for("other", &shared), Some(21));
    assert_eq!(stands_for("Size.1", ""), Some(21));
    assert_eq!(stands_for("other", ""), None);
}

#[test]
fn products_are_listed_with_their_sound_relationships() {
    let (exchange, _) = read(
        "#40=PRODUCT_RELATIONSHIP('','mirrored part',$,#1,#5);#41=PRODUCT_RELATIONSHIP('','',$,#1,#3);",
    );
    let mut diagnostics = Diagnostics::default();
    let names: Vec<_> = products(&exchange, &mut diagnostics)
        .into_iter()
        .map(|it| [it.product_id, it.name])
        .collect();
    assert_eq!(names, [["A-1", "frame"], ["B-2", "pin"]]);
    let [tie] = &product_relationships(&exchange, &mut diagnostics)[..] else {
        panic!("one is sound")
    };
    assert_eq!((tie.relation_type.as_str(), &tie.description), ("mirrored part", &None));
    assert_eq!((tie.relating.0, tie.related.0), (1, 5));
    assert_eq!(diagnostics.as_slice()[0].id, Some(InstanceId(41)));
}
