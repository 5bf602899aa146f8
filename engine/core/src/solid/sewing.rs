//! Joins the faces of closed shells that meet without sharing their edges.
//!
//! Some writers give each face edges and vertices of its own. An edge that only one face uses is
//! *free*. The vertices of free edges are merged, and free edges that then coincide become one.
//! Those that are left are split where another's vertex lies on them, and are tried again.

use std::collections::{BTreeMap, HashMap, HashSet};

use glam::DVec3;
use rstar::{AABB, RTree};

use super::weld::bits;
use super::{Brep, Coedge, Edge, FaceGeometry, Loop};
use crate::geometry::{Bounds, Contour, Path};
use crate::sorting::Sorting;

/// However coarse the file's accuracy, no gap wider than this share of a shell's size is closed.
const WIDEST_GAP: f64 = 1e-3;
/// Paths are fitted to their curves, so two of one curve may differ by this share of their size.
const FITTING: f64 = 1e-4;
/// The most edges between the same two vertices that one is compared with.
const MOST_COMPARED: usize = 16;
/// The most times in one shell that a vertex is tested against a segment, to bound the time.
const MOST_TESTS: usize = 2_000_000;

type PointKey = (u64, u64, u64);
/// What stands for each edge that is no longer used as it was, in that edge's own direction.
type Replacements = HashMap<usize, Vec<Coedge>>;

impl Brep {
    /// Sews each closed shell within `accuracy`, in millimetres. Edges may change their indices.
    pub fn sew(&mut self, accuracy: f64) {
        let mut shells: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (index, face) in self.faces.iter().enumerate() {
            if let Some(shell) = face.shell.filter(|&shell| self.shells[shell].is_closed) {
                shells.entry(shell).or_default().push(index);
            }
        }
        let mut merged = HashSet::new();
        for faces in shells.into_values() {
            let mut sewing = Sewing { brep: self, faces, gap: accuracy, merged: &mut merged };
            let free = sewing.free_edges();
            sewing.merge_vertices(&free);
            let left = sewing.pair(free);
            let pieces = sewing.split(left);
            sewing.pair(pieces);
        }
        if !merged.is_empty() {
            self.remove_edges(&merged);
        }
    }

    fn remove_edges(&mut self, unused: &HashSet<usize>) {
        let mut new_index = Vec::new();
        for (index, edge) in std::mem::take(&mut self.edges).into_iter().enumerate() {
            new_index.push(self.edges.len());
            self.edges.extend((!unused.contains(&index)).then_some(edge));
        }
        for ring in self.faces.iter_mut().flat_map(|face| loops(&mut face.geometry)) {
            if let Loop::Edges(coedges) = ring {
                coedges.iter_mut().for_each(|used| used.edge = new_index[used.edge]);
            }
        }
    }
}

/// The work on one shell.
struct Sewing<'s> {
    brep: &'s mut Brep,
    faces: Vec<usize>,
    /// The widest gap that is closed, in millimetres.
    gap: f64,
    /// The edges that have been merged into others.
    merged: &'s mut HashSet<usize>,
}

