//! What the device holds of one scene's bodies.

use std::collections::HashMap;

use bytemuck::{Pod, Zeroable};
use callout_core::error::Error;
use callout_core::scene::{Appearance, Body, Colour, Scene};
use wgpu::BufferUsages;

use crate::gpu::device::Gpu;
use crate::shading::{Analyses, FaceColours};

/// Faces in one row of the texture of colours.
const ROW_LENGTH: usize = 2048;

/// Must match `Vertex` in the shader. Its point is measured from the middle of the mesh.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Vertex {
    point: [f32; 3],
    slack: f32,
    normal: [f32; 3],
    face: u32,
    is_decal: u32,
}

#[derive(Debug)]
pub(super) struct Buffers {
    pub vertices: wgpu::Buffer,
    pub indices: wgpu::Buffer,
}

#[derive(Debug)]
pub(in crate::gpu) struct Meshes {
    pub analyses: Analyses,
    pub colours: FaceColours,
    /// The appearance that `colours` was made for, without its highlights.
    appearance: Appearance,
    pub(super) colour_texture: wgpu::TextureView,
    buffers: HashMap<usize, Buffers>,
}

impl Meshes {
    /// Brings the kept meshes up to date, and gives them with the bytes of geometry that were sent.
    pub fn update<'a>(
        kept: &'a mut Option<Self>,
        gpu: &Gpu,
        scene: &Scene,
        appearance: &Appearance,
    ) -> Result<(&'a Self, usize), Error> {
        // Highlights follow the pointer, and change no face.
        let mut appearance = appearance.clone();
        appearance.highlights = Default::default();
        let mut uploaded = 0;
        let (analyses, buffers) = match kept.take() {
            Some(meshes) if meshes.appearance == appearance => return Ok((kept.insert(meshes), 0)),
            Some(Self { analyses, buffers, .. }) => (analyses, buffers),
            None => {
                let (analyses, mut buffers) = (Analyses::new(scene), HashMap::new());
                for (_, body) in scene.bodies() {
                    let key = Analyses::key(body.mesh());
                    if !body.mesh().triangles().is_empty() && !buffers.contains_key(&key) {
                        let own = Buffers::new(gpu, body, &analyses)?;
                        uploaded += (own.vertices.size() + own.indices.size()) as usize;
                        buffers.insert(key, own);
                    }
                }
                (analyses, buffers)
            }
        };
        let colours = FaceColours::new(scene, &appearance);
        let colour_texture = upload(gpu, &colours);
        Ok((kept.insert(Self { analyses, colours, appearance, colour_texture, buffers }), uploaded))
    }

    /// The buffers of a body's mesh. `None` if it has no triangles.
    pub(super) fn buffers(&self, body: &Body) -> Option<&Buffers> {
        self.buffers.get(&Analyses::key(body.mesh()))
    }
}

impl Buffers {
    fn new(gpu: &Gpu, body: &Body, analyses: &Analyses) -> Result<Self, Error> {
        let (mesh, centre) = (body.mesh(), body.mesh().bounds().centre());
        let mut vertices = vec![Vertex::zeroed(); mesh.positions().len()];
        for (face, (own, analysis)) in (0..).zip(mesh.faces().iter().zip(&analyses.of(mesh).faces))
        {
            for index in mesh.triangles()[own.triangles()].iter().flatten().map(|&i| i as usize) {
                vertices[index] = Vertex {
                    point: (mesh.positions()[index] - centre).as_vec3().to_array(),
                    slack: analysis.slack as f32,
                    normal: mesh.normals()[index].to_array(),
                    face,
                    is_decal: analysis.is_decal.into(),
                };
            }
        }
        Ok(Self {
            vertices: gpu.buffer(BufferUsages::VERTEX, bytemuck::cast_slice(&vertices))?,
            indices: gpu.buffer(BufferUsages::INDEX, bytemuck::cast_slice(mesh.triangles()))?,
        })
    }
}

fn upload(gpu: &Gpu, colours: &FaceColours) -> wgpu::TextureView {
    let word = |Colour { r, g, b, a }| u32::from_le_bytes([r, g, b, a]);
    let mut texels: Vec<[u32; 2]> = colours.sides.iter().map(|sides| sides.map(word)).collect();
    let rows = texels.len() / ROW_LENGTH + 1;
    texels.resize(rows * ROW_LENGTH, [0; 2]);
    let size = [ROW_LENGTH as u32, rows as u32, 1];
    let texture = gpu.texture("callout face colours", wgpu::TextureFormat::Rg32Uint, size);
    gpu.write(&texture, [0; 3], rows as u32, bytemuck::cast_slice(&texels));
    texture.create_view(&Default::default())
}
