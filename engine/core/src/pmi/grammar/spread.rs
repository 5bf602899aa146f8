//! How far a size may stray: deviations or a second limit, and the unit that each number is in.

use super::measure::{Measure, Scale};
use super::scanner::Scanner;
use crate::pmi::{Dimension, Quantity, Unit};

/// Two numbers that differ by less than this share of the greater are limits.
const NEAR: f64 = 0.2;

/// What follows a size's first number.
pub(super) enum Spread {
    None,
    /// The two deviations, in either order.
    Deviations([Measure; 2]),
    /// The other limit.
    Limit(Measure),
}

impl Scanner<'_> {
    /// The second number of `34.8–35.2`, `35.2/34.8` or the stacked `35.20 34.80`.
    pub fn other_limit(&mut self, first: Measure, is_signed: bool) -> Option<Measure> {
        let is_spaced = self.is_at_space();
        let is_range = self.take_any(&["–", "~", "...", "..", "…"]) || self.take_word("TO");
        let is_hyphen = !is_range && self.take("-");
        // A hyphen that is set apart from the first number alone is a minus sign.
        let is_minus = is_hyphen && is_spaced && !self.is_at_space();
        let is_stacked = !is_range && !is_hyphen && !self.take("/");
        if is_signed && !is_stacked {
            self.type_sign();
        }
        let other = self.measure(false)?;
        let [a, b] = [first.value, other.value];
        let is_near = (a - b).abs() < NEAR * a.max(b);
        let are_decimal = [first, other].map(|it| it.decimals > 0 || it.is_fraction);
        let is_inches = self.unit == Unit::Inch;
        let is_limit = if is_range {
            // Word processors turn the minus of `20 -0.1` into a dash.
            a < b || is_near
        } else if is_stacked {
            is_near && first.decimals > 0 && first.decimals == other.decimals
        } else if is_near {
            !is_minus && (is_signed || first.scale.is_some() || are_decimal.contains(&true))
        } else {
            // ASME writes both deviations, so in inches `.022-.012` cannot be a size and one of them.
            is_hyphen
                && !is_minus
                && are_decimal == [true; 2]
                && (b > a || is_inches && b > a / 4.0)
        };
        (is_limit && a != b && a >= 0.0).then_some(other)
    }

    pub fn spread(&mut self, nominal: Measure, is_sure: bool, has_fit: bool) -> Spread {
        let is_angle = matches!(nominal.scale, Some(Scale::Of(Unit::Degree, _)));
        let in_brackets =
            |it: &mut Self| it.take("(").then(|| it.deviations(is_angle))?.filter(|_| it.take(")"));
        let found = (self.attempt(|it| it.deviations(is_angle)))
            .or_else(|| self.attempt(in_brackets))
            .or_else(|| self.attempt(|it| it.lone_deviation(nominal, is_angle).filter(|_| is_sure)))
            .or_else(|| self.attempt(|it| it.limits_of_fit(nominal).filter(|_| has_fit)));
        found.map_or(Spread::None, Spread::Deviations)
    }

    fn deviations(&mut self, is_angle: bool) -> Option<[Measure; 2]> {
        if self.take_any(&["±", "+/-", "+-"]) {
            return self.measure(is_angle).map(|it| [it.negated(), it]);
        }
        let first = self.deviation_of(is_angle)?;
        self.take_any(&["/", ","]);
        Some([first, self.deviation_of(is_angle)?])
    }

    pub fn deviation(&mut self) -> Option<Measure> {
        self.deviation_of(false)
    }

    /// A deviation, which must have a sign unless it is zero.
    fn deviation_of(&mut self, is_angle: bool) -> Option<Measure> {
        let is_negative = self.take_any(&["-", "–"]);
        let is_signed = is_negative || self.take("+");
        let size = self.measure(is_angle).filter(|size| is_signed || size.value == 0.0)?;
        Some(if is_negative { size.negated() } else { size })
    }

    /// `+0.1` alone: DIN 406 lets a zero deviation be left out. `100+50` may be a sum, and `20-1`
    /// the number of a part.
    fn lone_deviation(&mut self, nominal: Measure, is_angle: bool) -> Option<[Measure; 2]> {
        let is_set_apart = self.is_at_space() && self.rest().chars().nth(2) != Some(' ');
        let own = self.deviation_of(is_angle).filter(|own| own.value != 0.0)?;
        let is_scaled = own.scale.is_some() && own.scale != nominal.scale;
        let is_small = own.value.abs() <= nominal.value / 4.0;
        let is_deviation = match is_set_apart {
            true => is_scaled || own.value > 0.0 || -own.value < (1.0 - NEAR) * nominal.value,
            false => is_scaled || is_small && (own.decimals > 0 || own.is_fraction),
        };
        is_deviation.then_some([own, Measure { value: 0.0, is_fraction: false, ..own }])
    }

    /// The `(20.021/20.000)` that may follow a class, as deviations.
    fn limits_of_fit(&mut self, nominal: Measure) -> Option<[Measure; 2]> {
        let first = self.take("(").then(|| self.decimal())??;
        let other = self.other_limit(first, true).filter(|_| self.take(")"))?;
        Some([first, other].map(|it| Measure { value: it.value - nominal.value, ..it }))
    }

    /// Brings a size's numbers into one unit. Also tells whether they print as they are written.
    pub fn quantities(
        &self,
        first: Measure,
        spread: &Spread,
        is_sure: bool,
    ) -> Option<(Dimension, bool)> {
        let usual = Scale::Of(self.unit, 1.0);
        let scaled = |measure: Measure, scale| match measure.scale.unwrap_or(scale) {
            Scale::Of(unit, factor) => measure.quantity(unit, factor),
            Scale::PerCent => None,
        };
        let is_kept = |it: &Quantity| it.decimals.is_some();
        let mut dimension = Dimension::default();
        match *spread {
            Spread::None => dimension.nominal = Some(scaled(first, usual)?),
            Spread::Limit(other) => {
                let scale = other.scale.or(first.scale).unwrap_or(usual);
                first.scale.is_none_or(|own| own == scale).then_some(())?;
                let [lower, upper] = ordered([scaled(first, scale)?, scaled(other, scale)?]);
                (dimension.minimum, dimension.maximum) = (Some(lower), Some(upper));
            }
            Spread::Deviations(deviations) => {
                let named = deviations[1].scale.or(deviations[0].scale);
                let scale = match (first.scale, named) {
                    (Some(own), _) => own,
                    (None, None | Some(Scale::PerCent)) => usual,
                    (None, Some(Scale::Of(unit, 1.0))) => Scale::Of(unit, 1.0),
                    // A fine unit is the deviations' alone, but a note's `20 ±5 μm` is a coating.
                    (None, Some(Scale::Of(unit, ..1.0))) if unit == self.unit && is_sure => usual,
                    // `20 ±1 cm` is 20 mm or 20 cm.
                    (None, Some(_)) => return None,
                };
                let nominal = scaled(first, scale)?;
                let [a, b] = deviations.map(|it| {
                    let own = match it.scale.or(named).unwrap_or(scale) {
                        Scale::PerCent => Scale::Of(nominal.unit, nominal.value.abs() / 100.0),
                        // The 5 of `2 m ±5` and the 1 of `60° +1/-30'` could be in either unit.
                        Scale::Of(unit, factor)
                            if it.scale.is_none()
                                && factor != 1.0
                                && it.value != 0.0
                                && (named.is_none() || unit == Unit::Degree) =>
                        {
                            return None;
                        }
                        own => own,
                    };
                    let mut deviation =
                        scaled(Measure { scale: None, ..it }, own)?.to(nominal.unit);
                    deviation.decimals =
                        deviation.decimals.filter(|_| named != Some(Scale::PerCent));
                    Some(deviation).filter(|it| it.unit == nominal.unit)
                });
                (dimension.nominal, dimension.deviations) =
                    (Some(nominal), Some(ordered([a?, b?])));
            }
        }
        let own = [dimension.nominal, dimension.minimum, dimension.maximum];
        let is_plain =
            own.iter().flatten().chain(dimension.deviations.iter().flatten()).all(is_kept);
        Some((dimension, is_plain))
    }
}

fn ordered([a, b]: [Quantity; 2]) -> [Quantity; 2] {
    if a.value <= b.value { [a, b] } else { [b, a] }
}
