//! Glyphs, terminators and markers: as impostors, atlas quads, or meshes and pens, by their size.

use std::sync::Arc;

use callout_core::scene::{FillRule, Glyph, Ink, Shape, Stroke};
use callout_core::tessellate::weight::BOLDEST_PEN;
use callout_core::tessellate::{CurvePoint, Flattener};
use glam::{DAffine3, DVec3};

use super::{Encoder, unit_of};
use crate::gpu::Detail;
use crate::gpu::atlas::AtlasEntry;
use crate::gpu::lod::LodSelector;
use crate::gpu::palette::Paint;
use crate::gpu::record::{PaintId, Record, Sampling};
use crate::gpu::shapes::ShapeRegion;

/// The densities of the atlas in texels to a shape's unit, each with the most pixels to that unit
/// for which it serves. Mip levels serve the smaller sizes. The densities are few, since each one
/// has every glyph painted again in the middle of a zoom.
const DENSITIES: [(u32, f64); 2] = [(32, 13.0), (64, 40.0)];
/// The density and the most pixels to a unit for soft cells, which need three texels to a pixel.
const SOFT_DENSITY: (u32, f64) = (32, 10.8);
/// The density and the most pixels to a unit for tiny shapes.
const TINY_DENSITY: (u32, f64) = (16, LARGEST_TINY_SHAPE);
/// The densities, each with its most pixels to a unit, for impostors of text.
const IMPOSTOR_DENSITIES: [(u32, f64); 2] = [(1, 0.8), (4, LARGEST_TINY_SHAPE)];
/// A shape with no more pixels than this to its unit cannot be read.
const LARGEST_TINY_SHAPE: f64 = 3.2;
/// In a close-up, a shape with more pixels than this to its unit is cut to the picture.
const LARGEST_WHOLE_SHAPE: f64 = 4096.0;
/// Chords of a pen that turn by fewer radians than this meet in a mitre.
const GENTLE_TURN: f64 = 0.4;

