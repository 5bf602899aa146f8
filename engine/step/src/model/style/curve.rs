use callout_core::diagnostic::Code;
use callout_core::scene::Colour;

use super::{StyleContext, colour};
use crate::model::quirks::Quirks;
use crate::model::{sxf, units};
use crate::part21::{Instance, Result, Value, attr, entity};

/// The widest pen of ISO 128, in millimetres.
const WIDEST_PEN: f64 = 2.0;
/// A width in millimetres that cannot be meant. It is wider than any sheet, and than a pen that was
/// meant in millimetres but is read in metres.
const ABSURD_PEN: f64 = 10_000.0;
/// The finest pen that is in common use, in millimetres.
const FINE_PEN: f64 = 0.18;

#[derive(Clone, Debug, Default)]
pub struct CurveStyle<'a> {
    pub colour: Option<Colour>,
    /// In millimetres of paper; 0 where none is given.
    pub width: f64,
    pub font: CurveFont<'a>,
    /// The style itself and the name of its terminator, if it is a `vector_style`.
    pub terminator: Option<(Instance<'a>, String)>,
}

#[derive(Clone, Debug)]
pub struct CurveFont<'a> {
    /// (dash, gap) in millimetres of paper, with the scale applied.
    pub dashes: Vec<[f64; 2]>,
    /// The font's instance, if it is user-defined or externally defined and so may have a shape.
    pub definition: Option<Instance<'a>>,
    pub scale: f64,
}

impl Default for CurveFont<'_> {
    fn default() -> Self {
        Self { dashes: Vec::new(), definition: None, scale: 1.0 }
    }
}

impl<'a> CurveStyle<'a> {
    pub fn read(style: Instance<'a>, style_context: &mut StyleContext<'_>) -> Self {
        let [font, width, ink] = [
            attr!("curve_style.curve_font"),
            attr!("curve_style.curve_width"),
            attr!("curve_style.curve_colour"),
        ]
        .map(|attribute| style.opt(attribute));
        let mut terminator = None;
        if style.is(entity!("vector_style")) {
            let name = style.get(attr!("pre_defined_item.name"));
            let name = style_context.diagnostics.keep(name.and_then(|name| name.string()));
            terminator = name.map(|name| (style, name.trim().to_lowercase()));
        }

        let font = font.and_then(|font| {
            font.map(|f| CurveFont::read(f.instance()?, style_context)).transpose()
        });
        let width =
            width.and_then(|width| width.map_or(Ok(None), |w| pen_width(style, w, style_context)));
        let ink = ink.and_then(|ink| ink.map_or(Ok(None), |ink| colour(ink.instance()?)));
        let diagnostics = &mut *style_context.diagnostics;
        Self {
            font: diagnostics.keep(font).flatten().unwrap_or_default(),
            width: diagnostics.keep(width).flatten().unwrap_or_default(),
            colour: diagnostics.keep(ink).flatten(),
            terminator,
        }
    }
}

impl<'a> CurveFont<'a> {
    fn read(mut font: Instance<'a>, style_context: &StyleContext<'_>) -> Result<Self> {
        let mut scale = 1.0;
        if font.is(entity!("curve_style_font_and_scaling")) {
            scale = font.get(attr!("curve_style_font_and_scaling.curve_font_scaling"))?.real()?;
            if scale <= 0.0 {
                let message = "the scale of a curve font is not positive; a solid line stands in";
                return Err(font.warning(Code::Geometry, message));
            }
            font = font.follow(attr!("curve_style_font_and_scaling.curve_font"))?;
        }
        let mut dashes = Vec::new();
        if font.is(entity!("curve_style_font")) {
            for pattern in font.get(attr!("curve_style_font.pattern_list"))?.instances()? {
                let pattern = pattern?;
                let dash = pattern.get(attr!("curve_style_font_pattern.visible_segment_length"))?;
                let gap =
                    pattern.get(attr!("curve_style_font_pattern.invisible_segment_length"))?;
                dashes
                    .push([dash.real()?, gap.real()?].map(|l| l * style_context.units.millimetres));
            }
            if dashes.as_flattened().iter().any(|&length| length < 0.0) {
                let message = "a dash or a gap is negative; a solid line stands in";
                return Err(font.warning(Code::Geometry, message));
            }
        } else if !font.is(entity!("externally_defined_item")) {
            let name = font.defined_name()?;
            dashes = named_dashes(&name, style_context.quirks).ok_or_else(|| {
                let message =
                    format!("the curve font '{name}' is not known; a solid line stands in");
                font.warning(Code::MissingSymbol, message)
            })?;
        }
        let has_shape =
            font.is(entity!("mapped_item")) || font.is(entity!("externally_defined_item"));
        dashes.as_flattened_mut().iter_mut().for_each(|length| *length *= scale);
        Ok(Self { dashes, definition: has_shape.then_some(font), scale })
    }
}

/// The (dash, gap) lengths of a pre-defined curve font, in millimetres.
pub(crate) fn named_dashes(name: &str, quirks: &Quirks) -> Option<Vec<[f64; 2]>> {
    let name = name.trim().to_ascii_lowercase();
    let standard = match name.as_str() {
        "continuous" | "solid" => return Some(Vec::new()),
        "dashed" => Some(vec![[4.0, 1.5]]),
        "chain" => Some(vec![[7.0, 1.0], [1.0, 1.0]]),
        "chain double dash" => Some(vec![[7.0, 1.0], [1.0, 1.0], [1.0, 1.0]]),
        "dotted" => Some(vec![[1.0, 1.0]]),
        _ => None,
    };
    standard.filter(|_| !quirks.sxf).or_else(|| sxf::dashes(&name))
}

/// A `size_select` in millimetres. `None` if it is a word that names no known size.
pub(crate) fn size(size: Value<'_>, style_context: &StyleContext<'_>) -> Result<Option<f64>> {
    if size.is_reference() {
        return units::length_mm(size.instance()?).map(Some);
    }
    match size.string() {
        Ok(words) => Ok([("thin", 0.25), ("normal", 0.35), ("medium", 0.35), ("thick", 0.7)]
            .into_iter()
            .find(|(word, _)| words.trim().eq_ignore_ascii_case(word))
            .map(|(_, width)| width)),
        Err(_) => Ok(Some(size.real()? * style_context.units.millimetres)),
    }
}

/// A line width in millimetres, with a guess in place of an implausible one. Models in inches or
/// metres often keep their widths in millimetres, or just say 1.
fn pen_width(
    style: Instance<'_>,
    width: Value<'_>,
    style_context: &mut StyleContext<'_>,
) -> Result<Option<f64>> {
    let Some(width) = size(width, style_context)? else { return Ok(None) };
    if width > ABSURD_PEN {
        let message =
            format!("a line width of {width:e} mm would hide the drawing; a fine one is used");
        style_context.diagnostics.push(style.warning(Code::SizeGuessed, message));
        return Ok(Some(FINE_PEN));
    }
    if !style_context.in_space || style_context.units.millimetres <= 1.0 || width <= WIDEST_PEN {
        return Ok(Some(width));
    }
    let bare = width / style_context.units.millimetres;
    let pen = if (0.05..=0.7).contains(&bare) { bare } else { FINE_PEN };
    let message = format!("a line width of {width:.3} mm is taken for {pen:.2} mm");
    style_context.diagnostics.push(style.note(Code::SizeGuessed, message));
    Ok(Some(pen))
}
