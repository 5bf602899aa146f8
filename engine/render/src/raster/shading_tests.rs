//! Shaded bodies on the CPU, Vulkan and GL, against what their geometry says must be seen.

use std::f64::consts::TAU;
use std::sync::Arc;

use callout_core::geometry::{Bounds, Camera, Path};
use callout_core::id::InstanceId;
use callout_core::limits::Limits;
use callout_core::scene::{
    Appearance, Area, Body, BodyId, Colour, FaceStyle, Item, Mark, PartStyle, Role, Scene, Viewport,
};
use callout_core::solid::{BodyMesh, MeshFace};
use glam::{DAffine3, DVec2, DVec3, dvec3};

use super::agreement_tests::{curve, pictures, pixel, rectangle, specimen};
use super::{Backend, Picture, Rasteriser, faces_picture};

const RED: Colour = Colour::rgb(220, 30, 30);
const BLUE: Colour = Colour::rgb(30, 60, 220);
const WHITE: [u8; 4] = [255; 4];

/// Each face is a list of quads, anticlockwise, whose corners are a point and its normal.
fn mesh(faces: Vec<Vec<[[DVec3; 2]; 4]>>) -> Arc<BodyMesh> {
    let mut mesh = BodyMesh { tolerance: 0.1, ..BodyMesh::default() };
    for (id, quads) in (1..).zip(faces) {
        let first = mesh.triangles.len();
        for quad in quads {
            let base = mesh.positions.len() as u32;
            mesh.triangles.extend([[0, 1, 2], [0, 2, 3]].map(|corners| corners.map(|i| base + i)));
            mesh.positions.extend(quad.map(|[point, _]| point));
            mesh.normals.extend(quad.map(|[_, normal]| normal.as_vec3()));
        }
        let (id, triangles) = (InstanceId(id), first..mesh.triangles.len());
        mesh.faces.push(MeshFace {
            id,
            names: Arc::default(),
            triangles,
            solid: None,
            surface: None,
        });
    }
    mesh.bounds = Bounds::around(mesh.positions.iter().copied());
    Arc::new(mesh)
}

fn square(centre: DVec3, u: DVec3, v: DVec3) -> Vec<[[DVec3; 2]; 4]> {
    vec![[-u - v, u - v, u + v, v - u].map(|corner| [centre + corner, u.cross(v).normalize()])]
}

/// A box that reaches `half` from the origin each way. Its faces are +x, -x, +y, -y, +z and -z.
fn block(half: DVec3) -> Arc<BodyMesh> {
    let axes = |i: usize| [0, 1, 2].map(|k| DVec3::AXES[(i + k) % 3] * half);
    let pair = |[n, u, v]: [DVec3; 3]| [square(n, u, v), square(-n, v, u)];
    mesh((0..3).map(axes).flat_map(pair).collect())
}

fn block_edges(half: DVec3) -> Vec<Item> {
    let edge = |i: usize| {
        let [n, u, v] = [0, 1, 2].map(|k| DVec3::AXES[(i / 4 + k) % 3] * half);
        let middle = [u + v, u - v, v - u, -u - v][i % 4];
        let mut item = line(Colour::BLACK, 0.0, middle - n, middle + n);
        (item.role, item.body) = (Role::Edge, Some(BodyId::new(0)));
        item
    };
    (0..12).map(edge).collect()
}

fn ball(radius: f64) -> Arc<BodyMesh> {
    let corner = |[i, j]: [u32; 2]| {
        let [around, up] = [f64::from(i % 48), f64::from(j) - 12.0].map(|n| n * TAU / 48.0);
        let normal = (DVec2::from_angle(around) * up.cos()).extend(up.sin());
        [normal * radius, normal]
    };
    let quad = |(i, j)| [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]].map(corner);
    mesh(vec![(0..48 * 24).map(|n| quad((n % 48, n / 48))).collect()])
}

fn body(mesh: &Arc<BodyMesh>, placement: DAffine3, [front, back]: [Colour; 2]) -> Body {
    let styles = vec![FaceStyle::new([front, back], Arc::default()); mesh.faces.len()].into();
    Body { mesh: mesh.clone(), placement, styles, holders: Arc::default(), path: Arc::default() }
}

fn plain(mesh: &Arc<BodyMesh>, x: f64, colour: Colour) -> Body {
    body(mesh, DAffine3::from_translation(DVec3::X * x), [colour; 2])
}

