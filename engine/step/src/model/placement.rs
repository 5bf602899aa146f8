//! Points, directions and coordinate systems, in the file's own unit. What is 2D has z = 0.

use callout_core::diagnostic::{Code, Diagnostic};
use glam::{DAffine3, DVec2, DVec3, dvec2, dvec3};

use super::units::Units;
use crate::part21::{Instance, Result, Value, attr, entity};

/// A cartesian point, or the point of a vertex. [`super::geometry::point`] knows the derived kinds.
pub(crate) fn point(point: Instance) -> Result<DVec3> {
    let point = match point.is(entity!("vertex_point")) {
        true => point.get(attr!("vertex_point.vertex_geometry"))?.instance()?,
        false => point,
    };
    coordinates(point, point.get(attr!("cartesian_point.coordinates"))?)
}

/// A direction, of length 1.
pub(crate) fn direction(direction: Instance) -> Result<DVec3> {
    coordinates(direction, direction.get(attr!("direction.direction_ratios"))?)?
        .try_normalize()
        .ok_or_else(|| direction.warning(Code::Geometry, "the direction has length zero"))
}

/// A vector: its direction times its magnitude.
pub(crate) fn vector(vector: Instance) -> Result<DVec3> {
    let magnitude = vector.get(attr!("vector.magnitude"))?.real()?;
    if magnitude == 0.0 {
        return Ok(DVec3::ZERO);
    }
    Ok(direction(vector.get(attr!("vector.orientation"))?.instance()?)? * magnitude)
}

/// The width and height of a `planar_extent` or `planar_box`.
pub(crate) fn planar_extent(extent: Instance) -> Result<DVec2> {
    let x = extent.get(attr!("planar_extent.size_in_x"))?.real()?;
    Ok(dvec2(x, extent.get(attr!("planar_extent.size_in_y"))?.real()?))
}

/// The transform from the coordinate system that an item defines to the one it is written in.
pub(crate) fn placement(item: Instance) -> Result<DAffine3> {
    if item.is(entity!("placement")) {
        axes(item)
    } else if item.is(entity!("cartesian_transformation_operator")) {
        operator(item)
    } else if item.is(entity!("symbol_target")) {
        let x = item.get(attr!("symbol_target.x_scale"))?.real()?;
        let y = item.get(attr!("symbol_target.y_scale"))?.real()?;
        let axes = axes(item.get(attr!("symbol_target.placement"))?.instance()?)?;
        Ok(axes * DAffine3::from_scale(dvec3(x, y, 1.0)))
    } else if item.is(entity!("planar_box")) {
        axes(item.get(attr!("planar_box.placement"))?.instance()?)
    } else if item.is(entity!("elementary_surface")) {
        axes(item.get(attr!("elementary_surface.position"))?.instance()?)
    } else if item.is(entity!("cartesian_point")) {
        Ok(DAffine3::from_translation(point(item)?))
    } else if item.is(entity!("camera_model")) {
        // As a mapping's origin a camera says how to look, and moves nothing.
        Ok(DAffine3::IDENTITY)
    } else {
        let message = format!("expected a placement, found {}", item.type_name());
        Err(item.warning(Code::Attributes, message))
    }
}

/// The transform from a mapped representation, in `inner` units, to the one that holds the mapped
/// item, in `outer` units.
pub(crate) fn mapping(mapped_item: Instance, outer: Units, inner: Units) -> Result<DAffine3> {
    let map = mapped_item.get(attr!("mapped_item.mapping_source"))?.instance()?;
    let origin = map.get(attr!("representation_map.mapping_origin"))?.instance()?;
    let target = mapped_item.get(attr!("mapped_item.mapping_target"))?.instance()?;
    motion(origin, inner, target, outer)
}

/// The map that takes one placement onto another, each in its own units.
pub(super) fn motion(
    origin: Instance,
    from: Units,
    target: Instance,
    to: Units,
) -> Result<DAffine3> {
    let start = placement(origin)?;
    if !start.matrix3.determinant().is_normal() {
        return Err(origin.warning(Code::Geometry, "the origin of a mapping has scale zero"));
    }
    Ok(placement(target)? * scaling(from.millimetres / to.millimetres) * start.inverse())
}

