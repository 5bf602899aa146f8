//! The input that all the faces of a component share while they are meshed.

use super::edges::SampledEdge;
use super::tolerance::Tolerance;
use crate::solid::brep::Brep;

/// What the faces of one component are meshed under.
pub(super) struct Job<'j> {
    pub brep: &'j Brep,
    pub edges: Vec<SampledEdge>,
    pub tolerance: Tolerance,
}
