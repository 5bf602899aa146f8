//! vello's context, with the test of flat marks against the depth of faces.

use glam::{DAffine3, DVec3};
use vello_cpu::color::{AlphaColor, Srgb};
use vello_cpu::kurbo::{Affine, BezPath, Rect, Shape};
use vello_cpu::peniko::{BlendMode, Compose, Fill, Mix};
use vello_cpu::{
    PixmapMut, RasterizerSettings, RenderContext, RenderSettings, Resources, TargetInit,
};

use crate::geometry::{self, Bounds};
use crate::scene::{Colour, FillRule};
use crate::shading::{DepthImage, DepthPlane};

/// The faces that ink may be behind.
#[derive(Clone, Copy)]
pub(super) struct Occluder<'a> {
    pub depth: &'a DepthImage,
    /// The shares of its opacity that ink keeps in sight, and behind them.
    pub opacities: [f32; 2],
}

pub(super) struct Canvas<'a> {
    context: RenderContext,
    paint: AlphaColor<Srgb>,
    pub occluder: Option<Occluder<'a>>,
    /// Where the next paths lie. Without one they are not tested.
    pub plane: Option<DepthPlane>,
}

impl Canvas<'_> {
    pub fn new(size: [u32; 2]) -> Self {
        let settings = RenderSettings { num_threads: 0, ..Default::default() };
        let context = RenderContext::new_with(size[0] as u16, size[1] as u16, settings);
        Self { context, paint: AlphaColor::BLACK, occluder: None, plane: None }
    }

    pub fn set_paint(&mut self, colour: Colour, tone: f64, compose: Compose) {
        self.paint = paint(colour).multiply_alpha(tone as f32);
        self.context.set_blend_mode(BlendMode::new(Mix::Normal, compose));
    }

    /// The next paths lie in this plane, within some bounds.
    pub fn set_plane(&mut self, point: DVec3, normal: DVec3, bounds: impl FnOnce() -> Bounds) {
        let plane = |own: Occluder| DepthPlane::new(&own.depth.projection, point, normal, bounds());
        self.plane = self.occluder.map(plane);
    }

    /// The next paths lie in a rectangle of a frame's xy plane.
    pub fn set_frame(&mut self, frame: &DAffine3, rect: impl FnOnce() -> geometry::Rect) {
        let normal = frame.x_axis.cross(frame.y_axis);
        self.set_plane(frame.translation, normal, || Bounds::of_rect(rect(), frame));
    }

    pub fn fill(&mut self, path: &BezPath, rule: FillRule, transform: Affine) {
        let (Some(occluder), Some(plane)) = (self.occluder, self.plane) else {
            return self.fill_untested(path, rule, transform, 1.0);
        };
        // vello has no depth, so the visible pixels and the hidden ones each make a clipping path.
        let bounds = transform.transform_rect_bbox(path.control_box()).expand();
        let (width, height) = (self.context.width().into(), self.context.height().into());
        let columns = bounds.x0 as usize..(bounds.x1 as usize).min(width);
        let mut regions = <[BezPath; 2]>::default();
        let mut row = Vec::new();
        for y in bounds.y0 as usize..(bounds.y1 as usize).min(height) {
            row.clear();
            row.extend(columns.clone().map(|x| occluder.depth.hides_plane(&plane, [x, y])));
            let mut left = columns.start;
            for run in row.chunk_by(|a, b| a == b) {
                let [x0, y0, x1, y1] = [left, y, left + run.len(), y + 1].map(|n| n as f64);
                regions[usize::from(run[0])].extend(Rect::new(x0, y0, x1, y1).path_elements(1.0));
                left += run.len();
            }
        }
        let is_mixed = regions.iter().all(|region| !region.is_empty());
        for (region, opacity) in regions.iter().zip(occluder.opacities) {
            if region.is_empty() || opacity == 0.0 {
                continue;
            }
            if is_mixed {
                self.context.set_transform(Affine::IDENTITY);
                self.context.push_clip_path(region);
            }
            self.fill_untested(path, rule, transform, opacity);
            if is_mixed {
                self.context.pop_clip();
            }
        }
    }

    fn fill_untested(&mut self, path: &BezPath, rule: FillRule, transform: Affine, opacity: f32) {
        self.context.set_paint(self.paint.multiply_alpha(opacity));
        self.context.set_transform(transform);
        let rule = if rule == FillRule::EvenOdd { Fill::EvenOdd } else { Fill::NonZero };
        self.context.set_fill_rule(rule);
        self.context.fill_path(path);
    }

    /// Premultiplied RGBA, in rows from the top.
    pub fn finish(mut self, paper: Colour) -> Vec<u8> {
        let (width, height) = (self.context.width(), self.context.height());
        let mut pixels = vec![0; usize::from(width) * usize::from(height) * 4];
        let target_init = TargetInit::Clear(paint(paper));
        let settings = RasterizerSettings { target_init, ..Default::default() };
        self.context.flush();
        if let Some(target) = PixmapMut::new(width, height, &mut pixels) {
            self.context.render_with(target, &mut Resources::new(), settings);
        }
        pixels
    }
}

fn paint(Colour { r, g, b, a }: Colour) -> AlphaColor<Srgb> {
    AlphaColor::from_rgba8(r, g, b, a)
}
