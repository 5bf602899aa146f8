use callout_core::diagnostic::Code;
use callout_core::geometry::Camera;
use callout_core::geometry::Rect;
use callout_core::id::InstanceId;
use callout_core::scene::{
    Appearance, Area, Colour, Ink, Item, ItemId, Mark, Primitive, Scene, Text,
};
use glam::{Affine2, DAffine3, DVec2, DVec3, Vec2, dvec2, dvec3};

use super::{Page, to_pdf};
use crate::raster::Picture;
use crate::raster::agreement_tests::{
    at, circle, curve, hatch, pixel, polyline, rectangle, scene_of, shapes, specimen,
};
use crate::support::readers::{assert_both_match, pdf_picture, pdf_text, pipe, svg_picture};

const RED: Colour = Colour::rgb(200, 0, 0);
/// At this scale a pixel is the thinnest line, so a picture tints the same patterns as a page.
const PIXELS_PER_MM: f64 = 1.0 / 0.13;

fn window(centre: DVec2, pixels: [f64; 2]) -> Rect {
    let half = DVec2::from(pixels) / PIXELS_PER_MM / 2.0;
    Rect { min: centre - half, max: centre + half }
}

fn assert_specimen_matches(name: &str, camera: Camera, look: &Appearance) {
    let window = window(camera.project(at(75.0, 50.0)), [1160.0, 780.0]);
    assert_both_match(name, &specimen(), look, camera, window, PIXELS_PER_MM, false);
}

fn black(primitive: Primitive) -> Mark {
    Mark::new(Colour::BLACK, primitive)
}

fn page(scene: &Scene) -> Page<'_> {
    Page::new(scene, &Appearance::default()).with_window(Rect::new(0.0, 0.0, 100.0, 100.0))
}

/// Every character is drawn as one stroked shape, so only the hidden text can say what it is.
fn note(string: &str, frame: DAffine3, step: Vec2) -> Mark {
    let [_, shape, _] = shapes();
    let glyph = |index| (shape.clone(), Affine2::from_translation(step * index as f32));
    black(Primitive::Text(Text::new(frame, string, (0..string.chars().count()).map(glyph))))
}

fn frame(x: f64, y: f64, degrees: f64, width: f64) -> DAffine3 {
    DAffine3::from_translation(at(x, y))
        * DAffine3::from_rotation_z(degrees.to_radians())
        * DAffine3::from_scale(dvec3(width, 2.5, 1.0))
}

#[test]
fn every_primitive_matches_the_picture() {
    assert_specimen_matches("export-square", Camera::default(), &Appearance::default());
}

#[test]
fn askew_and_in_perspective() {
    let camera = Camera::looking(at(75.0, 50.0), dvec3(0.7, 0.3, -1.0), DVec3::Y);
    assert_specimen_matches("export-askew", camera, &Appearance::default());
    assert_specimen_matches(
        "export-perspective",
        camera.with_eye_distance(160.0),
        &Appearance::default(),
    );
}

#[test]
fn highlights_lie_on_top_on_dark_paper() {
    let mut look = Appearance::on(Colour::BLACK);
    look.highlights
        .extend([0, 5, 16, 17, 40].map(|index| (ItemId::at(index), Colour::rgb(0, 255, 0))));
    assert_specimen_matches("export-highlights", Camera::default(), &look);
}

#[test]
fn blanking_erases_on_transparent_paper() {
    let look = Appearance::on(Colour::TRANSPARENT);
    assert_specimen_matches("export-transparent", Camera::default(), &look);

    let blank =
        |x| Mark { ink: Ink::Paper, primitive: Primitive::from(Area::new(circle(x, 50.0, 20.0))) };
    let ground = Mark::new(RED, Primitive::from(Area::new(rectangle(5.0, 5.0, 95.0, 95.0))));
    let scene = scene_of([ground, blank(40.0), blank(60.0)]);
    let page = Page::new(&scene, &look).with_window(Rect::new(0.0, 0.0, 100.0, 100.0));
    let (svg, pdf) = (page.to_svg().unwrap(), to_pdf(&[page]).unwrap());
    let row = |picture: Picture| [10.0, 30.0, 50.0].map(|x| pixel(&picture, dvec2(x, 50.0)));
    assert_eq!(row(svg_picture(&svg, [100; 2])), [[200, 0, 0, 255], [0; 4], [0; 4]]);
    assert_eq!(row(pdf_picture(&pdf, [100; 2])), [[200, 0, 0, 255], [255; 4], [255; 4]]);
}

