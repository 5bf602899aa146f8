//! Any bytes as the records of an SFC file, through the rules to a picture.

#![no_main]

use callout_engine::{Appearance, Backend, Fonts, Limits, OpenOptions, Preset, Rasteriser};

/// So that no input is refused for its header.
const HEADER: &[u8] = b"ISO-10303-21;HEADER;FILE_DESCRIPTION(('feature_mode'),'2;1');ENDSEC;DATA;";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut limits = Limits::default();
    (limits.items, limits.tiles, limits.dashes, limits.hatch_lines) = (20_000, 2000, 2000, 2000);
    let options = OpenOptions::new().fonts(Fonts::without_system_fonts()).limits(limits);
    let Ok(document) = options.preset(Preset::NEWEST).read([HEADER, bytes].concat()) else {
        return;
    };
    document.check();
    let scene = document.scene(document.default_view());
    let rasteriser = Rasteriser::new(Backend::Cpu).unwrap().with_limits(limits);
    rasteriser.render(&scene, &scene.viewport([96, 64]), &Appearance::default()).unwrap();
});
