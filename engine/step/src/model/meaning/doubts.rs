//! Warns of statements that are incomplete, or that the file is unlikely to mean. Each is still
//! given as the file states it.

use std::collections::BTreeMap;

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::id::InstanceId;
use callout_core::pmi::{DimensionType, Quantity, Requirement, Statement, ToleranceType, Unit};

use super::Specification;
use super::features::Features;
use crate::part21::Exchange;

/// Millimetres. The coarsest surfaces, of sand castings and flame cuts, have an Ra below this.
const MOST_RA: f64 = 0.5;

/// `unknown` has the term that was not understood in each statement, where there is one.
pub(super) fn all(
    exchange: &Exchange,
    all: &Specification,
    unknown: &BTreeMap<InstanceId, String>,
    features: &Features<'_>,
) -> Vec<Diagnostic> {
    let widest = all.statements.values().filter_map(zone).map(|it| it.value * it.unit.size());
    let part = widest.reduce(f64::max).and_then(|widest| features.length_up_to(widest));
    let mut found = Vec::new();
    for statement in all.requirements() {
        let unread = statement.is_incomplete.then(|| match unknown.get(&statement.id) {
            Some(term) => format!("has '{term}', which callout cannot read"),
            None => "has a value or a modifier that is missing, unsound or unknown".to_owned(),
        });
        let doubts = [too_wide(statement, part), datums(statement), value(statement)];
        let doubts = doubts.into_iter().flatten().map(|doubt| (Code::Implausible, doubt));
        for (code, doubt) in doubts.chain(unread.map(|it| (Code::Unsupported, it))) {
            let message = format!("'{}' {doubt}", statement.line(all.unit));
            found.push(match exchange.get(statement.id) {
                Some(instance) => instance.warning(code, message),
                None => Diagnostic::warning(code, message).at(Some(statement.id), None),
            });
        }
    }
    found
}

fn zone(statement: &Statement) -> Option<Quantity> {
    match &statement.requirement {
        Requirement::Tolerance(tolerance) => tolerance.zone.filter(|it| it.unit != Unit::Degree),
        _ => None,
    }
}

/// `part` is the part's longest side in millimetres.
fn too_wide(statement: &Statement, part: Option<f64>) -> Option<String> {
    let (Quantity { value, unit, .. }, part) = zone(statement).zip(part)?;
    let length = Quantity::new((part / unit.size() * 1e3).round() / 1e3, unit);
    (value * unit.size() >= part).then(|| {
        format!(
            "has a zone of {value} {unit} on a part that is {length} {unit} long; \
             the file may have the wrong unit"
        )
    })
}

fn datums(statement: &Statement) -> Option<String> {
    use ToleranceType::*;
    let Requirement::Tolerance(tolerance) = &statement.requirement else { return None };
    let (controls, has_datums) = (tolerance.controls?, !tolerance.datums.is_empty());
    let name = controls.name().replace('-', " ");
    match controls {
        Parallelism | Perpendicularity | Angularity | Concentricity | Coaxiality | Symmetry
        | CircularRunout | TotalRunout => (!has_datums)
            .then(|| format!("has no datum, and {name} cannot be measured without one")),
        Straightness | Flatness | Roundness | Cylindricity => {
            has_datums.then(|| format!("has a datum, but {name} is a tolerance of form alone"))
        }
        _ => None,
    }
}

fn value(statement: &Statement) -> Option<String> {
    let doubt = match &statement.requirement {
        Requirement::Tolerance(tolerance) if tolerance.zone?.value < 0.0 => "has a negative zone",
        Requirement::Dimension(size)
            if ![DimensionType::Distance, DimensionType::Angle].contains(&size.measures)
                && size.limits()[0]? < 0.0 =>
        {
            "is a size whose lower limit is below zero"
        }
        Requirement::SurfaceTexture { parameter, maximum, .. }
            if parameter == "Ra" && maximum.as_ref()?.to(Unit::Millimetre).value > MOST_RA =>
        {
            "is rougher than any made surface; the file may have the wrong unit"
        }
        _ => return None,
    };
    Some(doubt.to_owned())
}
