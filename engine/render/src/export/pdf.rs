//! Writes plots as PDF, through krilla.

use std::collections::HashMap;

use callout_core::error::Error;
use callout_core::geometry::{Path, Rect};
use callout_core::parallel::*;
use callout_core::scene::{Colour, FillRule};
use glam::{DAffine2, DVec2};
use krilla::color::rgb;
use krilla::destination::XyzDestination;
use krilla::geom::{self, PathBuilder, Point, Transform};
use krilla::graphic::Graphic;
use krilla::metadata::Metadata;
use krilla::num::NormalizedF32;
use krilla::outline::{Outline, OutlineNode};
use krilla::page::PageSettings;
use krilla::paint::{self, Fill, LineCap, LineJoin, Stroke, StrokeDash};
use krilla::surface::Surface;
use krilla::text::{Font, GlyphId, KrillaGlyph};

use super::blank_font::BlankFont;
use super::paper::{SIDES, Scale};
use super::plot::{Figure, Form, Image, PlacedScan, Plot, Step, Tool, Trace, steps};
use super::searchable::{SearchableLine, printable};
use super::{Page, pdf_scan};

const POINTS_PER_MM: f64 = 72.0 / 25.4;

/// Writes pages as one PDF document, with a bookmark for each.
///
/// A page longer than 5,080 mm, which common readers refuse, is reduced to the first of 1:2, 1:5,
/// 1:10 and so on that fits, and its bookmark says so. Fails if there are no pages, or if a window
/// is empty or infinite.
pub fn to_pdf(pages: &[Page<'_>]) -> Result<Vec<u8>, Error> {
    let plots = (pages.par_iter().enumerate())
        .map(|(index, page)| plot(page, [index + 1, pages.len()]))
        .collect::<Vec<_>>()
        .into_iter()
        .collect::<Result<Vec<_>, _>>()?;
    let Some(first) = pages.first().and(plots.first()) else {
        return Err(Error::Argument("a PDF needs at least one page".into()));
    };
    let entries = plots.iter().flat_map(|plot| &plot.entries);
    let blank = BlankFont::of(entries.flat_map(|entry| &entry.words));
    let font =
        Font::new(blank.to_bytes().into(), 0).ok_or_else(|| failure("its font is unsound"))?;

    let mut document = krilla::Document::new();
    let mut outline = Outline::new();
    for (index, plot) in plots.iter().enumerate() {
        let [width, height] = (plot.size * POINTS_PER_MM).as_vec2().to_array();
        let settings =
            PageSettings::from_wh(width, height).ok_or_else(|| failure("a page is empty"))?;
        let mut page = document.start_page_with(settings);
        let mut surface = page.surface();
        if index == 0 {
            map_to_unicode(&mut surface, &blank, &font);
        }
        Writer { surface, plot, blank: &blank, font: &font, definitions: HashMap::new() }.page();
        let top = XyzDestination::new(index, Point::from_xy(0.0, 0.0));
        outline.push_child(OutlineNode::new(plot.title.clone(), top));
    }
    document.set_outline(outline);
    let metadata = Metadata::new().creator("callout".into());
    let is_titled = pages.len() == 1 && !pages[0].title.is_empty();
    document.set_metadata(if is_titled { metadata.title(first.title.clone()) } else { metadata });
    document.finish().map_err(|error| failure(&format!("{error:?}")))
}

/// Maps each glyph to its own character. krilla maps a glyph to the text that it is first drawn
/// for, which for a cluster is a whole string, and pdf.js reads nothing but that map. So every
/// glyph is first drawn alone, in a stream that is thrown away.
fn map_to_unicode(surface: &mut Surface<'_>, blank: &BlankFont, font: &Font) {
    let (mut text, mut glyphs) = (String::new(), Vec::new());
    for (id, character) in blank.characters() {
        let start = text.len();
        text.push(character);
        let range = start..text.len();
        glyphs.push(KrillaGlyph::new(GlyphId::new(id), 0.0, 0.0, 0.0, 0.0, range, None));
    }
    if !glyphs.is_empty() {
        let (mut stream, origin) = (surface.stream_builder(), Point::from_xy(0.0, 0.0));
        stream.surface().draw_glyphs(origin, &glyphs, font.clone(), &text, 1.0, false);
    }
}

fn failure(cause: &str) -> Error {
    std::io::Error::other(format!("the PDF could not be made: {cause}")).into()
}

/// Plots a page at a size that readers accept, and makes the plot's title its bookmark.
fn plot<'a>(page: &Page<'a>, number: [usize; 2]) -> Result<Plot<'a>, Error> {
    let longer = page.window()?.size().max_element();
    let scale = Scale::within((SIDES.end() / longer).min(1.0));
    let factor = page.side.map_or(scale.factor(), |side| side / longer);
    let mut plot = page.plot(&page.layout(factor)?, number)?;
    if plot.title.trim().is_empty() {
        let view = page.paper.as_ref().map(|(_, strip)| printable(&strip.view));
        plot.title = view.unwrap_or_else(|| format!("Page {}", number[0]));
    }
    if scale.factor() < 1.0 && page.paper.is_none() && page.side.is_none() {
        plot.title += &format!(" (reduced {scale})");
    }
    Ok(plot)
}

