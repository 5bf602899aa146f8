//! Reads surfaces that are in no face. Each becomes a face, with its borders as edges.

use std::f64::consts::TAU;

use callout_core::diagnostic::Code;
use callout_core::geometry::{Curve, Path, Surface};
use callout_core::solid::{Coedge, Edge, Face, FaceGeometry, Loop, Trimmed};
use glam::{DVec2, dvec2};

use super::walk::{Found, Walk};
use crate::model::geometry;
use crate::part21::{Instance, Result, attr, entity};

impl Walk<'_> {
    pub fn bounded_surface(&mut self, surface: Instance, found: &mut Found) -> Result<()> {
        let first = found.brep.edges.len();
        let mut face = Trimmed { same_sense: true, ..Trimmed::default() };
        let basis = if surface.is(entity!("curve_bounded_surface")) {
            let basis = surface.follow(attr!("curve_bounded_surface.basis_surface"))?;
            let boundaries = surface.get(attr!("curve_bounded_surface.boundaries"))?.instances()?;
            self.inside(surface, |walk| {
                for boundary in boundaries {
                    let result = boundary.and_then(|boundary| walk.curve(boundary, found));
                    face.is_damaged |= walk.diagnostics.keep(result).is_none();
                }
                Ok(())
            })?;
            let implicit = surface.get(attr!("curve_bounded_surface.implicit_outer"))?.boolean()?;
            if implicit { self.sides(surface, basis, found)? } else { basis }
        } else if surface.is_any(&[entity!("spherical_surface"), entity!("toroidal_surface")]) {
            surface
        } else {
            self.sides(surface, surface, found)?
        };
        self.surface(basis, &mut face, found)?;
        // A rectangle of a lemon's parameters runs clockwise about its outward normal.
        let is_rectangle = surface.is(entity!("rectangular_trimmed_surface"));
        let forwards = !(is_rectangle && geometry::is_lemon(basis));
        for (edge, border) in found.brep.edges.iter_mut().enumerate().skip(first) {
            border.faces.push(found.brep.faces.len());
            face.loops.push(Loop::Edges(vec![Coedge { edge, forwards }]));
        }
        found.brep.faces.push(Face {
            id: surface.id(),
            names: self.names([basis.id()]).into(),
            shell: found.shell,
            geometry: FaceGeometry::Trimmed(face),
        });
        Ok(())
    }

    /// Adds an edge anticlockwise round a surface's parameter rectangle. Gives the untrimmed
    /// surface.
    fn sides<'a>(
        &mut self,
        item: Instance,
        surface: Instance<'a>,
        found: &mut Found,
    ) -> Result<Instance<'a>> {
        let is_trimmed = surface.is(entity!("rectangular_trimmed_surface"));
        let basis = match is_trimmed {
            true => surface.get(attr!("rectangular_trimmed_surface.basis_surface"))?.instance()?,
            false => surface,
        };
        let shape = geometry::surface_with_own_parameters(basis, &self.options)?;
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
        found.brep.edges.push(Edge::new(item.id(), path, self.names([basis.id()])));
        Ok(basis)
    }
}

/// The least and greatest parameters of a `rectangular_trimmed_surface`.
fn trims(surface: Instance, basis: Instance, shape: &Surface) -> Result<[DVec2; 2]> {
    let turn = match shape {
        Surface::Revolved { radians, .. } => TAU / radians,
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
