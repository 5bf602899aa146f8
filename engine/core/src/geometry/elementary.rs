//! Cylinders, cones, spheres and tori, however the file writes them.

use std::f64::consts::PI;

use glam::{DAffine3, DVec2, DVec3, dvec2};

use super::recognise::recognise;
use super::{Path, Profile, Segment, Surface};

/// Lengths that differ by less than this share of a surface's size count as equal.
pub(super) const SAME: f64 = 1e-4;

/// A line or circle turned about the z axis of a rigid frame, in millimetres.
///
/// Its parameters are u, the angle about the axis, and v: the height, or the angle on the circle.
#[derive(Clone, Copy, Debug)]
pub struct Elementary {
    pub frame: DAffine3,
    pub meridian: Meridian,
    /// Whether the normal that the file means points away from the circle's centre.
    pub outwards: bool,
    /// A point that the file's surface does not reach, if it is only a patch of this one.
    pub outside: Option<DVec3>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meridian {
    /// The radius at z = 0, and its growth with z.
    Line { radius: f64, slope: f64 },
    /// `major` is zero for a sphere, and negative for the inner, lemon-shaped part of a torus that
    /// crosses its axis.
    Circle { major: f64, minor: f64 },
}

impl Meridian {
    pub fn at(self, uv: DVec2) -> DVec3 {
        let (radius, z) = match self {
            Self::Line { radius, slope } => (radius + slope * uv.y, uv.y),
            Self::Circle { major, minor } => (major + minor * uv.y.cos(), minor * uv.y.sin()),
        };
        (DVec2::from_angle(uv.x) * radius).extend(z)
    }

    pub fn parameters(self, point: DVec3) -> DVec2 {
        let v = match self {
            Self::Line { .. } => point.z,
            Self::Circle { major, .. } => point.z.atan2(point.truncate().length() - major),
        };
        dvec2(point.y.atan2(point.x), v)
    }

    pub fn distance(self, point: DVec3) -> f64 {
        let out = point.truncate().length();
        match self {
            Self::Line { radius, slope } => {
                (radius + slope * point.z - out).abs() / slope.hypot(1.0)
            }
            Self::Circle { major, minor } => (point.z.hypot(out - major) - minor).abs(),
        }
    }

    /// The same surface, by its meridian on the other side of the axis.
    pub fn opposite(self) -> Self {
        match self {
            Self::Line { radius, slope } => Self::Line { radius: -radius, slope: -slope },
            Self::Circle { major, minor } => Self::Circle { major: -major, minor },
        }
    }

    /// Whether v goes right round, as on a torus that is clear of its axis.
    pub fn is_ring(self) -> bool {
        matches!(self, Self::Circle { major, minor } if major > minor)
    }

    /// How far v goes either way before the meridian meets the axis.
    pub fn reach(self) -> f64 {
        match self {
            Self::Line { .. } => f64::INFINITY,
            Self::Circle { .. } if self.is_ring() => PI,
            Self::Circle { major, minor } => (-major / minor).min(1.0).acos(),
        }
    }

    fn size(self) -> f64 {
        match self {
            Self::Line { radius, slope } => radius.abs() + slope.abs(),
            Self::Circle { minor, .. } => minor,
        }
    }
}

impl Elementary {
    /// The surface as a cylinder, cone, sphere or torus, if it is one.
    pub fn of(surface: &Surface) -> Option<Self> {
        let (frame, meridian) = match *surface {
            Surface::Plane(_) => return None,
            Surface::Revolved { frame, profile: Profile::Line { radius, slope }, .. } => {
                (frame, Meridian::Line { radius, slope })
            }
            Surface::Revolved { frame, profile: Profile::Circle { major, minor }, .. } => {
                (frame, Meridian::Circle { major, minor })
            }
            _ => {
                let [low, high] = surface.sample_domain();
                return recognise(&|uv| surface.at(low + (high - low) * uv));
            }
        };
        (meridian.size() > 0.0).then_some(Self { frame, meridian, outwards: true, outside: None })
    }

    /// Whether the two are the same set of points.
    pub fn coincides(&self, other: &Self) -> bool {
        let into_other = other.frame.inverse() * self.frame;
        let samples = [dvec2(0.3, 0.1), dvec2(1.9, 0.9), dvec2(3.7, -0.6), dvec2(5.1, 1.3)];
        let stretch = match self.meridian {
            Meridian::Line { .. } => dvec2(1.0, self.meridian.size()),
            Meridian::Circle { .. } => DVec2::ONE,
        };
        samples.into_iter().all(|uv| {
            let point = into_other.transform_point3(self.meridian.at(uv * stretch));
            let gap = other.meridian.distance(point).min(other.meridian.opposite().distance(point));
            gap <= SAME * self.meridian.size()
        })
    }

    /// Whether a path on the surface lies in one plane with the axis. For a sphere, any axis
    /// through the centre counts.
    pub fn is_meridian(&self, path: &Path) -> bool {
        let into_frame = self.frame.inverse();
        let middles = path.segments().filter_map(|segment| match segment {
            Segment::Arc(arc) => Some(arc.at(arc.sweep * 0.4)),
            Segment::Cubic([a, b, c, d]) => Some((a + 3.0 * (b + c) + d) / 8.0),
            _ => None,
        });
        let points = path.segments().map(|segment| segment.end()).chain(middles);
        let points: Vec<DVec3> = points.map(|point| into_frame.transform_point3(point)).collect();
        let is_sphere = matches!(self.meridian, Meridian::Circle { major: 0.0, .. });
        let axis = points.first().filter(|_| is_sphere).map_or(DVec3::Z, |p| p.normalize_or_zero());
        let normals = points.iter().map(|point| point.cross(axis));
        let normal = normals.max_by(|a, b| a.length().total_cmp(&b.length())).unwrap_or_default();
        points.iter().all(|point| point.dot(normal).abs() <= 10.0 * SAME * normal.length_squared())
    }
}
