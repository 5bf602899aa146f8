//! Fills whose boundaries cross themselves thousands of times.
//!
//! Triangles would be as many as the crossings, and take far longer to find. So such a fill is
//! rasterised for each picture, into cells of the frame's own atlas that are laid texel on pixel.

use callout_core::geometry::Rect;
use callout_core::parallel::*;
use callout_core::scene::FillRule;
use callout_core::tessellate::weight::BOLDEST_PEN;
use callout_core::tessellate::{Accumulator, Frustum};
use glam::{DAffine3, DVec2, DVec3, Vec2, dvec2};

use super::Encoder;
use crate::gpu::atlas::Cell;
use crate::gpu::coverage::{Coverage, Grid};
use crate::gpu::palette::Paint;
use crate::gpu::record::Sampling;

const MOST_CROSSINGS: usize = 2000;
/// Crossings are estimated from a sample, which pairs each edge with this many others.
const PAIRS: usize = 16;
/// The fewest crossings in the sample that count. Fewer could be chance.
const FEWEST_FOUND: usize = 8;
/// The width of a cell in pixels. Four cells, with their borders, span a page of the atlas.
const WIDTH: usize = 254;
/// The height of a cell in pixels. A row of cells is one task for a thread.
const HEIGHT: usize = 62;

pub(super) fn is_tangled(polygons: &[Vec<DVec3>]) -> bool {
    let count: usize = polygons.iter().map(Vec::len).sum();
    if count * count < 8 * MOST_CROSSINGS {
        return false;
    }
    let sides = polygons.iter().flat_map(|own| own.iter().zip(own.iter().cycle().skip(1)));
    let edges: Vec<[DVec2; 2]> = sides.map(|(a, b)| [a.truncate(), b.truncate()]).collect();
    let parts = |[a, b]: [DVec2; 2], [c, d]: [DVec2; 2]| {
        (b - a).perp_dot(c - a) * (b - a).perp_dot(d - a) < 0.0
    };
    let crosses = |&pair: &usize| {
        let other = (pair as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        let (own, other) = (edges[pair / PAIRS], edges[other as usize % count]);
        parts(own, other) && parts(other, own)
    };
    let found = (0..PAIRS * count).filter(crosses).count();
    found >= FEWEST_FOUND && found * count / (2 * PAIRS) > MOST_CROSSINGS
}

impl Encoder<'_> {
    /// Encodes polygons in `frame`, already clipped to the frustum, as cells of the frame atlas.
    /// `None` if that atlas is full.
    pub(super) fn rasterised(
        &mut self,
        paint: Paint,
        polygons: &[Vec<DVec3>],
        frame: &DAffine3,
        frustum: &Frustum,
    ) -> Option<()> {
        let pixel = |point: &DVec3| frustum.project(frame.transform_point3(*point));
        let bounds = Rect::around(polygons.iter().flatten().map(pixel));
        let corner = bounds.min.floor();
        let [width, height] = (bounds.max - corner).to_array().map(|it| it as usize + 1);
        let row = |top: usize| {
            let (height, origin) = (HEIGHT.min(height - top), corner + dvec2(0.0, top as f64));
            let mut texels = Accumulator::new([width, height]);
            for polygon in polygons {
                texels.add_polygon(polygon.iter().map(|point| (pixel(point) - origin).as_vec2()));
            }
            let shares = texels.shares(FillRule::EvenOdd);
            (0..width).step_by(WIDTH).filter_map(move |left| {
                let size = [WIDTH.min(width - left), height].map(|side| side as u32);
                let mut own = Coverage { size, shares: Vec::with_capacity(WIDTH * HEIGHT) };
                for row in shares.chunks(width) {
                    let row = &row[left..][..size[0] as usize];
                    own.shares.extend(row.iter().map(|share| share * paint.tone));
                }
                let grid =
                    Grid { corner: Vec2::ZERO, density: 1.0, size, top_level: 0, is_soft: false };
                let has_ink = own.shares.iter().any(|&share| share > 1e-3);
                has_ink
                    .then(|| (origin + dvec2(left as f64, 0.0), grid, Cell::new(&grid, vec![own])))
            })
        };
        let cells: Vec<_> =
            (0..height).into_par_iter().step_by(HEIGHT).flat_map_iter(row).collect();
        let atlas = &mut self.shapes.frame_atlas;
        let entries = cells.iter().map(|(at, grid, cell)| {
            let entry = atlas.reserve(*grid, BOLDEST_PEN as f32)?;
            atlas.fill(entry.place, cell);
            Some((at.extend(0.0), entry))
        });
        let entries: Vec<_> = entries.collect::<Option<_>>()?;

        let inside = frame.transform_point3(*polygons.first()?.first()?);
        let to_scene = frustum.pixels_in_space(inside, frame.x_axis.cross(frame.y_axis));
        for (at, entry) in entries.iter().filter(|_| to_scene.is_finite()) {
            let frame = to_scene * DAffine3::from_translation(*at);
            self.atlas_quad(paint.ink, entry, &frame, Sampling::Tiny);
        }
        Some(())
    }
}
