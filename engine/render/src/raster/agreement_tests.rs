//! Holds the GPU, on Vulkan and on GL, to the CPU on a specimen of every primitive.

use std::f64::consts::PI;
use std::sync::{Arc, LazyLock};

use callout_core::geometry::Camera;
use callout_core::geometry::{Path, Rect};
use callout_core::scene::{
    Appearance, Area, Colour, Curve, FillRule, Hatch, Ink, Item, ItemId, Mark, Primitive, Scene,
    Shape, Stroke, Symbol, Triangles, Viewport,
};
use glam::{DAffine3, DVec2, DVec3, dvec2, dvec3};

use super::{Backend, Picture, Rasteriser};
use crate::support::likeness::{assert_alike, keep};

const RED: Colour = Colour::rgb(200, 0, 0);
const BLUE: Colour = Colour::rgb(0, 60, 200);
const SIZE: [u32; 2] = [601, 400];

/// The rasterisers for the CPU, Vulkan and GL, in that order.
static RASTERISERS: LazyLock<[Rasteriser; 3]> = LazyLock::new(|| {
    let [vulkan, gl] = [wgpu::Backends::VULKAN, wgpu::Backends::GL].map(Rasteriser::on_gpu);
    [Rasteriser::new(Backend::Cpu), vulkan, gl].map(Result::unwrap)
});

/// Every renderer's picture, once they are known to agree.
pub(super) fn pictures(
    name: &str,
    scene: &Scene,
    viewport: &Viewport,
    look: &Appearance,
) -> [Picture; 3] {
    let pictures = RASTERISERS.each_ref().map(|r| r.render(scene, viewport, look).unwrap());
    for (picture, api) in pictures.iter().zip(["cpu", "vulkan", "gl"]) {
        keep(&format!("{name}-{api}"), picture);
    }
    for (picture, api) in pictures[1..].iter().zip(["vulkan", "gl"]) {
        assert_alike(&format!("{name}-{api}"), &pictures[0], picture, look.background);
    }
    pictures
}

pub(crate) fn at(x: f64, y: f64) -> DVec3 {
    dvec3(x, y, 0.0)
}

pub(crate) fn polyline(points: &[(f64, f64)]) -> Path {
    Path::polyline(points.iter().map(|&(x, y)| at(x, y)))
}

pub(crate) fn circle(x: f64, y: f64, radius: f64) -> Path {
    Path::ellipse(at(x, y), DVec3::X * radius, DVec3::Y * radius)
}

pub(crate) fn rectangle(x0: f64, y0: f64, x1: f64, y1: f64) -> Path {
    Path::polygon(Rect::new(x0, y0, x1, y1).corners().map(|corner| corner.extend(0.0)))
}

pub(crate) fn curve(path: Path, width: f64, dashes: &[[f64; 2]]) -> Primitive {
    Primitive::Curve(Curve { path, stroke: Stroke::solid(width).with_dashes(dashes) })
}

pub(crate) fn hatch(boundary: Path, spacing: f64, dashes: &[[f64; 2]]) -> Primitive {
    let direction = dvec2(0.8, 0.6);
    let (step, stroke) = (direction.perp() * spacing, Stroke::solid(0.0).with_dashes(dashes));
    let area = Area::new(boundary);
    Primitive::Hatch(Box::new(Hatch {
        area,
        origin: DVec2::ZERO,
        direction,
        step,
        stroke,
        line_limit: usize::MAX,
    }))
}

pub(crate) fn scene_of(marks: impl IntoIterator<Item = Mark>) -> Scene {
    Scene::from_items(marks.into_iter().map(|mark| Item::new(vec![mark])).collect())
}

/// A filled letter with a hole, a stroked one with a dot, and a blanked arrow with no pen.
pub(crate) fn shapes() -> [Arc<Shape>; 3] {
    let mut filled = circle(0.4, 0.35, 0.35);
    filled.append(&circle(0.4, 0.35, 0.22)).append(&rectangle(0.76, 0.0, 0.89, 1.0));
    let mut stroked = polyline(&[(0.0, 0.0), (0.0, 1.0)]);
    stroked.arc(at(0.3, 0.75), DVec3::X * 0.25, DVec3::Y * 0.25, PI / 2.0, -PI);
    stroked.line_to(at(0.0, 0.5)).line_to(at(0.55, 0.0)).move_to(at(0.8, 0.0));
    let arrow = || Path::polygon([at(0.0, 0.5), at(1.0, 0.3), at(1.0, 0.7)]);
    let blanked = Shape::new(arrow(), Path::new(), FillRule::NonZero, arrow(), 0.0);
    [Shape::filled(filled, FillRule::EvenOdd), Shape::stroked(stroked, 1.0 / 14.0), blanked]
        .map(Arc::new)
}

