//! Sections, by an option and by a camera: their meshes, borders and hatching.

use std::f64::consts::PI;

use callout_engine::glam::DVec3;
use callout_engine::{
    Code, Document, Item, PartStyle, Preset, Role, Scene, SceneOptions, Section, Segment, Severity,
};
use proptest::prelude::*;

use crate::fixture::{Fixture, assert_near, newest};
use crate::hidden_lines::{
    cuboids, dashed, from, ink, model, paths, polylines, sheet, table, tube, turned,
};
use crate::solids::measure::{measure, triangles};
use crate::solids::writer::{Seams, Surfaces, Writer, list, polygon};
use crate::support;

const CUBE: [[f64; 3]; 2] = [[0.0; 3], [10.0; 3]];

fn plane(point: [f64; 3], normal: [f64; 3]) -> Section {
    Section::new(point.into(), normal.into()).unwrap()
}

fn cut(document: &Document, section: Section) -> Scene {
    document.part_scene(&SceneOptions::new().section(section)).unwrap()
}

fn cap_area(scene: &Scene) -> f64 {
    let areas = scene.bodies().flat_map(|(_, body)| {
        let caps = body.mesh().faces().iter().filter(|face| face.is_cap());
        caps.flat_map(|cap| triangles(body).take(cap.triangles().end).skip(cap.triangles().start))
    });
    areas.map(|[a, b, c]| (b - a).cross(c - a).length() / 2.0).sum()
}

fn hatches(scene: &Scene) -> Vec<&Item> {
    scene.items().map(|(_, item)| item).filter(|item| item.role() == Role::Hatch).collect()
}

/// Both halves are watertight, and add up to the whole. Gives the area of the cut.
#[track_caller]
fn halves(document: &Document, section: Section) -> f64 {
    let whole = measure(&document.part_scene(&SceneOptions::new()).unwrap());
    let scenes = [1.0, -1.0]
        .map(|side| cut(document, Section::new(section.point(), section.normal() * side).unwrap()));
    let [a, b] = scenes.each_ref().map(measure);
    assert_eq!([whole.open_sides, a.open_sides, b.open_sides], [0; 3]);
    assert_near([(a.volume + b.volume) / whole.volume], [1.0], 1e-6);
    cap_area(&scenes[0])
}

#[test]
fn the_side_that_the_normal_points_to_is_removed_and_the_cut_is_closed() {
    let document = Fixture::faulty(&cuboids(&[CUBE]).data).document;
    let left = measure(&cut(&document, plane([3.0, 0.0, 0.0], [2.0, 0.0, 0.0])));
    assert_near([left.volume, left.bounds.max.x, left.area], [300.0, 3.0, 320.0], 1e-9);
    // Through edges, through corners, along a face, and past it all.
    assert_near([halves(&document, plane([0.0; 3], [1.0, -1.0, 0.0]))], [141.421], 1e-3);
    assert_near([halves(&document, plane([10.0, 0.0, 0.0], [1.0; 3]))], [86.603], 1e-3);
    assert_near([halves(&document, plane([10.0; 3], [0.0, 0.0, 1.0]))], [100.0], 1e-9);
    assert_eq!(halves(&document, plane([20.0; 3], [0.0, 0.0, 1.0])), 0.0);
}

#[test]
fn a_section_needs_a_point_and_a_direction() {
    assert!(Section::new(DVec3::ZERO, DVec3::ZERO).is_err());
    assert!(Section::new(DVec3::NAN, DVec3::X).is_err());
    assert!(Section::new(DVec3::ZERO, DVec3::INFINITY).is_err());
    assert_eq!(plane([0.0; 3], [0.0, 1e-300, 0.0]).normal(), DVec3::Y);
}

