//! Text items: literals, and the variants that literals, composites and mapped texts share.

use std::borrow::Cow;

use callout_core::diagnostic::Code;
use callout_core::text::{Alignment, TextPath};
use glam::{DAffine3, DVec2};

use super::placement::{placement, planar_extent};
use crate::part21::{Attribute, Entity, Instance, Result, attr, entity};

/// A variant of text, such as "with extent": its entity and attribute for literals, for composites
/// and for mapped texts.
pub type Variant = [(Entity, Attribute); 3];

macro_rules! variant {
    ($($entity:literal $attribute:literal),*) => { [$((entity!($entity), attr!($attribute))),*] };
}

pub(crate) const ASSOCIATED_CURVES: Variant = variant!(
    "text_literal_with_associated_curves" "text_literal_with_associated_curves.associated_curves",
    "composite_text_with_associated_curves" "composite_text_with_associated_curves.associated_curves",
    "annotation_text_with_associated_curves" "annotation_text_with_associated_curves.associated_curves"
);
pub(crate) const BLANKING_BOX: Variant = variant!(
    "text_literal_with_blanking_box" "text_literal_with_blanking_box.blanking",
    "composite_text_with_blanking_box" "composite_text_with_blanking_box.blanking",
    "annotation_text_with_blanking_box" "annotation_text_with_blanking_box.blanking"
);
pub(crate) const DELINEATION: Variant = variant!(
    "text_literal_with_delineation" "text_literal_with_delineation.delineation",
    "composite_text_with_delineation" "composite_text_with_delineation.delineation",
    "annotation_text_with_delineation" "annotation_text_with_delineation.delineation"
);
const EXTENT: Variant = variant!(
    "text_literal_with_extent" "text_literal_with_extent.extent",
    "composite_text_with_extent" "composite_text_with_extent.extent",
    "annotation_text_with_extent" "annotation_text_with_extent.extent"
);

/// The attribute that a text item has from a variant, if it is of that variant.
pub(crate) fn attribute_of(text: Instance<'_>, variant: &Variant) -> Option<Attribute> {
    variant.iter().find(|(entity, _)| text.is(*entity)).map(|&(_, attribute)| attribute)
}

/// The size that a text item states, if it states one with a width and a height.
pub fn extent(text: Instance<'_>) -> Result<Option<DVec2>> {
    let Some(attribute) = attribute_of(text, &EXTENT) else { return Ok(None) };
    let extent = text.opt(attribute)?.map(|extent| planar_extent(extent.instance()?));
    Ok(extent.transpose()?.filter(|extent| extent.min_element() > 0.0))
}

pub(crate) fn is_text(item: Instance<'_>) -> bool {
    item.is(entity!("text_literal"))
        || item.is(entity!("composite_text"))
        || item.is(entity!("annotation_text"))
        || item.is(entity!("annotation_text_character"))
        || item.is(entity!("defined_character_glyph"))
}

#[derive(Clone, Debug)]
pub struct Literal<'a> {
    pub string: Cow<'a, str>,
    pub placement: DAffine3,
    pub alignment: Alignment,
    /// How far the placement lies above the baseline, in heights of the capitals.
    pub anchor_height: f64,
    pub path: TextPath,
}

impl<'a> Literal<'a> {
    pub fn read(literal: Instance<'a>) -> Result<Self> {
        let alignment = literal.opt(attr!("text_literal.alignment"))?.map(|words| words.string());
        let (alignment, anchor_height) =
            self::alignment(&alignment.transpose()?.unwrap_or_default());
        let path = literal.opt(attr!("text_literal.path"))?.map(|path| path.enumeration());
        let path = match path.transpose()?.as_deref() {
            Some("right") | None => TextPath::Right,
            Some("left") => TextPath::Left,
            Some("up") => TextPath::Up,
            Some("down") => TextPath::Down,
            Some(other) => {
                return Err(literal.warning(Code::Attributes, format!("'{other}' is no text path")));
            }
        };
        Ok(Self {
            string: literal.get(attr!("text_literal.literal"))?.string()?,
            placement: placement(literal.follow(attr!("text_literal.placement"))?)?,
            alignment,
            anchor_height,
            path,
        })
    }
}

/// Reads an alignment, and the anchor's height above the baseline in heights of the capitals.
/// Draughting has only `baseline left`, `centre` and `right`; other protocols have other words.
pub(crate) fn alignment(words: &str) -> (Alignment, f64) {
    let words = words.to_ascii_lowercase();
    let has = |any: &[&str]| any.iter().any(|word| words.contains(word));
    let along = if has(&["right", "_end"]) {
        Alignment::End
    } else if has(&["centre", "center"]) || words.ends_with("-middle") {
        Alignment::Centre
    } else {
        Alignment::Start
    };
    let height =
        [("top", 1.0), ("middle", 0.5)].into_iter().find(|(word, _)| words.starts_with(word));
    (along, height.map_or(0.0, |(_, height)| height))
}
