//! Glyphs, terminators and markers, each tessellated once for each size that it is needed at.

use std::collections::HashMap;

use super::atlas::{Atlas, Cell};
use super::coverage::{Coverage, Grid};
use crate::Path;
use crate::scene::{FillRule, Shape, Triangles};
use crate::tessellate::weight::BOLDEST_PEN;
use crate::tessellate::{Lens, fill};

/// Larger shapes are drawn as meshes, whatever their unit.
const LARGEST_CELL: u32 = 256;

/// The parts of a shape that take different inks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Part {
    Blank,
    Ink,
}

impl Part {
    /// The path that is filled.
    pub fn region(self, shape: &Shape) -> (&Path, FillRule) {
        match self {
            Self::Blank => (shape.blank(), FillRule::NonZero),
            Self::Ink => (shape.fill(), shape.fill_rule()),
        }
    }
}

#[derive(Debug, Default)]
pub(super) struct Shapes {
    pub atlas: Atlas,
    /// By the texels to a unit.
    cells: HashMap<(u64, Part, u32), Option<Cell>>,
    /// By the pixels to a unit at which the mesh is smooth.
    meshes: HashMap<(u64, Part, u32), Option<Triangles>>,
}

impl Shapes {
    /// The filled region of a part, smooth at up to `unit` pixels to the unit.
    pub fn mesh(&mut self, shape: &Shape, part: Part, unit: f64) -> Option<&Triangles> {
        let unit = (unit.clamp(1.0, 1e9) as u32).next_power_of_two();
        let mesh = self.meshes.entry((shape.key(), part, unit));
        mesh.or_insert_with(|| tessellate(shape, part, unit)).as_ref()
    }

    /// The place of a part in the atlas, at `density` texels to the unit, if it can have one.
    pub fn cell(&mut self, shape: &Shape, part: Part, density: u32) -> Option<Cell> {
        *self.cells.entry((shape.key(), part, density)).or_insert_with(|| {
            let mut bounds = part.region(shape).0.bounds().xy();
            let mut polylines = Vec::new();
            let pens = [shape.pen(), shape.pen().max(BOLDEST_PEN)];
            if part == Part::Ink {
                bounds = bounds.union(shape.stroke().bounds().xy().inflated(pens[1] / 2.0));
                Lens::Whole(density.into()).for_each_run(shape.stroke(), |run| {
                    polylines.push(run.iter().map(|station| station.point).collect());
                });
            }
            let grid = Grid::over(bounds, density as f32);
            if grid.longer_side() > LARGEST_CELL {
                return None;
            }
            let filled = Coverage::of_mesh(&grid, &tessellate(shape, part, density)?);
            let channels = pens.map(|pen| filled.clone().stroked(&grid, &polylines, pen));
            self.atlas.add(grid, shape.pen() as f32, channels)
        })
    }
}

fn tessellate(shape: &Shape, part: Part, unit: u32) -> Option<Triangles> {
    let (path, rule) = part.region(shape);
    fill(&Lens::Whole(unit.into()).polygons(path), rule)
}
