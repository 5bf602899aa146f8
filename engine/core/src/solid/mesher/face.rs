//! Meshes one exact face.

use glam::{DAffine3, DVec3, Vec3};

use super::border::{self, Ring, chords};
use super::chord::ChordId;
use super::domain::Domain;
use super::face_mesh::FaceMesh;
use super::failure::Failure;
use super::grid::Grid;
use super::job::Job;
use super::periods::merge_vertices;
use super::segment::segment;
use super::triangulation::Triangulation;
use crate::geometry::{Bounds, Patch, Surface};
use crate::id::NumberMap;
use crate::solid::brep::{Loop, Trimmed};
use crate::solid::weld::bits;

/// A vertex loop within this share of a border's size from a pole is at the pole.
const AT_TIP: f64 = 1e-3;

impl Job<'_> {
    /// Meshes a face, or fails with `Coarse` to ask for finer edges. On its `last_try` it never
    /// asks.
    pub(super) fn face(&self, face: &Trimmed, last_try: bool) -> Result<FaceMesh, Failure> {
        if face.is_damaged {
            return Err(Failure::Damaged);
        }
        let samples = |edge: usize| {
            if self.edges[edge].is_too_fine { usize::MAX } else { self.edges[edge].points.len() }
        };
        if face.coedges().map(|used| samples(used.edge)).fold(0, usize::saturating_add)
            > self.most_vertices
        {
            return Err(Failure::TooFine);
        }
        let mut rings = border::rings(face, &self.edges);
        let points: Vec<DVec3> = rings.iter().flatten().map(|point| point.position).collect();
        let size = Bounds::around(points.iter().copied()).size().length();
        let is_polygon = face.loops.iter().all(|ring| matches!(ring, Loop::Polygon(_)));
        let own_plane;
        let (surface, same_sense) = match face.surface.as_deref() {
            Some(surface) if !(is_polygon && matches!(surface, Surface::Plane(_))) => {
                (surface, face.same_sense)
            }
            _ => {
                own_plane = plane_through(&rings).ok_or(Failure::Unbounded)?;
                (&own_plane, true)
            }
        };
        let patch = Patch::new(surface, &points);
        let gap = border::locate(&mut rings, &patch, size);
        if gap.is_nan() || gap > (0.2 * size).max(2.0 * self.tolerance.chord) {
            return Err(Failure::OffTheSurface);
        }
        if !patch.is_plane() {
            merge_vertices(&mut rings, &patch);
        }
        let ask_for = |chords: Vec<ChordId>| match last_try || chords.is_empty() {
            true => Ok(()),
            false => Err(Failure::Coarse(chords)),
        };
        ask_for(ambiguous_chords(&rings, &patch))?;

        let mut mesh = FaceMesh { tolerance: self.tolerance.chord, ..FaceMesh::default() };
        let domain = match Domain::covering(&rings, &patch, same_sense, &face.tips, size * AT_TIP) {
            // A sliver between edges that have one chord each.
            Err(Failure::Unbounded) if rings.iter().any(|ring| ring.len() == 2) => None,
            domain => Some(domain?).filter(|domain| domain.extent.size().min_element() > 0.0),
        };
        if let Some(domain) = &domain {
            let tolerance = |size: f64| self.tolerance.chord.max(self.tolerance.share * size);
            let grid = Grid::new(&patch, domain, tolerance, self.most_vertices)?;
            let mut triangulation = Triangulation::new(&patch, domain, &grid)?;
            let mut coarse = std::mem::take(&mut triangulation.crossing);
            if patch.is_plane() {
                coarse.retain(|chord| !self.edges[chord.edge].is_straight());
                ask_for(coarse)?;
            } else {
                coarse.extend(triangulation.straying_chords());
                ask_for(coarse)?;
                triangulation.refine(self.most_vertices)?;
            }
            mesh = collect(&triangulation, grid.tolerance)?;
        }
        if mesh.triangles.is_empty() {
            let chords = rings.iter().flatten().filter_map(|point| point.chord);
            let curved = chords.filter(|chord| !self.edges[chord.edge].is_straight());
            ask_for(curved.filter(|chord| self.edges[chord.edge].points.len() < 5).collect())?;
        }
        mesh.edge_normals = self.edge_normals(face, &rings, &patch);
        mesh.stitch(&rings)?;
        if !same_sense {
            mesh.turn_over();
        }
        Ok(mesh)
    }

    fn edge_normals(
        &self,
        face: &Trimmed,
        rings: &[Ring],
        patch: &Patch,
    ) -> Vec<(usize, [Vec3; 3])> {
        let mut by_chord: NumberMap<(usize, usize), _> = NumberMap::default();
        for segment in rings.iter().flat_map(chords).filter_map(segment) {
            if let Some(ChordId { edge, index }) = segment.chord {
                by_chord.insert((edge, index), segment);
            }
        }
        let at = |edge: usize, quarter: usize| {
            let points = &self.edges[edge].points;
            let index = (points.len().max(2) - 1) * quarter / 4;
            by_chord.get(&(edge, index)).map_or(Vec3::ZERO, |segment| {
                let end = usize::from(segment.positions[0] != points[index]);
                patch.point_and_normal(segment.ends[end]).1.as_vec3()
            })
        };
        face.coedges()
            .map(|used| (used.edge, [1, 2, 3].map(|quarter| at(used.edge, quarter))))
            .collect()
    }
}

