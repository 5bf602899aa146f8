//! Decodes curve and point entities.

use std::f64::consts::{FRAC_PI_2, PI};

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::geometry::trim::ends_meet;
use callout_core::geometry::{Curve, Piece, Spline, Surface, offset_curve};
use glam::{DVec3, DVec4, dvec2};

use super::spline::{Spacing, read_knots, weigh};
use super::{CurveOptions, trim, wild};
use crate::model::nesting::Nesting;
use crate::model::placement::{self, direction, placement, vector};
use crate::part21::{Instance, Result, Value, attr, entity};

/// How deep offsets, pcurves and swept surfaces may nest. Each level multiplies the cost of
/// evaluating a point.
const MOST_DERIVATIONS: usize = 3;
/// A curve that must be fitted counts as this many points against the limit.
const FITTED: usize = 4096;

pub(super) struct Reader<'o> {
    pub options: &'o CurveOptions,
    nesting: Nesting,
    derivations: usize,
    /// Whether a lemon keeps the standard's parameters, and not its normal. It cannot have both.
    pub keeps_parameters: bool,
}

pub(super) fn unsupported(item: Instance) -> Diagnostic {
    item.warning(Code::Unsupported, format!("{} geometry is not drawn", item.type_name()))
}

impl<'o> Reader<'o> {
    pub fn new(options: &'o CurveOptions) -> Self {
        Self {
            options,
            nesting: Nesting::new(&options.limits),
            derivations: 0,
            keeps_parameters: false,
        }
    }

    pub fn curve(&mut self, curve: Instance) -> Result<Curve> {
        if curve.is(entity!("polyline")) {
            let points = self.points(curve, curve.get(attr!("polyline.points"))?)?;
            match points[..] {
                [] => Err(curve.warning(Code::Geometry, "the polyline has no points")),
                [only] => Ok(Curve::Polyline(vec![only; 2])),
                _ => Ok(Curve::Polyline(points)),
            }
        } else if curve.is(entity!("trimmed_curve")) {
            self.inside(curve, |reader| reader.trimmed(curve))
        } else if curve.is(entity!("line")) {
            let origin = placement::point(curve.get(attr!("line.pnt"))?.instance()?)?;
            Ok(Curve::Line { origin, step: vector(curve.get(attr!("line.dir"))?.instance()?)? })
        } else if curve.is(entity!("conic")) {
            conic(curve)
        } else if curve.is(entity!("b_spline_curve")) {
            self.spline(curve)
        } else if curve.is(entity!("composite_curve")) {
            self.inside(curve, |reader| reader.composite(curve))
        } else if curve.is(entity!("surface_curve")) {
            let basis = curve.get(attr!("surface_curve.curve_3d"))?.instance()?;
            self.inside(curve, |reader| reader.curve(basis))
        } else if curve.is(entity!("curve_replica")) {
            let parent = curve.get(attr!("curve_replica.parent_curve"))?.instance()?;
            let frame = placement(curve.get(attr!("curve_replica.transformation"))?.instance()?)?;
            self.inside(curve, |reader| Ok(Curve::Placed(Box::new(reader.curve(parent)?), frame)))
        } else if curve.is(entity!("pcurve")) {
            self.derived(curve, |reader| reader.pcurve(curve))
        } else if curve.is_any(&[entity!("offset_curve_2d"), entity!("offset_curve_3d")]) {
            self.derived(curve, |reader| reader.offset(curve))
        } else if curve.is(entity!("clothoid")) {
            self.nesting.spend(curve, FITTED)?;
            clothoid(curve)
        } else {
            Err(unsupported(curve))
        }
    }

    pub fn point(&mut self, point: Instance) -> Result<DVec3> {
        if point.is(entity!("cartesian_point")) {
            return placement::point(point);
        }
        let instance = |attribute| point.get(attribute)?.instance();
        let real = |attribute| point.get(attribute)?.real();
        let found = self.inside(point, |reader| {
            if point.is(entity!("vertex_point")) {
                reader.point(instance(attr!("vertex_point.vertex_geometry"))?)
            } else if point.is(entity!("point_on_curve")) {
                let curve = reader.curve(instance(attr!("point_on_curve.basis_curve"))?)?;
                let t = real(attr!("point_on_curve.point_parameter"))?;
                Ok(curve.at(t * reader.parameter_unit(&curve)))
            } else if point.is(entity!("point_on_surface")) {
                let surface =
                    reader.parametrised(instance(attr!("point_on_surface.basis_surface"))?)?;
                let u = real(attr!("point_on_surface.point_parameter_u"))?;
                Ok(surface.at(dvec2(u, real(attr!("point_on_surface.point_parameter_v"))?)))
            } else if point.is(entity!("point_replica")) {
                let frame = placement(instance(attr!("point_replica.transformation"))?)?;
                let parent = reader.point(instance(attr!("point_replica.parent_pt"))?)?;
                Ok(frame.transform_point3(parent))
            } else {
                Err(unsupported(point))
            }
        })?;
        if found.is_finite() { Ok(found) } else { Err(placement::not_finite(point)) }
    }

