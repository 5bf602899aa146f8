//! JPEG, TIFF and WebP as Pillow reads them; SFC files in a batch.

use callout_engine::Picture;

use crate::scratch::{NOTE, Scratch};
use crate::support::tools;

const SFC: &str = include_str!("../engine/sfc/every-feature.sfc");

/// Its format, mode and resolution, and its pixels.
fn read(file: &[u8]) -> (String, Picture) {
    let output = tools::pipe(tools::python("images.py").arg("read"), file);
    let end = output.iter().position(|&byte| byte == b'\n').unwrap();
    (String::from_utf8_lossy(&output[..end]).into(), Picture::read_png(&output[end + 1..]).unwrap())
}

#[test]
fn each_format_holds_the_pixels_of_the_png_and_states_its_resolution() {
    let scratch = Scratch::with(&[("note.stp", NOTE)]);
    for (name, background, facts) in [
        ("a.tif", "white", "TIFF RGB 127"),
        ("b.TIFF", "transparent", "TIFF RGBA 127"),
        ("a.webp", "transparent", "WEBP RGBA 0"),
        ("a.jpeg", "white", "JPEG RGB 127"),
    ] {
        for name in [name, "a.png"] {
            scratch
                .run(&format!("render note.stp -o {name} --dpi 127 --background {background}"), 0);
        }
        let ((said, picture), png) = (read(&scratch.read(name)), scratch.picture("a.png"));
        assert_eq!((&*said, picture.size()), (facts, [500, 250]));
        let error = picture.pixels().iter().zip(png.pixels()).map(|(a, b)| a.abs_diff(*b)).max();
        assert!(error <= Some(if facts.starts_with("JPEG") { 48 } else { 0 }), "{name}: {error:?}");
    }
    scratch.run("render note.stp -o many --format jpg", 0);
    assert_eq!(scratch.names("many"), ["note.jpg"]);
}

#[test]
fn what_a_format_cannot_hold_is_refused_and_the_old_file_stays() {
    let scratch = Scratch::with(&[("note.stp", NOTE), ("a.jpg", "old")]);
    scratch
        .run("render note.stp -o a.jpg --background transparent", 2)
        .says("JPEG cannot be transparent");
    scratch.run("render note.stp -o a.webp --size 17000x10", 2).says("at most 16383 pixels");
    assert!(scratch.text("a.jpg") == "old" && !scratch.path("a.webp").exists());
}

#[test]
fn an_sfc_twin_takes_the_longer_name_and_an_old_baseline_folder_ignores_it() {
    let scratch = Scratch::with(&[("in/a.p21", NOTE), ("in/a.SFC", SFC), ("in/b.sfc", SFC)]);
    scratch.run("render in -o out --size 100x50", 0);
    assert_eq!(scratch.names("out"), ["a.SFC.png", "a.png", "b.png"]);

    scratch.write(
        "old/manifest.json",
        r#"{"schema": 1, "options": ["--size=100x50"], "pictures": {}}"#,
    );
    scratch.run("test in --baseline old --update", 0);
    assert_eq!(scratch.names("old"), ["a.1-Front.png", "manifest.json"]);
    scratch.run("test in --baseline old --update --upgrade", 0);
    assert_eq!(
        scratch.names("old"),
        ["a.1-Front.png", "a.SFC.1-FREE.png", "b.1-FREE.png", "manifest.json"]
    );
}
