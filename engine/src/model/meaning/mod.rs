//! What PMI says, as one line of Unicode.
//!
//! Graphic PMI draws its text as strokes, so the words come from the dimensions, tolerances and
//! datums that the annotation is linked to, or from a string that the writer states for it. A line
//! may be short of what is drawn, but never wrong: whatever is not understood marks it incomplete.

mod datum;
mod dimension;
mod measure;
mod stated;
mod tolerance;

#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::HashSet;

use super::links::{Links, referents};
use crate::id::InstanceId;
use crate::part21::{Attribute, Entity, Exchange, Instance, Result, entity};

/// Between the cells of a tolerance frame.
const CELLS: &str = " | ";
/// Between things that are drawn one above the other.
const ROWS: &str = "; ";
/// In place of a value that cannot be read.
const UNKNOWN: &str = "?";

const DIMENSIONS: [Entity; 2] = [entity!("dimensional_size"), entity!("dimensional_location")];
const TOLERANCE: Entity = entity!("geometric_tolerance");

impl Links {
    /// What an annotation says, if the file states it. `members` are a callout and its occurrences.
    pub fn meaning(&self, exchange: &Exchange, members: &[InstanceId]) -> Option<String> {
        let mut definitions = Vec::from_iter(self.definitions(exchange, members));
        let members: Vec<_> = members.iter().filter_map(|&id| exchange.get(id)).collect();
        definitions.retain(|&it| !(it.is_any(&DIMENSIONS) && self.is_anothers(it, &members)));
        let linked = Reader::new(self);
        let line = linked.linked(&members, &definitions);

        // A stated string has all that is drawn, such as "4X", so it comes first if it is whole.
        let stated = Reader::new(self);
        match stated.stated(&members, &definitions) {
            Some(whole) if !stated.incomplete.get() => Some(stated::enclose_like(whole, &line)),
            Some(partial) if line.is_empty() => stated.finish(partial),
            _ => linked.finish(line),
        }
    }
}

/// Puts instances into words, and remembers whether it has had to leave anything out.
struct Reader<'l> {
    links: &'l Links,
    incomplete: Cell<bool>,
}

impl<'l> Reader<'l> {
    fn new(links: &'l Links) -> Self {
        Self { links, incomplete: Cell::new(false) }
    }

    fn linked(&self, members: &[Instance<'_>], definitions: &[Instance<'_>]) -> String {
        let dimensions = definitions.iter().filter(|definition| definition.is_any(&DIMENSIONS));
        let mut rows: Vec<_> =
            dimensions.filter_map(|&dimension| self.dimension(dimension)).collect();
        rows.extend(self.frames(definitions).into_iter().map(|tolerance| self.frame(tolerance)));
        if rows.is_empty() {
            rows.extend(
                definitions.iter().filter_map(|&aspect| self.datum(aspect, members, definitions)),
            );
        }
        // One annotation on a pattern is linked to the same dimension on each of its features.
        let mut seen = HashSet::new();
        rows.retain(|row| seen.insert(row.clone()));
        self.with_notes(rows.join(ROWS), definitions)
    }

    fn finish(&self, line: String) -> Option<String> {
        let is_gap = |character: char| character.is_whitespace() || character.is_control();
        let mut words: Vec<_> = line.split(is_gap).filter(|word| !word.is_empty()).collect();
        if words.is_empty() {
            return None;
        }
        words.extend(self.incomplete.get().then_some("(incomplete)"));
        Some(words.join(" "))
    }

    /// Gives the value, or marks the line as incomplete.
    fn need<T>(&self, value: Option<T>) -> Option<T> {
        self.incomplete.set(self.incomplete.get() || value.is_none());
        value
    }

    fn follow<'a>(&self, owner: Instance<'a>, attribute: Attribute) -> Option<Instance<'a>> {
        self.need(referents(owner, attribute).next())
    }

    /// The members of a list that may be `$`.
    fn members<'a>(&self, owner: Instance<'a>, attribute: Attribute) -> Vec<Instance<'a>> {
        let read = || -> Result<Vec<_>> {
            let Some(list) = owner.opt(attribute)? else { return Ok(Vec::new()) };
            Ok(list.instances()?.filter_map(|member| self.need(member.ok())).collect())
        };
        self.need(read().ok()).unwrap_or_default()
    }

    /// Looks up the symbol for a term of the standard.
    fn symbol(&self, table: &[(&str, &'static str)], term: &str) -> Option<&'static str> {
        self.need(table.iter().find(|row| row.0 == term).map(|row| row.1))
    }
}

/// A string attribute, or nothing if it cannot be read.
fn text(owner: Instance<'_>, attribute: Attribute) -> Cow<'_, str> {
    owner.get(attribute).and_then(|value| value.string()).unwrap_or_default()
}

/// A string attribute that is a term to be matched.
fn term(owner: Instance<'_>, attribute: Attribute) -> String {
    text(owner, attribute).trim().to_lowercase()
}

/// Joins by spaces whichever of the words are not empty.
fn spaced<S: AsRef<str>>(words: impl IntoIterator<Item = S>) -> String {
    let words: Vec<S> = words.into_iter().collect();
    let words: Vec<&str> = words.iter().map(S::as_ref).filter(|word| !word.is_empty()).collect();
    words.join(" ")
}
