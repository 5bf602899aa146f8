//! The shader, its layouts, and a pipeline for each kind of target.

use std::collections::HashMap;

use wgpu::{BindingType, ShaderStages, TextureSampleType, TextureViewDimension};

use super::Target;
use super::frame::View;

/// What a pipeline draws. A `shader` is the suffix of the names of its entry points.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Program {
    Ink {
        shader: &'static str,
        erase: bool,
    },
    /// Ink that is fainter, or absent, behind faces.
    TestedInk {
        shader: &'static str,
    },
    /// What lies between the part and the annotations in sight: halos, and the hidden annotations.
    Underlay,
    /// The image of the faces.
    Faces,
    /// The depth of the faces, written into the host's depth buffer.
    FaceDepth,
    /// The scans beneath a sheet, which have no depth.
    Scans,
}

#[derive(Debug)]
pub(super) struct Pipelines {
    pub view_layout: wgpu::BindGroupLayout,
    pub page_layout: wgpu::BindGroupLayout,
    pub faces_layout: wgpu::BindGroupLayout,
    pub scans_layout: wgpu::BindGroupLayout,
    pub sampler: wgpu::Sampler,
    module: wgpu::ShaderModule,
    made: HashMap<(Target, Program), wgpu::RenderPipeline>,
}

impl Pipelines {
    pub fn new(device: &wgpu::Device) -> Self {
        let group = |bindings: &[_]| group_layout(device, bindings);
        let float = |filterable| TextureSampleType::Float { filterable };
        let view = BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset: true,
            min_binding_size: View::SIZE,
        };
        let atlas = BindingType::Texture {
            sample_type: float(true),
            view_dimension: TextureViewDimension::D2Array,
            multisampled: false,
        };
        Self {
            view_layout: group(&[
                (ShaderStages::VERTEX_FRAGMENT, view),
                (ShaderStages::VERTEX, texture(float(false))),
                (ShaderStages::FRAGMENT, atlas),
                (ShaderStages::FRAGMENT, BindingType::Sampler(wgpu::SamplerBindingType::Filtering)),
            ]),
            page_layout: group(&[(ShaderStages::VERTEX, texture(TextureSampleType::Uint))]),
            faces_layout: group(&[
                (ShaderStages::FRAGMENT, texture(float(false))),
                (ShaderStages::FRAGMENT, texture(TextureSampleType::Uint)),
                (ShaderStages::FRAGMENT, texture(float(false))),
                (ShaderStages::FRAGMENT, texture(float(false))),
            ]),
            scans_layout: group(&[(ShaderStages::FRAGMENT, texture(float(false)))]),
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

    pub fn get(
        &mut self,
        device: &wgpu::Device,
        target: &Target,
        program: Program,
    ) -> wgpu::RenderPipeline {
        let make = || {
            let [view, page, faces, scans] =
                [&self.view_layout, &self.page_layout, &self.faces_layout, &self.scans_layout]
                    .map(Some);
            let (vertex, fragment, bind_group_layouts): (_, _, &[_]) = match program {
                Program::Ink { shader, .. } => (shader, shader, &[view, page]),
                Program::TestedInk { shader } => (shader, shader, &[view, page, faces]),
                Program::Underlay if target.depth.is_none() => {
                    ("faces", "underlay", &[view, None, faces])
                }
                Program::Underlay => ("faces", "underlay_tested", &[view, None, faces]),
                Program::Faces if target.depth.is_none() => {
                    ("faces", "faces", &[view, None, faces])
                }
                Program::Faces => ("faces", "faces_tested", &[view, None, faces]),
                Program::FaceDepth => ("faces", "faces_written", &[view, None, faces]),
                Program::Scans => ("faces", "scans", &[view, scans]),
            };
            let layout =
                wgpu::PipelineLayoutDescriptor { bind_group_layouts, ..Default::default() };
            let mut blend = wgpu::BlendComponent::OVER;
            if let Program::Ink { erase: true, .. } = program {
                blend.src_factor = wgpu::BlendFactor::Zero;
            }
            let compilation_options = wgpu::PipelineCompilationOptions {
                constants: &[("linear_target", f64::from(u8::from(target.is_linear())))],
                ..Default::default()
            };
            device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some("callout"),
                layout: Some(&device.create_pipeline_layout(&layout)),
                vertex: wgpu::VertexState {
                    module: &self.module,
                    entry_point: Some(&format!("vertex_{vertex}")),
                    compilation_options: compilation_options.clone(),
                    buffers: &[],
                },
                primitive: wgpu::PrimitiveState::default(),
                depth_stencil: target.depth.map(|(format, compare)| wgpu::DepthStencilState {
                    format,
                    depth_write_enabled: Some(program == Program::FaceDepth),
                    depth_compare: Some(match program {
                        Program::Scans => wgpu::CompareFunction::Always,
                        _ => compare,
                    }),
                    stencil: Default::default(),
                    bias: Default::default(),
                }),
                multisample: wgpu::MultisampleState { count: target.samples, ..Default::default() },
                fragment: Some(wgpu::FragmentState {
                    module: &self.module,
                    entry_point: Some(&format!("fragment_{fragment}")),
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
        self.made.entry((*target, program)).or_insert_with(make).clone()
    }

    /// Forgets the pipelines, one of which may be invalid.
    pub fn clear(&mut self) {
        self.made.clear();
    }
}

/// The layout of a bind group whose bindings are numbered from 0.
pub(super) fn group_layout(
    device: &wgpu::Device,
    bindings: &[(ShaderStages, BindingType)],
) -> wgpu::BindGroupLayout {
    let entries = (0..).zip(bindings).map(|(binding, &(visibility, ty))| {
        wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None }
    });
    let entries = &entries.collect::<Vec<_>>();
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries })
}

pub(super) fn texture(sample_type: TextureSampleType) -> BindingType {
    BindingType::Texture {
        sample_type,
        view_dimension: TextureViewDimension::D2,
        multisampled: false,
    }
}
