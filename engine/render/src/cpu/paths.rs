//! The paths that vello has been given, and has not yet painted.

use callout_core::scene::FillRule;
use vello_cpu::color::AlphaColor;
use vello_cpu::kurbo::{Affine, BezPath, Rect};
use vello_cpu::peniko::Fill;
use vello_cpu::{
    PixmapMut, RasterizerSettings, RenderContext, RenderSettings, Resources, TargetInit,
};

use super::surface::{Brush, Surface};
use crate::shading::Pixel;

/// vello keeps all that it is given until it paints, so this bounds its memory.
const MOST_PATHS: usize = 8192;

#[derive(Default)]
pub(super) struct Paths {
    /// Made on first use, as many tiles need no vello.
    vello: Option<Box<(RenderContext, Resources)>>,
    count: usize,
    bounds: Rect,
    /// The colour of all the waiting paths. `None` if they have several.
    colour: Option<Pixel>,
    scratch: Vec<Pixel>,
}

impl Paths {
    /// Fills a path, or as much of it as is within `clip`.
    pub fn fill(
        &mut self,
        surface: &mut Surface<'_>,
        (path, rule, transform): (&BezPath, FillRule, Affine),
        clip: Option<&BezPath>,
        brush: Brush,
    ) {
        // vello's own blending never reaches what is already painted, so erasing is done apart.
        if self.count == MOST_PATHS || self.erases() != (brush.colour == Brush::ERASER.colour) {
            self.paint(surface);
        }
        let bounds = transform.transform_rect_bbox(path.control_box()).expand();
        (self.bounds, self.colour) = match self.count {
            0 => (bounds, Some(brush.colour)),
            _ => (self.bounds.union(bounds), self.colour.filter(|&own| own == brush.colour)),
        };
        self.count += 1;

        let (context, _) = &mut **self.vello.get_or_insert_with(|| {
            let [width, height] = surface.size.map(|side| side as u16);
            let settings = RenderSettings { num_threads: 0, ..Default::default() };
            Box::new((RenderContext::new_with(width, height, settings), Resources::new()))
        });
        if let Some(clip) = clip {
            context.set_transform(Affine::IDENTITY);
            context.push_clip_path(clip);
        }
        let [r, g, b, _] = brush.colour;
        context.set_paint(AlphaColor::from_rgba8(r, g, b, brush.opacity));
        context.set_transform(transform);
        context.set_fill_rule(if rule == FillRule::EvenOdd {
            Fill::EvenOdd
        } else {
            Fill::NonZero
        });
        context.fill_path(path);
        if clip.is_some() {
            context.pop_clip();
        }
    }

    fn erases(&self) -> bool {
        self.colour == Some(Brush::ERASER.colour)
    }

    /// Keeps paint order before ink is laid directly: paints the waiting paths now if they overlap
    /// its bounds and differ from it in colour.
    #[inline]
    pub fn make_way(
        &mut self,
        surface: &mut Surface<'_>,
        brush: Brush,
        bounds: impl FnOnce() -> [f64; 4],
    ) {
        if self.count > 0 && self.colour != Some(brush.colour) {
            let [left, top, right, bottom] = bounds();
            if self.bounds.overlaps(Rect::new(left, top, right, bottom)) {
                self.paint(surface);
            }
        }
    }

    pub fn paint(&mut self, surface: &mut Surface<'_>) {
        let (erases, count) = (self.erases(), std::mem::take(&mut self.count));
        let Some((context, resources)) = self.vello.as_deref_mut().filter(|_| count > 0) else {
            return;
        };
        // Only the paths' bounds are painted, so that frequent calls from `make_way` cost little.
        let Rect { x0, y0, x1, y1 } = self.bounds;
        let columns = x0 as usize / 4 * 4..(x1 as usize).min(surface.size[0]);
        let rows = y0 as usize / 4 * 4..(y1 as usize).min(surface.size[1]);
        if !columns.is_empty() && !rows.is_empty() {
            self.scratch.clear();
            rows.clone().for_each(|y| self.scratch.extend(&surface.row(y)[columns.clone()]));
            let target_init = match erases {
                true => TargetInit::Clear(AlphaColor::TRANSPARENT),
                false => TargetInit::SrcOver,
            };
            let offset = (-(columns.start as i32), -(rows.start as i32));
            let settings = RasterizerSettings { target_init, offset, ..Default::default() };
            let bytes = self.scratch.as_flattened_mut();
            context.flush();
            if let Some(target) = PixmapMut::new(columns.len() as u16, rows.len() as u16, bytes) {
                context.render_with(target, resources, settings);
            }
            for (y, painted) in rows.zip(self.scratch.chunks(columns.len())) {
                let row = &mut surface.row(y)[columns.clone()];
                if erases { erase(row, painted) } else { row.copy_from_slice(painted) }
            }
        }
        context.reset();
    }
}

fn erase(pixels: &mut [Pixel], eraser: &[Pixel]) {
    for (pixel, &[.., alpha]) in pixels.iter_mut().zip(eraser) {
        *pixel = pixel.map(|channel| ((u16::from(channel) * u16::from(!alpha) + 127) / 255) as u8);
    }
}