impl Sewing<'_> {
    fn loops(&self) -> impl Iterator<Item = &Loop> {
        self.faces
            .iter()
            .filter_map(|&face| self.brep.faces[face].trimmed())
            .flat_map(|it| &it.loops)
    }

    fn edges(&self) -> impl Iterator<Item = usize> {
        let faces = self.faces.iter().filter_map(|&face| self.brep.faces[face].trimmed());
        faces.flat_map(|face| face.coedges()).map(|used| used.edge)
    }

    fn free_edges(&self) -> Vec<usize> {
        let is_free = |edge: &Edge| edge.faces.len() == 1 && edge.vertices.is_some();
        self.edges().filter(|&edge| is_free(&self.brep.edges[edge])).collect()
    }

    /// The corners of the polygons' sides that no other polygon has.
    fn free_corners(&self) -> Vec<DVec3> {
        let mut sides = Vec::new();
        for ring in self.loops() {
            if let Loop::Polygon(corners) = ring {
                let pairs = corners.iter().zip(corners.iter().cycle().skip(1));
                sides.extend(pairs.map(|(&a, &b)| if bits(a) < bits(b) { [a, b] } else { [b, a] }));
            }
        }
        sides.sort_unstable_by_key(|side| side.map(bits));
        let free = sides.chunk_by(|a, b| a == b).filter(|uses| uses.len() == 1);
        free.flat_map(|uses| uses[0]).collect()
    }

    /// Gives one position to the vertices of free edges and sides that lie within the gap.
    fn merge_vertices(&mut self, free: &[usize]) {
        let ends = free.iter().filter_map(|&edge| self.brep.edges[edge].vertices).flatten();
        let points: Vec<DVec3> = ends.chain(self.free_corners()).collect();
        if points.is_empty() {
            return;
        }
        let curves = free.iter().map(|&edge| self.brep.edges[edge].path.bounds());
        let size = curves.fold(Bounds::around(points.iter().copied()), Bounds::union).size();
        self.gap = self.gap.min(WIDEST_GAP * size.length());

        let (mut others, mut moved) = (tree(&points), HashMap::new());
        for point in points {
            let near = others.drain_within_distance(point.to_array(), self.gap * self.gap);
            moved.extend(near.map(|other| (bits(other.into()), point)));
        }
        let merge =
            |point: &mut DVec3| *point = moved.get(&bits(*point)).copied().unwrap_or(*point);
        for edge in Vec::from_iter(self.edges()) {
            self.brep.edges[edge].vertices.iter_mut().flatten().for_each(merge);
        }
        for &face in &self.faces {
            for ring in loops(&mut self.brep.faces[face].geometry) {
                if let Loop::Polygon(corners) = ring {
                    corners.iter_mut().for_each(merge);
                }
            }
        }
    }

    /// Makes one edge of each two that coincide, and gives the others.
    fn pair(&mut self, free: Vec<usize>) -> Vec<usize> {
        let mut waiting: BTreeMap<[PointKey; 2], Vec<usize>> = BTreeMap::new();
        let mut replacements = Replacements::new();
        for index in free {
            let edges = &mut self.brep.edges;
            let [a, b] = edges[index].vertices.unwrap_or_default().map(bits);
            let alike = waiting.entry([a.min(b), a.max(b)]).or_default();
            let mut compared = alike.iter().enumerate().rev().take(MOST_COMPARED);
            let found = compared.find_map(|(place, &other)| {
                Some((place, runs_along(&edges[index], &edges[other], self.gap)?))
            });
            let Some((place, forwards)) = found else {
                alike.push(index);
                continue;
            };
            let kept = alike.remove(place);
            if let Ok([kept, copy]) = edges.get_disjoint_mut([kept, index]) {
                absorb(kept, copy);
            }
            replacements.insert(index, vec![Coedge { edge: kept, forwards }]);
            self.merged.insert(index);
        }
        self.replace(&replacements);
        let mut left: Vec<usize> = waiting.into_values().flatten().collect();
        left.sort_unstable();
        left
    }

    /// Splits free edges where the vertices of others lie on them, and gives all the pieces.
    fn split(&mut self, mut free: Vec<usize>) -> Vec<usize> {
        let edges = &mut self.brep.edges;
        let ends = free.iter().filter_map(|&edge| edges[edge].vertices).flatten();
        let (vertices, mut tests) = (tree(&Vec::from_iter(ends)), 0);
        let mut replacements = Replacements::new();
        for index in free.clone() {
            let edge = &edges[index];
            let Some((contour, [start, end])) = only_contour(edge).zip(edge.vertices) else {
                continue;
            };
            let near = leeway(edge, self.gap);
            let Bounds { min, max } = edge.path.bounds().inflated(near);
            let mut cuts = Vec::new();
            for &point in vertices.locate_in_envelope(AABB::from_corners(min.into(), max.into())) {
                tests += contour.end() as usize;
                if tests > MOST_TESTS {
                    break;
                }
                let (point, (parameter, distance)) =
                    (DVec3::from(point), contour.locate(point.into()));
                if distance <= near && point.distance(start).min(point.distance(end)) > near {
                    cuts.push((parameter, point));
                }
            }
            if cuts.is_empty() {
                continue;
            }
            cuts.order_by(|a, b| a.0.total_cmp(&b.0));
            let cuts = [&[(0.0, start)], &cuts[..], &[(contour.end(), end)]].concat();
            let pieces = cuts.array_windows().map(|&[(from, a), (to, b)]| {
                let mut path = Path::new();
                contour.add_stretch([from, to], &mut path);
                let (names, faces) = (edge.names.clone(), edge.faces.clone());
                Edge { path, vertices: Some([a, b]), names, faces, ..*edge }
            });
            let (pieces, first) = (Vec::from_iter(pieces), edges.len());
            edges.extend(pieces);
            free.extend(first..edges.len());
            let uses = (first..edges.len()).map(|edge| Coedge { edge, forwards: true });
            replacements.insert(index, uses.collect());
            self.merged.insert(index);
        }
        self.replace(&replacements);
        free.retain(|edge| !replacements.contains_key(edge));
        free
    }

    fn replace(&mut self, replacements: &Replacements) {
        if replacements.is_empty() {
            return;
        }
        let replaced = |used: &Coedge| {
            let Some(mut others) = replacements.get(&used.edge).cloned() else {
                return vec![*used];
            };
            if !used.forwards {
                others.reverse();
                others.iter_mut().for_each(|other| other.forwards ^= true);
            }
            others
        };
        for &face in &self.faces {
            for ring in loops(&mut self.brep.faces[face].geometry) {
                if let Loop::Edges(coedges) = ring {
                    *coedges = coedges.iter().flat_map(replaced).collect();
                }
            }
        }
    }
}

