//! Moves the ends of visible stretches to where lines meet in the picture.

use std::ops::ControlFlow;

use glam::DVec2;

use super::LineKind;
use super::intervals::Intervals;
use super::track::{Chord, Run, Track};
use super::tree::Tree;
use crate::geometry::Rect;

/// A line that ends within this many line tolerances of another meets it.
const MEETING: f64 = 3.0;
/// The outline of the mesh lies within this many mesh tolerances of the exact lines.
const OUTLINE_ERROR: f64 = 2.0;

/// A search tree of the lines that are at least partly visible, hatches aside.
pub(super) struct Junctions<'j> {
    tracks: &'j [Track],
    /// Runs of chords, each with the index of its track.
    runs: Vec<(usize, Run)>,
    tree: Tree,
}

impl<'j> Junctions<'j> {
    pub fn new(tracks: &'j [Track], rough: &[Intervals]) -> Self {
        let mut runs = Vec::new();
        for (index, (track, visible)) in tracks.iter().zip(rough).enumerate() {
            if track.kind != LineKind::Hatch && !visible.0.is_empty() {
                runs.extend(track.runs(track.whole()).map(|run| (index, run)));
            }
        }
        let tree = Tree::new(runs.iter().map(|(_, run)| (run.rect, 0.0)));
        Self { tracks, runs, tree }
    }

    /// The visible stretches of a track: the `rough` ones that the triangles left, with their ends
    /// moved to junctions.
    pub fn settle(&self, index: usize, rough: &Intervals, piercings: &[f64]) -> Intervals {
        let track = &self.tracks[index];
        let (whole, meeting) = (track.whole(), MEETING * track.precision.line);
        if rough.0.is_empty() || rough.0 == [whole] {
            return rough.clone();
        }
        let mut cuts: Vec<f64> = track.reversals().collect();
        for run in track.runs(whole) {
            self.near(run.rect.inflated(meeting), |other, theirs| {
                let ends = self.tracks[other].whole();
                for own in track.chords(&run) {
                    let is_neighbour = other == index
                        && theirs.range[0] <= own.range[1]
                        && own.range[0] <= theirs.range[1];
                    if is_neighbour || !own.rect().inflated(meeting).intersects(theirs.rect()) {
                        continue;
                    }
                    let ends = (0..2).filter(|&end| theirs.range[end] == ends[end]);
                    let touches = ends.map(|end| own.nearest(theirs.flat()[end]));
                    let touches = touches.filter(|touch| touch.1 <= meeting).map(|touch| touch.0);
                    cuts.extend(touches.chain(crossing(&own, &theirs)).map(|it| own.along(it)));
                }
            });
        }
        // Where components run into each other, a line goes into a face and meets no other line. On
        // a flat face the triangles say exactly where. On a curved face a change may be only the
        // mesh's outline, so it counts only if no other line is near.
        let reach = OUTLINE_ERROR * track.precision.mesh;
        let is_inner = |along: &f64| *along > reach && *along < whole[1] - reach;
        let changes = rough.0.as_flattened().iter().copied().filter(is_inner);
        cuts.extend(changes.filter(|&along| self.is_alone(index, along, reach)));
        cuts.extend(piercings.iter().copied().filter(is_inner));

        cuts.retain(|&along| along > meeting && along < whole[1] - meeting);
        cuts.extend(whole);
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|next, last| *next - *last < track.precision.line);
        let mut visible = Intervals::default();
        for &[from, to] in cuts.array_windows() {
            if 2.0 * rough.length_in([from, to]) > to - from {
                visible.push([from, to], 0.0);
            }
        }
        // Seen from behind, the tips of a cap's hatch lines may stick out past the mesh's outline.
        visible.0.retain(|[from, to]| track.kind != LineKind::Hatch || to - from > reach);
        visible
    }

    /// Whether no other line passes within `reach` of a point of a track.
    fn is_alone(&self, index: usize, along: f64, reach: f64) -> bool {
        let (point, mut is_alone) = (self.tracks[index].at(along).truncate(), true);
        self.near(Rect { min: point, max: point }.inflated(reach), |other, chord| {
            let (share, distance) = chord.nearest(point);
            let is_itself = other == index && (chord.along(share) - along).abs() < 1.5 * reach;
            is_alone &= is_itself || distance > reach;
        });
        is_alone
    }

    /// Calls `found` with the chords in a rectangle, each with the index of its track.
    fn near(&self, rect: Rect, mut found: impl FnMut(usize, Chord)) {
        self.tree.search(rect, 0.0, |leaf| {
            let (track, run) = &self.runs[leaf];
            let chords = self.tracks[*track].chords(run);
            chords.filter(|it| it.rect().intersects(rect)).for_each(|it| found(*track, it));
            ControlFlow::Continue(())
        });
    }
}

/// The share of a chord at which another crosses it.
fn crossing(own: &Chord, other: &Chord) -> Option<f64> {
    let ([a, b], [c, d]): ([DVec2; 2], [DVec2; 2]) = (own.flat(), other.flat());
    let area = (b - a).perp_dot(d - c);
    let shares = [(c - a).perp_dot(d - c) / area, (c - a).perp_dot(b - a) / area];
    // Chords that lie along one another cross wherever rounding has it.
    let is_across = area.abs() > 1e-6 * own.length() * other.length();
    let is_within = |share: &f64| (-1e-9..=1.0 + 1e-9).contains(share);
    (is_across && shares.iter().all(is_within)).then_some(shares[0])
}
