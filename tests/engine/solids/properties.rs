//! Seeded solids, whose area and volume follow from their profiles.

use std::f64::consts::{PI, TAU};

use callout_engine::SceneOptions;
use callout_engine::glam::{DAffine3, DQuat, DVec2, DVec3, EulerRot, dvec2};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::measure::measure;
use super::writer::{Piece, Seams, Surfaces, Writer, ball, polygon, spans};
use super::{meshed, sound};

/// The profile as many short chords.
fn chords(profile: &[Piece]) -> impl Iterator<Item = [DVec2; 2]> {
    spans(profile).flat_map(|(piece, end)| {
        (0..500).map(move |step| [step, step + 1].map(|i| piece.at(end, f64::from(i) / 500.0)))
    })
}

/// The area and the volume, by Pappus's theorems.
pub fn of_revolution(profile: &[Piece]) -> [f64; 2] {
    let area = chords(profile).map(|[a, b]| PI * (a.x + b.x) * a.distance(b));
    let volume = chords(profile).map(|[a, b]| PI / 3.0 * (a.x + b.x) * a.perp_dot(b));
    [area.sum(), volume.sum()]
}

#[track_caller]
fn assert_measures(mut writer: Writer, faces: &[u64], [area, volume]: [f64; 2]) {
    let solid = writer.solid(faces);
    writer.product("solid", &[solid]);
    let document = sound(&writer);
    // At the default tolerance, and at one that leaves little room for a wrong triangle.
    for (options, error) in
        [(SceneOptions::new(), 0.02), (SceneOptions::new().tolerance(0.004), 2e-3)]
    {
        let scene = meshed(&document, options);
        let (found, (_, body)) = (measure(&scene), scene.bodies().next().unwrap());
        assert_eq!(body.mesh().faces().len(), faces.len());
        assert_eq!(found.open_sides, 0);
        assert!(body.mesh().faces().iter().all(|face| face.solid().is_some()));
        assert!((found.area / area - 1.0).abs() < error / 2.0, "{found:?} for {area}");
        assert!((found.volume / volume - 1.0).abs() < error, "{found:?} for {volume}");
    }
}

fn placement() -> impl Strategy<Value = DAffine3> {
    let turned = ([0.0..TAU, 0.0..TAU, 0.0..TAU], [-500.0..500.0, -500.0..500.0, -500.0..500.0]);
    let turned = turned.prop_map(|([a, b, c], at)| {
        DAffine3::from_rotation_translation(DQuat::from_euler(EulerRot::ZXZ, a, b, c), at.into())
    });
    prop_oneof![1 => Just(DAffine3::IDENTITY), 3 => turned]
}

/// Anticlockwise about the origin, with its corners between 6 and 10 from there.
fn star() -> impl Strategy<Value = Vec<Piece>> {
    let corner = (6.0..10.0, prop_oneof![Just(0.0), 0.1..0.5, -0.5..-0.1]);
    prop::collection::vec(corner, 4..8).prop_map(|corners| {
        let step = TAU / corners.len() as f64;
        let piece = |(index, &(radius, sweep)): (usize, &(f64, f64))| Piece {
            start: DVec2::from_angle(index as f64 * step + 0.3) * radius,
            sweep,
        };
        corners.iter().enumerate().map(piece).collect()
    })
}

/// A turned part: from the axis, up through several radii, and back to the axis.
fn shaft() -> impl Strategy<Value = Vec<Piece>> {
    let step = (prop_oneof![Just(5.0), 3.0..9.0], prop_oneof![Just(0.0), 0.2..1.2, -0.8..-0.2]);
    let end = || prop_oneof![Just((0.0, 0.0)), (1.0..4.0, Just(0.0)), (2.0..4.0, 0.2..0.6)];
    (end(), prop::collection::vec(step, 2..5), end()).prop_map(|(foot, steps, head)| {
        let mut profile = vec![Piece { start: dvec2(0.0, -foot.0), sweep: foot.1 }];
        for (index, &(radius, sweep)) in steps.iter().enumerate() {
            let sweep = if index + 1 == steps.len() { head.1 } else { sweep };
            profile.push(Piece { start: dvec2(radius, index as f64 * 4.0), sweep });
        }
        let top = (steps.len() - 1) as f64 * 4.0 + head.0;
        profile.into_iter().chain([Piece { start: dvec2(0.0, top), sweep: 0.0 }]).collect()
    })
}

fn moved(profile: Vec<Piece>, by: DVec2) -> Vec<Piece> {
    profile.into_iter().map(|piece| Piece { start: piece.start + by, ..piece }).collect()
}

