//! The GPU renderer on a device of its own, drawing into memory.

use std::sync::{Mutex, PoisonError, mpsc};
use std::time::{Duration, Instant};

use callout_core::error::Error;
use callout_core::limits::Limits;
use callout_core::scene::{Appearance, Colour, Scene, Viewport};
use callout_core::tessellate::Tile;
use wgpu::{Backends, TextureFormat, TextureUsages};

use crate::gpu::{DRIVER_ADVICE, Detail, Frame, Renderer, Target, check, guarded, is_software};
use crate::shading::Shading;

const FORMAT: TextureFormat = TextureFormat::Rgba8Unorm;
/// Tiles are no larger than this, whatever the device allows, to bound the memory that they take.
const LARGEST_TILE: u32 = 4096;
/// Tiles with faces are smaller, as faces take about 50 bytes more for each pixel.
const LARGEST_SHADED_TILE: u32 = 2048;
/// The bounds of the pause between two polls of a busy device.
const SHORTEST_PAUSE: Duration = Duration::from_micros(100);
const LONGEST_PAUSE: Duration = Duration::from_millis(5);

#[derive(Debug)]
pub(super) struct Headless {
    adapter: wgpu::AdapterInfo,
    pub device: wgpu::Device,
    queue: wgpu::Queue,
    /// Locked for a whole picture: GL has one context, and gives up on a thread that waits for it.
    renderer: Mutex<Renderer>,
}

impl Headless {
    /// Opens the best adapter of these graphics APIs, which may be software only if so allowed.
    pub fn open(apis: Backends, allow_software: bool) -> Result<Self, Error> {
        // GL is loaded only if the other APIs have no adapter, or only software where GL may do
        // better.
        let first = best_adapter(apis - Backends::GL);
        let adapter = match first {
            Some(ref adapter) if is_hardware(adapter) || !may_have_hardware() => first,
            Some(_) => best_adapter(apis & Backends::GL).filter(is_hardware).or(first),
            None => best_adapter(apis & Backends::GL),
        };
        let adapter = adapter.filter(|adapter| allow_software || is_hardware(adapter));
        let adapter = adapter.ok_or_else(|| {
            Error::Gpu(format!("no GPU adapter was found: {DRIVER_ADVICE}, or use the CPU backend"))
        })?;
        let info = adapter.get_info();
        let limits = wgpu::Limits::downlevel_webgl2_defaults().using_resolution(adapter.limits());
        let descriptor = wgpu::DeviceDescriptor { required_limits: limits, ..Default::default() };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))
            .map_err(|error| Error::Gpu(format!("{} could not be opened: {error}", info.name)))?;
        let renderer = Mutex::new(Renderer::new(&device, &queue)?);
        Ok(Self { adapter: info, device, queue, renderer })
    }

    pub fn description(&self) -> String {
        format!("GPU: {} on {:?}", self.adapter.name, self.adapter.backend)
    }

    /// Fills `pixels`, which has the viewport's size, with premultiplied RGBA.
    pub fn paint(
        &self,
        scene: &Scene,
        viewport: &Viewport,
        appearance: &Appearance,
        limits: &Limits,
        pixels: &mut [u8],
    ) -> Result<(), Error> {
        let mut renderer = self.renderer.lock().unwrap_or_else(PoisonError::into_inner);
        // A shape's place in the atlas affects rounding, so it must not depend on earlier pictures.
        renderer.clear(*limits);
        let [width, height] = viewport.size();
        let has_faces = Shading::applies(scene, appearance);
        let border = if has_faces { Shading::border(scene, viewport, appearance) } else { 0 };
        let largest = if has_faces { LARGEST_SHADED_TILE } else { LARGEST_TILE };
        let side = self.device.limits().max_texture_dimension_2d.min(largest) - 2 * border;
        let (target, stride) = (Target::new(FORMAT).erasable(), width as usize * 4);
        for top in (0..height).step_by(side as usize) {
            for tile in Tile::row(viewport, top..top + side, side, border) {
                let frame =
                    renderer.prepare(scene, &tile.viewport, appearance, &target, Detail::Exact)?;
                let rows = pixels[top as usize * stride..].chunks_mut(stride);
                guarded(&self.device, || {
                    self.read(
                        &self.draw(&frame, tile.viewport.size(), appearance.background),
                        &tile,
                        rows,
                    )
                })?;
            }
        }
        Ok(())
    }

    /// Submits the frame, and gives the buffer that its rows will be copied to.
    fn draw(&self, frame: &Frame, [width, height]: [u32; 2], paper: Colour) -> wgpu::Buffer {
        let size = wgpu::Extent3d { width, height, depth_or_array_layers: 1 };
        let texture = self.device.create_texture(&wgpu::TextureDescriptor {
            label: Some("callout picture"),
            size,
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: FORMAT,
            usage: TextureUsages::RENDER_ATTACHMENT | TextureUsages::COPY_SRC,
            view_formats: &[],
        });
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("callout picture"),
            size: u64::from(padded_row(width)) * u64::from(height),
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let a = f64::from(paper.a) / 255.0;
        let [r, g, b] = [paper.r, paper.g, paper.b].map(|channel| f64::from(channel) / 255.0 * a);
        let load = wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a });
        let mut encoder = self.device.create_command_encoder(&Default::default());
        frame.draw(&mut encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &texture.create_view(&Default::default()),
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations { load, store: wgpu::StoreOp::Store },
            })],
            ..Default::default()
        }));
        let bytes_per_row = Some(padded_row(width));
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row, ..Default::default() };
        let copy = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
        encoder.copy_texture_to_buffer(texture.as_image_copy(), copy, size);
        self.queue.submit([encoder.finish()]);
        buffer
    }

    /// Waits for the buffer, and copies its tile into the picture's rows.
    fn read<'a>(
        &self,
        buffer: &wgpu::Buffer,
        tile: &Tile,
        rows: impl Iterator<Item = &'a mut [u8]>,
    ) -> Result<(), Error> {
        fn failed(error: impl std::fmt::Display) -> Error {
            Error::Gpu(format!("the picture could not be read back from the GPU: {error}"))
        }
        let (sender, receiver) = mpsc::channel();
        buffer.map_async(wgpu::MapMode::Read, .., move |result| _ = sender.send(result));
        self.wait_for(&receiver)?.map_err(failed)?;
        let drawn = buffer.get_mapped_range(..).map_err(failed)?;
        tile.copy(&drawn, padded_row(tile.viewport.size()[0]) as usize, rows);
        Ok(())
    }

    /// Waits for a callback's answer. `Device::poll` panics if the device is lost meanwhile, so
    /// this submits empty work instead, which runs finished callbacks too and survives a lost
    /// device.
    fn wait_for<T>(&self, receiver: &mpsc::Receiver<T>) -> Result<T, Error> {
        let start = Instant::now();
        loop {
            guarded(&self.device, || {
                self.queue.submit([]);
                check(&self.device)
            })?;
            let pause = (start.elapsed() / 16).clamp(SHORTEST_PAUSE, LONGEST_PAUSE);
            match receiver.recv_timeout(pause) {
                Err(mpsc::RecvTimeoutError::Timeout) => {}
                answer => return answer.map_err(|_| Error::Gpu("the GPU device is lost".into())),
            }
        }
    }
}