struct Writer<'s, 'w, 'a> {
    surface: Surface<'s>,
    plot: &'w Plot<'a>,
    blank: &'w BlankFont,
    font: &'w Font,
    definitions: HashMap<(usize, Colour), Graphic>,
}

impl Writer<'_, '_, '_> {
    fn page(mut self) {
        let Plot { size, paper, entries, .. } = self.plot;
        self.surface.push_transform(&transform(DAffine2::from_scale(DVec2::splat(POINTS_PER_MM))));
        if paper.a > 0 {
            // The paper runs past the page's edge, so that a reader's last pixel is paper too.
            let corners = Rect { min: DVec2::ZERO, max: *size }.inflated(1.0).corners();
            let path = Path::polygon(corners.map(|corner| corner.extend(0.0)));
            draw(&mut self.surface, &Trace { path, tool: Tool::Fill(FillRule::NonZero) }, *paper);
        }
        self.plot.scans.iter().for_each(|scan| self.scan(scan));
        self.plot.image.iter().for_each(|image| self.image(image));
        entries.iter().flat_map(|entry| &entry.figures).for_each(|figure| self.figure(figure));
        self.surface.set_stroke(None);
        self.surface.set_fill(None);
        entries.iter().flat_map(|entry| &entry.words).for_each(|words| self.words(words));
        self.surface.pop();
    }

    fn scan(&mut self, PlacedScan { scan, to_page, ink, window, .. }: &PlacedScan) {
        let Some(window) = convert(window) else { return };
        self.surface.push_clip_path(&window, &paint::FillRule::NonZero);
        self.surface.push_transform(&transform(*to_page));
        pdf_scan::draw(&mut self.surface, scan, |surface| {
            let path =
                Path::polygon(Rect::new(0.0, 0.0, 1.0, 1.0).corners().map(|it| it.extend(0.0)));
            draw(surface, &Trace { path, tool: Tool::Fill(FillRule::NonZero) }, *ink);
        });
        self.surface.pop();
        self.surface.pop();
    }

    fn image(&mut self, Image { picture, place }: &Image) {
        let ([width, height], side) = (picture.size(), place.size().as_vec2());
        let Some(size) = geom::Size::from_wh(side.x, side.y) else { return };
        let image = krilla::image::Image::from_rgba8(picture.pixels().to_vec(), width, height);
        self.surface.push_transform(&transform(DAffine2::from_translation(place.min)));
        self.surface.draw_image(image, size);
        self.surface.pop();
    }

    fn figure(&mut self, figure: &Figure) {
        let surface = &mut self.surface;
        let clips: Vec<_> = figure.clips.iter().filter_map(convert).collect();
        clips.iter().for_each(|clip| surface.push_clip_path(clip, &paint::FillRule::EvenOdd));
        match figure.form {
            Form::Trace(ref trace) => draw(surface, trace, figure.colour),
            Form::Instance(definition, to_page) => {
                let graphic = self.definitions.entry((definition, figure.colour));
                let graphic = graphic.or_insert_with(|| {
                    form(surface, &self.plot.definitions[definition], figure.colour)
                });
                surface.push_transform(&transform(
                    to_page * DAffine2::from_scale(DVec2::splat(1.0 / FORM_UNITS)),
                ));
                surface.draw_graphic(graphic.clone());
                surface.pop();
            }
        }
        clips.iter().for_each(|_| surface.pop());
    }

    fn words(&mut self, words: &SearchableLine) {
        let characters = words.text.char_indices().zip(&words.advances);
        // Poppler scrambles slanting text unless it is one cluster, which gets an `ActualText`.
        let is_slanting = words.direction.abs().min_element() > 0.01;
        let glyphs: Vec<_> = characters
            .map(|((at, character), &advance)| {
                let id = GlyphId::new(self.blank.glyph(character, advance));
                let range =
                    if is_slanting { 0..words.text.len() } else { at..at + character.len_utf8() };
                KrillaGlyph::new(id, advance as f32, 0.0, 0.0, 0.0, range, None)
            })
            .collect();
        let to_page = DAffine2::from_cols(words.direction, words.direction.perp(), words.origin);
        self.surface.push_transform(&transform(to_page));
        let start = Point::from_xy(0.0, 0.0);
        self.surface.draw_glyphs(
            start,
            &glyphs,
            self.font.clone(),
            &words.text,
            words.em as f32,
            false,
        );
        self.surface.pop();
    }
}

