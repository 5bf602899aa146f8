//! Draws each stretch of the picture once.
//!
//! Two curves that coincide have different chords, so they can only be found to be near. But curves
//! that touch or cross are near for a while too, and must stay whole. They are told apart by
//! measuring the near stretch again at double the distance: a true overlap keeps its length, and a
//! touch or a crossing grows.

use std::ops::ControlFlow;

use glam::DVec3;

use super::LineKind;
use super::intervals::{Intervals, Range, narrow};
use super::track::{Chord, Run, Track};
use super::tree::Tree;
use crate::parallel::*;
use crate::sorting::Sorting;

/// Lines within this many line tolerances of each other are near. The chords of one curve differ by
/// up to one.
const NEAR: f64 = 1.3;
/// A near stretch is a true overlap if it has at least this share of the length that it has at
/// double the distance. For curves that touch the share is 0.71, and for those that cross 0.5.
const TRUE_OVERLAP: f64 = 0.85;

#[derive(Clone, Copy)]
pub(super) struct Stretch {
    /// An index into the tracks.
    pub track: usize,
    pub range: Range,
    pub kind: LineKind,
}

/// Leaves out each line that lies straight behind a copy of itself, before any work is spent on it.
/// A stack of washers seen from above would otherwise cost the square of their number.
pub(super) fn without_copies(mut tracks: Vec<Track>) -> Vec<Track> {
    let marks = |track: &Track| {
        let grid = (track.precision.line.log2().floor() - 2.0).exp2();
        let mut points = [0.0, 0.2, 0.4, 0.6, 0.8, 1.0].map(|it| track.at(it * track.whole()[1]));
        let key = |points: &[DVec3; 6]| {
            points.map(|point| (point.truncate() / grid).to_array().map(|n| n.round() as i64))
        };
        let forwards = key(&points);
        if forwards.iter().rev().lt(&forwards) {
            points.reverse();
        }
        ((track.kind, grid.to_bits(), key(&points)), points.map(|point| point.z))
    };
    let marks: Vec<_> = tracks.par_iter().map(marks).collect();
    let mut order = Vec::from_iter(0..tracks.len());
    order.order_by(|&a, &b| {
        marks[a].0.cmp(&marks[b].0).then(marks[b].1[2].total_cmp(&marks[a].1[2]))
    });
    let mut is_copy = vec![false; tracks.len()];
    for alike in order.chunk_by(|&a, &b| marks[a].0 == marks[b].0) {
        for &index in &alike[1..] {
            let depths = marks[index].1.iter().zip(marks[alike[0]].1);
            is_copy[index] = depths.into_iter().all(|(&own, foremost)| own <= foremost);
        }
    }
    let mut is_copy = is_copy.into_iter();
    tracks.retain(|_| is_copy.next() == Some(false));
    tracks
}

/// Removes from each stretch what is overlapped by one of an earlier kind, or by a nearer one of
/// its own kind.
pub(super) fn each_once(stretches: Vec<Stretch>, tracks: &[Track]) -> Vec<Stretch> {
    let nearness = |Stretch { track, range: [from, to], .. }: &Stretch| {
        tracks[*track].at(from.midpoint(*to)).z
    };
    let mut ranked: Vec<(f64, Stretch)> = stretches.iter().map(|it| (nearness(it), *it)).collect();
    ranked.order_by(|a, b| a.1.kind.cmp(&b.1.kind).then(b.0.total_cmp(&a.0)));
    let (mut runs, mut owned) = (Vec::new(), Vec::new());
    for (_, stretch) in ranked {
        let first = runs.len();
        runs.extend(tracks[stretch.track].runs(stretch.range).map(|run| (stretch.track, run)));
        owned.push((stretch, first..runs.len()));
    }
    let reaches = runs.iter().map(|(track, run)| run.rect.inflated(2.0 * near(&tracks[*track])));
    let tree = Tree::new(reaches.enumerate().map(|(rank, reach)| (reach, -(rank as f64))));
    let overlaps = Overlaps { tracks, runs, tree };
    let left = owned.into_par_iter().flat_map_iter(|(stretch, runs)| {
        let left = overlaps.leave(&stretch, runs).0.into_iter();
        left.map(move |range| Stretch { range, ..stretch })
    });
    left.collect()
}

