//! Named, user-defined and external symbols, and the markers of points.

use callout_core::diagnostic::Code;
use callout_core::geometry::Bounds;
use callout_core::scene::{Colour, Mark, Primitive, SymbolKind};
use callout_core::text::{Alignment, Layout};
use glam::{DAffine3, DVec3, dvec3};

use super::state::frame_along;
use super::{Facing, GraphicsState, Resolver};
use crate::model::placement::{placement, point};
use crate::model::quirks::SymbolUnit;
use crate::model::roots::mapped_source;
use crate::model::style::{CurveStyle, colour, size};
use crate::part21::{Instance, Result, attr, entity};

/// The width of a marker whose style gives none, and the least width of a stand-in, in millimetres.
const USUAL_SIZE: f64 = 2.5;

impl<'a> Resolver<'a> {
    pub(super) fn defined_symbol(
        &mut self,
        symbol: Instance<'a>,
        state: &GraphicsState<'a>,
    ) -> Result<()> {
        let definition = symbol.follow(attr!("defined_symbol.definition"))?;
        let target = placement(symbol.follow(attr!("defined_symbol.target"))?)?;
        let name = definition.defined_name()?.trim().to_lowercase();
        let quirks = self.quirks();
        let unit = match kind_of(definition).of(&name) {
            Some(SymbolKind::Terminator) => quirks.terminator_unit,
            Some(SymbolKind::Sign) => quirks.sign_unit,
            Some(SymbolKind::Marker) | None => quirks.marker_unit,
        };
        let frame = self.sized(target, unit, state);
        let pen = state.style.curve.as_ref().map(|style| style.width);
        self.symbol(definition, frame, pen, state)
    }

    /// A symbol's frame in the scene, from its target and the writer's idea of its unit.
    pub(super) fn sized(
        &mut self,
        target: DAffine3,
        unit: SymbolUnit,
        state: &GraphicsState<'a>,
    ) -> DAffine3 {
        let mut frame = state.to_scene * target;
        let scales = [target.matrix3.x_axis.length(), target.matrix3.y_axis.length()];
        let [x, y] = match unit {
            SymbolUnit::Length => return frame,
            SymbolUnit::Paper(unit) => scales.map(|scale| scale * unit),
            SymbolUnit::Text => [self.first_text(state).height * 1.1; 2],
            SymbolUnit::NearText(unit) => {
                let height = self.first_text(state).height;
                let stated = scales[0] * unit * state.magnification() / state.units.millimetres;
                let length = stated.clamp(height * 0.7, height * 2.0);
                [length, length * scales[1] / scales[0]]
            }
        };
        frame.matrix3.x_axis = frame.matrix3.x_axis.normalize_or_zero() * x;
        frame.matrix3.y_axis = frame.matrix3.y_axis.normalize_or_zero() * y;
        frame
    }

    /// Draws a symbol of any definition at a frame of the scene.
    pub(super) fn symbol(
        &mut self,
        definition: Instance<'a>,
        frame: DAffine3,
        pen: Option<f64>,
        state: &GraphicsState<'a>,
    ) -> Result<()> {
        if state.hidden.is_some() {
            return Ok(());
        }
        self.open.facing = self.open.facing.or(Facing::of(&frame));
        let colour = state.style.ink(state.style.symbol);
        let mut inner = GraphicsState { to_scene: frame, ..state.clone() };
        inner.style.recolour = inner.style.recolour.or(inner.style.symbol);
        let outline =
            CurveStyle { colour: Some(colour), width: pen.unwrap_or(0.0), ..CurveStyle::default() };
        inner.style.curve = Some(outline.into());
        let name = definition.defined_name()?;
        let marks = if definition.is(entity!("mapped_item")) {
            Some(self.capture(&inner, |resolver, inner| resolver.item(definition, inner)))
        } else if definition.is(entity!("externally_defined_item")) {
            self.external(definition, &name, &inner)
        } else {
            None
        };
        match marks {
            Some(marks) => self.open.marks.extend(marks),
            None => self.built_in(definition, kind_of(definition), &name, frame, pen, colour),
        }
        Ok(())
    }

