//! Shapes as vello paths, each converted once.

use callout_core::geometry::Path;
use callout_core::id::NumberMap;
use callout_core::scene::Shape;
use callout_core::tessellate::TOLERANCE;
use vello_cpu::kurbo::{self, BezPath, Point, StrokeOpts};

/// The largest scale, in pixels to a shape's unit, at which a cached outline is used.
pub(super) const LARGEST_UNIT: f64 = 200.0;
/// The smallest scale that a shape is flattened for. Coarser chords would make it look lighter.
const SMALLEST_UNIT: u32 = 8;
/// Pens are rounded to this, so that nearly equal sizes share an outline.
const PEN_STEP: f64 = 1.0 / 2048.0;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum OutlineKind {
    Blank,
    Fill,
    /// The region that the pen covers, under the non-zero rule.
    Stroke {
        pen_steps: u32,
    },
}

impl OutlineKind {
    pub fn stroke(pen: f64) -> Self {
        Self::Stroke { pen_steps: (pen / PEN_STEP).round() as u32 }
    }

    pub fn path(self, shape: &Shape) -> &Path {
        match self {
            Self::Blank => shape.blank(),
            Self::Fill => shape.fill(),
            Self::Stroke { .. } => shape.stroke(),
        }
    }
}

#[derive(Default)]
pub(super) struct Outlines(NumberMap<(u64, OutlineKind, u32), BezPath>);

impl Outlines {
    pub fn get(&mut self, shape: &Shape, kind: OutlineKind, unit: f64) -> &BezPath {
        let known = self.0.entry((shape.key(), kind, rounded_up(unit)));
        known.or_insert_with(|| outline(shape, kind, unit))
    }
}

fn rounded_up(unit: f64) -> u32 {
    (unit.ceil() as u32).next_power_of_two().max(SMALLEST_UNIT)
}

/// A part of a shape as chords, smooth at `unit` pixels to the unit.
pub(super) fn outline(shape: &Shape, kind: OutlineKind, unit: f64) -> BezPath {
    let tolerance = TOLERANCE / f64::from(rounded_up(unit));
    let mut polylines = BezPath::new();
    for contour in kind.path(shape).flatten(tolerance) {
        let points = contour.points.iter().map(|point| Point::new(point.x, point.y));
        add_polyline(&mut polylines, points, tolerance / 16.0);
    }
    let OutlineKind::Stroke { pen_steps } = kind else { return polylines };
    let style = kurbo::Stroke::new(f64::from(pen_steps) * PEN_STEP);
    flattened(&kurbo::stroke(polylines, &style, &StrokeOpts::default(), tolerance), tolerance)
}

/// Flattens a path. vello's own tolerance of a quarter pixel takes a third off a small round cap.
pub(super) fn flattened(path: &BezPath, tolerance: f64) -> BezPath {
    let mut chords = BezPath::with_capacity(2 * path.elements().len());
    kurbo::flatten(path, tolerance, |element| chords.push(element));
    chords
}

/// Adds a contour to be stroked. One of no length gets `dot_length`, so that its caps show.
pub(super) fn add_polyline(
    path: &mut BezPath,
    mut points: impl Iterator<Item = Point>,
    dot_length: f64,
) {
    let Some(mut pen) = points.next() else { return };
    path.move_to(pen);
    let before = path.elements().len();
    for point in points {
        if point.distance_squared(pen) > dot_length * dot_length {
            path.line_to(point);
            pen = point;
        }
    }
    if path.elements().len() == before {
        path.line_to(pen + (dot_length, 0.0));
    }
}
