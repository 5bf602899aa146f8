//! Finds the parameters of a point on a patch.
//!
//! Elementary surfaces have a closed form. On the others, Gauss-Newton steps start from the
//! parameters of a neighbouring point, which is quick and keeps a border on one turn of a thread.
//! Only if that fails do they start again from the nearest of many points across the patch.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, DVec3, dvec2};

use super::{Patch, Profile, Surface};
use crate::sorting::Sorting;

const MOST_STEPS: usize = 24;
/// The most starting points that are tried before the best result is accepted.
const MOST_STARTS: usize = 6;

/// Parameters and points across a patch, from which an inversion can start.
pub(super) struct Seeds {
    /// The parameters and the position of each seed, row after row.
    points: Vec<(DVec2, DVec3)>,
    columns: usize,
}

impl Patch<'_> {
    /// The parameters of the patch's point nearest to `point`, and the distance between the two.
    /// The search ends at the first point whose distance is within `near_enough`.
    pub fn invert(&self, point: DVec3, guess: Option<DVec2>, near_enough: f64) -> (DVec2, f64) {
        if let Some(uv) = self.closed_form(point) {
            return (uv, self.at(uv).distance(point));
        }
        let precision = near_enough * 1e-3;
        let mut best =
            guess.map_or((DVec2::ZERO, f64::MAX), |uv| self.descend(point, uv, precision));
        if best.1 > near_enough {
            for start in self.starts(point) {
                let found = self.descend(point, start, precision);
                // A guess keeps a border in one piece, so it yields only to a clearly better point.
                if found.1 < best.1 * 0.9 {
                    best = found;
                }
                if best.1 <= near_enough {
                    break;
                }
            }
        }
        (self.confine(best.0), best.1)
    }

    /// The distance from `point` to the patch, near the parameters `guess` only.
    pub fn distance_near(&self, point: DVec3, guess: DVec2, precision: f64) -> f64 {
        self.descend(point, guess, precision).1
    }

    fn closed_form(&self, point: DVec3) -> Option<DVec2> {
        let (frame, profile) = match &*self.surface {
            Surface::Plane(frame) => (frame, None),
            Surface::Revolved { profile: Profile::Curve(_), .. } => return None,
            Surface::Revolved { frame, profile, .. } => (frame, Some(profile)),
            _ => return None,
        };
        let local = frame.matrix3.transpose() * (point - frame.translation);
        let Some(profile) = profile else { return Some(local.truncate()) };
        // On one of two sheets the profile lies beyond the axis, half a turn away.
        let middle = match self.axes[1].range {
            [f64::NEG_INFINITY, f64::INFINITY] => 0.0,
            [f64::NEG_INFINITY, high] => high - 1.0,
            [low, f64::INFINITY] => low + 1.0,
            [low, high] => low.midpoint(high),
        };
        let side = profile.at(middle).x.signum();
        let (u, out) = ((local.truncate() * side).to_angle(), local.truncate().length() * side);
        let v = match *profile {
            Profile::Line { radius, slope } => {
                (local.z + slope * (out - radius)) / (1.0 + slope * slope)
            }
            Profile::Circle { major, minor } => {
                let angle = (dvec2(out - major, local.z) * minor.signum()).to_angle();
                middle + (angle - middle + PI).rem_euclid(TAU) - PI
            }
            Profile::Curve(_) => return None,
        };
        Some(self.confine(dvec2(u, v)))
    }

    /// Parameters near the point, the most promising first. Seeds that are nearer than their
    /// neighbours come before the rest, or all would be on one turn of a thread.
    fn starts(&self, point: DVec3) -> impl Iterator<Item = DVec2> {
        let surface = match &*self.surface {
            Surface::Offset { basis, .. } => basis,
            surface => surface,
        };
        let Seeds { points: seeds, columns } = self.seeds.get_or_init(|| {
            let middles = |index: usize| -> Vec<f64> {
                let samples = self.samples(index, self.axes[index].range, 8);
                let pairs = samples.windows(2).step_by(samples.len() / 512 + 1);
                pairs.map(|pair| pair[0].midpoint(pair[1])).collect()
            };
            let (us, vs) = match surface {
                Surface::Revolved { .. } => (vec![0.0], middles(1)),
                Surface::Extruded { .. } => (middles(0), vec![0.0]),
                _ => (middles(0), middles(1)),
            };
            let all = us.iter().flat_map(|&u| vs.iter().map(move |&v| dvec2(u, v)));
            let points = all.map(|uv| (uv, surface.derivatives(uv)[0])).collect();
            Seeds { points, columns: vs.len().max(1) }
        });
        // A swept surface has seeds along its curve alone, and each is swept towards the point.
        let swept = |&(uv, seed): &(DVec2, DVec3)| match surface {
            Surface::Revolved { frame, .. } => {
                let [from, to] =
                    [seed, point].map(|p| frame.matrix3.transpose() * (p - frame.translation));
                let (near, far) = (from.truncate(), to.truncate());
                let gap = dvec2(far.length() - near.length(), to.z - from.z);
                (uv.with_x(near.perp_dot(far).atan2(near.dot(far))), gap.length_squared())
            }
            Surface::Extruded { step, .. } => {
                let v = (point - seed).dot(*step) / step.length_squared();
                (uv.with_y(v), (seed + step * v).distance_squared(point))
            }
            _ => (uv, seed.distance_squared(point)),
        };
        let candidates: Vec<(DVec2, f64)> = seeds.iter().map(swept).collect();
        let mut best = [(DVec2::ZERO, (true, f64::INFINITY)); MOST_STARTS];
        for (index, &(uv, gap)) in candidates.iter().enumerate() {
            let beside = [1, *columns].map(|step| [index.wrapping_sub(step), index + step]);
            let mut beside = beside.as_flattened().iter().filter_map(|&it| candidates.get(it));
            let rank = (beside.any(|other| other.1 < gap), gap);
            if rank < best[MOST_STARTS - 1].1 {
                best[MOST_STARTS - 1] = (uv, rank);
                best.order_by(|(_, a), (_, b)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            }
        }
        best.into_iter().filter(|(_, (_, gap))| gap.is_finite()).map(|(uv, _)| uv)
    }

    /// Steps downhill until the point moves by less than `precision`.
    fn descend(&self, point: DVec3, mut uv: DVec2, precision: f64) -> (DVec2, f64) {
        let mut here = self.derivatives(uv);
        let mut distance = here[0].distance(point);
        for _ in 0..MOST_STEPS {
            let mut step = self.step(uv, here, point);
            let length = (here[1] * step.x + here[2] * step.y).length();
            if length.is_nan() || length < precision {
                break;
            }
            let nearer = (0..8).find_map(|_| {
                let next = self.confine(uv + step);
                step /= 2.0;
                let there = self.derivatives(next);
                (there[0].distance(point) < distance).then_some((next, there))
            });
            let Some(nearer) = nearer else { break };
            (uv, here) = nearer;
            distance = here[0].distance(point);
        }
        (uv, distance)
    }

    /// One Gauss-Newton step: to the nearest point of the tangent plane, or along the patch's side
    /// where the step would leave the patch.
    fn step(&self, uv: DVec2, [here, by_u, by_v]: [DVec3; 3], point: DVec3) -> DVec2 {
        let wanted = dvec2((point - here).dot(by_u), (point - here).dot(by_v));
        let (squares, mixed) =
            (dvec2(by_u.length_squared(), by_v.length_squared()), by_u.dot(by_v));
        let alone = wanted / squares.max(DVec2::splat(f64::MIN_POSITIVE));
        let determinant = squares.x * squares.y - mixed * mixed;
        let mut step = match determinant > 1e-12 * squares.x * squares.y {
            true => {
                (wanted * dvec2(squares.y, squares.x) - dvec2(wanted.y, wanted.x) * mixed)
                    / determinant
            }
            false => alone / 2.0,
        };
        for (index, axis) in self.axes.iter().enumerate() {
            let end = axis.range[usize::from(step[index] > 0.0)];
            if !axis.is_periodic && uv[index] == end {
                step = alone;
                step[index] = 0.0;
            }
        }
        let longest = dvec2(self.axes[0].length(), self.axes[1].length()) / 4.0;
        step.min(longest).max(-longest)
    }
}
