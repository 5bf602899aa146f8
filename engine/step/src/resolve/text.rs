//! Literals, composites and mapped texts.

use callout_core::diagnostic::Code;
use callout_core::geometry::Path;
use callout_core::scene::{Area, Curve, Ink, Mark, Primitive, Stroke, TextBox};
use callout_core::text::{Alignment, LINE_PITCH};
use glam::{DAffine3, DVec2, DVec3, dvec3};

use super::text_size::Measured;
use super::{Facing, GraphicsState, Resolver};
use crate::model::camera::PlanarBox;
use crate::model::structure::is_auxiliary;
use crate::model::style::TextStyle;
use crate::model::sxf;
use crate::model::text::{
    self, ASSOCIATED_CURVES, BLANKING_BOX, DELINEATION, Literal, attribute_of,
};
use crate::part21::{Instance, Result, attr, entity};

/// How far an underline lies below the baseline, and an overline above the capitals.
const RULE_GAP: f64 = 0.25;

/// What a composite or a mapped text hands down to the literals in it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Inherited {
    pub underline: bool,
    pub overline: bool,
    /// The outer text's extent, where this literal is all that it holds.
    pub extent: Option<DVec2>,
    /// The height and the stretch that a composite's extent gives all its lines.
    pub shared: Option<(f64, f64)>,
    /// How many earlier lines share this literal's placement, and so lie above it.
    pub row: usize,
    /// Where the previous piece ended, if this literal continues that piece.
    pub shift: f64,
    /// Whether the literal turns to face the reader only together with a larger text.
    pub is_in_box: bool,
}

impl<'a> Resolver<'a> {
    pub(super) fn text(&mut self, text: Instance<'a>, state: &GraphicsState<'a>) -> Result<()> {
        let before = self.open.marks.len();
        self.text_item(text, Inherited::default(), state)?;
        if let Some(owner) = state.owner {
            self.observer.lettering(owner, self.open.marks.get(before..).unwrap_or_default());
        }
        Ok(())
    }

    /// Gives how far a literal runs along its baseline.
    fn text_item(
        &mut self,
        text: Instance<'a>,
        mut inherited: Inherited,
        state: &GraphicsState<'a>,
    ) -> Result<f64> {
        if let Some(attribute) = attribute_of(text, &BLANKING_BOX) {
            let result = text.follow(attribute).and_then(|blanking| self.blank(blanking, state));
            self.diagnostics.keep(result);
        }
        if let Some(attribute) = attribute_of(text, &DELINEATION) {
            match text.get(attribute)?.string()?.trim().to_ascii_lowercase().as_str() {
                "underline" => inherited.underline = true,
                "overline" => inherited.overline = true,
                other => {
                    let message =
                        format!("the delineation '{other}' is not known, and is not drawn");
                    self.diagnostics.push(text.warning(Code::Unsupported, message));
                }
            }
        }
        inherited.extent = self.diagnostics.keep(text::extent(text)).flatten().or(inherited.extent);

        let is_box =
            state.view_in_space && !state.captured && !inherited.is_in_box && turns_whole(text);
        inherited.is_in_box |= is_box;
        let (first_mark, entries) = (self.open.marks.len(), self.entries.len());

        let mut run = 0.0;
        // A dimension's value is a mapped item too, but that mapping only links it to its meaning.
        if text.is(entity!("text_literal")) {
            run = self.literal(text, inherited, state)?;
        } else if text.is(entity!("composite_text")) {
            self.composite(text, inherited, state);
        } else if text.is(entity!("annotation_text")) {
            let (source, inner) = self.mapped(text, state)?;
            inherited.extent =
                inherited.extent.map(|e| e * state.units.millimetres / inner.units.millimetres);
            let items = source.members(attr!("representation.items"), &mut self.diagnostics);
            for item in items.into_iter().filter(|&item| !is_auxiliary(item)) {
                self.member(item, inherited, &inner);
            }
        } else if text.is(entity!("annotation_text_character")) {
            self.placed_character(text, state)?;
        } else {
            self.defined_glyph(text, state)?;
        }
        if is_box && self.entries.len() == entries {
            self.open
                .text_boxes
                .extend(TextBox::around(&self.open.marks, first_mark..self.open.marks.len()));
        }

        if let Some(attribute) = attribute_of(text, &ASSOCIATED_CURVES) {
            for curve in text.members(attribute, &mut self.diagnostics) {
                match self.model.structure.has_occurrence(curve.id()) {
                    true => self.attached(curve, state),
                    false => self.item(curve, state),
                }
            }
        }
        Ok(run)
    }

