//! The samples and the corpus as SVG and PDF, read back by other people's programs.

use callout_engine::glam::dvec2;
use callout_engine::{Appearance, Document, Page, PartStyle, Rect, SceneOptions, to_pdf};

use crate::fixture::newest;
use crate::support::corpus;
use crate::support::readers::{assert_both_match, pdf_texts};

/// The pixel is then the thinnest line, and a picture tints the same patterns as a page.
const PIXELS_PER_MM: f64 = 1.0 / 0.13;

/// Compares the part of the default view around its middle note, and looks for every note.
fn check(name: &str, document: &Document) {
    let scene = document.scene(document.default_view());
    let look = Appearance::on(scene.background());
    let annotations: Vec<_> =
        scene.items().filter(|(_, item)| item.annotation().is_some()).collect();
    let camera = scene.camera();
    let centre = camera.project(annotations[annotations.len() / 2].1.bounds().centre());
    let half = dvec2(500.0, 350.0) / PIXELS_PER_MM;
    let window = Rect { min: centre - half, max: centre + half };
    let compare = |name: &str, options: SceneOptions| {
        let scene = document.scene_with(document.default_view(), &options);
        assert_both_match(name, &scene, &look, camera, window, PIXELS_PER_MM, true);
    };
    if scene.part_style() == PartStyle::Shaded && scene.bodies().len() > 0 {
        // A page does not fade the annotations behind a face, so the two are compared apart.
        compare(&format!("{name}-part"), SceneOptions::new().annotations(false));
        compare(name, SceneOptions::new().part_style(PartStyle::Wire));
    } else {
        compare(name, SceneOptions::new());
    }

    let page = Page::new(&scene, &look);
    let pdf = to_pdf(std::slice::from_ref(&page)).unwrap();
    let squeezed = |text: &str| text.split_whitespace().collect::<String>();
    let texts: Vec<&str> = annotations.iter().flat_map(|(_, item)| item.texts()).collect();
    for (reader, found) in pdf_texts(&pdf) {
        let found = squeezed(&found);
        for text in &texts {
            assert!(found.contains(&squeezed(text)), "{name}: {reader} does not find {text:?}");
        }
    }

    let again = document.scene(document.default_view());
    let again = Page::new(&again, &look);
    assert!(page.to_svg().unwrap() == again.to_svg().unwrap() && pdf == to_pdf(&[again]).unwrap());
}

#[test]
fn samples_match_their_pictures_and_keep_their_notes() {
    for sample in callout_samples::ALL {
        check(sample.name, &newest().read(sample.bytes).unwrap());
    }
}

#[test]
fn corpus_files_match_their_pictures_and_keep_their_notes() {
    for file in ["sxf/probe.p21", "sxf/D0LS004Z.P21", "more/MBDTest01_AP.step"] {
        let Some(path) = corpus(file) else { return };
        check(&file.replace('/', "-"), &newest().open(path).unwrap());
    }
}
