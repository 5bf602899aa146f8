//! How large a text is: from its style, its extent, its font, or else from the view.
//!
//! Writers state a size in any of those ways, often in two that disagree, and sometimes in none. This
//! is the one place that weighs them, with the help of the writer's quirks. A guess gets a note.

use std::f64::consts::FRAC_PI_2;

use callout_core::diagnostic::Code;
use callout_core::font::CAPITALS_PER_EM;
use callout_core::text::LINE_PITCH;
use callout_core::text::{Alignment, Layout, TextPath};
use glam::{DAffine3, DVec2, DVec3};

use super::font::Font;
use super::text::{Inherited, text_style};
use super::{Facing, GraphicsState, Resolver};
use crate::model::style::Spacing;
use crate::model::text::{self, Literal};
use crate::part21::{Instance, Result, attr, entity};

/// The first text of an annotation, which its terminators take their size and plane from.
#[derive(Clone, Copy, Debug)]
pub(super) struct FirstText {
    /// In millimetres of the scene.
    pub height: f64,
    pub normal: Option<DVec3>,
}

/// A literal with its size settled, in its representation's units.
pub(super) struct Measured<'a> {
    pub literal: Literal<'a>,
    pub font: Font,
    pub height: f64,
    pub layout: Layout,
    /// The box that the string fills, in SXF.
    pub em_box: Option<DVec2>,
}

impl<'a> Resolver<'a> {
    /// The height and stretch with which the lines of a composite fill its extent.
    pub(super) fn share(
        &mut self,
        extent: DVec2,
        lines: &[Instance<'a>],
        rows: &[usize],
        state: &GraphicsState<'a>,
    ) -> Option<(f64, f64)> {
        let plain = Inherited { shared: Some((1.0, 1.0)), ..Inherited::default() };
        let sized: Vec<_> =
            lines.iter().map(|&line| self.size(line, plain, state).ok()).collect::<Option<_>>()?;
        let into_first = sized.first()?.literal.placement.inverse();
        let offsets: Vec<_> = sized
            .iter()
            .map(|s| into_first.transform_point3(s.literal.placement.translation))
            .collect();
        let spread = callout_core::geometry::Bounds::around(offsets.iter().copied());
        let stacked = rows.iter().copied().max().unwrap_or_default() as f64;
        let height = (extent.y - spread.size().y) / (1.0 + LINE_PITCH * stacked);
        let from_extent = text_style(state).has_unit_box();

        let mut stretch = f64::INFINITY;
        for (line, offset) in sized.iter().zip(offsets) {
            let natural = self
                .caches
                .typesetter
                .set(&line.literal.string, line.font.id, &line.layout)
                .bounds
                .size()
                .x;
            let indent = if line.layout.alignment == Alignment::Start {
                offset.x - spread.min.x
            } else {
                0.0
            };
            stretch = stretch.min(
                (extent.x - indent) / (natural * if from_extent { height } else { line.height }),
            );
        }
        let height = if from_extent { height } else { 1.0 };
        (height > 0.0 && stretch > 0.0 && stretch.is_finite()).then_some((height, stretch))
    }

    pub(super) fn size(
        &mut self,
        instance: Instance<'a>,
        inherited: Inherited,
        state: &GraphicsState<'a>,
    ) -> Result<Measured<'a>> {
        let mut literal = Literal::read(instance)?;
        let font = instance
            .opt(attr!("text_literal.font"))
            .and_then(|f| f.map(|f| f.instance()).transpose());
        let font = self.diagnostics.keep(font).flatten();
        let font = self.font(font, state);
        let (style, quirks) = (text_style(state), self.quirks());

        let (stated_extent, mut inherited) = (inherited.extent, inherited);
        if quirks.extents_in_space_are_constant && state.in_space {
            inherited.extent = None;
        }
        // In a scaled view, this writer mixes the view's units and the paper's in extents and widths.
        let is_rescaled = quirks.text_ignores_view_scale && (state.scale - 1.0).abs() > 1e-6;
        if is_rescaled {
            inherited.extent = None;
            literal.placement *= DAffine3::from_scale(DVec3::splat(state.scale.recip()));
        }
        let meant = quirks.meant(literal.string.clone());
        if meant != literal.string {
            literal.string = meant;
            self.diagnostics
                .push(instance.note(Code::Encoding, "this writer's 'ð' is drawn as '±'"));
        }
        let mut rotation = style.rotation;
        let is_wide = stated_extent
            .is_some_and(|extent| literal.string.chars().count() < 2 || extent.x > extent.y);
        if quirks.extent_overrules_path && is_wide {
            literal.path = TextPath::Right;
        }
        let is_turned_column = literal.path == TextPath::Up && (rotation - FRAC_PI_2).abs() < 1e-3;
        if quirks.path_repeats_box_angle && is_turned_column {
            (literal.path, rotation) = (TextPath::Right, 0.0);
        }
        if quirks.box_angle_turns_string {
            literal.placement *= DAffine3::from_rotation_z(std::mem::take(&mut rotation));
        }
        // SXF repeats the placement's angle as the characters' rotation.
        if quirks.sxf {
            rotation = 0.0;
        }

        // The extent's sides along the text's path and across it.
        let extent = inherited
            .extent
            .map(|e| if literal.path.is_vertical() { [e.y, e.x] } else { [e.x, e.y] });
        let em_box = inherited.extent.filter(|_| quirks.sxf);
        let own_height = font.own_height.map(|height| height / state.units.millimetres);
        let height = match (extent, inherited.shared) {
            (Some([_, across]), _) if quirks.sxf => across * CAPITALS_PER_EM,
            (Some([_, across]), _) if style.has_unit_box() => across,
            (None, Some((height, _))) if style.has_unit_box() => height,
            _ => self.stated_height(instance, own_height, state),
        };
        let aspect = match (style.height, style.width) {
            (Some(height), Some(width)) if em_box.is_none() && !is_rescaled => width / height,
            _ => 1.0,
        };
        let layout = Layout {
            aspect: aspect
                * inherited.shared.filter(|_| extent.is_none()).map_or(1.0, |(_, stretch)| stretch),
            slant: style.slant,
            rotation,
            spacing: match style.spacing {
                Spacing::Length(length) => length / height,
                Spacing::Ratio(ratio) => ratio,
            },
            path: literal.path,
            alignment: literal.alignment,
            fit: extent.map(|[along, _]| along / height),
            by_em: em_box.is_some(),
            pen: style.pen.map(|pen| pen / (height * state.magnification())),
        };
        Ok(Measured { literal, font, height, layout, em_box })
    }

