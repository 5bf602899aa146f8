//! A view's camera as one of glTF's, which has a place, a width and a range of depth.

use callout_core::geometry::{Bounds, Camera, Rect};
use glam::{DAffine3, DQuat, DVec3};
use serde_json::json;

use super::file::{File, METRES_PER_MM};
use super::items::Label;

impl File {
    /// A camera that shows `window` of its picture plane, and all the depth of `extent`.
    pub fn add_camera(
        &mut self,
        label: Label,
        camera: &Camera,
        window: Rect,
        extent: Bounds,
        upright: DQuat,
    ) {
        let (middle, reach) = match extent.is_empty() {
            true => (camera.origin(), 1.0),
            false => (extent.centre(), extent.size().length().max(1.0)),
        };
        let depth = (middle - camera.origin()).dot(camera.direction());
        let (eye, mut projection) = match camera.eye_distance() {
            // A glTF camera cannot look off its axis, so the window is widened to be symmetrical.
            Some(distance) => {
                let half = window.max.abs().max(window.min.abs());
                let perspective = json!({
                    "yfov": 2.0 * (half.y / distance).atan(), "aspectRatio": half.x / half.y,
                    "znear": distance * 0.01 * METRES_PER_MM,
                });
                (DVec3::Z * distance, json!({ "type": "perspective", "perspective": perspective }))
            }
            None => {
                let half = window.size() / 2.0 * METRES_PER_MM;
                let orthographic = json!({
                    "xmag": half.x, "ymag": half.y,
                    "znear": 0.25 * reach * METRES_PER_MM, "zfar": 2.0 * reach * METRES_PER_MM,
                });
                let eye = window.centre().extend(reach - depth);
                (eye, json!({ "type": "orthographic", "orthographic": orthographic }))
            }
        };
        let mut pose = DAffine3::from_quat(upright) * camera.plane();
        pose.translation = pose.transform_point3(eye) * METRES_PER_MM;

        projection["name"] = label.name.as_str().into();
        let (projection, node) =
            (self.push("cameras", projection), self.node(None, &label.name, &pose));
        *self.field(node, "camera") = projection.into();
        *self.field(node, "extras") = label.extras;
    }
}
