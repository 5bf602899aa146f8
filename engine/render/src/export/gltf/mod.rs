//! Bodies, items and cameras as binary glTF 2.0.
//!
//! glTF has metres and +Y up. Each of its scenes gets one root node that scales millimetres and
//! turns +Z up, so everything below that node keeps the file's own numbers. Cameras lie beside the
//! root, since readers disagree on what a scale does to one.

mod bodies;
mod camera;
mod file;
mod items;

pub use file::{File, NodeId};
pub use items::Label;
