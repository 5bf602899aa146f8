//! Glyphs that are placed one by one, outside any string.

use callout_core::scene::{Primitive, SymbolKind};
use callout_core::text::{Layout, TextPath};
use glam::{DAffine3, DVec3, dvec3};

use super::font::character_named;
use super::text::{Inherited, text_style};
use super::text_size::Measured;
use super::{Facing, GraphicsState, Resolver};
use crate::model::placement::placement;
use crate::model::roots::mapped_source;
use crate::model::style::CurveStyle;
use crate::model::text::{self, Literal};
use crate::part21::{Instance, Result, attr, entity};

impl<'a> Resolver<'a> {
    /// One glyph of a font, moved from its map's origin to its target.
    pub(super) fn placed_character(
        &mut self,
        placed: Instance<'a>,
        state: &GraphicsState<'a>,
    ) -> Result<()> {
        let glyph = mapped_source(placed)?;
        let name = character_named(glyph).unwrap_or(char::REPLACEMENT_CHARACTER);
        self.record_text(Some(&name.to_string()), state);
        if state.hidden.is_some() {
            return Ok(());
        }
        let font = match self.caches.fonts.get(&glyph.id()) {
            Some(&font) => font,
            None => {
                let mut own_height = None;
                let character = self.glyph(glyph, &mut own_height, state)?;
                let font = self.define([(name, character)].into(), own_height);
                self.caches.fonts.insert(glyph.id(), font);
                font
            }
        };

        // The style scales the glyph about its map's origin, which stays on the target.
        let style = text_style(state);
        let scale = style.height.or(style.width).unwrap_or(1.0);
        let aspect = style.width.map_or(1.0, |width| width / scale);
        let map = placed.follow(attr!("mapped_item.mapping_source"))?;
        let origin = placement(map.follow(attr!("representation_map.mapping_origin"))?)?;
        let conversion = self.units_of(glyph, state.units).millimetres / state.units.millimetres;
        let baseline = (|| {
            let size = glyph.follow(attr!("character_glyph_symbol.character_box"))?;
            let ratio = glyph.get(attr!("character_glyph_symbol.baseline_ratio"))?.real()?;
            Ok::<_, callout_core::diagnostic::Diagnostic>(
                crate::model::placement::planar_extent(size)?.y * ratio,
            )
        })();
        let offset = (DVec3::Y * baseline.unwrap_or_default() - origin.translation)
            * dvec3(aspect, 1.0, 1.0);
        let target = placement(placed.follow(attr!("mapped_item.mapping_target"))?)?;
        let turned = target * DAffine3::from_mat3(origin.matrix3.transpose());
        let words = placed.get(attr!("annotation_text_character.alignment"))?.string()?;
        let (alignment, anchor_height) = text::alignment(&words);
        let literal = Literal {
            string: name.to_string().into(),
            placement: turned * DAffine3::from_translation(offset * scale * conversion),
            alignment,
            anchor_height,
            path: TextPath::Right,
        };
        let height = font.own_height.unwrap_or(1.0) / state.units.millimetres * scale;
        let pen = style.pen.map(|pen| pen / (height * state.magnification()));
        let layout = Layout {
            aspect,
            slant: style.slant,
            rotation: style.rotation,
            alignment,
            pen,
            ..Layout::default()
        };
        self.set(
            &Measured { literal, font, height, layout, em_box: None },
            Inherited::default(),
            0.0,
            state,
        );
        Ok(())
    }

    /// A glyph by name: an external one, a draughting symbol, or a character that is its own name.
    pub(super) fn defined_glyph(
        &mut self,
        glyph: Instance<'a>,
        state: &GraphicsState<'a>,
    ) -> Result<()> {
        let definition = glyph.follow(attr!("defined_character_glyph.definition"))?;
        let at = placement(glyph.follow(attr!("defined_character_glyph.placement"))?)?;
        let name = definition.defined_name()?;
        let is_character = name.chars().count() == 1;
        self.record_text(Some(&*name).filter(|_| is_character), state);
        if state.hidden.is_some() {
            return Ok(());
        }
        let style = text_style(state);
        let height = self.stated_height(glyph, None, state);
        let aspect = style.height.zip(style.width).map_or(1.0, |(height, width)| width / height);
        let colour = state.style.ink(style.colour);
        let shear = DAffine3::from_cols(
            DVec3::X,
            dvec3(style.slant.tan(), 1.0, 0.0),
            DVec3::Z,
            DVec3::ZERO,
        );
        let frame = state.to_scene
            * style.mirror(at.matrix3.z_axis)
            * at
            * DAffine3::from_rotation_z(style.rotation)
            * shear
            * DAffine3::from_scale(dvec3(height * aspect, height, height));
        self.open.facing = self.open.facing.or(Facing::of(&(state.to_scene * at)));

        let mut inner = GraphicsState { to_scene: frame, ..state.clone() };
        let pen = style.pen.unwrap_or(frame.matrix3.y_axis.length() / 10.0);
        inner.style.curve = Some(CurveStyle { width: pen, ..CurveStyle::default() }.into());
        inner.style.recolour = Some(colour);
        let is_external = definition.is(entity!("externally_defined_item"));
        if let Some(marks) = is_external.then(|| self.external(definition, &name, &inner)).flatten()
        {
            self.open.marks.extend(marks);
        } else if is_character {
            let font = self.caches.typesetter.font("");
            let mut line = self.caches.typesetter.set(&name, font, &Layout::default());
            line.text.frame = frame;
            self.paint(colour, Primitive::Text(line.text));
            self.report_remarks(glyph);
        } else if let Some(sign) = self.caches.symbols.symbol(
            SymbolKind::Sign,
            &name.trim().to_lowercase(),
            frame,
            style.pen,
        ) {
            self.paint(colour, Primitive::Symbol(sign));
        } else {
            let in_cell = frame * DAffine3::from_translation(dvec3(0.5, 0.5, 0.0));
            self.built_in(definition, SymbolKind::Sign, &name, in_cell, style.pen, colour);
        }
        Ok(())
    }
}
