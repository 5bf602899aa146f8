//! Reads typed values from words: a sheet's texts, or a string that the writer states.
//!
//! The words have been through [`tidy`](super::signs::tidy). What could mean two things, such as
//! `1,200` or `3/8`, gives no value.

use std::ops::Range;

use super::{
    CELLS, DatumReference, DatumTarget, Dimension, DimensionRole, DimensionType, Quantity, ROWS,
    Requirement, Statement, Tolerance, ToleranceType, Unit, ZoneShape, spaced,
};
use crate::id::InstanceId;

/// The signs that may stand before a size.
pub const LEADING_SIGNS: [char; 4] = ['⌴', '⌵', '↧', '⌢'];

/// Reads a whole line. It is taken for a dimension only if it can be nothing else, or if
/// `is_dimension` is set.
pub fn statement(id: InstanceId, line: &str, unit: Unit, is_dimension: bool) -> Statement {
    let of = |requirement| Statement::new(id, requirement);
    let is_label =
        |label: &str| label.len() <= 4 && label.starts_with(|c: char| c.is_ascii_uppercase());
    if let Some(rest) = line.strip_prefix("datum target ") {
        let (name, after) = rest.split_once(' ').unwrap_or((rest, ""));
        let (datum, number) =
            name.split_at(name.find(|c: char| c.is_ascii_digit()).unwrap_or(name.len()));
        let target = DatumTarget { datum: datum.into(), number: number.into(), size: Vec::new() };
        return Statement { after: after.into(), ..of(Requirement::DatumTarget(target)) };
    }
    if let Some(label) = line.strip_prefix("datum ").filter(|label| is_label(label)) {
        return of(Requirement::Datum(label.into()));
    }
    let (first, lower_rows) = line.split_at(line.find(ROWS).unwrap_or(line.len()));
    if let Some((tolerance, words)) = frame(first, unit) {
        return Statement { after: words + lower_rows, ..of(Requirement::Tolerance(tolerance)) };
    }
    let (stated_count, rest) = count(line);
    let found = dimensions(rest, unit).into_iter().next().filter(|(span, dimension)| {
        let before = rest[..span.start].trim_matches(|c| LEADING_SIGNS.contains(&c) || c == ' ');
        let is_unmistakable = !dimension.measures.sign().is_empty()
            || dimension.deviations.is_some()
            || dimension.fit.is_some();
        match is_dimension {
            true => !before.contains(|c: char| c.is_ascii_digit()),
            false => before.is_empty() && is_unmistakable,
        }
    });
    match found {
        Some((span, dimension)) => Statement {
            stated_count,
            before: rest[..span.start].into(),
            after: rest[span.end..].into(),
            ..of(Requirement::Dimension(dimension))
        },
        None => Statement { stated_count, ..of(Requirement::Note(line.into())) },
    }
}

/// A leading count such as `4X`, and the rest. `1×45°` is a chamfer, and has no count.
pub fn count(line: &str) -> (Option<u32>, &str) {
    let rest = line.trim_start_matches(|c: char| c.is_ascii_digit());
    let number = line[..line.len() - rest.len()].parse().ok().filter(|it| (1..10_000).contains(it));
    let after = rest.strip_prefix(['X', 'x', '×']);
    let after =
        after.or_else(|| rest.strip_prefix('-').filter(|it| it.starts_with(['⌀', 'R', 'M'])));
    match number.zip(after.filter(|it| !it.starts_with(|c: char| c.is_ascii_digit() || c == '.'))) {
        Some((number, after)) => (Some(number), after.trim_start()),
        None => (None, line),
    }
}

