//! What a drawing shows, as occurrences with their styles.

use std::collections::HashMap;

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::id::InstanceId;
use glam::DVec2;

use super::Lowered;
use super::codes::{COLOURS, LINE_TYPES, MORE_COLOURS, WIDTHS};
use super::feature::{
    Callout, Curve, Drawing, Feature, Fill, Key, Pen, Symbol, SymbolPlacement, Text,
};
use super::records::Record;
use super::writer::{List, Quoted, Writer, add};

/// What a code can refer to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Table {
    Colour,
    LineType,
    Width,
    Font,
    Composite,
}

pub(super) struct Shapes<'a> {
    pub writer: Writer,
    pub diagnostics: Vec<Diagnostic>,
    pub millimetre: InstanceId,
    pub null_style: InstanceId,
    source: InstanceId,
    /// The record that is being lowered, which warnings name.
    record: Option<&'a Record<'a>>,
    entries: HashMap<(Table, Key), InstanceId>,
    /// The curve of each composite's occurrence.
    boundaries: HashMap<InstanceId, InstanceId>,
    /// For each pen, its `curve_style` and the assignment of that style.
    pens: HashMap<Pen, [InstanceId; 2]>,
}

impl<'a> Shapes<'a> {
    pub fn new(mut writer: Writer, diagnostics: Vec<Diagnostic>) -> Self {
        writer.begin_shared();
        let millimetre = add!(writer, "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))");
        let null_style = add!(writer, "PRESENTATION_STYLE_ASSIGNMENT((NULL_STYLE(.NULL.)))");
        let source = add!(writer, "EXTERNAL_SOURCE(IDENTIFIER('scadec'))");
        let (record, entries, boundaries, pens) = Default::default();
        let mut shapes = Self {
            writer,
            diagnostics,
            millimetre,
            null_style,
            source,
            record,
            entries,
            boundaries,
            pens,
        };
        shapes.define_fixed_codes();
        shapes
    }

    fn define_fixed_codes(&mut self) {
        for (key, name) in (1..).zip(COLOURS) {
            let colour = add!(self.writer, "DRAUGHTING_PRE_DEFINED_COLOUR('{name}')");
            self.entries.insert((Table::Colour, key), colour);
        }
        for (key, name) in (1..).zip(LINE_TYPES) {
            let font = add!(self.writer, "DRAUGHTING_PRE_DEFINED_CURVE_FONT('{name}')");
            self.entries.insert((Table::LineType, key), font);
        }
        let colours =
            (9..).zip(MORE_COLOURS).map(|(key, it)| (Table::Colour, key, Feature::Colour(it)));
        let widths = (1..).zip(WIDTHS).map(|(key, it)| (Table::Width, key, Feature::Width(it)));
        // A text whose font is not defined gets the built-in lettering.
        for (table, key, feature) in
            colours.chain(widths).chain([(Table::Font, 0, Feature::Font(""))])
        {
            let id = self.writer.new_id();
            self.define(table, key, id, Some(&feature));
        }
    }

    pub fn begin(&mut self, record: &'a Record<'a>) {
        self.record = Some(record);
        self.writer.begin(record);
    }

    pub fn finish(self) -> Lowered {
        self.writer.finish(self.diagnostics)
    }

    pub fn warn(&mut self, code: Code, message: String) {
        self.diagnostics.extend(self.record.map(|record| record.warning(code, message)));
    }

    pub fn undefined(&mut self, what: &str, key: Key, outcome: &str) {
        self.warn(Code::Reference, format!("the file defines no {what} {key}, so {outcome}"));
    }

    /// Writes an entry of a table. A damaged one is left undefined, except a composite curve.
    pub fn define(
        &mut self,
        table: Table,
        key: Key,
        id: InstanceId,
        feature: Option<&Feature<'_>>,
    ) {
        let (writer, unit, source) = (&mut self.writer, self.millimetre, self.source);
        match feature {
            _ if table == Table::Composite => _ = self.boundaries.insert(id, writer.new_id()),
            Some(Feature::Colour(channels)) => {
                let [r, g, b] = channels.map(|channel| channel / 255.0);
                writer.put(id, format_args!("COLOUR_RGB(' ',{r},{g},{b})"));
            }
            Some(Feature::LineType { name, lengths }) => {
                let pattern =
                    |[dash, gap]: &[f64; 2]| add!(writer, "CURVE_STYLE_FONT_PATTERN({dash},{gap})");
                let patterns: Vec<_> = lengths.as_chunks().0.iter().map(pattern).collect();
                writer.put(
                    id,
                    format_args!("CURVE_STYLE_FONT({},{})", Quoted(name), List(&patterns)),
                );
            }
            Some(Feature::Width(width)) => {
                let measure = format_args!(
                    "LENGTH_MEASURE_WITH_UNIT(POSITIVE_LENGTH_MEASURE({width}),{unit})"
                );
                writer.put(id, measure);
            }
            Some(Feature::Font(name)) => {
                let name = Quoted(name);
                writer.put(
                    id,
                    format_args!("EXTERNALLY_DEFINED_TEXT_FONT(IDENTIFIER({name}),{source})"),
                );
            }
            _ => return,
        }
        self.entries.insert((table, key), id);
    }