/// A ring of slivers, wound both ways and sharing no points.
fn ring(centre: DVec3, inner: f64, outer: f64) -> Primitive {
    let on = |step: u32, radius: f64| {
        centre + (DVec2::from_angle(f64::from(step % 90) * PI / 45.0) * radius).extend(0.0)
    };
    let pair =
        |i| [(i, inner), (i, outer), (i + 1, outer), (i, inner), (i + 1, inner), (i + 1, outer)];
    let points = (0..90).flat_map(pair).map(|(step, radius)| on(step, radius)).collect();
    let indices = (0..180).map(|i| [3 * i, 3 * i + 1, 3 * i + 2]).collect();
    Primitive::Triangles(Triangles { points, indices })
}

/// A scene with every primitive, on 150 x 100 mm.
pub(crate) fn specimen() -> Scene {
    let black = |primitive| Mark::new(Colour::BLACK, primitive);
    let mut marks = Vec::new();
    let patterns: [&[[f64; 2]]; 4] = [&[], &[[4.0, 1.5]], &[[6.0, 2.0], [0.0, 2.0]], &[[0.1, 0.2]]];
    for (x, dashes) in (0..).map(|i| 4.0 + 37.0 * f64::from(i)).zip(patterns) {
        for (y, width) in [(88.0, 0.0), (76.0, 1.2)] {
            let zigzag =
                [(0.0, 0.0), (7.0, 0.0), (9.0, 8.0), (11.0, 0.0), (16.0, 3.0), (20.0, 3.5)];
            let path = polyline(&zigzag.map(|(dx, dy)| (x + dx, y + dy)));
            marks.push(black(curve(path, width, dashes)));
            marks.push(Mark::new(BLUE, curve(circle(x + 28.0, y + 4.0, 4.5), width, dashes)));
        }
    }
    let mut holed = rectangle(4.0, 48.0, 30.0, 70.0);
    holed.append(&circle(17.0, 59.0, 6.0));
    let moved = |x| holed.clone().transformed(&DAffine3::from_translation(at(x, 0.0)));
    marks.extend([
        Mark::new(RED, Primitive::from(Area::new(moved(0.0)))),
        black(hatch(moved(29.0), 2.0, &[])),
        black(hatch(moved(58.0), 2.5, &[[3.0, 1.0]])),
        Mark::new(BLUE, hatch(moved(87.0), 1e-6, &[])),
        black(ring(at(133.0, 59.0), 7.0, 11.0)),
        black(ring(at(133.0, 59.0), 4.0, 4.15)),
        Mark { ink: Ink::Paper, primitive: Primitive::from(Area::new(circle(30.0, 50.0, 4.0))) },
        Mark::new(BLUE, curve(polyline(&[(2.0, 50.0), (60.0, 51.0)]), 0.5, &[])),
    ]);
    for (y, shape) in [32.0, 17.0, 2.0].into_iter().zip(shapes()) {
        marks.push(Mark::new(RED, curve(polyline(&[(2.0, y + 6.0), (148.0, y + 6.5)]), 0.0, &[])));
        let mut x = 3.0;
        let mut place = |width: f64, slant: f64, height: f64| {
            let origin = at(x - width.min(0.0), y);
            let frame = DAffine3::from_cols(at(width, 0.0), at(slant, height), DVec3::Z, origin);
            marks.push(black(Primitive::Symbol(Symbol { frame, shape: shape.clone() })));
            x += width.abs() * 1.1 + slant + 0.37;
        };
        for size in [0.3, 0.3, 0.6, 0.6, 1.0, 1.0, 1.5, 1.5, 2.0, 2.5, 3.0, 4.0, 6.0, 9.0, 13.0] {
            place(size, 0.0, size);
        }
        for size in [2.0, 6.0, 13.0] {
            place(-size, 0.0, size);
            place(size / 2.0, size / 4.0, size);
        }
    }
    scene_of(marks)
}

