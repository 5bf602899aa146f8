//! Draws the faces of a scene off screen, into the two images that [`crate::shading`] describes.
//!
//! That takes two passes: the colours with four samples to a pixel, and the depth with one, since
//! WebGL 2 cannot read a multisampled texture. A mesh is sent once, and its bodies are instances.
//! The images are new for each frame, which owns them.

mod meshes;
mod pipelines;

use std::ops::Range;

use wgpu::{BufferUsages, TextureFormat, TextureUsages};

pub(super) use meshes::Meshes;

use callout_core::error::Error;
use callout_core::scene::Viewport;

use super::device::{Gpu, is_software};
use super::{Detail, Frame};
use crate::shading::{Analyses, Projection, Shading, blend_order};
use pipelines::{COLOUR, DEPTH, Image, Instance, NEARNESS, Pipelines, Sides};

const SAMPLES: u32 = 4;
/// The format that [`draw_layer`] draws in.
pub(super) const LAYER: TextureFormat = COLOUR;

#[derive(Debug)]
pub(super) struct FaceRenderer {
    pipelines: Pipelines,
    is_software: bool,
    /// Attachments that nothing reads after their pass, kept for the next frame of the same size.
    scratch: Vec<wgpu::TextureView>,
}

impl FaceRenderer {
    pub fn new(device: &wgpu::Device) -> Self {
        let is_software = is_software(&device.adapter_info());
        Self { pipelines: Pipelines::new(device), is_software, scratch: Vec::new() }
    }

    /// Submits the work, and gives the images of colour and of nearness.
    pub fn draw(
        &mut self,
        gpu: &Gpu,
        (shading, meshes): (&Shading<'_>, &Meshes),
        (viewport, projection): (&Viewport, &Projection),
        detail: Detail,
    ) -> Result<[wgpu::TextureView; 2], Error> {
        let bodies = shading.bodies_in(viewport);
        let mut instances: Vec<_> = (bodies.iter())
            .map(|(body, colours)| {
                Instance::new(body, colours, viewport, projection, shading.is_lit())
            })
            .collect();
        // A buffer cannot be empty.
        instances.push(bytemuck::Zeroable::zeroed());
        let instances = gpu.buffer(BufferUsages::VERTEX, bytemuck::cast_slice(&instances))?;
        let colours = wgpu::BindingResource::TextureView(&meshes.colour_texture);
        let colours = gpu.bind_group(&self.pipelines.colours_layout, [colours]);

        let mut opaque: Vec<(Sides, Range<usize>)> = Vec::new();
        for run in bodies.chunk_by(|a, b| Analyses::key(a.0.mesh()) == Analyses::key(b.0.mesh())) {
            let first = opaque.last().map_or(0, |last| last.1.end);
            opaque.push((Sides::Opaque, first..first + run.len()));
        }
        let translucent = blend_order(&bodies, projection);

        // Multisampling is nearly free on a real GPU, but takes most of a software one's time.
        let samples = if self.is_software && detail == Detail::Moving { 1 } else { SAMPLES };
        let size = viewport.size().map(|side| side.max(1));
        let images = [COLOUR, NEARNESS]
            .map(|format| attachment(gpu, format, size, 1, TextureUsages::TEXTURE_BINDING));
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let passes = [
            (
                Image::Colour { samples },
                samples,
                &[Sides::TranslucentBack, Sides::TranslucentFront][..],
            ),
            (Image::Nearness, 1, &[Sides::Translucent]),
        ];
        for ((image, samples, blended), view) in passes.into_iter().zip(&images) {
            let multisampled = (samples > 1).then(|| self.scratch(gpu, COLOUR, size, samples));
            let depth = self.scratch(gpu, DEPTH, size, samples);
            let mut pass = begin(&mut encoder, view, multisampled.as_ref(), Some(&depth));
            pass.set_bind_group(0, &colours, &[]);
            pass.set_vertex_buffer(1, instances.slice(..));
            let blended = translucent
                .iter()
                .flat_map(|&i| blended.iter().map(move |&sides| (sides, i..i + 1)));
            for (sides, range) in opaque.iter().cloned().chain(blended) {
                let body = bodies[range.start].0;
                let Some(buffers) = meshes.buffers(body) else { continue };
                pass.set_pipeline(self.pipelines.get(&gpu.device, image, sides));
                pass.set_vertex_buffer(0, buffers.vertices.slice(..));
                pass.set_index_buffer(buffers.indices.slice(..), wgpu::IndexFormat::Uint32);
                let corners = 3 * body.mesh().triangles().len() as u32;
                pass.draw_indexed(0..corners, 0, range.start as u32..range.end as u32);
            }
        }
        gpu.queue.submit([encoder.finish()]);
        Ok(images)
    }

    fn scratch(
        &mut self,
        gpu: &Gpu,
        format: TextureFormat,
        size: [u32; 2],
        samples: u32,
    ) -> wgpu::TextureView {
        self.scratch.retain(|view| [view.texture().width(), view.texture().height()] == size);
        let fits = |view: &&wgpu::TextureView| {
            (view.texture().format(), view.texture().sample_count()) == (format, samples)
        };
        self.scratch.iter().find(fits).cloned().unwrap_or_else(|| {
            self.scratch
                .push_mut(attachment(gpu, format, size, samples, TextureUsages::empty()))
                .clone()
        })
    }
}

/// Submits a frame, to be drawn on a transparent ground, and gives its image.
pub(super) fn draw_layer(gpu: &Gpu, viewport: &Viewport, frame: &Frame) -> wgpu::TextureView {
    let image = attachment(
        gpu,
        LAYER,
        viewport.size().map(|side| side.max(1)),
        1,
        TextureUsages::TEXTURE_BINDING,
    );
    let mut encoder = gpu.device.create_command_encoder(&Default::default());
    frame.draw(&mut begin(&mut encoder, &image, None, None));
    gpu.queue.submit([encoder.finish()]);
    image
}

fn attachment(
    gpu: &Gpu,
    format: TextureFormat,
    [width, height]: [u32; 2],
    sample_count: u32,
    usage: TextureUsages,
) -> wgpu::TextureView {
    let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
        label: Some("callout faces"),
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

/// Begins a pass over cleared attachments. Depth is cleared to zero, which is the farthest.
fn begin<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    image: &wgpu::TextureView,
    multisampled: Option<&wgpu::TextureView>,
    depth: Option<&wgpu::TextureView>,
) -> wgpu::RenderPass<'a> {
    use wgpu::{LoadOp::Clear, Operations, StoreOp};
    let store = if multisampled.is_some() { StoreOp::Discard } else { StoreOp::Store };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(wgpu::RenderPassColorAttachment {
            view: multisampled.unwrap_or(image),
            depth_slice: None,
            resolve_target: multisampled.map(|_| image),
            ops: Operations { load: Clear(wgpu::Color::TRANSPARENT), store },
        })],
        depth_stencil_attachment: depth.map(|view| wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops: Some(Operations { load: Clear(0.0), store: StoreOp::Discard }),
            stencil_ops: None,
        }),
        ..Default::default()
    })
}
