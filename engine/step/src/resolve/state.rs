use std::sync::Arc;

use callout_core::id::InstanceId;
use callout_core::scene::Role;
use glam::{DAffine3, DVec3};

use super::style::Style;
use crate::model::layers::LayerNames;
use crate::model::units::Units;

/// What an item inherits from all that contains it.
#[derive(Clone, Debug)]
pub(super) struct GraphicsState<'a> {
    /// From the coordinates of the representation at hand to the scene's millimetres.
    pub to_scene: DAffine3,
    pub units: Units,
    /// Whether that representation is in three dimensions.
    pub in_space: bool,
    /// Whether the view is of a model in three dimensions, whatever is mapped into that.
    pub view_in_space: bool,
    /// The drawing scale.
    pub scale: f64,
    pub style: Style<'a>,
    pub layers: LayerNames,
    pub obeys_invisibility: bool,
    /// Why nothing here is drawn.
    pub hidden: Option<&'static str>,
    pub role: Role,
    /// The innermost styled item.
    pub owner: Option<InstanceId>,
    /// Occurrences around the owner, such as the symbol that it is a part of.
    pub outer_owners: Arc<[InstanceId]>,
    pub annotation: Option<InstanceId>,
    pub facing: Option<Facing>,
    /// Whether curves here count towards the owner's length.
    pub measured: bool,
    /// Whether marks are being collected for a caller instead of made into items.
    pub captured: bool,
}

impl Default for GraphicsState<'_> {
    fn default() -> Self {
        Self {
            to_scene: DAffine3::IDENTITY,
            units: Units::default(),
            in_space: false,
            view_in_space: false,
            scale: 1.0,
            style: Style::default(),
            layers: LayerNames::default(),
            obeys_invisibility: true,
            hidden: None,
            role: Role::Annotation,
            owner: None,
            outer_owners: Arc::default(),
            annotation: None,
            facing: None,
            measured: true,
            captured: false,
        }
    }
}

impl GraphicsState<'_> {
    /// With `transform` applied before all else.
    pub fn moved(&self, transform: &DAffine3) -> Self {
        Self { to_scene: self.to_scene * *transform, ..self.clone() }
    }

    /// A copy for another thread. Two that count references to one thing slow each other down.
    pub fn unshared(&self) -> Self {
        let (layers, outer_owners) = (self.layers[..].into(), self.outer_owners[..].into());
        Self { style: self.style.unshared(), layers, outer_owners, ..self.clone() }
    }

    /// The millimetres of the scene that one unit covers.
    pub fn magnification(&self) -> f64 {
        let axes = self.to_scene.matrix3;
        (axes.x_axis.length() * axes.y_axis.length()).sqrt()
    }
}

/// The side from which an annotation is read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Facing {
    /// Towards the reader.
    pub normal: DVec3,
    /// The way the text runs.
    pub right: DVec3,
}

impl Facing {
    pub(super) fn of(frame: &DAffine3) -> Option<Self> {
        let axes = frame.matrix3;
        Some(Self { normal: axes.z_axis.try_normalize()?, right: axes.x_axis.try_normalize()? })
    }
}

/// Unit axes at `origin`, with x along `direction` and z as near to `normal` as it can be.
pub(super) fn frame_along(origin: DVec3, direction: DVec3, normal: DVec3) -> DAffine3 {
    let x = direction.normalize_or(DVec3::X);
    let y = normal.cross(x).try_normalize().unwrap_or(x.any_orthonormal_vector());
    DAffine3::from_cols(x, y, x.cross(y), origin)
}
