//! Makes figures of curves and triangles.

use std::collections::hash_map::Entry;

use glam::DVec2;

use super::features::Edge;
use super::figure::{Figure, Form, signed_area};
use super::plane::{Flat, Run};
use crate::geometry::Rect;
use crate::id::NumberMap;

/// A hole is stored within so many figures of its letter.
const NEIGHBOURS: usize = 12;

/// The figures, in the order in which they are drawn.
pub fn figures(flat: &Flat) -> Vec<Figure> {
    let grain = 1e-7 * Rect::around(flat.points.iter().copied()).size().max_element();
    let key = |point: DVec2| ((point.x / grain) as i64 as u64, (point.y / grain) as i64 as u64);
    let mut mesh = Mesh::default();
    for run in &flat.runs {
        if let Run::Triangles(all) = run {
            all.iter().for_each(|corners| mesh.add(corners.map(|it| flat.points[it]), key));
        }
    }
    let (mut solids, mut drawn) = (mesh.solids().into_iter().peekable(), 0);
    let (mut figures, mut chain) = (Vec::new(), Vec::new());
    for run in &flat.runs {
        match run {
            Run::Triangles(all) => {
                drawn += all.len();
                figures.extend(curve(std::mem::take(&mut chain)));
                while let Some((_, solid)) = solids.next_if(|(first, _)| *first < drawn) {
                    figures.push(solid);
                }
            }
            Run::Curve(own) => {
                let points = &flat.points[own.clone()];
                // Some writers draw the border of their triangles too.
                let is_border = points.iter().all(|&it| mesh.indices.contains_key(&key(it)));
                if !is_border && !extend(&mut chain, points, 10.0 * grain) {
                    figures.extend(curve(std::mem::replace(&mut chain, points.to_vec())));
                }
            }
        }
    }
    figures.extend(curve(chain));
    let mut seen = NumberMap::default();
    figures.retain(|it| {
        let own = (key(it.bounds.min), key(it.bounds.max), key(it.edges[0][0]), it.edges.len());
        seen.insert(own, ()).is_none()
    });
    with_holes(without_hatching(figures))
}

/// Adds a curve to an open one at whose end it begins or ends.
fn extend(chain: &mut Vec<DVec2>, points: &[DVec2], reach: f64) -> bool {
    let (&[first, .., last], &[start, .., end]) = (&chain[..], points) else { return false };
    let meets = |a: DVec2, b: DVec2| a.abs_diff_eq(b, reach);
    // A line of no length within a curve is no dot.
    if points.iter().all(|&it| meets(it, last)) {
        return true;
    }
    if chain.iter().all(|&it| meets(it, start)) {
        chain.extend(points);
        return true;
    }
    if meets(first, last) || meets(start, end) {
        return false;
    }
    if chain.len() == 2 && !meets(last, start) && !meets(last, end) {
        chain.reverse();
    }
    match chain[chain.len() - 1] {
        tip if meets(tip, start) => chain.extend(&points[1..]),
        tip if meets(tip, end) => chain.extend(points.iter().rev().skip(1)),
        _ => return false,
    }
    true
}

fn curve(mut points: Vec<DVec2>) -> Option<Figure> {
    points.dedup();
    let (first, last) = (*points.first()?, *points.last()?);
    let edges = match points.len() {
        1 => vec![[first; 2]],
        _ => points.array_windows().copied().collect(),
    };
    let mut figure = Figure::new(edges, Form::Stroke);
    if points.len() > 3 && first.distance(last) <= 0.005 * figure.size() {
        figure.form = Form::Outline;
        if signed_area(&figure.edges) < 0.0 {
            figure.edges.reverse();
            figure.edges.iter_mut().for_each(|edge| edge.reverse());
        }
    }
    Some(figure)
}

