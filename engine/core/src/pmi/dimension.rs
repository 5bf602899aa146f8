//! Sizes, distances and angles, with their limits and fits.

use super::fits::Class;
use super::{Quantity, UNKNOWN, Unit, spaced};

/// What a [`Dimension`] measures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DimensionType {
    /// A distance between two features.
    #[default]
    Distance,
    /// A size of one feature: a width, a thickness or the length of a curve.
    Length,
    /// An angle between two features, or that of a cone.
    Angle,
    /// `⌀`
    Diameter,
    /// `R`
    Radius,
    /// `CR`
    ControlledRadius,
    /// `S⌀`
    SphericalDiameter,
    /// `SR`
    SphericalRadius,
    /// `□`
    Square,
    /// `↧`: how deep a hole, a counterbore or a thread is.
    Depth,
    /// The size of a chamfer: the 1 of `1×45°`, or of `C1`.
    Chamfer,
    /// A screw thread. Its nominal value is its major diameter, and a pipe thread has none.
    Thread,
}

impl DimensionType {
    /// The types that have a sign, with the longer signs first so that a parser tries them first.
    pub(super) const SIGNED: [Self; 6] = [
        Self::SphericalDiameter,
        Self::SphericalRadius,
        Self::ControlledRadius,
        Self::Diameter,
        Self::Radius,
        Self::Square,
    ];

    /// Its name in JSON, such as `spherical-radius`.
    pub fn name(self) -> &'static str {
        self.name_and_sign().0
    }

    /// The sign that stands before the value, such as `⌀`. Empty if the type has none.
    pub fn sign(self) -> &'static str {
        self.name_and_sign().1
    }

    fn name_and_sign(self) -> (&'static str, &'static str) {
        match self {
            Self::Distance => ("distance", ""),
            Self::Length => ("length", ""),
            Self::Angle => ("angle", ""),
            Self::Diameter => ("diameter", "⌀"),
            Self::Radius => ("radius", "R"),
            Self::ControlledRadius => ("radius", "CR"),
            Self::SphericalDiameter => ("spherical-diameter", "S⌀"),
            Self::SphericalRadius => ("spherical-radius", "SR"),
            Self::Square => ("square", "□"),
            Self::Depth => ("depth", "↧"),
            Self::Chamfer => ("chamfer", ""),
            Self::Thread => ("thread", ""),
        }
    }
}

/// What a [`Dimension`] is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DimensionRole {
    /// To be measured, against its own limits or the general tolerances.
    #[default]
    Toleranced,
    /// Theoretically exact, and drawn in a box. A tolerance frame says how far the feature may
    /// deviate.
    Basic,
    /// For information, and drawn in parentheses.
    Reference,
}

/// A size, a distance or an angle. All its quantities have one unit.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Dimension {
    /// What it measures.
    pub measures: DimensionType,
    /// What it is for.
    pub role: DimensionRole,
    /// The size that its deviations count from.
    pub nominal: Option<Quantity>,
    /// The lower and the upper deviation, as the file gives them.
    pub deviations: Option<[Quantity; 2]>,
    /// The least size, where the file gives it as such.
    pub minimum: Option<Quantity>,
    /// The greatest size, where the file gives it as such.
    pub maximum: Option<Quantity>,
    /// A tolerance class, such as `H7`.
    pub fit: Option<String>,
    /// The signs that follow it, such as `Ⓔ` and `AVG`.
    pub modifiers: Vec<String>,
    /// Its words as they are drawn, where its numbers would not print as they were given: such
    /// as `3/8"`, `⌀20 ±10 μm` or `M8x1`.
    pub(super) written: Option<String>,
}

impl Dimension {
    /// A dimension with no value yet.
    #[doc(hidden)]
    pub fn new(measures: DimensionType) -> Self {
        Self { measures, ..Self::default() }
    }

    /// The unit of its quantities. `None` if the file gives the dimension no value.
    pub fn unit(&self) -> Option<Unit> {
        self.nominal.or(self.minimum).or(self.maximum).map(|quantity| quantity.unit)
    }

