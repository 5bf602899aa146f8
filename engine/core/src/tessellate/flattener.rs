//! Flattens paths into chords as finely as a picture needs, and only where it can see them.
//!
//! The tolerance is a fixed share of a pixel, so it is found from the scale. With a frustum, a
//! curve whose hull is out of sight becomes one chord, and a very long one is halved until its
//! halves are short or out of sight: a circle of kilometres then costs a few chords in a close-up.
//! Each point carries the true length along the curve, so that dashes stay in place whatever the
//! tolerance.

use std::f64::consts::FRAC_PI_2;

use glam::{DAffine3, DVec3};

use super::Frustum;
use super::weight::FINEST_PATTERN;
use crate::geometry::{Arc, Bounds, Path, Rect, Segment};
use crate::scene::{Hatch, HatchLine};

/// How far a chord may stray from its curve, in pixels.
pub const TOLERANCE: f64 = 0.08;
/// A curve longer than this many pixels is halved, in the hope that one half is out of sight.
const LONGEST_PIECE: f64 = 4096.0;
const MOST_HALVINGS: u32 = 40;
/// Past this many pixels to the unit, the centre line of a pen is flattened no finer.
const FINEST_PEN_SCALE: f64 = 1e5;

/// Gives the length of a segment.
type Measure = fn(&Segment) -> f64;

/// A point of a curve, and the true length of the curve from the start of its contour.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CurvePoint {
    pub point: DVec3,
    pub along: f64,
}

impl CurvePoint {
    /// The two ends of a line of a hatch whose area has this frame.
    pub fn of_hatch_line(line: &HatchLine, frame: &DAffine3) -> [Self; 2] {
        let end = line.phase + line.from.distance(line.to);
        [(line.from, line.phase), (line.to, end)]
            .map(|(point, along)| Self { point: frame.transform_point3(point.extend(0.0)), along })
    }

    pub fn lerp(self, other: Self, t: f64) -> Self {
        let along = self.along * (1.0 - t) + other.along * t;
        Self { point: self.point.lerp(other.point, t), along }
    }
}

/// How finely to flatten, and whether to clip.
#[derive(Clone, Copy, Debug)]
#[allow(clippy::large_enum_variant, reason = "it lives on the stack")]
pub enum Flattener {
    /// Keeps everything, smooth from any side at up to this many pixels to the unit.
    AtScale(f64),
    /// Keeps only what one picture shows, smooth in that picture.
    Clipped(Frustum),
}

impl Flattener {
    /// The same flattener in the coordinates of a frame, for things in its xy plane.
    pub fn within(&self, frame: &DAffine3) -> Self {
        match self {
            Self::AtScale(scale) => {
                Self::AtScale(scale * frame.x_axis.length().max(frame.y_axis.length()))
            }
            Self::Clipped(frustum) => {
                let mut flat = *frame;
                flat.z_axis = DVec3::ZERO;
                Self::Clipped(frustum.within(&flat))
            }
        }
    }

    /// The most pixels that a unit of length covers at any of the points.
    pub fn scale(&self, points: impl IntoIterator<Item = DVec3>) -> f64 {
        match self {
            Self::AtScale(scale) => *scale,
            Self::Clipped(frustum) => frustum.scale(points),
        }
    }

    /// Calls `run` with each unbroken stretch of the path that is in sight.
    pub fn for_each_run(&self, path: &Path, mut run: impl FnMut(&[CurvePoint])) {
        self.for_each_contour(path, Segment::length, |contour| self.clip(contour, &mut run));
    }

    /// As [`for_each_run`](Self::for_each_run), for a curve with no dashes. The lengths along it
    /// are only estimated, which is much quicker.
    pub fn for_each_solid_run(&self, path: &Path, mut run: impl FnMut(&[CurvePoint])) {
        self.for_each_contour(path, rough_length, |contour| self.clip(contour, &mut run));
    }

