//! What a dimension's own faces measure, in millimetres or degrees.
//!
//! A file says which faces a dimension is about, but seldom how to measure them. Where there is one
//! way, that is the value, and it may lie outside the limits. Where there are several, as across or
//! along two holes, the one that agrees with the dimension is taken, and if none does there is no
//! value. So a doubtful reading never flags a model.

use glam::DVec3;

use super::characteristic::slack;
use super::count::{faces_first, rounds, surfaces};
use super::feature::{Axis, NEAR};
use super::{Dimension, DimensionType, Feature, Form, Statement};

enum Reading {
    /// One value for each feature.
    Plain(Vec<f64>),
    /// One value for each way to measure.
    Doubtful(Vec<f64>),
}

pub(super) fn of(statement: &Statement) -> Option<f64> {
    let dimension = statement.dimension().filter(|_| !statement.is_thread())?;
    let size = dimension.unit()?.size();
    let limits = dimension.limits().map(|limit| limit.map(|it| it * size));
    let nominal = dimension.nominal.map(|it| it.value * size).or(limits[0]).or(limits[1])?;
    let miss = |value: f64| (value - nominal).abs();
    let excess = |value: f64| {
        let [below, above] = [limits[0].map(|it| it - value), limits[1].map(|it| value - it)];
        below.unwrap_or(0.0).max(above.unwrap_or(0.0)).max(0.0)
    };
    let is_within = |value: f64| limits.iter().all(Option::is_some) && excess(value) == 0.0;
    let last_digit = dimension.nominal.and_then(|it| it.decimals).map_or(0.0, |decimals| {
        (0.5 * size * 0.1f64.powi(decimals as i32)).min(nominal.abs() * 1e-2)
    });
    let agrees = |value: f64| miss(value) <= NEAR.max(last_digit) || is_within(value);

    let reading = read(dimension, statement, nominal, &agrees)?;
    let is_exact = statement.features().all(|it| it.is_exact || matches!(it.form, Form::Other));
    match reading {
        Reading::Plain(values) if is_exact && !statement.shares_faces => {
            // A fit is modelled at its nominal size, which must not hide a feature that is wrong.
            let fault =
                |value: f64| if miss(value) <= slack(nominal) { 0.0 } else { excess(value) };
            let worst = |a: &f64, b: &f64| {
                fault(*a).total_cmp(&fault(*b)).then(miss(*a).total_cmp(&miss(*b)))
            };
            // If a value is this far off, the writer has more likely named the wrong face or type.
            let is_likely = |value: &f64| miss(*value) < 0.4 * nominal.abs() || agrees(*value);
            let is_bounded = limits.iter().flatten().count() == 1;
            values
                .into_iter()
                .max_by(worst)
                .filter(|it| is_likely(it) || is_bounded && excess(*it) == 0.0)
        }
        Reading::Plain(values) | Reading::Doubtful(values) => {
            values.into_iter().filter(|&it| agrees(it)).min_by(|a, b| miss(*a).total_cmp(&miss(*b)))
        }
    }
}

fn read(
    dimension: &Dimension,
    statement: &Statement,
    nominal: f64,
    agrees: &dyn Fn(f64) -> bool,
) -> Option<Reading> {
    let [first, second] = &statement.ends;
    match dimension.measures {
        // The faces of a hole feature take in its floor and its point.
        DimensionType::Diameter if statement.hole_row.is_some() && !statement.shares_faces => {
            let walls = first.iter().filter(|it| matches!(it.form, Form::Cylinder(..)));
            Some(diameters(&Vec::from_iter(walls.cloned())))
        }
        DimensionType::Diameter | DimensionType::SphericalDiameter => Some(diameters(first)),
        DimensionType::Radius
        | DimensionType::ControlledRadius
        | DimensionType::SphericalRadius => Some(radii(first)),
        DimensionType::Angle => angles(statement, nominal),
        DimensionType::Depth if statement.hole_row.is_some() => Some(depths(first)),
        DimensionType::Distance | DimensionType::Depth if !second.is_empty() => {
            match statement.direction {
                Some(direction) => distance_along([first, second], direction, agrees),
                None => distance([first, second], agrees),
            }
        }
        DimensionType::Distance | DimensionType::Chamfer | DimensionType::Thread => None,
        // Some writers call the distance between two faces the size of both.
        DimensionType::Length | DimensionType::Square | DimensionType::Depth => {
            let [a, b] = two_planes(statement)?;
            a.is_parallel_to(b.direction).then(|| Reading::Plain(vec![a.height(b.origin).abs()]))
        }
    }
}

