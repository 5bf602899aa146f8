use glam::DVec2;

use super::{Area, Stroke};
use crate::geometry::Rect;

/// One family of parallel lines across an area, in the area's own coordinates.
///
/// Line k passes through `origin + k * step`, and its dashes start there. A renderer paints the
/// area in an even [`tone`](Self::tone) instead when the lines are under two pixels apart.
#[derive(Clone, Debug)]
pub struct Hatch {
    pub area: Area,
    pub origin: DVec2,
    /// A unit vector along the lines.
    pub direction: DVec2,
    pub step: DVec2,
    pub stroke: Stroke,
    /// The limit on hatch lines that it was made under.
    pub line_limit: usize,
}

/// A stretch of one hatch line that lies inside the area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HatchLine {
    pub from: DVec2,
    pub to: DVec2,
    /// How far into the dash pattern `from` lies.
    pub phase: f64,
}

impl Hatch {
    /// The distance between neighbouring lines.
    pub fn spacing(&self) -> f64 {
        self.direction.perp_dot(self.step).abs()
    }

    /// How many lines cross the area's bounds. Infinite if the spacing is zero.
    pub fn line_count(&self) -> f64 {
        self.area.boundary.bounds().xy().size().dot(self.direction.perp().abs()) / self.spacing()
    }

    /// The share of the area that is inked when the lines are `width` wide.
    pub fn tone(&self, width: f64) -> f64 {
        (width * self.stroke.duty() / self.spacing()).min(1.0)
    }

    /// The lines that cross `window`, cut to a boundary flattened within `tolerance`.
    pub fn lines(&self, window: Rect, tolerance: f64) -> Vec<HatchLine> {
        let pitch = self.direction.perp_dot(self.step);
        let number = |p: DVec2| self.direction.perp_dot(p - self.origin) / pitch;
        let numbers = window.corners().map(number);
        let least = numbers.into_iter().fold(f64::INFINITY, f64::min).ceil();
        let most = numbers.into_iter().fold(f64::NEG_INFINITY, f64::max).floor();

        let mut crossings: Vec<(i64, f64)> = Vec::new();
        for contour in self.area.boundary.flatten(tolerance) {
            let points = || contour.points.iter().map(|point| point.truncate());
            for (a, b) in points().zip(points().cycle().skip(1)) {
                let (from, to) = (number(a), number(b));
                // The range is half open, so that a line through a vertex is counted consistently:
                // once where it crosses the boundary, and twice or not at all where it only
                // touches.
                let first = from.min(to).ceil().max(least) as i64;
                let last = (from.max(to).ceil() - 1.0).min(most) as i64;
                crossings.extend((first..=last).map(|k| {
                    let point = a.lerp(b, (k as f64 - from) / (to - from));
                    (k, self.direction.dot(point - self.origin - self.step * k as f64))
                }));
            }
        }
        crossings.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));

        let period = self.stroke.period();
        let inside = crossings.chunk_by(|a, b| a.0 == b.0).flat_map(|line| line.chunks_exact(2));
        inside
            .filter(|pair| pair[0].1 < pair[1].1)
            .map(|pair| {
                let (start, from, to) =
                    (self.origin + self.step * pair[0].0 as f64, pair[0].1, pair[1].1);
                HatchLine {
                    from: start + self.direction * from,
                    to: start + self.direction * to,
                    phase: if period > 0.0 { from.rem_euclid(period) } else { 0.0 },
                }
            })
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use glam::{dvec2, dvec3};

    use super::*;
    use crate::geometry::Path;

    #[test]
    fn lines_through_vertices_leave_a_hole_empty() {
        let diamond = |r: f64| {
            Path::polygon([(r, 0.0), (0.0, r), (-r, 0.0), (0.0, -r)].map(|(x, y)| dvec3(x, y, 0.0)))
        };
        let mut boundary = diamond(4.0);
        boundary.append(&diamond(2.0));
        let hatch = Hatch {
            area: Area::new(boundary),
            origin: DVec2::ZERO,
            direction: DVec2::X,
            step: dvec2(0.0, 2.0),
            stroke: Stroke::solid(0.1),
            line_limit: usize::MAX,
        };
        let lines = hatch.lines(Rect::new(-9.0, -9.0, 9.0, 9.0), 0.01);
        let on_axis = lines.iter().filter(|line| line.from.y == 0.0);
        let spans: Vec<_> = on_axis.map(|line| (line.from.x, line.to.x)).collect();
        assert_eq!(spans, [(-4.0, -2.0), (2.0, 4.0)]);
        let total: f64 = lines.iter().map(|line| line.from.distance(line.to)).sum();
        assert_eq!(total, 12.0);
    }
}
