//! The SFC form of SXF: each feature, damage, and the twins of the corpus.

use std::collections::BTreeSet;

use callout_engine::{
    Appearance, Backend, Code, Colour, Diff, InstanceId, Picture, Rasteriser, Severity, Status,
};
use proptest::prelude::*;

use crate::fixture::{Fixture, newest, portable};
use crate::support::corpus;

/// One of each of the 34 features, on a sheet of 200 by 150 mm.
const EVERY: &str = include_str!("sfc/every-feature.sfc");

fn open(bytes: impl Into<Vec<u8>>) -> Fixture {
    let document = portable().read(bytes).unwrap();
    Fixture { scene: document.scene(document.default_view()), document }
}

fn edited(old: &str, new: &str) -> Fixture {
    assert!(EVERY.contains(old), "{old}");
    open(EVERY.replacen(old, new, 1))
}

fn annotations(fixture: &Fixture) -> BTreeSet<u64> {
    fixture.scene.items().map(|(_, item)| item.annotation().unwrap().0).collect()
}

/// Those that are not about the two symbols whose shapes the file does not hold.
fn faults(fixture: &Fixture) -> Vec<(Code, u64)> {
    fixture.warnings().into_iter().filter(|(code, _)| *code != Code::MissingSymbol).collect()
}

#[test]
fn every_feature_is_drawn_where_its_numbers_say() {
    let keywords = EVERY.lines().filter_map(|line| line.split_once(" = ")?.1.split_once('('));
    assert_eq!(keywords.map(|(keyword, _)| keyword).collect::<BTreeSet<_>>().len(), 34);
    let sheet = open(EVERY);
    assert_eq!(sheet.warnings(), [(Code::MissingSymbol, 290), (Code::MissingSymbol, 390)]);
    assert!(sheet.document.check().iter().all(|it| it.severity != Severity::Error));
    assert_eq!(crate::fixture::corners(sheet.scene.bounds()), [0.0, 0.0, 200.0, 150.0]);

    sheet.assert_bounds(180, [130.0, 10.0, 130.0, 30.0]);
    sheet.assert_bounds(220, [72.0, 42.0, 88.0, 58.0]);
    sheet.assert_bounds(230, [105.0, 38.0, 115.0, 62.0]);
    sheet.assert_bounds(240, [140.0, 50.0, 152.0, 55.0]);
    sheet.ink([160.0, 40.0, 180.0, 60.0]).assert(&[[170.0, 54.0]], &[[170.0, 57.0]]);
    // Fresnel's integrals for s = A.
    sheet.assert_bounds(260, [160.0, 10.0, 179.506, 13.274]);
    sheet.assert_bounds(370, [10.0, 10.0, 40.0, 35.0]);

    let own = sheet.item(210);
    assert_eq!(own.colour(), Some(Colour::rgb(10, 120, 200)));
    assert_eq!(
        (own.stroke().unwrap().width(), own.stroke().unwrap().dashes()),
        (0.31, &[3.0, 1.0][..])
    );
    assert!(own.layers().eq(["shown"]));
    assert_eq!(sheet.occurrence(410).status, Status::Hidden);

    // Its anchor is the middle of the top of its box.
    let text = sheet.item(280);
    assert!(text.texts().eq([r"it's 50\50, (A)"]));
    let [left, bottom, right, top] = crate::fixture::bounds(text);
    assert!(left > 39.0 && right < 81.0 && right - left > 38.0 && bottom > 133.0 && top < 140.0);

    let ink = sheet.ink([0.0, 0.0, 130.0, 100.0]);
    ink.assert(&[[15.0, 15.0], [25.0, 30.0]], &[[25.0, 20.0], [12.0, 34.0]]);
    // One arrow points out and one in; there is one extension line; the angle is 90°, not 270°.
    ink.assert(
        &[[12.7, 80.3], [52.7, 80.3], [10.0, 70.0], [79.14, 84.14]],
        &[[47.3, 80.3], [50.0, 70.0], [45.0, 70.0]],
    );
}

