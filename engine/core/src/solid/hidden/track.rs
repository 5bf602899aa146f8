//! A line as the camera sees it.

use glam::{DAffine3, DVec2, DVec3};

use super::intervals::Range;
use super::{LineKind, Precision};
use crate::geometry::{Camera, Contour, Path, Rect};

/// The most chords in one run. Searches work on runs, and not on single chords.
const RUN: usize = 6;
/// No chord or run is longer than this share of its body's size, or its box would be mostly empty.
const LONGEST: f64 = 1.0 / 6.0;
/// As for the renderers, nothing is seen nearer to the eye than this share of its distance.
pub(super) const NEAR: f64 = 1e-3;

/// Takes the scene to x and y in the picture and z towards the eye. Planes stay planes.
#[derive(Clone, Copy)]
pub(super) struct Projection {
    into_camera: DAffine3,
    /// One over the eye's distance; zero for a parallel camera.
    convergence: f64,
}

impl Projection {
    pub fn new(camera: &Camera) -> Self {
        let convergence = camera.eye_distance().map_or(0.0, f64::recip);
        Self { into_camera: camera.plane().inverse(), convergence }
    }

    /// This projection, for points in the coordinates that `placement` takes into the scene.
    pub fn after(self, placement: DAffine3) -> Self {
        Self { into_camera: self.into_camera * placement, ..self }
    }

    /// How many times smaller than life things are seen at a point. Negative behind the eye.
    pub fn reduction(&self, point: DVec3) -> f64 {
        1.0 - self.into_camera.transform_point3(point).z * self.convergence
    }

    pub fn apply(&self, point: DVec3) -> DVec3 {
        let point = self.into_camera.transform_point3(point);
        point / (1.0 - point.z * self.convergence).max(NEAR)
    }
}

#[derive(Clone, Copy)]
struct TrackPoint {
    point: DVec3,
    /// The distance from the start of the contour, in the picture.
    along: f64,
    parameter: f64,
    reduction: f64,
}

/// One contour of a line, as chords.
pub(super) struct Track {
    /// An index into the lines.
    pub line: usize,
    pub kind: LineKind,
    /// The line's tolerances, scaled to the picture.
    pub precision: Precision,
    contour: Contour,
    points: Vec<TrackPoint>,
}

#[derive(Clone, Copy)]
pub(super) struct Chord {
    pub ends: [DVec3; 2],
    pub range: Range,
}

/// A few neighbouring chords of a track.
#[derive(Clone)]
pub(super) struct Run {
    chords: std::ops::Range<usize>,
    pub range: Range,
    pub rect: Rect,
    /// The z of the run's farthest point. Greater is nearer to the eye.
    pub nearness: f64,
}

impl Track {
    /// Projects a contour. `None` if it has no length in the picture, as when it is seen end on.
    pub fn new(
        contour: Contour,
        line: usize,
        kind: LineKind,
        precision: Precision,
        projection: &Projection,
    ) -> Option<Self> {
        let (mut points, samples) = (Vec::<TrackPoint>::new(), contour.samples(precision.line));
        let mut add = |parameter: f64, point: DVec3| {
            let (point, reduction) = (projection.apply(point), projection.reduction(point));
            let step =
                |last: &TrackPoint| last.along + last.point.truncate().distance(point.truncate());
            let (last, along) = (points.last(), points.last().map_or(0.0, step));
            if last.is_none_or(|last| along - last.along > precision.line * 1e-3) {
                points.push(TrackPoint { point, along, parameter, reduction: reduction.max(NEAR) });
            }
        };
        add(0.0, samples[0].1);
        for &[(from, a), (to, b)] in samples.array_windows() {
            let count = (a.distance(b) / (precision.size * LONGEST)).ceil().clamp(1.0, 64.0);
            for share in (1..=count as usize).map(|step| step as f64 / count) {
                add(from + (to - from) * share, a.lerp(b, share));
            }
        }
        let reduction = points.iter().map(|it| it.reduction).fold(NEAR, f64::max);
        let [size, tolerance, mesh] =
            [precision.size, precision.line, precision.mesh].map(|length| length / reduction);
        let precision = Precision { size, line: tolerance, mesh };
        let track = Self { line, kind, precision, contour, points };
        Some(track).filter(|track| track.whole()[1] > tolerance && track.whole()[1].is_finite())
    }

