//! What ties annotations to each other, to features and to products.

use callout_engine::InstanceId;

use crate::fixture::Fixture;

#[test]
fn a_note_leads_to_its_leader_its_product_and_that_products_mirror_image() {
    let fixture = Fixture::new(
        "#100=DRAUGHTING_MODEL('',(#101,#103),#1);
         #101=ANNOTATION_TEXT_OCCURRENCE('',(#24),#102);
         #102=TEXT_LITERAL('','A',@<0,0>,'baseline left',.RIGHT.,#15);
         #103=LEADER_CURVE('',(#20),#104);#104=POLYLINE('',(<0,0>,<-9,-9>));
         #105=ANNOTATION_OCCURRENCE_ASSOCIATIVITY('','',#101,#103);
         #110=PRODUCT('L','left','',());#111=PRODUCT_DEFINITION_FORMATION('','',#110);
         #112=PRODUCT_DEFINITION('','',#111,$);#113=PRODUCT_DEFINITION_SHAPE('','',#112);
         #114=SHAPE_ASPECT('bore','',#113,.T.);
         #115=DRAUGHTING_MODEL_ITEM_ASSOCIATION('','',#114,#100,#101);
         #120=PRODUCT('R','right','',());#121=PRODUCT_RELATIONSHIP('','mirrored part',$,#110,#120);",
    );
    assert_eq!(fixture.occurrence(101).associated, [InstanceId(103)]);
    let report = fixture.document.report();
    let [target] = &report.annotation(InstanceId(101)).unwrap().targets[..] else { panic!() };
    assert_eq!((target.name.as_str(), target.product), ("bore", Some(InstanceId(110))));
    assert!(report.related(InstanceId(110)).map(|(_, product)| &product.name).eq(["right"]));
}
