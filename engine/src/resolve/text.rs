//! Literals, composites, mapped texts and single glyphs.

use std::f64::consts::FRAC_PI_2;

use glam::{DAffine3, DVec2, DVec3, dvec3};

use super::font::{Font, character_named};
use super::walk::is_scaffolding;
use super::{Facing, Place, Resolver, Verdict};
use crate::model::camera::PlanarBox;
use crate::model::placement::placement;
use crate::model::roots::mapped_source;
use crate::model::style::{CurveStyle, Spacing, TextStyle};
use crate::model::sxf;
use crate::model::text::{
    self, ASSOCIATED_CURVES, BLANKING_BOX, DELINEATION, Literal, attribute_of,
};
use crate::part21::{Instance, Result, attr, entity};
use crate::scene::{Area, Curve, Ink, Mark, Primitive, SymbolKind};
use crate::text::{CAPITALS_PER_EM, DefinedFont, Layout};
use crate::{Alignment, Code, Path, Stroke, TextPath};

/// From one baseline to the next, in heights of the capitals: ISO 3098's pitch for type B.
const LINE_PITCH: f64 = 1.5;
/// How far an underline lies below the baseline, and an overline above the capitals.
const RULE_GAP: f64 = 0.25;

/// What a composite or a mapped text hands down to the literals in it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Setting {
    underline: bool,
    overline: bool,
    /// An extent that is all this literal's.
    extent: Option<DVec2>,
    /// The height and the stretch that a composite's extent gives all its lines.
    shared: Option<(f64, f64)>,
    /// The lines above it that have the same placement.
    row: usize,
    /// Where the piece before it ended, if it continues that piece.
    shift: f64,
}

/// The first text of an annotation, which its terminators take their size and plane from.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lead {
    /// In millimetres of the scene.
    pub height: f64,
    pub normal: Option<DVec3>,
}

/// A literal with its size settled, in its representation's units.
struct Sized<'a> {
    literal: Literal<'a>,
    font: Font,
    height: f64,
    layout: Layout,
    /// The box that the string fills, in SXF.
    em_box: Option<DVec2>,
}

impl<'a> Resolver<'a> {
    pub(super) fn text(&mut self, text: Instance<'a>, place: &Place<'a>) -> Result<()> {
        let before = self.marks.len();
        self.text_item(text, Setting::default(), place)?;
        let blank = self
            .marks
            .get(before..)
            .unwrap_or_default()
            .iter()
            .all(|mark| mark.bounds().is_empty());
        if let Some(owner) = place.owner.filter(|_| self.purpose.accounts && blank) {
            self.ledger.rule(owner, Verdict::Hidden("its text is empty"));
        }
        Ok(())
    }

    /// Gives how far a literal runs along its baseline.
    fn text_item(
        &mut self,
        text: Instance<'a>,
        mut setting: Setting,
        place: &Place<'a>,
    ) -> Result<f64> {
        if let Some(attribute) = attribute_of(text, &BLANKING_BOX) {
            let result = text.follow(attribute).and_then(|blanking| self.blank(blanking, place));
            self.diagnostics.keep(result);
        }
        if let Some(attribute) = attribute_of(text, &DELINEATION) {
            match text.get(attribute)?.string()?.trim().to_ascii_lowercase().as_str() {
                "underline" => setting.underline = true,
                "overline" => setting.overline = true,
                other => {
                    let message =
                        format!("the delineation '{other}' is not known, and is not drawn");
                    self.diagnostics.push(text.warning(Code::Unsupported, message));
                }
            }
        }
        setting.extent = self.diagnostics.keep(text::extent(text)).flatten().or(setting.extent);

        let mut run = 0.0;
        // A dimension's value is a mapped item too, but that mapping only links it to its meaning.
        if text.is(entity!("text_literal")) {
            run = self.literal(text, setting, place)?;
        } else if text.is(entity!("composite_text")) {
            self.composite(text, setting, place);
        } else if text.is(entity!("annotation_text")) {
            let (source, inner) = self.mapped(text, place)?;
            setting.extent =
                setting.extent.map(|e| e * place.units.millimetres / inner.units.millimetres);
            let items = source.members(attr!("representation.items"), &mut self.diagnostics);
            for item in items.into_iter().filter(|&item| !is_scaffolding(item)) {
                self.member(item, setting, &inner);
            }
        } else if text.is(entity!("annotation_text_character")) {
            self.placed_character(text, place)?;
        } else {
            self.defined_glyph(text, place)?;
        }

        if let Some(attribute) = attribute_of(text, &ASSOCIATED_CURVES) {
            for curve in text.members(attribute, &mut self.diagnostics) {
                match self.model.structure.has_occurrence(curve.id()) {
                    true => self.followers(curve, place),
                    false => self.item(curve, place),
                }
            }
        }
        Ok(run)
    }

