//! Finds the cells of tolerance frames, and the boxes of datums and basic dimensions.

use glam::DVec2;

use super::figure::Figure;
use super::sorted;
use crate::geometry::Rect;

/// In heights of a capital: the lowest cell, and by how much its corners may miss each other.
const LOWEST: f64 = 1.12;
const SLACK: f64 = 0.08;
/// An annotation with more level or upright lines than this is a table, and no frame is looked for.
const MOST_LINES: usize = 600;

/// A level or an upright line.
#[derive(Clone, Copy)]
struct Line {
    at: f64,
    span: [f64; 2],
}

impl Line {
    fn covers(&self, along: f64, slack: f64) -> bool {
        (self.span[0] - slack..=self.span[1] + slack).contains(&along)
    }

    /// Whether one of its ends lies on a line that runs the other way.
    fn ends_on(&self, end: usize, other: &Self, slack: f64) -> bool {
        (self.span[end] - other.at).abs() <= slack && other.covers(self.at, slack)
    }

    fn spans(&self, others: &[Self], slack: f64) -> bool {
        (0..2).all(|end| others.iter().any(|other| self.ends_on(end, other, slack)))
    }
}

/// The lines along an axis, each as it is drawn and joined with those that continue it.
fn lines(all: &[Figure], axis: usize, height: f64) -> Vec<Line> {
    let long = all.iter().filter(|it| it.size() >= 0.95 * LOWEST * height || it.outer == 1);
    let own = long.flat_map(|it| &it.edges).filter_map(|&[a, b]| {
        let size = (b - a).abs();
        let line = Line { at: a.midpoint(b)[1 - axis], span: [a.min(b)[axis], a.max(b)[axis]] };
        (size[axis] > 0.45 * height && size[1 - axis] < 0.03 * size[axis].min(5.0 * height))
            .then_some(line)
    });
    let own = Vec::from_iter(own.take(MOST_LINES));
    let (mut joined, slack): (Vec<Line>, _) = (Vec::new(), SLACK * height / 4.0);
    for line in sorted(own.len(), &|it| own[it].span[0]).into_iter().map(|it| own[it]) {
        let continues =
            |it: &&mut Line| (it.at - line.at).abs() < slack && it.covers(line.span[0], slack);
        match joined.iter_mut().find(continues) {
            Some(known) => known.span[1] = known.span[1].max(line.span[1]),
            None => joined.push(line),
        }
    }
    joined.extend(own);
    joined
}

/// Whether a figure runs along a side of a cell.
pub fn is_border(figure: &Figure, cell: Rect, height: f64) -> bool {
    let slack = SLACK * height;
    let along = |&[a, b]: &[DVec2; 2], axis: usize| {
        let shared = a.max(b).min(cell.max)[axis] - a.min(b).max(cell.min)[axis];
        let is_at = |side: DVec2| [a, b].iter().all(|it| (*it - side)[1 - axis].abs() <= slack);
        shared > 0.45 * height && (is_at(cell.min) || is_at(cell.max))
    };
    // A letter may stand on its frame, but is lower than any cell.
    let is_letter = figure.size() < LOWEST * height && figure.edges.len() > 1;
    !is_letter
        && figure.bounds.intersects(cell.inflated(slack))
        && figure.edges.iter().any(|edge| along(edge, 0) || along(edge, 1))
}

