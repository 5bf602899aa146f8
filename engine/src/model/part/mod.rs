//! The part that annotations are about, as edges and outlines in millimetres.
//!
//! `assembly` knows where each shape representation lies. `walk` goes through their items, and
//! hands topology to `brep` and facets to `mesh`. Curved faces are kept as `turned` surfaces with
//! a `region`, from which `outline` cuts a silhouette for any camera.

mod assembly;
mod borders;
mod brep;
#[cfg(test)]
mod corpus_tests;
mod mesh;
mod outline;
mod recognise;
mod region;
#[cfg(test)]
mod tests;
mod turned;
mod walk;

use glam::DAffine3;

pub(crate) use self::assembly::Assembly;
use self::outline::CurvedFace;
use self::walk::Walk;
use super::units::Units;
use crate::diagnostic::Diagnostics;
use crate::geometry::Path;
use crate::id::InstanceId;
use crate::limits::Limits;
use crate::part21::{Instance, entity};
use crate::scene::Camera;

/// What a shape representation shows.
#[derive(Clone, Debug, Default)]
pub(crate) struct Part {
    /// Each edge once for each place that it has in the assembly.
    pub edges: Vec<Edge>,
    faces: Vec<CurvedFace>,
}

/// One line of a part's picture.
#[derive(Clone, Debug)]
pub(crate) struct Edge {
    /// An edge, a wireframe's curve, or the face whose border or outline this is.
    pub id: InstanceId,
    pub path: Path,
    /// What else an annotation may name to mean it: its curve, the faces that it bounds and their
    /// surfaces, and all that holds them, up to the products.
    pub geometry: Box<[InstanceId]>,
}

impl Part {
    /// One solid, shell, face, edge or set.
    pub fn of_item(
        item: Instance,
        units: Units,
        limits: &Limits,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        Walk::new(limits, &|_| false, diagnostics).body([(item, units, None)])
    }

    /// Whether it shows nothing from any side. A ball has no edges and is not empty.
    pub fn is_empty(&self) -> bool {
        self.edges.is_empty() && self.faces.is_empty()
    }

    /// The silhouettes of its curved faces, for a camera in the part's own frame.
    pub fn outlines(&self, camera: &Camera) -> Vec<Edge> {
        self.faces.iter().filter_map(|face| face.outline(camera)).collect()
    }

    /// Adds a copy of another part, which `holders` place at `frame`.
    fn include(&mut self, other: &Self, frame: &DAffine3, holders: &[InstanceId]) {
        self.edges.extend(other.edges.iter().map(|edge| Edge {
            id: edge.id,
            path: edge.path.clone().transformed(frame),
            geometry: [&edge.geometry, holders].concat().into(),
        }));
        self.faces.extend(other.faces.iter().map(|face| CurvedFace {
            id: face.id,
            frame: *frame * face.frame,
            form: face.form.clone(),
            geometry: [&face.geometry, holders].concat().into(),
        }));
    }

    /// What a copy costs against the limit on items.
    fn weight(&self) -> usize {
        let edges: usize = self.edges.iter().map(|edge| edge.path.segments().count()).sum();
        edges + self.faces.len() * 4
    }
}

/// Whether an item is topology or tessellated part geometry, not a curve, a point or a set of them.
pub(crate) fn is_part_item(item: Instance) -> bool {
    let kinds = [
        entity!("solid_model"),
        entity!("topological_representation_item"),
        entity!("shell_based_surface_model"),
        entity!("face_based_surface_model"),
        entity!("shell_based_wireframe_model"),
        entity!("edge_based_wireframe_model"),
        entity!("bounded_surface"),
        entity!("tessellated_solid"),
        entity!("tessellated_shell"),
        entity!("tessellated_wire"),
        entity!("tessellated_face"),
        entity!("tessellated_edge"),
    ];
    item.is_any(&kinds) && !item.is(entity!("vertex"))
}
