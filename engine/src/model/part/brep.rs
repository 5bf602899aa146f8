//! Faces and edges, and which of the edges are only seams.

use std::collections::HashMap;

use glam::DVec3;

use super::turned::Turned;
use super::walk::{Body, Walk};
use super::{Edge, Part};
use crate::diagnostic::Code;
use crate::geometry::Path;
use crate::id::InstanceId;
use crate::model::curve;
use crate::model::placement::point;
use crate::part21::{Instance, Result, attr, entity};

/// The edges found so far, with the faces that meet at them.
#[derive(Default)]
pub(super) struct Topology {
    edges: Vec<Shared>,
    /// None for an edge that could not be read.
    known: HashMap<InstanceId, Option<usize>>,
    /// The surface of each face, if it is a turned one.
    faces: Vec<Option<Turned>>,
}

struct Shared {
    edge: Edge,
    /// The path from vertex to vertex, if the curve misses them.
    joined: Option<Path>,
    faces: Vec<usize>,
    is_hidden: bool,
}

impl Topology {
    /// Hands over the edges, except seams: where a face meets itself, or where all that divides
    /// two faces of one surface is meridians, as with the halves of a hole.
    pub fn finish(self, part: &mut Part) {
        let mut only_meridians: HashMap<[usize; 2], bool> = HashMap::new();
        for shared in &self.edges {
            if let [a, b] = shared.faces[..]
                && let (Some(one), Some(other)) = (&self.faces[a], &self.faces[b])
                && one.coincides(other)
            {
                *only_meridians.entry([a, b]).or_insert(true) &= one.is_meridian(&shared.edge.path);
            }
        }
        let is_seam = |shared: &Shared| match shared.faces[..] {
            [a, b] => a == b || only_meridians.get(&[a, b]) == Some(&true),
            _ => false,
        };
        // A closed freeform face has no outline, and without its seam might show nothing.
        let has_outline = |shared: &Shared| self.faces[shared.faces[0]].is_some();
        let shown =
            self.edges.into_iter().filter(|e| !(e.is_hidden || is_seam(e) && has_outline(e)));
        part.edges.extend(shown.map(|shared| shared.edge));
    }
}