/// The closed rectangles that have something in them, from the left.
pub fn find(all: &[Figure], height: f64) -> Vec<Rect> {
    let slack = SLACK * height;
    let (mut rules, mut bars) = (lines(all, 0, height), lines(all, 1, height));
    bars.retain(|bar| bar.span[1] - bar.span[0] >= LOWEST * height && bar.spans(&rules, slack));
    // A leader that is struck through a frame has no bar that ends on it.
    rules.retain(|rule| {
        let bears = |bar: &Line| (0..2).any(|end| bar.ends_on(end, rule, slack));
        bars.iter().any(bears) || rule.spans(&bars, slack)
    });
    let mut cells: Vec<Rect> = Vec::new();
    for figure in all.iter().filter(|it| !bars.is_empty() && it.size() < 4.0 * height) {
        let centre = figure.bounds.centre();
        let around = |lines: &[Line], axis: usize| {
            let across = lines.iter().filter(|it| it.covers(centre[axis], 0.0)).map(|it| it.at);
            let before = across.clone().filter(|&at| at <= centre[1 - axis] + slack);
            let after = across.filter(|&at| at >= centre[1 - axis] - slack);
            [before.fold(f64::MIN, f64::max), after.fold(f64::MAX, f64::min)]
        };
        if cells.iter().any(|cell| cell.contains(centre)) {
            continue;
        }
        let ([bottom, top], [left, right]) = (around(&rules, 0), around(&bars, 1));
        let is_closed = |lines: &[Line], sides: [f64; 2], ends: [f64; 2]| {
            let closes = |it: &Line| ends.iter().all(|&end| it.covers(end, slack));
            sides
                .iter()
                .all(|side| lines.iter().any(|it| (it.at - side).abs() < slack && closes(it)))
        };
        let cell = Rect::new(left, bottom, right, top);
        if top - bottom >= LOWEST * height
            && right - left >= 0.5 * height
            && is_closed(&rules, [bottom, top], [left, right])
            && is_closed(&bars, [left, right], [bottom, top])
            && !is_border(figure, cell, height)
        {
            cells.push(cell);
        }
    }
    // A bar on a frame's rules that closes no cell would lose a datum, so its cell is added.
    for bar in &bars {
        let middle = bar.span[0].midpoint(bar.span[1]);
        if cells.iter().any(|it| it.inflated(slack).contains(DVec2::new(bar.at, middle))) {
            continue;
        }
        let is_level = |it: &&Rect| {
            (it.min.y - bar.span[0]).abs() < slack && (it.max.y - bar.span[1]).abs() < slack
        };
        let apart = |it: &Rect| (it.min.x - bar.at).max(bar.at - it.max.x);
        let nearest = cells.iter().filter(is_level).min_by(|a, b| apart(a).total_cmp(&apart(b)));
        if let Some(&cell) = nearest.filter(|&cell| apart(cell) > 0.5 * height) {
            let side = if bar.at < cell.min.x { cell.min.x } else { cell.max.x };
            let joins = |it: &Line| {
                (it.at - cell.min.y).abs() < slack
                    && it.covers(side, slack)
                    && it.covers(bar.at, slack)
            };
            cells.extend(
                rules.iter().any(joins).then(|| Rect::new(side, cell.min.y, bar.at, cell.max.y)),
            );
        }
    }
    sorted(cells.len(), &|it| cells[it].min.x).into_iter().map(|it| cells[it]).collect()
}

/// Groups cells into frames, and those into rows from the top. The tall cell of a composite frame
/// begins each of its rows. The result holds indices.
pub fn frames(cells: &[Rect], height: f64) -> Vec<Vec<Vec<usize>>> {
    let slack = 2.5 * SLACK * height;
    let follows = |own: usize, last: usize| {
        let (own, last) = (cells[own], cells[last]);
        (own.min.x - last.max.x).abs() <= slack
            && own.min.y >= last.min.y - slack
            && own.max.y <= last.max.y + slack
    };
    let mut frames: Vec<Vec<Vec<usize>>> = Vec::new();
    'cells: for index in 0..cells.len() {
        for rows in &mut frames {
            if let Some(row) = rows.iter_mut().find(|row| follows(index, row[row.len() - 1])) {
                row.push(index);
                continue 'cells;
            }
            if follows(index, rows[0][0]) {
                let place = rows.partition_point(|row| cells[row[1]].min.y > cells[index].min.y);
                rows.insert(place, vec![rows[0][0], index]);
                continue 'cells;
            }
        }
        frames.push(vec![vec![index]]);
    }
    frames
}
