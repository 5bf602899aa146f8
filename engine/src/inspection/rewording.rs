//! Words the requirements of a report of 0.2 as today's grammar does.
//!
//! 0.2 gave a hole callout one row, and took `1×45°` for a note. The drawing is the same, so each
//! such row's number goes to the first requirement of its words, and is not marked as changed.

use std::collections::HashMap;

use callout_core::id::InstanceId;
use callout_core::pmi::{Unit, parse};

use super::revision::{Entry, count_in_digest, digest};

pub(super) fn reworded(earlier: &[Entry], current: &[Entry]) -> Vec<Entry> {
    let mut types = HashMap::<u32, Vec<&str>>::new();
    for entry in current {
        let known = types.entry(entry.digest).or_default();
        known.extend((!known.contains(&&*entry.type_name)).then_some(&*entry.type_name));
    }
    let types_of = |entry: &Entry| types.get(&entry.digest).map_or(&[][..], Vec::as_slice);
    let reword = |old: &Entry| {
        if types_of(old).contains(&&*old.type_name) {
            return None;
        }
        // A row does not name the usual unit, and only inches have fractions.
        let readings = [Unit::Millimetre, Unit::Inch].map(|unit| read_again(old, unit));
        let mut readings = readings.into_iter().flatten();
        let Some(mut same) = readings.clone().find(|it| !types_of(it).is_empty()) else {
            // It has changed since, and can be paired only within its type.
            let was_unread = ["note", "dimension", "distance"].contains(&&*old.type_name);
            let type_name = readings.next().filter(|_| was_unread)?.type_name;
            return (type_name != "note").then(|| Entry { type_name, ..old.clone() });
        };
        // The file may declare a type that the words do not show.
        if !types_of(&same).contains(&&*same.type_name) {
            same.type_name = types_of(&same)[0].to_owned();
        }
        Some(same)
    };
    earlier.iter().map(|old| reword(old).unwrap_or_else(|| old.clone())).collect()
}

/// `None` if the row has no words, or other words than those that callout wrote.
fn read_again(old: &Entry, unit: Unit) -> Option<Entry> {
    let count = count_in_digest(old.digest, &old.text).filter(|_| !old.text.is_empty())?;
    let statements = parse::statements(InstanceId(0), &old.text, unit, old.type_name != "note");
    let first = statements.first()?;
    let (count, text) = (first.stated_count.unwrap_or(count), first.line(unit));
    let (type_name, digest) = (first.type_name().to_owned(), digest(&format!("{count} {text}")));
    Some(Entry { type_name, text, digest, ..old.clone() })
}
