//! Glyphs, terminators and markers: from masks if they are small, else as outlines.

use callout_core::scene::{FillRule, Ink, Shape, Symbol, Text};
use callout_core::tessellate::{Flattener, weight};
use glam::{DAffine2, DAffine3, DVec3};
use vello_cpu::kurbo::Affine;

use super::Painter;
use crate::cpu::outlines::{LARGEST_UNIT, OutlineKind};
use crate::cpu::speck::Square;
use crate::cpu::surface::Brush;

impl Painter<'_> {
    pub(super) fn text(&mut self, ink: Ink, text: &Text) {
        let plane = self.untested_flat().map(|flat| flat.within(&text.frame));
        let (brush, mut specks) = (self.brush(ink, 1.0), Square::default());
        for glyph in text.glyphs() {
            let to_pixels = plane.map(|plane| plane * glyph.transform.as_daffine2());
            if to_pixels.and_then(|own| self.blit(glyph.shape, &own, brush, &mut specks)).is_none()
            {
                self.outlined(ink, glyph.shape, &glyph.frame(&text.frame));
            }
        }
        self.canvas.square(specks, brush);
    }

    pub(super) fn symbol(&mut self, ink: Ink, Symbol { frame, shape }: &Symbol) {
        let to_pixels = self.untested_flat().map(|flat| flat.within(frame));
        let (brush, mut specks) = (self.brush(ink, 1.0), Square::default());
        match to_pixels.and_then(|own| self.blit(shape, &own, brush, &mut specks)) {
            Some(()) => self.canvas.square(specks, brush),
            None => self.outlined(ink, shape, frame),
        }
    }

    /// Paints a shape from its masks. `None` if it is too large to have any. A speck is left in
    /// `specks`, for the caller to paint.
    #[inline(always)]
    fn blit(
        &mut self,
        shape: &Shape,
        to_pixels: &DAffine2,
        brush: Brush,
        specks: &mut Square,
    ) -> Option<()> {
        let (masks, origin) =
            (self.masks.get(shape, to_pixels.matrix2.as_mat2())?, to_pixels.translation);
        if let Some(speck) = &masks.speck {
            if let Some(full) = specks.gather(speck.at(origin)) {
                self.canvas.square(full, brush);
            }
            return Some(());
        }
        if let Some(blank) = &masks.blank {
            self.canvas.blit(blank, origin, self.paper);
        }
        if let Some(ink) = &masks.ink {
            self.canvas.blit(ink, origin, brush);
        }
        Some(())
    }

    fn outlined(&mut self, ink: Ink, shape: &Shape, frame: &DAffine3) {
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
            let brush = self.brush(ink, 1.0);
            match (affine, kind) {
                (Some(to), _) => {
                    self.canvas.fill(self.outlines.get(shape, kind, size), rule, to, brush)
                }
                (None, OutlineKind::Stroke { .. }) => {
                    let flattener = Flattener::Clipped(self.frustum).within(frame);
                    self.fill(&flattener.pen_region(path, pen), rule, frame, brush);
                }
                (None, _) => self.fill(path, rule, frame, brush),
            }
        }
    }
}
