//! The points near a pixel that a measurement would want.

use glam::{DVec2, DVec3};

use super::pick::PickQuery;
use super::{Appearance, ItemId, Primitive, Role, Scene, Viewport};
use crate::geometry::{Path, Segment};

/// The cosine of the least turn that is a corner. A gentler one is a joint in a smooth curve.
const CORNER: f64 = 0.96;

/// What kind of point a [`Snap`] is. Earlier kinds are preferred.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum SnapKind {
    /// An end or a corner of a curve, or the place of a marker or terminator.
    End,
    /// The centre of a circle, an ellipse or an arc of one.
    Centre,
    /// Half way along a straight line.
    Middle,
    /// The nearest point of a curve.
    Curve,
}

/// A point of the geometry near a pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Snap {
    /// Where it is in the scene.
    pub point: DVec3,
    /// The kind of point.
    pub kind: SnapKind,
    /// The item that it belongs to.
    pub item: ItemId,
}

impl Scene {
    /// The best point to measure from within `radius` pixels: the nearest end, centre or middle,
    /// else the nearest point of a curve. The part wins over an annotation that touches it.
    pub fn snap(
        &self,
        viewport: &Viewport,
        appearance: &Appearance,
        pixel: DVec2,
        radius: f64,
    ) -> Option<Snap> {
        let query = PickQuery { viewport, appearance, pixel, radius };
        let mut best = None;
        for (id, item) in query.candidates(self) {
            let mut offer = |kind: SnapKind, point: DVec3| {
                let Some(seen) = viewport.project(point) else { return };
                let distance = seen.distance(pixel);
                // Distances are compared in half pixels. Points closer than that look like one, so
                // their role and kind decide.
                let rank = (
                    kind == SnapKind::Curve,
                    (distance * 2.0) as u64,
                    item.role() != Role::Edge,
                    kind,
                );
                if distance <= radius
                    && best.is_none_or(|(least, _)| rank < least)
                    && !self.is_behind_a_face(item, point, viewport, appearance)
                {
                    best = Some((rank, Snap { point, kind, item: id }));
                }
            };
            for mark in item.marks() {
                match &mark.primitive {
                    Primitive::Curve(curve) => {
                        key_points(&curve.path, &mut offer);
                        if let Some((_, point)) = query.nearest(&curve.path) {
                            offer(SnapKind::Curve, point);
                        }
                    }
                    Primitive::Symbol(symbol) => offer(SnapKind::End, symbol.frame.translation),
                    _ => {}
                }
            }
        }
        best.map(|(_, snap)| snap)
    }
}

/// Offers the ends, corners, middles and centres of a path.
fn key_points(path: &Path, offer: &mut impl FnMut(SnapKind, DVec3)) {
    let mut previous: Option<(Segment, DVec3)> = None;
    for segment in path.segments() {
        let Some([heading, leaving]) = segment.tangents() else {
            if let Segment::Move(start) = segment {
                previous.take().into_iter().for_each(|(last, _)| offer(SnapKind::End, last.end()));
                offer(SnapKind::End, start);
            }
            continue;
        };
        if let Some((last, arriving)) = previous {
            let changes_kind =
                matches!(last, Segment::Arc(_)) != matches!(segment, Segment::Arc(_));
            if changes_kind || arriving.dot(heading) < CORNER {
                offer(SnapKind::End, last.end());
            }
        }
        match segment {
            Segment::Arc(arc) => offer(SnapKind::Centre, arc.centre),
            Segment::Line([a, b]) | Segment::Close([a, b])
                if previous.is_none_or(|(_, arriving)| arriving.dot(heading) < CORNER) =>
            {
                offer(SnapKind::Middle, a.midpoint(b));
            }
            _ => {}
        }
        previous = Some((segment, leaving));
    }
    previous.into_iter().for_each(|(last, _)| offer(SnapKind::End, last.end()));
}
