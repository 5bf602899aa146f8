//! Fonts by name, and fonts that the file defines.

use std::collections::btree_map::{BTreeMap, Entry};

use callout_core::diagnostic::Code;
use callout_core::geometry::Bounds;
use callout_core::lettering::Figure;
use callout_core::scene::{Colour, FillRule, Ink, Mark, Primitive, Text};
use callout_core::text::{Character, FontId};
use glam::{DAffine3, DVec3};

use super::{GraphicsState, Resolver};
use crate::model::placement::planar_extent;
use crate::model::structure::is_presentation;
use crate::part21::{Instance, Result, attr, entity};

/// The pen for strokes that have no width, as a share of the height: that of type B lettering.
const PEN: f64 = 0.1;

#[derive(Clone, Copy, Debug)]
pub(super) struct Font {
    pub id: FontId,
    /// For a font that the file defines: the millimetres from its baseline to the top of its box.
    pub own_height: Option<f64>,
}

pub(super) struct DefinedGlyph {
    character: Character,
    /// The marks that have a colour or a width of their own, and so cannot take the text's.
    styled: Vec<Mark>,
}

impl<'a> Resolver<'a> {
    pub(super) fn font(&mut self, font: Option<Instance<'a>>, state: &GraphicsState<'a>) -> Font {
        let Some(font) = font else {
            return Font { id: self.caches.typesetter.font(""), own_height: None };
        };
        if let Some(&known) = self.caches.fonts.get(&font.id()) {
            return known;
        }
        // Stored first, so that a glyph which uses its own font gets the built-in lettering.
        let lettering = self.font(None, state);
        self.caches.fonts.insert(font.id(), lettering);
        let is_defined = font.is(entity!("text_font"));
        let found =
            is_defined.then(|| self.defined_font(font, state)).flatten().unwrap_or_else(|| {
                let name = if is_defined { Ok(font.name()) } else { font.defined_name() };
                let name = self.diagnostics.keep(name).unwrap_or_default();
                Font { id: self.caches.typesetter.font(&name), own_height: None }
            });
        self.report_remarks(font);
        self.caches.fonts.insert(font.id(), found);
        found
    }

    /// Gives the typesetter's remarks the instance that they arose at.
    pub(super) fn report_remarks(&mut self, at: Instance<'a>) {
        self.diagnostics
            .extend(self.caches.typesetter.remarks.drain(..).map(|remark| at.blame(remark)));
    }

    /// The font's own glyphs, then its family's. `None` if neither has any.
    fn defined_font(&mut self, font: Instance<'a>, state: &GraphicsState<'a>) -> Option<Font> {
        let exchange = font.exchange();
        let memberships: Vec<_> = (exchange.instances_of(entity!("text_font_in_family")))
            .filter_map(|link| {
                let family = link.follow(attr!("text_font_in_family.family")).ok()?;
                Some((link.follow(attr!("text_font_in_family.font")).ok()?, family))
            })
            .collect();
        let in_family = |family| memberships.contains(&(font, family));
        let relatives = memberships.iter().filter(|link| in_family(link.1)).map(|link| link.0);

        let (mut glyphs, mut height) = (BTreeMap::new(), None);
        for member in [font].into_iter().chain(relatives) {
            for usage in exchange.instances_of(entity!("character_glyph_font_usage")) {
                if usage.follow(attr!("character_glyph_font_usage.font")) != Ok(member) {
                    continue;
                }
                let read =
                    usage.follow(attr!("character_glyph_font_usage.character")).and_then(|glyph| {
                        let name = character_named(glyph)?;
                        if let Entry::Vacant(entry) = glyphs.entry(name) {
                            entry.insert(self.glyph(glyph, &mut height, state)?);
                        }
                        Ok(())
                    });
                self.diagnostics.keep(read);
            }
        }
        (!glyphs.is_empty()).then(|| self.define(glyphs, height))
    }

    pub(super) fn define(
        &mut self,
        glyphs: BTreeMap<char, DefinedGlyph>,
        own_height: Option<f64>,
    ) -> Font {
        let characters = glyphs.iter().map(|(&name, glyph)| (name, glyph.character.clone()));
        let id = self.caches.typesetter.define(characters.collect());
        let styled = glyphs.into_iter().filter(|(_, glyph)| !glyph.styled.is_empty());
        self.caches.styled_glyphs.extend(styled.map(|(name, glyph)| ((id, name), glyph.styled)));
        Font { id, own_height }
    }

