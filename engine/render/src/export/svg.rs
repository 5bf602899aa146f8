//! Writes a plot as SVG 1.1, one unit to the millimetre.

use std::collections::HashMap;
use std::fmt::{self, Display, Formatter, Write};

use base64::prelude::{BASE64_STANDARD, Engine};
use callout_core::error::Error;
use callout_core::geometry::Path;
use callout_core::id::InstanceId;
use callout_core::scene::{Colour, FillRule};
use glam::{DAffine2, DVec2};

use super::layers::{self, Layer};
use super::plot::{Entry, Figure, Form, Image, PlacedScan, Plot, Step, Tool, Trace, steps};
use super::searchable::{SearchableLine, printable};

/// The version of the ids, classes and `data-` attributes.
const VERSION: u32 = 1;
/// Decimal places of millimetres on the page.
const PAGE: u32 = 4;
/// Decimal places of whatever is multiplied by a size.
const FINE: u32 = 6;

pub(super) struct Svg<'p, 'a> {
    plot: &'p Plot<'a>,
    /// The plot's image as a PNG file.
    png: Vec<u8>,
    /// The image type and the file of each of the plot's scans.
    scans: Vec<(&'static str, Vec<u8>)>,
}

impl<'p, 'a> Svg<'p, 'a> {
    pub fn new(plot: &'p Plot<'a>) -> Result<Self, Error> {
        let mut png = Vec::new();
        plot.image.iter().try_for_each(|image| image.picture.write_png(&mut png, None))?;
        let file = |PlacedScan { scan, ink, .. }: &PlacedScan| match &scan.jpeg {
            Some(file) => Ok(("jpeg", file.clone())),
            None => scan.to_png([ink.r, ink.g, ink.b, ink.a]).map(|file| ("png", file)),
        };
        Ok(Self { plot, png, scans: plot.scans.iter().map(file).collect::<Result<_, _>>()? })
    }
}

impl Display for Svg<'_, '_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let plot = self.plot;
        let [width, height] = plot.size.to_array().map(|side| Number(side, PAGE));
        writeln!(f, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
        writeln!(
            f,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
             xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\" \
             width=\"{width}mm\" height=\"{height}mm\" viewBox=\"0 0 {width} {height}\" \
             stroke-linecap=\"round\" stroke-linejoin=\"round\" data-callout=\"{VERSION}\">"
        )?;
        if !plot.title.is_empty() {
            writeln!(f, "<title>{}</title>", Escaped(&plot.title))?;
        }
        writeln!(f, "<defs>")?;
        for (number, definition) in plot.definitions.iter().enumerate() {
            writeln!(f, r#"<path id="s{number}"{}/>"#, Traced(definition, FINE))?;
        }
        writeln!(f, "</defs>")?;
        if plot.paper.a > 0 {
            let paint = Paint(&Tool::Fill(FillRule::NonZero), plot.paper);
            writeln!(f, r#"<rect class="paper" width="{width}" height="{height}"{paint}/>"#)?;
        }
        for (number, (scan, (kind, file))) in plot.scans.iter().zip(&self.scans).enumerate() {
            let DAffine2 { matrix2, translation } = scan.to_page;
            let [x, y, origin] =
                [matrix2.x_axis, matrix2.y_axis, translation].map(|it| Point(it, PAGE));
            let id = scan.id.map(|id| format!(r#" data-id="{}""#, id.0)).unwrap_or_default();
            writeln!(
                f,
                "<clipPath id=\"w{number}\"><path d=\"{}\"/></clipPath>\
                 <g class=\"scan\"{id} clip-path=\"url(#w{number})\">\
                 <image width=\"1\" height=\"1\" transform=\"matrix({x} {y} {origin})\" \
                 preserveAspectRatio=\"none\" xlink:href=\"data:image/{kind};base64,{}\"/></g>",
                Data(&scan.window, PAGE),
                BASE64_STANDARD.encode(file)
            )?;
        }
        if let Some(Image { place, .. }) = &plot.image {
            let [x, y, width, height] =
                [place.min.x, place.min.y, place.size().x, place.size().y].map(|n| Number(n, PAGE));
            writeln!(
                f,
                "<image class=\"faces\" x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" \
                 preserveAspectRatio=\"none\" xlink:href=\"data:image/png;base64,{}\"/>",
                BASE64_STANDARD.encode(&self.png)
            )?;
        }
        let mut writer = Writer { f, plot, clips: 0, annotations: HashMap::new() };
        for (layer, entries) in layers::groups(plot) {
            writer.group(&layer, &entries)?;
        }
        writeln!(f, "</svg>")
    }
}

struct Writer<'w, 'f, 'a> {
    f: &'w mut Formatter<'f>,
    plot: &'w Plot<'a>,
    clips: usize,
    /// How many groups each annotation has had so far, to keep their ids unique.
    annotations: HashMap<InstanceId, usize>,
}

impl Writer<'_, '_, '_> {
    fn group(&mut self, layer: &Layer<'_>, entries: &[&Entry<'_>]) -> fmt::Result {
        let (class, label) = match layer {
            Layer::Named(names) => ("layer", names.join(", ")),
            Layer::Annotations => ("no-layer", "(no layer)".to_owned()),
            Layer::Part => ("part", "(part)".to_owned()),
            Layer::Highlights => ("highlights", "(highlights)".to_owned()),
        };
        let label = Escaped(&label);
        write!(
            self.f,
            r#"<g class="{class}" inkscape:groupmode="layer" inkscape:label="{label}""#
        )?;
        if matches!(layer, Layer::Named(_)) {
            write!(self.f, r#" data-layer="{label}""#)?;
        }
        writeln!(self.f, ">")?;
        for run in entries.chunk_by(|a, b| a.item.annotation() == b.item.annotation()) {
            let annotation = run[0].item.annotation();
            annotation.map_or(Ok(()), |id| self.open_annotation(id))?;
            run.iter().try_for_each(|entry| self.entry(entry))?;
            annotation.map_or(Ok(()), |_| writeln!(self.f, "</g>"))?;
        }
        writeln!(self.f, "</g>")
    }

    fn open_annotation(&mut self, id: InstanceId) -> fmt::Result {
        let count = self.annotations.entry(id).and_modify(|count| *count += 1).or_insert(1);
        let suffix = if *count > 1 { format!("-{count}") } else { String::new() };
        writeln!(self.f, r#"<g id="annotation-{0}{suffix}" data-annotation="{0}">"#, id.0)
    }

    fn entry(&mut self, entry: &Entry<'_>) -> fmt::Result {
        match entry.item.id() {
            Some(InstanceId(id)) => writeln!(self.f, r#"<g data-id="{id}">"#)?,
            None => writeln!(self.f, "<g>")?,
        }
        entry.figures.iter().try_for_each(|figure| self.figure(figure))?;
        entry.words.iter().try_for_each(|words| self.words(words))?;
        writeln!(self.f, "</g>")
    }

    fn figure(&mut self, figure: &Figure) -> fmt::Result {
        for clip in &figure.clips {
            self.clips += 1;
            let (id, data) = (self.clips, Data(clip, PAGE));
            write!(
                self.f,
                r#"<clipPath id="c{id}"><path clip-rule="evenodd" d="{data}"/></clipPath>"#
            )?;
            write!(self.f, r#"<g clip-path="url(#c{id})">"#)?;
        }
        match &figure.form {
            Form::Trace(trace) => {
                write!(
                    self.f,
                    "<path{}{}/>",
                    Paint(&trace.tool, figure.colour),
                    Traced(trace, PAGE)
                )?;
            }
            Form::Instance(definition, to_page) => {
                let paint = Paint(&self.plot.definitions[*definition].tool, figure.colour);
                let [x, y] = [to_page.x_axis, to_page.y_axis].map(|axis| Point(axis, FINE));
                let origin = Point(to_page.translation, PAGE);
                write!(
                    self.f,
                    r##"<use xlink:href="#s{definition}" transform="matrix({x} {y} {origin})"{paint}/>"##
                )?;
            }
        }
        writeln!(self.f, "{}", "</g>".repeat(figure.clips.len()))
    }

    fn words(&mut self, words: &SearchableLine) -> fmt::Result {
        writeln!(
            self.f,
            "<text transform=\"matrix({} {} {})\" font-size=\"{}\" textLength=\"{}\" \
             lengthAdjust=\"spacingAndGlyphs\" fill-opacity=\"0\" xml:space=\"preserve\">{}</text>",
            Point(words.direction, FINE),
            Point(words.direction.perp(), FINE),
            Point(words.origin, PAGE),
            Number(words.em, PAGE),
            Number(words.advances.iter().sum::<f64>() * words.em, PAGE),
            Escaped(words.logical.as_ref().unwrap_or(&words.text)),
        )
    }
}

/// The attributes that give a tool its colour.
struct Paint<'a>(&'a Tool, Colour);

impl Display for Paint<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(tool, colour) = self;
        let property = if matches!(tool, Tool::Fill(_)) { "fill" } else { "stroke" };
        write!(f, r#" {property}="{}""#, Colour { a: u8::MAX, ..*colour })?;
        if colour.a < u8::MAX {
            write!(f, r#" {property}-opacity="{}""#, Number(f64::from(colour.a) / 255.0, 3))?;
        }
        Ok(())
    }
}

/// Displays a path's attributes other than its colour, to a number of decimal places.
struct Traced<'a>(&'a Trace, u32);

impl Display for Traced<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Self(Trace { path, tool }, places) = *self;
        match tool {
            Tool::Fill(FillRule::NonZero) => {}
            Tool::Fill(FillRule::EvenOdd) => f.write_str(r#" fill-rule="evenodd""#)?,
            Tool::Pen { width, round_ends, dashes } => {
                write!(f, r#" fill="none" stroke-width="{}""#, Number(*width, places))?;
                if !round_ends {
                    f.write_str(r#" stroke-linecap="butt""#)?;
                }
                if !dashes.is_empty() {
                    let lengths: Vec<_> =
                        dashes.iter().map(|&n| Number(n, FINE).to_string()).collect();
                    write!(f, r#" stroke-dasharray="{}""#, lengths.join(" "))?;
                }
            }
        }
        write!(f, r#" d="{}""#, Data(path, places))
    }
}

struct Data<'a>(&'a Path, u32);

impl Display for Data<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let at = |point| Point(point, self.1);
        steps(self.0).into_iter().try_for_each(|step| match step {
            Step::Move(point) => write!(f, "M{}", at(point)),
            Step::Line(point) => write!(f, "L{}", at(point)),
            Step::Cubic([a, b, c]) => write!(f, "C{} {} {}", at(a), at(b), at(c)),
            Step::Close => f.write_char('Z'),
        })
    }
}

struct Point(DVec2, u32);

impl Display for Point {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", Number(self.0.x, self.1), Number(self.0.y, self.1))
    }
}

/// Displays a number rounded to some decimal places, with no trailing zeros.
struct Number(f64, u32);

impl Display for Number {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let grid = f64::from(10u32.pow(self.1));
        // Adding zero turns -0 into 0.
        write!(f, "{}", (self.0 * grid).round() / grid + 0.0)
    }
}

struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        printable(self.0).chars().try_for_each(|character| match character {
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '&' => f.write_str("&amp;"),
            '"' => f.write_str("&quot;"),
            _ => f.write_char(character),
        })
    }
}
