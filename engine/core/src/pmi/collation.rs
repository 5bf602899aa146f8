//! Holds what an annotation's strokes say against what its entities state. The entities' values are
//! never replaced: what is only drawn is added, and any other difference is reported.

#[cfg(test)]
mod tests;

use super::{
    Dimension, DimensionRole, DimensionType, Quantity, Requirement, Statement, Tolerance,
    ToleranceType, Unit, grammar, parse, spaced,
};
use crate::sorting::Sorting;

/// How a drawn requirement stands to a stored one, the closest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Agreement {
    Same,
    /// Each drawn number is the stored one, rounded to the decimals that are drawn.
    Rounded,
    /// They have the same size or the same symbol, and differ otherwise.
    Similar,
    Different,
}

/// `None` unless both are dimensions with a value, or both tolerances.
pub fn agreement(stored: &Statement, drawn: &Statement) -> Option<Agreement> {
    match (&stored.requirement, &drawn.requirement) {
        (Requirement::Dimension(own), Requirement::Dimension(other)) if own.has_value() => {
            // A thread and its tapping size, or a chamfer and its angle, are two requirements.
            let is_thread = [stored.is_thread(), other.measures == DimensionType::Thread];
            let is_comparable = own.is_angle() == other.is_angle()
                && (own.measures == DimensionType::Thread) <= is_thread[1];
            let agreement = match is_comparable.then(|| of_dimensions(own, other))? {
                // The 3 of M3 is a name, and no rounded number.
                Agreement::Rounded if is_thread[1] => Agreement::Different,
                agreement => agreement,
            };
            Some(agreement).filter(|&it| it <= Agreement::Rounded || is_thread[0] == is_thread[1])
        }
        (Requirement::Tolerance(own), Requirement::Tolerance(other)) => Some(of_frames(own, other)),
        _ => None,
    }
}

fn of_numbers(stored: Quantity, drawn: Quantity) -> Agreement {
    // A stored value has been rounded to six decimals in its own unit.
    if (drawn.to(stored.unit).value - stored.value).abs() < 1.5e-6 {
        return Agreement::Same;
    }
    let value = stored.value * stored.unit.size() / drawn.unit.size();
    // Zero is drawn without its decimals, and no other value is rounded to it.
    let is_rounded = drawn.value != 0.0 && drawn.stands_for(value);
    if is_rounded { Agreement::Rounded } else { Agreement::Different }
}

fn of_dimensions(stored: &Dimension, drawn: &Dimension) -> Agreement {
    let (Some(unit), Some(other)) = (stored.unit(), drawn.unit()) else {
        let is_same = stored.written == drawn.written;
        return if is_same { Agreement::Same } else { Agreement::Different };
    };
    let limits = |it: &Dimension, unit| it.limits().map(|it| Some(Quantity::new(it?, unit)));
    let (own, written) = (limits(stored, unit), [drawn.minimum, drawn.maximum]);
    let pair =
        |stored: Option<Quantity>, drawn: Option<Quantity>| Some(of_numbers(stored?, drawn?));
    let worst = |stored: [Option<Quantity>; 2], drawn: [Option<Quantity>; 2]| {
        pair(stored[0], drawn[0]).max(pair(stored[1], drawn[1]))
    };
    let bound = stored.nominal.or(stored.maximum).or(stored.minimum);
    let (size, spread) =
        match (stored.nominal.zip(drawn.nominal), stored.deviations.zip(drawn.deviations)) {
            (Some((own, other)), Some((stored, drawn))) => {
                (Some(of_numbers(own, other)), worst(stored.map(Some), drawn.map(Some)))
            }
            (Some((stored, drawn_size)), None) => {
                let drawn = if written == [None; 2] { limits(drawn, other) } else { written };
                (Some(of_numbers(stored, drawn_size)), worst(own, drawn))
            }
            (None, _) if drawn.nominal.is_none() && own == [None; 2] => {
                let is_within = bound
                    .zip(drawn.minimum)
                    .is_some_and(|(it, least)| it.to(other).value >= least.value)
                    && bound
                        .zip(drawn.maximum)
                        .is_some_and(|(it, most)| it.to(other).value <= most.value);
                (Some(if is_within { Agreement::Same } else { Agreement::Different }), None)
            }
            (None, _) if drawn.has_tolerance() => {
                let drawn = if written == [None; 2] { limits(drawn, other) } else { written };
                (worst(own, drawn), None)
            }
            (None, _) => (pair(bound, drawn.nominal), None),
        };
    let differ = |a: &str, b: &str| !a.is_empty() && !b.is_empty() && a != b;
    let classes = [stored, drawn].map(|it| it.fit.as_deref().unwrap_or_default());
    let roles = [stored.role, drawn.role];
    let has_other_words = differ(stored.measures.sign(), drawn.measures.sign())
        || differ(classes[0], classes[1])
        || roles[0] != roles[1]
            && roles[0] != DimensionRole::Toleranced
            && (roles[1] != DimensionRole::Toleranced || drawn.has_tolerance())
        || drawn.role == DimensionRole::Basic
            && stored.role != drawn.role
            && stored.has_tolerance();
    match (size.unwrap_or(Agreement::Different), spread.unwrap_or(Agreement::Same)) {
        (Agreement::Different, _) => Agreement::Different,
        (_, spread) if spread == Agreement::Different || has_other_words => Agreement::Similar,
        (size, spread) => size.max(spread),
    }
}