fn diameters(features: &[Feature]) -> Reading {
    let all = faces_first(features, |_| true);
    let is_simple =
        |it: &&Feature| matches!(it.form, Form::Cylinder(..) | Form::Sphere(..) | Form::Circle(..));
    let values = |features: &[&Feature]| -> Vec<f64> {
        let radii = features.iter().flat_map(|feature| match feature.form {
            Form::Torus(_, major, minor) => vec![major + minor, major - minor, major, minor],
            Form::Cone(axis, slope) => feature.span(axis).map(|it| it * slope.tan()).to_vec(),
            form => Vec::from_iter(form.radius()),
        });
        radii.map(|radius| 2.0 * radius).collect()
    };
    // A hole with a step has two diameters.
    if all.iter().all(is_simple) && rounds(&all) == surfaces(&all) {
        return Reading::Plain(values(&all));
    }
    Reading::Doubtful(values(&features.iter().collect::<Vec<_>>()))
}

fn radii(features: &[Feature]) -> Reading {
    let all = faces_first(features, |_| true);
    let radii: Vec<f64> = all.iter().filter_map(|feature| feature.form.radius()).collect();
    let are_equal = radii.iter().all(|radius| (radius - radii[0]).abs() < NEAR);
    let are_cylinders = all.iter().all(|feature| matches!(feature.form, Form::Cylinder(..)));
    match radii.len() == all.len() && (are_equal || are_cylinders) {
        true => Reading::Plain(radii),
        false => Reading::Doubtful(radii),
    }
}

/// A hole's depth may be the length of one wall, or run from the hole's mouth to that wall's end.
fn depths(features: &[Feature]) -> Reading {
    let Some(axis) = features.iter().find_map(|it| it.form.axis()) else {
        return Reading::Doubtful(Vec::new());
    };
    let is_coaxial = |it: &&Feature| it.form.axis().is_some_and(|it| it.is_in_line_with(axis));
    let hole = features.iter().filter(is_coaxial);
    let [top, bottom] = (hole.clone().map(|it| it.span(axis)))
        .fold([f64::INFINITY, f64::NEG_INFINITY], |a, b| [a[0].min(b[0]), a[1].max(b[1])]);
    let walls = hole.filter(|it| matches!(it.form, Form::Cylinder(..))).map(|it| it.span(axis));
    Reading::Doubtful(
        walls.flat_map(|[low, high]| [high - low, high - top, bottom - low]).collect(),
    )
}

/// Two faces make an angle and its supplement. Only the nominal value tells which is meant.
fn angles(statement: &Statement, nominal: f64) -> Option<Reading> {
    let nearest = |angles: &[f64]| {
        angles.iter().copied().min_by(|a, b| (a - nominal).abs().total_cmp(&(b - nominal).abs()))
    };
    if let Some([a, b]) = two_planes(statement) {
        let angle = a.direction.angle_between(b.direction).to_degrees();
        let ways = [angle, 180.0 - angle, 180.0 + angle, 360.0 - angle];
        return Some(Reading::Plain(vec![nearest(&ways)?]));
    }
    let mut faces = statement.features().filter(|feature| feature.is_face);
    let halves = faces.clone().filter_map(|feature| match feature.form {
        Form::Cone(_, half) => Some(half.to_degrees()),
        _ => None,
    });
    let angles = halves.filter_map(|half| nearest(&[2.0 * half, half, 90.0 - half])).collect();
    Some(match faces.all(|feature| matches!(feature.form, Form::Cone(..))) {
        true => Reading::Plain(angles),
        false => Reading::Doubtful(angles),
    })
}

