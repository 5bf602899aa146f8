//! A number stays with its feature from one revision to the next.

use std::collections::BTreeMap;

use super::{columns, edit, gauge, sample, sheet, workbook};
use crate::scratch::Scratch;
use crate::support::readers::pdf_text;

/// The place of one of many callouts, in rows of 25 that are 20 apart.
fn place(n: u32, shift: f64) -> [f64; 2] {
    [f64::from(20 + n % 25 * 20) + shift, f64::from(20 + n / 25 * 20)]
}

/// The x and y in each number's key.
fn places(scratch: &Scratch, name: &str) -> BTreeMap<u32, [f64; 2]> {
    let entry = |[number, key]: [String; 2]| {
        let words = Vec::from_iter(key.split(' '));
        (number.parse().unwrap(), [2, 3].map(|at| words[at].parse().unwrap()))
    };
    columns(&scratch.text(name), ["number", "key"]).into_iter().map(entry).collect()
}

#[test]
fn each_of_many_that_are_alike_keeps_its_number() {
    let scratch = Scratch::with(&[("a.stp", &sheet((0..600).map(|n| ("R4", place(n, 0.0)))))]);
    scratch.run("inspect a.stp -o a.csv", 0);
    let first = places(&scratch, "a.csv");
    // All a little; each by its own amount; all by more than half their pitch; and all reworded.
    let revisions: [(_, fn(u32) -> _); 4] = [
        ("R4", |_| 0.1),
        ("R4", |n| f64::from(n % 7)),
        ("R4", |_| 35.0),
        ("R5", |n| f64::from(n % 3)),
    ];
    for (words, shift) in revisions {
        scratch.write("b.stp", sheet((1..600).map(|n| (words, place(n, shift(n))))));
        scratch.run("inspect b.stp --against a.csv -o b.csv", 0);
        let second = places(&scratch, "b.csv");
        assert_eq!(second.len(), 599);
        for (number, [x, y]) in &second {
            let [old_x, old_y] = first[number];
            let n = ((old_x - 20.0) / 20.0) as u32 + 25 * ((old_y - 20.0) / 20.0) as u32;
            let miss = (x - old_x - shift(n)).abs() + (y - old_y).abs();
            assert!(n > 0 && miss < 0.5, "{number} has gone from {old_x} {old_y} to {x} {y}");
        }
    }
}

#[test]
fn those_at_one_place_are_told_apart_by_their_words() {
    let earlier = "number,requirement,key,retired,format
        1,⏥ | 0.5,flatness 1 0 0 0,,1
        2,⏥ | 0.02 CZ,flatness 2 0 0 0,,1
        3,⏥ | 0.1 CZ,flatness 3 0 0 0,,1";
    let scratch = Scratch::with(&[("a.csv", earlier), ("b.stp", &gauge())]);
    scratch.run("inspect b.stp --against a.csv -o b.csv", 0).says("2: changed: was ⏥ | 0.02 CZ");
}

#[test]
fn thousands_of_retired_numbers_are_listed_once_and_never_given_again() {
    let notes = |count: u32| sheet((0..count).map(|n| (format!("NOTE {n}"), place(n % 1000, 0.0))));
    let scratch = Scratch::with(&[("a.stp", &notes(4000)), ("b.stp", &notes(2))]);
    scratch.write("c.stp", notes(3));
    scratch.run("inspect a.stp -o a.csv", 0);
    scratch.run("inspect b.stp --against a.csv -o b.csv -q", 0);
    // This one removes nothing, so it has no sheet of what was removed.
    scratch.run("inspect b.stp --against b.csv -o b.xlsx", 0);
    for earlier in ["b.xlsx", "b.csv"] {
        scratch.run(&format!("inspect c.stp --against {earlier} -o c.csv"), 0).says("4001: new");
        let cells = columns(&scratch.text("c.csv"), ["retired"]);
        assert_eq!(cells.iter().flat_map(|[it]| it.split_whitespace()).count(), 3998);
    }
}