fn line(colour: Colour, width: f64, from: DVec3, to: DVec3) -> Item {
    Item::new(vec![Mark::new(colour, curve(Path::polyline([from, to]), width, &[]))])
}

fn shaded(items: Vec<Item>, bodies: Vec<Body>) -> Scene {
    Scene::from_items(items).with_bodies(bodies, PartStyle::Shaded)
}

/// A viewport of 80 by 60 mm about the origin.
fn through(camera: Camera) -> Viewport {
    Viewport::centred(camera, DVec2::ZERO, 2.0, [160, 120])
}

fn from(eye: DVec3) -> Camera {
    Camera::looking(DVec3::ZERO, -eye, DVec3::Y)
}

fn at(picture: &Picture, viewport: &Viewport, point: DVec3) -> [u8; 4] {
    pixel(picture, viewport.project(point).unwrap())
}

/// The least red within a pixel of a point.
fn darkest(picture: &Picture, viewport: &Viewport, point: DVec3) -> u8 {
    let centre = viewport.project(point).unwrap();
    let near = (0..9).map(|i| centre + DVec2::new(f64::from(i % 3 - 1), f64::from(i / 3 - 1)));
    near.map(|place| pixel(picture, place)[0]).min().unwrap()
}

fn is_hue(pixel: [u8; 4], channel: usize) -> bool {
    (0..3).all(|other| other == channel || pixel[channel] > pixel[other].saturating_add(50))
}

#[test]
fn a_loose_surface_on_a_solids_face_is_seen_and_picked_whole_and_hides_no_ink_there() {
    let half = dvec3(30.0, 22.0, 10.0);
    let mut solid = BodyMesh::clone(&block(half));
    solid.faces.iter_mut().for_each(|face| face.solid = Some(InstanceId(9)));
    let patch =
        mesh(vec![square(DVec3::Z * half.z, dvec3(14.0, 3.0, 0.0), dvec3(-3.0, 14.0, 0.0))]);
    let bodies = [plain(&Arc::new(solid), 0.0, BLUE), plain(&patch, 0.0, RED)];
    let cameras = [from(DVec3::Z), from(dvec3(1.0, 0.7, 0.9)), from(dvec3(0.5, 0.2, 1.0))];
    let cameras = [cameras[0], cameras[1], cameras[2].with_eye_distance(90.0)];
    for (first, camera) in [0, 1].into_iter().flat_map(|first| cameras.map(|it| (first, it))) {
        let ink = line(Colour::BLACK, 1.5, dvec3(-9.0, -9.0, half.z), dvec3(9.0, -9.0, half.z));
        let scene = shaded(vec![ink], vec![bodies[first].clone(), bodies[1 - first].clone()]);
        let (viewport, appearance) = (through(camera), Appearance::default());
        let points = (0..170).map(|i| dvec3(f64::from(i % 17 - 8), f64::from(i / 17), half.z));
        for picture in pictures("decal", &scene, &viewport, &appearance) {
            assert!(points.clone().all(|point| is_hue(at(&picture, &viewport, point), 0)));
            assert!(is_hue(at(&picture, &viewport, dvec3(22.0, 0.0, half.z)), 2));
            assert!(darkest(&picture, &viewport, dvec3(0.0, -9.0, half.z)) < 30);
        }
        for pixel in points.map(|point| viewport.project(point).unwrap()) {
            assert_eq!(
                scene.pick_face(&viewport, &appearance, pixel).unwrap().body.index(),
                1 - first
            );
        }
    }
}

#[test]
fn visible_edges_are_unbroken_and_hidden_ones_absent_even_behind_a_thin_wall() {
    let cameras = [from(dvec3(1.0, 0.7, 1.3)), from(dvec3(0.9, 0.2, 1.0)).with_eye_distance(90.0)];
    for (depth, camera) in [10.0, 0.2].into_iter().flat_map(|depth| cameras.map(|c| (depth, c))) {
        let half = dvec3(22.0, 15.0, depth);
        let (mut edges, viewport) = (block_edges(half), through(camera));
        let mut scratch =
            line(Colour::BLACK, 0.0, dvec3(-9.0, 0.0, -depth), dvec3(9.0, 0.0, -depth));
        scratch.role = Role::Edge;
        edges.push(scratch);
        let scene = shaded(edges, vec![plain(&block(half), 0.0, Colour::WHITE)]);
        for picture in pictures("block", &scene, &viewport, &Appearance::default()) {
            for t in (-20..=20).map(|step| f64::from(step) / 20.0) {
                for on_edge in [
                    dvec3(t, 1.0, 1.0),
                    dvec3(1.0, t, 1.0),
                    dvec3(t, -1.0, 1.0),
                    dvec3(1.0, 1.0, t),
                ] {
                    assert!(darkest(&picture, &viewport, on_edge * half) < 125, "{on_edge}");
                }
            }
            let behind = dvec3(-22.0, -5.0, -depth);
            assert!(depth < 1.0 || darkest(&picture, &viewport, behind) > 150);
        }
        let square_on = through(Camera::default());
        for picture in pictures("wall", &scene, &square_on, &Appearance::default()) {
            assert!(darkest(&picture, &square_on, DVec3::ZERO) > 240);
        }
    }
}

