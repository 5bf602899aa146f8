//! The renderers, held to each other and used as a host would.

use std::sync::LazyLock;

use callout_engine::glam::{DMat4, DVec2, DVec3, Vec3, dvec2, dvec3};
use callout_engine::gpu::{Detail, Frame, Renderer, Target};
use callout_engine::wgpu::{self, Backends, CompareFunction, TextureFormat};
use callout_engine::{
    Appearance, Backend, Camera, Colour, Document, Error, Limits, Picture, Rasteriser, Scene,
    Viewport,
};

use crate::fixture::{Fixture, newest};
use crate::notes::{Sheet, Style};
use crate::support;
use crate::support::likeness::{assert_alike, keep};

const SIZE: [u32; 2] = [512, 288];

static CPU: LazyLock<Rasteriser> = LazyLock::new(|| Rasteriser::new(Backend::Cpu).unwrap());
static GPUS: LazyLock<[(&str, Rasteriser); 2]> = LazyLock::new(|| {
    [("vulkan", Backends::VULKAN), ("gl", Backends::GL)]
        .map(|(name, api)| (name, Rasteriser::on_gpu(api).unwrap()))
});

fn on_cpu(scene: &Scene, viewport: &Viewport) -> Picture {
    CPU.render(scene, viewport, &Appearance::default()).unwrap()
}

fn assert_agree(name: &str, scene: &Scene, viewport: &Viewport) {
    let expected = on_cpu(scene, viewport);
    keep(&format!("{name}-cpu"), &expected);
    for (api, gpu) in &*GPUS {
        let picture = gpu.render(scene, viewport, &Appearance::default()).unwrap();
        keep(&format!("{name}-{api}"), &picture);
        assert_alike(&format!("{name}-{api}"), &expected, &picture, Colour::WHITE);
    }
}

fn assert_agree_on_file(name: &str, document: &Document, size: [u32; 2]) {
    let scene = document.scene(document.default_view());
    assert_agree(name, &scene, &Viewport::fitting(scene.camera(), scene.bounds(), size));
}

fn bracket() -> Scene {
    let document = newest().read(callout_samples::ALL[0].bytes).unwrap();
    document.scene(document.default_view())
}

/// A host with its own device, which clears to white.
struct Host {
    device: wgpu::Device,
    queue: wgpu::Queue,
    renderer: Renderer,
    format: TextureFormat,
    samples: u32,
    /// What its depth buffer is filled with, if it has one.
    depth: Option<f32>,
}

impl Host {
    fn new() -> Self {
        let backends = Backends::VULKAN;
        let descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor { backends, ..descriptor });
        let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
        let (device, queue) =
            pollster::block_on(adapter.request_device(&Default::default())).unwrap();
        let renderer = Renderer::new(&device, &queue).unwrap();
        Self { device, queue, renderer, format: TextureFormat::Rgba8Unorm, samples: 1, depth: None }
    }

    fn target(&self) -> Target {
        let target = Target::new(self.format).with_samples(self.samples);
        self.depth.map_or(target, |_| {
            target.with_depth(TextureFormat::Depth32Float, CompareFunction::Less)
        })
    }

    fn prepare(&mut self, scene: &Scene, viewport: &Viewport, appearance: &Appearance) -> Frame {
        self.renderer.prepare(scene, viewport, appearance, &self.target(), Detail::Exact).unwrap()
    }

    fn picture(&mut self, scene: &Scene, viewport: &Viewport) -> Picture {
        let frame = self.prepare(scene, viewport, &Appearance::default());
        self.draw(&frame)
    }

    fn draw(&self, frame: &Frame) -> Picture {
        let size = wgpu::Extent3d { width: SIZE[0], height: SIZE[1], depth_or_array_layers: 1 };
        let attachment = |format, sample_count| {
            let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC;
            let dimension = wgpu::TextureDimension::D2;
            let (label, mip_level_count, view_formats) = (None, 1, &[][..]);
            let descriptor = wgpu::TextureDescriptor {
                label,
                size,
                mip_level_count,
                sample_count,
                dimension,
                format,
                usage,
                view_formats,
            };
            self.device.create_texture(&descriptor).create_view(&Default::default())
        };
        let [colour, resolved] = [self.samples, 1].map(|samples| attachment(self.format, samples));
        let depth = attachment(TextureFormat::Depth32Float, self.samples);
        let store = wgpu::StoreOp::Store;
        let mut encoder = self.device.create_command_encoder(&Default::default());
        frame.draw(&mut encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: if self.samples > 1 { &colour } else { &resolved },
                depth_slice: None,
                resolve_target: (self.samples > 1).then_some(&resolved),
                ops: wgpu::Operations { load: wgpu::LoadOp::Clear(wgpu::Color::WHITE), store },
            })],
            depth_stencil_attachment: self.depth.map(|far| {
                wgpu::RenderPassDepthStencilAttachment {
                    view: &depth,
                    depth_ops: Some(wgpu::Operations { load: wgpu::LoadOp::Clear(far), store }),
                    stencil_ops: None,
                }
            }),
            ..Default::default()
        }));
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: (SIZE[0] * SIZE[1] * 4).into(),
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let layout =
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(SIZE[0] * 4), ..Default::default() };
        let copy = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
        encoder.copy_texture_to_buffer(resolved.texture().as_image_copy(), copy, size);
        self.queue.submit([encoder.finish()]);
        buffer.map_async(wgpu::MapMode::Read, .., Result::unwrap);
        self.device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
        Picture::new(SIZE, buffer.get_mapped_range(..).unwrap().to_vec()).unwrap()
    }
}

