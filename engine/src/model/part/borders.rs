//! Surfaces that are in no face. They show their borders, and an unbounded one has none.

use std::f64::consts::TAU;

use glam::{DVec2, dvec2};

use super::Edge;
use super::walk::{Body, Walk};
use crate::diagnostic::Code;
use crate::geometry::Path;
use crate::model::curve::{self, Curve, Surface};
use crate::part21::{Instance, Result, attr, entity};

impl Walk<'_> {
    pub fn surface(&mut self, surface: Instance, body: &mut Body) -> Result<()> {
        let first = body.part.edges.len();
        let basis = if surface.is(entity!("curve_bounded_surface")) {
            let basis = surface.get(attr!("curve_bounded_surface.basis_surface"))?.instance()?;
            let boundaries = surface.get(attr!("curve_bounded_surface.boundaries"))?.instances()?;
            let count = boundaries.clone().count();
            self.inside(surface, |walk| {
                for boundary in boundaries {
                    let result = boundary.and_then(|boundary| walk.curve(boundary, body));
                    walk.diagnostics.keep(result);
                }
                Ok(())
            })?;
            let is_whole = body.part.edges.len() == first + count;
            let implicit = surface.get(attr!("curve_bounded_surface.implicit_outer"))?.boolean()?;
            let basis = if implicit { self.sides(surface, basis, body)? } else { basis };
            if !is_whole {
                return Ok(());
            }
            basis
        } else if surface.is(entity!("elementary_surface")) {
            surface
        } else {
            self.sides(surface, surface, body)?
        };
        if let Some(turned) = self.turned(basis)? {
            let borders = body.part.edges[first..].iter().map(|edge| (&edge.path, true));
            let geometry = self.names([basis.id()]);
            let face = self.curved_face(surface, &turned, borders, geometry);
            body.part.faces.extend(face);
        }
        Ok(())
    }

    /// Adds the four sides of a surface's parameters, anticlockwise. Gives the untrimmed surface.
    fn sides<'a>(
        &mut self,
        item: Instance,
        surface: Instance<'a>,
        body: &mut Body,
    ) -> Result<Instance<'a>> {
        let is_trimmed = surface.is(entity!("rectangular_trimmed_surface"));
        let basis = match is_trimmed {
            true => surface.get(attr!("rectangular_trimmed_surface.basis_surface"))?.instance()?,
            false => surface,
        };
        let shape = curve::surface(basis, &self.options)?;
        let corners =
            if is_trimmed { Some(trims(surface, basis, &shape)?) } else { shape.domain() };
        let Some([low, high]) = corners else {
            return Err(item.note(Code::Geometry, "the surface is unbounded, so it is not drawn"));
        };
        let ring = [low, dvec2(high.x, low.y), high, dvec2(low.x, high.y), low];
        let ring = Curve::Polyline(ring.map(|corner| corner.extend(0.0)).into());
        let mut path = Path::new();
        Curve::OnSurface(Box::new(ring), Box::new(shape)).trace([0.0, 4.0], &mut path);
        let path = self.accept(item, Ok(path))?;
        body.part.edges.push(Edge { id: item.id(), path, geometry: self.names([basis.id()]) });
        Ok(basis)
    }
}

/// The least and greatest parameters of a `rectangular_trimmed_surface`.
fn trims(surface: Instance, basis: Instance, shape: &Surface) -> Result<[DVec2; 2]> {
    let turn = match shape {
        Surface::Turned { radians, .. } => TAU / radians,
        _ => 0.0,
    };
    let range = |from, to, sense, turn: f64| -> Result<[f64; 2]> {
        let (from, to) = (surface.get(from)?.real()?, surface.get(to)?.real()?);
        let [low, high] = if surface.get(sense)?.boolean()? { [from, to] } else { [to, from] };
        Ok([low, if high <= low { high + turn } else { high }])
    };
    let [u0, u1] = range(
        attr!("rectangular_trimmed_surface.u1"),
        attr!("rectangular_trimmed_surface.u2"),
        attr!("rectangular_trimmed_surface.usense"),
        turn,
    )?;
    let [v0, v1] = range(
        attr!("rectangular_trimmed_surface.v1"),
        attr!("rectangular_trimmed_surface.v2"),
        attr!("rectangular_trimmed_surface.vsense"),
        if basis.is(entity!("toroidal_surface")) { turn } else { 0.0 },
    )?;
    Ok([dvec2(u0, v0), dvec2(u1, v1)])
}
