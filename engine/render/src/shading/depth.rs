//! Tells whether ink is behind a face. `occlusion.wgsl` does the same on the GPU.
//!
//! Each pixel holds the nearness of the opaque face at its centre, pushed back to the farthest that
//! the exact face can be within that pixel. So what lies on a face is visible, however steep that
//! is.
//!
//! A line is tested along its centre, not across its width, so it is never thinned. It is visible
//! if it passes at any of the four pixels around, since at an edge or a silhouette the nearest one
//! may show another face. A hidden line therefore runs on for up to a pixel, under the visible edge
//! that hides it.
//!
//! That leeway would let what lies behind a thin wall show through it. So each pixel also holds the
//! slope of its face, and the part's own lines are tested against that plane at their very point.

use callout_core::geometry::Bounds;
use glam::{DVec2, DVec3, DVec4, Vec2, Vec3Swizzles, Vec4Swizzles};

use super::Projection;

/// The distance between the tests along a line, in pixels.
const STEP: f64 = 0.5;
/// Of the pixels over whose slope a face is pushed back, so many are taken off again for the part's
/// lines. The rest allows for their chords.
const REGAINED: f64 = 0.5;

#[derive(Debug)]
pub struct DepthImage {
    pub projection: Projection,
    pub(super) size: [usize; 2],
    /// Ink is hidden where it is less near than this. 0 where there is no opaque face.
    pub(super) limits: Vec<f32>,
    /// How the nearness of that face changes from one pixel to the next.
    pub(super) slopes: Vec<[f32; 2]>,
}

/// A stretch of a polyline, in pixels.
pub struct Piece<'a> {
    pub points: &'a [DVec2],
    pub is_hidden: bool,
    /// Whether the polyline goes on before its start, and after its end.
    pub is_cut: [bool; 2],
}

/// The nearness of a flat mark at each pixel.
#[derive(Clone, Copy, Debug)]
pub struct DepthPlane {
    coefficients: DVec4,
    /// The least and greatest nearness on the mark, which bound a plane that is seen edge on.
    range: [f64; 2],
}

impl DepthPlane {
    pub fn new(projection: &Projection, point: DVec3, normal: DVec3, bounds: Bounds) -> Self {
        let clips = bounds.corners().map(|corner| projection.to_pixels * corner.extend(1.0));
        let range = clips.iter().fold([f64::INFINITY, f64::NEG_INFINITY], |[least, most], clip| {
            let own = if clip.w > 0.0 { clip.z / clip.w } else { f64::INFINITY };
            [least.min(own), most.max(own)]
        });
        Self { coefficients: projection.plane(normal.extend(-normal.dot(point))), range }
    }

    fn at(&self, pixel: DVec2) -> f64 {
        let plane = self.coefficients;
        (-(plane.xy().dot(pixel) + plane.w) / plane.z).min(self.range[1]).max(self.range[0])
    }
}

impl DepthImage {
    /// Whether a face hides ink of some nearness at a pixel, which is clamped to the image.
    fn hides(&self, pixel: DVec2, nearness: f64) -> bool {
        let [x, y] = [0, 1].map(|axis| (pixel[axis] as usize).min(self.size[axis] - 1));
        let limit = f64::from(self.limits[y * self.size[0] + x]);
        limit > 0.0 && (nearness < limit || nearness.is_nan())
    }

    pub fn hides_plane(&self, plane: &DepthPlane, [x, y]: [usize; 2]) -> bool {
        let centre = DVec2::new(x as f64, y as f64) + 0.5;
        self.hides(centre, plane.at(centre))
    }

    /// Whether a point is behind the plane of the face at a pixel beside it.
    fn plane_hides(&self, pixel: DVec2, point: DVec3) -> bool {
        let [x, y] = [0, 1].map(|axis| (pixel[axis] as usize).min(self.size[axis] - 1));
        let index = y * self.size[0] + x;
        let (limit, slope) =
            (f64::from(self.limits[index]), Vec2::from(self.slopes[index]).as_dvec2());
        let offset =
            (point.xy() - DVec2::new(x as f64, y as f64) - 0.5).clamp(-DVec2::ONE, DVec2::ONE);
        limit > 0.0
            && point.z.max(0.0) < limit + REGAINED * slope.abs().element_sum() + slope.dot(offset)
    }

    fn hides_line(&self, point: DVec3, is_close: bool) -> bool {
        let corners = [(-0.5, -0.5), (0.5, -0.5), (-0.5, 0.5), (0.5, 0.5)];
        let pixels = corners.map(|corner| point.xy() + DVec2::from(corner));
        pixels.iter().all(|&pixel| self.hides(pixel, point.z))
            || is_close && pixels.iter().all(|&pixel| self.plane_hides(pixel, point))
    }

    /// Cuts a polyline of the scene, which must lie in the picture, where it passes behind faces.
    pub fn split(
        &self,
        polyline: impl Iterator<Item = DVec3>,
        is_close: bool,
        mut each: impl FnMut(Piece<'_>),
    ) {
        let mut polyline = polyline.map(|point| self.projection.project(point));
        let Some(mut from) = polyline.next() else { return };
        let (mut points, mut is_hidden, mut was_cut) =
            (vec![from.xy()], self.hides_line(from, is_close), false);
        for to in polyline {
            let longest = (self.size[0] + self.size[1]) as f64 * 2.0;
            let steps = (from.xy().distance(to.xy()).min(longest) / STEP).ceil().max(1.0);
            for step in 0..steps as usize {
                let at = |offset: f64| from.lerp(to, (step as f64 + offset) / steps);
                if self.hides_line(at(0.5), is_close) != is_hidden {
                    points.push(at(0.0).xy());
                    points.dedup();
                    if points.len() > 1 {
                        each(Piece { points: &points, is_hidden, is_cut: [was_cut, true] });
                        was_cut = true;
                    }
                    points.drain(..points.len() - 1);
                    is_hidden = !is_hidden;
                }
            }
            points.push(to.xy());
            from = to;
        }
        each(Piece { points: &points, is_hidden, is_cut: [was_cut, false] });
    }
}
