//! How many features a dimension or a tolerance applies to. Two half cylinders are one hole.

use super::feature::NEAR;
use super::{DimensionType, Feature, Form, Requirement, Statement, ToleranceType, Unit};
use crate::geometry::Bounds;

/// Past this many faces, comparing each with each would take too long.
const MOST_FACES: usize = 4096;

pub(super) fn of(statement: &Statement) -> u32 {
    let features = &statement.ends[0];
    let count = match &statement.requirement {
        _ if !statement.ends[1].is_empty() => 1,
        Requirement::Dimension(dimension) => {
            let size = dimension.nominal.map(|it| it.to(Unit::Millimetre).value);
            match dimension.measures {
                DimensionType::Diameter | DimensionType::SphericalDiameter => {
                    distinct(&faces_first(features, is_round), are_one_round)
                }
                DimensionType::Radius
                | DimensionType::ControlledRadius
                | DimensionType::SphericalRadius => {
                    distinct(&of_radius(features, size), are_one_surface)
                }
                DimensionType::Angle => {
                    let cones = faces_first(features, |form| matches!(form, Form::Cone(..)));
                    distinct(&cones, are_one_round)
                }
                _ => 1,
            }
        }
        // A profile or a flatness is one zone, however many faces are in it.
        Requirement::Tolerance(tolerance) => {
            let is_one_zone = matches!(
                tolerance.controls,
                Some(
                    ToleranceType::SurfaceProfile
                        | ToleranceType::LineProfile
                        | ToleranceType::Flatness
                )
            );
            let rounds = faces_first(features, is_round);
            // The ends of a slot are not two holes.
            let is_wall = |feature: &Feature| match feature.form {
                Form::Plane(plane) => rounds
                    .iter()
                    .filter_map(|it| it.form.axis())
                    .any(|it| plane.is_square_to(it.direction)),
                _ => false,
            };
            let is_one = is_one_zone || features.iter().any(is_wall);
            if is_one { 1 } else { distinct(&rounds, are_one_round) }
        }
        _ => 1,
    };
    count.max(1) as u32
}

fn is_round(form: Form) -> bool {
    form.axis().is_some() || matches!(form, Form::Sphere(..))
}

/// The faces whose form is `wanted`, or if there are none, the edges and points whose form is.
pub(super) fn faces_first(features: &[Feature], wanted: fn(Form) -> bool) -> Vec<&Feature> {
    let wanted = features.iter().filter(|feature| wanted(feature.form));
    let has_faces = wanted.clone().any(|feature| feature.is_face);
    wanted.filter(|feature| feature.is_face == has_faces).take(MOST_FACES).collect()
}

/// The features that have about this radius, or if none has, all that have a radius.
fn of_radius(features: &[Feature], radius: Option<f64>) -> Vec<&Feature> {
    let mut rounds = faces_first(features, |form| form.radius().is_some());
    let has_it = |feature: &&Feature| {
        feature.form.radius().zip(radius).is_some_and(|(own, it)| (own - it).abs() < 0.1 * it)
    };
    if rounds.iter().any(has_it) {
        rounds.retain(has_it);
    }
    rounds
}

/// How many groups the features make, when any two for which `are_one` holds are in one group.
pub(super) fn distinct(features: &[&Feature], are_one: fn(&Feature, &Feature) -> bool) -> usize {
    let (mut left, mut groups) = (features.to_vec(), 0);
    while let Some(first) = left.pop() {
        groups += 1;
        let mut pending = vec![first];
        while let Some(member) = pending.pop() {
            pending.extend(left.extract_if(.., |other| are_one(member, other)));
        }
    }
    groups
}

/// Whether two features are turned about one axis and touch along it, as a hole and its counterbore
/// do.
pub(super) fn are_one_round(a: &Feature, b: &Feature) -> bool {
    match (a.form, b.form, a.form.axis().zip(b.form.axis())) {
        (Form::Sphere(a, _), Form::Sphere(b, _), _) => a.distance(b) < NEAR,
        // Circles need not touch, since the two rims of one hole are apart.
        (Form::Circle(a, _), Form::Circle(b, _), _) => a.is_in_line_with(b),
        (.., Some((axis, other))) if axis.is_in_line_with(other) => {
            let ([a_low, a_high], [b_low, b_high]) = (a.span(axis), b.span(axis));
            a_low <= b_high + NEAR && b_low <= a_high + NEAR
        }
        (Form::Sphere(centre, _), other, _) | (other, Form::Sphere(centre, _), _) => {
            other.axis().is_some_and(|axis| axis.offset(centre).length() < NEAR)
        }
        _ => false,
    }
}

/// Whether two features are pieces of one cylinder, sphere or torus.
pub(super) fn are_one_surface(a: &Feature, b: &Feature) -> bool {
    let are_alike = match (a.form, b.form) {
        (Form::Torus(a, a_major, _), Form::Torus(b, b_major, _)) => {
            (a_major - b_major).abs() < NEAR && a.origin.distance(b.origin) < NEAR
        }
        (a, b) => std::mem::discriminant(&a) == std::mem::discriminant(&b),
    };
    let radii = a.form.radius().zip(b.form.radius());
    are_alike && radii.is_some_and(|(a, b)| (a - b).abs() < NEAR) && are_one_round(a, b)
}

/// How many holes a depth applies to. A depth names the floor of one hole, but its annotation may
/// point at the floors of all: the round faces among `pointed_at` that have the size and the plane
/// of one of the depth's ends.
pub fn of_floors(statement: &Statement, pointed_at: &[Feature]) -> u32 {
    let disc = |face: &Feature| {
        let Form::Plane(plane) = face.form else { return None };
        let centre = Bounds::around(face.points()).centre();
        let radius = face.points().map(|it| it.distance(centre)).fold(0.0, f64::max);
        let on_rim = face.points().filter(|it| it.distance(centre) > 0.98 * radius).count();
        (on_rim >= 24 && on_rim * 3 > face.points().count()).then_some((plane, centre, radius))
    };
    let discs: Vec<_> = pointed_at.iter().take(MOST_FACES).filter_map(disc).collect();
    let counts = statement.features().filter_map(disc).map(|(plane, own, radius)| {
        let others = discs.iter().filter(|&&(_, centre, other)| {
            plane.height(centre).abs() < NEAR
                && (other - radius).abs() < 0.01 * radius
                && centre.distance(own) > radius
        });
        1 + others.count() as u32
    });
    counts.max().unwrap_or(1)
}
