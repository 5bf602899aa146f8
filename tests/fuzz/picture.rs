//! From any bytes to a picture, an SVG, meshes and a pick.

#![no_main]

use callout_engine::glam::dvec2;
use callout_engine::{Appearance, Backend, Fonts, Limits, OpenOptions, Page, Rasteriser};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Lower than the defaults, so that honest work is not taken for a hang.
    let mut limits = Limits::default();
    (limits.unpacked_size, limits.items, limits.tiles) = (1 << 22, 20_000, 2000);
    (limits.dashes, limits.hatch_lines) = (2000, 2000);
    let options = OpenOptions::new().fonts(Fonts::without_system_fonts()).limits(limits);
    let Ok(document) = options.read(bytes) else { return };
    let rasteriser = Rasteriser::new(Backend::Cpu).unwrap().with_limits(limits);
    let appearance = Appearance::default();
    for view in document.views().iter().take(3) {
        let scene = document.scene(view);
        let viewport = scene.viewport([96, 64]);
        rasteriser.render(&scene, &viewport, &appearance).unwrap();
        scene.pick(&viewport, &appearance, dvec2(48.0, 32.0), 20.0);
        _ = scene.meshes(&appearance, viewport.pixels_per_mm());
        _ = Page::new(&scene, &appearance).with_limits(limits).to_svg();
    }
});
