//! Glyphs, terminators and markers, each tessellated once for each size that it is needed at.

use std::collections::HashMap;

use glam::{Affine2, Vec2};

use super::atlas::{Atlas, AtlasEntry, MOST_PAGES};
use super::coverage::{Coverage, Grid};
use super::impostor::{Impostor, Splat, splats};
use crate::geometry::{Path, Rect};
use crate::scene::{FillRule, Glyph, Shape, Triangles};
use crate::tessellate::weight::BOLDEST_PEN;
use crate::tessellate::{Flattener, fill};

/// Larger shapes are drawn as meshes, whatever their unit.
const LARGEST_CELL: u32 = 256;
/// Impostors leave the rest of the atlas to single shapes, which have no other cheap form.
const MOST_PAGES_WITH_IMPOSTORS: usize = MOST_PAGES / 2;
/// Splats are made from a coverage that is fine enough for a pen.
const FINE_DENSITY: u32 = 16;

/// The parts of a shape that take different inks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum ShapeRegion {
    Blank,
    Ink,
}

impl ShapeRegion {
    /// The path that is filled.
    pub fn path(self, shape: &Shape) -> (&Path, FillRule) {
        match self {
            Self::Blank => (shape.blank(), FillRule::NonZero),
            Self::Ink => (shape.fill(), shape.fill_rule()),
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Shapes {
    pub atlas: Atlas,
    /// By the texels to a unit, and whether they are soft.
    cells: HashMap<(u64, ShapeRegion, u32, bool), Option<AtlasEntry>>,
    /// By the density of the impostors that they are for.
    splats: HashMap<(u64, u32), Option<Vec<Splat>>>,
    /// By the pixels to a unit at which the mesh is smooth.
    meshes: HashMap<(u64, ShapeRegion, u32), Option<Triangles>>,
}

impl Shapes {
    /// The filled region of a part, smooth at up to `unit` pixels to the unit.
    pub fn mesh(&mut self, shape: &Shape, region: ShapeRegion, unit: f64) -> Option<&Triangles> {
        let unit = (unit.clamp(1.0, 1e9) as u32).next_power_of_two();
        let mesh = self.meshes.entry((shape.key(), region, unit));
        mesh.or_insert_with(|| tessellate(shape, region, unit)).as_ref()
    }

    /// The place of a part in the atlas, at `density` texels to the unit, if it can have one.
    pub fn cell(
        &mut self,
        shape: &Shape,
        region: ShapeRegion,
        density: u32,
        is_soft: bool,
    ) -> Option<AtlasEntry> {
        *self.cells.entry((shape.key(), region, density, is_soft)).or_insert_with(|| {
            let (grid, channels) = cover(shape, region, density)?;
            self.atlas.add(Grid { is_soft, ..grid }, shape.pen() as f32, channels)
        })
    }

    /// A new cell with all the glyphs in it, where `unit` in the plane of their text is one unit.
    pub fn impostor(&mut self, glyphs: &[Glyph], unit: f32, density: u32) -> Option<AtlasEntry> {
        let shrink = Affine2::from_scale(Vec2::splat(unit.recip()));
        let (mut bounds, mut pen) = (Rect::EMPTY, BOLDEST_PEN);
        let inked = || {
            glyphs
                .iter()
                .filter(|glyph| !glyph.shape.bounds().is_empty())
                .map(|glyph| (&glyph.shape, glyph.transform()))
        };
        for (shape, transform) in inked() {
            let place = shrink * transform;
            let centre = place.transform_point2(shape.bounds().centre().as_vec2()).as_dvec2();
            let half = (place.matrix2.abs() * shape.bounds().size().as_vec2()).as_dvec2() / 2.0;
            bounds = bounds.union(Rect { min: centre - half, max: centre + half });
            pen = if shape.stroke().is_empty() { pen } else { pen.min(shape.pen()) };
        }
        let mut impostor = Impostor::new(bounds, density);
        let crowded = self.atlas.page_count() > MOST_PAGES_WITH_IMPOSTORS;
        if crowded || bounds.is_empty() || impostor.grid.longer_side() > LARGEST_CELL {
            return None;
        }
        for (shape, transform) in inked() {
            let known = self.splats.entry((shape.key(), density)).or_insert_with(|| {
                let (grid, channels) = cover(shape, ShapeRegion::Ink, FINE_DENSITY)?;
                let halvings = (FINE_DENSITY / (density * Impostor::FINENESS)).ilog2();
                let channels = channels.map(|fine| (0..halvings).fold(fine, |c, _| c.halved()));
                let density = (density * Impostor::FINENESS) as f32;
                let grid = Grid { density, size: channels[0].size, ..grid };
                Some(splats(&grid, &channels)).filter(|_| shape.blank().is_empty())
            });
            impostor.add(known.as_ref()?, shrink * transform);
        }
        self.atlas.add(impostor.grid, pen as f32, impostor.channels())
    }
}

/// A part as it is, and with its stroke drawn by the boldest pen.
fn cover(shape: &Shape, region: ShapeRegion, density: u32) -> Option<(Grid, [Coverage; 2])> {
    let mut bounds = region.path(shape).0.bounds().xy();
    let mut polylines = Vec::new();
    let pens = [shape.pen(), shape.pen().max(BOLDEST_PEN)];
    if region == ShapeRegion::Ink {
        bounds = bounds.union(shape.stroke().bounds().xy().inflated(pens[1] / 2.0));
        Flattener::AtScale(density.into()).for_each_run(shape.stroke(), |run| {
            polylines.push(run.iter().map(|vertex| vertex.point).collect());
        });
    }
    let grid = Grid::over(bounds, density as f32);
    if grid.longer_side() > LARGEST_CELL {
        return None;
    }
    let filled = Coverage::of_mesh(&grid, &tessellate(shape, region, density)?);
    Some((grid, pens.map(|pen| filled.clone().stroked(&grid, &polylines, pen))))
}

fn tessellate(shape: &Shape, region: ShapeRegion, unit: u32) -> Option<Triangles> {
    let (path, rule) = region.path(shape);
    fill(&Flattener::AtScale(unit.into()).polygons(path), rule)
}
