//! The six primitives as vello fills and strokes.

use glam::{DAffine3, DVec3};
use vello_cpu::kurbo::{self, Affine, BezPath, Cap, Point, StrokeCtx, StrokeOpts};
use vello_cpu::peniko::Compose;

use super::canvas::{Canvas, Occluder};
use super::outlines::{LARGEST_UNIT, OutlineKind, Outlines, add_polyline, flattened};
use crate::geometry::{Bounds, Path};
use crate::limits::Limits;
use crate::scene::{
    Appearance, Colour, FillRule, Hatch, Ink, Item, Primitive, Shape, Stroke, Triangles, Viewport,
};
use crate::shading::DepthImage;
use crate::tessellate::{CurvePoint, Flattener, Frustum, TOLERANCE, for_each_dash, weight};

/// A length in pixels that cannot be seen.
const DOT_LENGTH: f64 = 0.01;
/// How far outside the tile areas are cut off, in pixels.
const MARGIN: f64 = 2.0;
/// Triangles this near to a plane, as a share of their mark's size, take their depth from it.
const COPLANAR: f64 = 1e-4;
/// The triangles of a mark that lie in none of the first planes all take the last.
const MOST_PLANES: usize = 32;

/// Paints one tile.
pub(super) struct Painter<'a> {
    canvas: Canvas<'a>,
    viewport: Viewport,
    frustum: Frustum,
    appearance: &'a Appearance,
    limits: &'a Limits,
    outlines: Outlines,
    stroker: StrokeCtx,
    highlight: Option<Colour>,
    /// The ink last asked for, and its colour.
    ink: (Ink, Colour),
}

impl<'a> Painter<'a> {
    pub fn new(viewport: Viewport, appearance: &'a Appearance, limits: &'a Limits) -> Self {
        Self {
            canvas: Canvas::new(viewport.size()),
            viewport,
            frustum: Frustum::new(&viewport, viewport.rect().inflated(MARGIN)),
            appearance,
            limits,
            outlines: Outlines::default(),
            stroker: StrokeCtx::default(),
            highlight: None,
            ink: (Ink::Paper, appearance.background),
        }
    }

