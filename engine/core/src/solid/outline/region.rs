//! The piece of an elementary surface that a face covers, in the surface's parameters.
//!
//! The border is kept as loose segments, so it needs no seam and may wind round the axis. Two
//! points are on the same side if a line between them crosses it an even number of times.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, dvec2};

use crate::geometry::{Meridian, Rect};

/// The greatest angle that a segment of the border spans, since it is taken to be straight in the
/// parameters.
const LONGEST: f64 = 0.12;
/// How far such segments, and the steps of an outline, may stray from their curves.
const CHORD_ERROR: f64 = LONGEST * LONGEST / 4.0;
/// The most times that a chord is halved. Beside a pole the angle about the axis jumps, however
/// short the chord.
const MOST_HALVINGS: u32 = 8;
/// The parameters of a point on a ring torus through which no border is likely to pass.
const REFERENCE: DVec2 = dvec2(0.737_193, 2.211_347);

#[derive(Debug)]
pub(super) struct Region {
    pub meridian: Meridian,
    /// The start and the step of each segment. The face is on its left.
    border: Vec<[DVec2; 2]>,
    /// The centre and half the size of a box around the border.
    extent: [DVec2; 2],
    /// The least and greatest v on the border.
    pub heights: [f64; 2],
    /// Whether the face covers the place that crossings are counted from.
    covers_reference: bool,
}

impl Region {
    /// From chords in the surface's frame, with the face on their left as seen from outside.
    /// A point that is known to be `outside` the face overrules their sense.
    /// On a lemon their sense counts only if the file `states_lemon`.
    pub fn new(
        meridian: Meridian,
        chords: &[[DVec3; 2]],
        outside: Option<DVec3>,
        states_lemon: bool,
    ) -> Self {
        let heights = [f64::INFINITY, f64::NEG_INFINITY];
        let extent = [DVec2::ZERO; 2];
        let mut region =
            Self { meridian, border: Vec::new(), extent, heights, covers_reference: false };
        chords.iter().for_each(|&chord| region.add(chord, MOST_HALVINGS));
        region.measure();
        if let Meridian::Line { .. } = meridian {
            // Far enough along, a cylinder or cone is always outside.
        } else if let Some(outside) = outside {
            region.covers_reference = region.contains(meridian.parameters(outside));
        } else if let Meridian::Circle { major: ..0.0, .. } = meridian
            && !states_lemon
        {
            // Writers differ on which side of a lemon (the inner part of a torus that crosses its
            // axis) is out. Its faces are domes and fillets, so a face is taken not to cover most
            // of it.
            let spread = |i: u32| {
                dvec2((f64::from(i) * 2.4) % TAU, (f64::from(i) / 16.0 - 1.0) * meridian.reach())
            };
            region.covers_reference = (1..32).filter(|&i| region.contains(spread(i))).count() > 24
                || region.border.is_empty();
        } else {
            // Only the border's sense can tell, and a vote survives a few wrong flags.
            let voters = region.border.iter().step_by(region.border.len() / 15 + 1);
            let left = voters.map(|[start, step]| start + step / 2.0 + step.perp() * 1e-2);
            let votes: i32 = left.map(|uv| if region.contains(uv) { -1 } else { 1 }).sum();
            region.covers_reference = votes >= 0;
        }
        region
    }

    pub fn contains(&self, uv: DVec2) -> bool {
        let step = match self.meridian {
            Meridian::Circle { .. } if self.meridian.is_ring() => self.shortest(REFERENCE - uv),
            Meridian::Circle { .. } if uv.y.abs() > self.meridian.reach() => return false,
            // Away from the apex of a cone.
            Meridian::Line { slope: ..0.0, .. } => {
                dvec2(0.0, self.heights[0].min(uv.y) - 1.0 - uv.y)
            }
            _ => dvec2(0.0, self.heights[1].max(uv.y) + 1.0 - uv.y),
        };
        self.crossings(uv, step).count().is_multiple_of(2) == self.covers_reference
    }

    /// The shares of a step, of at most half a turn, at which it crosses the border.
    pub fn crossings(&self, from: DVec2, step: DVec2) -> impl Iterator<Item = f64> {
        let middle = from + step / 2.0;
        let reach = step.abs() / 2.0;
        self.border_near(middle, reach).iter().filter_map(move |&[start, along]| {
            let start = self.shortest(start - middle);
            if start.abs().cmpgt(reach + along.abs()).any() {
                return None;
            }
            let sides = [start, start + along].map(|end| step.perp_dot(end) > 0.0);
            let share = 0.5 + start.perp_dot(along) / step.perp_dot(along);
            (sides[0] != sides[1] && (0.0..1.0).contains(&share)).then_some(share)
        })
    }

    /// Whether a step follows the border too closely to tell its side. On a sphere a seam is not
    /// straight in the parameters, and both of its faces might disown an outline that lies on it.
    pub fn runs_along(&self, uv: DVec2, step: DVec2) -> bool {
        matches!(self.meridian, Meridian::Circle { major: 0.0, .. })
            && self.border_near(uv, DVec2::splat(CHORD_ERROR)).iter().any(|&[start, along]| {
                let offset = self.shortest(uv - start);
                let share = offset.dot(along) / along.length_squared();
                (-0.01..1.01).contains(&share)
                    && offset.distance_squared(along * share) < CHORD_ERROR * CHORD_ERROR
                    && along.perp_dot(step).abs() < 2.0 * LONGEST * along.dot(step).abs()
            })
    }

    /// A difference of parameters, the short way round.
    pub fn shortest(&self, step: DVec2) -> DVec2 {
        let wrap = |angle: f64| angle - TAU * f64::from((angle / TAU + 8.5) as i32 - 8);
        dvec2(wrap(step.x), if self.meridian.is_ring() { wrap(step.y) } else { step.y })
    }

    /// The border's segments, or an empty slice if none is within reach. That saves time, since
    /// most of a silhouette is far from a small face such as a fillet.
    fn border_near(&self, uv: DVec2, reach: DVec2) -> &[[DVec2; 2]] {
        let [centre, half] = self.extent;
        if self.shortest(uv - centre).abs().cmpgt(half + reach).any() { &[] } else { &self.border }
    }

    fn measure(&mut self) {
        let Some(&[first, _]) = self.border.first() else { return };
        let ends = self.border.iter().flat_map(|&[start, along]| {
            let start = first + self.shortest(start - first);
            [start, start + along]
        });
        let around = Rect::around(ends).inflated(CHORD_ERROR);
        self.extent = [around.centre(), around.size() / 2.0];
    }

    fn add(&mut self, [a, b]: [DVec3; 2], halvings: u32) {
        let [from, to] = [a, b].map(|point| self.meridian.parameters(point));
        let step = self.shortest(to - from);
        let angle = match self.meridian {
            Meridian::Line { .. } => step.x.abs(),
            Meridian::Circle { .. } => step.abs().max_element(),
        };
        if angle > LONGEST && halvings > 0 {
            self.add([a, a.midpoint(b)], halvings - 1);
            self.add([a.midpoint(b), b], halvings - 1);
        } else if step != DVec2::ZERO {
            self.border.push([from, step]);
            let [low, high] = self.heights;
            self.heights = [low.min(from.y).min(to.y), high.max(from.y).max(to.y)];
        }
    }
}
