//! Closed shells whose faces have edges and vertices of their own.

use std::f64::consts::PI;

use callout_engine::glam::{DVec3, dvec3};
use callout_engine::{Code, Role, Scene, SceneOptions, Section};

use super::measure::measure;
use super::writer::Writer;
use super::{codes, cube, sound};
use crate::fixture::assert_near;

/// A circle of radius 5 about the z axis, with its vertex at an angle.
fn ring(writer: &mut Writer, z: f64, angle: f64) -> u64 {
    let axes = writer.axes(DVec3::Z * z, DVec3::Z, DVec3::X);
    let circle = writer.add(format!("CIRCLE('',#{axes},5.)"));
    let vertex = writer.vertex(dvec3(5.0 * angle.cos(), 5.0 * angle.sin(), z));
    writer.edge([vertex; 2], circle)
}

/// Makes a product of a solid, in a context with an accuracy of 0.001 mm, and cuts it at z = 3.
fn cut(mut writer: Writer, faces: &[u64]) -> (Scene, u64) {
    let solid = writer.solid(faces);
    let shape = writer.product("part", &[solid]);
    let accuracy =
        writer.add("UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.001),#5,'','')".into());
    let context = writer.add(format!(
        "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#{accuracy}))
          GLOBAL_UNIT_ASSIGNED_CONTEXT((#5,#6))REPRESENTATION_CONTEXT('',''))"
    ));
    let start = format!("#{shape}=SHAPE_REPRESENTATION('',(#{solid}),");
    writer.data = writer.data.replace(&format!("{start}#2)"), &format!("{start}#{context})"));
    let section = Section::new(DVec3::Z * 3.0, DVec3::Z).unwrap();
    let options = SceneOptions::new().tolerance(0.001).section(section);
    (sound(&writer).part_scene(&options).unwrap(), solid)
}

/// A pin 8 long whose ends lie a `gap` off its side, and have their vertices at another `angle`.
fn loose_pin(gap: f64, angle: f64) -> (Writer, Vec<u64>) {
    let mut writer = Writer::default();
    let tube = writer.add("CYLINDRICAL_SURFACE('',@<0,0,0>,5.)".into());
    let rims = [(0.0, true), (8.0, false)]
        .map(|(z, forwards)| vec![(ring(&mut writer, z, 0.0), forwards)]);
    let mut faces = vec![writer.face((tube, true), &rims)];
    for (z, is_top) in [(-gap, false), (8.0 + gap, true)] {
        let axes = writer.axes(DVec3::Z * z, DVec3::Z, DVec3::X);
        let (plane, rim) = (writer.add(format!("PLANE('',#{axes})")), ring(&mut writer, z, angle));
        faces.push(writer.face((plane, is_top), &[vec![(rim, is_top)]]));
    }
    (writer, faces)
}

#[test]
fn faces_that_meet_within_the_accuracy_are_sewn_and_capped() {
    for (gap, angle) in [(0.0, 0.0), (5e-4, 0.0), (0.0, 1.0), (5e-4, 4.0)] {
        let (writer, faces) = loose_pin(gap, angle);
        let (scene, _) = cut(writer, &faces);
        let found = measure(&scene);
        assert_eq!((codes(&scene), found.open_sides), (vec![], 0), "{gap} {angle}");
        assert_near([found.volume / (PI * 25.0 * 3.0)], [1.0], 1e-3);
    }
}

#[test]
fn a_wider_gap_stays_open_and_a_cut_says_so() {
    let (writer, faces) = loose_pin(0.005, 0.0);
    let (scene, solid) = cut(writer, &faces);
    assert_eq!(codes(&scene), [(Code::Geometry, solid)]);
    assert!(measure(&scene).open_sides > 0);
}

#[test]
fn a_sewn_edge_is_drawn_once_and_answers_to_both_its_ids() {
    let (mut writer, faces) = loose_pin(0.0, 0.0);
    let solid = writer.solid(&faces);
    writer.product("pin", &[solid]);
    let document = sound(&writer);
    let scene = document.scene(document.default_view());
    let edges = scene.items().map(|(_, item)| item).filter(|item| item.role() == Role::Edge);
    let names = Vec::from_iter(edges.map(|it| [&[it.id().unwrap()], it.geometry()].concat()));
    assert_eq!(names.len(), 2);
    for line in writer.data.lines().filter(|line| line.contains("=EDGE_CURVE")) {
        assert!(names.concat().iter().any(|id| line.starts_with(&format!("#{}=", id.0))), "{line}");
    }
}

#[test]
fn facets_whose_corners_differ_by_rounding_are_sewn() {
    let mut writer = Writer::default();
    let (faces, ..) = cube(&mut writer);
    writer.data.truncate(writer.data.find(&format!("#{}=", faces[5] + 1)).unwrap());
    writer.data = writer.data.replacen("10.000000000000", "10.0002", 5);
    let found = measure(&cut(writer, &faces).0);
    assert_near([found.volume, found.open_sides as f64], [300.0, 0.0], 0.02);
}
