//! A host with a texture in place of a window.

use callout_engine::gpu::{Detail, Frame, Renderer, Target};
use callout_engine::{Appearance, Scene, Viewport, wgpu};

use crate::{Result, SIZE};

const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Bgra8Unorm;

pub struct Screen {
    pub adapter: wgpu::AdapterInfo,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    view: wgpu::TextureView,
    renderer: Renderer,
}

impl Screen {
    pub fn open() -> Result<Self> {
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let power_preference = wgpu::PowerPreference::HighPerformance;
        let options = wgpu::RequestAdapterOptions { power_preference, ..Default::default() };
        let adapter = pollster::block_on(instance.request_adapter(&options))?;
        let descriptor =
            wgpu::DeviceDescriptor { required_limits: adapter.limits(), ..Default::default() };
        let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))?;
        let texture = device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: SIZE[0], height: SIZE[1], depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: FORMAT,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
            view_formats: &[],
        });
        let (view, renderer) =
            (texture.create_view(&Default::default()), Renderer::new(&device, &queue)?);
        Ok(Self { adapter: adapter.get_info(), device, queue, view, renderer })
    }

    /// With an empty atlas, and no pipelines.
    pub fn start_afresh(&mut self) -> Result<()> {
        self.renderer = Renderer::new(&self.device, &self.queue)?;
        Ok(())
    }

    pub fn prepare(&mut self, scene: &Scene, viewport: &Viewport, detail: Detail) -> Result<Frame> {
        let (appearance, target) = (Appearance::default(), Target::new(FORMAT));
        Ok(self.renderer.prepare(scene, viewport, &appearance, &target, detail)?)
    }

    /// Clears, draws, and waits until the device has finished.
    pub fn show(&mut self, scene: &Scene, viewport: &Viewport, detail: Detail) -> Result<()> {
        let frame = self.prepare(scene, viewport, detail)?;
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let load = wgpu::LoadOp::Clear(wgpu::Color::WHITE);
        frame.draw(&mut encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &self.view,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations { load, store: wgpu::StoreOp::Store },
            })],
            ..Default::default()
        }));
        self.queue.submit([encoder.finish()]);
        self.device.poll(wgpu::PollType::wait_indefinitely())?;
        Ok(())
    }
}
