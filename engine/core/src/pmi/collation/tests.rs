use super::{Agreement, agreement, complete};
use crate::id::InstanceId;
use crate::pmi::{Statement, Unit, parse};

fn term(line: &str, unit: Unit) -> Statement {
    parse::statements(InstanceId(1), line, unit, true).remove(0)
}

#[test]
fn a_picture_is_the_same_a_rounding_or_another_requirement() {
    use Agreement::*;
    for (stored, drawn, expected) in [
        ("⌀0.187 ±0.005", "⌀.182-0.192", Same),
        ("20 ±0.2", "20", Same),
        ("0.5625 ±0.02", "↧.56 ±.02", Rounded),
        ("0.5625 ±0.02", ".57 ±.02", Different),
        ("⌀20 +0.1/0", "⌀20 0 -0.1", Similar),
        ("⌀20 ±0.1", "R20 ±0.1", Similar),
        ("⌀20 H7", "⌀20 H8", Similar),
        ("[20]", "(20)", Similar),
        ("20 ±0.1", "[20]", Similar),
        ("⏥ | 0.003937", "⏥ | .004", Rounded),
        ("⏥ | 0.004", "⏥ | 0", Similar),
        ("∥ | 0.03 Ⓕ Ⓣ | A", "∥ | .03 Ⓣ Ⓕ | A", Same),
        ("⌖ | ⌀0.1 | A | B", "⌖ | ⌀0.1 | B | A", Similar),
        ("⌖ | ⌀0.1 | A", "⌖ | ⌀0.1 Ⓜ | A", Similar),
        ("⌖ | ⌀0.1 | A", "⌖ | 0.1 | A", Similar),
        ("⌖ | ⌀0.1 Ⓟ 5 | A", "⌖ | ⌀0.1 Ⓟ 6 | A", Similar),
        ("⌖ | 0.1 | A", "⟂ | 0.1 | A", Different),
    ] {
        let found = agreement(&term(stored, Unit::Inch), &term(drawn, Unit::Inch));
        assert_eq!(found, Some(expected), "{stored} and {drawn}");
    }
    let [stored, drawn] = [("⟂ | 0.009843 | A", Unit::Inch), ("⟂ | 0.25 | A", Unit::Millimetre)];
    assert_eq!(agreement(&term(stored.0, stored.1), &term(drawn.0, drawn.1)), Some(Same));
}

#[test]
fn what_is_only_drawn_is_added_once() {
    let unit = Unit::Millimetre;
    for (stored, drawn, expected) in [
        ("⌀10 ±0.25", "4X ⌴ ⌀10 ±0.25", "4X ⌴⌀10 ±0.25"),
        ("10 ±0.2", "↧10 ±0.2", "↧10 ±0.2"),
        ("R0.15", "R0.15 MAX", "R0.15 MAX"),
        ("⌀3", "2X M3 x0.5 -6g", "2X M3 x0.5 -6g"),
        ("⌀6 THRU", "⌀6 ±0.1 THRU", "⌀6 ±0.1 THRU"),
        ("⌖ | 0.5 Ⓜ | A", "⌖ | 0.5 Ⓜ | A BOUNDARY", "⌖ | 0.5 Ⓜ | A BOUNDARY"),
    ] {
        let mut own = term(stored, unit);
        (0..2).for_each(|_| complete(&mut own, &term(drawn, unit), true, unit));
        assert_eq!(own.line(unit), expected);
    }
    let mut contradicted = term("⌀2.54", unit);
    complete(&mut contradicted, &term("⌀3.5 ±0.2", unit), false, unit);
    assert_eq!(contradicted.line(unit), "⌀2.54");
}
