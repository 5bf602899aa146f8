//! From any words to the requirements of a callout. What is read must have its limits in order, and
//! must print as words that give the same numbers again.

#![no_main]

use callout_core::id::InstanceId;
use callout_core::pmi::signs::tidy;
use callout_core::pmi::{Characteristic, Unit, parse, stated};

fn rows(words: &str, unit: Unit, is_dimension: bool) -> Vec<Characteristic> {
    let statements = parse::statements(InstanceId(1), words, unit, is_dimension);
    statements.iter().map(|it| it.characteristic(unit, false)).collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&options, words)) = bytes.split_first() else { return };
    let unit = [Unit::Millimetre, Unit::Inch][usize::from(options & 1)];
    let words = tidy(&String::from_utf8_lossy(words));
    let numbers = |it: &Characteristic| (it.unit, it.nominal, it.lower, it.upper);
    let all = rows(&words, unit, options & 2 == 0);
    for row in all.iter().filter(|row| row.unit.is_some()) {
        assert!(row.lower.zip(row.upper).is_none_or(|(lower, upper)| lower <= upper), "{words}");
        let again = rows(&row.text, unit, true);
        // One of several rows may need the others to show its decimal sign. A frame is printed
        // with no last upright, so that words after it may be in doubt, as in `0.1 in 100`.
        let may_be_refused = all.len() > 1 || row.text.contains('|');
        let is_refused = may_be_refused && again[0].unit.is_none();
        let is_same = again.iter().any(|it| numbers(it) == numbers(row));
        assert!(is_same || is_refused, "{words} => {}", row.text);
    }

    // The same words as a writer's string for a dimension and a frame that entities give.
    let mut own = parse::statements(InstanceId(1), "⌀20; ⌖ | 0.1", unit, true);
    stated::take_string(&mut Vec::from_iter(&mut own), &words, unit);
    stated::take_text(&mut Vec::from_iter(&mut own), &words, unit);
    own.iter().for_each(|it| _ = parse::parted(it, unit));
});
