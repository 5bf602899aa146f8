//! A shape as it is written down: runs of points whose corners have yet to be rounded into arcs.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::grid::Grid;
use super::{Figure, LetteringType};
use crate::geometry::Path;

#[derive(Clone, Debug)]
pub(super) struct Sketch {
    outlines: Vec<(Ink, Outline)>,
    /// The x of the left and the right centre line from which the gaps to the neighbours are
    /// measured.
    pub cell: Option<[f64; 2]>,
    pub grid: Grid,
}

/// Which path of a [`Figure`] an outline joins.
#[derive(Clone, Copy, Debug)]
pub(super) enum Ink {
    Stroke,
    Fill,
    Blank,
}

#[derive(Clone, Debug)]
pub(super) enum Outline {
    Run(Contour),
    Circle { centre: DVec2, radius: f64 },
}

#[derive(Clone, Debug)]
pub(super) struct Contour {
    pub nodes: Vec<Node>,
    pub closed: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub point: DVec2,
    pub corner: Corner,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Corner {
    Sharp,
    /// Rounded with this radius, or less where its sides are too short.
    Rounded(f64),
    /// Rounded as broadly as its neighbours leave room for.
    Smooth,
    /// No corner: a point on the arc between its neighbours.
    OnArc,
}

impl Sketch {
    pub fn new(grid: Grid) -> Self {
        Self { outlines: Vec::new(), cell: None, grid }
    }

    pub fn draw(&mut self, outline: Outline) {
        let [low, high] = extent(outline.hull());
        self.widen([low.x, high.x]);
        self.outlines.push((Ink::Stroke, outline));
    }

    pub fn add(&mut self, other: Self) {
        self.outlines.extend(other.outlines);
        if let Some(cell) = other.cell {
            self.widen(cell);
        }
    }

    fn widen(&mut self, [left, right]: [f64; 2]) {
        self.cell = Some(self.cell.map_or([left, right], |[l, r]| [l.min(left), r.max(right)]));
    }

    pub fn inked(mut self, ink: Ink) -> Self {
        self.outlines.iter_mut().for_each(|outline| outline.0 = ink);
        self
    }

    /// Scaled about the origin, then moved.
    pub fn placed(mut self, offset: DVec2, scale: DVec2) -> Self {
        for (_, outline) in &mut self.outlines {
            outline.map(|point| point * scale + offset, scale.abs().min_element());
        }
        self.cell = self.cell.map(|sides| {
            let [a, b] = sides.map(|x| x * scale.x + offset.x);
            if scale.x < 0.0 { [b, a] } else { [a, b] }
        });
        self
    }

    /// The sketch moved to a lettering type's grid, in that type's pen widths.
    pub fn in_type(mut self, lettering: LetteringType) -> Self {
        let (grid, widening) = (self.grid, self.grid.widening(lettering));
        for (_, outline) in &mut self.outlines {
            outline.map(|point| grid.point(lettering, point), widening);
        }
        self.cell = self.cell.map(|sides| sides.map(|x| x * widening));
        self
    }

    /// The lowest and highest coordinates, before rounding.
    pub fn extent(&self) -> [DVec2; 2] {
        extent(self.outlines.iter().flat_map(|(_, outline)| outline.hull()))
    }

    pub fn figure(&self) -> Figure {
        let mut figure = Figure::default();
        for (ink, outline) in &self.outlines {
            let path = match ink {
                Ink::Stroke => &mut figure.stroke,
                Ink::Fill => &mut figure.fill,
                Ink::Blank => &mut figure.blank,
            };
            path.append(&match *outline {
                Outline::Run(ref contour) => contour.path(),
                Outline::Circle { centre, radius } => {
                    Path::ellipse(centre.extend(0.0), DVec3::X * radius, DVec3::Y * radius)
                }
            });
        }
        figure
    }
}

fn extent(points: impl IntoIterator<Item = DVec2>) -> [DVec2; 2] {
    let empty = [DVec2::INFINITY, DVec2::NEG_INFINITY];
    points.into_iter().fold(empty, |[low, high], point| [low.min(point), high.max(point)])
}

impl Outline {
    fn hull(&self) -> Vec<DVec2> {
        match *self {
            Self::Run(ref contour) => contour.nodes.iter().map(|node| node.point).collect(),
            Self::Circle { centre, radius } => vec![centre - radius, centre + radius],
        }
    }

