//! Reads STEP curves, surfaces and points, in the file's own unit.
//!
//! An instance becomes a `Curve` or a `Surface` with the standard's parameters, because trims and
//! pcurves refer to those. A curve is then traced as a path: exactly where a path can hold it, else
//! as fitted cubics.

mod read;
mod spline;
mod surface;
#[cfg(test)]
mod tests;
mod trim;
pub(super) mod wild;

use callout_core::geometry::{Curve, Path, Segment, Surface};
use callout_core::limits::Limits;
use glam::DVec3;

use self::read::Reader;
pub(super) use self::surface::is_lemon;
use super::placement::not_finite;
use super::units::Units;
use crate::part21::{Instance, Result};

/// A curve is closed if its ends are nearer than this share of its size.
const CLOSED: f64 = 1e-6;

/// What a curve's instance does not say about itself.
#[derive(Clone, Copy, Debug, Default)]
pub struct CurveOptions {
    /// The units of the curve's representation. The trims of a conic need the unit of angle.
    pub units: Units,
    pub limits: Limits,
    /// Draw a trimmed circle or ellipse anticlockwise, whatever its sense says.
    pub anticlockwise_arcs: bool,
}

/// A bounded curve as one contour, closed if it comes back to its start.
pub fn path(curve: Instance, options: &CurveOptions) -> Result<Path> {
    let shape = Reader::new(options).curve(curve)?;
    finish(curve, &shape, trim::whole(curve, &shape)?)
}

/// The stretch of a curve between two vertices, along or against its own direction.
pub(super) fn between(
    curve: Instance,
    ends: [DVec3; 2],
    forwards: bool,
    options: &CurveOptions,
) -> Result<Path> {
    let (shape, span) = Reader::new(options).between(curve, ends, forwards)?;
    finish(curve, &shape, span)
}

/// Reads any kind of point: cartesian, a vertex, a replica, or one on a curve or surface.
pub(crate) fn point(point: Instance, options: &CurveOptions) -> Result<DVec3> {
    Reader::new(options).point(point)
}

/// Reads any surface that has a (u, v) parametrisation.
pub(super) fn surface(surface: Instance, options: &CurveOptions) -> Result<Surface> {
    Reader::new(options).surface(surface)
}

/// Reads a surface to which the file's own (u, v) are to be applied.
pub(super) fn surface_with_own_parameters(
    surface: Instance,
    options: &CurveOptions,
) -> Result<Surface> {
    Reader::new(options).with_own_parameters(surface)
}

fn finish(instance: Instance, curve: &Curve, span: [f64; 2]) -> Result<Path> {
    let mut path = Path::new();
    curve.trace(span, &mut path);
    if !path.is_finite() {
        return Err(not_finite(instance));
    }
    if comes_back(&path) {
        path.close();
    }
    Ok(path)
}

fn comes_back(path: &Path) -> bool {
    let mut segments = path.segments();
    let (Some(start), Some(first), Some(end)) = (segments.next(), segments.next(), path.pen())
    else {
        return false;
    };
    if matches!(first, Segment::Line(_)) && segments.next().is_none() {
        return false;
    }
    start.end().distance(end) < CLOSED * path.bounds().size().length()
}