#[test]
fn shift_jis_may_end_a_string_in_the_code_of_a_backslash() {
    let [before, after] = <[&str; 2]>::try_from(Vec::from_iter(EVERY.split("DEBURR"))).unwrap();
    let before = before.replace('°', "");
    let sheet = open([before.as_bytes(), b"\x8d\x5c\x95\x5c", after.as_bytes()].concat());
    assert!(sheet.scene.items().any(|(_, item)| item.texts().eq(["構表"])));
    assert!(!sheet.document.report().diagnostics.iter().any(|it| it.code == Code::Encoding));
    // Some writers close a string with the apostrophe alone, or wrap a record.
    for (old, new) in [(r"DEBURR\'", "DEBURR'"), (r"DEBURR\',", "DEBURR\\',\r\n  ")] {
        let sheet = edited(old, new);
        assert!(
            faults(&sheet).is_empty()
                && sheet.scene.items().any(|(_, it)| it.texts().eq(["DEBURR"]))
        );
    }
}

#[test]
fn a_damaged_feature_costs_only_itself_and_is_named_by_its_own_id_and_line() {
    let whole = annotations(&open(EVERY));
    for (old, new, id, lost) in [
        ("'80','50','8')", "'80','fifty','8')", 220, Some(220)),
        ("'80','50','8')", "'80','50')", 220, Some(220)),
        ("'80','50','8')", "'80','50,'8')", 220, Some(220)),
        ("'80','50','8')", "'80','50','-8')", 220, None),
        ("= circle_feature", "= oval_feature", 220, Some(220)),
        (r"DEBURR\'", "DEBURR", 350, Some(350)),
        ("'10','120','200'", "'10','120'", 20, None),
        (r"sfig_org_feature(\'detail\','1')", r"sfig_org_feature(\'detail", 190, None),
        ("'9','1','200','150'", "'9'", 430, None),
    ] {
        let sheet = edited(old, new);
        let missing: Vec<u64> = whole.difference(&annotations(&sheet)).copied().collect();
        assert!(missing == Vec::from_iter(lost) || missing == [id], "{new}: {missing:?}");
        let line = EVERY.lines().position(|line| line.starts_with(&format!("#{id} "))).unwrap() + 1;
        let said = sheet.document.report().diagnostics;
        let is_named =
            said.iter().any(|it| (it.id, it.line) == (Some(InstanceId(id)), Some(line as u64)));
        assert!(is_named || missing.is_empty() && id == 220, "{new}: {said:#?}");
    }
    // A damaged boundary keeps its number, so the later fills keep theirs.
    let sheet =
        edited("composite_curve_org_feature('1','1','3','1')", "composite_curve_org_feature('1')");
    assert_eq!(faults(&sheet), [(Code::Syntax, 110)]);
    sheet.assert_bounds(380, [50.0, 10.0, 80.0, 30.0]);
    assert!(
        sheet.document.source(InstanceId(220)).unwrap().text.starts_with("#220 = circle_feature(")
    );
}

