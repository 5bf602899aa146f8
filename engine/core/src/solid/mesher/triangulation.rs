//! The constrained Delaunay triangulation of a domain, refined until it follows the surface.
//!
//! spade's own refinement knows only the plane, and its ways of resolving crossed constraints add
//! points that a neighbouring face would lack. So only its plain insertions are used.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{DVec2, DVec3};
use spade::handles::{FixedVertexHandle, UndirectedEdgeHandle};
use spade::{CdtEdge, Point2, PositionInTriangulation, Triangulation as _};

use super::chord::{ChordId, distance_to_chord};
use super::density::turning;
use super::domain::{Domain, Side};
use super::failure::Failure;
use super::grid::Grid;
use super::insertion::{Cdt, triangulate};
use super::segment::Segment;
use super::tolerance::ANGLE;
use crate::geometry::Patch;
use crate::id::NumberMap;

/// Each pass halves the edges that stray, so these few reach a sixty-fourth of a cell.
const MOST_PASSES: usize = 6;
/// A border with more crossings than this is not worth mending.
const MOST_CROSSINGS: usize = 256;
/// An edge with more chords than this is too long a run of points for bulk loading.
const LONG_RUN: usize = 512;
/// An edge's middle in the parameters is about its middle in space, if the two are within this
/// share of its length.
const SLIP: f64 = 0.01;

#[derive(Clone, Copy, Debug)]
pub(super) struct Vertex {
    uv: DVec2,
    /// The point in space. On the border this is the edge's own point, which may be off the
    /// surface.
    pub position: DVec3,
    on_surface: DVec3,
    pub normal: DVec3,
    /// If the vertex is at a pole: the parameter (0 for u, 1 for v) whose range ends there.
    pole: Option<usize>,
}

pub(super) struct Triangulation<'t> {
    patch: &'t Patch<'t>,
    domain: &'t Domain,
    grid: &'t Grid,
    cdt: Cdt,
    /// Indexed like the vertices of `cdt`.
    pub vertices: Vec<Vertex>,
    /// For each constraint: whether an odd number of segments run along it, and the chord of one.
    border: NumberMap<(usize, usize), (bool, Option<ChordId>)>,
    /// The chords that cross each other.
    pub crossing: Vec<ChordId>,
}

impl<'t> Triangulation<'t> {
    /// Triangulates the border alone. Where two segments cross, the later one is routed round the
    /// crossing, along existing edges.
    pub fn new(patch: &'t Patch<'t>, domain: &'t Domain, grid: &'t Grid) -> Result<Self, Failure> {
        let (cdt, vertices, border, crossing) = Default::default();
        let mut this = Self { patch, domain, grid, cdt, vertices, border, crossing };
        let (mut points, mut index_of) = (Vec::new(), NumberMap::default());
        let mut add = |this: &mut Self, uv: DVec2, position: Option<DVec3>| {
            let point = this.point(uv);
            *index_of.entry((point.x.to_bits(), point.y.to_bits())).or_insert_with(|| {
                points.push(point);
                this.vertices.push(this.vertex(uv, position));
                points.len() - 1
            })
        };
        let ends = |segment: &Segment| {
            [0, 1].map(|i| add(&mut this, segment.ends[i], Some(segment.positions[i])))
        };
        let ends: Vec<[usize; 2]> = domain.segments.iter().map(ends).collect();
        let sides =
            this.side_points().into_iter().map(|(uv, position)| add(&mut this, uv, position));
        let sides: Vec<usize> = sides.collect();
        let mut chords = domain.segments.iter().filter_map(|segment| segment.chord);
        let handles;
        (this.cdt, handles) =
            triangulate(points, &sides[..4], chords.any(|it| it.index > LONG_RUN))?;
        for (handle, vertex) in handles.iter().zip(this.vertices.clone()) {
            this.vertices[handle.index()] = vertex;
        }
        let mut crossings = 0;
        for (segment, ends) in domain.segments.iter().zip(ends).filter(|(_, [a, b])| a != b) {
            let [from, to] = ends.map(|end| handles[end]);
            if !this.constrain(from, to, segment.chord) {
                let crossed = this.cdt.get_conflicting_edges_between_vertices(from, to);
                let chords =
                    crossed.filter_map(|edge| this.border.get(&key(edge.as_undirected()))?.1);
                this.crossing.extend(chords.chain(segment.chord));
                crossings += 1;
                if crossings > MOST_CROSSINGS {
                    return Err(Failure::Tangled);
                }
                for &[from, to] in this.shortest_way(from, to).array_windows() {
                    this.constrain(from, to, None);
                }
            }
        }
        Ok(this)
    }

