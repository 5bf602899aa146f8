//! Glyphs, terminators and markers, each tessellated or painted once for each size needed.
//!
//! A shape gets its place in the atlas at once, and is painted later with others, on all threads.

use std::collections::hash_map::Entry;
use std::sync::Arc;

use callout_core::geometry::{Path, Rect};
use callout_core::id::NumberMap;
use callout_core::parallel::*;
use callout_core::scene::{FillRule, Glyph, Shape, Triangles};
use callout_core::tessellate::weight::BOLDEST_PEN;
use callout_core::tessellate::{Flattener, TOLERANCE, fill};
use glam::{Affine2, Vec2};

use super::atlas::{Atlas, AtlasEntry, Cell, MOST_PAGES};
use super::coverage::{Coverage, Grid};
use super::impostor::{Impostor, Splat, splats};

/// How many cells may wait to be painted.
const MOST_PENDING: usize = 1024;
/// The longest side of a cell, in texels. Larger shapes are drawn as meshes, whatever their unit.
const LARGEST_CELL: u32 = 256;
/// Impostors leave the rest of the atlas to single shapes, which have no other cheap form.
const MOST_PAGES_WITH_IMPOSTORS: usize = MOST_PAGES / 2;
/// The density of the coverage that splats are made from, which is fine enough to show a pen.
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

/// What is to be painted into a cell.
#[derive(Debug)]
enum Content {
    Shape(Arc<Shape>, ShapeRegion),
    /// A line of text: the key of each glyph's splats, and where the glyph goes.
    Impostor(Vec<(SplatsKey, Affine2)>),
}

/// A shape's key, and the density of the impostors that its splats are for.
type SplatsKey = (u64, u32);

#[derive(Debug, Default)]
pub(super) struct Shapes {
    pub atlas: Atlas,
    /// The atlas for what only the current frame shows. That frame takes it over.
    pub frame_atlas: Atlas,
    /// The atlas cells, by shape, region, texels to a unit, and whether they are soft.
    cells: NumberMap<(u64, ShapeRegion, u32, bool), Option<AtlasEntry>>,
    /// The splats of each shape. `None` for a shape that can be in no impostor.
    splats: NumberMap<SplatsKey, Option<Vec<Splat>>>,
    /// The meshes, by shape, region, and the pixels to a unit at which the mesh is smooth.
    meshes: NumberMap<(u64, ShapeRegion, u32), Option<Triangles>>,
    pending_cells: Vec<(AtlasEntry, Content)>,
    pending_splats: Vec<(Arc<Shape>, u32)>,
}

impl Shapes {
    /// The mesh of a region's fill, smooth at up to `unit` pixels to the unit.
    pub fn mesh(&mut self, shape: &Shape, region: ShapeRegion, unit: f64) -> Option<&Triangles> {
        let unit = (unit.clamp(1.0, 1e9) as u32).next_power_of_two();
        let mesh = self.meshes.entry((shape.key(), region, unit));
        mesh.or_insert_with(|| tessellate(shape, region, unit)).as_ref()
    }

    /// The atlas cell of a shape's region, at `density` texels to the unit, if it can have one.
    pub fn cell(
        &mut self,
        shape: &Arc<Shape>,
        region: ShapeRegion,
        density: u32,
        is_soft: bool,
    ) -> Option<AtlasEntry> {
        let key = (shape.key(), region, density, is_soft);
        if let Some(&known) = self.cells.get(&key) {
            return known;
        }
        let grid = grid_of(shape, region, density).map(|grid| Grid { is_soft, ..grid });
        let content = Content::Shape(shape.clone(), region);
        let entry = grid.and_then(|grid| self.reserve(grid, shape.pen(), content));
        *self.cells.entry(key).or_insert(entry)
    }