    /// Calls `run` with each unbroken stretch of a polyline that is in sight.
    pub fn clip(&self, polyline: &[CurvePoint], mut run: impl FnMut(&[CurvePoint])) {
        let Self::Clipped(frustum) = self else { return run(polyline) };
        // Most lie wholly in sight or wholly out of it.
        let bounds = Bounds::around(polyline.iter().map(|it| it.point));
        match frustum.holds(bounds) {
            Some(true) => return run(polyline),
            Some(false) => return,
            None => {}
        }
        let mut seen = Vec::new();
        for (i, &[a, b]) in polyline.array_windows().enumerate() {
            let Some([enter, leave]) = frustum.clip_line(a.point, b.point) else { continue };
            if seen.is_empty() {
                seen.push(a.lerp(b, enter));
            }
            seen.push(a.lerp(b, leave));
            if leave < 1.0 || i + 2 == polyline.len() {
                run(&seen);
                seen.clear();
            }
        }
    }

    /// The contours of a region as polygons, cut to what is in sight.
    pub fn polygons(&self, path: &Path) -> Vec<Vec<DVec3>> {
        let mut polygons = Vec::new();
        self.for_each_contour(path, Segment::length, |contour| {
            polygons.push(self.polygon(contour.iter().map(|vertex| vertex.point)));
        });
        polygons.retain(|polygon| polygon.len() > 2);
        polygons
    }

    /// What is in sight of a polygon.
    pub fn polygon(&self, points: impl IntoIterator<Item = DVec3>) -> Vec<DVec3> {
        let mut polygon = points.into_iter().collect();
        if let Self::Clipped(frustum) = self {
            frustum.clip_polygon(&mut polygon);
        }
        polygon
    }

    /// What a round pen covers along a flat path, as overlapping regions that all wind one way.
    pub fn pen_region(&self, path: &Path, pen: f64) -> Path {
        // The pen's edge may be in sight where its centre is not, so nothing can be cut here.
        let whole = Self::AtScale(self.scale(path.bounds().corners()).min(FINEST_PEN_SCALE));
        let mut region = Path::new();
        whole.for_each_contour(path, Segment::length, |contour| {
            let mut points: Vec<DVec3> = contour.iter().map(|vertex| vertex.point).collect();
            points.dedup();
            let left = |a: DVec3, b: DVec3| DVec3::Z.cross((b - a).normalize()) * (pen / 2.0);
            for &[a, b] in points.array_windows() {
                let left = left(a, b);
                region.append(&Path::polygon([a - left, b - left, b + left, a + left]));
            }
            // Only the wedge outside each corner, since overlaps would roughen the edge.
            for &[a, b, c] in points.array_windows() {
                let (before, after) = (left(a, b), left(b, c));
                let start = if before.cross(after).z > 0.0 { -before } else { after };
                let sweep = before.angle_between(after);
                region.move_to(b).arc(b, start, DVec3::Z.cross(start), 0.0, sweep).close();
            }
            for &end in points.iter().step_by(points.len().max(2) - 1) {
                region.append(&Path::ellipse(end, DVec3::X * pen / 2.0, DVec3::Y * pen / 2.0));
            }
        });
        region
    }

    /// The lines of a hatch that are in sight, unless they are too close or too many to draw.
    pub fn hatch_lines(&self, hatch: &Hatch, most: usize) -> Option<Vec<HatchLine>> {
        let flattener = self.within(&hatch.area.frame);
        let bounds = hatch.area.boundary.bounds().xy();
        let seen = flattener.polygon(bounds.corners().map(|corner| corner.extend(0.0)));
        let window = Rect::around(seen.iter().map(|point| point.truncate()));
        let scale = flattener.scale(seen);
        let count = window.size().dot(hatch.direction.perp().abs()) / hatch.spacing();
        (hatch.spacing() * scale >= FINEST_PATTERN && count <= most as f64)
            .then(|| hatch.lines(window, TOLERANCE / scale))
    }

    fn for_each_contour(&self, path: &Path, measure: Measure, mut each: impl FnMut(&[CurvePoint])) {
        let mut contour = Vec::new();
        for segment in path.segments() {
            if let Segment::Move(point) = segment {
                if !contour.is_empty() {
                    each(&contour);
                }
                contour.clear();
                contour.push(CurvePoint { point, along: 0.0 });
            } else {
                self.flatten(segment, measure, 0, &mut contour);
            }
        }
        if !contour.is_empty() {
            each(&contour);
        }
    }

