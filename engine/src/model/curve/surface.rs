//! Surfaces as functions of their parameters: what pcurves lie on, and what has an outline.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DAffine3, DMat3, DVec2, DVec3, DVec4, dvec2};

use super::read::{Reader, unsupported};
use super::spline::{Knots, Spacing, cartesian, weigh};
use super::trace::Curve;
use crate::diagnostic::Code;
use crate::model::placement::{placement, vector};
use crate::part21::{Instance, Result, attr, entity};

/// A surface with the parameters that ISO 10303-42 gives it, angles in the file's own unit.
#[derive(Clone, Debug)]
pub(in crate::model) enum Surface {
    Plane(DAffine3),
    /// A profile turned about the z axis of a frame. `radians` is the size of the angle unit.
    Turned {
        frame: DAffine3,
        profile: Profile,
        radians: f64,
    },
    Extruded {
        curve: Curve,
        step: DVec3,
        radians: f64,
    },
    /// The control points come in rows of `columns`, along v.
    Spline {
        u: Knots,
        v: Knots,
        points: Vec<DVec4>,
        columns: usize,
    },
}

/// What is turned, in the coordinates of the frame.
#[derive(Clone, Debug)]
pub(in crate::model) enum Profile {
    /// Of a cylinder or cone: the radius at z = 0, and its growth with z.
    Line {
        radius: f64,
        slope: f64,
    },
    /// Of a torus, or of a sphere if `major` is zero.
    Circle {
        major: f64,
        minor: f64,
    },
    Curve(Curve),
}

impl Profile {
    /// Its point at a height, an angle in radians, or a curve's parameter.
    pub fn at(&self, v: f64) -> DVec3 {
        match self {
            Self::Line { radius, slope } => DVec3::new(radius + slope * v, 0.0, v),
            Self::Circle { major, minor } => {
                DVec3::new(major + minor * v.cos(), 0.0, minor * v.sin())
            }
            Self::Curve(curve) => curve.at(v),
        }
    }

    fn is_angular(&self) -> bool {
        match self {
            Self::Line { .. } => false,
            Self::Circle { .. } => true,
            Self::Curve(curve) => curve.is_angular(),
        }
    }
}

impl Surface {
    pub fn at(&self, uv: DVec2) -> DVec3 {
        match self {
            Self::Plane(frame) => frame.transform_point3(uv.extend(0.0)),
            Self::Turned { frame, profile, radians } => {
                let point = profile.at(if profile.is_angular() { uv.y * radians } else { uv.y });
                frame.transform_point3(DMat3::from_rotation_z(uv.x * radians) * point)
            }
            Self::Extruded { curve, step, radians } => {
                curve.at(if curve.is_angular() { uv.x * radians } else { uv.x }) + step * uv.y
            }
            Self::Spline { u, v, points, columns } => {
                cartesian(u.blend(uv.x, |row| v.blend(uv.y, |i| points[row * columns + i])))
            }
        }
    }

    /// The least and the greatest parameters, unless it goes on for ever.
    pub fn domain(&self) -> Option<[DVec2; 2]> {
        let ([u0, u1], [v0, v1]) = match self {
            Self::Spline { u, v, .. } => (u.range(), v.range()),
            Self::Turned { profile, radians, .. } => {
                let range = match profile {
                    Profile::Line { .. } => return None,
                    Profile::Circle { major: 0.0, .. } => [-FRAC_PI_2, FRAC_PI_2],
                    Profile::Circle { .. } => [0.0, TAU],
                    Profile::Curve(curve) => curve.range()?,
                };
                let unit = if profile.is_angular() { *radians } else { 1.0 };
                ([0.0, TAU / radians], range.map(|v| v / unit))
            }
            Self::Plane(_) | Self::Extruded { .. } => return None,
        };
        Some([dvec2(u0, v0), dvec2(u1, v1)])
    }

    /// Its domain, with a unit step standing for a direction that has no end.
    pub fn sample_domain(&self) -> [DVec2; 2] {
        self.domain().unwrap_or_else(|| match self {
            Self::Extruded { curve, radians, .. } => {
                let unit = if curve.is_angular() { *radians } else { 1.0 };
                let [from, to] = curve.range().map_or([0.0, 1.0], |range| range.map(|u| u / unit));
                [dvec2(from, 0.0), dvec2(to, 1.0)]
            }
            Self::Turned { radians, .. } => [DVec2::ZERO, dvec2(TAU / radians, 1.0)],
            _ => [DVec2::ZERO, DVec2::ONE],
        })
    }
}

