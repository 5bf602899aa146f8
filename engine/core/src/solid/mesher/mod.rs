//! Turns a component's faces into triangles.
//!
//! Each edge is sampled once (`edges`), and both of its faces keep those very points, so solids
//! close without welding. A face's border (`border`) is then taken into the parameters of its
//! surface and cut open where that is periodic (`domain`), filled with a grid that follows the
//! curvature (`grid`), triangulated and refined (`triangulation`), and checked against its border
//! (`stitch`). Last, the faces of each shell are turned the same way (`shells`).
//!
//! A face never adds a point to an edge by itself. Where chords cross, or stray from the surface,
//! it asks for them to be halved, and the faces on both sides are meshed again.
//!
//! Pcurves are not used: few files have them, and an edge's points can always be inverted.
//!
//! The files form a one-way order. Each uses only files before it in this list, and none uses
//! `mod.rs`, which drives them all:
//!
//! 1. Shared types: `tolerance`, `chord`, `failure`, `face_mesh`.
//! 2. Sampling the edges: `density`, `edges`, `job`.
//! 3. Laying a border out in the parameters: `border`, `segment`, `periods`, `domain`.
//! 4. Filling it with triangles: `grid`, `insertion`, `triangulation`, `stitch`.
//! 5. Whole faces: `face`, `tessellated`.
//! 6. Whole solids: `shells`, `volume`, `forecast`.

mod border;
mod chord;
mod density;
mod domain;
mod edges;
mod face;
mod face_mesh;
mod failure;
mod forecast;
mod grid;
mod insertion;
mod job;
mod periods;
mod segment;
mod shells;
mod stitch;
mod tessellated;
mod tolerance;
mod triangulation;
mod volume;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, PoisonError};

use self::edges::SampledEdge;
use self::face_mesh::FaceMesh;
use self::failure::Failure;
use self::job::Job;
pub use self::tolerance::Tolerance;
use super::brep::{Brep, FaceGeometry, Fault};
use super::mesh::{BodyMesh, EdgeKind, MeshEdge, MeshFace};
use crate::diagnostic::Code;
use crate::geometry::Bounds;
use crate::parallel::*;
use crate::progress::Progress;

/// The most rounds of meshing. In all but the last, a face may ask for finer edges.
const MOST_ROUNDS: usize = 8;
/// The most times that a component is meshed again because its volume is wrong.
const MOST_TIGHTENINGS: usize = 2;
/// One face may have this many vertices, or its share of the room for triangles if that is more.
/// The triangulation of a face takes many times the memory of its finished triangles.
const FACE_VERTICES: usize = 1 << 21;
const FACE_SHARE: usize = 24;
/// The cosine of about a degree. Where two faces' normals differ by less, their edge is tangent.
const TANGENT: f32 = 0.9998;
/// How many meshes a component caches, for a viewer that goes between an overview and a close-up.
const KEPT_MESHES: usize = 2;

/// A mesh, and the faces that it lacks.
#[derive(Clone, Debug, Default)]
pub struct Meshed {
    pub mesh: Arc<BodyMesh>,
    pub faults: Vec<Fault>,
}

/// Why a component has no mesh at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stopped {
    TooManyTriangles,
    Cancelled,
}

impl Brep {
    /// The component's mesh, cached for the latest tolerances. Fails if it would have more than
    /// `room` triangles.
    pub fn mesh(
        &self,
        tolerance: Tolerance,
        room: usize,
        progress: &Progress,
    ) -> Result<Meshed, Stopped> {
        let kept = || self.meshes.lock().unwrap_or_else(PoisonError::into_inner);
        // Views that turn the part work out the same tolerance with other rounding.
        let is_same = |other: &Tolerance| {
            other.share == tolerance.share
                && (other.chord - tolerance.chord).abs() <= 1e-9 * other.chord
        };
        let known = kept().iter().find(|(made, _)| is_same(made)).map(|(_, meshed)| meshed.clone());
        let meshed = match known {
            Some(meshed) => meshed,
            None => {
                require_room(self, tolerance, room, progress)?;
                let meshed = true_to_volume(self, tolerance, room, progress)?;
                let mut kept = kept();
                kept.truncate(KEPT_MESHES - 1);
                kept.insert(0, (tolerance, meshed.clone()));
                meshed
            }
        };
        if meshed.mesh.triangles.len() > room { Err(Stopped::TooManyTriangles) } else { Ok(meshed) }
    }
}

