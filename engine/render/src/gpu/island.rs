//! Splits loose triangles into connected islands and finds the boundary of each.
//!
//! Anti-aliasing each triangle would leave a seam along every shared edge, so only the boundary may
//! be smoothed. Files give triangles with repeated points and either winding. So points are welded,
//! one winding is spread across shared edges, and an edge with no neighbour is on the boundary.

use std::collections::HashMap;

use callout_core::geometry::Bounds;
use callout_core::scene::Triangles;
use glam::{DVec2, DVec3, dvec2};

/// Points closer than this share of the mesh's size are one.
const WELD: f64 = 1e-8;
/// A sharp tip moves no more than this many times as far as its edges.
const MITRE_LIMIT: f64 = 2.0;

/// Triangles that are joined by their edges.
#[derive(Debug)]
pub struct Island {
    /// Two perpendicular unit vectors in the island's plane.
    pub axes: [DVec3; 2],
    /// Twice the area over the length of the boundary: the width of a stroke. Infinite if not flat.
    pub thickness: f64,
    pub triangles: Vec<[Corner; 3]>,
    /// Empty if the island is not flat.
    pub boundary: Vec<[Corner; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corner {
    pub point: DVec3,
    /// The move, along the island's axes, that takes both boundary edges here one unit outwards.
    pub mitre: DVec2,
}

/// The triangle across an edge, and whether it winds the other way.
type Neighbour = Option<(usize, bool)>;

impl Island {
    pub fn all_of(mesh: &Triangles) -> Vec<Self> {
        let mut triangles = welded(mesh);
        let neighbours = neighbours(&triangles, &mesh.points);
        // Slivers have no winding to speak of, so it spreads from each triangle to the next.
        let mut reversed: Vec<Option<bool>> = vec![None; triangles.len()];
        let mut normals = vec![(DVec2::ZERO, 0); mesh.points.len()];
        let mut islands = Vec::new();
        for seed in 0..triangles.len() {
            if reversed[seed].is_some() {
                continue;
            }
            reversed[seed] = Some(false);
            let (mut members, mut boundary, mut next) = (vec![seed], Vec::new(), 0);
            while let Some(&index) = members.get(next) {
                next += 1;
                let reverse = reversed[index] == Some(true);
                for (edge, neighbour) in edges(triangles[index]).into_iter().zip(neighbours[index])
                {
                    match neighbour {
                        None => boundary.push(if reverse { [edge[1], edge[0]] } else { edge }),
                        Some((other, opposed)) if reversed[other].is_none() => {
                            reversed[other] = Some(reverse != opposed);
                            members.push(other);
                        }
                        Some(_) => {}
                    }
                }
                if reverse {
                    triangles[index].reverse();
                }
            }
            let members: Vec<_> = members.into_iter().map(|index| triangles[index]).collect();
            islands.extend(Self::new(&mesh.points, &members, &boundary, &mut normals));
        }
        islands
    }

    /// An island of triangles that are wound alike. `None` if it has no area. `normals` is scratch
    /// space, one zero for each point.
    fn new(
        points: &[DVec3],
        triangles: &[[usize; 3]],
        boundary: &[[usize; 2]],
        normals: &mut [(DVec2, u32)],
    ) -> Option<Self> {
        let areas = triangles
            .iter()
            .map(|&[a, b, c]| (points[b] - points[a]).cross(points[c] - points[a]) / 2.0);
        let (facing, area) = (areas.clone().sum::<DVec3>(), areas.map(DVec3::length).sum::<f64>());
        if !area.is_normal() {
            return None;
        }
        let flat = facing.length() > 0.9 * area;
        let boundary = if flat { boundary } else { &[] };
        let (x, y) = facing.normalize_or(DVec3::Z).any_orthonormal_pair();

        let mut perimeter = 0.0;
        for &[a, b] in boundary {
            let edge = points[b] - points[a];
            perimeter += edge.length();
            let outwards = dvec2(edge.dot(y), -edge.dot(x)).normalize_or_zero();
            for end in [a, b] {
                normals[end] = (normals[end].0 + outwards, normals[end].1 + 1);
            }
        }
        let corner = |index: usize| {
            // Where the boundary touches itself, no direction is outwards.
            let mean = if normals[index].1 == 2 { normals[index].0 / 2.0 } else { DVec2::ZERO };
            let mitre = mean.normalize_or_zero() * mean.length_recip().min(MITRE_LIMIT);
            Corner { point: points[index], mitre }
        };
        let island = Self {
            axes: [x, y],
            thickness: 2.0 * area / perimeter,
            triangles: triangles.iter().map(|triangle| triangle.map(corner)).collect(),
            boundary: boundary.iter().map(|edge| edge.map(corner)).collect(),
        };
        boundary.as_flattened().iter().for_each(|&index| normals[index] = (DVec2::ZERO, 0));
        Some(island)
    }
}

fn edges([a, b, c]: [usize; 3]) -> [[usize; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

/// Each distinct triangle once, naming each place by the first point that is there.
fn welded(mesh: &Triangles) -> Vec<[usize; 3]> {
    let bounds = Bounds::around(mesh.points.iter().copied());
    let grain = bounds.size().max_element() * WELD;
    let mut places = HashMap::with_capacity(mesh.points.len());
    let first = |(index, point): (usize, &DVec3)| {
        *places
            .entry(((point - bounds.min) / grain).round().to_array().map(|c| c as i64))
            .or_insert(index)
    };
    let names: Vec<usize> = mesh.points.iter().enumerate().map(first).collect();
    let named = |&[a, b, c]: &[u32; 3]| {
        let mut triangle =
            [*names.get(a as usize)?, *names.get(b as usize)?, *names.get(c as usize)?];
        triangle.sort_unstable();
        (triangle[0] != triangle[1] && triangle[1] != triangle[2]).then_some(triangle)
    };
    let mut triangles: Vec<_> = mesh.indices.iter().filter_map(named).collect();
    triangles.sort_unstable();
    triangles.dedup();
    triangles
}

/// The neighbour across each side of each triangle. Triangles that fold back over each other do not
/// count, or their island would not be flat.
fn neighbours(triangles: &[[usize; 3]], points: &[DVec3]) -> Vec<[Neighbour; 3]> {
    let mut sides = Vec::with_capacity(triangles.len() * 3);
    for (index, &triangle) in triangles.iter().enumerate() {
        for (side, [a, b]) in edges(triangle).into_iter().enumerate() {
            sides.push(([a.min(b), a.max(b)], index, side, a < b));
        }
    }
    sides.sort_unstable();
    let mut neighbours = vec![[None; 3]; triangles.len()];
    for shared in sides.chunk_by(|a, b| a.0 == b.0) {
        for &[(edge, a, a_side, a_rises), (_, b, b_side, b_rises)] in shared.as_chunks().0 {
            let [from, to] = edge.map(|end| points[end]);
            let wing = |index: usize, side: usize| {
                (to - from).cross(points[triangles[index][(side + 2) % 3]] - from)
            };
            if wing(a, a_side).dot(wing(b, b_side)) > 1e-6 * from.distance_squared(to).powi(2) {
                continue;
            }
            neighbours[a][a_side] = Some((b, a_rises == b_rises));
            neighbours[b][b_side] = Some((a, a_rises == b_rises));
        }
    }
    neighbours
}

#[cfg(test)]
mod tests {
    use glam::dvec3;

    use super::*;

    #[test]
    fn unwelded_triangles_of_mixed_winding_make_one_plate_with_mitres_outwards() {
        let points = [(0, 0), (4, 0), (4, 2), (0, 0), (0, 2), (4, 2)];
        let points = points.map(|(x, y)| dvec3(x.into(), 7.0, y.into())).to_vec();
        let islands = Island::all_of(&Triangles { points, indices: vec![[0, 1, 2], [3, 4, 5]] });
        let [island] = &islands[..] else { panic!("{islands:?}") };
        assert_eq!((island.boundary.len(), island.thickness), (4, 16.0 / 12.0));
        for corner in island.boundary.as_flattened() {
            let mitre = island.axes[0] * corner.mitre.x + island.axes[1] * corner.mitre.y;
            let outwards = (corner.point - dvec3(2.0, 7.0, 1.0)) / dvec3(2.0, 1.0, 1.0);
            assert!(mitre.abs_diff_eq(outwards, 1e-9), "{corner:?}");
        }
    }
}
