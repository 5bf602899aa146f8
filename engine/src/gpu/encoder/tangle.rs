//! Fills whose boundaries cross themselves thousands of times.
//!
//! Triangles would be as many as the crossings, and take far longer to find. So such a fill is
//! rasterised for each picture, into cells of the atlas that are laid texel on pixel.

use glam::{DAffine3, DVec2, DVec3, dvec2};

use super::Encoder;
use crate::geometry::Rect;
use crate::gpu::coverage::Coverage;
use crate::gpu::palette::Paint;
use crate::gpu::record::Sampling;
use crate::scene::FillRule;
use crate::tessellate::{Accumulator, Frustum};

const MOST_CROSSINGS: usize = 2000;
/// Crossings are counted in a sample, which pairs each edge with so many others.
const PAIRS: usize = 16;
/// Fewer in the sample could be chance.
const FEWEST_FOUND: usize = 8;
/// Four of these fill the width of a page of the atlas.
const CELL: usize = 254;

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
    /// Of polygons in a frame, which are within the frustum. Nothing if the atlas is full.
    pub(super) fn rasterised(
        &mut self,
        paint: Paint,
        (polygons, rule): (&[Vec<DVec3>], FillRule),
        frame: &DAffine3,
        frustum: &Frustum,
    ) -> Option<()> {
        let pixel = |point: &DVec3| frustum.project(frame.transform_point3(*point));
        let bounds = Rect::around(polygons.iter().flatten().map(pixel));
        let corner = bounds.min.floor();
        let size @ [width, height] = (bounds.max - corner).to_array().map(|it| it as usize + 1);
        let mut grid = Accumulator::new(size);
        for polygon in polygons {
            grid.add_polygon(polygon.iter().map(|point| (pixel(point) - corner).as_vec2()));
        }
        let shares = grid.shares(rule);

        let inside = frame.transform_point3(*polygons.first()?.first()?);
        let to_scene = frustum.pixels_in_space(inside, frame.x_axis.cross(frame.y_axis));
        let mut cells = Vec::new();
        for top in (0..height).step_by(CELL) {
            for left in (0..width).step_by(CELL) {
                let size = [CELL.min(width - left), CELL.min(height - top)];
                let rows = shares.chunks(width).skip(top).take(size[1]);
                let own = rows.flat_map(|row| &row[left..][..size[0]]);
                let shares: Vec<f32> = own.map(|share| share * paint.tone).collect();
                if shares.iter().any(|&share| share > 1e-3) {
                    let coverage = Coverage { size: size.map(|side| side as u32), shares };
                    let at = corner + dvec2(left as f64, top as f64);
                    cells.push((self.shapes.picture(coverage)?, at.extend(0.0)));
                }
            }
        }
        for (cell, at) in cells.iter().filter(|_| to_scene.is_finite()) {
            let frame = to_scene * DAffine3::from_translation(*at);
            self.atlas_quad(paint.ink, cell, &frame, Sampling::Tiny);
        }
        Some(())
    }
}
