//! Reads tessellated parts, and recognises those that only repeat exact geometry.

use std::collections::HashMap;

use callout_core::geometry::Bounds;
use callout_core::id::InstanceId;
use callout_core::solid::{Brep, Edge, Face, FaceGeometry};
use glam::DVec3;

use super::walk::{Found, Walk};
use crate::model::links::referents;
use crate::model::tessellated::{Tessellation, children};
use crate::part21::{Attribute, Instance, Result, attr, entity};

/// How tessellated items name the exact geometry that they stand for.
const LINKS: [Attribute; 4] = [
    attr!("tessellated_solid.geometric_link"),
    attr!("tessellated_shell.topological_link"),
    attr!("tessellated_face.geometric_link"),
    attr!("tessellated_edge.geometric_link"),
];

impl Walk<'_> {
    /// Adds a tessellated item, unless it is a copy of exact geometry that is shown. In that case
    /// its ids join the names of the exact faces and edges, since annotations may point at either.
    pub fn tessellated(&mut self, item: Instance, found: &mut Found) -> Result<()> {
        let (mut pieces, mut links) = (Vec::new(), HashMap::new());
        self.pieces(item, &mut pieces, &mut links, found)?;
        let brep = &mut found.brep;
        let shown: Vec<bool> = brep.edges.iter().map(|edge| brep.shows_in_wire(edge)).collect();
        let edges = brep.edges[..found.exact].iter_mut().zip(shown);
        let mut exact: Vec<_> = edges.filter_map(|(edge, shown)| shown.then_some(edge)).collect();
        if name_linked(&mut exact, &links) || name_alike(&mut exact, &pieces) {
            name_faces(brep, &links, &pieces);
            return Ok(());
        }
        for Piece { id, names, shell, mesh } in pieces {
            let Tessellation { curves, points, triangles, .. } = mesh;
            if !curves.is_empty() {
                found.facets.exclude(&curves);
                brep.edges.push(Edge::new(id, curves, names.clone()));
            }
            found.facets.begin_face(id, names.clone(), triangles.len() == 1);
            for triangle in &triangles {
                found.facets.polygon(&triangle.map(|corner| points[corner as usize]));
            }
            if !triangles.is_empty() {
                let geometry = FaceGeometry::Triangles { points, triangles };
                brep.faces.push(Face { id, names: names[1..].into(), shell, geometry });
            }
        }
        Ok(())
    }

    fn pieces(
        &mut self,
        item: Instance,
        pieces: &mut Vec<Piece>,
        links: &mut Links,
        found: &mut Found,
    ) -> Result<()> {
        if (self.hidden)(item.id()) || self.nesting.is_spent() {
            return Ok(());
        }
        let link =
            LINKS.into_iter().find_map(|link| referents(item, link).next()).map(Instance::id);
        if let Some(link) = link {
            links.entry(link).or_default().extend(self.names([item.id()]));
        }
        let is_moved = item.is(entity!("repositioned_tessellated_item"));
        if let Some(children) = children(item)?.filter(|_| !is_moved) {
            let children = children.instances()?;
            return self.inside(item, |walk| {
                found.within(item, |found| {
                    for child in children {
                        let result = child.and_then(|it| walk.pieces(it, pieces, links, found));
                        walk.diagnostics.keep(result);
                    }
                });
                Ok(())
            });
        }
        let mut mesh = self.lists.tessellation(item, &self.options.limits, self.diagnostics);
        self.nesting.spend(item, mesh.triangles.len() / 4)?;
        mesh.points.iter_mut().for_each(|point| *point *= self.options.units.millimetres);
        mesh.curves = self.accept(item, Ok(mesh.curves))?;
        self.refuse_wild_corners(item, &mut mesh)?;
        let names = self.names([item.id()].into_iter().chain(link));
        pieces.push(Piece { id: item.id(), names, shell: found.shell, mesh });
        Ok(())
    }
}

/// A tessellated face or edge, in millimetres.
struct Piece {
    id: InstanceId,
    /// The ids that stand for the piece, its own first.
    names: Box<[InstanceId]>,
    shell: Option<usize>,
    mesh: Tessellation,
}

