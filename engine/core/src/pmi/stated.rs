//! Adds what a writer states in words to what its entities say. The entities are never overruled.

use std::ops::Range;

use super::grammar;
use super::parse::{self, LEADING_SIGNS};
use super::{
    Dimension, DimensionRole, ROWS, Requirement, Statement, Tolerance, Unit, ZoneShape, spaced,
};
use crate::sorting::Sorting;

/// Merges an annotation's equivalent string, the writer's own text for it, into the statements that
/// it presents, from the top. Gives the indices of the statements that the string contradicts.
pub fn take_string(statements: &mut [&mut Statement], line: &str, usual: Unit) -> Vec<usize> {
    let (mut frames, mut others) = (Vec::new(), Vec::new());
    let line = grammar::fold(line);
    for row in line.split(ROWS) {
        match grammar::leading_frame(row, usual) {
            Some((mut frame, words)) => {
                let words = parse::take_extent(&mut frame, words);
                frames.push((frame, words));
            }
            None => others.push(row),
        }
    }
    let mut contradicted = take_dimensions(statements, &others.join(" ")).unwrap_or_else(|all| all);
    let rows = statements.iter().filter(|it| matches!(it.requirement, Requirement::Tolerance(_)));
    let is_row_for_row = rows.count() == frames.len();
    let mut row = 0;
    for (place, statement) in statements.iter_mut().enumerate() {
        let Requirement::Tolerance(own) = &mut statement.requirement else { continue };
        let same = frames.iter().find(|(stated, _)| is_same_frame(own, stated));
        match same.or(frames.get(row).filter(|_| is_row_for_row)) {
            Some((stated, words)) => {
                if is_same_frame(own, stated) {
                    complete_frame(own, stated);
                } else {
                    contradicted.push(place);
                }
                add_words(statement, words, usual);
            }
            None => contradicted.extend((!frames.is_empty()).then_some(place)),
        }
        row += 1;
    }
    contradicted
}

/// Merges an annotation's semantic text into its statements. The text may repeat their dimension,
/// or only add to it.
pub fn take_text(statements: &mut [&mut Statement], text: &str, usual: Unit) {
    let has_dimension = statements.iter().any(|statement| statement.dimension().is_some());
    let folded = grammar::fold(text);
    if has_dimension && !grammar::sizes(parse::count(&folded).1, usual).is_empty() {
        let mut copies: Vec<Statement> = statements.iter().map(|it| (**it).clone()).collect();
        if take_dimensions(&mut copies.iter_mut().collect::<Vec<_>>(), &folded).is_ok() {
            statements.iter_mut().zip(copies).for_each(|(own, copy)| **own = copy);
            return;
        }
    }
    let first_dimension = statements.iter().position(|statement| statement.dimension().is_some());
    if let Some(statement) =
        statements.get_mut(first_dimension.unwrap_or(statements.len().saturating_sub(1)))
    {
        add_words(statement, text, usual);
    }
}

/// Adds the words that a line does not have yet: a count and signs before it, and the rest after.
fn add_words(statement: &mut Statement, words: &str, usual: Unit) {
    let (count, rest) = parse::count(words);
    // "2X SURFACES" under a frame are in one zone.
    statement.stated_count =
        statement.stated_count.or(count.filter(|_| !rest.starts_with("SURFACES")));
    let line = statement.line(usual);
    let mut rest = rest;
    if statement.dimension().is_some() {
        let after = rest.trim_start_matches(|c| LEADING_SIGNS.contains(&c) || c == ' ');
        let signs = rest[..rest.len() - after.len()].trim();
        if !line.contains(signs) && !after.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            (statement.before, rest) = (format!("{signs} {}", statement.before), after);
        }
    } else {
        rest = words;
    }
    let said: Vec<&str> = line.split([' ', '[', ']']).collect();
    let new: Vec<&str> = rest.split_whitespace().skip_while(|word| said.contains(word)).collect();
    // "4X INDIVIDUALLY" is one phrase.
    let count =
        count.filter(|_| statement.dimension().is_some() && new.first() == Some(&"INDIVIDUALLY"));
    if !new.is_empty() {
        let count = count.map(|count| format!("{count}X")).unwrap_or_default();
        statement.after += &format!(" {}", spaced([count, new.join(" ")]));
    }
}

fn is_same_frame(own: &Tolerance, stated: &Tolerance) -> bool {
    let labels = |it: &Tolerance| it.datums.iter().map(|it| it.label()).collect::<Vec<_>>();
    let is_same_size = own.zone.zip(stated.zone).is_none_or(|(own, stated)| {
        [Unit::Millimetre, Unit::Inch].iter().any(|&unit| stated.stands_for(own.to(unit).value))
    });
    is_same_size
        && (own.datums.is_empty() || stated.datums.is_empty() || labels(own) == labels(stated))
}

fn complete_frame(own: &mut Tolerance, stated: &Tolerance) {
    (own.controls, own.zone) = (own.controls.or(stated.controls), own.zone.or(stated.zone));
    if own.shape == ZoneShape::Width {
        own.shape = stated.shape;
    }
    if own.modifiers.is_empty() {
        own.modifiers.clone_from(&stated.modifiers);
    }
    if own.datums.is_empty() {
        own.datums.clone_from(&stated.datums);
    }
    if own.extents.is_empty() {
        own.extents.clone_from(&stated.extents);
    }
}

