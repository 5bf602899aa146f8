//! How a label is tied to its features, and from which sides that can be seen.

use glam::{DVec2, DVec3};

use crate::geometry::{Bounds, Camera};
use crate::pmi::count::faces_first;
use crate::pmi::feature::{Axis, NEAR};
use crate::pmi::modelled::{self, End, faces_of_two_planes};
use crate::pmi::{DimensionType, Feature, Form, Requirement, Statement, Unit};
use crate::sorting::Sorting;

/// The sides of the part, in the order of preference.
const SIDES: [DVec3; 6] = [DVec3::Z, DVec3::NEG_Y, DVec3::X, DVec3::Y, DVec3::NEG_X, DVec3::NEG_Z];

#[derive(Clone, Debug)]
pub(super) enum Pointer {
    /// One leader, or for a distance whose direction is not known, one to each end.
    Leaders(Vec<Tip>),
    /// Extension lines from two features, and a dimension line along a direction.
    Span { ends: [Vec<DVec3>; 2], along: DVec3 },
    /// An arc about a vertex, between a point on each face.
    Angle { vertex: DVec3, arms: [DVec3; 2] },
}

#[derive(Clone, Debug)]
pub(super) enum Tip {
    /// An arrow, on whichever of these points of an edge is nearest.
    Edge(Vec<DVec3>),
    /// A dot within a face.
    Face(DVec3),
    /// The cross of a datum target.
    Target(DVec3),
}

impl Tip {
    pub fn points(&self) -> &[DVec3] {
        match self {
            Self::Edge(points) => points,
            Self::Face(point) | Self::Target(point) => std::slice::from_ref(point),
        }
    }
}

/// A statement's pointer, and the cameras that show it. `all` is the bounds of the features of all
/// statements.
pub(super) fn of(statement: &Statement, all: Bounds) -> Option<(Pointer, Vec<Camera>)> {
    let measures = statement.dimension().map(|dimension| dimension.measures);
    let dimensioned = match measures {
        Some(DimensionType::Distance | DimensionType::Length | DimensionType::Square) => {
            span(statement)
        }
        Some(DimensionType::Depth) if statement.hole_row.is_none() => span(statement),
        Some(DimensionType::Angle) => angle(statement),
        _ => None,
    };
    dimensioned.or_else(|| leaders(statement, all))
}

/// A camera that looks from this side of the part, with +Z up, or +Y when looking along Z.
fn from_side(side: DVec3) -> Camera {
    let up = if side.z.abs() > 0.999 { DVec3::Y } else { DVec3::Z };
    Camera::looking(DVec3::ZERO, -side, up)
}

fn nearest_side(direction: DVec3) -> DVec3 {
    let most = SIDES.into_iter().map(|side| side.dot(direction)).fold(0.0, f64::max);
    SIDES.into_iter().find(|side| side.dot(direction) > most - 1e-6).unwrap_or(DVec3::Z)
}

fn leaders(statement: &Statement, all: Bounds) -> Option<(Pointer, Vec<Camera>)> {
    let is_target = matches!(statement.requirement, Requirement::DatumTarget(_));
    let ends = statement.ends.iter().filter_map(|end| {
        let size = |feature: &Feature| Bounds::around(feature.points()).size().length();
        let faces = faces_first(end, |_| true).into_iter();
        let is_size = statement.dimension().is_some_and(|it| !it.measures.sign().is_empty());
        // `max_by_key` takes the last of equals. So the order is reversed and sizes are rounded, to
        // choose the first feature of a pattern.
        faces
            .rev()
            .max_by_key(|it| (is_size && it.form.radius().is_some(), (size(it) * 10.0) as u64))
    });
    let features: Vec<&Feature> = ends.collect();
    let first = features.first()?;
    let own = Bounds::around(first.points());
    let outwards = |axis: DVec3| {
        let side = nearest_side(axis).abs();
        let [above, below] = [all.max - own.max, own.min - all.min].map(|room| room.dot(side));
        if (above - below).abs() < NEAR {
            vec![side, -side]
        } else {
            vec![side * (below - above).signum()]
        }
    };
    let sides = match first.form {
        Form::Plane(plane) => vec![nearest_side(plane.direction)],
        form => {
            outwards(form.axis().map_or(DVec3::AXES[own.size().min_position()], |it| it.direction))
        }
    };
    let tips = match statement.ends[0].first().map(|feature| feature.form) {
        Some(Form::Point(point)) if is_target => vec![Tip::Target(point)],
        _ => features.iter().map(|feature| tip(feature, sides[0])).collect(),
    };
    let mut cameras: Vec<_> =
        SIDES.into_iter().filter(|it| sides.contains(it)).map(from_side).collect();
    // A dot on a face is right only from the side that it was placed for.
    cameras.truncate(if tips.iter().all(|tip| matches!(tip, Tip::Edge(_))) { 2 } else { 1 });
    Some((Pointer::Leaders(tips), cameras))
}

