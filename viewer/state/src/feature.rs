//! The exact geometry under the pointer, and the distance and angle between two pieces of it.

use callout_engine::glam::DVec3;
use callout_engine::{Element, FaceHit, FaceSurface, Item, Scene, Segment};

use super::Unit;

/// Directions whose angle has a smaller sine than this are parallel.
const PARALLEL: f64 = 1e-6;

/// What a measured point lies on. Directions have length 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Feature {
    Point,
    /// A point that is known only as well as the triangles follow a freeform face.
    OnMesh,
    Line([DVec3; 2]),
    Circle {
        centre: DVec3,
        radius: f64,
    },
    Plane {
        normal: DVec3,
    },
    /// `foot` is the point of its axis nearest to the measured point.
    Cylinder {
        foot: DVec3,
        axis: DVec3,
        radius: f64,
    },
    Sphere {
        centre: DVec3,
        radius: f64,
    },
}

/// What distances to a feature are taken from.
#[derive(Clone, Copy)]
enum Reference {
    Point,
    Line(DVec3),
    Plane(DVec3),
}

/// The two ends of a distance, and what a user must know to read it.
pub struct Span {
    pub ends: [DVec3; 2],
    pub remarks: Vec<String>,
}

impl Feature {
    /// The straight or circular piece of an edge that a point lies on.
    pub fn of_edge(edge: &Item, point: DVec3) -> Option<(DVec3, Self)> {
        let paths = edge.elements().filter_map(|element| match element {
            Element::Curve { path, .. } => Some(path),
            _ => None,
        });
        let segments: Vec<_> = paths.flat_map(|path| Vec::from_iter(path.segments())).collect();
        let on = |segment: &Segment| match *segment {
            Segment::Line([a, b]) | Segment::Close([a, b]) if a != b => {
                let share = (point - a).dot(b - a) / a.distance_squared(b);
                Some((a.lerp(b, share.clamp(0.0, 1.0)), Self::Line([a, b])))
            }
            Segment::Arc(arc) => {
                let (centre, radius) = (arc.centre, arc.u.length());
                let flaw = (arc.v.length() - radius).abs() + arc.u.dot(arc.v).abs() / radius;
                let outwards = (point - centre).reject_from(arc.u.cross(arc.v)).try_normalize()?;
                (flaw < radius * 1e-6)
                    .then_some((centre + outwards * radius, Self::Circle { centre, radius }))
            }
            _ => None,
        };
        // A curve of several kinds, or a polyline, has no one line or circle to speak for it.
        let mut pieces = segments.iter().filter(|segment| match segment {
            Segment::Move(_) => false,
            Segment::Close([a, b]) => a.distance(*b) > 1e-9,
            _ => true,
        });
        let (exact, first) = on(pieces.next()?)?;
        let is_same = |piece| on(piece).is_some_and(|(_, own)| own.is_same_curve(&first));
        pieces.all(is_same).then_some((exact, first))
    }

