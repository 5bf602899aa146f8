//! Components in their places.

use std::sync::Arc;

use glam::{DAffine3, dvec2};

use super::{Brep, Edge, FaceGeometry, Fault};
use crate::geometry::{Bounds, Camera, Path};
use crate::id::InstanceId;

/// What a shape representation shows.
#[derive(Clone, Debug, Default)]
pub struct Part {
    pub placed: Vec<PlacedBrep>,
}

/// One of the places that a component has in a part.
#[derive(Clone, Debug)]
pub struct PlacedBrep {
    pub brep: Arc<Brep>,
    /// From the component's millimetres to the part's.
    pub frame: DAffine3,
    /// The representations, products and uses of products that lead to it, outermost first.
    pub holders: Arc<[InstanceId]>,
    pub path: Arc<[Component]>,
}

/// One step down the product tree: a product, or one use of a product in an assembly.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Component {
    /// The instance that places the component in its assembly; at the top of the tree, its shape
    /// representation.
    pub id: InstanceId,
    /// The product, if the shape belongs to one.
    pub product: Option<InstanceId>,
    /// The name of the product, or else of the shape. It may be empty.
    pub name: Arc<str>,
    /// The transform from the component's millimetres to its assembly's.
    pub placement: DAffine3,
}

impl Component {
    #[doc(hidden)]
    pub fn new(
        id: InstanceId,
        product: Option<InstanceId>,
        name: Arc<str>,
        placement: DAffine3,
    ) -> Self {
        Self { id, product, name, placement }
    }
}

/// An edge or an outline, in the part's frame.
#[derive(Clone, Debug)]
pub struct Line {
    /// The edge, or the face whose border or outline this is.
    pub id: InstanceId,
    pub path: Path,
    /// The other instances by which an annotation may refer to the line, up to the products.
    pub geometry: Box<[InstanceId]>,
}

impl Part {
    /// A part made of one component, in that component's own frame.
    pub fn of(brep: Brep) -> Self {
        let (holders, path) = Default::default();
        let placed = PlacedBrep { brep: Arc::new(brep), frame: DAffine3::IDENTITY, holders, path };
        Self { placed: if placed.brep.is_empty() { Vec::new() } else { vec![placed] } }
    }

    pub fn is_empty(&self) -> bool {
        self.placed.is_empty()
    }

    /// Places another part at `frame`.
    pub fn include(
        &mut self,
        other: &Self,
        frame: &DAffine3,
        holders: &[InstanceId],
        path: &[Component],
    ) {
        self.placed.extend(other.placed.iter().map(|inner| PlacedBrep {
            brep: inner.brep.clone(),
            frame: *frame * inner.frame,
            holders: [&inner.holders, holders].concat().into(),
            path: [path, &inner.path].concat().into(),
        }));
    }

    /// The edges of its wire picture.
    pub fn edges(&self) -> impl Iterator<Item = Line> {
        self.placed.iter().flat_map(PlacedBrep::edges)
    }
}

impl PlacedBrep {
    /// The edges of its wire picture.
    pub fn edges(&self) -> impl Iterator<Item = Line> {
        let shown = self.brep.edges.iter().filter(|edge| self.brep.shows_in_wire(edge));
        shown.map(|edge| self.edge(edge))
    }

    pub fn edge(&self, edge: &Edge) -> Line {
        self.line(edge.id, edge.path.clone(), &edge.names)
    }

    /// The silhouettes that its wire picture shows, for a camera in the part's frame.
    pub fn outlines(&self, camera: &Camera) -> impl Iterator<Item = Line> {
        self.brep.outlines().faces.iter().filter_map(move |face| {
            let frame = self.frame * face.frame;
            let path = face.outline(&frame, camera)?;
            Some(Line {
                id: face.id,
                path,
                geometry: [&face.names, &*self.holders].concat().into(),
            })
        })
    }

    /// Whether one of its faces is not flat in the part's z.
    pub fn bulges_in_z(&self) -> bool {
        self.brep.faces.iter().any(|face| {
            let points = match &face.geometry {
                FaceGeometry::Triangles { points, .. } => points.clone(),
                FaceGeometry::Trimmed(face) => {
                    face.surface.as_deref().map_or(Vec::new(), |surface| {
                        let [low, high] = surface.sample_domain();
                        let shares = [0.1, 0.45, 0.8];
                        let grid = shares.iter().flat_map(|&u| shares.map(|v| dvec2(u, v)));
                        grid.map(|share| surface.at(low + (high - low) * share)).collect()
                    })
                }
            };
            let size =
                Bounds::around(points.iter().map(|&it| self.frame.transform_point3(it))).size();
            size.z > 1e-6 * size.length()
        })
    }

    /// The faces that should have an outline and have none.
    pub fn outline_faults(&self) -> &[Fault] {
        &self.brep.outlines().faults
    }

    /// Takes a path of the component into the part.
    pub fn line(&self, id: InstanceId, path: Path, names: &[InstanceId]) -> Line {
        let geometry = [names, &self.holders].concat().into();
        Line { id, path: path.transformed(&self.frame), geometry }
    }
}