#[test]
fn survey_coordinates_and_endless_lines_are_exact() {
    let (x, y) = (3e7, -2e7);
    let scene = scene_of([
        black(curve(polyline(&[(x + 1.2345, y + 1.0), (x + 2.0, y + 3.5)]), 0.0, &[])),
        black(curve(polyline(&[(-1e8, y + 5.0), (1e8, y + 5.0)]), 0.5, &[[3.0, 1.0]])),
        black(curve(circle(x + 8.0 - 1e6, y, 1e6), 0.5, &[])),
    ]);
    let (look, window) = (Appearance::default(), Rect::new(x, y, x + 10.0, y + 10.0));
    let svg = Page::new(&scene, &look).with_window(window).to_svg().unwrap();
    assert!(svg.contains(r#"stroke-width="0.13" d="M1.2345 9L2 6.5""#), "{svg}");
    assert!(svg.contains("M0 5L3 5M4 5L7 5M8 5L11 5") && svg.len() < 2000, "{svg}");
    assert_both_match("export-survey", &scene, &look, Camera::default(), window, 30.0, false);
}

#[test]
fn curves_stay_curves_and_dashes_stay_patterns() {
    let scene = scene_of([black(curve(circle(50.0, 50.0, 10.0), 0.35, &[[4.0, 1.5]]))]);
    let svg = page(&scene).to_svg().unwrap();
    assert!(svg.contains(r#"stroke-dasharray="4 1.5" d="M60 50C"#), "{svg}");
}

#[test]
fn patterns_too_fine_to_write_are_reported() {
    let fine = [
        hatch(circle(50.0, 50.0, 9.0), 1e-6, &[]),
        curve(circle(50.0, 50.0, 9.0), 0.1, &[[1e-4; 2]]),
    ];
    let scene = scene_of(fine.map(black));
    let codes: Vec<_> = page(&scene).diagnostics().iter().map(|d| d.code).collect();
    assert_eq!(codes, [Code::Limit; 2]);
    assert!(
        page(&scene_of([black(hatch(circle(50.0, 50.0, 9.0), 1.0, &[]))])).diagnostics().is_empty()
    );
}

#[test]
fn layers_gather_unless_that_changes_the_picture() {
    let square = |id, layer: &str, colour, x| {
        let fill = Primitive::from(Area::new(rectangle(x, 10.0, x + 10.0, 20.0)));
        let mut item = Item::new(vec![Mark::new(colour, fill)]);
        item.set_ids(Some(InstanceId(id)), Some(InstanceId(id % 10)));
        item.layers = [layer.into()].into();
        item
    };
    let outline = |third_colour, third_x| {
        let items =
            [(1, "a", RED, 0.0), (2, "b", Colour::BLACK, 30.0), (11, "a", third_colour, third_x)];
        let scene = Scene::from_items(
            items.map(|(id, layer, colour, x)| square(id, layer, colour, x)).into(),
        );
        let svg = page(&scene).to_svg().unwrap();
        let names =
            svg.split([' ', '>']).filter(|w| w.starts_with("data-layer") || w.starts_with("id="));
        names.map(|name| name.split('"').nth(1).unwrap()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(outline(RED, 60.0), "a annotation-1 b annotation-2");
    assert_eq!(outline(Colour::BLACK, 35.0), "a annotation-1 b annotation-2");
    assert_eq!(outline(RED, 35.0), "a annotation-1 b annotation-2 a annotation-1-2");
}

#[test]
fn a_glyph_is_written_once() {
    let scene = scene_of([
        note("ABCDE", frame(10.0, 10.0, 0.0, 2.5), Vec2::X),
        note("FGH", frame(10.0, 30.0, 40.0, 2.5), Vec2::X),
    ]);
    let svg = page(&scene).to_svg().unwrap();
    assert_eq!((svg.matches("<path").count(), svg.matches("<use").count()), (1, 8));
    let pdf = to_pdf(&[page(&scene), page(&scene)]).unwrap();
    assert_eq!(String::from_utf8_lossy(&pdf).matches("/Form").count(), 1);
}

#[test]
fn text_is_found_however_it_runs() {
    let mut notes = vec![
        ("⌀12 H7 ±0.1 𠮷".to_owned(), frame(5.0, 5.0, 0.0, 2.5), Vec2::X),
        ("道路 平面図".to_owned(), frame(95.0, 90.0, 0.0, 2.5), Vec2::NEG_Y * 1.2),
        ("MIRRORED NOTE".to_owned(), frame(90.0, 12.0, 0.0, -2.5), Vec2::X),
        ("LEFTWARD NOTE".to_owned(), frame(90.0, 95.0, 0.0, 2.5), Vec2::NEG_X),
        ("WIDE SPACING".to_owned(), frame(5.0, 90.0, 0.0, 2.5), Vec2::X * 2.5),
    ];
    let turned =
        |degrees| (format!("TURNED BY {degrees}"), frame(50.0, 50.0, degrees, 2.5), Vec2::X);
    notes.extend([10.0, 30.0, 45.0, 60.0, 90.0, 135.0, 180.0, 250.0, 315.0].map(turned));
    let read = |(string, frame, step): &(String, _, _)| {
        let pdf = to_pdf(&[page(&scene_of([note(string, *frame, *step)]))]).unwrap();
        String::from_utf8(pipe("pdftotext", "- -", &pdf)).unwrap().trim().to_owned()
    };
    let found: Vec<_> = notes.iter().map(read).collect();
    assert_eq!(found, notes.into_iter().map(|note| note.0).collect::<Vec<_>>());
}

#[test]
fn a_word_is_selected_where_it_is_drawn() {
    let scene = scene_of([note("AB CDE", frame(10.0, 20.0, 0.0, 2.5), Vec2::X)]);
    let boxes = pipe("pdftotext", "-bbox - -", &to_pdf(&[page(&scene)]).unwrap());
    let boxes = String::from_utf8(boxes).unwrap();
    let word = boxes.lines().find(|line| line.contains(">CDE<")).unwrap();
    let sides: Vec<f64> = word.split('"').filter_map(|part| part.parse().ok()).collect();
    let [left, top, right, bottom] = [0, 1, 2, 3].map(|side| sides[side] * 25.4 / 72.0);
    assert!((left - 17.5).abs() < 0.05 && (right - 25.0).abs() < 0.05, "{word}");
    assert!((76.5..77.5).contains(&top) && (80.0..81.0).contains(&bottom), "{word}");
}

#[test]
fn hostile_text_stays_text() {
    let hostile = "<script>]]>&\"=1+1)\\\u{1b}[2J\0\u{ffff}";
    let mut item = Item::new(vec![note(hostile, frame(5.0, 5.0, 0.0, 2.5), Vec2::X)]);
    item.layers = [hostile.into()].into();
    let scene = Scene::from_items(vec![item]);
    let page = page(&scene).with_title(hostile);
    let svg = page.to_svg().unwrap();
    let escaped = "&lt;script&gt;]]&gt;&amp;&quot;=1+1)\\\u{fffd}[2J\u{fffd}\u{fffd}";
    assert_eq!((svg.matches(escaped).count(), svg.matches("script").count()), (4, 4));
    svg_picture(&svg, [10, 10]);
    let pdf = to_pdf(&[page]).unwrap();
    assert_eq!(pdf_text(&pdf).trim(), "<script>]]>&\"=1+1)\\\u{fffd}[2J\u{fffd}\u{fffd}");
    assert!(!pipe("pdfinfo", "-", &pdf).contains(&0x1b));
}

#[test]
fn pages_have_real_sizes_and_bookmarks() {
    let scene = Scene::default();
    let sheet = |width, height| page(&scene).with_window(Rect::new(0.0, 0.0, width, height));
    let pages = [
        sheet(420.0, 297.0).with_title("Plan"),
        sheet(210.0, 297.0),
        sheet(25400.0, 2540.0).with_title("Site"),
    ];
    let pdf = to_pdf(&pages).unwrap();
    let info = String::from_utf8(pipe("pdfinfo", "-l 3 -", &pdf)).unwrap();
    let text = String::from_utf8_lossy(&pdf);
    for size in ["1190.55 x 841.89", "595.276 x 841.89", "14400 x 1440"] {
        assert!(info.contains(size), "{info}");
    }
    for bookmark in ["(Plan)", "(Page 2)", "Site (reduced 1:5)"] {
        assert!(text.contains(bookmark), "{text}");
    }
    assert!(to_pdf(&[]).is_err());
    for width in [0.0, f64::INFINITY, f64::NAN] {
        assert!(sheet(width, 1.0).to_svg().is_err() && to_pdf(&[sheet(width, 1.0)]).is_err());
    }
}
