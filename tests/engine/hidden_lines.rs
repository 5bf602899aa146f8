//! Hidden-line removal, held to lengths that are worked out by hand and by OCCT.

use std::f64::consts::{PI, SQRT_2, TAU};

use callout_engine::glam::{DAffine3, DQuat, DVec2, DVec3, dvec2, dvec3};
use callout_engine::{
    Appearance, Camera, Document, Element, Item, PartStyle, Path, Preset, Role, Scene,
    SceneOptions, Segment,
};
use proptest::prelude::*;

use crate::fixture::{Fixture, assert_near, newest};
use crate::solids::measure::triangles;
use crate::solids::writer::{Piece, Seams, Surfaces, Writer, ball, polygon};
use crate::support;

/// Sees the model with this direction towards the eye.
pub fn from(towards_eye: [f64; 3]) -> Camera {
    let direction = -DVec3::from(towards_eye);
    let up = if direction.truncate() == DVec2::ZERO { DVec3::Y } else { DVec3::Z };
    Camera::looking(DVec3::ZERO, direction, up)
}

pub fn dashed(camera: Camera) -> SceneOptions {
    SceneOptions::new().part_style(PartStyle::Dashed).camera(camera).annotations(false)
}

pub fn model(document: &Document, options: SceneOptions) -> Scene {
    document.scene_with(document.view("model").unwrap(), &options)
}

/// A product of one solid for each list of faces.
pub fn product(write: impl FnOnce(&mut Writer) -> Vec<Vec<u64>>) -> Writer {
    let mut writer = Writer::default();
    let solids: Vec<u64> = write(&mut writer).iter().map(|faces| writer.solid(faces)).collect();
    writer.product("part", &solids);
    writer
}

pub fn cuboids(boxes: &[[[f64; 3]; 2]]) -> Writer {
    product(|writer| boxes.iter().map(|&[a, b]| writer.cuboid(a.into(), b.into())).collect())
}

pub fn turned(profile: &[Piece], seams: Seams, surfaces: Surfaces) -> Writer {
    product(|writer| vec![writer.revolved(profile, seams, surfaces)])
}

/// Of radii 3 and 5, from z = 0 to 8.
pub fn tube() -> Vec<Piece> {
    polygon(&[[3.0, 0.0], [5.0, 0.0], [5.0, 8.0], [3.0, 8.0]])
}

pub fn paths(item: &Item) -> impl Iterator<Item = Path> {
    item.elements().filter_map(|element| match element {
        Element::Curve { path, .. } => Some(path),
        _ => None,
    })
}

/// Each contour as fine chords.
pub fn polylines(item: &Item) -> Vec<Vec<DVec3>> {
    let mut all: Vec<Vec<DVec3>> = Vec::new();
    for segment in paths(item).flat_map(|path| Vec::from_iter(path.segments())) {
        let shares = (1..=96).map(|step| f64::from(step) / 96.0);
        match segment {
            Segment::Move(start) => all.push(vec![start]),
            Segment::Arc(arc) => {
                all.last_mut().unwrap().extend(shares.map(|t| arc.at(t * arc.sweep)))
            }
            Segment::Cubic([a, b, c, d]) => {
                all.last_mut().unwrap().extend((1..=8).map(|step| f64::from(step) / 8.0).map(|t| {
                    let middle = b.lerp(c, t);
                    a.lerp(b, t).lerp(middle, t).lerp(middle.lerp(c.lerp(d, t), t), t)
                }))
            }
            _ => all.last_mut().unwrap().push(segment.end()),
        }
    }
    all
}

fn is_dashed(item: &Item) -> bool {
    !item.stroke().unwrap().dashes().is_empty()
}

/// The lengths in the picture of the part's thick, thin and dashed lines, hatching aside.
pub fn ink(scene: &Scene) -> [f64; 3] {
    let lines = || {
        let items = scene.items().map(|(_, item)| item);
        items.filter(|item| matches!(item.role(), Role::Edge | Role::Outline))
    };
    let width = |item: &Item| item.stroke().unwrap().width();
    let (thick, mut lengths) = (lines().map(width).fold(0.0, f64::max), [0.0; 3]);
    for item in lines() {
        assert!(width(item) == thick && !is_dashed(item) || width(item) == thick / 2.0);
        let pen = if is_dashed(item) { 2 } else { usize::from(width(item) < thick) };
        for chord in polylines(item).iter().flat_map(|points| points.array_windows()) {
            let [a, b] = chord.map(|point| scene.camera().project(point));
            lengths[pen] += a.distance(b);
        }
    }
    lengths
}

