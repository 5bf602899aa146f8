//! The six primitives as vello fills and strokes.

use glam::{DAffine3, DVec3};
use vello_cpu::color::{AlphaColor, Srgb};
use vello_cpu::kurbo::{self, Affine, BezPath, Cap, Point, StrokeCtx, StrokeOpts};
use vello_cpu::peniko::{BlendMode, Compose, Fill, Mix};
use vello_cpu::{Pixmap, RasterizerSettings, RenderContext, RenderSettings, Resources, TargetInit};

use super::outlines::{LARGEST_UNIT, OutlineKind, Outlines, add_polyline, flattened};
use crate::geometry::Path;
use crate::limits::Limits;
use crate::scene::{
    Appearance, Colour, FillRule, Hatch, Ink, Item, Primitive, Shape, Stroke, Triangles, Viewport,
};
use crate::tessellate::{CurvePoint, Flattener, Frustum, TOLERANCE, for_each_dash, weight};

/// A length in pixels that cannot be seen.
const DOT_LENGTH: f64 = 0.01;
/// How far outside the tile areas are cut off, in pixels.
const MARGIN: f64 = 2.0;

/// Paints one tile.
pub(super) struct Painter<'a> {
    context: RenderContext,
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
        let [width, height] = viewport.size().map(|side| side as u16);
        let settings = RenderSettings { num_threads: 0, ..Default::default() };
        Self {
            context: RenderContext::new_with(width, height, settings),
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

    pub fn finish(mut self) -> Pixmap {
        let mut pixmap = Pixmap::new(self.context.width(), self.context.height());
        let target_init = TargetInit::Clear(paint(self.appearance.background));
        let settings = RasterizerSettings { target_init, ..Default::default() };
        self.context.flush();
        self.context.render_with(&mut pixmap, &mut Resources::new(), settings);
        pixmap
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
        self.context.set_paint(paint(colour).multiply_alpha(tone as f32));
        self.context.set_blend_mode(BlendMode::new(Mix::Normal, compose));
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

        let [mut unbroken, mut dashes, mut dots] = <[BezPath; 3]>::default();
        trace(&Flattener::Clipped(frustum), &mut |run| {
            let points = run.iter().map(|vertex| vertex.point);
            let dashed = !stroke.dashes().is_empty()
                && weight::shows_dashes(stroke, run, frustum.scale(points.clone()), self.limits);
            if !dashed {
                return add_polyline(&mut unbroken, points.map(|p| pixel(&frustum, p)), DOT_LENGTH);
            }
            for_each_dash(run, stroke, |dash| {
                let path = if dash.len() == 1 { &mut dots } else { &mut dashes };
                add_polyline(path, dash.iter().map(|&p| pixel(&frustum, p)), DOT_LENGTH);
            });
        });
        let kinds = [
            (unbroken, Cap::Round, stroke.duty()),
            (dashes, Cap::Butt, 1.0),
            (dots, Cap::Round, 1.0),
        ];
        for (path, cap, tone) in kinds.into_iter().filter(|(path, ..)| !path.is_empty()) {
            self.set_ink(ink, tone);
            self.stroke(&path, width, cap);
        }
    }

    fn stroke(&mut self, pixels: &BezPath, width: f64, cap: Cap) {
        let (style, options) = (kurbo::Stroke::new(width).with_caps(cap), StrokeOpts::default());
        kurbo::stroke_with(pixels, &style, &options, TOLERANCE, &mut self.stroker);
        let outline = flattened(self.stroker.output(), TOLERANCE.min(width / 32.0));
        fill_path(&mut self.context, &outline, FillRule::NonZero, Affine::IDENTITY);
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
        fill_path(&mut self.context, &pixels, rule, Affine::IDENTITY);
    }

    /// One path of triangles all wound alike, so that shared edges cancel and leave no seam.
    fn triangles(&mut self, ink: Ink, triangles: &Triangles) {
        let mut pixels = BezPath::new();
        let seen = self.frustum.clip_mesh(triangles);
        for triangle in seen.indices {
            let [a, b, c] = triangle.map(|index| pixel(&self.frustum, seen.points[index as usize]));
            let corners = if (b - a).cross(c - a) < 0.0 { [c, b, a] } else { [a, b, c] };
            add_polygon(&mut pixels, corners.into_iter());
        }
        self.set_ink(ink, 1.0);
        fill_path(&mut self.context, &pixels, FillRule::NonZero, Affine::IDENTITY);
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

        if !shape.blank().is_empty() {
            self.set_ink(Ink::Paper, 1.0);
            let rule = FillRule::NonZero;
            match affine {
                Some(to) => fill_path(
                    &mut self.context,
                    self.outlines.get(shape, OutlineKind::Blank, size),
                    rule,
                    to,
                ),
                None => self.fill(shape.blank(), rule, frame),
            }
        }
        self.set_ink(ink, 1.0);
        if !shape.fill().is_empty() {
            let rule = shape.fill_rule();
            match affine {
                Some(to) => fill_path(
                    &mut self.context,
                    self.outlines.get(shape, OutlineKind::Fill, size),
                    rule,
                    to,
                ),
                None => self.fill(shape.fill(), rule, frame),
            }
        }
        if !shape.stroke().is_empty() {
            let rule = FillRule::NonZero;
            match affine {
                Some(to) => fill_path(
                    &mut self.context,
                    self.outlines.get(shape, OutlineKind::stroke(pen), size),
                    rule,
                    to,
                ),
                None => {
                    let flattener = Flattener::Clipped(self.frustum).within(frame);
                    self.fill(&flattener.pen_region(shape.stroke(), pen), rule, frame);
                }
            }
        }
    }
}

fn fill_path(context: &mut RenderContext, path: &BezPath, rule: FillRule, transform: Affine) {
    context.set_transform(transform);
    context.set_fill_rule(if rule == FillRule::EvenOdd { Fill::EvenOdd } else { Fill::NonZero });
    context.fill_path(path);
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

fn paint(Colour { r, g, b, a }: Colour) -> AlphaColor<Srgb> {
    AlphaColor::from_rgba8(r, g, b, a)
}
