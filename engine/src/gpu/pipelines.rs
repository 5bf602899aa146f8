//! The shader, its layouts, and a pipeline for each kind of target.

use std::collections::HashMap;

use wgpu::{BindingType, ShaderStages, TextureSampleType, TextureViewDimension};

use super::Target;
use super::frame::View;

#[derive(Debug)]
pub(super) struct Pipelines {
    pub view_layout: wgpu::BindGroupLayout,
    pub page_layout: wgpu::BindGroupLayout,
    pub sampler: wgpu::Sampler,
    layout: wgpu::PipelineLayout,
    module: wgpu::ShaderModule,
    made: HashMap<(Target, &'static str, bool), wgpu::RenderPipeline>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device) -> Self {
        let group = |bindings: &[(ShaderStages, BindingType)]| {
            let entries = (0..).zip(bindings).map(|(binding, &(visibility, ty))| {
                wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None }
            });
            let entries: Vec<_> = entries.collect();
            let descriptor = wgpu::BindGroupLayoutDescriptor { label: None, entries: &entries };
            device.create_bind_group_layout(&descriptor)
        };
        let texture = |sample_type, view_dimension| BindingType::Texture {
            sample_type,
            view_dimension,
            multisampled: false,
        };
        let float = |filterable| TextureSampleType::Float { filterable };
        let view = BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset: true,
            min_binding_size: View::SIZE,
        };
        let view_layout = group(&[
            (ShaderStages::VERTEX_FRAGMENT, view),
            (ShaderStages::VERTEX, texture(float(false), TextureViewDimension::D2)),
            (ShaderStages::FRAGMENT, texture(float(true), TextureViewDimension::D2Array)),
            (ShaderStages::FRAGMENT, BindingType::Sampler(wgpu::SamplerBindingType::Filtering)),
        ]);
        let records = texture(TextureSampleType::Uint, TextureViewDimension::D2);
        let page_layout = group(&[(ShaderStages::VERTEX, records)]);
        Self {
            layout: device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                bind_group_layouts: &[Some(&view_layout), Some(&page_layout)],
                ..Default::default()
            }),
            view_layout,
            page_layout,
            sampler: device.create_sampler(&wgpu::SamplerDescriptor {
                mag_filter: wgpu::FilterMode::Linear,
                min_filter: wgpu::FilterMode::Linear,
                ..Default::default()
            }),
            module: device.create_shader_module(wgpu::ShaderModuleDescriptor {
                label: Some("callout"),
                source: wgpu::ShaderSource::Wgsl(callout_shaders::DRAWING.into()),
            }),
            made: HashMap::new(),
        }
    }

    /// The pipeline that paints on a target with a bucket's shader, or the one that erases with it.
    pub fn get(
        &mut self,
        device: &wgpu::Device,
        target: &Target,
        shader: &'static str,
        erase: bool,
    ) -> wgpu::RenderPipeline {
        let make = || {
            let mut blend = wgpu::BlendComponent::OVER;
            if erase {
                blend.src_factor = wgpu::BlendFactor::Zero;
            }
            let compilation_options = wgpu::PipelineCompilationOptions {
                constants: &[("linear_target", f64::from(u8::from(target.is_linear())))],
                ..Default::default()
            };
            device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some("callout"),
                layout: Some(&self.layout),
                vertex: wgpu::VertexState {
                    module: &self.module,
                    entry_point: Some(&format!("vertex_{shader}")),
                    compilation_options: compilation_options.clone(),
                    buffers: &[],
                },
                primitive: wgpu::PrimitiveState::default(),
                depth_stencil: target.depth.map(|(format, compare)| wgpu::DepthStencilState {
                    format,
                    depth_write_enabled: Some(false),
                    depth_compare: Some(compare),
                    stencil: Default::default(),
                    bias: Default::default(),
                }),
                multisample: wgpu::MultisampleState { count: target.samples, ..Default::default() },
                fragment: Some(wgpu::FragmentState {
                    module: &self.module,
                    entry_point: Some(&format!("fragment_{shader}")),
                    compilation_options,
                    targets: &[Some(wgpu::ColorTargetState {
                        blend: Some(wgpu::BlendState { color: blend, alpha: blend }),
                        ..target.format.into()
                    })],
                }),
                multiview_mask: None,
                cache: None,
            })
        };
        self.made.entry((*target, shader, erase)).or_insert_with(make).clone()
    }

    /// Forgets the pipelines, one of which may be invalid.
    pub fn clear(&mut self) {
        self.made.clear();
    }
}
