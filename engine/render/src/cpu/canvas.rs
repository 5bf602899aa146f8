//! A tile's three ways of laying ink, kept in paint order: masks, thin lines and vello's paths.

use callout_core::geometry::{self, Bounds};
use callout_core::scene::FillRule;
use fearless_simd::{Level, dispatch};
use glam::{DAffine3, DVec2, DVec3, Vec2};
use vello_cpu::kurbo::{Affine, BezPath, Rect, Shape};

use super::mask::Mask;
use super::paths::Paths;
use super::speck::Square;
use super::surface::{Brush, Surface};
use super::thin_lines::ThinLines;
use crate::shading::{DepthImage, DepthPlane};

/// The depth of the shaded faces, which may hide ink.
#[derive(Clone, Copy)]
pub(super) struct Occluder<'a> {
    pub depth: &'a DepthImage,
    /// The factors on the opacity of ink that is visible, and of ink that is behind a face.
    pub opacities: [f32; 2],
    /// Whether lines are tested against the faces' own planes too.
    pub is_close: bool,
}

pub(super) struct Canvas<'a> {
    surface: Surface<'a>,
    level: Level,
    paths: Paths,
    thin_lines: ThinLines,
    pub occluder: Option<Occluder<'a>>,
    /// The plane that the next paths lie in. If `None`, they are not depth-tested.
    pub plane: Option<DepthPlane>,
}

impl<'a> Canvas<'a> {
    pub fn new(surface: Surface<'a>) -> Self {
        let (paths, thin_lines) = (Paths::default(), ThinLines::new(surface.size));
        Self { surface, level: Level::new(), paths, thin_lines, occluder: None, plane: None }
    }

    /// Sets the plane, and the bounds within it, by which the next paths are depth-tested.
    pub fn set_plane(&mut self, point: DVec3, normal: DVec3, bounds: impl FnOnce() -> Bounds) {
        let plane = |own: Occluder| DepthPlane::new(&own.depth.projection, point, normal, bounds());
        self.plane = self.occluder.map(plane);
    }

    /// Sets the plane for the next paths' depth test to a rectangle of a frame's xy plane.
    pub fn set_frame(&mut self, frame: &DAffine3, rect: impl FnOnce() -> geometry::Rect) {
        let normal = frame.x_axis.cross(frame.y_axis);
        self.set_plane(frame.translation, normal, || Bounds::of_rect(rect(), frame));
    }

    #[inline]
    pub fn blit(&mut self, mask: &Mask, origin: DVec2, brush: Brush) {
        let surface = &mut self.surface;
        self.paths.make_way(surface, brush, || mask.bounds(origin));
        dispatch!(self.level, simd => mask.blit(simd, surface, origin, brush));
    }

    #[inline]
    pub fn square(&mut self, square: Square, brush: Brush) {
        if !square.is_blank() {
            let [x, y] = square.at.map(f64::from);
            self.paths.make_way(&mut self.surface, brush, || [x, y, x + 2.0, y + 2.0]);
            square.paint(&mut self.surface, brush);
        }
    }

    /// Adds a polyline to those that [`Self::paint_thin_lines`] paints as one.
    pub fn add_thin_line(&mut self, points: &[Vec2], width: f64, is_round: [bool; 2]) {
        dispatch!(self.level, simd => self.thin_lines.add(simd, points, width as f32, is_round));
    }

    pub fn paint_thin_lines(&mut self, brush: Brush) {
        let (surface, lines) = (&mut self.surface, &mut self.thin_lines);
        self.paths.make_way(surface, brush, || lines.bounds());
        dispatch!(self.level, simd => lines.paint(simd, surface, brush));
    }

    pub fn fill(&mut self, path: &BezPath, rule: FillRule, transform: Affine, brush: Brush) {
        let (Some(occluder), Some(plane)) = (self.occluder, self.plane) else {
            return self.paths.fill(&mut self.surface, (path, rule, transform), None, brush);
        };
        // vello has no depth, so the visible pixels and the hidden ones each make a clipping path.
        let bounds = transform.transform_rect_bbox(path.control_box()).expand();
        let [width, height] = self.surface.size;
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
            if !region.is_empty() && opacity > 0.0 {
                let opacity = (f32::from(brush.opacity) * opacity + 0.5) as u8;
                let (clip, brush) = (is_mixed.then_some(region), Brush { opacity, ..brush });
                self.paths.fill(&mut self.surface, (path, rule, transform), clip, brush);
            }
        }
    }

    pub fn finish(mut self) {
        self.paths.paint(&mut self.surface);
    }
}
