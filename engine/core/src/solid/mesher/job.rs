//! The input that all the faces of a component share while they are meshed.

use super::edges::SampledEdge;
use super::tolerance::Tolerance;
use crate::solid::brep::Brep;

/// A component, its sampled edges and the tolerance that its faces are meshed to.
pub(super) struct Job<'j> {
    pub brep: &'j Brep,
    pub edges: Vec<SampledEdge>,
    pub tolerance: Tolerance,
    /// The most vertices that one face may have.
    pub most_vertices: usize,
}