    fn is_same_curve(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Circle { centre: a, radius: r }, Self::Circle { centre: b, radius: s }) => {
                a.distance(*b) + (r - s).abs() < r * 1e-6
            }
            _ => self == other,
        }
    }

    /// With the point moved from the triangles onto the exact face.
    pub fn of_face(scene: &Scene, hit: &FaceHit) -> (DVec3, Self) {
        let towards = |from: DVec3, radius| from + (hit.point - from).normalize_or_zero() * radius;
        match scene.body(hit.body).and_then(|body| body.surface(hit.face)) {
            Some(FaceSurface::Plane { normal, .. }) => (hit.point, Self::Plane { normal }),
            Some(FaceSurface::Cylinder { origin, axis, radius }) => {
                let foot = origin + (hit.point - origin).project_onto(axis);
                (towards(foot, radius), Self::Cylinder { foot, axis, radius })
            }
            Some(FaceSurface::Sphere { centre, radius }) => {
                (towards(centre, radius), Self::Sphere { centre, radius })
            }
            _ => (hit.point, Self::OnMesh),
        }
    }

    /// Its own size, and what that is.
    pub fn size(&self, unit: Unit) -> Option<(String, String)> {
        let round = |sign: &str, kind: &str, radius: f64| {
            let value = format!("{sign}{}", unit.length(2.0 * radius));
            Some((value, format!("{kind}, radius {}", unit.figure(radius))))
        };
        match *self {
            Self::Line([a, b]) => Some((unit.length(a.distance(b)), "straight edge".to_owned())),
            Self::Circle { radius, .. } => round("⌀", "circle", radius),
            Self::Cylinder { radius, .. } => round("⌀", "cylinder", radius),
            Self::Sphere { radius, .. } => round("S⌀", "sphere", radius),
            Self::Point | Self::OnMesh | Self::Plane { .. } => None,
        }
    }

    fn reference(&self, point: DVec3) -> (DVec3, Reference) {
        match *self {
            Self::Point | Self::OnMesh => (point, Reference::Point),
            Self::Circle { centre, .. } | Self::Sphere { centre, .. } => (centre, Reference::Point),
            Self::Line([a, b]) => (point, Reference::Line((b - a).normalize())),
            Self::Cylinder { foot, axis, .. } => (foot, Reference::Line(axis)),
            Self::Plane { normal } => (point, Reference::Plane(normal)),
        }
    }

    fn noun(&self) -> &'static str {
        match self {
            Self::Point | Self::OnMesh => "point",
            Self::Circle { .. } | Self::Sphere { .. } => "centre",
            Self::Line(_) => "line",
            Self::Cylinder { .. } => "axis",
            Self::Plane { .. } => "plane",
        }
    }

    /// In degrees, if both have a direction. Between faces it is the angle that they enclose.
    pub fn angle_to(&self, other: &Self) -> Option<f64> {
        let between = |a: DVec3, b: DVec3| a.cross(b).length().atan2(a.dot(b)).to_degrees();
        let acute = |a, b| between(a, b).min(between(a, -b));
        match [self, other].map(|feature| feature.reference(DVec3::ZERO).1) {
            [Reference::Plane(a), Reference::Plane(b)] => Some(between(a, -b)),
            [Reference::Line(a), Reference::Line(b)] => Some(acute(a, b)),
            [Reference::Line(a), Reference::Plane(b)]
            | [Reference::Plane(b), Reference::Line(a)] => Some(90.0 - acute(a, b)),
            _ => None,
        }
    }
}

/// The shortest way between two features, with lines and planes taken as endless. Where those
/// cross, it is the way between the two points.
pub fn span([(a, first), (b, second)]: [(DVec3, Feature); 2]) -> Span {
    use Reference::{Line, Plane, Point};
    let ((p, from), (q, to)) = (first.reference(a), second.reference(b));
    let is_parallel = |u: DVec3, v: DVec3| u.cross(v).length() < PARALLEL;
    let nearest = |point: DVec3, origin: DVec3, reference| match reference {
        Point => origin,
        Line(along) => origin + (point - origin).project_onto(along),
        Plane(normal) => point - (point - origin).project_onto(normal),
    };
    let (forwards, backwards) = ([p, nearest(p, q, to)], [nearest(q, p, from), q]);
    let ends = match (from, to) {
        (Point, _) => Some(forwards),
        (_, Point) => Some(backwards),
        (Line(u), Line(v)) | (Plane(u), Plane(v)) if is_parallel(u, v) => Some(forwards),
        (Line(u), Plane(normal)) if u.dot(normal).abs() < PARALLEL => Some(forwards),
        (Plane(normal), Line(u)) if u.dot(normal).abs() < PARALLEL => Some(backwards),
        (Line(u), Line(v)) => {
            let across = u.cross(v);
            let on_first = p + u * (q - p).cross(v).dot(across) / across.length_squared();
            Some([on_first, nearest(on_first, q, to)])
        }
        _ => None,
    };
    let nouns = match (from, to) {
        _ if ends.is_none() => Some("between the two points".to_owned()),
        _ if [first.noun(), second.noun()] == ["point"; 2] => None,
        _ => Some(format!("{} to {}", first.noun(), second.noun())),
    };
    let angle = first.angle_to(&second).filter(|angle| angle.to_radians().sin() >= PARALLEL);
    let is_rough = [first, second].contains(&Feature::OnMesh);
    let remarks = [
        nouns,
        angle.map(|angle| format!("they lie at {angle:.2}°")),
        is_rough.then(|| "a point is on the mesh, so this is approximate".to_owned()),
    ];
    Span { ends: ends.unwrap_or([a, b]), remarks: remarks.into_iter().flatten().collect() }
}