fn whole(camera: Camera) -> Viewport {
    Viewport::centred(camera, camera.project(at(75.0, 50.0)), 4.0, SIZE)
}

pub(crate) fn pixel(picture: &Picture, point: DVec2) -> [u8; 4] {
    picture.pixels().as_chunks().0[point.y as usize * picture.size()[0] as usize + point.x as usize]
}

#[test]
fn square_on_at_every_zoom() {
    let scene = specimen();
    let views = [
        ("far", 75.0, 50.0, 1.1),
        ("whole", 75.0, 50.0, 4.0),
        ("dashes", 96.0, 83.0, 16.0),
        ("shapes", 48.0, 24.0, 14.0),
        ("hatch", 75.0, 52.0, 60.0),
        ("arc", 140.0, 59.0, 1e5),
    ];
    for (name, x, y, scale) in views {
        let viewport = Viewport::centred(Camera::default(), dvec2(x, y), scale, SIZE);
        pictures(name, &scene, &viewport, &Appearance::default());
    }
}

#[test]
fn askew_from_behind_and_in_perspective() {
    let looking = |direction| Camera::looking(at(75.0, 50.0), direction, DVec3::Y);
    let cameras = [
        ("askew", looking(dvec3(0.9, 0.4, -1.0))),
        ("behind", looking(dvec3(0.2, -0.3, 1.0))),
        ("perspective", looking(dvec3(0.7, 0.3, -1.0)).with_eye_distance(160.0)),
    ];
    for (name, camera) in cameras {
        pictures(name, &specimen(), &whole(camera), &Appearance::default());
    }
    // From so low, the wide curves fold over themselves, where the GPU lays a tone twice.
    let mut thin = Appearance::default();
    thin.thin_lines = true;
    let within = looking(dvec3(0.2, 1.0, -0.8)).with_eye_distance(30.0);
    pictures("within", &specimen(), &whole(within), &thin);
}

#[test]
fn highlights_lie_on_top_on_dark_paper() {
    let mut appearance = Appearance::on(Colour::BLACK);
    let green = Colour::rgb(0, 255, 0);
    appearance.thinnest_line = 2.0;
    appearance.highlights.extend([0, 5, 16, 17, 40].map(|index| (ItemId::at(index), green)));
    let viewport = whole(Camera::default());
    for picture in pictures("highlights", &specimen(), &viewport, &appearance) {
        let under_the_mask = viewport.project(at(28.5, 50.4)).unwrap();
        assert_eq!(pixel(&picture, under_the_mask), [0, 255, 0, 255]);
    }
}

#[test]
fn masks_erase_on_transparent_paper() {
    let (viewport, look) = (whole(Camera::default()), Appearance::on(Colour::TRANSPARENT));
    for picture in pictures("transparent", &specimen(), &viewport, &look) {
        let colour_at = |x, y| pixel(&picture, viewport.project(at(x, y)).unwrap());
        assert_eq!(colour_at(28.5, 52.0), [0; 4]);
        assert_eq!(colour_at(8.0, 66.0), [200, 0, 0, 255]);
        assert_eq!(colour_at(28.5, 50.46), [0, 60, 200, 255]);
    }
}

#[test]
fn slivers_leave_no_seams() {
    let scene = scene_of([Mark::new(Colour::BLACK, ring(at(75.0, 50.0), 20.0, 45.0))]);
    let viewport = whole(Camera::default());
    for picture in pictures("slivers", &scene, &viewport, &Appearance::default()) {
        for step in 0..3600 {
            let spoke =
                DVec2::from_angle(f64::from(step) * PI / 1800.0) * f64::from(83 + step % 94);
            assert!(pixel(&picture, viewport.rect().centre() + spoke)[0] <= 2, "seam at {spoke}");
        }
    }
}

