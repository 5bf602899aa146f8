//! The renderer in a host's pass, on the device and solid of the `model_host` example.

#[path = "../../engine/examples/model_host/main.rs"]
#[allow(dead_code, reason = "`main` only writes the pictures")]
mod example;

use callout_engine::glam::dcamera::rh::{proj::directx, view};
use callout_engine::glam::{DMat4, DVec3, dvec3};
use callout_engine::gpu::{Detail, Frame, Renderer, Target};
use callout_engine::wgpu::{CompareFunction, TextureFormat};
use callout_engine::{
    Appearance, Backend, Colour, Draughter, Path, Picture, Rasteriser, Scene, Stroke, Viewport,
};
use example::screen::{DEPTH, Screen};
use example::solid::Solid;

const SIZE: [u32; 2] = [400, 300];
const INK: Colour = Colour::rgb(200, 40, 110);

fn screen() -> Screen {
    Screen::open(SIZE, TextureFormat::Rgba8Unorm, 1).unwrap()
}

fn prepare(renderer: &mut Renderer, scene: &Scene, camera: DMat4, target: Target) -> Frame {
    let viewport = Viewport::from_matrix(camera, 4.0, SIZE);
    let appearance = Appearance::on(Colour::TRANSPARENT);
    renderer.prepare(scene, &viewport, &appearance, &target, Detail::Exact).unwrap()
}

/// The bytes of the pixel that a point lands on, by the host's own arithmetic.
fn at(pixels: &[u8], camera: DMat4, point: DVec3) -> &[u8] {
    let clip = camera.project_point3(point);
    let [width, height] = SIZE.map(|side| side as usize);
    let x = ((1.0 + clip.x) / 2.0 * width as f64) as usize;
    let y = ((1.0 - clip.y) / 2.0 * height as f64) as usize;
    let size = pixels.len() / (width * height);
    &pixels[(y * width + x) * size..][..size]
}

/// A wide line across the model at this y, with a mask beside it.
fn bar(y: f64) -> Scene {
    let mut draughter = Draughter::new();
    let square = [(-9.0, 14.0), (9.0, 14.0), (9.0, 24.0), (-9.0, 24.0)];
    let item = (draughter.item().plane(DVec3::Y * y, DVec3::X, DVec3::Z))
        .colour(INK)
        .stroke(Stroke::solid(1.5))
        .mask(Path::polygon(square.map(|(x, y)| dvec3(x, y, 0.0))))
        .curve(Path::polyline([dvec3(-70.0, 34.0, 0.0), dvec3(70.0, 34.0, 0.0)]));
    let mut scene = Scene::default();
    scene.add(item.finish().unwrap());
    scene
}

/// From the front: parallel, and in perspective.
fn cameras() -> [DMat4; 2] {
    let view = view::look_at_mat4(dvec3(0.0, -250.0, 30.0), dvec3(0.0, 0.0, 30.0), DVec3::Z);
    let parallel = directx::orthographic(-100.0, 100.0, -75.0, 75.0, 50.0, 600.0);
    [parallel * view, directx::perspective(0.6, 4.0 / 3.0, 50.0, 600.0) * view]
}

/// A pixel as the sRGB values that a display would show.
fn shown(format: TextureFormat, bytes: &[u8]) -> [f32; 3] {
    let channel = |i: usize| match format {
        TextureFormat::Bgra8Unorm | TextureFormat::Bgra8UnormSrgb => f32::from(bytes[2 - i]),
        TextureFormat::Rgb10a2Unorm => {
            (u32::from_le_bytes(bytes.try_into().unwrap()) >> (10 * i) & 1023) as f32 / 1023.0
                * 255.0
        }
        TextureFormat::Rgba16Float => {
            let half = u16::from_le_bytes([bytes[2 * i], bytes[2 * i + 1]]);
            let linear = f32::from_bits((u32::from(half) << 13) + (112 << 23));
            (1.055 * linear.powf(1.0 / 2.4) - 0.055) * 255.0
        }
        _ => f32::from(bytes[i]),
    };
    [0, 1, 2].map(channel)
}