fn near(track: &Track) -> f64 {
    NEAR * track.precision.line
}

struct Overlaps<'o> {
    tracks: &'o [Track],
    /// Runs of chords, each with the index of its track. Where two overlap, the earlier is drawn.
    runs: Vec<(usize, Run)>,
    tree: Tree,
}

impl Overlaps<'_> {
    fn leave(&self, stretch: &Stretch, ranks: std::ops::Range<usize>) -> Intervals {
        let near = near(&self.tracks[stretch.track]);
        let mut free = [(); 2].map(|()| Intervals(vec![stretch.range]));
        ranks.for_each(|rank| self.cover(rank, &mut free));
        let [covered, at_double] = free.map(|free| free.gaps(stretch.range));
        let mut left = Intervals(vec![stretch.range]);
        for range @ [from, to] in at_double.0 {
            let is_long = to - from > 6.0 * near || range == stretch.range;
            if is_long && covered.length_in(range) >= TRUE_OVERLAP * (to - from) {
                left.remove(range, near);
            }
        }
        left
    }

    /// Removes from `free` what earlier runs cover of the run at `rank`: from the first set at the
    /// near distance, and from the second at double that.
    fn cover(&self, rank: usize, free: &mut [Intervals; 2]) {
        let (index, run) = &self.runs[rank];
        let chords: Vec<Chord> = self.tracks[*index].chords(run).collect();
        let own_near = near(&self.tracks[*index]);
        self.tree.search(run.rect.inflated(2.0 * own_near), -(rank as f64), |earlier| {
            let (other, their_run) = &self.runs[earlier];
            // A larger component has coarser chords.
            let near = own_near.max(near(&self.tracks[*other]));
            let rect = run.rect.inflated(2.0 * near);
            let their_chords = self.tracks[*other].chords(their_run);
            for theirs in their_chords.filter(|chord| chord.rect().intersects(rect)) {
                let reach = theirs.rect().inflated(2.0 * near);
                for own in chords.iter().filter(|own| own.rect().intersects(reach)) {
                    let [[a, b], [c, d]] = [own.flat(), theirs.flat()];
                    // A line covers itself only where it comes back, as a circle does edge on.
                    let is_later = earlier == rank && theirs.range[0] >= own.range[0];
                    let leads_here = (own.range[0] - theirs.range[1]).abs() < 4.0 * near
                        && (b - a).dot(d - c) > 0.0;
                    if other == index && (is_later || leads_here) {
                        continue;
                    }
                    for (free, distance) in free.iter_mut().zip([near, 2.0 * near]) {
                        if let Some(shares) = beside(own, &theirs, distance, near) {
                            free.remove(shares.map(|share| own.along(share)), near / 2.0);
                        }
                    }
                }
            }
            match free[0].length_in(run.range) > 0.0 {
                true => ControlFlow::Continue(()),
                false => ControlFlow::Break(()),
            }
        });
    }
}

/// The shares of a chord that run beside another, within a distance.
fn beside(own: &Chord, other: &Chord, distance: f64, near: f64) -> Option<Range> {
    let ([a, b], [c, d]) = (own.flat(), other.flat());
    let direction = (d - c) / other.length();
    let (across, along) = (|p| direction.perp_dot(p - c), |p| direction.dot(p - c));
    // The chords of a tight curve are short, and turn by much from one to the next.
    if (across(a) - across(b)).abs() > 0.1 * own.length() + 2.0 * near {
        return None;
    }
    let shares = narrow([0.0, 1.0], distance - across(a), distance - across(b))?;
    let shares = narrow(shares, distance + across(a), distance + across(b))?;
    let shares = narrow(shares, along(a), along(b))?;
    narrow(shares, other.length() - along(a), other.length() - along(b))
}
