//! Regions as triangles, by lyon.

use glam::DVec3;
use lyon::math::point;
use lyon::tessellation::{
    self, BuffersBuilder, FillOptions, FillTessellator, FillVertex, VertexBuffers,
};

use crate::geometry::Rect;
use crate::scene::{FillRule, Triangles};

/// lyon works in `f32` with fixed thresholds, so every region is brought to this size about zero.
const WORKING_SIZE: f64 = 4096.0;
const WORKING_TOLERANCE: f32 = 1e-3;

/// Triangles that cover the inside of polygons in the xy plane once. `None` if lyon gives up.
pub fn fill(polygons: &[Vec<DVec3>], rule: FillRule) -> Option<Triangles> {
    let bounds = Rect::around(polygons.iter().flatten().map(|point| point.truncate()));
    let (centre, scale) = (bounds.centre(), WORKING_SIZE / bounds.size().max_element());
    if !scale.is_normal() || !polygons.iter().flatten().all(|point| point.is_finite()) {
        return Some(Triangles::default());
    }
    let options = FillOptions::tolerance(WORKING_TOLERANCE).with_fill_rule(match rule {
        FillRule::NonZero => tessellation::FillRule::NonZero,
        FillRule::EvenOdd => tessellation::FillRule::EvenOdd,
    });
    let mut buffers = VertexBuffers::<DVec3, u32>::new();
    let mut output = BuffersBuilder::new(&mut buffers, |vertex: FillVertex<'_>| {
        (glam::Vec2::from(vertex.position().to_array()).as_dvec2() / scale + centre).extend(0.0)
    });
    let mut tessellator = FillTessellator::new();
    let mut builder = tessellator.builder(&options, &mut output);
    for polygon in polygons {
        let local = polygon.iter().map(|p| ((p.truncate() - centre) * scale).as_vec2());
        let points: Vec<_> = local.map(|p| point(p.x, p.y)).collect();
        builder.add_polygon(lyon::path::Polygon { points: &points, closed: true });
    }
    builder.build().ok()?;
    Some(Triangles { points: buffers.vertices, indices: buffers.indices.as_chunks().0.to_vec() })
}
