//! Fills the border of a cut with triangles, and adds no point to it.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3, dvec2};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use crate::geometry::Section;
use crate::solid::bulge::sides;
use crate::solid::weld::Weld;

/// Directed sides between numbered points. Two that run opposite ways cancel.
#[derive(Default)]
struct Border(BTreeMap<[usize; 2], u32>);

impl Border {
    fn add(&mut self, [from, to]: [usize; 2]) {
        if self.take([to, from]).is_none() && from != to {
            *self.0.entry([from, to]).or_default() += 1;
        }
    }

    fn take(&mut self, side: [usize; 2]) -> Option<()> {
        let count = self.0.remove(&side)?;
        self.0.extend((count > 1).then_some((side, count - 1)));
        Some(())
    }

    /// Takes a side that leaves a point, and gives its end.
    fn leave(&mut self, from: usize) -> Option<usize> {
        let side = *self.0.range([from, 0]..=[from, usize::MAX]).next()?.0;
        self.take(side).map(|()| side[1])
    }
}

/// The points and triangles of a cap. Seen from the front of the plane, the cap lies on the left of
/// each segment.
pub(super) fn triangulate(
    segments: &[[DVec3; 2]],
    plane: &Section,
) -> (Vec<DVec3>, Vec<[usize; 3]>) {
    let (mut weld, mut border) = (Weld::default(), Border::default());
    segments.iter().for_each(|segment| border.add(segment.map(|point| weld.number(point))));
    let (points, [x, y]) = (weld.points, plane.axes());
    let flat: Vec<DVec2> = (points.iter().map(|&point| point - points[0]))
        .map(|offset| dvec2(offset.dot(x), offset.dot(y)))
        .collect();
    let mut triangles = inside(&flat, &border);

    // Where the chords of a thin wall cross, the triangles cannot follow the border. Fans close the
    // slivers that are left, so that the solid is still watertight and has the right volume.
    triangles.iter().flat_map(|&it| sides(it)).for_each(|[from, to]| border.add([to, from]));
    while let Some(&[first, _]) = border.0.keys().next() {
        let mut here = border.leave(first);
        while let Some(from) = here.filter(|&from| from != first) {
            here = border.leave(from);
            triangles.extend(here.filter(|&to| to != first).map(|to| [first, from, to]));
        }
    }
    (points, triangles)
}

fn inside(points: &[DVec2], border: &Border) -> Vec<[usize; 3]> {
    let mut cdt = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
    let (mut numbers, mut handles) = (Vec::new(), Vec::new());
    for (number, point) in points.iter().enumerate() {
        let Ok(handle) = cdt.insert(spade::mitigate_underflow(Point2::new(point.x, point.y)))
        else {
            return Vec::new();
        };
        numbers.resize(cdt.num_vertices(), number);
        handles.push(handle);
    }
    let (mut pending, mut is_crossed) = (Vec::new(), false);
    for [from, to] in border.0.keys().map(|side| side.map(|number| handles[number])) {
        is_crossed |= from != to && cdt.try_add_constraint(from, to).is_empty();
    }
    for [from, to] in border.0.keys().map(|side| side.map(|number| handles[number])) {
        pending.extend(cdt.get_edge_from_neighbors(from, to).and_then(|it| it.face().as_inner()));
    }

    let mut is_inside = vec![false; cdt.num_all_faces()];
    while let Some(face) = pending.pop().filter(|_| !is_crossed) {
        if !std::mem::replace(&mut is_inside[face.index()], true) {
            let open = face.adjacent_edges().into_iter().filter(|it| !it.is_constraint_edge());
            pending.extend(open.filter_map(|edge| edge.rev().face().as_inner()));
        }
    }
    let triangles = cdt.inner_faces().filter_map(|face| {
        let corners = face.vertices().map(|vertex| numbers[vertex.index()]);
        let middle = corners.map(|number| points[number]).into_iter().sum::<DVec2>() / 3.0;
        (is_inside[face.index()] || is_crossed && winding(points, border, middle) > 0)
            .then_some(corners)
    });
    triangles.collect()
}

fn winding(points: &[DVec2], border: &Border, about: DVec2) -> i32 {
    let turns = border.0.keys().map(|side| match side.map(|number| points[number] - about) {
        [a, b] if a.y <= 0.0 && b.y > 0.0 && a.perp_dot(b) > 0.0 => 1,
        [a, b] if b.y <= 0.0 && a.y > 0.0 && a.perp_dot(b) < 0.0 => -1,
        _ => 0,
    });
    turns.sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_hole_that_crosses_the_outline_still_gives_a_closed_cap() {
        let outer = [(0, 0), (10, 0), (10, 10), (0, 10), (0, 0)];
        let hole = [(2, 2), (5, 11), (8, 2), (2, 2)];
        let point = |(x, y): (i32, i32)| DVec3::new(x.into(), y.into(), 0.0);
        let rings = outer.array_windows().chain(hole.array_windows());
        let segments: Vec<[DVec3; 2]> = rings.map(|side| side.map(point)).collect();
        let (points, triangles) =
            triangulate(&segments, &Section::new(DVec3::ZERO, DVec3::Z).unwrap());
        let area = |[a, b, c]: [DVec3; 3]| (b - a).cross(c - a).z / 2.0;
        let total: f64 = triangles.iter().map(|it| area(it.map(|i| points[i]))).sum();
        assert_eq!(total, 100.0 - 27.0);
    }
}
