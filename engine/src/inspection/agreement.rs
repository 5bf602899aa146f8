//! Whether the rows of a stored report still say what the keys of their numbers were made of.
//!
//! A person may retype a requirement, and a spreadsheet may take it for a date or lose its signs. So
//! words that merely differ prove nothing, but words that are another key's do.

use std::collections::{BTreeMap, HashMap, HashSet};

use callout_core::error::Error;
use callout_core::sorting::Sorting;

use super::revision::{Entry, count_in_digest, digest, leading_count};
use super::stored::Row;
use super::table::{BY_EYE, Column};

/// The advice that ends a refusal.
pub(super) const PARTED: &str = "Keys and numbers no longer agree, as when only some columns are \
    sorted. Name a copy from before that, or the earlier STEP file";

/// The items of each number.
pub(super) type Entries = BTreeMap<u32, Vec<Entry>>;

/// Fails if rows have changed places.
pub(super) fn of_words(rows: &[&Row], entries: &Entries) -> Result<(), Error> {
    refuse(with_other_words(&paired(rows, entries), entries))
}

/// As [`of_words`], for rows that have nothing else to tie their keys to their numbers. Gives what
/// remains in doubt.
pub(super) fn without_checks(rows: &[&Row], entries: &Entries) -> Result<Vec<String>, Error> {
    let rows = paired(rows, entries);
    let types: HashSet<&str> = entries.values().flatten().map(|it| &*it.type_name).collect();
    let has_other_type = |&(row, entry): &(&Row, &Entry)| {
        row.cell(Column::Type) != entry.type_name && types.contains(row.cell(Column::Type))
    };
    let mut displaced = with_other_words(&rows, entries);
    displaced.extend(rows.iter().copied().filter(has_other_type).map(|(row, _)| row));
    refuse(displaced)?;

    let unchecked = rows.iter().find(|(row, entry)| is_reworded(row, entry)).map(|(row, _)| {
        format!(
            "the requirement in row {} of the earlier report is not the one that callout wrote, so \
             its key cannot be checked against it",
            row.line
        )
    });
    let unordered = are_only_alike_moved(&rows).then(|| {
        "rows of the earlier report that are alike have been sorted. If its hidden columns were \
         left out of the sort, their numbers are now on other features"
            .to_owned()
    });
    Ok(unchecked.into_iter().chain(unordered).collect())
}

fn paired<'a>(rows: &[&'a Row], entries: &'a Entries) -> Vec<(&'a Row, &'a Entry)> {
    let own = |row: &'a Row| {
        let items = entries.get(&row.number()?)?;
        let likeness = |it: &&Entry| (is_reworded(row, it), it.type_name != row.cell(Column::Type));
        Some((row, items.iter().min_by_key(likeness)?))
    };
    rows.iter().copied().filter_map(own).collect()
}

fn is_reworded(row: &Row, entry: &Entry) -> bool {
    let text = row.cell(Column::Requirement);
    text != BY_EYE && count_in_digest(entry.digest, text).is_none()
}

/// The rows whose words are another key's, and those with no words whose key has some.
fn with_other_words<'a>(rows: &[(&'a Row, &Entry)], entries: &Entries) -> Vec<&'a Row> {
    let digests: HashSet<u32> = entries.values().flatten().map(|it| it.digest).collect();
    let mut instances = HashMap::<u32, u32>::new();
    rows.iter().for_each(|(_, entry)| *instances.entry(entry.number).or_default() += 1);
    let (mut displaced, mut worded) = (Vec::new(), HashSet::new());
    for &(row, entry) in rows.iter().filter(|(row, entry)| is_reworded(row, entry)) {
        let text = row.cell(Column::Requirement);
        let counts = [1, instances[&entry.number]].into_iter().chain(leading_count(text));
        let mut own = counts.map(|count| digest(&format!("{count} {text}")));
        if let Some(other) = own.find(|own| digests.contains(own)) {
            displaced.push(row);
            worded.insert(other);
        }
    }
    let by_eye = rows.iter().filter(|(row, _)| row.cell(Column::Requirement) == BY_EYE);
    displaced.extend(by_eye.filter(|(_, it)| worded.contains(&it.digest)).map(|(row, _)| *row));
    displaced
}

/// Changing places takes two, while one row may have been retyped to say what another does.
fn refuse(displaced: Vec<&Row>) -> Result<(), Error> {
    let Some(first) = displaced.iter().min_by_key(|row| row.line) else { return Ok(()) };
    if displaced.iter().all(|row| row.number() == first.number()) {
        return Ok(());
    }
    let number = first.cell(Column::Number);
    Err(first.fault(format!("the key of number {number} is that of another requirement. {PARTED}")))
}

/// Whether the numbers are out of order, though no row has changed places with an unlike one.
fn are_only_alike_moved<'a>(rows: &[(&'a Row, &'a Entry)]) -> bool {
    let mut in_order = rows.to_vec();
    in_order.order_by_key(|(_, entry)| entry.number);
    let look = |&(row, entry): &(&'a Row, &'a Entry)| {
        (row.cell(Column::Requirement), entry.type_name.as_str())
    };
    !rows.is_sorted_by_key(|(_, entry)| entry.number)
        && rows.iter().map(look).eq(in_order.iter().map(look))
}
