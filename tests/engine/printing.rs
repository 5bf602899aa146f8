//! The part in SVG and PDF, and pages of a given size with their strips.

use callout_engine::glam::DVec3;
use callout_engine::{
    Appearance, Backend, Camera, Document, Page, PaperSize, PartStyle, Picture, Rasteriser, Rect,
    Scene, SceneOptions, Viewport, to_pdf,
};

use crate::fixture::{Fixture, assert_near, newest};
use crate::hidden_lines::{cuboids, dashed, from, model, sheet, tube, turned};
use crate::solids::writer::{Seams, Surfaces};
use crate::support::likeness::keep;
use crate::support::readers::{pdf_picture, pdf_text, pipe, svg_picture};

fn block() -> Document {
    Fixture::faulty(&cuboids(&[[[0.0; 3], [120.0, 60.0, 30.0]]]).data).document
}

fn svg(scene: &Scene) -> String {
    Page::new(scene, &Appearance::default()).to_svg().unwrap()
}

/// The values of an attribute, each once.
fn values(svg: &str, attribute: &str) -> Vec<String> {
    let start = format!(" {attribute}=\"");
    let all = svg.split(&start).skip(1).map(|rest| rest.split('"').next().unwrap().to_owned());
    Vec::from_iter(all.collect::<std::collections::BTreeSet<_>>())
}

/// The first and last column and row that have ink, above a row.
fn inked(picture: &Picture, above: usize) -> [f64; 4] {
    let width = picture.size()[0] as usize;
    let pixels = picture.pixels().as_chunks::<4>().0.iter().take(width * above).enumerate();
    let dark = pixels.filter(|(_, pixel)| pixel[0] < 220);
    let Rect { min, max } =
        Rect::around(dark.map(|(at, _)| [(at % width) as f64, (at / width) as f64].into()));
    [min.x, min.y, max.x, max.y]
}

#[test]
fn a_page_removes_hidden_lines_for_its_own_camera_and_bodies() {
    let (document, iso) = (block(), from([1.0, -1.0, 1.0]));
    let exact = svg(&model(&document, dashed(iso)));
    assert_eq!(exact.matches("stroke-dasharray").count(), 3);
    assert!(!exact.contains("<image"));
    let by_depth = svg(&model(&document, dashed(iso).exact_lines(false)));
    assert_eq!(values(&by_depth, "stroke-dasharray"), values(&exact, "stroke-dasharray"));
    assert_eq!(by_depth.matches("<path").count(), 12);
    let other = model(&document, dashed(from([0.0, 0.0, 1.0])));
    let turned = Page::new(&other, &Appearance::default()).with_camera(iso).to_svg().unwrap();
    assert_eq!(values(&turned, "stroke-dasharray"), values(&exact, "stroke-dasharray"));

    let mut writer = cuboids(&[[[0.0; 3], [9.0; 3]]]);
    let faces = writer.cuboid(DVec3::splat(3.0), DVec3::splat(6.0));
    let solid = writer.solid(&faces);
    writer.product("core", &[solid]);
    let scene = model(&Fixture::faulty(&writer.data).document, dashed(iso));
    // Three edges of the core lie behind visible ones.
    assert_eq!(svg(&scene).matches("stroke-dasharray").count(), 3 + 9);
    let mut open = Appearance::default();
    open.hidden_bodies
        .extend(scene.bodies().filter(|it| it.1.bounds().min.x == 0.0).map(|it| it.0));
    let core = Page::new(&scene, &open).to_svg().unwrap();
    assert_eq!(core.matches("stroke-dasharray").count(), 3);
}

#[test]
fn curves_stay_curves_and_keep_their_dashes_in_perspective_too() {
    let document =
        Fixture::faulty(&turned(&tube(), Seams::One, Surfaces::Elementary).data).document;
    for camera in [from([1.0, -2.0, 1.5]), from([1.0, -2.0, 1.5]).with_eye_distance(30.0)] {
        let svg = svg(&model(&document, dashed(camera)));
        let hidden = svg.lines().filter(|line| line.contains("stroke-dasharray"));
        assert_eq!(hidden.filter(|line| line.contains('C') && !line.contains('L')).count(), 2);
        assert_eq!(values(&svg, "stroke-width"), ["0.13", "0.26"]);
    }
}

