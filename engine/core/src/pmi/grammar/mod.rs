//! The grammar of dimensions, tolerance frames and hole callouts, as ISO, ASME and JIS drawings
//! spell them. `docs/wording.md` lists the spellings.
//!
//! ```text
//! callout := [count] [words] phrase { words | count | aside | phrase }
//! phrase  := frame | [feature] (thread | depth | size) { "×" (depth | size) }
//! size    := [bound] [sign] measure (limits | [class] [deviations]) [bound] [role]
//! ```
//!
//! A line is read whole or not at all. Every character must belong to a rule, and a word that no
//! rule knows is passed over only where it cannot change a number. What could mean two things, such
//! as `1,200` or `4 x 20`, is refused.

mod callout;
mod count;
mod fit;
mod fold;
mod frame;
mod measure;
mod phrase;
#[cfg(test)]
mod properties;
mod remarks;
mod scanner;
mod size;
mod spread;
#[cfg(test)]
mod tests;
mod thread;

use std::ops::Range;

pub use fold::fold;

use super::{Dimension, Requirement, Tolerance, Unit};
use scanner::Scanner;

/// Each requirement that a line states, from the left. Its ranges are bytes of that line.
#[derive(Clone, Debug, Default)]
pub struct Callout {
    /// How many features it applies to, if it says.
    pub count: Option<u32>,
    /// Never empty.
    pub terms: Vec<Term>,
}

/// One requirement of a [`Callout`].
#[derive(Clone, Debug)]
pub struct Term {
    /// A dimension or a tolerance.
    pub requirement: Requirement,
    /// The words that the requirement stands for.
    pub value: Range<usize>,
    /// The value with the words that go with it. The factors of `1×45°` share their phrase.
    pub phrase: Range<usize>,
    /// For a depth, the sign of the counterbore or countersink that an earlier phrase began.
    pub feature: Option<char>,
    /// Whether the callout's count applies. It does not to the circle that holes lie on.
    pub is_counted: bool,
}

/// Reads a [folded](fold) line whole. Numbers with no unit are in `unit`.
///
/// Unless the file declares that the line `is_dimension`, it is read only if it can be nothing
/// else: `⌀20` and `20 ±0.1` are read, and `20` is not.
pub fn callout(line: &str, unit: Unit, is_dimension: bool) -> Option<Callout> {
    Scanner::new(line, unit, is_dimension).callout()
}

/// A leading count such as `4X`, and the rest of the line.
pub fn count(line: &str) -> (Option<u32>, &str) {
    let mut scanner = Scanner::new(line, Unit::default(), true);
    match scanner.attempt(Scanner::leading_count) {
        Some(count) => (Some(count), scanner.rest().trim_start()),
        None => (None, line),
    }
}

/// A frame at the start of a row, and the words after it, which are not checked. Only for comparing
/// with a tolerance that an entity gives.
pub(super) fn leading_frame(row: &str, unit: Unit) -> Option<(Tolerance, &str)> {
    let mut scanner = Scanner::new(row, unit, true);
    let frame = scanner.frame(None)?;
    Some((frame.tolerance, scanner.rest()))
}

/// Every size in a line, whatever lies between them. Only for comparing with dimensions that
/// entities give.
pub(super) fn sizes(line: &str, unit: Unit) -> Vec<(Range<usize>, Dimension)> {
    let (mut scanner, mut found) = (Scanner::new(line, unit, true), Vec::new());
    while let Some(next) = scanner.rest().chars().next() {
        let start = scanner.at;
        let last = line[..start].chars().next_back().unwrap_or(' ');
        let is_within = last.is_ascii_digit()
            || matches!(last, '.' | ',' | '/' | '-' | '+')
            || last.is_alphabetic() && next.is_alphabetic();
        let is_start = !is_within && !matches!(next, ' ' | '-' | '+');
        match is_start.then(|| scanner.attempt(Scanner::size_among_words)).flatten() {
            Some(dimension) => found.push((start..scanner.at, dimension)),
            None => scanner.at += next.len_utf8(),
        }
    }
    found
}