fn tip(feature: &Feature, side: DVec3) -> Tip {
    let within = match feature.form {
        Form::Plane(plane) if plane.direction.dot(side).abs() > 0.5 => inner_point(feature, plane),
        Form::Point(point) => Some(point),
        _ => None,
    };
    // Arrows go to the middles of edges, which only one other face shares, and not to corners,
    // which many faces share.
    let middles = feature.border.iter().flat_map(|edge| match edge[..] {
        [start, end] if feature.form.axis().is_none() => vec![start.midpoint(end)],
        [_, ref inner @ .., _] if !inner.is_empty() => inner.to_vec(),
        _ => Vec::new(),
    });
    let middles: Vec<_> = middles.collect();
    within.map_or_else(
        || Tip::Edge(if middles.is_empty() { feature.points().collect() } else { middles }),
        Tip::Face,
    )
}

/// A point of a flat face that is well away from its edges.
fn inner_point(face: &Feature, plane: Axis) -> Option<DVec3> {
    const LINES: usize = 9;
    let x =
        DVec3::AXES[plane.direction.abs().min_position()].reject_from(plane.direction).normalize();
    let y = plane.direction.cross(x);
    let flat =
        |point: DVec3| DVec2::new((point - plane.origin).dot(x), (point - plane.origin).dot(y));
    let chords = face.border.iter().flat_map(|edge| edge.windows(2));
    let chords: Vec<[DVec2; 2]> = chords.map(|ends| [flat(ends[0]), flat(ends[1])]).collect();
    let [low, high] = face.span(Axis { direction: y, ..plane });
    let clearance = |point: DVec2| {
        let gaps = chords.iter().map(|&[a, b]| {
            let share = ((point - a).dot(b - a) / a.distance_squared(b).max(1e-18)).clamp(0.0, 1.0);
            point.distance(a.lerp(b, share))
        });
        gaps.fold(f64::INFINITY, f64::min)
    };
    let candidates = (0..LINES).filter_map(|line| {
        let level = low + (high - low) * (line as f64 + 0.503) / LINES as f64;
        let crossing = chords.iter().filter(|[a, b]| (a.y < level) != (b.y < level));
        let mut cuts: Vec<f64> =
            crossing.map(|[a, b]| a.x + (b.x - a.x) * (level - a.y) / (b.y - a.y)).collect();
        cuts.order_by(f64::total_cmp);
        let widest = cuts.chunks_exact(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))?;
        Some(DVec2::new(widest[0].midpoint(widest[1]), level))
    });
    let best = candidates.map(|it| (clearance(it), it)).max_by(|a, b| a.0.total_cmp(&b.0))?.1;
    Some(plane.origin + x * best.x + y * best.y)
}

