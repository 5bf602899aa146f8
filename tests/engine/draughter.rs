//! Items made in code, and the `editing` example.

#[path = "../../engine/examples/editing.rs"]
#[allow(dead_code, reason = "`main` only writes the pictures")]
mod example;

use callout_engine::glam::{DVec3, dvec3};
use callout_engine::{
    Alignment, Appearance, Backend, Camera, Code, Colour, Document, Draughter, Error, Fonts,
    InstanceId, Item, Marker, OpenOptions, Path, Picture, Rasteriser, Rect, Report, Scene, Stroke,
    Terminator, TextStyle, Viewport, gpu,
};
use proptest::prelude::*;

fn draughter() -> Draughter {
    Draughter::with_fonts(Fonts::without_system_fonts())
}

fn square(half: f64) -> Path {
    Path::polygon([(-1., -1.), (1., -1.), (1., 1.), (-1., 1.)].map(|(x, y)| dvec3(x, y, 0.) * half))
}

fn pixel(picture: &Picture, x: f64, y: f64) -> [u8; 3] {
    let start = (y as usize * picture.size()[0] as usize + x as usize) * 4;
    picture.pixels()[start..start + 3].try_into().unwrap()
}

#[test]
fn what_a_host_holds_can_be_shared_between_threads() {
    fn shared<T: Send + Sync + 'static>() {}
    shared::<(Document, OpenOptions, Report, Scene, Item, Draughter, Fonts, Error)>();
    shared::<(Appearance, Viewport, Rasteriser, Picture, gpu::Renderer, gpu::Frame)>();
}

#[test]
fn a_leader_ends_in_its_terminator_on_any_plane() {
    let mut draughter = draughter();
    // The plane's y is the scene's z, once `up` is made square to `right`.
    let item = (draughter.item().plane(dvec3(7.0, 0.0, 0.0), DVec3::Y * 5.0, dvec3(0.0, 1.0, 1.0)))
        .leader(Path::polyline([DVec3::ZERO, DVec3::X, DVec3::X]), Terminator::FilledArrow, 6.0);
    let bounds = item.finish().unwrap().bounds();
    assert!(bounds.min.abs_diff_eq(dvec3(7.0, -5.0, -1.0), 1e-6), "{bounds:?}");
    assert!(bounds.max.abs_diff_eq(dvec3(7.0, 1.0, 1.0), 1e-6), "{bounds:?}");
}

#[test]
fn text_is_as_high_as_asked_and_lies_where_it_was_measured() {
    let mut draughter = draughter();
    let style = TextStyle::new(10.0).alignment(Alignment::End);
    let room = draughter.measure("HEH\n\nHH", &style).unwrap();
    assert!([room.max.x, room.max.y - 10.0, room.min.y + 30.0].iter().all(|d| d.abs() < 1e-9));

    let turned = style.angle(std::f64::consts::FRAC_PI_2);
    let item = draughter.item().text("HEH\n\nHH", DVec3::X * 100.0, &turned).finish().unwrap();
    assert!(item.texts().eq(["HEH", "HH"]));
    let ink = item.bounds();
    assert!((ink.min.x - 90.0).abs() < 0.6 && (ink.max.x - 130.0).abs() < 0.6, "{ink:?}");
    assert!(ink.max.y <= 0.0 && (0.0..2.0).contains(&(ink.min.y - room.min.x)), "{ink:?}");
}

#[test]
fn fills_have_holes_masks_hide_and_hatches_keep_their_spacing() {
    let mut ring = square(20.0);
    ring.append(&square(10.0));
    let mut scene = Scene::default();
    let mut draughter = draughter();
    let item = (draughter.item().fill(ring).stroke(Stroke::solid(2.0)))
        .hatch(square(10.0), 0.0, 6.0)
        .plane(DVec3::X * 15.0, DVec3::X, DVec3::Y)
        .mask(square(2.0));
    scene.add(item.finish().unwrap());
    let viewport = Viewport::fitting(Camera::default(), Rect::new(-20., -20., 20., 20.), [40, 40]);
    let picture = Rasteriser::new(Backend::Cpu).unwrap();
    let picture = picture.render(&scene, &viewport, &Appearance::default()).unwrap();
    let shade = |x, y| if pixel(&picture, x, y)[0] < 128 { '#' } else { '.' };
    let column: String = (0..40).map(|y| shade(20.0, y.into())).collect();
    assert_eq!(column, "##########...##....##....##...##########");
    assert_eq!([shade(31.0, 20.0), shade(35.0, 20.0)], ['#', '.']);
}

