//! What lies just inside a thin wall does not show through it.

use callout_engine::glam::{DVec3, dvec3};
use callout_engine::{Appearance, Backend, Camera, PartStyle, Preset, Rasteriser, SceneOptions};

use super::writer::{Seams, Surfaces, Writer, polygon};
use crate::fixture::{Fixture, portable};

/// A tube of 500 mm by 800, with or without a disc that fills it near its foot.
fn can(wall: f64, has_disc: bool) -> Writer {
    let mut writer = Writer::default();
    let tube = [[250.0, 0.0], [250.0 + wall, 0.0], [250.0 + wall, 800.0], [250.0, 800.0]];
    let disc = [[0.0, 200.0], [250.0, 200.0], [250.0, 250.0], [0.0, 250.0]];
    let shapes = [tube, disc].into_iter().take(1 + usize::from(has_disc)).map(|profile| {
        let faces = writer.revolved(&polygon(&profile), Seams::One, Surfaces::Elementary);
        let solid = writer.solid(&faces);
        let shape = writer.product("piece", &[solid]);
        writer.instance(shape, DVec3::ZERO)
    });
    let shapes: Vec<u64> = shapes.collect();
    writer.product("can", &shapes);
    writer
}

/// How many pixels of the tube's outside the disc changes. The wall is under half a pixel thick.
fn showing_through(style: PartStyle, wall: f64, backend: Backend, preset: Preset) -> usize {
    let camera = Camera::looking(DVec3::ZERO, dvec3(-1.0, 2.0, -1.0), DVec3::Z);
    let options = SceneOptions::new().part_style(style).camera(camera);
    let scenes = [false, true].map(|has_disc| {
        let document =
            Fixture::with(&portable().preset(preset), "", &can(wall, has_disc).data).document;
        document.scene_with(document.default_view(), &options)
    });
    let (viewport, rasteriser) =
        (scenes[0].viewport([600, 900]), Rasteriser::new(backend).unwrap());
    let [bare, filled] =
        scenes.map(|it| rasteriser.render(&it, &viewport, &Appearance::default()).unwrap());
    let pairs = bare.pixels().iter().zip(filled.pixels());
    pairs.step_by(4).filter(|(a, b)| a.abs_diff(**b) > 40).count()
}

#[test]
fn a_disc_inside_a_thin_tube_changes_no_picture_of_its_outside() {
    for (style, wall, backend) in [
        (PartStyle::HiddenLine, 0.5, Backend::Cpu),
        (PartStyle::HiddenLine, 0.1, Backend::Cpu),
        (PartStyle::Shaded, 0.5, Backend::Cpu),
        (PartStyle::Shaded, 0.5, Backend::Gpu),
    ] {
        // At the silhouettes the disc's lines are within their own width of the outside.
        let changed = showing_through(style, wall, backend, Preset::NEWEST);
        assert!(changed < 20, "{style:?} {wall} {backend:?}: {changed}");
    }
}

#[test]
fn the_preset_of_0_2_keeps_its_depth_test() {
    assert!(showing_through(PartStyle::Shaded, 0.5, Backend::Cpu, Preset::V0_2) > 100);
}
