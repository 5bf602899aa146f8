//! The planes that cut a part open, and the part of space that they leave.

use glam::{DAffine3, DVec3};

use super::{Bounds, Path};
use crate::error::Error;

/// A plane that cuts the part. The side that its normal points to is removed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Section {
    point: DVec3,
    normal: DVec3,
}

impl Section {
    /// Through a point of the model, in millimetres. Fails unless the point is finite and the
    /// normal has a direction.
    pub fn new(point: DVec3, normal: DVec3) -> Result<Self, Error> {
        match (normal / normal.abs().max_element()).try_normalize() {
            Some(normal) if point.is_finite() => Ok(Self { point, normal }),
            _ => Err(Error::Argument(format!(
                "a section needs a point and a normal that is not zero, not {point} and {normal}"
            ))),
        }
    }

    /// A point of the plane.
    pub fn point(&self) -> DVec3 {
        self.point
    }

    /// The unit normal, which points to the side that is removed.
    pub fn normal(&self) -> DVec3 {
        self.normal
    }

    #[doc(hidden)]
    pub fn reversed(self) -> Self {
        Self { normal: -self.normal, ..self }
    }

    /// How far a point lies on the side that is removed.
    #[doc(hidden)]
    pub fn height(&self, point: DVec3) -> f64 {
        (point - self.point).dot(self.normal)
    }

    /// Right-handed axes in the plane. The first is level, unless the plane is.
    #[doc(hidden)]
    pub fn axes(&self) -> [DVec3; 2] {
        let level = if self.normal.z.abs() > 0.999 { DVec3::Y } else { DVec3::Z };
        let x = level.cross(self.normal).normalize();
        [x, self.normal.cross(x)]
    }
}

/// Which sides of the planes of a [`Clipping`] a point is on: bit i is set in front of plane i.
pub type Sides = u32;

/// A part of space, made of what lies behind some planes.
#[derive(Clone, Debug, PartialEq)]
pub enum Kept {
    /// An index into the planes.
    Behind(usize),
    Intersection(Vec<Kept>),
    Union(Vec<Kept>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Clipping {
    pub planes: Vec<Section>,
    pub kept: Kept,
}

impl Kept {
    pub fn holds(&self, sides: Sides) -> bool {
        match self {
            Self::Behind(plane) => sides >> plane & 1 == 0,
            Self::Intersection(members) => members.iter().all(|member| member.holds(sides)),
            Self::Union(members) => members.iter().any(|member| member.holds(sides)),
        }
    }
}

impl Clipping {
    /// The cells between planes grow as the cube of their number.
    pub const MOST_PLANES: usize = 16;

    /// Keeps what lies behind all the planes.
    pub fn behind(planes: Vec<Section>) -> Self {
        Self { kept: Kept::Intersection((0..planes.len()).map(Kept::Behind).collect()), planes }
    }

    pub fn transformed(&self, transform: &DAffine3) -> Self {
        let normals = transform.matrix3.inverse().transpose();
        let planes = self.planes.iter().map(|plane| Section {
            point: transform.transform_point3(plane.point),
            normal: (normals * plane.normal).normalize_or(DVec3::Z),
        });
        Self { planes: planes.collect(), kept: self.kept.clone() }
    }

    /// With every plane moved back by `margin`.
    fn sides(&self, point: DVec3, margin: f64) -> Sides {
        let is_in_front = self.planes.iter().map(|plane| plane.height(point) >= -margin);
        is_in_front.enumerate().map(|(plane, is)| Sides::from(is) << plane).sum()
    }

    /// Whether all of a box is kept, or none of it. Nothing if it may be cut.
    pub fn keeps(&self, bounds: Bounds, margin: f64) -> Option<bool> {
        let corners = bounds.corners().map(|corner| self.sides(corner, margin));
        let some = corners.into_iter().fold(0, |some, sides| some | sides);
        let all = corners.into_iter().fold(Sides::MAX, |all, sides| all & sides);
        // Lying behind a plane never removes a point, so these are the worst and the best case.
        Some(self.kept.holds(some)).filter(|&worst| worst == self.kept.holds(all))
    }

    /// What is left of a path, with every plane moved back by `margin`.
    pub fn clip(&self, path: &Path, margin: f64) -> Path {
        let bounds = path.bounds();
        if let Some(is_kept) = self.keeps(bounds, margin) {
            return if is_kept { path.clone() } else { Path::new() };
        }
        let mut left = Path::new();
        for contour in path.contours() {
            let samples = contour.samples(bounds.size().length() * 1e-4);
            let mut cuts = vec![0.0, contour.end()];
            for (plane, &[from, to]) in samples
                .array_windows()
                .flat_map(|chord| self.planes.iter().map(move |plane| (plane, chord)))
            {
                let is_in_front = |point| plane.height(point) >= -margin;
                if is_in_front(from.1) != is_in_front(to.1) {
                    let is_past = |t| is_in_front(contour.at(t)) == is_in_front(to.1);
                    cuts.push(bisect([from.0, to.0], is_past));
                }
            }
            cuts.sort_by(f64::total_cmp);
            let is_kept = |&[from, to]: &[f64; 2]| {
                self.kept.holds(self.sides(contour.at(from.midpoint(to)), margin))
            };
            let pieces: Vec<_> = cuts.array_windows().copied().filter(is_kept).collect();
            for run in pieces.chunk_by(|a, b| a[1] == b[0]) {
                contour.add_stretch([run[0][0], run[run.len() - 1][1]], &mut left);
            }
        }
        left
    }
}

fn bisect([mut before, mut past]: [f64; 2], is_past: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..40 {
        let middle = before.midpoint(past);
        *(if is_past(middle) { &mut past } else { &mut before }) = middle;
    }
    past
}
