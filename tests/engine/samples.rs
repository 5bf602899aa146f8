//! The samples hold what they say they hold, and all of it is drawn.

use callout_engine::{Report, Severity, Status};

use crate::fixture::newest;

fn report(name: &str) -> Report {
    let sample = callout_samples::ALL.iter().find(|sample| sample.name == name).unwrap();
    newest().read(sample.bytes).unwrap().report()
}

#[test]
fn every_occurrence_is_drawn_without_a_warning() {
    for sample in callout_samples::ALL {
        let report = report(sample.name);
        assert!(!report.annotations.is_empty(), "{}", sample.name);
        for occurrence in report.annotations.iter().flat_map(|annotation| &annotation.occurrences) {
            assert_eq!(occurrence.status, Status::Drawn, "{}: {occurrence:?}", sample.name);
        }
        for diagnostic in &report.diagnostics {
            assert_eq!(diagnostic.severity, Severity::Note, "{}: {diagnostic:?}", sample.name);
        }
    }
}

/// The generator names each callout by the words that it letters.
#[test]
fn the_housing_means_what_its_strokes_say() {
    let report = report("housing-pmi.stp");
    let bare = |text: &str| text.replace("4×", "4X").replace([' ', '|', '[', ']'], "");
    let mut compared = 0;
    for annotation in &report.annotations {
        let Some(meaning) = &annotation.meaning else { continue };
        // The strokes of a fit do not give its deviations.
        assert_eq!(bare(meaning.split('(').next().unwrap()), bare(&annotation.name));
        assert!(annotation.targets.iter().any(|target| !target.geometry.is_empty()), "{meaning}");
        compared += 1;
    }
    assert_eq!(compared, 15);
}

#[test]
fn an_engraving_leads_to_its_window_and_on_to_the_other_hand() {
    let report = report("handed-pair.stp");
    let other_hands: Vec<_> = (report.annotations.iter())
        .filter(|annotation| annotation.occurrences[0].texts == ["KEEP CLOSED"])
        .flat_map(|engraving| report.related(engraving.targets[0].product.unwrap()))
        .map(|(link, other)| (link.relation_type.as_str(), other.product_id.as_str()))
        .collect();
    assert_eq!(other_hands, [("mirrored part", "CO-2002"), ("mirrored part", "CO-2001")]);
}
