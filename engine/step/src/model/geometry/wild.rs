//! Tells wild coordinates from those of a large or a distant part.
//!
//! A coordinate is wild if it is too large to compute with, or if it lies many times farther out
//! than the geometry that it belongs with. A whole part at site coordinates is neither.

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::geometry::Bounds;
use callout_core::sorting::Sorting;
use glam::DVec3;

use crate::part21::{Instance, Result};

/// In millimetres. Past this an `f64` cannot tell tenths of a millimetre apart.
const FARTHEST: f64 = 1e15;
/// Geometry counts as at least this large, in millimetres, so that nothing is wild for lying far
/// from a sliver.
pub const LEAST_SIZE: f64 = 1.0;
/// A corner is wild at this many times the reach of the others. A long wire is far less slender.
pub const CORNER_RATIO: f64 = 1e6;
/// The same for a control point, if three quarters of the spline's points lie near each other.
const CONTROL_RATIO: f64 = 1e4;

/// Fails unless all of an item's coordinates, in millimetres, can be computed with.
pub fn require_in_range(item: Instance, numbers: impl IntoIterator<Item = f64>) -> Result<()> {
    if numbers.into_iter().all(|number| number.abs() < FARTHEST) {
        return Ok(());
    }
    let kind = item.type_name();
    let message = format!("the {kind} has a coordinate past {FARTHEST:e} mm, and is left out");
    Err(item.warning(Code::Geometry, message))
}

/// The warning for an item that reaches `distance` millimetres from what it belongs with.
pub fn far_from_the_rest(item: Instance, what: &str, distance: f64) -> Diagnostic {
    let message = format!("{what} lies {distance:.1e} mm from the rest, and is left out");
    item.warning(Code::Geometry, message)
}

/// Fails if a few of a spline's control points, in millimetres, lie far from the others.
pub(super) fn require_compact(spline: Instance, points: &[DVec3]) -> Result<()> {
    require_in_range(spline, points.iter().flat_map(DVec3::to_array))?;
    let farthest = outliers(points, 0.75, CONTROL_RATIO).into_iter().map(|(_, distance)| distance);
    farthest.reduce(f64::max).map_or(Ok(()), |distance| {
        let message = format!("the spline has a control point {distance:.1e} mm from the others");
        Err(spline.warning(Code::Geometry, message))
    })
}

/// The index and the distance of each point that lies `ratio` times as far out as the rest, which
/// are at least `share` of all.
pub fn outliers(points: &[DVec3], share: f64, ratio: f64) -> Vec<(usize, f64)> {
    if Bounds::around(points.iter().copied()).size().max_element() < ratio * LEAST_SIZE {
        return Vec::new();
    }
    let centre = typical(points.to_vec());
    let distances = || points.iter().map(|point| (point - centre).abs().max_element());
    let sorted = sorted(distances());
    let reach = reach_without_gap(&sorted, quantile(&sorted, share), ratio);
    distances().enumerate().filter(|&(_, distance)| distance > reach).collect()
}

/// One of some points, which is not wild unless most are. There must be at least one.
pub fn typical(mut points: Vec<DVec3>) -> DVec3 {
    let middle = (points.len() - 1) / 2;
    *points.select_nth_unstable_by(middle, |a, b| a.length().total_cmp(&b.length())).1
}

pub fn sorted(distances: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut distances: Vec<f64> = distances.collect();
    distances.order_by(f64::total_cmp);
    distances
}

/// The distance that `share` of some sorted distances are within.
pub fn quantile(sorted: &[f64], share: f64) -> f64 {
    sorted[((sorted.len() as f64 * share).ceil() as usize).max(1) - 1]
}

/// The greatest of some sorted distances that is reached from `start` in steps of at most `ratio`.
pub fn reach_without_gap(sorted: &[f64], start: f64, ratio: f64) -> f64 {
    let step =
        |reach: f64, &next: &f64| if next <= reach * ratio { reach.max(next) } else { reach };
    sorted.iter().fold(start.max(LEAST_SIZE), step)
}
