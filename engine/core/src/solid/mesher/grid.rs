//! Lines of constant parameter across a face, as close as its curvature needs.
//!
//! Where an edge runs along a parameter, the lines across it start at its samples. Rows of points
//! that were staggered against the edge's would crease a narrow fillet.

use glam::DVec2;

use super::chord::distance_to_chord;
use super::density::{Density, chords_needed, turning};
use super::domain::Domain;
use super::failure::Failure;
use super::segment::Segment;
use crate::geometry::{Bounds, Patch};

/// Shares of the other parameter at which the bend is measured. The very ends may be poles.
const ACROSS: [f64; 5] = [0.02, 0.25, 0.5, 0.75, 0.98];
/// A node is left out within this share of a cell from the border, where it would make a sliver.
const CLEARANCE: f64 = 0.4;

pub(super) struct Grid {
    /// For each parameter, the values of its lines, from one end of the domain's extent to the
    /// other.
    pub lines: [Vec<f64>; 2],
    /// Takes the parameters to a plane where the best triangles are about equilateral. On a
    /// cylinder that makes them long along the axis.
    pub scale: DVec2,
    /// The diagonal of the face's box, roughly.
    pub size: f64,
    /// How far the face's triangles may stray, in millimetres.
    pub tolerance: f64,
}

impl Grid {
    /// `tolerance` gives the face's tolerance from its size.
    pub fn new(
        patch: &Patch,
        domain: &Domain,
        tolerance: impl Fn(f64) -> f64,
        most_cells: usize,
    ) -> Result<Self, Failure> {
        let (extent, spans) = (domain.extent, domain.extent.size());
        let ends = |axis: usize| [extent.min[axis], extent.max[axis]];
        if patch.is_plane() {
            let (lines, size) = ([0, 1].map(|axis| ends(axis).into()), spans.length());
            // Delaunay tests on points of one circle need slow, exact arithmetic, so circles are
            // stretched a little.
            let scale = DVec2::new(1.0, 1.001) / size;
            return Ok(Self { lines, scale, size, tolerance: tolerance(size) });
        }
        let coarse = ACROSS.iter().flat_map(|&u| ACROSS.map(|v| DVec2::new(u, v)));
        let size =
            Bounds::around(coarse.map(|uv| patch.at(extent.min + spans * uv))).size().length();
        let tolerance = tolerance(size);
        let measures = [0, 1].map(|axis| measure(patch, domain, axis, tolerance / 2.0));
        let longest = measures[0].1.max(measures[1].1);
        let cells =
            measures.each_ref().map(|(density, length)| density.total().max(length / longest));
        if cells[0].max(1.0) * cells[1].max(1.0) > most_cells as f64 {
            return Err(Failure::TooFine);
        }
        let lines = [0, 1].map(|axis| {
            let mut lines = vec![extent.min[axis]];
            let anchors = match patch.axes[axis].is_linear {
                true => Vec::new(),
                false => aligned(domain, axis),
            };
            for anchor in anchors.into_iter().chain([extent.max[axis]]) {
                let last = lines[lines.len() - 1];
                lines.extend(measures[axis].0.divide([last, anchor], 0.25).chain([anchor]));
            }
            lines.dedup();
            lines
        });
        if (lines[0].len() - 1) * (lines[1].len() - 1) > most_cells {
            return Err(Failure::TooFine);
        }
        let cells = DVec2::from_array(cells).max(DVec2::splat(1e-6));
        Ok(Self { lines, scale: cells / spans, size, tolerance })
    }

    /// The inner crossings of the lines that are clear of the border, inside the face or not.
    pub fn nodes(&self, domain: &Domain) -> Vec<DVec2> {
        let [columns, rows] = self.lines.each_ref().map(Vec::len);
        if columns < 3 || rows < 3 {
            return Vec::new();
        }
        let mut is_clear = vec![true; columns * rows];
        for segment in &domain.segments {
            let [a, b] = segment.ends.map(|uv| self.in_cells(uv));
            let first = (a.min(b) - CLEARANCE).ceil().max(DVec2::ZERO);
            let last = (a.max(b) + CLEARANCE).floor();
            for row in first.y as usize..rows.min(last.y as usize + 1) {
                for column in first.x as usize..columns.min(last.x as usize + 1) {
                    let node = DVec2::new(column as f64, row as f64).extend(0.0);
                    let distance = distance_to_chord(node, [a.extend(0.0), b.extend(0.0)]);
                    is_clear[row * columns + column] &= distance > CLEARANCE;
                }
            }
        }
        let inner = (1..rows - 1).flat_map(|row| (1..columns - 1).map(move |column| (column, row)));
        let clear = inner.filter(|&(column, row)| is_clear[row * columns + column]);
        clear.map(|(column, row)| DVec2::new(self.lines[0][column], self.lines[1][row])).collect()
    }