fn loops(geometry: &mut FaceGeometry) -> &mut [Loop] {
    match geometry {
        FaceGeometry::Trimmed(face) => &mut face.loops,
        FaceGeometry::Triangles { .. } => &mut [],
    }
}

/// A tree of some points, each once.
fn tree(points: &[DVec3]) -> RTree<[f64; 3]> {
    let mut seen = HashSet::new();
    RTree::bulk_load(
        points.iter().filter(|&&it| seen.insert(bits(it))).map(DVec3::to_array).collect(),
    )
}

fn only_contour(edge: &Edge) -> Option<Contour> {
    <[Contour; 1]>::try_from(edge.path.contours()).ok().map(|[contour]| contour)
}

/// How far from an edge's path a point of its curve may seem to lie.
fn leeway(edge: &Edge, gap: f64) -> f64 {
    gap + FITTING * edge.path.bounds().size().length()
}

/// If two edges with the same vertices coincide, whether they run the same way.
fn runs_along(edge: &Edge, other: &Edge, gap: f64) -> Option<bool> {
    let (own, near, onto) = (only_contour(edge)?, leeway(edge, gap), only_contour(other)?);
    let found = [0.13, 0.31, 0.5, 0.69, 0.87].map(|share| onto.locate(own.at(share * own.end())));
    found.iter().all(|&(_, distance)| distance <= near).then_some(found[1].0 < found[3].0)
}

/// Gives an edge the face and the names of its copy.
fn absorb(kept: &mut Edge, copy: &Edge) {
    let more = [&copy.id].into_iter().chain(&copy.names).filter(|name| !kept.names.contains(name));
    kept.names = more.chain(&kept.names).copied().collect();
    kept.faces.extend(&copy.faces);
    kept.faces.sort_unstable();
    kept.is_hidden &= copy.is_hidden;
}
