//! Cuts a mesh open, and closes the cut.
//!
//! Each plane in turn splits every triangle that it crosses (`split`), and closes each solid's
//! piece of each cell between the earlier planes with a cap (`cap`). Later planes split those caps
//! too. Nothing is removed until the end, when each triangle knows its side of every plane, so
//! unions and intersections need no cases of their own. The point where a triangle's side is split
//! depends only on the ends of that side, so neighbours get equal points and the result is as
//! watertight as the mesh was.
//!
//! The lines along the cut (`borders`) are then taken from the chords back to the exact surfaces.

mod borders;
mod cap;
mod hatch;
mod split;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use glam::DAffine3;

pub use self::hatch::hatchings;
use self::split::{Facet, Owner, Split};
use super::{BodyMesh, Brep, Fault, MeshEdge, MeshFace};
use crate::diagnostic::Code;
use crate::geometry::{Bounds, Clipping, Sides, Surface};
use crate::id::{IdSet, NumberMap};

/// A vertex within this share of the mesh's size of a plane is on it, and counts as in front.
const ON_PLANE: f64 = 1e-6;

impl BodyMesh {
    /// What a clipping in the mesh's own coordinates leaves, with or without caps on its solids.
    #[doc(hidden)]
    pub fn cut(self: &Arc<Self>, clipping: &Clipping, is_capped: bool) -> Arc<Self> {
        let margin = self.bounds.size().length() * ON_PLANE;
        let edges = self.edges.iter().map(|edge| edge.path.bounds());
        match clipping.keeps(edges.fold(self.bounds, Bounds::union), margin) {
            Some(true) => return self.clone(),
            Some(false) => return Arc::default(),
            None => {}
        }
        let mut split = Split::new(self, margin);
        for (index, plane) in clipping.planes.iter().enumerate() {
            split.by(index, plane, is_capped);
        }
        let mut groups: BTreeMap<Owner, Vec<Facet>> = BTreeMap::new();
        for facet in split.facets.iter().filter(|it| is_kept(clipping, it.owner, it.sides)) {
            groups.entry(facet.owner).or_default().push(*facet);
        }

        let mut cut = Self { tolerance: self.tolerance, ..Self::default() };
        for (&owner, facets) in &groups {
            cut.add_face(self.face_of(owner, clipping), facets, &split.mesh);
        }
        cut.bounds = Bounds::around(cut.positions.iter().copied());
        let index_of: BTreeMap<Owner, usize> = groups.keys().copied().zip(0..).collect();
        cut.edges.extend(self.edges.iter().filter_map(|edge| {
            // In a plane, the edge of a face gives way to the border of the cut. A wire stays.
            let path =
                clipping.clip(&edge.path, if edge.faces.is_empty() { -margin } else { margin });
            let faces = edge.faces.iter().filter_map(|&face| index_of.get(&Owner::Face(face)));
            let (id, names, faces) = (edge.id, edge.names.clone(), faces.copied().collect());
            (!path.is_empty()).then(|| MeshEdge {
                id,
                names,
                path,
                points: Vec::new(),
                faces,
                kind: edge.kind,
            })
        }));
        let borders = borders::Borders::new(self, &split, clipping);
        for (owner, facets) in &groups {
            cut.edges.extend(borders.of(facets, &cut.faces[index_of[owner]], &index_of));
        }
        Arc::new(cut)
    }

    fn face_of(&self, owner: Owner, clipping: &Clipping) -> MeshFace {
        match owner {
            Owner::Face(face) => self.faces[face].clone(),
            Owner::Cap { solid, plane } => {
                let plane = clipping.planes[plane];
                let [x, y] = plane.axes();
                let frame = DAffine3::from_cols(x, y, plane.normal(), plane.point());
                let surface = Some(Arc::new(Surface::Plane(frame)));
                let (names, triangles) = Default::default();
                MeshFace { id: solid, names, triangles, solid: Some(solid), surface }
            }
        }
    }

    fn add_face(&mut self, face: MeshFace, facets: &[Facet], vertices: &Self) {
        let (first, mut own) = (self.triangles.len(), NumberMap::default());
        for facet in facets {
            self.triangles.push(facet.corners.map(|vertex| {
                *own.entry(vertex).or_insert_with(|| {
                    self.positions.push(vertices.positions[vertex as usize]);
                    self.normals.push(vertices.normals[vertex as usize]);
                    self.positions.len() as u32 - 1
                })
            }));
        }
        self.faces.push(MeshFace { triangles: first..self.triangles.len(), ..face });
    }
}

impl MeshFace {
    /// Whether the face is a cap, which closes the cut of a section. A cap is no face of the file,
    /// and its id is that of its solid.
    pub fn is_cap(&self) -> bool {
        self.solid == Some(self.id)
    }
}

/// A cap is kept where it divides what is kept from what is not.
fn is_kept(clipping: &Clipping, owner: Owner, sides: Sides) -> bool {
    clipping.kept.holds(sides)
        && !matches!(owner, Owner::Cap { plane, .. } if clipping.kept.holds(sides | 1 << plane))
}

impl Brep {
    /// A fault for each solid that a cut opens, and cannot close because the solid leaks.
    pub fn uncapped(&self, whole: &BodyMesh, cut: &BodyMesh) -> Vec<Fault> {
        if std::ptr::eq(whole, cut) {
            return Vec::new();
        }
        // An edge that a cut makes has the id of its face, and no cap beside it if the solid leaks.
        let is_open = |edge: &&MeshEdge| {
            let [face] = edge.faces[..] else { return false };
            let face = &cut.faces[face];
            face.id == edge.id && face.solid.is_none() && edge.points.is_empty()
        };
        let opened: IdSet = cut.edges.iter().filter(is_open).map(|edge| edge.id).collect();
        let faces = self.faces.iter().filter(|face| opened.contains(&face.id));
        let shells = faces.filter_map(|face| Some(self.shells[face.shell?]));
        let solids: BTreeSet<_> = shells.filter(|it| it.is_closed).map(|it| it.solid).collect();
        let message = "its faces do not close within the file's accuracy, so the cut is left open";
        solids
            .into_iter()
            .map(|id| Fault { id, code: Code::Geometry, message: message.into() })
            .collect()
    }
}
