//! The cameras of sheets and of saved views.

use callout_core::diagnostic::Code;
use callout_core::geometry::Rect;
use glam::{DAffine3, DVec2, DVec3};

use super::placement::{placement, planar_extent, point};
use crate::part21::{Instance, Result, attr, entity};

/// A `planar_box`.
#[derive(Clone, Copy, Debug)]
pub struct PlanarBox {
    pub placement: DAffine3,
    pub size: DVec2,
}

impl PlanarBox {
    pub fn read(planar_box: Instance<'_>) -> Result<Self> {
        Ok(Self { placement: placement(planar_box)?, size: planar_extent(planar_box)? })
    }

    pub fn corners(&self, transform: &DAffine3) -> [DVec3; 4] {
        let frame = *transform * self.placement;
        let corners = Rect::new(0.0, 0.0, self.size.x, self.size.y).corners();
        corners.map(|corner| frame.transform_point3(corner.extend(0.0)))
    }
}

/// A `camera_model_d2` or `camera_model_d3`, in the units of what it looks at.
#[derive(Clone, Copy, Debug)]
pub struct CameraModel {
    /// The view reference system; the identity in two dimensions.
    pub reference: DAffine3,
    /// The view window, in the view reference system.
    pub window: PlanarBox,
    pub clips_to_window: bool,
    /// The centre of projection, in the view reference system.
    pub projection_point: DVec3,
    pub view_plane_distance: f64,
    pub central: bool,
    pub removes_hidden_lines: bool,
}

impl CameraModel {
    pub fn read(camera: Instance<'_>) -> Result<Self> {
        if camera.is(entity!("camera_model_d2")) {
            return Ok(Self {
                reference: DAffine3::IDENTITY,
                window: PlanarBox::read(camera.follow(attr!("camera_model_d2.view_window"))?)?,
                clips_to_window: camera
                    .get(attr!("camera_model_d2.view_window_clipping"))?
                    .boolean()?,
                projection_point: DVec3::Z,
                view_plane_distance: 0.0,
                central: false,
                removes_hidden_lines: false,
            });
        }
        if !camera.is(entity!("camera_model_d3")) {
            return Err(camera.warning(Code::Attributes, "a camera is due here"));
        }
        let volume = camera.follow(attr!("camera_model_d3.perspective_of_volume"))?;
        Ok(Self {
            reference: placement(camera.follow(attr!("camera_model_d3.view_reference_system"))?)?,
            window: PlanarBox::read(volume.follow(attr!("view_volume.view_window"))?)?,
            clips_to_window: volume
                .get(attr!("view_volume.view_volume_sides_clipping"))?
                .boolean()?,
            projection_point: point(volume.follow(attr!("view_volume.projection_point"))?)?,
            view_plane_distance: volume.get(attr!("view_volume.view_plane_distance"))?.real()?,
            central: volume.get(attr!("view_volume.projection_type"))?.enumeration()? == "central",
            removes_hidden_lines: camera.is(entity!("camera_model_d3_with_hlhsr"))
                && (camera.get(attr!("camera_model_d3_with_hlhsr.hidden_line_surface_removal")))
                    .and_then(|flag| flag.boolean())
                    == Ok(true),
        })
    }
}
