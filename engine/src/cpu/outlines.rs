//! Shapes as vello paths, each converted once.

use std::collections::HashMap;

use glam::DVec3;
use vello_cpu::kurbo::{self, BezPath, Point, StrokeOpts};

use crate::Path;
use crate::geometry::Segment;
use crate::scene::Shape;

/// The most pixels to a shape's unit at which these outlines are true.
pub(super) const LARGEST_UNIT: f64 = 200.0;
/// Pens are rounded to this, so that nearly equal sizes share an outline.
const PEN_STEP: f64 = 1.0 / 2048.0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Part {
    Blank,
    Fill,
    Stroke { pen_steps: u32 },
}

#[derive(Default)]
pub(super) struct Outlines(HashMap<(u64, Part), BezPath>);

impl Outlines {
    pub fn blank(&mut self, shape: &Shape) -> &BezPath {
        self.0.entry((shape.key(), Part::Blank)).or_insert_with(|| convert(shape.blank()))
    }

    pub fn fill(&mut self, shape: &Shape) -> &BezPath {
        self.0.entry((shape.key(), Part::Fill)).or_insert_with(|| convert(shape.fill()))
    }

    /// The region that the pen covers, under the non-zero rule.
    pub fn stroke(&mut self, shape: &Shape, pen: f64) -> &BezPath {
        let pen_steps = (pen / PEN_STEP).round() as u32;
        self.0.entry((shape.key(), Part::Stroke { pen_steps })).or_insert_with(|| {
            let tolerance = 0.05 / LARGEST_UNIT;
            let mut centre_line = BezPath::new();
            for contour in shape.stroke().flatten(tolerance) {
                add_polyline(&mut centre_line, contour.points.iter().map(|&p| point(p)), tolerance);
            }
            let style = kurbo::Stroke::new(f64::from(pen_steps) * PEN_STEP);
            kurbo::stroke(centre_line, &style, &StrokeOpts::default(), tolerance)
        })
    }
}

/// Adds a contour to be stroked. One of no length gets the length `speck`, so that its caps show.
pub(super) fn add_polyline(path: &mut BezPath, points: impl Iterator<Item = Point>, speck: f64) {
    let mut points = points;
    let Some(mut pen) = points.next() else { return };
    path.move_to(pen);
    let before = path.elements().len();
    for point in points {
        if point.distance_squared(pen) > speck * speck {
            path.line_to(point);
            pen = point;
        }
    }
    if path.elements().len() == before {
        path.line_to(pen + (speck, 0.0));
    }
}

fn convert(path: &Path) -> BezPath {
    let mut converted = BezPath::new();
    for segment in path.segments() {
        let mut cubic = |[_, b, c, d]: [DVec3; 4]| converted.curve_to(point(b), point(c), point(d));
        match segment {
            Segment::Cubic(points) => cubic(points),
            Segment::Arc(arc) => arc.cubics().for_each(cubic),
            Segment::Move(start) => converted.move_to(point(start)),
            Segment::Line([_, end]) => converted.line_to(point(end)),
            Segment::Close(_) => converted.close_path(),
        }
    }
    converted
}

fn point(point: DVec3) -> Point {
    Point::new(point.x, point.y)
}
