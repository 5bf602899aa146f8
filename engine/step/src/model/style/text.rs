use callout_core::diagnostic::Code;
use callout_core::scene::Colour;
use glam::{DAffine3, DVec3};

use super::{CurveStyle, StyleContext, colour};
use crate::model::placement::placement;
use crate::model::units;
use crate::part21::{Instance, Result, attr, entity};

/// A `text_style`. Lengths are in the representation's unit, and angles in radians.
#[derive(Clone, Debug, Default)]
pub struct TextStyle {
    pub colour: Option<Colour>,
    /// The width of stroke glyphs, in millimetres of paper.
    pub pen: Option<f64>,
    pub height: Option<f64>,
    pub width: Option<f64>,
    pub slant: f64,
    pub rotation: f64,
    pub spacing: Spacing,
    /// A placement whose x axis is the line in which the text is mirrored.
    mirror_line: Option<DAffine3>,
}

#[derive(Clone, Copy, Debug)]
pub enum Spacing {
    Length(f64),
    /// A share of the height of the capitals.
    Ratio(f64),
}

impl Default for Spacing {
    fn default() -> Self {
        Self::Length(0.0)
    }
}

impl TextStyle {
    pub fn read(style: Instance<'_>, style_context: &mut StyleContext<'_>) -> Self {
        let mut text = Self::default();
        let parts = [Self::read_appearance, Self::read_box, Self::read_spacing, Self::read_mirror];
        for read in parts {
            let result = read(&mut text, style, style_context);
            style_context.diagnostics.keep(result);
        }
        text
    }

    /// Whether the box says nothing about size: it is missing, or a true ratio of 1 by 1.
    pub fn has_unit_box(&self) -> bool {
        self.height.is_none_or(|height| height == 1.0)
            && self.width.is_none_or(|width| width == 1.0)
    }

    /// The style's reflection, for text in a plane with this normal. The text stays in its plane.
    pub fn mirror(&self, normal: DVec3) -> DAffine3 {
        let Some(line) = self.mirror_line else { return DAffine3::IDENTITY };
        let across = normal.cross(line.matrix3.x_axis).normalize_or(line.matrix3.y_axis);
        let reflect = |v: DVec3| v - 2.0 * v.dot(across) * across;
        let shift = line.translation - reflect(line.translation);
        DAffine3::from_cols(reflect(DVec3::X), reflect(DVec3::Y), reflect(DVec3::Z), shift)
    }

    fn read_appearance(
        &mut self,
        style: Instance<'_>,
        style_context: &mut StyleContext<'_>,
    ) -> Result<()> {
        let appearance = style.follow(attr!("text_style.character_appearance"))?;
        if appearance.is(entity!("character_glyph_style_stroke")) {
            let stroke = appearance.follow(attr!("character_glyph_style_stroke.stroke_style"))?;
            let read = CurveStyle::read(stroke, style_context);
            (self.colour, self.pen) = (read.colour, Some(read.width).filter(|&width| width > 0.0));
            if !read.font.dashes.is_empty() {
                let message = "the strokes of glyphs are drawn solid, not dashed";
                return Err(stroke.warning(Code::Unsupported, message));
            }
        } else if appearance.is(entity!("character_glyph_style_outline")) {
            let outline =
                appearance.follow(attr!("character_glyph_style_outline.outline_style"))?;
            self.colour = CurveStyle::read(outline, style_context).colour;
        } else {
            self.colour =
                colour(appearance.follow(attr!("text_style_for_defined_font.text_colour"))?)?;
        }
        Ok(())
    }

    fn read_box(
        &mut self,
        style: Instance<'_>,
        style_context: &mut StyleContext<'_>,
    ) -> Result<()> {
        if !style.is(entity!("text_style_with_box_characteristics")) {
            return Ok(());
        }
        for value in
            style.get(attr!("text_style_with_box_characteristics.characteristics"))?.list()?
        {
            let number = value.real()?;
            let fault =
                |what: &str| style.warning(Code::Attributes, format!("{what}, and is ignored"));
            match value.type_name().as_deref() {
                Some("box_height") if number > 0.0 => self.height = Some(number),
                Some("box_width") if number > 0.0 => self.width = Some(number),
                Some("box_rotate_angle") => self.rotation = number * style_context.units.radians,
                Some("box_slant_angle")
                    if (number * style_context.units.radians).tan().abs() < 100.0 =>
                {
                    self.slant = number * style_context.units.radians;
                }
                Some(name) => {
                    style_context.diagnostics.push(fault(&format!("{name} cannot be {number}")))
                }
                None => style_context.diagnostics.push(fault("a box characteristic has no type")),
            }
        }
        Ok(())
    }

    fn read_spacing(
        &mut self,
        style: Instance<'_>,
        style_context: &mut StyleContext<'_>,
    ) -> Result<()> {
        if !style.is(entity!("text_style_with_spacing")) {
            return Ok(());
        }
        let mut spacing = style.get(attr!("text_style_with_spacing.character_spacing"))?;
        let measure = spacing.is_reference().then(|| spacing.instance()).transpose()?;
        if let Some(measure) = measure {
            spacing = measure.get(attr!("measure_with_unit.value_component"))?;
        }
        let is_ratio = spacing.type_name().is_some_and(|name| name.contains("ratio"));
        self.spacing = match (measure, spacing.string()) {
            (_, Ok(words)) => {
                let message =
                    format!("the spacing '{words}' is not a size; the font's own is used");
                return Err(style.note(Code::SizeGuessed, message));
            }
            _ if is_ratio => Spacing::Ratio(spacing.real()?),
            (Some(measure), _) => {
                Spacing::Length(units::length_mm(measure)? / style_context.units.millimetres)
            }
            (None, _) => Spacing::Length(spacing.real()?),
        };
        Ok(())
    }

    fn read_mirror(&mut self, style: Instance<'_>, _: &mut StyleContext<'_>) -> Result<()> {
        if style.is(entity!("text_style_with_mirror")) {
            let line = style.follow(attr!("text_style_with_mirror.mirror_placement"))?;
            self.mirror_line = Some(placement(line)?);
        }
        Ok(())
    }
}
