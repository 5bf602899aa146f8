//! The quads that the shaders draw. Each primitive's file in shaders/ says what its words mean.

use bytemuck::{Pod, Zeroable};
use callout_core::scene::Ink;
use glam::{DVec2, DVec3, Vec3};

use super::atlas::AtlasEntry;
use super::bucket::Bucket;
use super::palette::Paint;

/// Records, or paints, in one row of their texture.
pub(super) const ROW_LENGTH: u32 = 256;

const KIND: u32 = 3;
const LINE: u32 = 0;
const PEN: u32 = 1;
const ATLAS_QUAD: u32 = 2;
const FILL: u32 = 3;
const PAPER: u32 = 4;
const JOINS_BEFORE: u32 = 8;
const JOINS_AFTER: u32 = 16;
const FRINGE: u32 = 32;
const DASHED: u32 = 64;
const TINY_SHAPE: u32 = 128;
const PREFILTERED: u32 = JOINS_BEFORE;
const BRIDGE: u32 = JOINS_BEFORE;
const PAINT_SHIFT: u32 = 8;

/// Names an entry of the palette.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PaintId(u32);

impl PaintId {
    pub fn new(index: usize, paint: &Paint) -> Self {
        let paper = if paint.ink == Ink::Paper { PAPER } else { 0 };
        Self((index as u32) << PAINT_SHIFT | paper | if paint.period > 0.0 { DASHED } else { 0 })
    }
}

/// How an atlas quad reads the atlas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sampling {
    /// One tap of a coarse level, for what is too small to read.
    Tiny = TINY_SHAPE as isize,
    /// One tap of the level of a soft cell that fits, as long as the view is square on.
    Prefiltered = PREFILTERED as isize,
    /// Four taps of a fine level.
    Supersampled = 0,
}

/// One quad, as five texels. Points are measured from the anchor of the draw.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Record {
    head: [u32; 4],
    body: [[u32; 4]; 4],
}

impl Record {
    pub const TEXELS: u32 = 5;

    /// A chord between its neighbours, with the length along the curve at each end.
    pub fn line(
        paint: PaintId,
        [a, b]: [Vec3; 2],
        along: [f32; 2],
        joins: [Option<Vec3>; 2],
    ) -> Self {
        Self {
            head: [paint.0 | LINE | join_flags(joins), 0, 0, 0],
            body: [
                texel(joins[0].unwrap_or(a), 0),
                texel(a, along[0].to_bits()),
                texel(b, along[1].to_bits()),
                texel(joins[1].unwrap_or(b), 0),
            ],
        }
    }

    /// A chord of a shape's stroke. `axes` are a unit of the shape along it and across it, and
    /// `bends` the tangent of half the turn at each end that is mitred.
    pub fn pen(
        paint: PaintId,
        [a, b]: [Vec3; 2],
        axes: [Vec3; 2],
        [pen, length]: [f32; 2],
        bends: [Option<f32>; 2],
    ) -> Self {
        let [before, after] = bends.map(|bend| bend.unwrap_or_default().to_bits());
        Self {
            head: [paint.0 | PEN | join_flags(bends), pen.to_bits(), length.to_bits(), 0],
            body: [texel(axes[0], 0), texel(a, before), texel(b, after), texel(axes[1], 0)],
        }
    }

    /// A cell of the atlas with its first texel at `corner`. `axes` are one texel along and up.
    pub fn atlas_quad(
        paint: PaintId,
        cell: &AtlasEntry,
        corner: Vec3,
        axes: [Vec3; 2],
        sampling: Sampling,
    ) -> Self {
        let place = cell.place.x | cell.place.y << 10 | cell.place.page << 20;
        let size = cell.grid.size[0] | cell.grid.size[1] << 16;
        Self {
            head: [paint.0 | ATLAS_QUAD | sampling as u32, place, size, cell.pen.to_bits()],
            body: [
                texel(corner, cell.grid.density.to_bits()),
                texel(axes[0], cell.grid.top_level),
                texel(axes[1], 0),
                [0; 4],
            ],
        }
    }

    /// A triangle of an island. Each corner is a point and its mitre.
    pub fn triangle(island: IslandHead, [a, b, c]: [(Vec3, DVec2); 3]) -> Self {
        Self { head: island.0, body: [a, b, c, c].map(corner) }
    }

    /// The soft edge along one piece of an island's boundary.
    pub fn fringe(IslandHead(mut head): IslandHead, [a, b]: [(Vec3, DVec2); 2]) -> Self {
        head[0] |= FRINGE;
        Self { head, body: [a, b, a, b].map(corner) }
    }

    /// The strip between a stretch of one chord and a stretch of another beside it.
    pub fn bridge(paint: PaintId, corners: [Vec3; 4]) -> Self {
        Self {
            head: [paint.0 | FILL | BRIDGE, 0, 0, 0],
            body: corners.map(|point| texel(point, 0)),
        }
    }

    /// The index of the record's paint in the palette.
    pub fn paint(&self) -> usize {
        (self.head[0] >> PAINT_SHIFT) as usize
    }

    pub fn bucket(&self) -> Bucket {
        match self.head[0] & KIND {
            LINE if self.head[0] & DASHED != 0 => Bucket::Dashed,
            LINE => Bucket::Solid,
            PEN => Bucket::Pen,
            ATLAS_QUAD if self.head[0] & TINY_SHAPE != 0 => Bucket::Tiny,
            ATLAS_QUAD if self.head[0] & PREFILTERED != 0 => Bucket::Prefiltered,
            ATLAS_QUAD => Bucket::AtlasQuad,
            _ => Bucket::Fill,
        }
    }

    pub fn is_paper(&self) -> bool {
        self.head[0] & PAPER != 0
    }
}

/// What the records of one island share.
#[derive(Clone, Copy)]
pub(super) struct IslandHead([u32; 4]);

impl IslandHead {
    pub fn new(paint: PaintId, thickness: f64, axes: [DVec3; 2]) -> Self {
        let [x, y] = axes.map(|axis| {
            let [x, y, z] = axis.to_array().map(|c| (c * 511.0 + 512.5) as u32);
            x | y << 10 | z << 20
        });
        Self([paint.0 | FILL, (thickness.min(1e18) as f32).to_bits(), x, y])
    }
}

fn join_flags<T>([before, after]: [Option<T>; 2]) -> u32 {
    before.map_or(0, |_| JOINS_BEFORE) | after.map_or(0, |_| JOINS_AFTER)
}

fn corner((point, mitre): (Vec3, DVec2)) -> [u32; 4] {
    let [x, y] = mitre.to_array().map(|c| (c * 8192.0 + 32768.5) as u32);
    texel(point, x | y << 16)
}

fn texel(vector: Vec3, word: u32) -> [u32; 4] {
    [vector.x.to_bits(), vector.y.to_bits(), vector.z.to_bits(), word]
}