    /// The marks of those glyphs of a text that have styles of their own.
    pub(super) fn styled_marks(&self, text: &Text, font: FontId) -> Vec<Mark> {
        let mut marks = Vec::new();
        for (name, glyph) in text
            .string()
            .chars()
            .zip(text.glyphs())
            .filter(|_| !self.caches.styled_glyphs.is_empty())
        {
            let own = self.caches.styled_glyphs.get(&(font, name)).into_iter().flatten();
            marks.extend(own.map(|mark| mark.clone().transformed(&glyph.frame(&text.frame))));
        }
        marks
    }

    /// One glyph, in units of `height` millimetres. The font's first glyph sets that height.
    pub(super) fn glyph(
        &mut self,
        glyph: Instance<'a>,
        height: &mut Option<f64>,
        state: &GraphicsState<'a>,
    ) -> Result<DefinedGlyph> {
        let units = self.units_of(glyph, state.units);
        let to_scene = DAffine3::from_scale(DVec3::splat(units.millimetres));
        let own = GraphicsState {
            to_scene,
            units,
            annotation: Some(glyph.id()),
            ..GraphicsState::default()
        };
        let marks = self.capture(&own, |resolver, own| resolver.item(glyph, own));

        let (size, baseline) = if glyph.is(entity!("character_glyph_symbol")) {
            let size = planar_extent(glyph.follow(attr!("character_glyph_symbol.character_box"))?)?;
            let ratio = glyph.get(attr!("character_glyph_symbol.baseline_ratio"))?.real()?;
            (size * units.millimetres, ratio * size.y * units.millimetres)
        } else {
            // A generic glyph has no box: it stands on y = 0 and leaves a gap after its ink.
            let ink = marks
                .iter()
                .map(Mark::bounds)
                .fold(Bounds::EMPTY, Bounds::union)
                .max
                .truncate()
                .max(glam::DVec2::ZERO);
            (ink + glam::DVec2::X * ink.y * 0.2, 0.0)
        };
        let own_height = [size.y - baseline, size.y].into_iter().find(|&height| height > 0.0);
        *height = height.or(own_height);
        let unit =
            height.ok_or_else(|| glyph.warning(Code::Geometry, "the glyph has no height"))?;

        let normalise = DAffine3::from_scale(DVec3::splat(unit.recip()))
            * DAffine3::from_translation(DVec3::NEG_Y * baseline);
        // Bare curves and areas take the text's style. A board's centre lines have a real width.
        let is_styled = glyph.sound_members(attr!("representation.items")).any(is_presentation);
        let (mut figure, mut pen, mut styled) = (Figure::default(), 0.0f64, Vec::new());
        for mark in marks.into_iter().map(|mark| mark.transformed(&normalise)) {
            let plain =
                mark.ink == Ink::Colour(Colour::BLACK) && !(is_styled && mark.reach() > 0.0);
            match mark.primitive {
                Primitive::Curve(curve) if plain => {
                    figure.stroke.append(&curve.path);
                    pen = pen.max(curve.stroke.width());
                }
                Primitive::Fill(area) if plain => {
                    figure.fill.append(&area.boundary.transformed(&area.frame));
                }
                _ => styled.push(mark),
            }
        }
        let character = Character {
            fill_rule: FillRule::EvenOdd,
            cell: [-baseline / unit, (size.y - baseline) / unit],
            ..Character::new(
                figure,
                if pen > 0.0 { pen / unit } else { PEN },
                size.x.max(0.0) / unit,
            )
        };
        Ok(DefinedGlyph { character, styled })
    }
}

/// A glyph's name is its character. Zuken writes the character's code in decimal instead.
pub(super) fn character_named(glyph: Instance<'_>) -> Result<char> {
    let name = glyph.name();
    let mut characters = name.chars();
    let found = match (characters.next(), characters.next()) {
        (Some(character), None) => Some(character),
        _ => name.parse().ok().and_then(char::from_u32),
    };
    let message = || format!("the glyph's name '{name}' is no character, so no text can use it");
    found.ok_or_else(|| glyph.warning(Code::Attributes, message()))
}