/// What a face's surface is, and its sizes.
pub fn surface_facts(surface: FaceSurface, unit: Unit) -> Vec<(&'static str, String)> {
    let direction =
        |v: DVec3| v.to_array().map(|n| ((n * 1e4).round() / 1e4 + 0.0).to_string()).join(", ");
    let diameter = |radius: f64| ("Diameter", unit.length(2.0 * radius));
    let (kind, sizes) = match surface {
        FaceSurface::Plane { normal, .. } => ("Plane", vec![("Normal", direction(normal))]),
        FaceSurface::Cylinder { axis, radius, .. } => {
            ("Cylinder", vec![diameter(radius), ("Axis", direction(axis))])
        }
        FaceSurface::Cone { axis, half_angle, .. } => {
            let angle = format!("{:.2}°", 2.0 * half_angle.to_degrees());
            ("Cone", vec![("Angle", angle), ("Axis", direction(axis))])
        }
        FaceSurface::Sphere { radius, .. } => ("Sphere", vec![diameter(radius)]),
        FaceSurface::Torus { major_radius, minor_radius, .. } => {
            ("Torus", vec![diameter(major_radius), ("Tube radius", unit.length(minor_radius))])
        }
        _ => return Vec::new(),
    };
    [("Surface", kind.to_owned())].into_iter().chain(sizes).collect()
}

#[cfg(test)]
mod tests {
    use callout_engine::glam::dvec3;

    use super::*;

    #[test]
    fn distances_are_square_to_lines_and_planes_in_either_order() {
        let line = |at: DVec3, along: DVec3| (at, Feature::Line([at - along, at + along]));
        let plane = |at, normal| (at, Feature::Plane { normal });
        let (here, there) = (dvec3(1.0, 2.0, 3.0), dvec3(4.0, 6.0, 15.0));
        for (a, b, distance) in [
            ((here, Feature::Point), (there, Feature::Point), 13.0),
            ((here, Feature::Point), line(there, DVec3::Z), 5.0),
            ((here, Feature::Point), plane(there, DVec3::Y), 4.0),
            (line(here, DVec3::Z), line(there, DVec3::NEG_Z), 5.0),
            (line(here, DVec3::X), line(there, dvec3(1.0, 1.0, 0.0)), 12.0),
            (line(here, DVec3::Y), plane(there, DVec3::X), 3.0),
            (plane(here, DVec3::NEG_Z), plane(there, DVec3::Z), 12.0),
            (plane(here, DVec3::X), plane(there, DVec3::Z), 13.0),
        ] {
            for Span { ends: [from, to], .. } in [span([a, b]), span([b, a])] {
                assert!((from.distance(to) - distance).abs() < 1e-9, "{a:?} to {b:?}");
            }
        }
        let slope = plane(there, dvec3(0.0, 0.5, 0.75f64.sqrt()));
        let remarks = span([plane(here, DVec3::NEG_Z), slope]).remarks;
        assert_eq!(remarks, ["between the two points", "they lie at 30.00°"]);
    }
}