proptest! {
    #![proptest_config(crate::properties::seeded(96))]

    #[test]
    fn whatever_damage_loses_is_reported(
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..12usize, "[#'(),*/\\\\=a0-9.e-]{0,3}"), 1..4),
        is_cut in any::<bool>(),
    ) {
        let (mut bytes, start) = (EVERY.as_bytes().to_vec(), EVERY.find("/*SXF").unwrap());
        for (place, length, new) in &edits {
            let at = start + place.index(bytes.len() - start);
            bytes.splice(at..(at + length).min(bytes.len() - 1), new.bytes());
        }
        if is_cut {
            bytes.truncate(start + edits[0].0.index(bytes.len() - start));
        }
        let sheet = open(bytes);
        let report = sheet.document.report();
        let listed = |fixture: &Fixture| fixture.document.report().annotations.len();
        prop_assert!(report.annotations.len() >= listed(&open(EVERY)) || !faults(&sheet).is_empty());
    }

    #[test]
    fn any_string_and_any_polyline_come_through(
        string in r" ?[a-z'\\(),#*/表;=][a-z'\\(),#*/ 表;=]{0,10}",
        points in prop::collection::vec((-1e7..1e7f64, -1e7..1e7f64), 2..6),
    ) {
        let [xs, ys] = [0, 1].map(|axis| Vec::from_iter(points.iter().map(|&(x, y)| [x, y][axis])));
        let list = |numbers: &[f64]| Vec::from_iter(numbers.iter().map(f64::to_string)).join(",");
        let polyline = format!("polyline_feature('1','1','1','1','{}','({})','({})')", xs.len(), list(&xs), list(&ys));
        let circle = "circle_feature('1','2','2','5','80','50','8')";
        let sheet = open(EVERY.replace("DEBURR", &string.replace('\\', r"\\")).replace(circle, &polyline));
        prop_assert!(sheet.scene.items().any(|(_, item)| item.texts().eq([&*string])));
        let [min, max] = [f64::min, f64::max].map(|pick| [&xs, &ys].map(|all| all.iter().copied().reduce(pick).unwrap()));
        prop_assert_eq!(crate::fixture::bounds(sheet.item(220)), [min[0], min[1], max[0], max[1]]);
    }
}

/// The share of one picture's ink that has ink of the other within a pixel.
fn covered(own: &Picture, other: &Picture, paper: Colour) -> f64 {
    let [width, height] = own.size().map(|side| side as usize);
    let has_ink = |picture: &Picture, x: usize, y: usize| {
        let pixel = &picture.pixels()[(y * width + x) * 4..][..3];
        pixel.iter().zip([paper.r, paper.g, paper.b]).any(|(own, paper)| own.abs_diff(paper) > 48)
    };
    let inked: Vec<_> = (0..width * height)
        .map(|at| (at % width, at / width))
        .filter(|&(x, y)| has_ink(own, x, y))
        .collect();
    let near = |at: usize, side: usize| at.saturating_sub(1)..(at + 2).min(side);
    let matched = inked
        .iter()
        .filter(|&&(x, y)| near(y, height).any(|y| near(x, width).any(|x| has_ink(other, x, y))));
    matched.count() as f64 / inked.len() as f64
}

#[test]
fn the_twins_of_the_corpus_have_one_picture_and_no_difference() {
    let Some(folder) = corpus("sxf") else { return };
    let rasteriser = Rasteriser::new(Backend::Cpu).unwrap();
    for names in [
        ["D0LS004Z.SFC", "D0LS004Z.P21"],
        ["LINE3.sfc", "LINE3.p21"],
        ["LINE4.sfc", "LINE4.p21"],
        ["probe.sfc", "probe.p21"],
    ] {
        let [sfc, twin] = names.map(|name| newest().open(folder.join(name)).unwrap());
        let scenes = [&sfc, &twin].map(|document| document.scene(document.default_view()));
        let paper = scenes[1].background();
        let [a, b] = scenes.each_ref().map(|scene| {
            let look = Appearance::on(scene.background());
            rasteriser.render(scene, &scene.viewport([1920, 1356]), &look).unwrap()
        });
        assert!(covered(&a, &b, paper).min(covered(&b, &a, paper)) >= 0.995, "{names:?}");
        let changes: Vec<_> =
            Diff::new(&twin, &sfc).changes().iter().map(ToString::to_string).collect();
        assert_eq!(changes, [""; 0], "{names:?}");
        let counts = [&sfc, &twin]
            .map(|it| it.report())
            .map(|it| (it.annotations.len(), it.characteristics.len()));
        assert_eq!(counts[0], counts[1], "{names:?}");
    }
    let alone = newest().open(folder.join("LINE2.sfc")).unwrap();
    assert!(!alone.report().diagnostics.iter().any(|it| it.code == Code::Syntax));
}
