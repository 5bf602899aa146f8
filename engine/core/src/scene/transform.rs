//! Moves finished marks. Widths and dashes are sizes on paper, and stay as they are.

use glam::{DAffine3, DVec2, DVec3};

use super::{Area, Curve, Hatch, Mark, Primitive};
use crate::geometry::Path;

impl Mark {
    pub fn transformed(self, transform: &DAffine3) -> Self {
        self.mapped(|path| path.transformed(transform), |point| transform.transform_point3(point))
    }

    /// The mark under a map that need not be affine, such as a perspective. Text and symbols stay
    /// flat.
    pub fn warped(self, warp: impl Fn(DVec3) -> DVec3) -> Self {
        let path = |path: Path| {
            let mut warped = Path::new();
            for contour in path.flatten(path.bounds().size().length() * 1e-4) {
                warped.append(&Path::polyline(contour.points.into_iter().map(&warp)));
            }
            warped
        };
        self.mapped(path, &warp)
    }

    fn mapped(self, path: impl Fn(Path) -> Path, point: impl Fn(DVec3) -> DVec3) -> Self {
        let frame = |frame: DAffine3| {
            let origin = point(frame.translation);
            let axis = |axis: DVec3| point(frame.translation + axis) - origin;
            let glam::DMat3 { x_axis, y_axis, z_axis } = frame.matrix3;
            DAffine3::from_cols(axis(x_axis), axis(y_axis), axis(z_axis), origin)
        };
        let area = |area: Area| Area::new(path(area.boundary.transformed(&area.frame)));
        let primitive = match self.primitive {
            Primitive::Curve(curve) => Primitive::Curve(Curve { path: path(curve.path), ..curve }),
            Primitive::Text(mut text) => {
                text.frame = frame(text.frame);
                Primitive::Text(text)
            }
            Primitive::Symbol(mut symbol) => {
                symbol.frame = frame(symbol.frame);
                Primitive::Symbol(symbol)
            }
            Primitive::Fill(fill) => area(*fill).into(),
            Primitive::Hatch(hatch) => {
                let Hatch { origin, direction, step, stroke, line_limit, .. } = *hatch;
                let plane = frame(hatch.area.frame);
                let pattern = [origin, direction, step];
                let moved = Hatch::new(area(hatch.area), &plane, pattern, stroke);
                Primitive::Hatch(Box::new(Hatch { line_limit, ..moved }))
            }
            Primitive::Triangles(mut triangles) => {
                triangles.points.iter_mut().for_each(|p| *p = point(*p));
                Primitive::Triangles(triangles)
            }
        };
        Self { primitive, ..self }
    }
}

impl Hatch {
    /// Hatches an area. `pattern` is the origin, the direction and the step, in the xy plane of
    /// `plane`.
    pub fn new(area: Area, plane: &DAffine3, pattern: [DVec2; 3], stroke: super::Stroke) -> Self {
        let into_area = area.frame.inverse() * *plane;
        let [origin, direction, step] = pattern.map(|p| p.extend(0.0));
        Self {
            origin: into_area.transform_point3(origin).truncate(),
            direction: into_area.transform_vector3(direction).truncate().normalize_or(DVec2::X),
            step: into_area.transform_vector3(step).truncate(),
            area,
            stroke,
            line_limit: crate::limits::Limits::default().hatch_lines,
        }
    }
}