    /// From now on, ink keeps these shares of its opacity in front of some faces and behind them.
    pub fn test_against(&mut self, faces: Option<(&'a DepthImage, [f32; 2])>) {
        self.canvas.occluder = faces.map(|(depth, opacities)| Occluder { depth, opacities });
    }

    pub fn item(&mut self, item: &Item, highlight: Option<Colour>) {
        self.highlight = highlight;
        for mark in item.marks() {
            let ink = mark.ink;
            match &mark.primitive {
                Primitive::Curve(curve) => self.curve(ink, &curve.stroke, |flattener, run| {
                    flattener.for_each_run(&curve.path, run);
                }),
                Primitive::Text(text) => {
                    for glyph in &text.glyphs {
                        self.shape(ink, &glyph.shape, &glyph.frame(&text.frame));
                    }
                }
                Primitive::Symbol(symbol) => self.shape(ink, &symbol.shape, &symbol.frame),
                Primitive::Fill(area) => {
                    self.set_ink(ink, 1.0);
                    self.fill(&area.boundary, FillRule::EvenOdd, &area.frame);
                }
                Primitive::Hatch(hatch) => self.hatch(ink, hatch),
                Primitive::Triangles(triangles) => self.triangles(ink, triangles),
            }
        }
    }

    /// Premultiplied RGBA, in rows from the top.
    pub fn finish(self, paper: Colour) -> Vec<u8> {
        self.canvas.finish(paper)
    }

    /// Chooses what the next paths are painted with.
    fn set_ink(&mut self, ink: Ink, tone: f64) {
        if self.ink.0 != ink {
            self.ink = (ink, self.appearance.ink(ink));
        }
        let (colour, compose) = match (ink, self.ink.1) {
            (Ink::Paper, paper) if paper.a == 0 => (Colour::BLACK, Compose::DestOut),
            (Ink::Paper, paper) => (paper, Compose::SrcOver),
            (Ink::Colour(_) | Ink::Wash(_), colour) => {
                (self.highlight.unwrap_or(colour), Compose::SrcOver)
            }
        };
        self.canvas.set_paint(colour, tone, compose);
    }

    /// Strokes the runs that `trace` finds through a flattener.
    fn curve(
        &mut self,
        ink: Ink,
        stroke: &Stroke,
        trace: impl FnOnce(&Flattener, &mut dyn FnMut(&[CurvePoint])),
    ) {
        let bolder = self.highlight.map_or(0.0, |_| weight::HIGHLIGHT);
        let width = self.appearance.line_width(stroke, self.viewport.pixels_per_mm())
            + bolder * self.appearance.thinnest_line;
        let window = self.viewport.rect().inflated(width / 2.0 + MARGIN);
        let frustum = Frustum::new(&self.viewport, window);

        let occluder = self.canvas.occluder;
        // Unbroken runs, dashes and dots, each with its cap and its tone.
        let kinds = [(Cap::Round, stroke.duty()), (Cap::Butt, 1.0), (Cap::Round, 1.0)];
        let (mut uncut, mut pieces) = (<[BezPath; 3]>::default(), Vec::new());
        let mut add = |kind: usize, points: &mut dyn Iterator<Item = DVec3>| {
            let Some(Occluder { depth, opacities }) = occluder else {
                let points = points.map(|point| pixel(&frustum, point));
                return add_polyline(&mut uncut[kind], points, DOT_LENGTH);
            };
            depth.split(points, |piece| {
                let points = piece.points.iter().map(|point| Point::new(point.x, point.y));
                let opacity = f64::from(opacities[usize::from(piece.is_hidden)]);
                if opacity == 1.0 && piece.is_cut == [false; 2] {
                    add_polyline(&mut uncut[kind], points, DOT_LENGTH);
                } else if opacity > 0.0 {
                    let ((cap, tone), mut path) = (kinds[kind], BezPath::new());
                    add_polyline(&mut path, points, DOT_LENGTH);
                    let caps = piece.is_cut.map(|is_cut| if is_cut { Cap::Butt } else { cap });
                    pieces.push((path, caps, tone * opacity));
                }
            });
        };
        trace(&Flattener::Clipped(frustum), &mut |run| {
            let mut points = run.iter().map(|vertex| vertex.point);
            let dashed = !stroke.dashes().is_empty()
                && weight::shows_dashes(stroke, run, frustum.scale(points.clone()), self.limits);
            if !dashed {
                return add(0, &mut points);
            }
            for_each_dash(run, stroke, |dash| {
                add(if dash.len() == 1 { 2 } else { 1 }, &mut dash.iter().copied());
            });
        });
        let whole = uncut.into_iter().zip(kinds).map(|(path, (cap, tone))| (path, [cap; 2], tone));
        self.canvas.plane = None;
        for (path, caps, tone) in whole.chain(pieces).filter(|(path, ..)| !path.is_empty()) {
            self.set_ink(ink, tone);
            self.stroke(&path, width, caps);
        }
    }

    fn stroke(&mut self, pixels: &BezPath, width: f64, [start, end]: [Cap; 2]) {
        let style = kurbo::Stroke::new(width).with_start_cap(start).with_end_cap(end);
        kurbo::stroke_with(pixels, &style, &StrokeOpts::default(), TOLERANCE, &mut self.stroker);
        let outline = flattened(self.stroker.output(), TOLERANCE.min(width / 32.0));
        self.canvas.fill(&outline, FillRule::NonZero, Affine::IDENTITY);
    }

    fn hatch(&mut self, ink: Ink, hatch: &Hatch) {
        let width = self.appearance.line_width(&hatch.stroke, self.viewport.pixels_per_mm());
        let window = self.viewport.rect().inflated(width + MARGIN);
        let flattener = Flattener::Clipped(Frustum::new(&self.viewport, window));
        let Some(lines) = flattener.hatch_lines(hatch, self.limits.hatch_lines) else {
            self.set_ink(ink, weight::tint(hatch));
            return self.fill(&hatch.area.boundary, FillRule::EvenOdd, &hatch.area.frame);
        };
        self.curve(ink, &hatch.stroke, |flattener, run| {
            for line in &lines {
                flattener.clip(&CurvePoint::of_hatch_line(line, &hatch.area.frame), &mut *run);
            }
        });
    }

    fn fill(&mut self, path: &Path, rule: FillRule, frame: &DAffine3) {
        let polygons = Flattener::Clipped(self.frustum).within(frame).polygons(path);
        let frustum = self.frustum.within(frame);
        let mut pixels = BezPath::new();
        for polygon in polygons {
            add_polygon(&mut pixels, polygon.iter().map(|&point| pixel(&frustum, point)));
        }
        self.canvas.set_frame(frame, || path.bounds().xy());
        self.canvas.fill(&pixels, rule, Affine::IDENTITY);
    }

    fn triangles(&mut self, ink: Ink, triangles: &Triangles) {
        let seen = self.frustum.clip_mesh(triangles);
        let corners = |triangle: &[u32; 3]| triangle.map(|index| seen.points[index as usize]);
        let triangles = seen.indices.iter().map(corners);
        self.set_ink(ink, 1.0);
        if self.canvas.occluder.is_none() {
            return self.fill_triangles(triangles);
        }
        for (normal, coplanar) in by_plane(triangles.collect()) {
            let bounds = || Bounds::around(coplanar.as_flattened().iter().copied());
            self.canvas.set_plane(coplanar[0][0], normal, bounds);
            self.fill_triangles(coplanar.into_iter());
        }
    }

    /// One path of triangles all wound alike, so that shared edges cancel and leave no seam.
    fn fill_triangles(&mut self, triangles: impl Iterator<Item = [DVec3; 3]>) {
        let mut pixels = BezPath::new();
        for triangle in triangles {
            let [a, b, c] = triangle.map(|point| pixel(&self.frustum, point));
            let corners = if (b - a).cross(c - a) < 0.0 { [c, b, a] } else { [a, b, c] };
            add_polygon(&mut pixels, corners.into_iter());
        }
        self.canvas.fill(&pixels, FillRule::NonZero, Affine::IDENTITY);
    }

    fn shape(&mut self, ink: Ink, shape: &Shape, frame: &DAffine3) {
        if shape.bounds().is_empty() {
            return;
        }
        let frustum = self.frustum.within(frame);
        let corners = shape.bounds().inflated(weight::BOLDEST_PEN).corners().map(|c| c.extend(0.0));
        if frustum.misses(&corners) {
            return;
        }
        let centre = shape.bounds().centre().extend(0.0);
        let Some([x, y, _]) = frustum.slopes(centre) else { return };
        let unit = x.perp_dot(y).abs().sqrt();
        let pen = weight::pen(shape, unit, self.appearance.thinnest_line);

        // Perspective hardly bends a small shape, so the slopes at its centre serve for all of it.
        let origin = frustum.project(centre) - x * centre.x - y * centre.y;
        let true_at = |p: &DVec3| frustum.project(*p).distance(origin + x * p.x + y * p.y) < 0.1;
        let size = x.length_squared().max(y.length_squared()).sqrt();
        let small = size <= LARGEST_UNIT && corners.iter().all(true_at);
        let affine = small.then(|| Affine::new([x.x, x.y, y.x, y.y, origin.x, origin.y]));

        self.canvas.set_frame(frame, || shape.bounds().inflated(weight::BOLDEST_PEN));
        let parts = [
            (shape.blank(), OutlineKind::Blank, Ink::Paper, FillRule::NonZero),
            (shape.fill(), OutlineKind::Fill, ink, shape.fill_rule()),
            (shape.stroke(), OutlineKind::stroke(pen), ink, FillRule::NonZero),
        ];
        for (path, kind, ink, rule) in parts.into_iter().filter(|(path, ..)| !path.is_empty()) {
            self.set_ink(ink, 1.0);
            match (affine, kind) {
                (Some(to), _) => self.canvas.fill(self.outlines.get(shape, kind, size), rule, to),
                (None, OutlineKind::Stroke { .. }) => {
                    let flattener = Flattener::Clipped(self.frustum).within(frame);
                    self.fill(&flattener.pen_region(path, pen), rule, frame);
                }
                (None, _) => self.fill(path, rule, frame),
            }
        }
    }
}

/// Sorts triangles into those that share a plane, each with its normal.
fn by_plane(mut rest: Vec<[DVec3; 3]>) -> Vec<(DVec3, Vec<[DVec3; 3]>)> {
    let normal_of = |[a, b, c]: &[DVec3; 3]| (b - a).cross(c - a);
    let tolerance = Bounds::around(rest.as_flattened().iter().copied()).size().length() * COPLANAR;
    let by_area = |a: &&_, b: &&_| normal_of(a).length().total_cmp(&normal_of(b).length());
    let mut planes = Vec::new();
    // A sliver's plane is mostly rounding, so the largest triangle gives it.
    while let Some(&largest) = rest.iter().max_by(by_area) {
        let normal = normal_of(&largest).normalize_or_zero();
        let is_last = planes.len() + 1 == MOST_PLANES;
        let is_off = |point: &DVec3| normal.dot(point - largest[0]).abs() > tolerance;
        let coplanar;
        (rest, coplanar) =
            rest.iter().partition(|&own| !is_last && *own != largest && own.iter().any(is_off));
        planes.push((normal, coplanar));
    }
    planes
}

fn add_polygon(path: &mut BezPath, mut points: impl Iterator<Item = Point>) {
    if let Some(first) = points.next() {
        path.move_to(first);
        points.for_each(|point| path.line_to(point));
        path.close_path();
    }
}

fn pixel(frustum: &Frustum, point: DVec3) -> Point {
    <(f64, f64)>::from(frustum.project(point)).into()
}
