//! Semantic PMI is either a characteristic or reported by its id, by a count that is made without
//! callout's reader.

use std::collections::BTreeSet;
use std::path::Path;

use callout_engine::{Code, SceneOptions, Severity};

use super::corpus::is_dimension_or_tolerance;
use super::{file, mm, open, problems, report, texts};
use crate::support::{CORPUS_FOLDERS, corpus_files, instances};

/// Whether an instance states a requirement of its own, by its text.
fn is_pmi(text: &str) -> bool {
    let kinds = "DATUM COMMON_DATUM DATUM_TARGET PLACED_DATUM_TARGET_FEATURE \
        SURFACE_TEXTURE_REPRESENTATION DEFAULT_TOLERANCE_TABLE GPS_FILTRATION_SPECIFICATION \
        INSTANCED_FEATURE THREAD TURNED_KNURL CHAMFER EDGE_ROUND FILLET MARKING";
    let is_own = |word: &str| {
        is_dimension_or_tolerance(word)
            || kinds.split_whitespace().any(|kind| kind == word)
            || ["_HOLE", "_HOLE_DEFINITION"].iter().any(|end| word.ends_with(end))
            || word.starts_with("WELD")
    };
    // An enumeration such as .STATISTICAL_TOLERANCE. is no keyword.
    let is_keyword = |word: &str| text.contains(&format!("{word}("));
    let words = instances::keywords(text).into_iter();
    let mut words = words.filter(|word| word.len() > 4 && word.starts_with(char::is_alphabetic));
    words.any(|word| is_own(word) && is_keyword(word))
        || text.starts_with("PROPERTY_DEFINITION('part property'")
}

/// How many of a file's instances of PMI are listed, and how many are only reported.
#[track_caller]
fn account(path: &Path) -> [usize; 2] {
    // Most of a file is geometry, which is passed over for speed.
    let geometry = ["CARTESIAN_", "DIRECTION(", "ORIENTED_EDGE(", "EDGE_CURVE(", "AXIS2_", "B_SPL"];
    let is_geometry = |text: &str| geometry.iter().any(|start| text.starts_with(start));
    let stated = instances::read(path).into_iter();
    let stated = stated.filter(|(_, text)| !is_geometry(text) && is_pmi(text));
    let stated: BTreeSet<u64> = stated.map(|(id, _)| id).collect();
    if stated.is_empty() {
        return [0; 2];
    }
    let report = open(std::fs::read(path).unwrap()).report_with(&SceneOptions::new().part(false));
    let listed = BTreeSet::from_iter(report.characteristics.iter().map(|it| it.id.0));
    let warned = problems(&report)
        .into_iter()
        .filter(|it| (it.0, it.1) == (Severity::Warning, Code::Unsupported));
    let (warned, rest) = (BTreeSet::from_iter(warned.map(|it| it.2)), &stated - &listed);
    assert_eq!(&rest - &warned, BTreeSet::new(), "lost without a word in {}", path.display());
    [stated.len() - rest.len(), rest.len()]
}

#[test]
fn no_pmi_of_the_corpus_is_lost_without_a_word() {
    let files = corpus_files(CORPUS_FOLDERS);
    let counts = files.iter().map(|path| account(path));
    let [listed, reported] = counts.fold([0; 2], |a, b| [a[0] + b[0], a[1] + b[1]]);
    // All that are only reported are of one AP224 file: 12 features, 2 chamfers and 8 notes.
    assert!(files.is_empty() || listed > 1400 && reported == 22, "{listed} {reported}");
}

#[test]
fn what_callout_cannot_read_is_reported_by_its_id() {
    let data = mm(90, 0.1)
        + "#100=FLATNESS_TOLERANCE('','',#90,$);#101=BASIC_ROUND_HOLE('',$,$,$,#90,$,$,.T.);
        #200=(CHARACTERIZED_OBJECT('','')FEATURE_DEFINITION()INSTANCED_FEATURE()SHAPE_ASPECT('','',$,.T.)THREAD());
        #201=TURNED_KNURL('','diamond');#202=CHAMFER('','',$,.T.);#203=ROUND_HOLE('','');
        #204=DEFAULT_TOLERANCE_TABLE('',(),$);#205=GPS_FILTRATION_SPECIFICATION(#100,());
        #206=WELD_SEAM('');#207=WOBBLE_TOLERANCE('','',#90,$);
        #208=PROPERTY_DEFINITION('part property','part note',$);
        #209=PROPERTY_DEFINITION('default tolerances','',$);
        #210=GEOMETRIC_TOLERANCE_RELATIONSHIP('simultaneity','',#100,#100);
        #211=PLUS_MINUS_TOLERANCE($,#203);#212=BASIC_ROUND_HOLE_OCCURRENCE('',$,$,.T.,#203);
        #300=GENERAL_FEATURE('','');#301=WHOLESALE_PRICE('');";
    let report = report(&data);
    assert_eq!(report.characteristics.len(), 2, "{:?}", texts(&report));
    let expected = (200..=212).map(|id| (Severity::Warning, Code::Unsupported, id));
    assert_eq!(problems(&report), Vec::from_iter(expected));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("unread.stp");
    std::fs::write(&path, file("", &data)).unwrap();
    assert_eq!(account(&path), [2, 9]);
}

#[test]
fn a_thread_is_reported_in_a_file_with_no_other_pmi() {
    let report = report("#100=THREAD('','');");
    assert_eq!(problems(&report), [(Severity::Warning, Code::Unsupported, 100)]);
}

#[test]
fn an_incomplete_line_is_reported_with_the_term_that_is_not_known() {
    let report = report(&format!(
        "{}#100=(GEOMETRIC_TOLERANCE('','',#90,$)GEOMETRIC_TOLERANCE_WITH_MODIFIERS((.PEAK_HEIGHT.))
         ROUNDNESS_TOLERANCE());",
        mm(90, 0.1)
    ));
    assert_eq!(problems(&report), [(Severity::Warning, Code::Unsupported, 100)]);
    let says = "'○ | 0.1 (incomplete)' has 'peak_height', which callout cannot read";
    assert!(report.diagnostics.iter().any(|it| it.message == says));
}

#[test]
fn a_note_is_listed_in_a_file_with_no_other_pmi() {
    let report = report(
        "#100=PROPERTY_DEFINITION('semantic text','',$);#101=REPRESENTATION('',(#102),$);
         #102=DESCRIPTIVE_REPRESENTATION_ITEM('','BREAK ALL EDGES');
         #103=PROPERTY_DEFINITION_REPRESENTATION(#100,#101);",
    );
    assert_eq!(texts(&report), ["BREAK ALL EDGES"]);
}
