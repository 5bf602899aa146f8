//! Paints the six primitives on a canvas.

mod curve;
mod shape;

use callout_core::geometry::{Bounds, Path};
use callout_core::limits::Limits;
use callout_core::scene::{
    Appearance, Colour, FillRule, Ink, Item, Primitive, Triangles, Viewport,
};
use callout_core::tessellate::{Flattener, Frustum};
use glam::{DAffine2, DAffine3, DVec2, DVec3, Vec2, Vec4Swizzles};
use vello_cpu::kurbo::{Affine, BezPath, Point, StrokeCtx};

use super::canvas::{Canvas, Occluder};
use super::masks::{Masks, SharedMasks};
use super::outlines::Outlines;
use super::surface::{Brush, Surface};
use crate::shading::DepthImage;
use curve::Polylines;

/// How far outside the tile areas are cut off, in pixels.
const MARGIN: f64 = 2.0;
/// A triangle takes its depth from a plane if it is this near to it, as a share of its mark's size.
const COPLANAR: f64 = 1e-4;
/// How many depth planes one mark may have. The last takes all the triangles that are left.
const MOST_PLANES: usize = 32;

/// The map to pixels of a parallel view that cuts nothing off by its depth.
#[derive(Clone, Copy)]
struct FlatView {
    axes: [DVec2; 3],
    origin: DVec2,
}

impl FlatView {
    fn of(viewport: &Viewport) -> Option<Self> {
        let matrix = viewport.to_pixels();
        let (axes, last) = ([0, 1, 2].map(|axis| matrix.col(axis)), matrix.w_axis);
        let is_flat = axes.iter().all(|axis| axis.zw() == DVec2::ZERO);
        (is_flat && last.w == 1.0 && (0.0..=1.0).contains(&last.z))
            .then(|| Self { axes: axes.map(|axis| axis.xy()), origin: last.xy() })
    }

    fn step(&self, vector: DVec3) -> DVec2 {
        self.axes[0] * vector.x + self.axes[1] * vector.y + self.axes[2] * vector.z
    }

    fn project(&self, point: DVec3) -> DVec2 {
        self.step(point) + self.origin
    }

    /// The map from a frame's xy plane to pixels.
    fn within(&self, frame: &DAffine3) -> DAffine2 {
        let [x, y] = [frame.x_axis, frame.y_axis].map(|axis| self.step(axis));
        DAffine2::from_cols(x, y, self.project(frame.translation))
    }
}

/// Paints one tile.
pub(super) struct Painter<'a> {
    canvas: Canvas<'a>,
    viewport: Viewport,
    frustum: Frustum,
    flat: Option<FlatView>,
    appearance: &'a Appearance,
    limits: &'a Limits,
    masks: Masks<'a>,
    outlines: Outlines,
    highlight: Option<Colour>,
    paper: Brush,
    /// The two inks last asked for, and their colours.
    inks: [(Ink, Colour); 2],

    // Scratch space, kept to save allocations.
    stroker: StrokeCtx,
    polylines: [Polylines; 3],
    points: Vec<Vec2>,
}

impl<'a> Painter<'a> {
    pub fn new(
        surface: Surface<'a>,
        viewport: Viewport,
        appearance: &'a Appearance,
        limits: &'a Limits,
        masks: &'a SharedMasks,
    ) -> Self {
        let paper = appearance.background;
        Self {
            canvas: Canvas::new(surface),
            viewport,
            frustum: Frustum::new(&viewport, viewport.rect().inflated(MARGIN)),
            flat: FlatView::of(&viewport),
            appearance,
            limits,
            masks: Masks::new(masks, appearance.thinnest_line),
            outlines: Outlines::default(),
            highlight: None,
            paper: if paper.a == 0 { Brush::ERASER } else { Brush::new(paper, 1.0) },
            inks: [(Ink::Paper, paper); 2],
            stroker: StrokeCtx::default(),
            polylines: Default::default(),
            points: Vec::new(),
        }
    }

