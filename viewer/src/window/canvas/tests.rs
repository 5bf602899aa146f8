use callout_engine::glam::{DVec2, DVec3, dvec2, dvec3};
use callout_engine::{Camera, Document};

use super::*;

const SIZE: [u32; 2] = [320, 200];

fn bracket() -> Scene {
    let file = concat!(env!("CARGO_MANIFEST_DIR"), "/../samples/bracket.stp");
    let document = Document::open(file).unwrap();
    document.scene(document.default_view())
}

/// One on which every drawing is slow.
fn canvas() -> Canvas<()> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    Canvas { slow: Duration::ZERO, ..Canvas::new(&device, &queue, &adapter.get_info()).unwrap() }
}

fn pixels(canvas: &Canvas<()>) -> Vec<u8> {
    let (texture, bytes_per_row) = (canvas.texture().texture(), Some(4 * SIZE[0]));
    let buffer = &canvas.device.create_buffer(&wgpu::BufferDescriptor {
        label: None,
        size: u64::from(4 * SIZE[0] * SIZE[1]),
        usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
        mapped_at_creation: false,
    });
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row, ..Default::default() };
    let mut encoder = canvas.device.create_command_encoder(&Default::default());
    let target = wgpu::TexelCopyBufferInfo { buffer, layout };
    encoder.copy_texture_to_buffer(texture.as_image_copy(), target, texture.size());
    canvas.queue.submit([encoder.finish()]);
    buffer.map_async(wgpu::MapMode::Read, .., Result::unwrap);
    canvas.device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    buffer.get_mapped_range(..).unwrap().to_vec()
}

fn view(scene: &Scene, shift: DVec2, scale: f64) -> View<()> {
    let viewport =
        Viewport::centred(Camera::default(), scene.bounds().centre() + shift, scale, SIZE);
    View { scene: (), viewport, appearance: Appearance::default() }
}

/// Where the ink's centre of gravity is, in pixels.
fn centre_of_ink(pixels: &[u8]) -> DVec2 {
    let weighted = (0..).zip(pixels.chunks(4)).map(|(index, pixel): (u32, _)| {
        dvec3((index % SIZE[0]).into(), (index / SIZE[0]).into(), 1.0) * f64::from(!pixel[1])
    });
    let sum: DVec3 = weighted.sum();
    sum.truncate() / sum.z + 0.5
}

#[test]
fn a_slow_drawing_is_moved_and_scaled_until_the_view_is_still_with_either_renderer() {
    let scene = bracket();
    for has_cpu in [true, false] {
        let mut canvas = canvas();
        canvas.cpu.take_if(|_| !has_cpu);
        let (first, moved) =
            (view(&scene, DVec2::ZERO, 0.4), view(&scene, dvec2(40.0, -20.0), 0.5));
        assert_eq!(canvas.show(&scene, &first, false).unwrap(), None);
        let middle = dvec2(160.0, 100.0);
        let expected =
            middle + (centre_of_ink(&pixels(&canvas)) - middle) * 1.25 - dvec2(20.0, 10.0);

        let pause = canvas.show(&scene, &moved, true).unwrap().expect("a picture stands in");
        let stand_in = pixels(&canvas);
        assert!(centre_of_ink(&stand_in).distance(expected) < 0.5);

        // The button is still held, but the pointer has stopped.
        std::thread::sleep(pause + Duration::from_millis(1));
        assert_eq!(canvas.show(&scene, &moved, true).unwrap(), None);
        assert!(canvas.drawn.as_ref().is_some_and(|drawn| drawn.is_exact && drawn.view == moved));
        assert_ne!(pixels(&canvas), stand_in);

        assert!(canvas.show(&scene, &first, true).unwrap().is_some());
        assert_eq!(canvas.show(&scene, &first, false).unwrap(), None, "at rest it waits no longer");
    }
}

#[test]
fn no_picture_stands_in_for_a_view_that_has_turned_or_shows_mostly_other_things() {
    let scene = bracket();
    let close = view(&scene, DVec2::ZERO, 4.0).viewport;
    let stands_in = |new| Reprojection::between(&close, &new, scene.extent()).is_some();
    assert!(stands_in(view(&scene, dvec2(30.0, 0.0), 4.0).viewport));
    assert!(!stands_in(view(&scene, dvec2(60.0, 0.0), 4.0).viewport));
    assert!(!stands_in(view(&scene, DVec2::ZERO, 2.0).viewport));
    assert!(!stands_in(view(&scene, DVec2::ZERO, 20.0).viewport));
    let turned =
        Camera::looking(scene.bounds().centre().extend(0.0), dvec3(0.2, 0.0, -1.0), DVec3::Y);
    assert!(!stands_in(Viewport::centred(turned, DVec2::ZERO, 4.0, SIZE)));
}

#[test]
fn the_faster_renderer_is_chosen_and_the_gpu_is_never_tried_in_a_drag() {
    // A frame is moving or still, and is drawn by the CPU or the GPU.
    let renderers = |cpu: u64, gpu: u64, frames: &str| -> String {
        let (mut choice, mut gpu_times) = (Choice::default(), [900].into_iter().chain([gpu; 9]));
        let renderer = |frame| {
            let is_cpu = choice.is_cpu(frame == 'm');
            let time = if is_cpu { cpu } else { gpu_times.next().unwrap() };
            choice.record(is_cpu, Duration::from_millis(time));
            if is_cpu { 'C' } else { 'G' }
        };
        frames.chars().map(renderer).collect()
    };
    assert_eq!(renderers(5, 1, "smmsmsms"), "CCCCCCCC");
    assert_eq!(renderers(50, 20, "smmsmsms"), "CCCGCGGG");
    assert_eq!(renderers(50, 80, "smmsmsms"), "CCCGCGCC");
}