const SEAMS: [Seams; 3] = [Seams::None, Seams::One, Seams::Halves];
const SURFACES: [Surfaces; 4] =
    [Surfaces::Elementary, Surfaces::Swept, Surfaces::Splines, Surfaces::Offset];

#[test]
fn plain_solids_mesh_alike_however_they_are_written() {
    let half = |x: f64| Piece { start: dvec2(x, 0.0), sweep: PI };
    // The last is a torus whose tube is wider than its ring.
    let apple = [(-4.0, TAU - 2.0 * 0.6f64.acos()), (4.0, 0.0)];
    let profiles = [
        ball(5.0),
        polygon(&[[0.0, 0.0], [5.0, 0.0], [5.0, 8.0], [0.0, 8.0]]),
        polygon(&[[0.0, 0.0], [5.0, 0.0], [0.0, 8.0]]),
        polygon(&[[0.0, 0.0], [5.0, 0.0], [5.0, 2000.0], [0.0, 2000.0]]),
        vec![half(13.0), half(7.0)],
        apple.map(|(z, sweep)| Piece { start: dvec2(0.0, z), sweep }).into(),
    ];
    for profile in &profiles {
        for (seams, surfaces) in SEAMS.into_iter().flat_map(|it| SURFACES.map(|kind| (it, kind))) {
            println!("{profile:?}, {seams:?}, {surfaces:?}");
            let mut writer = Writer::default();
            let faces = writer.revolved(profile, seams, surfaces);
            assert_measures(writer, &faces, of_revolution(profile));
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: std::env::var("PROPTEST_CASES").map_or(48, |cases| cases.parse().unwrap()),
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 64,
        ..ProptestConfig::default()
    })]

    #[test]
    fn solids_of_revolution_are_watertight_and_of_the_right_size(
        profile in prop_oneof![shaft(), (star(), 12.0..40.0).prop_map(|(it, x)| moved(it, dvec2(x, 0.0)))],
        seams in prop::sample::select(&SEAMS),
        surfaces in prop::sample::select(&SURFACES),
        frame in placement(),
    ) {
        let mut writer = Writer::default();
        writer.frame = frame;
        let faces = writer.revolved(&profile, seams, surfaces);
        assert_measures(writer, &faces, of_revolution(&profile));
    }

    #[test]
    fn plates_with_holes_are_watertight_and_of_the_right_size(
        outline in star(),
        holes in prop::collection::vec(0.05..0.9, 0..4),
        height in 0.2..30.0,
        is_swept: bool,
        frame in placement(),
    ) {
        let hole = |(index, &radius): (usize, &f64)| {
            let ends = [radius, -radius].map(|x| Piece { start: dvec2(x, 0.0), sweep: -PI });
            moved(ends.into(), DVec2::from_angle(index as f64 * TAU / 3.0) * 1.1)
        };
        let profiles: Vec<_> = [outline].into_iter().chain(holes.iter().enumerate().map(hole)).collect();
        let all = || profiles.iter().flat_map(|profile| chords(profile));
        let base: f64 = all().map(|[a, b]| a.perp_dot(b) / 2.0).sum();
        let rim: f64 = all().map(|[a, b]| a.distance(b)).sum();
        let mut writer = Writer::default();
        writer.frame = frame;
        let faces = writer.prism(&profiles, height, is_swept);
        assert_measures(writer, &faces, [2.0 * base + rim * height, base * height]);
    }
}

#[test]
fn triangles_keep_within_the_tolerance_and_normals_are_the_surfaces() {
    let mut writer = Writer::default();
    let faces = writer.revolved(&ball(50.0), Seams::One, Surfaces::Splines);
    let solid = writer.solid(&faces);
    writer.product("ball", &[solid]);
    let document = sound(&writer);
    let mut counts = Vec::new();
    for tolerance in [0.2, 0.02] {
        let scene = meshed(&document, SceneOptions::new().tolerance(tolerance));
        let (_, body) = scene.bodies().next().unwrap();
        let middles = super::measure::triangles(body).map(|it| it.into_iter().sum::<DVec3>() / 3.0);
        let deepest = middles.map(|middle| 50.0 - middle.length()).fold(0.0, f64::max);
        assert!(deepest < 1.15 * tolerance, "{deepest} at {tolerance}");
        for (at, normal) in body.mesh().positions().iter().zip(body.mesh().normals()) {
            assert!((at / 50.0).distance(normal.as_dvec3()) < 2e-3, "{normal} at {at}");
        }
        counts.push(body.mesh().triangles().len());
    }
    assert!(counts[1] < 15 * counts[0], "{counts:?}");
}
