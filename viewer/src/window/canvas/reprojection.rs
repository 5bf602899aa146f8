//! A picture moved and scaled to stand in for that of another view.

use callout_engine::glam::{DVec2, dvec2};
use callout_engine::{Bounds, Rect, Viewport, wgpu};
use wgpu::TextureView;

use super::{FORMAT, cleared, size_of, texture};

/// Past this change of scale the picture would be a blur, or noise.
const MOST_SCALING: f64 = 4.0;
/// It must hold this share of the part of the drawing that is in view.
const LEAST_COVER: f64 = 1.0 / 3.0;

const SHADER: &str = "
@group(0) @binding(0) var picture: texture_2d<f32>;
@group(0) @binding(1) var bilinear: sampler;

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) place: vec2f,
}

// `rect` is the picture's top left corner and its size, as shares of the canvas.
@vertex
fn vertex(@builtin(vertex_index) index: u32, @location(0) rect: vec4f) -> Corner {
    let place = vec2f(f32(index & 1u), f32(index >> 1u));
    let share = rect.xy + rect.zw * place;
    return Corner(vec4f(2.0 * share.x - 1.0, 1.0 - 2.0 * share.y, 0.0, 1.0), place);
}

@fragment
fn fragment(corner: Corner) -> @location(0) vec4f {
    return textureSampleLevel(picture, bilinear, corner.place, 0.0);
}
";

/// Where an old picture lies in a new one of the same size.
#[derive(Clone, Copy, Debug)]
pub struct Reprojection {
    /// As a share of the size.
    corner: DVec2,
    scale: f64,
}

impl Reprojection {
    /// `None` if the view has turned, or the old picture would show too little.
    pub fn between(old: &Viewport, new: &Viewport, extent: Bounds) -> Option<Self> {
        let seen = |viewport: &Viewport| -> Option<Vec<DVec2>> {
            extent.corners().into_iter().map(|corner| viewport.project(corner)).collect()
        };
        let (before, after) = (seen(old)?, seen(new)?);
        let [was, Rect { min, max }] = [&before, &after].map(|it| Rect::around(it.iter().copied()));
        let scale = max.distance(min) / was.size().length();
        let corner = min - was.min * scale;
        let fits = before.iter().zip(after).all(|(&a, b)| (corner + a * scale).distance(b) < 0.5);

        let size = dvec2(new.size()[0].into(), new.size()[1].into());
        let (min, max) = ((min - 1.0).max(DVec2::ZERO), (max + 1.0).min(size));
        let area = |min: DVec2, max: DVec2| (max - min).max(DVec2::ZERO).element_product();
        let covered = area(min.max(corner), max.min(corner + size * scale));
        (fits
            && old.size() == new.size()
            && (MOST_SCALING.recip()..=MOST_SCALING).contains(&scale)
            && covered >= LEAST_COVER * area(min, max))
        .then_some(Self { corner: corner / size, scale })
    }
}

pub struct Reprojector {
    pipeline: wgpu::RenderPipeline,
    sampler: wgpu::Sampler,
    rect: wgpu::Buffer,
    texture: TextureView,
}

impl Reprojector {
    pub fn new(device: &wgpu::Device) -> Self {
        let source = wgpu::ShaderSource::Wgsl(SHADER.into());
        let module =
            &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
        let layout = wgpu::VertexBufferLayout {
            array_stride: 16,
            step_mode: wgpu::VertexStepMode::Instance,
            attributes: &wgpu::vertex_attr_array![0 => Float32x4],
        };
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some("reprojection"),
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[Some(layout)],
            },
            primitive: wgpu::PrimitiveState {
                topology: wgpu::PrimitiveTopology::TriangleStrip,
                ..Default::default()
            },
            depth_stencil: None,
            multisample: Default::default(),
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &[Some(FORMAT.into())],
            }),
            multiview_mask: None,
            cache: None,
        });
        let sampler = device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            ..Default::default()
        });
        let rect = device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: 16,
            usage: wgpu::BufferUsages::VERTEX | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        Self { pipeline, sampler, rect, texture: texture(device, [1, 1]) }
    }

    pub fn texture(&self) -> &TextureView {
        &self.texture
    }

    pub fn draw(
        &mut self,
        (device, queue): (&wgpu::Device, &wgpu::Queue),
        picture: &TextureView,
        Reprojection { corner, scale }: Reprojection,
        paper: [u8; 4],
    ) {
        if size_of(&self.texture) != size_of(picture) {
            self.texture = texture(device, size_of(picture));
        }
        let rect = [corner.x, corner.y, scale, scale].map(|number| (number as f32).to_ne_bytes());
        queue.write_buffer(&self.rect, 0, rect.as_flattened());
        let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &self.pipeline.get_bind_group_layout(0),
            entries: &[
                wgpu::BindGroupEntry {
                    binding: 0,
                    resource: wgpu::BindingResource::TextureView(picture),
                },
                wgpu::BindGroupEntry {
                    binding: 1,
                    resource: wgpu::BindingResource::Sampler(&self.sampler),
                },
            ],
        });
        let mut encoder = device.create_command_encoder(&Default::default());
        let mut pass = cleared(&mut encoder, &self.texture, paper);
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.set_vertex_buffer(0, self.rect.slice(..));
        pass.draw(0..4, 0..1);
        drop(pass);
        queue.submit([encoder.finish()]);
    }
}
