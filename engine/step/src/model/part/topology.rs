//! Reads faces, their loops and their edges.

use std::sync::Arc;

use callout_core::diagnostic::Code;
use callout_core::geometry::Elementary;
use callout_core::id::InstanceId;
use callout_core::solid::{Coedge, Edge, Face, FaceGeometry, Loop, Trimmed};
use glam::DVec3;

use super::walk::{Found, Walk};
use super::wild::require_surface_in_range;
use crate::model::geometry;
use crate::model::geometry::wild::require_in_range;
use crate::model::placement::point;
use crate::part21::{Instance, Result, attr, entity};

/// A polygonal loop of a face.
pub(super) struct Polygon {
    /// The index of the face, and that of the loop in it.
    place: [usize; 2],
    /// Whether the face has its corners in the opposite order to the file.
    is_reversed: bool,
}

impl Found {
    /// Adds the edges among the polygons and triangles that have been read so far.
    pub fn finish_facets(&mut self) {
        for Polygon { place: [face, ring], is_reversed } in self.polygons.drain(..) {
            let face = &self.brep.faces[face];
            if let Some(Loop::Polygon(corners)) = face.trimmed().map(|it| &it.loops[ring]) {
                let mut corners = corners.clone();
                if is_reversed {
                    corners.reverse();
                }
                self.facets.begin_face(face.id, [&[face.id], &*face.names].concat().into(), true);
                self.facets.polygon(&corners);
            }
        }
        std::mem::take(&mut self.facets).finish(&mut self.brep);
    }
}

