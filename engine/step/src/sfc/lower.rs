//! The structure of a drawing: its tables, figures, layers and sheets.
//!
//! Members come before their owner, so what is drawn waits in a list that the next figure or sheet
//! takes. Codes may be used before they are defined, so the tables are read first. A damaged entry
//! or owner still takes its number and its members, so that it costs only itself.

use std::collections::{HashMap, HashSet};

use callout_core::diagnostic::{Code, Diagnostic};
use callout_core::error::Error;
use callout_core::id::InstanceId;
use callout_core::progress::Progress;
use glam::DVec2;

use super::Lowered;
use super::codes::{self, FIGURE_PREFIXES, GROUP, WIDTHS};
use super::feature::{Drawing, Feature, Key, Pen, SymbolPlacement};
use super::records::Record;
use super::shapes::{Shapes, Table};
use super::writer::{List, Quoted, Writer, add};

/// A record with an id from this up gets a new one, to leave room for the instances that are added.
const LARGEST_ID: u64 = 1 << 48;
const RECORDS_PER_CHECK: usize = 1 << 12;
const SHEET: &str = "drawing_sheet";
const FIGURE: &str = "sfig_org";

/// A record, what it says unless it is damaged, and the number of its main instance.
struct Entry<'a> {
    record: &'a Record<'a>,
    feature: Option<Feature<'a>>,
    id: InstanceId,
}

impl Entry<'_> {
    fn is_composite(&self) -> bool {
        matches!(self.record.keyword, "composite_curve_org" | "composite_curve")
    }

    fn is_owner(&self) -> bool {
        self.is_composite() || matches!(self.record.keyword, SHEET | FIGURE)
    }
}

#[derive(Clone, Copy)]
struct Figure {
    id: InstanceId,
    origin: InstanceId,
    kind: Key,
}

struct Lowering<'a> {
    shapes: Shapes<'a>,
    context: InstanceId,
    /// The figures by name. A damaged figure whose name cannot be read is under `None`.
    figures: HashMap<Option<&'a str>, Figure>,
    /// The items that no figure or sheet has taken yet.
    pending: Vec<InstanceId>,
    /// The segments that no composite curve has taken yet.
    segments: Vec<InstanceId>,
    /// What is on each layer, from code 1 on.
    layers: Vec<Vec<InstanceId>>,
    hidden: Vec<InstanceId>,
}