    /// The factor from a curve's parameter in the file to ours, in which angles are radians.
    pub fn parameter_unit(&self, curve: &Curve) -> f64 {
        if curve.is_angular() { self.options.units.radians } else { 1.0 }
    }

    /// Runs `read` on what a container refers to, guarding against cycles and deep nesting.
    pub fn inside<T>(
        &mut self,
        container: Instance,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.nesting.enter(container)?;
        let result = read(self);
        self.nesting.leave();
        result
    }

    /// Reads geometry whose every point is worked out from other geometry.
    pub fn derived<T>(
        &mut self,
        item: Instance,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        self.nesting.spend(item, FITTED)?;
        self.inside(item, |reader| {
            if reader.derivations == MOST_DERIVATIONS {
                let message = format!("offsets and pcurves nest more than {MOST_DERIVATIONS} deep");
                return Err(item.warning(Code::Limit, message));
            }
            reader.derivations += 1;
            let result = read(reader);
            reader.derivations -= 1;
            result
        })
    }

    fn points(&mut self, owner: Instance, list: Value) -> Result<Vec<DVec3>> {
        let points = list.list()?.map(|point| placement::point(point.instance()?));
        let points = points.collect::<Result<Vec<_>>>()?;
        self.nesting.spend(owner, points.len())?;
        Ok(points)
    }

    pub fn control_points(&mut self, spline: Instance, list: Value) -> Result<Vec<DVec4>> {
        Ok(self.points(spline, list)?.iter().map(|point| point.extend(1.0)).collect())
    }

    /// Fails if one of a spline's control points, which have no weights yet, is wild.
    pub fn require_compact(&self, spline: Instance, points: &[DVec4]) -> Result<()> {
        let millimetres = |point: &DVec4| point.truncate() * self.options.units.millimetres;
        wild::require_compact(spline, &Vec::from_iter(points.iter().map(millimetres)))
    }

    fn spline(&mut self, curve: Instance) -> Result<Curve> {
        let list = curve.get(attr!("b_spline_curve.control_points_list"))?;
        let mut points = self.control_points(curve, list)?;
        // The curve of an edge is judged with its shell. That of a swept surface has no such check.
        if self.derivations > 0 {
            self.require_compact(curve, &points)?;
        }
        if curve.is(entity!("rational_b_spline_curve")) {
            weigh(curve, &mut points, curve.get(attr!("rational_b_spline_curve.weights_data"))?)?;
        }
        let spacing = if curve.is(entity!("b_spline_curve_with_knots")) {
            Spacing::Listed {
                multiplicities: curve
                    .get(attr!("b_spline_curve_with_knots.knot_multiplicities"))?,
                knots: curve.get(attr!("b_spline_curve_with_knots.knots"))?,
            }
        } else if curve.is(entity!("uniform_curve")) {
            Spacing::Uniform
        } else if curve.is(entity!("bezier_curve")) {
            Spacing::Bezier
        } else {
            Spacing::QuasiUniform
        };
        let degree = curve.get(attr!("b_spline_curve.degree"))?;
        let knots = read_knots(curve, degree, points.len(), spacing, &self.options.limits)?;
        Ok(Curve::Spline(Spline::new(knots, points)))
    }

    fn composite(&mut self, curve: Instance) -> Result<Curve> {
        let (mut pieces, mut start) = (Vec::new(), 0.0);
        for segment in curve.get(attr!("composite_curve.segments"))?.instances()? {
            let segment = segment?;
            self.nesting.spend(curve, Nesting::VISIT)?;
            let parent = segment.get(attr!("composite_curve_segment.parent_curve"))?.instance()?;
            let curve = self.curve(parent)?;
            let mut span = trim::whole(parent, &curve)?;
            let mut length = (span[1] - span[0]) / self.parameter_unit(&curve);
            if segment.is(entity!("reparametrised_composite_curve_segment")) {
                let stated = attr!("reparametrised_composite_curve_segment.param_length");
                length = Some(segment.get(stated)?.real()?).filter(|&l| l > 0.0).unwrap_or(length);
            }
            if !segment.get(attr!("composite_curve_segment.same_sense"))?.boolean()? {
                span.reverse();
            }
            pieces.push(Piece { curve, span, on_chain: [start, start + length] });
            start += length;
        }
        if pieces.is_empty() {
            return Err(curve.warning(Code::Geometry, "the composite curve has no segments"));
        }
        turn_to_meet(&mut pieces);
        Ok(Curve::Chain(pieces))
    }