/// How dark each pixel's green is, from 0 to 1.
fn darkness(picture: &Picture) -> Vec<f64> {
    picture.pixels().chunks(4).map(|pixel| 1.0 - f64::from(pixel[1]) / 255.0).collect()
}

#[test]
fn gpu_and_cpu_agree_on_the_samples() {
    for sample in callout_samples::ALL {
        assert_agree_on_file(sample.name, &newest().read(sample.bytes).unwrap(), [1200, 850]);
    }
}

#[test]
fn gpu_and_cpu_agree_on_real_files() {
    let files = [
        "sxf/D0LS004Z.P21",
        "sxf/probe.p21",
        "more/827-9999-904.stp",
        "notes/io1-cm-214.stp",
        "pmi/nist_ftc_08_asme1_ap242-e1-tg.stp",
    ];
    for file in files.into_iter().filter_map(support::corpus) {
        let name = file.file_stem().unwrap().to_string_lossy();
        assert_agree_on_file(&name, &newest().open(&file).unwrap(), [1920, 1356]);
    }
}

#[test]
fn the_paper_between_strokes_that_converge_stays_bare() {
    let ends = Vec::from_iter((0..40).map(|i| format!("(100.,{}.,0.)", 8 * i))).join(",");
    let rays = Vec::from_iter((2..42).map(|end| format!("(1,{end})"))).join(",");
    let Fixture { scene, .. } = Fixture::new(&format!(
        "#100=DRAUGHTING_MODEL('',(#101),#2);
         #101=TESSELLATED_ANNOTATION_OCCURRENCE('',(#20),#102);
         #102=TESSELLATED_GEOMETRIC_SET('',(#103));#103=TESSELLATED_CURVE_SET('',#104,({rays}));
         #104=COORDINATES_LIST('',41,((0.,0.,0.),{ends}));"
    ));
    // Halfway along, the first two strokes are 20 pixels apart.
    let viewport = Viewport::centred(Camera::default(), dvec2(50.0, 2.0), 5.0, [5, 31]);
    for (api, gpu) in &*GPUS {
        let dark = darkness(&gpu.render(&scene, &viewport, &Appearance::default()).unwrap());
        let [stroke, between] = [25, 15].map(|row| dark[row * 5 + 2]);
        assert!(stroke > 0.5 && between == 0.0, "{api}: {stroke}, {between}");
    }
}

#[test]
fn gpu_and_cpu_agree_on_notes_of_every_style_and_size() {
    use Style::{Dashed, Hatched, Lettering, MirroredAndSlanted, Plain, TwoInks};
    for style in [Plain, Lettering, MirroredAndSlanted, Dashed, Hatched, TwoInks] {
        let sheet = Sheet { count: 300, style };
        let scene = sheet.scene().unwrap();
        for zoom in [0.3, 0.6, 1.0, 3.0, 20.0] {
            assert_agree(&format!("{style:?}-{zoom}"), &scene, &sheet.whole(zoom, SIZE));
        }
    }
}

