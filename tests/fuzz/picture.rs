//! From any bytes to a shaded picture, hidden lines, an SVG, meshes and a pick.

#![no_main]

use callout_engine::glam::dvec2;
use callout_engine::{
    Appearance, Backend, Fonts, Limits, OpenOptions, Page, PartStyle, Preset, Rasteriser,
    SceneOptions,
};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Lower than the defaults, so that honest work is not taken for a hang.
    let mut limits = Limits::default();
    (limits.unpacked_size, limits.items, limits.tiles) = (1 << 22, 20_000, 2000);
    (limits.dashes, limits.hatch_lines, limits.triangles) = (2000, 2000, 50_000);
    let options = OpenOptions::new().fonts(Fonts::without_system_fonts()).limits(limits);
    let Ok(document) = options.preset(Preset::NEWEST).read(bytes) else { return };
    let rasteriser = Rasteriser::new(Backend::Cpu).unwrap().with_limits(limits);
    let appearance = Appearance::default();
    let own = document.views().iter().take(3).map(|view| document.scene(view));
    // One more style for each input, so that every run stays short.
    let style = [PartStyle::Wire, PartStyle::Shaded, PartStyle::Dashed][bytes.len() % 3];
    let other =
        document.scene_with(document.default_view(), &SceneOptions::new().part_style(style));
    for scene in own.chain([other]) {
        let viewport = scene.viewport([96, 64]);
        rasteriser.render(&scene, &viewport, &appearance).unwrap();
        scene.pick(&viewport, &appearance, dvec2(48.0, 32.0), 20.0);
        scene.pick_face(&viewport, &appearance, dvec2(48.0, 32.0));
        _ = scene.meshes(&appearance, viewport.pixels_per_mm());
        _ = Page::new(&scene, &appearance).with_limits(limits).to_svg();
    }
});