fn distance(ends: [&Vec<Feature>; 2], agrees: &dyn Fn(f64) -> bool) -> Option<Reading> {
    let [a, b] = ends.map(|end| End::of(end));
    let (offset, radii) = match (a?, b?) {
        (End::Plane(a), End::Plane(b)) if a.is_parallel_to(b.direction) => {
            return Some(Reading::Plain(vec![a.height(b.origin).abs()]));
        }
        (End::Plane(plane), End::Axis(axis, radius))
        | (End::Axis(axis, radius), End::Plane(plane))
            if plane.is_square_to(axis.direction) =>
        {
            (DVec3::X * plane.height(axis.origin), [radius, 0.0])
        }
        (End::Axis(a, a_radius), End::Axis(b, b_radius)) if a.is_parallel_to(b.direction) => {
            (a.offset(b.origin), [a_radius, b_radius])
        }
        _ => return None,
    };
    let whole = offset.length();
    if whole - offset.abs().max_element() > NEAR {
        return Some(Reading::Doubtful([&[whole][..], &offset.abs().to_array()].concat()));
    }
    between_axes(whole, radii, agrees)
}

/// An oriented distance. Each end must lie at one place along the direction.
fn distance_along(
    ends: [&Vec<Feature>; 2],
    direction: DVec3,
    agrees: &dyn Fn(f64) -> bool,
) -> Option<Reading> {
    let place = |feature: &&Feature| {
        let point = match feature.form {
            Form::Point(point) | Form::Sphere(point, _) => point,
            Form::Plane(own) | Form::Circle(own, _) if own.is_parallel_to(direction) => own.origin,
            form => form.axis().filter(|it| it.is_square_to(direction))?.origin,
        };
        Some(point.dot(direction))
    };
    let [a, b] = ends.map(|end| {
        let features = faces_first(end, |_| true);
        let first = place(features.first()?)?;
        let is_level = |it| place(it).is_some_and(|own| (own - first).abs() < NEAR);
        features.iter().all(is_level).then(|| (first, features[0].form.radius().unwrap_or(0.0)))
    });
    let (a, b) = a.zip(b)?;
    between_axes((b.0 - a.0).abs(), [a.1, b.1], agrees)
}

/// The distance between axes, unless the dimension seems to be meant to the side of a hole.
fn between_axes(whole: f64, [r, s]: [f64; 2], agrees: &dyn Fn(f64) -> bool) -> Option<Reading> {
    let to_sides = [r, -r, s, -s, r + s, -r - s, r - s, s - r].map(|more| (whole + more).abs());
    (agrees(whole) || !to_sides.into_iter().any(agrees)).then(|| Reading::Plain(vec![whole]))
}

/// One end of a distance, where all its faces have one plane or one axis.
#[derive(Clone, Copy)]
pub(super) enum End {
    Plane(Axis),
    /// An axis, with the radius of the end's first face.
    Axis(Axis, f64),
}

impl End {
    pub fn of(features: &[Feature]) -> Option<Self> {
        let features = faces_first(features, |_| true);
        let mut forms = features.iter().map(|feature| feature.form);
        match features.first()?.form {
            Form::Plane(plane) => forms.all(|it| is_in(it, plane)).then_some(Self::Plane(plane)),
            first => {
                let axis = first.axis()?;
                let is_coaxial =
                    |form: Form| form.axis().is_some_and(|it| it.is_in_line_with(axis));
                forms.all(is_coaxial).then_some(Self::Axis(axis, first.radius().unwrap_or(0.0)))
            }
        }
    }
}

fn is_in(form: Form, plane: Axis) -> bool {
    matches!(form, Form::Plane(own)
        if plane.is_parallel_to(own.direction) && plane.height(own.origin).abs() < NEAR)
}

/// A statement's faces, grouped by plane. `None` unless they all lie in exactly two planes.
pub(super) fn faces_of_two_planes(statement: &Statement) -> Option<[(Axis, Vec<&Feature>); 2]> {
    let mut planes: Vec<(Axis, Vec<&Feature>)> = Vec::new();
    for face in statement.features().filter(|feature| feature.is_face) {
        match (planes.iter().position(|plane| is_in(face.form, plane.0)), face.form) {
            (Some(known), _) => planes[known].1.push(face),
            (None, Form::Plane(plane)) if planes.len() < 2 => planes.push((plane, vec![face])),
            _ => return None,
        }
    }
    planes.try_into().ok()
}

fn two_planes(statement: &Statement) -> Option<[Axis; 2]> {
    Some(faces_of_two_planes(statement)?.map(|(plane, _)| plane))
}
