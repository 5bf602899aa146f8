//! Numbers and their units: grouped digits, either decimal sign, fractions, and degrees with minutes.

use super::callout::PITCH_CIRCLE;
use super::count::COUNTED;
use super::remarks::IN_ONE_ZONE;
use super::scanner::Scanner;
use crate::pmi::{Quantity, Unit};

/// A number with more digits than this would not survive as an `f64`.
const MOST_DIGITS: usize = 15;
/// A [`Quantity`] prints exactly up to this many digits, of which six may be decimals.
const PRINTED_DIGITS: usize = 10;

/// Units of length, each as a multiple of one that callout reports in. `mil` is missing since it
/// is said both of a thousandth of an inch and of a millimetre.
const LENGTHS: [(&[&str], Unit, f64); 6] = [
    (&["mm"], Unit::Millimetre, 1.0),
    (&["cm"], Unit::Millimetre, 10.0),
    (&["μm", "um", "microns", "micron"], Unit::Millimetre, 0.001),
    (&["inches", "inch"], Unit::Inch, 1.0),
    (&["ft"], Unit::Inch, 12.0),
    (&["thou"], Unit::Inch, 0.001),
];

/// The words before which `in` is the unit, and not a preposition.
const AFTER_INCHES: [&str; 12] =
    ["THRU", "TYP", "MAX", "MIN", "REF", "BSC", "DEEP", "DP", "DIA", "AVG", "X", "CHAMFER"];

/// Which signs a line uses where they can only be decimal. That settles `1,200` in the same line.
#[derive(Clone, Copy, Default)]
pub(super) struct DecimalSigns {
    comma: bool,
    point: bool,
}

impl DecimalSigns {
    pub fn of(line: &str) -> Self {
        let numerals = line.split(|it: char| !it.is_ascii_digit() && !matches!(it, '.' | ','));
        let has = |sign: char| {
            numerals.clone().filter_map(|it| it.split_once(sign)).any(|(whole, fraction)| {
                let is_digits = |it: &str| it.bytes().all(|digit| digit.is_ascii_digit());
                is_digits(whole)
                    && is_digits(fraction)
                    && !fraction.is_empty()
                    && (sign == '.' || !whole.is_empty())
                    && !(fraction.len() == 3 && may_lead_groups(whole))
            })
        };
        Self { comma: has(','), point: has('.') }
    }
}

fn may_lead_groups(digits: &str) -> bool {
    (1..=3).contains(&digits.len()) && !digits.starts_with('0')
}

/// What a number says that it counts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scale {
    /// A multiple of a unit. Degrees are `Of(Unit::Degree, 1.0)`.
    Of(Unit, f64),
    PerCent,
}

/// A number as it is written.
#[derive(Clone, Copy, Debug)]
pub(super) struct Measure {
    pub value: f64,
    pub decimals: usize,
    pub scale: Option<Scale>,
    pub is_fraction: bool,
    /// Whether it prints as it is written, but for its decimal sign and its groups.
    pub is_plain: bool,
}

impl Measure {
    fn new(value: f64, decimals: usize, is_plain: bool) -> Self {
        Self { value, decimals, scale: None, is_fraction: false, is_plain }
    }

    pub fn negated(self) -> Self {
        Self { value: -self.value, ..self }
    }

    /// As a quantity, where one of it is `factor` of `unit`. Only inches and degrees have fractions:
    /// elsewhere `1/2` is a scale, a sheet's number or a size in inches.
    pub fn quantity(self, unit: Unit, factor: f64) -> Option<Quantity> {
        let decimals = Some(self.decimals).filter(|_| self.is_plain && factor == 1.0);
        let quantity = Quantity { decimals, ..Quantity::new(self.value * factor, unit) };
        Some(quantity).filter(|_| !self.is_fraction || unit != Unit::Millimetre)
    }
}