    /// Adds the chords of a segment to a contour that ends where the segment starts.
    fn flatten(
        &self,
        segment: Segment,
        measure: Measure,
        halvings: u32,
        contour: &mut Vec<CurvePoint>,
    ) {
        let Some(&start) = contour.last() else { return };
        let length = measure(&segment);
        let hidden = |hull: &[DVec3; 4]| matches!(self, Self::Clipped(cut) if cut.misses(hull));
        let Some(hull) = hull(segment).filter(|hull| !hidden(hull)) else {
            return contour.push(CurvePoint { point: segment.end(), along: start.along + length });
        };
        let scale = self.scale(hull);
        if matches!(self, Self::Clipped(_))
            && length * scale > LONGEST_PIECE
            && halvings < MOST_HALVINGS
        {
            return halves(segment)
                .into_iter()
                .for_each(|h| self.flatten(h, measure, halvings + 1, contour));
        }
        let first = contour.len();
        let (mut pen, mut chords) = (start.point, 0.0);
        segment.flatten(TOLERANCE / scale, |point| {
            chords += std::mem::replace(&mut pen, point).distance(point);
            contour.push(CurvePoint { point, along: chords });
        });
        // Chords are shorter than their curve; uncorrected, dashes would creep with the zoom.
        let stretch = if chords > 0.0 { length / chords } else { 0.0 };
        contour[first..].iter_mut().for_each(|s| s.along = start.along + s.along * stretch);
    }
}

/// A quick estimate of a segment's length. It is never too short, unless the segment is a sheared
/// arc.
fn rough_length(segment: &Segment) -> f64 {
    match segment {
        Segment::Cubic(points) => points.array_windows().map(|[a, b]| a.distance(*b)).sum(),
        Segment::Arc(arc) => arc.sweep * arc.u.length().max(arc.v.length()),
        straight => straight.length(),
    }
}

/// Four points whose hull holds a segment, unless it is straight.
fn hull(segment: Segment) -> Option<[DVec3; 4]> {
    match segment {
        Segment::Cubic(points) => Some(points),
        Segment::Arc(arc) if arc.sweep <= FRAC_PI_2 => {
            let apex = arc.centre + arc.u + arc.v * (arc.sweep / 2.0).tan();
            Some([arc.at(0.0), apex, apex, arc.at(arc.sweep)])
        }
        Segment::Arc(Arc { centre, u, v, .. }) => {
            Some([u + v, v - u, -u - v, u - v].map(|corner| centre + corner))
        }
        Segment::Move(_) | Segment::Line(_) | Segment::Close(_) => None,
    }
}

fn halves(segment: Segment) -> [Segment; 2] {
    match segment {
        Segment::Cubic([a, b, c, d]) => {
            let (ab, bc, cd) = (a.midpoint(b), b.midpoint(c), c.midpoint(d));
            let (abc, bcd) = (ab.midpoint(bc), bc.midpoint(cd));
            let middle = abc.midpoint(bcd);
            [[a, ab, abc, middle], [middle, bcd, cd, d]].map(Segment::Cubic)
        }
        Segment::Arc(Arc { centre, u, v, sweep }) => {
            [0.0, sweep / 2.0].map(|start| Segment::Arc(Arc::new(centre, u, v, start, sweep / 2.0)))
        }
        straight => [straight, Segment::Line([straight.end(); 2])],
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use glam::dvec2;

    use super::*;
    use crate::geometry::Camera;
    use crate::scene::Viewport;

    #[test]
    fn a_huge_circle_is_fine_where_it_is_seen_and_keeps_its_length() {
        let radius = 1e7;
        let viewport = Viewport::centred(Camera::default(), dvec2(-radius, 0.0), 100.0, [200, 200]);
        let flattener = Flattener::Clipped(Frustum::new(&viewport, viewport.rect()));
        let circle = Path::ellipse(DVec3::ZERO, DVec3::X * radius, DVec3::Y * radius);
        let mut vertices = Vec::new();
        flattener.for_each_run(&circle, |run| vertices.extend_from_slice(run));
        assert!((2..10).contains(&vertices.len()), "{vertices:?}");
        for CurvePoint { point, along } in vertices {
            assert!((point.length() - radius).abs() < 1e-3);
            assert!((along - (PI * radius - point.y)).abs() < 1e-3);
        }
    }
}