/// The same scale along every axis.
pub(super) fn scaling(factor: f64) -> DAffine3 {
    DAffine3::from_scale(DVec3::splat(factor))
}

/// Reads a list of one to three coordinates. Those left out are zero.
pub(super) fn coordinates(owner: Instance, list: Value) -> Result<DVec3> {
    let (mut point, mut count) = (DVec3::ZERO, 0);
    for value in list.list()? {
        if count < 3 {
            point[count] = value.real()?;
        }
        count += 1;
    }
    if !(1..=3).contains(&count) {
        let message = format!("expected one to three coordinates, found {count}");
        return Err(owner.warning(Code::Attributes, message));
    }
    if point.is_finite() { Ok(point) } else { Err(not_finite(owner)) }
}

pub(super) fn not_finite(item: Instance) -> Diagnostic {
    item.warning(Code::Geometry, format!("the {} has no finite coordinates", item.type_name()))
}

fn axes(placement: Instance) -> Result<DAffine3> {
    let origin = point(placement.get(attr!("placement.location"))?.instance()?)?;
    let (z, x) = if placement.is(entity!("axis2_placement_2d")) {
        (None, placement.opt(attr!("axis2_placement_2d.ref_direction"))?)
    } else if placement.is(entity!("axis1_placement")) {
        (placement.opt(attr!("axis1_placement.axis"))?, None)
    } else {
        let z = placement.opt(attr!("axis2_placement_3d.axis"))?;
        (z, placement.opt(attr!("axis2_placement_3d.ref_direction"))?)
    };
    let z = optional_direction(z)?.unwrap_or(DVec3::Z);
    let x = x_axis(z, optional_direction(x)?);
    Ok(DAffine3::from_cols(x, z.cross(x), z, origin))
}

fn operator(operator: Instance) -> Result<DAffine3> {
    let solid = operator.is(entity!("cartesian_transformation_operator_3d"));
    let [axis1, axis2, origin, scale, axis3] = operands(operator, solid)?;
    let origin = origin.map_or(Ok(DVec3::ZERO), |origin| point(origin.instance()?))?;
    let scale = scale.map_or(Ok(1.0), |scale| scale.real())?;
    if !scale.is_normal() {
        return Err(operator.warning(Code::Geometry, format!("the scale is {scale}")));
    }
    let (axis1, axis2) = (optional_direction(axis1)?, optional_direction(axis2)?);
    let z = optional_direction(axis3)?.unwrap_or(DVec3::Z);
    let x = x_axis(z, if solid { axis1 } else { axis1.or(axis2.map(|y| y.cross(z))) });
    // The second axis only chooses the handedness.
    let side = axis2.or(solid.then_some(DVec3::Y));
    let mirrored = side.is_some_and(|side| side.dot(z.cross(x)) < -1e-9);
    let y = if mirrored { x.cross(z) } else { z.cross(x) };
    Ok(DAffine3::from_cols(x * scale, y * scale, z * scale, origin))
}

/// An operator's `axis1`, `axis2`, `local_origin`, `scale` and `axis3`. They follow three strings,
/// of which writers leave some out, so they are counted from the end.
fn operands(operator: Instance, solid: bool) -> Result<[Option<Value>; 5]> {
    let count = if solid { 5 } else { 4 };
    let written: Vec<Value> = operator.parameters().collect();
    if (count..count + 3).contains(&written.len())
        && written[written.len() - count + 2].is_reference()
    {
        let last = &written[written.len() - count..];
        return Ok(std::array::from_fn(|i| last.get(i).copied().filter(|v| !v.is_null())));
    }
    Ok([
        operator.opt(attr!("cartesian_transformation_operator.axis1"))?,
        operator.opt(attr!("cartesian_transformation_operator.axis2"))?,
        Some(operator.get(attr!("cartesian_transformation_operator.local_origin"))?),
        operator.opt(attr!("cartesian_transformation_operator.scale"))?,
        if solid {
            operator.opt(attr!("cartesian_transformation_operator_3d.axis3"))?
        } else {
            None
        },
    ])
}