#[test]
fn a_cut_tube_has_round_borders_and_hatching_between_them() {
    let document =
        Fixture::faulty(&turned(&tube(), Seams::Halves, Surfaces::Elementary).data).document;
    let across = plane([0.0, 0.0, 5.0], [0.0, 0.0, 1.0]);
    let scene = model(&document, dashed(from([0.0, 0.0, 1.0])).section(across));
    assert_near(ink(&scene), [16.0 * PI, 0.0, 0.0], 0.02);
    for (_, edge) in scene.items().filter(|(_, item)| item.role() == Role::Edge) {
        assert_near([edge.bounds().min.z], [5.0], 1e-6);
        assert!(paths(edge).all(|it| matches!(it.segments().nth(1), Some(Segment::Arc(_)))));
    }
    let [hatch] = hatches(&scene)[..] else { panic!() };
    assert!(polylines(hatch).len() > 20);
    for line in polylines(hatch) {
        let step = line[1] - line[0];
        assert_near([step.x, step.z], [step.y, 0.0], 1e-9);
        let radii = line.iter().map(|end| end.truncate().length());
        radii.for_each(|radius| assert_near([(radius - 4.0).abs()], [1.0], 0.005));
    }

    // Along the seams, and seen from behind, where the cut cannot be seen.
    let along = plane([0.0; 3], [0.0, -1.0, 0.0]);
    assert_near([halves(&document, along)], [32.0], 1e-9);
    let front = model(&document, dashed(from([0.0, -1.0, 0.0])).section(along));
    assert_near(ink(&front), [52.0, 0.0, 0.0], 0.02);
    assert!(hatches(&model(&document, dashed(from([0.0, 1.0, 0.0])).section(along))).is_empty());

    let wire = model(&document, SceneOptions::new().part_style(PartStyle::Wire).section(across));
    assert_eq!((hatches(&wire).len(), wire.bodies().len()), (1, 0));
    assert!(wire.extent().max.z < 5.001);
}

#[test]
fn a_wild_edge_beside_a_cut_makes_no_endless_hatching() {
    for wild in 0..3 {
        let mut writer = turned(&tube(), Seams::One, Surfaces::Elementary);
        let far = writer.axes(DVec3::Z * 1e9, DVec3::Z, DVec3::X);
        let circle = writer.data.lines().filter(|line| line.contains("=CIRCLE")).nth(wild).unwrap();
        let own = circle.split(',').nth(1).unwrap();
        writer.data = writer.data.replace(circle, &circle.replace(own, &format!("#{far}")));
        let options = dashed(from([1.0, -1.0, 1.0])).section(plane([0.0; 3], [0.3, -1.0, 0.0]));
        let scene = model(&Fixture::faulty(&writer.data).document, options);
        assert!(hatches(&scene).into_iter().all(|hatch| polylines(hatch).len() < 1000));
    }
}

#[test]
fn neighbours_are_hatched_in_different_directions() {
    let boxes =
        [CUBE, [[10.0, 0.0, 0.0], [20.0, 10.0, 10.0]], [[0.0, 10.0, 0.0], [20.0, 15.0, 10.0]]];
    let options = SceneOptions::new().section(plane([5.0; 3], [0.0, 0.0, 1.0]));
    let scene = model(&Fixture::faulty(&cuboids(&boxes).data).document, options);
    let direction = |hatch: &Item| (polylines(hatch)[0][1] - polylines(hatch)[0][0]).normalize();
    let [a, b, c] = Vec::from_iter(hatches(&scene).into_iter().map(direction))[..] else {
        panic!()
    };
    assert!([a.dot(b), b.dot(c), c.dot(a)].iter().all(|cos| cos.abs() < 0.9));
}

#[test]
fn an_open_shell_is_cut_and_gets_no_cap() {
    let mut writer = Writer::default();
    let faces = writer.cuboid(DVec3::ZERO, DVec3::splat(10.0));
    let shell = writer.add(format!("OPEN_SHELL('',{})", list(faces[1..].iter().copied())));
    let surface = writer.add(format!("SHELL_BASED_SURFACE_MODEL('',(#{shell}))"));
    writer.product("tray", &[surface]);
    let options = SceneOptions::new().section(plane([5.0; 3], [1.0, 0.0, 0.0]));
    let scene = model(&Fixture::faulty(&writer.data).document, options);
    assert_near([measure(&scene).area, cap_area(&scene)], [200.0, 0.0], 1e-9);
    assert!(hatches(&scene).is_empty());
}