#[test]
fn ink_has_its_colour_in_every_format_and_spares_what_is_beneath() {
    use TextureFormat::*;
    let mut screen = screen();
    let mut renderer = Renderer::new(&screen.device, &screen.queue).unwrap();
    let (scene, camera) = (bar(-50.0), cameras()[1]);
    let formats =
        [Rgba8Unorm, Rgba8UnormSrgb, Bgra8Unorm, Bgra8UnormSrgb, Rgb10a2Unorm, Rgba16Float];
    for (format, samples) in formats.into_iter().flat_map(|format| [(format, 1), (format, 4)]) {
        (screen.format, screen.samples) = (format, samples);
        let solid = Solid::new(&screen);
        let plain = Target::new(format).with_samples(samples);
        let frame =
            prepare(&mut renderer, &scene, camera, plain.with_depth(DEPTH, CompareFunction::Less));
        let bare = screen.show(|pass| solid.draw(&screen.queue, pass, camera)).unwrap();
        let both = screen.show(|pass| {
            solid.draw(&screen.queue, pass, camera);
            frame.draw(pass);
        });
        let frame = prepare(&mut renderer, &scene, camera, plain);
        let without_depth = screen.show_with(None, |pass| frame.draw(pass)).unwrap();

        let both = both.unwrap();
        for pixels in [&both, &without_depth] {
            let ink = shown(format, at(pixels, camera, dvec3(0.0, -50.0, 34.0)));
            let near =
                ink.iter().zip([INK.r, INK.g, INK.b]).all(|(a, b)| (a - f32::from(b)).abs() < 1.5);
            assert!(near, "{format:?} with {samples} samples shows {ink:?}");
        }
        // The line is 6 pixels wide, and the mask must draw nothing.
        let row = bare.len() / SIZE[1] as usize;
        let changed = bare.chunks(row).zip(both.chunks(row)).filter(|(a, b)| a != b).count();
        assert!((6..=8).contains(&changed), "{format:?} with {samples} samples: {changed} rows");
    }
}

#[test]
fn the_model_hides_what_is_behind_it_only_if_the_host_says_so() {
    let screen = screen();
    let solid = Solid::new(&screen);
    let mut renderer = Renderer::new(&screen.device, &screen.queue).unwrap();
    let cases = [
        (-50.0, CompareFunction::LessEqual, true),
        (50.0, CompareFunction::LessEqual, false),
        (50.0, CompareFunction::Always, true),
    ];
    for (camera, (y, compare, seen)) in
        cameras().into_iter().flat_map(|c| cases.map(|case| (c, case)))
    {
        let target = Target::new(screen.format).with_depth(DEPTH, compare);
        let frame = prepare(&mut renderer, &bar(y), camera, target);
        let pixels = screen.show(|pass| {
            solid.draw(&screen.queue, pass, camera);
            frame.draw(pass);
        });
        let pixels = pixels.unwrap();
        let inked = |x| at(&pixels, camera, dvec3(x, y, 34.0))[..3] == [INK.r, INK.g, INK.b];
        assert_eq!(
            [-65.0, 0.0, 65.0, 80.0].map(inked),
            [true, seen, true, false],
            "{y} {compare:?}"
        );
    }
}

#[test]
fn depth_is_never_written_so_the_host_can_draw_on() {
    let screen = screen();
    let (solid, camera) = (Solid::new(&screen), cameras()[0]);
    let mut renderer = Renderer::new(&screen.device, &screen.queue).unwrap();
    let target = Target::new(screen.format).with_depth(DEPTH, CompareFunction::Less);
    let frame = prepare(&mut renderer, &bar(-50.0), camera, target);
    let bare = screen.show(|pass| solid.draw(&screen.queue, pass, camera)).unwrap();
    let both = screen.show(|pass| {
        frame.draw(pass);
        solid.draw(&screen.queue, pass, camera);
    });
    let middle = dvec3(0.0, -50.0, 34.0);
    assert_eq!(at(&both.unwrap(), camera, middle), at(&bare, camera, middle));
}

#[test]
fn bodies_share_the_hosts_depth_buffer_in_either_order() {
    let mut screen = screen();
    let mut renderer = Renderer::new(&screen.device, &screen.queue).unwrap();
    let mut scene = example::housing().unwrap().part_scene(&Default::default()).unwrap();
    bar(30.0).items().for_each(|(_, item)| _ = scene.add(item.clone()));
    for (camera, samples) in cameras().into_iter().zip([1, 4]) {
        screen.samples = samples;
        let solid = Solid::new(&screen);
        let target = Target::new(screen.format)
            .with_samples(samples)
            .with_depth(DEPTH, CompareFunction::Less);
        let bare = screen.show(|pass| solid.draw(&screen.queue, pass, camera)).unwrap();
        // The two bosses, of radius 25, cut through each other at x = 0.
        let [hosts, ours] = [-10.0, 10.0].map(|x| camera * DMat4::from_translation(DVec3::X * x));
        let frame = prepare(&mut renderer, &scene, ours, target);
        let alone = screen.show(|pass| frame.draw(pass)).unwrap();
        for is_host_first in [true, false] {
            let pixels = screen.show(|pass| {
                let model = |pass: &mut _| solid.draw(&screen.queue, pass, hosts);
                is_host_first.then(|| model(pass));
                frame.draw(pass);
                (!is_host_first).then(|| model(pass));
            });
            let pixels = pixels.unwrap();
            let [left, right] = [-3.0, 3.0].map(|x| dvec3(x, -23.0, 39.0));
            let is_brass = |pixel: &[u8]| pixel[0] > pixel[2] + 10;
            assert!(is_brass(at(&bare, camera, right)) && !is_brass(at(&alone, camera, left)));
            assert!(is_brass(at(&pixels, camera, left)), "{samples} {is_host_first}");
            assert_eq!(at(&pixels, camera, right), at(&alone, camera, right));
        }
        // The part's own faces take no annotation away.
        let behind = at(&alone, ours, dvec3(0.0, 30.0, 34.0));
        assert!((40..110).contains(&(behind[0] - behind[1])), "{behind:?}");
    }
    crate::support::likeness::keep("host-shaded", &example::shaded_beside_the_model().unwrap());
}