    /// A new cell with all the glyphs in it. `unit` is the length, in the plane of their text, that
    /// gets `density` texels.
    pub fn impostor<'g>(
        &mut self,
        glyphs: impl ExactSizeIterator<Item = Glyph<'g>> + Clone,
        unit: f32,
        density: u32,
    ) -> Option<AtlasEntry> {
        let shrink = Affine2::from_scale(Vec2::splat(unit.recip()));
        let (mut bounds, mut pen) = (Rect::EMPTY, BOLDEST_PEN);
        let inked = || glyphs.clone().filter(|glyph| !glyph.shape.bounds().is_empty());
        for Glyph { shape, transform } in inked() {
            let place = shrink * transform;
            let centre = place.transform_point2(shape.bounds().centre().as_vec2()).as_dvec2();
            let half = (place.matrix2.abs() * shape.bounds().size().as_vec2()).as_dvec2() / 2.0;
            bounds = bounds.union(Rect { min: centre - half, max: centre + half });
            pen = if shape.stroke().is_empty() { pen } else { pen.min(shape.pen()) };
        }
        let grid = Impostor::grid(bounds, density);
        let crowded = self.atlas.page_count() > MOST_PAGES_WITH_IMPOSTORS;
        if crowded || bounds.is_empty() || grid.longer_side() > LARGEST_CELL {
            return None;
        }
        let mut placed = Vec::with_capacity(glyphs.len());
        for Glyph { shape, transform } in inked() {
            let key = (shape.key(), density);
            match self.splats.entry(key) {
                Entry::Occupied(known) => _ = known.get().as_ref()?,
                Entry::Vacant(new) => {
                    let fits = grid_of(shape, ShapeRegion::Ink, FINE_DENSITY).is_some();
                    new.insert((fits && shape.blank().is_empty()).then(Vec::new)).as_ref()?;
                    self.pending_splats.push((shape.clone(), density));
                }
            }
            placed.push((key, shrink * transform));
        }
        self.reserve(grid, pen, Content::Impostor(placed))
    }

    fn reserve(&mut self, grid: Grid, pen: f64, content: Content) -> Option<AtlasEntry> {
        let entry = self.atlas.reserve(grid, pen as f32)?;
        self.pending_cells.push((entry, content));
        if self.pending_cells.len() == MOST_PENDING {
            self.paint_pending();
        }
        Some(entry)
    }

    /// Paints the cells that have been given out.
    pub fn paint_pending(&mut self) {
        let made = self
            .pending_splats
            .par_drain(..)
            .map(|(shape, density)| ((shape.key(), density), splats_of(&shape, density)));
        self.splats.extend(made.collect::<Vec<_>>());
        let cells = self.pending_cells.par_iter().map(|(AtlasEntry { grid, .. }, content)| {
            let channels = match content {
                Content::Shape(shape, region) => cover(shape, *region, grid),
                Content::Impostor(glyphs) => {
                    let mut impostor = Impostor::new(*grid);
                    for (key, placement) in glyphs {
                        impostor.add(self.splats[key].as_deref().unwrap_or_default(), *placement);
                    }
                    impostor.channels().into()
                }
            };
            Cell::new(grid, channels)
        });
        let cells: Vec<Cell> = cells.collect();
        for ((entry, _), cell) in self.pending_cells.drain(..).zip(cells) {
            self.atlas.fill(entry.place, &cell);
        }
    }
}

/// The grid of texels over a shape's region. `None` if it is too large for a cell.
fn grid_of(shape: &Shape, region: ShapeRegion, density: u32) -> Option<Grid> {
    let bounds = match region {
        ShapeRegion::Blank => shape.blank().bounds().xy(),
        // The arm below would give the same, but the shape has these bounds ready.
        ShapeRegion::Ink if shape.stroke().is_empty() && shape.blank().is_empty() => shape.bounds(),
        ShapeRegion::Ink => {
            let stroked = shape.stroke().bounds().xy().inflated(shape.pen().max(BOLDEST_PEN) / 2.0);
            shape.fill().bounds().xy().union(stroked)
        }
    };
    Some(Grid::over(bounds, density as f32)).filter(|grid| grid.longer_side() <= LARGEST_CELL)
}

/// The coverage of a region as it is and, if it has a stroke, again with the boldest pen.
fn cover(shape: &Shape, region: ShapeRegion, grid: &Grid) -> Vec<Coverage> {
    let (flattener, (path, rule)) = (Flattener::AtScale(grid.density.into()), region.path(shape));
    // Only the points are wanted, so the flattener's lengths along the curve would be wasted.
    let contours = path.flatten(TOLERANCE / f64::from(grid.density));
    let polygons: Vec<_> = contours.into_iter().map(|contour| contour.points).collect();
    let filled = Coverage::of_polygons(grid, &polygons, rule);
    if region == ShapeRegion::Blank || shape.stroke().is_empty() {
        return vec![filled];
    }
    let mut polylines = Vec::new();
    flattener.for_each_run(shape.stroke(), |run| {
        polylines.push(run.iter().map(|vertex| vertex.point).collect());
    });
    let pens = [shape.pen(), shape.pen().max(BOLDEST_PEN)];
    pens.map(|pen| filled.clone().stroked(grid, &polylines, pen)).into()
}

fn splats_of(shape: &Shape, density: u32) -> Option<Vec<Splat>> {
    let grid = grid_of(shape, ShapeRegion::Ink, FINE_DENSITY)?;
    let (mut channels, density) =
        (cover(shape, ShapeRegion::Ink, &grid), density * Impostor::FINENESS);
    for _ in 0..(FINE_DENSITY / density).ilog2() {
        channels.iter_mut().for_each(|channel| *channel = channel.halved());
    }
    Some(splats(&Grid { density: density as f32, size: channels[0].size, ..grid }, &channels))
}

fn tessellate(shape: &Shape, region: ShapeRegion, unit: u32) -> Option<Triangles> {
    let (path, rule) = region.path(shape);
    fill(&Flattener::AtScale(unit.into()).polygons(path), rule)
}
