//! Single faces on balls and tori, where a border has a face on either side of it.

use std::collections::HashMap;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

use callout_engine::glam::{DVec2, DVec3, dvec2};
use callout_engine::{Scene, SceneOptions};

use super::measure::{measure, triangles};
use super::writer::{Writer, ball, list};
use super::{meshed, sound};
use crate::fixture::assert_near;

/// A ball has a major radius of 0. Its parameters are the angles round the axis and round the tube.
#[derive(Clone, Copy)]
struct Torus {
    major: f64,
    minor: f64,
}

const TOLERANCE: f64 = 0.005;
const RING: Torus = Torus { major: 10.0, minor: 3.0 };
const BALL: Torus = Torus { major: 0.0, minor: 5.0 };

/// Each side of a polygon, as so many steps.
fn sides(corners: &[[f64; 2]], steps: u32) -> impl Iterator<Item = Vec<DVec2>> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(move |(&from, &to)| {
        let at = |step| DVec2::from(from).lerp(to.into(), f64::from(step) / f64::from(steps));
        (0..=steps).map(at).collect()
    })
}

impl Torus {
    fn at(self, uv: DVec2) -> DVec3 {
        let tube = dvec2(self.major, 0.0) + DVec2::from_angle(uv.y) * self.minor;
        (DVec2::from_angle(uv.x) * tube.x).extend(tube.y)
    }

    /// What an anticlockwise polygon in the parameters encloses, by Green's theorem.
    fn area(self, corners: &[[f64; 2]]) -> f64 {
        let strip = |&[a, b]: &[DVec2; 2]| {
            let v = a.y.midpoint(b.y);
            self.minor * (self.major * v + self.minor * v.sin()) * (a.x - b.x)
        };
        sides(corners, 500).map(|side| side.array_windows().map(strip).sum::<f64>()).sum()
    }

    /// A face with that border. A side that is run twice is one edge.
    fn face(self, mut writer: Writer, surface: u64, corners: &[[f64; 2]]) -> Scene {
        let key = |at: DVec3| (at * 1e6).round().to_array().map(|it| it as i64);
        let (mut vertices, mut edges, mut border) = (HashMap::new(), HashMap::new(), Vec::new());
        for side in sides(corners, 60) {
            let points: Vec<DVec3> = side.into_iter().map(|uv| self.at(uv)).collect();
            if points.iter().all(|&point| key(point) == key(points[0])) {
                continue;
            }
            let is_new = !edges.contains_key(&key(points[30]));
            let edge = edges.entry(key(points[30])).or_insert_with(|| {
                let ends = [points[0], points[60]]
                    .map(|at| *vertices.entry(key(at)).or_insert_with(|| writer.vertex(at)));
                let points = list(points.iter().map(|&at| writer.point(at)));
                let curve = writer.add(format!("POLYLINE('',{points})"));
                writer.edge(ends, curve)
            });
            border.push((*edge, is_new));
        }
        let face = writer.face((surface, true), &[border]);
        writer.product("face", &[face]);
        meshed(&sound(&writer), SceneOptions::new().tolerance(TOLERANCE))
    }
}

/// The area of a face's mesh.
fn on_the_ring(corners: &[[f64; 2]]) -> f64 {
    let mut writer = Writer::default();
    let axes = writer.axes(DVec3::ZERO, DVec3::Z, DVec3::X);
    let surface = writer.add(format!("TOROIDAL_SURFACE('',#{axes},10.,3.)"));
    measure(&RING.face(writer, surface, corners)).area
}

const WHOLE_RING: f64 = 4.0 * PI * PI * RING.major * RING.minor;

#[test]
fn a_hole_whose_border_runs_along_a_seam_and_back_stays_a_hole() {
    let hole = [[1.0, 0.0], [1.0, -1.0], [-1.0, -1.0], [-1.0, 0.0], [-1.0, 1.0], [1.0, 1.0]];
    let with_seam = [&[[1.0, 0.0], [TAU - 1.0, 0.0]], &hole[..]].concat();
    assert_near([on_the_ring(&with_seam) / (WHOLE_RING + RING.area(&hole))], [1.0], 0.003);
}

#[test]
fn a_border_of_over_a_turn_holds_a_face_or_a_hole_by_its_direction() {
    for mut band in [
        [[0.0, 0.0], [7.0, 2.0], [7.0, 2.5], [0.0, 0.5]],
        [[0.0, 0.0], [0.5, 0.0], [2.5, 7.0], [2.0, 7.0]],
    ] {
        let (area, face) = (RING.area(&band), on_the_ring(&band));
        band.reverse();
        assert_near([face / area, on_the_ring(&band) / (WHOLE_RING - area)], [1.0; 2], 0.003);
    }
}

#[test]
fn a_border_that_crosses_the_seam_of_a_spline_has_no_gap_there() {
    for first in 0..8 {
        let start = 0.3 + 0.1 * f64::from(first);
        let mut cap = vec![[2.0, -0.6], [4.0, 0.1], [start + TAU, -0.2]];
        cap.extend([[start + TAU, FRAC_PI_2], [start, FRAC_PI_2], [start, -0.2]]);
        let mut writer = Writer::default();
        let surface = writer.spline_of_revolution(ball(BALL.minor)[0], dvec2(0.0, BALL.minor));
        let scene = BALL.face(writer, surface, &cap);
        assert_near([measure(&scene).area / BALL.area(&cap)], [1.0], 0.003);
        // What is patched over a gap lies off the surface.
        for corners in scene.bodies().flat_map(|(_, body)| triangles(body)) {
            let middle = corners.into_iter().sum::<DVec3>() / 3.0;
            assert_near([middle.length()], [BALL.minor], 1.5 * TOLERANCE);
        }
    }
}
