//! From any bytes to a shaded picture, hidden lines, an SVG, meshes and a pick.

#![no_main]

use std::sync::LazyLock;

use callout_engine::glam::{dvec2, dvec3};
use callout_engine::{
    Appearance, Backend, Fonts, Limits, OpenOptions, Page, PartStyle, Preset, Rasteriser,
    SceneOptions, Section,
};

/// Limits far below the defaults, so that runs are short and honest work is not taken for a hang.
fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.unpacked_size, limits.items, limits.tiles) = (1 << 22, 5000, 200);
    (limits.dashes, limits.hatch_lines, limits.triangles) = (500, 500, 10_000);
    // Otherwise an SVG's image of the faces has millions of pixels, and takes nearly all the time.
    limits.pixels = 96 * 64;
    limits
}

/// Shared by all runs, so that the embedded font is parsed once.
static FONTS: LazyLock<Fonts> = LazyLock::new(Fonts::without_system_fonts);

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let limits = limits();
    let options = OpenOptions::new().fonts(FONTS.clone()).limits(limits);
    let Ok(document) = options.preset(Preset::NEWEST).read(bytes) else { return };
    let rasteriser = Rasteriser::new(Backend::Cpu).unwrap().with_limits(limits);
    let appearance = Appearance::default();
    // Each input gets one view and one way to draw it, so that every run stays short.
    let (views, way) = (document.views(), bytes.len() % 5);
    let view = match views.get(bytes.len() / 5 % 4) {
        Some(view) if way == 0 => view,
        _ => document.default_view(),
    };
    let plain = SceneOptions::new();
    let options = match way {
        0 => plain,
        1 => plain.part_style(PartStyle::Wire),
        2 => plain.part_style(PartStyle::Shaded),
        3 => plain.part_style(PartStyle::Dashed),
        _ => plain.section(Section::new(dvec3(0.5, 0.5, 0.5), dvec3(0.3, -1.0, 0.1)).unwrap()),
    };
    let scene = document.scene_with(view, &options);
    let viewport = scene.viewport([96, 64]);
    rasteriser.render(&scene, &viewport, &appearance).unwrap();
    scene.pick(&viewport, &appearance, dvec2(48.0, 32.0), 20.0);
    scene.pick_face(&viewport, &appearance, dvec2(48.0, 32.0));
    _ = scene.meshes(&appearance, viewport.pixels_per_mm());
    _ = Page::new(&scene, &appearance).with_limits(limits).to_svg();
});