    fn member(&mut self, text: Instance<'a>, setting: Setting, place: &Place<'a>) -> f64 {
        if !text::is_text(text) {
            self.item(text, place);
            return 0.0;
        }
        let run = self.enter(text).and_then(|entered| {
            let run = entered.then(|| self.text_item(text, setting, place));
            self.trail.truncate(self.trail.len() - usize::from(entered));
            run.unwrap_or(Ok(0.0))
        });
        self.keep(place, run).unwrap_or_default()
    }

    fn blank(&mut self, blanking: Instance<'a>, place: &Place<'a>) -> Result<()> {
        let blanking = PlanarBox::read(blanking)?;
        if place.hidden.is_none() {
            let mirror = text_style(place).mirror(blanking.placement.matrix3.z_axis);
            let area = Area::new(Path::polygon(blanking.corners(&(place.to_scene * mirror))));
            self.marks.push(Mark { ink: Ink::Paper, primitive: Primitive::Fill(area) });
        }
        Ok(())
    }

    fn composite(&mut self, composite: Instance<'a>, outer: Setting, place: &Place<'a>) {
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
        let shared = outer.extent.and_then(|extent| self.share(extent, &members, &rows, place));

        let pitch = text_style(place).width.filter(|_| self.model.habits.box_width_is_pitch);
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
            let setting =
                Setting { extent: None, shared: shared.or(outer.shared), row, shift, ..outer };
            let run = self.member(member, setting, place);
            previous = literal.as_ref().map(|literal| (literal, shift + run));
        }
    }

    /// The height and stretch with which the lines of a composite fill its extent.
    fn share(
        &mut self,
        extent: DVec2,
        lines: &[Instance<'a>],
        rows: &[usize],
        place: &Place<'a>,
    ) -> Option<(f64, f64)> {
        let plain = Setting { shared: Some((1.0, 1.0)), ..Setting::default() };
        let sized: Vec<_> =
            lines.iter().map(|&line| self.size(line, plain, place).ok()).collect::<Option<_>>()?;
        let into_first = sized.first()?.literal.placement.inverse();
        let offsets: Vec<_> = sized
            .iter()
            .map(|s| into_first.transform_point3(s.literal.placement.translation))
            .collect();
        let spread = crate::Bounds::around(offsets.iter().copied());
        let stacked = rows.iter().copied().max().unwrap_or_default() as f64;
        let height = (extent.y - spread.size().y) / (1.0 + LINE_PITCH * stacked);
        let from_extent = text_style(place).has_unit_box();

        let mut stretch = f64::INFINITY;
        for (line, offset) in sized.iter().zip(offsets) {
            let natural = self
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

    fn size(
        &mut self,
        instance: Instance<'a>,
        setting: Setting,
        place: &Place<'a>,
    ) -> Result<Sized<'a>> {
        let mut literal = Literal::read(instance)?;
        let font = instance
            .opt(attr!("text_literal.font"))
            .and_then(|f| f.map(|f| f.instance()).transpose());
        let font = self.diagnostics.keep(font).flatten();
        let font = self.font(font, place);
        let (style, habits) = (text_style(place), self.model.habits);

        let mut rotation = style.rotation;
        let is_wide = setting
            .extent
            .is_some_and(|extent| literal.string.chars().count() < 2 || extent.x > extent.y);
        if habits.extent_overrules_path && is_wide {
            literal.path = TextPath::Right;
        }
        let is_turned_column = literal.path == TextPath::Up && (rotation - FRAC_PI_2).abs() < 1e-3;
        if habits.path_repeats_box_angle && is_turned_column {
            (literal.path, rotation) = (TextPath::Right, 0.0);
        }
        if habits.box_angle_turns_string {
            literal.placement *= DAffine3::from_rotation_z(std::mem::take(&mut rotation));
        }
        // SXF repeats the placement's angle here.
        if habits.sxf {
            rotation = 0.0;
        }

        // Along the path and across it.
        let extent = setting
            .extent
            .map(|e| if literal.path.is_vertical() { [e.y, e.x] } else { [e.x, e.y] });
        let em_box = setting.extent.filter(|_| habits.sxf);
        let own_height = font.own_height.map(|height| height / place.units.millimetres);
        let height = match (extent, setting.shared) {
            (Some([_, across]), _) if habits.sxf => across * CAPITALS_PER_EM,
            (Some([_, across]), _) if style.has_unit_box() => across,
            (None, Some((height, _))) if style.has_unit_box() => height,
            _ => self.stated_height(instance, own_height, place),
        };
        let aspect = match (style.height, style.width) {
            (Some(height), Some(width)) if em_box.is_none() => width / height,
            _ => 1.0,
        };
        let layout = Layout {
            aspect: aspect
                * setting.shared.filter(|_| extent.is_none()).map_or(1.0, |(_, stretch)| stretch),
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
            pen: style.pen.map(|pen| pen / (height * place.magnification())),
        };
        Ok(Sized { literal, font, height, layout, em_box })
    }

    /// The height that the style gives, or one that suits the view.
    fn stated_height(
        &mut self,
        text: Instance<'a>,
        own_height: Option<f64>,
        place: &Place<'a>,
    ) -> f64 {
        let style = text_style(place);
        let stated = style.height.or(style.width);
        if let Some(own_height) = own_height {
            return own_height * stated.unwrap_or(1.0);
        }
        if let Some(stated) = stated.filter(|_| !style.has_unit_box() || !place.in_space) {
            return stated;
        }
        // In space, a box of 1 by 1 is often a true ratio of a size that the file does not give.
        let usual = self.usual_text_height(place);
        let height = usual / place.magnification();
        if let Some(stated) = stated.filter(|&stated| stated * 4.0 > height) {
            return stated;
        }
        let message = format!("the file gives the text no size, so it is drawn {usual:.1} mm high");
        self.diagnostics.push(text.note(Code::SizeGuessed, message));
        height
    }

    fn literal(
        &mut self,
        instance: Instance<'a>,
        setting: Setting,
        place: &Place<'a>,
    ) -> Result<f64> {
        let string =
            instance.get(attr!("text_literal.literal")).and_then(|literal| literal.string());
        self.record_text(string.as_deref().ok(), place);
        if place.hidden.is_some() {
            return Ok(0.0);
        }
        let sized = self.size(instance, setting, place)?;
        let run = self.set(&sized, setting, sxf::box_bottom(&instance.name()), place);
        self.report_remarks(instance);
        Ok(run)
    }

    fn record_text(&mut self, string: Option<&str>, place: &Place<'a>) {
        let owner = place.owner.filter(|_| self.purpose.accounts);
        if let Some(account) = owner.and_then(|owner| self.ledger.open(owner)) {
            account.texts.extend(string.map(str::to_owned));
        }
    }

    /// Aligns, places and last of all mirrors. A literal with line breaks is a stack of lines.
    fn set(
        &mut self,
        sized: &Sized<'_>,
        setting: Setting,
        box_bottom: f64,
        place: &Place<'a>,
    ) -> f64 {
        let Sized { literal, height, .. } = sized;
        let style = text_style(place);
        let colour = place.style.ink(style.colour);
        self.facing = self.facing.or(Facing::of(&(place.to_scene * literal.placement)));
        let placed =
            place.to_scene * style.mirror(literal.placement.matrix3.z_axis) * literal.placement;

        let mut layout = sized.layout;
        if let Some(fit) = layout.fit.take_if(|_| literal.string.contains('\n')) {
            let natural = |line| self.typesetter.set(line, sized.font.id, &layout).bounds.size().x;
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
            let mut line = self.typesetter.set(string, sized.font.id, &layout);
            let mut origin = next_row * (setting.row + row) as f64;
            origin += match sized.em_box.map(|size| size / *height) {
                Some(size) => {
                    let share = [Alignment::Start, Alignment::Centre]
                        .iter()
                        .position(|&a| a == layout.alignment);
                    let left = -size.x * share.map_or(1.0, |half| half as f64 / 2.0);
                    DVec2::new(left + size.x / 2.0, (box_bottom + 0.5) * size.y)
                        - line.bounds.centre()
                }
                None => DVec2::new(setting.shift / height, -literal.anchor_height),
            };
            let frame = placed
                * DAffine3::from_scale(DVec3::splat(*height))
                * DAffine3::from_translation(origin.extend(0.0));
            run = line.bounds.size().x * height;
            line.text.frame = frame;
            self.paint(colour, Primitive::Text(line.text));

            let (left, right) = (line.bounds.min.x, line.bounds.max.x);
            let rules = [
                (setting.underline, line.bounds.min.y - RULE_GAP),
                (setting.overline, line.bounds.max.y + RULE_GAP),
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

    /// One glyph of a font, moved from its map's origin to its target.
    fn placed_character(&mut self, placed: Instance<'a>, place: &Place<'a>) -> Result<()> {
        let glyph = mapped_source(placed)?;
        let name = character_named(glyph).unwrap_or(char::REPLACEMENT_CHARACTER);
        self.record_text(Some(&name.to_string()), place);
        if place.hidden.is_some() {
            return Ok(());
        }
        let font = match self.fonts.get(&glyph.id()) {
            Some(&font) => font,
            None => {
                let mut own_height = None;
                let character = self.glyph(glyph, &mut own_height, place)?;
                let font = Font {
                    id: self.typesetter.define(DefinedFont::from([(name, character)])),
                    own_height,
                };
                self.fonts.insert(glyph.id(), font);
                font
            }
        };

        // The style scales the glyph about its map's origin, which stays on the target.
        let style = text_style(place);
        let scale = style.height.or(style.width).unwrap_or(1.0);
        let aspect = style.width.map_or(1.0, |width| width / scale);
        let map = placed.follow(attr!("mapped_item.mapping_source"))?;
        let origin = placement(map.follow(attr!("representation_map.mapping_origin"))?)?;
        let conversion = self.units_of(glyph, place.units).millimetres / place.units.millimetres;
        let baseline = (|| {
            let size = glyph.follow(attr!("character_glyph_symbol.character_box"))?;
            let ratio = glyph.get(attr!("character_glyph_symbol.baseline_ratio"))?.real()?;
            Ok::<_, crate::Diagnostic>(crate::model::placement::planar_extent(size)?.y * ratio)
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
        let height = font.own_height.unwrap_or(1.0) / place.units.millimetres * scale;
        let pen = style.pen.map(|pen| pen / (height * place.magnification()));
        let layout = Layout {
            aspect,
            slant: style.slant,
            rotation: style.rotation,
            alignment,
            pen,
            ..Layout::default()
        };
        self.set(
            &Sized { literal, font, height, layout, em_box: None },
            Setting::default(),
            0.0,
            place,
        );
        Ok(())
    }

    /// A glyph by name: an external one, a draughting symbol, or a character that is its own name.
    fn defined_glyph(&mut self, glyph: Instance<'a>, place: &Place<'a>) -> Result<()> {
        let definition = glyph.follow(attr!("defined_character_glyph.definition"))?;
        let at = placement(glyph.follow(attr!("defined_character_glyph.placement"))?)?;
        let name = definition.defined_name()?;
        let is_character = name.chars().count() == 1;
        self.record_text(Some(&*name).filter(|_| is_character), place);
        if place.hidden.is_some() {
            return Ok(());
        }
        let style = text_style(place);
        let height = self.stated_height(glyph, None, place);
        let aspect = style.height.zip(style.width).map_or(1.0, |(height, width)| width / height);
        let colour = place.style.ink(style.colour);
        let shear = DAffine3::from_cols(
            DVec3::X,
            dvec3(style.slant.tan(), 1.0, 0.0),
            DVec3::Z,
            DVec3::ZERO,
        );
        let frame = place.to_scene
            * style.mirror(at.matrix3.z_axis)
            * at
            * DAffine3::from_rotation_z(style.rotation)
            * shear
            * DAffine3::from_scale(dvec3(height * aspect, height, height));
        self.facing = self.facing.or(Facing::of(&(place.to_scene * at)));

        let mut inner = Place { to_scene: frame, ..place.clone() };
        let pen = style.pen.unwrap_or(frame.matrix3.y_axis.length() / 10.0);
        inner.style.curve = Some(CurveStyle { width: pen, ..CurveStyle::default() }.into());
        inner.style.recolour = Some(colour);
        let is_external = definition.is(entity!("externally_defined_item"));
        if let Some(marks) = is_external.then(|| self.external(definition, &name, &inner)).flatten()
        {
            self.marks.extend(marks);
        } else if is_character {
            let font = self.typesetter.font("");
            let mut line = self.typesetter.set(&name, font, &Layout::default());
            line.text.frame = frame;
            self.paint(colour, Primitive::Text(line.text));
            self.report_remarks(glyph);
        } else if let Some(sign) =
            self.stencil.symbol(SymbolKind::Sign, &name.trim().to_lowercase(), frame, style.pen)
        {
            self.paint(colour, Primitive::Symbol(sign));
        } else {
            let in_cell = frame * DAffine3::from_translation(dvec3(0.5, 0.5, 0.0));
            self.built_in(definition, SymbolKind::Sign, &name, in_cell, style.pen, colour);
        }
        Ok(())
    }

    /// The first text of the annotation at hand, or of those that its curves are tied to.
    pub(super) fn lead(&mut self, place: &Place<'a>) -> Lead {
        let model = self.model;
        let siblings = place.owner.map_or(&[][..], |owner| model.catalogue.siblings(owner));
        let tied = siblings.iter().flat_map(|&sibling| model.links.associated(sibling));
        let occurrences =
            siblings.iter().copied().chain(tied).filter_map(|id| model.exchange.get(id));
        let mut texts = occurrences.filter(|o| o.is(entity!("annotation_text_occurrence")));
        let lead = texts.find_map(|occurrence| {
            let mut place = place.clone();
            self.apply_style(occurrence, &mut place);
            let item = occurrence.follow(attr!("styled_item.item")).ok()?;
            let first =
                item.sound_members(attr!("composite_text.collected_text")).next().unwrap_or(item);
            let extent = text::extent(first).ok().flatten().or(text::extent(item).ok().flatten());
            let sized = self.size(first, Setting { extent, ..Setting::default() }, &place).ok()?;
            let facing = Facing::of(&(place.to_scene * sized.literal.placement));
            Some(Lead {
                height: sized.height * place.magnification(),
                normal: facing.map(|f| f.normal),
            })
        });
        lead.unwrap_or_else(|| Lead { height: self.usual_text_height(place), normal: None })
    }
}

fn text_style(place: &Place<'_>) -> std::rc::Rc<TextStyle> {
    place.style.text.clone().unwrap_or_default()
}