/// Finds each dimension in the line, and gives it the words around it. Gives the indices of the
/// statements whose tolerance is contradicted. If some value is not in the line at all, fails with
/// those statements' indices too.
fn take_dimensions(
    statements: &mut [&mut Statement],
    line: &str,
) -> Result<Vec<usize>, Vec<usize>> {
    let (count, line) = parse::count(line);
    let mut claims: Vec<Claim> = Vec::new();
    let (mut contradicted, mut absent) = (Vec::new(), Vec::new());
    for (place, statement) in statements.iter_mut().enumerate() {
        let Requirement::Dimension(own) = &mut statement.requirement else { continue };
        statement.stated_count = statement.stated_count.or(count);
        let unit = own.unit().filter(|&unit| unit != Unit::Degree).unwrap_or_default();
        let mut found = grammar::sizes(line, unit);
        found.retain(|(span, _)| claims.iter().all(|claim| claim.value.start != span.start));
        // Numbers are taken from a line only if it is read whole. Otherwise they are only compared.
        let whole = grammar::callout(line, unit, true);
        let term_of = |span: &Range<usize>| {
            whole.iter().flat_map(|it| &it.terms).find(|term| term.value.end == span.end)
        };
        let is_whole = |span: &Range<usize>| term_of(span).is_some();
        let claim = |value: Range<usize>| {
            let phrase_start = term_of(&value).map_or(0, |term| term.phrase.start.min(value.start));
            Claim { value, phrase_start, place }
        };
        if own.unit().is_none() {
            if let Some((span, stated)) = found.into_iter().next().filter(|it| is_whole(&it.0)) {
                *own = Dimension { measures: own.measures, ..stated };
                claims.push(claim(span));
            }
            continue;
        }
        let same_value = found.iter().filter(|(_, stated)| has_same_value(own, stated, 1.0));
        let best = same_value.min_by_key(|(_, stated)| {
            (!has_same_limits(own, stated), stated.measures.sign() != own.measures.sign())
        });
        match best {
            Some((span, stated)) => {
                contradicted.extend((!has_same_limits(own, stated)).then_some(place));
                // A tolerance that only a line that is not whole gives stays among the words.
                if is_whole(span) || own.has_tolerance() || !stated.has_tolerance() {
                    complete_dimension(own, stated);
                    claims.push(claim(span.clone()));
                } else {
                    statement.after = format!(" ({line})");
                }
            }
            None => {
                let in_other_unit = |(_, stated): &(_, Dimension)| {
                    [25.4, 1.0 / 25.4].iter().any(|&ratio| has_same_value(own, stated, ratio))
                };
                absent.extend(
                    (!found.is_empty() && !found.iter().any(in_other_unit)).then_some(place),
                );
            }
        }
    }
    if !absent.is_empty() {
        return Err([absent, contradicted].concat());
    }
    share_words(statements, line, claims);
    Ok(contradicted)
}

/// Where the dimension of the statement at `place` is in a line.
struct Claim {
    value: Range<usize>,
    /// Where the words that go with it begin, or 0 if that is not known.
    phrase_start: usize,
    place: usize,
}

/// Gives each dimension the words before it, and those after it up to the next one's phrase.
fn share_words(statements: &mut [&mut Statement], line: &str, mut claims: Vec<Claim>) {
    claims.order_by_key(|claim| claim.value.start);
    let mut start = 0;
    for (index, Claim { value, place, .. }) in claims.iter().enumerate() {
        let (statement, next) = (&mut *statements[*place], claims.get(index + 1));
        statement.before = line.get(start..value.start).unwrap_or_default().trim_start().into();
        start = next.map_or(line.len(), |next| next.phrase_start.max(value.end));
        let mut after = &line[value.end..start];
        if next.is_some() {
            after = after.trim_end_matches([' ', ',', ';']);
        }
        if next.is_none() || !after.is_empty() {
            let modifiers = statement.dimension().map_or(&[][..], |own| &own.modifiers);
            let words = after.split_inclusive(' ');
            let words = words.filter(|word| !modifiers.iter().any(|it| it == word.trim()));
            statement.after = words.collect();
        }
    }
}

fn has_same_value(own: &Dimension, stated: &Dimension, ratio: f64) -> bool {
    let values = |it: &Dimension| [it.nominal, it.minimum, it.maximum].into_iter().flatten();
    let mut own = values(own).map(|it| it.value).chain(own.limits().into_iter().flatten());
    own.any(|own| values(stated).any(|stated| stated.stands_for(own * ratio)))
}

/// Whether the limits agree. A limit that either dimension lacks counts as agreeing.
fn has_same_limits(own: &Dimension, stated: &Dimension) -> bool {
    match (own.deviations, stated.deviations) {
        (Some(own), Some(stated)) => (0..2).all(|end| stated[end].stands_for(own[end].value)),
        _ => {
            own.limits().into_iter().zip(stated.limits()).zip([stated.minimum, stated.maximum]).all(
                |((own, limit), written)| match (own, limit, written) {
                    (Some(own), _, Some(written)) => written.stands_for(own),
                    (Some(own), Some(limit), None) => (own - limit).abs() < 1e-6,
                    _ => true,
                },
            )
        }
    }
}

fn complete_dimension(own: &mut Dimension, stated: &Dimension) {
    if !own.has_tolerance() && own.unit() == stated.unit() {
        (own.deviations, own.minimum, own.maximum) =
            (stated.deviations, stated.minimum, stated.maximum);
    }
    own.fit = own.fit.take().or(stated.fit.clone());
    if own.role == DimensionRole::Toleranced {
        own.role = stated.role;
    }
    if own.measures.sign().is_empty() && !stated.measures.sign().is_empty() {
        own.measures = stated.measures;
    }
}
