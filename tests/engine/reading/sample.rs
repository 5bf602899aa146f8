//! The gearbox cover's twin, which has only strokes, against the cover itself.

use callout_engine::{
    CharacteristicSource, Document, Inspection, InspectionRecord, Preset, Requirement,
};

use crate::fixture::newest;
use crate::support::root;

fn open(name: &str, preset: Preset) -> Document {
    newest().preset(preset).open(root().join("samples").join(name)).unwrap()
}

#[test]
fn the_twin_gives_the_limits_counts_and_datums_of_the_cover() {
    let [cover, twin] = ["gearbox-cover.stp", "gearbox-cover-strokes.stp"].map(|name| {
        let report = open(name, Preset::V0_3).report();
        let measured = report
            .characteristics
            .iter()
            .filter(|it| it.unit.is_some() && it.type_name != "surface-texture");
        let mut rows = Vec::from_iter(measured.map(|it| {
            // Limits are drawn without the nominal value that the cover stores with them.
            let nominal = it.nominal.filter(|_| it.lower.is_none());
            format!(
                "{:?}",
                (it.count, nominal, it.lower, it.upper, it.unit, &it.datums, it.is_unit_assumed)
            )
        }));
        rows.sort();
        rows
    });
    assert!(cover.len() > 35);
    assert_eq!(twin, cover);
}

#[test]
fn an_older_preset_reads_the_words_and_keeps_its_rows() {
    let report = open("gearbox-cover-strokes.stp", Preset::V0_2).report();
    assert!(report.annotations.iter().any(|it| it.read.as_deref() == Some("⌖ | ⌀0.03 | A | B")));
    for it in &report.characteristics {
        assert_eq!(
            (&it.requirement, it.source),
            (&Requirement::Graphic, CharacteristicSource::Strokes)
        );
    }
}

#[test]
fn a_report_from_before_strokes_were_read_keeps_every_number_and_shows_no_change() {
    let [before, now] =
        [Preset::V0_2, Preset::V0_3].map(|it| open("gearbox-cover-strokes.stp", it));
    let old = Inspection::new(&before, &before.report());
    // The reports of 0.2 have no check.
    let csv = old.to_csv().replace(",check,", ",other,");
    let new = Inspection::new(&now, &now.report())
        .against(&InspectionRecord::read(csv.as_bytes()).unwrap());
    assert_eq!(Vec::from_iter(new.changes()), []);
    let balloons = |it: &Inspection<'_>| {
        let mut all = Vec::from_iter(it.characteristics().iter().map(|it| (it.number, it.id)));
        all.dedup();
        all
    };
    assert_eq!(balloons(&new), balloons(&old));

    // The report that it writes holds them for the next revision, items and all.
    let record = InspectionRecord::read(new.to_csv().as_bytes()).unwrap();
    let next = Inspection::new(&now, &now.report()).against(&record);
    assert_eq!((balloons(&next), next.changes().count()), (balloons(&old), 0));
}

#[test]
fn the_rows_of_a_composite_frame_have_their_balloons_beside_them() {
    let document = open("gearbox-cover.stp", Preset::V0_3);
    let inspection = Inspection::new(&document, &document.report());
    let [upper, lower] = ["⌖ | ⌀0.5 Ⓜ", "⌖ | ⌀0.25 Ⓜ"].map(|start| {
        inspection.characteristics().iter().find(|it| it.text.starts_with(start)).unwrap()
    });
    let view = &document.views()[upper.view.unwrap() - 1];
    let scene = document.scene(view);
    let balloons = inspection.balloons(view, &scene);
    let [above, below] = [upper, lower].map(|it| {
        let own = balloons.iter().find(|item| item.id() == Some(it.id)).unwrap();
        scene.camera().project(own.bounds().centre()).y
    });
    assert!(above > below && upper.number < lower.number);
}