fn ink_of(writer: &Writer, camera: Camera) -> [f64; 3] {
    ink(&model(&Fixture::faulty(&writer.data).document, dashed(camera)))
}

/// Ramanujan's formula, which is far closer than these tests need.
fn ellipse(a: f64, b: f64) -> f64 {
    PI * (3.0 * (a + b) - ((3.0 * a + b) * (a + 3.0 * b)).sqrt())
}

const CUBE: [[f64; 3]; 2] = [[0.0; 3], [10.0; 3]];

#[test]
fn a_cube_shows_nine_edges_and_hides_three_or_square_on_shows_four() {
    let (cube, edge) = (cuboids(&[CUBE]), 10.0 * (2.0f64 / 3.0).sqrt());
    assert_near(ink_of(&cube, from([1.0, -1.0, 1.0])), [9.0 * edge, 0.0, 3.0 * edge], 1e-6);
    assert_near(ink_of(&cube, from([0.0, 0.0, 1.0])), [40.0, 0.0, 0.0], 1e-6);

    let document = Fixture::faulty(&cube.data).document;
    let options = dashed(from([1.0, -1.0, 1.0]));
    let plain = model(&document, options.part_style(PartStyle::HiddenLine));
    assert_near(ink(&plain), [9.0 * edge, 0.0, 0.0], 1e-6);
    let by_depth = model(&document, options.exact_lines(false));
    assert_eq!((plain.has_exact_lines(), by_depth.has_exact_lines()), (true, false));
    assert_near(ink(&by_depth), [12.0 * edge, 0.0, 0.0], 1e-6);
}

#[test]
fn in_perspective_the_far_side_of_a_cube_is_smaller_and_hidden() {
    let camera = Camera::looking(dvec3(5.0, 5.0, 10.0), DVec3::NEG_Z, DVec3::Y);
    let ink = ink_of(&cuboids(&[CUBE]), camera.with_eye_distance(10.0));
    assert_near(ink, [40.0, 0.0, 20.0 + 4.0 * 2.5 * SQRT_2], 1e-6);
}

#[test]
fn a_line_that_runs_away_in_perspective_is_cut_where_it_goes_behind() {
    // From the eye at z = 20, the bar's edges at x = 4 and 4.5 go behind the plate's at x = 3.
    let boxes = [[[-3.0, -3.0, 9.0], [3.0, 3.0, 10.0]], [[4.0, 0.0, -60.0], [4.5, 0.5, 10.0]]];
    let camera = Camera::looking(DVec3::Z * 10.0, DVec3::NEG_Z, DVec3::Y).with_eye_distance(10.0);
    let scene = model(&Fixture::faulty(&cuboids(&boxes).data).document, dashed(camera));
    let visible = scene.items().filter(|(_, item)| !is_dashed(item));
    let lowest = visible.map(|(_, item)| item.bounds().min.z).fold(f64::MAX, f64::min);
    assert_near([lowest], [20.0 - 40.0 / 3.0], 1e-6);
}

#[test]
fn a_tube_is_the_same_however_it_is_written() {
    let (rim, bore) = (ellipse(5.0, 5.0 / SQRT_2), ellipse(3.0, 3.0 / SQRT_2));
    let side = 8.0 / SQRT_2;
    for seams in [Seams::None, Seams::One, Seams::Halves] {
        for surfaces in [Surfaces::Elementary, Surfaces::Swept] {
            let tube = turned(&tube(), seams, surfaces);
            let [thick, _, hidden] = ink_of(&tube, from([0.0, -1.0, 0.0]));
            assert_near([thick, hidden], [36.0, 16.0], 0.02);
            let [thick, _, hidden] = ink_of(&tube, from([1.0, 0.0, 1.0]));
            let expected = [1.5 * rim + bore + 2.0 * side, 0.5 * rim + bore + 2.0 * side];
            assert_near([thick, hidden], expected, 0.03);
        }
    }
    let tube = turned(&tube(), Seams::One, Surfaces::Elementary);
    assert_near(ink_of(&tube, from([0.0, 0.0, 1.0])), [TAU * 8.0, 0.0, 0.0], 0.02);
}