impl Piece {
    fn corners(&self) -> impl Iterator<Item = DVec3> {
        self.mesh.triangles.as_flattened().iter().map(|&corner| self.mesh.points[corner as usize])
    }
}

/// For an exact solid, face, surface or edge, the tessellated items that stand for it.
type Links = HashMap<InstanceId, Vec<InstanceId>>;

fn with_names(known: &[InstanceId], more: impl IntoIterator<Item = InstanceId>) -> Vec<InstanceId> {
    let mut all = known.to_vec();
    for name in more {
        if !all.contains(&name) {
            all.push(name);
        }
    }
    all
}

/// Names each exact edge after the tessellated items that link to it. True if any do.
fn name_linked(edges: &mut [&mut Edge], links: &Links) -> bool {
    let mut found = false;
    for edge in edges {
        let own = edge.names.iter().chain([&edge.id]);
        let names: Vec<InstanceId> =
            own.filter_map(|id| links.get(id)).flatten().copied().collect();
        found |= !names.is_empty();
        edge.names = with_names(&edge.names, names).into();
    }
    found
}

/// Whether unlinked pieces are a copy of the exact edges. If so, names the edges after them.
///
/// A copy has its corners at the ends of most of the edges within its bounds, and those edges
/// together are nearly as large as it is.
fn name_alike(edges: &mut [&mut Edge], pieces: &[Piece]) -> bool {
    let bounds = Bounds::around(pieces.iter().flat_map(Piece::corners));
    let size = bounds.size().length();
    if edges.is_empty() || size == 0.0 {
        return false;
    }
    let cell =
        |point: DVec3| ((point - bounds.min) / size * 997.0).round().to_array().map(|x| x as i32);
    let mut pieces_at: HashMap<[i32; 3], Vec<usize>> = HashMap::new();
    for (index, piece) in pieces.iter().enumerate() {
        for corner in piece.corners() {
            let here = pieces_at.entry(cell(corner)).or_default();
            if here.last() != Some(&index) {
                here.push(index);
            }
        }
    }
    let room = bounds.inflated(size * 0.02);
    let (mut within, mut matched, mut extent) = (0, Vec::new(), Bounds::EMPTY);
    for edge in edges.iter_mut().filter(|edge| room.union(edge.path.bounds()) == room) {
        within += 1;
        let ends = [edge.path.segments().next(), edge.path.segments().last()];
        if let [Some(start), Some(end)] = ends.map(|end| pieces_at.get(&cell(end?.end()))) {
            extent = extent.union(edge.path.bounds());
            matched.push((edge, start.iter().filter(|piece| end.contains(piece))));
        }
    }
    let is_copy = matched.len() * 2 > within && extent.size().length() > 0.7 * size;
    for (edge, faces) in matched.into_iter().filter(|_| is_copy) {
        let names = faces.flat_map(|&face| pieces[face].names.iter().copied());
        edge.names = with_names(&edge.names, names).into();
    }
    is_copy
}

/// Names each exact face after the tessellated items that link to it, and after any tessellated
/// face that all its edges are named after.
fn name_faces(brep: &mut Brep, links: &Links, pieces: &[Piece]) {
    let by_id: HashMap<InstanceId, &Piece> = pieces.iter().map(|piece| (piece.id, piece)).collect();
    for index in 0..brep.faces.len() {
        let face = &brep.faces[index];
        let coedges = face.trimmed().into_iter().flat_map(|trimmed| trimmed.coedges());
        let edges: Vec<&Edge> = (coedges.map(|coedge| &brep.edges[coedge.edge]))
            .filter(|edge| brep.shows_in_wire(edge))
            .collect();
        let linked = face.names.iter().chain([&face.id]).filter_map(|id| links.get(id)).flatten();
        let alike = (edges.iter().take(1).flat_map(|edge| &edge.names))
            .filter(|name| edges.iter().all(|edge| edge.names.contains(name)))
            .filter_map(|name| by_id.get(name))
            .flat_map(|piece| &piece.names);
        brep.faces[index].names = with_names(&face.names, linked.chain(alike).copied()).into();
    }
}