    fn map(&mut self, point: impl Fn(DVec2) -> DVec2, radii: f64) {
        match self {
            Self::Circle { centre, radius } => {
                (*centre, *radius) = (point(*centre), *radius * radii)
            }
            Self::Run(contour) => {
                for node in &mut contour.nodes {
                    node.point = point(node.point);
                    if let Corner::Rounded(radius) = &mut node.corner {
                        *radius *= radii;
                    }
                }
            }
        }
    }
}

impl Contour {
    fn path(&self) -> Path {
        let mut path = Path::new();
        for (i, node) in self.nodes.iter().enumerate() {
            let [before, after] = self.neighbours(i).map(|j| self.nodes[j].point);
            match node.corner {
                Corner::Sharp => reach(&mut path, node.point),
                Corner::OnArc => arc_through(&mut path, before, node.point, after),
                Corner::Rounded(_) | Corner::Smooth => {
                    let [arriving, leaving] = self.directions(i);
                    let (setback, turn) = (self.setback(i), arriving.angle_to(leaving));
                    let start = node.point - arriving * setback;
                    let centre = start + arriving.perp() * setback / (turn / 2.0).tan();
                    arc(&mut path, centre, start, turn);
                }
            }
        }
        if let [dot] = self.nodes[..] {
            path.line_to(dot.point.extend(0.0));
        }
        if self.closed {
            path.close();
        }
        path
    }

    fn neighbours(&self, i: usize) -> [usize; 2] {
        let count = self.nodes.len();
        [(i + count - 1) % count, (i + 1) % count]
    }

    fn directions(&self, i: usize) -> [DVec2; 2] {
        let [before, after] = self.neighbours(i).map(|j| self.nodes[j].point);
        [self.nodes[i].point - before, after - self.nodes[i].point].map(DVec2::normalize)
    }

    /// How far from a corner its arc would begin, if it had its stated radius.
    fn wanted_setback(&self, i: usize) -> f64 {
        let Corner::Rounded(radius) = self.nodes[i].corner else { return 0.0 };
        let [arriving, leaving] = self.directions(i);
        radius * (arriving.angle_to(leaving).abs() / 2.0).tan()
    }

    /// How far from a corner its arc begins, once each side is shared with the next corner.
    fn setback(&self, i: usize) -> f64 {
        let wanted = self.wanted_setback(i);
        let [before, after] = self.neighbours(i).map(|j| {
            let side = self.nodes[i].point.distance(self.nodes[j].point);
            match (self.nodes[i].corner, self.nodes[j].corner) {
                (Corner::Smooth, Corner::Smooth) => side / 2.0,
                (Corner::Smooth, _) => (side - self.wanted_setback(j)).max(0.0),
                _ => wanted * (side / (wanted + self.wanted_setback(j))).min(1.0),
            }
        });
        before.min(after)
    }
}

/// A line to the point, unless an arc has just ended there.
fn reach(path: &mut Path, point: DVec2) {
    if !path.pen().is_some_and(|pen| pen.truncate().abs_diff_eq(point, 1e-9)) {
        path.line_to(point.extend(0.0));
    }
}

fn arc(path: &mut Path, centre: DVec2, start: DVec2, turn: f64) {
    let spoke = start - centre;
    path.arc(centre.extend(0.0), spoke.extend(0.0), spoke.perp().extend(0.0), 0.0, turn);
}

fn arc_through(path: &mut Path, start: DVec2, middle: DVec2, end: DVec2) {
    let (a, b) = (middle - start, end - start);
    let twice_area = a.perp_dot(b);
    let centre =
        start + (a * b.length_squared() - b * a.length_squared()).perp() / (2.0 * twice_area);
    let anticlockwise = (start - centre).angle_to(end - centre).rem_euclid(TAU);
    arc(path, centre, start, if twice_area > 0.0 { anticlockwise } else { anticlockwise - TAU });
}
