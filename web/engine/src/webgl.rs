//! callout's wgpu renderer on an offscreen canvas.

use callout_engine::gpu::{Detail, Renderer, Target};
use callout_engine::{Appearance, Error, Limits, Scene, Viewport};
use wgpu::{CurrentSurfaceTexture, TextureFormat};

use crate::{Result, host};

/// The renderer writes sRGB values itself.
const FORMAT: TextureFormat = TextureFormat::Rgba8Unorm;

pub struct Webgl {
    surface: wgpu::Surface<'static>,
    configuration: wgpu::SurfaceConfiguration,
    device: wgpu::Device,
    queue: wgpu::Queue,
    renderer: Renderer,
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::Gpu(format!("WebGL 2 failed: {cause}"))
}

impl Webgl {
    /// WebGL answers at once, so nothing here waits.
    pub fn new(limits: Limits) -> Result<Self> {
        let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        descriptor.backends = wgpu::Backends::GL;
        let instance = wgpu::Instance::new(descriptor);
        let canvas = wgpu::SurfaceTarget::OffscreenCanvas(host::canvas());
        let surface = instance.create_surface(canvas).map_err(failed)?;
        let options = wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        };
        let adapter = pollster::block_on(instance.request_adapter(&options)).map_err(failed)?;
        let required_limits =
            wgpu::Limits::downlevel_webgl2_defaults().using_resolution(adapter.limits());
        let descriptor = wgpu::DeviceDescriptor { required_limits, ..Default::default() };
        let (device, queue) =
            pollster::block_on(adapter.request_device(&descriptor)).map_err(failed)?;
        let usual =
            surface.get_default_config(&adapter, 0, 0).ok_or_else(|| failed("no format"))?;
        let mut renderer = Renderer::new(&device, &queue)?;
        renderer.clear(limits);
        let configuration = wgpu::SurfaceConfiguration { format: FORMAT, ..usual };
        Ok(Self { surface, configuration, device, queue, renderer })
    }

    /// Lets go of a lost context. Dropping the queue would wait for work that never ends.
    pub fn abandon(mut self) {
        self.renderer.clear(Limits::default());
        std::mem::forget(self);
    }

    pub fn paint(
        &mut self,
        scene: &Scene,
        viewport: &Viewport,
        appearance: &Appearance,
        is_moving: bool,
    ) -> Result<()> {
        let (Self { surface, configuration, device, queue, renderer }, size) =
            (self, viewport.size());
        if size.iter().any(|&side| side > device.limits().max_texture_dimension_2d) {
            return Err(failed("the canvas is larger than a texture can be"));
        }
        if size != [configuration.width, configuration.height] {
            [configuration.width, configuration.height] = size;
            surface.configure(device, configuration);
        }
        let detail = if is_moving { Detail::Moving } else { Detail::Exact };
        let frame = renderer.prepare(scene, viewport, appearance, &Target::new(FORMAT), detail)?;
        let (CurrentSurfaceTexture::Success(target) | CurrentSurfaceTexture::Suboptimal(target)) =
            surface.get_current_texture()
        else {
            return Err(failed("the canvas cannot be drawn on"));
        };

        let paper = appearance.background;
        let [r, g, b] = [paper.r, paper.g, paper.b].map(|channel| f64::from(channel) / 255.0);
        let load = wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a: 1.0 });
        let attachment = wgpu::RenderPassColorAttachment {
            view: &target.texture.create_view(&Default::default()),
            depth_slice: None,
            resolve_target: None,
            ops: wgpu::Operations { load, store: wgpu::StoreOp::Store },
        };
        let mut encoder = device.create_command_encoder(&Default::default());
        frame.draw(&mut encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(attachment)],
            ..Default::default()
        }));
        queue.submit([encoder.finish()]);
        queue.present(target);
        Ok(())
    }
}