/// A cube, and a saved view that clips it by some of the planes x = 5 (#111), y = 5 (#112) and
/// z = 5 (#113), in a context.
fn clipped(by: &str, more: &str, context: u64) -> String {
    let half = if context == 4 { 5.0 / 25.4 } else { 5.0 };
    format!(
        "{}#100=DRAUGHTING_MODEL('cut',(#101),#{context});
         #101=CAMERA_MODEL_D3_MULTI_CLIPPING('',@<0,0,0>[-1,-1,-1][1,-1,0],#102,({by}));
         #102=VIEW_VOLUME(.PARALLEL.,<0,0,0>,0.,0.,.F.,0.,.F.,.F.,#103);
         #103=PLANAR_BOX('',10.,10.,@<0,0>);#111=PLANE('',@<{half},0,0>[1,0,0][0,1,0]);
         #112=PLANE('',@<0,{half},0>[0,1,0][1,0,0]);#113=PLANE('',@<0,0,{half}>[0,0,1][1,0,0]);{more}",
        cuboids(&[CUBE]).data
    )
}

#[test]
fn a_camera_cuts_by_intersections_and_unions_of_planes() {
    const UNION: &str = "#120=CAMERA_MODEL_D3_MULTI_CLIPPING_UNION('',";
    const BOTH: &str = "#121=CAMERA_MODEL_D3_MULTI_CLIPPING_INTERSECTION('',(#111,#112));";
    let cases = [
        ("#111", String::new(), 500.0, 100.0),
        ("#111,#112,#113", String::new(), 125.0, 75.0),
        ("#120", format!("{UNION}(#111,#112));"), 750.0, 100.0),
        ("#120", format!("{UNION}(#111,#112,#113));"), 875.0, 75.0),
        ("#120,#113", format!("{UNION}(#111,#112));"), 375.0, 125.0),
        ("#120", format!("{UNION}(#121,#113));{BOTH}"), 625.0, 125.0),
    ];
    for ((by, more, volume, area), context) in cases.into_iter().zip([4, 2, 2, 2, 2, 2]) {
        let document = Fixture::faulty(&clipped(by, &more, context)).document;
        let scene = document.scene(document.view("cut").unwrap());
        let measures = measure(&scene);
        assert_near([measures.volume, cap_area(&scene)], [volume, area], 1e-6);
        assert_eq!(measures.open_sides, 0);
        assert!(document.report().diagnostics.iter().all(|it| it.code != Code::Uncut));
    }

    // With a corner taken out it has 21 edges: 9 whole, 3 halves, and 9 of length 5 at the cut.
    let document =
        Fixture::faulty(&clipped("#120", &format!("{UNION}(#111,#112,#113));"), 2)).document;
    let scene = document.scene(document.view("cut").unwrap());
    let edges = scene.items().filter(|(_, item)| item.role() == Role::Edge);
    let length = edges.flat_map(|(_, item)| paths(item)).map(|path| path.length()).sum();
    assert_near([length], [150.0], 1e-3);
    assert_eq!(hatches(&scene).len(), 3);
}

#[test]
fn the_released_picture_and_a_faulty_camera_are_uncut_and_say_so() {
    let is_uncut = |scene: Scene| {
        assert!(scene.extent().max.x >= 10.0);
        scene.diagnostics().iter().any(|it| it.code == Code::Uncut)
    };
    let [first, second] =
        [Preset::V0_1, Preset::V0_2].map(|it| Fixture::under(it, &clipped("#111", "", 2)).document);
    assert!(is_uncut(first.scene(first.view("cut").unwrap())));
    let wire = SceneOptions::new().part_style(PartStyle::Wire);
    assert!(is_uncut(second.scene_with(second.view("cut").unwrap(), &wire)));

    let cycle = "#120=CAMERA_MODEL_D3_MULTI_CLIPPING_UNION('',(#120,#111));";
    for (by, fault) in [("#103", (Code::Attributes, 103)), ("#120", (Code::Limit, 120))] {
        let fixture = Fixture::faulty(&clipped(by, cycle, 2));
        assert_eq!(fixture.remarks(Severity::Warning), [fault]);
        assert!(is_uncut(fixture.document.scene(fixture.document.view("cut").unwrap())));
    }
}