/// How much a definition is enlarged in its form XObject, since krilla bounds a form only to within
/// a quarter of a unit.
const FORM_UNITS: f64 = 1000.0;

/// A definition as a form XObject, which the file holds once however often it is drawn.
fn form(surface: &mut Surface<'_>, definition: &Trace, colour: Colour) -> Graphic {
    let enlarge = glam::DAffine3::from_scale(glam::DVec3::splat(FORM_UNITS));
    let tool = match definition.tool {
        Tool::Pen { width, .. } => Tool::round_pen(width * FORM_UNITS),
        ref fill => fill.clone(),
    };
    let trace = Trace { path: definition.path.clone().transformed(&enlarge), tool };
    let mut builder = surface.stream_builder();
    draw(&mut builder.surface(), &trace, colour);
    Graphic::new(builder.finish(), false)
}

fn draw(surface: &mut Surface<'_>, trace: &Trace, colour: Colour) {
    let Some(path) = convert(&trace.path) else { return };
    let paint = rgb::Color::new(colour.r, colour.g, colour.b).into();
    let opacity = NormalizedF32::new(f32::from(colour.a) / 255.0).unwrap_or(NormalizedF32::ONE);
    match &trace.tool {
        Tool::Fill(rule) => {
            let rule = match rule {
                FillRule::NonZero => paint::FillRule::NonZero,
                FillRule::EvenOdd => paint::FillRule::EvenOdd,
            };
            surface.set_stroke(None);
            surface.set_fill(Some(Fill { paint, opacity, rule }));
        }
        Tool::Pen { width, round_ends, dashes } => {
            let array: Vec<f32> = dashes.iter().map(|&length| length as f32).collect();
            surface.set_fill(None);
            surface.set_stroke(Some(Stroke {
                paint,
                opacity,
                width: *width as f32,
                line_cap: if *round_ends { LineCap::Round } else { LineCap::Butt },
                line_join: LineJoin::Round,
                dash: (!array.is_empty()).then_some(StrokeDash { array, offset: 0.0 }),
                ..Stroke::default()
            }));
        }
    }
    surface.draw_path(&path);
}

fn convert(path: &Path) -> Option<geom::Path> {
    let mut builder = PathBuilder::new();
    for step in steps(path) {
        match step {
            Step::Move(point) => builder.move_to(point.x as f32, point.y as f32),
            Step::Line(point) => builder.line_to(point.x as f32, point.y as f32),
            Step::Cubic(points) => {
                let [a, b, c] = points.map(|point| point.as_vec2());
                builder.cubic_to(a.x, a.y, b.x, b.y, c.x, c.y);
            }
            Step::Close => builder.close(),
        }
    }
    builder.finish()
}

fn transform(affine: DAffine2) -> Transform {
    let [a, b, c, d, e, f] = affine.to_cols_array().map(|number| number as f32);
    Transform::from_row(a, b, c, d, e, f)
}
