//! Plain `f64` geometry that every stage shares: boxes, cameras, paths, curves and surfaces.

mod bounds;
mod camera;
mod clipping;
mod curve;
mod elementary;
mod fit;
mod interpolate;
mod inversion;
mod offset;
mod patch;
mod path;
mod recognise;
mod repeats;
mod spline;
mod stretch;
mod surface;
pub(crate) mod trim;

pub use bounds::{Bounds, Rect};
pub use camera::Camera;
pub use clipping::Section;
pub(crate) use clipping::{Clipping, Kept, Sides};
pub(crate) use curve::{Curve, Piece};
pub(crate) use elementary::{Elementary, Meridian};
pub(crate) use fit::fit;
pub(crate) use interpolate::interpolate;
pub(crate) use offset::{offset_curve, offset_surface};
pub(crate) use patch::Patch;
pub use path::{Arc, Path, Segment};
pub(crate) use spline::{Knots, Spline};
pub(crate) use stretch::Contour;
pub(crate) use surface::{Profile, Surface};