#[test]
fn a_face_that_is_edge_on_stays_behind_the_one_in_front() {
    let wall = square(DVec3::Z * 20.0, DVec3::X * 38.0, DVec3::Y * 28.0);
    let viewport = through(Camera::default());
    let bare = shaded(Vec::new(), vec![plain(&mesh(vec![wall.clone()]), 0.0, Colour::WHITE)]);
    let fins = (0..200).map(|step| {
        let along = DVec2::from_angle(f64::from(step) * 0.0311).extend(0.0);
        square(DVec3::ZERO, along * 20.0 + DVec3::Z * 3.0, along * 5.0 + DVec3::Z * 12.0)
    });
    let finned = shaded(
        Vec::new(),
        vec![plain(&mesh(vec![wall]), 0.0, Colour::WHITE), plain(&mesh(fins.collect()), 0.0, RED)],
    );
    let [bare, finned] =
        [bare, finned].map(|scene| pictures("edge-on", &scene, &viewport, &Appearance::default()));
    assert!(bare == finned);
}

#[test]
fn the_faces_of_a_corner_differ_and_none_is_dark() {
    let scene = shaded(Vec::new(), vec![plain(&block(DVec3::splat(15.0)), 0.0, Colour::WHITE)]);
    let viewport = through(from(DVec3::ONE));
    for picture in pictures("corner", &scene, &viewport, &Appearance::on(Colour::BLACK)) {
        let mut tones = DVec3::AXES.map(|axis| at(&picture, &viewport, axis * 15.0)[0]);
        tones.sort_unstable();
        assert!(
            tones[0] > 128 && tones[1] - tones[0] > 12 && tones[2] - tones[1] > 12,
            "{tones:?}"
        );
    }
}

#[test]
fn a_ball_is_smooth_and_has_a_whole_silhouette() {
    let scene = shaded(Vec::new(), vec![plain(&ball(25.0), 0.0, Colour::WHITE)]);
    let camera = from(dvec3(0.3, 0.8, 0.5));
    let viewport = through(camera);
    for picture in pictures("ball", &scene, &viewport, &Appearance::default()) {
        for spoke in (0..90).map(|step| DVec2::from_angle(f64::from(step) * TAU / 90.0)) {
            let outwards = camera.right() * spoke.x + camera.up() * spoke.y;
            let tone = |radius: f64| at(&picture, &viewport, outwards * radius)[0];
            assert!(darkest(&picture, &viewport, outwards * 25.0) < 140, "{spoke}");
            assert_eq!(tone(26.5), 255);
            assert!(
                (0..40).map(f64::from).all(|i| tone(i / 2.0).abs_diff(tone(i / 2.0 + 0.5)) < 8)
            );
        }
    }
}

#[test]
fn sides_keep_their_colours_when_mirrored_and_glass_shows_what_is_behind() {
    let sheet = mesh(vec![square(DVec3::ZERO, DVec3::X * 8.0, DVec3::Y * 8.0)]);
    let placed =
        |x: f64, scale| DAffine3::from_translation(DVec3::X * x) * DAffine3::from_scale(scale);
    let glass = Colour { a: 128, ..BLUE };
    let bodies = vec![
        body(&sheet, DAffine3::from_translation(dvec3(30.0, 8.0, 5.0)), [glass; 2]),
        body(&sheet, placed(-30.0, dvec3(-1.0, 1.0, 1.0)), [RED, BLUE]),
        body(&sheet, placed(-10.0, dvec3(-1.0, 1.0, -1.0)), [RED, BLUE]),
        body(&sheet, placed(10.0, dvec3(1.0, 1.0, -1.0)), [RED, Colour::TRANSPARENT]),
        body(&sheet, placed(30.0, DVec3::ONE), [RED, BLUE]),
    ];
    let (scene, viewport) = (shaded(Vec::new(), bodies), through(Camera::default()));
    for picture in pictures("sides", &scene, &viewport, &Appearance::default()) {
        let seen = |x, y| at(&picture, &viewport, dvec3(x, y, 0.0));
        assert!(is_hue(seen(-30.0, 0.0), 0) && is_hue(seen(-10.0, 0.0), 2));
        assert_eq!(seen(10.0, 0.0), WHITE);
        let (red, blue) = (seen(30.0, -4.0), seen(-10.0, 0.0));
        for (mixed, beneath) in [(seen(30.0, 4.0), red), (seen(30.0, 12.0), WHITE)] {
            assert!((0..3).all(|i| mixed[i].abs_diff(blue[i].midpoint(beneath[i])) <= 2));
        }
    }
}

