//! The edges that a cut makes, taken from the chords of the mesh back to the exact surfaces.

use std::collections::BTreeMap;

use glam::DVec3;

use super::is_kept;
use super::split::{Facet, Owner, Split};
use crate::geometry::{Clipping, Path, Section, interpolate};
use crate::id::NumberMap;
use crate::solid::bulge::sides;
use crate::solid::chains::chains;
use crate::solid::weld::Weld;
use crate::solid::{BodyMesh, EdgeKind, MeshEdge, MeshFace};

pub(super) struct Borders<'b> {
    split: &'b Split<'b>,
    clipping: &'b Clipping,
    tolerance: f64,
    /// Maps the point where an edge's chords cross a plane to the point where its exact curve does.
    corners: NumberMap<(u64, u64, u64), DVec3>,
}

impl<'b> Borders<'b> {
    pub fn new(whole: &BodyMesh, split: &'b Split<'b>, clipping: &'b Clipping) -> Self {
        let (tolerance, corners) = (whole.line_tolerance(), NumberMap::default());
        let mut borders = Self { split, clipping, tolerance, corners };
        for plane in &clipping.planes {
            whole.edges.iter().for_each(|edge| borders.add_corners(edge, plane));
        }
        borders
    }

    fn add_corners(&mut self, edge: &MeshEdge, plane: &Section) {
        for &[a, b] in edge.points.array_windows() {
            let [from, to] = [a, b].map(|point| self.split.height(plane, point));
            if from * to >= 0.0 {
                continue;
            }
            let rough = a.lerp(b, from / (from - to));
            let contours = Clipping::behind(vec![*plane]).clip(&edge.path, 0.0).contours();
            let ends = contours.iter().flat_map(|it| [it.at(0.0), it.at(it.end())]);
            let exact = ends
                .filter(|&end| self.split.height(plane, end) == 0.0)
                .min_by(|a, b| a.distance(rough).total_cmp(&b.distance(rough)));
            let key = self.key(rough);
            self.corners.extend(exact.map(|exact| (key, exact)));
        }
    }

    /// A key that is equal for points that differ only by rounding.
    fn key(&self, point: DVec3) -> (u64, u64, u64) {
        // The shift keeps round numbers away from where the key changes.
        crate::solid::weld::bits((point / self.split.margin + 0.37).floor())
    }

    /// The edges along which a face, made of these facets, ends at each plane.
    pub fn of(
        &self,
        facets: &[Facet],
        face: &MeshFace,
        index_of: &BTreeMap<Owner, usize>,
    ) -> Vec<MeshEdge> {
        let owner = facets[0].owner;
        // Two caps share their border, which goes with the one of the earlier plane.
        let first = if let Owner::Cap { plane, .. } = owner { plane + 1 } else { 0 };
        let planes = self.clipping.planes.iter().enumerate().skip(first);
        let edges = planes.filter_map(|(index, plane)| {
            let ends_here = |it: &&Facet| !is_kept(self.clipping, owner, it.sides ^ 1 << index);
            let all = facets.iter().filter(ends_here).flat_map(|facet| sides(facet.corners));
            let path = self.path(all, plane, face.is_curved());
            let cap = self.split.solid(owner).map(|solid| Owner::Cap { solid, plane: index });
            let owners = [owner].into_iter().chain(cap);
            (!path.is_empty()).then(|| MeshEdge {
                id: face.id,
                names: (*face.names).into(),
                path,
                points: Vec::new(),
                faces: owners.filter_map(|owner| index_of.get(&owner).copied()).collect(),
                kind: EdgeKind::Sharp,
            })
        });
        edges.collect()
    }

    /// The path along those of `sides` that lie in the plane.
    fn path(
        &self,
        sides: impl Iterator<Item = [u32; 2]>,
        plane: &Section,
        is_curved: bool,
    ) -> Path {
        let Split { mesh, bulges, .. } = self.split;
        let is_in_plane =
            |vertex: &u32| self.split.height(plane, mesh.positions[*vertex as usize]) == 0.0;
        let (mut weld, mut vertices) = (Weld::default(), Vec::new());
        let links = sides.filter(|side| side.iter().all(is_in_plane)).map(|side| {
            side.map(|vertex| {
                let number = weld.number(mesh.positions[vertex as usize]);
                vertices.resize(weld.points.len(), vertex as usize);
                number
            })
        });
        let mut path = Path::new();
        for chain in chains(&links.collect::<Vec<_>>()) {
            let last = chain.len() - 1;
            let points = chain.iter().enumerate().map(|(place, &number)| {
                let (point, vertex) = (weld.points[number], vertices[number]);
                // An open chain's ends stay where they are, since the next face's chain must meet
                // them.
                let is_end = place.is_multiple_of(last) && chain[0] != chain[last];
                match self.corners.get(&self.key(point)) {
                    Some(&corner) => corner,
                    None if is_end || !is_curved => point,
                    None => point + within(plane, bulges[vertex]),
                }
            });
            let points: Vec<DVec3> = points.collect();
            path.append(&match is_curved {
                true => interpolate(&points, self.tolerance),
                false => Path::strip(corners_of(&points, self.tolerance)),
            });
        }
        path
    }
}

/// Converts `bulge`, the step from the mesh square to the exact surface, into a step that reaches
/// the surface within the plane.
fn within(plane: &Section, bulge: DVec3) -> DVec3 {
    let across = bulge.normalize_or_zero().reject_from_normalized(plane.normal());
    // A plane that grazes the surface would send the point far away.
    across * bulge.length() / across.length_squared().max(0.05)
}

/// Leaves out the points at which a polyline runs straight on.
fn corners_of(points: &[DVec3], tolerance: f64) -> Vec<DVec3> {
    let mut corners = vec![points[0]];
    for &[here, next] in points[1..].array_windows() {
        let from = corners[corners.len() - 1];
        let along = (next - from).normalize_or_zero();
        if (here - from).reject_from_normalized(along).length() > tolerance / 10.0 {
            corners.push(here);
        }
    }
    corners.push(points[points.len() - 1]);
    corners
}
