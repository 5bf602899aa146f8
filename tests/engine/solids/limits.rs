//! Very fine meshes, vast assemblies, a host's own limits, and parts too far out for STL.

use std::f64::consts::TAU;

use callout_engine::glam::{DAffine3, DVec3, dvec3};
use callout_engine::{Code, Limits, Scene, SceneOptions, to_stl};

use super::measure::triangles;
use super::writer::{Seams, Surfaces, Writer, ball, polygon};
use super::{cube, meshed, sound};
use crate::fixture::{Fixture, assert_near, portable};

fn names_limit(scene: &Scene, name: &str) -> bool {
    let mut said = scene.diagnostics().iter().filter(|it| it.code == Code::Limit);
    said.any(|it| it.message.contains(&format!("{name} limit")))
}

#[test]
fn a_finely_meshed_cone_has_two_triangles_for_each_chord_and_keeps_its_tolerance() {
    let mut writer = Writer::default();
    let profile = polygon(&[[0.0, 0.0], [29.0, 0.0], [25.0, 8.0], [0.0, 8.0]]);
    let faces = writer.revolved(&profile, Seams::One, Surfaces::Elementary);
    let solid = writer.solid(&faces);
    writer.product("cone", &[solid]);
    let scene = meshed(&sound(&writer), SceneOptions::new().tolerance(1e-4));
    let (_, body) = scene.bodies().next().unwrap();
    let side = body.mesh().faces()[1].triangles();
    // Edges are sampled to half the tolerance, and a chord over an angle a strays by r a² / 8.
    let chords = TAU / (8.0 * 0.5e-4 / 29.0_f64).sqrt();
    assert!(side.len() as f64 <= 2.0 * chords, "{side:?}");
    for [a, b, c] in triangles(body).take(side.end).skip(side.start) {
        for point in [a.midpoint(b), b.midpoint(c), c.midpoint(a)] {
            let off = (point.truncate().length() - 29.0 + point.z / 2.0) / 1.25_f64.sqrt();
            assert!(off.abs() <= 1e-4, "{off}");
        }
    }
}

#[test]
fn a_tolerance_that_would_take_a_billion_triangles_is_refused_by_the_limits_name() {
    for seams in [Seams::None, Seams::Halves] {
        let mut writer = Writer::default();
        let faces = writer.revolved(&ball(50.0), seams, Surfaces::Elementary);
        let solid = writer.solid(&faces);
        writer.product("ball", &[solid]);
        let scene = sound(&writer).part_scene(&SceneOptions::new().tolerance(1e-7)).unwrap();
        assert!(
            scene.bodies().len() == 0 && names_limit(&scene, "triangles"),
            "{:?}",
            scene.diagnostics()
        );
    }
}

/// A cube that is doubled so many times, and beside it a ball.
fn doubled(levels: i32) -> Writer {
    let mut writer = Writer::default();
    let (.., mut shape) = cube(&mut writer);
    for level in 0..levels {
        let step = DVec3::AXES[level as usize % 3] * 12.0 * 2f64.powi(level / 3);
        let uses = [DVec3::ZERO, step].map(|offset| writer.instance(shape, offset));
        shape = writer.product("level", &uses);
    }
    let faces = writer.revolved(&ball(5.0), Seams::None, Surfaces::Elementary);
    let solid = writer.solid(&faces);
    let ball = writer.product("ball", &[solid]);
    let uses = [shape, ball].map(|shape| writer.instance(shape, DVec3::ZERO));
    writer.product("top", &uses);
    writer
}

#[test]
fn an_assembly_far_past_the_limit_on_items_shows_a_few_of_each_component() {
    let scene = meshed(&sound(&doubled(8)), SceneOptions::new());
    assert_eq!(scene.bodies().len(), 256 + 1);
    let document = Fixture::faulty(&doubled(40).data).document;
    let scene = document.part_scene(&SceneOptions::new()).unwrap();
    assert!(names_limit(&scene, "items") && (100..10_000).contains(&scene.bodies().len()));
    assert!(scene.bodies().any(|(_, body)| &*body.path().last().unwrap().name == "ball"));
}

#[test]
fn an_annotation_is_placed_as_deep_in_an_assembly_as_the_host_allows() {
    let mut writer = Writer::default();
    let (.., mut shape) = cube(&mut writer);
    let innermost = shape;
    for _ in 0..70 {
        let placed = writer.instance(shape, DVec3::X);
        let outer = writer.product("level", &[placed]);
        // `Writer::product` writes the definition two instances before the shape.
        writer.add(format!(
            "NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#{},#{},$)",
            outer - 2,
            shape - 2
        ));
        shape = outer;
    }
    writer.data += &format!(
        "#100=ANNOTATION_CURVE_OCCURRENCE('',(#20),#101); #101=POLYLINE('',(<0,0,0>,<1,0,0>));
         #102=DRAUGHTING_MODEL('',(#100,#103),#2); #103=MAPPED_ITEM('',#104,@<0,0,0>);
         #104=REPRESENTATION_MAP(@<0,0,0>,#{innermost});"
    );
    let mut limits = Limits::default();
    limits.mapping_depth = 100;
    let fixture = Fixture::with(&portable().limits(limits), "", &writer.data);
    assert_near([fixture.item(100).bounds().min.x], [70.0], 1e-9);
}

#[test]
fn a_part_too_far_out_for_stl_is_moved_and_the_title_says_from_where() {
    let stl = |at: DVec3| {
        let mut writer = Writer::default();
        writer.frame = DAffine3::from_translation(at);
        cube(&mut writer);
        let bytes = to_stl(&meshed(&sound(&writer), SceneOptions::new())).unwrap();
        let title = String::from_utf8_lossy(&bytes[..80]).trim_end_matches('\0').to_owned();
        let records = bytes[84..].as_chunks::<50>().0.iter();
        let ys = records.map(|it| f32::from_le_bytes(it[16..20].try_into().unwrap()));
        (title, (bytes.len() - 84) / 50, ys.fold(f32::MAX, f32::min))
    };
    assert_eq!(stl(dvec3(0.0, 1e5, 0.0)), ("callout, in millimetres".into(), 12, 1e5));
    let far = stl(dvec3(4.5e8, 5.4e9 + 20.0, 0.0));
    assert_eq!(far, ("callout, in millimetres from 4.5e8,5.4e9,0e0".into(), 12, 20.0));
}