#[test]
fn ids_layers_and_colours_reach_the_meshes() {
    let (mut draughter, mut scene) = (draughter(), Scene::default());
    let red = Colour::rgb(200, 0, 0);
    let item = draughter.item().id(InstanceId(u64::MAX)).layer("a").layer("b").colour(red);
    let id = scene.add(item.marker(Marker::Dot, DVec3::ZERO, 2.0).finish().unwrap());
    let mut appearance = Appearance::default();
    let meshes = scene.meshes(&appearance, 10.0).unwrap();
    let facts: Vec<_> = meshes.iter().map(|mesh| (mesh.item, mesh.id, mesh.colour)).collect();
    assert_eq!(facts, [(id, Some(InstanceId(u64::MAX)), red)]);
    appearance.hidden_layers.insert("b".to_owned());
    assert!(scene.meshes(&appearance, 10.0).unwrap().is_empty());
}

#[test]
fn missing_glyphs_and_fonts_are_reported_once_with_the_hosts_id() {
    let mut draughter = draughter();
    for id in [4, 5] {
        let style = TextStyle::new(3.0).font("No Such Face");
        draughter
            .item()
            .text("A\u{10fffd}", DVec3::ZERO, &style)
            .id(InstanceId(id))
            .finish()
            .unwrap();
    }
    let found: Vec<_> = draughter.diagnostics().iter().map(|d| (d.code, d.id.unwrap().0)).collect();
    assert_eq!(found, [(Code::FontSubstituted, 4), (Code::MissingGlyph, 4)]);
}

#[test]
fn what_cannot_be_drawn_is_refused_with_its_cause() {
    let (mut d, zero) = (draughter(), DVec3::ZERO);
    let bent = Path::polygon([zero, DVec3::X, DVec3::ONE]);
    let results = [
        (d.item().id(InstanceId(3)).curve(Path::new()).finish(), "#3: a curve has no points"),
        (d.item().plane(zero, DVec3::X, DVec3::NEG_X).finish(), "no plane"),
        (d.item().text("A", zero, &TextStyle::new(-1.0)).finish(), "height of a text is -1.0"),
        (d.item().text("A", DVec3::NAN, &TextStyle::new(1.0)).finish(), "a text has a coordinate"),
        (d.item().leader(Path::polyline([zero; 2]), Terminator::Slash, 1.0).finish(), "no length"),
        (d.item().terminator(Terminator::Slash, zero, zero, 1.0).finish(), "cannot point"),
        (d.item().fill(bent).finish(), "leaves its plane by 1.0"),
        (d.item().hatch(square(1.0), 0.0, 0.0).finish(), "spacing of a hatch"),
    ];
    for (result, cause) in results {
        assert!(matches!(&result, Err(Error::Argument(why)) if why.contains(cause)), "{result:?}");
    }
}

