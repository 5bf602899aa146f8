use glam::{DAffine3, DMat3, DVec3};

use crate::geometry::{Bounds, Path};

/// A flat region, bounded by contours under the even-odd rule. Open contours count as closed.
#[derive(Clone, Debug)]
pub struct Area {
    /// Takes the boundary into the scene. It is rigid and has its origin near the area, so that the
    /// boundary is in millimetres and fits `f32`.
    pub frame: DAffine3,
    /// The contours, in the xy plane of the frame.
    pub boundary: Path,
}

impl Area {
    /// The region inside contours that share a plane of the scene.
    pub fn new(boundary: Path) -> Self {
        let bounds = boundary.bounds();
        let origin = if bounds.is_empty() { DVec3::ZERO } else { bounds.centre() };
        let frame = if bounds.size().z == 0.0 {
            DAffine3::from_translation(origin)
        } else {
            plane_of(&boundary, bounds)
        };
        let flatten = DAffine3::from_scale(DVec3::new(1.0, 1.0, 0.0));
        Self { frame, boundary: boundary.transformed(&(flatten * frame.inverse())) }
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of_rect(self.boundary.bounds().xy(), &self.frame)
    }
}

/// A frame in the plane of a boundary, from three of its points that span a large triangle.
fn plane_of(boundary: &Path, bounds: Bounds) -> DAffine3 {
    let contours = boundary.flatten(bounds.size().length() / 100.0);
    let points = || contours.iter().flat_map(|contour| contour.points.iter().copied());
    let origin = points().next().unwrap_or_default();
    let longest = |of: &dyn Fn(DVec3) -> DVec3| {
        let vectors = points().map(|point| of(point - origin));
        vectors.max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))?.try_normalize()
    };
    let x = longest(&|offset| offset).unwrap_or(DVec3::X);
    let z = longest(&|offset| x.cross(offset)).unwrap_or(x.any_orthonormal_vector());
    DAffine3::from_mat3_translation(DMat3::from_cols(x, z.cross(x), z), origin)
}
