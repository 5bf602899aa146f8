//! What a viewport can see, and how large it draws it.

use glam::{DAffine3, DMat2, DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};

use crate::geometry::{Bounds, Rect};
use crate::scene::{Triangles, Viewport};

/// The part of space that falls in a rectangle of pixels.
#[derive(Clone, Copy, Debug)]
pub struct Frustum {
    to_pixels: DMat4,
    /// The bounding planes, whose equations are positive inside.
    planes: [DVec4; 6],
}

impl Frustum {
    pub fn new(viewport: &Viewport, pixels: Rect) -> Self {
        let to_pixels = viewport.to_pixels();
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| to_pixels.row(row));
        let Rect { min, max } = pixels;
        let planes = [x - w * min.x, w * max.x - x, y - w * min.y, w * max.y - y, z, w - z];
        Self { to_pixels, planes }
    }

    /// The same frustum in the coordinates of a frame.
    pub fn within(&self, frame: &DAffine3) -> Self {
        let frame = DMat4::from(*frame);
        let planes = self.planes.map(|plane| frame.transpose() * plane);
        Self { to_pixels: self.to_pixels * frame, planes }
    }

    /// Where a point inside it is drawn.
    pub fn project(&self, point: DVec3) -> DVec2 {
        let clip = self.to_pixels * point.extend(1.0);
        clip.xy() / clip.w
    }

    /// The transform from pixels to a plane through `point`. The plane has this normal, unless the
    /// view is in perspective: then it faces the eye, since only such a plane has its pixels evenly
    /// spaced.
    pub fn pixels_in_space(&self, point: DVec3, normal: DVec3) -> DAffine3 {
        let normal = self.to_pixels.row(3).xyz().try_normalize().unwrap_or(normal.normalize());
        let slopes = self.slopes(point).unwrap_or_default();
        let [x, y, z] = [0, 1, 2].map(|axis| slopes[axis].extend(normal[axis]));
        let steps = glam::DMat3::from_cols(x, y, z).inverse();
        DAffine3::from_mat3_translation(steps, point - steps * self.project(point).extend(0.0))
    }

    /// How steps along x, y and z move on the picture, unless the point is behind the eye.
    pub fn slopes(&self, point: DVec3) -> Option<[DVec2; 3]> {
        let clip = self.to_pixels * point.extend(1.0);
        let slope = |axis: DVec4| (axis.xy() - clip.xy() * (axis.w / clip.w)) / clip.w;
        (clip.w > 0.0).then(|| [0, 1, 2].map(|axis| slope(self.to_pixels.col(axis))))
    }

    /// The most pixels that a unit of length covers at any of the points. Infinite behind the eye.
    pub fn scale(&self, points: impl IntoIterator<Item = DVec3>) -> f64 {
        let at = |point| {
            let Some(slopes) = self.slopes(point) else { return f64::INFINITY };
            let gram: DMat2 = slopes.map(|s| DMat2::from_cols(s * s.x, s * s.y)).iter().sum();
            let mean = (gram.x_axis.x + gram.y_axis.y) / 2.0;
            (mean + (mean * mean - gram.determinant()).max(0.0).sqrt()).sqrt()
        };
        let parallel = self.to_pixels.row(3).xyz() == DVec3::ZERO;
        points.into_iter().take(if parallel { 1 } else { usize::MAX }).map(at).fold(0.0, f64::max)
    }

    /// Whether the hull of the points is certainly out of sight.
    pub fn misses(&self, points: &[DVec3]) -> bool {
        self.planes.iter().any(|plane| points.iter().all(|p| plane.dot(p.extend(1.0)) < 0.0))
    }

    /// `Some(true)` if all of a box is in sight, `Some(false)` if none of it is, and `None` if it
    /// may be partly so.
    pub fn holds(&self, bounds: Bounds) -> Option<bool> {
        let (centre, half) = (bounds.centre().extend(1.0), (bounds.max - bounds.min) / 2.0);
        let mut is_inside = true;
        for plane in &self.planes {
            let (height, reach) = (plane.dot(centre), plane.xyz().abs().dot(half));
            if height < -reach {
                return Some(false);
            }
            is_inside &= height >= reach;
        }
        is_inside.then_some(true)
    }

    /// The stretch of a line that is in sight, as shares of the way from `a` to `b`.
    pub fn clip_line(&self, a: DVec3, b: DVec3) -> Option<[f64; 2]> {
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        for plane in &self.planes {
            let (from, to) = (plane.dot(a.extend(1.0)), plane.dot(b.extend(1.0)));
            match (from >= 0.0, to >= 0.0) {
                (true, true) => {}
                (false, false) => return None,
                (false, true) => enter = enter.max(from / (from - to)),
                (true, false) => leave = leave.min(from / (from - to)),
            }
        }
        (enter <= leave).then_some([enter, leave])
    }

    /// What is in sight of some triangles.
    pub fn clip_mesh(&self, mesh: &Triangles) -> Triangles {
        let (mut seen, mut polygon) = (Triangles::default(), Vec::new());
        for triangle in &mesh.indices {
            polygon.extend(triangle.iter().filter_map(|&index| mesh.points.get(index as usize)));
            self.clip_polygon(&mut polygon);
            let first = seen.points.len() as u32;
            seen.points.append(&mut polygon);
            seen.indices.extend((first + 2..seen.points.len() as u32).map(|i| [first, i - 1, i]));
        }
        seen
    }

    /// Cuts a polygon down to what is in sight. Winding numbers inside stay as they were.
    pub fn clip_polygon(&self, polygon: &mut Vec<DVec3>) {
        for plane in &self.planes {
            let height = |point: DVec3| plane.dot(point.extend(1.0));
            if polygon.iter().all(|&point| height(point) >= 0.0) {
                continue;
            }
            let whole = std::mem::take(polygon);
            for (&a, &b) in whole.iter().zip(whole.iter().cycle().skip(1)) {
                let (from, to) = (height(a), height(b));
                if from >= 0.0 {
                    polygon.push(a);
                }
                // Always from the inside out, so that neighbours cut a shared edge at one point.
                match (from >= 0.0, to >= 0.0) {
                    (true, false) => polygon.push(a.lerp(b, from / (from - to))),
                    (false, true) => polygon.push(b.lerp(a, to / (to - from))),
                    _ => {}
                }
            }
        }
    }
}
