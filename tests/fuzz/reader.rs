//! Any bytes, through the reader and the rules.

#![no_main]

use callout_engine::{Fonts, Limits, OpenOptions};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut limits = Limits::default();
    (limits.unpacked_size, limits.items, limits.tiles) = (1 << 22, 20_000, 2000);
    let options = OpenOptions::new().fonts(Fonts::without_system_fonts()).limits(limits);
    if let Ok(document) = options.read(bytes) {
        document.check();
    }
});
