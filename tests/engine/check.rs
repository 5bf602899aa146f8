//! `Document::check` on whole files. Each rule's own fixtures are beside the rule.

use std::collections::BTreeMap;

use callout_engine::{Code, InstanceId, Severity};

use crate::fixture::newest;
use crate::support::{CORPUS_FOLDERS, corpus_files};

fn errors(data: &str) -> Vec<(Code, Option<InstanceId>, Option<u64>)> {
    let file = format!(
        "ISO-10303-21;HEADER;ENDSEC;DATA;#1=DRAUGHTING_MODEL('',(#2),#5);#4=CARTESIAN_POINT('',(0.,0.));\
         #2=ANNOTATION_CURVE_OCCURRENCE('',(),#3);#5=GEOMETRIC_REPRESENTATION_CONTEXT('','',2);\
         #6=AXIS2_PLACEMENT_2D('',#4,$);\n{data}ENDSEC;END-ISO-10303-21;"
    );
    let found = newest().read(file).unwrap().check().into_iter();
    found.filter(|it| it.severity == Severity::Error).map(|it| (it.code, it.id, it.line)).collect()
}

#[test]
fn a_fault_is_reported_once_with_its_instance_and_line() {
    let at_circle = |code| [(code, Some(InstanceId(3)), Some(2))];
    assert_eq!(errors("#3=CIRCLE('',#6,1.);"), []);
    assert_eq!(errors("#3=CIRCLE('',#6,'one');"), at_circle(Code::Attributes));
    assert_eq!(errors("#3=CIRCLE('',#6);"), at_circle(Code::Attributes));
    assert_eq!(errors("#3=CIRCLE('',#9,1.);"), at_circle(Code::Reference));
    assert_eq!(errors("#3=CIRCLE('',#6,1.);#3=CIRCLE('',#6,2.);"), at_circle(Code::Syntax));
}

#[test]
fn every_sample_passes() {
    for sample in callout_samples::ALL {
        assert_eq!(newest().read(sample.bytes).unwrap().check(), [], "{}", sample.name);
    }
}

/// Each of these was confirmed by reading the file.
#[test]
fn the_corpus_breaks_only_the_known_rules() {
    let files = corpus_files(CORPUS_FOLDERS);
    let mut found = BTreeMap::new();
    for path in &files {
        let name = path.file_name().unwrap().to_str().unwrap();
        for finding in newest().external_files(true).open(path).unwrap().check() {
            if finding.severity != Severity::Note {
                *found.entry((name, finding.code.name())).or_insert(0) += 1;
            }
        }
    }
    let known = [
        (("827-9999-904.stp", "association-item"), 70),
        (("PDES-181.stp", "glyph-name"), 101),
        (("SOT-583-3.stp", "model-name"), 2),
        (("VentionAssembly_91043_v7.STEP", "model-items"), 5),
        (("VentionAssembly_91043_v7.STEP", "model-name"), 4),
        (("bug25171.stp", "reference"), 3),
        (("bug25171.stp", "syntax"), 2),
        (("bug33569.stp", "model-items"), 1),
        (("io1-tu-203.stp", "association-item"), 2),
        (("nist_ftc_07_asme1_ap242-e2.stp", "model-name"), 4),
        (("nist_ftc_10_asme1_ap242-e2.stp", "model-name"), 5),
        (("simple_sign.stp", "association-item"), 4),
        (("trj4_xr1-pe-214.stp", "missing-file"), 5),
        (("trj6_c1-pe-214.stp", "model-name"), 1),
        (("trj6_c1-sd-214.stp", "model-name"), 2),
    ];
    assert!(files.is_empty() || found == known.into(), "{found:#?}");
}
