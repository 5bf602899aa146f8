//! The requirements that each annotation's strokes state.

use callout_core::id::InstanceId;
use callout_core::pmi::{
    CharacteristicKind, CharacteristicSource, Requirement, Statement, Unit, parse,
};
use callout_core::reading::{Reading, Role};
use callout_step::model::meaning::drawn::{self, Declared};

use super::unit::UNITS;

/// An annotation that has been read.
pub struct Picture<'a> {
    pub id: InstanceId,
    pub reading: &'a Reading,
    /// The faces and edges that it points at.
    pub geometry: Vec<InstanceId>,
    /// Its dimensions and tolerances, if its numbers are in each of [`UNITS`]. Empty unless the
    /// grammar takes it whole.
    pub terms: [Vec<Statement>; 2],
}

impl<'a> Picture<'a> {
    /// `is_stored` tells whether the file stores a dimension or a tolerance for it.
    pub fn new(
        id: InstanceId,
        reading: &'a Reading,
        geometry: Vec<InstanceId>,
        declared: Option<Declared>,
        is_stored: bool,
    ) -> Self {
        // A bare number that nothing else explains is a dimension.
        let unknown = (CharacteristicKind::Dimension, "dimension");
        let is_size = reading.text().starts_with(|it: char| !it.is_alphabetic());
        let declared = match declared {
            Some((CharacteristicKind::Dimension, _)) => declared,
            Some((CharacteristicKind::Tolerance, _)) => Some(unknown),
            _ if is_stored || declared.is_none() && is_size => Some(unknown),
            _ => declared,
        };
        let line = reading.callout();
        let terms = UNITS.map(|unit| {
            let is_label = reading.words().any(|word| word.1 == Role::Target);
            let mut terms = drawn::of_line(id, &line, declared, unit, true);
            terms.retain(|it| is_measurable(it) && reading.is_whole() && !is_label);
            for term in &mut terms {
                // The rows of a picture are parted only for the grammar.
                (term.source, term.after) =
                    (CharacteristicSource::Strokes, term.after.replace(';', ""));
            }
            terms
        });
        Self { id, reading, geometry, terms }
    }

    pub fn terms(&self, unit: Unit) -> &[Statement] {
        &self.terms[usize::from(unit == UNITS[1])]
    }

    /// Whether a number has no zero before its point, as only inches are written.
    pub fn has_bare_point(&self) -> bool {
        let text = self.reading.text();
        let mut points = text.match_indices('.').map(|(at, _)| text.split_at(at));
        !self.terms[0].is_empty()
            && points.any(|(before, after)| {
                !before.ends_with(|it: char| it.is_ascii_digit())
                    && after[1..].starts_with(char::is_numeric)
            })
    }

    /// The datum, the datum target or the note that it is. `None` if it should have numbers.
    pub fn without_numbers(&self, declared: Option<Declared>) -> Option<Statement> {
        let (words, kind) = (Vec::from_iter(self.reading.words()), declared.map(|it| it.0));
        let text = self.reading.text();
        let has = |role| words.iter().any(|word| word.1 == role);
        let (first, last) = (&words[0].0, text.rsplit(' ').next().unwrap_or_default());
        let is_target = kind == Some(CharacteristicKind::DatumTarget) || has(Role::Target);
        let is_name = |word: &str| {
            word.starts_with(|it: char| it.is_ascii_uppercase()) && word.ends_with(char::is_numeric)
        };
        let mut after = "";
        let line = match kind {
            _ if is_target && is_name(last) => {
                format!("datum target {last} {}", &text[..text.len() - last.len()])
            }
            _ if words[0].1 == Role::Datum && words.len() <= 3 => {
                after = &text[first.len()..];
                format!("datum {first}")
            }
            None | Some(CharacteristicKind::Note) => text.clone(),
            // Some writers call every annotation a dimension.
            Some(_) if !text.contains(char::is_numeric) || words.len() > 8 => text.clone(),
            Some(_) => return None,
        };
        let mut statement = parse::without_numbers(self.id, line.trim_end());
        statement.after += after;
        Some(Statement { source: CharacteristicSource::Strokes, ..statement })
    }

    /// Whether it only names a point, a view or a note, and so asks nothing of the part.
    pub fn is_label(&self) -> bool {
        let is_name = |(word, role): &(String, Role)| {
            let number = word.trim_start_matches(|it: char| it.is_ascii_uppercase());
            *role == Role::Flag || word.len() - number.len() == 1 && number.parse::<f64>().is_ok()
        };
        self.reading.words().all(is_name) || drawn::is_label(&self.reading.text())
    }
}

pub fn is_measurable(statement: &Statement) -> bool {
    matches!(statement.requirement, Requirement::Dimension(_) | Requirement::Tolerance(_))
}