    /// The height that the style gives, or one that suits the view.
    pub(super) fn stated_height(
        &mut self,
        text: Instance<'a>,
        own_height: Option<f64>,
        state: &GraphicsState<'a>,
    ) -> f64 {
        let style = text_style(state);
        let stated = style.height.or(style.width);
        if let Some(own_height) = own_height {
            return own_height * stated.unwrap_or(1.0);
        }
        if let Some(stated) = stated.filter(|_| !style.has_unit_box() || !state.in_space) {
            return stated;
        }
        // In space, a box of 1 by 1 is often a true ratio of a size that the file does not give.
        let usual = self.usual_text_height(state);
        let height = usual / state.magnification();
        if let Some(stated) = stated.filter(|&stated| stated * 4.0 > height) {
            return stated;
        }
        let message = format!("the file gives the text no size, so it is drawn {usual:.1} mm high");
        self.diagnostics.push(text.note(Code::SizeGuessed, message));
        height
    }

    /// The first text of the annotation at hand, or of those that its curves are tied to.
    pub(super) fn first_text(&mut self, state: &GraphicsState<'a>) -> FirstText {
        let model = self.model;
        let siblings = state.owner.map_or(&[][..], |owner| model.grouping.siblings(owner));
        let tied = siblings.iter().flat_map(|&sibling| model.links.associated(sibling));
        let occurrences =
            siblings.iter().copied().chain(tied).filter_map(|id| model.exchange.get(id));
        let mut texts = occurrences.filter(|o| o.is(entity!("annotation_text_occurrence")));
        let first_text = texts.find_map(|occurrence| {
            let mut state = state.clone();
            self.apply_style(occurrence, &mut state);
            let item = occurrence.follow(attr!("styled_item.item")).ok()?;
            let first =
                item.sound_members(attr!("composite_text.collected_text")).next().unwrap_or(item);
            let extent = text::extent(first).ok().flatten().or(text::extent(item).ok().flatten());
            let sized =
                self.size(first, Inherited { extent, ..Inherited::default() }, &state).ok()?;
            let facing = Facing::of(&(state.to_scene * sized.literal.placement));
            Some(FirstText {
                height: sized.height
                    * (state.to_scene * sized.literal.placement).matrix3.y_axis.length(),
                normal: facing.map(|f| f.normal),
            })
        });
        first_text
            .unwrap_or_else(|| FirstText { height: self.usual_text_height(state), normal: None })
    }
}