#[test]
fn annotations_are_faint_behind_a_face_and_whole_on_it() {
    let bar = |y, z| line(Colour::BLACK, 2.0, dvec3(-35.0, y, z), dvec3(35.0, y, z));
    let patch = |y: f64, z| {
        let area = Area::new(
            rectangle(-35.0, y - 1.0, 35.0, y + 1.0)
                .transformed(&DAffine3::from_translation(DVec3::Z * z)),
        );
        Item::new(vec![Mark::new(Colour::BLACK, area.into())])
    };
    // Where hidden ink overlaps, it is no darker.
    let items =
        vec![bar(12.0, 5.0), bar(4.0, -9.0), bar(4.0, -9.0), patch(-4.0, 5.0), patch(-12.0, -9.0)];
    let scene = shaded(items, vec![plain(&block(dvec3(20.0, 20.0, 5.0)), 0.0, Colour::WHITE)]);
    let viewport = through(from(dvec3(0.3, 0.0, 1.0)));
    for picture in pictures("behind", &scene, &viewport, &Appearance::default()) {
        let tone = |x, y, z| at(&picture, &viewport, dvec3(x, y, z))[0];
        let faint = (f64::from(tone(0.0, 0.0, 5.0)) * 0.6) as u8;
        for (y, z, expected) in
            [(12.0, 5.0, 0), (4.0, -9.0, faint), (-4.0, 5.0, 0), (-12.0, -9.0, faint)]
        {
            assert!((-15..15).all(|x| tone(x.into(), y, z).abs_diff(expected) <= 2), "{y}");
            assert_eq!([tone(-32.0, y, z), tone(32.0, y, z)], [0, 0]);
        }
    }
}

#[test]
fn ink_gets_a_halo_only_on_a_face_of_like_colour() {
    let mesh = block(dvec3(15.0, 20.0, 5.0));
    let bodies = vec![plain(&mesh, -20.0, BLUE), plain(&mesh, 20.0, Colour::rgb(255, 255, 150))];
    let items = vec![line(BLUE, 1.0, dvec3(-39.0, 0.0, 6.0), dvec3(39.0, 0.0, 6.0))];
    let (scene, viewport) = (shaded(items, bodies), through(Camera::default()));
    for picture in pictures("halo", &scene, &viewport, &Appearance::default()) {
        let seen = |x, y| at(&picture, &viewport, dvec3(x, y, 0.0));
        assert_eq!([seen(-20.0, 0.75), seen(-20.0, -0.75)], [WHITE; 2]);
        assert_eq!(seen(-20.0, 0.25), [BLUE.r, BLUE.g, BLUE.b, 255]);
        assert_eq!([seen(-20.0, 1.25), seen(20.0, 0.75)], [seen(-20.0, 9.0), seen(20.0, 9.0)]);
    }
}

#[test]
fn bodies_are_hidden_with_their_edges_and_faces_tinted() {
    let half = DVec3::splat(10.0);
    let bodies = [0.0, 25.0].map(|x| plain(&block(half), x, Colour::WHITE));
    let (scene, viewport) = (shaded(block_edges(half), bodies.into()), through(from(DVec3::ONE)));
    let mut appearance = Appearance::default();
    appearance.hidden_bodies.insert(BodyId::new(0));
    appearance.tinted_faces.insert((BodyId::new(1), 2), Colour { a: 200, ..RED });
    for picture in pictures("tinted", &scene, &viewport, &appearance) {
        assert_eq!(darkest(&picture, &viewport, dvec3(-10.0, 10.0, 10.0)), 255);
        assert!(is_hue(at(&picture, &viewport, dvec3(25.0, 10.0, 0.0)), 0));
        assert!(!is_hue(at(&picture, &viewport, dvec3(25.0, 0.0, 10.0)), 0));
    }
}

