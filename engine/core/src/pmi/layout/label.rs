//! The lettering, frames and symbols of a stack of statements, in the proportions of ISO 7083.
//!
//! Capitals are one unit high. A label's top left corner is the origin, so it lies below y = 0.

use glam::{DVec2, DVec3, dvec2};

use crate::draughter::{Draughter, TextStyle};
use crate::geometry::Path;
use crate::id::InstanceId;
use crate::pmi::{DimensionRole, Requirement, Statement, Unit, spaced};

/// The height of a frame, and of a line of text with its margins.
pub(super) const ROW: f64 = 2.0;
const MARGIN: f64 = 0.5;
/// The most characters in a line of a note, and in a line of a list.
const NOTE_WIDTH: usize = 40;
pub(super) const LIST_WIDTH: usize = 52;

#[derive(Default)]
pub(super) struct Label {
    pub rows: Vec<Row>,
    pub size: DVec2,
    /// Where a leader meets the label: x is the label's width there, and y the depth below its top.
    pub shoulder: DVec2,
}

/// What is drawn for one statement.
pub(super) struct Row {
    pub id: InstanceId,
    /// Each text, with the start of its baseline.
    pub texts: Vec<(String, DVec2)>,
    pub lines: Path,
    pub fills: Vec<Path>,
}

/// Breaks a text at spaces into lines of at most `width` characters.
pub fn wrapped(text: &str, width: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        let characters: Vec<char> = word.chars().collect();
        for piece in characters.chunks(width.max(1)) {
            match lines.last_mut().filter(|line| line.chars().count() + piece.len() < width) {
                Some(line) => line.extend([' '].iter().chain(piece)),
                None => lines.push(piece.iter().collect()),
            }
        }
    }
    lines
}

/// A statement's line in a list, where only its name can tell what it is about.
pub(super) fn listed(statement: &Statement, usual: Unit) -> String {
    let name =
        Some(&statement.name).filter(|name| !name.is_empty()).map(|name| format!("- {name}"));
    spaced([statement.line(usual), name.unwrap_or_default()])
}

pub(super) struct Letterer<'a> {
    pub draughter: &'a mut Draughter,
    pub usual: Unit,
}