    /// Converts parameters to grid coordinates, in which line i lies at i.
    pub fn in_cells(&self, uv: DVec2) -> DVec2 {
        DVec2::from_array([0, 1].map(|axis| {
            let lines = &self.lines[axis];
            let cell = lines.partition_point(|&line| line < uv[axis]).clamp(1, lines.len() - 1) - 1;
            cell as f64 + (uv[axis] - lines[cell]) / (lines[cell + 1] - lines[cell])
        }))
    }
}

/// The chords needed along one parameter, and the length of the face that way.
fn measure(patch: &Patch, domain: &Domain, axis: usize, tolerance: f64) -> (Density, f64) {
    let (extent, other) = (domain.extent, 1 - axis);
    let span = [extent.min[axis], extent.max[axis]];
    let samples = match patch.axes[axis].is_linear {
        true => span.into(),
        false => patch.samples(axis, span, 8),
    };
    let (mut needs, mut longest) = (vec![0.0_f64; samples.len() - 1], 0.0_f64);
    for share in ACROSS.into_iter().step_by(if patch.axes[other].is_linear { 4 } else { 1 }) {
        let mut uv = extent.min + extent.size() * share;
        let mut at = |&t: &f64| {
            uv[axis] = t;
            patch.derivatives(uv)
        };
        let line: Vec<_> = samples.iter().map(&mut at).collect();
        let length: f64 = line.array_windows().map(|[a, b]| a[0].distance(b[0])).sum();
        longest = longest.max(length);
        if patch.axes[axis].is_linear {
            continue;
        }
        let shortest = (tolerance / 5.0).min(length / 50.0);
        for (need, [a, b]) in needs.iter_mut().zip(line.array_windows()) {
            // At a pole the normal is only rounding, and may point either way.
            let twist =
                Some(turning(a[1].cross(a[2]), b[1].cross(b[2]))).filter(|&angle| angle < 1.5);
            let angle = turning(a[1 + axis], b[1 + axis]).max(twist.unwrap_or(0.0));
            *need = need.max(chords_needed(a[0].distance(b[0]), angle, tolerance, shortest));
        }
    }
    let mut density = Density(vec![[span[0], 0.0]]);
    for (&t, need) in samples[1..].iter().zip(needs) {
        density.0.push([t, density.total() + need]);
    }
    (density, longest)
}

/// The samples of the longest stretch of border that runs along a parameter, in order.
fn aligned(domain: &Domain, axis: usize) -> Vec<f64> {
    let (extent, close) = (domain.extent, domain.extent.size() * 1e-3);
    let level = |segment: &Segment| {
        let [a, b] = segment.ends.map(|uv| uv[1 - axis]);
        ((a - b).abs() < close[1 - axis]).then_some(a)
    };
    let runs = domain.segments.chunk_by(|a, b| level(a).is_some() && level(b).is_some());
    let length = |run: &&[Segment]| -> f64 {
        run.iter().map(|segment| (segment.ends[1] - segment.ends[0])[axis].abs()).sum()
    };
    let longest =
        runs.filter(|run| level(&run[0]).is_some()).max_by(|a, b| length(a).total_cmp(&length(b)));
    let ends = longest.into_iter().flatten().flat_map(|segment| segment.ends);
    let inner = extent.min[axis] + close[axis]..extent.max[axis] - close[axis];
    let mut samples: Vec<f64> = ends.map(|uv| uv[axis]).filter(|t| inner.contains(t)).collect();
    samples.sort_unstable_by(f64::total_cmp);
    samples.dedup_by(|a, b| *a - *b < close[axis]);
    samples
}