    /// The entry with a code, or else the plainest of its table.
    fn entry(&mut self, table: Table, key: Key) -> InstanceId {
        let (what, plain, outcome) = match table {
            Table::Colour => ("colour", 1, "it is black"),
            Table::LineType => ("line type", 1, "it is continuous"),
            Table::Width => ("width", 1, "it is thin"),
            _ => ("font", 0, "the built-in lettering stands in"),
        };
        self.entries.get(&(table, key)).copied().unwrap_or_else(|| {
            if key != 0 {
                self.undefined(what, key, outcome);
            }
            self.entries[&(table, plain)]
        })
    }

    /// The `curve_style` of a pen and the assignment of that style, which are written on first use.
    fn pen(&mut self, pen: Pen) -> [InstanceId; 2] {
        if let Some(&known) = self.pens.get(&pen) {
            return known;
        }
        let font = self.entry(Table::LineType, pen.line_type);
        let (width, colour) =
            (self.entry(Table::Width, pen.width), self.entry(Table::Colour, pen.colour));
        let style = add!(self.writer, "CURVE_STYLE(' ',{font},{width},{colour})");
        let both = [style, self.assigned(style)];
        self.pens.insert(pen, both);
        both
    }

    fn assigned(&mut self, style: InstanceId) -> InstanceId {
        add!(self.writer, "PRESENTATION_STYLE_ASSIGNMENT(({style}))")
    }

    /// Writes a drawing. Adds to `items` what its figure or sheet must list, and gives what its
    /// layer must list.
    pub fn draw(
        &mut self,
        id: InstanceId,
        drawing: &Drawing<'_>,
        items: &mut Vec<InstanceId>,
    ) -> Vec<InstanceId> {
        match drawing {
            Drawing::Curve(pen, curve) => {
                _ = self.curve(id, "ANNOTATION_CURVE_OCCURRENCE", " ", *pen, curve)
            }
            Drawing::Text(colour, text) => _ = self.text(id, " ", *colour, text),
            Drawing::Symbol(symbol) => _ = self.symbol(id, symbol),
            Drawing::Callout(callout) => return self.callout(id, callout, items),
            Drawing::Fill(fill, boundaries) => {
                if self.fill(id, fill, boundaries).is_none() {
                    return Vec::new();
                }
            }
        }
        items.push(id);
        vec![id]
    }

    pub fn composite(&mut self, id: InstanceId, segments: &[InstanceId], pen: Pen) {
        let (curve, [_, style]) = (self.boundaries[&id], self.pen(pen));
        self.writer.put(curve, format_args!("COMPOSITE_CURVE(' ',{},.T.)", List(segments)));
        self.writer.put(id, format_args!("ANNOTATION_CURVE_OCCURRENCE(' ',({style}),{curve})"));
    }

    fn curve(
        &mut self,
        id: InstanceId,
        entity: &str,
        name: &str,
        pen: Pen,
        curve: &Curve,
    ) -> InstanceId {
        let ([_, style], curve) = (self.pen(pen), self.writer.curve(curve));
        self.writer.put(id, format_args!("{entity}('{name}',({style}),{curve})"))
    }