    /// Whether it has a size or a designation.
    #[doc(hidden)]
    pub fn has_value(&self) -> bool {
        self.unit().is_some() || self.written.is_some()
    }

    pub(super) fn is_angle(&self) -> bool {
        self.unit() == Some(Unit::Degree)
    }

    /// The same numbers in another unit, for a unit that is known only once they have been read.
    #[doc(hidden)]
    pub fn in_unit(mut self, unit: Unit) -> Self {
        let own = [&mut self.nominal, &mut self.minimum, &mut self.maximum].into_iter().flatten();
        own.chain(self.deviations.iter_mut().flatten()).for_each(|it| it.unit = unit);
        self
    }

    /// The lower and the upper limit: as stated, from the deviations, or from the fit by ISO 286. A
    /// basic dimension has none.
    pub fn limits(&self) -> [Option<f64>; 2] {
        if self.role == DimensionRole::Basic {
            return [None; 2];
        }
        let deviations = self.deviations.or_else(|| self.deviations_of_fit());
        match self.nominal.zip(deviations).filter(|_| !self.is_by_limits()) {
            Some((_, deviations)) if !are_in_order(deviations) => [None; 2],
            Some((nominal, deviations)) => {
                deviations.map(|it| Some(Quantity::new(nominal.value + it.value, it.unit).value))
            }
            None => [self.minimum, self.maximum].map(|limit| Some(limit?.value)),
        }
    }

    pub(super) fn has_tolerance(&self) -> bool {
        self.deviations.is_some() || self.is_by_limits() || self.fit.is_some()
    }

    fn is_by_limits(&self) -> bool {
        self.minimum.or(self.maximum).is_some() && self.nominal.and(self.deviations).is_none()
    }

    pub(super) fn deviations_of_fit(&self) -> Option<[Quantity; 2]> {
        let nominal = self.nominal.filter(|nominal| nominal.unit != Unit::Degree)?;
        let class = Class::new(self.fit.as_ref()?)?;
        let deviations = class.deviations(nominal.to(Unit::Millimetre).value)?;
        Some(deviations.map(|it| Quantity::new(it, Unit::Millimetre).to(nominal.unit)))
    }

    /// Its value and tolerance, without its sign and its modifiers.
    pub(super) fn value(&self) -> String {
        let fit = self.fit.clone().unwrap_or_default();
        match (self.nominal, self.minimum, self.maximum) {
            (Some(nominal), ..) if !self.is_by_limits() => {
                let deviations = self.deviations.or_else(|| self.deviations_of_fit());
                match deviations.map(written) {
                    None if fit.is_empty() => nominal.rounded(),
                    Some(deviations) if !fit.is_empty() => {
                        format!("{nominal} {fit} ({deviations})")
                    }
                    deviations => {
                        spaced([nominal.to_string(), fit, deviations.unwrap_or_default()])
                    }
                }
            }
            (_, Some(lower), Some(upper)) => spaced([format!("{lower}–{upper}"), fit]),
            (_, Some(lower), None) => format!("{lower} MIN"),
            (_, None, Some(upper)) => format!("{upper} MAX"),
            _ => UNKNOWN.to_owned(),
        }
    }
}

/// Whether the lower deviation is below the upper, or both are zero. Other pairs may be magnitudes
/// without their signs, so no limits can be had from them.
pub fn are_in_order([lower, upper]: [Quantity; 2]) -> bool {
    lower.value < upper.value || lower.value == 0.0 && upper.value == 0.0
}

/// Deviations as text, such as `±0.1` or `+0.2/0`. A zero has a sign only in inches.
fn written([lower, upper]: [Quantity; 2]) -> String {
    if upper.value > 0.0 && lower.value == -upper.value {
        return format!("±{upper}");
    }
    let signed = |deviation: Quantity, of_zero| match deviation.value {
        0.0 if deviation.unit == Unit::Inch => format!("{of_zero}{deviation}"),
        0.0 => deviation.to_string(),
        value => format!("{}{}", if value < 0.0 { '-' } else { '+' }, deviation.abs()),
    };
    format!("{}/{}", signed(upper, '+'), signed(lower, '-'))
}
