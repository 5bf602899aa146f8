use glam::{DAffine3, DMat3, DMat4, DVec2, DVec3, dvec4};

/// A perspective camera sees nothing nearer than this share of its distance.
const NEAR: f64 = 1e-3;

/// Projects a scene onto a picture plane, whose coordinates are the view's millimetres, y up.
///
/// The default looks down the z axis, as at a sheet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Camera {
    origin: DVec3,
    right: DVec3,
    up: DVec3,
    eye_distance: Option<f64>,
}

impl Default for Camera {
    fn default() -> Self {
        Self { origin: DVec3::ZERO, right: DVec3::X, up: DVec3::Y, eye_distance: None }
    }
}

impl Camera {
    /// A parallel projection along `direction`, onto a plane through `origin`.
    ///
    /// `up` need not be square to the direction. Vectors that cannot be used are replaced.
    pub fn looking(origin: DVec3, direction: DVec3, up: DVec3) -> Self {
        let forward = direction.try_normalize().unwrap_or(DVec3::NEG_Z);
        let right = forward.cross(up).try_normalize().unwrap_or(forward.any_orthonormal_vector());
        let origin = if origin.is_finite() { origin } else { DVec3::ZERO };
        Self { origin, right, up: right.cross(forward), eye_distance: None }
    }

    /// This camera in perspective, with the eye at this distance in front of the origin. A distance
    /// that is not positive and finite gives a parallel projection.
    pub fn with_eye_distance(self, distance: f64) -> Self {
        Self { eye_distance: Some(distance).filter(|d| d.is_finite() && *d > 0.0), ..self }
    }

    /// The point of the scene at (0, 0) of the picture plane.
    pub fn origin(&self) -> DVec3 {
        self.origin
    }

    /// The picture's x axis in the scene.
    pub fn right(&self) -> DVec3 {
        self.right
    }

    /// The picture's y axis in the scene.
    pub fn up(&self) -> DVec3 {
        self.up
    }

    /// The unit vector along which the camera looks.
    pub fn direction(&self) -> DVec3 {
        self.up.cross(self.right)
    }

    /// How far the eye is from the origin, if the camera is in perspective.
    pub fn eye_distance(&self) -> Option<f64> {
        self.eye_distance
    }

    /// Where a point of the scene lies on the picture plane.
    pub fn project(&self, point: DVec3) -> DVec2 {
        let offset = point - self.origin;
        let w = self.eye_distance.map_or(1.0, |eye| 1.0 + offset.dot(self.direction()) / eye);
        DVec2::new(offset.dot(self.right), offset.dot(self.up)) / w.max(NEAR)
    }

    /// The same camera in coordinates that `to_scene` takes into the scene.
    #[doc(hidden)]
    pub fn within(&self, to_scene: &DAffine3) -> Self {
        let back = to_scene.inverse();
        let direction = back.transform_vector3(self.direction());
        let camera = Self::looking(
            back.transform_point3(self.origin),
            direction,
            back.transform_vector3(self.up),
        );
        self.eye_distance.map_or(camera, |eye| camera.with_eye_distance(eye * direction.length()))
    }

    /// Takes the picture plane into the scene.
    #[doc(hidden)]
    pub fn plane(&self) -> DAffine3 {
        let axes = DMat3::from_cols(self.right, self.up, -self.direction());
        DAffine3::from_mat3_translation(axes, self.origin)
    }

    /// The matrix from the scene to homogeneous (x, y, depth, w). Visible depths run from 0 to w.
    pub(crate) fn matrix(&self) -> DMat4 {
        let (w, depth) = match self.eye_distance {
            Some(eye) => (-1.0 / eye, 1.0 - NEAR),
            None => (0.0, 0.5),
        };
        let projection = DMat4::from_cols(
            dvec4(1.0, 0.0, 0.0, 0.0),
            dvec4(0.0, 1.0, 0.0, 0.0),
            dvec4(0.0, 0.0, w, w),
            dvec4(0.0, 0.0, depth, 1.0),
        );
        projection * DMat4::from(self.plane().inverse())
    }
}