#[test]
fn arcs_stay_arcs_with_their_ids_and_end_on_the_silhouettes() {
    let document =
        Fixture::faulty(&turned(&tube(), Seams::One, Surfaces::Elementary).data).document;
    let scene = model(&document, dashed(from([1.0, -2.0, 1.5])));
    let mut ends: [Vec<DVec3>; 2] = Default::default();
    for (_, item) in scene.items() {
        let source = document.source(item.id().unwrap()).unwrap();
        let is_edge = item.role() == Role::Edge;
        assert_eq!(source.type_name, if is_edge { "edge_curve" } else { "advanced_face" });
        for segment in paths(item).flat_map(|path| Vec::from_iter(path.segments())) {
            match segment {
                Segment::Arc(_) => assert!(is_edge),
                Segment::Line(_) => assert!(!is_edge),
                Segment::Cubic(_) => panic!("{segment:?}"),
                _ => {}
            }
        }
        let contours = polylines(item);
        let own = contours.iter().flat_map(|points| [points[0], points[points.len() - 1]]);
        if is_edge == is_dashed(item) {
            ends[usize::from(is_edge)].extend(own);
        }
    }
    let at_foot: Vec<_> = ends[0].iter().filter(|end| end.z < 1.0).collect();
    assert_eq!(at_foot.len(), 2);
    for foot in at_foot {
        assert!(ends[1].iter().any(|end| end.distance(*foot) < 0.02), "{foot} in {:?}", ends[1]);
    }
}

#[test]
fn balls_cones_and_freeform_faces_have_silhouettes() {
    for surfaces in [Surfaces::Elementary, Surfaces::Splines] {
        let ball = turned(&ball(5.0), Seams::One, surfaces);
        assert_near(ink_of(&ball, from([1.0, -2.0, 1.5])), [TAU * 5.0, 0.0, 0.0], 0.03);
    }
    let cone = polygon(&[[0.0, 0.0], [3.0, 0.0], [0.0, 4.0]]);
    let cone = turned(&cone, Seams::One, Surfaces::Elementary);
    assert_near(ink_of(&cone, from([0.0, -1.0, 0.0])), [16.0, 0.0, 0.0], 0.02);

    let ball = Fixture::faulty(&turned(&ball(5.0), Seams::One, Surfaces::Elementary).data).document;
    let scene = model(&ball, dashed(from([1.0, -2.0, 1.5])));
    let outline = scene.items().flat_map(|(_, item)| paths(item)).next().unwrap();
    assert!(matches!(outline.segments().nth(1), Some(Segment::Arc(_))), "{outline:?}");
}

#[test]
fn tangent_edges_are_thin_unless_they_are_the_outline_and_are_never_dashed() {
    let mut slot = polygon(&[[0.0, -2.0], [10.0, -2.0], [10.0, 2.0], [0.0, 2.0]]);
    (slot[1].sweep, slot[3].sweep) = (PI, PI);
    let key = product(|writer| vec![writer.prism(&[slot], 3.0, false)]);
    assert_near(ink_of(&key, from([0.0, -1.0, 0.0])), [34.0, 6.0, 0.0], 0.02);
    assert_near(ink_of(&key, from([1.0, 0.0, 0.0])), [14.0, 0.0, 0.0], 0.02);
}

#[test]
fn components_hide_one_another_even_where_they_run_into_each_other() {
    let top = from([0.0, 0.0, 1.0]);
    let below = [[5.0, 5.0, -20.0], [15.0, 15.0, -10.0]];
    assert_near(ink_of(&cuboids(&[CUBE, below]), top), [70.0, 0.0, 10.0], 1e-6);
    let stack = [0.0, 20.0, 40.0].map(|z| [[0.0, 0.0, z], [10.0, 10.0, z + 5.0]]);
    let scene = model(&Fixture::faulty(&cuboids(&stack).data).document, dashed(top));
    assert_near(ink(&scene), [40.0, 0.0, 0.0], 1e-6);
    assert!(scene.items().all(|(_, item)| item.bounds().min.z == 45.0), "the nearest is drawn");
    let beside = [[10.0, 0.0, 0.0], [20.0, 10.0, 10.0]];
    assert_near(ink_of(&cuboids(&[CUBE, beside]), top), [70.0, 0.0, 0.0], 1e-6);

    // A pin sunk into the cube's top goes out of sight at z = 10.
    let pin = cuboids(&[CUBE, [[4.0, 4.0, 7.0], [6.0, 6.0, 11.0]]]);
    let scene = model(&Fixture::faulty(&pin.data).document, dashed(from([1.0, -2.0, 3.0])));
    let of_pin = scene.items().filter(|(_, it)| !is_dashed(it) && it.bounds().max.z == 11.0);
    let lowest = of_pin.map(|(_, item)| item.bounds().min.z).fold(f64::MAX, f64::min);
    assert_near([lowest], [10.0], 0.01);
}