#[test]
fn two_scenes_share_a_renderer_and_a_pass() {
    let screen = screen();
    let mut renderer = Renderer::new(&screen.device, &screen.queue).unwrap();
    let (scenes, target) = ([example::pmi().unwrap(), bar(0.0)], Target::new(screen.format));
    let cameras = [example::camera(0.3, SIZE), cameras()[0]];
    let frames = [0, 1].map(|i| prepare(&mut renderer, &scenes[i], cameras[i], target));
    let shared = screen.show_with(None, |pass| frames.iter().for_each(|frame| frame.draw(pass)));

    let own = [0, 1].map(|i| {
        let mut renderer = Renderer::new(&screen.device, &screen.queue).unwrap();
        prepare(&mut renderer, &scenes[i], cameras[i], target)
    });
    let apart = screen.show_with(None, |pass| own.iter().for_each(|frame| frame.draw(pass)));
    let (shared, apart) = (shared.unwrap(), apart.unwrap());
    assert!(shared.iter().zip(&apart).all(|(a, b)| a.abs_diff(*b) <= 1));
    assert_eq!(at(&shared, cameras[1], dvec3(60.0, 0.0, 34.0))[..3], [INK.r, INK.g, INK.b]);
}

#[test]
fn turning_the_model_sends_no_geometry() {
    let screen = screen();
    let mut renderer = Renderer::new(&screen.device, &screen.queue).unwrap();
    let scene = example::pmi().unwrap();
    let mut lap = |camera: &dyn Fn(f64) -> DMat4| -> Vec<usize> {
        let cameras = (0..24).map(|step| camera(f64::from(step) * 0.27));
        let frames = cameras
            .map(|camera| prepare(&mut renderer, &scene, camera, Target::new(screen.format)));
        frames.map(|frame| frame.uploaded_bytes()).collect()
    };
    let sent = lap(&|turn| cameras()[0] * DMat4::from_rotation_z(turn));
    assert!(sent[0] > 0 && sent[1..].iter().all(|&bytes| bytes == 0), "{sent:?}");
    // In perspective, an item that comes much nearer gets finer chords, once.
    let [first, second] =
        [0, 1].map(|_| lap(&|turn| example::camera(turn, SIZE)).iter().sum::<usize>());
    assert!(first < 2 * sent[0] && second == 0, "{first} and {second} bytes");
}

#[test]
fn the_example_has_its_solid_and_its_pmi_where_the_cpu_draws_it() {
    let (scene, rasteriser) = (example::pmi().unwrap(), Rasteriser::new(Backend::Cpu).unwrap());
    let pixels = |picture: &Picture| picture.pixels().as_chunks::<4>().0.to_vec();
    for (turn, picture) in [-0.5, 0.1, 0.7].into_iter().zip(example::pictures().unwrap()) {
        crate::support::likeness::keep(&format!("host{turn}"), &picture);
        let size = picture.size();
        let viewport = Viewport::from_matrix(example::camera(turn, size), 4.0, size);
        let alone = rasteriser.render(&scene, &viewport, &Appearance::on(Colour::TRANSPARENT));
        let (alone, drawn) = (pixels(&alone.unwrap()), pixels(&picture));

        let is_brass = |[r, g, b, _]: [u8; 4]| r > g && g > b.saturating_add(10);
        let is_sky = |pixel: [u8; 4]| pixel == drawn[0];
        let count = |test: &dyn Fn([u8; 4], [u8; 4]) -> bool| {
            alone.iter().zip(&drawn).filter(|&(&ink, &pixel)| test(ink, pixel)).count()
        };
        let ink = count(&|ink, _| ink[3] > 128);
        let lost = count(&|ink, pixel| ink[3] > 128 && is_sky(pixel));
        let seen = count(&|ink, pixel| ink[3] > 128 && !is_brass(pixel));
        let stray = count(&|ink, pixel| ink[3] == 0 && !is_brass(pixel) && pixel[0] < 150);
        let solid = count(&|_, pixel| is_brass(pixel));
        let report = format!("{ink} inked, {seen} seen, {lost} lost, {stray} stray, {solid} solid");
        println!("{report}");
        assert!(ink > 3000 && solid > 80_000, "{report}");
        assert!(lost * 100 < ink && stray * 100 < ink && seen * 2 > ink && seen < ink, "{report}");
    }
}