    /// Sets the depth image that later ink is tested against, with the factors on the opacity of
    /// visible and of hidden ink. `None` turns the test off.
    pub fn test_against(&mut self, faces: Option<(&'a DepthImage, [f32; 2])>, is_close: bool) {
        self.canvas.occluder =
            faces.map(|(depth, opacities)| Occluder { depth, opacities, is_close });
    }

    pub fn item(&mut self, item: &Item, highlight: Option<Colour>) {
        self.highlight = highlight;
        for mark in item.marks() {
            let ink = mark.ink;
            match &mark.primitive {
                Primitive::Curve(curve) => self.curve(ink, curve),
                Primitive::Text(text) => self.text(ink, text),
                Primitive::Symbol(symbol) => self.symbol(ink, symbol),
                Primitive::Fill(area) => {
                    let brush = self.brush(ink, 1.0);
                    self.fill(&area.boundary, FillRule::EvenOdd, &area.frame, brush);
                }
                Primitive::Hatch(hatch) => self.hatch(ink, hatch),
                Primitive::Triangles(triangles) => self.triangles(ink, triangles),
            }
        }
    }

    pub fn finish(self) {
        self.canvas.finish();
    }

    /// The view, if marks can go to its pixels with no test against faces or depth.
    fn untested_flat(&self) -> Option<FlatView> {
        self.flat.filter(|_| self.canvas.occluder.is_none())
    }

    fn brush(&mut self, ink: Ink, tone: f64) -> Brush {
        if ink == Ink::Paper {
            return Brush {
                opacity: (f64::from(self.paper.opacity) * tone + 0.5) as u8,
                ..self.paper
            };
        }
        if self.inks[0].0 != ink {
            self.inks.reverse();
            if self.inks[0].0 != ink {
                self.inks[0] = (ink, self.appearance.ink(ink));
            }
        }
        Brush::new(self.highlight.unwrap_or(self.inks[0].1), tone)
    }

    fn fill(&mut self, path: &Path, rule: FillRule, frame: &DAffine3, brush: Brush) {
        let polygons = Flattener::Clipped(self.frustum).within(frame).polygons(path);
        let frustum = self.frustum.within(frame);
        let mut pixels = BezPath::new();
        for polygon in polygons {
            add_polygon(&mut pixels, polygon.iter().map(|&point| pixel(&frustum, point)));
        }
        self.canvas.set_frame(frame, || path.bounds().xy());
        self.canvas.fill(&pixels, rule, Affine::IDENTITY, brush);
    }

    fn triangles(&mut self, ink: Ink, triangles: &Triangles) {
        let seen = self.frustum.clip_mesh(triangles);
        let corners = |triangle: &[u32; 3]| triangle.map(|index| seen.points[index as usize]);
        let triangles = seen.indices.iter().map(corners);
        let brush = self.brush(ink, 1.0);
        if self.canvas.occluder.is_none() {
            return self.fill_triangles(triangles, brush);
        }
        for (normal, coplanar) in by_plane(triangles.collect()) {
            let bounds = || Bounds::around(coplanar.as_flattened().iter().copied());
            self.canvas.set_plane(coplanar[0][0], normal, bounds);
            self.fill_triangles(coplanar.into_iter(), brush);
        }
    }

    /// Fills triangles as one path, all wound alike, so that shared edges cancel and leave no seam.
    fn fill_triangles(&mut self, triangles: impl Iterator<Item = [DVec3; 3]>, brush: Brush) {
        let mut pixels = BezPath::new();
        for triangle in triangles {
            let [a, b, c] = triangle.map(|point| pixel(&self.frustum, point));
            let corners = if (b - a).cross(c - a) < 0.0 { [c, b, a] } else { [a, b, c] };
            add_polygon(&mut pixels, corners.into_iter());
        }
        self.canvas.fill(&pixels, FillRule::NonZero, Affine::IDENTITY, brush);
    }
}

/// Sorts triangles into those that share a plane, each with its normal.
fn by_plane(mut rest: Vec<[DVec3; 3]>) -> Vec<(DVec3, Vec<[DVec3; 3]>)> {
    let normal_of = |[a, b, c]: &[DVec3; 3]| (b - a).cross(c - a);
    let tolerance = Bounds::around(rest.as_flattened().iter().copied()).size().length() * COPLANAR;
    let by_area = |a: &&_, b: &&_| normal_of(a).length().total_cmp(&normal_of(b).length());
    let mut planes = Vec::new();
    // A sliver's normal is mostly rounding error, so the largest triangle gives the plane.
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