fn optional_direction(value: Option<Value>) -> Result<Option<DVec3>> {
    value.map(|value| direction(value.instance()?)).transpose()
}

/// The x axis: `wanted`, made perpendicular to `z`. If it lies along `z`, it counts as not given.
fn x_axis(z: DVec3, wanted: Option<DVec3>) -> DVec3 {
    let mut square = wanted.into_iter().chain([DVec3::X, DVec3::Y]).map(|x| x - z * x.dot(z));
    square.find(|x| x.length_squared() > 1e-20).map_or(DVec3::X, DVec3::normalize)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::fixture::{Fixture, assert_near};

    /// Where #1 puts the point (1, 2, 3).
    fn placed(data: &str) -> DVec3 {
        let file = Fixture::new(&format!(
            "{data} #2=CARTESIAN_POINT('',(10.,20.)); #3=DIRECTION('',(0.,5.));
             #4=AXIS2_PLACEMENT_2D('',#2,#3); #5=DIRECTION('',(1.,1.,0.));"
        ));
        placement(file.at(1)).unwrap().transform_point3(dvec3(1.0, 2.0, 3.0))
    }

    #[test]
    fn axes_are_made_square_and_right_handed() {
        assert_near(placed("#1=AXIS2_PLACEMENT_2D('',#2,#3);"), [8.0, 21.0, 3.0]);
        assert_near(placed("#1=AXIS2_PLACEMENT_3D('',#900,#902,#5);"), [1.0, 3.0, -2.0]);
        assert_near(placed("#1=AXIS2_PLACEMENT_3D('',#900,#901,$);"), [3.0, 1.0, 2.0]);
        assert_near(placed("#1=AXIS2_PLACEMENT_3D('',#900,#901,#901);"), [3.0, 1.0, 2.0]);
    }

    #[test]
    fn a_symbol_target_scales_before_it_turns() {
        assert_near(placed("#1=SYMBOL_TARGET('',#4,2.,3.);"), [4.0, 22.0, 3.0]);
    }

    #[test]
    fn an_operator_mirrors_and_scales_with_any_number_of_strings() {
        for strings in ["'','',$,", "'','',", "'',"] {
            let data = format!("#1=CARTESIAN_TRANSFORMATION_OPERATOR_2D({strings}#3,#5,#2,2.);");
            assert_near(placed(&data), [14.0, 22.0, 6.0]);
        }
        let only_y = "#1=CARTESIAN_TRANSFORMATION_OPERATOR_2D('','','',$,#901,#900,$);";
        assert_near(placed(only_y), [2.0, -1.0, 3.0]);
        let solid = "#1=CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',#902,#901,#900,$,#903);";
        assert_near(placed(solid), [2.0, 1.0, 3.0]);
    }

    #[test]
    fn a_mapping_moves_origin_to_target_and_converts_units() {
        let file = Fixture::new(
            "#1=MAPPED_ITEM('',#2,#5); #2=REPRESENTATION_MAP(#3,$);
             #3=AXIS2_PLACEMENT_2D('',#4,$); #4=CARTESIAN_POINT('',(1.,0.));
             #5=AXIS2_PLACEMENT_2D('',#6,#902); #6=CARTESIAN_POINT('',(100.,0.));",
        );
        let inches = Units { millimetres: 25.4, radians: 1.0 };
        let map = mapping(file.at(1), Units::default(), inches).unwrap();
        assert_near(map.transform_point3(dvec3(2.0, 0.0, 0.0)), [100.0, 25.4, 0.0]);
    }

    #[test]
    fn a_direction_of_length_zero_is_an_error() {
        let file = Fixture::new("#1=DIRECTION('',(0.,0.));");
        assert_eq!(direction(file.at(1)).unwrap_err().code, Code::Geometry);
    }
}