impl Encoder<'_> {
    pub(super) fn shape(&mut self, ink: Ink, shape: &Arc<Shape>, frame: &DAffine3) {
        if shape.bounds().is_empty() {
            return;
        }
        let unit = unit_of(frame);
        if let Some(frustum) = self.cut {
            let corners = shape.bounds().inflated(BOLDEST_PEN).corners();
            let corners = corners.map(|corner| frame.transform_point3(corner.extend(0.0)));
            if frustum.misses(&corners) {
                return;
            }
            self.selector = LodSelector::new(frustum.scale(corners) as f32, Detail::Exact);
        }
        if !shape.blank().is_empty() {
            self.shape_region(Ink::Paper, shape, ShapeRegion::Blank, frame, unit);
        }
        self.shape_region(ink, shape, ShapeRegion::Ink, frame, unit);
    }

    /// Encodes glyphs as one atlas quad, if they are tiny. `None` if they must be encoded one by
    /// one.
    pub(super) fn impostor<'g>(
        &mut self,
        ink: Ink,
        glyphs: impl ExactSizeIterator<Item = Glyph<'g>> + Clone,
        frame: &DAffine3,
    ) -> Option<()> {
        if glyphs.len() < 2 || self.cut.is_some() {
            return None;
        }
        let axes = glyphs.clone().flat_map(|g| [g.transform.x_axis, g.transform.y_axis]);
        let size = axes.map(|axis| axis.length_squared()).fold(0.0, f32::max).sqrt();
        let frame = *frame * DAffine3::from_scale(DVec3::splat(size.into()));
        let unit = unit_of(&frame);
        let (density, _) =
            IMPOSTOR_DENSITIES.into_iter().find(|&(_, most)| self.selector.fits(unit, most))?;
        let cell = self.shapes.impostor(glyphs, size, density)?;
        self.atlas_quad(ink, &cell, &frame, Sampling::Tiny);
        Some(())
    }

    pub(super) fn atlas_quad(
        &mut self,
        ink: Ink,
        cell: &AtlasEntry,
        frame: &DAffine3,
        sampling: Sampling,
    ) {
        let paint = self.palette.id(Paint::plain(ink));
        let corner = self.local(frame.transform_point3(cell.grid.corner.as_dvec2().extend(0.0)));
        let axes = [frame.x_axis, frame.y_axis].map(|axis| axis.as_vec3() / cell.grid.density);
        self.records.push(Record::atlas_quad(paint, cell, corner, axes, sampling));
    }

    /// Encodes a shape's blank or its ink. `unit` is the length of the shape's unit in the scene.
    fn shape_region(
        &mut self,
        ink: Ink,
        shape: &Arc<Shape>,
        region: ShapeRegion,
        frame: &DAffine3,
        unit: f64,
    ) {
        let stroked = region == ShapeRegion::Ink && !shape.stroke().is_empty();
        if let Some((density, sampling)) = self.sampling(shape, stroked, frame, unit)
            && let Some(cell) =
                self.shapes.cell(shape, region, density, sampling == Sampling::Prefiltered)
        {
            return self.atlas_quad(ink, &cell, frame, sampling);
        }

        let (path, rule) = region.path(shape);
        if self.cut.is_some() && !self.selector.fits(unit, LARGEST_WHOLE_SHAPE) {
            self.region(Paint::plain(ink), path, rule, frame);
            if stroked && shape.pen() > 0.0 {
                let inked =
                    self.flattener(path).within(frame).pen_region(shape.stroke(), shape.pen());
                self.region(Paint::plain(ink), &inked, FillRule::NonZero, frame);
            } else if stroked {
                self.curve(ink, &shape.stroke().clone().transformed(frame), &Stroke::default());
            }
            return;
        }
        let pixels = unit * self.selector.step();
        match self.shapes.mesh(shape, region, pixels).cloned() {
            Some(mesh) => self.islands(Paint::plain(ink), &mesh.transformed(frame)),
            None => self.region(Paint::plain(ink), path, rule, frame),
        }
        if stroked {
            let paint = self.palette.id(Paint::plain(ink));
            Flattener::AtScale(pixels)
                .for_each_run(shape.stroke(), |run| self.pen(paint, run, shape, frame));
        }
    }

    /// The density and the taps for a shape, if it is small enough for the atlas.
    fn sampling(
        &mut self,
        shape: &Shape,
        stroked: bool,
        frame: &DAffine3,
        unit: f64,
    ) -> Option<(u32, Sampling)> {
        let mut first = |densities: &[(u32, f64)]| {
            densities
                .iter()
                .find(|(_, most)| self.selector.fits(unit, *most))
                .map(|&(density, _)| density)
        };
        if let Some(density) = first(&[TINY_DENSITY]) {
            return Some((density, Sampling::Tiny));
        }
        if is_even(frame)
            && let Some(density) = first(&[SOFT_DENSITY])
        {
            return Some((density, Sampling::Prefiltered));
        }
        // An atlas quad widens a pen by blending in the boldest one. On a large hairline shape that
        // would show as a smear, so those leave the atlas sooner.
        let hairline = stroked && shape.pen() < BOLDEST_PEN / 2.0;
        Some((
            first(&DENSITIES[..DENSITIES.len() - usize::from(hairline)])?,
            Sampling::Supersampled,
        ))
    }

    fn pen(&mut self, paint: PaintId, run: &[CurvePoint], shape: &Shape, frame: &DAffine3) {
        let mut points: Vec<DVec3> = run.iter().map(|vertex| vertex.point).collect();
        points.dedup();
        let bend = |index: usize| {
            let &[a, b, c] = points.get(index.checked_sub(1)?..)?.first_chunk()?;
            let turn = (b - a).truncate().angle_to((c - b).truncate());
            (turn.abs() < GENTLE_TURN).then(|| (turn / 2.0).tan() as f32)
        };
        for (i, (&a, &b)) in points.iter().zip(&points[usize::from(points.len() > 1)..]).enumerate()
        {
            let along = (b - a).normalize_or(DVec3::X);
            let axes = [along, DVec3::Z.cross(along)].map(|v| frame.transform_vector3(v).as_vec3());
            let ends = [a, b].map(|end| self.local(frame.transform_point3(end)));
            let sizes = [shape.pen() as f32, a.distance(b) as f32];
            self.records.push(Record::pen(paint, ends, axes, sizes, [bend(i), bend(i + 1)]));
        }
    }
}

/// Whether a frame is about parallel to the xy plane, and scales about equally in all directions.
fn is_even(frame: &DAffine3) -> bool {
    let [x, y] = [frame.x_axis, frame.y_axis];
    x.length_squared() + y.length_squared() <= 2.1 * x.cross(y).z.abs()
}