/// The pointer of a linear dimension. `None` unless the features lie as far apart, in some obvious
/// direction, as the dimension says.
fn span(statement: &Statement) -> Option<(Pointer, Vec<Camera>)> {
    let ends: [Vec<Feature>; 2] = match statement.ends[1].is_empty() {
        true => {
            faces_of_two_planes(statement)?.map(|(_, faces)| faces.into_iter().cloned().collect())
        }
        false => statement.ends.clone(),
    };
    let (mut directions, mut axis) = (Vec::new(), None);
    let ends = ends.map(|end| {
        let points = faces_first(&end, |_| true).into_iter().flat_map(Feature::points);
        match End::of(&end) {
            Some(End::Axis(own, _)) => {
                axis = Some(own.direction);
                points.map(|point| point - own.offset(point)).collect()
            }
            Some(End::Plane(plane)) => {
                directions.push(plane.direction);
                points.collect::<Vec<_>>()
            }
            None => points.collect(),
        }
    });
    let offset = *ends[1].first()? - *ends[0].first()?;
    directions.extend(DVec3::AXES);
    directions.extend(axis.and_then(|axis| offset.reject_from(axis).try_normalize()));
    if let Some(stated) = statement.direction {
        directions = vec![stated];
    }
    let nominal = statement.dimension()?.nominal.map(|it| it.to(Unit::Millimetre).value);
    let length = modelled::of(statement).or(nominal);
    let along = directions.into_iter().find(|&along| {
        let is_flat =
            |end: &Vec<DVec3>| end.iter().all(|it| (*it - end[0]).dot(along).abs() < 10.0 * NEAR);
        let own = offset.dot(along).abs();
        own > NEAR
            && ends.iter().all(is_flat)
            && length.is_none_or(|it| (own - it).abs() < 0.01 * it)
    })?;

    let is_across = |side: &DVec3| side.dot(along).abs() < 1e-6;
    let mut sides: Vec<DVec3> = match axis.filter(is_across) {
        Some(axis) => [1.0, -1.0]
            .map(|sign| axis * sign * axis.dot(DVec3::new(0.5, -0.7, 1.0)).signum())
            .to_vec(),
        None => SIDES.into_iter().filter(is_across).collect(),
    };
    if sides.is_empty() {
        sides.push(along.any_orthonormal_vector());
    }
    let cameras = sides.into_iter().map(|side| {
        let upright = from_side(side);
        let is_square = [upright.right(), upright.up()].iter().any(is_across);
        let up = side.cross(along * along.dot(upright.right()).signum());
        if is_square { upright } else { Camera::looking(DVec3::ZERO, -side, up) }
    });
    Some((Pointer::Span { ends, along }, cameras.collect()))
}

/// The pointer of an angle. `None` unless the faces themselves open by the angle that the dimension
/// says.
fn angle(statement: &Statement) -> Option<(Pointer, Vec<Camera>)> {
    let planes = faces_of_two_planes(statement)?;
    let [a, b] = [planes[0].0, planes[1].0];
    let edge = a.direction.cross(b.direction);
    let edge = Some(edge).filter(|edge| edge.length() > 1e-3)?.normalize();
    let across = edge.cross(a.direction);
    let vertex = a.origin - across * b.height(a.origin) / across.dot(b.direction);
    let line = Axis { origin: vertex, direction: edge };
    let reach = |point: &DVec3| line.offset(*point).length();
    let [first, second] = planes.map(|(_, faces)| {
        faces.into_iter().flat_map(Feature::points).max_by(|a, b| reach(a).total_cmp(&reach(b)))
    });
    let arms = [first?, second?];
    let opening = line.offset(arms[0]).angle_between(line.offset(arms[1])).to_degrees();
    // Faces that meet far away would put the arc among the labels.
    let is_near = reach(&arms[0]).max(reach(&arms[1])) < 4.0 * reach(&arms[0]).min(reach(&arms[1]));
    let is_right = statement.dimension()?.nominal.is_none_or(|it| (it.value - opening).abs() < 1.0);
    let side = edge * edge.dot(DVec3::new(0.5, -0.7, 1.0)).signum();
    (is_near && is_right)
        .then(|| (Pointer::Angle { vertex, arms }, vec![from_side(side), from_side(-side)]))
}
