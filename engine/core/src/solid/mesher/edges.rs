//! Samples an edge once, for all the faces that meet at it.

use std::f64::consts::TAU;

use glam::DVec3;

use super::chord::distance_to_chord;
use super::density::{Density, chords_needed, turning};
use super::tolerance::ANGLE;
use crate::geometry::Segment;
use crate::solid::brep::Edge;

/// Segments that meet at more than this angle make a corner, which is always a sample.
const CORNER: f64 = 0.05;
/// How many steps each curved segment's bend is measured in.
const STEPS: usize = 8;

#[derive(Default)]
pub(super) struct SampledEdge {
    /// The samples, from the edge's first vertex to its last.
    pub points: Vec<DVec3>,
    /// The parameter of each point. Each segment takes one unit.
    parameters: Vec<f64>,
    segments: Vec<Segment>,
    /// The offsets from the curve's ends to the vertices. The points between get a blend of the
    /// two.
    gaps: [DVec3; 2],
    /// Whether it needs too many points, and so has only those at its corners.
    pub is_too_fine: bool,
}

impl SampledEdge {
    /// An edge of no face has no points.
    pub fn new(edge: &Edge, tolerance: f64, most_points: usize) -> Self {
        if edge.faces.is_empty() {
            return Self::default();
        }
        let size = edge.path.bounds().size().length();
        let has_length = |segment: &Segment| match *segment {
            Segment::Move(_) => false,
            Segment::Line([a, b]) | Segment::Close([a, b]) => a.distance(b) > 1e-5 * size,
            Segment::Cubic([a, rest @ ..]) => rest.iter().any(|b| a.distance(*b) > 1e-7 * size),
            Segment::Arc(_) => true,
        };
        let segments: Vec<Segment> = edge.path.segments().filter(has_length).collect();
        let (Some(first), Some(last)) = (segments.first(), segments.last()) else {
            return Self {
                points: edge.vertices.map(Vec::from).unwrap_or_default(),
                ..Self::default()
            };
        };
        let ends = [first.at(0.0), last.end()];
        let is_ring = ends[0].distance(ends[1]) < 1e-4 * size;
        let vertices = edge.vertices.unwrap_or(if is_ring { [ends[0]; 2] } else { ends });
        let gaps = [vertices[0] - ends[0], vertices[1] - ends[1]];
        let mut sampled = Self { parameters: vec![0.0], segments, gaps, ..Self::default() };
        sampled.choose_parameters(tolerance, size, most_points);
        let inner = &sampled.parameters[1..sampled.parameters.len() - 1];
        let inner = inner.iter().map(|&t| sampled.at(t));
        sampled.points = [vertices[0]].into_iter().chain(inner).chain([vertices[1]]).collect();
        sampled
    }

    pub fn is_straight(&self) -> bool {
        matches!(self.segments[..], [] | [Segment::Line(_)])
    }

    /// Adds a point half way along each of some chords, which are given in order.
    pub fn halve(&mut self, chords: impl Iterator<Item = usize>) {
        if self.parameters.is_empty() {
            return;
        }
        let (mut chords, mut samples) = (chords.peekable(), Vec::new());
        for (index, (&point, &from)) in self.points.iter().zip(&self.parameters).enumerate() {
            samples.push((point, from));
            if let Some(&to) = chords.next_if_eq(&index).and(self.parameters.get(index + 1)) {
                samples.push((self.at(from.midpoint(to)), from.midpoint(to)));
            }
        }
        (self.points, self.parameters) = samples.into_iter().unzip();
    }

    fn at(&self, t: f64) -> DVec3 {
        let index = (t as usize).min(self.segments.len() - 1);
        let gap = self.gaps[0].lerp(self.gaps[1], t / self.segments.len() as f64);
        self.segments[index].at(t - index as f64) + gap
    }

    fn choose_parameters(&mut self, tolerance: f64, size: f64, most_points: usize) {
        let is_smooth = |a: &Segment, b: &Segment| {
            let is_curved = |it: &Segment| matches!(it, Segment::Arc(_) | Segment::Cubic(_));
            let tangents = a.tangents().zip(b.tangents());
            is_curved(a)
                && is_curved(b)
                && tangents.is_none_or(|(a, b)| turning(a[1], b[0]) < CORNER)
        };
        let mut parameters = std::mem::take(&mut self.parameters);
        for run in self.segments.chunk_by(is_smooth) {
            let start = parameters[parameters.len() - 1];
            let end = start + run.len() as f64;
            let room = most_points.saturating_sub(parameters.len()) as f64;
            match run {
                [Segment::Line(_) | Segment::Close(_)] => {}
                [Segment::Arc(arc)] if (arc.u.length() / arc.v.length() - 1.0).abs() < 1e-3 => {
                    // Rings of nearly one size get the same count, so that their samples line up.
                    let step = (8.0 * tolerance / arc.u.length()).sqrt().min(ANGLE);
                    let in_a_turn = (TAU / step / 4.0 - 1e-9).ceil() * 4.0;
                    let count = (arc.sweep / TAU * in_a_turn - 0.01).ceil();
                    match count <= room {
                        true => {
                            parameters.extend((1..count as usize).map(|i| start + i as f64 / count))
                        }
                        false => self.is_too_fine = true,
                    }
                }
                _ => {
                    self.is_too_fine |=
                        !self.divide([start, end], tolerance, size, room, &mut parameters)
                }
            }
            parameters.push(end);
        }
        self.parameters = parameters;
    }

    /// Adds the inner parameters of a smooth run of segments. False if there is no `room` for them.
    fn divide(
        &self,
        [start, end]: [f64; 2],
        tolerance: f64,
        size: f64,
        room: f64,
        parameters: &mut Vec<f64>,
    ) -> bool {
        let count = (end - start) as usize * STEPS;
        let parameter = |step: usize| start + step as f64 / STEPS as f64;
        let points: Vec<DVec3> = (0..=count).map(|step| self.at(parameter(step))).collect();
        let bends: Vec<f64> =
            points.array_windows().map(|&[a, b, c]| turning(b - a, c - b)).collect();
        let shortest = (tolerance / 5.0).min(size / 50.0);
        let mut density = Density(vec![[start, 0.0]]);
        for step in 0..count {
            let angle = bends[step.max(1) - 1].midpoint(bends[step.min(count - 2)]);
            let length = points[step].distance(points[step + 1]);
            let total = density.total() + chords_needed(length, angle, tolerance, shortest);
            density.0.push([parameter(step + 1), total]);
        }
        if density.total() > room {
            return false;
        }
        // Where the bend is uneven a chord can still stray, and is then split at its worst point.
        let mut pending: Vec<f64> = density.divide([start, end], 0.05).chain([end]).collect();
        pending.reverse();
        while let Some(&to) = pending.last() {
            let from = parameters[parameters.len() - 1];
            let chord = [self.at(from), self.at(to)];
            let [first, last] = [from, to].map(|t| ((t - start) * STEPS as f64).ceil() as usize);
            let strays =
                (first..last.min(count)).map(|step| (distance_to_chord(points[step], chord), step));
            match strays.max_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((stray, step))
                    if stray > 1.5 * tolerance
                        && parameter(step) > from
                        && parameter(step) < to =>
                {
                    pending.push(parameter(step));
                }
                _ => parameters.extend(pending.pop()),
            }
        }
        parameters.pop();
        true
    }
}