    /// A built-in symbol centred on its frame, or a question mark in a circle.
    pub(super) fn built_in(
        &mut self,
        definition: Instance<'a>,
        kind: SymbolKind,
        name: &str,
        mut frame: DAffine3,
        pen: Option<f64>,
        colour: Colour,
    ) {
        let key = name.trim().to_lowercase();
        let kind = kind.of(&key);
        let pen = pen.filter(|_| kind != Some(SymbolKind::Sign));
        if let Some(mut symbol) =
            kind.and_then(|kind| self.caches.symbols.symbol(kind, &key, frame, pen))
        {
            if kind == Some(SymbolKind::Sign) {
                symbol.frame *=
                    DAffine3::from_translation(-symbol.shape.bounds().centre().extend(0.0));
            }
            if key.bytes().all(|b| b.is_ascii_digit()) {
                let message =
                    format!("the shape of the surface symbol '{key}' is inferred from its digits");
                self.diagnostics.push(definition.note(Code::Inferred, message));
            }
            return self.paint(colour, Primitive::Symbol(symbol));
        }

        self.unknown(definition, "symbol", name, "a question mark");
        let size = frame.matrix3.x_axis.length().max(USUAL_SIZE);
        frame = frame_along(frame.translation, frame.matrix3.x_axis, frame.matrix3.z_axis)
            * DAffine3::from_scale(DVec3::splat(size));
        let ring =
            self.caches.symbols.symbol(SymbolKind::Marker, "circle", frame, Some(size / 20.0));
        self.open.marks.extend(ring.map(|ring| Mark::new(colour, Primitive::Symbol(ring))));
        let lettering = self.caches.typesetter.font("");
        let layout = Layout { alignment: Alignment::Centre, ..Layout::default() };
        let query = self.caches.typesetter.set("?", lettering, &layout).text;
        let within = frame
            * DAffine3::from_translation(dvec3(0.0, -0.3, 0.0))
            * DAffine3::from_scale(DVec3::splat(0.6));
        for glyph in query.glyphs() {
            let symbol = callout_core::scene::Symbol {
                frame: glyph.frame(&within),
                shape: glyph.shape.clone(),
            };
            self.paint(colour, Primitive::Symbol(symbol));
        }
    }

    pub(super) fn point(&mut self, item: Instance<'a>, state: &GraphicsState<'a>) -> Result<()> {
        self.marker(state.to_scene.transform_point3(point(item)?), state)
    }

    /// Marks a point of the scene in the point style at hand. The marker's size is on paper.
    pub(super) fn marker(&mut self, at: DVec3, state: &GraphicsState<'a>) -> Result<()> {
        if state.hidden.is_some() {
            return Ok(());
        }
        let right = match state.facing {
            Some(facing) => facing.right,
            None => self.camera_to_face().right(),
        };
        let upright = frame_along(at, right, self.normal(state));
        let sized = |width: f64| upright * DAffine3::from_scale(DVec3::splat(width));
        let Some(style) = state.style.point else {
            let pen = state.style.curve.as_ref().map_or(0.0, |style| style.width);
            let dot = self.caches.symbols.symbol(
                SymbolKind::Marker,
                "dot",
                sized((pen * 2.0).max(0.5)),
                None,
            );
            self.open
                .marks
                .extend(dot.map(|dot| Mark::new(state.style.ink(None), Primitive::Symbol(dot))));
            return Ok(());
        };

        let width = style.opt(attr!("point_style.marker_size"))?;
        let width =
            width.map(|width| size(width, &self.style_context(state))).transpose()?.flatten();
        let width = width.filter(|&width| width > 0.0).unwrap_or(USUAL_SIZE);
        let ink = style.opt(attr!("point_style.marker_colour"))?;
        let ink =
            self.diagnostics.keep(ink.map_or(Ok(None), |ink| colour(ink.instance()?))).flatten();
        let ink = state.style.ink(ink);
        let pen = (width / 14.0).min(0.25);

        let marker = style.opt(attr!("point_style.marker"))?;
        let (definition, name) = match marker {
            Some(marker) if marker.is_reference() => {
                (marker.instance()?, marker.instance()?.defined_name()?)
            }
            Some(marker) => (style, marker.enumeration()?),
            None => (style, "dot".into()),
        };
        let mut inner = GraphicsState { to_scene: DAffine3::IDENTITY, ..state.clone() };
        (inner.style.point, inner.style.recolour) = (None, Some(ink));
        inner.style.curve = Some(CurveStyle { width: pen, ..CurveStyle::default() }.into());
        let shape = if definition.is(entity!("mapped_item")) {
            let map = definition.follow(attr!("mapped_item.mapping_source"))?;
            inner.to_scene =
                placement(map.follow(attr!("representation_map.mapping_origin"))?)?.inverse();
            let source = mapped_source(definition)?;
            inner.units = self.units_of(source, state.units);
            Some(self.capture(&inner, |resolver, inner| resolver.item(source, inner)))
        } else if definition.is(entity!("externally_defined_item")) {
            self.external(definition, &name, &inner)
        } else {
            None
        };
        match shape {
            Some(marks) => {
                let side =
                    marks.iter().map(Mark::bounds).fold(Bounds::EMPTY, Bounds::union).xy().size();
                let frame = sized(width / side.max_element().max(f64::MIN_POSITIVE.sqrt()));
                self.open.marks.extend(marks.into_iter().map(|mark| mark.transformed(&frame)));
            }
            None => {
                let name = if name.eq_ignore_ascii_case("ring") { "circle" } else { &name };
                self.built_in(definition, SymbolKind::Marker, name, sized(width), Some(pen), ink);
            }
        }
        Ok(())
    }
}

fn kind_of(definition: Instance<'_>) -> SymbolKind {
    if definition.is(entity!("pre_defined_marker")) {
        SymbolKind::Marker
    } else if definition.is(entity!("pre_defined_dimension_symbol"))
        || definition.is(entity!("pre_defined_geometrical_tolerance_symbol"))
    {
        SymbolKind::Sign
    } else {
        SymbolKind::Terminator
    }
}
