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
pub mod trim;

pub use bounds::{Bounds, Rect};
pub use camera::Camera;
pub use clipping::Section;
pub(crate) use clipping::Sides;
pub use clipping::{Clipping, Kept};
pub use curve::{Curve, Piece};
pub use elementary::Elementary;
pub(crate) use elementary::Meridian;
pub use fit::fit;
pub(crate) use interpolate::interpolate;
pub use offset::{offset_curve, offset_surface};
pub(crate) use patch::Patch;
pub use path::{Arc, Path, Segment};
pub use spline::{Knots, Spline};
pub(crate) use stretch::Contour;
pub use surface::{Profile, Surface};