impl Scanner<'_> {
    /// A whole number with no groups, such as a count.
    pub fn integer(&mut self) -> Option<u32> {
        self.skip_spaces();
        let value = self.digits().parse().ok()?;
        let is_decimal = self.look(|it| it.decimal_sign().is_some());
        Some(value).filter(|_| !is_decimal)
    }

    /// A point or a comma, if a digit follows.
    fn decimal_sign(&mut self) -> Option<char> {
        let mut next = self.rest().chars();
        let sign = next.next().filter(|sign| matches!(sign, '.' | ','))?;
        next.next().filter(char::is_ascii_digit)?;
        self.at += 1;
        Some(sign)
    }

    /// A decimal number with no sign and no unit.
    pub fn decimal(&mut self) -> Option<Measure> {
        self.skip_spaces();
        let mut whole = self.digits().to_owned();
        let mut group_sign = None;
        if may_lead_groups(&whole) {
            for sign in [" ", "'", ",", "."] {
                if let Some(groups) = self.attempt(|it| it.groups(sign, whole.len())) {
                    whole += &groups?;
                    group_sign = sign.chars().next();
                    break;
                }
            }
        }
        let fraction = match self.decimal_sign() {
            Some(sign) if Some(sign) == group_sign || sign == ',' && whole.is_empty() => {
                return None;
            }
            Some(_) => self.digits(),
            None => "",
        };
        let digits = whole.len() + fraction.len();
        if !(1..=MOST_DIGITS).contains(&digits) || self.look(Self::decimal_sign).is_some() {
            return None;
        }
        // Some systems write a point after a whole number.
        if fraction.is_empty() && !self.rest().starts_with("..") {
            self.take_glued(".");
        }
        let value = format!("0{whole}.{fraction}0").parse().ok()?;
        Some(Measure::new(value, fraction.len(), digits <= PRINTED_DIGITS && fraction.len() <= 6))
    }

    /// The digits of the groups of three that follow `leading` digits. `None` if there are none, and
    /// `Some(None)` if they may as well be decimals or another number.
    fn groups(&mut self, sign: &str, leading: usize) -> Option<Option<String>> {
        let mut groups = String::new();
        let group = |it: &mut Self| {
            let digits = it.take_glued(sign).then(|| it.digits())?;
            (digits.len() == 3).then_some(digits)
        };
        while let Some(digits) = self.attempt(group) {
            groups += digits;
        }
        if groups.is_empty() {
            return None;
        }
        let is_sure = groups.len() > 3 || self.look(Self::decimal_sign).is_some();
        let DecimalSigns { comma, point } = self.decimal_signs;
        let are_groups = match sign {
            // `250 249` are stacked limits, and the 120 of `⌀6 120 HOLES` is a number of its own.
            " " => (leading < 3 || groups.len() > 3) && !self.look(Self::is_at_noun),
            "'" => true,
            _ if is_sure => true,
            "," if comma && !point => return None,
            "," => point && !comma,
            _ if !comma => return None,
            _ => false,
        };
        Some(are_groups.then_some(groups))
    }

    /// Whether a word comes next that says what the number before it counts or measures.
    fn is_at_noun(&mut self) -> bool {
        let nouns = ["°", "X", "LONG", "LG", "WIDE", "THICK", "THK", "HIGH"];
        [&COUNTED[..], &PITCH_CIRCLE, &IN_ONE_ZONE, &nouns]
            .iter()
            .any(|words| self.take_any_word(words))
            || self.take_depth_word()
    }

    /// `3/8`, `1 1/2` or `1-1/2`, in halves down to 128ths.
    pub fn fraction(&mut self) -> Option<Measure> {
        let proper = |it: &mut Self| {
            let numerator: u32 = it.digits().parse().ok()?;
            let denominator = (it.take_glued("/") && !it.is_at_space()).then(|| it.integer())??;
            (denominator.is_power_of_two()
                && denominator <= 128
                && numerator < denominator
                && numerator % 2 == 1)
                .then(|| f64::from(numerator) / f64::from(denominator))
        };
        self.skip_spaces();
        let value = self.attempt(proper).or_else(|| {
            let whole = self.integer()?;
            let part = (self.take_glued(" ") || self.take_glued("-")).then(|| proper(self))??;
            Some(f64::from(whole) + part)
        })?;
        Some(Measure { is_fraction: true, ..Measure::new(value, 0, false) })
    }

    pub fn number(&mut self) -> Option<Measure> {
        self.attempt(Self::fraction).or_else(|| self.decimal())
    }

    /// A number and its unit, if it has one. In the tolerance of an angle, `'` and `"` are minutes
    /// and seconds.
    pub fn measure(&mut self, is_of_angle: bool) -> Option<Measure> {
        if let Some(inches) = self.attempt(Self::feet_and_inches) {
            return Some(inches);
        }
        let number = self.number()?;
        let scaled = |scale| Some(Measure { scale: Some(scale), ..number });
        if self.take("°") || self.take_any_word(&["degrees", "deg", "度"]) {
            let mut angle = scaled(Scale::Of(Unit::Degree, 1.0))?;
            for (sign, share) in [("'", 60.0), ("\"", 3600.0)] {
                if let Some(part) = self.attempt(|it| it.sixtieths(sign)) {
                    (angle.value, angle.is_plain) = (angle.value + part / share, false);
                }
            }
            return Some(angle);
        }
        if is_of_angle && self.take("'") {
            let seconds = self.attempt(|it| it.sixtieths("\"")).unwrap_or_default();
            let minutes = scaled(Scale::Of(Unit::Degree, 1.0 / 60.0))?;
            return Some(Measure { value: minutes.value + seconds / 60.0, ..minutes });
        }
        if self.take("\"") {
            let seconds = Scale::Of(Unit::Degree, 1.0 / 3600.0);
            return scaled(if is_of_angle { seconds } else { Scale::Of(Unit::Inch, 1.0) });
        }
        if self.take("%") {
            return scaled(Scale::PerCent);
        }
        self.length_unit().map_or(Some(number), scaled)
    }

    fn sixtieths(&mut self, sign: &str) -> Option<f64> {
        let value = self.decimal()?.value;
        (self.take(sign) && value < 60.0).then_some(value)
    }

    /// `5'-6 1/2"`. Without the hyphen it could be minutes and seconds.
    fn feet_and_inches(&mut self) -> Option<Measure> {
        let feet = self.integer()?;
        let inches = (self.take("'") && self.take("-")).then(|| self.number())??;
        let whole = Measure::new(f64::from(feet) * 12.0 + inches.value, 0, false);
        (self.take("\"") && inches.value < 12.0)
            .then_some(Measure { scale: Some(Scale::Of(Unit::Inch, 1.0)), ..whole })
    }

    pub fn length_unit(&mut self) -> Option<Scale> {
        if let Some(row) = LENGTHS.iter().find(|row| self.take_any_word(row.0)) {
            return Some(Scale::Of(row.1, row.2));
        }
        // A capital M is a thread's letter, or stands for Ⓜ.
        if self.peek() == Some('m') && self.take_word("m") {
            return Some(Scale::Of(Unit::Millimetre, 1000.0));
        }
        self.attempt(|it| {
            let is_unit = it.take_word("in")
                && (!it.peek().is_some_and(|next| next.is_ascii_alphanumeric())
                    || it.look(|it| it.take_any_word(&AFTER_INCHES)));
            is_unit.then_some(Scale::Of(Unit::Inch, 1.0))
        })
    }
}
