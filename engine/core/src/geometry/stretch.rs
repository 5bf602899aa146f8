//! Parts of paths, cut by parameter, so that arcs stay arcs and cubics stay cubics.

use glam::DVec3;

use super::{Arc, Path, Segment};

/// One contour of a path. Along it, each segment takes one unit of parameter.
#[derive(Clone, Debug, Default)]
pub struct Contour {
    segments: Vec<Segment>,
    is_closed: bool,
}

impl Path {
    /// Its contours that have any segments.
    pub(crate) fn contours(&self) -> Vec<Contour> {
        let mut contours: Vec<Contour> = Vec::new();
        for segment in self.segments() {
            match (segment, contours.last_mut()) {
                (Segment::Move(_), _) | (_, None) => contours.push(Contour::default()),
                (Segment::Close([end, first]), Some(contour)) => {
                    contour.is_closed = true;
                    if !end.abs_diff_eq(first, 1e-12 * first.abs().max_element().max(1.0)) {
                        contour.segments.push(Segment::Line([end, first]));
                    }
                }
                (_, Some(contour)) => contour.segments.push(segment),
            }
        }
        contours.retain(|contour| !contour.segments.is_empty());
        contours
    }

    /// The path's point nearest to `point`, which must lie close to the path compared with the
    /// radii of its bends.
    pub(crate) fn nearest(&self, point: DVec3) -> Option<DVec3> {
        let nearer =
            |a: &DVec3, b: &DVec3| a.distance_squared(point).total_cmp(&b.distance_squared(point));
        self.segments().map(|segment| segment.at(segment.nearest(point))).min_by(nearer)
    }
}

impl Contour {
    /// The parameter of its end.
    pub fn end(&self) -> f64 {
        self.segments.len() as f64
    }

    pub fn at(&self, parameter: f64) -> DVec3 {
        let index = (parameter as usize).min(self.segments.len() - 1);
        self.segments[index].at(parameter - index as f64)
    }

    /// The parameter of its point nearest to `point`, and the distance between the two. The point
    /// must lie close to the contour, as for [`Path::nearest`].
    pub fn locate(&self, point: DVec3) -> (f64, f64) {
        let found = self.segments.iter().enumerate().map(|(index, segment)| {
            let t = segment.nearest(point);
            (index as f64 + t, segment.at(t).distance(point))
        });
        found.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0.0, f64::INFINITY))
    }

    /// The parameters and points of chords that stay within `tolerance` of it.
    pub fn samples(&self, tolerance: f64) -> Vec<(f64, DVec3)> {
        let mut samples = vec![(0.0, self.at(0.0))];
        for (index, segment) in self.segments.iter().enumerate() {
            let first = samples.len();
            segment.flatten(tolerance, |point| samples.push((0.0, point)));
            let count = (samples.len() - first) as f64;
            for (step, sample) in samples[first..].iter_mut().enumerate() {
                sample.0 = index as f64 + (step + 1) as f64 / count;
            }
        }
        samples
    }

    /// Adds the stretch between two parameters to a path, as a contour of its own.
    pub fn add_stretch(&self, [from, to]: [f64; 2], path: &mut Path) {
        path.move_to(self.at(from));
        for (index, segment) in self.segments.iter().enumerate().skip(from as usize) {
            let [start, end] = [from, to].map(|t| (t - index as f64).clamp(0.0, 1.0));
            if end == 0.0 {
                break;
            }
            path.push(if end - start == 1.0 { *segment } else { segment.between(start, end) });
        }
        if self.is_closed && to - from == self.end() {
            path.close();
        }
    }
}

impl Segment {
    fn between(&self, from: f64, to: f64) -> Self {
        match *self {
            Self::Arc(Arc { centre, u, v, sweep }) => {
                Self::Arc(Arc::new(centre, u, v, sweep * from, sweep * (to - from)))
            }
            Self::Cubic([a, b, c, d]) => {
                let blossom = |r: f64, s: f64, t: f64| {
                    let [ab, bc, cd] = [a.lerp(b, r), b.lerp(c, r), c.lerp(d, r)];
                    ab.lerp(bc, s).lerp(bc.lerp(cd, s), t)
                };
                let inner = [blossom(from, from, to), blossom(from, to, to)];
                Self::Cubic([self.at(from), inner[0], inner[1], self.at(to)])
            }
            _ => Self::Line([self.at(from), self.at(to)]),
        }
    }

    /// The parameter of the segment's point nearest to `point`.
    fn nearest(&self, point: DVec3) -> f64 {
        const SAMPLES: u8 = 8;
        let distance = |t: &f64| self.at(*t).distance_squared(point);
        // The samples avoid the ends, which on a closed curve are one point with two sides to
        // search.
        let samples = (0..SAMPLES).map(|i| (f64::from(i) + 0.5) / f64::from(SAMPLES));
        let mut t = samples.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or_default();
        for _ in 0..4 {
            let here = self.at(t);
            let slope = (self.at(t + 1e-5) - here) / 1e-5;
            let step = (point - here).dot(slope) / slope.length_squared().max(f64::MIN_POSITIVE);
            t = (t + step).clamp(0.0, 1.0);
        }
        t
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use glam::dvec3;

    use super::*;

    #[test]
    fn a_stretch_follows_the_curve_and_keeps_its_kinds() {
        let mut path = Path::new();
        path.arc(DVec3::ZERO, DVec3::X * 2.0, DVec3::Y * 2.0, 0.0, PI);
        path.cubic_to(dvec3(-2.0, -3.0, 0.0), dvec3(0.0, -1.0, 4.0), dvec3(3.0, -3.0, 0.0));
        let (whole, mut part) = (&path.contours()[0], Path::new());
        whole.add_stretch([0.5, 1.5], &mut part);
        let [_, Segment::Arc(arc), cubic @ Segment::Cubic(_)] = Vec::from_iter(part.segments())[..]
        else {
            panic!("{part:?}")
        };
        assert!(arc.at(0.0).abs_diff_eq(DVec3::Y * 2.0, 1e-12) && arc.sweep == PI / 2.0);
        assert!(cubic.at(0.6).abs_diff_eq(whole.at(1.3), 1e-12));
    }
}
