//! Numbers as a draughtsman writes them.

use super::{Reader, UNKNOWN, term};
use crate::model::links::referents;
use crate::model::units::{angle_radians, length_mm};
use crate::part21::{Attribute, Instance, attr, entity};

/// Finer than any drawing, and coarse enough to hide the noise of converting units.
const MOST_DECIMALS: usize = 6;

const QUALIFIERS: [(&str, &str); 9] = [
    ("maximum", "MAX"),
    ("minimum", "MIN"),
    ("average", "AVG"),
    ("typical", "TYP"),
    ("basic", BASIC),
    ("theoretical", BASIC),
    ("designed", ""),
    ("nominal", ""),
    ("specified", ""),
];
pub(super) const BASIC: &str = "BSC";

#[derive(Clone, Debug)]
pub(super) struct Measure {
    /// In its own unit, or in degrees.
    pub value: f64,
    is_angle: bool,
    /// Millimetres in the unit of a length.
    unit_mm: Option<f64>,
    decimals: Option<usize>,
    /// Such as `MAX`.
    pub qualifiers: Vec<&'static str>,
}

impl Reader<'_> {
    pub(super) fn measure(&self, instance: Instance<'_>) -> Option<Measure> {
        let written = instance.get(attr!("measure_with_unit.value_component"));
        let value = self.need(written.and_then(|value| value.real()).ok())?;
        let degrees = angle_radians(instance).ok().map(f64::to_degrees);
        let unit_mm = length_mm(instance).ok().map(|mm| mm / value).filter(|unit| unit.is_normal());
        self.need(degrees.or(length_mm(instance).ok()));
        let mut measure = Measure {
            value: self.need(Some(degrees.unwrap_or(value)).filter(|value| value.is_finite()))?,
            is_angle: degrees.is_some(),
            unit_mm,
            decimals: None,
            qualifiers: Vec::new(),
        };

        let apart = self.links.users(instance, attr!("measure_qualification.qualified_measure"));
        let apart = apart.flat_map(|tie| referents(tie, attr!("measure_qualification.qualifiers")));
        for qualifier in
            referents(instance, attr!("qualified_representation_item.qualifiers")).chain(apart)
        {
            if qualifier.is(entity!("value_format_type_qualifier")) {
                // As in ISO 6093: "NR2 1.3" has one digit before the point and three after it.
                let format = term(qualifier, attr!("value_format_type_qualifier.format_type"));
                let decimals = format.split_once('.').and_then(|(_, after)| after.parse().ok());
                measure.decimals = decimals.filter(|&count| count <= 2 * MOST_DECIMALS);
            } else if qualifier.is(entity!("type_qualifier")) {
                let name = term(qualifier, attr!("type_qualifier.name"));
                measure.qualifiers.extend(self.symbol(&QUALIFIERS, &name));
            }
        }
        Some(measure)
    }

    pub(super) fn measure_at(&self, owner: Instance<'_>, attribute: Attribute) -> Option<Measure> {
        self.measure(self.follow(owner, attribute)?)
    }

    /// The measure that an attribute refers to, to all its digits.
    pub(super) fn number(&self, owner: Instance<'_>, attribute: Attribute) -> String {
        self.measure_at(owner, attribute).map_or(UNKNOWN.into(), |measure| measure.exact())
    }
}

impl Measure {
    /// The same length in another's unit.
    pub fn in_unit_of(self, other: &Self) -> Self {
        match self.unit_mm.zip(other.unit_mm).map(|(own, other)| own / other) {
            Some(ratio) if (ratio - 1.0).abs() > 1e-6 => {
                Self { value: self.value * ratio, unit_mm: other.unit_mm, decimals: None, ..self }
            }
            _ => self,
        }
    }

    pub fn abs(&self) -> Self {
        Self { value: self.value.abs(), ..self.clone() }
    }

    /// To the stated number of decimals. A nominal size is often the model's, to the last bit.
    pub fn rounded(&self) -> String {
        self.written(self.decimals)
    }

    /// To the stated number of decimals only if no digit is lost, for a tolerance is never rounded.
    pub fn exact(&self) -> String {
        let needed = shortest(self.value).split_once('.').map_or(0, |(_, after)| after.len());
        self.written(self.decimals.filter(|&stated| stated >= needed && self.value != 0.0))
    }

    fn written(&self, decimals: Option<usize>) -> String {
        let digits = match decimals {
            // A half goes up, though in binary it may lie just below.
            Some(decimals) => format!("{:.decimals$}", self.value * (1.0 + 1e-12)),
            None => shortest(self.value),
        };
        // Trailing zeros are written in inches, and left out in millimetres and degrees.
        let is_inches = self.unit_mm.is_some_and(|unit| (unit - 25.4).abs() < 1e-3);
        let digits = if is_inches { &digits } else { trimmed(&digits) };
        format!("{digits}{}", if self.is_angle { "°" } else { "" })
    }
}

fn shortest(value: f64) -> String {
    trimmed(&format!("{value:.MOST_DECIMALS$}")).into()
}

fn trimmed(digits: &str) -> &str {
    let short = if digits.contains('.') {
        digits.trim_end_matches('0').trim_end_matches('.')
    } else {
        digits
    };
    if short == "-0" { "0" } else { short }
}
