//! Makes statements of words: a sheet's texts, or a string that the writer states.
//!
//! The words have been through [`tidy`](super::signs::tidy). What the [`grammar`]
//! refuses is a note, which has no numbers.

pub use super::grammar::count;
use super::grammar::{self, Callout, Term};
use super::{CharacteristicSource, DatumTarget, Requirement, Statement, Unit, spaced};
use crate::id::InstanceId;

/// The signs that may stand before a size.
pub const LEADING_SIGNS: [char; 4] = ['⌴', '⌵', '↧', '⌢'];

const ALL_AROUND: &str = "(all around)";

/// A statement for each requirement of a line, and never none. The line is taken for a dimension
/// only if it can be nothing else, or if `is_dimension` is set.
pub fn statements(id: InstanceId, line: &str, unit: Unit, is_dimension: bool) -> Vec<Statement> {
    let folded = grammar::fold(line);
    match grammar::callout(&folded, unit, is_dimension) {
        Some(callout) => {
            let own = |term: &Term| of_term(id, &folded, &callout, term, term.phrase.end);
            callout.terms.iter().map(own).collect()
        }
        None => vec![without_numbers(id, line)],
    }
}

/// One statement for a whole line: its first requirement, with the others among its words.
pub fn statement(id: InstanceId, line: &str, unit: Unit, is_dimension: bool) -> Statement {
    let folded = grammar::fold(line);
    match grammar::callout(&folded, unit, is_dimension) {
        Some(callout) => of_term(id, &folded, &callout, &callout.terms[0], folded.len()),
        None => without_numbers(id, line),
    }
}

/// Parts a statement from the further requirements among its words, such as the depth that a stated
/// string gives to a diameter's entity. `None` if it has none.
pub fn parted(whole: &Statement, unit: Unit) -> Option<Vec<Statement>> {
    // A statement prints decimal points, which would make thousands of the `5,125` among its words.
    let has_comma = whole.after.split(',').skip(1).any(|it| it.starts_with(char::is_numeric));
    if !whole.after.contains(char::is_numeric) || has_comma || whole.is_incomplete {
        return None;
    }
    let line = whole.line(unit);
    let mut parts = statements(whole.id, &line, unit, true);
    let limits = |it: &Statement| it.dimension().map(|it| (it.nominal.is_some(), it.limits()));
    if parts.len() < 2 || parts[0].kind() != whole.kind() || limits(&parts[0]) != limits(whole) {
        return None;
    }
    // The first keeps its own values, and only those of its words that are not another's.
    let others = line.strip_prefix(&parts[0].line(unit));
    let after = others.and_then(|others| whole.after.strip_suffix(others));
    let after = after.unwrap_or(&whole.after).to_owned();
    parts[0] = Statement { after, ..whole.clone() };
    for part in &mut parts[1..] {
        part.annotations.clone_from(&whole.annotations);
        part.geometry.clone_from(&whole.geometry);
        if whole.dimension().is_none() {
            part.stated_count = part.stated_count.or(whole.stated_count);
        }
    }
    Some(parts)
}

/// The statement of one term, whose words run to `end`.
fn of_term(id: InstanceId, line: &str, callout: &Callout, term: &Term, end: usize) -> Statement {
    let mut statement = Statement::new(id, term.requirement.clone());
    statement.source = CharacteristicSource::Text;
    statement.stated_count = callout.count.filter(|_| term.is_counted);
    statement.before = term.feature.into_iter().collect();
    statement.before += &line[term.phrase.start..term.value.start];
    statement.after = line[term.value.end..end].to_owned();
    if let Requirement::Tolerance(tolerance) = &mut statement.requirement {
        statement.after = take_extent(tolerance, &statement.after);
    }
    statement
}

/// Moves `(all around)` from the words after a frame into its tolerance.
pub(super) fn take_extent(tolerance: &mut super::Tolerance, words: &str) -> String {
    if words.contains(ALL_AROUND) {
        tolerance.extents.push("all around".into());
    }
    spaced([words.replace(ALL_AROUND, "")])
}

/// A datum, a datum target or a note.
pub fn without_numbers(id: InstanceId, line: &str) -> Statement {
    let of = |requirement| Statement {
        source: CharacteristicSource::Text,
        ..Statement::new(id, requirement)
    };
    let is_label =
        |label: &str| label.len() <= 4 && label.starts_with(|c: char| c.is_ascii_uppercase());
    if let Some(rest) = line.strip_prefix("datum target ") {
        let (name, after) = rest.split_once(' ').unwrap_or((rest, ""));
        let (datum, number) =
            name.split_at(name.find(|c: char| c.is_ascii_digit()).unwrap_or(name.len()));
        let target = DatumTarget::new(datum.into(), number.into(), Vec::new());
        return Statement { after: after.into(), ..of(Requirement::DatumTarget(target)) };
    }
    match line.strip_prefix("datum ").filter(|label| is_label(label)) {
        Some(label) => of(Requirement::Datum(label.into())),
        None => {
            // The 2 of `2 HOLES ARE DRILLED LAST` may be the note's own number.
            let is_glued = !line.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with(' ');
            let stated_count = count(line).0.filter(|_| is_glued);
            Statement { stated_count, ..of(Requirement::Note(line.into())) }
        }
    }
}