    fn member(
        &mut self,
        text: Instance<'a>,
        inherited: Inherited,
        state: &GraphicsState<'a>,
    ) -> f64 {
        if !text::is_text(text) {
            self.item(text, state);
            return 0.0;
        }
        let run = self.enter(text).and_then(|entered| {
            let run = entered.then(|| self.text_item(text, inherited, state));
            self.trail.ancestors.truncate(self.trail.ancestors.len() - usize::from(entered));
            run.unwrap_or(Ok(0.0))
        });
        self.keep(state, run).unwrap_or_default()
    }

    fn blank(&mut self, blanking: Instance<'a>, state: &GraphicsState<'a>) -> Result<()> {
        let blanking = PlanarBox::read(blanking)?;
        if state.hidden.is_none() {
            let mirror = text_style(state).mirror(blanking.placement.matrix3.z_axis);
            let area = Area::new(Path::polygon(blanking.corners(&(state.to_scene * mirror))));
            self.open.marks.push(Mark { ink: Ink::Paper, primitive: Primitive::from(area) });
        }
        Ok(())
    }

    fn composite(&mut self, composite: Instance<'a>, outer: Inherited, state: &GraphicsState<'a>) {
        let members =
            composite.members(attr!("composite_text.collected_text"), &mut self.diagnostics);
        let literals: Vec<_> = members.iter().map(|&member| Literal::read(member).ok()).collect();
        let mut rows = std::collections::HashMap::new();
        let mut row_of = |literal: &Literal<'_>| {
            let count = rows
                .entry(literal.placement.to_cols_array().map(|n| (n + 0.0).to_bits()))
                .or_insert(0);
            *count += 1;
            *count - 1
        };
        let rows: Vec<usize> = literals.iter().map(|l| l.as_ref().map_or(0, &mut row_of)).collect();
        let shared = outer.extent.and_then(|extent| self.share(extent, &members, &rows, state));

        let pitch = text_style(state).width.filter(|_| self.quirks().box_width_is_pitch);
        let mut previous: Option<(&Literal<'_>, f64)> = None;
        for ((&member, literal), row) in members.iter().zip(&literals).zip(rows) {
            let continued = (|| {
                let ((before, end), literal) = (previous?, literal.as_ref()?);
                let offset =
                    before.placement.inverse().transform_point3(literal.placement.translation);
                let expected = DVec3::X * pitch? * before.string.chars().count() as f64;
                (offset.distance(expected) < pitch? * 0.01).then_some(end - offset.x)
            })();
            let shift = continued.unwrap_or_default();
            let inherited =
                Inherited { extent: None, shared: shared.or(outer.shared), row, shift, ..outer };
            let run = self.member(member, inherited, state);
            previous = literal.as_ref().map(|literal| (literal, shift + run));
        }
    }

    fn literal(
        &mut self,
        instance: Instance<'a>,
        inherited: Inherited,
        state: &GraphicsState<'a>,
    ) -> Result<f64> {
        let string =
            instance.get(attr!("text_literal.literal")).and_then(|literal| literal.string());
        let string = string.ok().map(|string| self.quirks().meant(string));
        self.record_text(string.as_deref(), state);
        if state.hidden.is_some() {
            return Ok(0.0);
        }
        let sized = self.size(instance, inherited, state)?;
        let run = self.set(&sized, inherited, sxf::box_bottom(&instance.name()), state);
        self.report_remarks(instance);
        Ok(run)
    }