#[test]
fn lines_side_by_side_leave_no_seams() {
    // Each line is one pixel wide, and as far from the next.
    let steps = || (0..40).map(|step| f64::from(step) / 4.0);
    let [mut strokes, mut zigzag, mut triangles, mut rings] = <[Path; 4]>::default();
    zigzag.move_to(at(40.0, 40.0));
    for s in steps() {
        strokes.append(&polyline(&[(10.0, 40.0 + s), (30.0, 41.0 + s)]));
        zigzag.line_to(at(60.0, 40.125 + s)).line_to(at(40.0, 40.25 + s));
        let corner = |turn: f64| {
            at(85.0, 45.0) + (DVec2::from_angle(turn * PI / 1.5 + 0.2) * 2.0 * s).extend(0.0)
        };
        triangles.append(&Path::polygon([0.0, 1.0, 2.0].map(corner)));
        let corner = |turn: u8| {
            at(115.0, 45.0) + (DVec2::from_angle(f64::from(turn) * PI / 12.0) * s).extend(0.0)
        };
        rings.append(&Path::polygon((0..24).map(corner)));
    }
    let Primitive::Hatch(mut dense) = hatch(rectangle(130.0, 35.0, 148.0, 55.0), 0.7, &[]) else {
        unreachable!()
    };
    dense.stroke = Stroke::solid(0.7);
    let curves = [strokes, zigzag, triangles, rings].map(|path| curve(path, 0.25, &[]));
    let marks = curves.into_iter().chain([Primitive::Hatch(dense)]);
    let (scene, viewport) =
        (scene_of(marks.map(|own| Mark::new(Colour::BLACK, own))), whole(Camera::default()));
    for picture in pictures("side-by-side", &scene, &viewport, &Appearance::default()) {
        for x in [20.0, 50.0, 85.0, 115.0, 139.0] {
            let inside = (0..576)
                .map(|i| at(x + f64::from(i % 24 - 12) / 4.0, 42.0 + f64::from(i / 24) / 4.0));
            let paper =
                inside.map(|point| f64::from(pixel(&picture, viewport.project(point).unwrap())[0]));
            let mean = paper.sum::<f64>() / 576.0;
            assert!(mean < 4.0, "{mean} at {x}");
        }
    }
}

#[test]
fn a_fill_that_crosses_itself_everywhere_is_the_same_from_any_side() {
    let mut seed = 1u32;
    let mut random = || {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        f64::from(seed >> 8) / f64::from(1 << 24)
    };
    let mut boundary = Path::polygon((0..2560).map(|_| at(90.0 * random(), 100.0 * random())));
    boundary.append(&rectangle(95.0, 5.0, 149.0, 95.0)).append(&rectangle(-45.0, 5.0, -5.0, 95.0));
    let scene = scene_of([
        Mark::new(BLUE, Primitive::from(Area::new(boundary))),
        Mark::new(RED, Primitive::from(Area::new(circle(45.0, 50.0, 9.0)))),
    ]);
    let askew = Camera::looking(at(75.0, 50.0), dvec3(0.7, 0.3, -1.0), DVec3::Y);
    let cameras = [Camera::default(), askew, askew.with_eye_distance(260.0)];
    for (index, viewport) in cameras.map(whole).into_iter().enumerate() {
        for picture in pictures(&format!("tangle-{index}"), &scene, &viewport, &Default::default())
        {
            let colour_at = |x, y| pixel(&picture, viewport.project(at(x, y)).unwrap());
            assert_eq!(colour_at(45.0, 50.0), [200, 0, 0, 255]);
            // The cells of the atlas meet without a seam.
            for (x, y) in (0..640).map(|i| (97.0 + f64::from(i) / 13.0, 10.0 + f64::from(i) / 8.0))
            {
                assert!(colour_at(x, y)[0] <= 8, "view {index}, at {x}, {y}");
            }
        }
    }
}

#[test]
fn alternating_inks_keep_their_order_where_they_overlap() {
    let place =
        |index: u32| at(f64::from(index % 20) * 7.0 + 8.0, f64::from(index / 20) * 7.0 + 8.0);
    let marks = (0..240).map(|index| {
        // A fill is sorted before a line, so each fiftieth would be under the one before it.
        let DVec3 { x, y, .. } = place(index - u32::from(index % 50 == 49));
        match index % 2 {
            0 => Mark::new(BLUE, curve(polyline(&[(x - 1.0, y), (x + 1.0, y)]), 2.0, &[])),
            _ => Mark::new(RED, Primitive::from(Area::new(circle(x, y, 1.0)))),
        }
    });
    let viewport = whole(Camera::default());
    for picture in pictures("inks", &scene_of(marks), &viewport, &Appearance::default()) {
        for index in (0..240).filter(|index| index % 50 != 49) {
            let Colour { r, g, b, a } = if index % 2 == 1 || index % 50 == 48 { RED } else { BLUE };
            assert_eq!(pixel(&picture, viewport.project(place(index)).unwrap()), [r, g, b, a]);
        }
    }
}

