//! Surfaces as functions of their parameters.

use std::f64::consts::{FRAC_PI_2, TAU};

use glam::{DAffine3, DMat3, DMat4, DVec2, DVec3, DVec4, dvec2};

use super::spline::cartesian;
use super::{Curve, Knots};

/// A surface with the parameters that ISO 10303-42 gives it, angles in the file's own unit.
#[derive(Clone, Debug)]
pub enum Surface {
    Plane(DAffine3),
    /// A profile turned about the z axis of a frame. `radians` is the size of the angle unit.
    Revolved {
        frame: DAffine3,
        profile: Profile,
        radians: f64,
    },
    Extruded {
        curve: Curve,
        step: DVec3,
        radians: f64,
    },
    /// The control points come in rows of `columns`, along v.
    Spline {
        u: Knots,
        v: Knots,
        points: Vec<DVec4>,
        columns: usize,
    },
    /// The surface `basis`, moved by `distance` along its normal.
    Offset {
        basis: Box<Surface>,
        distance: f64,
    },
}

/// The curve that a surface of revolution turns, in the coordinates of its frame.
#[derive(Clone, Debug)]
pub enum Profile {
    /// The line of a cylinder or cone: the radius at z = 0, and its growth with z.
    Line {
        radius: f64,
        slope: f64,
    },
    /// The circle of a torus, or of a sphere if `major` is zero.
    Circle {
        major: f64,
        minor: f64,
    },
    Curve(Curve),
}

impl Profile {
    /// Its point at a height, an angle in radians, or a curve's parameter.
    pub fn at(&self, v: f64) -> DVec3 {
        match self {
            Self::Line { radius, slope } => DVec3::new(radius + slope * v, 0.0, v),
            Self::Circle { major, minor } => {
                DVec3::new(major + minor * v.cos(), 0.0, minor * v.sin())
            }
            Self::Curve(curve) => curve.at(v),
        }
    }

    fn derivative(&self, v: f64) -> DVec3 {
        match self {
            Self::Line { slope, .. } => DVec3::new(*slope, 0.0, 1.0),
            Self::Circle { minor, .. } => DVec3::new(-v.sin(), 0.0, v.cos()) * minor,
            Self::Curve(curve) => curve.derivative(v),
        }
    }

    fn is_angular(&self) -> bool {
        match self {
            Self::Line { .. } => false,
            Self::Circle { .. } => true,
            Self::Curve(curve) => curve.is_angular(),
        }
    }
}

impl Surface {
    pub fn at(&self, uv: DVec2) -> DVec3 {
        match self {
            Self::Plane(frame) => frame.transform_point3(uv.extend(0.0)),
            Self::Revolved { frame, profile, radians } => {
                let point = profile.at(if profile.is_angular() { uv.y * radians } else { uv.y });
                frame.transform_point3(DMat3::from_rotation_z(uv.x * radians) * point)
            }
            Self::Extruded { curve, step, radians } => {
                curve.at(if curve.is_angular() { uv.x * radians } else { uv.x }) + step * uv.y
            }
            Self::Spline { u, v, points, columns } => {
                cartesian(u.blend(uv.x, |row| v.blend(uv.y, |i| points[row * columns + i])))
            }
            Self::Offset { basis, distance } => basis.at(uv) + basis.normal(uv) * distance,
        }
    }

    /// The point, and its derivatives by u and by v.
    pub fn derivatives(&self, uv: DVec2) -> [DVec3; 3] {
        match self {
            Self::Plane(frame) => [self.at(uv), frame.matrix3.x_axis, frame.matrix3.y_axis],
            Self::Revolved { frame, profile, radians } => {
                let unit = if profile.is_angular() { *radians } else { 1.0 };
                let turn = DMat3::from_rotation_z(uv.x * radians);
                let point = turn * profile.at(uv.y * unit);
                [
                    frame.transform_point3(point),
                    frame.matrix3 * DVec3::Z.cross(point) * radians,
                    frame.matrix3 * (turn * profile.derivative(uv.y * unit)) * unit,
                ]
            }
            Self::Extruded { curve, step, radians } => {
                let unit = if curve.is_angular() { *radians } else { 1.0 };
                [self.at(uv), curve.derivative(uv.x * unit) * unit, *step]
            }
            Self::Spline { u, v, points, columns } => {
                let [mut here, mut by_u, mut by_v] = [DVec4::ZERO; 3];
                u.basis(uv.x, |first_row, along_u| {
                    v.basis(uv.y, |first_column, along_v| {
                        for (row, of_row) in (first_row..).zip(along_u) {
                            let controls = &points[row * columns + first_column..];
                            let [mut sum, mut slope] = [DVec4::ZERO; 2];
                            for (control, of_column) in controls.iter().zip(along_v) {
                                sum += control * of_column.x;
                                slope += control * of_column.y;
                            }
                            here += sum * of_row.x;
                            by_u += sum * of_row.y;
                            by_v += slope * of_row.x;
                        }
                    });
                });
                let point = cartesian(here);
                let quotient = |by: DVec4| (by.truncate() - point * by.w) / here.w;
                [point, quotient(by_u), quotient(by_v)]
            }
            Self::Offset { basis, distance } => {
                let [point, by_u, by_v] = basis.derivatives(uv);
                let (normal, [low, high]) = (basis.normal(uv), basis.sample_domain());
                let turning = |axis: DVec2| {
                    let inwards = (low.midpoint(high) - uv).dot(axis).signum();
                    let step = (high - low).dot(axis) * 1e-6 * inwards;
                    (basis.normal(uv + axis * step) - normal) * (distance / step)
                };
                [point + normal * distance, by_u + turning(DVec2::X), by_v + turning(DVec2::Y)]
            }
        }
    }