    fn point(&self, uv: DVec2) -> Point2<f64> {
        let scaled = (uv - self.domain.extent.min) * self.grid.scale + 0.0;
        spade::mitigate_underflow(Point2::new(scaled.x, scaled.y))
    }

    fn vertex(&self, uv: DVec2, position: Option<DVec3>) -> Vertex {
        let (on_surface, normal) = self.patch.point_and_normal(uv);
        let pole = (0..2).find(|&axis| {
            let ends = [self.domain.extent.min[axis], self.domain.extent.max[axis]];
            (0..2).any(|end| {
                matches!(self.domain.sides[axis][end], Side::Pole(_)) && uv[axis] == ends[end]
            })
        });
        Vertex { uv, position: position.unwrap_or(on_surface), on_surface, normal, pole }
    }

    /// The corners of the rectangle, and points along the sides that the face reaches. Points that
    /// are one place on the surface get one position.
    fn side_points(&self) -> Vec<(DVec2, Option<DVec3>)> {
        let (domain, rect) = (self.domain, self.domain.rect());
        let mut points: Vec<(DVec2, Option<DVec3>)> = rect.corners().map(|uv| (uv, None)).into();
        for (axis, other) in [(0, 1), (1, 0)] {
            let levels = [rect.min[axis], rect.max[axis]];
            let at = |end: usize, along: f64| {
                let mut uv = DVec2::splat(along);
                uv[axis] = levels[end];
                uv
            };
            for end in (0..2).filter(|&end| domain.sides[axis][end] != Side::Open) {
                let is_cut = domain.sides[axis][end] == Side::Cut;
                let is_here =
                    |level: f64| level == levels[end] || is_cut && levels.contains(&level);
                let met: Vec<f64> = self
                    .vertices
                    .iter()
                    .filter(|it| is_here(it.uv[axis]))
                    .map(|it| it.uv[other])
                    .collect();
                let is_clear = |line: usize| {
                    let cells = |&along: &f64| self.grid.in_cells(at(end, along))[other];
                    met.iter().all(|along| (cells(along) - line as f64).abs() > 0.4)
                };
                // Coverage changes only where the border meets the side.
                let mut known = NumberMap::default();
                let mut is_covered = |along: f64| {
                    let stretch = met.iter().filter(|&&it| it < along).count();
                    let mut ends = (0..2).filter(|&it| it == end || is_cut);
                    *known
                        .entry(stretch)
                        .or_insert_with(|| ends.all(|it| domain.covers_side(axis, it, along)))
                };
                let lines = &self.grid.lines[other];
                let inner =
                    (1..lines.len() - 1).filter(|&line| is_clear(line) && is_covered(lines[line]));
                let alongs = inner.map(|line| lines[line]).chain(met.iter().copied());
                points.extend(alongs.map(|along| (at(end, along), None)));
            }
        }
        // The border's own points come first, so that theirs are the positions that count.
        let mut positions = NumberMap::default();
        let border = self.vertices.iter().map(|vertex| (vertex.uv, vertex.position));
        for (uv, position) in border {
            positions.entry(self.place(uv)).or_insert(position);
        }
        for (uv, position) in &mut points {
            *position =
                Some(*positions.entry(self.place(*uv)).or_insert_with(|| self.patch.at(*uv)));
        }
        points
    }

    /// A key that is the same on both sides of a cut, and all along a pole.
    fn place(&self, mut uv: DVec2) -> (u64, u64) {
        let (extent, sides) = (self.domain.extent, self.domain.sides);
        for axis in 0..2 {
            let Some(end) = [extent.min, extent.max].iter().position(|it| it[axis] == uv[axis])
            else {
                continue;
            };
            match sides[axis][end] {
                Side::Cut => uv[axis] = extent.min[axis],
                Side::Pole(_) => uv[1 - axis] = extent.min[1 - axis],
                Side::Open | Side::Limit => {}
            }
        }
        ((uv.x + 0.0).to_bits(), (uv.y + 0.0).to_bits())
    }