impl Walk<'_> {
    pub fn face(&mut self, face: Instance, body: &mut Body) -> Result<()> {
        let (mut surface, mut outwards) = (None, true);
        if face.is(entity!("face_surface")) {
            let geometry = face.get(attr!("face_surface.face_geometry")).and_then(|s| s.instance());
            surface = self.diagnostics.keep(geometry);
            outwards =
                face.get(attr!("face_surface.same_sense")).and_then(|s| s.boolean()) != Ok(false);
        }
        let turned = surface.map_or(Ok(None), |surface| self.turned(surface));
        let turned = self.diagnostics.keep(turned).flatten();
        let names: Vec<InstanceId> =
            [Some(face), surface].iter().flatten().map(|i| i.id()).collect();

        let (mut border, mut is_whole) = (Vec::new(), true);
        for bound in face.get(attr!("face.bounds"))?.instances()? {
            let result = bound.and_then(|bound| self.bound(face, bound, &names, &mut border, body));
            is_whole &= self.diagnostics.keep(result) == Some(true);
        }
        let topology = &mut body.topology;
        for &(index, _) in &border {
            let shared = &mut topology.edges[index];
            shared.faces.push(topology.faces.len());
            let known = &shared.edge.geometry;
            let new = names.iter().chain(&self.holders).filter(|name| !known.contains(name));
            shared.edge.geometry = new.chain(known.iter()).copied().collect();
        }
        if let Some(turned) = turned.as_ref().filter(|_| is_whole) {
            let border = border.iter().map(|&(index, forwards)| {
                let shared = &topology.edges[index];
                (shared.joined.as_ref().unwrap_or(&shared.edge.path), forwards == outwards)
            });
            let geometry = self.names(surface.map(Instance::id));
            body.part.faces.extend(self.curved_face(face, turned, border, geometry));
        }
        topology.faces.push(turned);
        Ok(())
    }

    /// Adds a loop's edges to `border`, with the way that it runs along each. False if one is lost.
    fn bound(
        &mut self,
        face: Instance,
        bound: Instance,
        names: &[InstanceId],
        border: &mut Vec<(usize, bool)>,
        body: &mut Body,
    ) -> Result<bool> {
        let ring = bound.get(attr!("face_bound.bound"))?.instance()?;
        if ring.is(entity!("vertex_loop")) {
            return Ok(true);
        }
        if ring.is(entity!("poly_loop")) {
            let corners = ring.get(attr!("poly_loop.polygon"))?.instances()?;
            let corners =
                corners.map(|corner| Ok(point(corner?)? * self.options.units.millimetres));
            let corners = corners.collect::<Result<Vec<DVec3>>>()?;
            self.nesting.spend(ring, corners.len())?;
            body.facets.begin_face(face.id(), self.names(names.iter().copied()), true);
            body.facets.polygon(&corners);
            return Ok(false);
        }
        let forwards = bound.get(attr!("face_bound.orientation"))?.boolean()?;
        let mut is_whole = true;
        for edge in ring.get(attr!("path.edge_list"))?.instances()? {
            let found = edge.and_then(|edge| self.edge(edge, body));
            match self.diagnostics.keep(found).flatten() {
                Some((index, along)) => border.push((index, along == forwards)),
                None => is_whole = false,
            }
        }
        Ok(is_whole)
    }

    /// The edge's place in the topology, and whether this use runs along it.
    pub fn edge(&mut self, mut edge: Instance, body: &mut Body) -> Result<Option<(usize, bool)>> {
        let mut forwards = true;
        if edge.is(entity!("oriented_edge")) {
            forwards = edge.get(attr!("oriented_edge.orientation"))?.boolean()?;
            edge = edge.get(attr!("oriented_edge.edge_element"))?.instance()?;
        }
        let topology = &mut body.topology;
        if !topology.known.contains_key(&edge.id()) && !self.nesting.is_spent() {
            topology.known.insert(edge.id(), None);
            let shared = self.read_edge(edge)?;
            topology.known.insert(edge.id(), Some(topology.edges.len()));
            topology.edges.push(shared);
        }
        Ok(topology.known.get(&edge.id()).copied().flatten().map(|index| (index, forwards)))
    }

    fn read_edge(&mut self, edge: Instance) -> Result<Shared> {
        let vertex = |end| curve::point(edge.get(end)?.instance()?, &self.options);
        let ends = [vertex(attr!("edge.edge_start"))?, vertex(attr!("edge.edge_end"))?];
        let carrier = match edge.is(entity!("subedge")) {
            true => edge.get(attr!("subedge.parent_edge"))?.instance()?,
            false => edge,
        };
        if !carrier.is(entity!("edge_curve")) {
            return Err(edge.warning(Code::Unsupported, "an edge without a curve is not drawn"));
        }
        let curve = carrier.get(attr!("edge_curve.edge_geometry"))?.instance()?;
        let forwards = carrier.get(attr!("edge_curve.same_sense"))?.boolean()?;
        let path = self.accept(edge, curve::between(curve, ends, forwards, &self.options))?;
        let joined = joined(&path, ends.map(|end| end * self.options.units.millimetres));
        let is_hidden = (self.hidden)(edge.id());
        let edge = Edge { id: edge.id(), path, geometry: self.names([curve.id()]) };
        Ok(Shared { edge, joined, faces: Vec::new(), is_hidden })
    }
}

/// A gap in a face's border would let its outline leak, so a curve is led on to its vertices.
fn joined(path: &Path, [start, end]: [DVec3; 2]) -> Option<Path> {
    let (first, last) = (path.segments().next()?.end(), path.pen()?);
    let gap = first.distance(start).max(last.distance(end));
    (gap > 1e-9 * start.distance(end)).then(|| {
        let mut joined = Path::polyline([start]);
        path.segments().skip(1).for_each(|segment| joined.push(segment));
        joined.line_to(end);
        joined
    })
}
