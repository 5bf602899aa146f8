//! What an annotation without semantic PMI says: by its drawn texts, or only by its kind.

use callout_core::id::InstanceId;
use callout_core::pmi::CharacteristicKind::{self, Datum, DatumTarget, Dimension, Note, Tolerance};
use callout_core::pmi::signs::{named, tidy};
use callout_core::pmi::{
    CELLS, DimensionType, ROWS, Requirement, Statement, ToleranceType, Unit, parse, spaced,
};
use callout_core::sorting::Sorting;

use super::term;
use crate::model::links::referents;
use crate::part21::{Entity, Instance, attr, entity};

/// What a file declares an annotation to be: a kind, and the name of a type such as `diameter`.
pub type Declared = (CharacteristicKind, &'static str);

const CALLOUTS: [(Entity, Declared); 13] = [
    (entity!("diameter_dimension"), (Dimension, "diameter")),
    (entity!("radius_dimension"), (Dimension, "radius")),
    (entity!("angular_dimension"), (Dimension, "angle")),
    (entity!("linear_dimension"), (Dimension, "distance")),
    (entity!("ordinate_dimension"), (Dimension, "distance")),
    (entity!("curve_dimension"), (Dimension, "length")),
    (entity!("dimension_curve_directed_callout"), (Dimension, "dimension")),
    (entity!("leader_directed_dimension"), (Dimension, "dimension")),
    (entity!("structured_dimension_callout"), (Dimension, "dimension")),
    (entity!("geometrical_tolerance_callout"), (Tolerance, "tolerance")),
    (entity!("datum_feature_callout"), (Datum, "datum")),
    (entity!("datum_target_callout"), (DatumTarget, "datum-target")),
    (entity!("surface_condition_callout"), (Note, "surface-texture")),
];

/// The names that graphic PMI gives its sets of strokes, beside those of the tolerances.
const SETS: [(&str, Declared); 15] = [
    ("diameter dimension", (Dimension, "diameter")),
    ("radial dimension", (Dimension, "radius")),
    ("angular dimension", (Dimension, "angle")),
    // Writers call diameters "linear dimension" too, so the name gives no type.
    ("linear dimension", (Dimension, "dimension")),
    ("ordinate dimension", (Dimension, "distance")),
    ("curve dimension", (Dimension, "length")),
    ("general dimension", (Dimension, "dimension")),
    ("general tolerance", (Tolerance, "tolerance")),
    ("fcf", (Tolerance, "tolerance")),
    ("datum", (Datum, "datum")),
    ("datum target", (DatumTarget, "datum-target")),
    ("note", (Note, "note")),
    ("label", (Note, "note")),
    ("weld symbol", (Note, "note")),
    ("surface roughness", (Note, "surface-texture")),
];

/// The roles of a dimension's texts, in the order in which they are read.
const ROLES: [&str; 5] =
    ["prefix text", "dimension value", "tolerance value", "unit text", "suffix text"];

/// Whether an occurrence is graphic PMI in AP242's tessellated form.
pub fn is_tessellated(occurrence: Instance<'_>) -> bool {
    occurrence.is(entity!("tessellated_annotation_occurrence"))
}

/// Whether an occurrence draws a set of curves, as AP203's graphic PMI does.
pub fn is_set_of_curves(occurrence: Instance<'_>) -> bool {
    occurrence.is(entity!("styled_item"))
        && referents(occurrence, attr!("styled_item.item"))
            .any(|it| it.is(entity!("geometric_set")))
}

pub fn is_callout(annotation: Instance<'_>) -> bool {
    annotation.is(entity!("draughting_callout"))
}

/// What the file says that an annotation is. `members` are a callout and its occurrences.
pub fn declared_kind(members: &[Instance<'_>]) -> Option<Declared> {
    let by_entity = CALLOUTS.iter().find(|row| members.iter().any(|member| member.is(row.0)));
    by_entity.map(|row| row.1).or_else(|| {
        let items = members.iter().flat_map(|&member| referents(member, attr!("styled_item.item")));
        let sets = items.filter(|it| {
            it.is_any(&[entity!("geometric_set"), entity!("tessellated_geometric_set")])
        });
        sets.flat_map(|set| {
            [set].into_iter().chain(referents(set, attr!("geometric_set.elements")).take(1))
        })
        .find_map(|item| by_name(&term(item, attr!("representation_item.name"))))
    })
}

fn by_name(name: &str) -> Option<Declared> {
    let tolerance = ToleranceType::ALL.iter().find(|it| {
        it.name().replace('-', " ") == name
            || named(&name.replace("profile of ", "profile of a ")) == Some(it.sign())
    });
    let other = SETS.iter().find(|row| row.0 == name).map(|row| row.1);
    other.or(tolerance.map(|it| (Tolerance, it.name())))
}

const HEADINGS: [&str; 10] =
    ["notes", "view", "section", "detail", "scale", "top", "bottom", "front", "left", "right"];

/// Whether some words only name a view, a point, a scale or the zones of a sheet, or are a
/// sign that belongs to the dimension beside it.
pub fn is_label(words: &str) -> bool {
    let is_name = |word: &str| {
        let word = word.trim_matches(['(', ')']);
        let is_scale = word
            .split_once(':')
            .is_some_and(|(a, b)| [a, b].iter().all(|it| it.parse::<u32>().is_ok()));
        is_scale
            || HEADINGS.iter().any(|it| it.eq_ignore_ascii_case(word.trim_end_matches(':')))
            || word.chars().all(|it| parse::LEADING_SIGNS.contains(&it))
            || word.split('-').all(|it| it.len() == 1 && it.starts_with(char::is_alphabetic))
    };
    let is_zone = |word: &str| word.len() <= 2 && word.chars().all(|it| it.is_ascii_alphanumeric());
    let words: Vec<&str> = words.split_whitespace().collect();
    words.iter().all(|word| is_name(word))
        || words.len() >= 8 && words.iter().all(|word| is_zone(word))
}

/// Parses the strings of an annotation's occurrences into one statement, or if `is_parted` into one
/// for each requirement. Gives none if it has no strings, or is only a label.
pub fn statements(
    id: InstanceId,
    occurrences: &[(Instance<'_>, &[String])],
    declared: Option<Declared>,
    unit: Unit,
    is_parted: bool,
) -> Vec<Statement> {
    if occurrences.iter().all(|(_, strings)| strings.iter().all(|it| it.trim().is_empty())) {
        return Vec::new();
    }
    let mut pieces: Vec<(usize, String)> = Vec::new();
    for (occurrence, strings) in occurrences {
        let symbol = referents(*occurrence, attr!("styled_item.item"))
            .flat_map(|item| referents(item, attr!("defined_symbol.definition")))
            .find_map(|definition| named(&definition.defined_name().ok()?));
        let role = term(*occurrence, attr!("representation_item.name"));
        // A sign stands before the value, or before the tolerance.
        let rank = match (symbol, ROLES.iter().position(|&it| it == role)) {
            (Some("±"), _) => 3,
            (Some(_), _) => 1,
            (None, role) => 2 * role.unwrap_or(1),
        };
        pieces.push((rank, symbol.map_or_else(|| tidy(&spaced(*strings)), str::to_owned)));
    }
    pieces.retain(|piece| !piece.1.is_empty());
    let kind = declared.map(|declared| declared.0);
    if kind == Some(Dimension) && pieces.iter().any(|piece| piece.0 == 4)
        || pieces.iter().filter(|it| it.0 == 2).count() == 1
    {
        pieces.order_by_key(|piece| piece.0);
    }
    let words = tidy(&spaced(pieces.iter().map(|piece| &piece.1)));
    let line = match kind {
        Some(Tolerance) => frame(pieces.into_iter().map(|piece| piece.1)),
        Some(Datum) => format!("datum {}", words.trim_matches('-')),
        Some(DatumTarget) => format!("datum target {words}"),
        None | Some(Note) if is_label(&words) => return Vec::new(),
        _ => words,
    };
    of_line(id, &line, declared, unit, is_parted)
}

/// Parses one line, with what the file declares of it.
pub fn of_line(
    id: InstanceId,
    line: &str,
    declared: Option<Declared>,
    unit: Unit,
    is_parted: bool,
) -> Vec<Statement> {
    let is_dimension = declared.is_some_and(|it| it.0 == Dimension);
    let read = |unit| match is_parted {
        true => parse::statements(id, line, unit, is_dimension),
        false => vec![parse::statement(id, line, unit, is_dimension)],
    };
    let mut statements = read(unit);
    if let Some((_, type_name)) = declared
        && let Some(first) = statements[0].dimension()
        && first.measures == DimensionType::Distance
    {
        // An angle's sign may be left out, or drawn as strokes.
        if type_name == "angle" {
            statements = read(Unit::Degree);
        }
        let types = [DimensionType::Diameter, DimensionType::Radius, DimensionType::Length];
        if let Some(own) = types.into_iter().find(|it| it.name() == type_name)
            && let Requirement::Dimension(dimension) = &mut statements[0].requirement
        {
            dimension.measures = own;
        }
    }
    statements
}

/// Joins the texts of a tolerance frame into one line. Each piece is a cell, but a sign or a
/// modifier that is drawn apart shares its neighbour's.
fn frame(pieces: impl Iterator<Item = String>) -> String {
    let mut line = String::new();
    for piece in pieces {
        line += match piece.chars().next() {
            _ if line.is_empty() || line.ends_with('⌀') => "",
            _ if ToleranceType::ALL.iter().any(|it| it.sign() == piece) => ROWS,
            Some('Ⓐ'..='Ⓩ') => " ",
            _ => CELLS,
        };
        line += &piece;
    }
    line
}
