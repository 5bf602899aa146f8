//! Texts in space are turned within their own boxes, so that any camera can read them.

use callout_engine::glam::{DVec2, DVec3, dvec3};
use callout_engine::{Camera, Element, Preset, Scene, SceneOptions, Viewport};

use crate::fixture::{Fixture, assert_near, bounds, portable};

/// Two lines, and a text that its style mirrors. The context says whether they are in space.
fn notes(preset: Preset, context: &str, origin: &str) -> Fixture {
    let options = portable().preset(preset);
    let data = format!(
        r"#100=DRAUGHTING_MODEL('',(#101,#103),{context});
        #101=ANNOTATION_TEXT_OCCURRENCE('',(#24),#102);
        #102=TEXT_LITERAL('','25 H7\X\0ADEEP',@{origin},'baseline left',.RIGHT.,#15);
        #103=ANNOTATION_TEXT_OCCURRENCE('',(#105),#104);
        #104=TEXT_LITERAL('','MIRROR',@{origin},'baseline left',.RIGHT.,#15);
        #105=PRESENTATION_STYLE_ASSIGNMENT((#106));#106=TEXT_STYLE_WITH_MIRROR('',#16,@<0,0>[0,1]);"
    );
    Fixture::with(&options, "", &data)
}

/// For each line as a camera sees it: the signs of its run and its rise, and where it starts.
fn lines(scene: &Scene, camera: Camera) -> Vec<([f64; 2], DVec2)> {
    let elements = scene.items().flat_map(|(_, item)| item.elements());
    let frames = elements.filter_map(|element| match element {
        Element::Text(run) => run.glyph_frames().next(),
        _ => None,
    });
    let signs = |x: DVec3, y: DVec3| [x.dot(camera.right()).signum(), y.dot(camera.up()).signum()];
    frames.map(|it| (signs(it.x_axis, it.y_axis), camera.project(it.translation))).collect()
}

fn cameras() -> [Camera; 4] {
    [(-1.0, 1.0), (-1.0, -1.0), (1.0, 1.0), (1.0, -1.0)]
        .map(|(z, up)| Camera::looking(DVec3::ZERO, dvec3(0.2, 0.1, z), DVec3::Y * up))
}

#[test]
fn from_every_side_lines_read_forwards_and_downwards_in_their_own_box() {
    let Fixture { document, mut scene } = notes(Preset::NEWEST, "#2", "<0,0,0>");
    let view = document.default_view();
    let literal = document.scene_with(view, &SceneOptions::new().readable_text(false));
    for camera in cameras().into_iter().cycle().take(6) {
        let fresh = document.scene_with(view, &SceneOptions::new().camera(camera));
        scene.turn_texts(&Viewport::centred(camera, DVec2::ZERO, 1.0, [9, 9]));
        for scene in [&fresh, &scene] {
            let [first, second, mirrored] = lines(scene, camera)[..] else { panic!() };
            assert_eq!([first.0, second.0], [[1.0; 2]; 2]);
            assert!(first.1.y > second.1.y);
            assert_eq!(mirrored.0[0] * mirrored.0[1], -1.0);
            let ink = |scene: &Scene| bounds(scene.items().next().unwrap().1);
            assert_near(ink(scene), ink(&literal), 1e-3);
        }
    }
}

#[test]
fn the_old_preset_the_option_and_a_flat_drawing_keep_the_literal_view() {
    let camera = cameras()[1];
    let options = SceneOptions::new().camera(camera);
    for (fixture, options, signs) in [
        (notes(Preset::V0_1, "#2", "<0,0,0>"), options, [-1.0; 2]),
        (notes(Preset::V0_1, "#2", "<0,0,0>"), options.readable_text(true), [1.0; 2]),
        (notes(Preset::NEWEST, "#2", "<0,0,0>"), options.readable_text(false), [-1.0; 2]),
        (notes(Preset::NEWEST, "#1", "<0,0>"), options, [-1.0; 2]),
    ] {
        let scene = fixture.document.scene_with(fixture.document.default_view(), &options);
        assert_eq!(lines(&scene, camera)[0].0, signs);
    }
}