fn of_frames(stored: &Tolerance, drawn: &Tolerance) -> Agreement {
    let signs = [stored, drawn].map(|it| it.controls.map(ToleranceType::sign));
    let is_same_type = signs[0].is_none() || signs[0] == signs[1];
    let zones = stored.zone.zip(drawn.zone);
    let zone = zones.map_or(Agreement::Same, |(stored, drawn)| of_numbers(stored, drawn));
    let units = zones.map_or([Unit::default(); 2], |(stored, drawn)| [stored.unit, drawn.unit]);

    // Ⓢ only says what holds without it, and a sign in brackets may be an annotation of its own.
    let rings = |words: &str| {
        let mut rings = Vec::from_iter(words.matches(|it| matches!(it, 'Ⓐ'..='Ⓩ') && it != 'Ⓢ'));
        rings.order();
        rings.concat()
    };
    let cells = |it: &Tolerance| {
        let cells = it.datums.iter().map(|cell| {
            let modifiers = cell.datums.iter().map(|datum| &datum.1).chain([&cell.modifiers]);
            cell.label() + &rings(&spaced(modifiers))
        });
        Vec::from_iter([rings(&spaced(&it.modifiers))].into_iter().chain(cells))
    };
    let lengths = |it: &Tolerance, unit: Unit| {
        let words = spaced(&it.modifiers).replace(',', ".");
        let numbers =
            words.split(|it: char| !it.is_ascii_digit() && it != '.').filter_map(|number| {
                let decimals = number.split_once('.').map_or(0, |it| it.1.len());
                Some(Quantity {
                    decimals: Some(decimals),
                    ..Quantity::new(number.parse().ok()?, unit)
                })
            });
        Vec::from_iter(numbers)
    };
    let (own, other) = (lengths(stored, units[0]), lengths(drawn, units[1]));
    let are_lengths_same = own.len() == other.len()
        && own.iter().zip(&other).all(|(&a, &b)| of_numbers(a, b) != Agreement::Different);
    let is_rest_same =
        stored.shape == drawn.shape && cells(stored) == cells(drawn) && are_lengths_same;
    match zone {
        _ if !is_same_type => Agreement::Different,
        Agreement::Same | Agreement::Rounded if is_rest_same => zone,
        _ => Agreement::Similar,
    }
}

/// Adds to a statement what is only drawn: a count, a sign, a tolerance or some words. Its numbers
/// are taken only if the two `agree`.
pub fn complete(stored: &mut Statement, drawn: &Statement, agree: bool, usual: Unit) {
    stored.stated_count = drawn.stated_count.or(stored.stated_count);
    let is_thread = stored.is_thread();
    if let (Requirement::Dimension(own), Requirement::Dimension(other)) =
        (&mut stored.requirement, &drawn.requirement)
    {
        if own.measures.sign().is_empty() && other.measures != DimensionType::Distance && !is_thread
        {
            own.measures = other.measures;
            stored.before = stored.before.replacen(own.measures.sign(), "", 1).trim_start().into();
        }
        match own.unit().filter(|_| agree) {
            _ if other.measures == DimensionType::Thread
                && agree
                && !is_thread
                && !own.has_tolerance() =>
            {
                *own = other.clone();
            }
            Some(unit) if !own.has_tolerance() && own.role == DimensionRole::Toleranced => {
                own.deviations = other.deviations.map(|both| both.map(|it| it.to(unit)));
                [own.minimum, own.maximum] =
                    [other.minimum, other.maximum].map(|it| Some(it?.to(unit)));
                (own.fit, own.role) = (other.fit.clone(), other.role);
            }
            _ => {}
        }
    }
    let line = grammar::fold(&stored.line(usual));
    let is_new = |words: &str| !line.replace(' ', "").contains(&words.replace(' ', ""));
    let signs = drawn.before.trim();
    if is_new(signs) && signs.starts_with(parse::LEADING_SIGNS) {
        stored.before.insert_str(0, signs);
    }
    // A line that has most of a phrase gets the rest of it.
    let words = Vec::from_iter(drawn.after.split_whitespace());
    let is_said = |word: &&&str| line.split(' ').any(|own| own == **word);
    let said =
        if is_new(&drawn.after) { words.iter().take_while(is_said).count() } else { words.len() };
    if said < words.len() {
        stored.after = format!("{} {}", stored.after, words[said..].join(" "));
    }
}