    fn pcurve(&mut self, curve: Instance) -> Result<Curve> {
        let holder = curve.get(attr!("pcurve.reference_to_curve"))?.instance()?;
        let mut items = holder.get(attr!("representation.items"))?.instances()?.flatten();
        let flat = items.find(|item| item.is(entity!("curve")));
        let flat = flat.ok_or_else(|| curve.warning(Code::Geometry, "the pcurve has no curve"))?;
        let flat = Box::new(self.curve(flat)?);
        Ok(match self.parametrised(curve.follow(attr!("pcurve.basis_surface"))?)? {
            Surface::Plane(frame) => Curve::Placed(flat, frame),
            surface => Curve::OnSurface(flat, Box::new(surface)),
        })
    }

    fn offset(&mut self, curve: Instance) -> Result<Curve> {
        let (basis, distance, normal) = if curve.is(entity!("offset_curve_2d")) {
            (attr!("offset_curve_2d.basis_curve"), attr!("offset_curve_2d.distance"), DVec3::Z)
        } else {
            let normal = direction(curve.get(attr!("offset_curve_3d.ref_direction"))?.instance()?)?;
            (attr!("offset_curve_3d.basis_curve"), attr!("offset_curve_3d.distance"), normal)
        };
        let basis = self.curve(curve.get(basis)?.instance()?)?;
        Ok(offset_curve(basis, normal, curve.get(distance)?.real()?))
    }
}

/// Reverses each piece of a composite curve whose stated sense would draw a false line to its far
/// end and back.
fn turn_to_meet(pieces: &mut [Piece]) {
    let ends = |piece: &Piece| piece.span.map(|t| piece.curve.at(t));
    let is_backwards = |[near, far]: [DVec3; 2], others: &[DVec3]| {
        let gap = |end: DVec3| others.iter().fold(f64::MAX, |gap, p| gap.min(p.distance(end)));
        gap(far) < 1e-3 * gap(near) && near.distance(far) > 1e-3 * gap(near) + gap(far)
    };
    if let [first, second, ..] = pieces {
        let [start, end] = ends(first);
        if is_backwards([end, start], &ends(second)) && is_open(first) {
            first.span.reverse();
        }
    }
    for i in 1..pieces.len() {
        if is_backwards(ends(&pieces[i]), &ends(&pieces[i - 1])[1..]) && is_open(&pieces[i]) {
            pieces[i].span.reverse();
        }
    }
}

fn is_open(piece: &Piece) -> bool {
    !ends_meet(&piece.curve, piece.span)
}

fn conic(curve: Instance) -> Result<Curve> {
    let frame = placement(curve.get(attr!("conic.position"))?.instance()?)?;
    let (centre, x, y) = (frame.translation, frame.matrix3.x_axis, frame.matrix3.y_axis);
    let real = |attribute| curve.get(attribute)?.real();
    if curve.is(entity!("circle")) {
        let radius = real(attr!("circle.radius"))?;
        Ok(Curve::Ellipse { centre, u: x * radius, v: y * radius })
    } else if curve.is(entity!("ellipse")) {
        let u = x * real(attr!("ellipse.semi_axis_1"))?;
        Ok(Curve::Ellipse { centre, u, v: y * real(attr!("ellipse.semi_axis_2"))? })
    } else if curve.is(entity!("parabola")) {
        let focal = real(attr!("parabola.focal_dist"))?;
        Ok(Curve::Parabola { apex: centre, u: x * focal, v: y * (2.0 * focal) })
    } else if curve.is(entity!("hyperbola")) {
        let u = x * real(attr!("hyperbola.semi_axis"))?;
        Ok(Curve::Hyperbola { centre, u, v: y * real(attr!("hyperbola.semi_imag_axis"))? })
    } else {
        Err(unsupported(curve))
    }
}

/// Reads a clothoid. In SXF its name is `0` or `1` for a left or right turn, and its parameter is
/// the length along it.
fn clothoid(curve: Instance) -> Result<Curve> {
    let frame = placement(curve.get(attr!("clothoid.position"))?.instance()?)?;
    let constant = curve.get(attr!("clothoid.clothoid_constant"))?.real()?;
    let (speed, side, rate) = match &*curve.name() {
        "0" => (1.0, 1.0, 0.5 / (constant * constant)),
        "1" => (1.0, -1.0, 0.5 / (constant * constant)),
        _ => (constant.abs() * PI.sqrt(), constant.signum(), FRAC_PI_2),
    };
    let (u, v) = (frame.matrix3.x_axis * speed, frame.matrix3.y_axis * (speed * side));
    Ok(Curve::Clothoid { origin: frame.translation, u, v, rate })
}
