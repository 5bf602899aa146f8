//! The boundary representation of one component.

use std::sync::{Arc, Mutex, OnceLock};

use glam::DVec3;

use super::mesher::{Meshed, Tolerance};
use super::outline::{FacetedFace, Outlines};
use crate::diagnostic::Code;
use crate::geometry::{Bounds, Elementary, Path, Surface};
use crate::id::InstanceId;

/// The faces and edges that share one frame.
#[derive(Debug, Default)]
pub struct Brep {
    pub faces: Vec<Face>,
    /// The edges of the faces, the creases among facets, and the curves of a wireframe.
    pub edges: Vec<Edge>,
    pub shells: Vec<Shell>,
    pub(super) faceted: Vec<FacetedFace>,
    pub(super) outlines: OnceLock<Outlines>,
    /// The cached meshes, the latest first.
    pub(super) meshes: Mutex<Vec<(Tolerance, Meshed)>>,
    edge_bounds: OnceLock<Bounds>,
}

#[derive(Clone, Copy, Debug)]
pub struct Shell {
    /// The solid that it bounds, or the shell itself if it is in none.
    pub solid: InstanceId,
    /// Whether the shell bounds a cavity, so that its normals point inwards.
    pub is_void: bool,
    /// Whether the file says that the shell has no border.
    pub is_closed: bool,
}

#[derive(Debug)]
pub struct Face {
    pub id: InstanceId,
    /// The other instances by which an annotation or a style may refer to the face: its surface,
    /// then all that holds it.
    pub names: Arc<[InstanceId]>,
    /// An index into the shells.
    pub shell: Option<usize>,
    pub geometry: FaceGeometry,
}

#[derive(Debug)]
pub enum FaceGeometry {
    Trimmed(Trimmed),
    /// Triangles that the file itself gives.
    Triangles {
        points: Vec<DVec3>,
        triangles: Vec<[u32; 3]>,
    },
}

/// The piece of a surface that lies inside some loops, or the whole surface if there are none.
#[derive(Debug, Default)]
pub struct Trimmed {
    /// `None` for a flat face whose loops give its plane.
    pub surface: Option<Arc<Surface>>,
    /// The surface as a cylinder, cone, sphere or torus, for outlines and seams.
    pub elementary: Option<Elementary>,
    /// Whether the face's normal is the surface's own.
    pub same_sense: bool,
    /// Seen from the side of the face's normal, the face is on the left of each loop.
    pub loops: Vec<Loop>,
    /// The points of its vertex loops, which it is known to cover.
    pub tips: Vec<DVec3>,
    /// Whether the surface or one of the edges could not be read.
    pub is_damaged: bool,
}

#[derive(Debug)]
pub enum Loop {
    Edges(Vec<Coedge>),
    Polygon(Vec<DVec3>),
}

/// One use of an edge by a loop.
#[derive(Clone, Copy, Debug)]
pub struct Coedge {
    /// An index into the edges.
    pub edge: usize,
    pub forwards: bool,
}

#[derive(Debug)]
pub struct Edge {
    /// The instance of the edge, of a wireframe's curve, or of the face whose border this is.
    pub id: InstanceId,
    pub path: Path,
    /// Where it meets other edges. In real files the path may miss these points a little.
    pub vertices: Option<[DVec3; 2]>,
    /// The other instances by which an annotation may refer to the edge: its curve, the faces that
    /// it bounds and their surfaces, and all that holds them.
    pub names: Box<[InstanceId]>,
    /// Indices into the faces, one for each use.
    pub faces: Vec<usize>,
    /// Whether the file marks the edge invisible.
    pub is_hidden: bool,
    /// The writer has cut a surface open here, and the real part has no edge.
    pub is_seam: bool,
}

/// Something that a picture of a component lacks. Whoever reports it adds the line in the file.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub id: InstanceId,
    pub code: Code,
    pub message: String,
}

impl Edge {
    /// An edge of no face, as yet.
    pub fn new(id: InstanceId, path: Path, names: Box<[InstanceId]>) -> Self {
        let faces = Vec::new();
        Self { id, path, vertices: None, names, faces, is_hidden: false, is_seam: false }
    }
}

impl Face {
    pub fn trimmed(&self) -> Option<&Trimmed> {
        match &self.geometry {
            FaceGeometry::Trimmed(trimmed) => Some(trimmed),
            FaceGeometry::Triangles { .. } => None,
        }
    }

    pub(super) fn elementary(&self) -> Option<&Elementary> {
        self.trimmed()?.elementary.as_ref()
    }
}

impl Trimmed {
    /// The uses of edges, loop after loop.
    pub fn coedges(&self) -> impl Iterator<Item = Coedge> + '_ {
        self.loops.iter().flat_map(|ring| match ring {
            Loop::Edges(coedges) => coedges.iter().copied(),
            Loop::Polygon(_) => [].iter().copied(),
        })
    }
}

impl Brep {
    /// Whether a wire picture shows an edge. Seams are left out, except those of freeform faces:
    /// they have no outline there, so a closed one might otherwise show nothing.
    pub fn shows_in_wire(&self, edge: &Edge) -> bool {
        !(edge.is_hidden || edge.is_seam && self.faces[edge.faces[0]].elementary().is_some())
    }

    /// Whether it shows nothing from any side. A ball has no edges and is not empty.
    pub fn is_empty(&self) -> bool {
        self.faces.is_empty() && self.edges.iter().all(|edge| edge.is_hidden)
    }

    /// The bounds of the edges. A curved face may bulge past them.
    pub fn edge_bounds(&self) -> Bounds {
        *self.edge_bounds.get_or_init(|| {
            self.edges.iter().map(|edge| edge.path.bounds()).fold(Bounds::EMPTY, Bounds::union)
        })
    }
}
