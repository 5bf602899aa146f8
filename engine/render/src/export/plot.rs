//! What is on a page: flat, in millimetres from the top left corner, y down.

use std::borrow::Cow;
use std::sync::Arc;

use callout_core::diagnostic::Diagnostics;
use callout_core::geometry::{Path, Rect, Segment};
use callout_core::id::InstanceId;
use callout_core::scan::Scan;
use callout_core::scene::{Colour, FillRule, Item};
use glam::{DAffine2, DVec2, DVec3};

use super::searchable::SearchableLine;
use crate::raster::Picture;

/// The length that a dot is given, since some readers draw no caps on a line without one.
const DOT_LENGTH: f64 = 1e-3;

pub(super) struct Plot<'a> {
    pub title: String,
    pub size: DVec2,
    pub paper: Colour,
    /// The scans, which lie beneath all else.
    pub scans: Vec<PlacedScan>,
    /// The image of the part's faces, which lies beneath all entries.
    pub image: Option<Image>,
    /// The parts of glyphs and symbols, each once, in their own units.
    pub definitions: Vec<Trace>,
    /// In paint order.
    pub entries: Vec<Entry<'a>>,
    pub diagnostics: Diagnostics,
}

pub(super) struct Image {
    pub picture: Picture,
    pub place: Rect,
}

pub(super) struct PlacedScan {
    pub scan: Arc<Scan>,
    /// The map to the page from the scan's unit square, whose origin is its top left corner.
    pub to_page: DAffine2,
    pub ink: Colour,
    /// The scan is clipped to this path.
    pub window: Path,
    /// The id of the item that is the scan's frame.
    pub id: Option<InstanceId>,
}

/// What one item puts on the page.
pub(super) struct Entry<'a> {
    pub item: Cow<'a, Item>,
    /// Whether this is the item's second showing, as a highlight.
    pub is_highlight: bool,
    pub figures: Vec<Figure>,
    pub words: Vec<SearchableLine>,
}

pub(super) struct Figure {
    pub form: Form,
    /// Fully transparent for blanking on transparent paper, until [`erase`](super::erase) has run.
    pub colour: Colour,
    /// A box on the page around all of the figure's ink.
    pub bounds: Rect,
    /// The figure shows only inside every one of these paths, under the even-odd rule.
    pub clips: Vec<Path>,
}

pub(super) enum Form {
    Trace(Trace),
    /// The index of one of the plot's definitions, and the map from its units to the page.
    Instance(usize, DAffine2),
}

pub(super) struct Trace {
    pub path: Path,
    pub tool: Tool,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Tool {
    Fill(FillRule),
    /// A stroke with round joins, whose dashes start afresh on each contour.
    Pen {
        width: f64,
        round_ends: bool,
        dashes: Vec<f64>,
    },
}

/// A piece of a path, of the kinds that both SVG and PDF have.
pub(super) enum Step {
    Move(DVec2),
    Line(DVec2),
    Cubic([DVec2; 3]),
    Close,
}

impl Tool {
    pub fn round_pen(width: f64) -> Self {
        Self::Pen { width, round_ends: true, dashes: Vec::new() }
    }
}

impl Trace {
    pub fn bounds(&self) -> Rect {
        let reach = if let Tool::Pen { width, .. } = self.tool { width / 2.0 } else { 0.0 };
        self.path.bounds().xy().inflated(reach)
    }
}

pub(super) fn steps(path: &Path) -> Vec<Step> {
    let mut steps = Vec::new();
    // The start of the current contour, for as long as that is no more than a dot.
    let mut dot: Option<DVec3> = None;
    let short_line = |dot: DVec3| Step::Line(dot.truncate() + DVec2::X * DOT_LENGTH);
    let cubic = |[_, b, c, d]: [DVec3; 4]| Step::Cubic([b, c, d].map(DVec3::truncate));
    for segment in path.segments() {
        match segment {
            Segment::Move(start) => {
                steps.extend(dot.replace(start).map(short_line));
                steps.push(Step::Move(start.truncate()));
                continue;
            }
            _ if dot.is_some_and(|dot| {
                segment.length() < DOT_LENGTH && dot.distance(segment.end()) < DOT_LENGTH
            }) =>
            {
                continue;
            }
            Segment::Line([_, end]) => steps.push(Step::Line(end.truncate())),
            Segment::Cubic(points) => steps.push(cubic(points)),
            Segment::Arc(arc) => steps.extend(arc.cubics().map(cubic)),
            Segment::Close(_) => steps.push(Step::Close),
            _ => unreachable!("a plot has no step for {segment:?}"),
        }
        dot = None;
    }
    steps.extend(dot.map(short_line));
    steps
}
