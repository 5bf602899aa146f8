//! Finds the edges worth drawing among facets: those of faceted B-reps and of tessellated parts.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use glam::DVec3;

use super::chains::chains;
use super::outline::{FacetedFace, SoftEdge};
use super::{Brep, Edge};
use crate::geometry::Path;
use crate::id::InstanceId;

/// The cosine of the gentlest bend within one face that is drawn as an edge: 40°.
pub(super) const CREASE: f64 = 0.766;
/// The cosine of a bend that is only rounding.
const FLAT: f64 = 0.999_99;
/// Corners that round to the same point of a grid of this spacing, in millimetres, are merged.
const GRID: f64 = 1e-5;

/// Facets in millimetres, joined at their corners.
#[derive(Default)]
pub struct Facets {
    faces: Vec<FacetGroup>,
    corners: Vec<DVec3>,
    corner_at: HashMap<[i64; 3], usize>,
    sides: Vec<Side>,
    /// The sides that the file gives as edges too.
    stated: HashSet<[usize; 2]>,
}

struct FacetGroup {
    id: InstanceId,
    names: Box<[InstanceId]>,
    /// Whether the face is a single facet, which may be just a piece of a larger flat face.
    is_facet: bool,
}

struct Side {
    /// The lesser corner first.
    ends: [usize; 2],
    is_reversed: bool,
    face: usize,
    normal: DVec3,
}

impl Facets {
    pub fn begin_face(&mut self, id: InstanceId, names: Box<[InstanceId]>, is_facet: bool) {
        self.faces.push(FacetGroup { id, names, is_facet });
    }

    /// Adds a facet to the last face.
    pub fn polygon(&mut self, points: &[DVec3]) {
        let fan = points.windows(2).map(|pair| (pair[0] - points[0]).cross(pair[1] - points[0]));
        let normal = fan.sum::<DVec3>().normalize_or_zero();
        let corners: Vec<usize> = points.iter().map(|&point| self.corner(point)).collect();
        if let [a, b, c] = corners[..]
            && (a == b || b == c || c == a)
        {
            return;
        }
        for (&a, &b) in corners.iter().zip(corners.iter().cycle().skip(1)).filter(|(a, b)| a != b) {
            let (ends, face) = ([a.min(b), a.max(b)], self.faces.len() - 1);
            self.sides.push(Side { ends, is_reversed: a > b, face, normal });
        }
    }

    fn corner(&mut self, point: DVec3) -> usize {
        *self.corner_at.entry(point.to_array().map(|x| (x / GRID).round() as i64)).or_insert_with(
            || {
                self.corners.push(point);
                self.corners.len() - 1
            },
        )
    }

    /// Notes an edge that the file gives itself, so that it is not drawn twice.
    pub fn exclude(&mut self, edge: &Path) {
        for contour in edge.flatten(f64::INFINITY) {
            for ends in contour.points.windows(2) {
                let [a, b] = [self.corner(ends[0]), self.corner(ends[1])];
                self.stated.insert([a.min(b), a.max(b)]);
            }
        }
    }

    /// Adds the borders, the sides between faces and the creases to `brep` as edges. Gentle bends
    /// are kept as soft edges, which are drawn only where they are on a silhouette.
    pub fn finish(mut self, brep: &mut Brep) {
        self.sides.sort_by_key(|side| side.ends);
        let mut features: BTreeMap<[usize; 2], Vec<[usize; 2]>> = BTreeMap::new();
        let mut soft_edges: BTreeMap<usize, Vec<SoftEdge>> = BTreeMap::new();
        let meetings = self.sides.chunk_by(|a, b| a.ends == b.ends);
        for sides in meetings.filter(|sides| !self.stated.contains(&sides[0].ends)) {
            let (a, b) = (&sides[0], &sides[sides.len() - 1]);
            // Facets that are wound alike run along their common side in opposite directions.
            let normals =
                [a.normal, if a.is_reversed == b.is_reversed { -b.normal } else { b.normal }];
            let is_sliver = normals.contains(&DVec3::ZERO);
            let cos = if is_sliver { 1.0 } else { normals[0].dot(normals[1]) };
            let are_facets = self.faces[a.face].is_facet && self.faces[b.face].is_facet;
            let is_feature = match a.face == b.face {
                true => cos < CREASE,
                false => cos < FLAT || !are_facets,
            };
            if is_feature || sides.len() != 2 {
                features.entry([a.face, b.face]).or_default().push(a.ends);
            } else if cos < 1.0 - 1e-9 {
                let ends = a.ends.map(|corner| self.corners[corner]);
                soft_edges.entry(a.face).or_default().push(SoftEdge { ends, normals });
            }
        }
        for ([a, b], sides) in features {
            let (face, other) = (&self.faces[a], &self.faces[b]);
            let more = other.names.iter().filter(|name| !face.names.contains(name));
            let names = more.chain(&face.names).copied().collect();
            brep.edges.push(Edge::new(face.id, self.chained(&sides), names));
        }
        brep.faceted.extend(soft_edges.into_iter().map(|(face, soft_edges)| FacetedFace {
            id: self.faces[face].id,
            names: Arc::from(self.faces[face].names.clone()),
            soft_edges: soft_edges.into(),
        }));
    }

    /// Joins sides end to end, so that dashes run on and corners are joined.
    fn chained(&self, sides: &[[usize; 2]]) -> Path {
        let mut path = Path::new();
        for chain in chains(sides) {
            path.append(&Path::strip(chain.iter().map(|&corner| self.corners[corner]).collect()));
        }
        path
    }
}