/// One row of a frame, and the words after it.
pub(super) fn frame(row: &str, unit: Unit) -> Option<(Tolerance, String)> {
    let mut cells = row.split(CELLS);
    let sign = cells.next()?;
    let controls = ToleranceType::ALL.iter().copied().find(|it| it.sign() == sign);
    let mut zone =
        Scanner { rest: cells.next().filter(|_| controls.is_some() || sign == "?")?, unit };
    let shapes = [("S⌀", ZoneShape::Spherical), ("⌀", ZoneShape::Cylindrical)];
    let shape =
        shapes.into_iter().find(|row| zone.take(row.0)).map(|row| row.1).unwrap_or_default();
    let mut tolerance =
        Tolerance { controls, shape, zone: Some(zone.number()?), ..Tolerance::default() };

    let cells: Vec<&str> = [zone.rest].into_iter().chain(cells).collect();
    let mut words = String::new();
    for (place, &cell) in cells.iter().enumerate() {
        let (own, rest) =
            if place + 1 == cells.len() { end_of_cell(cell, place > 0) } else { (cell, "") };
        words = spaced([rest]);
        if place == 0 {
            tolerance.modifiers.extend(Some(spaced([own])).filter(|it| !it.is_empty()));
            continue;
        }
        let datums = own.split('-').map(|datum| {
            let (label, modifiers) = datum.trim().split_once(' ').unwrap_or((datum.trim(), ""));
            (label.to_owned(), modifiers.to_owned())
        });
        tolerance
            .datums
            .push(DatumReference { datums: datums.collect(), modifiers: String::new() });
    }
    if words.contains("(all around)") {
        tolerance.extents.push("all around".into());
    }
    Some((tolerance, spaced([words.replace("(all around)", "")])))
}

/// Parts the last cell of a frame from the words that follow the frame.
fn end_of_cell(cell: &str, has_label: bool) -> (&str, &str) {
    let (mut end, mut takes_a_size) = (0, false);
    for (place, word) in cell.split_inclusive(' ').enumerate() {
        let is_sign = word.starts_with(|c| matches!(c, 'Ⓐ'..='Ⓩ' | '-' | '/' | '[' | '⟨' | ' '));
        if !(is_sign || takes_a_size || has_label && place == 0) {
            break;
        }
        takes_a_size = matches!(word.trim(), "Ⓟ" | "Ⓤ" | "/");
        end += word.len();
    }
    cell.split_at(end)
}

/// Every dimension in a line, with where it stands.
pub(super) fn dimensions(line: &str, unit: Unit) -> Vec<(Range<usize>, Dimension)> {
    let (mut found, mut at) = (Vec::new(), 0);
    while let Some(next) = line[at..].chars().next() {
        let last = line[..at].chars().next_back().unwrap_or(' ');
        let is_within = last.is_ascii_digit()
            || matches!(last, '.' | ',' | '/' | '-' | '+')
            || last.is_alphabetic() && next.is_alphabetic();
        let mut scanner = Scanner { rest: &line[at..], unit };
        match (!is_within && next != ' ').then(|| scanner.dimension()).flatten() {
            Some(dimension) => {
                let end = line.len() - scanner.rest.len();
                found.push((at..end, dimension));
                at = end;
            }
            None => at += next.len_utf8(),
        }
    }
    found
}

#[derive(Clone, Copy)]
struct Scanner<'a> {
    rest: &'a str,
    unit: Unit,
}

