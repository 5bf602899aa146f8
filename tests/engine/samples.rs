//! The samples hold what they say they hold, and all of it is drawn.

use callout_engine::glam::dvec3;
use callout_engine::{Document, Report, SceneOptions, Severity, Status};

use crate::fixture::newest;
use crate::solids::measure::measure;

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

/// The volume is worked out from the generator's sizes, with Pappus's rule for fillets and chamfers.
#[test]
fn the_gearbox_cover_is_a_closed_solid_of_its_designed_size() {
    let document = newest().open(crate::support::root().join("samples/gearbox-cover.stp")).unwrap();
    let options = SceneOptions::new().tolerance(0.01);
    let found = measure(&document.part_scene(&options).unwrap());
    assert_eq!(found.open_sides, 0);
    assert!(found.bounds.size().abs_diff_eq(dvec3(210.0, 160.0, 58.0), 1e-6));
    assert!((found.volume / 422_449.03 - 1.0).abs() < 5e-4, "{}", found.volume);
}

#[test]
fn the_gearbox_covers_twin_draws_the_same_strokes_and_says_nothing() {
    let open = |name| newest().open(crate::support::root().join("samples").join(name)).unwrap();
    let [cover, twin] = ["gearbox-cover.stp", "gearbox-cover-strokes.stp"].map(open);
    let curves = |document: &Document| {
        let scene = document.scene(document.view("4 Bores in section").unwrap());
        Vec::from_iter(scene.items().map(|(_, item)| item.bounds()))
    };
    assert!(curves(&cover).len() > 15 && curves(&cover) == curves(&twin));
    for annotation in &twin.report().annotations {
        assert!(annotation.meaning.is_none(), "{}", annotation.name);
        assert!(annotation.occurrences.iter().all(|it| it.texts.is_empty()));
    }
}
