//! The part's faces in a scene.

use std::num::NonZeroU32;
use std::sync::Arc;

use glam::{DAffine3, DVec3};
use serde::{Deserialize, Serialize};

use super::Colour;
use crate::geometry::{Bounds, Clipping};
use crate::id::InstanceId;
use crate::solid::{BodyMesh, Component, FaceSurface};

/// How the part is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum PartStyle {
    /// Every edge, and the outlines of cylinders, cones, spheres and tori. Nothing is meshed.
    #[default]
    Wire,
    /// The faces in the file's colours, and the edges that they leave visible.
    Shaded,
    /// The visible edges and silhouettes.
    HiddenLine,
    /// The visible edges and silhouettes, and the hidden ones dashed.
    Dashed,
}

/// Names a body of one [`Scene`](super::Scene).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BodyId(NonZeroU32);

impl BodyId {
    #[doc(hidden)]
    pub fn new(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    /// Its place among the scene's bodies, from 0.
    pub fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

/// One component at one of its places. All its places share the mesh.
#[derive(Clone, Debug)]
pub struct Body {
    #[doc(hidden)]
    pub mesh: Arc<BodyMesh>,
    #[doc(hidden)]
    pub placement: DAffine3,
    /// One for each face of the mesh.
    #[doc(hidden)]
    pub styles: Arc<[FaceStyle]>,
    #[doc(hidden)]
    pub holders: Arc<[InstanceId]>,
    #[doc(hidden)]
    pub path: Arc<[Component]>,
}

/// The colours and layers of one face of a [`Body`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct FaceStyle {
    /// The colour of the side that its normals point to. Alpha is its opacity.
    pub front: Colour,
    /// The colour of the other side.
    pub back: Colour,
    #[doc(hidden)]
    pub layers: Arc<[Arc<str>]>,
}

impl FaceStyle {
    #[doc(hidden)]
    pub fn new([front, back]: [Colour; 2], layers: Arc<[Arc<str>]>) -> Self {
        Self { front, back, layers }
    }

    /// Whether both sides are wholly transparent.
    #[doc(hidden)]
    pub fn is_clear(&self) -> bool {
        self.front.a == 0 && self.back.a == 0
    }
}

impl Default for FaceStyle {
    /// A light neutral, for a face that the file gives no colour.
    fn default() -> Self {
        let neutral = Colour::rgb(204, 208, 214);
        Self { front: neutral, back: neutral, layers: Arc::default() }
    }
}

impl FaceStyle {
    /// The names of the layers that the face is on.
    pub fn layers(&self) -> impl Iterator<Item = &str> {
        self.layers.iter().map(|name| &**name)
    }
}

impl Body {
    /// Its triangles, in its own frame. Bodies of one component give the same allocation.
    pub fn mesh(&self) -> &Arc<BodyMesh> {
        &self.mesh
    }

    /// From the mesh's millimetres to the scene's. It keeps angles, but may scale or mirror.
    pub fn placement(&self) -> DAffine3 {
        self.placement
    }

    /// One for each of the mesh's faces.
    pub fn styles(&self) -> &[FaceStyle] {
        &self.styles
    }

    /// From the top of the product tree down to this component. Empty if it is in no shape.
    pub fn path(&self) -> &[Component] {
        &self.path
    }

    /// What an annotation may name to mean all of it: the shapes and products that lead to it.
    pub fn geometry(&self) -> &[InstanceId] {
        &self.holders
    }

    /// The exact surface of the mesh's face with this index, in the scene.
    pub fn surface(&self, face: usize) -> Option<FaceSurface> {
        Some(self.mesh.surface(self.mesh.faces.get(face)?, &self.placement))
    }

    /// Cuts away, with no caps, what a clipping in the scene does not keep.
    #[doc(hidden)]
    pub fn clip(&mut self, clipping: &Clipping) {
        let mesh = self.mesh.cut(&clipping.transformed(&self.placement.inverse()), false);
        // The faces that are left keep their order.
        let mut old = self.mesh.faces.iter().zip(&*self.styles);
        let styles = mesh.faces.iter().filter_map(|face| old.find(|old| old.0.id == face.id));
        self.styles = styles.map(|(_, style)| style.clone()).collect();
        self.mesh = mesh;
    }

    /// Moves each vertex in the scene, as a perspective on a sheet does.
    #[doc(hidden)]
    pub fn warp(&mut self, warp: impl Fn(DVec3) -> DVec3) {
        let (mesh, back) = (Arc::make_mut(&mut self.mesh), self.placement.inverse());
        for point in &mut mesh.positions {
            *point = back.transform_point3(warp(self.placement.transform_point3(*point)));
        }
        mesh.bounds = Bounds::around(mesh.positions.iter().copied());
    }

    /// Holds it in the scene.
    pub fn bounds(&self) -> Bounds {
        self.mesh.bounds.transformed(&self.placement)
    }
}