impl Scanner<'_> {
    /// Consumes `sign` and any spaces before it, if it comes next.
    fn take(&mut self, sign: &str) -> bool {
        let rest = self.rest.trim_start().strip_prefix(sign);
        self.rest = rest.unwrap_or(self.rest);
        rest.is_some()
    }

    fn take_word(&mut self, word: &str) -> bool {
        self.attempt(|it| {
            (it.take(word) && !it.rest.starts_with(char::is_alphanumeric)).then_some(())
        })
        .is_some()
    }

    /// Runs `read`, and consumes nothing unless it succeeds.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    fn number(&mut self) -> Option<Quantity> {
        let text = self.rest.trim_start();
        let rest = text.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.' || c == ',');
        let digits = text[..text.len() - rest.len()].trim_end_matches(',');
        let (whole, fraction) = digits.split_once(['.', ',']).unwrap_or((digits, ""));
        let may_be_thousands = digits.contains(',') && fraction.len() == 3 && whole != "0";
        let value: f64 = digits.replace(',', ".").parse().ok().filter(|_| !may_be_thousands)?;
        if digits.len() > 20 {
            return None;
        }
        self.rest = &text[digits.len()..];
        if self.take("°") {
            self.unit = Unit::Degree;
        }
        // Minutes of arc are not read.
        let after = self.rest.trim_start().trim_start_matches(|c: char| c.is_ascii_digit());
        (!after.starts_with(['\'', '′'])).then_some(Quantity {
            value,
            unit: self.unit,
            decimals: Some(fraction.len()),
        })
    }

    /// Reads a deviation, which must have a sign unless it is zero.
    fn deviation(&mut self) -> Option<Quantity> {
        let sign = [("+", 1.0), ("-", -1.0)].into_iter().find(|row| self.take(row.0));
        let size = self.number()?;
        let sign = sign.map(|row| row.1).or((size.value == 0.0).then_some(1.0))?;
        Some(Quantity { value: size.value * sign + 0.0, ..size })
    }

    fn deviations(&mut self) -> Option<[Quantity; 2]> {
        if self.take("±") || self.take("+/-") {
            return self.number().map(|it| [Quantity { value: -it.value, ..it }, it]);
        }
        let first = self.deviation()?;
        self.take("/");
        let second = self.deviation()?;
        Some(if first.value < second.value { [first, second] } else { [second, first] })
    }

    fn fit(&mut self) -> Option<String> {
        let text = self.rest.trim_start();
        let class = text.split([' ', '(', ')', ']', '+']).next()?;
        let grade = class.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let letters = &class[..class.len() - grade.len()];
        // X, C and E more often begin a product, a chamfer or an exponent. E counts after a space.
        let is_class = (letters.len() == 1 && !"xXCeE".contains(letters)
            || ["js", "JS", "Js"].contains(&letters)
            || ["e", "E"].contains(&letters) && text.len() < self.rest.len())
            && grade.parse::<u8>().is_ok_and(|grade| (1..=18).contains(&grade));
        self.rest = &text[class.len()..];
        is_class.then(|| class.to_owned())
    }

    fn dimension(&mut self) -> Option<Dimension> {
        let brackets = [("[", "]", DimensionRole::Basic), ("(", ")", DimensionRole::Reference)];
        let bracket = brackets.into_iter().find(|row| self.take(row.0));
        let signed = DimensionType::SIGNED.into_iter().find(|it| self.take(it.sign()));
        let value = self.number()?;
        let mut dimension = Dimension { nominal: Some(value), ..Dimension::default() };

        let other_limit = self.attempt(|it| {
            let other = (it.take("–") || it.take("-") || it.take("/")).then(|| it.number())??;
            let is_near = (other.value - value.value).abs() < 0.2 * value.value.max(other.value);
            let has_decimals = [value, other].iter().any(|it| it.decimals > Some(0));
            (is_near && has_decimals && other.value != value.value).then_some(other)
        });
        if let Some(other) = other_limit {
            let [lower, upper] =
                if other.value < value.value { [other, value] } else { [value, other] };
            (dimension.nominal, dimension.minimum, dimension.maximum) =
                (None, Some(lower), Some(upper));
        } else {
            dimension.fit = self.attempt(Self::fit);
            dimension.deviations = self.attempt(Self::deviations).or_else(|| {
                self.attempt(|it| it.take("(").then(|| it.deviations())?.filter(|_| it.take(")")))
            });
            dimension.maximum = self.take_word("MAX").then_some(value);
            dimension.minimum = self.take_word("MIN").then_some(value);
        }
        if self.take_word("mm") {
            self.unit = Unit::Millimetre;
        } else if self.take("\"") {
            self.unit = Unit::Inch;
        }
        // A fraction, a ratio, or a unit that is not the drawing's gives no dimension.
        let after = self.rest.trim_start();
        let is_fraction = after.trim_start_matches(|c: char| c.is_ascii_digit()).starts_with('/');
        if is_fraction
            || after.starts_with(':')
            || ["m", "cm", "km", "µm"].iter().any(|it| self.take_word(it))
        {
            return None;
        }

        if let Some((_, close, role)) = bracket {
            dimension.role = self.take(close).then_some(role)?;
        } else if self.take_word("REF") {
            dimension.role = DimensionRole::Reference;
        }
        Some(dimension.in_unit(self.unit, signed))
    }
}

impl Dimension {
    /// Gives the quantities their unit and the dimension its type. The unit is known only once the
    /// whole dimension has been read.
    #[doc(hidden)]
    pub fn in_unit(mut self, unit: Unit, signed: Option<DimensionType>) -> Self {
        let own = [&mut self.nominal, &mut self.minimum, &mut self.maximum].into_iter().flatten();
        own.chain(self.deviations.iter_mut().flatten()).for_each(|it| it.unit = unit);
        let unsigned =
            if unit == Unit::Degree { DimensionType::Angle } else { DimensionType::Distance };
        Self { measures: signed.unwrap_or(unsigned), ..self }
    }
}