#[test]
fn small_shapes_and_thin_lines_keep_their_order_with_fills() {
    let block = Arc::new(Shape::filled(rectangle(0.0, 0.0, 1.0, 1.0), FillRule::NonZero));
    let shape = |x| {
        let frame = DAffine3::from_cols(at(4.0, 0.0), at(0.0, 4.0), DVec3::Z, at(x, 48.0));
        Primitive::Symbol(Symbol { frame, shape: block.clone() })
    };
    let area = |left| Primitive::from(Area::new(rectangle(left, 40.0, 100.0, 60.0)));
    let line = curve(polyline(&[(10.0, 55.125), (100.0, 55.125)]), 0.0, &[]);
    let marks = [
        (RED, area(10.0)),
        (BLUE, shape(20.0)),
        (BLUE, shape(70.0)),
        (BLUE, line),
        (RED, area(60.0)),
    ];
    let scene = scene_of(marks.map(|(colour, primitive)| Mark::new(colour, primitive)));
    let viewport = whole(Camera::default());
    for picture in pictures("order", &scene, &viewport, &Appearance::default()) {
        for (x, y) in [22.0, 72.0].into_iter().flat_map(|x| [(x, 50.0), (x, 55.125)]) {
            let [red, ..] = pixel(&picture, viewport.project(at(x, y)).unwrap());
            assert!(red.abs_diff(if x < 60.0 { 0 } else { 200 }) < 8, "{red} at {x}, {y}");
        }
    }
}

#[test]
fn a_huge_dashed_line_keeps_its_phase() {
    let line = curve(polyline(&[(-1e8, 0.0), (1e8, 0.0)]), 0.5, &[[3.0, 1.0]]);
    let viewport = Viewport::centred(Camera::default(), dvec2(3e7 + 4.0, 0.0), 10.0, [80, 20]);
    let scene = scene_of([Mark::new(Colour::BLACK, line)]);
    for picture in pictures("huge", &scene, &viewport, &Appearance::default()) {
        let inked = |x: &u32| pixel(&picture, dvec2((*x).into(), 10.0))[0] < 128;
        assert!((0..80).filter(inked).eq((0..30).chain(40..70)));
    }
}

#[test]
fn survey_coordinates_do_not_jitter() {
    let far = dvec2(3e7, -2e7);
    let bar = polyline(&[(far.x, far.y - 0.05), (far.x, far.y + 0.05)]);
    let marks = [curve(bar, 0.0, &[]), curve(circle(-far.x, 0.0, 1.0), 0.0, &[])];
    let scene = scene_of(marks.map(|primitive| Mark::new(Colour::BLACK, primitive)));
    for shift in [0.0, 0.3, 0.55, 1.8] {
        let centre = far + dvec2(shift / 1000.0, 0.0);
        let viewport = Viewport::centred(Camera::default(), centre, 1000.0, [16, 16]);
        for picture in pictures("survey", &scene, &viewport, &Appearance::default()) {
            let ink = |x: f64| 1.0 - f64::from(pixel(&picture, dvec2(x, 8.0))[0]) / 255.0;
            let middle: f64 = (0..16).map(|x| f64::from(x) + 0.5).map(|x| x * ink(x)).sum();
            assert!((middle - (8.0 - shift)).abs() < 0.1, "{middle} after a pan of {shift}");
        }
    }
}

#[test]
fn tiles_meet_without_a_mark() {
    let line = curve(polyline(&[(-1.0, 0.0), (17e3, 0.0)]), 2.0, &[[5.0, 2.0]]);
    let scene = scene_of([Mark::new(Colour::BLACK, line)]);
    let window = Rect::new(0.0, -2.0, 16500.0, 2.0);
    let viewport = Viewport::fitting(Camera::default(), window, [16500, 4]);
    for picture in pictures("tiles", &scene, &viewport, &Appearance::default()) {
        for x in 0..16500 {
            let expected = if (x + 1) % 7 < 5 { 0 } else { 255 };
            assert!(pixel(&picture, dvec2(x.into(), 1.0))[0].abs_diff(expected) < 8, "column {x}");
        }
    }
}
