//! Curves in their styles, and tessellated graphics.

use callout_core::diagnostic::Code;
use callout_core::geometry::Camera;
use callout_core::geometry::{Bounds, Path};
use callout_core::scene::{Colour, Curve, Ink, Mark, Primitive, Stroke, Triangles};
use glam::{DAffine3, DVec3};

use super::state::frame_along;
use super::{Facing, GraphicsState, Resolver};
use crate::model::geometry::{self, CurveOptions};
use crate::model::placement::placement;
use crate::model::style::{CurveStyle, named_dashes};
use crate::model::tessellated::tessellation;
use crate::model::units;
use crate::part21::{Instance, Result, attr, entity};

impl<'a> Resolver<'a> {
    /// A curve in its representation's coordinates. `owner` is the occurrence that styles it.
    pub(super) fn path(
        &self,
        curve: Instance<'a>,
        owner: Option<Instance<'a>>,
        state: &GraphicsState<'a>,
    ) -> Result<Path> {
        let anticlockwise_arcs = self.quirks().dimension_arcs_run_anticlockwise
            && owner.is_some_and(|owner| owner.is(entity!("dimension_curve")));
        let limits = self.resources.limits;
        geometry::path(curve, &CurveOptions { units: state.units, limits, anticlockwise_arcs })
    }

    pub(super) fn curve(&mut self, curve: Instance<'a>, state: &GraphicsState<'a>) -> Result<()> {
        let owner = state.owner.and_then(|owner| self.model.exchange.get(owner));
        let path = self.path(curve, owner, state)?;
        self.measure(&path, state);
        self.stroke(path.transformed(&state.to_scene), state);
        Ok(())
    }

    fn measure(&mut self, path: &Path, state: &GraphicsState<'a>) {
        if let Some(owner) = state.owner.filter(|_| state.measured) {
            self.observer.curve(owner, path, state.units.millimetres);
        }
    }

    /// Draws a path of the scene in the curve style at hand.
    pub(super) fn stroke(&mut self, path: Path, state: &GraphicsState<'a>) {
        if state.hidden.is_some() || path.is_empty() {
            return;
        }
        let style = state.style.curve.clone().unwrap_or_default();
        let colour = state.style.ink(style.colour);
        let (stroke, motif) = self.curve_font(&style, state);
        let ornament = (!motif.is_empty() || style.terminator.is_some()).then(|| path.clone());
        // A curve font that only repeats a shape draws no line along the curve.
        if motif.is_empty() || !stroke.dashes().is_empty() || !style.font.dashes.is_empty() {
            self.add_curve(colour, Curve { path, stroke: stroke.clone() });
        }
        let Some(path) = ornament else { return };
        if let Some(font) = style.font.definition.filter(|_| !motif.is_empty()) {
            let stated: f64 = style.font.dashes.as_flattened().iter().sum();
            let width = motif.iter().map(Mark::bounds).fold(Bounds::EMPTY, Bounds::union);
            let period = if stated > 0.0 { stated } else { width.size().x + width.min.x.max(0.0) };
            let result = self.repeat(font, &motif, period, &path, state);
            self.diagnostics.keep(result);
        }
        if let Some((vector_style, name)) = &style.terminator {
            self.vector_head(*vector_style, name, &path, stroke.width(), colour, state);
        }
    }

    /// PMI comes as thousands of short curves in one style, which make one mark.
    pub(super) fn add_curve(&mut self, colour: Colour, curve: Curve) {
        // An underline turns with its text, and what follows it must not.
        let is_boxed =
            self.open.text_boxes.last().is_some_and(|it| it.marks.end == self.open.marks.len());
        match self.open.marks.last_mut().filter(|_| !is_boxed) {
            Some(Mark { ink, primitive: Primitive::Curve(last) })
                if *ink == Ink::Colour(colour) && last.stroke == curve.stroke =>
            {
                last.path.append(&curve.path);
            }
            _ => self.paint(colour, Primitive::Curve(curve)),
        }
    }

    /// The stroke of a style, and the shape that its font repeats, in millimetres of paper.
    pub(super) fn curve_font(
        &mut self,
        style: &CurveStyle<'a>,
        state: &GraphicsState<'a>,
    ) -> (Stroke, Vec<Mark>) {
        let solid = Stroke::solid(style.width);
        let Some(font) = style.font.definition else {
            return (solid.with_dashes(&style.font.dashes), Vec::new());
        };
        let scale = style.font.scale;
        let plain =
            CurveStyle { colour: style.colour, width: style.width, ..CurveStyle::default() };
        let mut paper =
            GraphicsState { annotation: state.annotation.or(state.owner), ..state.clone() };
        paper.to_scene = DAffine3::from_scale(DVec3::splat(scale * state.units.millimetres));
        paper.style.curve = Some(plain.into());
        if font.is(entity!("mapped_item")) {
            let motif = self.capture(&paper, |resolver, paper| resolver.item(font, paper));
            return (solid.with_dashes(&style.font.dashes), motif);
        }

        let scaled = |dashes: Vec<[f64; 2]>| {
            let dashes: Vec<_> =
                dashes.iter().map(|pair| pair.map(|length| length * scale)).collect();
            (solid.clone().with_dashes(&dashes), Vec::new())
        };
        let name = self.diagnostics.keep(font.defined_name()).unwrap_or_default();
        if let Some(motif) = self.external(font, &name, &paper) {
            return match motif.first().map(|mark| &mark.primitive) {
                Some(Primitive::Curve(sample)) if !sample.stroke.dashes().is_empty() => {
                    scaled(sample.stroke.dashes().as_chunks().0.to_vec())
                }
                _ => (solid, motif),
            };
        }
        scaled(named_dashes(&name, self.quirks()).unwrap_or_else(|| {
            self.unknown(font, "curve font", &name, "a solid line");
            Vec::new()
        }))
    }