impl Reader<'_> {
    pub fn surface(&mut self, surface: Instance) -> Result<Surface> {
        if surface.is(entity!("elementary_surface")) {
            self.elementary(surface)
        } else if surface.is(entity!("b_spline_surface")) {
            self.spline_surface(surface)
        } else if surface.is(entity!("swept_surface")) {
            self.derived(surface, |reader| reader.swept(surface))
        } else if surface.is(entity!("curve_bounded_surface")) {
            let basis = surface.get(attr!("curve_bounded_surface.basis_surface"))?.instance()?;
            self.inside(surface, |reader| reader.surface(basis))
        } else {
            Err(unsupported(surface))
        }
    }

    fn elementary(&self, surface: Instance) -> Result<Surface> {
        let (frame, radians) = (placement(surface)?, self.options.units.radians);
        let real = |attribute| surface.get(attribute)?.real();
        let profile = if surface.is(entity!("plane")) {
            return Ok(Surface::Plane(frame));
        } else if surface.is(entity!("cylindrical_surface")) {
            Profile::Line { radius: real(attr!("cylindrical_surface.radius"))?, slope: 0.0 }
        } else if surface.is(entity!("conical_surface")) {
            let slope = (real(attr!("conical_surface.semi_angle"))? * radians).tan();
            Profile::Line { radius: real(attr!("conical_surface.radius"))?, slope }
        } else if surface.is(entity!("spherical_surface")) {
            Profile::Circle { major: 0.0, minor: real(attr!("spherical_surface.radius"))? }
        } else if surface.is(entity!("toroidal_surface")) {
            let major = real(attr!("toroidal_surface.major_radius"))?;
            Profile::Circle { major, minor: real(attr!("toroidal_surface.minor_radius"))? }
        } else {
            return Err(unsupported(surface));
        };
        Ok(Surface::Turned { frame, profile, radians })
    }

    fn swept(&mut self, surface: Instance) -> Result<Surface> {
        let curve = self.curve(surface.get(attr!("swept_surface.swept_curve"))?.instance()?)?;
        let radians = self.options.units.radians;
        if surface.is(entity!("surface_of_linear_extrusion")) {
            let axis = surface.get(attr!("surface_of_linear_extrusion.extrusion_axis"))?;
            Ok(Surface::Extruded { curve, step: vector(axis.instance()?)?, radians })
        } else if surface.is(entity!("surface_of_revolution")) {
            let axis = surface.get(attr!("surface_of_revolution.axis_position"))?;
            let frame = placement(axis.instance()?)?;
            let profile = Profile::Curve(Curve::Placed(Box::new(curve), frame.inverse()));
            Ok(Surface::Turned { frame, profile, radians })
        } else {
            Err(unsupported(surface))
        }
    }

    fn spline_surface(&mut self, surface: Instance) -> Result<Surface> {
        let mut rows = Vec::new();
        for row in surface.get(attr!("b_spline_surface.control_points_list"))?.list()? {
            rows.push(self.control_points(surface, row)?);
        }
        if surface.is(entity!("rational_b_spline_surface")) {
            let weights = surface.get(attr!("rational_b_spline_surface.weights_data"))?.list()?;
            for (row, weights) in rows.iter_mut().zip(weights) {
                weigh(surface, row, weights)?;
            }
        }
        let columns = rows.first().map_or(0, Vec::len);
        if rows.iter().any(|row| row.len() != columns) {
            return Err(surface.warning(Code::Geometry, "the rows of points differ in length"));
        }
        let knots = |degree, count, multiplicities, knots| {
            let spacing = if surface.is(entity!("b_spline_surface_with_knots")) {
                let multiplicities = surface.get(multiplicities)?;
                Spacing::Listed { multiplicities, knots: surface.get(knots)? }
            } else if surface.is(entity!("uniform_surface")) {
                Spacing::Uniform
            } else if surface.is(entity!("bezier_surface")) {
                Spacing::Bezier
            } else {
                Spacing::QuasiUniform
            };
            Knots::read(surface, surface.get(degree)?, count, spacing, &self.options.limits)
        };
        let u = knots(
            attr!("b_spline_surface.u_degree"),
            rows.len(),
            attr!("b_spline_surface_with_knots.u_multiplicities"),
            attr!("b_spline_surface_with_knots.u_knots"),
        )?;
        let v = knots(
            attr!("b_spline_surface.v_degree"),
            columns,
            attr!("b_spline_surface_with_knots.v_multiplicities"),
            attr!("b_spline_surface_with_knots.v_knots"),
        )?;
        Ok(Surface::Spline { u, v, points: rows.concat(), columns })
    }
}
