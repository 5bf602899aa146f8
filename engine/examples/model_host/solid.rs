//! The host's own model and pipeline: the housing without its fixing holes. None of it is callout's.

use std::f32::consts::TAU;

use callout_engine::glam::{DMat4, Vec2, Vec3};
use callout_engine::wgpu::{self, util::DeviceExt};

use super::screen::{DEPTH, Screen};

const SIDES: u16 = 192;

pub struct Solid {
    pipeline: wgpu::RenderPipeline,
    vertices: wgpu::Buffer,
    camera: wgpu::Buffer,
    bindings: wgpu::BindGroup,
}

impl Solid {
    pub fn new(screen: &Screen) -> Self {
        let device = &screen.device;
        let module = &device.create_shader_module(wgpu::include_wgsl!("solid.wgsl"));
        let pipeline = device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: None,
            vertex: wgpu::VertexState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: &[Some(wgpu::VertexBufferLayout {
                    array_stride: size_of::<Vec3>() as u64,
                    step_mode: wgpu::VertexStepMode::Vertex,
                    attributes: &wgpu::vertex_attr_array![0 => Float32x3],
                })],
            },
            primitive: Default::default(),
            depth_stencil: Some(wgpu::DepthStencilState {
                format: DEPTH,
                depth_write_enabled: Some(true),
                depth_compare: Some(wgpu::CompareFunction::Less),
                stencil: Default::default(),
                // Pushed back a little, so that annotations that lie on a face are seen.
                bias: wgpu::DepthBiasState { constant: 4, slope_scale: 2.0, clamp: 0.0 },
            }),
            multisample: wgpu::MultisampleState { count: screen.samples, ..Default::default() },
            fragment: Some(wgpu::FragmentState {
                module,
                entry_point: None,
                compilation_options: Default::default(),
                targets: &[Some(screen.format.into())],
            }),
            multiview_mask: None,
            cache: None,
        });
        let buffer = |usage, contents: &[u8]| {
            let descriptor = wgpu::util::BufferInitDescriptor { label: None, contents, usage };
            device.create_buffer_init(&descriptor)
        };
        let vertices = buffer(wgpu::BufferUsages::VERTEX, bytemuck::cast_slice(&triangles()));
        let camera = buffer(wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST, &[0; 64]);
        let bindings = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &pipeline.get_bind_group_layout(0),
            entries: &[wgpu::BindGroupEntry { binding: 0, resource: camera.as_entire_binding() }],
        });
        Self { pipeline, vertices, camera, bindings }
    }

    pub fn draw(&self, queue: &wgpu::Queue, pass: &mut wgpu::RenderPass<'_>, camera: DMat4) {
        queue.write_buffer(&self.camera, 0, bytemuck::bytes_of(&camera.as_mat4().to_cols_array()));
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.bindings, &[]);
        pass.set_vertex_buffer(0, self.vertices.slice(..));
        pass.draw(0..self.vertices.size() as u32 / size_of::<Vec3>() as u32, 0..1);
    }
}

/// Bands between rings. Each ring is a square of some half width, grown by a radius, at a height.
fn triangles() -> Vec<[f32; 3]> {
    const RINGS: [[f32; 3]; 8] = [
        [0.0, 16.0, 0.0],
        [30.0, 10.0, 0.0],
        [30.0, 10.0, 12.0],
        [0.0, 29.0, 12.0],
        [0.0, 25.0, 20.0],
        [0.0, 25.0, 44.0],
        [0.0, 16.0, 44.0],
        [0.0, 16.0, 0.0],
    ];
    let point = |ring: usize, side: u16| {
        let [half, radius, z] = RINGS[ring];
        let out = Vec2::from_angle((f32::from(side % SIDES) + 0.5) / f32::from(SIDES) * TAU);
        (out.signum() * half + out * radius).extend(z).to_array()
    };
    let quads = (0..RINGS.len() - 1).flat_map(|ring| (0..SIDES).map(move |side| (ring, side)));
    let corners = [(0, 0), (0, 1), (1, 1), (0, 0), (1, 1), (1, 0)];
    quads.flat_map(|(ring, side)| corners.map(|(i, j)| point(ring + i, side + j))).collect()
}
