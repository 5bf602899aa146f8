//! The planes by which a camera cuts the part open.

use callout_core::diagnostic::Code;
use callout_core::geometry::{Clipping, Kept, Section};

use super::placement::placement;
use crate::part21::{Attribute, Instance, Result, attr, entity};

/// How deep unions and intersections of planes may nest.
const DEEPEST: usize = 8;

/// Reads the planes of a `camera_model_d3_multi_clipping`, in the units of what it looks at.
///
/// ISO 10303-46 keeps the side that a plane's normal points to. Writers mean the other: they stand
/// the camera on that side, to look at the cut. So each plane keeps what is behind it.
pub(crate) fn clipping(camera: Instance<'_>) -> Result<Clipping> {
    let mut planes = Vec::new();
    let list = attr!("camera_model_d3_multi_clipping.shape_clipping");
    let kept = Kept::Intersection(members(camera, list, 0, &mut planes)?);
    Ok(Clipping { planes, kept })
}

fn members(
    owner: Instance<'_>,
    list: Attribute,
    depth: usize,
    planes: &mut Vec<Section>,
) -> Result<Vec<Kept>> {
    let members = owner.get(list)?.instances()?.map(|member| kept(member?, depth, planes));
    let members = members.collect::<Result<Vec<Kept>>>()?;
    if members.is_empty() {
        return Err(owner.warning(Code::Attributes, "it lists no clipping planes"));
    }
    Ok(members)
}

fn kept(item: Instance<'_>, depth: usize, planes: &mut Vec<Section>) -> Result<Kept> {
    if depth > DEEPEST || planes.len() == Clipping::MOST_PLANES {
        let most = Clipping::MOST_PLANES;
        let message = format!("a section may have {most} planes, nested {DEEPEST} deep");
        return Err(item.warning(Code::Limit, message));
    }
    if item.is(entity!("camera_model_d3_multi_clipping_union")) {
        let list = attr!("camera_model_d3_multi_clipping_union.shape_clipping");
        return members(item, list, depth + 1, planes).map(Kept::Union);
    }
    if item.is(entity!("camera_model_d3_multi_clipping_intersection")) {
        let list = attr!("camera_model_d3_multi_clipping_intersection.shape_clipping");
        return members(item, list, depth + 1, planes).map(Kept::Intersection);
    }
    if !item.is(entity!("plane")) {
        return Err(item.warning(Code::Attributes, "a clipping plane is due here"));
    }
    let frame = placement(item.follow(attr!("elementary_surface.position"))?)?;
    let plane = Section::new(frame.translation, frame.matrix3.z_axis);
    planes.push(plane.map_err(|error| item.warning(Code::Geometry, error.to_string()))?);
    Ok(Kept::Behind(planes.len() - 1))
}
