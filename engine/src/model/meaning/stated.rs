//! Words that the writer gives as they are: equivalent Unicode strings and semantic text.

use super::tolerance::characteristic;
use super::{CELLS, ROWS, Reader, UNKNOWN, spaced, term, text};
use crate::model::links::referents;
use crate::part21::{Instance, attr, entity, unescape};

/// The names in `#{…}` by which semantic text calls for a symbol.
const NAMED_SYMBOLS: [(&str, &str); 10] = [
    ("diameter", "⌀"),
    ("counterbore", "⌴"),
    ("countersink", "⌵"),
    ("depth", "↧"),
    ("conical-taper", "⌲"),
    ("slope", "⌳"),
    ("square", "□"),
    ("degree", "°"),
    ("plus-minus", "±"),
    ("centerline", "℄"),
];

impl Reader<'_> {
    /// The equivalent Unicode string of the annotation itself, in the form of every other line.
    pub(super) fn stated(
        &self,
        members: &[Instance<'_>],
        definitions: &[Instance<'_>],
    ) -> Option<String> {
        let subjects = members.iter().flat_map(|&member| {
            self.links
                .users(member, attr!("characterized_item_within_representation.item"))
                .chain([member])
        });
        let string = subjects
            .flat_map(|subject| self.links.representations(subject))
            .flat_map(|representation| referents(representation, attr!("representation.items")))
            .find(|&item| {
                term(item, attr!("representation_item.name")) == "equivalent unicode string"
            })?;
        let mut string = text(string, attr!("descriptive_representation_item.description"));
        // Some writers escape the whole string twice.
        if string.contains(r"\X2\") {
            string = unescape(&string).into_owned().into();
        }
        let symbol = self.frames(definitions).first().copied().and_then(characteristic);
        let line = self.rows(&string, symbol);
        let is_unread =
            |character| matches!(character, '\\' | '\u{e000}'..='\u{f8ff}' | '\u{fffd}');
        self.need((!line.contains(is_unread)).then_some(()));
        Some(spaced(line.split_whitespace())).filter(|line| !line.is_empty())
    }

    /// `\w` parts the cells of a row, `\n` starts a row, and `\x` puts something beside the row.
    /// A row may start with its kind. Writers leave out a frame's symbol, which `symbol` supplies.
    fn rows(&self, string: &str, symbol: Option<&str>) -> String {
        let (mut kind, mut symbol) = ("TXT", symbol);
        let mut rows = Vec::new();
        for row in string.split(r"\n") {
            let mut pieces = Vec::new();
            for (place, piece) in row.split(r"\x").enumerate() {
                let mut cells: Vec<_> = piece.split(r"\w").map(str::trim).collect();
                let own = matches!(cells[0], "FCF" | "DIM" | "DTM" | "DTG" | "TXT")
                    .then(|| cells.remove(0));
                if place == 0 {
                    kind = own.unwrap_or(kind);
                }
                pieces.push(match own.unwrap_or(kind) {
                    "FCF" => {
                        // Only a lower row of a composite frame starts with its size.
                        if cells
                            .first()
                            .is_some_and(|first| !first.contains(|c: char| c.is_ascii_digit()))
                        {
                            symbol = Some(cells.remove(0)).filter(|it| !it.is_empty()).or(symbol);
                        }
                        cells.insert(0, self.need(symbol).unwrap_or(UNKNOWN));
                        cells.retain(|cell| !cell.is_empty());
                        cells.join(CELLS)
                    }
                    "DTM" => format!("datum {}", spaced(cells)),
                    "DTG" => format!("datum target {}", spaced(cells)),
                    _ => spaced(cells),
                });
            }
            rows.push(spaced(pieces));
        }
        rows.retain(|row| !row.is_empty());
        tidy(&rows.join(if kind == "TXT" { " " } else { ROWS }))
    }

    /// Adds the annotation's semantic text to its line: a count before it, and the rest after it.
    pub(super) fn with_notes(&self, line: String, definitions: &[Instance<'_>]) -> String {
        let pieces: Vec<String> = (definitions.iter())
            .filter(|&&it| term(it, attr!("property_definition.name")) == "semantic text")
            .flat_map(|&note| self.links.representations_of_property(note))
            .flat_map(|representation| self.members(representation, attr!("representation.items")))
            .filter(|item| item.is(entity!("descriptive_representation_item")))
            .map(|item| {
                self.with_symbols(
                    text(item, attr!("descriptive_representation_item.description")).trim(),
                )
            })
            .filter(|piece| piece != "/n")
            .collect();
        // Datakit lists the pieces of a dimension outwards from its value: 10, 0.2, ±, ↧, 4X.
        if let [value, deviation, sign, before @ ..] = &pieces[..]
            && sign == "±"
            && [value, deviation].iter().all(|number| number.parse::<f64>().is_ok())
        {
            let own = format!("{value} ±{deviation}");
            return spaced(before.iter().rev().chain([if line.is_empty() { &own } else { &line }]));
        }
        if line.is_empty() {
            return spaced(pieces);
        }
        let is_count =
            |piece: &String| piece.strip_suffix('X').is_some_and(|n| n.parse::<u32>().is_ok());
        let (counts, rest): (Vec<_>, Vec<_>) = pieces.into_iter().partition(is_count);
        let rest = spaced(rest);
        // The text may repeat what the line ends with, such as MAX or a target's size.
        let (start, last) = line.rsplit_once(' ').unwrap_or(("", &line));
        let repeats = rest.split(' ').next() == Some(last);
        spaced([spaced(counts).as_str(), if repeats { start } else { &line }, &rest])
    }

    fn with_symbols(&self, mut rest: &str) -> String {
        let mut result = String::new();
        while let Some((before, after)) = rest.split_once("#{")
            && let Some((name, after)) = after.split_once('}')
        {
            result += before;
            result += self.symbol(&NAMED_SYMBOLS, name).unwrap_or(UNKNOWN);
            rest = after;
        }
        result + rest
    }
}

/// Spaces and spells the signs as the other lines do, so that one search finds them all.
fn tidy(line: &str) -> String {
    let mut tidy = String::new();
    for character in line.chars() {
        match character {
            '±' => tidy += " ±",
            'Ⓐ'..='Ⓩ' => tidy.extend([' ', character, ' ']),
            '⏊' | '⊥' => tidy.push('⟂'),
            '∅' => tidy.push('⌀'),
            control if control.is_control() => tidy.push(' '),
            _ => tidy.push(character),
        }
    }
    tidy
}

/// A stated string leaves out the box round a basic dimension, which the linked line has.
pub(super) fn enclose_like(stated: String, linked: &str) -> String {
    match linked.strip_prefix('[').and_then(|inner| inner.strip_suffix(']')) {
        Some(inner) if inner == stated => linked.into(),
        _ => stated,
    }
}
