//! Refuses the wild geometry of a part as it is read, so that nothing later has to guard against it.

use std::collections::BTreeMap;

use callout_core::geometry::{Bounds, Path, Surface};
use callout_core::solid::{Brep, Edge, FaceGeometry, Loop};
use glam::DVec3;

use super::walk::Walk;
use crate::model::geometry::wild::{
    CORNER_RATIO, LEAST_SIZE, far_from_the_rest, outliers, quantile, reach_without_gap,
    require_in_range, sorted, typical,
};
use crate::model::tessellated::Tessellation;
use crate::part21::{Exchange, Instance, Result};

/// A curve is wild if it runs this many times farther out than all the vertices of its shell.
const CURVE_RATIO: f64 = 1e3;
/// A curve is wild if it misses its vertices by this many times the usual reach of its shell.
const MISS_RATIO: f64 = 100.0;

/// An edge or a polygon of a shell.
struct Border {
    source: Source,
    corners: Bounds,
    /// The bounds of its corners and its curve.
    whole: Bounds,
    /// How far the ends of its curve are from its vertices.
    miss: f64,
}

#[derive(Clone, Copy)]
enum Source {
    Edge(usize),
    Polygon { face: usize, ring: usize },
}

impl Walk<'_> {
    /// Empties each edge and polygon that lies far from the rest of its shell, and marks the faces
    /// that it bounds as damaged.
    pub fn refuse_wild_borders(&mut self, brep: &mut Brep, exchange: &Exchange) {
        for (source, distance) in shells(brep).iter().flat_map(|borders| wild(borders)) {
            let (id, what, faces) = match source {
                Source::Edge(index) => {
                    let edge = &mut brep.edges[index];
                    (edge.path, edge.vertices, edge.is_hidden) = (Path::new(), None, true);
                    (edge.id, "some of the edge", edge.faces.clone())
                }
                Source::Polygon { face, ring } => {
                    if let FaceGeometry::Trimmed(trimmed) = &mut brep.faces[face].geometry {
                        trimmed.loops[ring] = Loop::Polygon(Vec::new());
                    }
                    (brep.faces[face].id, "a corner of the face", vec![face])
                }
            };
            for face in faces {
                if let FaceGeometry::Trimmed(trimmed) = &mut brep.faces[face].geometry {
                    trimmed.is_damaged = true;
                }
            }
            self.diagnostics
                .extend(exchange.get(id).map(|at| far_from_the_rest(at, what, distance)));
        }
    }

    /// Drops the triangles of a tessellated item, in millimetres, that have a wild corner.
    pub fn refuse_wild_corners(&mut self, item: Instance, mesh: &mut Tessellation) -> Result<()> {
        let strip = mesh.curves.as_polyline().unwrap_or_default();
        if let Some(&(_, distance)) = outliers(strip, 0.5, CORNER_RATIO).first() {
            return Err(far_from_the_rest(item, "some of the edge", distance));
        }
        let wild = outliers(&mesh.points, 0.5, CORNER_RATIO);
        if let Some(&(_, distance)) = wild.first() {
            self.diagnostics.push(far_from_the_rest(item, "a corner of its triangles", distance));
            let is_wild =
                |&corner: &u32| wild.binary_search_by_key(&(corner as usize), |it| it.0).is_ok();
            mesh.triangles.retain(|triangle| !triangle.iter().any(is_wild));
            let sound = typical(mesh.points.clone());
            wild.iter().for_each(|&(index, _)| mesh.points[index] = sound);
        }
        require_in_range(item, mesh.points.iter().flat_map(DVec3::to_array))
    }
}

/// Fails if a surface, in millimetres, is too large or too far away to compute with.
pub(super) fn require_surface_in_range(item: Instance, surface: &Surface) -> Result<()> {
    let [low, mut high] = surface.sample_domain();
    // Edges say how far a face runs along a surface without end.
    if surface.domain().is_none() {
        high.y = low.y;
    }
    let points = [0.0, 0.3, 1.0].map(|share| surface.at(low + (high - low) * share));
    require_in_range(item, points.iter().flat_map(DVec3::to_array))
}

/// The borders of each shell, and of each face that is in none.
fn shells(brep: &Brep) -> Vec<Vec<Border>> {
    let mut shells: BTreeMap<_, Vec<Border>> = BTreeMap::new();
    let shell_of = |face: usize| brep.faces[face].shell.ok_or(face);
    for (index, edge) in brep.edges.iter().enumerate() {
        if let Some((&face, border)) = edge.faces.first().zip(Border::of_edge(index, edge)) {
            shells.entry(shell_of(face)).or_default().push(border);
        }
    }
    for (face, own) in brep.faces.iter().enumerate() {
        for (ring, own) in own.trimmed().iter().flat_map(|it| &it.loops).enumerate() {
            if let Loop::Polygon(corners) = own
                && !corners.is_empty()
            {
                let (source, corners) =
                    (Source::Polygon { face, ring }, Bounds::around(corners.iter().copied()));
                let border = Border { source, corners, whole: corners, miss: 0.0 };
                shells.entry(shell_of(face)).or_default().push(border);
            }
        }
    }
    shells.into_values().collect()
}

impl Border {
    fn of_edge(index: usize, edge: &Edge) -> Option<Self> {
        let (ends, curve) = (
            [edge.path.segments().next()?.end(), edge.path.segments().last()?.end()],
            edge.path.bounds(),
        );
        let corners = edge.vertices.map_or(curve, Bounds::around);
        let vertices = edge.vertices.unwrap_or(ends);
        let miss = vertices[0].distance(ends[0]).max(vertices[1].distance(ends[1]));
        Some(Self { source: Source::Edge(index), corners, whole: corners.union(curve), miss })
    }
}

/// The wild ones among a shell's borders, each with its distance from the rest.
fn wild(borders: &[Border]) -> Vec<(Source, f64)> {
    let corners = borders.iter().flat_map(|border| [border.corners.min, border.corners.max]);
    let centre = typical(corners.collect());
    let reach =
        |Bounds { min, max }: Bounds| (min - centre).abs().max((max - centre).abs()).max_element();
    let [corners, wholes] = [|it: &Border| it.corners, |it: &Border| it.whole]
        .map(|bounds| sorted(borders.iter().map(|border| reach(bounds(border)))));
    let usual = quantile(&wholes, 0.5).max(LEAST_SIZE);
    let of_corners = reach_without_gap(&corners, quantile(&corners, 0.5), CORNER_RATIO);
    let of_curves = reach_without_gap(&wholes, of_corners.max(usual), CURVE_RATIO);
    let is_wild =
        |border: &&Border| reach(border.whole) > of_curves || border.miss > MISS_RATIO * usual;
    let distance = |border: &Border| reach(border.whole).max(border.miss);
    borders.iter().filter(is_wild).map(|border| (border.source, distance(border))).collect()
}
