//! Small parts of the Rust interface that a host needs and the program does not.

use std::io::Write;

use callout_engine::glam::dvec3;
use callout_engine::{Code, Colour, Element, Limits, OpenOptions, Segment};

use crate::fixture::{Fixture, assert_near, file, portable};

#[test]
fn an_item_gives_its_exact_curves_and_its_text() {
    let fixture = Fixture::new(
        "#100=DRAUGHTING_MODEL('',(#101,#103),#1);
         #101=ANNOTATION_CURVE_OCCURRENCE('',(#22),#102); #102=CIRCLE('',@<5,6>,4.);
         #103=ANNOTATION_TEXT_OCCURRENCE('',(#24),#104);
         #104=TEXT_LITERAL('','H7',@<20,30>,'baseline left',.RIGHT.,#15);",
    );
    let elements: Vec<_> = fixture.item(101).elements().collect();
    let [Element::Curve { path, stroke, colour, .. }] = &elements[..] else {
        panic!("{elements:?}")
    };
    assert_eq!((stroke.width(), *colour), (0.5, Some(Colour::rgb(255, 0, 0))));
    let arcs =
        path.segments().filter_map(|it| if let Segment::Arc(arc) = it { Some(arc) } else { None });
    let [arc] = arcs.collect::<Vec<_>>()[..] else { panic!("{path:?}") };
    assert_near([arc.at(std::f64::consts::PI).distance(dvec3(1.0, 6.0, 0.0))], [0.0], 1e-9);

    let elements: Vec<_> = fixture.item(103).elements().collect();
    let [Element::Text(run)] = elements[..] else { panic!("{elements:?}") };
    let frames: Vec<_> = run.glyph_frames().collect();
    assert_eq!((run.text(), frames.len()), ("H7", 2));
    assert_near(
        frames[0].transform_point3(dvec3(0.0, 1.0, 0.0)).to_array(),
        [20.0, 40.0, 0.0],
        1e-9,
    );
    let Some(Element::Curve { path, .. }) = run.outlines().next() else { panic!("no strokes") };
    assert_near([path.bounds().min.y, path.bounds().max.y], [30.5, 39.5], 0.51);
}

#[test]
fn a_diagnostic_prints_as_one_safe_line() {
    let fixture = Fixture::faulty(
        "#100=DRAUGHTING_MODEL('',(#101),#1); #101=ANNOTATION_SYMBOL_OCCURRENCE('',(#26),#102);
         #102=DEFINED_SYMBOL('',#103,#104); #104=SYMBOL_TARGET('',@<0,0>,1.,1.);
         #103=EXTERNALLY_DEFINED_SYMBOL(IDENTIFIER('a\\X\\1Bb'),#17);",
    );
    let printed = fixture.scene.diagnostics()[0].to_string();
    assert!(printed.starts_with("line 4: warning[missing-symbol]: #103 "), "{printed}");
    assert!(!printed.contains(char::is_control), "{printed:?}");
}

#[test]
fn symbol_files_obey_limits_whether_those_are_set_before_or_after() {
    let folder = tempfile::tempdir().unwrap();
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(file("", "").as_bytes()).unwrap();
    std::fs::write(folder.path().join("symbols.stpZ"), packed.finish().unwrap()).unwrap();
    let mut limits = Limits::default();
    limits.unpacked_size = 100;
    let (plain, folders) = (portable(), [folder.path()]);
    let is_refused = |options: OpenOptions| {
        Fixture::with(&options, "", "").warnings().contains(&(Code::MissingSymbol, 0))
    };
    assert!(!is_refused(plain.clone().symbols(&folders).unwrap()));
    assert!(is_refused(plain.clone().limits(limits).symbols(&folders).unwrap()));
    assert!(is_refused(plain.symbols(&folders).unwrap().limits(limits)));
}
