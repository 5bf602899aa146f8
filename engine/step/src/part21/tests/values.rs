//! Instances and their values.

use super::*;

fn string(writer: &str, written: &str) -> (String, bool) {
    let exchange = read(file(writer, &format!("#1=REPRESENTATION_ITEM('{written}');"))).unwrap();
    let warned = faults(&exchange) == [(Code::Encoding, Some(1), Some(2))];
    assert!(warned || exchange.diagnostics().is_empty(), "{:?}", exchange.diagnostics());
    (instance(&exchange, 1).name().into(), warned)
}

#[test]
fn simple_complex_short_and_lower_case_instances_read_alike() {
    let exchange = Exchange::from_data(
        "#1=MEASURE_REPRESENTATION_ITEM('a),(''',LENGTH_MEASURE(2.5),#9);
         #2 = ( REPRESENTATION_ITEM ( 'a),(''' ) /* ) ' */ MEASURE_WITH_UNIT ( 25.E-1 , #9 )
                MEASURE_REPRESENTATION_ITEM ( ) ) ;
         #3=MSRPIT('a),(''',A(B(+02.5)),#9);
         #4=(msrpit()measure_with_unit(2.5,#09)representation_item('a),('''));#9=NAMED_UNIT(*);",
    );
    let all: Vec<_> = exchange.instances_of(entity!("measure_with_unit")).collect();
    assert_eq!(all.iter().map(|it| it.id().0).collect::<Vec<_>>(), [1, 2, 3, 4]);
    for measure in all {
        assert_eq!(
            (measure.type_name(), &*measure.name()),
            ("measure_representation_item", "a),('")
        );
        assert_eq!(
            measure.get(attr!("measure_with_unit.value_component")).unwrap().real(),
            Ok(2.5)
        );
        assert_eq!(
            measure
                .references()
                .map(|it| it.map_or_else(|id| id, Instance::id))
                .collect::<Vec<_>>(),
            [InstanceId(9)]
        );
        assert!(measure.is(entity!("representation_item")) && !measure.is(entity!("point")));
    }
}

#[test]
fn the_type_is_the_first_of_the_most_specific() {
    let exchange = Exchange::from_data(
        "#1=(ANNOTATION_CURVE_OCCURRENCE()ANNOTATION_OCCURRENCE()LEADER_CURVE()PROJECTION_CURVE());
         #2=WIDGET('x');",
    );
    assert_eq!(instance(&exchange, 1).type_name(), "leader_curve");
    assert_eq!(instance(&exchange, 2).type_name(), "widget");
}

#[test]
fn vector_style_reads_in_both_orders() {
    let exchange = Exchange::from_data(
        "#1=VECTOR_STYLE('style',#3,0.5,$,'slash');#2=VECTOR_STYLE('slash','style',#3,0.5,$);",
    );
    for style in exchange.instances() {
        assert_eq!(style.get(attr!("pre_defined_item.name")).unwrap().string().unwrap(), "slash");
        assert_eq!(style.get(attr!("curve_style.curve_width")).unwrap().real(), Ok(0.5));
    }
}

#[test]
fn every_kind_of_value() {
    let exchange =
        Exchange::from_data("#1=X(3,3.,.RIGHT.,.U.,$,*,((1,2),()),BOX_HEIGHT(R(4.)),'#7');");
    let values: Vec<_> = instance(&exchange, 1).parameters().collect();
    assert_eq!((values[0].real(), values[1].integer()), (Ok(3.0), Ok(3)));
    assert_eq!((&*values[2].enumeration().unwrap(), values[3].boolean()), ("right", Ok(false)));
    assert!(values[4].is_null() && values[5].is_null());
    let lengths = values[6].list().unwrap().map(|list| list.list().unwrap().count());
    assert_eq!(lengths.collect::<Vec<_>>(), [2, 0]);
    assert_eq!((values[7].type_name().as_deref(), values[7].real()), (Some("box_height"), Ok(4.0)));
    assert_eq!(instance(&exchange, 1).references().count(), 0);
}

#[test]
fn errors_name_the_instance_line_attribute_and_cause() {
    let exchange =
        Exchange::from_data("\n\n#1=CIRCLE('',#8,\n1.E999);#2=CIRCLE('',#1,1. 2.);#3=CIRCLE('');");
    let get = |id, attribute| instance(&exchange, id).get(attribute);
    let (position, radius) = (attr!("conic.position"), attr!("circle.radius"));
    let lost = get(1, position).unwrap().instance().unwrap_err();
    assert_eq!((lost.code, lost.id, lost.line), (Code::Reference, Some(InstanceId(1)), Some(3)));
    assert_eq!(lost.message, "circle.position refers to #8, which is missing");
    let infinite = get(1, radius).unwrap().real().unwrap_err();
    assert_eq!(infinite.message, "circle.radius has 1.E999, which is not a finite number");
    assert_eq!(
        get(2, position).unwrap().instance_of(entity!("placement")).unwrap_err().code,
        Code::Attributes
    );
    assert!(get(2, radius).unwrap().real().is_err());
    assert_eq!(
        get(3, radius).unwrap_err().message,
        "circle has too few parameters: radius is missing"
    );
}

#[test]
fn ids_may_be_in_any_order_and_of_any_size() {
    let exchange =
        Exchange::from_data("#18446744073709551615=A();#7=B();#4000000000000=C();#8=D();");
    assert_eq!(ids(&exchange), [7, 8, 4_000_000_000_000, u64::MAX]);
    assert_eq!(instance(&exchange, u64::MAX).source(), "#18446744073709551615=A();");
    assert!([0, 9, u64::MAX - 1].iter().all(|&id| exchange.get(InstanceId(id)).is_none()));
}

#[test]
fn escapes() {
    for (written, meant) in [
        (r"it''s \\ /* */;", r"it's \ /* */;"),
        (r"\S\10.1\X\B0", "±0.1°"),
        (r"\PE\\S\0\PA\\S\0", "А°"),
        (r"\S\'1", "§1"),
        (r"\S\'", "§"),
        (r"\S\''", "§"),
        (r"\S\\", "Ü"),
        (r"C:\\S\\", r"C:\S\"),
        ("\\X2\\56\r\nF397\n62\\X0\\", "図面"),
        (r"\X2\d840dc0b\X0\\X4\0002000B\X0\", "𠀋𠀋"),
        (r"a\N\b C:\temp", r"ab C:\temp"),
    ] {
        assert_eq!(string("", written), (meant.into(), false), "{written}");
    }
}

#[test]
fn a_malformed_escape_costs_only_itself() {
    for (written, meant) in [
        (r"a\X2\00B\X0\b", "a\u{fffd}b"),
        (r"a\X2\00ZZ\X0\b", "a\u{fffd}b"),
        (r"a\X2\00B1 b", "a±\u{fffd} b"),
        (r"a\X2\D800\X0\", "a\u{fffd}"),
        (r"a\X4\00110000\X0\", "a\u{fffd}"),
        (r"a\X\é", "a\u{fffd}é"),
    ] {
        assert_eq!(string("", written), (meant.into(), true), "{written}");
    }
}

#[test]
fn doubled_escapes_are_read_only_from_the_writer_that_doubles_them() {
    assert_eq!(string("PRO/ENGINEER", r"40.9\\X\\B0").0, "40.9°");
    assert_eq!(string("PRO/ENGINEER", r"C:\\X\\parts").0, r"C:\X\parts");
    assert_eq!(string("", r"40.9\\X\\B0").0, r"40.9\X\B0");
}
