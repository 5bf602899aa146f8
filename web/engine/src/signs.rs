//! The signs of tolerances and dimensions in the built-in lettering, for the page's panels.

use callout_engine::glam::{DVec3, Vec3};
use callout_engine::{Appearance, Draughter, Fonts, Scene, TextStyle};
use callout_state::DRAUGHTING_SIGNS;

/// The height of capitals, in the whole units of a path. `web/src/viewer/signs.ts` has it too.
const CAPITALS: f64 = 140.0;
/// They are shown with capitals of about 10 CSS pixels, which is 30 pixels on a dense screen.
const PIXELS_PER_UNIT: f64 = 30.0 / CAPITALS;

/// Each with its width, and its triangles as an SVG path whose baseline is at y = 0.
pub fn all() -> Vec<(char, i32, String)> {
    let mut draughter = Draughter::with_fonts(Fonts::without_system_fonts());
    DRAUGHTING_SIGNS.chars().filter_map(|sign| outlined(sign, &mut draughter)).collect()
}

fn outlined(sign: char, draughter: &mut Draughter) -> Option<(char, i32, String)> {
    let text = draughter.item().text(&sign.to_string(), DVec3::ZERO, &TextStyle::new(CAPITALS));
    let (item, mut scene, mut path) = (text.finish().ok()?, Scene::default(), String::new());
    let width = item.bounds().max.x + item.bounds().min.x.max(CAPITALS / 10.0);
    scene.add(item);
    for mesh in scene.meshes(&Appearance::default(), PIXELS_PER_UNIT).ok()? {
        for triangle in mesh.indices.as_chunks::<3>().0 {
            let [a, b, c] = triangle.map(|index| {
                let point = mesh.origin.as_vec3() + Vec3::from(mesh.positions[index as usize]);
                [point.x.round() as i32, -point.y.round() as i32]
            });
            // Where two overlap, they must wind alike or they would leave a hole.
            let turn = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
            let [[x0, y0], [x1, y1], [x2, y2]] = if turn < 0 { [a, c, b] } else { [a, b, c] };
            path += &format!("M{x0} {y0} {x1} {y1} {x2} {y2}Z");
        }
    }
    Some((sign, width as i32, path))
}
