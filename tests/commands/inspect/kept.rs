//! A report that a person may have changed is never lost to a new one.

use super::{cells, edit, gauge};
use crate::scratch::Scratch;
use crate::support::root;

fn release(name: &str) -> Vec<u8> {
    std::fs::read(root().join("tests/release").join(name)).unwrap()
}

#[test]
fn an_untouched_report_is_replaced() {
    let other = gauge().replace("MEASURE(0.02)", "MEASURE(0.03)");
    let scratch = Scratch::with(&[("a.stp", &gauge()), ("b.stp", &other)]);
    scratch.write("a.xlsx", release("0.2/reports/housing-pmi.xlsx"));
    for input in ["a.stp", "b.stp", "a.stp"] {
        scratch.run(&format!("inspect {input} -o a.xlsx -o a.csv --strict"), 0);
    }
    // As callout 0.2 wrote it.
    let first = scratch.text("a.csv");
    let rows = first.lines().map(|row| cells(row)[..19].join(",") + "\r\n");
    scratch.write("a.csv", String::from_iter(rows));
    scratch.run("inspect a.stp -o a.csv --strict", 0);
    assert_eq!(scratch.names("."), ["a.csv", "a.stp", "a.xlsx", "b.stp"]);
}

#[test]
fn a_workbook_is_kept_wherever_something_was_typed() {
    let scratch = Scratch::with(&[("a.stp", &gauge())]);
    scratch.run("inspect a.stp -o a.xlsx", 0);
    let blank = scratch.read("a.xlsx");
    scratch.write("old.xlsx", release("0.2/reports/housing-pmi.xlsx"));
    let edits = [("a", "result"), ("a", "serial"), ("a", "sheet"), ("old", "serial")];
    for (number, (from, typed)) in (1..).zip(edits) {
        edit(&scratch, &format!("{from}.xlsx"), typed, "a.xlsx");
        let (filled, kept) = (scratch.read("a.xlsx"), format!("a.kept-{number}.xlsx"));
        scratch.run("inspect a.stp -o a.xlsx -q", 0).says("warning[report]").says(&kept);
        assert!(scratch.read(&kept) == filled && scratch.read("a.xlsx") == blank, "{typed}");
    }
}

#[test]
fn a_csv_is_kept_wherever_something_was_typed() {
    let scratch = Scratch::with(&[("a.stp", &gauge())]);
    scratch.run("inspect a.stp -o out/a.csv", 0);
    let blank = scratch.text("out/a.csv");
    let typed = [
        blank.replacen(r#""mm",,"#, r#""mm",15.98,"#, 1),
        blank.replacen("Drawn by callout", "Drawn by callout. Burr", 1),
        blank.replacen("15.957", "15.95", 1),
        blank.replacen("digest", "digest,operator", 1),
        blank.clone() + "Signed, A. N. Other\r\n",
        "something else".to_owned(),
    ];
    for (number, filled) in (1..).zip(typed) {
        scratch.write("out/a.csv", &filled);
        let kept = format!("a.kept-{number}.csv");
        scratch.run("inspect a.stp -o out/a.csv --strict", 1).says(&kept);
        assert_eq!(scratch.text(&format!("out/{kept}")), filled);
        assert_eq!(scratch.text("out/a.csv"), blank);
    }
}