#[test]
fn a_hidden_line_begins_and_ends_with_a_dash() {
    let scene =
        model(&Fixture::faulty(&cuboids(&[CUBE]).data).document, dashed(from([1.0, -2.0, 3.0])));
    let hidden = Vec::from_iter(scene.items().filter(|(_, item)| is_dashed(item)));
    assert_eq!(hidden.len(), 3);
    for (_, item) in hidden {
        let &[dash, gap] = item.stroke().unwrap().dashes() else { panic!() };
        let count = (10.0 + gap) / (dash + gap);
        assert_near([count, dash / gap], [count.round(), 4.0], 1e-6);
    }
}

/// A sheet that shows a shape from +z, with more attributes or none for its camera.
pub fn sheet(writer: &Writer, camera: &str, attributes: &str, window: f64) -> String {
    let shape = writer.data.split_once("=SHAPE_REPRESENTATION").unwrap().0;
    let shape = shape.rsplit_once('#').unwrap().1;
    format!(
        "{}#100=DRAWING_SHEET_REVISION('',(#101),#1,'');#101=CAMERA_IMAGE('',#102,#105);
         #102=CAMERA_USAGE(#103,#{shape});#103={camera}('',@<0,0,0>,#104{attributes});
         #104=VIEW_VOLUME(.PARALLEL.,<0,0,100>,0.,0.,.F.,0.,.F.,.T.,#106);
         #105=PLANAR_BOX('',{twice:?},{twice:?},@<0,0>);
         #106=PLANAR_BOX('',{window:?},{window:?},@<-1,-1>);",
        writer.data,
        twice = 2.0 * window
    )
}

#[test]
fn a_sheet_takes_any_style_and_obeys_a_camera_that_removes_hidden_lines() {
    let boxes = cuboids(&[CUBE, [[5.0, 5.0, -20.0], [15.0, 15.0, -10.0]]]);
    let asking = |flag| sheet(&boxes, "CAMERA_MODEL_D3_WITH_HLHSR", flag, 50.0);
    assert_near(ink(&Fixture::faulty(&asking(",.T.")).scene), [140.0, 0.0, 0.0], 1e-6);
    let released = Fixture::under(Preset::V0_1, &asking(",.T."));
    assert!(ink(&released.scene)[0] >= 160.0, "0.1 draws every edge");
    let Fixture { document, scene } = Fixture::faulty(&asking(",.F."));
    assert!(ink(&scene)[0] >= 160.0);

    let styled = |document: &Document, style| {
        document.scene_with(document.default_view(), &SceneOptions::new().part_style(style))
    };
    let scene = styled(&document, PartStyle::Dashed);
    assert_near(ink(&scene), [140.0, 0.0, 20.0], 1e-6);
    assert!(scene.extent().size().z < 1.0 && scene.bodies().len() == 0);

    // The window ends at x = 11 of the model, which is 24 on the sheet, and so must the faces.
    let narrow = Fixture::faulty(&sheet(&boxes, "CAMERA_MODEL_D3", "", 12.0)).document;
    let scene = styled(&narrow, PartStyle::Shaded);
    assert_near([scene.bodies().next().unwrap().1.bounds().max.x], [24.0], 1e-6);
    let viewport = scene.viewport([100, 100]);
    let pixel = viewport.project(dvec3(10.0, 10.0, 0.0)).unwrap();
    assert!(scene.pick_face(&viewport, &Appearance::default(), pixel).is_some());
}