/// Some writers fill an arrowhead or a dot with close parallel lines. Each such run becomes a solid.
fn without_hatching(figures: Vec<Figure>) -> Vec<Figure> {
    let are_parallel = |a: &Figure, b: &Figure| {
        let (&[[p, q]], &[[r, s]]) = (&a.edges[..], &b.edges[..]) else { return false };
        let (along, longer) = ((q - p).normalize_or_zero(), p.distance(q).max(r.distance(s)));
        along.perp_dot(s - r).abs() < 0.01 * longer
            && along.perp_dot(r - p).abs() > 1e-4 * longer
            && p.midpoint(q).distance(r.midpoint(s)) < 2.0 * longer
    };
    let runs = Vec::from_iter(figures.chunk_by(are_parallel).map(<[_]>::len));
    let (mut rest, mut figures) = (figures.into_iter(), Vec::new());
    for count in runs {
        let run = &rest.as_slice()[..count];
        let (first, last) = (run[0].bounds.centre(), run[count - 1].bounds.centre());
        let longest = run.iter().map(Figure::size).fold(0.0, f64::max);
        if count < 8 || first.distance(last) > 0.2 * longest * count as f64 {
            figures.extend(rest.by_ref().take(count));
            continue;
        }
        let is_left = |[from, to]: Edge| (last - first).perp_dot(to - from) < 0.0;
        let lines = rest.by_ref().take(count).map(|it| it.edges[0]);
        let lines = Vec::from_iter(lines.map(|it| if is_left(it) { it } else { [it[1], it[0]] }));
        let rim = lines.iter().map(|it| it[0]).chain(lines.iter().rev().map(|it| it[1]));
        let rim = Vec::from_iter(rim.chain([lines[0][0]]));
        figures.push(Figure::new(rim.array_windows().copied().collect(), Form::Solid));
    }
    figures
}

/// Triangles, joined where they share a corner.
#[derive(Default)]
struct Mesh {
    points: Vec<DVec2>,
    indices: NumberMap<(u64, u64), usize>,
    parents: Vec<usize>,
    /// Each runs anticlockwise.
    triangles: Vec<[usize; 3]>,
}

impl Mesh {
    fn add(&mut self, [a, b, c]: [DVec2; 3], key: impl Fn(DVec2) -> (u64, u64)) {
        let corners = if (b - a).perp_dot(c - a) < 0.0 { [a, c, b] } else { [a, b, c] };
        let corners = corners.map(|point| match self.indices.entry(key(point)) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                self.parents.push(self.points.len());
                self.points.push(point);
                *new.insert(self.points.len() - 1)
            }
        });
        let roots = corners.map(|it| root(&mut self.parents, it));
        roots.iter().for_each(|&it| self.parents[it] = roots[0].min(roots[1]).min(roots[2]));
        self.triangles.push(corners);
    }

    /// The border of each connected set of triangles, with the index of its first.
    fn solids(&mut self) -> Vec<(usize, Figure)> {
        let sides = |&[a, b, c]: &[usize; 3]| [(a, b), (b, c), (c, a)];
        // An inner edge is run along once each way.
        let mut uses = NumberMap::<_, i32>::default();
        uses.reserve(2 * self.triangles.len());
        for (a, b) in self.triangles.iter().flat_map(sides) {
            *uses.entry((a.min(b), a.max(b))).or_default() += b.cmp(&a) as i32;
        }
        // For each point, the points that the border runs on to.
        let mut onward = vec![Vec::new(); self.points.len()];
        let mut starts = Vec::new();
        for (index, (a, b)) in self.triangles.iter().flat_map(sides).enumerate() {
            let left = uses.entry((a.min(b), a.max(b))).or_default();
            if *left * b.cmp(&a) as i32 > 0 {
                *left -= b.cmp(&a) as i32;
                onward[a].push(b);
                starts.push((index / 3, a));
            }
        }
        let mut places = vec![usize::MAX; self.points.len()];
        let mut solids: Vec<(usize, Figure)> = Vec::new();
        for (first, start) in starts {
            let (mut border, mut at) = (Vec::new(), start);
            while let Some(next) = onward[at].pop() {
                border.push([self.points[at], self.points[next]]);
                at = next;
            }
            if border.is_empty() {
                continue;
            }
            let (mut border, place) =
                (Figure::new(border, Form::Solid), &mut places[root(&mut self.parents, start)]);
            let Some((_, solid)) = solids.get_mut(*place) else {
                *place = solids.len();
                solids.push((first, border));
                continue;
            };
            if border.size() > solid.size() {
                std::mem::swap(solid, &mut border);
            }
            solid.bounds = solid.bounds.union(border.bounds);
            solid.edges.extend(border.edges);
        }
        solids
    }
}

