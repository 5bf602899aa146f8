//! The units of length and angle in which a representation is written.

use callout_core::diagnostic::Code;

use crate::part21::{Instance, Result, attr, entity};

/// Real files convert twice at most (feet, inches, millimetres), so a longer chain is a cycle.
const MOST_CONVERSIONS: usize = 16;

/// The size of a representation's units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Units {
    /// Millimetres in one unit of length.
    pub millimetres: f64,
    /// Radians in one unit of plane angle.
    pub radians: f64,
}

impl Default for Units {
    fn default() -> Self {
        Self { millimetres: 1.0, radians: 1.0 }
    }
}

impl Units {
    /// The units of a representation. `None` if its context assigns neither length nor angle.
    pub fn of(representation: Instance) -> Result<Option<Self>> {
        let context = representation.get(attr!("representation.context_of_items"))?.instance()?;
        if !context.is(entity!("global_unit_assigned_context")) {
            return Ok(None);
        }
        let (mut millimetres, mut radians) = (None, None);
        for unit in context.get(attr!("global_unit_assigned_context.units"))?.instances()? {
            let unit = unit?;
            if measures(unit, Quantity::Length) {
                millimetres = Some(size(unit, Quantity::Length)?);
            } else if measures(unit, Quantity::Angle) {
                radians = Some(size(unit, Quantity::Angle).map(exact_degree)?);
            }
        }
        Ok(millimetres.or(radians).map(|_| Self {
            millimetres: millimetres.unwrap_or(1.0),
            radians: radians.unwrap_or(1.0),
        }))
    }
}

/// The greatest distance at which a representation's context takes two points for one, in
/// millimetres.
pub(crate) fn accuracy(representation: Instance) -> Option<f64> {
    let context = representation.follow(attr!("representation.context_of_items")).ok()?;
    let stated = attr!("global_uncertainty_assigned_context.uncertainty");
    let measures = context.is(stated.entity()).then(|| context.sound_members(stated))?;
    measures.filter_map(|it| length_mm(it).ok()).filter(|&length| length > 0.0).reduce(f64::max)
}

/// A `measure_with_unit` that is a length, in millimetres.
pub(crate) fn length_mm(measure_with_unit: Instance) -> Result<f64> {
    let (value, unit) = components(measure_with_unit)?;
    Ok(value * size(unit, Quantity::Length)?)
}

/// A length or an angle as it is written: its number, the millimetres or radians in its unit, and
/// whether it is an angle.
pub(crate) fn measure_in_unit(measure_with_unit: Instance) -> Result<(f64, f64, bool)> {
    let (value, unit) = components(measure_with_unit)?;
    match size(unit, Quantity::Angle) {
        Ok(radians) => Ok((value, exact_degree(radians), true)),
        Err(_) => Ok((value, size(unit, Quantity::Length)?, false)),
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Quantity {
    Length,
    Angle,
}

/// Whether a unit measures a quantity. Some writers leave out the subtype that says so, and then
/// its conversion tells.
fn measures(unit: Instance, quantity: Quantity) -> bool {
    let subtype = match quantity {
        Quantity::Length => entity!("length_unit"),
        Quantity::Angle => entity!("plane_angle_unit"),
    };
    unit.is(subtype) || size(unit, quantity).is_ok()
}

/// Millimetres or radians in the unit.
fn size(unit: Instance, quantity: Quantity) -> Result<f64> {
    let (si_name, mut factor, meant) = match quantity {
        Quantity::Length => ("metre", 1000.0, "millimetres"),
        Quantity::Angle => ("radian", 1.0, "radians"),
    };
    let mut base = unit;
    for _ in 0..MOST_CONVERSIONS {
        if !base.is(entity!("conversion_based_unit")) {
            break;
        }
        let conversion = base.get(attr!("conversion_based_unit.conversion_factor"))?.instance()?;
        let (value, next) = components(conversion)?;
        (factor, base) = (factor * value, next);
    }
    if base.is(entity!("si_unit")) && base.get(attr!("si_unit.name"))?.enumeration()? == si_name {
        if let Some(prefix) = base.opt(attr!("si_unit.prefix"))? {
            factor *= si_prefix(&prefix.enumeration()?).unwrap_or(f64::NAN);
        }
        if factor.is_normal() && factor > 0.0 {
            return Ok(factor);
        }
    }
    Err(unit.warning(Code::Units, format!("the unit does not convert to {meant}")))
}

fn components(measure: Instance) -> Result<(f64, Instance)> {
    let value = measure.get(attr!("measure_with_unit.value_component"))?.real()?;
    Ok((value, measure.get(attr!("measure_with_unit.unit_component"))?.instance()?))
}

/// Snaps a unit that is nearly a degree to exactly that. Written with few digits, it would leave a
/// gap in a full circle.
fn exact_degree(radians: f64) -> f64 {
    let degree = 1f64.to_radians();
    if (radians / degree - 1.0).abs() < 1e-3 { degree } else { radians }
}

fn si_prefix(name: &str) -> Option<f64> {
    Some(match name {
        "exa" => 1e18,
        "peta" => 1e15,
        "tera" => 1e12,
        "giga" => 1e9,
        "mega" => 1e6,
        "kilo" => 1e3,
        "hecto" => 1e2,
        "deca" => 1e1,
        "deci" => 1e-1,
        "centi" => 1e-2,
        "milli" => 1e-3,
        "micro" => 1e-6,
        "nano" => 1e-9,
        "pico" => 1e-12,
        "femto" => 1e-15,
        "atto" => 1e-18,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::fixture::Fixture;

    fn with_units(units: &str) -> Fixture {
        Fixture::new(&format!(
            "#1=SHAPE_REPRESENTATION('',(),#2);
             #2=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT(({units}))
                 REPRESENTATION_CONTEXT('',''));
             #10=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.CENTI.,.METRE.));
             #11=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(2.54),#10);
             #12=(CONVERSION_BASED_UNIT('inch',#11)LENGTH_UNIT()NAMED_UNIT($));
             #13=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(12.),#12);
             #14=(CONVERSION_BASED_UNIT('foot',#13)LENGTH_UNIT()NAMED_UNIT($));
             #15=SI_UNIT(*,$,.METRE.);
             #20=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));
             #21=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.01745),#20);
             #22=(CONVERSION_BASED_UNIT('degree',#21)NAMED_UNIT($)PLANE_ANGLE_UNIT());
             #30=(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT());
             #40=(CONVERSION_BASED_UNIT('loop',#41)LENGTH_UNIT()NAMED_UNIT($));
             #41=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(1.),#40);"
        ))
    }

    #[test]
    fn conversions_nest() {
        let file = with_units("#30,#22,#14");
        let units = Units::of(file.at(1)).unwrap().unwrap();
        assert!((units.millimetres - 304.8).abs() < 1e-9);
        assert_eq!(units.radians, 1f64.to_radians());
        assert!((length_mm(file.at(11)).unwrap() - 25.4).abs() < 1e-9);
        assert_eq!(length_mm(file.at(21)).unwrap_err().code, Code::Units);
    }

    #[test]
    fn a_unit_without_its_subtype_is_known_by_name() {
        let units = Units::of(with_units("#15").at(1)).unwrap();
        assert_eq!(units, Some(Units { millimetres: 1000.0, radians: 1.0 }));
        assert_eq!(Units::of(with_units("#30").at(1)).unwrap(), None);
    }

    #[test]
    fn a_unit_defined_by_itself_is_an_error() {
        assert_eq!(Units::of(with_units("#40").at(1)).unwrap_err().code, Code::Units);
    }
}
