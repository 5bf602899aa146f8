//! The faces that a comparison names and tints.

use callout_engine::glam::{DVec3, dvec3};
use callout_engine::{
    Appearance, Backend, Camera, Diff, Document, EditKind, Preset, Rasteriser, SceneOptions,
    Subject,
};

use crate::fixture::{file, newest};

/// A block of 40 by 30 from the origin, whose faces are #110 to #115: -x, +x, -y, +y, -z and +z.
fn block(height: f64) -> String {
    let loops =
        [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];
    let corner =
        |i: i32| format!("<{},{},{}>", i % 2 * 40, i / 2 % 2 * 30, f64::from(i / 4) * height);
    let faces = loops.iter().zip(110..).map(|(corners, id)| {
        let (bound, ring, corners) = (id + 10, id + 20, corners.map(corner).join(","));
        format!("#{id}=FACE('',(#{bound}));#{bound}=FACE_OUTER_BOUND('',#{ring},.T.);#{ring}=POLY_LOOP('',({corners}));")
    });
    faces.collect::<String>()
        + "#101=FACETED_BREP('',#102);#102=CLOSED_SHELL('',(#110,#111,#112,#113,#114,#115));"
}

/// Its face is #202.
fn ball(x: f64, radius: f64, axis: &str) -> String {
    format!(
        "#200=MANIFOLD_SOLID_BREP('',#201);#201=CLOSED_SHELL('',(#202));
         #202=ADVANCED_FACE('',(),#203,.T.);#203=SPHERICAL_SURFACE('',@<{x},15,10>[{axis}],{radius:?});"
    )
}

fn part(preset: Preset, pieces: &[&str]) -> Document {
    let data = pieces.concat();
    let solids = if data.contains("#200=") { "#101,#200" } else { "#101" };
    let text = file("", &format!("{data}#100=SHAPE_REPRESENTATION('',({solids}),#2);"));
    newest().preset(preset).read(text).unwrap()
}

fn compare(old: &[&str], new: &[&str]) -> Diff {
    Diff::new(&part(Preset::NEWEST, old), &part(Preset::NEWEST, new))
}

/// The kind of each change, with the face's number in the new file, or else in the old.
fn faces(diff: &Diff) -> Vec<(EditKind, u64)> {
    let faces = diff.changes().iter().flat_map(|change| &change.faces);
    faces.map(|face| (face.kind, face.new.as_ref().or(face.old.as_ref()).unwrap().id.0)).collect()
}

#[test]
fn a_taller_block_has_its_top_moved_and_its_sides_reshaped() {
    let diff = compare(&[&block(20.0)], &[&block(22.5)]);
    let sides = (110..114).map(|id| (EditKind::Reshaped, id));
    assert_eq!(faces(&diff), [(EditKind::Moved, 115)].into_iter().chain(sides).collect::<Vec<_>>());
    let [change] = diff.changes() else { panic!("{diff:?}") };
    assert_eq!(change.subject, Subject::Part);
    assert!(change.to_string().contains("moved by 2.5 mm (0, 0, 2.5): face #115"), "{change}");
    let json = serde_json::to_value(&diff).unwrap();
    let top = &json["changes"][0]["faces"][0];
    assert_eq!(top["offset_mm"], serde_json::json!([0.0, 0.0, 2.5]));
    assert_eq!(top["old"]["centre_mm"], serde_json::json!([20.0, 15.0, 20.0]));
}

#[test]
fn a_face_with_no_edges_is_compared_by_its_surface() {
    let (block, old) = (block(20.0), ball(60.0, 8.0, "0,0,1"));
    let against = |new: &str| compare(&[&block, &old], &[&block, new]);
    assert_eq!(faces(&against(&ball(60.0, 8.0, "0,1,1"))), []);
    assert_eq!(faces(&against(&ball(60.01, 8.0, "0,0,1"))), [(EditKind::Moved, 202)]);
    assert_eq!(faces(&against("")), [(EditKind::Removed, 202)]);
    assert_eq!(faces(&compare(&[&block], &[&block, &old])), [(EditKind::Added, 202)]);
    let larger = against(&ball(60.0, 8.005, "0,0,1")).changes()[0].to_string();
    assert!(larger.contains("reshaped: face #202 sphere ⌀16.01 (was sphere ⌀16)"), "{larger}");
}

#[test]
fn a_new_colour_is_a_change_except_under_the_released_preset() {
    let red = "#300=STYLED_ITEM('',(#301),#113);#301=PRESENTATION_STYLE_ASSIGNMENT((#302));
        #302=SURFACE_STYLE_USAGE(.BOTH.,#303);#303=SURFACE_SIDE_STYLE('',(#304));
        #304=SURFACE_STYLE_FILL_AREA(#305);#305=FILL_AREA_STYLE('',(#306));#306=FILL_AREA_STYLE_COLOUR('',#12);
        #307=MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(#300),#2);";
    let block = block(20.0);
    let diff = compare(&[&block], &[&block, red]);
    assert_eq!(faces(&diff), [(EditKind::Restyled, 113)]);
    assert!(diff.changes()[0].to_string().contains("now #ff0000"));
    let released = Diff::new(&part(Preset::V0_1, &[&block]), &part(Preset::V0_1, &[&block, red]));
    assert!(released.changes().is_empty());
}

#[test]
fn the_overlay_tints_what_is_new_and_shows_what_has_gone() {
    let old = part(Preset::NEWEST, &[&block(20.0), &ball(60.0, 8.0, "0,0,1")]);
    let new = part(Preset::NEWEST, &[&block(25.0)]);
    let diff = Diff::new(&old, &new);
    let camera = Camera::looking(DVec3::ZERO, dvec3(-0.4, 1.0, -0.7), DVec3::Z);
    let scene =
        diff.overlay(&old, &new, diff.first_view(&new), &SceneOptions::new().camera(camera)).scene;
    let viewport = scene.viewport([400, 300]);
    let picture = Rasteriser::new(Backend::Cpu)
        .unwrap()
        .render(&scene, &viewport, &Appearance::default())
        .unwrap();
    crate::support::likeness::keep("changed-faces", &picture);
    let blueness = |point| {
        let at = viewport.project(point).unwrap();
        let [r, _, b, _] = picture.pixels().as_chunks().0[at.y as usize * 400 + at.x as usize];
        i32::from(b) - i32::from(r)
    };
    assert!(blueness(dvec3(20.0, 20.0, 25.0)) > 80);
    assert!((15..50).contains(&blueness(dvec3(20.0, 0.0, 8.0))));
    assert!(blueness(dvec3(60.0, 15.0, 10.0)) < -80);
}
