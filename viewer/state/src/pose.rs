//! Where the canvas looks, in plain numbers that hold for a canvas of any size.

use callout_engine::Camera;
use callout_engine::glam::{DVec2, DVec3};
use serde::{Deserialize, Serialize};

/// Without a direction the camera stays. Without a size the whole view is fitted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "camelCase")]
pub struct Pose {
    /// The point of the model at (0, 0) of the picture plane.
    pub origin: Option<DVec3>,
    /// From the eye into the picture.
    pub direction: Option<DVec3>,
    pub up: Option<DVec3>,
    /// From the origin, for a picture in perspective.
    pub eye_distance: Option<f64>,
    /// The point of the picture plane in the middle of the canvas.
    pub centre: Option<DVec2>,
    /// The millimetres of the picture plane that are in sight, at the least.
    pub size: Option<DVec2>,
}

impl Pose {
    pub fn of(camera: Camera) -> Self {
        Self {
            origin: Some(camera.origin()),
            direction: Some(camera.direction()),
            up: Some(camera.up()),
            eye_distance: camera.eye_distance(),
            ..Self::default()
        }
    }

    /// Its camera. What it leaves out is as in `now`, but up is +Z for a new direction.
    pub(crate) fn camera(&self, now: Camera) -> Camera {
        let upright = |direction: DVec3| match direction.truncate().length() {
            across if across > 1e-9 * direction.z.abs() => DVec3::Z,
            _ => DVec3::Y,
        };
        let up = self.up.or(self.direction.map(upright)).unwrap_or(now.up());
        let origin = self.origin.unwrap_or(now.origin());
        let eye = self.eye_distance.or(now.eye_distance().filter(|_| self.direction.is_none()));
        let camera = Camera::looking(origin, self.direction.unwrap_or(now.direction()), up);
        eye.map_or(camera, |distance| camera.with_eye_distance(distance))
    }
}

/// Whether two cameras differ by rounding alone.
pub(crate) fn are_alike(a: Camera, b: Camera) -> bool {
    (a.origin(), a.eye_distance()) == (b.origin(), b.eye_distance())
        && a.direction().abs_diff_eq(b.direction(), 1e-12)
        && a.up().abs_diff_eq(b.up(), 1e-12)
}