proptest! {
    #![proptest_config(crate::properties::seeded(256))]

    #[test]
    fn nonsense_is_refused_or_drawn(
        numbers in prop::array::uniform12(prop_oneof![
            6 => 0.1..1.4,
            1 => prop::sample::select(&[0.0, -1.0, 1e-300, 1e-6, 1e9, 1e14, 1e300, f64::INFINITY, f64::NAN][..]),
        ]),
        words in "\\PC{0,4}",
        kind in 0..6,
    ) {
        let [a, b, c, d, e, f, g, h, i, j, k, l] = numbers;
        let (mut draughter, point) = (draughter(), dvec3(a, b, 0.0));
        let mut path = Path::polyline([DVec3::ZERO, point]);
        path.arc(point, DVec3::X * c, DVec3::Y, d, e);
        let item = (draughter.item().plane(DVec3::X * f, dvec3(1.0, g, 0.0), dvec3(0.0, 1.0, h)))
            .stroke(Stroke::solid(i).with_dashes(&[[j, k]]));
        let style = TextStyle::new(l).slant(c).angle(d).width_factor(e);
        let item = match kind {
            0 => item.text(&words, point, &style),
            1 => item.leader(path, Terminator::BlankedArrow, l),
            2 => item.marker(Marker::Circle, point, l),
            3 => item.fill(path),
            4 => item.hatch(path, k, l),
            _ => item.curve(path),
        };
        if let Ok(item) = item.finish() {
            let mut scene = Scene::default();
            scene.add(item);
            let rasteriser = Rasteriser::new(Backend::Cpu).unwrap();
            rasteriser.render(&scene, &scene.viewport([32, 32]), &Appearance::default()).unwrap();
        }
    }
}

#[test]
fn the_example_changes_adds_and_removes_a_note_and_nothing_else() {
    let [before, after] = example::pictures().unwrap();
    crate::support::likeness::keep("editing-before", &before);
    crate::support::likeness::keep("editing-after", &after);
    let at = |picture, x: f64, y: f64| pixel(picture, (x + 15.0) * 8.0, (60.0 - y) * 8.0);
    let (blue, white) = ([0, 70, 190], [255; 3]);
    // The shelves of the changed, the added and the removed note.
    assert_eq!([at(&before, 47.0, 48.0), at(&after, 47.0, 48.0)], [blue, blue]);
    assert_eq!([at(&before, 65.0, 48.0), at(&after, 65.0, 48.0)], [white, blue]);
    assert_eq!([at(&before, 100.0, 40.0), at(&after, 100.0, 40.0)], [white, blue]);
    assert_eq!([at(&before, 100.0, 2.0), at(&after, 100.0, 2.0)], [blue, white]);
    // The outline, the marker and both arrows of the dimension.
    assert_eq!(at(&after, 0.0, 30.0), [0; 3]);
    assert!(matches!(at(&after, 25.0, 22.0), [200, 0..=2, 0..=2]));
    assert_eq!([at(&after, 3.0, -11.7), at(&after, 77.0, -11.7)], [[0; 3]; 2]);
    let below_the_notes = 61 * 8 * 1120 * 4..;
    assert!(before.pixels()[below_the_notes.clone()] == after.pixels()[below_the_notes]);
}

#[test]
fn the_bounds_of_a_files_scene_grow_to_hold_what_is_added() {
    let document = Document::from_bytes(include_bytes!("../commands/note.stp")).unwrap();
    let (mut scene, mut draughter) = (document.scene(document.default_view()), draughter());
    let paper = Rect::new(0.0, 0.0, 100.0, 50.0);
    let border = Path::polygon(paper.corners().map(|corner| corner.extend(0.0)));
    let id = scene.add(draughter.item().stroke(Stroke::solid(0.7)).curve(border).finish().unwrap());
    assert_eq!(scene.bounds(), paper);

    let mut block = |x| {
        let item = draughter.item().plane(dvec3(x, 25.0, 0.0), DVec3::X, DVec3::Y);
        item.colour(Colour::rgb(0, 0, 255)).fill(square(10.0)).finish().unwrap()
    };
    scene.add(block(150.0));
    scene.replace(id, block(-50.0));
    let Rect { min, max } = scene.bounds();
    assert!((-70.0..-60.0).contains(&min.x) && (160.0..170.0).contains(&max.x));
    assert_eq!([min.y, max.y], [0.0, 50.0]);
    let (rasteriser, viewport) =
        (Rasteriser::new(Backend::Cpu).unwrap(), scene.viewport([230, 50]));
    let picture = rasteriser.render(&scene, &viewport, &Appearance::default()).unwrap();
    assert_eq!([15.0, 215.0].map(|x| pixel(&picture, x, 25.0)), [[0, 0, 255]; 2]);
}
