//! Lengths and angles, with their formats and qualifiers.

use callout_core::pmi::{Quantity, UNKNOWN, Unit};

use super::{Reader, term};
use crate::model::links::referents;
use crate::model::units::measure_in_unit;
use crate::part21::{Attribute, Instance, attr, entity};

const MOST_DECIMALS: usize = 12;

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

impl Reader<'_> {
    /// Reads a length or an angle, with the signs of its qualifiers, such as `MAX`.
    pub(super) fn measure(&self, instance: Instance<'_>) -> Option<(Quantity, Vec<&'static str>)> {
        let mut quantity = self.need(quantity(instance).filter(|it| it.value.abs() < 1e15))?;
        let mut signs = Vec::new();
        let apart = self.links.users(instance, attr!("measure_qualification.qualified_measure"));
        let apart = apart.flat_map(|tie| referents(tie, attr!("measure_qualification.qualifiers")));
        for qualifier in
            referents(instance, attr!("qualified_representation_item.qualifiers")).chain(apart)
        {
            if qualifier.is(entity!("value_format_type_qualifier")) {
                // As in ISO 6093: "NR2 1.3" has one digit before the point and three after it.
                let format = term(qualifier, attr!("value_format_type_qualifier.format_type"));
                let decimals = format.split_once('.').and_then(|(_, after)| after.parse().ok());
                quantity.decimals = decimals.filter(|&count| count <= MOST_DECIMALS);
            } else if qualifier.is(entity!("type_qualifier")) {
                let name = term(qualifier, attr!("type_qualifier.name"));
                signs.extend(self.symbol(&QUALIFIERS, &name).filter(|sign| !sign.is_empty()));
            }
        }
        // A format counts decimals in the file's own unit, so it is dropped if the value is
        // converted.
        let is_converted = measure_in_unit(instance).is_ok_and(|(_, size, _)| {
            quantity.unit != Unit::Degree && (size / quantity.unit.size() - 1.0).abs() > 1e-4
        });
        quantity.decimals = quantity.decimals.filter(|_| !is_converted);
        Some((quantity, signs))
    }

    pub(super) fn quantity_at(
        &self,
        owner: Instance<'_>,
        attribute: Attribute,
    ) -> Option<Quantity> {
        Some(self.measure(self.follow(owner, attribute)?)?.0)
    }

    /// The measure that an attribute refers to, as text in `unit`.
    pub(super) fn number(&self, owner: Instance<'_>, attribute: Attribute, unit: Unit) -> String {
        self.quantity_at(owner, attribute).map_or(UNKNOWN.into(), |it| it.to(unit).to_string())
    }
}

fn quantity(measure: Instance<'_>) -> Option<Quantity> {
    let (value, size, is_angle) = measure_in_unit(measure).ok()?;
    if is_angle {
        return Some(match size {
            1.0 => Quantity::from_radians(value),
            _ => Quantity::new((value * size).to_degrees(), Unit::Degree),
        });
    }
    let unit = Unit::of_length(size);
    // A unit within 0.01% of a standard one, such as an inch with few digits, is taken as that one.
    let ratio = Some(size / unit.size()).filter(|ratio| (ratio - 1.0).abs() > 1e-4);
    Some(Quantity::new(value * ratio.unwrap_or(1.0), unit))
}