#[test]
fn another_parts_report_is_warned_of() {
    let housing = sample("housing-pmi.stp");
    let scratch = Scratch::with(&[("a.stp", &housing), ("bracket.stp", &sample("bracket.stp"))]);
    scratch.write("b.stp", housing.replace("'CO-3001'", "'CO-3002'"));
    scratch.run("inspect a.stp -o a.csv -o a.xlsx", 0);
    let old = crate::support::root().join("tests/release/0.2/reports");
    for name in ["housing-pmi.xlsx", "housing-pmi.csv"] {
        scratch.write(name, std::fs::read(old.join(name)).unwrap());
        scratch.run(&format!("inspect a.stp --against {name} -o b.csv --strict"), 0);
    }
    for earlier in ["a.csv", "a.xlsx", "a.stp", "housing-pmi.xlsx"] {
        scratch
            .run(&format!("inspect b.stp --against {earlier} -o b.csv --strict"), 1)
            .says("is of 'CO-3001 housing', but this file is of 'CO-3002 housing'");
    }
    scratch.run("inspect bracket.stp --against housing-pmi.csv -o b.csv", 0).says("another part");
}

#[test]
fn changed_faces_are_named() {
    let taller = gauge().replace(",0.,40.)", ",0.,42.)");
    let scratch = Scratch::with(&[("a.stp", &gauge()), ("b.stp", &taller)]);
    scratch.run("inspect a.stp -o a.xlsx", 0);
    let changes = || Vec::from_iter(columns(&scratch.text("b.csv"), ["change"]).concat());

    let run = scratch.run("inspect b.stp --against a.stp -o b.csv -o b.xlsx -o b.pdf", 0);
    let [wall, top] = ["face #38 cylinder ⌀16 (its border)", "moved by 2 mm (0, 0, 2): face #48"];
    run.says(&format!("the part: {top}"));
    let [diameter, _, flatness, length] = &changes()[..] else { panic!() };
    assert!(diameter.contains(wall) && flatness.is_empty() && length.contains(top), "{length}");
    assert_eq!(workbook(&scratch, "b.xlsx")["rows"][3]["Change"], **length);
    assert!(pdf_text(&scratch.read("b.pdf")).contains("A change to the part"));

    // A report knows only what its rows measured, and where they were.
    edit(&scratch, "a.xlsx", "result", "filled.xlsx");
    scratch.run("inspect b.stp --against filled.xlsx -o b.csv", 0);
    let length = "changed: modelled 40 is now 42, moved by 1 mm: geometry #43, #48";
    assert_eq!(changes()[2..], ["", length]);
}

#[test]
fn the_gearbox_covers_revision_b_changes_only_what_its_generator_does() {
    let [a, b] = ["gearbox-cover.stp", "gearbox-cover-b.stp"].map(sample);
    let scratch = Scratch::with(&[("a.stp", &a), ("b.stp", &b)]);
    scratch.run("inspect a.stp -o a.csv --strict", 0);
    scratch.run("inspect b.stp --against a.csv -o b.csv --strict", 0);
    let rows = |name| {
        let rows = columns(&scratch.text(name), ["number", "item", "requirement"]).into_iter();
        BTreeMap::from_iter(rows.map(|[number, item, words]| {
            ((number.parse::<u32>().unwrap(), item.parse().unwrap_or(1)), words)
        }))
    };
    let (a, b) = (rows("a.csv"), rows("b.csv"));
    let changes = (1..=47)
        .flat_map(|number| (1..=5).map(move |item| (number, item)))
        .filter(|number| a.get(number) != b.get(number))
        .map(|number| [&a, &b].map(|rows| rows.get(&number).map_or("", String::as_str)));
    assert_eq!(
        Vec::from_iter(changes),
        [
            ["↗ | 0.05 | A | D", "↗ | 0.03 | A | D"],
            ["⌭ | 0.008", ""],
            ["⌴⌀16 ±0.2", "⌴⌀17 ±0.2"],
            [
                "5. Anodise clear; mask bores and threads",
                "5. Hard anodise; mask bores, threads and joint face"
            ],
            ["", "3X M4x0.7-6H"],
            ["", "3X ↧6"],
        ]
    );
}
