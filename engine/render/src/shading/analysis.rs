//! What is worked out once for a mesh, whatever the camera and however often it is placed.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use callout_core::geometry::Bounds;
use callout_core::parallel::*;
use callout_core::scene::Scene;
use callout_core::solid::BodyMesh;
use glam::{DVec3, Vec3};

/// If the cosine between two normals at one point is less than this, they are the sides of a
/// crease.
const SMOOTH: f32 = 0.98;
/// Triangles whose unit normals are nearer than this lie in one plane.
const COPLANAR: f32 = 1e-5;
/// The share of a mesh's tolerance by which ink may lie behind even a flat face.
const LEAST_SLACK: f64 = 0.05;

/// The analysis of each mesh of a scene.
#[derive(Debug, Default)]
pub struct Analyses(HashMap<usize, Analysis>);

/// A cache of the analyses of the scene that was drawn last. A scene's bodies never change.
#[derive(Debug, Default)]
pub struct LastAnalyses(Mutex<(Weak<()>, Arc<Analyses>)>);

impl LastAnalyses {
    pub fn of(&self, scene: &Scene) -> Arc<Analyses> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let (known, identity) = (lock().clone(), Arc::downgrade(scene.identity()));
        if known.0.ptr_eq(&identity) {
            return known.1;
        }
        let made = Arc::new(Analyses::new(scene));
        *lock() = (identity, made.clone());
        made
    }
}

#[derive(Debug)]
pub struct Analysis {
    pub faces: Vec<FaceAnalysis>,
    pub(super) folds: Vec<Fold>,
}

#[derive(Debug)]
pub struct FaceAnalysis {
    pub bounds: Bounds,
    /// How far behind the triangles an exact edge of the face may lie, in millimetres.
    pub slack: f64,
    /// Whether the face is a loose surface in a scene with solids. Such a surface often marks an
    /// area of a solid's face, so it is drawn a little nearer than it is, to avoid z-fighting.
    pub is_decal: bool,
}

/// An edge between two triangles that are not coplanar, which no edge of the part runs along.
#[derive(Debug)]
pub(super) struct Fold {
    /// The vertices at the ends, welded so that each point has one index.
    pub ends: [u32; 2],
    pub facet_normals: [Vec3; 2],
    /// The normal of the exact surface. Zero on a crease, which has none.
    pub normal: Vec3,
    pub face: u32,
}

impl Analyses {
    pub fn new(scene: &Scene) -> Self {
        let meshes: HashMap<_, _> =
            scene.bodies().map(|(_, body)| (Self::key(body.mesh()), body.mesh())).collect();
        let has_solids = meshes.values().flat_map(|it| it.faces()).any(|it| it.solid.is_some());
        let analyse = |(key, mesh): (_, &Arc<BodyMesh>)| (key, Analysis::new(mesh, has_solids));
        Self(meshes.into_par_iter().map(analyse).collect())
    }

    /// A key that tells the meshes of one scene apart.
    pub fn key(mesh: &Arc<BodyMesh>) -> usize {
        Arc::as_ptr(mesh).addr()
    }

    pub fn of(&self, mesh: &Arc<BodyMesh>) -> &Analysis {
        &self.0[&Self::key(mesh)]
    }
}

impl Analysis {
    fn new(mesh: &BodyMesh, has_solids: bool) -> Self {
        let faces = mesh.faces().iter().map(|face| {
            let triangles = &mesh.triangles()[face.triangles()];
            let bounds = Bounds::around(triangles.iter().flat_map(|&t| mesh.corners(t)));
            let sides = triangles.iter().flat_map(|&triangle| sides(triangle));
            let sag = sides.map(|side| sagitta(mesh, side)).fold(0.0, f64::max);
            // Giving every face the mesh's whole tolerance would let edges show through thin flat
            // walls.
            let slack = 1.5 * sag.min(mesh.tolerance()) + LEAST_SLACK * mesh.tolerance();
            FaceAnalysis { bounds, slack, is_decal: has_solids && face.solid.is_none() }
        });
        Self { faces: faces.collect(), folds: folds(mesh) }
    }
}

fn sides([a, b, c]: [u32; 3]) -> [[u32; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

/// How far the surface stands off the middle of a chord, judged by the normals at its ends.
fn sagitta(mesh: &BodyMesh, side: [u32; 2]) -> f64 {
    let [a, b] = side.map(|vertex| vertex as usize);
    let turn = (mesh.normals()[b] - mesh.normals()[a]).as_dvec3();
    turn.dot(mesh.positions()[b] - mesh.positions()[a]).abs() / 8.0
}

/// One side of one triangle.
struct HalfEdge {
    /// The welded vertices at the ends, the lesser first.
    ends: [u32; 2],
    /// The triangle's own vertex at the first end.
    vertex: u32,
    facet_normal: Vec3,
    face: u32,
}

fn folds(mesh: &BodyMesh) -> Vec<Fold> {
    let welded = welded(mesh.positions());
    let mut halves = Vec::with_capacity(3 * mesh.triangles().len());
    for (face, own) in (0..).zip(mesh.faces()) {
        for &triangle in &mesh.triangles()[own.triangles()] {
            let [a, b, c] = mesh.corners(triangle);
            let Some(normal) = (b - a).cross(c - a).try_normalize() else { continue };
            halves.extend(sides(triangle).map(|mut side| {
                side.sort_unstable_by_key(|&vertex| welded[vertex as usize]);
                let ends = side.map(|vertex| welded[vertex as usize]);
                HalfEdge { ends, vertex: side[0], facet_normal: normal.as_vec3(), face }
            }));
        }
    }
    halves.par_sort_by_key(|half| half.ends);
    let pairs = halves.chunk_by(|a, b| a.ends == b.ends).flat_map(|shared| shared.as_chunks().0);
    let fold = |[a, b]: &[HalfEdge; 2]| {
        let [normal, other] = [a, b].map(|half| mesh.normals()[half.vertex as usize]);
        let is_smooth = normal.dot(other) > SMOOTH;
        let is_bent = a.facet_normal.distance(b.facet_normal) > COPLANAR;
        (is_bent && (is_smooth || a.face == b.face)).then_some(Fold {
            ends: a.ends,
            facet_normals: [a.facet_normal, b.facet_normal],
            normal: if is_smooth { normal } else { Vec3::ZERO },
            face: a.face,
        })
    };
    pairs.filter_map(fold).collect()
}

/// For each vertex, the first one at the same point.
fn welded(positions: &[DVec3]) -> Vec<u32> {
    let mut first = HashMap::with_capacity(positions.len());
    let name = |(index, point): (u32, &DVec3)| {
        *first.entry((*point + 0.0).to_array().map(f64::to_bits)).or_insert(index)
    };
    (0..).zip(positions).map(name).collect()
}
