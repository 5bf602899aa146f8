//! The pipelines of `faces.wgsl`.

use std::collections::HashMap;

use bytemuck::{Pod, Zeroable};
use callout_core::scene::{Body, Viewport};
use glam::{DMat4, DVec3};
use wgpu::{ColorWrites, TextureFormat, VertexStepMode};

use super::meshes::Vertex;
use crate::shading::{BodyColours, Projection};

pub(super) const COLOUR: TextureFormat = TextureFormat::Rgba8Unorm;
pub(super) const NEARNESS: TextureFormat = TextureFormat::Rgba32Uint;
pub(super) const DEPTH: TextureFormat = TextureFormat::Depth32Float;

const MIRRORED: u32 = 1;
const LIT: u32 = 2;

/// Which sides of faces a pipeline draws. The values are the shader's `sides`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Sides {
    Opaque = 1,
    TranslucentBack = 2,
    TranslucentFront = 4,
    Translucent = 6,
}

/// Which image a pipeline draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Image {
    Colour { samples: u32 },
    Nearness,
}

/// One placed body. Must match `Body` in the shader.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Instance {
    to_clip: [f32; 16],
    to_depth: [f32; 4],
    to_eye: [[f32; 4]; 3],
    first_face: u32,
    flags: u32,
}

impl Instance {
    pub fn new(
        body: &Body,
        colours: &BodyColours,
        viewport: &Viewport,
        projection: &Projection,
        is_lit: bool,
    ) -> Self {
        let (half, axes) = (viewport.rect().centre(), body.placement().matrix3);
        // The large numbers cancel here, in `f64`.
        let to_scene =
            DMat4::from(body.placement()) * DMat4::from_translation(body.mesh().bounds().centre());
        let to_clip = DMat4::from_scale(DVec3::new(1.0 / half.x, -1.0 / half.y, 1.0))
            * DMat4::from_translation(-half.extend(0.0))
            * projection.to_pixels
            * to_scene;
        let scale = axes.x_axis.length();
        let (to_eye, rates) = (projection.to_eye * axes / scale, projection.rates() * scale);
        let is_mirrored = projection.is_mirrored != (axes.determinant() < 0.0);
        Self {
            to_clip: to_clip.as_mat4().to_cols_array(),
            to_depth: (to_scene.transpose() * projection.to_depth).as_vec4().to_array(),
            to_eye: [0, 1, 2].map(|i| to_eye.col(i).extend(rates[i]).as_vec4().to_array()),
            first_face: colours.first as u32,
            flags: if is_mirrored { MIRRORED } else { 0 } | if is_lit { LIT } else { 0 },
        }
    }
}

#[derive(Debug)]
pub(super) struct Pipelines {
    pub colours_layout: wgpu::BindGroupLayout,
    layout: wgpu::PipelineLayout,
    module: wgpu::ShaderModule,
    made: HashMap<(Image, Sides), wgpu::RenderPipeline>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device) -> Self {
        let colours = crate::gpu::pipelines::texture(wgpu::TextureSampleType::Uint);
        let colours_layout =
            crate::gpu::pipelines::group_layout(device, &[(wgpu::ShaderStages::VERTEX, colours)]);
        Self {
            layout: device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                bind_group_layouts: &[Some(&colours_layout)],
                ..Default::default()
            }),
            colours_layout,
            module: device.create_shader_module(wgpu::ShaderModuleDescriptor {
                label: Some("callout faces"),
                source: wgpu::ShaderSource::Wgsl(callout_shaders::FACES.into()),
            }),
            made: HashMap::new(),
        }
    }

    pub fn get(
        &mut self,
        device: &wgpu::Device,
        image: Image,
        sides: Sides,
    ) -> &wgpu::RenderPipeline {
        self.made.entry((image, sides)).or_insert_with(|| {
            let is_opaque = sides == Sides::Opaque;
            let (entry_point, count, target) = match image {
                Image::Colour { samples } => {
                    let blend =
                        (!is_opaque).then_some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING);
                    ("fragment_colour", samples, wgpu::ColorTargetState { blend, ..COLOUR.into() })
                }
                Image::Nearness => {
                    // A translucent face hides no ink, so it writes only its own nearness.
                    let write_mask = if is_opaque { ColorWrites::ALL } else { ColorWrites::GREEN };
                    ("fragment_depth", 1, wgpu::ColorTargetState { write_mask, ..NEARNESS.into() })
                }
            };
            let compilation_options = wgpu::PipelineCompilationOptions {
                constants: &[("sides", f64::from(sides as u8))],
                ..Default::default()
            };
            let vertices = wgpu::VertexBufferLayout {
                array_stride: size_of::<Vertex>() as u64,
                step_mode: VertexStepMode::Vertex,
                attributes: &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x3, 2 => Uint32x2],
            };
            let instances = wgpu::VertexBufferLayout {
                array_stride: size_of::<Instance>() as u64,
                step_mode: VertexStepMode::Instance,
                attributes: &wgpu::vertex_attr_array![
                    3 => Float32x4, 4 => Float32x4, 5 => Float32x4, 6 => Float32x4, 7 => Float32x4,
                    8 => Float32x4, 9 => Float32x4, 10 => Float32x4, 11 => Uint32x2,
                ],
            };
            device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some("callout faces"),
                layout: Some(&self.layout),
                vertex: wgpu::VertexState {
                    module: &self.module,
                    entry_point: Some("vertex"),
                    compilation_options: compilation_options.clone(),
                    buffers: &[Some(vertices), Some(instances)],
                },
                primitive: wgpu::PrimitiveState::default(),
                depth_stencil: Some(wgpu::DepthStencilState {
                    format: DEPTH,
                    depth_write_enabled: Some(is_opaque || image == Image::Nearness),
                    depth_compare: Some(wgpu::CompareFunction::Greater),
                    stencil: Default::default(),
                    bias: Default::default(),
                }),
                multisample: wgpu::MultisampleState { count, ..Default::default() },
                fragment: Some(wgpu::FragmentState {
                    module: &self.module,
                    entry_point: Some(entry_point),
                    compilation_options,
                    targets: &[Some(target)],
                }),
                multiview_mask: None,
                cache: None,
            })
        })
    }
}
