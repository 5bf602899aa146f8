//! The host's device and attachments, with a texture in place of a window. None of it is callout's.

use callout_engine::wgpu::{self, TextureFormat, TextureUsages};

use super::Result;

/// The format of the depth buffer.
pub const DEPTH: TextureFormat = TextureFormat::Depth32Float;
const SKY: wgpu::Color = wgpu::Color { r: 0.86, g: 0.9, b: 0.95, a: 1.0 };

pub struct Screen {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub size: [u32; 2],
    pub format: TextureFormat,
    pub samples: u32,
}

impl Screen {
    pub fn open(size: [u32; 2], format: TextureFormat, samples: u32) -> Result<Self> {
        let instance =
            wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
        let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
        Ok(Self { device, queue, size, format, samples })
    }

    /// Runs one pass over cleared attachments, and gives back the rows of its pixels.
    pub fn show(&self, draw: impl FnOnce(&mut wgpu::RenderPass<'_>)) -> Result<Vec<u8>> {
        self.show_with(Some(DEPTH), draw)
    }

    /// The same with another depth buffer, or none.
    pub fn show_with(
        &self,
        depth: Option<TextureFormat>,
        draw: impl FnOnce(&mut wgpu::RenderPass<'_>),
    ) -> Result<Vec<u8>> {
        let shown = self.attachment(self.format, 1, TextureUsages::COPY_SRC);
        let sampled = |format| self.attachment(format, self.samples, TextureUsages::empty());
        let multisampled = (self.samples > 1).then(|| sampled(self.format));
        let depth = depth.map(sampled);

        let mut encoder = self.device.create_command_encoder(&Default::default());
        draw(&mut encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: multisampled.as_ref().unwrap_or(&shown),
                depth_slice: None,
                resolve_target: multisampled.as_ref().map(|_| &shown),
                ops: cleared(SKY),
            })],
            depth_stencil_attachment: depth.as_ref().map(|view| {
                let depth_ops = Some(cleared(1.0));
                wgpu::RenderPassDepthStencilAttachment { view, depth_ops, stencil_ops: None }
            }),
            ..Default::default()
        }));
        self.queue.submit([encoder.finish()]);
        self.read(shown.texture())
    }

    fn attachment(
        &self,
        format: TextureFormat,
        sample_count: u32,
        usage: TextureUsages,
    ) -> wgpu::TextureView {
        let [width, height] = self.size;
        let texture = self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width, height, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: usage | TextureUsages::RENDER_ATTACHMENT,
            view_formats: &[],
        });
        texture.create_view(&Default::default())
    }

    fn read(&self, texture: &wgpu::Texture) -> Result<Vec<u8>> {
        let row = texture.width() * self.format.block_copy_size(None).ok_or("not a colour")?;
        let padded = row.next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = &self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: u64::from(padded * texture.height()),
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let layout =
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(padded), ..Default::default() };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let copy = wgpu::TexelCopyBufferInfo { buffer, layout };
        encoder.copy_texture_to_buffer(texture.as_image_copy(), copy, texture.size());
        self.queue.submit([encoder.finish()]);

        buffer.map_async(wgpu::MapMode::Read, .., |_| ());
        self.device.poll(wgpu::PollType::wait_indefinitely())?;
        let mapped = buffer.get_mapped_range(..)?;
        let rows = mapped.chunks(padded as usize).map(|padded| &padded[..row as usize]);
        Ok(rows.collect::<Vec<_>>().concat())
    }
}

fn cleared<V>(value: V) -> wgpu::Operations<V> {
    wgpu::Operations { load: wgpu::LoadOp::Clear(value), store: wgpu::StoreOp::Store }
}
