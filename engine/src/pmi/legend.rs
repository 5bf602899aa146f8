//! Where an annotation's words are, apart from its leaders and dimension lines.
//!
//! Graphic PMI does not say which of its strokes are letters. But letters are many corners close
//! together, and an arrowhead is a few corners far from them. So the corners are gathered into
//! clusters on a coarse grid, and the words are the heavy clusters with their near neighbours.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3};

use crate::geometry::{Bounds, Camera, Rect};
use crate::scene::{Item, Primitive};

/// Cells along the longer side of an annotation.
const CELLS: f64 = 16.0;
/// A cluster with this share of the heaviest one's weight is words too.
const HEAVY: f64 = 0.35;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Legend {
    /// On the camera's picture plane.
    pub window: Rect,
    /// Its leftmost and its rightmost point there.
    pub ends: [DVec2; 2],
    /// Its middle in space.
    pub centre: DVec3,
    /// How many corners its strokes have; none if it is set as text.
    pub corners: usize,
}

impl Legend {
    pub fn of<'a>(items: impl Iterator<Item = &'a Item>, camera: &Camera) -> Option<Self> {
        let (mut lettered, mut corners) = (Vec::new(), Vec::new());
        for mark in items.flat_map(Item::marks) {
            match &mark.primitive {
                Primitive::Text(text) if !text.ink_box().is_empty() => {
                    let place = |it: DVec2| text.frame.transform_point3(it.extend(0.0));
                    let (ink, middle) = (text.ink_box(), text.ink_box().centre().y);
                    lettered.extend([ink.min, ink.max].map(|end| place(end.with_y(middle))));
                    lettered.extend(ink.corners().map(place));
                }
                Primitive::Curve(curve) => corners.extend(curve.path.segments().map(|it| it.end())),
                Primitive::Triangles(mesh) => corners.extend(&mesh.points),
                _ => corners
                    .extend(Some(mark.bounds()).filter(|it| !it.is_empty()).map(Bounds::centre)),
            }
        }
        let is_text = !lettered.is_empty();
        let points = if is_text { lettered } else { densest(corners, camera) };
        let seen = points.iter().map(|&point| camera.project(point));
        let end = |sign: f64| seen.clone().min_by(|a, b| (a.x * sign).total_cmp(&(b.x * sign)));
        Some(Self {
            ends: [end(1.0)?, end(-1.0)?],
            window: Rect::around(seen),
            centre: Bounds::around(points.iter().copied()).centre(),
            corners: if is_text { 0 } else { points.len() },
        })
    }
}

fn densest(mut corners: Vec<DVec3>, camera: &Camera) -> Vec<DVec3> {
    corners.sort_unstable_by_key(|corner| corner.to_array().map(f64::to_bits));
    corners.dedup();
    let all = Rect::around(corners.iter().map(|&corner| camera.project(corner)));
    let side = (all.size().max_element() / CELLS).max(1e-9);
    let mut cells: BTreeMap<[i32; 2], Vec<DVec3>> = BTreeMap::new();
    for corner in corners {
        let cell = (camera.project(corner) - all.min) / side;
        cells.entry(cell.to_array().map(|it| it as i32)).or_default().push(corner);
    }
    let mut clusters: Vec<(Rect, Vec<DVec3>)> = Vec::new();
    while let Some((first, mut points)) = cells.pop_first() {
        let mut pending = vec![first];
        while let Some([x, y]) = pending.pop() {
            for near in (0..9).map(|step| [x + step % 3 - 1, y + step / 3 - 1]) {
                if let Some(more) = cells.remove(&near) {
                    points.extend(more);
                    pending.push(near);
                }
            }
        }
        clusters.push((Rect::around(points.iter().map(|&point| camera.project(point))), points));
    }

    // A filled dot has many corners too, but is small.
    let weight = |cluster: &(Rect, Vec<DVec3>)| cluster.1.len() as f64 * cluster.0.size().length();
    let heaviest = clusters.iter().map(weight).fold(0.0, f64::max);
    let mut words: Vec<_> = clusters.extract_if(.., |it| weight(it) >= HEAVY * heaviest).collect();
    // A light word, such as 4X, may stand above the rest or some spaces along its line.
    let height = words.iter().map(|it| it.0.size().min_element()).fold(0.0, f64::max);
    for _ in 0..3 {
        let all = words.iter().map(|it| it.0).fold(Rect::EMPTY, Rect::union);
        let along = DVec2::X * 5.0 * height;
        let line = Rect { min: all.min - along, max: all.max + along };
        words.extend(clusters.extract_if(.., |(own, _)| {
            own.intersects(all.inflated(height))
                || own.intersects(line) && own.size().y > 0.4 * height
        }));
    }
    words.into_iter().flat_map(|cluster| cluster.1).collect()
}