/// False where the system shows that it has no GPU, which spares loading the drivers to ask them.
pub(super) fn may_have_hardware() -> bool {
    // The nodes of Mesa's drivers, NVIDIA's, those of Windows under WSL, and of two ARM vendors.
    const NODES: [&str; 6] = [
        "/dev/dri",
        "/dev/nvidiactl",
        "/dev/nvhost-gpu",
        "/dev/dxg",
        "/dev/mali0",
        "/dev/kgsl-3d0",
    ];
    !cfg!(target_os = "linux") || NODES.iter().any(|node| std::path::Path::new(node).exists())
}

fn best_adapter(backends: Backends) -> Option<wgpu::Adapter> {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor {
        backends,
        flags: wgpu::InstanceFlags::empty().with_env(),
        ..wgpu::InstanceDescriptor::new_without_display_handle_from_env()
    });
    let power_preference = wgpu::PowerPreference::HighPerformance;
    let options = wgpu::RequestAdapterOptions { power_preference, ..Default::default() };
    pollster::block_on(instance.request_adapter(&options)).ok()
}

fn is_hardware(adapter: &wgpu::Adapter) -> bool {
    !is_software(&adapter.get_info())
}

fn padded_row(width: u32) -> u32 {
    (width * 4).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_device_that_is_lost_while_it_is_waited_for_is_an_error() {
        let headless = Headless::open(Backends::VULKAN, true).unwrap();
        let (_never, receiver) = mpsc::channel::<()>();
        let device = headless.device.clone();
        headless
            .queue
            .on_submitted_work_done(move || _ = std::thread::spawn(move || device.destroy()));
        assert!(matches!(headless.wait_for(&receiver), Err(Error::Gpu(_))));
    }
}
