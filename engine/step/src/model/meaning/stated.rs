//! PMI that the writer states in words: equivalent Unicode strings and semantic text.

use std::collections::BTreeSet;

use callout_core::diagnostic::Code;
use callout_core::id::InstanceId;
use callout_core::pmi::signs::{named, tidy};
use callout_core::pmi::{CELLS, ROWS, Statement, UNKNOWN, parse, spaced, stated};

use super::drawn::is_label;
use super::presentation::Graphic;
use super::{Reader, Specification, term, text};
use crate::model::Model;
use crate::model::links::referents;
use crate::part21::{Instance, attr, entity, unescape};

/// Symbols that Unicode lacks, by their codes in its private area. The graphics of NIST's STC-07
/// and CTC-01 show what these stand for. A drawn text's codes belong to its font instead.
const PRIVATE_SIGNS: [(char, &str); 2] = [('\u{f055}', "⟨ST⟩"), ('\u{f056}', "↔")];

impl Reader<'_> {
    /// Adds stated words to the statements that they go with, and makes statements of the rest.
    pub(super) fn add_words(
        &self,
        model: &Model,
        graphics: &[Graphic<'_>],
        all: &mut Specification,
    ) {
        let (mut drawn_notes, mut worded) = (BTreeSet::new(), BTreeSet::new());
        for graphic in graphics {
            let notes: Vec<_> = graphic.definitions.iter().copied().filter(is_note).collect();
            drawn_notes.extend(notes.iter().copied());
            self.incomplete.set(false);
            let (text, string) = (self.semantic_text(&notes), self.string(&graphic.members));
            let ids = all.presented_by(graphic.id).to_vec();
            if !ids.is_empty() {
                worded.extend(ids.iter().copied().filter(|_| string.is_some() || !text.is_empty()));
                self.complete(model, &ids, string, &text, all);
                continue;
            }
            let line = string.filter(|line| is_whole(line) || text.is_empty()).unwrap_or(text);
            if !line.is_empty() {
                all.add(self.of_words(graphic.id, &line, &graphic.definitions));
                all.present(graphic.id, graphic.id);
            }
        }
        let ids: Vec<_> = all.statements.keys().copied().collect();
        for instance in model.all(&ids).filter(|it| model.grouping.owner(it.id()).is_none()) {
            // An annotation's words say more than an entity's. Where both exist, the entity's are
            // only checked for contradictions.
            let kept =
                all.statements.get(&instance.id()).filter(|it| worded.contains(&it.id)).cloned();
            self.complete(model, &[instance.id()], self.string(&[instance]), "", all);
            all.statements.extend(kept.map(|statement| (statement.id, statement)));
        }
        for note in model.exchange.instances_of(entity!("property_definition")).filter(is_note) {
            self.incomplete.set(false);
            let text = self.semantic_text(&[note]);
            if !drawn_notes.contains(&note) && !is_label(&text) {
                all.add(self.of_words(note.id(), &text, &[note]));
            }
        }
    }

    fn of_words(&self, id: InstanceId, line: &str, definitions: &[Instance<'_>]) -> Statement {
        let geometry = definitions.iter().flat_map(|&it| self.links.geometry(it));
        Statement {
            geometry: Vec::from_iter(BTreeSet::from_iter(geometry)),
            is_incomplete: self.incomplete.get() || !is_whole(line) || line.starts_with("? |"),
            ..parse::statement(id, line, self.unit, false)
        }
    }

    fn complete(
        &self,
        model: &Model,
        ids: &[InstanceId],
        string: Option<String>,
        text: &str,
        all: &mut Specification,
    ) {
        let mut taken: Vec<Statement> =
            ids.iter().filter_map(|id| all.statements.remove(id)).collect();
        let mut statements: Vec<&mut Statement> = taken.iter_mut().collect();
        if let Some(string) = string.filter(|string| is_whole(string)) {
            let contradicted = stated::take_string(&mut statements, &string, self.unit);
            for statement in contradicted.into_iter().map(|place| &statements[place]) {
                let line = statement.line(self.unit);
                let message = format!(
                    "it is '{line}', but the file also states '{string}'; the first is used"
                );
                let at = model.exchange.get(statement.id);
                all.diagnostics.extend(at.map(|at| at.warning(Code::Contradiction, message)));
            }
        }
        if !text.is_empty() {
            stated::take_text(&mut statements, text, self.unit);
        }
        taken.into_iter().for_each(|statement| all.add(statement));
    }

    /// The equivalent Unicode string of an annotation or an entity, in our own notation.
    fn string(&self, members: &[Instance<'_>]) -> Option<String> {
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
        Some(rows(&with_public_signs(&string))).filter(|line| !line.is_empty())
    }

    fn semantic_text(&self, notes: &[Instance<'_>]) -> String {
        let pieces: Vec<String> = (notes.iter())
            .flat_map(|&note| self.links.representations_of_property(note))
            .flat_map(|representation| self.members(representation, attr!("representation.items")))
            .filter(|item| item.is(entity!("descriptive_representation_item")))
            .map(|item| {
                self.with_signs(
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
            return tidy(&spaced(before.iter().rev().chain([&format!("{value} ±{deviation}")])));
        }
        tidy(&spaced(pieces))
    }

    /// Replaces each `#{name}` in semantic text by the symbol of that name.
    fn with_signs(&self, mut rest: &str) -> String {
        let mut result = String::new();
        while let Some((before, after)) = rest.split_once("#{")
            && let Some((name, after)) = after.split_once('}')
        {
            result += before;
            result += self.need(named(name)).unwrap_or(UNKNOWN);
            rest = after;
        }
        with_public_signs(&(result + rest))
    }
}

fn is_note(definition: &Instance<'_>) -> bool {
    definition.is(entity!("property_definition"))
        && term(*definition, attr!("property_definition.name")) == "semantic text"
}

fn with_public_signs(line: &str) -> String {
    PRIVATE_SIGNS.iter().fold(line.to_owned(), |line, &(code, sign)| line.replace(code, sign))
}

/// Whether a line is fully understood: it has no escape left, no undecodable character and no sign
/// of a writer's private font.
fn is_whole(line: &str) -> bool {
    !line.contains(|character| matches!(character, '\\' | '\u{e000}'..='\u{f8ff}' | '\u{fffd}'))
}

/// Rewrites an equivalent Unicode string in our own notation for cells and rows.
///
/// In the string, `\w` parts the cells of a row, `\n` starts a row, and `\x` puts something beside
/// the row. A piece may start with its kind, such as `FCF`. A lower row of a composite frame has no
/// symbol.
fn rows(string: &str) -> String {
    let (mut kind, mut symbol) = ("TXT", UNKNOWN);
    let (mut rows, mut remarks) = (Vec::new(), Vec::new());
    for row in string.split(r"\n") {
        let (mut pieces, mut extent) = (Vec::new(), "");
        for piece in row.split(r"\x") {
            let mut cells: Vec<_> = piece.split(r"\w").map(str::trim).collect();
            let kinds = ["FCF", "DIM", "DTM", "DTG", "TGT", "TXT", "AAS"];
            let own = kinds.contains(&cells[0]).then(|| cells.remove(0));
            if own == Some("AAS") {
                extent = "(all around)";
                continue;
            }
            if pieces.is_empty() {
                kind = own.unwrap_or(kind);
            }
            match own.unwrap_or(kind) {
                "FCF" => {
                    if cells
                        .first()
                        .is_some_and(|first| !first.contains(|c: char| c.is_ascii_digit()))
                    {
                        symbol =
                            Some(cells.remove(0)).filter(|it| !it.is_empty()).unwrap_or(symbol);
                    }
                    cells.insert(0, symbol);
                    cells.retain(|cell| !cell.is_empty());
                    pieces.push(cells.join(CELLS));
                }
                "DTM" => pieces.push(format!("datum {}", spaced(cells))),
                "DTG" | "TGT" => pieces.push(format!("datum target {}", spaced(cells))),
                // Words below a composite frame are stated with each of its rows.
                "TXT" if kind == "FCF" => remarks.push(spaced(cells)),
                _ => pieces.push(spaced(cells)),
            }
        }
        rows.push(spaced(pieces.iter().map(String::as_str).chain([extent])));
    }
    rows.retain(|row| !row.is_empty());
    remarks.dedup();
    tidy(&spaced([rows.join(if kind == "TXT" { " " } else { ROWS }), spaced(remarks)]))
}