impl Walk<'_> {
    pub fn face(&mut self, face: Instance, found: &mut Found) -> Result<()> {
        let (mut trimmed, mut surface) = (Trimmed { same_sense: true, ..Trimmed::default() }, None);
        if face.is(entity!("face_surface")) {
            surface = self.diagnostics.keep(face.follow(attr!("face_surface.face_geometry")));
            let read = surface.map(|surface| self.surface(surface, &mut trimmed, found));
            trimmed.is_damaged = read.and_then(|read| self.diagnostics.keep(read)).is_none();
            trimmed.same_sense ^=
                face.get(attr!("face_surface.same_sense")).and_then(|s| s.boolean()) == Ok(false);
            // A trimmed surface turns over if just one of its parameters runs backwards.
            for sense in [
                attr!("rectangular_trimmed_surface.usense"),
                attr!("rectangular_trimmed_surface.vsense"),
            ] {
                let surface = surface.filter(|surface| surface.is(sense.entity()));
                trimmed.same_sense ^= surface.is_some_and(|surface| {
                    surface.get(sense).and_then(|sense| sense.boolean()) == Ok(false)
                });
            }
        }
        let own: Vec<InstanceId> =
            [Some(face), surface].iter().flatten().map(|named| named.id()).collect();

        for bound in face.get(attr!("face.bounds"))?.instances()? {
            let result = bound.and_then(|bound| self.bound(bound, &mut trimmed, found));
            trimmed.is_damaged |= self.diagnostics.keep(result).is_none();
        }
        let mut segments = 0;
        for coedge in trimmed.coedges() {
            let edge = &mut found.brep.edges[coedge.edge];
            edge.faces.push(found.brep.faces.len());
            let new = own.iter().chain(&self.holders).filter(|name| !edge.names.contains(name));
            edge.names = new.chain(&edge.names).copied().collect();
            segments += edge.path.segment_count();
        }
        // Any number of faces may share a long edge, and each is meshed along the whole of it.
        let spent = self.nesting.spend(face, segments / 16);
        trimmed.is_damaged |= self.diagnostics.keep(spent).is_none();
        found.brep.faces.push(Face {
            id: face.id(),
            names: self.names(surface.map(Instance::id)).into(),
            shell: found.shell,
            geometry: FaceGeometry::Trimmed(trimmed),
        });
        Ok(())
    }

    /// Gives a face its surface, in millimetres.
    pub fn surface(&self, surface: Instance, face: &mut Trimmed, found: &mut Found) -> Result<()> {
        let (shape, elementary) = match found.surfaces.get(&surface.id()) {
            Some(known) => known.clone(),
            None => {
                let shape = geometry::surface(surface, &self.options)?;
                let shape = Arc::new(shape.scaled(self.options.units.millimetres));
                require_surface_in_range(surface, &shape)?;
                let outlined = [
                    entity!("elementary_surface"),
                    entity!("swept_surface"),
                    entity!("b_spline_surface"),
                ];
                let elementary =
                    surface.is_any(&outlined).then(|| Elementary::of(&shape)).flatten();
                if surface.is(entity!("b_spline_surface")) {
                    found.surfaces.insert(surface.id(), (shape.clone(), elementary));
                }
                (shape, elementary)
            }
        };
        (face.surface, face.elementary) = (Some(shape), elementary);
        Ok(())
    }

    /// Adds a loop to a face.
    fn bound(&mut self, bound: Instance, face: &mut Trimmed, found: &mut Found) -> Result<()> {
        let ring = bound.follow(attr!("face_bound.bound"))?;
        // A vertex loop bounds nothing, and a face can do without it.
        if ring.is(entity!("vertex_loop")) {
            let tip = ring.follow(attr!("vertex_loop.loop_vertex")).and_then(point);
            face.tips.extend(tip.map(|tip| tip * self.options.units.millimetres));
            return Ok(());
        }
        let forwards = bound.get(attr!("face_bound.orientation")).and_then(|o| o.boolean());
        if ring.is(entity!("poly_loop")) {
            let corners = ring.get(attr!("poly_loop.polygon"))?.instances()?;
            let corners =
                corners.map(|corner| Ok(point(corner?)? * self.options.units.millimetres));
            let mut corners = corners.collect::<Result<Vec<DVec3>>>()?;
            self.nesting.spend(ring, corners.len())?;
            require_in_range(ring, corners.iter().flat_map(DVec3::to_array))?;
            let (place, is_reversed) =
                ([found.brep.faces.len(), face.loops.len()], forwards == Ok(false));
            found.polygons.push(Polygon { place, is_reversed });
            if is_reversed {
                corners.reverse();
            }
            face.loops.push(Loop::Polygon(corners));
            return Ok(());
        }
        let (forwards, mut coedges) = (forwards?, Vec::new());
        for edge in ring.get(attr!("path.edge_list"))?.instances()? {
            let coedge = edge.and_then(|edge| self.edge(edge, found));
            match self.diagnostics.keep(coedge).flatten() {
                Some(used) => coedges.push(Coedge { forwards: used.forwards == forwards, ..used }),
                None => face.is_damaged = true,
            }
        }
        if !forwards {
            coedges.reverse();
        }
        face.loops.push(Loop::Edges(coedges));
        Ok(())
    }

    /// Reads an edge the first time that it is used, and gives this use of it. `None` if the edge
    /// has failed before, or the budget is spent.
    pub fn edge(&mut self, mut edge: Instance, found: &mut Found) -> Result<Option<Coedge>> {
        let mut forwards = true;
        if edge.is(entity!("oriented_edge")) {
            forwards = edge.get(attr!("oriented_edge.orientation"))?.boolean()?;
            edge = edge.follow(attr!("oriented_edge.edge_element"))?;
        }
        if !found.edges.contains_key(&edge.id()) && !self.nesting.is_spent() {
            found.edges.insert(edge.id(), None);
            let read = self.read_edge(edge)?;
            found.edges.insert(edge.id(), Some(found.brep.edges.len()));
            found.brep.edges.push(read);
        }
        Ok(found.edges.get(&edge.id()).copied().flatten().map(|edge| Coedge { edge, forwards }))
    }

    fn read_edge(&mut self, edge: Instance) -> Result<Edge> {
        let vertex = |end| geometry::point(edge.follow(end)?, &self.options);
        let ends = [vertex(attr!("edge.edge_start"))?, vertex(attr!("edge.edge_end"))?];
        let vertices = ends.map(|end| end * self.options.units.millimetres);
        require_in_range(edge, vertices.iter().flat_map(DVec3::to_array))?;
        let carrier = match edge.is(entity!("subedge")) {
            true => edge.follow(attr!("subedge.parent_edge"))?,
            false => edge,
        };
        if !carrier.is(entity!("edge_curve")) {
            return Err(edge.warning(Code::Unsupported, "an edge without a curve is not drawn"));
        }
        let curve = carrier.follow(attr!("edge_curve.edge_geometry"))?;
        let forwards = carrier.get(attr!("edge_curve.same_sense"))?.boolean()?;
        let path = self.accept(edge, geometry::between(curve, ends, forwards, &self.options))?;
        Ok(Edge {
            vertices: Some(vertices),
            is_hidden: (self.hidden)(edge.id()),
            ..Edge::new(edge.id(), path, self.names([curve.id()]))
        })
    }
}