/// The plane of the largest ring, which runs anticlockwise about its normal.
fn plane_through(rings: &[Ring]) -> Option<Surface> {
    let origin = rings.first()?[0].position;
    let area =
        |ring| chords(ring).map(|[a, b]| (a.position - origin).cross(b.position - origin)).sum();
    let areas = rings.iter().map(area);
    let z = areas.max_by(|a: &DVec3, b| a.length().total_cmp(&b.length()))?.normalize_or(DVec3::Z);
    let x = z.any_orthonormal_vector();
    Some(Surface::Plane(DAffine3::from_cols(x, z.cross(x), z, origin)))
}

/// The chords that go so far round the surface that they might be meant the other way.
fn ambiguous_chords(rings: &[Ring], patch: &Patch) -> Vec<ChordId> {
    let is_ambiguous = |[a, b]: [&border::BorderPoint; 2]| {
        let Some(segment) = segment([a, b]) else { return false };
        let step = segment.ends[1] - segment.ends[0];
        a.pole.is_some() && b.pole.is_some()
            || patch.axes.iter().zip(step.to_array()).any(|(axis, step)| {
                let turns = step / axis.length();
                axis.is_periodic && (turns - turns.round()).abs() > 0.25
            })
    };
    rings
        .iter()
        .flat_map(chords)
        .filter(|&chord| is_ambiguous(chord))
        .filter_map(|[a, _]| a.chord)
        .collect()
}

/// The triangles that have an area in space, and their vertices.
fn collect(triangulation: &Triangulation, tolerance: f64) -> Result<FaceMesh, Failure> {
    let vertices = &triangulation.vertices;
    let (mut mesh, mut renumbered) =
        (FaceMesh { tolerance, ..FaceMesh::default() }, vec![None; vertices.len()]);
    for triangle in triangulation.triangles() {
        let [a, b, c] = triangle.map(|index| bits(vertices[index].position));
        if a != b && b != c && c != a {
            mesh.triangles.push(triangle.map(|index| {
                *renumbered[index].get_or_insert_with(|| {
                    mesh.positions.push(vertices[index].position);
                    mesh.normals.push(vertices[index].normal.as_vec3());
                    mesh.positions.len() as u32 - 1
                })
            }));
        }
    }
    // A sound surface may still have a point with no value, as where its derivatives overflow.
    if !mesh.positions.iter().all(|position| position.is_finite()) {
        return Err(Failure::NotFinite);
    }
    // Where the surface has no normal, a triangle's own stands in.
    for &triangle in &mesh.triangles {
        for vertex in triangle.map(|vertex| vertex as usize) {
            if !mesh.normals[vertex].is_normalized() {
                let [a, b, c] = mesh.corners(triangle);
                mesh.normals[vertex] = (b - a).cross(c - a).normalize_or(DVec3::Z).as_vec3();
            }
        }
    }
    Ok(mesh)
}