pub(super) fn lower(
    header: &str,
    records: &[Record<'_>],
    mut diagnostics: Vec<Diagnostic>,
    progress: &Progress,
) -> Result<Lowered, Error> {
    let largest = records.iter().map(|record| record.id).filter(|&id| id < LARGEST_ID).max();
    // Added ids start above a power of ten, so that a person can tell them from the file's own.
    let mut writer =
        Writer::new(header, records, 10u64.pow(largest.unwrap_or(1).max(1).ilog10() + 1));
    let (mut entries, mut taken) = (Vec::with_capacity(records.len()), HashSet::new());
    for record in records {
        let feature = Feature::read(record).map_err(|cause| {
            let message = format!("{cause}; the {} feature is skipped", record.keyword);
            diagnostics.push(record.warning(Code::Syntax, message));
        });
        let is_free = record.id < LARGEST_ID && taken.insert(record.id);
        let id = if is_free { InstanceId(record.id) } else { writer.new_id() };
        entries.push(Entry { record, feature: feature.ok(), id });
    }
    let mut lowering = Lowering::new(Shapes::new(writer, diagnostics));
    lowering.tables(&entries);

    let mut sheets = Vec::new();
    for run in entries.split_inclusive(Entry::is_owner) {
        let owner = run.last().filter(|last| last.is_owner());
        for entries in run.chunks(RECORDS_PER_CHECK) {
            progress.check()?;
            for entry in entries {
                lowering.member(entry, owner.is_some_and(Entry::is_composite));
            }
        }
        match owner {
            Some(owner) if owner.is_composite() => lowering.composite(owner),
            Some(owner) if owner.record.keyword == FIGURE => lowering.figure(owner),
            Some(owner) => sheets.push((Some(owner), std::mem::take(&mut lowering.pending))),
            None => {}
        }
    }
    let rest = std::mem::take(&mut lowering.pending);
    match sheets.last_mut() {
        Some((_, items)) => items.extend(rest),
        None => {
            let message =
                "the file has no drawing_sheet feature, so the size of its sheet is not known";
            lowering.shapes.diagnostics.push(Diagnostic::warning(Code::Syntax, message));
            sheets.push((None, rest));
        }
    }
    lowering.sheets(sheets, &entries);
    lowering.layers(&entries);
    Ok(lowering.shapes.finish())
}

impl<'a> Lowering<'a> {
    fn new(mut shapes: Shapes<'a>) -> Self {
        let writer = &mut shapes.writer;
        let radian = add!(writer, "(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
        let context = add!(
            writer,
            "(GEOMETRIC_REPRESENTATION_CONTEXT(2)GLOBAL_UNIT_ASSIGNED_CONTEXT(({radian},{}))\
             REPRESENTATION_CONTEXT('ID1','2D'))",
            shapes.millimetre
        );
        let (figures, pending, segments, layers, hidden) = Default::default();
        Self { shapes, context, figures, pending, segments, layers, hidden }
    }

    fn tables(&mut self, entries: &'a [Entry<'a>]) {
        let (mut colours, mut line_types, mut widths, mut fonts, mut composites) = (
            codes::FIRST_OWN_COLOUR..,
            codes::FIRST_OWN_LINE_TYPE..,
            codes::FIRST_OWN_WIDTH..,
            1..,
            1..,
        );
        for entry @ Entry { record, feature, id } in entries {
            let is_fixed = |width: &f64| WIDTHS.iter().any(|fixed| (fixed - width).abs() < 1e-6);
            let (table, keys) = match (record.keyword, feature) {
                (_, Some(Feature::Width(width))) if is_fixed(width) => continue,
                ("user_defined_colour", _) => (Table::Colour, &mut colours),
                ("user_defined_font", _) => (Table::LineType, &mut line_types),
                ("width", _) => (Table::Width, &mut widths),
                ("text_font", _) => (Table::Font, &mut fonts),
                _ if entry.is_composite() => (Table::Composite, &mut composites),
                ("layer", _) => {
                    self.layers.push(Vec::new());
                    continue;
                }
                (FIGURE, _) => {
                    let (name, kind) = figure_of(entry);
                    let origin = self.shapes.writer.placement(DVec2::ZERO, None);
                    self.figures.entry(name).or_insert(Figure { id: *id, origin, kind });
                    continue;
                }
                _ => continue,
            };
            self.shapes.begin(record);
            self.shapes.define(table, keys.next().unwrap_or_default(), *id, feature.as_ref());
        }
    }

    fn member(&mut self, Entry { record, feature, id }: &'a Entry<'a>, is_in_composite: bool) {
        match feature {
            Some(Feature::Drawn { drawing: Drawing::Curve(_, curve), .. }) if is_in_composite => {
                self.shapes.begin(record);
                let writer = &mut self.shapes.writer;
                let curve = writer.curve(curve);
                let segment = format_args!("COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,{curve})");
                self.segments.push(writer.put(*id, segment));
            }
            Some(Feature::Drawn { layer, drawing }) => {
                self.shapes.begin(record);
                let on_layer = self.shapes.draw(*id, drawing, &mut self.pending);
                let place = usize::try_from(layer - 1).ok();
                match place.and_then(|place| self.layers.get_mut(place)) {
                    Some(members) => members.extend(on_layer),
                    None if *layer == 0 => {}
                    None => self.shapes.undefined("layer", *layer, "it is on none"),
                }
            }
            Some(Feature::Placement { name, target }) => {
                self.shapes.begin(record);
                self.place(*id, name, *target);
            }
            _ => {}
        }
    }

    fn place(&mut self, id: InstanceId, name: &'a str, target: SymbolPlacement) {
        let figure = self.figures.get(&Some(name)).or(self.figures.get(&None));
        let Some(&Figure { id: figure, origin, kind }) = figure else {
            let message = format!("no figure is named '{name}', so nothing is placed");
            return self.shapes.warn(Code::Reference, message);
        };
        let in_place =
            SymbolPlacement { origin: DVec2::ZERO, direction: DVec2::X, scale: DVec2::ONE };
        let (style, writer) = (self.shapes.null_style, &mut self.shapes.writer);
        let target = writer.target(if kind == GROUP { in_place } else { target });
        let map = add!(writer, "SYMBOL_REPRESENTATION_MAP({origin},{figure})");
        let symbol = add!(writer, "ANNOTATION_SYMBOL(' ',{map},{target})");
        let name = full_name(name, kind);
        let name = Quoted(&name);
        let occurrence = format_args!("ANNOTATION_SUBFIGURE_OCCURRENCE({name},({style}),{symbol})");
        self.pending.push(writer.put(id, occurrence));
    }

    fn composite(&mut self, Entry { record, feature, id }: &'a Entry<'a>) {
        let (pen, is_shown) = match *feature {
            Some(Feature::Composite { pen, is_shown }) => (pen, is_shown),
            _ => (Pen::default(), false),
        };
        self.shapes.begin(record);
        let segments = std::mem::take(&mut self.segments);
        self.shapes.composite(*id, &segments, pen);
        self.hidden.extend((!is_shown).then_some(id));
    }

    fn figure(&mut self, entry: &'a Entry<'a>) {
        let (name, kind) = figure_of(entry);
        self.shapes.begin(entry.record);
        let (mut items, writer) = (std::mem::take(&mut self.pending), &mut self.shapes.writer);
        // A name that is defined again means the new figure from here on.
        let origin = match self.figures.get(&name) {
            Some(known) if known.id == entry.id => known.origin,
            _ => writer.placement(DVec2::ZERO, None),
        };
        self.figures.insert(name, Figure { id: entry.id, origin, kind });
        items.push(origin);
        let name = full_name(name.unwrap_or_default(), kind);
        let (name, items, context) = (Quoted(&name), List(&items), self.context);
        writer.put(
            entry.id,
            format_args!("DRAUGHTING_SUBFIGURE_REPRESENTATION({name},{items},{context})"),
        );
    }

    fn sheets(
        &mut self,
        sheets: Vec<(Option<&Entry<'_>>, Vec<InstanceId>)>,
        entries: &[Entry<'_>],
    ) {
        let features = || entries.iter().filter_map(|entry| entry.feature.as_ref());
        let stated = features().find_map(|feature| match *feature {
            Feature::Attributes { name, number, kind, scale } => Some([name, number, kind, scale]),
            _ => None,
        });
        let untitled = features().find_map(|feature| match *feature {
            Feature::Sheet { title, .. } => Some([title, "01", " ", " "]),
            _ => None,
        });
        let [title, number, kind, scale] = stated.or(untitled).unwrap_or([" "; 4]).map(Quoted);
        let (context, writer) = (self.context, &mut self.shapes.writer);
        writer.begin_shared();
        let definition = add!(writer, "DRAWING_DEFINITION({number},{kind})");
        let drawing = add!(writer, "DRAUGHTING_DRAWING_REVISION('01',{definition},{scale})");
        add!(writer, "DRAUGHTING_TITLE(({drawing}),'JAPANESE',{title})");

        for ((entry, mut items), number) in sheets.into_iter().zip(1..) {
            entry.inspect(|entry| writer.begin(entry.record));
            let id = entry.map_or_else(|| writer.new_id(), |entry| entry.id);
            let mut name = "FREE";
            if let Some(Feature::Sheet { name: own, size, .. }) =
                entry.and_then(|it| it.feature.as_ref())
            {
                let corner = writer.placement(DVec2::ZERO, Some(DVec2::X));
                let outline = add!(writer, "PLANAR_BOX(' ',{},{},{corner})", size.x, size.y);
                add!(writer, "PRESENTATION_SIZE({id},{outline})");
                items.push(outline);
                name = own;
            }
            let items = List(&items);
            writer.put(id, format_args!("DRAWING_SHEET_REVISION('{name}',{items},{context},'01')"));
            add!(writer, "DRAWING_SHEET_REVISION_USAGE({id},{drawing},'{number:02}')");
        }
    }

    fn layers(&mut self, entries: &[Entry<'_>]) {
        let layers = entries.iter().filter(|entry| entry.record.keyword == "layer");
        let writer = &mut self.shapes.writer;
        for (entry, members) in layers.zip(&self.layers).filter(|(_, members)| !members.is_empty())
        {
            let Some(Feature::Layer { name, is_shown }) = entry.feature else { continue };
            writer.begin(entry.record);
            let (name, members) = (Quoted(name), List(members));
            writer
                .put(entry.id, format_args!("PRESENTATION_LAYER_ASSIGNMENT({name},' ',{members})"));
            self.hidden.extend((!is_shown).then_some(entry.id));
        }
        if !self.hidden.is_empty() {
            writer.begin_shared();
            add!(writer, "INVISIBILITY({})", List(&self.hidden));
        }
    }
}

/// The name and kind of a figure or, if it is damaged, as much of them as can be read.
fn figure_of<'a>(entry: &Entry<'a>) -> (Option<&'a str>, Key) {
    match entry.feature {
        Some(Feature::Figure { name, kind }) => (Some(name), kind),
        _ => (entry.record.parameters.iter().flatten().next().map(|name| &**name), 1),
    }
}

fn full_name(name: &str, kind: Key) -> String {
    FIGURE_PREFIXES[(kind - 1).clamp(0, 3) as usize].to_owned() + name
}