#[test]
fn small_text_is_as_crisp_on_the_gpu_as_on_the_cpu() {
    const FINE: usize = 8;
    let sheet = Sheet::plain(40);
    let mut scene = sheet.scene().unwrap();
    let lines = scene.items().filter(|(_, item)| item.texts().next().is_none());
    for id in lines.map(|(id, _)| id).collect::<Vec<_>>() {
        scene.remove(id);
    }
    let mut blurred = Vec::new();
    for capitals in (24..=48).map(|quarters| f64::from(quarters) / 4.0).chain([4.5]) {
        let view = |times: usize| {
            let scale = capitals / crate::notes::TEXT_HEIGHT * times as f64;
            Viewport::centred(Camera::default(), sheet.size() / 2.0, scale, [256 * times as u32; 2])
        };
        let mut truth = vec![0.0; 256 * 256];
        for (i, dark) in darkness(&on_cpu(&scene, &view(FINE))).into_iter().enumerate() {
            truth[i / (256 * FINE * FINE) * 256 + i / FINE % 256] += dark / (FINE * FINE) as f64;
        }
        let ink: f64 = truth.iter().sum();
        for (name, rasteriser) in [("cpu", &*CPU), ("gpu", &GPUS[0].1)] {
            let picture = rasteriser.render(&scene, &view(1), &Appearance::default()).unwrap();
            keep(&format!("text-{capitals}-{name}"), &picture);
            let drawn = darkness(&picture);
            let error = drawn.iter().zip(&truth).map(|(a, b)| (a - b).abs()).sum::<f64>() / ink;
            // Blurring spreads the same ink more thinly, which lowers the sum of its squares.
            let energy = |pixels: &[f64]| pixels.iter().map(|dark| dark * dark).sum::<f64>();
            let contrast = energy(&drawn) / energy(&truth);
            println!("{capitals} px on the {name}: error {error:.3}, contrast {contrast:.3}");
            blurred.extend((error >= 0.1 || contrast <= 0.93).then_some((capitals, name)));
        }
    }
    assert_eq!(blurred, []);
}

#[test]
fn a_moving_frame_keeps_the_tone_of_the_exact_one() {
    let (mut host, sheet) = (Host::new(), Sheet::plain(1000));
    let scene = sheet.scene().unwrap();
    for zoom in [0.3, 0.6, 1.0, 2.0, 4.0] {
        let viewport = sheet.whole(zoom, SIZE);
        let [exact, moving, at_rest] =
            [Detail::Exact, Detail::Moving, Detail::Exact].map(|detail| {
                let (appearance, target) = (Appearance::default(), host.target());
                let frame = host.renderer.prepare(&scene, &viewport, &appearance, &target, detail);
                host.draw(&frame.unwrap())
            });
        keep(&format!("moving-{zoom}"), &moving);
        keep(&format!("resting-{zoom}"), &exact);
        assert_alike(&format!("moving-{zoom}"), &exact, &moving, Colour::WHITE);
        assert_eq!(exact, at_rest);
    }
}

#[test]
fn panning_turning_and_appearance_upload_nothing() {
    let (mut host, scene) = (Host::new(), bracket());
    let centre = scene.bounds().centre();
    let seen = |camera, centre| Viewport::centred(camera, centre, 0.7, SIZE);
    let plain = Appearance::default();
    assert!(host.prepare(&scene, &seen(scene.camera(), centre), &plain).uploaded_bytes() > 0);

    let mut changed = Appearance::on(Colour::BLACK);
    changed.monochrome = true;
    changed.part = false;
    changed.highlights.extend(scene.items().take(9).map(|(id, _)| (id, Colour::WHITE)));
    let askew = Camera::looking(centre.extend(0.0), dvec3(1.0, 0.5, -1.0), DVec3::Y);
    for (viewport, appearance) in [
        (seen(scene.camera(), centre + 90.0), &plain),
        (seen(askew, DVec2::ZERO), &plain),
        (seen(scene.camera(), centre), &changed),
    ] {
        assert_eq!(host.prepare(&scene, &viewport, appearance).uploaded_bytes(), 0);
    }
}