/// Fails quickly if a very fine tolerance would take a component well past the room for it.
fn require_room(
    brep: &Brep,
    tolerance: Tolerance,
    room: usize,
    progress: &Progress,
) -> Result<(), Stopped> {
    let trial = |chord: f64, share: f64| mesh(brep, Tolerance { chord, share }, room, progress);
    let is_fine = |size: f64| tolerance.chord * forecast::STEP.powi(2) < size * forecast::TRIAL;
    if tolerance.share > 0.0 {
        return Ok(());
    }
    // A ball has no edges to tell its size.
    let mut size = brep.edge_bounds().size().length();
    if !is_fine(size)
        && brep.faces.iter().any(|it| it.trimmed().is_some_and(|it| it.coedges().count() < 3))
    {
        size = trial(tolerance.chord.max(size), 0.1)?.mesh.bounds.size().length();
    }
    if !is_fine(size) {
        return Ok(());
    }
    let chord = size * forecast::TRIAL;
    let [coarse, fine] = [trial(chord * forecast::STEP, 0.0)?, trial(chord, 0.0)?];
    let counts = forecast::triangles([&coarse.mesh, &fine.mesh], chord / tolerance.chord);
    let (total, most) = counts.fold((0.0, 0.0_f64), |(total, most), it| (total + it, most.max(it)));
    let is_past = total > 1.25 * room as f64 || most > 2.5 * most_vertices(room) as f64;
    if is_past { Err(Stopped::TooManyTriangles) } else { Ok(()) }
}

/// The most vertices of one face. Where there is little room, it is enough for a grid that lies
/// mostly outside its face.
fn most_vertices(room: usize) -> usize {
    FACE_VERTICES.max(room / FACE_SHARE).min(room.saturating_mul(8))
}

/// Meshes a component, and again more finely if the volume comes out wrong. A tolerance that was
/// given in millimetres (its `share` is 0) is never tightened.
fn true_to_volume(
    brep: &Brep,
    mut tolerance: Tolerance,
    room: usize,
    progress: &Progress,
) -> Result<Meshed, Stopped> {
    let mut meshed = mesh(brep, tolerance, room, progress)?;
    for _ in 0..if tolerance.share > 0.0 { MOST_TIGHTENINGS } else { 0 } {
        let Some(finer) = volume::finer(&meshed.mesh, tolerance) else { break };
        match mesh(brep, finer, room, progress) {
            Ok(again) => (meshed, tolerance) = (again, finer),
            Err(Stopped::TooManyTriangles) => break,
            Err(stopped) => return Err(stopped),
        }
    }
    Ok(meshed)
}

