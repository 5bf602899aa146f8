//! Each coding of TIFF and JPEG, against what Pillow reads in the same file.

use std::collections::BTreeMap;
use std::fs;
use std::sync::LazyLock;

use callout_core::scan::{Fault, Scan};
use callout_engine::Limits;

use crate::support::tools;

static FILES: LazyLock<BTreeMap<String, Vec<u8>>> = LazyLock::new(|| {
    let folder = tempfile::tempdir().unwrap();
    tools::pipe(tools::python("images.py").arg("codings").arg(folder.path()), b"");
    let entries = folder.path().read_dir().unwrap().flatten();
    entries
        .map(|it| (it.file_name().into_string().unwrap(), fs::read(it.path()).unwrap()))
        .collect()
});

fn images() -> impl Iterator<Item = (&'static String, &'static Vec<u8>)> {
    FILES.iter().filter(|(name, _)| !name.ends_with(".rgb"))
}

fn decode(bytes: &[u8]) -> Result<Scan, Fault> {
    Scan::decode(bytes.to_vec(), &Limits::default())
}

/// Red, green and blue, with ink as black on white.
fn colours(scan: &Scan) -> Vec<u8> {
    let [width, height] = scan.whole.size;
    let pixels = (0..height).flat_map(|y| (0..width).flat_map(move |x| scan.whole.at(x, y)));
    pixels.map(|level| if scan.is_ink() { !level } else { level }).collect()
}

/// Where the value of a tag with one SHORT or LONG lies in a little-endian TIFF.
fn value_of(file: &[u8], tag: u16) -> usize {
    let directory = u32::from_le_bytes(file[4..8].try_into().unwrap()) as usize;
    (directory + 2..).step_by(12).find(|&at| file[at..].starts_with(&tag.to_le_bytes())).unwrap()
        + 8
}

#[test]
fn every_coding_gives_the_pixels_that_pillow_reads() {
    assert!(images().count() > 25);
    for (name, bytes) in images() {
        let scan = decode(bytes).unwrap_or_else(|fault| panic!("{name}: {fault:?}"));
        assert!(!scan.is_damaged && scan.is_ink() == name.starts_with("ink"), "{name}");
        let (own, wanted) = (colours(&scan), &FILES[&format!("{name}.rgb")]);
        let worst =
            own.iter().zip(wanted).map(|(own, wanted)| own.abs_diff(*wanted)).max().unwrap();
        // JPEG leaves rounding and the upsampling of colours to the decoder.
        let allowed = if name.contains("jp") { 8 } else { 0 };
        assert!(own.len() == wanted.len() && worst <= allowed, "{name}: {worst}");
    }
}

#[test]
fn no_file_that_is_cut_short_passes_for_whole_with_other_pixels() {
    for (name, bytes) in images() {
        let whole = decode(bytes).unwrap().checksum;
        for length in (0..bytes.len()).step_by(bytes.len() / 40) {
            let is_told =
                decode(&bytes[..length]).map_or(true, |it| it.is_damaged || it.checksum == whole);
            assert!(is_told, "{name} at {length}");
        }
    }
}

#[test]
fn a_jpeg_that_is_cut_short_and_closed_again_is_damaged() {
    for name in ["baseline.jpg", "restarts.jpg", "progressive.jpg"] {
        let bytes = &FILES[name];
        let closed = [&bytes[..bytes.len() * 4 / 5], b"\xff\xd9"].concat();
        assert!(decode(&closed).map_or(true, |it| it.is_damaged && it.jpeg.is_none()), "{name}");
        assert!(decode(&[bytes, &b"trailer"[..]].concat()).is_ok_and(|it| !it.is_damaged));
    }
}

#[test]
fn a_short_strip_costs_only_its_own_rows() {
    for name in ["ink-runs", "ink-group3-2d", "ink-group4", "palette", "rgb", "ycbcr-jpeg"] {
        let mut bytes = FILES[&format!("{name}.tif")].clone();
        let whole = colours(&decode(&bytes).unwrap());
        // The first strip is said to start at the file's last byte.
        let starts = u32::from_le_bytes(bytes[value_of(&bytes, 273)..][..4].try_into().unwrap());
        let last = bytes.len() as u32 - 1;
        bytes[starts as usize..][..4].copy_from_slice(&last.to_le_bytes());
        let scan = decode(&bytes).unwrap();
        let (own, strip) = (colours(&scan), 16 * 3 * scan.whole.size[0]);
        assert!(scan.is_damaged && own[strip..] == whole[strip..], "{name}");
        assert!(own[..strip].iter().all(|&level| level == 255), "{name}");
    }
}

#[test]
fn a_small_file_that_claims_gigabytes_is_refused_by_its_bytes() {
    let mut photo = FILES["progressive.jpg"].clone();
    let frame = photo.windows(2).position(|marker| marker == b"\xff\xc2").unwrap();
    photo[frame + 5..][..4].copy_from_slice([16_000_u16.to_be_bytes(); 2].as_flattened());
    // Three bytes to a pixel, and two for each of its one and a half coefficients.
    let needed = 16_000 * 16_000 * (3 + 3);
    assert!(matches!(decode(&photo), Err(Fault::TooManyBytes(_, bytes)) if bytes == needed));

    let mut scan = FILES["rgb.tif"].clone();
    for (tag, value) in [(256, 26_000_u16), (257, 26_000), (278, 6_500)] {
        let place = value_of(&scan, tag);
        scan[place..][..2].copy_from_slice(&value.to_le_bytes());
    }
    assert!(matches!(decode(&scan), Err(Fault::TooManyBytes([26_000, 26_000], _))));
}
