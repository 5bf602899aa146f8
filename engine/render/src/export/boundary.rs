//! Triangles as the outline of what they cover, which is smaller and shows no seams in any reader.

use std::collections::BTreeMap;

use callout_core::geometry::Path;
use callout_core::scene::Triangles;
use callout_core::sorting::Sorting;
use glam::DVec3;

/// Points are welded on a grid of this many to the millimetre.
const GRID: f64 = 1e4;

type Node = [i64; 2];

/// The contours around flat triangles, under the non-zero rule.
///
/// With all triangles wound alike, an edge that two share runs both ways and cancels. As many
/// edges still leave each point as reach it, so they join up into loops in any order.
pub(super) fn of(mesh: &Triangles) -> Path {
    let node = |point: DVec3| [point.x, point.y].map(|number| (number * GRID).round() as i64);
    let mut edges: Vec<([Node; 2], i32)> = Vec::with_capacity(mesh.indices.len() * 3);
    for triangle in &mesh.indices {
        let [a, b, c] = triangle.map(|index| mesh.points[index as usize]);
        let turn = if (b - a).cross(c - a).z < 0.0 { -1 } else { 1 };
        for [from, to] in [[a, b], [b, c], [c, a]].map(|edge| edge.map(node)) {
            edges.push(if from < to { ([from, to], turn) } else { ([to, from], -turn) });
        }
    }
    edges.order();

    let mut onward: BTreeMap<Node, Vec<Node>> = BTreeMap::new();
    for same in edges.chunk_by(|a, b| a.0 == b.0) {
        let ([low, high], count) = (same[0].0, same.iter().map(|edge| edge.1).sum::<i32>());
        if count != 0 && low != high {
            let (from, to) = if count > 0 { (low, high) } else { (high, low) };
            onward.entry(from).or_default().extend((0..count.abs()).map(|_| to));
        }
    }

    let point = |[x, y]: Node| DVec3::new(x as f64, y as f64, 0.0) / GRID;
    let mut boundary = Path::new();
    for start in onward.keys().copied().collect::<Vec<_>>() {
        let mut leave = |node: &Node| onward.get_mut(node)?.pop();
        while let Some(second) = leave(&start) {
            let rest = std::iter::successors(Some(second), |node| match *node == start {
                true => None,
                false => leave(node),
            });
            boundary.append(&Path::polygon(rest.map(point)));
        }
    }
    boundary
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_triangles_wound_apart_make_one_rectangle() {
        let points = [(0, 0), (4, 0), (4, 2), (0, 0), (0, 2), (4, 2)];
        let points = points.map(|(x, y)| DVec3::new(x.into(), y.into(), 0.0)).to_vec();
        let boundary = of(&Triangles { points, indices: vec![[0, 1, 2], [3, 4, 5]] });
        assert_eq!((boundary.flatten(1.0).len(), boundary.length()), (1, 12.0));
    }
}