#[test]
fn a_zoom_that_has_been_seen_uploads_nothing() {
    let (mut host, scene) = (Host::new(), bracket());
    let mut sweep = |nudge: f64| -> usize {
        let scales = (0..60).map(|step| 0.5 * 1.05f64.powi(step) * nudge);
        let views = scales
            .map(|s| Viewport::fitting(scene.camera(), scene.bounds(), [(420.0 * s) as u32; 2]));
        views.map(|view| host.prepare(&scene, &view, &Appearance::default()).uploaded_bytes()).sum()
    };
    assert!(sweep(1.0) > 0);
    assert_eq!(sweep(1.0), 0);
}

#[test]
fn draws_stay_few_whatever_zooms_came_before() {
    let (mut host, sheet) = (Host::new(), Sheet::plain(2000));
    let scene = sheet.scene().unwrap();
    for zoom in [1.0, 0.5, 0.7, 0.25, 0.6, 1.0] {
        let frame = host.prepare(&scene, &sheet.whole(zoom, [1600, 900]), &Appearance::default());
        assert!(frame.draw_calls() < 200, "{} at {zoom}", frame.draw_calls());
    }
}

#[test]
fn an_edit_uploads_one_item_and_spares_earlier_frames() {
    let (mut host, sheet) = (Host::new(), Sheet::plain(60));
    let (mut scene, viewport) = (sheet.scene().unwrap(), sheet.whole(1.0, SIZE));
    let (plain, before) = (Appearance::default(), on_cpu(&scene, &viewport));
    let first = host.prepare(&scene, &viewport, &plain);

    let ids: Vec<_> = scene.items().map(|(id, _)| id).collect();
    let moved = scene.remove(ids[30]).unwrap();
    scene.replace(ids[92], moved);
    let second = host.prepare(&scene, &viewport, &plain);
    assert!((1..first.uploaded_bytes() / 60).contains(&second.uploaded_bytes()));

    let other = bracket();
    let whole = Viewport::fitting(other.camera(), other.bounds(), SIZE);
    let third = host.prepare(&other, &whole, &plain);
    assert_alike("before", &before, &host.draw(&first), Colour::WHITE);
    assert_alike("after", &on_cpu(&scene, &viewport), &host.draw(&second), Colour::WHITE);
    assert_alike("other", &on_cpu(&other, &whole), &host.draw(&third), Colour::WHITE);
    assert_ne!(host.draw(&first), host.draw(&second));
}

#[test]
fn srgb_and_multisampled_targets_look_the_same() {
    let sheet = Sheet { count: 30, style: Style::Hatched };
    let (scene, viewport) = (sheet.scene().unwrap(), sheet.whole(1.0, SIZE));
    let mut host = Host::new();
    for (format, samples) in [(TextureFormat::Rgba8UnormSrgb, 1), (TextureFormat::Rgba8Unorm, 4)] {
        (host.format, host.samples) = (format, samples);
        let picture = host.picture(&scene, &viewport);
        assert_alike(&format!("{format:?}"), &on_cpu(&scene, &viewport), &picture, Colour::WHITE);
    }
}

#[test]
fn the_hosts_depth_buffer_hides_what_is_behind() {
    let sheet = Sheet::plain(30);
    // Depth runs from 0 at the left of the sheet to 1 at the right.
    let mut matrix = DMat4::from_translation(dvec3(-1.0, -1.0, 0.0))
        * DMat4::from_scale((2.0 / sheet.size()).extend(1.0));
    matrix.x_axis.z = sheet.size().x.recip();
    let viewport = Viewport::from_matrix(matrix, 3.0, SIZE);
    let mut host = Host { depth: Some(0.5), ..Host::new() };
    let dark = darkness(&host.picture(&sheet.scene().unwrap(), &viewport));
    let ink = |columns: std::ops::Range<usize>| -> f64 {
        dark.chunks(SIZE[0] as usize).flat_map(|row| &row[columns.clone()]).sum()
    };
    assert!(ink(0..256) > 1000.0);
    assert_eq!(ink(259..512), 0.0);
}

#[test]
fn a_bad_target_and_a_lost_device_are_errors() {
    let (mut host, scene) = (Host::new(), bracket());
    let viewport = Viewport::fitting(scene.camera(), scene.bounds(), SIZE);
    let prepare = |host: &mut Host, target: Target| {
        host.renderer.prepare(&scene, &viewport, &Appearance::default(), &target, Detail::Exact)
    };
    let good = host.target();
    for bad in [Target::new(TextureFormat::R32Uint), good.with_samples(3), good.with_samples(3)] {
        assert!(matches!(prepare(&mut host, bad), Err(Error::Gpu(_))));
    }
    assert!(prepare(&mut host, good).is_ok());
    host.device.destroy();
    assert!(matches!(prepare(&mut host, good), Err(Error::Gpu(_))));
}