    /// Adds a constraint edge. Returns false, and adds none, if it would cross another.
    fn constrain(
        &mut self,
        from: FixedVertexHandle,
        to: FixedVertexHandle,
        chord: Option<ChordId>,
    ) -> bool {
        let edges = self.cdt.try_add_constraint(from, to);
        for edge in &edges {
            let known =
                self.border.entry(key(self.cdt.undirected_edge(edge.as_undirected()))).or_default();
            *known = (!known.0, chord.or(known.1));
        }
        !edges.is_empty()
    }

    /// The vertices of the shortest path along existing edges, from `to` back to `from`, by
    /// Dijkstra's method.
    fn shortest_way(
        &self,
        from: FixedVertexHandle,
        to: FixedVertexHandle,
    ) -> Vec<FixedVertexHandle> {
        let mut before: NumberMap<usize, FixedVertexHandle> = NumberMap::default();
        // Distances are queued as their bits, which for positive floats sort in the same order.
        let mut pending = BinaryHeap::from([Reverse((0, from, from))]);
        while let Some(Reverse((distance, here, previous))) = pending.pop() {
            if before.contains_key(&here.index()) {
                continue;
            }
            before.insert(here.index(), previous);
            if here == to {
                break;
            }
            pending.extend(self.cdt.vertex(here).out_edges().map(|edge| {
                let farther = f64::from_bits(distance) + edge.length_2().sqrt();
                Reverse((farther.to_bits(), edge.to().fix(), here))
            }));
        }
        let back =
            |here: &FixedVertexHandle| before.get(&here.index()).copied().filter(|_| *here != from);
        std::iter::successors(Some(to), back).collect()
    }

    /// Whether the face covers each triangle. Coverage flips across each constraint that an odd
    /// number of segments run along.
    fn coverage(&self) -> Vec<bool> {
        let mut covered = vec![None; self.cdt.num_all_faces()];
        let largest = self.cdt.inner_faces().max_by(|a, b| a.area().total_cmp(&b.area()));
        let mut pending = Vec::from_iter(largest.map(|face| {
            let corners = face.vertices().map(|vertex| self.vertices[vertex.index()].uv);
            (face, self.domain.contains(corners.into_iter().sum::<DVec2>() / 3.0))
        }));
        while let Some((face, inside)) = pending.pop() {
            if covered[face.index()].is_some() {
                continue;
            }
            covered[face.index()] = Some(inside);
            for edge in face.adjacent_edges() {
                let next =
                    edge.rev().face().as_inner().filter(|next| covered[next.index()].is_none());
                let is_border = || {
                    edge.is_constraint_edge()
                        && self.border.get(&key(edge.as_undirected())).is_some_and(|it| it.0)
                };
                pending.extend(next.map(|next| (next, inside != is_border())));
            }
        }
        covered.into_iter().map(|inside| inside == Some(true)).collect()
    }

    /// Adds the grid's nodes, and then the middle of each edge that strays from the surface.
    pub fn refine(&mut self, most_vertices: usize) -> Result<(), Failure> {
        let (mut nodes, covered) = (self.grid.nodes(self.domain), self.coverage());
        nodes.retain(|&uv| match self.cdt.locate(self.point(uv)) {
            PositionInTriangulation::OnFace(face) => covered[face.index()],
            PositionInTriangulation::OnEdge(edge) => {
                covered[self.cdt.directed_edge(edge).face().index()]
            }
            _ => false,
        });
        self.insert(nodes.into_iter().map(|uv| (uv, None)).collect(), most_vertices)?;
        let mut checked = 0;
        for _ in 0..MOST_PASSES {
            let covered = self.coverage();
            let edges = self.cdt.undirected_edges().filter(|edge| {
                let sides = [edge.as_directed(), edge.as_directed().rev()];
                key(*edge).1 >= checked
                    && !edge.is_constraint_edge()
                    && sides.iter().all(|side| covered[side.face().index()])
            });
            let middles = edges.filter_map(|edge| {
                let ends @ [a, b] = edge.vertices().map(|vertex| self.vertices[vertex.index()]);
                self.strays(&ends).then(|| (a.uv.midpoint(b.uv), Some(edge.vertices()[0].fix())))
            });
            let middles: Vec<_> = middles.collect();
            if middles.is_empty() {
                break;
            }
            checked = self.vertices.len();
            self.insert(middles, most_vertices)?;
        }
        Ok(())
    }