    /// The unit normal. Where there is none, as at a pole, it is that of a point just beside.
    pub fn normal(&self, uv: DVec2) -> DVec3 {
        let at = |uv| {
            let [_, by_u, by_v] = self.derivatives(uv);
            let longer = by_u.length_squared().max(by_v.length_squared());
            Some(by_u.cross(by_v)).filter(|normal| normal.length() > 1e-10 * longer)
        };
        let beside = || {
            let [low, high] = self.sample_domain();
            at(uv.lerp(low.midpoint(high), 1e-4))
        };
        at(uv).or_else(beside).unwrap_or_default().normalize_or_zero()
    }

    /// The same surface, larger by a factor about the origin. Parameters that are lengths grow too.
    pub fn scaled(mut self, factor: f64) -> Self {
        let grow = |curve: &mut Curve| {
            if factor != 1.0 {
                let scale = DAffine3::from_scale(DVec3::splat(factor));
                *curve = Curve::Placed(Box::new(curve.clone()), scale);
            }
        };
        match &mut self {
            Self::Plane(frame) => frame.translation *= factor,
            Self::Revolved { frame, profile, .. } => {
                frame.translation *= factor;
                match profile {
                    Profile::Line { radius, .. } => *radius *= factor,
                    Profile::Circle { major, minor } => {
                        (*major, *minor) = (*major * factor, *minor * factor);
                    }
                    Profile::Curve(curve) => grow(curve),
                }
            }
            Self::Extruded { curve, step, .. } => {
                grow(curve);
                *step *= factor;
            }
            Self::Spline { points, .. } => {
                points.iter_mut().for_each(|point| *point *= DVec3::splat(factor).extend(1.0));
            }
            Self::Offset { basis, distance } => {
                **basis = basis.as_ref().clone().scaled(factor);
                *distance *= factor;
            }
        }
        self
    }

    /// The same surface under a map that keeps angles.
    pub fn transformed(self, map: &DAffine3) -> Self {
        let factor = map.matrix3.x_axis.length();
        let rigid = *map * DAffine3::from_scale(DVec3::splat(factor.recip()));
        match self.scaled(factor) {
            Self::Plane(frame) => Self::Plane(rigid * frame),
            Self::Revolved { frame, profile, radians } => {
                Self::Revolved { frame: rigid * frame, profile, radians }
            }
            Self::Extruded { curve, step, radians } => {
                let curve = Curve::Placed(Box::new(curve), rigid);
                Self::Extruded { curve, step: rigid.transform_vector3(step), radians }
            }
            Self::Spline { u, v, mut points, columns } => {
                points.iter_mut().for_each(|point| *point = DMat4::from(rigid) * *point);
                Self::Spline { u, v, points, columns }
            }
            Self::Offset { basis, distance } => Self::Offset {
                basis: Box::new(basis.transformed(&rigid)),
                distance: distance * rigid.matrix3.determinant().signum(),
            },
        }
    }

    /// The least and the greatest parameters, or `None` if the surface is unbounded.
    pub fn domain(&self) -> Option<[DVec2; 2]> {
        let ([u0, u1], [v0, v1]) = match self {
            Self::Spline { u, v, .. } => (u.range(), v.range()),
            Self::Revolved { profile, radians, .. } => {
                let range = match profile {
                    Profile::Line { .. } => return None,
                    Profile::Circle { major: 0.0, .. } => [-FRAC_PI_2, FRAC_PI_2],
                    Profile::Circle { .. } => [0.0, TAU],
                    Profile::Curve(curve) => curve.range()?,
                };
                let unit = if profile.is_angular() { *radians } else { 1.0 };
                ([0.0, TAU / radians], range.map(|v| v / unit))
            }
            Self::Offset { basis, .. } => return basis.domain(),
            Self::Plane(_) | Self::Extruded { .. } => return None,
        };
        Some([dvec2(u0, v0), dvec2(u1, v1)])
    }

    /// Its domain, with a unit step standing for a direction that has no end.
    pub fn sample_domain(&self) -> [DVec2; 2] {
        self.domain().unwrap_or_else(|| match self {
            Self::Extruded { curve, radians, .. } => {
                let unit = if curve.is_angular() { *radians } else { 1.0 };
                let [from, to] = curve.range().map_or([0.0, 1.0], |range| range.map(|u| u / unit));
                [dvec2(from, 0.0), dvec2(to, 1.0)]
            }
            Self::Revolved { radians, .. } => [DVec2::ZERO, dvec2(TAU / radians, 1.0)],
            Self::Offset { basis, .. } => basis.sample_domain(),
            _ => [DVec2::ZERO, DVec2::ONE],
        })
    }
}
