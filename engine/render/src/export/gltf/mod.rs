//! Bodies, items and cameras as binary glTF 2.0.
//!
//! glTF has metres and +Y up. The model and each sheet get a root node that scales millimetres and
//! stands them upright, so everything below that node keeps the file's own numbers. Cameras lie
//! beside the roots, since readers disagree on what a scale does to one. There is one scene, since
//! readers need show no other.

mod bodies;
mod camera;
mod file;
mod items;
mod primitives;

pub use bodies::BodyFacts;
pub use file::{File, NodeId};
pub use items::{Inking, Label};