#[test]
fn line_styles_hide_by_depth_unless_their_lines_are_exact() {
    let (half, viewport) = (DVec3::splat(15.0), through(from(dvec3(1.0, 0.6, 1.6))));
    let cases = [
        (PartStyle::HiddenLine, false, 255..=255),
        (PartStyle::Dashed, false, 170..=220),
        (PartStyle::HiddenLine, true, 0..=130),
    ];
    for (style, exact_lines, tones) in cases {
        let bodies = vec![plain(&block(half), 0.0, RED)];
        let mut scene = Scene::from_items(block_edges(half)).with_bodies(bodies, style);
        scene.exact_lines = exact_lines;
        for picture in pictures("lines", &scene, &viewport, &Appearance::default()) {
            assert!(tones.contains(&darkest(&picture, &viewport, dvec3(-15.0, -8.0, -15.0))));
            assert_eq!(at(&picture, &viewport, dvec3(5.0, 5.0, 15.0)), WHITE);
        }
    }
}

/// The specimen of every primitive, with a ball and a block through it.
fn pierced_specimen() -> Scene {
    let items = specimen().items().map(|(_, item)| item.clone()).collect();
    let place = |x, y| DAffine3::from_translation(dvec3(x, y, 0.0));
    let turned = place(105.0, 45.0) * DAffine3::from_rotation_y(0.9);
    let block = body(&block(dvec3(30.0, 40.0, 8.0)), turned, [FaceStyle::default().front; 2]);
    shaded(items, vec![body(&ball(35.0), place(40.0, 45.0), [BLUE; 2]), block])
}

#[test]
fn every_primitive_agrees_on_and_behind_bodies() {
    let scene = pierced_specimen();
    let camera = Camera::looking(dvec3(75.0, 50.0, 0.0), dvec3(0.3, 0.2, -1.0), DVec3::Y);
    let cases = [
        ("pierced", camera, Colour::WHITE),
        ("pierced-near", camera.with_eye_distance(160.0), Colour::BLACK),
        ("pierced-clear", camera, Colour::TRANSPARENT),
    ];
    for (name, camera, paper) in cases {
        let viewport = Viewport::centred(camera, DVec2::ZERO, 4.0, [601, 400]);
        pictures(name, &scene, &viewport, &Appearance::on(paper));
    }
}

#[test]
fn the_eye_may_be_inside_a_body() {
    let scene =
        shaded(Vec::new(), vec![body(&block(DVec3::splat(50.0)), DAffine3::IDENTITY, [RED, BLUE])]);
    let viewport = through(from(dvec3(1.0, 0.4, 0.7)).with_eye_distance(20.0));
    for picture in pictures("inside", &scene, &viewport, &Appearance::default()) {
        assert!(picture.pixels().as_chunks().0.iter().all(|&pixel| is_hue(pixel, 2)));
    }
}

#[test]
fn the_bytes_do_not_depend_on_the_number_of_threads() {
    let (scene, rasteriser) = (pierced_specimen(), Rasteriser::new(Backend::Cpu).unwrap());
    let [one, five] = [1, 5].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            rasteriser.render(&scene, &scene.viewport([540, 400]), &Appearance::default())
        })
    });
    assert_eq!(one.unwrap(), five.unwrap());
}

#[test]
fn the_faces_alone_cover_their_area_and_no_more() {
    let half = dvec3(10.1, 5.3, 1.0);
    let scene = shaded(block_edges(half), vec![plain(&block(half), 0.0, RED)]);
    let viewport = through(Camera::looking(DVec3::ZERO, DVec3::NEG_Z, dvec3(0.4, 1.0, 0.0)));
    let picture = faces_picture(&scene, &viewport, &Appearance::default(), &Limits::default());
    let pixels = picture.unwrap().into_pixels();
    let covered = pixels.as_chunks::<4>().0.iter().filter(|pixel| pixel[3] > 0);
    assert!(covered.clone().all(|&pixel| is_hue(pixel, 0)));
    let area: f64 = covered.map(|pixel| f64::from(pixel[3]) / 255.0).sum();
    assert!((area - 40.4 * 21.2).abs() < 3.0, "{area}");
}