    pub(super) fn record_text(&mut self, string: Option<&str>, state: &GraphicsState<'a>) {
        if let Some(owner) = state.owner {
            self.observer.string(owner, string);
        }
    }

    /// Aligns, places and last of all mirrors. A literal with line breaks is a stack of lines.
    pub(super) fn set(
        &mut self,
        sized: &Measured<'_>,
        inherited: Inherited,
        box_bottom: f64,
        state: &GraphicsState<'a>,
    ) -> f64 {
        let Measured { literal, height, .. } = sized;
        let style = text_style(state);
        let colour = state.style.ink(style.colour);
        self.open.facing = self.open.facing.or(Facing::of(&(state.to_scene * literal.placement)));
        let placed =
            state.to_scene * style.mirror(literal.placement.matrix3.z_axis) * literal.placement;

        let mut layout = sized.layout;
        if let Some(fit) = layout.fit.take_if(|_| literal.string.contains('\n')) {
            let natural =
                |line| self.caches.typesetter.set(line, sized.font.id, &layout).bounds.size().x;
            let widest = literal.string.lines().map(natural).fold(0.0, f64::max);
            layout.aspect *=
                if widest > 0.0 && !layout.path.is_vertical() { fit / widest } else { 1.0 };
        }
        let next_row = match layout.path.is_vertical() {
            true => DVec2::X * layout.aspect,
            false => DVec2::NEG_Y,
        } * LINE_PITCH;

        let mut run = 0.0;
        for (row, string) in literal.string.lines().enumerate() {
            let mut line = self.caches.typesetter.set(string, sized.font.id, &layout);
            let mut origin = next_row * (inherited.row + row) as f64;
            origin += match sized.em_box.map(|size| size / *height) {
                Some(size) => {
                    let share = [Alignment::Start, Alignment::Centre]
                        .iter()
                        .position(|&a| a == layout.alignment);
                    let left = -size.x * share.map_or(1.0, |half| half as f64 / 2.0);
                    DVec2::new(left + size.x / 2.0, (box_bottom + 0.5) * size.y)
                        - line.bounds.centre()
                }
                None => DVec2::new(inherited.shift / height, -literal.anchor_height),
            };
            let frame = placed
                * DAffine3::from_scale(DVec3::splat(*height))
                * DAffine3::from_translation(origin.extend(0.0));
            run = line.bounds.size().x * height;
            line.text.frame = frame;
            let styled = self.styled_marks(&line.text, sized.font.id);
            self.paint(colour, Primitive::Text(line.text));
            self.open.marks.extend(styled);

            let (left, right) = (line.bounds.min.x, line.bounds.max.x);
            let rules = [
                (inherited.underline, line.bounds.min.y - RULE_GAP),
                (inherited.overline, line.bounds.max.y + RULE_GAP),
            ];
            for (_, y) in rules.into_iter().filter(|&(wanted, _)| wanted && !string.is_empty()) {
                let path =
                    Path::polyline([dvec3(left, y, 0.0), dvec3(right, y, 0.0)]).transformed(&frame);
                let pen = style.pen.unwrap_or(frame.matrix3.y_axis.length() / 14.0);
                self.add_curve(colour, Curve { path, stroke: Stroke::solid(pen) });
            }
        }
        run
    }
}

/// Whether a text turns as one box. In a framed text, each piece must stay in its own frame.
fn turns_whole(text: Instance<'_>) -> bool {
    let mut pieces = text.sound_members(attr!("composite_text.collected_text")).chain([text]);
    let has_frames = text.is(entity!("composite_text"))
        && pieces.any(|it| attribute_of(it, &ASSOCIATED_CURVES).is_some());
    !has_frames && !text.is(entity!("annotation_text"))
}

pub(super) fn text_style(state: &GraphicsState<'_>) -> std::sync::Arc<TextStyle> {
    state.style.text.clone().unwrap_or_default()
}