    /// The chords of the border that stray from the surface.
    pub fn straying_chords(&self) -> impl Iterator<Item = ChordId> {
        let constraints = self.border.iter();
        constraints.filter_map(|(&(a, b), &(_, chord))| {
            chord.filter(|_| self.strays(&[self.vertices[a], self.vertices[b]]))
        })
    }

    fn strays(&self, [a, b]: &[Vertex; 2]) -> bool {
        let (mut middle, mut normals) = (a.uv.midpoint(b.uv), [a.normal, b.normal]);
        // An edge to a pole runs straight there, along the other end's meridian.
        match (a.pole, b.pole) {
            (Some(axis), Some(_)) if a.uv[axis] == b.uv[axis] => return false,
            (Some(axis), _) => (middle[1 - axis], normals[0]) = (b.uv[1 - axis], b.normal),
            (_, Some(axis)) => (middle[1 - axis], normals[1]) = (a.uv[1 - axis], a.normal),
            (None, None) => {}
        }
        let (point, normal) = self.patch.point_and_normal(middle);
        let is_long = a.on_surface.distance(b.on_surface) > self.grid.size / 100.0;
        self.is_off_the_surface([a.on_surface, b.on_surface], middle, point)
            || is_long && normals.iter().any(|&end| turning(end, normal) > 1.1 * ANGLE)
    }

    /// Whether a chord is too far from the surface. `point` is at its `middle` in the parameters.
    fn is_off_the_surface(&self, [a, b]: [DVec3; 2], middle: DVec2, point: DVec3) -> bool {
        let (distance, tolerance) = (distance_to_chord(point, [a, b]), self.grid.tolerance);
        // On a cone that point lies beside the chord along the surface, which is no error. At a
        // fine tolerance, splitting such chords would make tens of times as many triangles.
        distance > tolerance
            && (distance > SLIP * a.distance(b)
                || self.patch.distance_near(a.midpoint(b), middle, tolerance / 100.0) > tolerance)
    }

    /// Adds points, each with a vertex near it unless it is near the one before. A search from afar
    /// would cross the whole face.
    fn insert(
        &mut self,
        points: Vec<(DVec2, Option<FixedVertexHandle>)>,
        most_vertices: usize,
    ) -> Result<(), Failure> {
        if self.vertices.len() + points.len() > most_vertices {
            return Err(Failure::TooFine);
        }
        for (uv, near) in points {
            let point = self.point(uv);
            let place = near.map_or_else(
                || self.cdt.locate(point),
                |near| self.cdt.locate_with_hint(point, near),
            );
            let is_free = match place {
                PositionInTriangulation::OnFace(_) => true,
                PositionInTriangulation::OnEdge(edge) => {
                    let edge = self.cdt.undirected_edge(edge.as_undirected());
                    !edge.is_constraint_edge() && !edge.is_part_of_convex_hull()
                }
                _ => false,
            };
            let inserted = is_free.then(|| match near {
                Some(near) => self.cdt.insert_with_hint(point, near),
                None => self.cdt.insert(point),
            });
            if inserted.is_some_and(|new| new.is_ok_and(|new| new.index() == self.vertices.len())) {
                self.vertices.push(self.vertex(uv, None));
            }
        }
        Ok(())
    }

    /// The triangles that the face covers, anticlockwise in the parameters.
    pub fn triangles(&self) -> impl Iterator<Item = [usize; 3]> {
        let covered = self.coverage();
        let faces = self.cdt.inner_faces().filter(move |face| covered[face.index()]);
        faces.map(|face| face.vertices().map(|vertex| vertex.index()))
    }
}

/// The indices of an edge's ends, the lesser first.
fn key(edge: UndirectedEdgeHandle<'_, Point2<f64>, (), CdtEdge<()>, ()>) -> (usize, usize) {
    let [a, b] = edge.vertices().map(|vertex| vertex.index());
    (a.min(b), a.max(b))
}
