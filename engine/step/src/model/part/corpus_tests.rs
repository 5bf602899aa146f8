//! The parts in other systems' files, where the corpus is at hand.

use std::collections::HashSet;

use callout_core::diagnostic::Severity;
use callout_core::geometry::Bounds;
use callout_core::geometry::Camera;
use callout_core::id::InstanceId;
use callout_core::solid::Line as PartLine;
use glam::{DAffine3, DVec3, dvec3};

use super::tests::Wire;
use super::*;
use crate::model::links::referents;
use crate::part21::{Exchange, ReadOptions, attr};

fn for_each_part(test: impl Fn(&str, &Exchange, &Part)) {
    for file in crate::support::corpus_files(&["drawings", "more", "notes", "plain", "pmi"]) {
        let bytes = std::fs::read(&file).unwrap();
        let exchange = Exchange::read(bytes, &ReadOptions::default()).unwrap();
        let (assembly, name) = (Assembly::new(&exchange), file.display().to_string());
        let (mut part, mut diagnostics) = (Part::default(), Diagnostics::default());
        for root in assembly.roots().iter().map(|&root| exchange.get(root).unwrap()) {
            let shown = assembly.part(root, &Limits::default(), &|_| false, &mut diagnostics);
            part.include(&shown, &DAffine3::IDENTITY, &[], &[]);
        }
        let mut losses = diagnostics.as_slice().iter().filter(|it| it.severity != Severity::Note);
        assert_eq!(losses.next(), None, "{name}");
        assert!(part.placed.iter().all(|placed| placed.outline_faults().is_empty()), "{name}");
        assert!(!part.is_empty(), "{name}");
        test(&name, &exchange, &part);
    }
}

#[test]
fn every_edge_is_drawn_or_lies_between_faces_that_have_outlines() {
    for_each_part(|name, exchange, part| {
        // An edge that is sewn to another is among that one's names.
        let ids = |edge: &PartLine| [&[edge.id], &edge.geometry[..]].concat();
        let drawn: HashSet<InstanceId> = part.wire().iter().flat_map(ids).collect();
        let outlined: HashSet<InstanceId> =
            (part.placed.iter().flat_map(|placed| &placed.brep.faces))
                .filter(|face| face.trimmed().is_some_and(|face| face.elementary.is_some()))
                .map(|face| face.id)
                .collect();
        for face in exchange.instances_of(entity!("face")).filter(|f| !outlined.contains(&f.id())) {
            let edges = referents(face, attr!("face.bounds"))
                .flat_map(|bound| referents(bound, attr!("face_bound.bound")))
                .flat_map(|ring| referents(ring, attr!("path.edge_list")))
                .flat_map(|edge| referents(edge, attr!("oriented_edge.edge_element")));
            for edge in edges {
                assert!(drawn.contains(&edge.id()), "{name}: {edge:?} of {face:?}");
            }
        }
    });
}

/// An outline that leaks through a border, or is cut short of it, ends in mid air.
#[test]
fn outlines_end_on_other_lines() {
    for_each_part(|name, _, part| {
        let around = |all: Bounds, edge: &PartLine| all.union(edge.path.bounds());
        let size = part.wire().iter().fold(Bounds::EMPTY, around).size().length();
        let edges = lines(&part.wire(), size);
        for direction in [DVec3::X, DVec3::Y, DVec3::Z, dvec3(-3.0, 1.0, 2.0)] {
            let parallel = Camera::looking(DVec3::ZERO, direction, DVec3::ONE);
            for camera in [parallel, parallel.with_eye_distance(size * 3.0)] {
                let outlines = lines(&part.outlines(&camera), size);
                for (i, outline) in outlines.iter().enumerate() {
                    let [start, end] = [0, outline.points.len() - 1].map(|i| outline.points[i]);
                    let others = outlines[..i].iter().chain(&outlines[i + 1..]).chain(&edges);
                    let is_met = |point| others.clone().any(|line| line.touches(point));
                    let is_loop = start.distance(end) < outline.reach;
                    assert!(
                        is_loop || is_met(start) && is_met(end),
                        "{name}: {start} to {end}, {camera:?}"
                    );
                }
            }
        }
    });
}

/// A contour, and how near a point must be to touch it.
struct Line {
    points: Vec<DVec3>,
    bounds: Bounds,
    reach: f64,
}

fn lines(edges: &[PartLine], size: f64) -> Vec<Line> {
    let reach = size * 1e-3;
    let contours = edges.iter().flat_map(|edge| edge.path.flatten(reach / 10.0));
    let line = |points: Vec<DVec3>| Line {
        bounds: Bounds::around(points.iter().copied()).inflated(reach),
        points,
        reach,
    };
    contours.map(|contour| line(contour.points)).collect()
}

impl Line {
    fn touches(&self, point: DVec3) -> bool {
        let is_near = |&[a, b]: &[DVec3; 2]| {
            let share = (point - a).dot(b - a) / a.distance_squared(b).max(f64::MIN_POSITIVE);
            point.distance(a.lerp(b, share.clamp(0.0, 1.0))) < self.reach
        };
        point.clamp(self.bounds.min, self.bounds.max) == point
            && self.points.array_windows().any(is_near)
    }
}
