//! Closes the seams where a file fills an area with lines side by side.
//!
//! Two soft edges that each cover half a pixel should make it solid, but blending one over the
//! other leaves a quarter of the paper showing. So the strip between the centres of two such lines
//! gets a quad of its own, a bridge, which the shader makes as opaque as the lines are close on the
//! screen.
//!
//! Writers give the lines in order: back and forth, or as outlines one inside another. So a chord's
//! neighbour is looked for only among the next few, and at its own place in the next contour.

use callout_core::tessellate::CurvePoint;
use glam::DVec3;

/// How many of the chords that follow one may be its neighbour.
const WINDOW: usize = 8;
/// The cosine of the widest angle between neighbours.
const PARALLEL: f64 = 0.98;

/// The chords of one mark, in order.
#[derive(Default)]
pub(super) struct Chords(Vec<Chord>);

struct Chord {
    ends: [DVec3; 2],
    /// The index of the chord at the same position in the next contour, if that has as many chords.
    counterpart: usize,
    /// The length of its contour, if that is closed.
    perimeter: Option<f64>,
}

impl Chords {
    pub fn add_contour(&mut self, run: &[CurvePoint]) {
        let [first, .., last] = run else { return };
        let length = last.along - first.along;
        let perimeter = (first.point.distance(last.point) < length * 1e-3).then_some(length);
        let counterparts = self.0.len() + run.len() - 1..;
        for ([a, b], counterpart) in run.array_windows().zip(counterparts) {
            self.0.push(Chord { ends: [a.point, b.point], counterpart, perimeter });
        }
    }

    /// The quads that close the seams. Each is a stretch of one chord, then that of its neighbour.
    pub fn bridges(&self) -> Vec<[DVec3; 4]> {
        let neighbour = |(index, chord): (usize, &Chord)| {
            let candidates = (index + 1..=index + WINDOW).chain([chord.counterpart]);
            let beside =
                candidates.filter_map(|other| Some((other, chord.bridge(self.0.get(other)?)?)));
            beside
                .min_by(|a, b| a.1.0.total_cmp(&b.1.0))
                .map(|(other, (_, corners))| (other, corners))
        };
        let neighbours: Vec<_> = self.0.iter().enumerate().map(neighbour).collect();
        // Two lines side by side are not a filled area, so only chains of three or more are
        // bridged.
        let mut is_wanted = vec![false; neighbours.len()];
        for (index, neighbour) in neighbours.iter().enumerate() {
            if let Some((other, _)) = *neighbour
                && neighbours[other].is_some()
            {
                (is_wanted[index], is_wanted[other]) = (true, true);
            }
        }
        let wanted = neighbours.into_iter().zip(is_wanted).filter(|(_, is_wanted)| *is_wanted);
        wanted.filter_map(|(neighbour, _)| Some(neighbour?.1)).collect()
    }
}

impl Chord {
    /// The gap to another chord and the quad across it, if the two lie close and abreast.
    fn bridge(&self, other: &Self) -> Option<(f64, [DVec3; 4])> {
        let ([a, b], [c, d]) = (self.ends, other.ends);
        let length = a.distance(b);
        let [from, to] = [c, d].map(|end| (end - a).dot(b - a) / (length * length));
        let [start, end] = [from.min(to).max(0.0), from.max(to).min(1.0)];
        if end - start < 0.25 || (to - from).abs() * length < PARALLEL * c.distance(d) {
            return None;
        }
        let across = |share: f64| c.lerp(d, (share - from) / (to - from));
        let abreast = [a.lerp(b, start), a.lerp(b, end), across(start), across(end)];
        let gap = abreast[0].distance(abreast[2]).max(abreast[1].distance(abreast[3]));
        // Nested outlines are joined at their corners, and may have chords shorter than the gap.
        let is_nested = from < to && from.abs().max((to - 1.0).abs()) * length < 8.0 * gap;
        let (widest, corners) = match self.perimeter.zip(other.perimeter).filter(|_| is_nested) {
            Some((own, others)) => (own.max(others) / 16.0, [a, b, c, d]),
            None => ((end - start) * length / 2.0, abreast),
        };
        (gap > 1e-6 * length && gap < widest).then_some((gap, corners))
    }
}
