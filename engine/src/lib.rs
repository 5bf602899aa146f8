//! Draws the annotations in STEP (ISO 10303) files.

#![forbid(unsafe_code)]

#[cfg(feature = "cpu")]
mod cpu;

mod diagnostic;

mod diff;

mod document;

mod draughter;

mod error;

mod folder;

mod export;

mod geometry;

#[cfg(feature = "gpu")]
pub mod gpu;

mod id;

mod lettering;

mod limits;

mod model;

mod part21;

mod raster;

mod progress;

mod resolve;

mod scene;

mod tessellate;

mod text;

pub use glam;

#[cfg(feature = "gpu")]
pub use wgpu;

pub use diagnostic::{Code, Diagnostic, Severity};

pub use document::{
    Annotation, Document, Occurrence, OpenOptions, Report, SceneOptions, Source, Status, View,
    ViewKind, ViewReport,
};

pub use draughter::{Draughter, ItemBuilder, Marker, Terminator, TextStyle};

pub use diff::{Change, Diff, Edit, EditKind, Overlay, Revision, Subject};

pub use error::Error;

pub use export::Page;

#[cfg(feature = "pdf")]
pub use export::to_pdf;

pub use geometry::{Bounds, Path, Rect};

pub use id::InstanceId;

pub use limits::Limits;

pub use raster::{Backend, Picture, Rasteriser};

pub use progress::Progress;

pub use scene::{Snap, SnapKind};

pub use scene::{Appearance, Camera, Colour, Item, ItemId, Role, Scene, Stroke, Viewport};

pub use tessellate::Mesh;

pub use model::links::Target;

pub use model::product::{Product, ProductRelationship};

pub use text::{Alignment, FontFile, Fonts, TextPath};
