//! Makes a small drawing in code, then edits it: `editing [FOLDER]` writes two pictures.

use std::f64::consts::FRAC_PI_4;
use std::fs::File;
use std::path::PathBuf;

use callout_engine::glam::{DVec3, dvec3};
use callout_engine::{
    Alignment, Appearance, Backend, Camera, Colour, Draughter, Error, InstanceId, Item, Marker,
    Path, Picture, Rasteriser, Rect, Scene, Stroke, Terminator, TextStyle, Viewport,
};

const LETTERS: f64 = 3.5;
const ARROW: f64 = 3.5;
const BLUE: Colour = Colour::rgb(0, 70, 190);
const RED: Colour = Colour::rgb(200, 0, 0);

fn main() -> Result<(), Error> {
    let folder = std::env::args_os().nth(1).map(PathBuf::from).unwrap_or_default();
    for (name, picture) in ["before.png", "after.png"].into_iter().zip(pictures()?) {
        picture.write_png(File::create(folder.join(name))?, None)?;
        println!("wrote {}", folder.join(name).display());
    }
    Ok(())
}

/// The drawing before and after its edits, at eight pixels to a millimetre.
pub fn pictures() -> Result<[Picture; 2], Error> {
    let rasteriser = Rasteriser::new(Backend::Auto)?;
    let window = Rect::new(-15.0, -20.0, 125.0, 60.0);
    let viewport = Viewport::fitting(Camera::default(), window, [1120, 640]);
    let appearance = Appearance::default();

    let (mut draughter, mut scene) = (Draughter::new(), Scene::default());
    scene.add(plate(&mut draughter)?);
    scene.add(dimension(&mut draughter, 0.0, 80.0)?);
    let bore = scene.add(note(&mut draughter, 1, "⌀20", dvec3(31.0, 28.0, 0.0), 45.0, 48.0)?);
    scene.add(note(&mut draughter, 2, "DEBURR", dvec3(80.0, 10.0, 0.0), 92.0, 2.0)?);
    let before = rasteriser.render(&scene, &viewport, &appearance)?;

    // Each edit costs the same however large the scene is.
    scene.replace(bore, note(&mut draughter, 1, "⌀20 H7 ↧12", dvec3(31.0, 28.0, 0.0), 45.0, 48.0)?);
    scene.add(note(&mut draughter, 3, "HARDEN", dvec3(80.0, 30.0, 0.0), 92.0, 40.0)?);
    let click = viewport.project(dvec3(95.0, 2.0, 0.0));
    if let Some(clicked) = click.and_then(|pixel| scene.pick(&viewport, &appearance, pixel, 4.0)) {
        scene.remove(clicked);
    }
    let after = rasteriser.render(&scene, &viewport, &appearance)?;

    for problem in draughter.diagnostics() {
        eprintln!("{}: {}", problem.severity, problem.message);
    }
    Ok([before, after])
}

/// An outline, a bore with its centre, and a hatched end.
fn plate(draughter: &mut Draughter) -> Result<Item, Error> {
    let rectangle = |left, right| {
        let corners = [(left, 0.0), (right, 0.0), (right, 40.0), (left, 40.0)];
        Path::polygon(corners.map(|(x, y)| dvec3(x, y, 0.0)))
    };
    let centre = dvec3(25.0, 20.0, 0.0);
    (draughter.item().layer("part"))
        .hatch(rectangle(60.0, 80.0), FRAC_PI_4, 2.5)
        .stroke(Stroke::solid(0.5))
        .curve(rectangle(0.0, 80.0))
        .curve(Path::ellipse(centre, DVec3::X * 10.0, DVec3::Y * 10.0))
        .colour(RED)
        .stroke(Stroke::solid(0.25).with_dashes(&[[6.0, 1.0], [0.0, 1.0]]))
        .curve(Path::polyline([dvec3(-4.0, 20.0, 0.0), dvec3(84.0, 20.0, 0.0)]))
        .marker(Marker::Plus, centre, 5.0)
        .finish()
}

/// A horizontal dimension below the plate.
fn dimension(draughter: &mut Draughter, left: f64, right: f64) -> Result<Item, Error> {
    let [a, b] = [left, right].map(|x| dvec3(x, -12.0, 0.0));
    let projection = |end: DVec3| Path::polyline([end.with_y(-1.0), end.with_y(-14.0)]);
    let style = TextStyle::new(LETTERS).alignment(Alignment::Centre);
    (draughter.item().layer("dimensions"))
        .curve(projection(a))
        .curve(projection(b))
        .curve(Path::polyline([a, b]))
        .terminator(Terminator::FilledArrow, a, a - b, ARROW)
        .terminator(Terminator::FilledArrow, b, b - a, ARROW)
        .text(&(right - left).to_string(), a.midpoint(b) + DVec3::Y, &style)
        .finish()
}

/// Words on a shelf that begins at (x, y), with a leader to `tip`.
fn note(
    draughter: &mut Draughter,
    id: u64,
    words: &str,
    tip: DVec3,
    x: f64,
    y: f64,
) -> Result<Item, Error> {
    let (style, knee) = (TextStyle::new(LETTERS), dvec3(x, y, 0.0));
    let shelf = DVec3::X * (draughter.measure(words, &style)?.size().x + 2.0);
    (draughter.item().id(InstanceId(id)).layer("notes").colour(BLUE))
        .text(words, knee + dvec3(1.0, 1.0, 0.0), &style)
        .leader(Path::polyline([knee + shelf, knee, tip]), Terminator::FilledArrow, ARROW)
        .finish()
}
