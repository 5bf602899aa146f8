//! A face's border as closed rings of points, each with its place on the surface.

use glam::{DVec2, DVec3};

use super::chord::ChordId;
use super::edges::SampledEdge;
use crate::geometry::{Bounds, Patch};
use crate::solid::brep::{Coedge, Loop, Trimmed};

/// Ends of edges that are nearer than this share of a loop's size are taken to meet.
const MEETING: f64 = 1e-3;
/// A point that is nearer to a pole than this share of the chords beside it is at the pole.
const AT_POLE: f64 = 0.02;
/// A loop of more edges than this is not put in order, since that takes quadratic time.
const MOST_REORDERED: usize = 2000;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct BorderPoint {
    pub position: DVec3,
    /// The chord from here to the ring's next point, unless that belongs to no edge.
    pub chord: Option<ChordId>,
    /// Whether an edge begins at this point.
    pub is_vertex: bool,
    pub uv: DVec2,
    /// If the point is at a pole: the parameter (0 for u, 1 for v) whose range ends there.
    pub pole: Option<usize>,
}

/// A closed run of border points: the last leads back to the first.
pub(super) type Ring = Vec<BorderPoint>;

/// Each pair of neighbouring points of a ring, the last and the first included.
pub(super) fn chords(ring: &Ring) -> impl Iterator<Item = [&BorderPoint; 2]> {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(<[_; 2]>::from)
}

pub(super) fn rings(face: &Trimmed, edges: &[SampledEdge]) -> Vec<Ring> {
    let mut rings: Vec<Ring> = Vec::new();
    for ring in &face.loops {
        match ring {
            Loop::Polygon(corners) => {
                let corner =
                    |&position| BorderPoint { position, is_vertex: true, ..Default::default() };
                rings.push(corners.iter().map(corner).collect());
            }
            Loop::Edges(coedges) => {
                rings.extend(in_order(coedges, edges).iter().map(|coedges| points(coedges, edges)));
            }
        }
    }
    for ring in &mut rings {
        // Of two neighbours at one position the later is kept, since it has the chord that follows.
        ring.reverse();
        ring.dedup_by_key(|point| point.position);
        ring.reverse();
        if ring.len() > 1 && ring[0].position == ring[ring.len() - 1].position {
            ring.pop();
        }
    }
    rings.retain(|ring| ring.len() > 1);
    rings
}

fn points(coedges: &[Coedge], edges: &[SampledEdge]) -> Ring {
    let mut ring = Vec::new();
    for &Coedge { edge, forwards } in coedges {
        let (points, last) = (&edges[edge].points, edges[edge].points.len() - 1);
        ring.extend((0..=last).map(|step| {
            BorderPoint {
                position: points[if forwards { step } else { last - step }],
                chord: (step < last).then(|| ChordId {
                    edge,
                    index: if forwards { step } else { last - step - 1 },
                }),
                is_vertex: step == 0,
                ..BorderPoint::default()
            }
        }));
    }
    ring
}

/// Sorts a loop's edges end to end, into one or more rings. Writers list them out of order, turn
/// some round, and put two rings in one loop.
fn in_order(coedges: &[Coedge], edges: &[SampledEdge]) -> Vec<Vec<Coedge>> {
    let mut left: Vec<Coedge> = coedges.to_vec();
    left.retain(|coedge| !edges[coedge.edge].points.is_empty());
    let ends = |coedge: &Coedge| {
        let points = &edges[coedge.edge].points;
        let ends = [points[0], points[points.len() - 1]];
        if coedge.forwards { ends } else { [ends[1], ends[0]] }
    };
    let mut neighbours = left.iter().zip(left.iter().cycle().skip(1));
    if left.len() > MOST_REORDERED || neighbours.all(|(a, b)| ends(a)[1] == ends(b)[0]) {
        return vec![left];
    }
    let all = left.iter().flat_map(|coedge| &edges[coedge.edge].points);
    let meeting = MEETING * Bounds::around(all.copied()).size().length();
    let mut rings = vec![vec![left.remove(0)]];
    while let (Some(ring), false) = (rings.last_mut(), left.is_empty()) {
        let (start, end) = (ends(&ring[0])[0], ends(&ring[ring.len() - 1])[1]);
        // Among edges that meet the end, the file's own order and direction come first.
        let choices = [0, 1].into_iter().flat_map(|side| (0..left.len()).map(move |i| (i, side)));
        let gap = |&(index, side): &(usize, usize)| ends(&left[index])[side].distance(end);
        let (index, side) = (choices
            .min_by(|a, b| gap(a).max(meeting).total_cmp(&gap(b).max(meeting))))
        .unwrap_or_default();
        if gap(&(index, side)) > meeting.max(start.distance(end)) {
            rings.push(vec![left.remove(0)]);
        } else {
            let next = left.remove(index);
            ring.push(Coedge { forwards: next.forwards == (side == 0), ..next });
        }
    }
    rings
}

/// Finds each point's parameters, and gives the greatest distance from the surface.
pub(super) fn locate(rings: &mut [Ring], patch: &Patch, size: f64) -> f64 {
    let (mut widest_gap, mut known_gap) = (0.0, 0.0);
    for ring in rings {
        let (mut guess, count) = (None, ring.len());
        for index in 0..count {
            let position = ring[index].position;
            let beside =
                [1, count - 1].map(|step| ring[(index + step) % count].position.distance(position));
            let shortest = beside[0].min(beside[1]);
            // Edges miss their surfaces, and a search from scratch for every point would be slow.
            // So a gap passes if it is little wider than one that such a search has confirmed.
            let near_enough = (1e-4 * size).min(0.01 * shortest).max(1.5 * known_gap);
            let (mut uv, gap) = patch.invert(position, guess, near_enough);
            known_gap = if gap > near_enough { gap } else { known_gap };
            widest_gap = if gap <= widest_gap { widest_gap } else { gap };
            for (parameter, axis) in patch.axes.iter().enumerate() {
                for (pole, end) in axis.poles.into_iter().zip(axis.range) {
                    if pole.is_some_and(|pole| pole.distance(position) <= AT_POLE * shortest) {
                        (uv[parameter], ring[index].pole) = (end, Some(parameter));
                    }
                }
            }
            ring[index].uv = uv;
            guess = ring[index].pole.is_none().then_some(uv);
        }
    }
    widest_gap
}
