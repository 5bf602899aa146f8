//! One row of a tolerance frame, whose cells are parted by `|`.

use super::measure::Scale;
use super::scanner::Scanner;
use crate::pmi::{
    DatumReference, DimensionType, Tolerance, ToleranceType, UNKNOWN, ZoneShape, spaced,
};

/// Characters that stand in for a symbol where a font lacks it.
const STAND_INS: [(&str, ToleranceType); 2] =
    [("⊕", ToleranceType::Position), ("//", ToleranceType::Parallelism)];

/// The modifiers of a zone in ISO 1101 and ISO 5458 that are letters and have no value.
const LETTERED: [&str; 15] =
    ["CZR", "CZ", "SZ", "CT", "OZ", "VA", "NC", "ACS", "ALS", "LE", "MD", "LD", "PD", "SIM", "><"];

pub(super) struct Frame {
    pub tolerance: Tolerance,
    /// Whether every cell was understood.
    pub is_whole: bool,
}

impl Scanner<'_> {
    /// A lower row of a composite frame has no symbol, and takes that of the row `above`.
    pub fn frame(&mut self, above: Option<ToleranceType>) -> Option<Frame> {
        self.take("|");
        let own = self.attempt(|it| it.symbol().filter(|_| it.take("|")));
        let mut tolerance = Tolerance::new(own.or(above.map(Some))?, None);
        tolerance.shape = match self.type_sign() {
            None => ZoneShape::Width,
            Some(DimensionType::Diameter) => ZoneShape::Cylindrical,
            Some(DimensionType::SphericalDiameter) => ZoneShape::Spherical,
            Some(_) => return None,
        };
        let zone = self.measure(false)?;
        let Scale::Of(unit, factor) = zone.scale.unwrap_or(Scale::Of(self.unit, 1.0)) else {
            return None;
        };
        tolerance.zone = Some(zone.quantity(unit, factor)?);

        let start = self.at;
        // The zone's unit is converted, so a modifier's length could no longer be read in it.
        let mut is_whole = true;
        while self.attempt(Self::zone_modifier).is_some() {
            is_whole &= factor == 1.0 || !self.line[start..self.at].contains(char::is_numeric);
        }
        is_whole &= self.rest_of_cell();
        let modifiers = spaced([&self.line[start..self.at]]);
        tolerance.modifiers.extend(Some(modifiers).filter(|it| !it.is_empty()));
        if own.is_none() && self.peek() != Some('|') && zone.decimals == 0 {
            return None;
        }

        while !self.look(Self::is_at_frame) && self.take("|") {
            let start = self.at;
            let cell = self.attempt(Self::datum_cell);
            let is_understood = self.rest_of_cell();
            let words = spaced([&self.line[start..self.at]]);
            match cell.filter(|_| is_understood) {
                Some(cell) => tolerance.datums.push(cell),
                // A frame's last upright may be written too.
                None if words.is_empty() => {}
                None => {
                    is_whole = false;
                    tolerance.datums.push(DatumReference::single(words, String::new()));
                }
            }
        }
        Some(Frame { tolerance, is_whole })
    }

    /// A symbol, or the sign that holds the place of a lost one.
    fn symbol(&mut self) -> Option<Option<ToleranceType>> {
        let signs = ToleranceType::ALL.iter().map(|&it| (it.sign(), it));
        let own = signs.chain(STAND_INS).find(|row| self.take(row.0)).map(|row| row.1);
        own.map(Some).or_else(|| self.take(UNKNOWN).then_some(None))
    }

    fn is_at_frame(&mut self) -> bool {
        self.take("|");
        self.symbol().flatten().is_some() && self.take("|")
    }

    /// Takes what is left of a cell that is not the last of its row. Tells whether that is nothing.
    fn rest_of_cell(&mut self) -> bool {
        let Some(end) = self.rest().find(['|', ';']) else { return true };
        let left = self.rest()[..end].trim_end();
        let is_last = self.rest()[end..].starts_with(';')
            || ToleranceType::ALL.iter().any(|it| left.ends_with(it.sign()));
        self.at += if is_last { 0 } else { left.len() };
        is_last || left.is_empty()
    }

    fn zone_modifier(&mut self) -> Option<()> {
        // A length per which the zone applies.
        if self.take("/") {
            self.type_sign();
            self.measure(false)?;
            self.attempt(|it| it.take_times().then(|| it.measure(false))?);
            return Some(());
        }
        if self.take_any(&["Ⓟ", "Ⓤ", "UZ"]) {
            self.attempt(|it| {
                it.take_any(&["+", "-"]);
                it.decimal().filter(|_| !it.look(|it| it.take_times() || it.take_word("SURFACES")))
            });
            return Some(());
        }
        // The greatest zone that a bonus may give.
        let greatest = |it: &mut Self| {
            it.line[..it.at].ends_with(['Ⓜ', 'Ⓛ']).then(|| it.type_sign())?;
            it.decimal().filter(|_| it.take_word("MAX"))
        };
        let is_modifier = self.attempt(greatest).is_some()
            || self.take_any_word(&LETTERED)
            || self.attempt(Self::framed_modifier).is_some();
        is_modifier.then_some(())
    }

    /// A letter in a ring, or letters in brackets: `Ⓜ`, `(M)`, `⟨ST⟩` or `[CF]`.
    fn framed_modifier(&mut self) -> Option<()> {
        self.skip_spaces();
        if !self.take_while(|it| matches!(it, 'Ⓐ'..='Ⓩ' | '▷')).is_empty()
            || self.take_any(&["(M)", "(L)", "(S)", "(F)", "(T)", "><"])
        {
            return Some(());
        }
        let (_, close) = [("⟨", '⟩'), ("[", ']')].into_iter().find(|row| self.take(row.0))?;
        self.take_while(|it| ![close, '|', ';'].contains(&it));
        self.take_glued(close.encode_utf8(&mut [0; 4])).then_some(())
    }

    /// `A`, `B Ⓜ` or the common datum `A Ⓜ-B Ⓜ`.
    fn datum_cell(&mut self) -> Option<DatumReference> {
        let mut datums = vec![self.datum()?];
        while let Some(datum) = self.attempt(|it| it.take("-").then(|| it.datum())?) {
            datums.push(datum);
        }
        Some(DatumReference::new(datums, String::new()))
    }

    fn datum(&mut self) -> Option<(String, String)> {
        self.skip_spaces();
        let label = match self.take_glued(UNKNOWN) {
            true => UNKNOWN,
            false => Some(self.take_while(|it| it.is_ascii_alphanumeric()))
                .filter(|it| it.len() <= 4 && it.starts_with(|it: char| it.is_ascii_uppercase()))?,
        };
        let start = self.at;
        while self.attempt(Self::framed_modifier).is_some() {
            if self.line[..self.at].ends_with('Ⓟ') {
                self.attempt(Self::decimal);
            }
        }
        Some((label.to_owned(), spaced([&self.line[start..self.at]])))
    }
}
