//! Nothing that a real file states is left out, by a count that is made without callout's reader.

use std::collections::BTreeSet;

use callout_engine::{InstanceId, ViewKind};

use super::open;
use super::semantic::{assert_nothing_overlaps, wire};
use crate::support::{corpus_files, instances};

pub fn is_dimension_or_tolerance(keyword: &str) -> bool {
    let dimensions = [
        "DIMENSIONAL_SIZE",
        "DIMENSIONAL_LOCATION",
        "DIRECTED_DIMENSIONAL_LOCATION",
        "ANGULAR_SIZE",
        "ANGULAR_LOCATION",
    ];
    dimensions.iter().any(|start| keyword.starts_with(start))
        || keyword.ends_with("_TOLERANCE") && keyword != "PLUS_MINUS_TOLERANCE"
}

#[test]
fn every_dimension_and_tolerance_is_listed_and_drawn() {
    let (files, mut total, mut flagged) =
        (corpus_files(&["annotated", "drawings", "more", "pmi"]), 0, Vec::new());
    for path in &files {
        let name = path.file_name().unwrap().to_str().unwrap();
        let stated = instances::read(path).into_iter();
        let stated = stated.filter(|(_, text)| {
            instances::keywords(text).into_iter().any(is_dimension_or_tolerance)
        });
        let stated: BTreeSet<_> = stated.map(|(id, _)| InstanceId(id)).collect();
        if stated.is_empty() {
            continue;
        }
        let document = open(std::fs::read(path).unwrap());
        let report = document.report();
        let listed: BTreeSet<_> = report.characteristics.iter().map(|it| it.id).collect();
        // Only the requirements of one callout share an id.
        let rows = report.characteristics.iter().map(|it| (it.id, it.type_name, &it.text));
        assert_eq!(BTreeSet::from_iter(rows).len(), report.characteristics.len(), "{name}");
        assert!(listed.is_superset(&stated), "{name}");
        let mut drawn = BTreeSet::new();
        for view in document.views().iter().filter(|view| view.kind == ViewKind::Semantic) {
            let scene = wire(&document, view);
            assert_nothing_overlaps(&scene, &format!("{name}, {}", view.name));
            drawn.extend(
                scene
                    .items()
                    .filter(|(_, it)| it.texts().next().is_some())
                    .filter_map(|(_, it)| it.annotation()),
            );
        }
        assert!(drawn.is_superset(&stated), "{name}");
        total += stated.len();
        let outside = report.characteristics.iter().filter(|it| it.is_modelled_outside());
        flagged.extend(outside.map(|it| {
            let verdict = if it.is_out_of_tolerance() { "fault" } else { "fit" };
            format!("{name} {} {} {verdict}", it.text, it.modelled.unwrap())
        }));
    }
    if !files.is_empty() {
        assert!(total > 1000, "{total}");
        flagged.sort();
        assert_eq!(flagged, CONFIRMED);
    }
}

/// The first is a hole of radius 1.75 mm, whose size and tolerance the writer has rounded to one
/// decimal of an inch. The rest are modelled at a nominal size that their deviations leave out.
const CONFIRMED: [&str; 5] = [
    "bug31685_3.stp 3X ⌀0.1 +0/-0 in (NOTE 4) 0.137795 fault",
    "bug32087_part.stp 10 -0.02/-0.04 10 fit",
    "nist_ftc_10_asme1_ap242-e2.stp ⌀3.5 G6 (+0.012/+0.004) 3.5 fit",
    "nist_ftc_10_asme1_ap242-e2.stp ⌀3.5 G6 (+0.012/+0.004) 3.5 fit",
    "nist_ftc_10_asme1_ap242-e2.stp ⌀3.5 G6 (+0.012/+0.004) 3.5 fit",
];
