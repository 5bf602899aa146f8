//! The colours of the part's own curves.

use callout_core::id::IdMap;
use callout_core::scene::Colour;

use super::colour;
use crate::part21::{Exchange, attr, entity};

/// The colour of each styled curve, set of curves, or edge. Many writers give every edge a colour
/// that means nothing, so an edge has one only if it overrides its solid's.
pub(crate) fn wireframe_colours(exchange: &Exchange) -> IdMap<Colour> {
    let mut colours = IdMap::default();
    let all = exchange.instances_of(entity!("styled_item"));
    for styled in all.filter(|styled| !styled.is(entity!("annotation_occurrence"))) {
        let Ok(item) = styled.follow(attr!("styled_item.item")) else { continue };
        let overrides = styled.is(entity!("over_riding_styled_item"));
        let is_wanted = item.is_any(&[entity!("curve"), entity!("geometric_set")])
            || overrides && item.is(entity!("edge"));
        if !is_wanted || !overrides && colours.contains_key(&item.id()) {
            continue;
        }
        let found = (styled.sound_members(attr!("styled_item.styles")))
            .flat_map(|it| it.sound_members(attr!("presentation_style_assignment.styles")))
            .find_map(|style| {
                colour(style.follow(attr!("curve_style.curve_colour")).ok()?).ok()?
            });
        colours.extend(found.map(|found| (item.id(), found)));
    }
    colours
}