    pub fn whole(&self) -> Range {
        [0.0, self.points[self.points.len() - 1].along]
    }

    /// The index of the chord that holds a distance along the track.
    fn chord_at(&self, along: f64) -> usize {
        let after = self.points.partition_point(|it| it.along <= along);
        after.clamp(1, self.points.len() - 1) - 1
    }

    fn chord(&self, index: usize) -> Chord {
        let [a, b] = [&self.points[index], &self.points[index + 1]];
        Chord { ends: [a.point, b.point], range: [a.along, b.along] }
    }

    pub fn at(&self, along: f64) -> DVec3 {
        self.chord(self.chord_at(along)).at(along)
    }

    pub fn runs(&self, [from, to]: Range) -> impl Iterator<Item = Run> {
        let (mut next, last) = (self.chord_at(from), self.chord_at(to));
        std::iter::from_fn(move || {
            let first = Some(next).filter(|&it| it <= last && self.points[it].along < to)?;
            let reach = self.points[first].along + self.precision.size * LONGEST;
            let fits = |&chord: &usize| self.points[chord + 1].along <= reach;
            next = first + 1 + (first + 1..=last).take(RUN - 1).take_while(fits).count();
            let range = [self.points[first].along.max(from), self.points[next].along.min(to)];
            let points = self.points[first..=next].iter().map(|it| it.point);
            let nearness = points.clone().map(|point| point.z).fold(f64::INFINITY, f64::min);
            let rect = Rect::around(points.map(DVec3::truncate));
            Some(Run { chords: first..next, range, rect, nearness })
        })
    }

    /// The chords of a run, cut to its range.
    pub fn chords(&self, run: &Run) -> impl Iterator<Item = Chord> {
        let [from, to] = run.range;
        run.chords.clone().map(|index| self.chord(index)).filter_map(move |chord| {
            let range = [chord.range[0].max(from), chord.range[1].min(to)];
            match range == chord.range {
                true => Some(chord),
                false => (range[0] < range[1])
                    .then(|| Chord { ends: range.map(|along| chord.at(along)), range }),
            }
        })
    }

    /// The distances at which the track turns back in the picture, as a silhouette does at a cusp.
    pub fn reversals(&self) -> impl Iterator<Item = f64> {
        self.points.array_windows().filter_map(|[a, b, c]| {
            ((b.point - a.point).truncate().dot((c.point - b.point).truncate()) < 0.0)
                .then_some(b.along)
        })
    }

    /// Adds a stretch of the exact curve to a path.
    pub fn add_stretch(&self, range: Range, path: &mut Path) {
        let parameter = |along: f64| {
            let index = self.chord_at(along);
            let [a, b] = [&self.points[index], &self.points[index + 1]];
            // In perspective, the farther end of a chord takes less of the picture.
            let (before, after) =
                ((along - a.along) * a.reduction, (b.along - along) * b.reduction);
            a.parameter + (b.parameter - a.parameter) * (before / (before + after))
        };
        let end = if range[1] < self.whole()[1] { parameter(range[1]) } else { self.contour.end() };
        self.contour.add_stretch([parameter(range[0]), end], path);
    }
}

impl Chord {
    pub fn length(&self) -> f64 {
        self.range[1] - self.range[0]
    }

    pub fn flat(&self) -> [DVec2; 2] {
        [self.ends[0].truncate(), self.ends[1].truncate()]
    }

    pub fn rect(&self) -> Rect {
        let [a, b] = self.flat();
        Rect { min: a.min(b), max: a.max(b) }
    }

    /// The distance along the track at a share of the chord.
    pub fn along(&self, share: f64) -> f64 {
        self.range[0] * (1.0 - share) + self.range[1] * share
    }

    fn at(&self, along: f64) -> DVec3 {
        self.ends[0].lerp(self.ends[1], (along - self.range[0]) / self.length())
    }

    /// The share of the chord that is nearest to a point of the picture, and its distance.
    pub fn nearest(&self, point: DVec2) -> (f64, f64) {
        let [a, b] = self.flat();
        let share = ((point - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0);
        (share, point.distance(a.lerp(b, share)))
    }
}
