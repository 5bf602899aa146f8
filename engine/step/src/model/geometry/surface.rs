//! Decodes surface entities.

use callout_core::diagnostic::Code;
use callout_core::geometry::{Curve, Profile, Surface, offset_surface};

use super::read::{Reader, unsupported};
use super::spline::{Spacing, read_knots, weigh};
use crate::model::placement::{placement, vector};
use crate::part21::{Instance, Result, attr, entity};

/// Whether a surface is the inner, lemon-shaped part of a torus that crosses its axis.
pub(in crate::model) fn is_lemon(surface: Instance) -> bool {
    let selects = attr!("degenerate_toroidal_surface.select_outer");
    let radius = |attribute| surface.get(attribute).and_then(|it| it.real()).unwrap_or(0.0).abs();
    surface.is(selects.entity())
        && surface.get(selects).and_then(|outer| outer.boolean()) == Ok(false)
        && radius(attr!("toroidal_surface.major_radius"))
            < radius(attr!("toroidal_surface.minor_radius"))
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
        } else if surface.is(entity!("rectangular_trimmed_surface")) {
            self.trimmed_surface(surface)
        } else if surface.is(entity!("offset_surface")) {
            let basis = surface.follow(attr!("offset_surface.basis_surface"))?;
            let distance = surface.get(attr!("offset_surface.distance"))?.real()?;
            self.derived(surface, |reader| Ok(offset_surface(reader.surface(basis)?, distance)))
        } else if surface.is(entity!("surface_replica")) {
            let parent = surface.follow(attr!("surface_replica.parent_surface"))?;
            let map = placement(surface.follow(attr!("surface_replica.transformation"))?)?;
            self.derived(surface, |reader| Ok(reader.surface(parent)?.transformed(&map)))
        } else {
            Err(unsupported(surface))
        }
    }

    /// Reads a surface whose (u, v) the file goes on to use. Trimmed surfaces and replicas are
    /// refused, since their parameters differ from those of the surface that is read for them.
    pub fn parametrised(&mut self, surface: Instance) -> Result<Surface> {
        match surface.is_any(&[entity!("rectangular_trimmed_surface"), entity!("surface_replica")])
        {
            true => Err(unsupported(surface)),
            false => self.with_own_parameters(surface),
        }
    }

    /// Reads a surface with the standard's (u, v), even if its normal then points the other way.
    pub fn with_own_parameters(&mut self, surface: Instance) -> Result<Surface> {
        let outer = std::mem::replace(&mut self.keeps_parameters, true);
        let result = self.surface(surface);
        self.keeps_parameters = outer;
        result
    }

    /// Reads only the basis of a trimmed surface, since a face on it is bounded by its own edges.
    fn trimmed_surface(&mut self, surface: Instance) -> Result<Surface> {
        let basis = surface.follow(attr!("rectangular_trimmed_surface.basis_surface"))?;
        self.inside(surface, |reader| reader.surface(basis))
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
            let mut major = real(attr!("toroidal_surface.major_radius"))?;
            // With its circle on the far side of the axis, the lemon is the first sheet and its
            // normal points outwards, as ISO 10303-42 has it.
            if is_lemon(surface) && !self.keeps_parameters {
                major = -major.abs();
            }
            Profile::Circle { major, minor: real(attr!("toroidal_surface.minor_radius"))? }
        } else {
            return Err(unsupported(surface));
        };
        Ok(Surface::Revolved { frame, profile, radians })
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
            Ok(Surface::Revolved { frame, profile, radians })
        } else {
            Err(unsupported(surface))
        }
    }

    fn spline_surface(&mut self, surface: Instance) -> Result<Surface> {
        let mut rows = Vec::new();
        for row in surface.get(attr!("b_spline_surface.control_points_list"))?.list()? {
            rows.push(self.control_points(surface, row)?);
        }
        self.require_compact(surface, &rows.concat())?;
        if surface.is(entity!("rational_b_spline_surface")) {
            let weights = surface.get(attr!("rational_b_spline_surface.weights_data"))?.list()?;
            let weights = Vec::from_iter(weights);
            if weights.len() != rows.len() {
                let (points, weights) = (rows.len(), weights.len());
                let message = format!("it has {points} rows of points, and {weights} of weights");
                return Err(surface.warning(Code::Geometry, message));
            }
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
            read_knots(surface, surface.get(degree)?, count, spacing, &self.options.limits)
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
