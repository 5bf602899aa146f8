//! A whole line: its count, its phrases and frames, and the words between them.

use std::ops::Range;

use super::phrase::Phrase;
use super::remarks::Prose;
use super::scanner::Scanner;
use super::{Callout, Term};
use crate::pmi::parse::LEADING_SIGNS;
use crate::pmi::{Dimension, DimensionRole, DimensionType, Requirement, ToleranceType, Unit};

/// No callout is longer than this many bytes, and the rules look ahead.
const LONGEST: usize = 1000;

/// The words that name the circle on which holes lie.
pub(super) const PITCH_CIRCLE: [&str; 5] = ["PCD", "P.C.D", "BC", "B.C", "BCD"];

/// A callout as far as it has been read.
struct Reading {
    callout: Callout,
    prose: Prose,
    /// The counterbore or countersink that a depth would belong to.
    feature: Option<char>,
    /// Whether a length has named a unit that is not the drawing's, and whether one has named none.
    has_other_unit: bool,
    has_bare_length: bool,
}

impl Scanner<'_> {
    pub fn callout(mut self) -> Option<Callout> {
        if self.line.len() > LONGEST {
            return None;
        }
        let count = self.attempt(Self::leading_count);
        let mut reading = Reading {
            callout: Callout { count, terms: Vec::new() },
            prose: Prose::Known,
            feature: None,
            has_other_unit: false,
            has_bare_length: false,
        };
        self.first_phrase(&mut reading)?;
        self.is_dimension = true;
        loop {
            let is_new_row = self.separators();
            if self.rest().is_empty() {
                break;
            }
            if is_new_row && reading.prose == Prose::Referring {
                reading.prose = Prose::Free;
            }
            self.further(&mut reading, is_new_row)?;
        }
        // In `⌀10 x 20 cm` the unit may be meant for both.
        Some(reading.callout).filter(|_| !(reading.has_other_unit && reading.has_bare_length))
    }

    fn first_phrase(&mut self, reading: &mut Reading) -> Option<()> {
        let start = self.skip_spaces();
        if self.attempt(|it| it.add_frame(reading, None)).is_some()
            || self.attempt(|it| it.counted_in_brackets(reading)).is_some()
        {
            return Some(());
        }
        let phrase = loop {
            match self.attempt(Self::phrase) {
                Some(phrase) => break phrase,
                None => self.leading_remark()?,
            }
        };
        let is_counted_chamfer =
            reading.callout.count.is_some() && phrase.first().measures == DimensionType::Chamfer;
        let is_sure = self.is_dimension || phrase.sizes[0].1.is_unmistakable || is_counted_chamfer;
        is_sure.then(|| self.add_phrase(reading, phrase, start, true))
    }

    /// `[4X ⌀.188]`, whose box holds the count too.
    fn counted_in_brackets(&mut self, reading: &mut Reading) -> Option<()> {
        let (start, role) = (self.at, self.opening_bracket());
        let count = self.leading_count().filter(|_| role != DimensionRole::Toleranced)?;
        let inside = self.skip_spaces();
        let mut size = self.bare_size().filter(|_| reading.callout.count.is_none())?;
        self.close(role, &mut size.dimension)?;
        // The count is printed before the bracket.
        if !size.is_plain || !self.stands_apart(start, &(start..self.at), &size.dimension) {
            size.dimension.written =
                Some([&self.line[start..=start], &self.line[inside..self.at]].concat());
        }
        reading.callout.count = Some(count);
        let phrase = Phrase { sizes: vec![(start..self.at, size)], feature: None };
        self.add_phrase(reading, phrase, start, true);
        Some(())
    }

    /// Takes what parts phrases and words. Tells whether that begins a row.
    fn separators(&mut self) -> bool {
        let start = self.at;
        let before_no_number = |it: &mut Self| {
            let is_sign = it.take_any(&["-", "/", ".", ":"]);
            (is_sign && it.look(Self::number).is_none()).then_some(())
        };
        while self.take_any(&[",", ";"]) || self.attempt(before_no_number).is_some() {}
        self.skip_spaces();
        self.line[start..self.at].contains(';')
    }

    /// Takes one thing after the first phrase: a frame, a count, an aside, a phrase or a word.
    fn further(&mut self, reading: &mut Reading, is_new_row: bool) -> Option<()> {
        let last = reading.callout.terms.last()?.requirement.clone();
        let above = match &last {
            Requirement::Tolerance(tolerance) if is_new_row => tolerance.controls,
            _ => None,
        };
        if self.attempt(|it| it.add_frame(reading, above)).is_some() {
            return Some(());
        }
        let is_zone = self.look(|it| {
            it.integer().is_some() && it.take_times() && it.take_any_word(&["SURFACES", "COPLANAR"])
        });
        if let Some(count) = self.attempt(|it| it.trailing_count().filter(|_| !is_zone)) {
            // The 3X of `4 3X ⌀5` counts what follows it, and may only repeat the callout's count.
            let is_leading = self.look(|it| it.phrase().is_some() || it.frame(None).is_some());
            let known = reading.callout.count.or((!is_leading).then_some(count));
            reading.callout.count = Some(known.filter(|&known| known == count)?);
            reading.prose = Prose::Free;
        } else if let Requirement::Dimension(main) = &last
            && let total = main.nominal.zip(reading.callout.count)
            && let total = total.map(|(size, count)| size.value * f64::from(count))
            && (self.attempt(|it| it.sum(total?)).or_else(|| self.attempt(|it| it.aside(main))))
                .is_some()
        {
            reading.prose = Prose::Known;
        } else if self.attempt(|it| it.further_phrase(reading, &last)).is_some() {
            return Some(());
        } else if self.take_any(&["⌴", "⌵"]) || self.look(Self::is_at_bare_feature) {
            // A feature with no size of its own, as in `⌴ FOR M8 SCREW`.
            self.attempt(|it| it.remark(Prose::Free));
            reading.prose = Prose::Referring;
        } else {
            reading.prose = self.remark(reading.prose)?;
        }
        let phrase = reading.callout.terms.last()?.phrase.clone();
        let own = reading.callout.terms.iter_mut().filter(|it| it.phrase == phrase);
        own.for_each(|term| term.phrase.end = self.at);
        Some(())
    }

    fn is_at_bare_feature(&mut self) -> bool {
        self.feature().is_some() && self.take_word("FOR")
    }

    /// A later phrase must say what it is: a bare number could be a part of the size before it.
    fn further_phrase(&mut self, reading: &mut Reading, last: &Requirement) -> Option<()> {
        let is_by = self.take_times();
        let start = self.skip_spaces();
        let is_on = self.take_word("ON");
        let is_named_circle = self.take_any_word(&PITCH_CIRCLE);
        let phrase = self.phrase()?;
        let is_named_circle = is_named_circle || self.look(|it| it.take_any_word(&PITCH_CIRCLE));
        let measures = phrase.first().measures;
        let is_of_hole = phrase.feature.is_some() || measures == DimensionType::Depth;
        let is_repeated = reading.prose == Prose::Known
            && matches!(last, Requirement::Dimension(last) if last.measures == measures);
        let is_typed = !matches!(measures, DimensionType::Distance | DimensionType::Angle);
        let is_own = reading.prose != Prose::Referring && !is_by;
        (is_of_hole || is_own && (is_named_circle || is_typed && (is_on || !is_repeated)))
            .then(|| self.add_phrase(reading, phrase, start, !is_on && !is_named_circle))
    }

    fn add_phrase(&self, reading: &mut Reading, phrase: Phrase, start: usize, is_counted: bool) {
        let is_depth = phrase.first().measures == DimensionType::Depth;
        let inherited = reading.feature.filter(|_| is_depth && phrase.feature.is_none());
        (reading.feature, reading.prose) = (phrase.feature.or(inherited), Prose::Known);
        for (value, mut size) in phrase.sizes {
            if !size.is_plain || !self.stands_apart(start, &value, &size.dimension) {
                size.dimension.written.get_or_insert_with(|| self.line[value.clone()].to_owned());
            }
            let unit = size.dimension.unit().filter(|&unit| unit != Unit::Degree);
            if unit.is_some() && size.dimension.measures != DimensionType::Thread {
                let is_usual = size.scale == Some((self.unit, 1.0));
                reading.has_other_unit |= size.scale.is_some() && !is_usual;
                reading.has_bare_length |= size.scale.is_none();
            }
            reading.callout.terms.push(Term {
                requirement: Requirement::Dimension(size.dimension),
                value,
                phrase: start..self.at,
                feature: inherited,
                is_counted,
            });
        }
    }

    /// Whether a size can be printed in another spelling without joining the words beside it, as the
    /// `8"` of `8" HOLES` cannot.
    fn stands_apart(&self, phrase: usize, value: &Range<usize>, dimension: &Dimension) -> bool {
        let (before, after) = (&self.line[phrase..value.start], &self.line[value.end..]);
        let is_bare = dimension.measures.sign().is_empty() && !dimension.has_tolerance();
        let is_whole = dimension.nominal.is_some_and(|it| it.value.fract() == 0.0);
        // Before another word, a printed `in` could be the preposition.
        let names_inches = dimension.unit() == Some(Unit::Inch) && self.unit != Unit::Inch;
        let would_join = is_bare && is_whole || names_inches;
        (after.is_empty() || after.starts_with([' ', ',', ';']) && !would_join)
            && before.chars().all(|it| it == ' ' || LEADING_SIGNS.contains(&it))
            && dimension.fit.as_ref().is_none_or(|fit| !after.contains(fit))
    }

    fn add_frame(&mut self, reading: &mut Reading, above: Option<ToleranceType>) -> Option<()> {
        let start = self.skip_spaces();
        let frame = self.frame(above).filter(|frame| frame.is_whole)?;
        // A word after a datum's cell is too far from the zone to be its unit.
        let is_closed = !frame.tolerance.datums.is_empty();
        reading.prose = if is_closed { Prose::Free } else { Prose::Known };
        reading.callout.terms.push(Term {
            requirement: Requirement::Tolerance(frame.tolerance),
            value: start..self.at,
            phrase: start..self.at,
            feature: None,
            is_counted: true,
        });
        Some(())
    }
}