    fn text(&mut self, id: InstanceId, name: &str, colour: Key, text: &Text<'_>) -> InstanceId {
        let Text { anchor, size, spacing, rotation, slant, base: [column, row], .. } = *text;
        let (colour, font) =
            (self.entry(Table::Colour, colour), self.entry(Table::Font, text.font));
        let (writer, along) = (&mut self.writer, DVec2::from_angle(rotation));
        // JACIC's library names the author's anchor, and stores a point that is moved from it.
        let (row, rise) = [("baseline", 0.5), ("middleline", -0.5), ("topline", -1.0)][row];
        let column = ["left", "centre", "right"][column];
        let placement = writer.placement(anchor + along.perp() * size.y * rise, Some(along));
        let extent = add!(writer, "PLANAR_EXTENT(' ',{},{})", size.x, size.y);
        let (string, path) = (Quoted(text.string), if text.is_vertical { "DOWN" } else { "RIGHT" });
        let literal = add!(
            writer,
            "TEXT_LITERAL_WITH_EXTENT('$$SXF_{row} {column}',{string},{placement},\
             'baseline {column}',.{path}.,{font},{extent})"
        );
        let appearance = add!(writer, "TEXT_STYLE_FOR_DEFINED_FONT({colour})");
        let style = add!(
            writer,
            "(TEXT_STYLE(' ',{appearance})TEXT_STYLE_WITH_BOX_CHARACTERISTICS((BOX_HEIGHT({}),\
             BOX_WIDTH({}),BOX_SLANT_ANGLE({slant}),BOX_ROTATE_ANGLE({rotation})))\
             TEXT_STYLE_WITH_SPACING(LENGTH_MEASURE({spacing})))",
            size.y,
            size.y * 0.8
        );
        let style = self.assigned(style);
        self.writer
            .put(id, format_args!("ANNOTATION_TEXT_OCCURRENCE('{name}',({style}),{literal})"))
    }

    fn symbol(&mut self, id: InstanceId, symbol: &Symbol<'_>) -> InstanceId {
        let (name, source) = (Quoted(symbol.name), self.source);
        let definition = match symbol.is_marker {
            true => add!(self.writer, "PRE_DEFINED_POINT_MARKER_SYMBOL({name})"),
            false => add!(self.writer, "EXTERNALLY_DEFINED_SYMBOL(IDENTIFIER({name}),{source})"),
        };
        let (style, symbol) = self.placed(definition, symbol.colour, symbol.target);
        self.writer.put(id, format_args!("ANNOTATION_SYMBOL_OCCURRENCE(' ',({style}),{symbol})"))
    }

    /// The style and the item of a symbol's occurrence.
    fn placed(
        &mut self,
        definition: InstanceId,
        colour: Key,
        target: SymbolPlacement,
    ) -> (InstanceId, InstanceId) {
        let mut style = self.null_style;
        if colour != 0 {
            let colour = self.entry(Table::Colour, colour);
            let colour = add!(self.writer, "SYMBOL_COLOUR({colour})");
            style = add!(self.writer, "SYMBOL_STYLE(' ',{colour})");
            style = self.assigned(style);
        }
        let target = self.writer.target(target);
        (style, add!(self.writer, "DEFINED_SYMBOL(' ',{definition},{target})"))
    }

    fn callout(
        &mut self,
        id: InstanceId,
        callout: &Callout<'_>,
        items: &mut Vec<InstanceId>,
    ) -> Vec<InstanceId> {
        let Callout { dimension, pen, .. } = *callout;
        let add_curve = |this: &mut Self, entity, name: &str, curve: &Curve| {
            let id = this.writer.new_id();
            this.curve(id, entity, name, pen, curve)
        };
        let entity = if dimension.is_some() { "DIMENSION_CURVE" } else { "LEADER_CURVE" };
        let curve = add_curve(self, entity, " ", &callout.curve);
        let mut contents = vec![curve];
        for (ends, number) in callout.extensions.iter().zip(1..) {
            let name = format!("$$SXF_prj_{number}");
            contents.extend(
                ends.map(|ends| add_curve(self, "PROJECTION_CURVE", &name, &Curve::Line(ends))),
            );
        }
        let circle = callout.balloon.as_ref();
        contents.extend(
            circle.map(|circle| add_curve(self, "ANNOTATION_CURVE_OCCURRENCE", " ", circle)),
        );
        let text = callout.text.as_ref().map(|text| {
            let id = self.writer.new_id();
            self.text(id, "dimension value", pen.colour, text)
        });
        contents.extend(text);
        for ((arrow, end), number) in callout.arrows.iter().zip(["ORIGIN", "TARGET"]).zip(1..) {
            let Some((name, target)) = *arrow else { continue };
            let definition = add!(self.writer, "PRE_DEFINED_TERMINATOR_SYMBOL('{name}')");
            let (style, symbol) = self.placed(definition, pen.colour, target);
            contents.push(match dimension {
                Some(_) => add!(
                    self.writer,
                    "DIMENSION_CURVE_TERMINATOR('$$SXF_arw_{number}',({style}),{symbol},{curve},.{end}.)"
                ),
                None => add!(self.writer, "LEADER_TERMINATOR(' ',({style}),{symbol},{curve})"),
            });
        }

        let (writer, entity) = (&mut self.writer, dimension.unwrap_or("LEADER_DIRECTED_CALLOUT"));
        let parts = "DRAUGHTING_ELEMENTS()REPRESENTATION_ITEM(' ')";
        writer.put(id, format_args!("(DRAUGHTING_CALLOUT({}){parts}{entity}())", List(&contents)));
        if let (Some(_), Some(text)) = (dimension, text) {
            let value = add!(writer, "STRUCTURED_DIMENSION_CALLOUT(' ',({text}))");
            add!(writer, "DIMENSION_CALLOUT_RELATIONSHIP('primary',' ',{id},{value})");
            items.push(add!(writer, "STYLED_ITEM(' ',({}),{value})", self.null_style));
        }
        items.push(add!(writer, "STYLED_ITEM(' ',({}),{id})", self.null_style));
        contents
    }