fn mesh(
    brep: &Brep,
    tolerance: Tolerance,
    room: usize,
    progress: &Progress,
) -> Result<Meshed, Stopped> {
    let spent = AtomicUsize::new(0);
    let spend = |count: usize| match spent.fetch_add(count, Ordering::Relaxed) + count {
        _ if progress.is_cancelled() => Err(Stopped::Cancelled),
        total if total > room => Err(Stopped::TooManyTriangles),
        _ => Ok(()),
    };
    let most_vertices = most_vertices(room);
    // Edges get half the tolerance, since a grid cell's diagonal strays twice as far as its sides.
    let sample = |edge| {
        let sampled = SampledEdge::new(edge, tolerance.chord / 2.0, most_vertices);
        spend(sampled.points.len() / 2).map(|()| sampled)
    };
    let edges = brep.edges.par_iter().with_min_len(64).map(sample).collect::<Result<_, _>>()?;
    let mut job = Job { brep, edges, tolerance, most_vertices };

    let mut faces: Vec<Result<FaceMesh, Failure>> = Vec::new();
    faces.resize_with(brep.faces.len(), || Ok(FaceMesh::default()));
    let mut pending: Vec<usize> = (0..brep.faces.len()).collect();
    for round in 1..=MOST_ROUNDS {
        spent.store(
            faces.iter().flatten().map(|face| face.triangles.len()).sum(),
            Ordering::Relaxed,
        );
        let mesh_face = |&index: &usize| {
            let face = match &brep.faces[index].geometry {
                FaceGeometry::Trimmed(face) => job.face(face, round == MOST_ROUNDS),
                FaceGeometry::Triangles { points, triangles } => {
                    Ok(tessellated::face(points, triangles))
                }
            };
            if matches!(face, Err(Failure::TooFine)) && most_vertices.saturating_mul(2) > room {
                return Err(Stopped::TooManyTriangles);
            }
            spend(face.as_ref().map_or(0, |face| face.triangles.len())).map(|()| face)
        };
        let made: Vec<_> = pending.par_iter().map(mesh_face).collect::<Result<_, _>>()?;
        let mut coarse = Vec::new();
        for (index, face) in pending.drain(..).zip(made) {
            if let Err(Failure::Coarse(chords)) = &face {
                coarse.extend_from_slice(chords);
            }
            faces[index] = face;
        }
        coarse.sort_unstable();
        coarse.dedup();
        for chords in coarse.chunk_by(|a, b| a.edge == b.edge) {
            job.edges[chords[0].edge].halve(chords.iter().map(|chord| chord.index));
            pending.extend(&brep.edges[chords[0].edge].faces);
        }
        pending.sort_unstable();
        pending.dedup();
        pending.iter().for_each(|&index| faces[index] = Ok(FaceMesh::default()));
        if pending.is_empty() {
            break;
        }
    }
    Ok(job.assemble(faces))
}

impl Job<'_> {
    fn assemble(self, mut faces: Vec<Result<FaceMesh, Failure>>) -> Meshed {
        let brep = self.brep;
        let solids = shells::orient(brep, &mut faces);
        let (mut mesh, mut faults) = (BodyMesh::default(), Vec::new());
        let mut index_of = vec![None; faces.len()];
        let mut middle_normals = vec![Vec::new(); brep.edges.len()];
        for (index, (face, made)) in brep.faces.iter().zip(faces).enumerate() {
            let made = match made {
                Ok(made) => made,
                Err(failure) => {
                    let code =
                        if failure == Failure::TooFine { Code::Limit } else { Code::Geometry };
                    let message = format!("the face is drawn by its edges alone: {failure}");
                    faults.push(Fault { id: face.id, code, message });
                    continue;
                }
            };
            made.edge_normals.iter().for_each(|&(edge, normal)| middle_normals[edge].push(normal));
            let (base, first) = (mesh.positions.len() as u32, mesh.triangles.len());
            mesh.positions.extend(made.positions);
            mesh.normals.extend(made.normals);
            mesh.triangles.extend(made.triangles.iter().map(|triangle| triangle.map(|i| base + i)));
            mesh.tolerance = mesh.tolerance.max(made.tolerance);
            index_of[index] = Some(mesh.faces.len());
            mesh.faces.push(MeshFace {
                id: face.id,
                names: face.names.clone(),
                triangles: first..mesh.triangles.len(),
                solid: solids[index],
                surface: face.trimmed().and_then(|face| face.surface.clone()),
            });
        }
        for ((edge, sampled), normals) in brep.edges.iter().zip(self.edges).zip(middle_normals) {
            let kind = match normals[..] {
                _ if edge.is_hidden => continue,
                _ if edge.is_seam => EdgeKind::Seam,
                [a, b] if a.iter().zip(b).all(|(a, b)| a.dot(b) > TANGENT) => EdgeKind::Tangent,
                _ => EdgeKind::Sharp,
            };
            mesh.edges.push(MeshEdge {
                id: edge.id,
                names: edge.names.clone(),
                path: edge.path.clone(),
                points: sampled.points,
                faces: edge.faces.iter().filter_map(|&face| index_of[face]).collect(),
                kind,
            });
        }
        mesh.bounds = Bounds::around(mesh.positions.iter().copied());
        Meshed { mesh: Arc::new(mesh), faults }
    }
}