#[test]
fn a_camera_that_stands_beyond_the_part_still_sees_the_cut() {
    let kept = |placement: &str| {
        let data = clipped("#111", "", 2).replace("@<0,0,0>[-1,-1,-1][1,-1,0]", placement);
        let document = Fixture::faulty(&data).document;
        let bounds = measure(&document.scene(document.view("cut").unwrap())).bounds;
        [bounds.min.x, bounds.max.x]
    };
    assert_eq!(kept("@<50,0,0>[-1,0,0][0,1,0]"), [0.0, 5.0]);
    assert_eq!(kept("@<-50,0,0>[1,0,0][0,1,0]"), [0.0, 5.0]);
    assert_eq!(kept("@<50,0,0>[1,0,0][0,1,0]"), [5.0, 10.0]);
}

#[test]
fn a_view_on_a_sheet_is_cut_in_the_coordinates_of_its_model() {
    let data = sheet(&cuboids(&[CUBE]), "CAMERA_MODEL_D3_MULTI_CLIPPING", ",(#111)", 50.0);
    let Fixture { document, scene } =
        Fixture::faulty(&(data + "#111=PLANE('',@<4,0,0>[1,0,1][0,1,0]);"));
    assert_near([hatches(&scene)[0].bounds().max.x], [10.0], 1e-6);
    let options = SceneOptions::new().section(plane([0.0, 3.0, 0.0], [0.0, 1.0, 1.0]));
    let scene = document.scene_with(document.default_view(), &options);
    assert_near(hatches(&scene)[0].bounds().max.to_array(), [22.0, 8.0, 0.0], 1e-6);
}

proptest! {
    #![proptest_config(crate::properties::seeded(24))]

    #[test]
    fn the_halves_of_a_ring_are_watertight_and_add_up(
        point in [-6..6i32, -6..6, 0..5],
        normal in [-2..3i32, -2..3, 1..3],
    ) {
        let mut ring = polygon(&[[4.0, 0.0], [8.0, 0.0], [8.0, 2.0], [6.0, 4.0], [4.0, 4.0]]);
        ring[2].sweep = PI / 2.0;
        let document = Fixture::faulty(&turned(&ring, Seams::One, Surfaces::Elementary).data).document;
        halves(&document, plane(point.map(f64::from), normal.map(f64::from)));
    }
}

#[test]
fn the_areas_in_the_corpus_agree_with_occt() {
    let mut faults = Vec::new();
    table("sections.tsv", |document, row| {
        let normal = DVec3::AXES["XYZ".find(row[1]).unwrap()];
        let [at, theirs] = [row[2], row[3]].map(|cell| cell.parse::<f64>().unwrap());
        let ours = halves(document, Section::new(normal * at, normal).unwrap());
        println!("{row:?} {ours:.1} {:.2}%", (ours / theirs - 1.0) * 100.0);
        if (ours / theirs - 1.0).abs() > 0.01 {
            faults.push(format!("{row:?} is {ours:.1}"));
        }
    });
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn the_section_views_of_the_corpus_show_their_cut() {
    for (file, view) in [
        ("pmi/nist_ftc_11_asme1_ap242-e2.stp", "MBD_B"),
        ("pmi/ISO_14405-1_2016_Figure_17a-0.stp", "Section #1"),
        ("annotated/bug32087_part.stp", "2"),
    ] {
        let Some(path) = support::corpus(file) else { return };
        let document = newest().open(path).unwrap();
        let options = SceneOptions::new().part_style(PartStyle::HiddenLine);
        let scene = document.scene_with(document.view(view).unwrap(), &options);
        let seen = hatches(&scene).into_iter().flat_map(paths).map(|path| path.length());
        assert!(seen.sum::<f64>() > 50.0 && cap_area(&scene) > 0.0, "{file}");
        assert!(document.report().diagnostics.iter().all(|it| it.code != Code::Uncut), "{file}");
    }
}
