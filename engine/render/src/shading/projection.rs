//! Depth for any viewport.
//!
//! A viewport's own depth will not do: a parallel [`Camera`](callout_core::geometry::Camera) has
//! none, and a host's may run either way or be too coarse. So depth is measured here as *nearness*,
//! fitted to the bodies: between 0 and 1 on them, greater towards the eye, and linear across the
//! picture of a plane. In perspective it is the reciprocal of distance, which suits floating point
//! best.

use callout_core::geometry::Bounds;
use callout_core::scene::Viewport;
use glam::{DMat3, DMat4, DVec3, DVec4, Vec4Swizzles};

/// With the eye among the bodies, faces are cut off at this share of the farthest one's distance.
const NEAREST: f64 = 1e-4;

#[derive(Clone, Copy, Debug)]
pub struct Projection {
    /// From the scene to homogeneous (pixel x, pixel y, nearness, w).
    pub to_pixels: DMat4,
    from_pixels: DMat4,
    /// From the scene to the viewport's own depth, which clips outside 0 to w.
    pub to_depth: DVec4,
    /// Turns directions into x to the right, y up and z towards the eye.
    pub to_eye: DMat3,
    /// The eye in homogeneous form: a point in perspective, otherwise the direction towards it.
    pub eye: DVec4,
    /// Whether triangles that face the eye look clockwise.
    pub is_mirrored: bool,
}

impl Projection {
    /// Fits nearness to the bounds of the bodies.
    ///
    /// In a parallel projection, the eye is on the side from which the picture is not mirrored,
    /// unless `depth_grows_away` says how the viewport's own depth runs.
    pub fn new(viewport: &Viewport, bodies: Bounds, depth_grows_away: Option<bool>) -> Self {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| viewport.to_pixels().row(row));
        let (nearness, forward) = if viewport.is_perspective() {
            let distances = bodies.corners().map(|corner| w.dot(corner.extend(1.0)));
            let near = distances.into_iter().fold(f64::INFINITY, f64::min);
            let far = distances.into_iter().fold(f64::MIN_POSITIVE, f64::max);
            (DVec4::W * (0.9 * near).max(NEAREST * far), w.xyz().normalize())
        } else {
            let along = x.xyz().cross(y.xyz()).normalize_or(DVec3::NEG_Z);
            let rise = z.xyz().dot(along);
            let is_reversed = rise != 0.0 && depth_grows_away == Some(rise < 0.0);
            let forward = if is_reversed { -along } else { along };
            let slope = -forward / (2.0 * bodies.size().length().max(1e-9));
            (slope.extend(0.5 - slope.dot(bodies.centre())) * w.w, forward)
        };
        let to_pixels = DMat4::from_cols(x, y, nearness, w).transpose();
        let from_pixels = to_pixels.inverse();
        let [right, down] = [x, y].map(|row| row.xyz().reject_from(forward).normalize_or_zero());
        let eye = match viewport.is_perspective() {
            true => from_pixels.z_axis * nearness.w,
            false => -forward.extend(0.0),
        };
        Self {
            to_pixels,
            from_pixels,
            to_depth: z,
            to_eye: DMat3::from_cols(right, -down, -forward).transpose(),
            eye,
            is_mirrored: right.cross(down).dot(forward) < 0.0,
        }
    }

    /// The pixel and nearness of a point in front of the eye.
    pub fn project(&self, point: DVec3) -> DVec3 {
        self.to_pixels.project_point3(point)
    }

    /// `[a, b, c]`, where a millimetre along the view changes nearness n by (a + b n) / w, and one
    /// across it covers c / w pixels.
    pub fn rates(&self) -> DVec3 {
        let row = |index: usize| self.to_pixels.row(index).xyz();
        DVec3::new(row(2).length(), row(3).length(), row(0).dot(self.to_eye.row(0)))
    }

    /// A plane of the scene, as the coefficients of pixel x, pixel y, nearness and 1.
    pub fn plane(&self, plane: DVec4) -> DVec4 {
        self.from_pixels.transpose() * plane
    }
}