#[test]
fn shaded_faces_are_an_image_under_the_visible_edges() {
    let options = SceneOptions::new().camera(from([1.0, -2.0, 1.5]));
    let (scene, appearance) = (model(&block(), options), Appearance::default());
    let (window, size) = (Rect::new(-10.0, -20.0, 150.0, 80.0), [160, 100]);
    let page = Page::new(&scene, &appearance).with_window(window);
    let svg = page.to_svg().unwrap();
    assert!(svg.find("<image").unwrap() < svg.find("<path").unwrap());
    assert_eq!(svg.matches("<path").count(), 9);

    let viewport = Viewport::fitting(scene.camera(), window, size);
    let png =
        Rasteriser::new(Backend::Cpu).unwrap().render(&scene, &viewport, &appearance).unwrap();
    let pdf = pdf_picture(&to_pdf(&[page]).unwrap(), size);
    for (name, picture) in [("shaded-svg", svg_picture(&svg, size)), ("shaded-pdf", pdf)] {
        keep(name, &picture);
        assert_near(inked(&picture, 100), inked(&png, 100), 1.0);
        // The middles of the three faces.
        for point in [[60.0, 30.0, 30.0], [60.0, 0.0, 15.0], [120.0, 30.0, 15.0]] {
            let pixel = viewport.project(point.into()).unwrap();
            let at = (pixel.y as usize * 160 + pixel.x as usize) * 4;
            assert_near([picture.pixels()[at].into()], [png.pixels()[at].into()], 2.0);
        }
    }
}

#[test]
fn a_pack_has_pages_of_one_size_at_stated_scales() {
    let (document, appearance) = (block(), Appearance::default());
    let view = document.view("model").unwrap();
    let scenes = [[0.0, 0.0, 1.0], [1.0, 0.0, 0.0], [1.0, -1.0, 1.0]]
        .map(|eye| model(&document, dashed(from(eye))));
    let pages = scenes.each_ref().map(|scene| {
        let strip = document.strip(view, "block <1>.stp");
        Page::new(scene, &appearance).on_paper("a3".parse().unwrap(), strip)
    });
    let pdf = to_pdf(&pages).unwrap();
    let info = String::from_utf8(pipe("pdfinfo", "-l 3 -", &pdf)).unwrap();
    assert_eq!(info.matches("(A3)").count(), 3, "{info}");
    let text = pdf_text(&pdf);
    for (page, scale) in text.split('\x0c').zip([["2:1", "1"], ["5:1", "2"], ["not to scale", "3"]])
    {
        for word in
            ["block <1>.stp", "part", "1: model", "mm", scale[0], &format!("{} of 3", scale[1])]
        {
            assert!(page.contains(word), "{word} in {page}");
        }
    }
    // 120 by 60 at 2:1, in the middle of the room above the strip.
    let picture = pdf_picture(&pdf, [420, 297]);
    assert_near(inked(&picture, 280), [89.5, 83.5, 329.5, 203.5], 1.0);
    assert_eq!(values(&pages[0].to_svg().unwrap(), "width")[1], "420mm");
}

#[test]
fn a_large_part_is_reduced_and_a_perspective_is_not_to_scale() {
    let document = Fixture::faulty(&cuboids(&[[[0.0; 3], [2000.0, 500.0, 100.0]]]).data).document;
    let text = |camera: Camera| {
        let (scene, view) = (model(&document, dashed(camera)), document.view("model").unwrap());
        let page = Page::new(&scene, &Appearance::default());
        let long = "very long ".repeat(50) + "name.stp";
        page.on_paper("A4".parse().unwrap(), document.strip(view, &long)).to_svg().unwrap()
    };
    let square_on = text(from([0.0, 0.0, 1.0]));
    assert!(square_on.contains(">1:10<") && square_on.contains("name.stp<"));
    assert!(text(from([0.0, 0.0, 1.0]).with_eye_distance(5000.0)).contains(">not to scale<"));
}

#[test]
fn a_sheet_is_never_enlarged() {
    let data = sheet(&cuboids(&[[[0.0; 3], [10.0; 3]]]), "CAMERA_MODEL_D3", "", 50.0);
    let document = Fixture::faulty(&data).document;
    let view = document.default_view();
    let scene = document.scene_with(view, &SceneOptions::new().part_style(PartStyle::HiddenLine));
    let page = Page::new(&scene, &Appearance::default());
    let page = page.on_paper("A4".parse().unwrap(), document.strip(view, "a.stp"));
    assert!(page.to_svg().unwrap().contains(">sheet at 1:1<"));
}

#[test]
fn a_framed_sheet_of_a3_fits_a3_and_is_halved_for_a4() {
    let document = newest().open(crate::support::root().join("samples/bracket.stp")).unwrap();
    let (view, appearance) = (document.default_view(), Appearance::default());
    let scene = document.scene(view);
    for (size, scale) in [("A3", "sheet at 1:1<"), ("A4", "sheet at 1:2<")] {
        let strip = document.strip(view, "bracket.stp");
        let page = Page::new(&scene, &appearance).on_paper(size.parse().unwrap(), strip);
        assert!(page.to_svg().unwrap().contains(scale), "{size}");
    }
}

#[test]
fn sizes_of_paper_are_names_or_millimetres() {
    let size = |text: &str| text.parse::<PaperSize>().map(|paper| paper.size().to_array());
    assert_eq!(size("Letter").unwrap(), [279.4, 215.9]);
    assert_eq!(size("297x420").unwrap(), [297.0, 420.0]);
    for text in ["A9", "", "10x10", "NaNx300", "300x1e9", "300"] {
        assert!(size(text).unwrap_err().to_string().contains("A0 to A5"), "{text}");
    }
}