/// The first member of a set, by union-find.
pub fn root(parents: &mut [usize], mut member: usize) -> usize {
    while parents[member] != member {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    member
}

/// Gives each outline its holes.
fn with_holes(mut figures: Vec<Figure>) -> Vec<Figure> {
    let near =
        |index: usize| index.saturating_sub(NEIGHBOURS)..figures.len().min(index + NEIGHBOURS);
    let parent_of = |index: usize| {
        let own = Some(&figures[index]).filter(|own| own.form == Form::Outline)?;
        let holds = |other: &Figure| {
            other.form == Form::Outline
                && other.bounds.min.cmplt(own.bounds.min).all()
                && other.bounds.max.cmpgt(own.bounds.max).all()
                && own.edges.iter().step_by(own.outer / 6 + 1).all(|it| other.surrounds(it[0]))
        };
        let around = near(index).filter(|&other| holds(&figures[other]));
        around.min_by(|&a, &b| figures[a].size().total_cmp(&figures[b].size()))
    };
    let parents = Vec::from_iter((0..figures.len()).map(parent_of));
    let children = |index: usize| near(index).filter(|&it| parents[it] == Some(index)).collect();
    let children: Vec<Vec<usize>> = (0..figures.len()).map(children).collect();

    let mut is_hole = vec![false; figures.len()];
    let mut pending = Vec::from_iter((0..figures.len()).filter(|&it| parents[it].is_none()));
    while let Some(index) = pending.pop() {
        let within = Vec::from_iter(children[index].iter().map(|&it| &figures[it]));
        if !is_hole[index] && !within.is_empty() && are_holes(&figures[index], &within) {
            let edges = within.iter().flat_map(|it| &it.edges).map(|&[a, b]| [b, a]);
            let edges = Vec::from_iter(edges);
            figures[index].edges.extend(edges);
            children[index].iter().for_each(|&it| is_hole[it] = true);
        }
        pending.extend(&children[index]);
    }
    figures.into_iter().zip(is_hole).filter(|it| !it.1).map(|it| it.0).collect()
}

/// Tells the counters of a letter from the letters in a box or a ring, which leave a thicker wall.
fn are_holes(outer: &Figure, within: &[&Figure]) -> bool {
    let wall = outer.area() - within.iter().map(|it| it.area()).sum::<f64>();
    let length = outer.length() + within.iter().map(|it| it.length()).sum::<f64>();
    let is_thin = 2.0 * wall / length <= 0.3 * outer.size();
    let is_square = |[[a, b], [_, c]]: &[Edge; 2]| {
        let (first, second) = ((*b - *a).normalize_or_zero(), (*c - *b).normalize_or_zero());
        (first.dot(second) * first.perp_dot(second)).abs() < 0.01
    };
    let is_frame = outer.edges.array_windows().all(is_square) || outer.outer <= 6;
    match within {
        [only] if is_frame => only.outer <= 6 && wall < 0.7 * outer.area(),
        _ if is_frame => false,
        _ if !outer.is_convex() => is_thin,
        [only] if only.is_convex() => is_thin,
        _ => wall < 0.55 * outer.area(),
    }
}