    /// Writes a fill area. `None`, with nothing written, if its outer boundary is not defined.
    fn fill(&mut self, id: InstanceId, fill: &Fill<'_>, keys: &[Key]) -> Option<()> {
        let mut boundaries = Vec::new();
        for (place, &key) in keys.iter().enumerate() {
            let found = self.entries.get(&(Table::Composite, key)).map(|id| self.boundaries[id]);
            if found.is_none() {
                let outcome =
                    if place == 0 { "the fill is skipped" } else { "that hole is filled" };
                self.undefined("composite curve", key, outcome);
            }
            boundaries.extend(found);
            boundaries.first()?;
        }
        let (start, styles) = match fill {
            Fill::Named(name) => {
                let (name, source) = (Quoted(name), self.source);
                let hatch = add!(
                    self.writer,
                    "EXTERNALLY_DEFINED_HATCH_STYLE(IDENTIFIER({name}),{source},' ')"
                );
                (DVec2::ZERO, vec![hatch])
            }
            Fill::Colour(key) => {
                let colour = self.entry(Table::Colour, *key);
                (DVec2::ZERO, vec![add!(self.writer, "FILL_AREA_STYLE_COLOUR(' ',{colour})")])
            }
            Fill::Hatching(lines) => {
                let styles = lines.iter().map(|line| {
                    let ([pen, _], angle, writer) =
                        (self.pen(line.pen), line.angle, &mut self.writer);
                    let across = writer.vector(DVec2::from_angle(angle).perp(), line.spacing);
                    let repeat = add!(writer, "ONE_DIRECTION_REPEAT_FACTOR(' ',{across})");
                    let start = writer.point(line.start);
                    add!(
                        writer,
                        "FILL_AREA_STYLE_HATCHING(' ',{pen},{repeat},{start},{start},{angle})"
                    )
                });
                (lines.first().map_or(DVec2::ZERO, |line| line.start), styles.collect())
            }
            Fill::Tiles { symbol, repeats } => {
                let tile = self.writer.new_id();
                let (tile, writer) = (self.symbol(tile, symbol), &mut self.writer);
                let tile = add!(writer, "FILL_AREA_STYLE_TILE_SYMBOL_WITH_STYLE(' ',{tile})");
                let [first, second] =
                    repeats.map(|(length, angle)| writer.vector(DVec2::from_angle(angle), length));
                let repeat = add!(writer, "TWO_DIRECTION_REPEAT_FACTOR(' ',{second},{first})");
                (
                    symbol.target.origin,
                    vec![add!(writer, "FILL_AREA_STYLE_TILES(' ',{repeat},({tile}),1.)")],
                )
            }
        };
        let style = add!(self.writer, "FILL_AREA_STYLE(' ',{})", List(&styles));
        let (style, writer) = (self.assigned(style), &mut self.writer);
        let (start, area) =
            (writer.point(start), add!(writer, "ANNOTATION_FILL_AREA(' ',{})", List(&boundaries)));
        writer
            .put(id, format_args!("ANNOTATION_FILL_AREA_OCCURRENCE(' ',({style}),{area},{start})"));
        Some(())
    }
}