/// Whether a line of sight from a point meets any triangle that is well clear of the point.
fn is_covered(scene: &Scene, point: DVec3, clearance: f64) -> bool {
    let sight = -scene.camera().direction();
    scene.bodies().flat_map(|(_, body)| triangles(body)).any(|corners| {
        let [a, b, c] = corners.map(|corner| corner - point);
        let normal = (b - a).cross(c - a).normalize_or_zero();
        [a.cross(b), b.cross(c), c.cross(a)].iter().all(|side| side.dot(sight) >= 0.0)
            && normal.dot(a) > clearance
    })
}

proptest! {
    #![proptest_config(crate::properties::seeded(24))]

    #[test]
    fn among_boxes_each_stretch_is_dashed_exactly_if_a_ray_from_it_is_stopped(
        boxes in prop::collection::vec(([0.0..10.0f64, 0.0..10.0, 0.0..10.0], 2.0..8.0f64), 1..4),
        eye in [0.2..1.0f64, -1.0..-0.2, 0.2..1.0],
    ) {
        let boxes = boxes.iter().map(|&(min, side): &([f64; 3], f64)| [min, min.map(|n| n + side)]);
        let document = Fixture::faulty(&cuboids(&Vec::from_iter(boxes)).data).document;
        let scene = model(&document, dashed(from(eye)));
        let mut wrong = 0.0;
        for (_, item) in scene.items() {
            for &[a, b] in polylines(item).iter().flat_map(|points| points.array_windows()) {
                let points = (0..10).map(|step| a.lerp(b, (f64::from(step) + 0.5) / 10.0));
                let wrongs = points.filter(|&it| is_covered(&scene, it, 1e-6) != is_dashed(item));
                wrong += wrongs.count() as f64 * a.distance(b) / 10.0;
            }
        }
        prop_assert!(wrong < 0.002 * ink(&scene).iter().sum::<f64>(), "{wrong}");
    }

    #[test]
    fn turning_a_part_with_its_camera_changes_no_length(
        turn in [-2.0..2.0f64, -2.0..2.0, -2.0..2.0],
        tilt in 0.3..1.2f64,
    ) {
        let mut ring = polygon(&[[4.0, 0.0], [8.0, 0.0], [8.0, 2.0], [6.0, 4.0], [4.0, 4.0]]);
        ring[2].sweep = PI / 2.0;
        let lengths = [DQuat::IDENTITY, DQuat::from_scaled_axis(turn.into())].map(|turn| {
            let part = product(|writer| {
                writer.frame = DAffine3::from_quat(turn);
                vec![writer.revolved(&ring, Seams::Halves, Surfaces::Elementary)]
            });
            let DVec2 { x, y } = dvec2(tilt.cos(), tilt.sin());
            ink_of(&part, Camera::looking(DVec3::ZERO, turn * dvec3(x, 0.3, -y), turn * DVec3::Z))
        });
        // Near a cusp the mesh decides whether the short tail of a silhouette is hidden.
        assert_near(lengths[0], lengths[1], 2.0);
    }
}

/// The rows of a table of the corpus, each with its document.
pub fn table(name: &str, mut row: impl FnMut(&Document, &[&str])) {
    let Some(path) = support::corpus(name) else { return };
    let text = std::fs::read_to_string(path).unwrap();
    let rows: Vec<Vec<&str>> = text.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert!(!rows.is_empty());
    for rows in rows.chunk_by(|a, b| a[0] == b[0]) {
        let document = newest().open(support::corpus(rows[0][0]).unwrap()).unwrap();
        rows.iter().for_each(|cells| row(&document, cells));
    }
}

#[test]
fn the_lengths_in_the_corpus_agree_with_occt() {
    let mut faults = Vec::new();
    table("hidden-lines.tsv", |document, row| {
        let eye = if row[1] == "top" { [0.0, 0.0, 1.0] } else { [1.0, -1.0, 1.0] };
        let [thick, thin, hidden] = ink(&model(document, dashed(from(eye))));
        let ours = [thick, thick + thin, hidden];
        println!("{row:?} {ours:.1?}");
        let theirs = row[2..].iter().map(|cell| cell.parse::<f64>().unwrap());
        if theirs.zip(ours).any(|(theirs, ours)| (ours - theirs).abs() > (0.02 * theirs).max(2.0)) {
            faults.push(format!("{row:?} is {ours:.1?}"));
        }
    });
    assert!(faults.is_empty(), "{faults:#?}");
}
