//! Draws each stretch of the picture once.
//!
//! Two curves that coincide have different chords, so they can only be found to be near. But curves
//! that touch or cross are near for a while too, and must stay whole. They are told apart by asking
//! twice: with double the distance, a true overlap is no longer, and the others are.

use std::ops::ControlFlow;

use rayon::prelude::*;

use super::LineKind;
use super::intervals::{Intervals, Range, narrow};
use super::track::{Chord, Run, Track};
use super::tree::Tree;

/// Lines within so many line tolerances of each other are near.
const NEAR: f64 = 2.0;
/// An overlap is at least this share of its length at double the distance. For curves that touch
/// the share is 0.71, and for those that cross 0.5.
const TRUE_OVERLAP: f64 = 0.85;

#[derive(Clone, Copy)]
pub(super) struct Stretch {
    /// An index into the tracks.
    pub track: usize,
    pub range: Range,
    pub kind: LineKind,
}

/// What is left when each gives way to those of an earlier kind, and to nearer ones of its own.
pub(super) fn each_once(stretches: Vec<Stretch>, tracks: &[Track]) -> Vec<Stretch> {
    let nearness = |Stretch { track, range: [from, to], .. }: &Stretch| {
        tracks[*track].at(from.midpoint(*to)).z
    };
    let mut ranked: Vec<(f64, Stretch)> = stretches.iter().map(|it| (nearness(it), *it)).collect();
    ranked.sort_by(|a, b| a.1.kind.cmp(&b.1.kind).then(b.0.total_cmp(&a.0)));
    let (mut runs, mut owned) = (Vec::new(), Vec::new());
    for (_, stretch) in ranked {
        let first = runs.len();
        runs.extend(tracks[stretch.track].runs(stretch.range).map(|run| (stretch.track, run)));
        owned.push((stretch, first..runs.len()));
    }
    let tree = Tree::new(runs.iter().enumerate().map(|(rank, it)| (it.1.rect, -(rank as f64))));
    let overlaps = Overlaps { tracks, runs, tree };
    let left = owned.into_par_iter().flat_map_iter(|(stretch, runs)| {
        let left = overlaps.leave(&stretch, runs).0.into_iter();
        left.map(move |range| Stretch { range, ..stretch })
    });
    left.collect()
}

struct Overlaps<'o> {
    tracks: &'o [Track],
    /// Each with the index of its track. The earlier ones are drawn.
    runs: Vec<(usize, Run)>,
    tree: Tree,
}

impl Overlaps<'_> {
    fn leave(&self, stretch: &Stretch, ranks: std::ops::Range<usize>) -> Intervals {
        let near = NEAR * self.tracks[stretch.track].precision.line;
        let mut free = [(); 2].map(|()| Intervals(vec![stretch.range]));
        ranks.for_each(|rank| self.cover(rank, near, &mut free));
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

    /// Takes from `free` what earlier runs cover of one, at the distance and at double that.
    fn cover(&self, rank: usize, near: f64, free: &mut [Intervals; 2]) {
        let (index, run) = &self.runs[rank];
        let chords: Vec<Chord> = self.tracks[*index].chords(run).collect();
        let rect = run.rect.inflated(2.0 * near);
        self.tree.search(rect, -(rank as f64), |earlier| {
            let (other, their_run) = &self.runs[earlier];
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
