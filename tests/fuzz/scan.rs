//! Any bytes as a TIFF or JPEG file, to the pixels of a scan.

#![no_main]

use callout_core::limits::Limits;
use callout_core::scan::{Pixels, Scan};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut limits = Limits::default();
    (limits.scan_pixels, limits.scan_size) = (1 << 18, 1 << 21);
    let Ok(scan) = Scan::decode(bytes.to_vec(), &limits) else { return };
    let ([width, height], length) = (scan.whole.size, scan.whole.bytes().len());
    let stride = match scan.whole.pixels {
        Pixels::Ink(_) => width.div_ceil(8),
        Pixels::Grey(_) => width,
        Pixels::Rgb(_) => 3 * width,
    };
    assert_eq!(length, stride * height);
    assert!((1..=limits.scan_pixels).contains(&(width * height)) && length <= limits.scan_size);
});