    /// Places a shape once in each period along a path, turned along it.
    fn repeat(
        &mut self,
        font: Instance<'a>,
        motif: &[Mark],
        period: f64,
        path: &Path,
        state: &GraphicsState<'a>,
    ) -> Result<()> {
        let (count, limit) = (path.length() / period, self.resources.limits.dashes);
        if count.is_nan() || count > limit as f64 {
            let style = state.style.curve.clone().unwrap_or_default();
            let solid = Curve { path: path.clone(), stroke: Stroke::solid(style.width) };
            self.add_curve(state.style.ink(style.colour), solid);
            let message = format!(
                "its shape repeats past the dashes limit of {limit}; a solid line stands in"
            );
            return Err(font.warning(Code::Limit, message));
        }
        self.spend(font, (count as usize + 1).saturating_mul(motif.len()))?;
        let normal = self.normal(state);
        // The shape's middle is what follows the curve, so that it stays on it past a corner.
        let middle = motif.iter().map(Mark::bounds).fold(Bounds::EMPTY, Bounds::union).centre().x;
        let middle = if middle.is_finite() { middle.clamp(0.0, period) } else { 0.0 };
        let back = DAffine3::from_translation(DVec3::NEG_X * middle);
        for contour in path.flatten(period * 1e-3) {
            let mut ahead = middle;
            for chord in contour.points.windows(2) {
                let (along, length) = (chord[1] - chord[0]).normalize_and_length();
                while ahead < length - period * 1e-9 {
                    let frame = frame_along(chord[0] + along * ahead, along, normal) * back;
                    self.open
                        .marks
                        .extend(motif.iter().map(|mark| mark.clone().transformed(&frame)));
                    ahead += period;
                }
                ahead -= length;
            }
        }
        Ok(())
    }

    /// The camera, for a marker or a symbol that has no plane of its own and turns towards it.
    pub(super) fn camera_to_face(&self) -> &Camera {
        self.observer.faced_camera();
        &self.options.camera
    }

    /// The side from which flat things that have no plane of their own are seen.
    pub(super) fn normal(&self, state: &GraphicsState<'a>) -> DVec3 {
        match state.facing {
            Some(facing) => facing.normal,
            None if state.in_space => -self.camera_to_face().direction(),
            None => state.to_scene.matrix3.z_axis,
        }
    }

    pub(super) fn tessellated(
        &mut self,
        item: Instance<'a>,
        state: &GraphicsState<'a>,
    ) -> Result<()> {
        let graphics = tessellation(item, &self.resources.limits, &mut self.diagnostics);
        if graphics.curves.is_empty() && graphics.triangles.is_empty() && graphics.dots.is_empty() {
            return Err(item.warning(Code::Geometry, "it holds no curve, triangle or point"));
        }
        self.measure(&graphics.curves, state);
        if state.hidden.is_some() {
            return Ok(());
        }
        // Where no annotation plane says which side reads properly, the frame it was drawn in does.
        let frame =
            item.follow(attr!("repositioned_tessellated_item.location")).and_then(placement);
        self.open.facing =
            self.open.facing.or(frame.ok().and_then(|frame| Facing::of(&(state.to_scene * frame))));
        let to_scene = |point| state.to_scene.transform_point3(point);
        if !graphics.triangles.is_empty() {
            let points = graphics.points.into_iter().map(to_scene).collect();
            let colour = state.style.ink(state.style.curve.as_ref().and_then(|style| style.colour));
            self.paint(
                colour,
                Primitive::Triangles(Triangles { points, indices: graphics.triangles }),
            );
        }
        self.stroke(graphics.curves.transformed(&state.to_scene), state);
        graphics.dots.into_iter().try_for_each(|dot| self.marker(to_scene(dot), state))
    }

    /// A centre line with a width, of which circuit boards make their glyphs.
    pub(super) fn path_area(
        &mut self,
        area: Instance<'a>,
        state: &GraphicsState<'a>,
    ) -> Result<()> {
        let map = area.follow(attr!("mapped_item.mapping_source"))?;
        let width = units::length_mm(map.follow(attr!("representation_map.mapping_origin"))?)?;
        let path = self.path(area.follow(attr!("mapped_item.mapping_target"))?, None, state)?;
        if state.hidden.is_none() {
            let stroke = Stroke::solid(width / state.units.millimetres * state.magnification());
            let curve = Curve { path: path.transformed(&state.to_scene), stroke };
            self.add_curve(state.style.ink(None), curve);
        }
        Ok(())
    }
}