impl Letterer<'_> {
    pub fn stack(&mut self, statements: &[&Statement]) -> Label {
        let mut label = Label::default();
        for (place, statement) in statements.iter().enumerate() {
            self.begin(&mut label, statement.id);
            match &statement.requirement {
                Requirement::Tolerance(tolerance) => {
                    let is_below = |upper: &Statement, lower: &Statement| {
                        matches!(&lower.requirement, Requirement::Tolerance(it) if it.above == Some(upper.id))
                            && upper.type_name() == lower.type_name()
                    };
                    let is_lower_row = place > 0 && is_below(statements[place - 1], statement);
                    let lower_rows = statements[place..]
                        .windows(2)
                        .take_while(|it| is_below(it[0], it[1]))
                        .count();
                    let span = if is_lower_row { 0 } else { 1 + lower_rows };
                    let end = self.frame(&mut label, tolerance.cells(self.usual), span);
                    self.beside(&mut label, statement, end);
                }
                Requirement::Datum(name) => {
                    let end = self.datum(
                        &mut label,
                        name,
                        place == 0 || statements[place - 1].dimension().is_some(),
                    );
                    self.beside(&mut label, statement, end);
                }
                Requirement::DatumTarget(target) => {
                    let name = format!("{}{}", target.datum, target.number);
                    let end = self.target(&mut label, &target.area(), &name);
                    self.beside(&mut label, statement, end);
                }
                Requirement::Dimension(dimension) if dimension.role == DimensionRole::Basic => {
                    self.basic(&mut label, &statement.line(self.usual));
                }
                _ => self.lines(&mut label, &statement.line(self.usual), NOTE_WIDTH),
            }
            if place == 0 && label.shoulder == DVec2::ZERO {
                label.shoulder = dvec2(label.size.x, ROW / 2.0);
            }
        }
        label
    }

    /// An entry of a list. A tolerance keeps its frame, and anything else is plain text.
    pub fn entry(&mut self, statement: &Statement) -> Label {
        if matches!(statement.requirement, Requirement::Tolerance(_)) {
            return self.stack(&[statement]);
        }
        let mut label = Label::default();
        self.begin(&mut label, statement.id);
        self.lines(&mut label, &listed(statement, self.usual), LIST_WIDTH);
        label
    }

    fn begin(&self, label: &mut Label, id: InstanceId) {
        label.rows.push(Row { id, texts: Vec::new(), lines: Path::new(), fills: Vec::new() });
    }

    fn width(&mut self, text: &str) -> f64 {
        self.draughter.measure(text, &TextStyle::new(1.0)).map_or(0.0, |room| room.max.x.max(0.0))
    }

    /// Sets a text in the row whose top is `top` below the label's, and gives the x of its right
    /// end.
    fn text(&mut self, label: &mut Label, text: &str, left: f64, top: f64) -> f64 {
        let right = left + self.width(text);
        label.row().texts.push((text.to_owned(), dvec2(left, -top - ROW + MARGIN)));
        label.size = label.size.max(dvec2(right, top + ROW));
        right
    }

    /// Draws a text in the middle of a box that is at least `ROW` wide, and gives the x of the
    /// box's right side.
    fn cell(&mut self, label: &mut Label, text: &str, left: f64, top: f64, height: f64) -> f64 {
        let own = self.width(text);
        let right = left + (own + 2.0 * MARGIN).max(ROW);
        self.text(label, text, (left + right - own) / 2.0, top + (height - ROW) / 2.0);
        let corners = [(left, top), (right, top), (right, top + height), (left, top + height)];
        label.row().lines.append(&Path::polygon(corners.map(down)));
        label.size.x = label.size.x.max(right);
        right
    }

    fn lines(&mut self, label: &mut Label, text: &str, width: usize) {
        for line in wrapped(text, width) {
            self.text(label, &line, 0.0, label.size.y);
        }
    }

    /// Draws a basic dimension. A box takes the place of the square brackets in `line`.
    fn basic(&mut self, label: &mut Label, line: &str) {
        let top = label.size.y;
        let Some((before, (value, after))) =
            line.split_once('[').and_then(|(a, b)| Some((a, b.split_once(']')?)))
        else {
            return self.lines(label, line, NOTE_WIDTH);
        };
        let left = if before.is_empty() {
            0.0
        } else {
            self.text(label, before.trim(), 0.0, top) + MARGIN
        };
        let right = self.cell(label, value, left, top, ROW);
        if !after.is_empty() {
            self.text(label, after.trim(), right + MARGIN, top);
        }
    }

    /// Draws one row of a tolerance frame. The symbol's cell is `span` rows high; `span` is 0 for a
    /// lower row of a composite frame, which has no such cell.
    fn frame(&mut self, label: &mut Label, cells: Vec<String>, span: usize) -> f64 {
        let top = label.size.y;
        let mut left = match span {
            0 => (self.width(&cells[0]) + 2.0 * MARGIN).max(ROW),
            _ => self.cell(label, &cells[0], 0.0, top, ROW * span as f64),
        };
        for cell in &cells[1..] {
            left = self.cell(label, cell, left, top, ROW);
        }
        label.size.y = top + ROW;
        left
    }

    /// Draws a datum symbol. Its triangle stands on the frame above, or else on a line of its own.
    fn datum(&mut self, label: &mut Label, name: &str, needs_line: bool) -> f64 {
        const TRIANGLE: f64 = 1.0;
        const STEM: f64 = 0.8;
        let (top, middle) = (label.size.y, ROW / 2.0);
        let foot = top + TRIANGLE + STEM;
        let half = TRIANGLE / 3f64.sqrt();
        let corners = [(middle - half, top), (middle + half, top), (middle, top + TRIANGLE)];
        label.row().fills.push(Path::polygon(corners.map(down)));
        label
            .row()
            .lines
            .append(&Path::polyline([(middle, top + TRIANGLE), (middle, foot)].map(down)));
        let right = self.cell(label, name, 0.0, foot, ROW);
        if needs_line {
            let width = label.size.x;
            label.row().lines.append(&Path::polyline([(0.0, top), (width, top)].map(down)));
        }
        if top == 0.0 {
            label.shoulder = dvec2(right, 0.0);
        }
        right
    }

    /// Draws a datum target: a circle cut in two, with the size of the area above and the target's
    /// name below.
    fn target(&mut self, label: &mut Label, area: &str, name: &str) -> f64 {
        let radius = (self.width(area).max(self.width(name)) / 2.0 + MARGIN).hypot(1.5).max(ROW);
        for (text, top) in [(area, radius - ROW + 0.1), (name, radius - 0.1)] {
            let left = radius - self.width(text) / 2.0;
            self.text(label, text, left, top);
        }
        let circle = Path::ellipse(down((radius, radius)), DVec3::X * radius, DVec3::Y * radius);
        let diameter = Path::polyline([(0.0, radius), (2.0 * radius, radius)].map(down));
        label.row().lines.append(&circle).append(&diameter);
        (label.size, label.shoulder) = (DVec2::splat(2.0 * radius), dvec2(2.0 * radius, radius));
        2.0 * radius
    }

    /// Sets the words that go with a frame or a symbol beside its lowest row.
    fn beside(&mut self, label: &mut Label, statement: &Statement, left: f64) {
        let incomplete = if statement.is_incomplete { "(incomplete)" } else { "" };
        let (words, top) = (spaced([&statement.remarks(), incomplete]), label.size.y - ROW);
        for (row, line) in wrapped(&words, NOTE_WIDTH).iter().enumerate() {
            self.text(label, line, left + MARGIN, top + ROW * row as f64);
        }
    }
}

impl Label {
    fn row(&mut self) -> &mut Row {
        let last = self.rows.len() - 1;
        &mut self.rows[last]
    }
}

fn down((x, depth): (f64, f64)) -> DVec3 {
    DVec3::new(x, -depth, 0.0)
}