#[test]
fn rows_of_any_width_come_back_whole() {
    let scene = Sheet::plain(1).scene().unwrap();
    for width in [1, 63, 65, 1001] {
        // The first segment of the leader, across the whole picture.
        let viewport = Viewport::centred(Camera::default(), dvec2(6.0, 8.5), 200.0, [width, 70]);
        for rasteriser in [&*CPU, &GPUS[0].1, &GPUS[1].1] {
            let picture = rasteriser.render(&scene, &viewport, &Appearance::default()).unwrap();
            for (y, row) in darkness(&picture).chunks(width as usize).enumerate() {
                let expected = if (10..60).contains(&y) { 1.0 } else { 0.0 };
                assert!(row.iter().all(|dark| (dark - expected).abs() < 0.02), "{width}: row {y}");
            }
        }
    }
}

#[test]
fn a_picture_does_not_depend_on_those_before_it() {
    let scene = bracket();
    let view = |size| Viewport::fitting(scene.camera(), scene.bounds(), size);
    let render = |size| GPUS[0].1.render(&scene, &view(size), &Appearance::default()).unwrap();
    let [first, _, again] = [SIZE, [900, 700], SIZE].map(render);
    assert_eq!(first, again);
}

#[test]
fn empty_and_oversized_pictures_are_refused() {
    let mut limits = Limits::default();
    limits.pixels = 100;
    let rasteriser = Rasteriser::new(Backend::Cpu).unwrap().with_limits(limits);
    let render = |size| {
        let viewport = Viewport::centred(Camera::default(), DVec2::ZERO, 1.0, size);
        rasteriser.render(&Scene::default(), &viewport, &Appearance::default())
    };
    assert_eq!(render([10, 10]).unwrap().pixels(), [255; 400]);
    assert!(matches!(render([10, 11]), Err(Error::Limit(_))));
    assert!(matches!(render([0, 10]), Err(Error::Argument(_))));
}

#[test]
fn meshes_cover_what_the_picture_does() {
    for style in [Style::Plain, Style::Lettering, Style::Dashed, Style::Hatched] {
        let sheet = Sheet { count: 1, style };
        let (scene, viewport) = (sheet.scene().unwrap(), sheet.whole(1.0, SIZE));
        let meshes = scene.meshes(&Appearance::default(), viewport.pixels_per_mm()).unwrap();
        assert!(meshes.iter().map(|mesh| mesh.item).eq(scene.items().map(|(id, _)| id)));

        // Painted with 2 x 2 samples to the pixel, as a host might.
        let width = SIZE[0] as usize;
        let mut samples = vec![0u8; width * SIZE[1] as usize];
        for mesh in &meshes {
            assert_eq!(
                (mesh.colour, mesh.id),
                (Colour::BLACK, scene.item(mesh.item).unwrap().id())
            );
            for triangle in mesh.indices.as_chunks::<3>().0 {
                let point =
                    |i: u32| mesh.origin + Vec3::from(mesh.positions[i as usize]).as_dvec3();
                let [a, b, c] = triangle.map(|i| viewport.project(point(i)).unwrap() * 2.0);
                let (least, most) = (a.min(b).min(c), a.max(b).max(c));
                for y in least.y as usize..=most.y as usize {
                    for x in least.x as usize..=most.x as usize {
                        let at = dvec2(x as f64, y as f64) + 0.5;
                        let sides = [(a, b), (b, c), (c, a)].map(|(p, q)| (q - p).perp_dot(at - p));
                        if sides.iter().all(|&s| s > 0.0) || sides.iter().all(|&s| s < 0.0) {
                            samples[y / 2 * width + x / 2] |= 1 << (y % 2 * 2 + x % 2);
                        }
                    }
                }
            }
        }
        let grey = |bits: &u8| (255 - 255 * bits.count_ones() / 4) as u8;
        let pixels = samples.iter().map(grey).flat_map(|grey| [grey, grey, grey, 255]).collect();
        let painted = Picture::new(SIZE, pixels).unwrap();
        assert_alike(&format!("{style:?}"), &on_cpu(&scene, &viewport), &painted, Colour::WHITE);
    }
}
